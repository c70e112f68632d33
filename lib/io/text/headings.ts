/** The names and units of a table's columns. */
import { sizeIn } from "../../grids/mod.ts";
import { type Checks, show, suggest } from "../../support/mod.ts";
import { type Delimiter, isValue, splitCells } from "./cells.ts";
import { isMissingMark } from "./numbers.ts";

/** What stands above a column. All is empty where nothing does. */
export interface Heading {
  /** As written. */
  readonly text: string;
  /** Without the units. */
  readonly name: string;
  readonly units: string;
}

/** Headings stand within this many lines that are not blank above the values. */
const REACH = 4;

/** As in "eta_mm", "eta/mm" and "Level in cm". A lone letter after a space is more likely a gauge's name. */
const TRAILING_UNITS =
  /^(.+?)(?:\s+in\s+|[_/]|\s(?=\w\S))((?:[ckm]|centi|kilo|milli)?met(?:er|re)s|c?m\/s|[ckm]?m|ft|feet|hpa|mbar|(?<=_)[sh])$/i;
/** The row of column formats, such as "20d", below the headings of the US Geological Survey's files. */
const FORMATS = /^(\d+[sdn]\s*)+$/;

function headingOf(cell: string, below = ""): Heading {
  const text = cell.replace(/^'(?='*\s*[=+\-@])/, "").replaceAll("（", "(").replaceAll("）", ")");
  const stated = isMissingMark(below) && below !== "MM" ? "" : below.replace(/^[([]|[)\]]$/g, "");
  const bracketed = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/.exec(text) ?? TRAILING_UNITS.exec(text);
  return { text, name: bracketed?.[1] ?? text, units: bracketed?.[2].trim() ?? stated };
}

/** A line cut into as many names as there are columns, if some way of cutting it does that. */
function namesIn(line: string, delimiter: Delimiter, width: number, stamp: number): string[] | undefined {
  const bare = line.replace(/^\s*(#+|%|\/\/|!)/, "").replace(/ {3,}/g, "  ");
  const parted = splitCells(bare, delimiter);
  while (parted.length > width && parted.at(-1) === "") parted.pop();
  const words = bare.trim().split(/\s+(?![\s([])/);
  const ways = delimiter === " " || delimiter === "\t"
    ? [parted, bare.trim().split(/\s*\t\s*|\s{2,}/), words]
    : [parted];
  // One name may stand over a date and a time that spaces have parted.
  const widened = delimiter === " " && stamp >= 0 ? ways.map((names) => names.toSpliced(stamp, 0, "")) : [];
  const padded = delimiter === " " ? [] : [[...parted, ""]];
  return [...ways, ...widened, ...padded].find((names) =>
    names.length === width && names.filter((name) => /\p{L}/u.test(name) && !isValue(name)).length > 0 &&
    names.filter((name) => name !== "").length >= Math.max(2, width / 2)
  );
}

const isUnits = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell === "" || /^[([].*[)\]]$/.test(cell)) ||
  cells.some((cell) => (["m", "m/s", "Pa"] as const).some((units) => sizeIn(units, cell) !== undefined));

/**
 * The headings in the lines above a table's values. A row of units may stand below the names.
 *
 * @param stamp The column of a time of day that follows a date, or -1.
 */
export function headingsIn(above: readonly string[], delimiter: Delimiter, width: number, stamp: number): Heading[] {
  const lines = above.filter((line) => /\p{L}/u.test(line) && !FORMATS.test(line)).slice(-REACH);
  const rows = lines.map((line) => namesIn(line, delimiter, width, stamp));
  const last = rows.findLastIndex((names) => names !== undefined);
  if (last < 0) return Array.from({ length: width }, () => headingOf(""));
  const [upper, lower] = [rows[last - 1], rows[last]!];
  if (upper && isUnits(lower)) return upper.map((name, column) => headingOf(name, lower[column]));
  const sparse = last + 1 < lines.length ? splitCells(lines[last + 1], delimiter) : [];
  return lower.map((name, column) => headingOf(name, sparse.length === width && isUnits(sparse) ? sparse[column] : ""));
}

/** A column as messages name it. */
export function columnLabel(headings: readonly Heading[], column: number): string {
  return headings[column].text ? JSON.stringify(headings[column].text) : String(column);
}

/** The column that a user named, by its number from 0 or by its heading with or without the units. */
export function findColumn(headings: readonly Heading[], option: string, asked: unknown, check: Checks): number {
  if (typeof asked !== "string") return check.number(option, asked, { integer: true, min: 0, below: headings.length });
  const squeezed = (text: string): string => text.toLowerCase().replace(/\s/g, "");
  const tests = [
    ({ text, name }: Heading): boolean => text === asked || name === asked,
    ({ text, name }: Heading): boolean => [text, name].some((own) => squeezed(own) === squeezed(asked)),
  ];
  for (const test of tests) {
    const found = [...headings.keys()].filter((column) => test(headings[column]));
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw check.range(`columns ${found.join(" and ")} are all ${show(asked)}; give ${option} as a number`);
    }
  }
  const names = headings.map(({ name }) => name).filter((name) => name !== "");
  const cure = names.length > 0 ? suggest(asked, names) : `it has no headings, so give ${option} as a number from 0`;
  throw check.range(`it has no column ${show(asked)}; ${cure}`);
}

/** The column that was asked for, or else the only candidate. Where there are several, the error lists them. */
export function chooseColumn(
  headings: readonly Heading[],
  candidates: readonly number[],
  asked: unknown,
  check: Checks,
): number {
  if (asked !== undefined) return findColumn(headings, "variable", asked, check);
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) throw check.range("it has no column of values besides the positions or times");
  const listed = candidates.map((column) => columnLabel(headings, column)).join(", ");
  throw check.range(`it holds several columns of values; pass one as variable: ${listed}`);
}
