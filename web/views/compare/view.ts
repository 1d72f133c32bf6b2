/** What moved between this survey and later ones, or how its coordinates fit onto another list. */

import { html, nothing, render } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Answer } from "../../app/calls";
import { popover } from "../../app/popover";
import { Query } from "../../app/query";
import { renderBlock, renderFaults, renderSection } from "../../app/sections";
import type { View, ViewContext } from "../../app/view";
import { messageOf } from "../../runtime/errors";
import { epochList, takeDrops } from "./epochs";
import { ArrowPlan } from "./plan";
import "./view.css";

type Compared = Answer<"compare.view">;

const WAYS = [
  ["", "what moved"],
  ["similarity", "a similarity fit onto the last"],
  ["rigid", "a rigid fit onto the last"],
] as const;
const FIELDS = [
  ["stable", "Stable points", "found by the tests"],
  ["line", "Line from and to", "A B"],
  ["warning", "Warning limit", "5mm"],
  ["alarm", "Alarm limit", "10mm 6mm"],
] as const;
const FILES = [
  ["html", "report", "text/html"],
  ["csv", "CSV", "text/csv"],
  ["dxf", "DXF", "image/vnd.dxf"],
] as const;
const PADDING = 32;
const WIDTH_STEP = 40;

function mount(host: HTMLElement, context: ViewContext): () => void {
  const query = new Query<Compared>(context, "compare.view", draw);
  const plan = new ArrowPlan(context);
  const fitting = () => WAYS.some(([way]) => way && way === context.argument);

  async function save([form, , type]: (typeof FILES)[number]): Promise<void> {
    try {
      const content = await context.call("compare.export", { argument: context.argument, form });
      context.download(`${context.fileName} ${fitting() ? "transformed" : "compared"}.${form}`, content, type);
    } catch (error) {
      context.notify(messageOf(error));
    }
  }

  function select(label: string, options: readonly (readonly [string, string])[]) {
    const changed = (event: Event) => context.setArgument((event.target as HTMLSelectElement).value);
    return html`<label>${label} <select @change=${changed}>
      ${options.map(([value, words]) => html`<option value=${value} .selected=${value === context.argument}>${words}</option>`)}
    </select></label>`;
  }

  function choices({ choices: written }: Compared) {
    const submit = async (event: SubmitEvent) => {
      event.preventDefault();
      const form = event.target as HTMLFormElement;
      const data = new FormData(form);
      const value = (name: string) => String(data.get(name));
      const done = await context.edit("compare.choose", {
        stable: value("stable"),
        line: value("line"),
        warning: value("warning"),
        alarm: value("alarm"),
      });
      if (done) form.parentElement?.togglePopover(false);
    };
    const fields = FIELDS.map(
      ([name, label, example]) =>
        html`<label>${label} ${keyed(written[name], html`<input name=${name} .value=${written[name] ?? ""} placeholder=${example} autocomplete="off">`)}</label>`,
    );
    const form = html`<form @submit=${submit}>${fields}<button class="primary">Apply</button></form>`;
    return popover("compare-choices", "Stable points, line and limits", form);
  }

  function remarks({ remarks: all, stamp }: Compared) {
    return all.map(
      ({ message, open, offers }) => html`<div class=${open ? "remark open" : "remark"}>
        <p>${open ? html`<strong>Doubt:</strong> ` : nothing}${message}</p>
        ${context.editable ? offers.map(({ label, edits }) => html`<button type="button" @click=${() => context.edit("remedies.accept", { edits, stamp })}>${label}</button>`) : nothing}
      </div>`,
    );
  }

  function body(answer: Compared) {
    if (answer.epochs.length < 2 && !answer.unsuitable.length) {
      return html`<p>Add a later survey of the same points to see what moved, or a list of coordinates to fit this job onto.
        They are kept in this job, and so are saved and shared with it.</p>${epochList(context, [])}`;
    }
    const files = answer.sections.length ? FILES.filter(([form]) => form !== "dxf" || !fitting()) : [];
    const [first, ...later] = answer.sections;
    const [verdict, ...rest] = first?.blocks ?? [];
    return html`<div class=${answer.drawn ? "opening drawn" : "opening"}>
        ${epochList(context, answer.epochs)}
        <div class="toolbar">
          ${select("Show", WAYS)} ${context.editable && !fitting() ? choices(answer) : nothing}
          <span class="far">${files.map((file) => html`<button type="button" class="quiet" @click=${() => save(file)}>Save ${file[1]}</button>`)}</span>
        </div>
        ${answer.unsuitable.length ? html`<div class="warning">${renderFaults(answer.unsuitable, context)}</div>` : nothing}
        ${verdict ? renderBlock(verdict) : nothing} ${remarks(answer)} ${answer.drawn ? plan.figure : nothing}
      </div>
      <div class="section">${rest.map(renderBlock)}</div>
      ${later.map((section, at) => renderSection(section, at === 0 ? seriesMenu(answer) : nothing))}`;
  }

  /** Time series, where there are any, are the section after the plan. */
  function seriesMenu({ points }: Compared) {
    const series = points.map((name) => [`series ${name}`, name] as const);
    if (!series.length) return nothing;
    return html`<div class="toolbar">${select("Time series of", [["", "those that moved most"], ...series])}</div>`;
  }

  function draw(): void {
    render(
      html`<div class="compare padded" aria-busy=${query.pending}>
        ${query.faults.length ? html`<div class="warning">${renderFaults(query.faults, context)}</div>` : nothing}
        <div class=${query.faults.length ? "stale" : ""}>${query.answer ? body(query.answer) : nothing}</div>
      </div>`,
      host,
    );
    if (query.answer?.drawn && !query.stale) plan.update(fitting() ? context.argument : "");
  }

  /** Pictures are drawn to fit, so that their lettering keeps its size. Steps spare Python while a pane is dragged. */
  function update(): void {
    if (host.clientWidth === 0) return;
    const width = Math.min(840, Math.max(320, Math.floor((host.clientWidth - PADDING) / WIDTH_STEP) * WIDTH_STEP));
    query.ask({ argument: context.argument, width });
    draw();
  }

  takeDrops(host, context);
  new ResizeObserver(update).observe(host);
  return update;
}

export default { name: "compare", title: "Compare", place: "stage", order: 60, mount } satisfies View;
