import {
  cellWidth,
  coverage,
  formatPosition,
  ownLongitude,
  type Place,
  pointWeights,
  positions,
  type StructuredGrid,
  waterTest,
  type Weights,
} from "../../grids/mod.ts";
import { type Checks, formatLength, show, warn } from "../../support/mod.ts";

/** The wet point nearest to a position, and its distance in metres. */
function nearestWet(
  grid: StructuredGrid,
  place: Place,
  x: number,
  y: number,
): { i: number; j: number; distance: number } {
  const wet = waterTest(grid, place, "all");
  const [scaleX, scaleY] = [0, 1].map((axis) => cellWidth(grid, axis, y) / (grid.spacing[axis] ?? 1));
  const gap = (axis: number, from: number, to: number): number => {
    const period = grid.period[axis];
    return period ? to - from - period * Math.round((to - from) / period) : to - from;
  };
  const columns = positions(grid, place, 0);
  let nearest = { i: -1, j: -1, distance: Infinity };
  positions(grid, place, 1).forEach((north, j) =>
    columns.forEach((east, i) => {
      const distance = Math.hypot(scaleX * gap(0, x, east), scaleY * gap(1, y, north));
      if (distance < nearest.distance && wet(i, j)) nearest = { i, j, distance };
    })
  );
  return nearest;
}

/** Where a gauge stands and the points it reads, as `Field.at` would. One on land moves to the nearest water, and says so. */
export function placeGauge(
  grid: StructuredGrid,
  place: Place,
  name: string,
  position: readonly number[],
  check: Checks,
): { position: readonly number[]; weights: Weights } {
  const [asked, y = 0] = check.numbers(`gauges.${name}`, position, {}, grid.dimensions);
  const x = ownLongitude(grid, asked);
  const points = {
    x: positions(grid, place, 0),
    y: positions(grid, place, 1),
    geographic: grid.geographic,
    period: grid.period,
  };
  const present = waterTest(grid, place, "some");
  const width = points.x.length;
  const within = (axis: number, value: number): boolean =>
    axis >= grid.dimensions || grid.periodic[axis] ||
    Math.abs(value - grid.origin[axis] - grid.extent[axis] / 2) <= grid.extent[axis] / 2 * (1 + 1e-12);
  const weights = pointWeights(
    points,
    width > 1 ? x : points.x[0],
    y,
    (at) => present(at % width, Math.floor(at / width)),
  );
  if (!weights || !within(0, x) || !within(1, y)) {
    throw check.range(
      `gauge ${show(name)} at ${formatPosition(grid, asked, y)} is outside the grid, which covers ${coverage(grid)}`,
    );
  }
  if (weights.length > 0) return { position: [...position], weights };
  const { i, j, distance } = nearestWet(grid, place, x, y);
  if (i < 0) throw check.range(`gauge ${show(name)} has no water to stand in; check the grid's land`);
  warn(
    `Gauge ${show(name)} at ${formatPosition(grid, asked, y)} is on land: moved ${
      formatLength(distance)
    } to the nearest ` +
      `wet cell, at ${formatPosition(grid, points.x[i], points.y[j])}; give that position to silence this`,
  );
  return { position: [points.x[i], points.y[j]].slice(0, grid.dimensions), weights: [[j * width + i, 1]] };
}
