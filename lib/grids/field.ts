// @ts-types="npm:@types/ndarray@1.1.0"
import ndarray, { type NdArray } from "npm:ndarray@1.1.1";
import { Checks, Described, type Description, formatDuration, formatNumber, formatRange } from "../support/mod.ts";
import { bilinear, bracket, DRIFT, edgesOf, meanSpacing, type Weights, wrap } from "./axis.ts";
import { cropAxis, cropLongitudes, type Selection } from "./crop.ts";
import { StructuredGrid } from "./grid.ts";
import { resampleValues } from "./resample.ts";

/** What a {@linkcode Field} is made from. */
export interface FieldOptions {
  /** Ascending positions of the columns, in metres or degrees east. */
  x: ArrayLike<number>;
  /** Ascending positions of the rows, in metres or degrees north. Leave out for a field on a line. */
  y?: ArrayLike<number>;
  /** Row after row from the south, x fastest; NaN where missing. A `Float64Array` is kept, not copied. */
  values: ArrayLike<number>;
  /** What the values are, for titles. Default: none. */
  name?: string;
  /** Units of the values. Default: none. */
  units?: string;
  /** For heights and depths, the direction in which the values grow. Default: not stated. */
  positive?: "up" | "down";
  /** Whether x and y are longitude and latitude. Default `false`. */
  geographic?: boolean;
  /** The length after which each axis repeats, if it does. Longitudes that circle the globe need none. */
  period?: readonly (number | undefined)[];
  /** The model time that the values belong to, s. */
  time?: number;
}

/** A rectangle of positions; an axis left out is kept whole. */
export interface Region {
  /** West and east limits. Longitudes may be in either convention, and may cross the date line. */
  x?: readonly [number, number];
  /** South and north limits. */
  y?: readonly [number, number];
}

/**
 * Values on a rectangular array of points, with their positions and units. In a notebook it draws itself.
 *
 * @example Interpolate between four points
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Field } from "../../mod.ts";
 *
 * const field = new Field({ x: [0, 10], y: [0, 10], values: [0, 1, 2, 3], units: "m" });
 * assertEquals(field.at(5, 5), 1.5);
 * ```
 */
export class Field extends Described {
  /** Ascending positions of the columns. */
  readonly x: readonly number[];
  /** Ascending positions of the rows; `[0]` on a line. */
  readonly y: readonly number[];
  /** The values, indexed `[y][x]`, NaN where missing. */
  readonly values: NdArray<Float64Array>;
  /** What the values are. */
  readonly name: string;
  /** Units of the values. */
  readonly units: string;
  /** For heights and depths, the direction in which the values grow, if their file says. */
  readonly positive: "up" | "down" | undefined;
  /** Whether x and y are longitude and latitude in degrees. */
  readonly geographic: boolean;
  /** The length after which x and y repeat, where they do. */
  readonly period: readonly (number | undefined)[];
  /** The model time that the values belong to, s, if they come from a run. */
  readonly time: number | undefined;

  /** Checks the axes against the values. */
  constructor(options: FieldOptions) {
    super();
    const check = new Checks("build field");
    check.options(options, ["x", "y", "values", "name", "units", "positive", "geographic", "period", "time"]);
    this.x = check.ascending("x", options.x);
    this.y = check.ascending("y", options.y ?? [0]);
    const { values } = options;
    const count = this.x.length * this.y.length;
    if (values?.length !== count) {
      throw check.type(
        `values must be one flat array of ${this.x.length} × ${this.y.length} = ${count} numbers, got ${values?.length}`,
      );
    }
    this.values = ndarray(check.samples("values", values), [this.y.length, this.x.length]);
    this.name = check.string("name", options.name ?? "");
    this.units = check.string("units", options.units ?? "");
    this.positive = options.positive === undefined
      ? undefined
      : check.choice("positive", options.positive, ["up", "down"] as const);
    this.geographic = check.boolean("geographic", options.geographic ?? false);
    const [west, east] = edgesOf(this.x);
    const circles = this.geographic && east - west >= 360 - DRIFT * meanSpacing(this.x);
    const period = [circles ? 360 : options.period?.[0], options.period?.[1]];
    this.period = Object.freeze(
      period.map((length, axis) =>
        length === undefined ? length : check.number(`period[${axis}]`, length, { above: 0 })
      ),
    );
    this.time = options.time === undefined ? undefined : check.number("time", options.time);
    if (new.target === Field) Object.freeze(this);
  }

  /**
   * The value at a position, by bilinear interpolation. Missing neighbours are left out of the mean; where the
   * nearest point is missing, so is the result. A position beyond the outer cells is an error.
   *
   * @param x Metres, or degrees east in either convention.
   * @param y Metres or degrees north; not needed on a line.
   */
  at(x: number, y?: number): number {
    const check = new Checks("sample field");
    const north = this.y.length === 1 ? this.y[0] : check.number("y", y);
    const weights = weightsAt(this, check.number("x", x), north);
    if (!weights) throw check.range(`(${x}, ${north}) lies outside the field, which covers ${coverage(this)}`);
    return weightedSum(this.values.data, weights);
  }

  /** The points inside a region, limits included. Longitudes come back in the convention of the region. */
  crop(region: Region): Field {
    const [columns, rows] = selectRegion(this, region, new Checks("crop field"));
    const values = new Float64Array(columns.indices.length * rows.indices.length);
    let next = 0;
    for (const j of rows.indices) for (const i of columns.indices) values[next++] = this.values.get(j, i);
    const period = [region.x ? undefined : this.period[0], region.y ? undefined : this.period[1]];
    return derive(this, { x: columns.positions, y: rows.positions, values, period });
  }

