/** The times of a table's rows. */
import { sizeIn } from "../../grids/mod.ts";
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { decodeTimes, type TimeAxis } from "../netcdf/time_axis.ts";
import { isClock, isNumber, type NumberReader } from "../text/cells.ts";
import { DATE_ORDERS, type DateOrder, formatInstant, instantOf, parseClock, parseDate } from "../text/dates.ts";
import { columnLabel, type Heading } from "../text/headings.ts";
import { parseNumber } from "../text/numbers.ts";
import type { Table } from "../text/table.ts";
import { DATE_NAME, isCompactDate } from "./time_columns.ts";

/** How to read a table's times. */
export interface TimeOptions {
  /** Text: the column of times, or the columns of a date's parts, by heading or number from 0. Default: found. */
  time?: string | number | readonly (string | number)[];
  /** Text: the units of times that are plain numbers, as in `"hours"` or `"days since 1899-12-30"`. Default: seconds. */
  timeUnits?: string;
  /** Text: the order of a date such as 01/02/2024, where the file's own dates leave it open. */
  dateOrder?: DateOrder;
  /** Text: the hours by which the file's clock is ahead of UTC, where its dates do not say. Default 0. */
  utcOffset?: number;
}

/** A row with the number of its line. */
export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

const LOCAL_ZONE = /\b(LST|LDT|local|[ECMP][SD]T|[CE]ES?T|BST|MES?Z)(\b|_)/i;

/** The lead of the file's clock over UTC, s, from the user or else from a heading such as "Time (UTC+1)". */
function leadOf(file: InputFile, headings: readonly Heading[], { utcOffset }: TimeOptions, zoned = false): number {
  if (utcOffset !== undefined) return 3600 * file.check.number("utcOffset", utcOffset, { min: -14, max: 14 });
  const text = headings.map((heading) => `${heading.text} ${heading.units}`).join(" ");
  const stated = /(?:utc|gmt)\s*[+-]\d{1,2}(:?\d\d)?/i.exec(text);
  if (stated) return -(parseClock(stated[0])?.seconds ?? 0);
  if (zoned || !LOCAL_ZONE.test(text)) return 0;
  throw file.check.range(`its times are in ${LOCAL_ZONE.exec(text)![1]}; pass utcOffset, in hours ahead of UTC`);
}

const isSorted = (times: Float64Array): boolean =>
  [1, -1].some((sign) => times.every((time, k) => k === 0 || sign * (time - times[k - 1]) >= 0));

/** The instants of dates. Of the three orders, one must be left that makes every row a date and keeps them sorted. */
function instants(
  file: InputFile,
  rows: readonly Row[],
  texts: readonly string[],
  lead: number,
  asked: unknown,
): Float64Array {
  const yearFirst = texts.every((text) => !/^(\p{L}+\W+)?\d\d?[-/.]\s?\d/u.test(text));
  const orders = asked !== undefined
    ? [file.check.choice("dateOrder", asked, DATE_ORDERS)]
    : DATE_ORDERS.slice(0, yearFirst ? 1 : undefined);
  const readings = orders.map((order) => {
    const times = Float64Array.from(texts, (text) => {
      const date = parseDate(text, order);
      return date ? instantOf(date) - (date.zoned ? 0 : lead) : NaN;
    });
    return { order, times, fault: times.findIndex(Number.isNaN) };
  });
  const whole = readings.filter(({ fault }) => fault < 0);
  if (whole.length === 0) {
    const at = Math.max(...readings.map(({ fault }) => fault));
    throw file.malformed(`line ${rows[at].line} has ${show(texts[at])} where a date belongs`);
  }
  const sorted = whole.filter(({ times }) => isSorted(times));
  const [first, ...others] = sorted.length > 0 ? sorted : whole.slice(0, 1);
  const rivals = others.filter(({ times }) => times.some((time, k) => time !== first.times[k]));
  if (rivals.length === 0) return first.times;
  const at = rivals[0].times.findIndex((time, k) => time !== first.times[k]);
  const choices = [first, ...rivals].map(({ order, times }) =>
    `dateOrder: "${order}" for ${formatInstant(times[at]).slice(0, 10)}`
  );
  throw file.malformed(
    `the date ${show(texts[at])} on line ${rows[at].line} is ambiguous in its order of day, month and year; pass ${
      choices.join(", or ")
    }`,
  );
}

function fromParts([year, month, day = "1", hour = "0", minute = "0", second = "0"]: readonly string[]): string {
  const whole = (part: string): string => isNumber(part) ? String(parseNumber(part.replace(",", "."), ".")) : part;
  return `${[year, month, day].map(whole).join("-")} ${whole(hour)}:${whole(minute)}:${whole(second)}`;
}

function datedTimes(
  file: InputFile,
  headings: readonly Heading[],
  rows: readonly Row[],
  options: TimeOptions,
): TimeAxis {
  const inParts = rows[0].cells.every(isNumber) && !isCompactDate(rows[0].cells[0]);
  const texts = rows.map(({ cells }) => inParts ? fromParts(cells) : cells.join(" "));
  const lead = leadOf(file, headings, options, parseDate(texts[0])?.zoned);
  const times = instants(file, rows, texts, lead, inParts ? "ymd" : options.dateOrder);
  const elapsed = times.map((time) => Math.round(1e6 * (time - times[0])) / 1e6);
  return { times, origin: times[0], elapsed, dated: true, locate: (instant) => instant };
}

/** The time of each row. */
export function timesOf(
  table: Table,
  columns: readonly number[],
  all: readonly Row[],
  numbers: NumberReader,
  options: TimeOptions,
): TimeAxis {
  const { file } = table;
  const headings = columns.map((column) => table.headings[column]);
  const rows = all.map(({ cells, line }) => ({ cells: columns.map((column) => cells[column]), line }));
  const [[cell], [{ name, units }]] = [rows[0].cells, headings];
  const own = /^(seconds?|minutes?|hours?|days?)$/i.test(name) ? name : units;
  const counts = /\ssince\s/i.test(own) || sizeIn("s", own) !== undefined;
  const dated = isNumber(cell) ? isCompactDate(cell) && !counts && options.timeUnits === undefined : !isClock(cell);
  if (columns.length > 1 || dated) return datedTimes(file, headings, rows, options);

  const about = `column ${columnLabel(table.headings, columns[0])}`;
  const stated = options.timeUnits === undefined ? undefined : file.check.string("timeUnits", options.timeUnits);
  if (stated === undefined && !isClock(cell) && !counts && (own !== "" || DATE_NAME.test(name))) {
    throw file.check.range(
      `${about} holds plain numbers, such as ${cell}; pass timeUnits, as in "seconds", "seconds since 1970-01-01" or, ` +
        `for a spreadsheet's dates, "days since 1899-12-30"`,
    );
  }
  const clocked = isClock(cell);
  const values = Float64Array.from(rows, ({ cells: [text], line }) => {
    const value = clocked ? parseClock(text || "?")?.seconds ?? NaN : numbers.read(text, line);
    if (Number.isNaN(value)) throw file.malformed(`line ${line} has ${show(text)} where a time belongs`);
    return value;
  });
  const axis = decodeTimes(file, about, values, clocked ? "s" : stated ?? own);
  if (!axis.dated) return axis;
  const lead = leadOf(file, headings, options);
  return { ...axis, origin: axis.origin - lead, times: axis.times.map((time) => time - lead) };
}
