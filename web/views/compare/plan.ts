/** The plan of a comparison. Python draws it anew for each zoom; until then, the last picture is moved and stretched. */

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { html, nothing, render } from "lit-html";
import { unsafeHTML } from "lit-html/directives/unsafe-html.js";
import { ARROW_KEYS } from "../../app/arrow-keys";
import type { Answer } from "../../app/calls";
import { Query } from "../../app/query";
import { element } from "../../app/tabs";
import type { ViewContext } from "../../app/view";

const PAN_PIXELS = 60;

export class ArrowPlan {
  private readonly surface: HTMLElement = element("div", "surface");
  private readonly caption = element("figcaption", "");
  private readonly buttons = element("div", "zoom");
  readonly figure = element("figure", "arrow-plan", this.surface, this.buttons, this.caption);
  private readonly zoom = zoom<HTMLElement, unknown>().scaleExtent([1, 4096]);
  private readonly query: Query<Answer<"compare.plan">>;
  private argument = "";

  constructor(context: ViewContext) {
    const { surface } = this;
    this.query = new Query(context, "compare.plan", () => this.draw());
    const ariaLabel = "Plan. Arrows pan, plus and minus zoom, and F fits.";
    Object.assign(surface, { tabIndex: 0, role: "application", ariaLabel });
    surface.addEventListener("keydown", (event) => this.press(event));
    this.zoom
      .filter((event: MouseEvent | TouchEvent) => this.takes(event))
      .on(
        "start",
        ({ sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => sourceEvent && surface.focus({ preventScroll: true }),
      )
      .on("zoom", () => this.stretch())
      .on("end", () => this.ask());
    select(surface).call(this.zoom);
    new ResizeObserver(() => this.ask()).observe(surface);
    render(
      html`<button type="button" aria-label="Zoom in" @click=${() => this.magnify(2)}>+</button>
        <button type="button" aria-label="Zoom out" @click=${() => this.magnify(0.5)}>−</button>
        <button type="button" @click=${() => this.fit()}>Fit</button>`,
      this.buttons,
    );
  }

  update(argument: string): void {
    const changed = argument !== this.argument;
    this.argument = argument;
    if (changed) this.fit();
    else this.ask();
  }

  /** The view scrolls, so the wheel is left to it until the plan is clicked, and one finger until the plan is zoomed. */
  private takes(event: MouseEvent | TouchEvent): boolean {
    if ("touches" in event) return event.touches.length > 1 || zoomTransform(this.surface).k > 1;
    return event.type === "wheel" ? event.ctrlKey || document.activeElement === this.surface : !event.button;
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, step] = [ARROW_KEYS[event.key], -PAN_PIXELS / zoomTransform(this.surface).k];
    if (arrow) this.zoom.translateBy(select(this.surface), arrow[0] * step, arrow[1] * step);
    else if (event.key === "+" || event.key === "=") this.magnify(2);
    else if (event.key === "-") this.magnify(0.5);
    else if (event.key.toLowerCase() === "f") this.fit();
    else return;
    event.preventDefault();
  }

  private magnify(times: number): void {
    this.zoom.scaleBy(select(this.surface), times);
  }

  private fit(): void {
    this.zoom.transform(select(this.surface), zoomIdentity);
  }

  private ask(): void {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (!width || !height) return;
    const { k, x, y } = zoomTransform(this.surface);
    this.zoom.translateExtent([
      [0, 0],
      [width, height],
    ]);
    this.query.ask({ argument: this.argument, width, height, zoom: [k, x, y] });
    this.figure.ariaBusy = String(this.query.pending);
  }

  private draw(): void {
    const { answer, faults } = this.query;
    // Python's SVG builder has already escaped the user's text.
    render(answer && !faults.length ? unsafeHTML(answer.svg) : nothing, this.surface);
    this.caption.textContent = faults[0]?.message ?? answer?.caption ?? "";
    this.figure.ariaBusy = "false";
    this.stretch();
  }

  private stretch(): void {
    const [k, x, y] = this.query.answer?.zoom ?? [1, 0, 0];
    const fromDrawn = zoomTransform(this.surface)
      .scale(1 / k)
      .translate(-x, -y);
    this.surface.querySelector(".marks")?.setAttribute("transform", fromDrawn.toString());
  }
}
