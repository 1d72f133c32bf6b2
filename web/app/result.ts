/** What `bridge.job.solve` answers. The scene is in metres and radians; the tables are in the job's own units. */

import type { Column } from "./bridge";
import type { Answer } from "./calls";

export type { Column };
export type Outcome = Answer<"job.solve">;
export type Result = NonNullable<Outcome["result"]>;
export type Scene = Result["scene"];
export type Units = Result["units"];
export type Labelled = Result["points"]["role"];
export type Figures = Result["points"]["major"];
export type Shapes = Omit<Scene["ellipses"], "point">;
export type Axis = keyof Result["points"]["coordinates"];
export type Role = keyof Scene["shapes"];
export type Group = Outcome["findings"][number];
export type Finding = Group["listed"][number];

export function labelOf({ labels, codes }: Labelled, row: number): string {
  return labels[codes.at(row)] ?? "";
}

/** The decimals of an observation's cell, as the report gives them. */
export function decimalsAt({ observations: { decimals, kind } }: Result, column: string, row: number): number {
  return decimals[column]?.[kind.codes.at(row)] ?? 1;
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

/** Work a thing out once for each scene, and not at every key. */
export function perScene<Value>(work: (scene: Scene) => Value): (scene: Scene) => Value {
  const known = new WeakMap<Scene, Value>();
  return (scene) => {
    if (!known.has(scene)) known.set(scene, work(scene));
    return known.get(scene) as Value;
  };
}

/** A column made row by row: many times quicker than `Float64Array.from`. */
export function columnOf(count: number, value: (row: number) => number): Column {
  const column = new Float64Array(count);
  for (let row = 0; row < count; row++) column[row] = value(row);
  return column as Column;
}

export const isOpenDoubt = ({ severity, accepted }: Group) => severity === "doubt" && !accepted;
export const needsReading = ({ severity, accepted }: Group) => severity !== "note" && !accepted;

export function countOf(groups: readonly Group[]): number {
  return groups.reduce((sum, { indices }) => sum + indices.length, 0);
}
