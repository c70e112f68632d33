import { characteristicPolynomial } from "./complex_matrix.ts";
import { modulus } from "./complex.ts";
import { type ComplexMatrix, complexMatrix, eigenvalues } from "./eigenvalues.ts";

const MOST_ROUNDS = 12;
/** A correction this small, beside the largest root, leaves an error of about its square. */
const SETTLED = 1e-6;

/**
 * The spectral radii of a long run of small matrices, each close to the last. The roots of one start the Durand-Kerner
 * iteration for the next, and the QR iteration takes over wherever that does not settle.
 */
export class RadiusTracker {
  readonly #room: readonly ComplexMatrix[];
  readonly #re: Float64Array;
  readonly #im: Float64Array;

  constructor(size: number) {
    this.#room = [0, 1, 2].map(() => complexMatrix(size));
    [this.#re, this.#im] = [0, 1].map(() => new Float64Array(size).fill(NaN));
  }

  /** The spectral radius of the next matrix, which may be overwritten. */
  radius(matrix: ComplexMatrix): number {
    const { size } = matrix, re = this.#re, im = this.#im;
    if (size === 1) return Math.sqrt(matrix.re[0] ** 2 + matrix.im[0] ** 2);
    const { re: cr, im: ci } = characteristicPolynomial(matrix, this.#room);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let largest = 0, correction = 0;
      for (let k = 0; k < size; k++) {
        const x = re[k], y = im[k];
        let pr = 1, pi = 0, qr = 1, qi = 0;
        for (let j = 0; j < size; j++) {
          const p = pr * x - pi * y + cr[j];
          pi = pr * y + pi * x + ci[j];
          pr = p;
          if (j === k) continue;
          const dr = x - re[j], di = y - im[j], q = qr * dr - qi * di;
          qi = qr * di + qi * dr;
          qr = q;
        }
        const inverse = 1 / (qr * qr + qi * qi);
        re[k] = x - (pr * qr + pi * qi) * inverse;
        im[k] = y - (pi * qr - pr * qi) * inverse;
        correction += (pr * pr + pi * pi) * inverse;
        const square = re[k] * re[k] + im[k] * im[k];
        if (square > largest) largest = square;
      }
      if (correction <= SETTLED * SETTLED * largest && largest < Infinity) return Math.sqrt(largest);
    }
    const roots = eigenvalues(matrix);
    // Roots that coincide could never move apart again.
    roots.forEach((root, k) => [re[k], im[k]] = [root.re + 1e-8 * k, root.im + 1e-8 * k * k]);
    return Math.max(...roots.map(modulus));
  }
}
