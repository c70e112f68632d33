/** A table of values in text, however it was saved: its layout is found from its first lines, and then enforced. */
import { show, warn } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { isClock, isDate, isNumber, isValue, NumberReader, splitCells } from "./cells.ts";
import { type Heading, headingsIn } from "./headings.ts";
import { isComment, type Layout, layoutOf } from "./layout.ts";
import { linesOf } from "./lines.ts";
import { isMissingMark } from "./numbers.ts";

/** Options of any table. */
export interface TableOptions {
  /** Text: the decimal mark, where a file's own numbers leave it open. */
  decimal?: "." | ",";
}

/** The layout is found from so many lines with a digit in them, and so many characters. */
const SAMPLE = { lines: 300, characters: 1 << 20 };
/** A cell in quotes may run over so many lines. */
const TALLEST_CELL = 20;

function startsAsNumber(cell: string): boolean {
  const code = cell.charCodeAt(cell.startsWith("-") ? 1 : 0);
  return code >= 48 && code <= 57;
}

const isOpen = (line: string): boolean => line.includes('"') && line.split('"').length % 2 === 0;

/** A file's lines. Those that a quoted cell runs over are joined to the first, and left blank to keep the count. */
function* recordsOf(file: InputFile): Generator<string> {
  let held: string[] = [];
  for (const line of linesOf(file)) {
    if (held.length === 0 && !(isOpen(line) && /(^|[,;\t|])"[^"]*$/.test(line) && !isComment(line))) yield line;
    else if (held.push(line) > 1 && isOpen(line)) {
      yield* [held.join(" "), ...held.slice(1).fill("")];
      held = [];
    } else if (held.length > TALLEST_CELL) yield* held.splice(0);
  }
  yield* held;
}

function firstLines(file: InputFile): string[] {
  const lines: string[] = [];
  let [counted, characters] = [0, 0];
  for (const line of recordsOf(file)) {
    lines.push(line.slice(0, SAMPLE.characters / 16));
    counted += Number(/\d/.test(line) && !isComment(line));
    if (counted >= SAMPLE.lines || (characters += line.length + 1) > SAMPLE.characters) break;
  }
  return lines;
}

/** A table whose rows are read from its file when they are wanted. */
export class Table {
  readonly headings: readonly Heading[];
  /** The first rows. */
  readonly sample: Layout["sample"];
  /** The lines above the values, trimmed. */
  readonly above: ReadonlySet<string>;
  readonly #layout: Layout;

  /** @param expected What the file should have been, for the error if it is no table. */
  constructor(readonly file: InputFile, readonly options: TableOptions, expected: string) {
    const lines = firstLines(file);
    const layout = layoutOf(lines);
    if (!layout) {
      const at = lines.findLastIndex((line) => /\d/.test(line));
      throw file.malformed(
        `it is not ${expected}; ${at < 0 ? "it has no numbers" : `line ${at + 1} has ${show(lines[at])}`}`,
      );
    }
    const { delimiter, width, start, sample } = this.#layout = layout;
    this.above = new Set(lines.slice(0, start).map((line) => line.trim()));
    this.sample = sample;
    const stamp = sample[0].findIndex((cell, column, cells) =>
      column > 0 && isClock(cell) && isDate(cells[column - 1])
    );
    this.headings = headingsIn(lines.slice(0, start), delimiter, width, stamp);
  }

  /** Whether a column holds numbers, going by its first rows. */
  isNumeric(column: number): boolean {
    return this.sample.some((cells) => isNumber(cells[column]));
  }

  /** A reader of numbers that has told the decimal mark from the first rows, or else from some further cells. */
  numbers(further: readonly string[] = []): NumberReader {
    return new NumberReader(
      this.file,
      this.#layout.delimiter,
      this.sample.flat().concat(further),
      this.options.decimal,
    );
  }

  /**
   * Calls a function with the cells and the line number of each row. Comments, blank rows, repeated headings and a
   * footer of words are passed over. Where a delimiter keeps the places, the last columns may end before the others.
   */
  forEachRow(take: (cells: string[], line: number) => void): void {
    const [{ file }, { delimiter, width, start }] = [this, this.#layout];
    const ragged = (line: number, count: number): SyntaxError =>
      file.malformed(`line ${line} has ${count} cell${count === 1 ? "" : "s"}, but the table has ${width} columns`);
    let number = 0;
    let words: string | undefined;
    let short: { line: number; count: number; rows: number } | undefined;
    for (const line of recordsOf(file)) {
      if (number++ < start) continue;
      const cells = splitCells(line, delimiter);
      if (!startsAsNumber(cells[0] ?? "")) {
        if (isComment(line) || cells.every(isMissingMark) || this.above.has(line.trim())) continue;
        if (/^\p{L}/u.test(cells[0]) && !isValue(cells[0]) && (cells.length !== width || !cells.some(isValue))) {
          words ??= `line ${number} has ${show(line.trim())}`;
          continue;
        }
      }
      if (words) throw file.malformed(`${words} among the values; mend it, or put a # before it`);
      if (cells.length > width && cells.slice(width).some((cell) => cell !== "") && !isComment(cells[width])) {
        throw ragged(number, cells.length);
      }
      if (short && cells.length > short.count) throw ragged(short.line, short.count);
      if (cells.length < (short?.count ?? width)) short = { line: number, count: cells.length, rows: 0 };
      if (short && (delimiter === " " || short.count < 2)) throw ragged(number, cells.length);
      if (short) short.rows++;
      while (cells.length < width) cells.push("");
      take(cells, number);
    }
    if (short?.rows === 1) throw file.truncated(`line ${short.line} has ${short.count} of ${width} cells`);
    if (words) {
      warn(
        `In ${JSON.stringify(file.path)}, ${words} after the values: passed over; a # before it silences this`,
      );
    }
  }
}
