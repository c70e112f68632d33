import { cellWidth, Field, type Quantity, type StructuredGrid, waterMask } from "../grids/mod.ts";
import { checkedGrid, readRelief, type Side, SIDES } from "../models/mod.ts";
import { factorSize, lowestModes } from "../numerics/mod.ts";
import { type Chart, Checks, Described, type Description, formatDuration, show } from "../support/mod.ts";

/** Options of {@linkcode basinModes}. */
export interface BasinModeOptions {
  /** Elevation of the bed, positive up, m. Cells at or above zero, or missing, are land. */
  bed?: Quantity;
  /** In place of `bed`: the depth, positive down, m. */
  depth?: Quantity;
  /** Shallower water is deepened to this, m. Default 0. */
  minimumDepth?: number;
  /** How many modes to find, slowest first. Default 6. */
  count?: number;
  /** The sides at which the level is held, as at the mouth of a bay. Default: none. */
  open?: readonly Side[];
  /** m/s². Default 9.81. */
  gravity?: number;
}

/** The free oscillations of a basin, slowest first. */
export class BasinModes extends Described {
  /** @internal */
  constructor(
    /** The period of each, s. */
    readonly periods: readonly number[],
    /** The level of each, scaled so that its largest swing is 1. */
    readonly shapes: readonly Field[],
    /** The share of the water's area that takes part in each: 2/3 for a cosine, and near 0 for a mode of one small bay. */
    readonly extents: readonly number[],
  ) {
    super();
    Object.freeze(this);
  }

  /** A table of the periods. */
  override describe(): Description {
    const rows = this.periods.map((period, k) => [k + 1, formatDuration(period), this.extents[k]]);
    return { headline: "Normal modes", details: [], table: { columns: ["mode", "period", "extent"], rows } };
  }

  /** @internal */
  override chart(): Chart[] {
    return this.shapes.map(({ x, y, values: { data }, geographic, name }): Chart => {
      if (y.length === 1) return { title: name, x: { kind: "length" }, marks: [{ type: "curve", x, y: data }] };
      return {
        ...{ title: name, trueShape: true, colour: { range: [-1, 1], palette: "diverging" } },
        ...{ x: { kind: geographic ? "longitude" : "length" }, y: { kind: geographic ? "latitude" : "length" } },
        marks: [{ type: "raster", x, y, values: data, land: true }],
      };
    });
  }
}

/** The most values that the factored operator may hold: about a gigabyte. */
const LARGEST_FACTOR = 2 ** 27;

/** −div(H grad) on the wet cells, numbered along the shorter axis first. */
function operatorOf(grid: StructuredGrid, depthAt: (cell: number) => number, open: readonly Side[]): {
  cells: number[];
  area: Float64Array;
  diagonal: Float64Array;
  below: [number, number, number][];
  /** The unknowns that lie on an open side. */
  held: number[];
} {
  const [width, height, mask] = [grid.x.length, grid.y.length, waterMask(grid)];
  const byRows = grid.periodic[0] || (width <= height && !grid.periodic[1]);
  const cells = Array.from(
    { length: width * height },
    (_, k) => byRows ? k : k % height * width + Math.floor(k / height),
  )
    .filter((cell) => mask?.[cell] !== 0);
  const numbers = new Map(cells.map((cell, k) => [cell, k]));
  const [area, diagonal] = [0, 1].map(() => new Float64Array(cells.length));
  const [below, held]: [[number, number, number][], number[]] = [[], []];
  cells.forEach((cell, own) => {
    const at = [cell % width, Math.floor(cell / width)];
    area[own] = cellWidth(grid, 0, grid.y[at[1]]) * cellWidth(grid, 1, 0);
    for (let side = 0; side < 2 * grid.dimensions; side++) {
      const [axis, step] = [side >> 1, side & 1 ? 1 : -1];
      const latitude = grid.y[at[1]] + (axis === 1 ? step * grid.spacing[1] / 2 : 0);
      const aspect = cellWidth(grid, 1 - axis, latitude) / cellWidth(grid, axis, latitude);
      const wrapped = (at[axis] + step + grid.size[axis]) % grid.size[axis];
      if (wrapped !== at[axis] + step && !grid.periodic[axis]) {
        if (!open.includes(SIDES[side])) continue;
        diagonal[own] += 2 * aspect * depthAt(cell);
        held.push(own);
        continue;
      }
      const other = numbers.get(axis === 0 ? at[1] * width + wrapped : wrapped * width + at[0]);
      if (other === undefined || other === own) continue;
      const conductance = aspect * (depthAt(cell) + depthAt(cells[other])) / 2;
      diagonal[own] += conductance;
      if (other < own) below.push([own, other, -conductance]);
    }
  });
  return { cells, area, diagonal, below, held };
}

