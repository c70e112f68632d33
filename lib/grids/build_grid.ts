import { Checks, show } from "../support/mod.ts";
import { DRIFT, isEven, meanSpacing } from "./axis.ts";
import { Field } from "./field.ts";
import { StructuredGrid, withLand } from "./grid.ts";

/** Says whether the cell centred at a position is land. */
export type LandTest = (x: number, y: number) => boolean;

/** Options of {@linkcode planeGrid}. Lists of one entry give a line, lists of two a plane. */
export interface PlaneGridOptions {
  /** Cells along each axis. */
  size: readonly number[];
  /** The length of each axis, m. */
  extent: readonly number[];
  /** The south-west corner, m. Default: zero. */
  origin?: readonly number[];
  /** Whether each axis closes on itself. Default: walls on every side. */
  periodic?: readonly boolean[];
  /** Which cells are land. Default: none. */
  land?: LandTest;
}

/** Options of {@linkcode lonLatGrid}. */
export interface LonLatGridOptions {
  /** Cells in longitude and latitude. */
  size: readonly number[];
  /** West and east edges, degrees. A span of 360 is periodic. */
  x: readonly [number, number];
  /** South and north edges, degrees. */
  y: readonly [number, number];
  /** Which cells are land. Default: none. */
  land?: LandTest;
}

const check = new Checks("build grid");

/** Arrays are indexed by 32-bit integers. */
const MOST_CELLS = 2 ** 30;

function checkedSize(size: unknown, dimensions?: number): number[] {
  const counts = check.numbers("size", size, { min: 1, integer: true }, dimensions);
  if (counts.length > 2) throw check.range(`size must be [nx] or [nx, ny], got ${show(size)}`);
  if (counts.reduce((product, count) => product * count) > MOST_CELLS) {
    throw check.range(`size ${show(size)} exceeds ${MOST_CELLS} cells; size counts cells, and extent gives the metres`);
  }
  return counts;
}

function masked(grid: StructuredGrid, land: LandTest | undefined): StructuredGrid {
  if (land === undefined) return grid;
  if (typeof land !== "function") throw check.type(`land must be a function of (x, y), got ${show(land)}`);
  const width = grid.x.length;
  return withLand(
    grid,
    (index) => check.boolean("what land returns", land(grid.x[index % width], grid.y[Math.floor(index / width)])),
  );
}

/**
 * A rectangle of equal cells or, with lists of one entry, a line of them.
 *
 * @example A channel, periodic along its length
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { km, planeGrid } from "../../mod.ts";
 *
 * const grid = planeGrid({ size: [100, 20], extent: [500 * km, 100 * km], periodic: [true, false] });
 * assertEquals(grid.spacing, [5000, 5000]);
 * ```
 */
export function planeGrid(options: PlaneGridOptions): StructuredGrid {
  check.options(options, ["size", "extent", "origin", "periodic", "land"]);
  const size = checkedSize(options.size);
  const extent = check.numbers("extent", options.extent, { above: 0 }, size.length);
  const origin = check.numbers("origin", options.origin ?? size.map(() => 0), {}, size.length);
  const periodic = options.periodic ?? size.map(() => false);
  if (!Array.isArray(periodic) || periodic.length !== size.length) {
    throw check.type(`periodic must be an array of ${size.length} booleans, one for each axis, got ${show(periodic)}`);
  }
  periodic.forEach((flag, axis) => check.boolean(`periodic[${axis}]`, flag));
  return masked(new StructuredGrid({ size, extent, origin, periodic, geographic: false }), options.land);
}

/**
 * Cells of equal longitude and latitude on a sphere of radius 6371 km.
 *
 * @example A band round the globe
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { lonLatGrid } from "../../mod.ts";
 *
 * assertEquals(lonLatGrid({ size: [360, 20], x: [0, 360], y: [-65, -45] }).periodic, [true, false]);
 * ```
 */
export function lonLatGrid(options: LonLatGridOptions): StructuredGrid {
  check.options(options, ["size", "x", "y", "land"]);
  const size = checkedSize(options.size, 2);
  const [west, east] = check.interval("x", options.x);
  const [south, north] = check.interval("y", options.y, { min: -90, max: 90 });
  const slack = DRIFT * (east - west) / size[0];
  if (east - west > 360 + slack) throw check.range(`x spans ${east - west} degrees; crop it to 360 or fewer`);
  const circles = east - west >= 360 - slack;
  const extent = [circles ? 360 : east - west, north - south];
  const grid = new StructuredGrid({
    size,
    extent,
    origin: [west, south],
    periodic: [circles, false],
    geographic: true,
  });
  return masked(grid, options.land);
}

/**
 * The grid that has a cell centred on each point of a field: longitude-latitude for a field in degrees, otherwise
 * plane. Where the field is missing, the grid has land.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Field, gridOf } from "../../mod.ts";
 *
 * const bed = new Field({ x: [5, 15], y: [5, 15], values: [-3, -4, -5, NaN] });
 * assertEquals(gridOf(bed).extent, [20, 20]);
 * ```
 */
export function gridOf(field: Field): StructuredGrid {
  check.instance("the argument of gridOf", field, Field, "a Field, such as readGrid() gives");
  const axes = field.y.length > 1 || field.geographic ? [field.x, field.y] : [field.x];
  const edges = axes.map((axis, index): [number, number] => {
    if (axis.length < 2) throw check.range(`the field has a single point along ${"xy"[index]}; crop a wider region`);
    if (!isEven(axis)) {
      throw check.range(`the field's ${"xy"[index]} is unevenly spaced; use field.resample({ size }) first`);
    }
    return [axis[0] - meanSpacing(axis) / 2, axis[axis.length - 1] + meanSpacing(axis) / 2];
  });
  const size = axes.map((axis) => axis.length);
  let grid: StructuredGrid;
  if (field.geographic) {
    const [south, north] = edges[1];
    if (Math.max(-south, north) > 90 + DRIFT * meanSpacing(field.y)) {
      throw check.range("the field's outer cells reach past a pole; crop its y, to [-80, 80] for example");
    }
    grid = lonLatGrid({ size, x: edges[0], y: [Math.max(south, -90), Math.min(north, 90)] });
  } else {
    grid = planeGrid({
      size,
      origin: edges.map(([low]) => low),
      extent: edges.map(([low, high]) => high - low),
      periodic: axes.map((_, axis) => field.period[axis] !== undefined),
    });
  }
  return withLand(grid, (index) => Number.isNaN(field.values.data[index]));
}
