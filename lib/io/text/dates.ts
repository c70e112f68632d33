/** Dates as people and programs spell them. Instants are seconds since 1970 in UTC, unless a text names its zone. */
import { type Checks, show } from "../../support/mod.ts";
import { ZONE_HOURS, ZONE_NAME } from "./zones.ts";

/** The order of year, month and day in a date of numbers alone. */
export type DateOrder = "ymd" | "dmy" | "mdy";

/** Every {@linkcode DateOrder}. */
export const DATE_ORDERS: readonly DateOrder[] = ["ymd", "dmy", "mdy"];

/** A date as written, in no particular calendar. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Since midnight, less the zone's lead over UTC. */
  readonly seconds: number;
  /** Whether the text named its zone. */
  readonly zoned: boolean;
  /** A name of a zone that does not settle its lead, such as "CST". */
  readonly vagueZone?: string;
}

/** How the months' names begin in English, German, French, Dutch, Spanish and Italian. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(mar|mär|mrz|maa|mrt)/,
  /^(apr|avr|abr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^(sep|set)/,
  /^(o[ckt]t)/,
  /^nov/,
  /^(d[eé][cz]|dic)/,
];

const CLOCK =
  /^(\d{1,2})(?::\s?(\d{1,2})(?::\s?(\d{1,2}(?:[.,]\d*)?))?|(\d\d)(\d\d(?:\.\d*)?)?)?\s*(?:([ap])\.?m\.?)?$/;
const ZONE = new RegExp(
  String.raw`\s*(?:(?<![a-z])(${ZONE_NAME})|(?:utc|gmt)?\s*([+-])(\d{1,2})(?::?(\d\d))?(?:\s*utc)?)$`,
);
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const NUMERIC = /^(\d{1,4})([-/.])\s?(\d{1,2})\2\s?(\d{1,4})\.?(?!\d)/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?=$|\D|\d\d(\d\d){0,2}(\D|$))/;
const DAY_THEN_NAME = /^(\d{1,4})(?:st|nd|rd|th|\.)?[-/ ]?(\p{L}{3,10})\.?,?[-/ ]?(\d{1,4})(?!\d)/u;
const NAME_THEN_DAY = /^(\p{L}{3,10})\.?[-/ ]?(\d{1,2})(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)(?![\d:])/u;

/** Seconds since midnight, less the zone's lead; `undefined` if the text is no time of day. */
export function parseClock(text: string): Pick<CivilDate, "seconds" | "zoned" | "vagueZone"> | undefined {
  const lower = text.trim().toLowerCase();
  if (lower.length > 40) return undefined;
  const zone = ZONE.exec(lower);
  const parts = CLOCK.exec(lower.slice(0, zone?.index) || "0");
  if (!parts) return undefined;
  const [hour, minute] = [Number(parts[1]), Number(parts[2] ?? parts[4] ?? 0)];
  const second = Number((parts[3] ?? parts[5] ?? "0").replace(",", "."));
  const tooLate = parts[6] ? hour > 12 : hour > 24 || (hour === 24 && minute + second > 0);
  if (tooLate || minute > 59 || second >= 61 || Number(zone?.[3]) > 14) return undefined;
  const lead = zone?.[2]
    ? Number(`${zone[2]}1`) * (3600 * Number(zone[3]) + 60 * Number(zone[4] ?? 0))
    : 3600 * (ZONE_HOURS.get(zone?.[1] ?? "") ?? 0);
  const vagueZone = zone?.[1] && !ZONE_HOURS.has(zone[1]) ? zone[1].toUpperCase() : undefined;
  const hours = parts[6] ? hour % 12 + (parts[6] === "p" ? 12 : 0) : hour;
  return { seconds: 3600 * hours + 60 * minute + second - lead, zoned: zone !== null && !vagueZone, vagueZone };
}

/** The year, month and day as written, and the rest of the text. */
function splitDate(
  text: string,
  order: DateOrder,
): [year: string, month: number, day: string, rest: string] | undefined {
  const monthOf = (name: string): number => MONTHS.findIndex((pattern) => pattern.test(name)) + 1;
  const after = (match: RegExpExecArray): string => text.slice(match[0].length);
  let match = NUMERIC.exec(text);
  if (match) {
    const [, first, , second, third] = match;
    if (first.length > 2 || (order === "ymd" && third.length <= 2)) return [first, Number(second), third, after(match)];
    if (order === "ymd") return undefined;
    return order === "dmy"
      ? [third, Number(second), first, after(match)]
      : [third, Number(first), second, after(match)];
  }
  if ((match = COMPACT.exec(text))) return [match[1], Number(match[2]), match[3], after(match)];
  if ((match = DAY_THEN_NAME.exec(text))) {
    const [year, day] = match[1].length > 2 ? [match[1], match[3]] : [match[3], match[1]];
    return [year, monthOf(match[2]), day, after(match)];
  }
  if ((match = NAME_THEN_DAY.exec(text))) return [match[3], monthOf(match[1]), match[2], after(match)];
  match = /^(\d{4})[-/](\d\d)$/.exec(text);
  return match ? [match[1], Number(match[2]), "1", ""] : undefined;
}

/**
 * A date with an optional time and zone. `order` matters only for three numbers that do not begin with a full year.
 *
 * @param shortYears Whether a year of two digits lies in 1969 to 2068, as POSIX has it, or means what it says.
 */
export function parseDate(text: string, order: DateOrder = "ymd", shortYears = true): CivilDate | undefined {
  const parts = text.length > 80 ? undefined : splitDate(text.trim().toLowerCase().replace(WEEKDAY, ""), order);
  const clock = parts && parseClock(parts[3].replace(/^(t|_|,|\s+at\s)/, ""));
  if (!clock || (shortYears && parts[0].length % 2 === 1)) return undefined;
  const [written, month, day] = [Number(parts[0]), parts[1], Number(parts[2])];
  const year = shortYears && parts[0].length === 2 ? written + (written < 69 ? 2000 : 1900) : written;
  return month >= 1 && month <= 12 && day >= 1 && day <= 31 ? { year, month, day, ...clock } : undefined;
}

/** The instant of a date in the Gregorian calendar; NaN if there is no such day. */
export function instantOf({ year, month, day, seconds }: Omit<CivilDate, "zoned">): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 + seconds : NaN;
}

/** The instant that a user gave as a `Date` or as text. */
export function checkedInstant(check: Checks, name: string, value: unknown): number {
  const date = typeof value === "string" && !/^\s*\d\d?[-/.]\d/.test(value) ? parseDate(value) : undefined;
  const instant = value instanceof Date ? value.getTime() / 1000 : date && !date.vagueZone ? instantOf(date) : NaN;
  if (!Number.isNaN(instant)) return instant;
  throw check.type(`${name} must be a Date, or a date such as "2022-01-31 06:00" (UTC), got ${show(value)}`);
}

/** An instant as `2022-01-31 06:00:00`. */
export function formatInstant(instant: number): string {
  return new Date(Math.round(1000 * instant)).toJSON()?.replace("T", " ").replace(/(\.000)?Z/, "") ?? `${instant} s`;
}