/** The unknowns of each body of water that touches no open side. */
function closedBodies(count: number, links: readonly (readonly number[])[], held: readonly number[]): number[][] {
  const leader = Int32Array.from({ length: count }, (_, k) => k);
  const root = (k: number): number => {
    while (leader[k] !== k) k = leader[k] = leader[leader[k]];
    return k;
  };
  for (const [a, b] of links) leader[root(a)] = root(b);
  const bodies = Map.groupBy(leader.keys(), root);
  for (const k of held) bodies.delete(root(k));
  return [...bodies.values()];
}

/**
 * The seiches of a lake, bay or harbour: the slowest modes of the linear equations on the C grid, without rotation or
 * friction.
 *
 * @example Merian's period of a rectangular lake
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { basinModes, km, planeGrid } from "../../mod.ts";
 *
 * const { periods } = basinModes(planeGrid({ size: [100, 10], extent: [50 * km, 5 * km] }), { depth: 10, gravity: 10 });
 * assertAlmostEquals(periods[0], 2 * 50 * km / 10, 1);
 * ```
 */
export function basinModes(bare: StructuredGrid, options: BasinModeOptions): BasinModes {
  const check = new Checks("find basin modes");
  checkedGrid(check, bare);
  const { bed, depth, minimumDepth = 0, count = 6, open = [], gravity = 9.81 } = check.options(options, [
    "bed",
    "depth",
    "minimumDepth",
    "count",
    "open",
    "gravity",
  ]);
  check.number("gravity", gravity, { above: 0 });
  if (!Array.isArray(open)) throw check.type(`open must be an array of sides such as ["west"], got ${show(open)}`);
  for (const side of open) check.choice("open", side, SIDES.filter((_, index) => bare.periodic[index >> 1] === false));
  const { grid, depthAt } = readRelief(bare, { bed, depth, minimumDepth }, check);
  const { cells, area, diagonal, below, held } = operatorOf(grid, depthAt, open);
  const bodies = closedBodies(cells.length, below, held);
  const size = cells.length - bodies.length;
  check.number("count", count, { min: 1, max: Math.min(size, 200), integer: true });
  if (factorSize({ diagonal, below }) > LARGEST_FACTOR) {
    throw check.range(`${cells.length} wet cells are too many; the slow modes need far fewer, so resample the bed`);
  }

  // A closed body can stand at any level. A small shift makes the operator definite, and that mode is projected out.
  const shift = 1e-8 * diagonal.reduce((sum, value, k) => sum + value / area[k], 0) / cells.length;
  const confine = (vector: Float64Array): void => {
    for (const body of bodies) {
      let [volume, surface] = [0, 0];
      for (const k of body) [volume, surface] = [volume + area[k] * vector[k], surface + area[k]];
      for (const k of body) vector[k] -= volume / surface;
    }
  };
  const shifted = { diagonal: diagonal.map((value, k) => value + shift * area[k]), below };
  const modes = lowestModes(shifted, area, count, { size, confine });
  if (!modes) throw check.range("the periods did not settle; try another count, or set minimumDepth");

  const periods = modes.map(({ value }) => 2 * Math.PI / Math.sqrt(gravity * (value - shift)));
  const shapes = modes.map(({ vector }, mode) => {
    confine(vector);
    const peak = vector.reduce((most, value) => Math.abs(value) > Math.abs(most) * (1 + 1e-6) ? value : most, 0);
    const values = new Float64Array(grid.x.length * grid.y.length).fill(NaN);
    cells.forEach((cell, k) => values[cell] = vector[k] / peak);
    const { x, y, geographic, period } = grid;
    return new Field({ x, y, values, geographic, period, name: `Mode ${mode + 1}, ${formatDuration(periods[mode])}` });
  });
  const extents = modes.map(({ vector }) => {
    const moment = (power: number): number => vector.reduce((sum, value, k) => sum + area[k] * value ** power, 0);
    return moment(2) ** 2 / (moment(0) * moment(4));
  });
  return new BasinModes(periods, shapes, extents);
}
