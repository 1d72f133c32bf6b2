/** What lies under the pointer. The marks are a few large paths, so this is found by distance, not by the DOM. */

import type { Frame, Place } from "./frame";
import { ALTERNATIVE_RADIUS, alternativePlace } from "./marks/alternatives";

export type Picked = { alternative: number } | { point: number } | { row: number } | null;

function nearest(rows: Iterable<number>, reach: number, distance: (row: number) => number): number {
  let [best, least] = [-1, reach];
  for (const row of rows) {
    const apart = distance(row);
    if (apart < least) [best, least] = [row, apart];
  }
  return best;
}

function fromSegment([x, y]: Place, [startX, startY]: Place, [endX, endY]: Place): number {
  const [dx, dy] = [endX - startX, endY - startY];
  const along = Math.max(0, Math.min(1, ((x - startX) * dx + (y - startY) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(startX + along * dx - x, startY + along * dy - y);
}

export function pick(frame: Frame, lines: number[], pointer: Place): Picked {
  const reach = matchMedia("(pointer: coarse)").matches ? 20 : 11;
  const from = ([x, y]: Place) => Math.hypot(x - pointer[0], y - pointer[1]);
  const { start, end, row } = frame.scene.lines;

  const choices = Array(frame.scene.alternatives.point.length).keys();
  const alternative = nearest(choices, ALTERNATIVE_RADIUS + reach / 2, (at) => from(alternativePlace(frame, at)));
  if (alternative >= 0) return { alternative };
  const point = nearest(frame.visible, reach, (at) => from(frame.at(at)));
  if (point >= 0) return { point };
  const line = nearest(lines, reach * 0.7, (at) => fromSegment(pointer, frame.at(start.at(at)), frame.at(end.at(at))));
  return line >= 0 ? { row: row.at(line) } : null;
}
