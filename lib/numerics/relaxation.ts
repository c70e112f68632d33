/** The classical iterations for a linear system, each as one sweep that improves a guess in place. */
import { addScaled } from "./gmres.ts";
import type { Tridiagonal } from "./tridiagonal.ts";

/** Improves a guess at the solution for a right side. */
export type Sweep = (right: Float64Array, x: Float64Array) => void;

/** A matrix times a vector, as a new one. */
export type Times = (vector: Float64Array) => Float64Array;

function rowSolution({ lower, diagonal, upper }: Tridiagonal, right: Float64Array, x: Float64Array, k: number): number {
  return (right[k] - (k > 0 ? lower[k] * x[k - 1] : 0) - (k + 1 < x.length ? upper[k] * x[k + 1] : 0)) / diagonal[k];
}

/** Jacobi's: every row is solved with its neighbours' old values. */
export function jacobi(matrix: Tridiagonal): Sweep {
  return (right, x) => x.set(x.map((_, k) => rowSolution(matrix, right, x, k)));
}

/** Successive over-relaxation, which with a weight of 1 is the method of Gauss and Seidel. */
export function overRelaxation(matrix: Tridiagonal, weight: number): Sweep {
  return (right, x) => x.forEach((old, k) => x[k] = old + weight * (rowSolution(matrix, right, x, k) - old));
}

/**
 * Van der Houwen's polynomial relaxation of (I − W) x = r, where W has imaginary eigenvalues. It multiplies the error by
 * the Chebyshev polynomial in W², of an even degree in W, that is least for those between i × low and i × high.
 */
export function polynomialRelaxation(waves: Times, [low, high]: readonly [number, number], degree: number): Sweep {
  return (right, x) => {
    for (let k = 1; k < degree; k += 2) {
      const root = (high ** 2 + low ** 2 + (high ** 2 - low ** 2) * Math.cos(Math.PI * k / degree)) / 2;
      const residual = waves(x).map((value, at) => right[at] - x[at] + value);
      addScaled(x, 1 / (1 + root), waves(residual).map((value, at) => residual[at] + value));
    }
  };
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** Van der Vorst's (1992) BiCGSTAB for any matrix. It keeps its directions, so one call serves one right side and guess. */
export function biConjugateGradients(times: Times): Sweep {
  let state: { residual: Float64Array; shadow: Float64Array; direction: Float64Array } | undefined;
  return (right, x) => {
    const first = state ? undefined : times(x).map((value, at) => right[at] - value);
    const { residual, shadow, direction } = state ??= {
      residual: first!,
      shadow: first!.slice(),
      direction: first!.slice(),
    };
    const [before, image] = [dot(shadow, residual), times(direction)];
    const stride = before / dot(shadow, image);
    addScaled(x, stride, direction);
    addScaled(residual, -stride, image);
    const bent = times(residual), smoothing = dot(bent, residual) / (dot(bent, bent) || 1);
    addScaled(x, smoothing, residual);
    addScaled(residual, -smoothing, bent);
    const keep = dot(shadow, residual) / before * stride / smoothing;
    direction.forEach((value, at) => direction[at] = residual[at] + keep * (value - smoothing * image[at]));
  };
}
