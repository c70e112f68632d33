/** Quantities evaluated at the points of a grid. */
import { type Checks, formatNumber, show } from "../support/mod.ts";
import { DRIFT } from "./axis.ts";
import { coverage, Field, requireSameCoordinates, weightedSum, weightsAt } from "./field.ts";
import { Forcing, framesOf, type Quantity, type SpaceTimeFunction, type VaryingQuantity } from "./forcing.ts";
import { positions, shapeAt, type StructuredGrid, waterMask } from "./grid.ts";
import { MeshField } from "./mesh_field.ts";
import { CENTRE, onEdge, type Place } from "./place.ts";
import { Series } from "./series.ts";

/** A point of the plane as messages print it. */
export function formatPoint(x: number, y: number): string {
  return `(${formatNumber(x, 7)}, ${formatNumber(y, 7)})`;
}

/** A position on a grid as messages print it. */
export function formatPosition(grid: StructuredGrid, x: number, y: number): string {
  return grid.dimensions === 1 ? `x = ${formatNumber(x, 6)}` : `(${formatNumber(x, 6)}, ${formatNumber(y, 6)})`;
}

/** Says whether a point has water in some, or in all, of the cells that it touches. */
export function waterTest(
  grid: StructuredGrid,
  place: Place,
  cells: "some" | "all",
): (i: number, j: number) => boolean {
  const mask = waterMask(grid);
  const [nx, ny] = shapeAt(grid, CENTRE);
  const [di, dj] = [Number(onEdge(place, 0)), Number(onEdge(place, 1))];
  const wet = (i: number, j: number): boolean => {
    if (i < 0 && grid.periodic[0]) i += nx;
    if (j < 0 && grid.periodic[1]) j += ny;
    return i >= 0 && i < nx && j >= 0 && j < ny && (mask === undefined || mask[j * nx + i] === 1);
  };
  return cells === "some"
    ? (i, j) => wet(i, j) || wet(i - di, j) || wet(i, j - dj) || wet(i - di, j - dj)
    : (i, j) => wet(i, j) && wet(i - di, j) && wet(i, j - dj) && wet(i - di, j - dj);
}

/** The value, if it is a {@linkcode Quantity}. */
export function checkedQuantity(check: Checks, name: string, value: unknown): Quantity {
  if (typeof value === "number") return check.number(name, value);
  if (value instanceof Field || typeof value === "function") return value as Quantity;
  throw check.type(`${name} must be a number, a Field or a function of position, got ${show(value)}`);
}

/** The span of a grid, or of a mesh. */
type Box = Pick<StructuredGrid, "dimensions" | "origin" | "extent">;

/** The box round some points. */
export function boxOf(points: { x: Float64Array; y: Float64Array }): Box {
  const axes = [points.x, points.y], origin = axes.map((axis) => axis.reduce((a, b) => Math.min(a, b)));
  return { dimensions: 2, origin, extent: axes.map((axis, k) => axis.reduce((a, b) => Math.max(a, b)) - origin[k]) };
}

/** Whether a function uses the time that it is passed. Default and rest parameters hide this from `length`. */
function takesTime(value: (...position: number[]) => number, grid: Box): boolean {
  if (value.length > 0 && value.length !== grid.dimensions) return value.length > grid.dimensions;
  return [0.13, 0.52, 0.87].some((share) => {
    const position = grid.origin.map((start, axis) => start + share * grid.extent[axis]);
    return [0, 0.37, 61.3, 7919, 1.3e6].some((time) => !Object.is(value(...position, time), value(...position)));
  });
}

/** The value, if it is a {@linkcode VaryingQuantity}, with a function of time turned into a forcing. */
export function checkedVarying(
  check: Checks,
  name: string,
  value: VaryingQuantity,
  grid: Box,
): Quantity | Series | Forcing {
  if (value instanceof Series || value instanceof Forcing) return value;
  if (typeof value === "function" && takesTime(value, grid)) return framesOf(value as SpaceTimeFunction, 0);
  return checkedQuantity(check, name, value);
}

