/** The state of the page. The text is the only truth: all else follows from it, and every action edits it. */

import { JobEditor } from "../editor/editor";
import { Cancelled } from "../runtime/errors";
import type { Python } from "../runtime/python";
import { Watched } from "../runtime/watched";
import type { Answer, Asked, EditMethod, Method, ParametersOf } from "./calls";
import { faultsOf } from "./query";
import type { Outcome, Result } from "./result";
import type { Selection } from "./view";

const NOTHING: Outcome = {
  title: "",
  names: [],
  subject: null,
  headline: null,
  views: [],
  faults: [],
  findings: [],
  result: null,
};
/** Milliseconds to wait for the next key: short for a job that is adjusted quickly, and longer for a slow one. */
const SHORTEST_PAUSE = 10;
const LONGEST_PAUSE = 1200;

export class Workbench {
  readonly editor: JobEditor;
  readonly notice = new Watched({ message: "" });
  text = "";
  /** Counts the jobs shown, so that a panel can tell a new job from an edit. */
  job = 0;
  phase: "solving" | "solved" | "failed" | "cancelled" = "solving";
  file: "reading" | "unreadable" | null = null;
  /** Python's last answer, and the text that it is about. */
  outcome = { ...NOTHING, text: "" };
  /** The last good result of this job. */
  result: Result | null = null;
  selection: Selection = null;
  onEdit: (text: string) => void = () => {};
  /** Bring the input into sight, where it may be hidden. */
  showInput: () => void = () => {};
  addFiles = () => this.notify("Open this job in Trigpoint to add files to it.");

  private resultText: string | null = null;
  private readonly listeners: (() => void)[] = [];
  private announced = false;
  private solving = new AbortController();
  private pause = SHORTEST_PAUSE;
  private vocabulary: Promise<Answer<"editor.keywords">> | null = null;
  private edits: Promise<unknown> = Promise.resolve();

  constructor(
    readonly python: Python,
    readonly editable: boolean,
    readonly embedded: boolean,
  ) {
    this.editor = new JobEditor({
      editable,
      pointNames: () => this.outcome.names,
      keywords: () => this.keywords(),
      edited: (text, typed) => {
        this.text = text;
        this.onEdit(text);
        this.solve(typed ? this.pause : 0);
      },
      moved: (selection) => this.follow(selection),
    });
    let broken = false;
    python.status.watch(({ state }) => {
      if (broken && state !== "failed") this.solve();
      broken = state === "failed";
    });
  }

  /** As `<html data-state>` tells it. */
  get state(): "starting" | "solving" | "solved" | "failed" {
    if (this.file === "reading" || (this.phase === "solving" && !this.file)) {
      return this.python.status.value.state === "starting" && !this.outcome.text ? "starting" : "solving";
    }
    return this.phase === "solved" && !this.file ? "solved" : "failed";
  }

  /** The result is of an earlier text, so its line numbers may be wrong. */
  get stale(): boolean {
    return this.result !== null && this.resultText !== this.text;
  }

  /** Whether an action on a row of the result may edit the text now. */
  get canAct(): boolean {
    return this.editable && !this.stale;
  }

