/** Precision: ellipses of points and of lines, and bars for heights, all at the frame's `errorScale`. */

import { svg } from "lit-html";
import { rowsWhere, type Shapes } from "../../app/result";
import { type Frame, type Place, pair, thinned } from "../frame";
import { midpoint } from "./lines";

function ellipse(frame: Frame, { major, minor, bearing }: Shapes, row: number, place: Place, kind: string) {
  // An ellipse with no width would not be drawn at all.
  const radius = (metres: number) => Math.max(metres * frame.ellipseScale, 0.1).toFixed(2);
  const turn = ((bearing.at(row) * 180) / Math.PI - 90).toFixed(2);
  return svg`<ellipse class=${kind} rx=${radius(major.at(row))} ry=${radius(minor.at(row))}
    transform="translate(${pair(place)}) rotate(${turn})"/>`;
}

export function ellipses(frame: Frame) {
  const marks = frame.scene.ellipses;
  const rows = frame.marksOn(marks.point, (row) => marks.major.at(row));
  return svg`<g class="ellipses ${rows.length > 300 ? "many" : ""}">${rows.map((row) => ellipse(frame, marks, row, frame.at(marks.point.at(row)), ""))}</g>`;
}

/** Pairs that the job asks for, and those outside its tolerance, always show; other lines only with their layer. */
export function relativeEllipses(frame: Frame) {
  const marks = frame.scene.relative;
  const { start, end, asked, failed } = marks;
  const place = (row: number) => midpoint(frame, start.at(row), end.at(row));
  const wanted = (row: number) => {
    if (asked.at(row) || failed.at(row)) return frame.layers.ellipses || frame.layers.relative;
    return frame.layers.relative && !frame.quiet(start.at(row)) && !frame.quiet(end.at(row));
  };
  const inView = rowsWhere(start.length, (row) => wanted(row) && frame.sees(place(row)));
  const rows = thinned(inView, 26, place, (row) => marks.major.at(row) + asked.at(row));
  const ties = rows.filter((row) => asked.at(row)).map((row) => frame.segment(start.at(row), end.at(row)));
  const crosses = rows.filter((row) => failed.at(row)).map((row) => `M${pair(place(row))}m-3-3l6 6m0-6l-6 6`);
  return svg`<g class="relative">
    <path class="tie" d=${ties.join("")}/><path class="failed" d=${crosses.join("")}/>
    ${rows.map((row) => ellipse(frame, marks, row, place(row), failed.at(row) ? "failed" : ""))}
  </g>`;
}

export function bars(frame: Frame) {
  const { point, sigma } = frame.scene.bars;
  const scale = frame.errorScale * (frame.layers.confidence ? frame.scene.interval_multiplier : 1);
  const shapes = frame
    .marksOn(point, (row) => sigma.at(row))
    .map((row) => {
      const [x, y] = frame.at(point.at(row));
      const half = sigma.at(row) * scale;
      return `M${pair([x - 4, y - half])}h8m-4 0v${(2 * half).toFixed(1)}m-4 0h8`;
    });
  return svg`<path class="bars" d=${shapes.join("")}/>`;
}
