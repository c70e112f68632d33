import { formatFraction } from "../numerics/mod.ts";
import { Checks, Described, type Description } from "../support/mod.ts";
import { requireSum } from "./_consistency.ts";
import { formatSum, level } from "./_print.ts";

/**
 * A time filter for leapfrog. After each step it forms the displacement d = strength × Σ weights × levels, newest
 * level first, then moves level n by α d and level n+1 by (α − 1) d.
 */
export class TimeFilter extends Described {
  /** Keeps checked values. Users call `raw` and its kin. */
  constructor(
    /** The filter's name with its parameters. */
    readonly name: string,
    /** The difference that the filter damps, over levels n+1, n, n−1 and so on. */
    readonly weights: readonly number[],
    /** The factor on that difference: ν/2 or β/2. */
    readonly strength: number,
    /** The share of the displacement that goes to level n. */
    readonly alpha: number,
  ) {
    super();
    Object.freeze(weights);
    Object.freeze(this);
  }

  /** The displacement, and how it is shared. */
  override describe(): Description {
    const difference = formatSum(this.weights, (index) => `y${level(index - 1)}`);
    const moves = [0, 1].filter((ahead) => this.alpha !== ahead)
      .map((ahead) => `y${level(-ahead)} += ${formatSum([Number((this.alpha - ahead).toPrecision(15))], () => "d")}`);
    const displacement = this.strength === 1 ? difference : `${formatFraction(this.strength)} (${difference})`;
    return {
      headline: `${this.name} time filter`,
      details: [["displacement", `d = ${displacement}`], ["filter", moves.join(", ")]],
    };
  }
}

function filter(name: string, options: object, symbol: "nu" | "beta", shared: boolean): TimeFilter {
  const check = new Checks(`build ${name} filter`);
  const given = check.options(options, shared ? [symbol, "alpha"] : [symbol]) as Record<string, unknown>;
  // At ν = 2 or β = 1 the computational root reaches 1, and the scheme is no longer consistent.
  const strength = check.number(symbol, given[symbol], symbol === "nu" ? { min: 0, max: 1 } : { min: 0, below: 1 });
  const alpha = shared ? check.number("alpha", given.alpha, { min: 0, max: 1 }) : 1;
  const parameters = `${symbol === "nu" ? "ν" : "β"} = ${strength}${shared ? `, α = ${alpha}` : ""}`;
  return new TimeFilter(`${name}(${parameters})`, symbol === "nu" ? [1, -2, 1] : [1, -3, 3, -1], strength / 2, alpha);
}

/**
 * The Robert-Asselin filter: y[n] += (ν/2)(y[n+1] − 2y[n] + y[n−1]). Durran's (1991) γ is ν/2.
 *
 * @param options `nu` is the strength, from 0 to 1.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { leapfrog, oscillationLimit, robertAsselin } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(leapfrog({ filter: robertAsselin({ nu: 0.1 }) })), 0.95119, 1e-5);
 * ```
 */
export function robertAsselin(options: { nu: number }): TimeFilter {
  return filter("RA", options, "nu", false);
}

/**
 * The Robert-Asselin-Williams filter, which shares the displacement between levels n and n+1. See Williams (2011).
 *
 * @param options `nu` is the strength and `alpha` the share of level n, each from 0 to 1. With `alpha` at 1/2 or
 *   less, every undamped wave grows.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { leapfrog, oscillationLimit, raw } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(leapfrog({ filter: raw({ nu: 0.1, alpha: 0.53 }) })), 0.449791, 1e-6);
 * ```
 */
export function raw(options: { nu: number; alpha: number }): TimeFilter {
  return filter("RAW", options, "nu", true);
}

/**
 * The higher-order Robert-Asselin filter: y[n] += (β/2)(y[n+1] − 3y[n] + 3y[n−1] − y[n−2]).
 * See Li and Trenchea (2014).
 *
 * @param options `beta` is the strength, from 0 to below 1; 0.4 gives third order.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { hora, leapfrog, oscillationLimit } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(leapfrog({ filter: hora({ beta: 0.4 }) })), 0.690963, 1e-6);
 * ```
 */
export function hora(options: { beta: number }): TimeFilter {
  return filter("hoRA", options, "beta", false);
}

/**
 * The higher-order filter with Williams' sharing of the displacement. See Guzel and Trenchea (2018).
 *
 * @param options `beta` is the strength, from 0 to below 1, and `alpha` the share of level n, from 0 to 1.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { horaw, leapfrog, oscillationLimit } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(leapfrog({ filter: horaw({ beta: 0.2, alpha: 0.5 }) })), 0.9075, 1e-4);
 * ```
 */
export function horaw(options: { beta: number; alpha: number }): TimeFilter {
  return filter("hoRAW", options, "beta", true);
}

/** Options of {@linkcode timeFilter}. */
export interface FilterWeights {
  /** The displacement d, as weights on levels n+1, n, n−1 and so on. It must vanish on a straight line. */
  weights: readonly number[];
  /** The share of d that goes to level n; level n+1 moves by (α − 1) d. From 0 to 1. Default 1. */
  alpha?: number;
  /** What to call the filter. */
  name?: string;
}

/**
 * A leapfrog filter from its weights.
 *
 * @example The Robert-Asselin filter with ν = 0.1
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { leapfrog, oscillationLimit, timeFilter } from "../../mod.ts";
 *
 * const filter = timeFilter({ weights: [0.05, -0.1, 0.05] });
 * assertAlmostEquals(oscillationLimit(leapfrog({ filter })), 0.95119, 1e-5);
 * ```
 */
export function timeFilter(options: FilterWeights): TimeFilter {
  const check = new Checks("build time filter");
  const { alpha = 1, name = "custom" } = check.options(options, ["weights", "alpha", "name"]);
  const weights = check.numbers("weights", options.weights);
  if (weights.length < 3) throw check.range(`weights must cover levels n+1, n and n−1 at least, got ${weights.length}`);
  requireSum(check, "weights", weights, 0, "or the filter would move a constant");
  const moments = weights.map((weight, lag) => lag * weight);
  requireSum(check, "weights times their lags", moments, 0, "or the filter would bend a straight line");
  return new TimeFilter(check.string("name", name), weights, 1, check.number("alpha", alpha, { min: 0, max: 1 }));
}
