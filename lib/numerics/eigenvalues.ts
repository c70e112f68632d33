import { add, type Complex, modulus, multiply, scale, squareRoot, subtract } from "./complex.ts";

/** A square complex matrix, row after row. */
export interface ComplexMatrix {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A square matrix of zeros. */
export function complexMatrix(size: number): ComplexMatrix {
  return { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
}

/** Scales rows against columns by powers of two, since variables in SI units differ by many orders of magnitude. */
function balance({ size, re, im }: ComplexMatrix): void {
  for (let pass = 0, changed = true; changed && pass < 20; pass++) {
    changed = false;
    for (let i = 0; i < size; i++) {
      let [row, column] = [0, 0];
      for (let j = 0; j < size; j++) {
        if (j === i) continue;
        row += Math.abs(re[i * size + j]) + Math.abs(im[i * size + j]);
        column += Math.abs(re[j * size + i]) + Math.abs(im[j * size + i]);
      }
      const empty = row === 0 || column === 0;
      if (!empty && row < 4 * column && column < 4 * row) continue;
      // An empty row or column isolates an eigenvalue, and the rest of that cross then counts for nothing.
      const factor = empty ? 0 : 2 ** Math.round(Math.log2(row / column) / 2);
      const inverse = empty ? 0 : 1 / factor;
      for (let j = 0; j < size; j++) {
        if (j === i) continue;
        re[i * size + j] *= inverse;
        im[i * size + j] *= inverse;
        re[j * size + i] *= factor;
        im[j * size + i] *= factor;
      }
      changed ||= row + column > 0;
    }
  }
}

/** A matrix, and the part of it that a rotation must touch: the rest is zero, or no longer bears on an eigenvalue. */
interface Window extends ComplexMatrix {
  firstColumn: number;
  lastColumn: number;
  firstRow: number;
  lastRow: number;
}

/** Applies to rows and columns p and p + 1 the plane rotation that takes (x, y) to (r, 0). */
function rotate(matrix: Window, p: number, xr: number, xi: number, yr: number, yi: number): void {
  const { size, re, im, firstColumn, lastColumn, firstRow, lastRow } = matrix;
  const norm = Math.sqrt(xr * xr + xi * xi + yr * yr + yi * yi);
  if (norm < 1e-150) return;
  const cr = xr / norm, ci = xi / norm, sr = yr / norm, si = yi / norm;
  for (let a = p * size + firstColumn, b = a + size, last = p * size + lastColumn; a <= last; a++, b++) {
    const ar = re[a], ai = im[a], br = re[b], bi = im[b];
    re[a] = cr * ar + ci * ai + sr * br + si * bi;
    im[a] = cr * ai - ci * ar + sr * bi - si * br;
    re[b] = cr * br - ci * bi - sr * ar + si * ai;
    im[b] = cr * bi + ci * br - sr * ai - si * ar;
  }
  for (let a = firstRow * size + p, b = a + 1, last = lastRow * size + p; a <= last; a += size, b += size) {
    const ar = re[a], ai = im[a], br = re[b], bi = im[b];
    re[a] = ar * cr - ai * ci + br * sr - bi * si;
    im[a] = ar * ci + ai * cr + br * si + bi * sr;
    re[b] = br * cr + bi * ci - ar * sr - ai * si;
    im[b] = bi * cr - br * ci - ai * sr + ar * si;
  }
}

/** Rotates the entry at (row, column) into the one above it. */
function annihilate(matrix: Window, row: number, column: number): void {
  const { size, re, im } = matrix;
  const at = row * size + column;
  if (re[at] === 0 && im[at] === 0) return;
  matrix.firstColumn = column;
  rotate(matrix, row - 1, re[at - size], im[at - size], re[at], im[at]);
  re[at] = im[at] = 0;
}

/**
 * All eigenvalues of a complex matrix, in no order, by balancing and the shifted QR iteration.
 * The matrix is overwritten.
 */
export function eigenvalues(matrix: ComplexMatrix): Complex[] {
  const { size, re, im } = matrix;
  const entry = (i: number, j: number): Complex => ({ re: re[i * size + j], im: im[i * size + j] });
  balance(matrix);
  let norm = 0;
  for (let at = 0; at < size * size; at++) norm = Math.max(norm, Math.abs(re[at]) + Math.abs(im[at]));
  if (!Number.isFinite(norm)) throw new RangeError("Cannot find eigenvalues: the matrix holds NaN or infinity");
  const window: Window = { size, re, im, firstColumn: 0, lastColumn: size - 1, firstRow: 0, lastRow: size - 1 };
  for (let column = 0; column < size - 2; column++) {
    for (let row = size - 1; row > column + 1; row--) annihilate(window, row, column);
  }
  const values: Complex[] = [];
  for (let high = size - 1, tries = 0; high >= 0;) {
    let low = high;
    for (; low > 0; low--) {
      const at = low * size + low - 1;
      if (Math.abs(re[at]) + Math.abs(im[at]) > Number.EPSILON * norm * 2 ** Math.floor(tries / 20)) continue;
      re[at] = im[at] = 0;
      break;
    }
    if (low === high) {
      values.push(entry(high, high));
      high--;
      tries = 0;
      continue;
    }
    // Wilkinson's shift: the eigenvalue of the last 2×2 block that is nearer its last entry.
    const last = entry(high, high);
    const half = scale(subtract(entry(high - 1, high - 1), last), 0.5);
    const root = squareRoot(add(multiply(half, half), multiply(entry(high - 1, high), entry(high, high - 1))));
    let shift = add(last, half.re * root.re + half.im * root.im > 0 ? subtract(half, root) : add(half, root));
    if (++tries % 10 === 0) shift = add(shift, scale({ re: 0.7, im: 0.4 }, modulus(entry(high, high - 1))));
    const first = low * size + low;
    window.firstRow = window.firstColumn = low;
    window.lastColumn = high;
    window.lastRow = Math.min(high, low + 2);
    rotate(window, low, re[first] - shift.re, im[first] - shift.im, re[first + size], im[first + size]);
    for (let row = low + 2; row <= high; row++) {
      window.lastRow = Math.min(high, row + 1);
      annihilate(window, row, row - 2);
    }
  }
  return values;
}

/** The largest modulus of an eigenvalue. The matrix is overwritten. */
export function spectralRadius(matrix: ComplexMatrix): number {
  return eigenvalues(matrix).reduce((largest, value) => Math.max(largest, modulus(value)), 0);
}
