import { digest } from "../../support/mod.ts";
import type { RecordFormat } from "./record_file.ts";

/** A heading as a cell. An apostrophe keeps a spreadsheet from taking it for a formula; the reader takes it off. */
function headingCell(text: string): string {
  const guarded = /^'*\s*[=+\-@]|^'*[\t\r]/.test(text) ? `'${text}` : text;
  const cell = guarded.replace(/[\r\n]+/g, " ");
  return /[",;\t#]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Rows of numbers under a heading, each with the digits that read back to the same double. NaN is an empty cell. */
export function csvFormat(columns: readonly { name: string; units: string }[]): RecordFormat<readonly number[]> {
  const encoder = new TextEncoder();
  const line = columns.map(({ name, units }) => headingCell(units ? `${name} (${units})` : name)).join(",");
  // Without a byte-order mark, Excel takes UTF-8 for the local code page.
  const header = encoder.encode(`${/[^\t -~]/.test(line) ? "\ufeff" : ""}${line}\n`);
  return {
    header,
    layout: digest([header]),
    encode: (row) => encoder.encode(`${row.map((value) => Number.isNaN(value) ? "" : value).join(",")}\n`),
  };
}
