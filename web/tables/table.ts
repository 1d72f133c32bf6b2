/** One table of results on the page: its tools, its headings and the rows in view. */

import { html, nothing, render } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { capitalised, counted } from "../app/format";
import { popover } from "../app/popover";
import { labelOf, type Result } from "../app/result";
import type { Selection } from "../app/view";
import type { Workbench } from "../app/workbench";
import { cell, decimalsOf } from "./cells";
import { copyRows } from "./clipboard";
import { type Arrangement, cellText, filtered, isEmpty, sorted, type TableColumn, type TableModel } from "./model";
import { RowWindow } from "./window";
import "./tables.css";

const FOLDED = "folded";

export interface TableKind {
  /** What one row is, such as "point". */
  noun: string;
  /** What the folded columns are about. */
  extras: string;
  model(bench: Workbench, result: Result): TableModel;
}

export class ResultTable {
  private readonly window = new RowWindow(() => this.drawRows());
  private arrangement: Arrangement = { query: "", state: null, sort: null };
  private unfolded = false;
  private model: TableModel | null = null;
  /** All the rows in their order, which a change of filter leaves as it is. */
  private order: number[] = [];
  private rows: number[] = [];
  private filled: TableColumn[] = [];
  private states: [label: string, count: number][] = [];
  private selected = -1;
  /** Columns only ever widen, so that they do not shake as rows scroll by. */
  private readonly widths = new Map<string, number>();
  private shown: { job: number; result: Result | null; selection: Selection } = {
    job: 0,
    result: null,
    selection: null,
  };

  constructor(
    host: HTMLElement,
    private readonly tools: HTMLElement,
    private readonly bench: Workbench,
    private readonly kind: TableKind,
  ) {
    const { scroller } = this.window;
    host.classList.add("table-panel");
    host.append(scroller);
    tools.classList.add("table-tools");
    Object.assign(scroller, { tabIndex: 0, role: "group", ariaLabel: `Table of ${kind.noun}s. Arrows select a row.` });
    scroller.addEventListener("keydown", (event) => this.step(event));
  }

  update(): void {
    const { job, result, selection } = this.bench;
    if (job !== this.shown.job) {
      this.arrangement = { query: "", state: null, sort: null };
      this.widths.clear();
      this.window.scroller.scrollTo(0, 0);
    }
    if (result !== this.shown.result) this.load(result);
    const moved = selection !== this.shown.selection;
    this.shown = { job, result, selection };
    if (!this.isSelected(this.selected)) this.selected = this.model?.rowOf(selection) ?? -1;
    this.drawTools();
    this.window.resize(this.rows.length);
    if (moved && this.rows.includes(this.selected)) this.window.reveal(this.rows.indexOf(this.selected));
    this.drawRows();
  }

  private get columns(): TableColumn[] {
    return this.filled.filter((column) => this.unfolded || !column.extra);
  }

  private load(result: Result | null): void {
    this.model = result && this.kind.model(this.bench, result);
    this.selected = -1;
    this.filled = this.model?.columns.filter((column) => !isEmpty(column)) ?? [];
    const { labels = [], codes = [] } = this.model?.state ?? {};
    const counts = labels.map(() => 0);
    for (const code of codes) counts[code] = (counts[code] ?? 0) + 1;
    this.states = labels.map((label, code) => [label, counts[code] ?? 0]);
    this.chooseRows(true);
  }

  private chooseRows(reorder: boolean): void {
    const { model, arrangement } = this;
    if (reorder) this.order = model ? sorted(model, arrangement.sort) : [];
    this.rows = model ? filtered(model, this.order, arrangement) : [];
  }

  private arrange(changes: Partial<Arrangement>): void {
    Object.assign(this.arrangement, changes);
    this.chooseRows("sort" in changes);
    this.window.scroller.scrollTop = 0;
    this.update();
  }

  /** The parts of a vector share a line, and so are selected together. */
  private isSelected(row: number): boolean {
    return row >= 0 && JSON.stringify(this.model?.selectionOf(row)) === JSON.stringify(this.bench.selection);
  }

  private select(row: number | undefined): void {
    if (row === undefined || !this.model) return;
    this.selected = row;
    this.bench.select(this.model.selectionOf(row));
  }

