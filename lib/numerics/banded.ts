/** Banded systems, among them the block-banded and cyclic ones that arise along grid lines. */

/**
 * A square matrix with `reach` diagonals on either side of the main one. It is factored without pivoting, which suits
 * the matrices I − τJ of waves and of diffusion. A zero pivot leaves values that are not finite.
 */
export class BandedMatrix {
  readonly values: Float64Array;

  constructor(readonly size: number, readonly reach: number) {
    this.values = new Float64Array((size + reach) * (2 * reach + 1));
  }

  /** Where an entry lies in `values`. */
  index(row: number, column: number): number {
    return 2 * this.reach * row + this.reach + column;
  }

  /** Replaces the matrix by its triangular factors, with the reciprocals of the pivots on the diagonal. */
  factor(): void {
    const { values: a, size, reach } = this, down = 2 * reach;
    for (let k = 0, pivot = reach; k < size; k++, pivot += down + 1) {
      const inverse = a[pivot] = 1 / a[pivot];
      let count = reach;
      while (count > 0 && a[pivot + count] === 0) count--;
      // Two rows at a time share the loads of the pivot's row.
      let row = pivot + down;
      for (const last = pivot + reach * down; row < last; row += 2 * down) {
        const next = row + down, p = a[row] *= inverse, q = a[next] *= inverse;
        if (p === 0 && q === 0) continue;
        for (let c = 1; c <= count; c++) {
          const above = a[pivot + c];
          a[row + c] -= p * above;
          a[next + c] -= q * above;
        }
      }
      if (reach % 2 === 0) continue;
      const p = a[row] *= inverse;
      for (let c = 1; c <= count; c++) a[row + c] -= p * a[pivot + c];
    }
  }

  /** Replaces a right side by the solution, once the matrix is factored. */
  solve(x: Float64Array): void {
    const { values: a, size, reach } = this, down = 2 * reach;
    for (let k = 0, row = reach; k < size; k++, row += down) {
      let sum = x[k];
      for (let c = Math.max(0, k - reach); c < k; c++) sum -= a[row + c] * x[c];
      x[k] = sum;
    }
    for (let k = size - 1, row = this.index(k, 0); k >= 0; k--, row -= down) {
      let sum = x[k];
      for (let c = Math.min(size - 1, k + reach); c > k; c--) sum -= a[row + c] * x[c];
      x[k] = sum * a[row + k];
    }
  }
}

/** The points of a ring in the order first, last, second, last but one, …, which makes a cyclic matrix banded. */
export function foldRing<T>(points: readonly T[]): T[] {
  return points.map((_, k) => points[k & 1 ? points.length - 1 - (k >> 1) : k >> 1]);
}

/** Names each entry of a sparse matrix: its two unknowns, where its value is found, and the sign to give that. */
export type Entries = (visit: (row: number, column: number, source: number, sign: number) => void) => void;

/** A sparse matrix of fixed pattern that is banded when its unknowns are taken in some order, such as line by line. */
export class LineSystem {
  readonly #matrix: BandedMatrix;
  readonly #work: Float64Array;
  /** For each entry, its place in the matrix and its source. A negative place is the complement of a negated entry's. */
  readonly #table: Int32Array;

  /** @param order The unknowns, as places in the vectors to be solved. Any other is taken to be zero. */
  constructor(readonly order: Int32Array, entries: Entries) {
    const rank = new Int32Array(order.reduce((most, at) => Math.max(most, at), 0) + 1).fill(-1);
    order.forEach((at, k) => rank[at] = k);
    const each: Entries = (visit) =>
      entries((row, column, source, sign) => {
        if (rank[row] >= 0 && rank[column] >= 0) visit(rank[row], rank[column], source, sign);
      });
    let [reach, count] = [0, 0];
    each((row, column) => {
      reach = Math.max(reach, Math.abs(row - column));
      count++;
    });
    const matrix = this.#matrix = new BandedMatrix(order.length, reach);
    const table = this.#table = new Int32Array(2 * count);
    this.#work = new Float64Array(order.length);
    count = 0;
    each((row, column, source, sign) => {
      table[count++] = sign < 0 ? ~matrix.index(row, column) : matrix.index(row, column);
      table[count++] = source;
    });
  }

  /** Gathers the entries from their sources, and factors the matrix. */
  factor(sources: ArrayLike<number>): void {
    const table = this.#table, values = this.#matrix.values.fill(0);
    for (let k = 0; k < table.length; k += 2) {
      const at = table[k];
      if (at >= 0) values[at] += sources[table[k + 1]];
      else values[~at] -= sources[table[k + 1]];
    }
    this.#matrix.factor();
  }

  /** Replaces a right side by the solution. */
  solve(vector: Float64Array): void {
    const { order } = this, work = this.#work;
    for (let k = 0; k < order.length; k++) work[k] = vector[order[k]];
    this.#matrix.solve(work);
    for (let k = 0; k < order.length; k++) vector[order[k]] = work[k];
  }
}
