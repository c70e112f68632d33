/** What every grid format comes down to, and the part of it that is wanted. */
import { Field, type FieldOptions, type Region, selectRegion } from "../../grids/mod.ts";
import { type Checks, formatNumber } from "../../support/mod.ts";
import { type InputFile, MOST_POINTS, MOST_VALUES } from "../input_file.ts";
import { extentOf, guessGeographic } from "./geographic.ts";

/** The points of a file's grid, in the order in which they are stored, and what its values are. */
export interface Raster extends Pick<FieldOptions, "name" | "units" | "positive"> {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Left out where the file does not say. */
  readonly geographic?: boolean;
}

/** What the user says about the points. */
export interface Placing {
  /** Read only this region, limits included, at the cost of its memory alone. Default: everything. */
  crop?: Region;
  /** Whether the positions are degrees, for a file that does not say. Default: judged from the positions. */
  geographic?: boolean;
}

/** Checks those options, before any of a large file is read. */
export function checkPlacing(check: Checks, { crop = {}, geographic = false }: Placing): void {
  check.boolean("geographic", geographic);
  const { x, y } = check.options(crop, ["x", "y"], "crop");
  if (x !== undefined) check.numbers("crop.x", x, {}, 2);
  if (y !== undefined) check.interval("crop.y", y);
}

/** Neighbouring stored indices, from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const CROP = "read a region with crop: { x, y }";

/** Refuses a header's claim before anything is made of that size. */
export function requireRoom(file: InputFile, counts: readonly number[], { crop }: Placing): void {
  counts.forEach((count, axis) => file.requireAtMost(count, MOST_POINTS, `the number of points along ${"xy"[axis]}`));
  if (!crop) {
    file.requireAtMost(counts[0] * (counts[1] ?? 1), MOST_VALUES, `the number of values, ${counts.join(" × ")},`, CROP);
  }
}

/** Positions `first + k × step`. */
export function evenAxis(first: number, step: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index * step);
}

/** Longitudes without the jump at which a file changes from 180 to -180, or from 360 to 0. */
function unwrapped(longitudes: readonly number[]): readonly number[] {
  if (longitudes.length < 3) return longitudes;
  let turns = 0;
  return longitudes.map((value, index) => {
    const jump = index > 0 ? value - longitudes[index - 1] : 0;
    if (Math.abs(jump) > 180) turns -= Math.sign(jump);
    return value + 360 * turns;
  });
}

/** An axis in ascending order, and the stored index of each of its points. */
function ascending(file: InputFile, name: string, stored: readonly number[]): [number[], (index: number) => number] {
  const last = stored.length - 1;
  if (last < 0) throw file.malformed(`it has no points along ${name}`);
  const sign = stored[last] < stored[0] ? -1 : 1;
  const fault = stored.findIndex((value, k) =>
    !Number.isFinite(value) || (k > 0 && sign * (value - stored[k - 1]) <= 0)
  );
  if (fault >= 0) {
    const after = fault > 0 ? `, after ${formatNumber(stored[fault - 1], 8)}` : "";
    throw file.malformed(
      `${name} must rise or fall steadily, but its point ${fault} is ${formatNumber(stored[fault], 8)}${after}`,
    );
  }
  return sign > 0 ? [[...stored], (index) => index] : [stored.toReversed(), (index) => last - index];
}

/** Which stored points are wanted, and where each belongs in the field. A reader hands it rows, in any order. */
export class Window {
  /** The stored columns that are wanted: several spans where the region crosses the file's seam. */
  readonly columns: readonly Span[];
  /** The stored rows that are wanted. */
  readonly rows: Span;
  readonly #label: Omit<FieldOptions, "values"> & { x: number[]; y: number[] };
  /** For each stored column and row, its index in the field, or -1. */
  readonly #targets: readonly Int32Array[];
  #values: Float64Array | undefined;

  constructor(file: InputFile, raster: Raster, placing: Placing) {
    const { name, units, positive } = raster;
    const geographic = placing.geographic ?? raster.geographic ??
      guessGeographic(file, extentOf(raster.x), extentOf(raster.y));
    const [x, storedColumn] = ascending(file, "x", geographic ? unwrapped(raster.x) : raster.x);
    const [y, storedRow] = ascending(file, "y", raster.y);
    if (geographic && Math.max(-y[0], y[y.length - 1]) > 90.01) {
      throw file.check.range(`y runs from ${y[0]} to ${y[y.length - 1]}, which is no latitude; pass geographic: false`);
    }
    const kept = selectRegion({ x, y, geographic }, placing.crop ?? {}, file.check);
    const count = kept[0].indices.length * kept[1].indices.length;
    file.requireAtMost(count, MOST_VALUES, "the number of values", "crop a smaller region");
    this.#label = { x: kept[0].positions, y: kept[1].positions, name, units, positive, geographic };
    this.#targets = [storedColumn, storedRow].map((stored, axis) => {
      const targets = new Int32Array([x, y][axis].length).fill(-1);
      kept[axis].indices.forEach((index, target) => targets[stored(index)] = target);
      return targets;
    });
    [this.columns, [this.rows]] = this.#targets.map(spansOf);
  }

  get #data(): Float64Array {
    return this.#values ??= new Float64Array(this.#label.x.length * this.#label.y.length).fill(NaN);
  }

  /** Takes a block of values, whose point (i, j) is `values[(i - columns.start) × across + (j - rows.start) × along]`. */
  put(values: ArrayLike<number>, columns: Span, rows: Span, across = 1, along = columns.end - columns.start): void {
    const [data, [toColumn, toRow], width] = [this.#data, this.#targets, this.#label.x.length];
    for (let j = rows.start; j < rows.end; j++) {
      if (toRow[j] < 0) continue;
      const row = toRow[j] * width;
      for (let i = columns.start, at = (j - rows.start) * along; i < columns.end; i++, at += across) {
        if (toColumn[i] >= 0) data[row + toColumn[i]] = values[at];
      }
    }
  }

  /** The wanted points in blocks of a few million at most, whose rows end at multiples of a file's tile height. */
  *blocks(tileHeight = 1): Generator<[columns: Span, rows: Span]> {
    for (const columns of this.columns) {
      const height = tileHeight * Math.ceil(2 ** 20 / (columns.end - columns.start) / tileHeight);
      for (let start = this.rows.start, end; start < this.rows.end; start = end) {
        end = Math.min(this.rows.end, (Math.floor(start / height) + 1) * height);
        yield [columns, { start, end }];
      }
    }
  }

  /** The values put so far as a field. The window is then empty again. */
  take(): Field {
    const values = this.#data;
    this.#values = undefined;
    return new Field({ ...this.#label, values });
  }
}

function spansOf(targets: Int32Array): Span[] {
  const spans: { start: number; end: number }[] = [];
  targets.forEach((target, index) => {
    if (target < 0) return;
    if (spans.at(-1)?.end === index) spans[spans.length - 1].end++;
    else spans.push({ start: index, end: index + 1 });
  });
  return spans;
}
