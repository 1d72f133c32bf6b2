/** One form: an editable row for each statement, and a blank row that adds another. */

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { capitalised } from "../app/format";
import type { Cell, Layout, Row } from "./layouts";

export interface Sheet {
  page: number;
  pages: number;
  rows: Row[];
}

export interface SheetActions {
  /** The kind of row that the blank row adds. */
  keyword: string;
  /** How its value is written. */
  example: string;
  setKeyword(keyword: string): void;
  add(cells: Record<string, string>): Promise<boolean>;
  change(row: Row, cells: Record<string, string>): Promise<boolean>;
  remove(row: Row): void;
  select(row: Row): void;
  turnTo(page: number): void;
  markOf(row: Row): "faulty" | "selected" | "";
}

type Field = HTMLInputElement | HTMLSelectElement;

/** A field that commits when it is left. If the change is refused, it shows again what the text still says. */
export function field(
  cell: Omit<Cell, "title" | "width">,
  label: string,
  value: string,
  commit?: (value: string) => Promise<boolean>,
) {
  const changed = async ({ target }: Event) => {
    const input = target as Field;
    if (commit && !(await commit(input.value))) input.value = value;
  };
  if (!cell.choices) {
    return html`<input name=${cell.key} class=${cell.kind ?? nothing} aria-label=${label} placeholder=${cell.placeholder ?? nothing}
      autocomplete="off" autocapitalize="off" spellcheck="false" data-stated=${commit ? value : nothing} .value=${value} @change=${changed}>`;
  }
  const choices = cell.choices.some(([choice]) => choice === value) ? cell.choices : [...cell.choices, [value, value]];
  return html`<select name=${cell.key} aria-label=${label} data-stated=${commit ? value : nothing} @change=${changed}>
    ${choices.map(([choice, title]) => html`<option value=${choice} .selected=${choice === value}>${title}</option>`)}
  </select>`;
}

/** A field that was typed in may since have been reused for another row, whose value is what the field held before. */
export function restoreFields(host: HTMLElement): void {
  for (const field of host.querySelectorAll<Field>("[data-stated]")) {
    const { stated = "" } = field.dataset;
    if (field !== document.activeElement && field.value !== stated) field.value = stated;
  }
}

const has = (cell: Cell, keyword: string) => cell.only?.includes(keyword) ?? true;

function statementRow({ noun, keywords }: Layout, cells: Cell[], row: Row, actions: SheetActions) {
  const input = (cell: Omit<Cell, "width">) =>
    field(cell, `${cell.title}, line ${row.line}`, row.cells[cell.key] ?? "", (value) =>
      actions.change(row, { [cell.key]: value }),
    );
  const filled = row.fault
    ? html`<td colspan=${cells.length}>${input({ key: "text", title: "Unreadable words" })}</td>`
    : cells.map((cell) => html`<td>${has(cell, row.keyword) ? input(cell) : nothing}</td>`);
  return html`<tr class="${actions.markOf(row)} ${row.off ? "off" : ""}" title=${row.off ? "Excluded" : nothing} @focusin=${() => actions.select(row)}>
    ${keywords.length > 1 ? html`<th scope="row">${capitalised(row.keyword)}</th>` : nothing}${filled}
    <td class="end"><button type="button" class="quiet" aria-label="Remove the ${noun} on line ${row.line}" title="Remove"
      @click=${(event: MouseEvent) => event.detail < 2 && actions.remove(row)}>×</button></td>
  </tr>`;
}

/** The row is cleared at once, so that the next can be typed, and filled again if Python refuses it. */
async function submit(row: Element, actions: SheetActions): Promise<void> {
  const inputs = [...row.querySelectorAll("input")];
  const cells = Object.fromEntries([...row.querySelectorAll<Field>("[name]")].map(({ name, value }) => [name, value]));
  for (const input of inputs) input.value = "";
  inputs[0]?.focus();
  if ((await actions.add(cells)) || inputs.some(({ value }) => value)) return;
  for (const input of inputs) input.value = cells[input.name] ?? "";
}

function blankRow({ noun, keywords }: Layout, cells: Cell[], actions: SheetActions) {
  const send = ({ target }: Event) => submit((target as Element).closest("tr") as Element, actions);
  const kind = html`<td><select aria-label="Kind of new ${noun}" @change=${({ target }: Event) => actions.setKeyword((target as Field).value)}>
    ${keywords.map((word) => html`<option value=${word} .selected=${live(word === actions.keyword)}>${capitalised(word)}</option>`)}
  </select></td>`;
  const blank = (cell: Cell) =>
    field(
      cell.key === "value" ? { ...cell, placeholder: actions.example } : cell,
      `${cell.title} of new ${noun}`,
      cell.choices?.[0]?.[0] ?? "",
    );
  return html`<tr class="blank" @keydown=${(event: KeyboardEvent) => event.key === "Enter" && event.target instanceof HTMLInputElement && send(event)}>
    ${keywords.length > 1 ? kind : nothing}
    ${repeat(
      cells,
      ({ key }) => key,
      (cell) => html`<td>${has(cell, actions.keyword) ? blank(cell) : nothing}</td>`,
    )}
    <td class="end"><button type="button" class="action" aria-label="Add ${noun}" @click=${send}>Add</button></td>
  </tr>`;
}

function pager({ name, noun }: Layout, { page, pages }: Sheet, actions: SheetActions) {
  if (pages < 2) return nothing;
  const what = name === "setups" ? noun : `page of ${noun}s`;
  const turn = (to: number, label: string, sign: string) =>
    html`<button type="button" aria-label="${label} ${what}" @click=${() => actions.turnTo((to + pages) % pages)}>${sign}</button>`;
  return html`<div class="toolbar pager">
    ${turn(page - 1, "Previous", "‹")}${turn(page + 1, "Next", "›")}
    <span class="muted">${name === "setups" ? "Set-up" : "Page"} ${page + 1} of ${pages}</span>
  </div>`;
}

export function sheet(
  layout: Layout,
  content: Sheet,
  actions: SheetActions,
  parts: { rows?: boolean; blank?: boolean } = {},
) {
  const { rows = true, blank = true } = parts;
  const keywords = [actions.keyword, ...content.rows.map((row) => row.keyword)];
  const cells = layout.cells.filter((cell) => keywords.some((keyword) => has(cell, keyword)));
  const width = ({ key, width }: Cell) =>
    Math.max(width, ...content.rows.map((row) => Math.min(row.cells[key]?.length ?? 0, 16)));
  return html`${rows ? pager(layout, content, actions) : nothing}
    <div class="scrolls"><table class="form">
      <thead><tr>
        ${layout.keywords.length > 1 ? html`<th scope="col" style="--letters: 11">Kind</th>` : nothing}
        ${cells.map((cell) => html`<th scope="col" class=${cell.kind ?? ""} style="--letters: ${width(cell)}">${cell.title}</th>`)}<td></td>
      </tr></thead>
      <tbody>
        ${rows ? content.rows.map((row) => statementRow(layout, cells, row, actions)) : nothing}
        ${blank ? blankRow(layout, cells, actions) : nothing}
      </tbody>
    </table></div>`;
}
