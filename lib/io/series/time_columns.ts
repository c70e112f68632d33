/** Which columns of a table hold its times: a count of seconds or hours, a date with or without a clock, or a date in parts. */
import { isClock, isDate, isNumber, isValue } from "../text/cells.ts";
import { parseDate } from "../text/dates.ts";
import { findColumn } from "../text/headings.ts";
import type { Table } from "../text/table.ts";
import { isZone } from "../text/zones.ts";

/** Year to second, as headings spell them, with the values that each may take. */
const PARTS: readonly (readonly [RegExp, low: number, high: number])[] = [
  [/^(year|yr|yy|yyyy|jahr)$/i, 1600, 2400],
  [/^(month|mon?|mm|monat)$/i, 1, 12],
  [/^(day|dd|dy|tag)$/i, 1, 31],
  [/^(hour|hr|hh|stunde)$/i, 0, 24],
  [/^(minute|min|mn|mm)$/i, 0, 59],
  [/^(second|sec|ss|sekunde)$/i, 0, 60],
];
const TIME_NAME = /^(t|time|zeit|temps|tijd|tiempo|seconds?|minutes?|hours?|days?)($|[^a-z])/i;

/** Headings under which a number is a date, and no count of seconds. */
export const DATE_NAME = /date|datum|fecha|stamp|^year$/i;

/** Whether a number is a date, as 202201310600 is. Earlier ones would pass for seconds since 1970. */
export function isCompactDate(cell: string): boolean {
  return /^(1[89]|20)\d{6}(\d\d){0,3}$/.test(cell) && isDate(cell);
}

/** The columns of a date, and after them those of its clock and its zone, wherever in the row they stand. */
function withClockAndZone(cells: readonly string[], columns: readonly number[], clocked: boolean): number[] {
  const zoned = parseDate(columns.map((column) => cells[column]).join(" "), "dmy")?.zoned;
  const further = [clocked ? -1 : cells.findIndex(isClock), zoned ? -1 : cells.findIndex(isZone)];
  return [...columns, ...further.filter((column) => column >= 0 && !columns.includes(column))];
}

function partColumns({ headings, sample }: Table): number[] | undefined {
  if (headings.some(({ name }) => PARTS[0][0].test(name))) {
    const columns: number[] = [];
    for (const [pattern] of PARTS) {
      const column = headings.findIndex(({ name }, at) => pattern.test(name) && !columns.includes(at));
      if (column < 0) break;
      columns.push(column);
    }
    return columns.length >= 2 ? columns : undefined;
  }
  const misfit = PARTS.findIndex(([, low, high], column) =>
    column >= headings.length - 1 ||
    !sample.every((cells) => /^\d+$/.test(cells[column]) && +cells[column] >= low && +cells[column] <= high)
  );
  const count = misfit < 0 ? PARTS.length : misfit;
  // A column of seconds would not repeat itself, as one of years does.
  const repeats = sample.some((cells, row) => cells[0] === sample[row + 1]?.[0]);
  return count >= 3 && repeats ? [...new Array(count).keys()] : undefined;
}

function stampColumns({ headings, sample: [cells] }: Table): number[] | undefined {
  for (let first = 0; first < headings.length; first++) {
    // Spaces may have parted a date, as in "15 Aug 2019 6:00 PM", so the longest run that is one is taken.
    for (let count = Math.min(6, headings.length - first); count > 0; count--) {
      const run = cells.slice(first, first + count);
      const clocked = isClock(run[count - 1]) || /^([ap]m|utc|gmt|z)$/i.test(run[count - 1]) ||
        (count > 2 && first + count < headings.length && /^[+-]0\d(00|30|45)$/.test(run[count - 1])) ||
        (count === 2 && /^(time|hour|hr|hhmm)$/i.test(headings[first + 1].name));
      const alone = count === 1
        ? !isNumber(run[0]) || (isCompactDate(run[0]) && headings[first].units !== "s")
        : count === 3 && run.some((cell) => /^\p{L}+\.?$/u.test(cell));
      if (!(clocked || alone) || run.includes("") || !isDate(run.join(" "))) continue;
      return withClockAndZone(cells, run.map((_, k) => first + k), clocked || run[0].includes(":"));
    }
  }
}

/** The columns that make up a row's time: those that the user named, or else those that look it. */
export function timeColumns(table: Table, asked: unknown): number[] {
  const { headings, file: { check } } = table;
  if (asked !== undefined) {
    const columns = [asked].flat().map((column) => findColumn(headings, "time", column, check));
    if (columns.length > 0) return columns;
    throw check.range("time must name at least one column");
  }
  const named = headings.findIndex(({ name }, column) =>
    (TIME_NAME.test(name) || DATE_NAME.test(name)) && !name.includes("=") && isValue(table.sample[0][column])
  );
  const counted = table.sample[0].findIndex((cell) => isNumber(cell) || isClock(cell));
  const parts = partColumns(table);
  if (parts) return withClockAndZone(table.sample[0], parts, parts.length !== 3);
  return stampColumns(table) ?? [named >= 0 ? named : Math.max(counted, 0)];
}
