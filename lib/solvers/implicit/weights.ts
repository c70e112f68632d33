/** The matrix that elimination leaves, as numbers in a machine's memory. */
import { type Place, shapeAt, type StructuredGrid } from "../../grids/mod.ts";
import type { Machine, Stencil } from "../../kernels/mod.ts";
import type { EllipticOperator } from "../../numerics/mod.ts";

/** Rows of couplings whose weights lie in arrays. */
export interface Weights {
  readonly grid: StructuredGrid;
  readonly machine: Machine;
  /** The place of each field that is left. Their values make up a vector, one field after another. */
  readonly places: readonly Place[];
  /** In these `field` counts among the fields that are left. */
  readonly couplings: readonly (Omit<Stencil[number], "weight"> & { readonly row: number; readonly array: number })[];
}

/** Makes the function that finds a point of a place, row after row, round periodic axes; −1 beyond a wall. */
export function pointFinder(grid: StructuredGrid, place: Place): (i: number, j: number) => number {
  const [width, height] = shapeAt(grid, place), [aroundX, aroundY] = grid.periodic;
  return (i, j) => {
    if (aroundX && (i < 0 || i >= width)) i -= width * Math.floor(i / width);
    if (aroundY && (j < 0 || j >= height)) j -= height * Math.floor(j / height);
    return i < 0 || i >= width || j < 0 || j >= height ? -1 : j * width + i;
  };
}

/** What solves the system that elimination leaves. It must be closed. */
export interface ReducedSolver {
  /** How, in a word. */
  readonly method: "lines" | "transform" | "factors" | "multigrid";
  /** For a Helmholtz problem, its symmetric form. */
  readonly operator?: EllipticOperator;
  /** Takes the weights as they now are. */
  load(): void;
  /** Replaces a right side by the solution. */
  solve(values: Float64Array, tolerance: number): void;
  close(): void;
}
