import { Checks, show, suggest } from "../support/mod.ts";
import { adamsBashforth } from "./adams_bashforth.ts";
import { leapfrog } from "./leapfrog.ts";
import { EULER, RK4, RungeKutta } from "./runge_kutta.ts";
import type { Scheme } from "./scheme.ts";

/** Every scheme that has a name of its own. */
export const CATALOGUE: readonly Scheme[] = [
  EULER,
  new RungeKutta({ name: "RK2", a: [[], [1 / 2]], b: [0, 1] }),
  // Kutta's scheme, which Klöwer's (2017) model uses.
  new RungeKutta({ name: "RK3", a: [[], [1 / 2], [-1, 2]], b: [1 / 6, 2 / 3, 1 / 6] }),
  new RungeKutta({ name: "SSPRK2", a: [[], [1]], b: [1 / 2, 1 / 2] }),
  new RungeKutta({ name: "SSPRK3", a: [[], [1], [1 / 4, 1 / 4]], b: [1 / 6, 1 / 6, 2 / 3] }),
  RK4,
  ...[1, 2, 3, 4, 5].map(adamsBashforth),
  leapfrog(),
];

/**
 * A scheme by the name that the papers print. Letter case does not matter.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { oscillationLimit, scheme } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(scheme("RK3")), Math.sqrt(3), 1e-6);
 * ```
 */
export function scheme(name: string): Scheme {
  const check = new Checks("find scheme");
  const wanted = check.string("name", name).toLowerCase();
  const found = CATALOGUE.find((entry) => entry.name.toLowerCase() === wanted);
  if (found) return found;
  throw check.range(`none is called ${show(name)}; ${suggest(name, CATALOGUE.map((entry) => entry.name))}`);
}
