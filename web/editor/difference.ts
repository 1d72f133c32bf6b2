import type { ChangeSpec } from "@codemirror/state";

/** What turns one text into another: single lines rewritten if there are as many as before, or else one run of lines. */
export function difference(old: string, text: string): ChangeSpec | null {
  if (old === text) return null;
  const [before, after] = [old.split("\n"), text.split("\n")];
  if (before.length === after.length) {
    let end = -1;
    return before.flatMap((line, at) => {
      end += line.length + 1;
      return line === after[at] ? [] : { from: end - line.length, to: end, insert: after[at] };
    });
  }
  // The last line has no break, so it never counts among the equal lines at the start.
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter - 1 && before[start] === after[start]) start++;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  const length = (lines: string[]) => lines.reduce((sum, line) => sum + line.length + 1, 0);
  const from = length(before.slice(0, start));
  const kept = end && length(before.slice(-end)) - 1;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}
