/** The depth-integrated flow: the operator of the surface pressure, and the step of the fast waves. */
import { cellWidth, positions, shapeAt } from "../../grids/mod.ts";
import { DissectionSolver, type EllipticOperator } from "../../numerics/mod.ts";
import type { Basin } from "./basin.ts";

/** The substeps take this share of their limit, which leaves room for the level to rise. */
const SUBSTEP_SHARE = 0.7;

/** A value for each point of a place, from its row's position and its depth. */
function overPoints({ grid, depths }: Basin, place: number, value: (y: number, depth: number) => number): Float64Array {
  const [rows, [width]] = [positions(grid, place, 1), shapeAt(grid, place)];
  return depths[place].map((depth, at) => depth > 0 ? value(rows[Math.floor(at / width)], depth) : 0);
}

/** Each cell's area times `storage` p − div(H grad p). */
export function surfaceOperator(basin: Basin, storage: number): EllipticOperator {
  const { grid } = basin;
  const size = (axis: number, y: number): number => cellWidth(grid, axis, y);
  return {
    ...{ width: grid.x.length, height: grid.y.length, periodic: grid.periodic },
    xWeights: overPoints(basin, 1, (y, depth) => depth * size(1, y) / size(0, y)),
    yWeights: overPoints(basin, 2, (y, depth) => depth * size(0, y) / size(1, y)),
    own: overPoints(basin, 0, (y) => storage * size(0, y) * size(1, y)),
  };
}

/** The longest substep of the split surface, s. */
export function longestSubstep(basin: Basin, gravity: number): number {
  const { grid } = basin;
  const crossing = (axis: number, y: number): number => grid.size[axis] > 1 ? cellWidth(grid, axis, y) ** -2 : 0;
  const rates = overPoints(basin, 0, (y, depth) => gravity * depth * (crossing(0, y) + crossing(1, y)));
  return SUBSTEP_SHARE / Math.sqrt(rates.reduce((most, rate) => Math.max(most, rate)));
}

/** Takes from the velocities on the x and y faces the gradient that makes their transport diverge. */
export function removeDivergence(basin: Basin, flow: readonly Float64Array[]): void {
  const { grid, depths } = basin;
  const [width, height] = [grid.x.length, grid.y.length];
  const eachFace = (visit: (axis: number, face: number, behind: number, ahead: number, y: number) => void): void =>
    [0, 1].forEach((axis) => {
      const [[columns], rows] = [shapeAt(grid, 1 << axis), positions(grid, 1 << axis, 1)];
      depths[1 << axis].forEach((depth, face) => {
        const [i, j] = [face % columns, Math.floor(face / columns)];
        const behind = (j - axis + height) % height * width + (i - 1 + axis + width) % width;
        if (depth > 0) visit(axis, face, behind, j * width + i, rows[j]);
      });
    });
  const potential = new Float64Array(width * height);
  eachFace((axis, face, behind, ahead, y) => {
    const along = depths[1 << axis];
    for (let level = 0; level < basin.count; level++) {
      const flux = flow[axis][level * along.length + face] * basin.thickness(level, along[face]) *
        cellWidth(grid, 1 - axis, y);
      potential[ahead] += flux;
      potential[behind] -= flux;
    }
  });
  new DissectionSolver(surfaceOperator(basin, 0)).solve(potential);
  eachFace((axis, face, behind, ahead, y) => {
    const along = depths[1 << axis];
    for (let level = basin.levelsIn(along[face]) - 1; level >= 0; level--) {
      flow[axis][level * along.length + face] -= (potential[ahead] - potential[behind]) / cellWidth(grid, axis, y);
    }
  });
}