  /**
   * The field on other points: the cell centres of a grid, or `size` cells over the same area. Finer points are
   * interpolated; coarser ones take the mean over their cell, and are missing where most of it is.
   */
  resample(target: StructuredGrid | { size: readonly number[] }): Field {
    const check = new Checks("resample field");
    if (target instanceof StructuredGrid) {
      requireSameCoordinates(this, target, "the field", check);
      const [x, y] = [target.x, target.y];
      return derive(this, { x, y, values: resampleValues(this, x, y, check), period: target.period });
    }
    check.options(target, ["size"]);
    const size = check.numbers("size", target.size, { min: 1, integer: true }, this.y.length > 1 ? 2 : 1);
    const [x, y] = [this.x, this.y].map((axis, index) => {
      const [low, high] = edgesOf(axis);
      const count = size[index] ?? 1;
      return Array.from({ length: count }, (_, cell) => low + (cell + 0.5) * (high - low) / count);
    });
    return derive(this, { x, y, values: resampleValues(this, x, y, check) });
  }

  /** A field on the same points with each value transformed. Missing values stay missing. */
  map(
    transform: (value: number, x: number, y: number) => number,
    label: { name?: string; units?: string } = {},
  ): Field {
    new Checks("map field").options(label, ["name", "units"]);
    const width = this.x.length;
    const values = this.values.data.map((value, index) =>
      Number.isNaN(value) ? NaN : transform(value, this.x[index % width], this.y[Math.floor(index / width)])
    );
    return derive(this, { values, positive: undefined, ...label });
  }

  /** Size, area and range. */
  override describe(): Description {
    const size = this.y.length > 1 ? `${this.x.length}×${this.y.length}` : `${this.x.length}`;
    const missing = this.values.data.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
    return {
      headline: `Field${this.name && ` "${this.name}"`} on ${size} points`,
      details: [
        ["covers", coverage(this)],
        ["values", formatRange(this.values.data, this.units) + (missing > 0 ? `, ${missing} missing` : "")],
        ...(this.time === undefined ? [] : [["time", formatDuration(this.time)] as const]),
      ],
    };
  }
}

/** Values as an array of some shape. */
export function arrayOf(values: Float64Array, shape: number[]): NdArray<Float64Array> {
  return ndarray(values, shape);
}

/** A field like `field`, but for the given changes. */
export function derive(field: Field, changes: Partial<FieldOptions>): Field {
  const { x, y, name, units, positive, geographic, period, time } = field;
  return new Field({ x, y, values: field.values.data, name, units, positive, geographic, period, time, ...changes });
}

/** The columns and rows that lie in a region. */
export function selectRegion(
  points: Pick<Field, "x" | "y" | "geographic">,
  region: Region,
  check: Checks,
): [columns: Selection, rows: Selection] {
  check.options(region, ["x", "y"]);
  const columns = points.geographic && region.x
    ? cropLongitudes(points.x, check.numbers("x", region.x, {}, 2), check)
    : cropAxis(points.x, region.x && check.interval("x", region.x));
  const rows = cropAxis(points.y, region.y && check.interval("y", region.y));
  if (columns.indices.length === 0 || rows.indices.length === 0) {
    throw check.range(`no point lies in the region; the field covers ${coverage(points)}`);
  }
  return [columns, rows];
}

/** The span of a field's or grid's points, in words. */
export function coverage({ x, y, geographic }: Pick<Field, "x" | "y" | "geographic">): string {
  const span = (axis: readonly number[]): string =>
    `${formatNumber(axis[0], 6)} to ${formatNumber(axis[axis.length - 1], 6)}`;
  if (geographic) return `${span(x)}° east, ${span(y)}° north`;
  return y.length > 1 ? `x ${span(x)}, y ${span(y)}` : `x ${span(x)}`;
}

/** `x` in the field's own longitude convention; unchanged on a plane. */
export function ownLongitude(field: Pick<Field, "x" | "geographic">, x: number): number {
  const [west, east] = edgesOf(field.x);
  return !field.geographic || (x >= west && x <= east) ? x : wrap(x, (west + east) / 2 - 180, 360);
}

/** Bilinear weights over the points that are present: empty where the nearest is not, `undefined` outside them all. */
export function pointWeights(
  points: Pick<Field, "x" | "y" | "geographic" | "period">,
  x: number,
  y: number,
  present: (index: number) => boolean,
): Weights | undefined {
  const across = bracket(points.x, ownLongitude(points, x), points.period[0]);
  const along = bracket(points.y, points.y.length === 1 ? points.y[0] : y, points.period[1]);
  return across && along && bilinear(across, along, points.x.length, present);
}

/** The weights that {@linkcode Field.at} applies. */
export function weightsAt(field: Field, x: number, y: number): Weights | undefined {
  return pointWeights(field, x, y, (index) => !Number.isNaN(field.values.data[index]));
}

/** Interpolates with given weights; NaN if there are none. */
export function weightedSum(values: ArrayLike<number>, weights: Weights): number {
  return weights.length === 0 ? NaN : weights.reduce((sum, [index, weight]) => sum + weight * values[index], 0);
}

/** Refuses to mix degrees with metres, or a map with a line. */
export function requireSameCoordinates(field: Field, grid: StructuredGrid, name: string, check: Checks): void {
  if (field.geographic !== grid.geographic) {
    const [has, needs] = field.geographic ? ["degrees", "metres"] : ["metres", "degrees"];
    throw check.range(`${name} has positions in ${has} but the grid in ${needs}; build the grid with gridOf(field)`);
  }
  if (grid.dimensions === 1 && field.y.length > 1) {
    throw check.range(`${name} has ${field.y.length} rows but the grid is a line; crop it to one row`);
  }
}
