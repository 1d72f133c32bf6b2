/** What the views of the classical methods share: choices on top, folded forms, then the sections that Python made. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import { Query } from "../../app/query";
import { renderFaults, renderSections, type Section } from "../../app/sections";
import type { Fault, View, ViewContext } from "../../app/view";
import type { Folded } from "./forms";
import "./frame.css";

/** A job that does not suit a method still gets an answer, so that the forms can make it suit. */
export interface MethodAnswer {
  sections: Section[];
  unsuitable: Fault[];
}

interface Method<Answer> extends Pick<View, "name" | "title" | "order"> {
  /** The bridge function, which takes the view's argument and the width of its pictures. */
  ask: string;
  /** What the method is for, shown where it has nothing to show. */
  purpose: string;
  choices?(answer: Answer, context: ViewContext): TemplateResult;
  forms(answer: Answer, context: ViewContext): Folded[];
}

const PADDING = 32;
const WIDTH_STEP = 40;

/** Pictures are drawn to fit, so that their lettering keeps its size. Steps spare Python while a pane is dragged. */
function pictureWidth(host: HTMLElement): number {
  return Math.min(840, Math.max(320, Math.floor((host.clientWidth - PADDING) / WIDTH_STEP) * WIDTH_STEP));
}

export function methodView<Answer extends MethodAnswer>(method: Method<Answer>): View {
  const { name, title, order } = method;

  function mount(host: HTMLElement, context: ViewContext): () => void {
    const query = new Query<Answer>(context, method.ask, draw);
    let unfolded = "";

    /** Closed forms stay in the page, so that what was typed into them is kept. */
    function forms(all: Folded[]): TemplateResult {
      const toggle = (title: string) => {
        unfolded = unfolded === title ? "" : title;
        draw();
      };
      return html`<div class="method-forms">
        <div class="toolbar">
          ${all.map(({ title }) => html`<button type="button" class="quiet" aria-expanded=${title === unfolded} @click=${() => toggle(title)}>${title}</button>`)}
        </div>
        ${all.map(({ title, content }) => html`<div role="group" aria-label=${title} ?hidden=${title !== unfolded}>${content}</div>`)}
      </div>`;
    }

    function body(answer: Answer): TemplateResult {
      return html`
        <div class="toolbar">${method.choices?.(answer, context)}</div>
        ${context.editable ? forms(method.forms(answer, context)) : nothing}
        ${
          answer.unsuitable.length > 0
            ? html`<div class="method-empty"><p>${method.purpose}</p>${renderFaults(answer.unsuitable, context)}</div>`
            : nothing
        }
        <div class=${query.faults.length > 0 ? "stale" : ""}>${renderSections(answer.sections)}</div>`;
    }

    function draw(): void {
      render(
        html`<div class="method padded" aria-busy=${query.pending}>
          ${query.faults.length > 0 ? html`<div class="warning">${renderFaults(query.faults, context)}</div>` : nothing}
          ${query.answer ? body(query.answer) : nothing}
        </div>`,
        host,
      );
    }

    function update(): void {
      if (host.clientWidth === 0) return;
      query.ask({ argument: context.argument, width: pictureWidth(host) });
      draw();
    }

    new ResizeObserver(update).observe(host);
    return update;
  }

  return { name, title, order, place: "stage", mount };
}
