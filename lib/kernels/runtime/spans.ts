/** The columns of each row that are worth computing, and bands of rows with equal shares of them. */
import { CENTRE, shapeAt, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import type { Box } from "../system.ts";

/** A first column, and the one after the last. */
export type Span = readonly [first: number, end: number];

/** What starting a row costs, in cells. */
const ROW_COST = 16;

/** For each row, the columns whose points of any place may touch water. The rest is land, which stays zero. */
export function waterSpans(grid: StructuredGrid): Span[] {
  const [[nx, ny], [columns, rows], mask] = [shapeAt(grid, CENTRE), shapeAt(grid, 3), waterMask(grid)];
  return Array.from({ length: rows }, (_, j): Span => {
    if (!mask) return [0, columns];
    let [first, end] = [columns, 0];
    for (const cells of [j, j > 0 || !grid.periodic[1] ? j - 1 : ny - 1].filter((row) => row >= 0 && row < ny)) {
      const row = mask.subarray(cells * nx, (cells + 1) * nx);
      if (row.includes(1)) [first, end] = [Math.min(first, row.indexOf(1)), Math.max(end, row.lastIndexOf(1) + 2)];
    }
    return end > columns ? [0, columns] : [Math.min(first, end), end];
  });
}

/** Some spans cut by a box: what lies west of it with all the rows that miss it, what lies east, and what lies inside. */
export function cutSpans(spans: readonly Span[], [[west, east], [south, north]]: Box): Span[][] {
  const pieces = (j: number): Span[] =>
    j >= south && j < north ? [[0, west], [east, Infinity], [west, east]] : [[0, Infinity], [0, 0], [0, 0]];
  return [0, 1, 2].map((k) =>
    spans.map(([first, end], j) => [Math.max(first, pieces(j)[k][0]), Math.min(end, pieces(j)[k][1])])
  );
}

/** The edges of so many bands in some rows, each of at least one row where there are enough, with about equal work. */
export function balancedEdges(spans: readonly Span[], first: number, end: number, bands: number): number[] {
  const before = [0];
  for (const [west, east] of spans.slice(first, end)) before.push(before[before.length - 1] + east - west + ROW_COST);
  const edges = [first];
  for (let band = 1, row = 0; band < bands; band++) {
    while ((before[row] + before[row + 1]) / 2 < before[end - first] * band / bands) row++;
    edges.push(Math.max(first, Math.min(Math.max(first + row, edges[band - 1] + 1), end - (bands - band))));
  }
  return [...edges, end];
}

/** The four integers that a kernel reads for a row: its own span and that of all rows within reach, in whole vectors. */
export function spanEntry(spans: readonly Span[], j: number, reach: number, lanes: number): number[] {
  const hull = (some: readonly Span[]): number[] => {
    const wet = some.filter(([first, end]) => first < end);
    if (wet.length === 0) return [0, 0];
    const [first, end] = [Math.min(...wet.map((span) => span[0])), Math.max(...wet.map((span) => span[1]))];
    return [lanes * Math.floor(first / lanes), lanes * Math.ceil(end / lanes)];
  };
  const rows = (from: number, to: number): readonly Span[] => spans.slice(Math.max(0, from), Math.max(0, to + 1));
  return [...hull(rows(j, j)), ...hull(rows(j - reach, j + reach))];
}
