/** The columns of each form. */

import { axisName } from "../app/format";
import type { Axis } from "../app/result";

/** One statement, as `formats.jobtext.rows.Row`. */
export interface Row {
  line: number;
  keyword: string;
  cells: Record<string, string>;
  off: boolean;
  fault: string;
}

export interface Cell {
  key: string;
  title: string;
  /** In letters. */
  width: number;
  kind?: "name" | "number";
  placeholder?: string;
  choices?: [value: string, title: string][];
  /** The keywords that have this cell, if not all do. */
  only?: string[];
}

export interface Layout {
  /** As `bridge.forms` knows it. */
  name: "points" | "setups" | "sights" | "singles" | "levels" | "vectors";
  noun: string;
  keywords: string[];
  cells: Cell[];
}

const name = (key: string, title: string): Cell => ({ key, title, width: 5, kind: "name" });
const number = (key: string, title: string, width: number, placeholder?: string): Cell => ({
  key,
  title,
  width,
  placeholder,
  kind: "number",
});
const SIGMA = number("sigma", "σ", 6, "default");
const HEIGHTED = ["slope", "zenith"];

const SIGHT = [
  { ...name("back", "Backsight"), only: ["angle"] },
  name("to", "Target"),
  number("value", "Value", 11),
  { ...number("ht", "Target height", 5), only: HEIGHTED },
  SIGMA,
];
const KINDS = ["distance", "angle", "azimuth", "slope", "zenith"];

const ROLES: [string, string][] = [
  ["fixed", "Fixed"],
  ["", "Rough"],
  ["fixed xy", "Fixed in plan"],
  ["fixed z", "Fixed height"],
  ["weighted", "Weighted"],
  ["held", "Held"],
  ["datum", "Datum"],
];

export function layouts(axes: [string, string]): Record<Layout["name"], Layout> {
  const along = (prefix: string, width: number) =>
    (["x", "y", "z"] as Axis[]).map((axis) =>
      number(axis, prefix + axisName(axis, { axes }), axis === "z" ? 7 : width),
    );
  const ends = [name("from", "From"), name("to", "To")];
  return {
    points: {
      name: "points",
      noun: "point",
      keywords: ["point"],
      cells: [
        name("name", "Name"),
        ...along("", 9),
        { key: "role", title: "Role", width: 9, choices: ROLES },
        number("sigma", "σ", 4),
      ],
    },
    setups: {
      name: "setups",
      noun: "set-up",
      keywords: ["station"],
      cells: [name("name", "Station"), number("hi", "Instrument height", 6)],
    },
    sights: { name: "sights", noun: "sight", keywords: ["direction", ...KINDS], cells: SIGHT },
    singles: {
      name: "singles",
      noun: "observation",
      keywords: KINDS,
      cells: [name("from", "Station"), ...SIGHT, { ...number("hi", "Instrument height", 5), only: HEIGHTED }],
    },
    levels: {
      name: "levels",
      noun: "levelling line",
      keywords: ["level"],
      cells: [...ends, number("value", "Height difference", 9), number("length", "Length", 7, "e.g. 0.8km"), SIGMA],
    },
    vectors: { name: "vectors", noun: "vector", keywords: ["vector"], cells: [...ends, ...along("Δ ", 9), SIGMA] },
  };
}

/** The unit or notation in which the job writes a value of this kind. */
export function notationOf(keyword: string, { angles = "dms", lengths = "m" }: Record<string, string>): string {
  if (["distance", "slope", "level"].includes(keyword)) return lengths;
  const [unit = ""] = angles.toLowerCase().split(" ");
  return unit === "dms" ? "ddd-mm-ss" : unit;
}
