/** Findings, the gravest first and those of one code together, with the buttons that act on them. */

import { html, nothing, type TemplateResult } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { counted } from "../app/format";
import { countOf, type Finding, type Group } from "../app/result";
import type { Workbench } from "../app/workbench";
import { gridButtonFor } from "../forms/grid";
import "./summary.css";

interface Scope {
  bench: Workbench;
  /** The view whose own findings these are, if they are not the job's. */
  of?: { view: string; argument: string };
}

/** A message names its first few points itself, so more links than this only take room. */
const MOST_LINKS = 12;

const sets = new WeakMap<string[], Set<string>>();

function known(names: string[]): Set<string> {
  const set = sets.get(names) ?? new Set(names);
  sets.set(names, set);
  return set;
}

/** Not `disabled`, which would take the keyboard's focus away during the adjustment that the click starts. */
function button(scope: Scope, label: string, act: (text: string) => unknown, hint?: string) {
  if (!scope.bench.editable) return nothing;
  // The numbers of findings hold for the text that Python saw, and for no other.
  const { text } = scope.bench.outcome;
  const click = (event: MouseEvent) => text === scope.bench.text && event.detail < 2 && act(text);
  return html`<button type="button" class="action" title=${hint ?? nothing} aria-disabled=${text !== scope.bench.text} @click=${click}>${label}</button>`;
}

export function remedyButton(scope: Scope, label: string, chosen: [finding: number, remedy: number][]) {
  return button(scope, label, (text) => scope.bench.edit("findings.remedy", { ...scope.of, text, chosen }));
}

function acceptButton(scope: Scope, { severity, accepted }: Group, indices: number[]) {
  if (severity !== "doubt") return nothing;
  const label = (accepted ? "Reopen" : "Accept") + (indices.length > 1 ? ` all ${indices.length}` : "");
  const hint = accepted ? undefined : "Let it stand. That is written into the job, and shown in the report.";
  return button(
    scope,
    label,
    (text) => scope.bench.edit("findings.accept", { ...scope.of, text, indices, accepted: !accepted }),
    hint,
  );
}

function item(scope: Scope, group: Group, finding: Finding): TemplateResult {
  const { index, message, text, remedies } = finding;
  // What an import found names a line of its file. The line that keeps it in the job would only say it again.
  const line = finding.stored ? 0 : finding.line;
  const current = scope.bench.outcome.text === scope.bench.text;
  const points = finding.points.filter((point) => known(scope.bench.outcome.names).has(point)).slice(0, MOST_LINKS);
  const more = points.length && finding.points.length + finding.more_points - points.length;
  return html`<div class="finding">
    <p>${text ? html`<code>${text}</code> ` : nothing}${message}</p>
    <div class="toolbar">
      ${remedies.map((label, choice) => remedyButton(scope, label, [[index, choice]]))}
      ${gridButtonFor(scope.bench, group.code)} ${acceptButton(scope, group, [index])}
      ${line ? html`<button type="button" class="link" @click=${() => scope.bench.goToLine(current ? line : 0)}>Line ${line}</button>` : nothing}
      ${points.map((point) => html`<button type="button" class="link" aria-label="Show ${point}" @click=${() => scope.bench.select({ point })}>${point}</button>`)}
      ${more ? html`<span class="muted">and ${more} more</span>` : nothing}
    </div>
  </div>`;
}

function group(scope: Scope, each: Group): TemplateResult {
  const { severity, accepted, code, indices, offers } = each;
  const [first, ...others] = each.listed;
  const unlisted = indices.length - each.listed.length;
  const rest = html`<details><summary>${indices.length - 1} more like this</summary>
      ${others.map((finding) => item(scope, each, finding))}
      ${unlisted ? html`<p class="muted">The full report lists another ${unlisted}.</p>` : nothing}
    </details>
    <div class="toolbar">
      ${offers.map(({ label, chosen }) => remedyButton(scope, `${label}, and likewise for the other ${chosen.length - 1}`, chosen))}
      ${acceptButton(scope, each, indices)}
    </div>`;
  const rank = accepted ? "accepted" : severity === "error" ? "fault" : severity;
  return html`<li data-rank=${rank} data-code=${code}>
    <span class="rank">${rank}</span>
    <div>${first && item(scope, each, first)}${others.length ? rest : nothing}</div>
  </li>`;
}

export function findings(scope: Scope, all: Group[]) {
  const list = (groups: Group[]) =>
    html`<ul class="findings">${repeat(
      groups,
      ({ severity, code, accepted }) => `${severity} ${code} ${accepted}`,
      (each) => group(scope, each),
    )}</ul>`;
  const shown = all.filter(({ severity }) => severity !== "note");
  const notes = all.filter(({ severity }) => severity === "note");
  const count = countOf(notes);
  return html`${shown.length ? list(shown) : nothing}
    ${count ? html`<details class="notes"><summary>${counted(count, "note")} for the record</summary>${list(notes)}</details>` : nothing}`;
}
