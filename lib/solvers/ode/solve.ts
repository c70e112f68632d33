import { checkedScheme, rk4, type Scheme, type Start, STARTS } from "../../schemes/mod.ts";
import { Checks, Described, type Description, formatNumber, show } from "../../support/mod.ts";
import { BlowUpError } from "../blow_up.ts";
import { checkedEnd, Clock, THE_START } from "../clock.ts";
import { PlanStepper, type RightSide } from "./plan_stepper.ts";

/** An initial-value problem dy/dt = f(t, y), from t = 0. */
export interface Problem {
  /** The initial state. */
  y0: ArrayLike<number>;
  /** Writes the tendency into `dydt`. */
  f: RightSide;
}

/** Options of {@linkcode solve}. */
export interface SolveOptions {
  /** The time scheme. Default: RK4. */
  scheme?: Scheme;
  /** The step. */
  dt: number;
  /** How many steps to take. */
  steps?: number;
  /** In place of `steps`: stop at the first step that reaches this time. */
  until?: number;
  /** Where the missing first levels come from. Default `"rk4"`. */
  start?: Start;
}

/** What {@linkcode solve} returns. */
export class Solution extends Described {
  /** Keeps the outcome. */
  constructor(
    /** The last state; fully filtered, if the scheme has a filter. */
    readonly y: Float64Array,
    /** The number of steps taken. */
    readonly step: number,
    /** The time of `y`. */
    readonly time: number,
    /** The scheme that took the steps. */
    readonly scheme: Scheme,
  ) {
    super();
  }

  /** The clock and the first few components. */
  override describe(): Description {
    const shown = Array.from(this.y.subarray(0, 6), (value) => formatNumber(value, 7));
    return {
      headline: `Solution at t = ${formatNumber(this.time, 7)}, step ${this.step}`,
      details: [["scheme", this.scheme.name], ["y", shown.join(", ") + (this.y.length > 6 ? ", …" : "")]],
    };
  }
}

/**
 * Integrates ordinary differential equations with a fixed step.
 *
 * @example Exponential decay
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { adamsBashforth, solve } from "../../../mod.ts";
 *
 * const { y } = solve({ y0: [1], f: (_t, y, dydt) => dydt[0] = -y[0] }, { scheme: adamsBashforth(3), dt: 0.01, steps: 100 });
 * assertAlmostEquals(y[0], Math.exp(-1), 1e-6);
 * ```
 */
export function solve(problem: Problem, options: SolveOptions): Solution {
  const check = new Checks("solve");
  const { y0, f } = check.options(problem, ["y0", "f"], "the problem");
  if (typeof f !== "function") throw check.type(`f must be a function (t, y, dydt), got ${show(f)}`);
  check.options(options, ["scheme", "dt", "steps", "until", "start"]);
  const scheme = checkedScheme(check, options.scheme ?? rk4());
  const dt = check.number("dt", options.dt, { above: 0 });
  const clock = new Clock(THE_START, checkedEnd(check, options), THE_START, dt);
  const [plan, starts] = [scheme.plan(), scheme.startPlans(check.choice("start", options.start ?? "rk4", STARTS))];
  const writing: RightSide = (t, y, dydt) => {
    const returned: unknown = f(t, y, dydt);
    if (typeof returned !== "object" || returned === dydt || dydt.some((value) => value !== 0)) return;
    throw check.type("f returned an array; it must write into its third argument, as in dydt[0] = -y[0]");
  };
  const stepper = new PlanStepper(writing, Float64Array.from(check.numbers("y0", y0)), plan.next.length);
  const y = stepper.slots[0].slice();
  while (!clock.finished) {
    stepper.step(starts[clock.step] ?? plan, clock.time, clock.prepare(dt));
    const broken = stepper.slots[0].findIndex((value) => !Number.isFinite(value));
    if (broken >= 0) {
      const { step, time } = clock.next;
      throw new BlowUpError(
        `Cannot continue: y[${broken}] is ${stepper.slots[0][broken]} at step ${step} (t = ${
          formatNumber(time, 7)
        }); ` +
          "try a smaller dt, or check f",
        { field: `y[${broken}]`, position: [], step, time, lastGood: new Solution(y, clock.step, clock.time, scheme) },
      );
    }
    y.set(stepper.slots[0]);
    clock.tick();
  }
  return new Solution(y, clock.step, clock.time, scheme);
}
