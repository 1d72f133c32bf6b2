import { svg } from "lit-html";
import { CROWD, type Frame, pair, thinned } from "../frame";

/** Outlines of radius r, drawn from the point itself. */
export const SYMBOLS = {
  dot: () => "h0",
  new: (r: number) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  datum: (r: number) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  loose: (r: number) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  control: (r: number) => `m0 ${-2 * r}l${1.75 * r} ${3 * r}h${-3.5 * r}zm0 ${2 * r}h.1`,
};

/** One path for each kind of symbol, however many points there are. */
export function points(frame: Frame) {
  // Outlines that would run together say less than dots.
  const crowded = frame.visible.length > (frame.symbol < 2 ? CROWD / 10 : CROWD);
  const kindOf = (point: number) => {
    const symbol = frame.scene.points.symbol[point];
    return symbol !== "control" && symbol !== "loose" && (crowded || frame.quiet(point)) ? "dot" : symbol;
  };
  const place = (point: number) => frame.at(point);
  return svg`<g class="points">${Object.entries(SYMBOLS).map(([kind, outline]) => {
    const rows = frame.visible.filter((point) => kindOf(point) === kind);
    const shape = outline(kind === "control" || kind === "loose" ? Math.max(frame.symbol, 3) : frame.symbol);
    const shapes = thinned(rows, 6, place, () => 0).map((point) => `M${pair(place(point))}${shape}`);
    return svg`<path class=${kind} d=${shapes.join("")}/>`;
  })}</g>`;
}
