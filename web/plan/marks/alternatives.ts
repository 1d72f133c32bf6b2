import { svg } from "lit-html";
import { rowsWhere } from "../../app/result";
import { type Frame, pair } from "../frame";

export const ALTERNATIVE_RADIUS = 11;

export function alternativePlace(frame: Frame, row: number) {
  const { north, east } = frame.scene.alternatives;
  return frame.place(north.at(row), east.at(row));
}

/** The places between which the observations cannot decide, numbered as in the summary. */
export function alternatives(frame: Frame) {
  const { point, choice } = frame.scene.alternatives;
  const rows = rowsWhere(point.length, (row) => frame.sees(alternativePlace(frame, row))).slice(0, 200);
  return svg`<g class="alternatives">${rows.map(
    (row) => svg`<g transform="translate(${pair(alternativePlace(frame, row))})">
      <circle r=${ALTERNATIVE_RADIUS}/><text y="4" text-anchor="middle">${choice.at(row) + 1}</text>
      <text class="prompt" y="26" text-anchor="middle">${frame.scene.points.name[point.at(row)]} here?</text>
    </g>`,
  )}</g>`;
}
