/** The lecturer's side: a link for each student, and the key. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Answer } from "../../app/calls";
import { faultsOf } from "../../app/query";
import { renderFaults } from "../../app/sections";
import type { ViewContext } from "../../app/view";
import { area, field, tick } from "../methods/forms";
import { doesNotApply } from "../methods/guide";
import { writeArgument } from "../methods/settings";
import { GUIDE } from "./guide";

type Series = Answer<"exercise.variants">;
type Made = Series & { links: string[]; text: string };

const OF_THE_FORM = ["exercise-students-unsuitable", "exercise-students-repeated", "exercise-tolerance-unreadable"];

export class Handing {
  private made: Made | null = null;
  private faults: ReturnType<typeof faultsOf> = [];
  private busy = false;

  constructor(
    private readonly context: ViewContext,
    private readonly redraw: () => void,
  ) {}

  private async make(form: FormData): Promise<Made> {
    const { context } = this;
    const { text } = context;
    const [students = "", series = "", tolerance = ""] = ["students", "series", "tolerance"].map((name) =>
      String(form.get(name)),
    );
    const blunder = form.has("blunder");
    const made: Series = await context.call("exercise.variants", { students, series, blunder, tolerance });
    const links = made.handouts.map(({ student, text }) => {
      const argument = writeArgument("answer", { student, tolerance: made.tolerance, ...(blunder && { blunder: "" }) });
      return context.linkTo(text, `exercise ${argument}`, "view");
    });
    return { ...made, text, links: await Promise.all(links) };
  }

  private async submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (this.busy) return;
    const form = new FormData(event.target as HTMLFormElement);
    [this.busy, this.made, this.faults] = [true, null, []];
    this.redraw();
    try {
      this.made = await this.make(form);
    } catch (error) {
      this.faults = faultsOf(error);
    }
    this.busy = false;
    this.redraw();
  }

  /** Two files, so that the one for the students can be handed on as it is. */
  private async save({ columns, handouts, links }: Made, what: "links" | "key"): Promise<void> {
    const { context } = this;
    const rows = handouts.map(({ student, cells }, at) => [student, ...(what === "key" ? cells : []), links[at] ?? ""]);
    const content: string = await context.call("exercise.sheet", {
      columns: ["Student", ...(what === "key" ? columns : []), "Link"],
      rows,
    });
    context.download(`${context.fileName}-${what}.csv`, content, "text/csv");
  }

  private key(made: Made): TemplateResult {
    const { columns, handouts, links, tolerance } = made;
    return html`
      ${made.text === this.context.text ? nothing : html`<p class="warning">The job has changed since these were made. Their links and key still agree.</p>`}
      <div class="toolbar">
        <button type="button" @click=${() => this.save(made, "links")}>Save the links (CSV)</button>
        <button type="button" @click=${() => this.save(made, "key")}>Save the key (CSV)</button>
      </div>
      <div class="scrolls" tabindex="0" role="group" aria-label="Answer key"><table class="sheet">
        <caption>The key. An answer is right within ${tolerance}.</caption>
        <thead><tr><th scope="col">Student</th>${columns.map((name) => html`<th scope="col" class="number">${name}</th>`)}</tr></thead>
        <tbody>${handouts.map(
          ({ student, cells }, at) => html`<tr>
            <td><a href=${links[at] ?? ""} target="_blank" rel="noopener">${student}</a></td>
            ${cells.map((cell) => html`<td class="number">${cell}</td>`)}
          </tr>`,
        )}</tbody>
      </table></div>`;
  }

  /** Another job would not mend a slip in the form, so no examples are offered for one. */
  private refusal(): TemplateResult {
    const { faults, context } = this;
    return faults.every(({ code }) => OF_THE_FORM.includes(code))
      ? html`<div class="warning" role="alert">${renderFaults(faults, context)}</div>`
      : doesNotApply("exercise", GUIDE, faults, context);
  }

  template(): TemplateResult {
    return html`<div class="exercise-variants" aria-busy=${this.busy}>
      <div class="method-forms"><form @submit=${(event: SubmitEvent) => this.submit(event)}>
        ${area("students", "Students, a name on each line, or just their number", "")}
        ${field("series", "Series, to tell one sheet from the next", "", "Week 3")}
        ${field("tolerance", "Tolerance", "", "to suit the job")} ${tick("blunder", "Plant a blunder", false)}
        <button class="primary" aria-disabled=${this.busy}>${this.busy ? "Making…" : "Make the variants"}</button>
      </form></div>
      ${this.faults.length ? this.refusal() : nothing}
      ${this.made ? this.key(this.made) : nothing}
    </div>`;
  }
}
