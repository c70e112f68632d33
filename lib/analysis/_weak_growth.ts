/**
 * Near z = 0 growth can be too weak to tell from rounding: AB5 grows as z⁶. So the roots that start on the unit circle
 * are expanded in powers of z, and the sign of the leading term decides.
 */
import { type Complex, complex } from "../numerics/mod.ts";
import type { Combination, StepPlan } from "../schemes/mod.ts";

/** The first coefficients of a power series in z. */
type PowerSeries = readonly number[];

const TERMS = 14;
const NEGLIGIBLE = 1e-11;

const constant = (value: number): PowerSeries => Array.from({ length: TERMS }, (_, power) => power ? 0 : value);
const plus = (a: PowerSeries, b: PowerSeries, weight = 1): PowerSeries => a.map((value, k) => value + weight * b[k]);
const times = (a: PowerSeries, b: PowerSeries): PowerSeries =>
  a.map((_, power) => a.reduce((sum, value, k) => k <= power ? sum + value * b[power - k] : sum, 0));

/** The coefficients of the step's characteristic polynomial, highest power of the root first (Faddeev-LeVerrier). */
function characteristicPolynomial(plan: StepPlan): PowerSeries[] {
  const slots = [...plan.next.keys()];
  const identity = slots.map((row) => slots.map((column) => constant(Number(row === column))));
  const values = [...identity];
  const form = (combination: Combination): PowerSeries[] =>
    slots.map((column) => combination.reduce((sum, weight, at) => plus(sum, values[at][column], weight), constant(0)));
  for (const stage of plan.stages) values.push(form(stage.state).map((series) => [0, ...series.slice(0, -1)]));
  const matrix = plan.next.map(form);
  const coefficients = [constant(1)];
  let power = identity;
  for (let degree = 1; degree <= slots.length; degree++) {
    const product = matrix.map((row) =>
      slots.map((column) => row.reduce((sum, entry, k) => plus(sum, times(entry, power[k][column])), constant(0)))
    );
    const coefficient = slots.reduce((sum, k) => plus(sum, product[k][k], -1 / degree), constant(0));
    coefficients.push(coefficient);
    power = product.map((row, k) => row.map((entry, column) => column === k ? plus(entry, coefficient) : entry));
  }
  return coefficients;
}

/** The series of ln(A/A(0)) for the simple root A that equals `start` at z = 0, if there is one. */
function logarithmOfRoot(polynomial: readonly PowerSeries[], start: number): PowerSeries | undefined {
  const residual = (root: PowerSeries): PowerSeries => polynomial.reduce((sum, next) => plus(times(sum, root), next));
  const degree = polynomial.length - 1;
  const slope = polynomial.slice(0, -1).reduce((sum, next, k) => sum * start + (degree - k) * next[0], 0);
  if (Math.abs(residual(constant(start))[0]) > 1e-10 || Math.abs(slope) < 1e-10) return undefined;
  const root = [...constant(start)];
  const logarithm = [0];
  for (let power = 1; power < TERMS; power++) {
    root[power] = -residual(root)[power] / slope;
    const known = logarithm.reduce((sum, value, k) => sum + k * value * root[power - k], 0);
    logarithm.push((root[power] - known / power) / start);
  }
  return logarithm;
}

/** Whether a root grows for every small z in a direction. */
export function growsWeakly(plan: StepPlan, direction: Complex): boolean {
  const polynomial = characteristicPolynomial(plan);
  return [1, -1].some((start) => {
    let turn: Complex = { re: 1, im: 0 };
    let size = 1;
    for (const coefficient of logarithmOfRoot(polynomial, start) ?? []) {
      size = Math.max(size, Math.abs(coefficient));
      if (Math.abs(coefficient * turn.re) > NEGLIGIBLE * size) return coefficient * turn.re > 0;
      turn = complex.multiply(turn, direction);
    }
    return false;
  });
}
