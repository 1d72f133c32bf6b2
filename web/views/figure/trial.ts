/** The trial point: its vectors to the lines, and their polygon. This alone is worked out in the page, at frame rate. */

import { nothing, type SVGTemplateResult, svg } from "lit-html";
import type { Answer, Pair, Panel, Pull } from "./answer";

export interface Trial {
  place: Pair;
  /** For each pull: the nearest place on its line, and the polygon's corners at its tail and head. */
  arms: { pull: Pull; foot: Pair; tail: Pair; head: Pair }[];
  gap: Pair;
  squareSum: number;
}

const plus = (a: Pair, b: Pair, times = 1): Pair => [a[0] + times * b[0], a[1] + times * b[1]];
const dot = (a: Pair, b: Pair) => a[0] * b[0] + a[1] * b[1];
export const distance = (a: Pair, b: Pair) => Math.hypot(...plus(a, b, -1));

type Frame = Pick<Panel, "origin" | "scale">;

export const pixelOf = ({ origin, scale }: Frame, [north, east]: Pair): Pair => plus(origin, [east, -north], scale);
export const placeOf = ({ origin, scale }: Frame, [x, y]: Pair): Pair => [
  (origin[1] - y) / scale,
  (x - origin[0]) / scale,
];

export function trialAt(answer: Answer, place: Pair): Trial {
  let gap: Pair = [0, 0];
  let squareSum = answer.hiddenSquareSum;
  const arms = answer.pulls.map((pull) => {
    const towards = plus(pull.place, place, -1);
    const vector = pull.normal ? plus([0, 0], pull.normal, dot(pull.normal, towards)) : towards;
    const weighted: Pair = [dot(pull.weights[0], vector), dot(pull.weights[1], vector)];
    const tail = gap;
    gap = plus(gap, weighted, answer.multiplier);
    squareSum += dot(vector, weighted);
    return { pull, foot: plus(place, vector), tail, head: gap };
  });
  return { place, arms, gap, squareSum };
}

export function lengthText({ unit: [symbol, size] }: Answer, metres: number): string {
  return `${(metres / size).toFixed(symbol === "mm" ? 1 : 3)} ${symbol}`;
}

function arrow(from: Pair, to: Pair, colour: string, key = ""): SVGTemplateResult | typeof nothing {
  const length = distance(from, to);
  if (length < 0.5) return nothing;
  const head = Math.min(10, 0.7 * length);
  const degrees = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  return svg`<g class="arrow" data-mark=${key || nothing} style="color: ${colour}"
      transform="translate(${to.join(" ")}) rotate(${degrees})">
    <path class="shaft" d="M${-length} 0H${-0.75 * head}" />
    <path class="head" d="M0 0L${-head} ${0.4 * head}L${-0.8 * head} 0L${-head} ${-0.4 * head}Z" />
  </g>`;
}

export function vectors({ main }: Answer, { place, arms }: Trial): SVGTemplateResult {
  const from = pixelOf(main, place);
  return svg`${arms.map(({ pull, foot }) => arrow(from, pixelOf(main, foot), pull.colour, pull.key))}`;
}

/** The closed polygon's own frame, drawn back only as far as the open one needs, so the gap is seen to shrink. */
function fitted({ main, polygon }: Answer, corners: Pair[]): Frame {
  const panel = { ...polygon, scale: Math.min(polygon.scale, 4 * main.scale) };
  const margin = 14;
  const axes = ([0, 1] as const).map((axis) => {
    const reach = corners.map((corner) => pixelOf(panel, corner)[axis] - panel.origin[axis]);
    return { low: Math.min(...reach), high: Math.max(...reach), size: panel.size[axis], at: panel.origin[axis] };
  });
  const shrink = Math.min(1, ...axes.map(({ low, high, size }) => (size - 2 * margin) / (high - low)));
  const [x = 0, y = 0] = axes.map(({ low, high, size, at }) =>
    Math.min(size - margin - shrink * high, Math.max(margin - shrink * low, at)),
  );
  return { origin: [x, y], scale: panel.scale * shrink };
}

export function polygon(answer: Answer, { arms, gap }: Trial): SVGTemplateResult {
  const frame = fitted(answer, [[0, 0], ...arms.map(({ head }) => head)]);
  const [start, end] = [frame.origin, pixelOf(frame, gap)];
  const [[right, down], length] = [plus(end, start, -1), distance(start, end)];
  const [x, y] = plus(plus(start, [right, down], 0.5), [down, -right], 10 / length);
  return svg`
    ${arms.map(({ pull, tail, head }) => arrow(pixelOf(frame, tail), pixelOf(frame, head), pull.colour, pull.key))}
    <g class="gap">
      ${arrow(start, end, "var(--suspect)")}
      ${length > 18 ? svg`<text x=${x} y=${y}>f</text>` : nothing}
    </g>
    <circle cx=${start[0]} cy=${start[1]} r="3.25" />`;
}
