/** The modes of a chain of masses and springs, which is any Sturm-Liouville problem once it is on a grid. */
import { bisect } from "./bisect.ts";
import { TridiagonalSolver } from "./tridiagonal.ts";

/**
 * The problem springs[k] (x[k] − x[k−1]) + springs[k+1] (x[k] − x[k+1]) = λ masses[k] x[k], with x zero beyond both
 * ends. An end spring of zero leaves that end free. Some masses may be zero.
 */
export interface Chain {
  readonly springs: ArrayLike<number>;
  readonly masses: ArrayLike<number>;
}

/** How many eigenvalues lie below λ: as many as there are negative pivots. */
function countBelow({ springs, masses }: Chain, lambda: number): number {
  let count = 0;
  // What is carried is the stiffness of the chain so far, which avoids subtracting one large spring from another.
  for (let k = 0, behind = springs[0]; k < masses.length; k++) {
    const loaded = behind - lambda * masses[k];
    const pivot = loaded + springs[k + 1] || Number.MIN_VALUE ** 0.5;
    if (pivot < 0) count++;
    behind = loaded * (springs[k + 1] / pivot);
  }
  return count;
}

/** Eigenvalue number `index` from the lowest, 0; `Infinity` if there are not so many masses. */
export function chainEigenvalue(chain: Chain, index: number, tolerance = 1e-14): number {
  const { springs, masses } = chain;
  let [ceiling, present] = [0, 0];
  for (let k = 0; k < masses.length; k++) {
    if (masses[k] > 0) [ceiling, present] = [Math.max(ceiling, (springs[k] + springs[k + 1]) / masses[k]), present + 1];
  }
  if (index >= present) return Infinity;
  let high = 2.5 * ceiling;
  while (high > Number.MIN_VALUE ** 0.5 && countBelow(chain, high / 16) > index) high /= 16;
  return bisect((lambda) => countBelow(chain, lambda) <= index, high / 16, high, tolerance);
}

/** The mode of an eigenvalue, scaled so that Σ masses x² is 1. */
export function chainMode({ springs, masses }: Chain, lambda: number): Float64Array {
  const mass = Float64Array.from(masses);
  const matrix = {
    lower: mass.map((_, k) => -springs[k]),
    diagonal: mass.map((value, k) => springs[k] + springs[k + 1] - lambda * (1 + 1e-9) * value),
    upper: mass.map((_, k) => -springs[k + 1]),
  };
  const solver = new TridiagonalSolver(mass.length);
  let mode: Float64Array = mass.map((_, k) => 1 + (k + 1) * 0.618034 % 1);
  for (let round = 0; round < 4; round++) {
    const next = solver.solve(matrix, mode.map((value, k) => value * mass[k]));
    const norm = Math.sqrt(next.reduce((sum, value, k) => sum + mass[k] * value * value, 0));
    mode = next.map((value) => value / norm);
  }
  return mode;
}