  private step(event: KeyboardEvent): void {
    const { size } = this.window;
    const all = this.rows.length;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: size, PageUp: -size, End: all, Home: -all }[event.key];
    if (!step) return;
    event.preventDefault();
    this.select(this.rows[Math.max(0, Math.min(this.rows.indexOf(this.selected) + step, all - 1))]);
  }

  private async copy(): Promise<void> {
    try {
      const typed = await copyRows(this.columns, this.rows);
      const advice = typed
        ? "Paste them into a spreadsheet."
        : "Format the columns of names and angles as text before you paste, or 007 will become 7.";
      this.bench.notify(`Copied ${counted(this.rows.length, this.kind.noun)}. ${advice}`);
    } catch {
      this.bench.notify("This browser refused to copy. Use Export instead.");
    }
  }

  private drawTools(): void {
    const { result } = this.bench;
    const { query, state } = this.arrangement;
    if (!result || !this.model) {
      render(nothing, this.tools);
      return;
    }
    const field = (event: Event) => event.target as HTMLInputElement;
    const states = this.states.filter(([label, count]) => label && (count || label === state));
    const { folded } = this.model;
    const all = `All ${this.model.count.toLocaleString("en")}`;
    const filter = html`<select class=${folded ? "wide" : ""} style="--letters: ${all.length}" aria-label="Show" @change=${(event: Event) => this.arrange({ state: field(event).value === FOLDED ? null : field(event).value })}>
      ${folded ? html`<option value=${FOLDED} .selected=${live(state === null)}>${folded.title}</option>` : nothing}
      <option value="" .selected=${live(folded ? state === "" : !state)}>${all}</option>
      ${states.map(([label, count]) => html`<option value=${label} .selected=${live(label === state)}>${capitalised(label)} (${count})</option>`)}
    </select>`;
    const unfold = (event: Event) => {
      this.unfolded = field(event).checked;
      this.update();
    };
    const extras = html`<label class="extras"><input type="checkbox" .checked=${this.unfolded} @change=${unfold}>${this.kind.extras}</label>`;
    const keys = new Set(this.columns.map(({ explanation }) => explanation ?? ""));
    const explained = [...keys].flatMap((key) => result.explanations[key] ?? []);
    render(
      html`<input type="search" placeholder="Filter" aria-label="Filter ${this.kind.noun}s" .value=${live(query)}
          @input=${(event: Event) => this.arrange({ query: field(event).value })}>
        ${states.length ? filter : nothing}
        <span>
          ${popover(`explain-${this.kind.noun}`, "Columns", html`${this.filled.some((column) => column.extra) ? extras : nothing}<dl class="glossary">${explained.map(({ term, text }) => html`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`)}
          <button type="button" class="quiet" title="Copy these rows for a spreadsheet" @click=${() => this.copy()}>Copy</button>
        </span>`,
      this.tools,
    );
  }

  private heading(column: TableColumn, rows: number[]) {
    const { title, unit, explanation = "" } = column;
    const { sort } = this.arrangement;
    const sorting = sort?.title === title;
    // For statistics the largest is what one looks for.
    const first = "values" in column && explanation !== "";
    const next = !sorting
      ? { title, descending: first }
      : sort.descending === first
        ? { title, descending: !first }
        : null;
    const width = Math.max(
      this.widths.get(title) ?? 0,
      ...rows.map((row) => Math.min(cellText(column, row).length, 28)),
    );
    this.widths.set(title, width);
    return html`<th scope="col" class=${"values" in column ? "number" : column.prose ? "prose" : ""} style="--letters: ${width + ("rowUnit" in column ? 3 : 0)}"
      aria-sort=${sorting ? (sort.descending ? "descending" : "ascending") : nothing}>
      <button type="button" title=${this.bench.result?.explanations[explanation]?.text ?? nothing}
        @click=${() => this.arrange({ sort: next })}><span>${title}</span>${unit ? html` <small>${unit}</small>` : nothing}</button></th>`;
  }

  private drawRows(): void {
    const { model, columns, window } = this;
    window.resize(this.rows.length);
    if (!model) {
      render(this.bench.phase === "solving" ? nothing : html`<p class="empty">No results yet.</p>`, window.content);
      return;
    }
    const { first } = window;
    const rows = this.rows.slice(first, first + window.size + 1);
    const decimals = new Map(
      columns.map((column) => [column, Math.max(...rows.map((row) => decimalsOf(cellText(column, row))))]),
    );
    const line = (row: number, at: number) => html`<tr aria-rowindex=${first + at + 2}
      aria-current=${row === this.selected || this.isSelected(row) ? "true" : nothing}
      data-kind=${model.state ? labelOf(model.state, row) : ""} @click=${() => this.select(row)}>
      ${columns.map((column) => cell(column, row, decimals.get(column)))}<td class="actions">${model.action?.(row)}</td></tr>`;
    render(
      html`<table class="sheet" style="--columns: ${columns.length}" aria-rowcount=${this.rows.length + 1}>
        <thead><tr aria-rowindex="1">${columns.map((column) => this.heading(column, rows))}<td class="actions"></td></tr></thead>
        <tbody>${rows.map(line)}</tbody>
      </table>${rows.length ? nothing : html`<p class="empty">No ${this.kind.noun} matches.</p>`}`,
      window.content,
    );
  }
}
