/** The stages that take more than one evaluation: implicit ones, Rosenbrock's and exact flows. */
import type { Part } from "../../schemes/mod.ts";
import type { Failure } from "../model.ts";
import { type Inverse, matrixFreeInverse, type OdeSystem, type Point, VANISHED } from "./ode_system.ts";

/** A stage that could not be solved. Its message says what failed, and `cure` what may help. */
export class StageFailure extends Error {
  constructor(problem: string, readonly cure: string) {
    super(problem);
  }

  /** What a simulation's step returns, so that the run ends with its last good state. */
  get failure(): Failure {
    return { field: "", value: NaN, position: [], problem: { what: this.message, cure: this.cure } };
  }
}

const MOST_NEWTON_STEPS = 30;
const MOST_ITERATIONS = 500;
const MOST_SUBSTEPS = 2 ** 16;
/** An unknown smaller than this share of the largest is judged as if it were that large. */
const SMALLEST_SHARE = 1e-6;

function largest(vector: Float64Array, first: number, end: number): number {
  let most = 0;
  for (let at = first; at < end; at++) most = Math.max(most, Math.abs(vector[at]));
  return most;
}

/** The largest change of an unknown, as a share of its size in either of two states. */
export function relativeSize(edges: readonly number[], change: Float64Array, a: Float64Array, b: Float64Array): number {
  const least = SMALLEST_SHARE * Math.max(largest(a, 0, a.length), largest(b, 0, b.length)) + VANISHED;
  let most = 0;
  for (let k = 1; k < edges.length; k++) {
    const first = edges[k - 1], end = edges[k];
    most = Math.max(
      most,
      largest(change, first, end) / Math.max(largest(a, first, end), largest(b, first, end), least),
    );
  }
  return most;
}

/** Solves the stages of one system. */
export class StageSolver {
  /** The relative error at which an iteration stops. */
  readonly tolerance: number;
  readonly #basis: Float64Array[] = [];
  readonly #change: Float64Array;
  readonly #about: Float64Array;

  constructor(readonly system: OdeSystem) {
    this.tolerance = Math.max(1e-12, 8 * system.rounding);
    [this.#change, this.#about] = [0, 1].map(() => new Float64Array(system.edges[system.edges.length - 1]));
  }

  /** The system's own inverse of I − weight J, or else the matrix-free one. */
  inverse(part: Part, at: Point, weight: number): Inverse {
    const { system } = this;
    return system.inverse?.(part, at, weight) ??
      matrixFreeInverse(system, system.product(part, at), weight, undefined, this.#basis);
  }

  /** Forms known + weight F(y) − y, and returns its relative size. */
  #residual(part: Part, at: Point, known: Float64Array, weight: number): number {
    const change = this.#change;
    this.system.tendency(part, at, change);
    for (let k = 0; k < change.length; k++) change[k] = known[k] - at.y[k] + weight * change[k];
    return relativeSize(this.system.edges, change, at.y, known);
  }

  /** Solves y = known + weight F(y) from a guess in `at.y`, keeping a Jacobian for as long as it serves. */
  newton(part: Part, at: Point, known: Float64Array, weight: number): void {
    const { tolerance } = this, { y } = at, change = this.#change;
    const fail = (problem: string): StageFailure =>
      new StageFailure(`Newton's method ${problem}`, "try a smaller dt, or check the equations and any Jacobian given");
    let inverse: Inverse | undefined;
    let residual = this.#residual(part, at, known, weight);
    for (let round = 0, before = Infinity; residual !== 0; round++) {
      if (!Number.isFinite(residual)) throw fail("met a tendency that is not finite");
      if (round === MOST_NEWTON_STEPS) throw fail(`did not converge in ${round} iterations`);
      const fresh = !inverse;
      if (fresh) this.#about.set(y);
      inverse ??= this.inverse(part, { time: at.time, y: this.#about }, weight);
      if (!inverse(change, Math.min(1e-2, Math.max(1e4 * tolerance, 0.1 * tolerance / residual)))) {
        throw fail("met a matrix that is singular, or too ill-conditioned to solve");
      }
      for (let k = 0; k < y.length; k++) y[k] += change[k];
      if (this.system.solvesExactly?.(part)) return;
      const size = relativeSize(this.system.edges, change, y, y);
      // Rounding in a stiff tendency can stop the descent short of the tolerance.
      if (size <= tolerance || (fresh && size > before / 2 && size < Math.sqrt(tolerance) / 10)) return;
      residual = this.#residual(part, at, known, weight);
      for (let retreat = 0; !Number.isFinite(residual) && retreat < 20; retreat++) {
        for (let k = 0; k < y.length; k++) y[k] = (y[k] + this.#about[k]) / 2;
        residual = this.#residual(part, at, known, weight);
      }
      if (residual <= tolerance) return;
      if (!(size < 0.05 * Math.min(before, 0.2))) inverse = undefined;
      before = size;
    }
  }

  /** Solves the same by fixed-point iteration, until the new level changes by less than a relative tolerance. */
  iterate(part: Part, at: Point, known: Float64Array, weight: number, tolerance: number): void {
    for (let round = 0; round < MOST_ITERATIONS; round++) {
      const size = this.#residual(part, at, known, weight);
      if (!Number.isFinite(size)) break;
      for (let k = 0; k < known.length; k++) at.y[k] += this.#change[k];
      if (2 * size <= Math.max(tolerance, 4 * this.system.rounding)) return;
    }
    const cure = 'try a smaller dt, or scheme("implicit midpoint"), which uses Newton\'s method';
    throw new StageFailure("the fixed-point iteration did not converge", cure);
  }

  /** Moves a state along the solution of one part, by ever more RK4 steps until two results agree. */
  flow(part: Part, { time, y }: Point, duration: number): void {
    const slopes = [0, 1, 2, 3].map(() => new Float64Array(y.length));
    const trial = this.#about;
    const integrate = (steps: number): Float64Array => {
      const [state, dt] = [y.slice(), duration / steps];
      for (let step = 0; step < steps; step++) {
        [0, 1 / 2, 1 / 2, 1].forEach((share, stage) => {
          for (let k = 0; k < y.length; k++) {
            trial[k] = stage === 0 ? state[k] : state[k] + share * dt * slopes[stage - 1][k];
          }
          this.system.tendency(part, { time: time + (step + share) * dt, y: trial }, slopes[stage]);
        });
        const [a, b, c, d] = slopes;
        for (let k = 0; k < y.length; k++) state[k] += dt / 6 * (a[k] + 2 * (b[k] + c[k]) + d[k]);
      }
      return state;
    };
    for (let steps = 2, coarse = integrate(1); steps <= MOST_SUBSTEPS; steps *= 2) {
      const fine = integrate(steps);
      const error = fine.map((value, k) => (value - coarse[k]) / 15);
      const converged = relativeSize(this.system.edges, error, fine, y) <= 10 * this.tolerance;
      if (converged) return y.set(fine.map((value, k) => value + error[k]));
      coarse = fine;
    }
    const cure = 'try a smaller dt, or a substep such as scheme("Ros3") in place of "exact"';
    throw new StageFailure(`an exact substep needs more than ${MOST_SUBSTEPS} steps of RK4`, cure);
  }
}
