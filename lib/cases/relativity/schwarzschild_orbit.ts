import { Checks, formatNumber } from "../../support/mod.ts";
import { RelativityCase } from "./relativity_case.ts";

/** Options of `cases.schwarzschildOrbit`. */
export interface SchwarzschildOrbitOptions {
  /** In masses of the black hole. Circular orbits exist beyond 3, and are stable beyond 6. Default 10. */
  radius?: number;
}

/** H = √((1 − 2/r)(1 + p² − 2 (x·p)²/r³)), the energy of a unit mass. */
function energy(y: ArrayLike<number>): number {
  const [r, outward] = [Math.hypot(y[0], y[1]), y[0] * y[2] + y[1] * y[3]];
  return Math.sqrt((1 - 2 / r) * (1 + y[2] ** 2 + y[3] ** 2 - 2 * outward ** 2 / r ** 3));
}

function hamiltonsEquations(_t: number, y: Float64Array, dydt: Float64Array): void {
  const r = Math.sqrt(y[0] * y[0] + y[1] * y[1]), cube = r * r * r, outward = y[0] * y[2] + y[1] * y[3];
  const redshift = 1 - 2 / r, motion = 1 + y[2] * y[2] + y[3] * y[3] - 2 * outward * outward / cube;
  const total = Math.sqrt(redshift * motion);
  const pull = (motion + 3 * redshift * outward * outward / (r * r)) / cube;
  for (let i = 0; i < 2; i++) {
    dydt[i] = redshift * (y[i + 2] - 2 * outward * y[i] / cube) / total;
    dydt[i + 2] = (2 * redshift * outward * y[i + 2] / cube - pull * y[i]) / total;
  }
}

/**
 * A circular orbit round a Schwarzschild black hole of unit mass, in coordinate time, with period 2π radius^(3/2). The
 * state is x, y and their momenta. The force depends on the velocity, which makes plain leapfrog unstable.
 *
 * @example Once round
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, solve } from "../../../mod.ts";
 *
 * const { y } = solve(cases.schwarzschildOrbit(), { dt: 2 * Math.PI * 10 ** 1.5 / 500, steps: 500 });
 * assertAlmostEquals(y[0], 10, 1e-6);
 * ```
 */
export function schwarzschildOrbit(options: SchwarzschildOrbitOptions = {}): RelativityCase {
  const check = new Checks("build orbit");
  const radius = check.number("radius", check.options(options, ["radius"]).radius ?? 10, { above: 3 });
  const [rate, momentum] = [radius ** -1.5, 1 / Math.sqrt(radius - 3)];
  const exact = (t: number): number[] => {
    const [cos, sin] = [Math.cos(rate * t), Math.sin(rate * t)];
    return [radius * cos, radius * sin, -momentum * sin, momentum * cos];
  };
  const initial = energy(exact(0));
  return new RelativityCase({
    t0: 0,
    exact,
    f: hamiltonsEquations,
    error: (y, t) => Math.hypot(y[0] / radius - Math.cos(rate * t), y[1] / radius - Math.sin(rate * t)),
    residual: (y) => energy(y) / initial - 1,
    headline: `Schwarzschild orbit at r = ${radius}`,
    details: [["period", formatNumber(2 * Math.PI / rate, 6)], ["residual", "the relative change of energy"]],
  });
}
