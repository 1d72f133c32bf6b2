/** The job on the earth: latitudes and scale factors, ground coordinates, and GNSS baselines with their closures. */

import { html, nothing, render } from "lit-html";
import type { Answer } from "../../app/calls";
import { Query } from "../../app/query";
import { renderFaults, renderSections } from "../../app/sections";
import type { View, ViewContext } from "../../app/view";

const MOST_SUGGESTIONS = 200;

function mount(host: HTMLElement, context: ViewContext): () => void {
  const query = new Query<Answer<"positions.sheet">>(context, "positions.sheet", draw);
  const setOrigin = (name: string) => context.edit("positions.set_origin", { name });

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void setOrigin(String(new FormData(event.target as HTMLFormElement).get("origin")).trim());
  }

  function originForm(origin: string) {
    const picked = context.selection && "point" in context.selection ? context.selection.point : "";
    return html`<form class="toolbar section" @submit=${submit}>
      <label>Ground coordinates about <input name="origin" list="ground-origins" size="10" autocomplete="off" required .value=${origin || picked}></label>
      <datalist id="ground-origins">${context.pointNames.slice(0, MOST_SUGGESTIONS).map((name) => html`<option value=${name}></option>`)}</datalist>
      <button type="submit">Show</button>
      ${origin ? html`<button type="button" class="quiet" @click=${() => setOrigin("")}>Remove</button>` : nothing}
    </form>`;
  }

  function content() {
    const { answer, faults } = query;
    if (faults.length) return renderFaults(faults, context);
    if (!answer) return html`<p class="empty">Working…</p>`;
    if (!answer.reduced && !answer.sections.length)
      return html`<p class="empty">Choose a grid under Settings to see latitudes, longitudes, scale factors and ground coordinates.</p>`;
    // Loops that fail matter more than any latitude, and would be far out of sight below them.
    const failing = answer.sections.filter(({ blocks }) => blocks.some((block) => "warning" in block && block.warning));
    const others = answer.sections.filter((section) => !failing.includes(section));
    return html`${renderSections(failing)} ${context.editable ? originForm(answer.origin) : nothing} ${renderSections(others)}`;
  }

  function draw(): void {
    render(html`<div class="padded">${content()}</div>`, host);
  }

  return () => {
    query.ask();
    draw();
  };
}

export default { name: "positions", title: "Grid", place: "results", order: 25, mount } satisfies View;
