import { svg } from "lit-html";
import { rowsWhere } from "../../app/result";
import { CROWD, type Frame, type Place, pair, thinned } from "../frame";

/** Beyond this many in view, lines would only tint the plan grey. */
const MOST_LINES = 4 * CROWD;

/** More than this would bury the lines that they mark, so one then stands for its neighbours. */
const MOST_FLAGS = 30;

export function midpoint(frame: Frame, start: number, end: number): Place {
  return [(frame.x.at(start) + frame.x.at(end)) / 2, (frame.y.at(start) + frame.y.at(end)) / 2];
}

/** The lines to draw. Suspect ones are never dropped. */
export function visibleLines(frame: Frame): number[] {
  const { x, y, width, height, layers } = frame;
  const { start, end, suspect, side_shot } = frame.scene.lines;
  const apart = (a: number, b: number, size: number) => (a < 0 && b < 0) || (a > size && b > size);
  const flagged = (line: number) => layers.suspects && suspect.at(line);
  const lines = rowsWhere(start.length, (line) => {
    const from = start.at(line);
    const to = end.at(line);
    if (apart(x.at(from), x.at(to), width) || apart(y.at(from), y.at(to), height)) return false;
    return flagged(line) || (layers.lines && (layers.sideShots || !side_shot.at(line)));
  });
  return lines.length > MOST_LINES ? lines.filter(flagged) : lines;
}

export function sightLines(frame: Frame, lines: number[]) {
  const { start, end, suspect, unused, unchecked, side_shot } = frame.scene.lines;
  const kindOf = (line: number) => {
    if (suspect.at(line) && frame.layers.suspects) return "suspect";
    return unused.at(line) ? "unused" : side_shot.at(line) ? "side-shot" : unchecked.at(line) ? "unchecked" : "used";
  };
  // The last is drawn on top.
  const paths = { "side-shot": "", unused: "", unchecked: "", used: "", suspect: "" };
  for (const line of lines) paths[kindOf(line)] += frame.segment(start.at(line), end.at(line));
  return svg`<g class="lines ${lines.length > 300 ? "many" : ""}">
    ${Object.entries(paths).map(([kind, path]) => svg`<path class=${kind} d=${path}/>`)}
  </g>`;
}

/** An exclamation mark on whatever is suspect, so that colour is not the only sign. */
export function suspectFlags(frame: Frame, lines: number[]) {
  const { start, end, suspect } = frame.scene.lines;
  const onLines = lines.filter((line) => suspect.at(line)).map((line) => midpoint(frame, start.at(line), end.at(line)));
  const onPoints = frame.visible
    .filter((point) => frame.scene.points.suspect.at(point))
    .map((point): Place => [frame.x.at(point) - 13, frame.y.at(point) - 11]);
  const places = [...onLines, ...onPoints];
  const place = (row: number) => places[row] as Place;
  return svg`<g class="flags">${thinned([...places.keys()], 30, place, () => 0, MOST_FLAGS).map(
    (row) => svg`<g transform="translate(${pair(place(row))})"><circle r="7"/><path d="M0-3.5v3.5m0 3.2v.1"/></g>`,
  )}</g>`;
}
