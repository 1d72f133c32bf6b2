/** Rows of a table, as spreadsheets take them from the clipboard. */

import { cellText, type TableColumn } from "./model";

/** Spreadsheets stall on more rows of HTML than this. */
const MOST_TYPED_ROWS = 20_000;

type Cell = [text: string, isNumber: boolean];

function headings(columns: TableColumn[]): Cell[] {
  const titles = columns.flatMap((column) => {
    const title = column.unit ? `${column.title} (${column.unit})` : column.title;
    return "rowUnit" in column ? [title, "Unit"] : [title];
  });
  return titles.map((title) => [title, false]);
}

/** A name that a spreadsheet would take for a formula gets an apostrophe. */
function cells(columns: TableColumn[], row: number): Cell[] {
  return columns.flatMap((column): Cell[] => {
    const text = cellText(column, row);
    if ("words" in column) return [[text.replace(/^[=+\-@"]/, "'$&").replaceAll("\t", " "), false]];
    const value: Cell = [text, text !== "" && Number.isFinite(Number(text))];
    return column.rowUnit ? [value, [text && column.rowUnit(row), false]] : [value];
  });
}

/**
 * Left to guess, a spreadsheet makes 7 of the name 007, a date of the angle 10-11-12 and, where the decimal mark is a
 * comma, thousands of 608.749. So each cell states its type, once for Excel and once for LibreOffice.
 */
function typed([text, isNumber]: Cell): string {
  if (isNumber) return `<td x:num="${text}" sdval="${text}" sdnum="1033;">${text}</td>`;
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<td style='mso-number-format:"\\@"' sdnum="1033;0;@">${escaped}</td>`;
}

/** False if there were too many rows to state their cells' types. Rejects if the browser refuses. */
export async function copyRows(columns: TableColumn[], rows: number[]): Promise<boolean> {
  const lines = (write: (line: Cell[]) => string) =>
    write(headings(columns)) + rows.map((row) => write(cells(columns, row))).join("");
  const forms: Record<string, string> = { "text/plain": lines((line) => `${line.map(([text]) => text).join("\t")}\n`) };
  if (rows.length <= MOST_TYPED_ROWS) {
    const body = lines((line) => `<tr>${line.map(typed).join("")}</tr>`);
    forms["text/html"] =
      `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><meta charset="utf-8"><table>${body}</table></html>`;
  }
  const blobs = Object.entries(forms).map(([type, content]) => [type, new Blob([content], { type })]);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  return "text/html" in forms;
}
