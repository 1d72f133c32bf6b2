/** Movement: how points were shifted from their given places, and how loose ones still could move. */

import { svg } from "lit-html";
import { rowsWhere } from "../../app/result";
import { type Frame, type Place, pair } from "../frame";

const MOTION_PIXELS = 38;
const SHIFT_PIXELS = 48;

function arrow([x, y]: Place, dx: number, dy: number): string {
  const length = Math.hypot(dx, dy);
  if (!(length > 2)) return "";
  const head = Math.min(6, length / 2) / length;
  const barb = (side: number) => pair([x + dx - head * (dx + side * dy), y + dy - head * (dy - side * dx)]);
  const tip = pair([x + dx, y + dy]);
  return `M${pair([x, y])}L${tip}M${barb(0.5)}L${tip}L${barb(-0.5)}`;
}

function shiftLength({ scene: { shifts } }: Frame, row: number): number {
  return Math.hypot(shifts.north.at(row), shifts.east.at(row), shifts.up.at(row));
}

/** Shifts share the scale of the ellipses unless they dwarf them, as shifts from rough starting places do. */
export function shiftScale(frame: Frame, factor: number): number {
  let longest = 0;
  for (let row = 0; row < frame.scene.shifts.point.length; row++) longest = Math.max(longest, shiftLength(frame, row));
  const own = (factor * SHIFT_PIXELS) / longest;
  return frame.errorScale > 3 * own ? own : frame.errorScale;
}

export function shifts(frame: Frame, scale: number) {
  const { point, north, east, up } = frame.scene.shifts;
  const rows = frame.marksOn(point, (row) => shiftLength(frame, row));
  const level = rows.map((row) => arrow(frame.at(point.at(row)), east.at(row) * scale, -north.at(row) * scale));
  const upright = rows.map((row) => arrow(frame.at(point.at(row)), 0, -up.at(row) * scale));
  return svg`<g class="shifts"><path d=${level.join("")}/><path class="upright" d=${upright.join("")}/></g>`;
}

export function motions(frame: Frame) {
  const { point, north, east, up } = frame.scene.motions;
  const rows = rowsWhere(point.length, (row) => frame.sees(frame.at(point.at(row))));
  const bothWays = (row: number, dx: number, dy: number) =>
    [MOTION_PIXELS, -MOTION_PIXELS].map((size) => arrow(frame.at(point.at(row)), dx * size, dy * size)).join("");
  const few = rows.filter((_, at) => at % Math.ceil(rows.length / 200) === 0);
  return svg`<g class="motions">
    <path d=${few.map((row) => bothWays(row, east.at(row), -north.at(row))).join("")}/>
    <path class="upright" d=${few.map((row) => bothWays(row, 0, up.at(row))).join("")}/>
  </g>`;
}
