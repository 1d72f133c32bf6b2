/** A table as columns, with its filtering and sorting. Rows are only ever indices. */

import { type Column, type Labelled, labelOf, rowsWhere } from "../app/result";
import type { Selection } from "../app/view";

interface Heading {
  title: string;
  unit?: string;
  /** The key of its explanation. */
  explanation?: string;
  /** Folded away until asked for. */
  extra?: boolean;
}

export type TableColumn = Heading &
  (
    | { words: Labelled; badge?: boolean; prose?: boolean }
    | { values: Column; text(value: number, row: number): string; rowUnit?(row: number): string }
  );

export interface TableModel {
  count: number;
  columns: TableColumn[];
  /** The column whose labels mark rows and can be chosen as a filter. */
  state?: Labelled;
  /** Rows that are shown only on request, or to a search. */
  folded?: { rows: Column; title: string };
  selectionOf(row: number): Selection;
  /** The row to scroll to for a selection, or -1. */
  rowOf(selection: Selection): number;
  action?(row: number): unknown;
}

export interface Arrangement {
  query: string;
  /** A label of the state column, or null for all but the folded rows, or an empty string for all. */
  state: string | null;
  sort: { title: string; descending: boolean } | null;
}

export function cellText(column: TableColumn, row: number): string {
  return "words" in column ? labelOf(column.words, row) : column.text(column.values.at(row), row);
}

export function isEmpty(column: TableColumn): boolean {
  if ("values" in column) return !column.values.some(Number.isFinite);
  return !column.words.codes.some((code) => Boolean(column.words.labels[code]));
}

/** A word that is some label in full means only that, so that "1" does not find every name with a 1 in it. */
function finder(columns: Labelled[], word: string): (row: number) => boolean {
  const lower = columns.map(({ labels }) => labels.map((label) => label.toLowerCase()));
  const exact = lower.some((labels) => labels.includes(word));
  // Column by column, which is many times quicker than row by row.
  const found = new Uint8Array(columns[0]?.codes.length ?? 0);
  for (const [at, { codes }] of columns.entries()) {
    const hits = lower[at]?.map((label) => (exact ? label === word : label.includes(word))) ?? [];
    if (!hits.includes(true)) continue;
    let row = 0;
    for (const code of codes) {
      if (code >= 0 && hits[code]) found[row] = 1;
      row++;
    }
  }
  return (row) => found[row] === 1;
}

function sortKey(column: TableColumn): (row: number) => number {
  if ("values" in column) {
    // Residuals are compared by size, since their sign says nothing of how bad they are.
    const bySize = ["residual", "standardized", "error", "shift"].includes(column.explanation ?? "");
    return (row) => (bySize ? Math.abs(column.values.at(row)) : column.values.at(row));
  }
  const { labels, codes } = column.words;
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const ranks = new Float64Array(labels.length);
  [...labels.keys()]
    .sort((a, b) => compare(labels[a] ?? "", labels[b] ?? ""))
    .forEach((code, rank) => {
      ranks[code] = labels[code] ? rank : Number.NaN;
    });
  return (row) => ranks[codes.at(row)] ?? Number.NaN;
}

/** Every row, in order. Empty cells sort last, whichever way. */
export function sorted(model: TableModel, sort: Arrangement["sort"]): number[] {
  const rows = rowsWhere(model.count, () => true);
  const column = model.columns.find(({ title }) => title === sort?.title);
  if (!column) return rows;
  const key = sortKey(column);
  const sign = sort?.descending ? -1 : 1;
  const keys = new Float64Array(model.count);
  for (const row of rows) keys[row] = Number.isNaN(key(row)) ? Number.MAX_VALUE : sign * key(row);
  // Whole numbers from the comparison spare the sort a fresh object for each of millions of differences.
  return rows.sort((a, b) => Math.sign((keys[a] ?? 0) - (keys[b] ?? 0)) | 0);
}

export function filtered(model: TableModel, rows: number[], { query, state }: Arrangement): number[] {
  const words = model.columns.flatMap((column) => ("words" in column ? [column.words] : []));
  const tests = query
    .toLowerCase()
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => finder(words, word));
  const { state: states, folded } = model;
  if (state === null && folded && !tests.length) tests.push((row) => !folded.rows.at(row));
  if (state && states) tests.push((row) => labelOf(states, row) === state);
  return tests.reduce((left, test) => left.filter(test), rows);
}
