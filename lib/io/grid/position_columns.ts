/** Which columns of a table hold positions, and what their headings say of them. */
import { sizeIn } from "../../grids/mod.ts";
import { show, warn } from "../../support/mod.ts";
import { bearingOf, roleOfName } from "../netcdf/coordinates.ts";
import { columnLabel, findColumn, type Heading } from "../text/headings.ts";
import type { Table } from "../text/table.ts";

/** The option that names them. */
export interface Positions {
  /** Tables: the columns of x and y, by heading or number from 0. Default: found by heading, or else the first two. */
  positions?: readonly [x: string | number, y: string | number];
}

const LONGITUDE = /^(lon|long|lng|longitud[eo]?|longitudine|l(ä|ae)nge(ngrad)?)$/;
/** Words that mark x and y, wherever in a heading they stand. */
const WORDS = [
  [LONGITUDE, /^(x|xcoord|e|east|easting|rechtswert)$/],
  [/^(lat|latitud[eo]?|latitudine|breite(ngrad)?)$/, /^(y|ycoord|n|north|northing|hochwert)$/],
];
const ROW_NUMBER = /^(|[fo]?id|objectid|index|no\.?|nr\.?|node|point|#)$/i;

const hasWord = ({ name }: Heading, pattern: RegExp): boolean =>
  name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").toLowerCase().split(/\P{L}+/u).some((word) => pattern.test(word));

function namedColumns({ headings, file: { check } }: Table, numeric: number[], asked: unknown): (number | undefined)[] {
  if (asked !== undefined) {
    if (!Array.isArray(asked) || asked.length !== 2) {
      throw check.type(`positions must be the columns of x and y, such as [1, 0], got ${show(asked)}`);
    }
    const columns = asked.map((column) => findColumn(headings, "positions", column, check));
    if (columns[0] === columns[1]) throw check.range(`positions names column ${columns[0]} twice`);
    return columns;
  }
  const exact = ["x", "y"].map((role) => numeric.find((column) => roleOfName(headings[column].name) === role));
  const loose = WORDS.map((patterns, axis) =>
    exact[axis] ?? numeric.find((column) => patterns.some((pattern) => hasWord(headings[column], pattern)))
  );
  // A lone "n" or "e" is more likely something else.
  return loose.includes(undefined) || loose[0] === loose[1] ? exact : loose;
}

/** The columns of x and y, and the others that could hold values. Without headings, x is first and y second. */
export function positionColumns(table: Table, asked: unknown): [x: number, y: number, others: number[]] {
  const { headings, file } = table;
  const numeric = [...headings.keys()].filter((column) => table.isNumeric(column));
  const named = namedColumns(table, numeric, asked);
  const headed = headings.some(({ text }) => text !== "");
  // Where a column's first rows hold no number at all, reading it gives the error that names the line.
  const usable = numeric.length > 2
    ? numeric.filter((column) => !(column === 0 && headed && numeric.length > 3 && ROW_NUMBER.test(headings[0].text)))
    : [...headings.keys()].filter((column) => table.sample.some((cells) => cells[column] !== ""));
  const free = usable.filter((column) => !named.includes(column));
  const [x, y] = named.map((column) => column ?? free.shift());
  if (x === undefined || y === undefined || free.length === 0) {
    throw file.malformed(
      `it has ${usable.length} columns where x, y and a value are needed; if it is a record in time, use readSeries`,
    );
  }
  if (headed && named.includes(undefined)) {
    const [first, second] = [x, y].map((column) => columnLabel(headings, column));
    warn(
      `${JSON.stringify(file.path)} does not say which columns are x and y: taken as ${first} and ${second}; pass ` +
        `positions: [${first}, ${second}] to settle it`,
    );
  }
  return [x, y, free];
}

/** Whether the heading of x says that it is in degrees, or that it is not. */
export function isInDegrees(heading: Heading): boolean | undefined {
  if (/^lon/i.test(heading.name) || hasWord(heading, LONGITUDE) || /^(deg|°)/i.test(heading.units)) return true;
  return sizeIn("m", heading.units) || /^(east|rechts)/i.test(heading.name) ? false : undefined;
}

/** Whether a column counts degrees west or south, whatever sign it gives them. */
export function countsBackwards({ name, units }: Heading): boolean {
  return /^[WS]$/.test(units) || Boolean(bearingOf(units || (/(deg|°).*/i.exec(name)?.[0] ?? ""))?.reversed);
}
