/** CF time coordinates: "hours since 1900-01-01", in one of several calendars. */
import { sizeIn } from "../../grids/mod.ts";
import { type Checks, show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { checkedInstant, type CivilDate, instantOf, parseDate } from "../text/dates.ts";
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
  /** The instant that the file counts from, and the times since then, which keep more digits of a short record. */
  readonly origin: number;
  readonly elapsed: Float64Array;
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

/** Times as seconds after an epoch, which is the earliest of them unless the user gave one; and the date of that. */
export function sinceEpoch(axis: TimeAxis, asked: unknown, check: Checks): { time: Float64Array; epoch?: string } {
  const { origin, elapsed, dated, locate } = axis;
  const given = asked === undefined ? undefined : checkedInstant(check, "epoch", asked);
  const spelled = (instant: number): string =>
    new Date(Math.round(1000 * instant)).toJSON()?.replace(".000", "") ?? undefined;
  if (!locate) return { time: elapsed, epoch: given === undefined ? undefined : spelled(given) };
  const zero = given === undefined ? elapsed.reduce((a, b) => Math.min(a, b), Infinity) : locate(given) - origin;
  return { time: elapsed.map((time) => time - zero), epoch: dated ? spelled(origin + zero) : undefined };
}

/** Decodes a time coordinate. */
export function timeAxisOf(file: InputFile, coordinate: Variable): TimeAxis {
  const units = textOf(coordinate, "units");
  const stored = { calendar: textOf(coordinate, "calendar"), single: coordinate.type === "float" };
  return decodeTimes(file, `the time axis ${show(coordinate.name)}`, unpack(file, coordinate), units, stored);
}

/** Decodes numbers in units such as "hours" or "days since 1950-01-01". `about` names them in errors. */
export function decodeTimes(
  file: InputFile,
  about: string,
  values: Float64Array,
  units: string,
  stored: { calendar?: string; single?: boolean } = {},
): TimeAxis {
  const [unit, since] = units.split(/\s+since\s+/i);
  const size = unit === "" ? 1 : sizeIn("s", unit);
  if (size === undefined) throw file.malformed(`${about} is in ${show(units)}, which is no fixed length of time`);
  const gap = values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) throw file.malformed(`${about} has no value at its point ${gap}`);
  const counted = values.map((value) => value * size);
  if (since === undefined) return { times: counted, origin: 0, elapsed: counted, dated: false };

  const name = stored.calendar?.toLowerCase() ?? "";
  const calendar = CALENDARS.get(name);
  if (!calendar) throw file.malformed(`${about} has the unknown calendar ${show(name)}`);
  const date = parseDate(since.replace(/(:\d\d(\.\d*)?) 0?0:00$/, "$1"), "ymd", false);
  const origin = date && !date.vagueZone ? calendar(date) : NaN;
  if (Number.isNaN(origin)) throw file.malformed(`${about} counts from ${show(since)}, which is no date`);
  const largest = size * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // Days are often rounded to six decimals before they are stored.
  const noise = Math.max(size > 1 ? 1e-6 * size : 0, largest * (stored.single ? 2 ** -24 : 2 ** -51));
  const dated = [mixed, instantOf, julian].includes(calendar);
  const locate = (instant: number): number => {
    const real = new Date(1000 * instant);
    const [year, month, day] = [real.getUTCFullYear(), real.getUTCMonth() + 1, real.getUTCDate()];
    return dated ? instant : calendar({ year, month, day, seconds: instant - DAY * Math.floor(instant / DAY) });
  };
  const elapsed = tidied(counted, noise);
  return { times: elapsed.map((time) => origin + time), origin, elapsed, dated, locate };
}
