import type { Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { fixed } from "../app/format";
import { needsReading, type Outcome, rowsWhere } from "../app/result";
import type { Fault } from "../app/view";
import { wordsOf } from "./statement";

const MOST = 500;

/** The offending word if the line has it, or else the whole statement. */
function span(line: string, text: string): [from: number, to: number] {
  const words = wordsOf(line);
  const word = words.findLast((each) => each.text === text);
  if (word) return [word.from, word.to];
  const at = text ? line.indexOf(text) : -1;
  return at >= 0 ? [at, at + text.length] : [words[0]?.from ?? 0, words.at(-1)?.to ?? line.length];
}

/** By a class of its own, since a warning on the same line outranks a hint's. */
const washed = (each: Diagnostic): Diagnostic => ({ ...each, markClass: "suspect-line" });

export function diagnostics(document: Text, { faults, findings, result }: Outcome): Diagnostic[] {
  const underlined = (found: Omit<Fault, "file">[], severity: Diagnostic["severity"]) =>
    found
      .filter(({ line }) => line >= 1 && line <= document.lines)
      .slice(0, MOST)
      .map(({ line, text, message }) => {
        const { from, text: whole } = document.line(line);
        const [start, end] = span(whole, text);
        return { from: from + start, to: from + end, severity, message };
      });
  if (!result || faults.length) return underlined(faults, "error");
  const { state, line, statistic } = result.observations;
  const code = state.labels.indexOf("suspect");
  const suspects = rowsWhere(state.codes.includes(code) ? line.length : 0, (row) => state.codes.at(row) === code).map(
    (row) => ({
      line: line.at(row),
      text: "",
      message: `Suspect: |${result.test}| is ${fixed(statistic.at(row), 2)}. The largest is the likeliest to be wrong.`,
    }),
  );
  // A finding that stands in the text says itself, and needs no line under it.
  const cautions = findings.filter(needsReading).flatMap(({ listed }) => listed.filter(({ stored }) => !stored));
  return [...underlined(cautions, "warning"), ...underlined(suspects, "hint").map(washed)];
}
