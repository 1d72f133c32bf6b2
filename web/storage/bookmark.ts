import type { JobVersion } from "./database";

/** What this tab has open. It is written at once, unlike the database, so a reload loses not even the last key. */
export interface Bookmark {
  name: string;
  /** Left out where it is too long. */
  text?: string;
  /** The stored jobs that it grew from and, last, its own. Any of them may be gone or not yet written. */
  versions: JobVersion[];
  /** Whether the database may not have it yet. */
  pending: boolean;
}

const KEY = "trigpoint.1.open";
export const LONGEST_BOOKMARK = 500_000;

export function readBookmark(): Bookmark | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeBookmark(bookmark: Bookmark & { text: string }): void {
  try {
    sessionStorage.removeItem(KEY); // none is better than an old one, should the next line fail
    const text = bookmark.text.length <= LONGEST_BOOKMARK ? bookmark.text : undefined;
    sessionStorage.setItem(KEY, JSON.stringify({ ...bookmark, text }));
  } catch {
    // The database is what counts, and its failures are reported.
  }
}
