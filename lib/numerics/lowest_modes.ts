/** The lowest eigenpairs of a sparse symmetric problem K x = λ M x, with M diagonal. */

/** A matrix by its diagonal and its entries below that. Its rows should be ordered so that these lie near the diagonal. */
export interface SparseSymmetric {
  readonly diagonal: Float64Array;
  readonly below: readonly (readonly [row: number, column: number, value: number])[];
}

/** Where each row's first entry lies. */
function firstColumns({ diagonal, below }: SparseSymmetric): Int32Array {
  const first = Int32Array.from(diagonal.keys());
  for (const [row, column] of below) first[row] = Math.min(first[row], column);
  return first;
}

/** The number of values in a matrix's Cholesky factor. */
export function factorSize(matrix: SparseSymmetric): number {
  return firstColumns(matrix).reduce((sum, column, row) => sum + row - column + 1, 0);
}

/** Factors a positive definite matrix within its envelope, and returns what solves for a right side in place. */
function choleskySolver(matrix: SparseSymmetric): (vector: Float64Array) => void {
  const first = firstColumns(matrix), n = first.length, factor = new Float64Array(factorSize(matrix));
  // Entry (i, j) lies at start[i] + j.
  let used = 0;
  const start = first.map((column, row) => (used += row - column + 1) - row - 1);
  matrix.diagonal.forEach((value, row) => factor[start[row] + row] = value);
  for (const [row, column, value] of matrix.below) factor[start[row] + column] += value;
  for (let i = 0; i < n; i++) {
    for (let j = first[i], a = start[i]; j <= i; j++) {
      let sum = factor[a + j];
      for (let k = Math.max(first[i], first[j]), b = start[j]; k < j; k++) sum -= factor[a + k] * factor[b + k];
      factor[a + j] = j < i ? sum / factor[start[j] + j] : Math.sqrt(sum);
    }
  }
  return (x) => {
    for (let i = 0; i < n; i++) {
      let sum = x[i];
      for (let k = first[i], a = start[i]; k < i; k++) sum -= factor[a + k] * x[k];
      x[i] = sum / factor[start[i] + i];
    }
    for (let i = n - 1; i >= 0; i--) {
      const value = x[i] /= factor[start[i] + i];
      for (let k = first[i], a = start[i]; k < i; k++) x[k] -= factor[a + k] * value;
    }
  };
}

/** Makes a small symmetric matrix diagonal by Jacobi's rotations, and returns its eigenvectors. */
function diagonalise(a: number[][]): number[][] {
  const vectors = a.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0, turned = true; turned && sweep < 50; sweep++) {
    turned = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(a[p][q]) <= 1e-15 * Math.sqrt(Math.abs(a[p][p] * a[q][q]))) continue;
        turned = true;
        const angle = Math.atan(2 * a[p][q] / (a[p][p] - a[q][q])) / 2, cos = Math.cos(angle), sin = Math.sin(angle);
        for (const row of a) [row[p], row[q]] = [cos * row[p] + sin * row[q], cos * row[q] - sin * row[p]];
        for (const rows of [a, vectors]) {
          const [u, v] = [rows[p], rows[q]];
          rows[p] = u.map((value, k) => cos * value + sin * v[k]);
          rows[q] = v.map((value, k) => cos * value - sin * u[k]);
        }
      }
    }
  }
  return vectors;
}

function addTimes(into: Float64Array, factor: number, vector: Float64Array): void {
  for (let k = 0; k < into.length; k++) into[k] += factor * vector[k];
}

const MOST_ROUNDS = 300;

/**
 * The lowest eigenvalues of a positive definite problem, ascending, by inverse iteration on a block of vectors, which
 * also finds those that are repeated. `undefined` if they do not settle.
 *
 * @param space `size` is the number of modes that there are, and `confine` removes from a vector any that are not wanted.
 */
export function lowestModes(
  stiffness: SparseSymmetric,
  mass: Float64Array,
  count: number,
  space: { size: number; confine(vector: Float64Array): void },
): { value: number; vector: Float64Array }[] | undefined {
  const solve = choleskySolver(stiffness);
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < a.length; k++) sum += mass[k] * a[k] * b[k];
    return sum;
  };
  let block = Array.from(
    { length: Math.min(space.size, 2 * count + 4) },
    (_, mode): Float64Array => mass.map((_, k) => Math.sin(1e3 * Math.sin(1 + k * 1.7 + mode * 0.31) * (1 + mode))),
  );
  for (let round = 0, previous: number[] = []; round < MOST_ROUNDS; round++) {
    block.forEach((vector, k) => {
      space.confine(vector);
      for (let other = 0; other < k; other++) addTimes(vector, -dot(vector, block[other]), block[other]);
      const size = Math.sqrt(dot(vector, vector));
      for (let at = 0; at < vector.length; at++) vector[at] /= size;
    });
    const images = block.map((vector) => vector.map((value, k) => mass[k] * value));
    images.forEach(solve);
    const small = block.map((vector, i) => images.map((image, j) => j <= i ? dot(vector, image) : 0));
    small.forEach((row, i) => row.forEach((_, j) => row[j] = j > i ? small[j][i] : row[j]));
    const modes = diagonalise(small).map((weights, k) => {
      const vector = new Float64Array(mass.length);
      weights.forEach((weight, at) => addTimes(vector, weight, images[at]));
      return { value: 1 / small[k][k], vector };
    }).sort((a, b) => a.value - b.value);
    const wanted = modes.slice(0, count);
    if (wanted.every(({ value }, k) => Math.abs(value / previous[k] - 1) < 1e-11)) return wanted;
    [block, previous] = [modes.map(({ vector }) => vector), wanted.map(({ value }) => value)];
  }
}
