/** The furniture of a plan: a north arrow, and a scale bar each for the ground, the errors and the shifts. */

import { nothing, svg } from "lit-html";
import { counted, percent } from "../../app/format";
import { rowsWhere } from "../../app/result";
import { CROWD, type Frame, roundBelow } from "../frame";

function bar(slot: number, frame: Frame, kind: string, scale: number, caption: string) {
  const room = Math.min(150, (frame.width - 28) / 3);
  const { lengths, metres: whole, small_length } = frame.units;
  const [unit, metres] = kind === "ground" || (room - 30) / scale >= whole ? [lengths, whole] : small_length;
  const length = roundBelow((room - 30) / scale / metres);
  const pixels = length * metres * scale;
  return svg`<g class="scale ${kind}" transform="translate(${14 + slot * room} ${frame.height - 12})">
    <rect x="-6" y="-24" width=${room - 8} height="30" rx="4"/><path d="M0-5V0H${pixels.toFixed(1)}v-5"/><text y="-10">${Number(length.toPrecision(1))} ${unit} ${caption}</text>
  </g>`;
}

function remark({ scene, visible }: Frame): string {
  if (scene.schematic) return "Diagram, not to scale";
  if (visible.length > CROWD) return "Zoom in to see every mark";
  const { north, symbol } = scene.points;
  const unplaced = rowsWhere(
    north.length,
    (point) => Number.isNaN(north.at(point)) && symbol[point] !== "loose",
  ).length;
  return unplaced ? `Not drawn: ${counted(unplaced, "point")} with no place in plan` : "";
}

export function scales(frame: Frame, shiftScale: number) {
  const { scene, layers } = frame;
  const level = layers.confidence ? percent(scene.confidence) : "1σ";
  const bars: [kind: string, scale: number, caption: string][] = [];
  if (!scene.schematic) bars.push(["ground", frame.scale, ""]);
  if (layers.ellipses || layers.bars || layers.relative) {
    bars.push(["error", frame.errorScale, `errors, ${level}`]);
  }
  if (layers.shifts) bars.push(["shift", shiftScale, "shifts"]);
  const north = svg`<g class="north" transform="translate(${frame.width - 24} ${frame.height - 26})">
    <path d="M0-14L6 13 0 8-6 13z"/><path class="half" d="M0-14L6 13 0 8z"/><text y="-19" text-anchor="middle">N</text>
  </g>`;
  return svg`${bars.map((parts, slot) => bar(slot, frame, ...parts))}${scene.schematic ? nothing : north}
    <text class="remark" x=${frame.width - 10} y="28" text-anchor="end">${remark(frame)}</text>`;
}
