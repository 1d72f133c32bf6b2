/** The buttons and switches around the figure. */

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Answer, Switch } from "./answer";
import { type Choices, DEFAULTS } from "./choices";

export interface Controls {
  answer: Answer;
  choices: Choices;
  editable: boolean;
  /** In an exercise: whether the guess has been handed in, and whether the polygon is shown as a hint. */
  exercise: { checked: boolean; hint: boolean };
  choose(change: Partial<Choices>): void;
  setExercise(change: Partial<Controls["exercise"]>): void;
  toggle(numbers: number[]): void;
  excludeInJob(): void;
  save(what: "figure" | "sheet" | "report"): void;
}

const valueIn = (event: Event) => (event.target as HTMLInputElement | HTMLSelectElement).value;
const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

function checkbox(label: string, checked: boolean, change: (checked: boolean) => void): TemplateResult {
  return html`<label><input type="checkbox" .checked=${live(checked)} @change=${() => change(!checked)} />${label}</label>`;
}

function pointPicker({ answer, choices: { bands, contours, exercise }, choose }: Controls): TemplateResult {
  const pick = (event: Event) => choose({ ...DEFAULTS, bands, contours, exercise, point: valueIn(event).trim() });
  if (!answer.names) return html`<input size="10" .value=${answer.name} @change=${pick} />`;
  return html`<select @change=${pick}>
    ${answer.names.map((name) => html`<option .value=${name} .selected=${live(name === answer.name)}>${name}</option>`)}
  </select>`;
}

function stages({ answer, choose }: Controls): TemplateResult | typeof nothing {
  if (answer.stages.length < 2) return nothing;
  return html`<div class="segments" role="group" aria-label="Rigour">
    ${answer.stages.map(
      (stage) =>
        html`<button type="button" aria-pressed=${stage === answer.stage} @click=${() => choose({ stage })}>${capital(stage)}</button>`,
    )}
  </div>`;
}

export function toolbar(controls: Controls): TemplateResult {
  const { answer, choices, choose } = controls;
  const { exercise, construction } = choices;
  return html`
    <label>Point ${pointPicker(controls)}</label>
    ${stages(controls)}
    <select aria-label="Construction" ?disabled=${!answer.constructions.length}
      @change=${(event: Event) => choose({ construction: valueIn(event), step: 0 })}>
      <option value="" .selected=${live(!construction)}>${construction ? "No construction" : "Construct…"}</option>
      ${answer.constructions.map(
        ({ name, title }) => html`<option value=${name} .selected=${live(name === construction)}>${title}</option>`,
      )}
    </select>
    <button type="button" class="exercise" aria-pressed=${exercise}
      @click=${() => choose({ exercise: !exercise, construction: "", trial: null })}>Exercise</button>
    <span class="layers">
      ${checkbox("±σ bands", choices.bands, (bands) => choose({ bands }))}
      ${checkbox("Contours", choices.contours, (contours) => choose({ contours }))}
      ${answer.twoWay ? checkbox("Merge two-way", !choices.separate, (merge) => choose({ separate: !merge })) : nothing}
      ${answer.canBeNode ? checkbox("By traverse", answer.node, (node) => choose({ node, off: [] })) : nothing}
    </span>`;
}

function exerciseBar({ answer, choices, exercise, choose, setExercise }: Controls): TemplateResult {
  if (exercise.checked)
    return html`<button type="button" @click=${() => choose({ exercise: true, trial: null })}>Try again</button>
      <p role="status">${answer.sentence}</p>`;
  return html`<button type="button" class="primary" ?disabled=${!choices.trial}
      @click=${() => setExercise({ checked: true })}>Check my guess</button>
    <p role="status">Where does ${answer.name} lie? Drag the ring there. The narrower a band, the harder it pulls.</p>
    ${checkbox("Show the vectors’ polygon", exercise.hint, (hint) => setExercise({ hint }))}`;
}

/** The line under the figure: what is being shown, and the buttons that carry it on. */
export function narration(controls: Controls): TemplateResult {
  const { answer, choices, choose } = controls;
  if (choices.exercise) return exerciseBar(controls);
  const steps = answer.constructions.find(({ name }) => name === choices.construction)?.steps;
  if (!steps) {
    const invitation = `Drag the ring: the weighted vectors close only at ${answer.name}.`;
    return html`${choices.trial && answer.point ? html`<button type="button" @click=${() => choose({ trial: null })}>Back to the point</button>` : nothing}
      <p role="status">${answer.point ? html`<b>${invitation}</b>` : nothing} ${answer.sentence}</p>`;
  }
  const step = Math.min(choices.step, steps - 1);
  // They stay enabled at the ends, since a button that is disabled loses the keyboard's focus.
  const button = (label: string, to: number) =>
    html`<button type="button" aria-disabled=${to < 0 || to >= steps}
      @click=${() => choose({ step: Math.min(steps - 1, Math.max(0, to)) })}>${label}</button>`;
  return html`<span class="stepper">${button("Back", step - 1)}<span>${step + 1} of ${steps}</span>${button("Next", step + 1)}</span>
    <p role="status">${answer.sentence}</p>`;
}

function chip({ number, name, kind, colour, state, stray }: Switch, { choices, editable, toggle }: Controls) {
  const on = state !== "excluded" && !choices.off.includes(number);
  return html`<label class="switch ${stray ? "stray" : ""}" data-mark=${number} style="--hue: ${colour}">
    <input type="checkbox" .checked=${live(on)} ?disabled=${state === "excluded" && !editable}
      @change=${() => toggle([number])} />
    <b>${name}</b> ${kind}${state === "excluded" ? ", excluded in the job" : stray ? ", disagrees" : ""}
  </label>`;
}

export function switches(controls: Controls): TemplateResult {
  const { answer, choices, editable } = controls;
  const excludable = editable && choices.off.length > 0 && !answer.node;
  return html`${answer.switches.map((each) => chip(each, controls))}
    ${excludable ? html`<button type="button" class="link" @click=${controls.excludeInJob}>Exclude in the job</button>` : nothing}`;
}

export function exportButtons({ answer, save }: Controls): TemplateResult {
  const hidden = answer.sheet.length === 0;
  return html`<button type="button" @click=${() => save("figure")}>Save figure (SVG)</button>
    <button type="button" ?hidden=${hidden} @click=${() => save("sheet")}>Save sheet (SVG)</button>
    <button type="button" ?hidden=${hidden} @click=${() => save("report")}>Save both (HTML)</button>`;
}
