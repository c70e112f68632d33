/** The roots of a scheme as power series in z, by perturbing the eigenvectors of its step. */
import {
  COMPLEX,
  type Complex,
  complex,
  complexMatrix,
  eigenvalues,
  logarithmOf,
  productTerm,
  type Ring,
  solveIn,
  weightedSum,
} from "../numerics/mod.ts";
import { type Combination, cycleOf, isPartitioned, type Part, type Stage, type StepPlan } from "../schemes/mod.ts";

/** The coefficients of z⁰, z¹ and so on. */
type Series<T> = readonly T[];

/** What a part's Δt F is, over z y, for the unknowns that a stage advances. */
export type Rate<T> = (part: Part, only?: readonly number[]) => T;

function stageSeries<T>(ring: Ring<T>, stage: Stage, form: (of: Combination) => Series<T>, rate: Rate<T>): Series<T> {
  const { diagonal, linearised, flow } = stage;
  const [own, state] = [rate(stage.part, stage.only), form(stage.state)];
  if (flow) {
    const factor = [ring.of(0), own];
    for (let k = 2; k < state.length; k++) {
      factor.push(
        ring.multiply(ring.multiply(ring.of(flow), ring.inverse(ring.of(k))), ring.multiply(own, factor[k - 1])),
      );
    }
    return state.map((_, power) => productTerm(ring, factor, state, power));
  }
  const slope = form(linearised?.carry ?? [])
    .map((carried, power) => power === 0 ? carried : ring.add(carried, ring.multiply(own, state[power - 1])));
  for (const part of diagonal === 0 ? [] : linearised?.factors ?? [stage.part]) {
    const weight = ring.multiply(ring.of(diagonal), rate(part));
    for (let k = 1; k < slope.length; k++) slope[k] = ring.add(slope[k], ring.multiply(weight, slope[k - 1]));
  }
  return slope;
}

/** The slots after a whole cycle of steps. */
function advance<T>(ring: Ring<T>, plan: StepPlan, first: readonly Series<T>[], rate: Rate<T>): readonly Series<T>[] {
  return cycleOf(plan).reduce((slots, { stages, next }) => {
    const values = [...slots];
    const form = (of: Combination): Series<T> => slots[0].map((_, k) => weightedSum(ring, of, (at) => values[at][k]));
    for (const stage of stages) values.push(stageSeries(ring, stage, form, rate));
    return next.map(form);
  }, first);
}

/** The matrix of a cycle of steps for dy/dt = 0. */
export function restingMatrix<T>(ring: Ring<T>, plan: StepPlan): T[][] {
  const columns = plan.next.map((_, column) =>
    advance(ring, plan, plan.next.map((_, slot) => [ring.of(Number(slot === column))]), () => ring.of(0))
  );
  return plan.next.map((_, row) => columns.map((column) => column[row][0]));
}

/** A simple eigenvalue of the resting matrix V. */
export interface RestingMode<T> {
  /** Its eigenvector u, of which one entry is 1: that of slot 0 where it can be. */
  readonly vector: readonly T[];
  /** Solves (V − root I) change − u shift + defect = 0, with no change in that entry. */
  correct(defect: readonly T[]): { change: T[]; shift: T };
}

/** The mode of a root; `undefined` if the root is multiple. */
export function restingMode<T>(ring: Ring<T>, resting: readonly (readonly T[])[], root: T): RestingMode<T> | undefined {
  const minus = (value: T): T => ring.multiply(ring.of(-1), value);
  const shifted = resting.map((row, i) => row.map((entry, j) => i === j ? ring.add(entry, minus(root)) : entry));
  for (const fixed of resting.keys()) {
    const bordered = (column: readonly T[]): T[][] => shifted.map((row, i) => row.with(fixed, minus(column[i])));
    // Any border that is out of the range of V − root I gives the eigenvector.
    const border = resting.map((_, i) => ring.of([7, 11, 17, 29, 43][i % 5] + i));
    const vector = solveIn(ring, bordered(border), shifted.map((row) => minus(row[fixed])))?.with(fixed, ring.of(1));
    if (!vector || !solveIn(ring, bordered(vector), vector)) continue;
    const matrix = bordered(vector);
    const correct = (defect: readonly T[]): { change: T[]; shift: T } => {
      const solution = solveIn(ring, matrix, defect.map(minus))!;
      return { change: solution.with(fixed, ring.of(0)), shift: solution[fixed] };
    };
    return { vector, correct };
  }
}

