/** Cut cells: the share of each cell that lies in the water of a shape. */
import { Checks, show } from "../support/mod.ts";
import { Field, requireSameCoordinates, weightedSum, weightsAt } from "./field.ts";
import { positions, StructuredGrid } from "./grid.ts";
import { CENTRE, type Place } from "./place.ts";

/** A polygon of `[x, y]` points. */
export type Ring = readonly (readonly number[])[];

/**
 * Where the water is: inside a polygon of `[x, y]` points; inside several, where a polygon within another is an island;
 * or wherever a level function or a field of bed elevation is negative.
 */
export type Shape = Ring | readonly Ring[] | Field | ((x: number, y: number) => number);

/** Measures a shape: given the south and north of a row, it gives the share of water between any west and east. */
export type Outline = (south: number, north: number) => (west: number, east: number) => number;

/** A cell that the shore may cross is halved this many times. */
const HALVINGS = 5;
/** Shares nearer than this to 0 or 1 are rounding. */
const SLIVER = 1e-9;

/** The part of a ring on one side of a line, after Sutherland and Hodgman (1974). */
function clipped(ring: Ring, axis: number, edge: number, side: number): Ring {
  return ring.flatMap((point, index) => {
    const next = ring[(index + 1) % ring.length];
    const [here, there] = [side * (point[axis] - edge), side * (next[axis] - edge)];
    const kept = here >= 0 ? [point] : [];
    if (here * there >= 0) return kept;
    return [...kept, [0, 1].map((k) => k === axis ? edge : point[k] + here / (here - there) * (next[k] - point[k]))];
  });
}

function signedArea(ring: Ring): number {
  return ring.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length];
    return sum + ((x - ring[0][0]) + (nextX - ring[0][0])) * (nextY - y) / 2;
  }, 0);
}

function encloses(ring: Ring, [x, y]: readonly number[]): boolean {
  return ring.filter(([x0, y0], index) => {
        const [x1, y1] = ring[(index + 1) % ring.length];
        return (y0 > y) !== (y1 > y) && x < x0 + (y - y0) / (y1 - y0) * (x1 - x0);
      }).length % 2 === 1;
}

/** For each ring, 1 if it has the water on its left and -1 if on its right. */
export function enclosedSigns(rings: readonly Ring[]): number[] {
  return rings.map((ring) =>
    Math.sign(signedArea(ring)) * (-1) ** rings.filter((other) => other !== ring && encloses(other, ring[0])).length
  );
}

/** One polygon or several, as a list of checked ones. */
export function checkedRings(check: Checks, name: string, shape: Ring | readonly Ring[]): Ring[] {
  return ((Array.isArray(shape[0][0]) ? shape : [shape]) as readonly Ring[]).map((ring) => {
    if (ring.length < 3) throw check.range(`a polygon of ${name} has ${ring.length} points; give at least three`);
    return ring.map((point, index) => check.numbers(`point ${index} of ${name}`, point, {}, 2));
  });
}

function polygonOutline(rings: readonly Ring[]): Outline {
  const signs = enclosedSigns(rings);
  return (south, north) => {
    const strips = rings.map((ring) => clipped(clipped(ring, 1, south, 1), 1, north, -1));
    return (west, east) =>
      strips.reduce(
        (sum, strip, k) => sum + signs[k] * signedArea(clipped(clipped(strip, 0, west, 1), 0, east, -1)),
        0,
      ) /
      ((east - west) * (north - south));
  };
}

/** The share of a triangle where a linear function, given at its corners, is negative. */
function triangleShare(...corners: number[]): number {
  const [low, middle, high] = corners.sort((a, b) => a - b);
  if (low >= 0 || high <= 0) return Number(low < 0);
  return middle >= 0 ? low * low / ((middle - low) * (high - low)) : 1 - high * high / ((high - low) * (high - middle));
}

