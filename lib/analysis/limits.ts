import { bisect, type Complex, complex, spectralRadius } from "../numerics/mod.ts";
import { checkedScheme, type Scheme, type StepPlan } from "../schemes/mod.ts";
import { Checks } from "../support/mod.ts";
import { growsWeakly } from "./_weak_growth.ts";
import { scalarSystem, stepMatrix } from "./step_matrix.ts";

/** Growth per step below this is rounding. */
const ROUNDING = 1e-13;

/** How far the stable region reaches from the origin in a direction. */
function reach(plan: StepPlan, direction: Complex): number {
  if (growsWeakly(plan, direction)) return 0;
  const stableWithin = (tolerance: number) => (distance: number): boolean =>
    spectralRadius(stepMatrix(plan, scalarSystem(complex.scale(direction, distance)), 1)) <= 1 + tolerance;
  // Roots that nearly meet carry more rounding, so the search outwards allows more than the search for the edge.
  const [roughly, strictly] = [stableWithin(1e-10), stableWithin(ROUNDING)];
  for (let inside = 0, outside = 0.004; outside < 1e6; inside = outside, outside += Math.max(0.004, outside / 100)) {
    if (roughly(outside)) continue;
    return Number(bisect(strictly(inside) ? strictly : roughly, inside, outside).toPrecision(11));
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
