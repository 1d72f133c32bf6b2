import { svg } from "lit-html";
import type { Frame } from "../frame";

const CELL = 6;
const HEIGHT = 12;
const LETTER = 7.2;
const LONGEST = 24;
const MOST_LABELS = 300;
/** With more points than this in view, only control and loose points are named. */
const MOST_NAMED = 1000;

/** The parts of the screen that are taken. */
class Room {
  private readonly taken = new Set<number>();

  private cells(x: number, y: number, width: number, height: number): number[] {
    const cells = [];
    for (let across = Math.floor(x / CELL); across <= (x + width) / CELL; across++) {
      for (let down = Math.floor(y / CELL); down <= (y + height) / CELL; down++) cells.push(across * 8192 + down);
    }
    return cells;
  }

  isFree(x: number, y: number, width: number, height: number): boolean {
    return !this.cells(x, y, width, height).some((cell) => this.taken.has(cell));
  }

  take(x: number, y: number, width: number, height: number): void {
    for (const cell of this.cells(x, y, width, height)) this.taken.add(cell);
  }
}

/** Names that never overlap: the most important are placed first, each in the first free corner. */
export function labels(frame: Frame, selected: number) {
  const { name, symbol, side_shot } = frame.scene.points;
  const rank = (point: number) => {
    if (point === selected) return 0;
    return symbol[point] === "loose" ? 1 : symbol[point] === "control" ? 2 : 3 + side_shot.at(point);
  };
  const crowded = frame.visible.length > MOST_NAMED;
  const lowest = crowded ? 2 : frame.visible.length > 150 && !frame.layers.sideShots ? 3 : 4;
  const wanted = frame.visible.filter((point) => rank(point) <= lowest).sort((a, b) => rank(a) - rank(b));
  const room = new Room();
  if (!crowded) for (const point of frame.visible) room.take(frame.x.at(point) - 1, frame.y.at(point) - 1, 2, 2);

  const placed = [];
  for (const point of wanted) {
    const whole = name[point] ?? "";
    const text = whole.length > LONGEST ? `${whole.slice(0, LONGEST - 1)}…` : whole;
    const [x, y] = frame.at(point);
    const [width, gap] = [text.length * LETTER, frame.symbol + 4];
    const [right, left, above, below] = [x + gap, x - gap - width, y - gap - HEIGHT + 2, y + gap];
    const corners = [
      [right, above],
      [right, below],
      [left, above],
      [left, below],
    ] as const;
    const fits = ([x, y]: readonly [number, number]) =>
      x > 0 && x + width < frame.width && room.isFree(x, y, width, HEIGHT);
    const corner = corners.find(fits) ?? (point === selected ? corners[0] : undefined);
    if (!corner) continue;
    room.take(corner[0] - 3, corner[1] - 1, width + 6, HEIGHT + 2);
    const onLeft = corner[0] === left;
    placed.push(svg`<text class=${side_shot.at(point) ? "minor" : symbol[point]} text-anchor=${onLeft ? "end" : "start"}
      x=${(onLeft ? x - gap : right).toFixed(1)} y=${(corner[1] + HEIGHT - 2).toFixed(1)}>${text}</text>`);
    if (placed.length === MOST_LABELS) break;
  }
  return svg`<g class="labels">${placed}</g>`;
}
