/** The tab that says what was left out and why, what to beware of, and what the job's statistics mean. */

import { html, nothing, type TemplateResult } from "lit-html";
import { AXES, axisName, fixed } from "../app/format";
import type { Omission, Result } from "../app/result";
import { renderFaults } from "../app/sections";
import type { Workbench } from "../app/workbench";
import "./summary.css";

const MOST_OMISSIONS = 100;
const MOST_NAMES = 30;

function omission(bench: Workbench, result: Result, { reason, points, alternatives }: Omission, at: number) {
  const names = points.slice(0, MOST_NAMES).map((point) => result.scene.points.name[point] ?? "");
  const coordinates = (place: (number | null)[]) =>
    AXES.flatMap((axis, index) =>
      place[index] === null ? [] : `${axisName(axis, result.units)} ${fixed(place[index] ?? 0, 3)}`,
    ).join(", ");
  const choices = alternatives.map(
    (place, choice) => html`<button type="button" ?disabled=${!bench.canAct}
      @click=${() => bench.edit("edit.choose_place", { omission: at, choice })}>${choice + 1}. ${names[0]} is at ${coordinates(place)}</button>`,
  );
  return html`<div class="warning omission">
    ${renderFaults([reason], bench)}
    <div class="toolbar">
      <span class="muted">Show</span>
      ${names.map((point) => html`<button type="button" class="link" @click=${() => bench.select({ point })}>${point}</button>`)}
      ${points.length > MOST_NAMES ? html`<span>and ${points.length - MOST_NAMES} more</span>` : nothing}
    </div>
    ${choices.length ? html`<div class="toolbar">${choices}</div>` : nothing}
  </div>`;
}

function section(title: string, shown: unknown, content: unknown) {
  return shown ? html`<section class="section"><h2>${title}</h2>${content}</section>` : nothing;
}

export function summary(bench: Workbench): TemplateResult {
  const { result } = bench;
  if (!result) return html`<p class="empty">No results yet.</p>`;
  const { omissions, warnings, statistics, explanations, notes } = result;
  const leftOut = html`${omissions.slice(0, MOST_OMISSIONS).map((each, at) => omission(bench, result, each, at))}
    ${omissions.length > MOST_OMISSIONS ? html`<p>The report lists ${omissions.length - MOST_OMISSIONS} more.</p>` : nothing}`;
  const figures = statistics.map(
    ([key, value]) =>
      html`<dt>${explanations[key]?.term}</dt><dd>${value}<span class="muted">${explanations[key]?.text}</span></dd>`,
  );
  return html`<div class="padded summary">
    ${section("Left out", omissions.length, leftOut)}
    ${section("Warnings", warnings.length, renderFaults(warnings, bench))}
    ${section("The adjustment", figures.length, html`<dl class="facts">${figures}</dl>`)}
    ${section(
      "Notes",
      notes.length,
      notes.map((note) => html`<p>${note}</p>`),
    )}
  </div>`;
}