function levelOutline(level: (x: number, y: number) => number): Outline {
  const share = (west: number, south: number, width: number, height: number, halvings: number): number => {
    const v: number[] = [];
    for (let k = 0; k < 9; k++) v.push(level(west + k % 3 * width / 2, south + Math.floor(k / 3) * height / 2));
    const [low, high] = [Math.min(...v), Math.max(...v)];
    const margin = halvings > 0 ? (high - low) / 4 : 0;
    if (low >= margin || high < -margin) return Number(high < 0);
    const quarters = (of: (i: number, j: number) => number): number => (of(0, 0) + of(1, 0) + of(0, 1) + of(1, 1)) / 4;
    if (halvings > 0) {
      return quarters((i, j) =>
        share(west + i * width / 2, south + j * height / 2, width / 2, height / 2, halvings - 1)
      );
    }
    const square = (at: number, size: number): number =>
      (triangleShare(v[at], v[at + size], v[at + 4 * size]) +
        triangleShare(v[at], v[at + 3 * size], v[at + 4 * size])) / 2;
    // Richardson's extrapolation removes what the shore's curvature adds to straight pieces.
    return (4 * quarters((i, j) => square(i + 3 * j, 1)) - square(0, 2)) / 3;
  };
  return (south, north) => (west, east) => share(west, south, east - west, north - south, HALVINGS);
}

function bedLevel(bed: Field): (x: number, y: number) => number {
  const within = (axis: readonly number[], value: number): number =>
    Math.min(Math.max(value, axis[0]), axis[axis.length - 1]);
  const land = bed.values.data.reduce((most, value) => Math.abs(value) > most ? Math.abs(value) : most, 1);
  return (x, y) => {
    const weights = weightsAt(bed, x, y) ?? weightsAt(bed, within(bed.x, x), within(bed.y, y))!;
    const value = weightedSum(bed.values.data, weights);
    return Number.isNaN(value) ? land : value;
  };
}

/** The outline of a value, if it is a {@linkcode Shape} on a grid. */
export function checkedOutline(check: Checks, name: string, shape: Shape, grid: StructuredGrid): Outline {
  if (grid.dimensions === 1) throw check.range(`${name} needs a grid of two dimensions, and this one is a line`);
  if (shape instanceof Field) {
    requireSameCoordinates(shape, grid, name, check);
    const missed = [0, 1].some((k) => !weightsAt(shape, grid.x.at(-k)!, grid.y.at(-k)!));
    if (missed) throw check.range(`${name} does not cover the grid; crop the grid to it`);
    return levelOutline(bedLevel(shape));
  }
  if (typeof shape === "function") {
    return levelOutline((x, y) => {
      const value = shape(x, y);
      return Number.isFinite(value) ? value : check.number(`${name}(${x}, ${y}), which is negative in water,`, value);
    });
  }
  if (!Array.isArray(shape) || !shape.every(Array.isArray) || shape.length === 0) {
    throw check.type(`${name} must be a polygon of [x, y] points, a level function or a Field, got ${show(shape)}`);
  }
  return polygonOutline(checkedRings(check, name, shape as Ring));
}

/** The share of water in a box about each point of a place, row after row. Its sides are in cells. */
export function fillAt(grid: StructuredGrid, place: Place, outline: Outline, sides = [1, 1]): Float64Array {
  const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
  const [halfX, halfY] = grid.spacing.map((spacing, axis) => spacing * sides[axis] / 2);
  const fills = new Float64Array(x.length * y.length);
  y.forEach((north, j) => {
    const row = outline(north - halfY, north + halfY);
    x.forEach((east, i) => {
      const share = row(east - halfX, east + halfX);
      fills[j * x.length + i] = share < SLIVER ? 0 : share > 1 - SLIVER ? 1 : share;
    });
  });
  return fills;
}

/**
 * The share of each cell that lies in the water of a shape, from 0 to 1. It is exact for polygons, and good to about
 * 1e-6 for a smooth level function.
 *
 * @example The area of a pond
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cellFill, planeGrid } from "../../mod.ts";
 *
 * const fill = cellFill(planeGrid({ size: [10, 10], extent: [10, 10] }), (x, y) => Math.hypot(x - 5, y - 5) - 4);
 * assertAlmostEquals(fill.values.data.reduce((sum, share) => sum + share), 16 * Math.PI, 1e-4);
 * ```
 */
export function cellFill(grid: StructuredGrid, shape: Shape): Field {
  const check = new Checks("fill cells");
  check.instance("the grid", grid, StructuredGrid, "a grid from planeGrid(), lonLatGrid() or gridOf()");
  const values = fillAt(grid, CENTRE, checkedOutline(check, "shape", shape, grid));
  return new Field({ x: grid.x, y: grid.y, values, name: "fill", geographic: grid.geographic, period: grid.period });
}