/** One value at a time, by index; NaN where a field is missing and `undefined` outside it. */
function reader(quantity: Quantity, grid: StructuredGrid, x: number[], y: number[]): (i: number, j: number) => unknown {
  if (typeof quantity === "number") return () => quantity;
  if (typeof quantity === "function") {
    return grid.dimensions === 1 ? (i) => (quantity as (x: number) => number)(x[i]) : (i, j) => quantity(x[i], y[j]);
  }
  const { data } = quantity.values;
  const matches = (own: readonly number[], wanted: number[], axis: number): boolean =>
    own.length === wanted.length &&
    own.every((value, index) => Math.abs(value - wanted[index]) <= DRIFT * (grid.spacing[axis] ?? Infinity));
  if (matches(quantity.x, x, 0) && matches(quantity.y, y, 1)) return (i, j) => data[j * x.length + i];
  return (i, j) => {
    const weights = weightsAt(quantity, x[i], y[j]);
    return weights && weightedSum(data, weights);
  };
}

/** What {@linkcode sampleQuantity} needs besides the quantity and its points. */
export interface Sampling {
  /** The option as the user typed it. */
  readonly name: string;
  readonly check: Checks;
  /** Where a finite value is required; elsewhere a bad one becomes NaN. Default: wherever the point touches water. */
  readonly needed?: (i: number, j: number) => boolean;
  /** Whether NaN is allowed everywhere, to mean land. */
  readonly allowMissing?: boolean;
  /** An array to fill, in place of a new one. */
  readonly into?: Float64Array;
  /** The only rows to fill. Default: all. */
  readonly rows?: readonly number[];
}

/** A quantity at every point of a place, row after row. */
export function sampleQuantity(
  quantity: Quantity,
  grid: StructuredGrid,
  place: Place,
  sampling: Sampling,
): Float64Array {
  const { name, check, needed = waterTest(grid, place, "some"), allowMissing } = sampling;
  if (quantity instanceof Field) requireSameCoordinates(quantity, grid, name, check);
  const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
  const values = sampling.into ?? new Float64Array(x.length * y.length);
  // Memory that has never been written takes no room.
  if (Object.is(quantity, 0) && !sampling.into) return values;
  const read = reader(quantity, grid, x, y);
  for (const j of sampling.rows ?? y.keys()) {
    if (typeof quantity === "number") {
      values.fill(quantity, j * x.length, (j + 1) * x.length);
      continue;
    }
    for (let i = 0, at = j * x.length; i < x.length; i++, at++) {
      const value = read(i, j);
      if (Number.isFinite(value)) {
        values[at] = value as number;
        continue;
      }
      values[at] = NaN;
      if (!needed(i, j) || (allowMissing && Number.isNaN(value))) continue;
      const where = formatPosition(grid, x[i], y[j]);
      if (quantity instanceof Field && value === undefined) {
        throw check.range(`${name} does not reach ${where}; it covers ${coverage(quantity)}, so crop the grid to that`);
      }
      throw check.range(`${name} is ${show(value)} at ${where}; it must be a finite number wherever there is water`);
    }
  }
  return values;
}

/** Reads a number, a field on a grid or on a mesh, or a function, at any point. What is not finite is an error, bar a NaN that is allowed. */
export function pointSampler(
  check: Checks,
  name: string,
  quantity: unknown,
  geographic: boolean,
  allowMissing = false,
): (x: number, y: number) => number {
  const given = quantity instanceof MeshField ? quantity : checkedQuantity(check, name, quantity);
  if (typeof given === "number") return () => given;
  if (typeof given !== "function" && (given instanceof Field ? given : given.mesh).geographic !== geographic) {
    const [its, wanted] = geographic ? ["metres", "degrees"] : ["degrees", "metres"];
    throw check.range(`${name} has its positions in ${its}, and they are needed in ${wanted}`);
  }
  const read = (x: number, y: number): unknown => {
    if (typeof given === "function") return given(x, y);
    const found = given instanceof Field ? weightsAt(given, x, y) : given.mesh.locate(x, y);
    if (found) return given.at(x, y);
    const covered = given instanceof Field ? `it covers ${coverage(given)}` : "its mesh does not cover that";
    throw check.range(`${name} does not reach ${formatPoint(x, y)}; ${covered}`);
  };
  return (x, y) => {
    const value = read(x, y);
    if (Number.isFinite(value) || (allowMissing && Number.isNaN(value))) return value as number;
    throw check.range(
      `${name} is ${show(value)} at ${formatPoint(x, y)}; it must be a finite number wherever there is water`,
    );
  };
}
