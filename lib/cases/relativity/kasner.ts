import { Checks } from "../../support/mod.ts";
import { metricError, RelativityCase } from "./relativity_case.ts";

/** Options of `cases.kasner`. */
export interface KasnerOptions {
  /** The time coordinate: g11 = t from t = 1 (`"power"`, the default), or g11 = exp(2t/3) from t = 0. */
  form?: "power" | "exponential";
  /** Whether the equations take K33 from the Hamiltonian constraint, and not from the state. Default `false`. */
  constrained?: boolean;
}

/** The Hamiltonian constraint, over the sum of the sizes of its terms. */
function constraint(y: ArrayLike<number>): number {
  const a = y[3] / y[0], b = y[4] / y[1], c = y[5] / y[2];
  const squares = a * a + b * b + c * c;
  return Math.abs((a + b + c) ** 2 - squares) / ((Math.abs(a) + Math.abs(b) + Math.abs(c)) ** 2 + squares);
}

/**
 * Kasner's empty, homogeneous universe under the ADM equations, as New, Watt, Misner and Centrella (1998) evolve it.
 * The state is g11, g22, g33, K11, K22, K33, and the lapse comes from the numerical metric.
 *
 * @example Delousing carries leapfrog past the time at which it would crash
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, scheme, solve } from "../../../mod.ts";
 *
 * const universe = cases.kasner();
 * const { y, time } = solve(universe, { scheme: scheme("deloused leapfrog", { every: 20 }), dt: 0.1, until: 100 });
 * assert(universe.error(y, time) < 0.02);
 * ```
 */
export function kasner(options: KasnerOptions = {}): RelativityCase {
  const check = new Checks("build Kasner universe");
  const { form = "power", constrained = false } = check.options(options, ["form", "constrained"]);
  check.boolean("constrained", constrained);
  const power = check.choice("form", form, ["power", "exponential"]) === "power";
  const exact = (t: number): number[] => {
    const [g11, g33, k11, k33] = power
      ? [t, t ** -0.5, -(t ** 0.25) / 2, t ** -1.25 / 4]
      : [Math.exp(2 * t / 3), Math.exp(-t / 3), -Math.exp(t / 6) / 3, Math.exp(-5 * t / 6) / 6];
    return [g11, g11, g33, k11, k11, k33];
  };
  return new RelativityCase({
    t0: power ? 1 : 0,
    exact,
    f(_t: number, y: Float64Array, dydt: Float64Array): void {
      const lapse = Math.sqrt(power ? y[2] : y[0] * y[1] * y[2]);
      const a = y[3] / y[0], b = y[4] / y[1], third = constrained ? -y[2] * a * b / (a + b) : y[5];
      const trace = a + b + third / y[2];
      for (let i = 0; i < 3; i++) {
        const curvature = i < 2 ? y[i + 3] : third;
        dydt[i] = -2 * lapse * curvature;
        dydt[i + 3] = lapse * curvature * (trace - 2 * curvature / y[i]);
      }
    },
    error: (y, t) => metricError(y, exact(t)),
    residual: constraint,
    headline: "Kasner universe",
    details: [
      ["metric", power ? "g11 = g22 = t, g33 = 1/√t" : "g11 = g22 = exp(2t/3), g33 = exp(−t/3)"],
      ["residual", "the Hamiltonian constraint"],
    ],
  });
}
