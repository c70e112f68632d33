import { type Chart, Checks, type Description, formatDuration, formatNumber, formatRange } from "../support/mod.ts";
import { bracket, edgesOf } from "./axis.ts";
import { arrayOf, coverage, derive, Field, type FieldOptions, weightedSum, weightsAt } from "./field.ts";
import type { Quantity } from "./forcing.ts";
import { checkedQuantity } from "./sample.ts";

/** What a {@linkcode Field3D} is made from. Its `values` hold level after level, from the lowest. */
export interface Field3DOptions extends FieldOptions {
  /** Ascending heights of the levels, m, positive up; with `depth`, their share of it, from −1 to 0. */
  z: ArrayLike<number>;
  /** For levels that follow the bed: the depth of each column, row after row, m. A height is then z × depth. */
  depth?: ArrayLike<number>;
  /** What `z` measures, where that is not height but density, pressure or the like. Default: height. */
  vertical?: { name: string; units: string };
}

/**
 * New levels for a {@linkcode Field3D}, in ascending order: heights, m; shares of the `depth`, from −1 to 0; or the `values`
 * of another field.
 */
export type Levels =
  | { z: ArrayLike<number> }
  | { sigma: ArrayLike<number>; depth: Quantity }
  | { of: Field3D; values: ArrayLike<number> };

/** A surface through a {@linkcode Field3D}: at a height, or where another field takes a value. */
export type Surface = { z: Quantity } | { of: Field3D; value: number };

/** A section through levels that follow the bed has this many rows for each level. */
const ROWS_PER_LEVEL = 4;
const HEIGHT = { kind: "length", label: "z", units: "m" } as const;

/** A profile, whose `x` is the height, or a section, whose `y` is. */
class Upright extends Field {
  readonly #axes: { readonly up: Chart["y"]; readonly along?: Chart["x"] };

  /** @param along The horizontal axis of a section. */
  constructor(options: FieldOptions, vertical?: Field3D["vertical"], along?: Chart["x"]) {
    super(options);
    this.#axes = { up: vertical ? { label: vertical.name, units: vertical.units } : HEIGHT, along };
    Object.freeze(this);
  }

  override chart(): Chart {
    const { name, units, time, x, y, values: { data: values } } = this;
    const [{ up, along }, label] = [this.#axes, { label: name, units }];
    const heading = { title: name, note: time === undefined ? undefined : `t = ${formatDuration(time)}`, y: up };
    // Levels that lie wholly in the bed are left out, but for one that shows where it begins.
    const first = Math.max(0, values.findIndex((value) => !Number.isNaN(value)));
    if (!along) {
      return { ...heading, x: label, marks: [{ type: "curve", x: values.subarray(first), y: x.slice(first) }] };
    }
    const row = Math.max(0, Math.floor(first / x.length) - 1);
    const shown = { x, y: y.slice(row), values: values.subarray(row * x.length) };
    return { ...heading, x: along, colour: label, marks: [{ type: "raster", ...shown, land: true }] };
  }
}

/** Values at ascending heights, as a field that draws itself with the height upwards. */
export function profileOf(
  z: ArrayLike<number>,
  values: ArrayLike<number>,
  label: Pick<Field3DOptions, "name" | "units" | "time" | "vertical">,
): Field {
  return new Upright({ x: z, values, name: label.name, units: label.units, time: label.time }, label.vertical);
}

function topLevel(options: Field3DOptions, check: Checks): FieldOptions {
  const { z, depth: _depth, vertical: _vertical, values, ...rest } = check.record("options", options);
  const [levels, points] = [check.ascending("z", z).length, (rest.x?.length ?? 0) * (rest.y?.length ?? 1)];
  if (values?.length !== levels * points) {
    throw check.type(`values must be one flat array of ${levels} levels × ${points} points, got ${values?.length}`);
  }
  return { ...rest, values: Array.prototype.slice.call(values, (levels - 1) * points) };
}

/**
 * Values on levels. Wherever a {@linkcode Field} is wanted it stands for its top level, which is also what it draws.
 *
 * @example A profile and a slice
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Field3D } from "../../mod.ts";
 *
 * const field = new Field3D({ x: [0, 10], z: [-30, -10], values: [4, 6, 14, 16], units: "°C" });
 * assertEquals(field.profile(5).at(-20), 10);
 * assertEquals(field.slice({ z: -30 }).at(5), 5);
 * ```
 */
export class Field3D extends Field {
  /** Ascending heights of the levels, m; with `depth`, their share of it. */
  readonly z: readonly number[];
  /** For levels that follow the bed, the depth of each column, row after row, m. */
  readonly depth: Float64Array | undefined;
  /** What `z` measures, where that is not height. */
  readonly vertical: { readonly name: string; readonly units: string } | undefined;
  /** All the values, indexed `[z][y][x]`, NaN where missing. */
  readonly volume: Field["values"];

