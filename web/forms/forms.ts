/** The whole job as forms. They keep nothing themselves: Python reads them from the text, and writes them into it. */

import { html, nothing, render } from "lit-html";
import type { Selection } from "../app/view";
import type { Workbench } from "../app/workbench";
import type { Bookmark } from "../editor/editor";
import { type Layout, layouts, notationOf, type Row } from "./layouts";
import { settingsForm } from "./settings";
import { restoreFields, type Sheet, type SheetActions, sheet } from "./sheet";
import "./forms.css";

type Name = Layout["name"];
type Reading = Record<Name, Sheet> & { axes: [string, string]; settings: Record<string, string> };

const NAMES: Name[] = ["points", "setups", "sights", "singles", "levels", "vectors"];
const LAST = -1;

export class Forms {
  private shown: { job: number; reading: Reading; bookmark: Bookmark } | null = null;
  private asked: { text: string; selection: Selection } | null = null;
  private asking = new AbortController();
  private pages: Partial<Record<Name, number>> = {};
  private readonly keywords: Partial<Record<Name, string>> = {};
  /** The sections that were open to begin with. After that they are the user's to fold. */
  private unfolded: Name[] = [];

  constructor(
    private readonly host: HTMLElement,
    private readonly bench: Workbench,
  ) {}

  update(): void {
    const { text, selection, job } = this.bench;
    if (this.shown && this.shown.job !== job) [this.shown, this.asked, this.pages] = [null, null, {}];
    const followed = selection !== this.asked?.selection && !this.host.contains(document.activeElement);
    if (text !== this.asked?.text || followed) void this.read(followed ? this.bench.lineOf(selection) : 0);
    this.asked = { text, selection };
    this.draw();
  }

  private async read(line = 0): Promise<void> {
    const { text, job, editor, python } = this.bench;
    this.asking.abort();
    this.asking = new AbortController();
    const { signal } = this.asking;
    const bookmark = editor.bookmark();
    // The verdict says why Python did not answer.
    const reading = await python
      .call<Reading>("forms.read", { text, pages: this.pages, line }, { signal })
      .catch(() => null);
    if (!reading) return;
    if (!this.shown) {
      const filled = NAMES.filter((name) => reading[name].pages);
      this.unfolded = filled.length ? filled : ["points", "setups", "levels"];
    }
    const grown = reading.setups.pages > (this.shown?.reading.setups.pages ?? Infinity);
    this.shown = { job, reading, bookmark };
    if (line) for (const name of NAMES) this.pages[name] = reading[name].page;
    this.draw();
    restoreFields(this.host);
    if (grown) this.beginSights();
    const row = line ? this.host.querySelector<HTMLElement>("details[open] tr.selected") : null;
    if (row)
      this.host.scrollTop +=
        row.getBoundingClientRect().top - this.host.getBoundingClientRect().top - this.host.clientHeight / 2;
  }

  /** After a station come its sights, unless the user is already typing something else. */
  private beginSights(): void {
    const focused = document.activeElement as HTMLInputElement;
    if (!focused.matches(".next-setup input") || focused.value) return;
    this.host.querySelector<HTMLElement>(".setup .blank input")?.focus();
  }

  private actions({ name, keywords }: Layout, reading: Reading, bookmark: Bookmark): SheetActions {
    const { bench } = this;
    const keyword = this.keywords[name] ?? keywords[0] ?? "";
    const at =
      (row: Row | undefined, parameters: object = {}) =>
      () => ({ ...parameters, line: row ? bookmark(row.line) : 0 });
    const selectionOf = ({ line, cells }: Row) =>
      name === "points" || name === "setups" ? { point: cells.name ?? "" } : { line };
    return {
      keyword,
      example: notationOf(keyword, reading.settings),
      setKeyword: (chosen) => {
        this.keywords[name] = chosen;
        this.draw();
      },
      add: (cells) => {
        this.pages[name] = LAST;
        return bench.edit(
          "forms.add",
          at(name === "sights" ? reading.setups.rows[0] : undefined, { form: name, keyword, cells }),
        );
      },
      change: (row, cells) => bench.edit("forms.change", at(row, { cells })),
      remove: (row) => void bench.edit("forms.remove", at(row)),
      select: (row) => bench.select(selectionOf(row), true),
      turnTo: (page) => {
        this.pages[name] = page;
        void this.read();
      },
      markOf: (row) => {
        if (bench.outcome.faults.some(({ line }) => line === row.line)) return "faulty";
        return JSON.stringify(selectionOf(row)) === JSON.stringify(bench.selection) ? "selected" : "";
      },
    };
  }

  private draw(): void {
    if (!this.shown) {
      render(html`<p class="empty">The forms open as soon as Python is ready.</p>`, this.host);
      return;
    }
    const { reading, bookmark } = this.shown;
    const all = layouts(reading.axes);
    const form = (name: Name, parts?: object) =>
      sheet(all[name], reading[name], this.actions(all[name], reading, bookmark), parts);
    const section = (name: Name, title: string, advice: string, content: unknown = form(name)) =>
      html`<details ?open=${this.unfolded.includes(name)}><summary>${title}</summary><p class="muted">${advice}</p>${content}</details>`;
    const setups = html`${reading.setups.pages ? html`<div class="setup">${form("setups", { blank: false })}${form("sights")}</div><h3>Another set-up</h3>` : nothing}
      <div class="next-setup">${form("setups", { rows: false })}</div>`;
    render(
      html`<div class="forms">
        <details open><summary>Settings</summary>
          ${settingsForm(reading.settings, (key, value) => this.bench.edit("forms.setting", () => ({ key, value })))}
        </details>
        ${section("points", "Control points", "A benchmark needs only its height. New points need no entry.")}
        ${section("setups", "Station set-ups", "Name the station, then add what was measured from it.", setups)}
        ${section("levels", "Levelling lines", "The height of To minus the height of From.")}
        ${section("vectors", "GNSS vectors", "Differences of coordinates on the job's own axes.")}
        ${section("singles", "Single observations", "Distances, angles and azimuths outside any set-up.")}
      </div>`,
      this.host,
    );
  }
}
