import { Checks, type Description } from "../support/mod.ts";
import { TimeFilter } from "./filters.ts";
import { type Combination, combine, type StepPlan, type Tendency, writePlan } from "./plan.ts";
import { EULER, RK4 } from "./runge_kutta.ts";
import { Scheme, type Start } from "./scheme.ts";

/**
 * Its slots are the final level n, the provisional level n+1, and any older final levels that the filter needs.
 * It runs one level ahead so that the solution it reports is fully filtered.
 */
class Leapfrog extends Scheme {
  readonly name: string;

  constructor(readonly filter?: TimeFilter) {
    super();
    this.name = filter ? `leapfrog with ${filter.name}` : "leapfrog";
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
    const slope = tendency({ state: provisional, time: 1, lagged: { state: final, time: 0 } });
    const newest = combine([1, final], [2, slope]);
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

  override startPlans(start: Start): readonly StepPlan[] {
    // The filter can act once all its older levels exist; until then each new level is final as it stands.
    const unfiltered = this.#slots - 2;
    return Array.from(
      { length: Math.max(1, unfiltered) },
      (_, step) =>
        writePlan(this.#slots, ([final, stored, ...older], tendency) => {
          const starter = start === "rk4" ? RK4 : EULER;
          const provisional = step > 0 ? stored : starter.step({ state: final, time: 0 }, tendency).state;
          const slots = [final, provisional, ...older];
          if (unfiltered === 0) return this.#leap(slots, tendency, this.filter);
          if (start === "ramp") return this.#leap(slots, tendency);
          return [provisional, RK4.step({ state: provisional, time: 1 }, tendency).state, final, ...older.slice(0, -1)];
        }),
    );
  }

  override describe(): Description {
    return {
      headline: this.name.replace("l", "L"),
      details: [["step", "y[n+1] = y[n−1] + 2Δt f[n]"], ...this.filter?.describe().details ?? []],
    };
  }
}

/**
 * The leapfrog scheme, y[n+1] = y[n−1] + 2Δt f[n], with terms marked as lagged taken at level n−1.
 *
 * @param options `filter` damps the computational mode. Default: none.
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
export function leapfrog(options: { filter?: TimeFilter } = {}): Scheme {
  const check = new Checks("build leapfrog scheme");
  if (options instanceof TimeFilter) throw check.type("the filter must be named, as in leapfrog({ filter })");
  const { filter } = check.options(options, ["filter"]);
  const expected = "a filter from robertAsselin(), raw(), hora() or horaw()";
  return new Leapfrog(filter === undefined ? undefined : check.instance("filter", filter, TimeFilter, expected));
}