  /** Checks the axes against the values. */
  constructor(options: Field3DOptions) {
    const check = new Checks("build field");
    super(topLevel(options, check));
    this.z = check.ascending("z", options.z);
    this.volume = arrayOf(check.samples("values", options.values), [this.z.length, this.y.length, this.x.length]);
    if (options.depth !== undefined && options.depth?.length !== this.values.size) {
      throw check.type(`depth must hold one number for each of the ${this.values.size} columns`);
    }
    this.depth = options.depth && check.samples("depth", options.depth);
    if (options.vertical !== undefined) {
      const { name, units } = check.options(options.vertical, ["name", "units"], "vertical");
      if (this.depth) throw check.type("levels with a depth are shares of it; leave vertical out");
      this.vertical = Object.freeze({
        name: check.string("vertical.name", name),
        units: check.string("vertical.units", units),
      });
    }
    Object.freeze(this);
  }

  /** The height of every point, m, or its `vertical`. Its slice at a density or a pressure is the height of that surface. */
  get heights(): Field3D {
    const { size } = this.values;
    const values = this.volume.data.map((value, at) =>
      Number.isNaN(value) ? NaN : this.z[Math.floor(at / size)] * (this.depth?.[at % size] ?? 1)
    );
    return like(this, { values, name: "z", units: "m", ...this.vertical });
  }

  /**
   * The value at a position: linear between points, and missing below the bed.
   *
   * @param z The height, m. Default: that of the top level.
   */
  override at(x: number, y?: number, z?: number): number {
    if (z === undefined) return super.at(x, y);
    const check = new Checks("sample field");
    return sample(this, x, y, checkedHeight(this, z, check), check);
  }

  /** A field on the same points with each value transformed. Missing values stay missing. */
  override map(
    transform: (value: number, x: number, y: number, z: number) => number,
    label: { name?: string; units?: string } = {},
  ): Field3D {
    new Checks("map field").options(label, ["name", "units"]);
    const [{ x, y }, heights] = [this, this.heights.volume.data];
    const values = this.volume.data.map((value, at) =>
      Number.isNaN(value)
        ? NaN
        : transform(value, x[at % x.length], y[Math.floor(at / x.length) % y.length], heights[at])
    );
    return like(this, { values, ...label });
  }

  /** The columns inside a region, limits included. */
  override crop(region: Parameters<Field["crop"]>[0]): Field3D {
    const numbered = derive(this, { values: this.values.data.map((_, at) => at) }).crop(region);
    const [kept, { size }] = [numbered.values.data, this.values];
    const values = new Float64Array(kept.length * this.z.length)
      .map((_, at) => this.volume.data[Math.floor(at / kept.length) * size + kept[at % kept.length]]);
    const depth = this.depth && kept.map((column) => this.depth![column]);
    return like(this, { x: numbered.x, y: numbered.y, period: numbered.period, values, depth });
  }

  /**
   * A map on one surface. `z` is a height, or a `Field` or function that gives one. With `of` and `value` it is the
   * highest surface on which another field of the same points, such as density or pressure, has that value.
   */
  slice(surface: Surface): Field {
    const check = new Checks("slice field");
    const { z, of, value } = check.options(surface, ["z", "of", "value"]) as Record<string, unknown>;
    if ((z === undefined) === (of === undefined)) throw check.type("give either { z } or { of, value }");
    const { x, y, values: { data, size } } = this;
    if (z !== undefined) {
      const given = checkedQuantity(check, "z", z);
      if (typeof given === "number") checkedHeight(this, given, check);
      return derive(this, { values: atColumns(this, given).map((height, at) => inColumn(this, at, height)) });
    }
    const other = check.instance("of", of, Field3D, "a field on levels, such as a result's density");
    if ([other.x, other.y, other.z].join(";") !== [x, y, this.z].join(";")) {
      throw check.range(`"${other.name}" and "${this.name}" lie on different points; choose two at cell centres`);
    }
    const [target, own, guide] = [check.number("value", value), this.volume.data, other.volume.data];
    const values = data.map((_, column) => {
      for (let at = own.length - size + column; at >= 0; at -= size) {
        if (guide[at] === target) return own[at];
        const share = (target - guide[at]) / (guide[at - size] - guide[at]);
        if (share > 0 && share < 1) return own[at] + share * (own[at - size] - own[at]);
      }
      return NaN;
    });
    return derive(this, { values });
  }

