/** How much of the neighbourhood of each point lies under a curved surface. */
import { type Place, positions, type StructuredGrid } from "../../grids/mod.ts";

/**
 * How many cells the neighbourhood reaches each way; its weight falls linearly to there. A narrower one brings back the
 * errors of a staircase, and a wider one is a graded layer that disperses surface waves.
 */
export const BLUR = 0.75;
/** Where the surface is sampled, as shares of that reach. */
const OFFSETS = Array.from({ length: 16 }, (_, k) => (k + 0.5) / 8 - 1);

/** The share of a triangular weight of half-width 1 that lies below a height. */
function below(height: number): number {
  const z = Math.min(Math.max(height, -1), 1);
  return 0.5 + z - z * Math.abs(z) / 2;
}

/** The levels of the surface across the neighbourhood of each column of a place. */
export function levelsNear(grid: StructuredGrid, surface: (x: number) => number, place: Place): number[][] {
  const { origin: [west], extent: [width], spacing: [cell], periodic } = grid;
  const wrapped = (x: number): number => periodic[0] ? west + (x - west + width) % width : x;
  return Array.from(positions(grid, place, 0), (x) => OFFSETS.map((by) => surface(wrapped(x + by * BLUR * cell))));
}

/** The share at each point of a place, row after row: exactly 1 deep down, and 0 well above the surface. */
export function coverAt(grid: StructuredGrid, surface: (x: number) => number, place: Place): Float64Array {
  const [columns, y, reach] = [levelsNear(grid, surface, place), positions(grid, place, 1), BLUR * grid.spacing[1]];
  const shares = new Float64Array(columns.length * y.length);
  columns.forEach((levels, i) => {
    const [lowest, highest] = [Math.min(...levels), Math.max(...levels)];
    for (let j = 0; j < y.length && y[j] < highest + reach; j++) {
      const part = (level: number, k: number): number => (1 - Math.abs(OFFSETS[k])) * below((level - y[j]) / reach);
      shares[j * columns.length + i] = y[j] <= lowest - reach
        ? 1
        : levels.reduce((sum, level, k) => sum + part(level, k), 0) * 2 / OFFSETS.length;
    }
  });
  // A sliver has too little mass for single precision, and adds nothing.
  return shares.map((share) => share < 1e-6 ? 0 : share);
}
