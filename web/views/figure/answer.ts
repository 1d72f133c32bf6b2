/** What `trigpoint.bridge.figure` sends. Places are north and east in metres from the approximate point. */

import type { Section } from "../../app/sections";

export type Pair = [number, number];

export interface Drawing {
  size: Pair;
  /** Made by Python's SVG builder, which has escaped the user's text. */
  svg: string;
}

export interface Panel extends Drawing {
  /** The pixel of the place (0, 0). */
  origin: Pair;
  /** Pixels for a metre. */
  scale: number;
}

/** A line through `place`, or with no `normal` the position that a traverse gives. */
export interface Pull {
  key: string;
  colour: string;
  place: Pair;
  normal: Pair | null;
  weights: [Pair, Pair];
}

export interface Switch {
  number: number;
  name: string;
  kind: string;
  colour: string;
  state: "on" | "off" | "excluded" | "idle";
  stray: boolean;
  /** In the job text; 0 for a whole traverse. */
  line: number;
}

export interface Answer {
  name: string;
  /** Null when there are too many to list. */
  names: string[] | null;
  summary: string;
  sentence: string;
  warnings: string[];
  notes: string[];
  stages: string[];
  stage: string;
  node: boolean;
  canBeNode: boolean;
  twoWay: boolean;
  constructions: { name: string; title: string; steps: number }[];
  main: Panel;
  polygon: Panel;
  sketch: Drawing;
  legend: [symbol: string, meaning: string][];
  /** Null while it is hidden, or not fixed. */
  point: Pair | null;
  /** The trial point of a construction's step; null with no construction. */
  stepTrial: Pair | null;
  pulls: Pull[];
  multiplier: number;
  hiddenSquareSum: number;
  unit: [symbol: string, metres: number];
  switches: Switch[];
  sheet: Section[];
}