  /**
   * The same water in another vertical coordinate, linear between the old levels and missing where they do not reach.
   * `heights.onLevels({ of, values })` gives the heights of the new levels, and as `of` it leads back to z.
   */
  onLevels(levels: Levels): Field3D {
    const check = new Checks("change levels");
    const given = check.options(levels, ["z", "sigma", "depth", "of", "values"]) as Record<string, unknown>;
    const kind = Object.keys(given).filter((name) => given[name] !== undefined).sort().join();
    const stack = (
      z: readonly number[],
      level: (z: number) => Float64Array,
      more: Partial<Field3DOptions>,
    ): Field3D => {
      const values = new Float64Array(z.length * this.values.size);
      z.forEach((place, k) => values.set(level(place), k * this.values.size));
      return like(this, { z, values, depth: undefined, vertical: undefined, ...more });
    };
    if (kind === "of,values") {
      const of = check.instance("of", given.of, Field3D, "a field on levels, such as a result's density");
      const vertical = of.name === "z" && of.units === "m" ? undefined : { name: of.name, units: of.units };
      return stack(check.ascending("values", given.values), (value) => this.slice({ of, value }).values.data, {
        vertical,
      });
    }
    if (kind !== "z" && kind !== "depth,sigma") throw check.type("give { z }, { sigma, depth } or { of, values }");
    if (this.vertical) {
      throw check.range(
        `the levels are of ${
          this.vertical.name || "another field"
        }, not height; give { of, values } with their heights`,
      );
    }
    if (kind === "z") return stack(check.ascending("z", given.z), (z) => this.slice({ z }).values.data, {});
    const sigma = check.ascending("sigma", check.numbers("sigma", given.sigma, { min: -1, max: 0 }));
    const depth = atColumns(this, checkedQuantity(check, "depth", given.depth)).map((value) => value > 0 ? value : NaN);
    if (depth.every(Number.isNaN)) throw check.range("depth is nowhere above 0; give it positive down");
    return stack(sigma, (share) => depth.map((value, at) => inColumn(this, at, share * value)), { depth });
  }

  /** The upright section at one `x` or one `y`, as a field whose `y` is the height. A grid of one row needs neither. */
  section(where: { x?: number; y?: number } = {}): Field {
    const check = new Checks("cut section");
    const { x, y = this.y.length === 1 && x === undefined ? this.y[0] : undefined } = check.options(where, ["x", "y"]);
    if ((x === undefined) === (y === undefined)) throw check.type("give either { x } or { y }");
    const [along, rows] = [x === undefined ? this.x : this.y, ROWS_PER_LEVEL * this.z.length];
    const [low, high] = reach(this);
    const z = this.depth ? Array.from({ length: rows }, (_, k) => low + (k + 0.5) / rows * (high - low)) : this.z;
    const values = z.flatMap((height) => along.map((place) => sample(this, x ?? place, y ?? place, height, check)));
    const axis: Chart["x"] = this.geographic
      ? { kind: x === undefined ? "longitude" : "latitude" }
      : { kind: "length", label: x === undefined ? "x" : "y", units: "m" };
    return new Upright(
      { x: along, y: z, values, name: this.name, units: this.units, time: this.time },
      this.vertical,
      axis,
    );
  }

  /** The column at a position, as a field whose `x` is the height. */
  profile(x: number, y?: number): Field {
    const check = new Checks("take profile");
    const weights = columnsAround(this, x, y, check);
    if (weights.length === 0) throw check.range(`(${x}, ${y ?? this.y[0]}) is on land; choose a place in the water`);
    const z = this.z.map((level) => level * (this.depth ? weightedSum(this.depth, weights) : 1));
    const { size } = this.values;
    const level = (k: number): Float64Array => this.volume.data.subarray(k * size, (k + 1) * size);
    return profileOf(z, z.map((_, k) => derive(this, { values: level(k) }).at(x, y)), this);
  }

