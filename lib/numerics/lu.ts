/**
 * Factors a dense matrix, given as rows that are overwritten, by elimination with scaled partial pivoting.
 *
 * @returns What solves for a right side in place; `undefined` if the matrix is singular or not finite.
 */
export function luSolver(rows: Float64Array[]): ((vector: Float64Array) => void) | undefined {
  const size = rows.length;
  const scales = rows.map((row) => row.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  const swaps = new Int32Array(size);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(rows[i][k]) * scales[pivot] > Math.abs(rows[pivot][k]) * scales[i]) pivot = i;
    }
    swaps[k] = pivot;
    [rows[k], rows[pivot], scales[k], scales[pivot]] = [rows[pivot], rows[k], scales[pivot], scales[k]];
    const top = rows[k];
    if (top[k] === 0 || !Number.isFinite(scales[k])) return undefined;
    for (let i = k + 1; i < size; i++) {
      const row = rows[i];
      const factor = row[k] /= top[k];
      for (let j = k + 1; factor !== 0 && j < size; j++) row[j] -= factor * top[j];
    }
  }
  return (x) => {
    for (let i = 0; i < size; i++) {
      let value = x[swaps[i]];
      x[swaps[i]] = x[i];
      for (let j = 0, row = rows[i]; j < i; j++) value -= row[j] * x[j];
      x[i] = value;
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1, row = rows[i]; j < size; j++) x[i] -= row[j] * x[j];
      x[i] /= rows[i][i];
    }
  };
}
