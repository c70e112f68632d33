/** Number systems that one algorithm can run in: exact for reports, floating for speed. */
import { add, type Complex, divide, multiply } from "./complex.ts";

/** Arithmetic on some kind of number. */
export interface Ring<T> {
  of(value: number): T;
  add(a: T, b: T): T;
  multiply(a: T, b: T): T;
  inverse(a: T): T;
  /** A rough magnitude. */
  size(a: T): number;
}

/** Complex numbers in floating point. */
export const COMPLEX: Ring<Complex> = {
  of: (re) => ({ re, im: 0 }),
  add,
  multiply,
  inverse: (a) => divide({ re: 1, im: 0 }, a),
  size: ({ re, im }) => Math.abs(re) + Math.abs(im),
};

/** 2×2 matrices, row after row, over another ring. */
export function pairRing<T>(ring: Ring<T>): Ring<readonly T[]> {
  const { of, add, multiply: times } = ring;
  return {
    of: (value) => [of(value), of(0), of(0), of(value)],
    add: (a, b) => a.map((entry, at) => add(entry, b[at])),
    multiply: (a, b) => a.map((_, at) => add(times(a[at & 2], b[at & 1]), times(a[at & 2 | 1], b[at & 1 | 2]))),
    inverse([a, b, c, d]): T[] {
      const scale = ring.inverse(add(times(a, d), times(of(-1), times(b, c))));
      return [d, times(of(-1), b), times(of(-1), c), a].map((entry) => times(scale, entry));
    },
    size: (a) => Math.max(...a.map(ring.size)),
  };
}

/** Σ weights[k] × valueAt(k), skipping the weights that are zero. */
export function weightedSum<T>(ring: Ring<T>, weights: readonly number[], valueAt: (index: number) => T): T {
  return weights.reduce(
    (sum, weight, index) => weight === 0 ? sum : ring.add(sum, ring.multiply(ring.of(weight), valueAt(index))),
    ring.of(0),
  );
}

/** The solution x of matrix x = right; `undefined` if the matrix is singular or nearly so. */
export function solveIn<T>(ring: Ring<T>, matrix: readonly (readonly T[])[], right: readonly T[]): T[] | undefined {
  const rows = matrix.map((row, index) => [...row, right[index]]);
  for (let k = 0; k < rows.length; k++) {
    const pivot = rows.reduce((best, row, i) => i > k && ring.size(row[k]) > ring.size(rows[best][k]) ? i : best, k);
    if (ring.size(rows[pivot][k]) < 1e-9) return undefined;
    const scale = ring.inverse(rows[pivot][k]);
    const top = rows[pivot].map((entry) => ring.multiply(scale, entry));
    [rows[pivot], rows[k]] = [rows[k], top];
    rows.forEach((row, i) => {
      if (i === k || ring.size(row[k]) === 0) return;
      const factor = ring.multiply(ring.of(-1), row[k]);
      rows[i] = row.map((entry, j) => ring.add(entry, ring.multiply(factor, top[j])));
    });
  }
  return rows.map((row) => row[rows.length]);
}

/** Coefficient `power` of the product of two power series, of which missing coefficients are zero. */
export function productTerm<T>(ring: Ring<T>, a: readonly T[], b: readonly T[], power: number): T {
  let sum = ring.of(0);
  for (let k = Math.max(0, power - b.length + 1); k <= power && k < a.length; k++) {
    sum = ring.add(sum, ring.multiply(a[k], b[power - k]));
  }
  return sum;
}

/** The logarithm of a power series that begins with 1. Its coefficients need not commute. */
export function logarithmOf<T>(ring: Ring<T>, series: readonly T[]): T[] {
  const excess = [ring.of(0), ...series.slice(1)];
  let [sum, power] = [excess, excess];
  for (let k = 2; k < series.length; k++) {
    power = series.map((_, term) => productTerm(ring, power, excess, term));
    const weight = ring.inverse(ring.of(k % 2 === 0 ? -k : k));
    sum = sum.map((value, term) => ring.add(value, ring.multiply(weight, power[term])));
  }
  return sum;
}
