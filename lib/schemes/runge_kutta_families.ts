/** Runge-Kutta schemes whose tableaux follow from a rule. */
import { type Combination, combine, solveFor, writePlan } from "./plan.ts";
import { fromTableau } from "./runge_kutta.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

/** Williamson's (1980) two-register form: q ← keep q + Δt f(y), then y ← y + advance q. */
export function lowStorage(name: string, keep: readonly number[], advance: readonly number[]): Scheme {
  let [q, y]: Combination[] = [[], []];
  const a = keep.map((_, stage) => {
    const row = y;
    q = [...combine([keep[stage], q]), 1];
    y = combine([1, y], [advance[stage], q]);
    return row;
  });
  return fromTableau({ name, a, b: y });
}

/** Lorenz's (1971) N-cycle scheme, with a whole cycle as one step. Its order is N on linear equations only. */
export function lorenzCycle(cycles: number): Scheme {
  const stages = Array.from({ length: cycles }, (_, stage) => stage);
  // With G ← w f + (1 − w) G and w = N/(N − k), the register q is G/w.
  const keep = stages.map((k) => -k / (cycles - k + 1));
  return lowStorage(`Lorenz ${cycles}-cycle`, keep, stages.map((k) => 1 / (cycles - k)));
}

/** The scheme in which each stage starts from y[n] and goes a share of the step along the tendency before it. */
export function nested(name: string, shares: readonly number[]): Scheme {
  const rows = shares.map((share, stage) => [...new Array<number>(stage).fill(0), share]);
  return fromTableau({ name, a: [[], ...rows.slice(0, -1)], b: rows[rows.length - 1] });
}

/**
 * The scheme of m stages whose polynomial reaches farthest along the imaginary axis, to m − 1. With
 * S[k](x) = i^k T[k](x/i) that is S[m−1] + (S[m] + S[m−2])/2 at x = z/(m − 1). See van der Houwen et al. (1986).
 */
export function stabilised(stages: number): Scheme {
  const chebyshev: Combination[] = [[1], [0, 1]];
  for (let k = 2; k <= stages; k++) chebyshev.push(combine([2, [0, ...chebyshev[k - 1]]], [1, chebyshev[k - 2]]));
  const powers = combine([1, chebyshev[stages - 1]], [1 / 2, chebyshev[stages]], [1 / 2, chebyshev[stages - 2]]);
  const ratios = powers.slice(1).map((value, power) => value / powers[power] / (stages - 1));
  return nested(`stabilised RK(${stages})`, ratios.reverse());
}

/** The midpoint rule corrected a fixed number of times after an Euler guess. See Teukolsky (2000). */
export function iteratedCrankNicolson(iterations: number): Scheme {
  return nested(`iterated Crank-Nicolson(${iterations})`, [...new Array<number>(iterations).fill(1 / 2), 1]);
}

/** The midpoint rule iterated until it changes by less than a relative tolerance. See New et al. (1998). */
export function convergedCrankNicolson(tolerance: number): Scheme {
  return schemeOf({
    name: `iterated Crank-Nicolson(to ${tolerance})`,
    summary: "the implicit midpoint rule, by fixed-point iteration",
    details: [["step", "y[n+1] = y[n] + Δt f((y[n] + y[n+1])/2)"]],
    plan: () =>
      writePlan(1, ([state], tendency) => {
        const middle = solveFor(tendency, { state, time: 1 / 2, iterateTo: tolerance }, 1 / 2);
        return [combine([2, middle], [-1, state])];
      }),
  });
}
