import { html, nothing } from "lit-html";
import { cellText, type TableColumn } from "./model";

export function decimalsOf(text: string): number {
  return text.split(".")[1]?.length ?? 0;
}

/** A number with fewer decimals than its column's most is set in from the right, so that the points line up. */
export function cell(column: TableColumn, row: number, decimals = 0) {
  const text = cellText(column, row);
  if ("words" in column) {
    if (column.prose) return html`<td class="words prose" title=${text || nothing}>${text}</td>`;
    return html`<td class="words">${column.badge && text ? html`<span class="state" data-kind=${text}>${text}</span>` : text}</td>`;
  }
  const unit = column.rowUnit && text ? html`<small>${column.rowUnit(row)}</small>` : nothing;
  return html`<td class="number" style="--short: ${decimals - decimalsOf(text)}">${text}${unit}</td>`;
}