  listen(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Several changes in one go cause one redraw. */
  changed(): void {
    if (this.announced) return;
    this.announced = true;
    queueMicrotask(() => {
      this.announced = false;
      for (const listener of this.listeners) listener();
    });
  }

  notify(message: string): void {
    this.notice.value = { message };
  }

  /** Show another job, with an undo history of its own. */
  open(text: string): void {
    this.job++;
    this.text = text.replace(/\r\n?/g, "\n");
    this.outcome = { ...NOTHING, text: "" };
    this.result = this.resultText = this.selection = null;
    this.pause = SHORTEST_PAUSE;
    // Python is asked first, and works while the page lays out the text.
    void this.adjust(this.text, this.begin());
    this.editor.open(this.text);
  }

  solve(delay = 0): void {
    const signal = this.begin();
    setTimeout(() => signal.aborted || this.adjust(this.text, signal), delay);
  }

  /** Give up the adjustment under way for another. */
  private begin(): AbortSignal {
    this.solving.abort();
    this.solving = new AbortController();
    this.phase = "solving";
    this.file = null;
    this.changed();
    return this.solving.signal;
  }

  /** The job shown is about to be replaced or added to, so its own adjustment can wait. */
  expectFile(): void {
    this.solving.abort();
    this.file = "reading";
    this.changed();
  }

  /** The file could not be read. The job shown stays as it was. */
  missFile(): void {
    if (this.phase === "solving") this.solve();
    this.file = "unreadable";
    this.changed();
  }

  /** Select in every panel. `current` says that the line number is of the present text, stale result or not. */
  select(selection: Selection, current = !this.stale): void {
    this.selection = selection;
    this.editor.reveal(current ? this.lineOf(selection) : 0);
    this.changed();
  }

  goToLine(line: number): void {
    if (!line) return;
    this.showInput();
    this.select({ line }, true);
  }

  call<M extends Method>(method: M, parameters: ParametersOf<M>, signal?: AbortSignal): Promise<Answer<M>> {
    return this.python.call(method, parameters, { signal });
  }

  /** Ask about the text, once the edits under way are in it. A refusal is shown, and gives null. */
  async ask<M extends Method>(method: M, parameters?: Asked<M>): Promise<Answer<M> | null> {
    await this.edits;
    return this.python.call<Answer<M>>(method, { ...parameters, text: this.text }).catch((error) => {
      this.refuse(error);
      return null;
    });
  }

  /**
   * Edit through Python, after any edits still under way. Plain parameters hold only for the text as it is now;
   * a function is asked for them when the edit's turn comes.
   */
  edit<M extends EditMethod>(
    method: M,
    parameters: (Asked<M> & { text?: string }) | (() => Asked<M>),
  ): Promise<boolean> {
    const { job, text } = this;
    const apply = async () => {
      if (!this.editable) return false;
      const given = typeof parameters === "function" ? { text: this.text, ...parameters() } : { text, ...parameters };
      const edited = await this.python.call<string>(method, given);
      if (given.text !== this.text || job !== this.job) throw new Error("The job changed meanwhile. Please try again.");
      this.editor.replaceText(edited);
      return true;
    };
    const done = this.edits.then(apply).catch((error: unknown) => {
      this.refuse(error);
      return false;
    });
    this.edits = done;
    return done;
  }

  private refuse(error: unknown): void {
    const [fault] = faultsOf(error);
    if (fault && !(error instanceof Cancelled))
      this.notify(fault.text ? `“${fault.text}”: ${fault.message}` : fault.message);
  }

  private async adjust(text: string, signal: AbortSignal): Promise<void> {
    void this.keywords(); // first, so that the text is coloured while Python adjusts it
    const ready = this.python.status.value.state !== "starting";
    const began = performance.now();
    let outcome: Outcome;
    try {
      outcome = await this.call("job.solve", { text }, signal);
    } catch (error) {
      if (error instanceof Cancelled) {
        if (!signal.aborted) this.phase = "cancelled";
        return this.changed();
      }
      outcome = { ...this.outcome, faults: faultsOf(error), findings: [], result: null };
    }
    if (signal.aborted) return;
    if (ready) this.pause = Math.min(Math.max((performance.now() - began) / 4, SHORTEST_PAUSE), LONGEST_PAUSE);
    this.outcome = { ...outcome, text };
    this.phase = outcome.faults.length ? "failed" : "solved";
    if (outcome.result || this.phase === "solved") [this.result, this.resultText] = [outcome.result, text];
    this.editor.mark(outcome);
    this.changed();
  }

  private keywords() {
    this.vocabulary ??= this.call("editor.keywords", {}).then(
      (keywords) => {
        this.editor.learn(keywords);
        return keywords;
      },
      () => {
        this.vocabulary = null;
        return [];
      },
    );
    return this.vocabulary;
  }

  private follow(selection: Selection): void {
    if (JSON.stringify(selection) === JSON.stringify(this.selection)) return;
    this.selection = selection;
    this.changed();
  }

  /** A point's line is where it is declared, or else where it is first observed. */
  lineOf(selection: Selection): number {
    if (!selection || "line" in selection) return selection?.line ?? 0;
    const point = this.result?.scene.points.name.indexOf(selection.point) ?? -1;
    if (!this.result || point < 0) return 0;
    const { station, target, back, line } = this.result.observations;
    const rows = [station, target, back].map((column) => column.indexOf(point)).filter((row) => row >= 0);
    return this.result.points.line.at(point) || (rows.length ? line.at(Math.min(...rows)) : 0);
  }
}
