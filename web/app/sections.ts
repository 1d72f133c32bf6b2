/** Shows the parts of a report, as `bridge/_shown.py` sends them, and lists of faults. */

import { html, nothing, type TemplateResult } from "lit-html";
import { unsafeHTML } from "lit-html/directives/unsafe-html.js";
import type { Shown } from "./bridge";
import type { Fault, ViewContext } from "./view";

type Block = Shown["blocks"][number];

const MOST_ROWS = 1000;
const MOST_FAULTS = 100;

function table({ columns, rows, labels, caption, marked }: Extract<Block, { type: "table" }>): TemplateResult {
  const align = (column: number) => (column < labels ? "" : "number");
  return html`
    <div class="scrolls" tabindex="0" role="group" aria-label=${caption || "Table"}>
      <table class="sheet">
        ${caption ? html`<caption>${caption}</caption>` : nothing}
        <thead>
          <tr>${columns.map((name, at) => (name ? html`<th scope="col" class=${align(at)}>${name}</th>` : html`<td></td>`))}</tr>
        </thead>
        <tbody>
          ${rows.slice(0, MOST_ROWS).map((row, index) => html`<tr class=${marked.includes(index) ? "marked" : ""}>${row.map((cell, at) => html`<td class=${align(at)}>${cell}</td>`)}</tr>`)}
        </tbody>
      </table>
    </div>
    ${rows.length > MOST_ROWS ? html`<p class="muted">The first ${MOST_ROWS} of ${rows.length} rows. The report has them all.</p>` : nothing}`;
}

export function renderBlock(block: Block): TemplateResult {
  switch (block.type) {
    case "paragraph":
      return html`<p class=${block.warning ? "warning" : block.note ? "muted" : ""}>${block.text}</p>`;
    case "facts":
      return html`<dl class="facts">${block.items.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;
    case "table":
      return table(block);
    case "picture":
      // Python's SVG builder has already escaped the user's text.
      return html`<figure class="picture">
        ${unsafeHTML(block.svg)}${block.caption ? html`<figcaption>${block.caption}</figcaption>` : nothing}
      </figure>`;
  }
}

/** `tools` stand under its title. */
export function renderSection({ title, blocks }: Shown, tools: unknown = nothing): TemplateResult {
  return html`<section class="section"><h2>${title}</h2>${tools}${blocks.map(renderBlock)}</section>`;
}

export function renderSections(sections: readonly Shown[]): TemplateResult {
  return html`${sections.map((section) => renderSection(section))}`;
}

/** Each fault with a link to its line, and any buttons. */
export function renderFaults(
  faults: readonly Fault[],
  context: Pick<ViewContext, "select">,
  buttons?: (at: number) => unknown,
): TemplateResult {
  return html`<ul class="faults">
    ${faults.slice(0, MOST_FAULTS).map(
      ({ line, text, message }, at) => html`<li>
        ${line ? html`<button type="button" class="link" @click=${() => context.select({ line })}>Line ${line}</button>` : nothing}
        ${text ? html`<code>${text}</code>` : nothing} ${message} ${buttons?.(at)}
      </li>`,
    )}
    ${faults.length > MOST_FAULTS ? html`<li>And ${faults.length - MOST_FAULTS} more.</li>` : nothing}
  </ul>`;
}
