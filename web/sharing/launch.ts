import { fieldsOf, type Link, readLink } from "./link";
import { whenVisible } from "./visible";

export interface Launch extends Link {
  /** An embed keeps nothing, and never sees the visitor's own jobs. */
  embedded: boolean;
  editable: boolean;
}

/** How the page was opened. An embed's answer waits until it is scrolled into view, so that Python starts no sooner. */
export async function launch(): Promise<Launch> {
  const fields = fieldsOf(location.hash);
  const embedded = fields.has("embed") || (fields.has("job") && window.top !== window);
  if (!embedded) return { embedded, editable: true, ...(await takeLink()) };
  addEventListener("hashchange", () => location.reload());
  await whenVisible(document.documentElement);
  return { embedded, editable: fields.get("embed") !== "view", ...(await readLink(fields)) };
}

/** Hear of a link that is pasted into the address bar of this open page. */
export function onLink(open: (link: Link) => void): void {
  addEventListener("hashchange", async () => {
    const link = await takeLink();
    if (link) open(link);
  });
}

/** The fragment goes once it is read: a reload must bring back the user's edits, not the link's text. */
async function takeLink(): Promise<Link | undefined> {
  const link = await readLink(fieldsOf(location.hash));
  if (link) history.replaceState(null, "", location.href.replace(/#.*/, ""));
  return link;
}
