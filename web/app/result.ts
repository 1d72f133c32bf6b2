/** What `bridge.job.solve` answers. The scene is in metres and radians; the tables are in the job's own units. */

import { fromBase64 } from "../runtime/bytes";
import type { Fault } from "./view";

/** A typed array. NaN marks what does not apply. */
export interface Column extends Iterable<number> {
  readonly length: number;
  at(row: number): number;
  indexOf(value: number, from?: number): number;
  includes(value: number): boolean;
  some(test: (value: number) => boolean): boolean;
}

export interface Labelled {
  labels: readonly string[];
  codes: Column;
}

type Columns<Name extends string> = Record<Name, Column>;
export type Shapes = Columns<"major" | "minor" | "bearing">;
export type Axis = "x" | "y" | "z";

export interface Scene {
  schematic: boolean;
  confidence: number;
  ellipse_multiplier: number;
  interval_multiplier: number;
  points: Columns<"north" | "east" | "side_shot" | "suspect"> & {
    name: string[];
    symbol: ("control" | "datum" | "new" | "loose")[];
  };
  lines: Columns<"start" | "end" | "row" | "suspect" | "unused" | "unchecked" | "side_shot">;
  ellipses: Shapes & Columns<"point">;
  bars: Columns<"point" | "sigma">;
  shifts: Columns<"point" | "north" | "east" | "up">;
  relative: Shapes & Columns<"start" | "end" | "asked" | "failed">;
  motions: Columns<"point" | "north" | "east" | "up">;
  alternatives: Columns<"omission" | "choice" | "point" | "north" | "east">;
}

export interface Units {
  angles: "dms" | "deg" | "ddd.mmss" | "gon" | "mil";
  lengths: string;
  axes: [x: string, y: string];
  metres: number;
  small_length: [symbol: string, metres: number];
  small_angle: [symbol: string, radians: number];
}

export interface Omission {
  reason: Fault;
  points: number[];
  /** Where its first point would lie, for each choice. */
  alternatives: (number | null)[][];
}

export interface Result {
  /** A sketch has only the control, and what was left out: nothing could be adjusted. */
  status: "passed" | "failed" | "unchecked" | "planned" | "sketch";
  verdict: string;
  units: Units;
  test: string;
  statistics: [explanation: string, value: string][];
  explanations: Record<string, { term: string; text: string }>;
  notes: string[];
  warnings: Fault[];
  omissions: Omission[];
  scene: Scene;
  points: Shapes &
    Columns<"line" | "fixed"> &
    Record<"coordinates" | "sigmas" | "shifts", Columns<Axis>> & { role: Labelled };
  observations: Columns<"station" | "back" | "target" | "line" | "angular" | "value" | "residual" | "sigma"> &
    Columns<"redundancy" | "standardized" | "statistic" | "error" | "detectable" | "effect"> &
    Record<"kind" | "state", Labelled>;
  orientations: Columns<"station" | "line" | "directions" | "value" | "sigma">;
}

export interface Outcome {
  title: string;
  names: string[];
  /** The view that a job without a network is meant for. */
  subject: string | null;
  faults: Fault[];
  result: Result | null;
}

const ARRAYS = { u1: Uint8Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };

/** Turn every packed column of an answer into a typed array, in place. */
export function unpacked<Answer>(answer: unknown): Answer {
  if (typeof answer !== "object" || answer === null || Array.isArray(answer)) return answer as Answer;
  const fields = answer as Record<string, unknown>;
  if ("packing" in fields) {
    return new ARRAYS[fields.packing as keyof typeof ARRAYS](fromBase64(fields.bytes as string).buffer) as Answer;
  }
  for (const key of Object.keys(fields)) fields[key] = unpacked(fields[key]);
  return answer as Answer;
}

export function labelOf({ labels, codes }: Labelled, row: number): string {
  return labels[codes.at(row)] ?? "";
}

/** The rows below `count` that pass a test. */
export function rowsWhere(count: number, test: (row: number) => unknown): number[] {
  const rows = [];
  for (let row = 0; row < count; row++) if (test(row)) rows.push(row);
  return rows;
}

/** An observation in words, such as "direction A → B". */
export function describe({ observations, scene }: Result, row: number): string {
  const [station, back, target] = [observations.station, observations.back, observations.target].map(
    (column) => scene.points.name[column.at(row)],
  );
  const kind = labelOf(observations.kind, row);
  if (back !== undefined) return `${kind} at ${station}, ${back} → ${target}`;
  return station === target ? `observed ${kind} of ${station}` : `${kind} ${station} → ${target}`;
}

/** Every observation between the same two points as this one, in either direction. */
export function rowsAlong({ observations: { station, target } }: Result, row: number): number[] {
  const [from, to] = [station.at(row), target.at(row)];
  const joins = (at: number, first: number, second: number) => station.at(at) === first && target.at(at) === second;
  return rowsWhere(station.length, (at) => joins(at, from, to) || joins(at, to, from));
}

/** One blunder makes its neighbours suspect too, so the largest test value is where to look first. -1 for none. */
export function worstSuspect({ observations: { state, statistic } }: Result, among?: number[]): number {
  const code = state.labels.indexOf("suspect");
  if (!state.codes.includes(code)) return -1;
  const suspects = (among ?? [...Array(statistic.length).keys()]).filter((row) => state.codes.at(row) === code);
  return suspects.reduce((worst, row) => (statistic.at(row) > statistic.at(worst) ? row : worst), suspects[0] ?? -1);
}

/** A column made row by row: many times quicker than `Float64Array.from`. */
export function columnOf(count: number, value: (row: number) => number): Column {
  const column = new Float64Array(count);
  for (let row = 0; row < count; row++) column[row] = value(row);
  return column as Column;
}
