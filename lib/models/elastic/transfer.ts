/** How the two blocks of a discontinuous grid fill in each other's values. */
import { positions, type StructuredGrid } from "../../grids/mod.ts";
import type { BlockRun } from "./block_run.ts";
import { PLACES } from "./equations.ts";
import { type Component, COMPONENTS } from "./settings.ts";

/** The points of an axis on either side of a position, and the weight of the second. The ends are held, or else joined. */
export function between(grid: StructuredGrid, place: number, axis: number, position: number): [number, number, number] {
  const points = positions(grid, place, axis);
  const raw = (position - points[0]) / grid.spacing[axis];
  const exact = Math.abs(raw - Math.round(raw)) < 1e-6 ? Math.round(raw) : raw;
  const index = grid.periodic[axis] ? exact + points.length : Math.min(Math.max(exact, 0), points.length - 1);
  return [Math.floor(index) % points.length, Math.ceil(index) % points.length, index % 1];
}

/**
 * Makes what copies a component into some rows of one block from the same rows of the other, linearly in x. Where the
 * points coincide, as every coarse one does with a fine one, that is injection.
 */
export function rowTransfer(from: BlockRun, to: BlockRun, name: Component, wanted: (y: number) => boolean): () => void {
  const [source, target, place, field] = [
    from.machine.layout,
    to.machine.layout,
    PLACES[name],
    COMPONENTS.indexOf(name),
  ];
  const columns = positions(target.grid, place, 0).map((x) => between(source.grid, place, 0, x));
  const [west, east, weights] = [0, 1, 2].map((k) => columns.map((column) => column[k]));
  const rows = positions(target.grid, place, 1)
    .flatMap((y, j) => wanted(y) ? [[j * target.stride, between(source.grid, place, 1, y)[0] * source.stride]] : []);
  return () => {
    const [given, taken] = [from.machine.reals, to.machine.reals];
    for (const [row, own] of rows) {
      const into = to.arrayOf(field) + row, outOf = from.arrayOf(field) + own;
      for (let i = 0; i < weights.length; i++) {
        const low = given[outOf + west[i]];
        taken[into + i] = low + weights[i] * (given[outOf + east[i]] - low);
      }
    }
    if (rows.length > 0) target.wrap(taken, to.arrayOf(field));
  };
}
