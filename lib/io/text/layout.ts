/** Finds how a table is laid out, from its first lines. */
import { type Delimiter, isValue, splitCells } from "./cells.ts";
import { isMissingMark } from "./numbers.ts";

/** Where a table's values are. */
export interface Layout {
  readonly delimiter: Delimiter;
  /** The number of columns. */
  readonly width: number;
  /** The index of the line on which the values begin. */
  readonly start: number;
  /** The rows among the first lines that have nothing amiss. */
  readonly sample: readonly (readonly string[])[];
}

/** In order of preference, where several fit equally well. */
const DELIMITERS: readonly Delimiter[] = [";", "|", "\t", ",", " "];
/** A heading may follow so many rows of numbers that describe the station. */
const DESCRIPTIVE_ROWS = 3;

/** Whether a line is a comment, or one of the marks between segments or round a block of code. */
export function isComment(line: string): boolean {
  return /^[\s"]*(#(?!n\/a|nv|\w+(\/0)?[!?])|%|\/\/|!|>|```)/i.test(line);
}

const isSaid = (cell: string): boolean => cell !== "" && (isValue(cell) || isMissingMark(cell));
const isWord = (cell: string): boolean =>
  /^[^\p{L}\d]?\p{L}/u.test(cell) && !isSaid(cell) && !/^#|^[+-]?inf/i.test(cell);
const filled = (cells: readonly string[]): number => cells.filter((cell) => cell !== "").length;

/** How much a line looks like a row of values, from 0 to 1. A time whose value is left empty is a row too. */
function likeness(cells: readonly string[]): number {
  const said = cells.filter(isSaid).length;
  return cells.length > 1 && said >= Math.min(2, filled(cells)) && cells.some(isValue) ? said / filled(cells) : 0;
}

function commonest(counts: readonly number[]): number {
  return [...Map.groupBy(counts, (count) => count).values()].reduce((a, b) => b.length >= a.length ? b : a)[0];
}

/** Tabs that only line columns up leave empty cells between the values, for which there are no headings. */
function tabsAlign(lines: readonly string[]): boolean {
  const rows = lines.map((line) => splitCells(line, "\t"));
  const first = rows.findIndex((cells) => likeness(cells) === 1);
  const values = rows.filter((cells) => likeness(cells) === 1);
  const above = rows.slice(0, Math.max(first, 0)).findLast((cells) => filled(cells) > 1);
  return values.every((cells) => filled(cells) === filled(values[0])) &&
    values.some((cells) => cells.slice(0, cells.findLastIndex((cell) => cell !== "")).includes("")) &&
    (above === undefined || filled(above) === filled(values[0]));
}

function delimiterOf(lines: readonly string[]): Delimiter | undefined {
  const last = lines.filter((line) => /\d/.test(line) && !isComment(line)).slice(-50);
  const scores = DELIMITERS.map((delimiter) =>
    last.reduce((sum, line) => sum + likeness(splitCells(line, delimiter)), 0)
  );
  const best = Math.max(...scores);
  // Spaces also part a date from its time, which would make up for a column of words.
  const delimiter = best > 0 ? DELIMITERS[scores.findIndex((score) => score >= 0.7 * best)] : undefined;
  return delimiter === "\t" && tabsAlign(lines) ? " " : delimiter;
}

/** The layout of some lines, or `undefined` if they hold no table. A damaged row at the top is never taken for a title. */
export function layoutOf(lines: readonly string[]): Layout | undefined {
  const delimiter = delimiterOf(lines);
  if (!delimiter) return undefined;
  const rows = lines.map((line, at) => ({ at, cells: isComment(line) ? [] : splitCells(line, delimiter) }))
    .filter(({ cells }) => !cells.every(isMissingMark));
  const likely = rows.slice(-100).map(({ cells }) => cells).filter((cells) => likeness(cells) > 0);
  if (likely.length === 0) return undefined;
  const width = commonest(likely.map(({ length }) => length));
  const full = likely.filter(({ length }) => length === width);
  const valued = [...new Array(width).keys()]
    .filter((column) => 2 * full.filter((cells) => isValue(cells[column])).length > full.length);
  const key = (cells: readonly string[]): string => cells[valued[0]] ?? "";
  const clean = rows.filter(({ cells }) =>
    cells.length >= width && isValue(key(cells)) &&
    valued.every((column) => cells[column] === "" || isSaid(cells[column]))
  );
  if (clean.length === 0) return undefined;

  const isHeading = ({ cells }: typeof rows[0]): boolean =>
    cells.length === width && cells.filter(isWord).length >= Math.max(2, width / 2) && !cells.some(isValue);
  const headings = rows.filter(isHeading).map(({ at }) => at);
  const apart = headings.filter((at) => lines[at - 1]?.trim() === "" && at < (clean[DESCRIPTIVE_ROWS]?.at ?? Infinity));
  const heading = apart.at(-1) ?? headings[0] ?? Infinity;
  const described = clean.findIndex(({ at }) => at > heading);
  const isLateHeading = described > 0 && described <= DESCRIPTIVE_ROWS && clean.length > 2 * described;
  const top = clean[isLateHeading ? described : 0];
  const isDamaged = ({ at, cells }: typeof rows[0]): boolean => {
    if (!cells.some(isValue) || (isLateHeading && at < heading)) return false;
    if (cells.length !== width) return isValue(cells[0]) && (at > heading || likeness(cells) > 0.5);
    return !isWord(key(cells)) || (at > heading && !/^(t|time|date|x|lon\w*)\b/i.test(key(cells)));
  };
  let first = rows.indexOf(top);
  while (first > 0 && isDamaged(rows[first - 1])) first--;
  const sample = clean.filter(({ at }) => at >= top.at).map(({ cells }) => cells);
  return { delimiter, width, start: rows[first].at, sample };
}
