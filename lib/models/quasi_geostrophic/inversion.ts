/** The five-point relation between a stream function and its potential vorticity, at the corners of a grid. */
import { shapeAt, type StructuredGrid, waterMask, waterTest } from "../../grids/mod.ts";
import { type EllipticOperator, EllipticSolver, GridLevel, PeriodicBox, waveCount } from "../../numerics/mod.ts";
import { MultigridSolver, requireConverged, type Setup } from "../../solvers/mod.ts";

/** The place of both. */
export const CORNER = 3;
const TOLERANCE = 1e-11;

/** The operator 1/L² − ∇², for a stream function that is zero on every coast. */
export function stretchingOperator(grid: StructuredGrid, stretching: number): EllipticOperator {
  const [[width, height], inner, { periodic }] = [shapeAt(grid, CORNER), waterTest(grid, CORNER, "all"), grid];
  const wet = (i: number, j: number): boolean =>
    inner(periodic[0] ? (i + width) % width : i, periodic[1] ? (j + height) % height : j);
  const [columns, [wx, wy]] = [width + Number(!periodic[0]), grid.spacing.map((length) => length ** -2)];
  const [xWeights, yWeights] = [
    new Float64Array(columns * height),
    new Float64Array((height + Number(!periodic[1])) * width),
  ];
  const own = new Float64Array(width * height);
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      if (!wet(i, j)) continue;
      const [west, east, south, north] = [wet(i - 1, j), wet(i + 1, j), wet(i, j - 1), wet(i, j + 1)].map(Number);
      [xWeights[j * columns + i], yWeights[j * width + i]] = [wx * west, wy * south];
      own[j * width + i] = stretching + wx * (2 - west - east) + wy * (2 - south - north);
    }
  }
  return { width, height, periodic, xWeights, yWeights, own };
}

/** The potential vorticity of a stream function. */
export function vorticityOf(operator: EllipticOperator, psi: Float64Array): Float64Array {
  const [level, { width }] = [GridLevel.of(operator), operator];
  const [values, image] = [level.newArray(), level.newArray()];
  const index = (at: number): number => level.index(at % width, Math.floor(at / width));
  psi.forEach((value, at) => values[index(at)] = value);
  level.apply(values, image);
  return psi.map((_, at) => -image[index(at)]);
}

/** A stream function that is good enough to judge speeds by, and needs no kernels. */
export function roughStream(operator: EllipticOperator, q: Float64Array): Float64Array {
  const psi = new Float64Array(q.length);
  new EllipticSolver(operator).solve(q.map((value) => -value), psi, 1e-4);
  return psi;
}

/** What finds the stream function of a potential vorticity. It must be closed. */
export interface Inversion {
  streamOf(q: Float64Array): Float64Array;
  close(): void;
}

/** By transforms on a periodic plane, where the mean is left out if nothing sets it, and otherwise by multigrid. */
export async function openInversion(grid: StructuredGrid, stretching: number, { backend }: Setup): Promise<Inversion> {
  if (grid.periodic.includes(false) || waterMask(grid)) {
    const solver = await MultigridSolver.open(stretchingOperator(grid, stretching), backend);
    return {
      streamOf(q): Float64Array {
        const psi = q.map((value) => -value);
        const outcome = solver.solve(psi, TOLERANCE);
        requireConverged(outcome, TOLERANCE);
        return outcome.converged ? psi : psi.fill(NaN);
      },
      close: () => solver.close(),
    };
  }
  const [box, { size, spacing }] = [new PeriodicBox(grid.size, grid.extent), grid];
  const along = (k: number, axis: number): number =>
    (2 * Math.sin(Math.PI * waveCount(k, size[axis]) / size[axis]) / spacing[axis]) ** 2;
  const symbol = box.squares.map((_, mode) =>
    stretching + along(mode % size[0], 0) + along(Math.floor(mode / size[0]), 1)
  );
  return {
    streamOf: (q) =>
      box.values(box.spectrum(q).map((value, at) => symbol[at >> 1] > 0 ? -value / symbol[at >> 1] : 0))[0],
    close(): void {},
  };
}
