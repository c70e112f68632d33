import { Checks } from "../support/mod.ts";
import { requireSum, total } from "./_consistency.ts";
import { formatSum, level } from "./_print.ts";
import { type Combination, combine, type Part, solveFor, type StepPlan, writePlan } from "./plan.ts";
import { type Scheme, schemeOf, type Starter } from "./scheme.ts";
import { starterOf } from "./start.ts";

/** Σ alpha y = Δt Σ (beta f + implicit L). Each list runs over levels n+1, n, n−1 and so on; missing entries are zero. */
export interface MultistepCoefficients {
  /** The weights of the solution. */
  alpha: readonly number[];
  /** The weights of the tendency. The scheme is implicit if the first is not zero. */
  beta: readonly number[];
  /** For an IMEX pair, the weights of the terms L marked as implicit. `beta` must then begin with zero. */
  implicit?: readonly number[];
  /** What to call the scheme. */
  name?: string;
}

/**
 * The scheme of coefficients that are known to be sound. A k-step scheme has k slots: the solution, and for each coming
 * step the sum of what the past levels owe to it.
 */
export function fromCoefficients({ name = "multistep", alpha, beta, implicit }: MultistepCoefficients): Scheme {
  const parts: [Part, readonly number[]][] = implicit ? [["explicit", beta], ["implicit", implicit]] : [["all", beta]];
  const [solved, solvedWeights] = parts[parts.length - 1];
  const steps = Math.max(...[alpha, beta, implicit ?? []].map((list) => list.findLastIndex((value) => value !== 0)));
  const write = (starter?: Starter): StepPlan =>
    writePlan(steps, ([state, ...owed], tendency) => {
      const sums = Array.from({ length: steps }, (_, ahead): Combination => {
        const slopes = parts.filter(([, weights]) => weights[ahead + 1]).map(([part, weights]) =>
          [weights[ahead + 1] / alpha[0], tendency({ state, time: 0, part })] as const
        );
        return combine([-(alpha[ahead + 1] ?? 0) / alpha[0], state], [1, owed[ahead] ?? []], ...slopes);
      });
      const next = starter?.({ state, time: 0 }, tendency) ??
        solveFor(tendency, { state: sums[0], time: 1, part: solved }, solvedWeights[0] / alpha[0]);
      return [next, ...sums.slice(1)];
    });
  const sum = (weights: readonly number[], symbol: string): string =>
    formatSum(weights, (index) => symbol + level(index - 1));
  return schemeOf({
    name,
    summary: `${implicit ? "IMEX" : beta[0] ? "implicit" : "explicit"} ${steps}-step scheme`,
    get details() {
      const right = `Δt (${sum(beta, "f")})${implicit ? ` + Δt (${sum(implicit, "L")})` : ""}`;
      return [["step", `${sum(alpha, "y")} = ${right}`] as const];
    },
    plan: () => write(),
    startPlans(start): StepPlan[] {
      const starter = starterOf(start, implicit ? "implicit" : beta[0] ? "all" : undefined);
      return Array.from({ length: steps - 1 }, () => write(starter));
    },
  });
}

/**
 * A linear multistep scheme, or an IMEX pair of them, from its coefficients. They must be consistent; `analyse` tells
 * whether they are also stable.
 *
 * @example Second-order backward differences
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { decayLimit, multistep } from "../../mod.ts";
 *
 * assertEquals(decayLimit(multistep({ alpha: [3 / 2, -2, 1 / 2], beta: [1] })), Infinity);
 * ```
 */
export function multistep(coefficients: MultistepCoefficients): Scheme {
  const check = new Checks("build multistep scheme");
  const given = check.options(coefficients, ["alpha", "beta", "implicit", "name"]);
  const alpha = check.numbers("alpha", given.alpha);
  if (alpha[0] === 0) throw check.range("alpha[0], the weight of the new level n+1, must not be zero");
  requireSum(check, "alpha", alpha, 0, "or a constant would not stay constant");
  const slope = -total(alpha.map((weight, lag) => lag * weight));
  if (Math.abs(slope) <= 1e-12 * Math.abs(alpha[0])) {
    throw check.range("alpha must stand for a first derivative, but it vanishes on a straight line");
  }
  const [beta, implicit] = (["beta", "implicit"] as const).map((key) => {
    if (key === "implicit" && given.implicit === undefined) return undefined;
    const weights = check.numbers(key, given[key]);
    requireSum(check, key, weights, slope, "the slope that alpha gives a straight line (lists begin at level n+1)");
    return weights;
  });
  if (implicit && beta![0] !== 0) {
    throw check.range(`beta[0] must be 0 in an IMEX pair, since the lists begin at level n+1; got ${beta![0]}`);
  }
  return fromCoefficients({ alpha, beta: beta!, implicit, name: check.string("name", given.name ?? "multistep") });
}
