/** Schemes that put a guess at the new level into an implicit formula. */
import { formatSum, level } from "./_print.ts";
import { adamsBashforth, adamsWeights } from "./adams_bashforth.ts";
import { moultonWeights } from "./multistep_families.ts";
import { type Combination, combine, solveFor, weighted, writePlan } from "./plan.ts";
import { type Scheme, schemeOf } from "./scheme.ts";
import { twoLevelStart } from "./start.ts";

/** Adams-Bashforth of one order less, corrected once by Adams-Moulton, with f evaluated again at the corrected value. */
export function adamsBashforthMoulton(order: number): Scheme {
  const [predictor, corrector] = [adamsWeights(order - 1), moultonWeights(order)];
  return schemeOf({
    name: `ABM${order}`,
    summary: "Adams-Bashforth-Moulton predictor-corrector",
    details: [
      ["predictor", `y* = y[n] + Δt (${formatSum(predictor, (lag) => `f${level(lag)}`)})`],
      ["corrector", `y[n+1] = y[n] + Δt (${formatSum(corrector, (k) => k === 0 ? "f*" : `f${level(k - 1)}`)})`],
    ],
    plan: () =>
      writePlan(order - 1, ([state, ...earlier], tendency) => {
        const history = [tendency({ state, time: 0 }), ...earlier];
        const guess = tendency({ state: combine([1, state], [1, weighted(predictor, history)]), time: 1 });
        return [combine([1, state], [1, weighted(corrector, [guess, ...history])]), ...history.slice(0, -1)];
      }),
    startPlans: (start) => adamsBashforth(order - 1).startPlans(start),
  });
}

/** Kurihara's (1965) leapfrog-trapezoidal scheme. */
export const KURIHARA: Scheme = schemeOf({
  name: "Kurihara",
  summary: "leapfrog-trapezoidal predictor-corrector",
  details: [["predictor", "y* = y[n−1] + 2Δt f[n]"], ["corrector", "y[n+1] = y[n] + Δt (f[n] + f*)/2"]],
  plan: () =>
    writePlan(2, ([state, before], tendency) => {
      const slope = tendency({ state, time: 0 });
      const guess = tendency({ state: combine([1, before], [2, slope]), time: 1 });
      return [combine([1, state], [1 / 2, slope], [1 / 2, guess]), state];
    }),
  startPlans: (start) => twoLevelStart(start),
});

/** Varah's (1980) variant of BDF2-BX2, which extrapolates the argument of f rather than its values. */
export const VARAH: Scheme = schemeOf({
  name: "Varah",
  summary: "IMEX BDF2 with f at the extrapolated state",
  details: [["step", "3/2 y[n+1] − 2 y[n] + 1/2 y[n−1] = Δt f(2 y[n] − y[n−1]) + Δt L[n+1]"]],
  plan: () =>
    writePlan(2, ([state, before], tendency) => {
      const slope = tendency({ state: combine([2, state], [-1, before]), time: 1, part: "explicit" });
      const known = combine([4 / 3, state], [-1 / 3, before], [2 / 3, slope]);
      return [solveFor(tendency, { state: known, time: 1, part: "implicit" }, 2 / 3), state];
    }),
  startPlans: (start) => twoLevelStart(start, "implicit"),
});

/**
 * Linear extrapolation corrected towards BDF2, so that the error of the guess is multiplied by an iteration polynomial
 * P(z), given from its constant term up, with P(3/2) = 1. See van der Houwen et al. (1986). With P(0) = 1, as in their
 * example, the scheme is not zero-stable, and does not converge.
 */
export function extrapolatedBdf2(polynomial: readonly number[]): Scheme {
  // P(z) = 1 − (1 − 2z/3) Q(z), and the correction is Q(Δt J) times the residual of BDF2 at the guess.
  const quotient: number[] = [];
  for (const value of polynomial.slice(0, -1)) quotient.push((quotient.length ? 2 / 3 * quotient.at(-1)! : 1) - value);
  const printed = formatSum(polynomial, (power) => ["", "z"][power] ?? `z^${power}`);
  return schemeOf({
    name: `van der Houwen PC(${printed})`,
    summary: "extrapolation corrected towards BDF2",
    details: [
      ["predictor", "y* = 2 y[n] − y[n−1]"],
      ["corrector", "3/2 y[n+1] − 2 y[n] + 1/2 y[n−1] = Δt f[n+1]"],
      ["iteration polynomial", printed],
    ],
    plan: () =>
      writePlan(2, ([state, before], tendency) => {
        const guess = combine([2, state], [-1, before]);
        const slope = tendency({ state: guess, time: 1 });
        const residual = combine([4 / 3, state], [-1 / 3, before], [2 / 3, slope], [-1, guess]);
        // Horner's rule, with differences of f in place of products with its Jacobian.
        const timesJacobian = (change: Combination): Combination =>
          combine([1, tendency({ state: combine([1, guess], [1, change]), time: 1 })], [-1, slope]);
        const change = quotient.slice(0, -1).reduceRight(
          (inner, value) => combine([value, residual], [1, timesJacobian(inner)]),
          combine([quotient[quotient.length - 1], residual]),
        );
        return [combine([1, guess], [1, change]), state];
      }),
    startPlans: (start) => twoLevelStart(start),
  });
}
