import { element } from "./tabs";

const STEP = 24;
const LEAST = 120;

/** A bar that resizes a pane, by pointer or arrow keys: the input's width, or the height of the results. */
export function splitter(pane: HTMLElement, side: "width" | "height", label: string): HTMLElement {
  const bar = element("div", `splitter ${side}`);
  const across = side === "width";
  Object.assign(bar, { role: "separator", tabIndex: 0, ariaLabel: label, ariaValueNow: "33" });
  bar.ariaOrientation = across ? "vertical" : "horizontal";

  const resize = (size: number) => {
    const room = pane.parentElement?.getBoundingClientRect()[side] ?? size;
    const percent = (100 * Math.max(LEAST, Math.min(size, room - LEAST))) / room;
    pane.style.setProperty("--size", `${percent}%`);
    bar.ariaValueNow = percent.toFixed(0);
  };
  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  });
  bar.addEventListener("pointermove", (event) => {
    if (!bar.hasPointerCapture(event.pointerId)) return;
    const box = pane.getBoundingClientRect();
    resize(across ? event.clientX - box.left : box.bottom - event.clientY);
  });
  bar.addEventListener("keydown", (event) => {
    const step = { ArrowRight: STEP, ArrowUp: STEP, ArrowLeft: -STEP, ArrowDown: -STEP }[event.key];
    if (step) resize(pane.getBoundingClientRect()[side] + step);
  });
  return bar;
}
