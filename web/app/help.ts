import { html } from "lit-html";
import { popover } from "./popover";

const TOPICS = [
  [
    "Enter a survey",
    "Type it as text, fill in the forms, or drop an instrument's file and a list of control on the page. The examples show each kind of job.",
  ],
  [
    "Type it",
    "One statement a line, such as “point A 1000 2000 fixed”, “station T”, “direction A 12-34-56” or “level A B 1.234 0.8km”. Ctrl+Space on an empty line lists them all.",
  ],
  [
    "Read the result",
    "The line at the top is the verdict. Summary says what each figure means, and Explain does so for a table's columns.",
  ],
  [
    "Find a mistake",
    "Red, with an exclamation mark, is suspect. Click it and choose Exclude, or open Checks to search for blunders. Undo takes back clicks as well as typing.",
  ],
  [
    "Move about the plan",
    "Drag to pan, and scroll or pinch to zoom. By keyboard: arrows, + and −, F to fit, N and P for the next and previous point.",
  ],
  [
    "Keep your work",
    "Every edit is kept in this browser, under Jobs, and nothing is uploaded. Browsers can clear their storage, so Save (Ctrl+S) what matters to a file.",
  ],
];

export function helpButton() {
  return popover(
    "help",
    "Help",
    html`<dl class="glossary">${TOPICS.map(([term, text]) => html`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`,
  );
}