  /** Size, area, heights and range. */
  override describe(): Description {
    const [low, high] = reach(this).map((height) => formatNumber(height, 4));
    const { name, units } = this.vertical ?? { name: "z", units: "m" };
    return {
      headline: `Field${this.name && ` "${this.name}"`} on ${this.x.length}×${this.y.length}×${this.z.length} points`,
      details: [
        ["covers", `${coverage(this)}, ${name} ${low} to ${high} ${units}${this.depth ? " on sigma levels" : ""}`],
        ["values", formatRange(this.volume.data, this.units)],
        ...(this.time === undefined ? [] : [["time", formatDuration(this.time)] as const]),
      ],
    };
  }
}

/** The options that would build a field on levels again. */
export function optionsOf(field: Field3D): Field3DOptions {
  const { x, y, z, depth, vertical, name, units, geographic, period, time } = field;
  return { x, y, z, depth, vertical, name, units, geographic, period, time, values: field.volume.data };
}

function like(field: Field3D, changes: Partial<Field3DOptions>): Field3D {
  return new Field3D({ ...optionsOf(field), ...changes });
}

/** The lowest and highest heights that the cells cover. Levels under water reach the surface. */
function reach({ z, depth, vertical }: Field3D): [number, number] {
  if (depth) return [-depth.reduce((most, value) => value > most ? value : most, 0), 0];
  const [low, high] = edgesOf(z);
  return [low, z.at(-1)! <= 0 && !vertical ? 0 : high];
}

function checkedHeight(field: Field3D, z: number, check: Checks): number {
  const top = reach(field)[1];
  if (check.number("z", z) <= top || field.vertical) return z;
  throw check.range(`z = ${z} lies above the levels, which end at ${formatNumber(top, 4)} m; heights are positive up`);
}

/** A quantity at each column. */
function atColumns({ x, y, values: { data } }: Field3D, given: Quantity): Float64Array {
  const valueAt = (x: number, y: number): number =>
    typeof given === "number" ? given : given instanceof Field ? given.at(x, y) : given(x, y);
  return data.map((_, at) => valueAt(x[at % x.length], y[Math.floor(at / x.length)]));
}

/** The value at a height in one column; missing where the nearest level is. */
function inColumn(field: Field3D, column: number, height: number): number {
  const { z, depth, vertical, volume: { data }, values: { size } } = field;
  const place = height / (depth?.[column] ?? 1);
  const inside = depth ? place >= -1 && place <= 0 : !vertical && (z.length === 1 || (place > z.at(-1)! && place <= 0));
  const around = depth && !inside ? undefined : bracket(z, inside ? Math.min(Math.max(place, z[0]), z.at(-1)!) : place);
  if (!around) return NaN;
  const [low, high, weight] = [data[around[0] * size + column], data[around[1] * size + column], around[2]];
  return Number.isNaN(low + high) ? (weight < 0.5 ? low : high) : low + weight * (high - low);
}

const footprints = new WeakMap<Field3D, Field>();

/** A map that is missing only where every level is. An isopycnal, unlike a top level, may be absent over water. */
function footprint(field: Field3D): Field {
  if (!footprints.has(field)) {
    const values = new Float64Array(field.values.size).fill(NaN);
    field.volume.data.forEach((value, at) => Number.isNaN(value) || (values[at % values.length] = 0));
    footprints.set(field, derive(field, { values }));
  }
  return footprints.get(field)!;
}

function columnsAround(
  field: Field3D,
  x: number,
  y: number | undefined,
  check: Checks,
): readonly (readonly [number, number])[] {
  const north = field.y.length === 1 ? field.y[0] : check.number("y", y);
  const weights = weightsAt(footprint(field), check.number("x", x), north);
  if (!weights) throw check.range(`(${x}, ${north}) lies outside the field, which covers ${coverage(field)}`);
  return weights;
}

function sample(field: Field3D, x: number, y: number | undefined, z: number, check: Checks): number {
  let [sum, total, heaviest, heaviestPresent] = [0, 0, 0, 0];
  for (const [column, weight] of columnsAround(field, x, y, check)) {
    const value = inColumn(field, column, z);
    heaviest = Math.max(heaviest, weight);
    if (Number.isNaN(value)) continue;
    [sum, total, heaviestPresent] = [sum + weight * value, total + weight, Math.max(heaviestPresent, weight)];
  }
  return total > 0 && heaviestPresent >= heaviest - 1e-6 ? sum / total : NaN;
}
