/** Enough of the job text's shape to colour it and to offer words. Only Python reads it in earnest. */

export interface Word {
  text: string;
  from: number;
  to: number;
}

export type Part = "keyword" | "name" | "option" | "value" | "prose";

const WORD = /(#.*)|"((?:[^"]|"")*)"(?=,?(?:[\s;]|$))|[^\s;]+/g;
const PROSE = /^(title|note|warning)$/;
const OPTION = /^(±|\+\/?-|(hi|ht|set|class|sigma|fixed|datum|held|weighted|free)(=|$))/i;

/** How many names follow a keyword, at least and at most. */
const NAMES = new Map<string, [least: number, most: number]>([
  ...["point", "height", "position", "station", "direction"].map((word): [string, [1, 1]] => [word, [1, 1]]),
  ...["azimuth", "distance", "slope", "zenith"].map((word): [string, [1, 2]] => [word, [1, 2]]),
  ...["level", "vector", "same", "between"].map((word): [string, [2, 2]] => [word, [2, 2]]),
  ["angle", [2, 3]],
  ["traverse", [Infinity, Infinity]],
]);

/** The words before any comment, without their quotes. */
export function wordsOf(line: string): Word[] {
  return [...line.matchAll(WORD)]
    .filter((match) => match[1] === undefined)
    .map(({ 0: whole, 2: quoted, index }) => ({
      text: quoted?.replaceAll('""', '"') ?? whole,
      from: index,
      to: index + whole.length,
    }));
}

export function statementOf(line: string): { off: boolean; keyword: string; words: (Word & { part: Part })[] } {
  const words = wordsOf(line);
  const off = words[0]?.text.toLowerCase() === "off";
  const first = Number(off);
  const keyword = words[first]?.text.toLowerCase() ?? "";
  const [least, most] = NAMES.get(keyword) ?? [0, 0];
  const firstOption = words.findIndex(({ text }, at) => at > first + least && OPTION.test(text));
  const partOf = ({ text }: Word, at: number): Part => {
    if (at <= first) return "keyword";
    if (PROSE.test(keyword)) return "prose";
    if (at <= first + least || (at <= first + most && /^\p{L}/u.test(text))) return "name";
    return least && firstOption >= 0 && at >= firstOption ? "option" : "value";
  };
  return { off, keyword, words: words.map((word, at) => ({ ...word, part: partOf(word, at) })) };
}

/** The point that a line declares or stands on, unless the line is itself an observation of it. */
export function pointAt(line: string): string | null {
  const { keyword, words } = statementOf(line);
  if (!["point", "height", "station"].includes(keyword)) return null;
  return words.find(({ part }) => part === "name")?.text ?? null;
}

export function quoted(name: string): string {
  return /^[^\s;,°#"“„][^\s;,°]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}
