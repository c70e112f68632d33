/** A table of values in text, however it was saved: its layout is found from its first lines, and then enforced. */
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { type Delimiter, isClock, isDate, isNumber, isValue, NumberReader, splitCells } from "./cells.ts";
import { type Heading, headingsIn } from "./headings.ts";
import { linesOf } from "./lines.ts";
import { isMissingMark } from "./numbers.ts";

/** Options of any table. */
export interface TableOptions {
  /** Text: the decimal mark, where a file's own numbers leave it open. */
  decimal?: "." | ",";
}

/** In order of preference, where several fit equally well. */
const DELIMITERS: readonly Delimiter[] = [";", "|", "\t", ",", " "];
/** The layout is found from so many lines with a digit in them, and so many characters. */
const SAMPLE = { lines: 400, characters: 1 << 20 };

const isComment = (line: string): boolean => /^[\s"]*(#(?!n\/a|nv)|%|\/\/|!|>)/i.test(line);
const isSaid = (cell: string): boolean => cell !== "" && (isValue(cell) || isMissingMark(cell));

/** How much a line looks like a row of values, from 0 to 1. */
function likeness(cells: readonly string[]): number {
  const said = cells.filter(isSaid).length;
  return said >= 2 && cells.some(isValue) ? said / cells.filter((cell) => cell !== "").length : 0;
}

function commonest(counts: readonly number[]): number {
  return [...Map.groupBy(counts, (count) => count).values()].reduce((a, b) => b.length >= a.length ? b : a)[0];
}

function firstLines(file: InputFile): string[] {
  const lines: string[] = [];
  let [counted, characters] = [0, 0];
  for (const line of linesOf(file)) {
    lines.push(line.slice(0, SAMPLE.characters / 8));
    counted += Number(/\d/.test(line) && !isComment(line));
    if (counted >= SAMPLE.lines || (characters += line.length + 1) > SAMPLE.characters) break;
  }
  return lines;
}

/** Tabs that only line columns up leave empty cells in other places than the headings have them. */
function tabsAlign(lines: readonly string[]): boolean {
  const rows = lines.map((line) => splitCells(line, "\t"));
  const first = rows.findIndex((cells) => likeness(cells) === 1);
  const values = rows.filter((cells) => likeness(cells) === 1);
  const filled = (cells: readonly string[]): number => cells.filter((cell) => cell !== "").length;
  const above = rows.slice(0, Math.max(first, 0)).findLast((cells) => filled(cells) > 1);
  return values.every((cells) => filled(cells) === filled(values[0])) &&
    values.some((cells) => cells.slice(0, cells.findLastIndex((cell) => cell !== "")).includes("")) &&
    (above === undefined || filled(above) === filled(values[0]));
}

function delimiterOf(lines: readonly string[]): Delimiter | undefined {
  const candidates = lines.filter((line) => !isComment(line)).slice(-100);
  const scores = DELIMITERS.map((delimiter) =>
    candidates.reduce((sum, line) => {
      const cells = splitCells(line, delimiter);
      // A time whose value is left empty is a row too.
      return sum + (cells.length > 1 && isValue(cells[0]) && cells.slice(1).join("") === "" ? 1 : likeness(cells));
    }, 0)
  );
  const best = Math.max(...scores);
  // Spaces also part a date from its time, which would make up for a column of words.
  const delimiter = best > 0 ? DELIMITERS[scores.findIndex((score) => score >= 0.7 * best)] : undefined;
  return delimiter === "\t" && tabsAlign(lines) ? " " : delimiter;
}

/** A table whose rows are read from its file when they are wanted. */
export class Table {
  readonly headings: readonly Heading[];
  /** The first rows. */
  readonly sample: readonly (readonly string[])[];
  readonly #delimiter: Delimiter;
  /** The index of the line on which the values begin. */
  readonly #start: number;
  readonly #above: ReadonlySet<string>;

  /** @param expected What the file should have been, for the error if it is no table. */
  constructor(readonly file: InputFile, readonly options: TableOptions, expected: string) {
    const lines = firstLines(file);
    const delimiter = delimiterOf(lines);
    const rows = lines.map((line) => isComment(line) || !delimiter ? [] : splitCells(line, delimiter));
    const likely = rows.filter((cells) => likeness(cells) > 0).slice(-200);
    if (!delimiter || likely.length === 0) throw file.malformed(`it is not ${expected}`);
    const width = commonest(likely.map(({ length }) => length));
    const full = likely.filter(({ length }) => length === width);
    const valued = [...new Array(width).keys()]
      .filter((column) => 2 * full.filter((cells) => isValue(cells[column])).length > full.length);
    const isClean = (cells: readonly string[]): boolean =>
      cells.length >= width && cells.some(isValue) &&
      valued.every((column, k) => k === 0 ? isValue(cells[column]) : cells[column] === "" || isSaid(cells[column]));
    const isRowLike = (cells: readonly string[]): boolean =>
      /^\W?\d/.test(cells[valued[0]] ?? "") && (cells.length === width || likeness(cells) > 0.5);
    const filled = [...rows.keys()].filter((at) => rows[at].some((cell) => !isMissingMark(cell)));
    let first = filled.findIndex((at, k) =>
      isClean(rows[at]) &&
      (k + 1 === filled.length || isRowLike(rows[filled[k + 1]]) || isValue(rows[filled[k + 1]][0]))
    );
    if (first < 0) first = filled.findIndex((at) => isClean(rows[at]));
    if (first < 0) throw file.malformed(`it is not ${expected}`);
    // A damaged row at the top must be reported, not taken for a title.
    const isDamaged = (cells: readonly string[]): boolean =>
      isRowLike(cells) &&
      (isValue(cells[valued[0]])
        ? cells.filter((cell) => /^\p{L}{2}/u.test(cell)).length < 2
        : likeness(cells) > 0 || cells.some(isValue));
    while (first > 0 && isDamaged(rows[filled[first - 1]])) first--;

    this.#delimiter = delimiter;
    this.#start = filled[first];
    this.#above = new Set(lines.slice(0, this.#start).map((line) => line.trim()));
    this.sample = rows.slice(this.#start).filter(isClean);
    const stamp = this.sample[0].findIndex((cell, column, cells) =>
      column > 0 && isClock(cell) && isDate(cells[column - 1])
    );
    this.headings = headingsIn(lines.slice(0, this.#start), delimiter, width, stamp);
  }

  /** Whether a column holds numbers, going by its first rows. */
  isNumeric(column: number): boolean {
    return this.sample.some((cells) => isNumber(cells[column]));
  }

  /** A reader of numbers that has told the decimal mark from some rows. */
  numbers(rows: readonly (readonly string[])[] = this.sample): NumberReader {
    return new NumberReader(this.file, this.#delimiter, rows.flat(), this.options.decimal);
  }

  /**
   * Calls a function with the cells and the line number of each row. Comments, blank rows, repeated headings and a
   * footer of words are passed over. Where a delimiter keeps the places, the last columns may end before the others.
   */
  forEachRow(take: (cells: string[], line: number) => void): void {
    const [{ file }, width] = [this, this.headings.length];
    const ragged = (line: number, count: number): SyntaxError =>
      file.malformed(`line ${line} has ${count} cell${count === 1 ? "" : "s"}, but the table has ${width} columns`);
    let number = 0;
    let words: { line: number; text: string } | undefined;
    let short: { line: number; count: number; rows: number } | undefined;
    for (const line of linesOf(file)) {
      if (number++ < this.#start) continue;
      const cells = splitCells(line, this.#delimiter);
      if (!/^-?\d/.test(cells[0] ?? "")) {
        if (isComment(line) || cells.every(isMissingMark) || this.#above.has(line.trim())) continue;
        if (
          /^\p{L}[^\d]*$|^\p{L}.*\s/u.test(cells[0]) && !isValue(cells[0]) &&
          (cells.length !== width || !cells.some(isValue))
        ) {
          words ??= { line: number, text: line.trim() };
          continue;
        }
      }
      if (words) throw file.malformed(`line ${words.line} has ${show(words.text)} among the values; put a # before it`);
      if (cells.length > width && cells.slice(width).some((cell) => cell !== "") && !isComment(cells[width])) {
        throw ragged(number, cells.length);
      }
      if (short && cells.length > short.count) throw ragged(short.line, short.count);
      if (cells.length < (short?.count ?? width)) short = { line: number, count: cells.length, rows: 0 };
      if (short && (this.#delimiter === " " || short.count < 2)) throw ragged(number, cells.length);
      if (short) short.rows++;
      while (cells.length < width) cells.push("");
      take(cells, number);
    }
    if (short?.rows === 1) throw file.truncated(`line ${short.line} has ${short.count} of ${width} cells`);
  }
}
