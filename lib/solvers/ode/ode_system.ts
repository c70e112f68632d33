/** Equations on flat vectors, as the general stepper sees them. */
import { gmres } from "../../numerics/mod.ts";
import type { Part, StepPlan } from "../../schemes/mod.ts";

/** A state at a time. */
export interface Point {
  readonly time: number;
  readonly y: Float64Array;
}

/** Writes a matrix times a vector into another. */
export type Product = (vector: Float64Array, into: Float64Array) => void;

/**
 * Replaces a vector by (I − weight J)⁻¹ times it, to a relative tolerance. False if it cannot. Newton's method makes up
 * for an inverse that is only close; a Rosenbrock scheme does not.
 */
export type Inverse = (vector: Float64Array, tolerance: number) => boolean;

/** dy/dt = F(t, y), in parts. */
export interface OdeSystem {
  /** Where each unknown, a field or a component, begins in the vector; last comes the vector's length. */
  readonly edges: readonly number[];
  /** The relative rounding error of a tendency. */
  readonly rounding: number;
  /** Whether F is known not to depend on the time. */
  readonly autonomous?: boolean;
  /** A plan with its groups resolved into these unknowns. */
  resolve(plan: StepPlan): StepPlan;
  /** Writes a part of F. The lagged terms are taken at `lagged`, or else at the same point as the others. */
  tendency(part: Part, at: Point, into: Float64Array, lagged?: Point): void;
  /** The Jacobian of a part. It holds for as long as `at.y` is left as it is. */
  product(part: Part, at: Point): Product;
  /** The inverse of I − weight J. Without one of its own, a system gets {@linkcode matrixFreeInverse}. */
  inverse?(part: Part, at: Point, weight: number): Inverse | undefined;
  /** Whether a part is affine in the state and its own inverse exact, so that one solve needs no check. */
  solvesExactly?(part: Part): boolean;
  /** Writes the exact solution, if a start needs it. */
  known?(time: number, into: Float64Array): void;
}

/** Below this size a state has decayed to nothing, and would lose its digits to underflow. */
export const VANISHED = 1e-140;

/** A fixed vector with a share of every mode. */
function rough(length: number): Float64Array {
  let seed = 1;
  return new Float64Array(length).map(() => (seed = Math.imul(seed, 1664525) + 1013904223 | 0) / 2 ** 31);
}

function norm(vector: Float64Array): number {
  return Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
}

/** The largest modulus of an eigenvalue of the Jacobian, roughly, by the power method. */
export function fastestRate(system: OdeSystem, at: Point): number {
  const times = system.product("all", at);
  const [vector, image] = [rough(at.y.length), new Float64Array(at.y.length)];
  let rate = 1;
  // An even number of ratios, as those of a wave alternate between its fields' units.
  for (let round = 0; round < 12; round++) {
    times(vector, image);
    const length = norm(image);
    if (!(length > 0 && length < Infinity)) return length === 0 ? 0 : Infinity;
    if (round >= 8) rate *= length ** (1 / 4);
    vector.set(image.map((value) => value / length));
  }
  return rate;
}

/** A unit for each of a few fields in which they act on one another equally (Osborne 1960). */
function balancedUnits(edges: readonly number[], times: Product, weight: number): number[] {
  const [length, fields] = [edges[edges.length - 1], [...edges.keys()].slice(0, -1)];
  const [noise, image] = [rough(length), new Float64Array(length)];
  const effects = fields.map((from) => {
    times(noise.map((value, at) => at >= edges[from] && at < edges[from + 1] ? value : 0), image);
    return fields.map((to) => to === from ? 0 : Math.abs(weight) * norm(image.subarray(edges[to], edges[to + 1])));
  });
  const units = fields.map(() => 1);
  for (let pass = 0; pass < 4; pass++) {
    for (const k of fields) {
      const given = Math.hypot(...fields.map((to) => effects[k][to] / units[to]));
      const taken = Math.hypot(...fields.map((from) => effects[from][k] * units[from]));
      if (given > 0 && taken > 0) units[k] = Math.sqrt(taken / given);
    }
  }
  return units;
}

/** With more unknowns than this they are taken to be components of one kind, rather than fields. */
const MOST_FIELDS = 32;

/**
 * The inverse of I − weight J by GMRES.
 *
 * @param precondition Replaces a vector by roughly that inverse times it.
 * @param basis Room that may be kept from one call to the next.
 */
export function matrixFreeInverse(
  { edges }: OdeSystem,
  times: Product,
  weight: number,
  precondition?: (vector: Float64Array) => void,
  basis: Float64Array[] = [],
): Inverse {
  const units = new Float64Array(edges[edges.length - 1]).fill(1);
  if (edges.length > 2 && edges.length <= MOST_FIELDS) {
    balancedUnits(edges, times, weight).forEach((unit, k) => units.fill(unit, edges[k], edges[k + 1]));
  }
  const trial = new Float64Array(units.length);
  const restore = (vector: Float64Array, into: Float64Array): void => {
    for (let k = 0; k < into.length; k++) into[k] = vector[k] * units[k];
    precondition?.(into);
  };
  const apply: Product = (vector, into) => {
    restore(vector, trial);
    times(trial, into);
    for (let k = 0; k < into.length; k++) into[k] = (trial[k] - weight * into[k]) / units[k];
  };
  return (vector, tolerance) => {
    for (let k = 0; k < vector.length; k++) vector[k] /= units[k];
    const residual = gmres(apply, vector, tolerance, basis);
    restore(vector, vector);
    return residual <= Math.max(tolerance, 1e-4);
  };
}
