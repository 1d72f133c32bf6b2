/** Moves the trial point by mouse, touch and arrow keys. */

import { ARROW_KEYS } from "../../app/arrow-keys";
import type { Answer, Pair } from "./answer";
import { distance, pixelOf, placeOf } from "./trial";

export interface Draggable {
  /** Null while the trial point may not move. */
  answer(): Answer | null;
  place(): Pair;
  /** Null rests it on the least-squares point. */
  move(place: Pair | null): void;
  release(): void;
}

/** Pixels within which the trial point settles on the least-squares point, which no hand could hit exactly. */
const SNAP = 4;

export function watchDragging(panel: HTMLElement, target: Draggable): void {
  let grip: Pair | null = null;

  function moveTo({ main, point }: Answer, [x, y]: Pair, snap: number): void {
    const inside: Pair = [Math.min(main.size[0], Math.max(0, x)), Math.min(main.size[1], Math.max(0, y))];
    target.move(point && distance(inside, pixelOf(main, point)) < snap ? null : placeOf(main, inside));
  }

  function pixelAt(event: MouseEvent, { main }: Answer): Pair {
    const { left, top, width, height } = panel.getBoundingClientRect();
    return [((event.clientX - left) * main.size[0]) / width, ((event.clientY - top) * main.size[1]) / height];
  }

  const within = (event: Event, selector: string) => event.target instanceof Element && event.target.closest(selector);

  panel.addEventListener("pointerdown", (event) => {
    const answer = target.answer();
    const onHandle = within(event, ".handle");
    // A finger that lands elsewhere may mean to scroll; its tap is taken as a click.
    if (!answer || event.button !== 0 || within(event, ".tag, .zoom") || (event.pointerType === "touch" && !onHandle))
      return;
    const [at, from] = [pixelAt(event, answer), pixelOf(answer.main, target.place())];
    grip = onHandle ? [from[0] - at[0], from[1] - at[1]] : [0, 0];
    if (!onHandle) moveTo(answer, at, SNAP);
    event.preventDefault();
    panel.setPointerCapture(event.pointerId);
    panel.querySelector<HTMLElement>(".handle")?.focus({ preventScroll: true });
  });

  panel.addEventListener("pointermove", (event) => {
    const answer = target.answer();
    if (!grip || !answer) return;
    const [x, y] = pixelAt(event, answer);
    moveTo(answer, [x + grip[0], y + grip[1]], SNAP);
  });

  panel.addEventListener("lostpointercapture", (event) => {
    if (event.target !== panel) return;
    grip = null;
    target.release();
  });

  panel.addEventListener("click", (event) => {
    const answer = target.answer();
    if (!answer || !within(event, "svg") || within(event, ".tag")) return;
    moveTo(answer, pixelAt(event, answer), 2 * SNAP);
    target.release();
  });

  panel.addEventListener("keydown", (event) => {
    const [answer, direction] = [target.answer(), ARROW_KEYS[event.key]];
    if (!answer || !within(event, ".handle") || !(direction || event.key === "Home")) return;
    event.preventDefault();
    if (direction) {
      const [x, y] = pixelOf(answer.main, target.place());
      const step = event.shiftKey ? 5 * SNAP : SNAP;
      moveTo(answer, [x + step * direction[0], y + step * direction[1]], 0.75 * SNAP);
    } else target.move(null);
    target.release();
  });
}