/** ln(A(z)/A(0)) a step, for the root that is `start` at z = 0; `undefined` if that root is multiple. */
export function logarithmOfRoot<T>(
  ring: Ring<T>,
  plan: StepPlan,
  rate: Rate<T>,
  start: T,
  terms: number,
): T[] | undefined {
  const mode = restingMode(ring, restingMatrix(ring, plan), start);
  if (!mode) return undefined;
  const [slots, root] = [mode.vector.map((entry) => [entry]), [start]];
  for (let power = 1; power < terms; power++) {
    const after = advance(ring, plan, slots.map((slot) => [...slot, ring.of(0)]), rate);
    const { change, shift } = mode.correct(
      slots.map((slot, k) =>
        ring.add(after[k][power], ring.multiply(ring.of(-1), productTerm(ring, slot, root, power)))
      ),
    );
    slots.forEach((slot, k) => slot.push(change[k]));
    root.push(shift);
  }
  const [inverse, share] = [start, ring.of(plan.every?.steps ?? 1)].map(ring.inverse);
  return logarithmOf(ring, root.map((term) => ring.multiply(term, inverse))).map((term) => ring.multiply(term, share));
}

/** The roots at z = 0. */
export function restingRoots(plan: StepPlan): Complex[] {
  const matrix = complexMatrix(plan.next.length);
  matrix.re.set(restingMatrix(COMPLEX, plan).flat().map(({ re }) => re));
  return eigenvalues(matrix);
}

/** Whether no mode of dy/dt = 0 grows: no root lies outside the unit circle, and none on it is multiple. */
export function isZeroStable(plan: StepPlan): boolean {
  const roots = restingRoots(plan);
  return roots.every((root, index) =>
    complex.modulus(root) < 1 - 1e-6 || complex.modulus(root) < 1 + 1e-9 &&
      roots.every((other, k) => k === index || complex.modulus(complex.subtract(root, other)) > 1e-6)
  );
}

/** The rates of the test equation Δt dy/dt = z (explicit + implicit) y. */
export function ratesOf<T>(ring: Ring<T>, explicit: T, implicit: T): Rate<T> {
  return (part) => part === "all" ? ring.add(explicit, implicit) : part === "explicit" ? explicit : implicit;
}

/** A plan with a long cycle cut short, which changes neither its order nor the sign of its leading error. */
export function shortened(plan: StepPlan): StepPlan {
  const { every } = plan;
  return every && every.steps > 9 ? { ...plan, every: { ...every, steps: 8 + every.steps % 2 } } : plan;
}

const TERMS = 14;
const NEGLIGIBLE = 1e-11;

/**
 * Whether a root grows for every small z in a direction. Such growth can be too weak to tell from rounding (AB5 grows
 * as z⁶), so the roots that start on the unit circle are expanded, and the sign of the leading term decides.
 */
export function growsWeakly(given: StepPlan, explicit: Complex, implicit: Complex): boolean {
  const plan = shortened(given);
  if (isPartitioned(plan)) return false;
  const rate = ratesOf(COMPLEX, explicit, implicit);
  return restingRoots(plan).filter((root) => Math.abs(complex.modulus(root) - 1) < 1e-9).some((start) => {
    let size = 1;
    // The later terms of a cycle are lost in rounding.
    for (const term of logarithmOfRoot(COMPLEX, plan, rate, start, plan.every ? 7 : TERMS) ?? []) {
      size = Math.max(size, complex.modulus(term));
      if (Math.abs(term.re) > NEGLIGIBLE * size) return term.re > 0;
    }
    return false;
  });
}
