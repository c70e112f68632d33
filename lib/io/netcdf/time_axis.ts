/** CF time coordinates: "hours since 1900-01-01", in one of several calendars. */
import { sizeIn } from "../../grids/mod.ts";
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { type CivilDate, instantOf, parseDate } from "../text/dates.ts";
import { textOf, type Variable } from "./dataset.ts";
import { unpack } from "./unpack.ts";

const DAY = 86400;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/** The instant of a date in some calendar. Those of models count their own days from their own 1970. */
type Calendar = (date: Omit<CivilDate, "zoned">) => number;

const fixedYear = (leapDays: number): Calendar => ({ year, month, day, seconds }) =>
  DAY * ((year - 1970) * (365 + leapDays) + DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDays : 0) + day - 1) +
  seconds;
const thirtyDayMonths: Calendar = ({ year, month, day, seconds }) =>
  DAY * ((year - 1970) * 360 + (month - 1) * 30 + day - 1) + seconds;
/** The Julian 1 January 1970 fell 13 days after the Gregorian, and 492 leap days after the year 1. */
const julian: Calendar = (date) =>
  fixedYear(0)(date) + DAY * (Math.floor((date.year - Number(date.month <= 2)) / 4) - 492 + 13);
const mixed: Calendar = (date) => (date.year * 1e4 + date.month * 100 + date.day < 15821015 ? julian : instantOf)(date);

const CALENDARS = new Map<string, Calendar>(Object.entries({
  "": mixed,
  "standard": mixed,
  "gregorian": mixed,
  "proleptic_gregorian": instantOf,
  "julian": julian,
  "noleap": fixedYear(0),
  "365_day": fixedYear(0),
  "all_leap": fixedYear(1),
  "366_day": fixedYear(1),
  "360_day": thirtyDayMonths,
}));

/** The times of a coordinate. */
export interface TimeAxis {
  /** Seconds: since 1970 if `dated`, and otherwise as the file counts them. */
  readonly times: Float64Array;
  /** Whether the times are instants of the real world. */
  readonly dated: boolean;
  /** Where a date, given as an instant of the real world, falls among the times; `undefined` without a calendar. */
  readonly locate?: (instant: number) => number;
}

/** Times without the noise that storing them as fractions of days has added. */
function tidied(times: Float64Array, noise: number): Float64Array {
  const grain = [60, 1, 1e-3].find((step) =>
    times.every((time) => Math.abs(time - step * Math.round(time / step)) <= Math.min(noise, step / 4))
  );
  return grain === undefined
    ? times
    : times.map((time) => grain < 1 ? Math.round(1000 * time) / 1000 : grain * Math.round(time / grain));
}

/** Decodes a time coordinate. */
export function timeAxisOf(file: InputFile, coordinate: Variable): TimeAxis {
  const units = textOf(coordinate, "units");
  const [unit, since] = units.split(/\s+since\s+/i);
  const size = unit === "" ? 1 : sizeIn("s", unit);
  const about = `the time axis ${show(coordinate.name)}`;
  if (size === undefined) throw file.malformed(`${about} is in ${show(units)}, which is no fixed length of time`);
  const values = unpack(file, coordinate);
  const gap = values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) throw file.malformed(`${about} has no value at its point ${gap}`);
  if (since === undefined) return { times: values.map((value) => value * size), dated: false };

  const name = textOf(coordinate, "calendar").toLowerCase();
  const calendar = CALENDARS.get(name);
  if (!calendar) throw file.malformed(`${about} has the unknown calendar ${show(name)}`);
  const date = parseDate(since.replace(/(:\d\d(\.\d*)?) 0?0:00$/, "$1"), "ymd", false);
  const origin = date ? calendar(date) : NaN;
  if (Number.isNaN(origin)) throw file.malformed(`${about} counts from ${show(since)}, which is no date`);
  const largest = size * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // Days are often rounded to six decimals before they are stored.
  const noise = Math.max(size > 1 ? 1e-6 * size : 0, largest * (coordinate.type === "float" ? 2 ** -24 : 2 ** -51));
  const dated = [mixed, instantOf, julian].includes(calendar);
  const locate = (instant: number): number => {
    const real = new Date(1000 * instant);
    const [year, month, day] = [real.getUTCFullYear(), real.getUTCMonth() + 1, real.getUTCDate()];
    return dated ? instant : calendar({ year, month, day, seconds: instant - DAY * Math.floor(instant / DAY) });
  };
  return { times: tidied(values.map((value) => origin + value * size), noise), dated, locate };
}
