import { bisect, type Complex, complex } from "../numerics/mod.ts";
import { checkedScheme, type Scheme, type StepPlan } from "../schemes/mod.ts";
import { Checks } from "../support/mod.ts";
import { growsWeakly } from "./root_series.ts";
import { ScalarStep, ZERO } from "./step_matrix.ts";

/** Growth per step below this is rounding. */
const ROUNDING = 1e-13;

/** How far the stable region reaches from the origin, as z and zImplicit grow in fixed directions. */
export function reach(plan: StepPlan, explicit: Complex, implicit: Complex = ZERO): number {
  if (growsWeakly(plan, explicit, implicit)) return 0;
  const step = new ScalarStep(plan);
  const growth = (distance: number): number =>
    step.growth(complex.scale(explicit, distance), complex.scale(implicit, distance)) - 1 - 1e-14 * distance;
  // Roots that nearly meet carry more rounding, so the search outwards allows more than the search for the edge.
  const [roughly, strictly] = [1e-10, ROUNDING].map((tolerance) => (distance: number) => growth(distance) <= tolerance);
  // The roots of a cycle of steps turn as many times faster as it has steps.
  const least = Math.min(0.004, 0.1 / step.step.span);
  const stride = (distance: number): number => Math.max(least, distance * (distance < 20 ? 2.5 * least : 0.1));
  // Growth that rises steadily, as rounding does not, began where the last strictly stable step was.
  let [calm, onset, before] = [0, least, 0];
  for (let inside = 0, outside = least; outside < 1e6; inside = outside, outside += stride(outside)) {
    const excess = growth(outside);
    if (excess <= ROUNDING) [calm, onset] = [outside, outside + stride(outside)];
    else if (excess < before) calm = NaN;
    before = excess;
    if (excess <= 1e-10) continue;
    const limit = Number.isNaN(calm) ? bisect(roughly, inside, outside) : bisect(strictly, calm, onset);
    return limit < 1e-6 ? 0 : Number(limit.toPrecision(11));
  }
  return Infinity;
}

function limitAlong(direction: Complex): (scheme: Scheme) => number {
  const known = new WeakMap<Scheme, number>();
  return (scheme) => {
    checkedScheme(new Checks("find stability limit"), scheme);
    if (!known.has(scheme)) known.set(scheme, reach(scheme.plan(), direction));
    return known.get(scheme)!;
  };
}

const imaginaryLimit = limitAlong({ re: 0, im: 1 });
const realLimit = limitAlong({ re: -1, im: 0 });

/**
 * Largest ωΔt up to which no mode of du/dt = iωu grows, over all roots. See Durran (1991).
 * For an IMEX pair it is that of the explicit half. A staggered scheme has Re u and Im u as its two groups.
 *
 * @param scheme The time scheme to examine.
 * @returns The limit, dimensionless: 0 if there is growth at every step, however weak; `Infinity` if there is none.
 *
 * @example Third-order Adams-Bashforth
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { adamsBashforth, oscillationLimit } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(adamsBashforth(3)), 0.7236, 1e-4);
 * ```
 */
export function oscillationLimit(scheme: Scheme): number {
  return imaginaryLimit(scheme);
}

/**
 * Largest κΔt up to which no mode of du/dt = −κu grows, over all roots. The term is not lagged.
 *
 * @param scheme The time scheme to examine.
 * @returns The limit, dimensionless: 0 if there is growth at every step, however weak; `Infinity` if there is none.
 *
 * @example Third-order Adams-Bashforth
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { adamsBashforth, decayLimit } from "../../mod.ts";
 *
 * assertAlmostEquals(decayLimit(adamsBashforth(3)), 6 / 11, 1e-6);
 * ```
 */
export function decayLimit(scheme: Scheme): number {
  return realLimit(scheme);
}
