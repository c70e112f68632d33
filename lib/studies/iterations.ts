/** Ways to solve the implicit problem of gravity waves, compared on Fulton's (2004) example. */
import {
  biConjugateGradients,
  complexMatrix,
  EllipticSolver,
  jacobi,
  overRelaxation,
  polynomialRelaxation,
  spectralRadius,
  type Sweep,
} from "../numerics/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of `compareIterations`. */
export interface IterationOptions {
  /** Cells between the two walls. Default 32. */
  size?: number;
  /** C = cτ/Δx, where τ is the step times the scheme's weight on the new level. Default 2. */
  courant?: number;
}

/** How one iteration fares. */
export interface IterationRow {
  /** The iteration's name. */
  readonly method: string;
  /** The factor by which a sweep multiplies the slowest error; missing for the Krylov methods, which have none. */
  readonly radius?: number;
  /** The sweeps that cut the residual by 10⁸; `Infinity` if it diverges, or 10000 do not. */
  readonly sweeps: number;
}

const [TOLERANCE, MOST_SWEEPS] = [1e-8, 10000];

const norm = (values: Float64Array): number => Math.hypot(...values);

/** A right side with a share of every mode. */
const rough = (size: number): Float64Array => new Float64Array(size).map((_, k) => (k + 1) ** 2 * 0.618034 % 1);

function radiusOf(sweep: Sweep, size: number): number {
  const matrix = complexMatrix(size);
  for (let k = 0; k < size; k++) {
    const error = matrix.re.subarray(k * size, (k + 1) * size);
    error[k] = 1;
    sweep(new Float64Array(size), error);
  }
  return spectralRadius(matrix);
}

function sweepsOf(sweep: Sweep, times: (x: Float64Array) => Float64Array, size: number): number {
  const [right, x] = [rough(size), new Float64Array(size)];
  for (let count = 1; count <= MOST_SWEEPS; count++) {
    sweep(right, x);
    const left = norm(times(x).map((value, at) => right[at] - value)) / norm(right);
    if (left <= TOLERANCE) return count;
    if (!Number.isFinite(left)) break;
  }
  return Infinity;
}

/**
 * Runs iterations on one implicit step of gravity waves in a closed channel. Fixed-point iteration, simultaneous or
 * successive, polynomial relaxation of degree 4 and BiCGSTAB work on velocity and level together. Jacobi, Gauss-Seidel,
 * SOR with the best weight, and the multigrid-preconditioned conjugate gradients that `run` uses work on the Helmholtz
 * problem for the level.
 *
 * @example Fixed-point iteration needs the very step limit that the scheme was to lift
 * ```ts
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 * import { compareIterations } from "../../mod.ts";
 *
 * const [simultaneous] = compareIterations({ size: 32, courant: 2 });
 * assertAlmostEquals(simultaneous.radius!, 4 * Math.cos(Math.PI / 64), 1e-9);
 * assertEquals(simultaneous.sweeps, Infinity);
 * ```
 */
export function compareIterations(options: IterationOptions = {}): IterationRow[] {
  const check = new Checks("compare iterations");
  const n = check.number("size", check.options(options, ["size", "courant"]).size ?? 32, {
    min: 2,
    max: 128,
    integer: true,
  });
  const C = check.number("courant", options.courant ?? 2, { above: 0, max: 1000 });
  // A vector holds the levels, and then the velocities on the inner faces, in units that make the matrix antisymmetric.
  const waves = (x: Float64Array): Float64Array =>
    x.map((_, k) => C * (k < n ? (k > 0 ? x[n + k - 1] : 0) - (x[n + k] ?? 0) : x[k - n] - x[k - n + 1]));
  const whole = (x: Float64Array): Float64Array => waves(x).map((value, at) => x[at] - value);
  const fixedPoint = (first: number, end: number): Sweep => (right, x) =>
    x.set(waves(x).map((value, at) => right[at] + value).subarray(first, end), first);
  const successive: Sweep = (right, x) => [fixedPoint(n, x.length), fixedPoint(0, n)].forEach((half) => half(right, x));

  const xWeights = new Float64Array(n + 1).fill(C * C, 1, n), own = new Float64Array(n).fill(1);
  const [lower, upper] = [0, 1].map((side) => own.map((_, k) => -xWeights[k + side]));
  const matrix = { lower, upper, diagonal: own.map((_, k) => 1 - lower[k] - upper[k]) };
  const helmholtz = (x: Float64Array): Float64Array =>
    x.map((value, k) => matrix.diagonal[k] * value + lower[k] * (x[k - 1] ?? 0) + upper[k] * (x[k + 1] ?? 0));
  const best = 2 / (1 + Math.sqrt(1 - radiusOf(jacobi(matrix), n) ** 2));
  const multigrid = new EllipticSolver({
    width: n,
    height: 1,
    periodic: [false, false],
    xWeights,
    yWeights: new Float64Array(2 * n),
    own,
  });

  const row = (times: typeof whole, size: number) => ([method, sweep]: [string, Sweep]): IterationRow => (
    { method, radius: radiusOf(sweep, size), sweeps: sweepsOf(sweep, times, size) }
  );
  const polynomial = polynomialRelaxation(waves, [0, 2 * C], 4);
  return [
    ...Object.entries({ simultaneous: fixedPoint(0, 2 * n - 1), successive, polynomial }).map(row(whole, 2 * n - 1)),
    { method: "BiCGSTAB", sweeps: sweepsOf(biConjugateGradients(whole), whole, 2 * n - 1) },
    ...Object.entries({
      "Jacobi": jacobi(matrix),
      "Gauss-Seidel": overRelaxation(matrix, 1),
      "SOR": overRelaxation(matrix, best),
    })
      .map(row(helmholtz, n)),
    { method: "multigrid CG", sweeps: multigrid.solve(rough(n), new Float64Array(n), TOLERANCE).iterations },
  ];
}
