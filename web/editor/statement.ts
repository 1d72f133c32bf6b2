/** Enough of the job text's shape to colour it and to offer words. Only Python reads it in earnest. */

import type { Answer } from "../app/calls";

export type Keyword = Answer<"editor.keywords">[number];

export interface Word {
  text: string;
  from: number;
  to: number;
}

export type Part = "keyword" | "name" | "option" | "value" | "prose" | "record";

const WORD = /(#.*)|"((?:[^"]|"")*)"(?=,?(?:[\s;]|$))|[^\s;]+/g;
const OPTION = /^(±|\+\/?-|(hi|ht|set|class|description|sigma|fixed|datum|held|weighted|free)(=|$))/i;

/** Python's keywords. Until it has started, only a line's first word is coloured. */
export const KEYWORDS = new Map<string, Keyword>();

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
  const { names: [least, most] = [0, 0], style } = KEYWORDS.get(keyword) ?? {};
  const firstOption = words.findIndex(({ text }, at) => at > first + least && OPTION.test(text));
  const partOf = ({ text }: Word, at: number): Part => {
    if (at <= first) return "keyword";
    if (style === "prose" || style === "record") return style;
    if (at <= first + least || (at <= first + most && /^\p{L}/u.test(text))) return "name";
    return least && firstOption >= 0 && at >= firstOption ? "option" : "value";
  };
  return { off, keyword, words: words.map((word, at) => ({ ...word, part: partOf(word, at) })) };
}

/** The point that a line declares or stands on, unless the line is itself an observation of it. */
export function pointAt(line: string): string | null {
  const { off, keyword, words } = statementOf(line);
  if (!["point", "height", "station"].includes(keyword)) return null;
  return words[off ? 2 : 1]?.text ?? null;
}

export function quoted(name: string): string {
  return /^[^\s;,°#"“„][^\s;,°]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}
