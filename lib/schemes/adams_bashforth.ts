import { Checks, type Description } from "../support/mod.ts";
import { formatSum, level } from "./_print.ts";
import { type Combination, combine, type StepPlan, writePlan } from "./plan.ts";
import { Scheme, type Start, type Starter } from "./scheme.ts";
import { starterOf } from "./start.ts";

/** The integral over the coming step of each Lagrange polynomial through the latest `order` levels. */
export function adamsWeights(order: number, earlierSteps: readonly number[] = []): number[] {
  const times = [0];
  for (let lag = 1; lag < order; lag++) times.push(times[lag - 1] - (earlierSteps[lag - 1] ?? 1));
  // With this common denominator, equal steps keep to whole numbers until the last division.
  const denominator = times.reduce((product, _, index) => product * (index + 1), 1);
  return times.map((own) => {
    let polynomial = [1];
    let norm = denominator;
    for (const other of times.filter((time) => time !== own)) {
      polynomial = [...polynomial, 0].map((value, power) => (polynomial[power - 1] ?? 0) - other * value);
      norm *= own - other;
    }
    return polynomial.reduce((sum, value, power) => sum + value * (denominator / (power + 1)), 0) / norm;
  });
}

/** Its slots are the solution and then the earlier tendencies, latest first, each times the step that follows. */
class AdamsBashforth extends Scheme {
  readonly name: string;

  constructor(readonly order: number) {
    super();
    this.name = `AB${order}`;
    Object.freeze(this);
  }

  #plan(weights: readonly number[]): StepPlan {
    return writePlan(this.order, ([state, ...earlier], tendency) => {
      const history: Combination[] = [tendency({ state, time: 0 }), ...earlier];
      const next = combine([1, state], ...weights.map((weight, lag) => [weight, history[lag]] as const));
      return [next, ...history.slice(0, -1)];
    });
  }

  override plan(earlierSteps: readonly number[] = []): StepPlan {
    const weights = adamsWeights(this.order, earlierSteps);
    return this.#plan(weights.map((weight, lag) => weight / (earlierSteps[lag - 1] ?? 1)));
  }

  override startPlans(start: Start | Starter): readonly StepPlan[] {
    return Array.from(
      { length: this.order - 1 },
      (_, step) =>
        start === "ramp" ? this.#plan(adamsWeights(step + 1)) : writePlan(this.order, ([old, ...earlier], tendency) => {
          const now = { state: old, time: 0 };
          return [starterOf(start)(now, tendency), tendency(now), ...earlier.slice(0, -1)];
        }),
    );
  }

  override get takesUnequalSteps(): boolean {
    return true;
  }

  override describe(): Description {
    const sum = formatSum(adamsWeights(this.order), (lag) => `f${level(lag)}`);
    return {
      headline: `${this.name}: Adams-Bashforth of order ${this.order}`,
      details: [["step", `y[n+1] = y[n] + Δt (${sum})`]],
    };
  }
}

/**
 * The Adams-Bashforth scheme of an order from 1 to 6: one tendency a step, with the earlier ones kept.
 * See Durran (1991).
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { adamsBashforth } from "../../mod.ts";
 *
 * assertStringIncludes(adamsBashforth(3).toString(), "23/12 f[n] − 4/3 f[n−1] + 5/12 f[n−2]");
 * ```
 */
export function adamsBashforth(order: number): Scheme {
  const check = new Checks("build Adams-Bashforth scheme");
  return new AdamsBashforth(check.number("order", order, { min: 1, max: 6, integer: true }));
}
