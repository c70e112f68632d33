import { Checks, type Description } from "../support/mod.ts";
import { formatSum } from "./_print.ts";
import { TimeFilter } from "./filters.ts";
import { type Combination, combine, solveFor, type StepPlan, type Tendency, writePlan } from "./plan.ts";
import { Scheme, type Start, type Starter } from "./scheme.ts";
import { starterOf } from "./start.ts";

/**
 * Its slots are the final level n, the provisional level n+1, and any older final levels that the filter needs.
 * It runs one level ahead so that the solution it reports is fully filtered.
 */
class Leapfrog extends Scheme {
  readonly name: string;

  constructor(readonly filter?: TimeFilter, readonly theta?: number) {
    super();
    const plain = theta === undefined ? "leapfrog" : theta === 1 / 2 ? "T2-LF" : `T2(${theta})-LF`;
    this.name = filter ? `${plain} with ${filter.name}` : plain;
    Object.freeze(this);
  }

  get #slots(): number {
    return Math.max(2, (this.filter?.weights.length ?? 0) - 1);
  }

  #leap(
    [final, provisional, ...older]: readonly Combination[],
    tendency: Tendency,
    filter?: TimeFilter,
  ): Combination[] {
    const { theta } = this;
    const lagged = { state: final, time: 0 };
    const slope = tendency({ state: provisional, time: 1, lagged, part: theta === undefined ? "all" : "explicit" });
    let newest = combine([1, final], [2, slope]);
    if (theta !== undefined) {
      if (theta < 1) newest = combine([1, newest], [2 * (1 - theta), tendency({ ...lagged, part: "implicit" })]);
      newest = solveFor(tendency, { state: newest, time: 2, part: "implicit" }, 2 * theta);
    }
    const kept = [final, ...older].slice(0, older.length);
    if (!filter) return [provisional, newest, ...kept];
    const levels = [newest, provisional, final, ...older];
    const displacement = combine(
      ...filter.weights.map((weight, index) => [filter.strength * weight, levels[index]] as const),
    );
    return [
      combine([1, provisional], [filter.alpha, displacement]),
      combine([1, newest], [filter.alpha - 1, displacement]),
      ...kept,
    ];
  }

  override plan(): StepPlan {
    return writePlan(this.#slots, (slots, tendency) => this.#leap(slots, tendency, this.filter));
  }

  override startPlans(start: Start | Starter): readonly StepPlan[] {
    // The filter can act once all its older levels exist; until then each new level is final as it stands.
    const unfiltered = this.#slots - 2;
    const starter = starterOf(start, this.theta === undefined ? undefined : "implicit");
    return Array.from(
      { length: Math.max(1, unfiltered) },
      (_, step) =>
        writePlan(this.#slots, ([final, stored, ...older], tendency) => {
          const provisional = step > 0 ? stored : starter({ state: final, time: 0 }, tendency);
          const slots = [final, provisional, ...older];
          if (unfiltered === 0) return this.#leap(slots, tendency, this.filter);
          if (start === "ramp") return this.#leap(slots, tendency);
          return [provisional, starter({ state: provisional, time: 1 }, tendency), final, ...older.slice(0, -1)];
        }),
    );
  }

  override describe(): Description {
    const { theta } = this;
    const slope = theta === undefined
      ? "f[n]"
      : `(${formatSum([1, theta, 1 - theta], (index) => ["f[n]", "L[n+1]", "L[n−1]"][index])})`;
    return {
      headline: theta === undefined ? this.name.replace("l", "L") : `${this.name}: semi-implicit leapfrog`,
      details: [["step", `y[n+1] = y[n−1] + 2Δt ${slope}`], ...this.filter?.describe().details ?? []],
    };
  }
}

/**
 * The leapfrog scheme, y[n+1] = y[n−1] + 2Δt f[n], with terms marked as lagged taken at level n−1.
 *
 * @param options `filter` damps the computational mode. Default: none. `theta`, from 0 to 1, makes the scheme
 *   semi-implicit: terms marked as implicit get that weight at level n+1 and the rest at n−1, so 1/2 is centred.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 * import { decayLimit, leapfrog, oscillationLimit } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(leapfrog()), 1, 1e-6);
 * assertEquals(decayLimit(leapfrog()), 0);
 * ```
 */
export function leapfrog(options: { filter?: TimeFilter; theta?: number } = {}): Scheme {
  const check = new Checks("build leapfrog scheme");
  if (options instanceof TimeFilter) throw check.type("the filter must be named, as in leapfrog({ filter })");
  const { filter, theta } = check.options(options, ["filter", "theta"]);
  const expected = "a filter from robertAsselin(), raw(), hora(), horaw() or timeFilter()";
  return new Leapfrog(
    filter === undefined ? undefined : check.instance("filter", filter, TimeFilter, expected),
    theta === undefined ? undefined : check.number("theta", theta, { min: 0, max: 1 }),
  );
}
