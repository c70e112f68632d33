import type { Problem } from "../../solvers/mod.ts";
import { Described, type Description } from "../../support/mod.ts";

/** What makes a {@linkcode RelativityCase}. */
export type Recipe = Pick<RelativityCase, "t0" | "f" | "exact" | "error" | "residual"> & Description;

/** Equations of general relativity with a known solution, to pass to `solve`. Units have G = c = 1. */
export class RelativityCase extends Described implements Problem {
  /** The time at which it starts. */
  readonly t0: number;
  /** The exact state then: first the coordinates or the metric, then as many momenta or curvatures. */
  readonly y0: readonly number[];
  /** The equations. */
  readonly f: Problem["f"];
  /** The exact state at a time. */
  readonly exact: (t: number) => number[];
  /** The relative error of a state at a time. */
  readonly error: (y: ArrayLike<number>, t: number) => number;
  /** How far a state is from keeping an identity of the equations. A deloused leapfrog can take it as its `monitor`. */
  readonly residual: (y: ArrayLike<number>, t: number) => number;
  readonly #description: Description;

  /** @internal */
  constructor({ t0, f, exact, error, residual, headline, details }: Recipe) {
    super();
    [this.t0, this.y0, this.f, this.exact] = [t0, Object.freeze(exact(t0)), f, exact];
    [this.error, this.residual, this.#description] = [error, residual, { headline, details }];
    Object.freeze(this);
  }

  /** The solution, and what the measures of error are. */
  override describe(): Description {
    return this.#description;
  }
}

/** The root of the summed squares of the relative errors of g11, g22 and g33, averaged over the points of a state. */
export function metricError(y: ArrayLike<number>, exact: readonly number[]): number {
  const points = exact.length / 6;
  let sum = 0;
  for (let j = 0; j < points; j++) {
    sum += Math.hypot(...[0, 1, 2].map((i) => y[i * points + j] / exact[i * points + j] - 1));
  }
  return sum / points;
}
