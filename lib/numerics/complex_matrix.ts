/** Arithmetic on small complex matrices. */
import { type ComplexMatrix, complexMatrix } from "./eigenvalues.ts";

/** a b, written into a matrix that is neither of them. */
export function multiplyMatrices(a: ComplexMatrix, b: ComplexMatrix, into = complexMatrix(a.size)): ComplexMatrix {
  const { size, re, im } = into;
  for (let i = 0; i < size; i++) {
    for (let j = i * size, end = j + size; j < end; j++) re[j] = im[j] = 0;
    for (let k = 0; k < size; k++) {
      const x = a.re[i * size + k], y = a.im[i * size + k];
      if (x === 0 && y === 0) continue;
      for (let to = i * size, from = k * size, end = to + size; to < end; to++, from++) {
        re[to] += x * b.re[from] - y * b.im[from];
        im[to] += x * b.im[from] + y * b.re[from];
      }
    }
  }
  return into;
}

function identity(size: number): ComplexMatrix {
  const matrix = complexMatrix(size);
  for (let k = 0; k < size; k++) matrix.re[k * size + k] = 1;
  return matrix;
}

/**
 * A whole power of a matrix, by repeated squaring.
 *
 * @param room Two matrices to work in. The result is one of them, or else the matrix itself.
 */
export function powerOf(
  matrix: ComplexMatrix,
  exponent: number,
  room: readonly ComplexMatrix[] = [complexMatrix(matrix.size), complexMatrix(matrix.size)],
): ComplexMatrix {
  if (exponent <= 1) return exponent === 1 ? matrix : identity(matrix.size);
  const half = powerOf(matrix, Math.floor(exponent / 2), room);
  const free = room[half === room[0] ? 1 : 0], other = room[half === room[0] ? 0 : 1];
  multiplyMatrices(half, half, free);
  return exponent % 2 === 0 ? free : multiplyMatrices(free, matrix, other);
}

/** exp(factor × matrix), by scaling, Taylor's series and squaring. */
export function exponential({ size, re, im }: ComplexMatrix, factor: number): ComplexMatrix {
  const norm = Math.abs(factor) * re.reduce((sum, value, at) => sum + Math.abs(value) + Math.abs(im[at]), 0);
  const parts = 2 ** Math.min(1000, Math.max(0, Math.ceil(Math.log2(norm || 1))));
  const small = { size, re: re.map((value) => value * factor / parts), im: im.map((value) => value * factor / parts) };
  let [sum, spare] = [identity(size), complexMatrix(size)];
  for (let term = 18; term > 0; term--) {
    [sum, spare] = [multiplyMatrices(small, sum, spare), sum];
    for (let at = 0; at < size * size; at++) {
      sum.re[at] = sum.re[at] / term + Number(at % (size + 1) === 0);
      sum.im[at] /= term;
    }
  }
  return powerOf(sum, parts);
}

/**
 * Replaces a block of right sides by the matrix's inverse times it, by Gauss-Jordan elimination with row pivoting. The
 * block has the matrix's rows, each `width` long, from `first` on. The matrix is overwritten.
 */
export function divideInPlace(
  matrix: ComplexMatrix,
  block: { readonly re: Float64Array; readonly im: Float64Array },
  first: number,
  width: number,
): void {
  const { size, re, im } = matrix;
  // Row `to` becomes `keep` times itself plus (x + iy) times row `from`.
  const mix = (to: number, keep: number, x: number, y: number, from: number): void => {
    mixRows(matrix, to * size, keep, x, y, from * size, size);
    mixRows(block, first + to * width, keep, x, y, first + from * width, width);
  };
  for (let k = 0; k < size; k++) {
    const at = k * size + k;
    for (let i = k + 1; i < size; i++) {
      const below = i * size + k;
      // Adding a row that is much the larger serves as well as swapping with it.
      if (Math.abs(re[below]) + Math.abs(im[below]) > 4 * (Math.abs(re[at]) + Math.abs(im[at]))) mix(k, 1, 1, 0, i);
    }
    const norm = re[at] * re[at] + im[at] * im[at];
    mix(k, 0, re[at] / norm, -im[at] / norm, k);
    for (let i = 0; i < size; i++) if (i !== k) mix(i, 1, -re[i * size + k], -im[i * size + k], k);
  }
}

function mixRows(
  { re, im }: { readonly re: Float64Array; readonly im: Float64Array },
  to: number,
  keep: number,
  x: number,
  y: number,
  from: number,
  length: number,
): void {
  for (const end = to + length; to < end; to++, from++) {
    const a = re[from], b = im[from];
    re[to] = keep * re[to] + x * a - y * b;
    im[to] = keep * im[to] + x * b + y * a;
  }
}

/**
 * The coefficients of det(A I − matrix) after the leading 1, highest power first, by Faddeev and LeVerrier's recurrence.
 *
 * @param room Two matrices of the same size to work in, and one in whose first row the answer is returned.
 */
export function characteristicPolynomial(
  matrix: ComplexMatrix,
  room: readonly ComplexMatrix[] = [0, 1, 2].map(() => complexMatrix(matrix.size)),
): Pick<ComplexMatrix, "re" | "im"> {
  const { size } = matrix, coefficients = room[2];
  for (let at = 0; at < size * size; at++) room[0].re[at] = matrix.re[at], room[0].im[at] = matrix.im[at];
  for (let degree = 1; degree <= size; degree++) {
    const power = room[(degree + 1) % 2];
    let re = 0, im = 0;
    for (let at = 0; at < size * size; at += size + 1) re -= power.re[at] / degree, im -= power.im[at] / degree;
    coefficients.re[degree - 1] = re;
    coefficients.im[degree - 1] = im;
    if (degree === size) break;
    for (let at = 0; at < size * size; at += size + 1) power.re[at] += re, power.im[at] += im;
    multiplyMatrices(matrix, power, room[degree % 2]);
  }
  return coefficients;
}
