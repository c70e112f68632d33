/** The cut cells of Sukhinov et al. (2022), whose nodes are our cell centres and whose cells sit on our corners. */
import { fillAt, type Outline, shapeAt, type StructuredGrid, withLand } from "../../grids/mod.ts";

/** How much of each cell and face is water. */
export interface CutCells {
  /** The grid, with land wherever a cell has no water. */
  readonly grid: StructuredGrid;
  /** A cell's share of water, q₀. It is the mean of its opposite faces' shares, so no cell is too small for the step. */
  room(i: number, j: number): number;
  /** The open share of a cell's lower face across an axis, q₂ or q₄. */
  gap(axis: number, i: number, j: number): number;
}

/** Cuts a grid by an outline. */
export function cutCells(grid: StructuredGrid, outline: Outline): CutCells {
  const [fills, [columns, rows]] = [fillAt(grid, 3, outline), shapeAt(grid, 3)];
  const fill = (i: number, j: number): number => fills[j % rows * columns + i % columns];
  const gap = (axis: number, i: number, j: number): number => (fill(i, j) + fill(i + axis, j + 1 - axis)) / 2;
  const room = (i: number, j: number): number => (gap(0, i, j) + gap(0, i + 1, j)) / 2;
  const width = grid.x.length;
  return { grid: withLand(grid, (at) => room(at % width, Math.floor(at / width)) === 0), room, gap };
}
