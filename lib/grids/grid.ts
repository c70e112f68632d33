import { Described, type Description, formatLength, formatNumber } from "../support/mod.ts";
import { CENTRE, onEdge, type Place } from "./place.ts";
import { DEGREE, EARTH_RADIUS } from "./units.ts";

/**
 * The checked numbers behind a grid. Each list has one entry per dimension.
 *
 * @internal
 */
export interface GridGeometry {
  /** Cells along each axis. */
  readonly size: readonly number[];
  /** The lower edge of the first cell, in metres or degrees. */
  readonly origin: readonly number[];
  /** The length of each axis, in metres or degrees. */
  readonly extent: readonly number[];
  /** Whether each axis closes on itself. */
  readonly periodic: readonly boolean[];
  /** Whether the axes are longitude and latitude. */
  readonly geographic: boolean;
}

const waterMasks = new WeakMap<StructuredGrid, Uint8Array>();

/** Equal cells along a line, on a plane or in longitude and latitude, some of which may be land. */
export class StructuredGrid extends Described implements GridGeometry {
  /** Cells along each axis. */
  readonly size: readonly number[];
  /** The lower edge of the first cell, in metres or degrees. */
  readonly origin: readonly number[];
  /** The length of each axis, in metres or degrees. */
  readonly extent: readonly number[];
  /** Whether each axis closes on itself. */
  readonly periodic: readonly boolean[];
  /** Whether the axes are longitude and latitude. */
  readonly geographic: boolean;
  /** Positions of the cell centres along x. */
  readonly x: readonly number[];
  /** Positions of the cell centres along y; `[0]` on a line. */
  readonly y: readonly number[];

  /** Takes checked numbers, and a mask that is 1 in water. Users call `planeGrid` and its kin. */
  constructor(geometry: GridGeometry, water?: Uint8Array) {
    super();
    this.size = Object.freeze([...geometry.size]);
    this.origin = Object.freeze([...geometry.origin]);
    this.extent = Object.freeze([...geometry.extent]);
    this.periodic = Object.freeze([...geometry.periodic]);
    this.geographic = geometry.geographic;
    this.x = Object.freeze(positions(this, CENTRE, 0));
    this.y = Object.freeze(positions(this, CENTRE, 1));
    if (water?.includes(0)) waterMasks.set(this, water);
    Object.freeze(this);
  }

  /** 1 for a line, otherwise 2. */
  get dimensions(): number {
    return this.size.length;
  }

  /** The width of a cell along each axis, in metres or degrees. */
  get spacing(): readonly number[] {
    return this.extent.map((length, axis) => length / this.size[axis]);
  }

  /** The length after which each axis repeats, where it does. */
  get period(): readonly (number | undefined)[] {
    return this.extent.map((length, axis) => this.periodic[axis] ? length : undefined);
  }

  /** Size, spacing, sides and land. */
  override describe(): Description {
    const kind = this.geographic ? "longitude-latitude" : this.dimensions === 1 ? "line" : "plane";
    const length = (value: number): string => this.geographic ? `${formatNumber(value)}°` : formatLength(value);
    const water = waterMask(this)?.reduce((count, wet) => count + wet, 0);
    const axes = this.size.map((_, axis): [string, string] => [
      "xy"[axis],
      `${length(this.origin[axis])} to ${length(this.origin[axis] + this.extent[axis])}` +
      (this.periodic[axis] ? ", periodic" : ""),
    ]);
    return {
      headline: `${this.size.join("×")} ${kind} grid, cells of ${this.spacing.map(length).join(" × ")}`,
      details: water === undefined ? axes : [...axes, ["water", `${water} of ${this.x.length * this.y.length} cells`]],
    };
  }
}

/** 1 for each cell of water and 0 for land, row after row; `undefined` if there is no land. */
export function waterMask(grid: StructuredGrid): Uint8Array | undefined {
  return waterMasks.get(grid);
}

/** The same grid with further land, wherever `isLand` holds for a cell's index. */
export function withLand(grid: StructuredGrid, isLand: (index: number) => boolean): StructuredGrid {
  const water = waterMask(grid)?.slice() ?? new Uint8Array(grid.x.length * grid.y.length).fill(1);
  for (let index = 0; index < water.length; index++) if (water[index] && isLand(index)) water[index] = 0;
  return new StructuredGrid(grid, water);
}

/** The number of points of a place along x and y. A bounded axis has one more edge than cells. */
export function shapeAt(grid: GridGeometry, place: Place): [number, number] {
  const count = (axis: number): number =>
    axis < grid.size.length ? grid.size[axis] + Number(onEdge(place, axis) && !grid.periodic[axis]) : 1;
  return [count(0), count(1)];
}

/** The positions of a place's points along one axis. */
export function positions(grid: GridGeometry, place: Place, axis: number): number[] {
  if (axis >= grid.size.length) return [0];
  const offset = onEdge(place, axis) ? 0 : 0.5;
  const spacing = grid.extent[axis] / grid.size[axis];
  return Array.from(
    { length: shapeAt(grid, place)[axis] },
    (_, index) => grid.origin[axis] + (index + offset) * spacing,
  );
}

/** The width of a cell along an axis in metres, at the position `y`. On a line a cell is 1 m across. */
export function cellWidth(grid: StructuredGrid, axis: number, y: number): number {
  if (axis >= grid.dimensions) return 1;
  const spacing = grid.extent[axis] / grid.size[axis];
  if (!grid.geographic) return spacing;
  return EARTH_RADIUS * DEGREE * spacing * (axis === 0 ? Math.cos(y * DEGREE) : 1);
}
