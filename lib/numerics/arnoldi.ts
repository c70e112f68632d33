import type { Complex } from "./complex.ts";
import { complexMatrix, eigenvalues } from "./eigenvalues.ts";
import { addScaled, dot } from "./gmres.ts";

/**
 * Estimates of a real matrix's outermost eigenvalues, by Arnoldi's (1951) method. They lie within its field of values,
 * so the unknowns should be scaled to make the matrix nearly normal.
 *
 * @param times Writes the matrix times a vector into another, which starts as zeros.
 */
export function outerEigenvalues(
  size: number,
  times: (vector: Float64Array, into: Float64Array) => void,
  steps: number,
): Complex[] {
  let seed = 1;
  let next = new Float64Array(size).map(() => (seed = Math.imul(seed, 1664525) + 1013904223 | 0));
  const [basis, columns] = [[] as Float64Array[], [] as number[][]];
  // A vector that has shrunk to the error of its making shows that the basis already holds all there is.
  for (let length = Math.sqrt(dot(next, next)), before = 0; basis.length < steps && length > 1e-5 * before;) {
    columns.at(-1)?.push(length);
    basis.push(next.map((value) => value / length));
    times(basis.at(-1)!, next = new Float64Array(size));
    before = Math.sqrt(dot(next, next));
    columns.push(basis.map((vector) => {
      const share = dot(vector, next);
      addScaled(next, -share, vector);
      return share;
    }));
    length = Math.sqrt(dot(next, next));
  }
  const matrix = complexMatrix(basis.length);
  columns.forEach((column, j) => column.forEach((entry, i) => matrix.re[i * basis.length + j] = entry));
  return eigenvalues(matrix);
}
