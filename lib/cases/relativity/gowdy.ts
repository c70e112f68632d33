import { besselJ } from "../../numerics/mod.ts";
import type { Problem } from "../../solvers/mod.ts";
import { Checks } from "../../support/mod.ts";
import { metricError, RelativityCase } from "./relativity_case.ts";

/** Options of `cases.gowdy`. */
export interface GowdyOptions {
  /** The points along z, from −1/2 to 1/2. Default 62. */
  size?: number;
}

const TURN = 2 * Math.PI;

function exactState(size: number, t: number): number[] {
  const [j0, j1, first0, first1] = [TURN * t, TURN].flatMap((x) => [besselJ(0, x), besselJ(1, x)]);
  const offset = (TURN ** 2 * (first0 ** 2 + first1 ** 2) - TURN * first0 * first1) / 2;
  const points = Array.from({ length: size }, (_, j) => {
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave(TURN * (j / size - 0.5)));
    const [p, dpdt, dpdz] = [j0 * cos, -TURN * j1 * cos, -TURN * j0 * sin];
    const lambda = -TURN * t * j0 * j1 * cos * cos + (TURN * t) ** 2 / 2 * (j0 * j0 + j1 * j1) - offset;
    const metric = [t * Math.exp(p), t * Math.exp(-p), Math.exp(lambda / 2) / Math.sqrt(t)];
    const growth = [1 / t + dpdt, 1 / t - dpdt, (t * (dpdt * dpdt + dpdz * dpdz) - 1 / t) / 2];
    return [...metric, ...metric.map((g, i) => -g * growth[i] / (2 * Math.sqrt(metric[2])))];
  });
  return [0, 1, 2, 3, 4, 5].flatMap((i) => points.map((point) => point[i]));
}

/** The ADM equations for a diagonal metric (a, b, c) that varies along z alone, with lapse √c and no shift. */
function admEquations(n: number): Problem["f"] {
  return (_t, y, dydt) => {
    for (let j = 0; j < n; j++) {
      const below = (j + n - 1) % n, above = (j + 1) % n;
      const a = y[j], b = y[n + j], c = y[2 * n + j], lapse = Math.sqrt(c);
      const da = (y[above] - y[below]) * n / 2, dda = (y[above] - 2 * a + y[below]) * n * n;
      const db = (y[n + above] - y[n + below]) * n / 2, ddb = (y[n + above] - 2 * b + y[n + below]) * n * n;
      const dc = (y[2 * n + above] - y[2 * n + below]) * n / 2;
      const lapseAbove = Math.sqrt(y[2 * n + above]), lapseBelow = Math.sqrt(y[2 * n + below]);
      const dLapse = (lapseAbove - lapseBelow) * n / 2, ddLapse = (lapseAbove - 2 * lapse + lapseBelow) * n * n;
      const p = da / (2 * a), q = db / (2 * b), r = dc / (2 * c);
      // The lapse times the Ricci tensor, less the second covariant derivative of the lapse.
      dydt[3 * n + j] = -(lapse * (dda + da * (q - p - r)) + da * dLapse) / (2 * c);
      dydt[4 * n + j] = -(lapse * (ddb + db * (p - q - r)) + db * dLapse) / (2 * c);
      dydt[5 * n + j] = lapse * (p * (p + r) + q * (q + r) - dda / (2 * a) - ddb / (2 * b)) - ddLapse + r * dLapse;
      const trace = y[3 * n + j] / a + y[4 * n + j] / b + y[5 * n + j] / c;
      for (let at = j; at < 3 * n; at += n) {
        const curvature = y[3 * n + at];
        dydt[at] = -2 * lapse * curvature;
        dydt[3 * n + at] += lapse * curvature * (trace - 2 * curvature / y[at]);
      }
    }
  };
}

/**
 * Polarised gravitational waves in Gowdy's expanding universe, from t = 1, under the ADM equations with centred
 * differences (New, Watt, Misner and Centrella 1998). The state is g11, g22, g33, K11, K22 and K33, each at all points.
 *
 * @example Second order in space
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, solve } from "../../../mod.ts";
 *
 * const [coarse, fine] = [30, 60].map((size) => {
 *   const waves = cases.gowdy({ size });
 *   return waves.error(solve(waves, { dt: 0.3 / size, until: 2 }).y, 2);
 * });
 * assertAlmostEquals(coarse / fine, 4, 0.2);
 * ```
 */
export function gowdy(options: GowdyOptions = {}): RelativityCase {
  const check = new Checks("build Gowdy waves");
  const size = check.number("size", check.options(options, ["size"]).size ?? 62, { min: 4, integer: true });
  return new RelativityCase({
    t0: 1,
    exact: (t) => exactState(size, t),
    f: admEquations(size),
    error: (y, t) => metricError(y, exactState(size, t)),
    residual(y: ArrayLike<number>, t: number): number {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += Math.abs(1 - Math.sqrt(y[j] * y[size + j]) / t);
      return sum / size;
    },
    headline: `Polarised Gowdy waves on ${size} points`,
    details: [["metric", "g11 = t exp(P), g22 = t exp(−P), P = J₀(2πt) cos 2πz"], [
      "residual",
      "mean |1 − √(g11 g22)/t|",
    ]],
  });
}
