/** Backward Euler between time filters, for steps of any lengths. The slots are levels n and n−1. */
import { formatFraction } from "../numerics/mod.ts";
import { formatSum, level, withParameters } from "./_print.ts";
import { combine, solveFor, weighted, writePlan } from "./plan.ts";
import { type Scheme, schemeOf } from "./scheme.ts";
import { twoLevelStart } from "./start.ts";

/**
 * Backward Euler less τ/2 times the curvature of the last three levels (Guzel and Layton 2018). With no τ given it
 * follows the ratio of the steps so as to keep second order, and is 2/3 for equal ones.
 */
export function filteredBackwardEuler(tau?: number): Scheme {
  const name = "filtered backward Euler";
  return schemeOf({
    name: tau === undefined ? name : withParameters(name, { τ: tau }),
    summary: "backward Euler with a time filter",
    details: [
      ["step", "v = y[n] + Δt f(v)"],
      ["filter", `y[n+1] = v − ${formatFraction((tau ?? 2 / 3) / 2)} (v − 2 y[n] + y[n−1])`],
    ],
    plan: ([earlier = 1]) =>
      writePlan(2, ([state, before], tendency) => {
        const ratio = 1 / earlier;
        const strength = tau === undefined ? ratio / (1 + 2 * ratio) : tau / (1 + ratio);
        const raw = solveFor(tendency, { state, time: 1 }, 1);
        return [combine([1 - strength, raw], [strength * (1 + ratio), state], [-strength * ratio, before]), state];
      }),
    startPlans: (start) => twoLevelStart(start, "all"),
    takesUnequalSteps: true,
  });
}

/** The one-leg scheme of Dahlquist, Liniger and Nevanlinna (1983), which is G-stable for any steps. */
export function dln(delta: number): Scheme {
  const alpha = [(1 + delta) / 2, -delta, (delta - 1) / 2];
  const betaAfter = (earlier: number): number[] => {
    const change = (1 - earlier) / (1 + earlier);
    const q = (1 - delta ** 2) / (1 + change * delta) ** 2;
    const skew = delta * (1 + change ** 2 * q);
    return [(1 + q + skew) / 4, (1 - q) / 2, (1 + q - skew) / 4];
  };
  const [left, inside] = [alpha, betaAfter(1)].map((weights) => formatSum(weights, (k) => `y${level(k - 1)}`));
  return schemeOf({
    name: withParameters("DLN", { δ: delta }),
    summary: "one-leg implicit 2-step scheme",
    details: [["step", `${left} = Δt f(${inside})`]],
    plan: ([earlier = 1]) =>
      writePlan(2, (levels, tendency) => {
        const beta = betaAfter(earlier);
        const meanStep = (alpha[0] - alpha[2] * earlier) / alpha[0];
        const carried = weighted([-alpha[1] / alpha[0], -alpha[2] / alpha[0]], levels);
        const state = weighted(beta, [carried, ...levels]);
        const slope = tendency({ state, time: beta[0] - beta[2] * earlier, diagonal: beta[0] * meanStep });
        return [combine([1, carried], [meanStep, slope]), levels[0]];
      }),
    startPlans: (start) => twoLevelStart(start, "all"),
    takesUnequalSteps: true,
  });
}
