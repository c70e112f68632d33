import { StructuredGrid, waterMask } from "../../grids/mod.ts";
import { PointValues } from "../../kernels/mod.ts";
import type { Checks } from "../../support/mod.ts";
import { BOUNDARIES, type ShallowWaterOptions, type Side, SIDES } from "./options.ts";

/** The sides of a basin. */
export interface Sides {
  /** The grid, periodic wherever the sides are. */
  readonly grid: StructuredGrid;
  readonly open: readonly Side[];
  /** On the faces of each axis: the outward direction, 1 or −1, along an open side, and 0 elsewhere. */
  readonly outward: readonly (PointValues | number)[];
  readonly summary: string;
}

/** Checks the sides against each other and the grid. */
export function readSides(grid: StructuredGrid, given: ShallowWaterOptions["boundaries"] = {}, check: Checks): Sides {
  check.options(given, SIDES, "boundaries");
  const kinds = SIDES.map((side, index) => {
    const axis = index >> 1;
    const wraps = grid.periodic[axis] || given[SIDES[index ^ 1]] === "periodic";
    const kind = check.choice(`boundaries.${side}`, given[side] ?? (wraps ? "periodic" : "wall"), BOUNDARIES);
    if (wraps && kind !== "periodic") {
      throw check.range(
        `boundaries.${side} cannot be "${kind}" on an axis that is periodic; make both ends periodic, or neither`,
      );
    }
    if (kind === "periodic" && axis === 1 && grid.geographic) {
      throw check.range(`boundaries.${side} cannot be periodic in latitude; use "wall" or "radiation"`);
    }
    return kind;
  });
  const periodic = [kinds[0] === "periodic", kinds[2] === "periodic"];
  const outward = [0, 1].map((axis) => {
    const [low, high] = [2 * axis, 2 * axis + 1].map((index) => Number(kinds[index] === "radiation"));
    const direction = (face: number): number => face === 0 ? 0 - low : face === grid.size[axis] ? high : 0;
    return low + high === 0 ? 0 : new PointValues(1 << axis, (i, j) => direction(axis === 0 ? i : j), true);
  });
  return {
    grid: new StructuredGrid({ ...grid, periodic }, waterMask(grid)),
    open: SIDES.filter((_, index) => kinds[index] === "radiation"),
    outward,
    summary: SIDES.map((side, index) => `${side} ${kinds[index]}`).join(", "),
  };
}
