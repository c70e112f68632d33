/** The times of a table's rows. */
import { days, sizeIn } from "../../grids/mod.ts";
import { show, warn } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { decodeTimes, type TimeAxis } from "../netcdf/time_axis.ts";
import { isClock, isNumber, type NumberReader } from "../text/cells.ts";
import { DATE_ORDERS, type DateOrder, formatInstant, instantOf, parseClock, parseDate } from "../text/dates.ts";
import { columnLabel, type Heading } from "../text/headings.ts";
import { parseNumber } from "../text/numbers.ts";
import type { Table } from "../text/table.ts";
import { isZone, localZoneIn } from "../text/zones.ts";
import { DATE_NAME, isCompactDate } from "./time_columns.ts";

/** How to read a table's times. */
export interface TimeOptions {
  /** Text: the column of times, or the columns of a date's parts, by heading or number from 0. Default: found. */
  time?: string | number | readonly (string | number)[];
  /**
   * Text: the units of times that are plain numbers, as in `"hours"`, `"days since 1899-12-30"` or, for 1950.04,
   * `"years"`. Default: those of the heading, or else seconds.
   */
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

/** The lead of the file's clock over UTC, s, from the user, a heading such as "Time (UTC+1)" or a title on its zone. */
function leadOf({ file, above }: Table, headings: readonly Heading[], options: TimeOptions, zoned = false): number {
  const { utcOffset } = options;
  if (utcOffset !== undefined) return 3600 * file.check.number("utcOffset", utcOffset, { min: -14, max: 14 });
  const titles = [...above].flatMap((line) => /(time[ _]?zone|zeitzone|times( are)? in)\b.*/i.exec(line)?.[0] ?? []);
  const text = [...headings.map((heading) => `${heading.text} ${heading.units}`), ...titles].join(" ");
  const stated = /(?:utc|gmt)\s*[+-]\d{1,2}(:?\d\d)?/i.exec(text);
  if (stated) return -(parseClock(stated[0])?.seconds ?? 0);
  const hours = /zone hours:?\s+([+-]?\d+(\.\d+)?)/i.exec(text);
  if (hours) return 3600 * Number(hours[1]);
  const local = zoned ? undefined : localZoneIn(text);
  if (local) throw unknownLead(file, local);
  return 0;
}

function unknownLead(file: InputFile, zone: string): RangeError {
  return file.check.range(`its times are in ${zone}; pass utcOffset, in hours ahead of UTC`);
}

const isSorted = (times: Float64Array): boolean =>
  [1, -1].some((sign) => times.every((time, k) => k === 0 || sign * (time - times[k - 1]) >= 0));

/** The instants of dates. Of the three orders, one must be left that makes every row a date and keeps them sorted. */
function instants(
  file: InputFile,
  rows: readonly Row[],
  texts: readonly string[],
  lead: number,
  { dateOrder: asked, utcOffset }: TimeOptions,
): Float64Array {
  const yearFirst = texts.every((text) => !/^(\p{L}+\W+)?\d\d?[-/.]\s?\d/u.test(text));
  const orders = asked !== undefined
    ? [file.check.choice("dateOrder", asked, DATE_ORDERS)]
    : DATE_ORDERS.slice(0, yearFirst ? 1 : undefined);
  const readings = orders.map((order) => {
    const times = Float64Array.from(texts, (text) => {
      const date = parseDate(text, order);
      if (date?.vagueZone && utcOffset === undefined) throw unknownLead(file, date.vagueZone);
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

/** A date as text, from so many numbers (year, month and so on) and then any clock and zone. */
function fromParts(cells: readonly string[], count: number): string {
  const [year, month, day = "1", hour = "0", minute = "0", second = "0"] = cells.slice(0, count)
    .map((part) => isNumber(part) ? String(parseNumber(part.replace(",", "."), ".")) : part);
  const rest = cells.slice(count).join(" ");
  return `${year}-${month}-${day} ${/^\d/.test(rest) ? rest : `${hour}:${minute}:${second} ${rest}`}`.trim();
}

function datedAxis(times: Float64Array): TimeAxis {
  const elapsed = times.map((time) => Math.round(1e6 * (time - times[0])) / 1e6);
  return { times, origin: times[0], elapsed, dated: true, locate: (instant) => instant };
}

function datedTimes(table: Table, headings: readonly Heading[], rows: readonly Row[], options: TimeOptions): TimeAxis {
  const { cells: top } = rows[0];
  const count = top.filter((cell) => !isClock(cell) && !isZone(cell)).length;
  const inParts = count > 1 && top.slice(0, 2).every(isNumber) && !isCompactDate(top[0]);
  const texts = rows.map(({ cells }) => inParts ? fromParts(cells, count) : cells.join(" "));
  const lead = leadOf(table, headings, options, parseDate(texts[0])?.zoned);
  return datedAxis(instants(table.file, rows, texts, lead, inParts ? { ...options, dateOrder: "ymd" } : options));
}

const YEARS = /^(decimal[ _]?)?(years?|yr|jahr)$/i;

/** The instant of a year with a fraction, such as 1950.5. */
function instantOfYear(value: number): number {
  const year = Math.floor(value);
  const [start, end] = [year, year + 1].map((year) => instantOf({ year, month: 1, day: 1, seconds: 0 }));
  return Math.round(start + (value - year) * (end - start));
}

/** The units that a heading gives times: "time (h)", "hours", "t/ms", "elapsed_days". Empty if it gives none. */
function unitsOfTime({ name, units }: Heading): string {
  const words = name.split(/[\s_/,]+/);
  const last = words[words.length - 1];
  // A ratio such as "x/d" has no units.
  const likely = last.length > 2 || (words.length > 1 && /^(t|time|elapsed|zeit)$/i.test(words[0]));
  const named = likely && (sizeIn("s", last) !== undefined || YEARS.test(last));
  return units || (named ? last : "");
}

/** Times of day, as seconds from the first midnight. A fall of over half a day is the passing of another. */
function clockTimes(file: InputFile, rows: readonly Row[], withoutHours: boolean): Float64Array {
  let [before, passed] = [0, 0];
  return Float64Array.from(rows, ({ cells: [text], line }) => {
    const time = parseClock(withoutHours ? `0:${text}` : text || "?")?.seconds;
    if (time === undefined) throw file.malformed(`line ${line} has ${show(text)} where a time belongs`);
    if (time < before - days / 2) passed += days;
    before = time;
    return passed + time;
  });
}

/** Bare numbers that begin far from zero, and stay near their start, are more often dates than seconds. */
function warnIfDates(file: InputFile, about: string, values: Float64Array): void {
  const [first, last] = [values[0], values[values.length - 1]];
  if (first < 1500 || Math.abs(last - first) > first) return;
  const likely = first < 3000 ? "years" : first < 1e5 ? "days since 1899-12-30" : "seconds since 1970-01-01";
  warn(
    `In ${JSON.stringify(file.path)}, ${about} begins at ${first} and has no units: taken as seconds; pass ` +
      `timeUnits: "seconds" to say so, or "${likely}" if they are dates`,
  );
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
  const [[cell], [heading]] = [rows[0].cells, headings];
  const stated = options.timeUnits === undefined ? undefined : file.check.string("timeUnits", options.timeUnits);
  const units = stated ?? unitsOfTime(heading);
  const counts = stated !== undefined || /\ssince\s/i.test(units) || sizeIn("s", units) !== undefined;
  const compact = (): boolean => 2 * rows.filter(({ cells }) => isCompactDate(cells[0])).length > rows.length;
  if (columns.length > 1 || (isNumber(cell) ? !counts && compact() : !isClock(cell))) {
    return datedTimes(table, headings, rows, options);
  }

  const about = `column ${columnLabel(table.headings, columns[0])}`;
  if (isClock(cell)) return decodeTimes(file, about, clockTimes(file, rows, /^m\w*:s/i.test(units)), "s");
  const values = Float64Array.from(rows, ({ cells: [text], line }) => {
    const value = numbers.read(text, line);
    if (Number.isNaN(value)) throw file.malformed(`line ${line} has ${show(text)} where a time belongs`);
    return value;
  });
  if (YEARS.test(units) && values.every((year) => year >= 1000 && year < 3000)) {
    return datedAxis(values.map(instantOfYear));
  }
  if (!counts && (units !== "" || DATE_NAME.test(heading.name))) {
    throw file.check.range(
      `${about} holds plain numbers, such as ${cell}; pass timeUnits, as in "seconds", "seconds since 1970-01-01" or, ` +
        `for a spreadsheet's dates, "days since 1899-12-30"`,
    );
  }
  if (!counts) warnIfDates(file, about, values);
  const axis = decodeTimes(file, about, values, units);
  if (!axis.dated) return axis;
  const lead = leadOf(table, headings, options);
  return { ...axis, origin: axis.origin - lead, times: axis.times.map((time) => time - lead) };
}
