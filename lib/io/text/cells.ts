/** The cells of a line of a table, and the numbers in them. */
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { parseClock, parseDate } from "./dates.ts";
import { type DecimalMark, isMissingMark, parseNumber } from "./numbers.ts";

/** What parts the cells. A space stands for any run of spaces and tabs. */
export type Delimiter = ";" | "|" | "\t" | "," | " ";

/** Several times as fast as splitting by a pattern, which counts in a table of millions of lines. */
function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (let at = 0, start = 0; at <= line.length; at++) {
    const code = at < line.length ? line.charCodeAt(at) : 32;
    if (code > 32 && code !== 160) continue;
    if (at > start) words.push(line.slice(start, at));
    start = at + 1;
  }
  return words;
}

/** The cells of a line, without their padding and quotes. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  if (!line.includes('"')) return delimiter === " " ? wordsOf(line) : line.split(delimiter).map((cell) => cell.trim());
  const cells: string[] = [];
  let [cell, quoted, begun] = ["", false, false];
  for (let at = 0; at < line.length; at++) {
    const letter = line[at];
    if (letter === '"' && quoted && line[at + 1] === '"') cell += line[++at];
    else if (letter === '"' && (quoted || !begun)) [quoted, begun] = [!quoted, true];
    else if (!quoted && (delimiter === " " ? /\s/.test(letter) : letter === delimiter)) {
      if (begun || delimiter !== " ") cells.push(cell.trim());
      [cell, begun] = ["", false];
    } else [cell, begun] = [cell + letter, begun || letter.trim() !== ""];
  }
  return begun || delimiter !== " " ? [...cells, cell.trim()] : cells;
}

/** Digits in groups of three, by the decimal mark that goes with them. */
const GROUPED = {
  ".": /^[+\-−]?[1-9]\d{0,2}([,'’ \u00a0\u202f]\d{3})+(\.\d*)?$/,
  ",": /^[+\-−]?[1-9]\d{0,2}([.'’ \u00a0\u202f]\d{3})+(,\d*)?$/,
};

/** The number in a cell, whose digits may be grouped; NaN if it holds none. */
function numberIn(cell: string, mark: DecimalMark): number {
  const value = parseNumber(cell, mark);
  if (!Number.isNaN(value) || !GROUPED[mark].test(cell)) return value;
  return parseNumber(cell.replace(mark === "." ? /[^-+−\d.]/g : /[^-+−\d,]/g, ""), mark);
}

/** Whether a cell holds a number with either decimal mark. */
export function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell, ".")) || !Number.isNaN(numberIn(cell, ","));
}

/** Whether a cell holds a date in some order. */
export function isDate(cell: string): boolean {
  return parseDate(cell, "dmy") !== undefined || parseDate(cell, "mdy") !== undefined;
}

/** Whether a cell holds a time of day. */
export function isClock(cell: string): boolean {
  return cell.includes(":") && parseClock(cell) !== undefined;
}

/** Whether a cell holds a number, a date or a time. */
export function isValue(cell: string): boolean {
  return /\d/.test(cell) && (isNumber(cell) || isDate(cell) || isClock(cell));
}

/** Reads the numbers of one table, all with the same decimal mark. */
export class NumberReader {
  #mark: DecimalMark | undefined;

  /** @param sample Cells from which to tell the mark, unless the user gave it. */
  constructor(readonly file: InputFile, readonly delimiter: Delimiter, sample: readonly string[], given: unknown) {
    if (given !== undefined) this.#mark = file.check.choice("decimal", given, [".", ","] as const);
    else this.#mark = sample.values().map(telltale).find((mark) => mark !== undefined);
  }

  /** The number in a cell; NaN if the cell says that it has none. */
  read(cell: string, line: number): number {
    if (this.#mark === undefined && (cell.includes(".") || cell.includes(",")) && isNumber(cell)) {
      this.#mark = this.#settle(cell, line);
    }
    const mark = this.#mark ?? ".";
    const value = parseNumber(cell, mark);
    if (!Number.isNaN(value) || isMissingMark(cell)) return value;
    // A lone group, as in 1,234 among decimal points, is a thousand only where a spreadsheet would write it so.
    const grouped = mark === "." || this.delimiter !== " " ? numberIn(cell, mark) : NaN;
    if (!Number.isNaN(grouped)) return grouped;
    const cure = isNumber(cell) ? `, but the file's decimal mark is "${mark}"` : " where a number belongs";
    throw this.file.malformed(`line ${line} has ${show(cell)}${cure}`);
  }

  #settle(cell: string, line: number): DecimalMark {
    const usual = this.delimiter === ";" ? "," : ".";
    const mark = telltale(cell) ?? (cell.includes(usual) ? usual : undefined);
    if (mark) return mark;
    throw this.file.malformed(
      `${show(cell)} on line ${line} could be a decimal or a thousand; pass decimal: "." or decimal: ","`,
    );
  }
}

/** The decimal mark of a cell that is a number with one mark only. */
function telltale(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [point, comma] = [".", ","].map((mark) => !Number.isNaN(numberIn(cell, mark as DecimalMark)));
  return point === comma ? undefined : point ? "." : ",";
}
