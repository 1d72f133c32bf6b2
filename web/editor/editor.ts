/** The job's text and its undo history. Every edit passes through here, whether typed or clicked. */

import {
  defaultKeymap,
  history,
  historyKeymap,
  isolateHistory,
  redo,
  redoDepth,
  undo,
  undoDepth,
} from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { type ChangeDesc, EditorState, MapMode, type Text } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";
import type { Outcome } from "../app/result";
import { element } from "../app/tabs";
import type { Selection } from "../app/view";
import { completion, type Vocabulary } from "./completion";
import { diagnostics } from "./diagnostics";
import { difference } from "./difference";
import { highlighting } from "./highlighting";
import { KEYWORDS, type Keyword, pointAt } from "./statement";
import "./editor.css";

/** Gives the present number of a line of an earlier text, and throws if that line is gone. */
export type Bookmark = (line: number) => number;

interface Owner extends Vocabulary {
  editable: boolean;
  edited(text: string, typed: boolean): void;
  /** The user has put the cursor on something. */
  moved(selection: Selection): void;
}

export class JobEditor {
  readonly element = element("div", "editor");
  private readonly view = new EditorView({ parent: this.element });
  private text = "";
  private changes: ChangeDesc[] = [];

  constructor(private readonly owner: Owner) {
    this.open("");
    new ResizeObserver(() => this.scrollToCursor()).observe(this.element);
  }

  get document(): Text {
    return this.view.state.doc;
  }

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return redoDepth(this.view.state) > 0;
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  /** Begin a new history. The text must have plain line ends. */
  open(text: string): void {
    const extensions = [
      lineNumbers(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      drawSelection(),
      history(),
      search({ top: true }),
      highlighting,
      completion(this.owner),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
      EditorState.readOnly.of(!this.owner.editable),
      EditorView.contentAttributes.of({ "aria-label": "Job text", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.report(update)),
    ];
    this.changes = [];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.text = text;
  }

  /** One step of undo. Only what differs is replaced, so that the cursor, the scrolling and bookmarks hold. */
  replaceText(text: string): void {
    const changes = difference(this.text, text);
    if (changes) this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  bookmark(): Bookmark {
    const { document, changes } = this;
    const known = changes.length;
    return (line) => {
      // A line lasts as long as the break that ends it.
      const follow = (end: number | null, change: ChangeDesc) =>
        end === null ? end : change.mapPos(end, -1, MapMode.TrackAfter);
      const end = changes.slice(known).reduce(follow, document.line(line).to);
      if (end === null || changes !== this.changes) throw new Error("That row is no longer in the job.");
      return this.document.lineAt(end).number;
    };
  }

  focusEnd(): void {
    this.view.dispatch({ selection: { anchor: this.document.length } });
    this.view.focus();
  }

  /** Put the cursor on a line without taking the focus. Line 0 is none. */
  reveal(line: number): void {
    if (line < 1 || line > this.document.lines) return;
    this.view.dispatch({ selection: { anchor: this.document.line(line).from } });
    this.scrollToCursor();
    // In a very long text, a line's place is only an estimate until the editor has drawn it.
    requestAnimationFrame(() => requestAnimationFrame(() => this.scrollToCursor()));
  }

  learn(keywords: Keyword[]): void {
    for (const keyword of keywords) KEYWORDS.set(keyword.word, keyword);
    this.view.dispatch({}); // colours are worked out afresh at every transaction
  }

  /** Underline what Python has found in the present text. */
  mark(outcome: Outcome): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics(this.document, outcome)));
  }

  /** By hand, because the editor's own scrolling would move the whole page on a phone. */
  private scrollToCursor(): void {
    const { scrollDOM, state, hasFocus } = this.view;
    const { top, bottom } = this.view.lineBlockAt(state.selection.main.head);
    const inView = top >= scrollDOM.scrollTop && bottom < scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!inView && !hasFocus) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  private report({ state, docChanged, changes, transactions }: ViewUpdate): void {
    const by = (...events: string[]) => transactions.some((each) => events.some((event) => each.isUserEvent(event)));
    const typed = by("input", "delete");
    if (docChanged) {
      this.changes.push(changes.desc);
      // Patching the last text is twenty times quicker than joining half a million lines again.
      let [text, kept] = ["", 0];
      changes.iterChanges((from, to, _from, _to, inserted) => {
        text += this.text.slice(kept, from) + inserted.toString();
        kept = to;
      });
      this.text = text + this.text.slice(kept);
      this.owner.edited(this.text, typed);
    }
    if (!typed && !by("select")) return;
    const { head } = state.selection.main;
    const line = state.doc.lineAt(head);
    const point = pointAt(line.text);
    // Typing selects nothing, or a card would open over the plan just as the user watches it change.
    this.owner.moved(typed ? null : point === null ? { line: line.number } : { point });
  }
}
