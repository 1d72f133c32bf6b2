/** The viewer's choices, and their form in a link: "T; corrected; off 2 4; contours". */

import type { Pair } from "./answer";

export interface Choices {
  point: string;
  off: number[];
  separate: boolean;
  /** Null leaves it to Python whether the point is drawn as a traverse node. */
  node: boolean | null;
  stage: string;
  bands: boolean;
  contours: boolean;
  exercise: boolean;
  construction: string;
  step: number;
  zoom: number;
  /** Null while the trial point rests on the least-squares point. */
  trial: Pair | null;
}

export const DEFAULTS: Choices = {
  point: "",
  off: [],
  separate: false,
  node: null,
  stage: "rigorous",
  bands: true,
  contours: false,
  exercise: false,
  construction: "",
  step: 0,
  zoom: 1,
  trial: null,
};

const WORDS: Record<string, Partial<Choices>> = {
  approximate: { stage: "approximate" },
  corrected: { stage: "corrected" },
  separate: { separate: true },
  lines: { node: false },
  traverses: { node: true },
  "no-bands": { bands: false },
  contours: { contours: true },
  exercise: { exercise: true },
};
const CONSTRUCTIONS = ["crossing", "triangle", "halving", "step"];

export const boundedZoom = (zoom: number) => Math.min(64, Math.max(1 / 16, zoom));

function option(text: string): Partial<Choices> | undefined {
  const [word = "", ...rest] = text.trim().split(/\s+/);
  const numbers = rest.map(Number);
  const [first = 1, second = 0] = numbers;
  if (!numbers.every((number) => Math.abs(number) < 1e9)) return undefined;
  if (word === "off") return { off: numbers };
  if (word === "zoom") return { zoom: boundedZoom(first) };
  if (word === "trial") return { trial: [first / 1000, second / 1000] };
  if (CONSTRUCTIONS.includes(word)) return { construction: word, step: Math.max(0, Math.round(first) - 1) };
  return Object.hasOwn(WORDS, word) ? WORDS[word] : undefined;
}

/** A name may itself hold semicolons, so the longest start that names a point is the point. */
export function readChoices(argument: string, names: readonly string[]): Choices {
  const parts = argument.split(";");
  const start = (count: number) => parts.slice(0, count).join(";").trim();
  let count = parts.length;
  while (count > 1 && !names.includes(start(count))) count--;
  return Object.assign({ ...DEFAULTS, point: start(count) }, ...parts.slice(count).map(option));
}

export function writeChoices(choices: Choices): string {
  const { point, off, construction, step, zoom, trial, exercise } = choices;
  const holds = (part: Partial<Choices>) =>
    Object.entries(part).every(([key, value]) => choices[key as keyof Choices] === value);
  const options = [
    ...Object.entries(WORDS).map(([word, part]) => holds(part) && word),
    off.length > 0 && `off ${off.join(" ")}`,
    construction && `${construction} ${step + 1}`,
    zoom !== 1 && `zoom ${Number(zoom.toPrecision(3))}`,
    // A link to an exercise must not hand on its author's guess.
    trial && !exercise && `trial ${trial.map((metres) => Number((metres * 1000).toFixed(2))).join(" ")}`,
  ];
  return [point, ...options.filter(Boolean)].join("; ");
}
