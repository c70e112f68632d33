/** The shape of the water: its coasts, its depths and its levels. */
import { CENTRE, type Place, shapeAt, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import { bisect } from "../../numerics/mod.ts";
import { type Checks, formatNumber, formatRange, isPlainObject } from "../../support/mod.ts";
import { readRelief } from "../shallow_water/relief.ts";
import { COORDINATES, type LevelSpacing, type OceanOptions } from "./options.ts";

/** The bed is moved, if need be, so that it leaves at least this share of the level that it cuts. */
const THINNEST = 0.2;

/** The depths of the interfaces, from 0 to `deepest` unless they are given one by one. */
export function readInterfaces(levels: LevelSpacing, deepest: number, check: Checks): readonly number[] {
  if (levels === undefined) throw check.type("levels is missing; give a count, { count, top } or a list of depths");
  if (typeof levels !== "number" && !isPlainObject(levels)) {
    const list = check.numbers("levels", levels);
    if (list[0] !== 0 || list.length < 2 || list.some((depth) => depth < 0)) {
      throw check.range(
        `levels must be the depths of the interfaces, from 0 at the surface and positive down, but they run from ${
          list[0]
        } to ${list.at(-1)}`,
      );
    }
    return check.ascending("levels", list);
  }
  const given = typeof levels === "number"
    ? undefined
    : check.options(levels as { count: number; top: number }, ["count", "top"], "levels");
  const count = check.number(given ? "levels.count" : "levels", given ? given.count : levels, {
    min: given ? 2 : 1,
    integer: true,
  });
  const interfaces = (ratio: number): number[] => {
    const sums = [0];
    for (let k = 0; k < count; k++) sums.push(sums[k] + ratio ** k);
    return sums.map((sum, k) => k === count ? deepest : deepest * sum / sums[count]);
  };
  if (!given) return interfaces(1);
  const top = check.number("levels.top", given.top, { above: 0, max: deepest / count });
  return interfaces(bisect((ratio) => interfaces(ratio)[1] >= top, 1, (deepest / top) ** (1 / (count - 1))));
}

/** A grid with depths and levels. Level 0 is the top. */
export class Basin {
  /** For sigma levels these are shares of the depth, and otherwise metres. */
  readonly interfaces: readonly number[];
  readonly count: number;
  readonly sigma: boolean;
  /** The grid with the bed's land added. */
  readonly grid: StructuredGrid;
  /** Whether the relief came from a `Field`. */
  readonly real: boolean;
  /** The depth at rest at the centres, the x faces and the y faces; zero on land and at walls. */
  readonly depths: readonly Float64Array[];
  readonly summary: { readonly depth: string; readonly levels: string };

  constructor(bare: StructuredGrid, options: OceanOptions, check: Checks) {
    const { bed, depth, minimumDepth } = options;
    const { grid, depthAt, real, summary } = readRelief(bare, { bed, depth, minimumDepth }, check);
    [this.grid, this.real] = [grid, real];
    const mask = waterMask(grid);
    if (mask?.includes(1) === false) throw check.range("every cell is land; leave some water in the grid");
    const given = new Float64Array(grid.x.length * grid.y.length).map((_, cell) =>
      mask?.[cell] === 0 ? 0 : depthAt(cell)
    );
    const deepest = given.reduce((most, value) => Math.max(most, value));
    const interfaces = readInterfaces(options.levels, deepest, check);
    const last = interfaces.at(-1)!;
    this.sigma = check.choice("coordinate", options.coordinate ?? "z", COORDINATES) === "sigma";
    if (!this.sigma && last < deepest * (1 - 1e-9)) {
      throw check.range(
        `levels end at ${formatNumber(last)} m, but the water is up to ${
          formatNumber(deepest)
        } m deep; add deeper levels`,
      );
    }
    const centres = this.sigma ? given : given.map((value) => value && fitted(Math.min(value, last), interfaces));
    const bottom = centres.reduce((most, value) => Math.max(most, value));
    this.interfaces = this.sigma
      ? interfaces.map((value) => value / last)
      : interfaces.slice(0, interfaces.findIndex((value) => value >= bottom) + 1);
    this.count = this.interfaces.length - 1;
    this.depths = [centres, ...[1, 2].map((place) => this.#faceDepths(centres, place))];
    const thicknesses = this.interfaces.slice(1).map((_, k) => this.span(k) * this.scale(deepest));
    this.summary = {
      depth: summary,
      levels: `${this.count} ${this.sigma ? "sigma" : "z"} levels, ${formatRange(thicknesses, "m")} thick` +
        (this.sigma ? " where it is deepest" : ""),
    };
  }

  #faceDepths(centres: Float64Array, place: Place): Float64Array {
    const [{ periodic }, [width, height], [columns, rows]] = [
      this.grid,
      shapeAt(this.grid, CENTRE),
      shapeAt(this.grid, place),
    ];
    const depthAt = (i: number, j: number): number => {
      [i, j] = [i < 0 && periodic[0] ? width - 1 : i, j < 0 && periodic[1] ? height - 1 : j];
      return i < 0 || i >= width || j < 0 || j >= height ? 0 : centres[j * width + i];
    };
    return new Float64Array(columns * rows).map((_, at) => {
      const [i, j] = [at % columns, Math.floor(at / columns)];
      const [a, b] = [depthAt(i, j), depthAt(i - (place & 1), j - (place >> 1))];
      return this.sigma && a * b > 0 ? (a + b) / 2 : Math.min(a, b);
    });
  }

  /** The upper interface of a level, which may lie beyond the ends. */
  top(level: number): number {
    return this.interfaces[Math.min(Math.max(level, 0), this.count)];
  }

  /** From a level's upper interface to its lower one; zero beyond the ends. */
  span(level: number): number {
    return this.top(level + 1) - this.top(level);
  }

  /** Halfway between a level's interfaces. A cell that the bed cuts keeps this as its depth. */
  middle(level: number): number {
    return (this.top(level) + this.top(level + 1)) / 2;
  }

  /** What turns those three into metres, in a column of some depth. */
  scale(depth: number): number {
    return this.sigma ? depth : 1;
  }

  /** The thickness at rest of a level in a column of some depth, m; zero below the bed. */
  thickness(level: number, depth: number): number {
    return this.sigma ? depth * this.span(level) : Math.max(0, Math.min(this.span(level), depth - this.top(level)));
  }

  /** The number of levels with water in a column of some depth. */
  levelsIn(depth: number): number {
    return this.sigma && depth > 0 ? this.count : this.interfaces.findIndex((value) => value >= depth);
  }
}

/** The nearest depth that leaves no sliver of a level. */
function fitted(depth: number, interfaces: readonly number[]): number {
  const level = interfaces.findIndex((value) => value >= depth) - 1;
  const [top, least] = [interfaces[level], THINNEST * (interfaces[level + 1] - interfaces[level])];
  return depth - top >= least ? depth : level > 0 && depth - top < least / 2 ? top : top + least;
}
