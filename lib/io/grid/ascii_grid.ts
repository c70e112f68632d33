/** ESRI ASCII grids, and GeoClaw's topotypes 2 and 3, which put each header value before its keyword. */
import type { Field } from "../../grids/mod.ts";
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { linesOf } from "../text/lines.ts";
import { isMissingMark, parseNumber } from "../text/numbers.ts";
import type { TableOptions } from "../text/table.ts";
import { sidecarOf } from "./geographic.ts";
import { evenAxis, type Placing, requireRoom, Window } from "./window.ts";

/** Each keyword, under the name that it is kept by. */
const KEYWORDS = new Map(
  Object.entries({
    ncols: ["ncols", "mx"],
    nrows: ["nrows", "my"],
    xllcorner: ["xllcorner"],
    yllcorner: ["yllcorner"],
    xllcenter: ["xllcenter", "xllcentre", "xlower", "xll"],
    yllcenter: ["yllcenter", "yllcentre", "ylower", "yll"],
    cellsize: ["cellsize"],
    dx: ["dx"],
    dy: ["dy"],
    nodata_value: ["nodata_value", "nodata", "nodataval", "no_data_value"],
  }).flatMap(([name, spellings]) => spellings.map((spelling) => [spelling, name] as const)),
);

/** What the format means where the header gives none. */
const USUAL_NODATA = -9999;
/** The header begins within this many lines. */
const TITLE_LINES = 50;

interface Header {
  readonly entries: ReadonlyMap<string, readonly number[]>;
  /** The number of lines before the values. */
  readonly length: number;
}

function headerEntry(line: string): [keyword: string, values: number[]] | undefined {
  if (line.length > 1000) return undefined;
  const words = line.toLowerCase().split(/[\s;=:"]|(?<!\d),|,(?!\d)/).filter((word) => word !== "");
  const at = words.findIndex((word) => KEYWORDS.has(word));
  if (at < 0) return undefined;
  const texts = at === 0 ? words.slice(1) : words.slice(0, at);
  const values = texts.map((text) => parseNumber(text, text.includes(",") ? "," : "."));
  const readable = values.every((value, k) => !Number.isNaN(value) || isMissingMark(texts[k]));
  return readable && values.length > 0 ? [KEYWORDS.get(words[at])!, values] : undefined;
}

/** The header, or `undefined` if the text is no such grid. */
export function asciiGridHeader(file: InputFile): Header | undefined {
  const entries = new Map<string, number[]>();
  let length = 0;
  for (const line of linesOf(file)) {
    const entry = headerEntry(line);
    if (entry && entries.has(entry[0])) throw file.malformed(`line ${length + 1} gives ${entry[0]} a second time`);
    if (entry) entries.set(...entry);
    else if (entries.size > 0 ? !/^[\s,;"]*(#.*)?$/.test(line) : length >= TITLE_LINES) break;
    length++;
  }
  return entries.has("ncols") || entries.has("nrows") ? { entries, length } : undefined;
}

function axesOf(file: InputFile, { entries, length }: Header, placing: Placing): [x: number[], y: number[]] {
  const lacks = (what: string): SyntaxError =>
    file.malformed(`the header, which ends at line ${length}, has no readable ${what}`);
  const counts = ["ncols", "nrows"].map((name) => {
    const [count, extra] = entries.get(name) ?? [];
    if (count === undefined || extra !== undefined) throw lacks(name);
    if (!Number.isInteger(count) || count < 1) throw file.malformed(`${name} must be a positive integer, got ${count}`);
    return count;
  });
  requireRoom(file, counts, placing);
  if (counts[0] * counts[1] > file.size) {
    throw file.truncated(`the header claims ${counts.join(" × ")} values, but there are only ${file.size} bytes`);
  }
  const [x, y] = ["x", "y"].map((name, axis) => {
    const step = entries.get(`d${name}`)?.[0] ?? entries.get("cellsize")?.at(-axis);
    if (step === undefined) throw lacks("cellsize");
    if (!(step > 0)) throw file.malformed(`cellsize must be positive, got ${step}`);
    const [corner, centre] = [entries.get(`${name}llcorner`), entries.get(`${name}llcenter`)];
    if (corner && centre) throw file.malformed(`the header gives both ${name}llcorner and ${name}llcenter`);
    if ((corner ?? centre)?.length !== 1) throw lacks(`${name}llcorner or ${name}llcenter`);
    return evenAxis(corner ? corner[0] + step / 2 : centre![0], step, counts[axis]);
  });
  return [x, y.reverse()];
}

/** How C libraries, and GRASS, print a missing value. */
const NOT_A_NUMBER = /^([+-]?nan(\(\w*\))?|-?1\.#(ind|qnan)\d*|\*)$/i;

/** Commas part the values where one is followed by a space, or where two share a word. Otherwise they are decimal. */
const PARTING_COMMA = /,\s|,"|,[^\s;,]*[,.-](?<![ed]-)|\.\d*,/i;

/** Reads the values as one stream, however they are broken into lines, and checks that whole lines make whole rows. */
export function readAsciiGrid(file: InputFile, header: Header, placing: Placing & TableOptions): Field {
  const { geographic, unit } = sidecarOf(file);
  const [x, y] = axesOf(file, header, placing).map((axis) => axis.map((position) => unit * position));
  const window = new Window(file, { x, y, geographic }, placing);
  const nodata = header.entries.get("nodata_value")?.[0] ?? USUAL_NODATA;
  // Single-precision markers, such as -3.4028235e38, are printed to various lengths.
  const slack = Math.abs(nodata) > 1e30 ? 1e-5 * Math.abs(nodata) : 0;
  const [row, everyColumn] = [new Float64Array(x.length), { start: 0, end: x.length }];
  let [number, column, rows, rowPerLine] = [0, 0, 0, false];
  let mark = placing.decimal && file.check.choice("decimal", placing.decimal, [".", ","] as const);
  let comma = mark === "," ? 32 : 44;
  for (const line of linesOf(file)) {
    if (++number <= header.length || line.startsWith("#")) continue;
    if (mark === undefined && /[.,]/.test(line)) {
      mark = line.includes(",") && !PARTING_COMMA.test(line) ? "," : ".";
      comma = mark === "," ? 32 : 44;
    }
    const before = rows * x.length + column;
    for (let at = 0, start = 0; at <= line.length; at++) {
      const code = at < line.length ? line.charCodeAt(at) : 32;
      if (code > 32 && code !== comma && code !== 59 && code !== 34 && code !== 160) continue;
      if (at > start) {
        const value = parseNumber(line, mark ?? ".", start, at);
        if (Number.isNaN(value) && !NOT_A_NUMBER.test(line.slice(start, at))) {
          throw file.malformed(`line ${number} has ${show(line.slice(start, at))} where a number belongs`);
        }
        if (rows === y.length) {
          throw file.malformed(`line ${number} goes on after the ${x.length} × ${y.length} values of the header`);
        }
        row[column++] = Math.abs(value - nodata) <= slack ? NaN : value;
        if (column === x.length) {
          window.put(row, everyColumn, { start: rows, end: ++rows });
          column = 0;
        }
      }
      start = at + 1;
    }
    const found = rows * x.length + column - before;
    if (before === 0) rowPerLine = found === x.length;
    if (rowPerLine && found > 0 && found !== x.length) {
      throw file.truncated(`line ${number} has ${found} values, but ncols is ${x.length}`);
    }
  }
  if (rows < y.length) {
    throw file.truncated(
      `it ends at line ${number}, after ${rows * x.length + column} of ${x.length * y.length} values`,
    );
  }
  return window.take();
}
