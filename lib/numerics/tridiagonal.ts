/** Tridiagonal systems, plain and cyclic. */

/** Row k reads lower[k] x[k−1] + diagonal[k] x[k] + upper[k] x[k+1]. Only a cyclic system uses the two loose ends. */
export interface Tridiagonal {
  readonly lower: ArrayLike<number>;
  readonly diagonal: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** Solves systems of one size without allocating. It pivots, so the diagonal need not dominate. */
export class TridiagonalSolver {
  /** The upper triangle that elimination leaves: two entries a row, and for a cyclic system the last two columns. */
  readonly #rows: Float64Array;
  /** The rows that compete for a pivot, each followed by its right side. */
  readonly #pending = new Float64Array(18);

  constructor(readonly size: number) {
    this.#rows = new Float64Array(4 * size);
  }

  /** Replaces the right side `x` by the solution. A singular matrix leaves values that are not finite. */
  solve({ lower, diagonal, upper }: Tridiagonal, x: Float64Array): Float64Array {
    const n = this.size, rows = this.#rows;
    let a = diagonal[0], b = n > 1 ? upper[0] : 0, right = x[0];
    for (let k = 0; k < n - 1; k++) {
      const p = lower[k + 1], q = diagonal[k + 1], r = k < n - 2 ? upper[k + 1] : 0, next = x[k + 1];
      if (Math.abs(a) >= Math.abs(p)) {
        rows[2 * k] = b / a;
        rows[2 * k + 1] = 0;
        x[k] = right / a;
        a = q - p * rows[2 * k];
        b = r;
        right = next - p * x[k];
      } else {
        rows[2 * k] = q / p;
        rows[2 * k + 1] = r / p;
        x[k] = next / p;
        right -= a * x[k];
        const pivot = b - a * rows[2 * k];
        b = -a * rows[2 * k + 1];
        a = pivot;
      }
    }
    x[n - 1] = right / a;
    for (let k = n - 2; k >= 0; k--) x[k] -= rows[2 * k] * x[k + 1] + (k < n - 2 ? rows[2 * k + 1] * x[k + 2] : 0);
    return x;
  }

  /** Loads row k as its entries in columns `first` to `first` + 2, then in the last two, then its right side. */
  #load({ lower, diagonal, upper }: Tridiagonal, k: number, right: number, first: number, at: number): void {
    const n = this.size, pending = this.#pending.fill(0, at, at + 5);
    for (let side = -1; side <= 1; side++) {
      const column = (k + side + n) % n;
      pending[at + (column >= n - 2 ? column - n + 5 : column - first)] +=
        (side < 0 ? lower : side > 0 ? upper : diagonal)[k];
    }
    pending[at + 5] = right;
  }

  /** As `solve`, where the first and last unknowns are neighbours. */
  solveCyclic(matrix: Tridiagonal, x: Float64Array): Float64Array {
    const n = this.size, rows = this.#rows, w = this.#pending;
    if (n === 1) return x.fill(x[0] / (matrix.lower[0] + matrix.diagonal[0] + matrix.upper[0]), 0, 1);
    this.#load(matrix, 0, x[0], 0, 0);
    this.#load(matrix, n - 1, x[n - 1], 0, 6);
    for (let k = 0; k < n - 2; k++) {
      this.#load(matrix, k + 1, x[k + 1], k, 12);
      let best = Math.abs(w[6]) > Math.abs(w[0]) ? 6 : 0;
      if (Math.abs(w[12]) > Math.abs(w[best])) best = 12;
      for (let c = 1; c < 5; c++) rows[4 * k + c - 1] = w[best + c] / w[best];
      x[k] = w[best + 5] / w[best];
      if (best < 12) w.copyWithin(best, 12, 18);
      for (let at = 0; at < 12; at += 6) {
        const factor = w[at];
        w[at] = w[at + 1] - factor * rows[4 * k];
        w[at + 1] = w[at + 2] - factor * rows[4 * k + 1];
        w[at + 2] = 0;
        w[at + 3] -= factor * rows[4 * k + 2];
        w[at + 4] -= factor * rows[4 * k + 3];
        w[at + 5] -= factor * x[k];
      }
    }
    const determinant = w[3] * w[10] - w[4] * w[9];
    x[n - 2] = (w[5] * w[10] - w[4] * w[11]) / determinant;
    x[n - 1] = (w[3] * w[11] - w[5] * w[9]) / determinant;
    for (let k = n - 3; k >= 0; k--) {
      x[k] -= rows[4 * k] * x[k + 1] + rows[4 * k + 1] * x[k + 2] + rows[4 * k + 2] * x[n - 2] +
        rows[4 * k + 3] * x[n - 1];
    }
    return x;
  }
}
