/** The one line that says how things stand. */

import { html, nothing } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { ref } from "lit-html/directives/ref.js";
import { counted } from "./format";
import { countOf, isOpenDoubt, worstSuspect } from "./result";
import type { Workbench } from "./workbench";
import "./verdict.css";

const SIGNS = {
  passed: "✓",
  doubtful: "?",
  failed: "!",
  unchecked: "?",
  planned: "○",
  refused: "×",
  waiting: "…",
  empty: "–",
};

function standing({ phase, outcome, result, python }: Workbench): [keyof typeof SIGNS, string] {
  if (python.status.value.state === "failed") return ["refused", "Not adjusted."];
  if (phase === "cancelled") return ["empty", "Cancelled. The job has not been adjusted."];
  const [fault] = outcome.faults;
  if (fault) {
    if (outcome.result) return ["refused", outcome.faults.map(({ message }) => message).join(" ")];
    const more = outcome.faults.length > 1 ? ` (${counted(outcome.faults.length, "fault")} in all)` : "";
    return ["refused", `Not adjusted. ${fault.line ? `Line ${fault.line}: ` : ""}${fault.message}${more}`];
  }
  if (result && result.status !== "sketch") {
    return [
      result.status === "passed" && outcome.findings.some(isOpenDoubt) ? "doubtful" : result.status,
      result.verdict,
    ];
  }
  if (phase === "solving" && !outcome.text) return ["waiting", "Adjusting…"];
  const unobserved = outcome.views.includes("compare")
    ? "Only coordinates: there is nothing to adjust."
    : "No observations yet.";
  const [status = "empty", words = unobserved] = outcome.headline ?? [];
  return [status === "failed" ? "doubtful" : status, words];
}

/** Words that do not fit are cut, and then get a button that unfolds them. */
const cutWatcher = new ResizeObserver((entries) => {
  for (const { target } of entries) target.classList.toggle("cut", target.scrollHeight > target.clientHeight + 2);
});

function watchForCut(words?: Element): void {
  cutWatcher.disconnect();
  if (words) cutWatcher.observe(words);
}

function unfold(event: Event): void {
  const button = event.currentTarget as HTMLElement;
  button.ariaExpanded = String(button.ariaExpanded !== "true");
}

export function verdict(bench: Workbench, showResults: (view: string) => void) {
  const { result, phase, stale } = bench;
  const [status, words] = standing(bench);
  const [, opening = words, rest = ""] = /^(.+?[.:])(\s.*)$/s.exec(words) ?? [];
  const { findings } = bench.outcome;
  const doubts = countOf(findings.filter(isOpenDoubt));
  const warnings = findings.filter(({ severity }) => severity === "warning").length;
  const toRead = doubts ? `See ${counted(doubts, "doubt")}` : warnings ? counted(warnings, "warning") : "";
  const worst = result && !stale ? worstSuspect(result) : -1;
  const showWorst = () => {
    showResults("observations");
    bench.select({ line: result?.observations.line.at(worst) ?? 0 });
  };
  const said = html`<span class="words" ${ref(watchForCut)}><strong>${opening}</strong>${rest}</span><button type="button"
    class="link" aria-label="The whole verdict" aria-expanded="false" @click=${unfold}></button>`;
  return html`<p class="verdict" role="status" data-status=${status}>
      <span class="sign" aria-hidden="true">${SIGNS[status]}</span>${keyed(words, said)}
    </p>
    ${worst >= 0 ? html`<button type="button" class="chip suspect" @click=${showWorst}>Worst suspect</button>` : nothing}
    ${toRead ? html`<button type="button" class="chip" @click=${() => showResults("summary")}>${toRead}</button>` : nothing}
    ${stale ? html`<span class="chip late">Stale: showing the last good result</span>` : nothing}
    ${phase === "cancelled" ? html`<button type="button" @click=${() => bench.solve()}>Adjust again</button>` : nothing}`;
}
