/** The one-step schemes that give the others their first levels. */
import { embed, type StepPlan, writePlan } from "./plan.ts";
import { ARS443, type ButcherTableau, EULER, fromTableau, MIDPOINT, RK4 } from "./runge_kutta.ts";
import type { Scheme, Start, Starter } from "./scheme.ts";

const BACKWARD = { a: [[], [0, 1]], b: [0, 1] };
const IMEX_EULER: ButcherTableau = { a: [[], [1]], b: [1, 0], implicit: BACKWARD };

/** Steps of a one-step scheme as a start. */
export function startWith(scheme: Scheme): Starter {
  return (from, tendency) => embed(scheme.plan(), from, tendency);
}

/** Levels of the known solution as a start. */
export const KNOWN_START: Starter = ({ time }, tendency) => tendency({ state: [], time: time + 1, known: true });

/** @param solved The part that the scheme to be started takes implicitly, if any. */
export function starterOf(start: Start | Starter, solved?: "all" | "implicit"): Starter {
  if (typeof start === "function") return start;
  if (start === "rk4" || start === "midpoint") return startWith(start === "rk4" ? RK4 : MIDPOINT);
  if (start === "ramp" && !solved) return startWith(EULER);
  const pair = start === "ramp" ? IMEX_EULER : ARS443;
  return startWith(fromTableau(solved === "implicit" ? pair : pair.implicit!));
}

/** The start of a scheme whose slots are levels n and n−1. */
export function twoLevelStart(start: Start | Starter, solved?: "all" | "implicit"): StepPlan[] {
  return [writePlan(2, ([state], tendency) => [starterOf(start, solved)({ state, time: 0 }, tendency), state])];
}
