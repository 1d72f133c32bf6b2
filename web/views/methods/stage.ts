/** A method's live picture, with its sliders and its handle. Python draws it anew for every move. */

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { unsafeSVG } from "lit-html/directives/unsafe-svg.js";
import { ARROW_KEYS } from "../../app/arrow-keys";
import type { Answer } from "../../app/calls";
import { choice } from "./forms";
import type { Settings } from "./settings";
import "./stage.css";

export type Live = NonNullable<Answer<"traverse.live">>;

export interface Controls {
  settings: Settings;
  /** While a slider or the handle moves, the picture follows and the link waits. */
  move(change: Settings): void;
  /** Replace all the settings, and keep them in the link. */
  settle(settings: Settings): void;
}

/** What a view adds to its picture. */
export interface Extra {
  layer?: unknown;
  controls?: unknown;
  sentence?: unknown;
}

/** So many places that the job's own value is one of them, and an arrow key still makes a visible move. */
const NOTCHES = 60;
const KEY_PIXELS = 8;

const short = (value: number) => String(Number(value.toPrecision(4)));

function picture({ size, svg, label }: Live["main"]): TemplateResult {
  return html`<svg viewBox="0 0 ${size.join(" ")}" role="img" aria-label=${label}>${unsafeSVG(svg)}</svg>`;
}

function slider({ name, label, low, high, value, text }: Live["sliders"][number], controls: Controls): TemplateResult {
  const set = Number(controls.settings[name]);
  const moved = (event: Event) => controls.move({ [name]: short((event.target as HTMLInputElement).valueAsNumber) });
  return html`<label class="slider"><span>${label}</span><output>${text}</output>
    <input type="range" aria-label=${label} aria-valuetext=${text} min=${low} max=${high} step=${(high - low) / NOTCHES}
      .value=${live(String(Number.isFinite(set) ? set : value))}
      @input=${moved} @change=${() => controls.settle(controls.settings)} />
  </label>`;
}

function handle({ main, handle }: Live, controls: Controls): TemplateResult | typeof nothing {
  if (!handle) return nothing;
  const { origin, scale, pixel, label } = handle;
  const within = (at: number, axis: 0 | 1) => Math.min(main.size[axis], Math.max(0, at));
  const moveTo = (x: number, y: number) =>
    controls.move({ at: `${short((origin[1] - within(y, 1)) / scale)} ${short((within(x, 0) - origin[0]) / scale)}` });

  function drag(event: PointerEvent): void {
    const ring = event.currentTarget as HTMLElement;
    if (event.type === "pointerdown") ring.setPointerCapture(event.pointerId);
    const frame = ring.parentElement?.getBoundingClientRect();
    if (frame && event.type === "pointermove" && ring.hasPointerCapture(event.pointerId))
      moveTo(event.clientX - frame.left, event.clientY - frame.top);
  }

  function press(event: KeyboardEvent): void {
    const way = ARROW_KEYS[event.key];
    if (!way) return;
    event.preventDefault();
    moveTo(pixel[0] + KEY_PIXELS * way[0], pixel[1] + KEY_PIXELS * way[1]);
    controls.settle(controls.settings);
  }

  return html`<button type="button" class="handle" aria-label="${label}. Move it with the arrow keys."
    style="left: ${within(pixel[0], 0)}px; top: ${within(pixel[1], 1)}px" @pointerdown=${drag} @pointermove=${drag}
    @lostpointercapture=${() => controls.settle(controls.settings)} @keydown=${press}></button>`;
}

/** The settings less all that sliders and the handle have set. */
function atRest({ sliders }: Live, settings: Settings): Settings {
  const moving = ["at", "cloud", ...sliders.map(({ name }) => name)];
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !moving.includes(name)));
}

export function choices(answer: Live, controls: Controls): TemplateResult[] {
  // Another point has other normal equations, from which its sliders start afresh.
  const kept = (name: string) => (name === "point" ? atRest(answer, controls.settings) : controls.settings);
  return answer.choices.map(({ name, label, options, value }) =>
    choice(label, options, value, (chosen) => controls.settle({ ...kept(name), [name]: chosen })),
  );
}

export function reset(answer: Live, controls: Controls): TemplateResult {
  const rest = atRest(answer, controls.settings);
  const still = Object.keys(rest).length === Object.keys(controls.settings).length;
  return html`<button type="button" aria-disabled=${still} @click=${() => controls.settle(rest)}>Reset</button>`;
}

/** The frames stand before there is an answer, since Python needs their sizes. */
export function stage(answer: Live | null, controls: Controls, extra: Extra): TemplateResult {
  return html`
    <div class="card large">
      <h2 title=${answer?.main.title ?? ""}>${answer?.main.title ?? "Drawing…"}</h2>
      <div class="frame main">${answer ? [picture(answer.main), extra.layer, handle(answer, controls)] : nothing}</div>
    </div>
    <div class="sliders">
      ${answer ? [answer.sliders.map((each) => slider(each, controls)), extra.controls] : nothing}
    </div>
    <p class="sentence">${extra.sentence ?? answer?.sentence}</p>
    <div class="card small">
      <h2>${answer?.side.title ?? "…"}</h2>
      <div class="frame side">${answer ? picture(answer.side) : nothing}</div>
      <dl class="readout">${answer?.readout.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>
    </div>`;
}
