/** The vectors kept between restarts. */
const MEMORY = 40;
/** A restart cycle that removes less than this share of the residual has stalled. */
const STALLED = 0.01;

/** The inner product. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Adds a multiple of a vector to another. */
export function addScaled(into: Float64Array, weight: number, vector: Float64Array): void {
  for (let k = 0; k < into.length; k++) into[k] += weight * vector[k];
}

/**
 * Solves A x = b by restarted GMRES (Saad and Schultz 1986), from x = 0.
 *
 * @param apply Writes A times its first argument into its second.
 * @param vector b, which is replaced by x.
 * @param tolerance The residual wanted, relative to b.
 * @param basis Room for the Krylov vectors, which a caller may keep from one call to the next.
 * @returns The relative residual reached. It exceeds the tolerance if the iteration stalled.
 */
export function gmres(
  apply: (vector: Float64Array, into: Float64Array) => void,
  vector: Float64Array,
  tolerance: number,
  basis: Float64Array[] = [],
): number {
  const at = (index: number): Float64Array => basis[index] ??= new Float64Array(vector.length);
  const right = vector.slice();
  const whole = Math.sqrt(dot(right, right));
  at(0).set(right);
  vector.fill(0);
  for (let norm = whole, before = Infinity;;) {
    if (!(norm > tolerance * whole && norm < (1 - STALLED) * before)) return whole === 0 ? 0 : norm / whole;
    const [columns, rotations, residuals] = [[] as number[][], [] as [number, number][], [norm]];
    for (let j = 0, length = norm; j < MEMORY && Math.abs(residuals[j]) > tolerance * whole; j++) {
      const [latest, next] = [at(j), at(j + 1)];
      for (let k = 0; k < latest.length; k++) latest[k] /= length;
      apply(latest, next);
      const column = Array.from({ length: j + 1 }, (_, i) => {
        const share = dot(next, basis[i]);
        addScaled(next, -share, basis[i]);
        return share;
      });
      length = Math.sqrt(dot(next, next));
      rotations.forEach(([cos, sin], i) => {
        [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
      });
      const pivot = Math.hypot(column[j], length);
      rotations.push([column[j] / pivot, length / pivot]);
      residuals.push(-length / pivot * residuals[j]);
      residuals[j] *= column[j] / pivot;
      column[j] = pivot;
      columns.push(column);
    }
    const estimate = Math.abs(residuals[columns.length]);
    for (let j = columns.length - 1; j >= 0; j--) {
      const weight = residuals[j] / columns[j][j];
      for (let i = 0; i < j; i++) residuals[i] -= weight * columns[j][i];
      addScaled(vector, weight, basis[j]);
    }
    if (estimate <= tolerance * whole) return estimate / whole;
    const residual = at(0);
    apply(vector, residual);
    for (let k = 0; k < right.length; k++) residual[k] = right[k] - residual[k];
    [before, norm] = [norm, Math.sqrt(dot(residual, residual))];
  }
}
