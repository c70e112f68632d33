import { type Checks, Described } from "../support/mod.ts";
import type { StepPlan } from "./plan.ts";

/**
 * How a scheme that needs several levels gets its first ones: from classical Runge-Kutta steps, or by a ramp that
 * begins with a forward Euler step and gains an order with each level. A ramp caps the order of a run at two.
 */
export type Start = "rk4" | "ramp";

/** Every {@linkcode Start}. */
export const STARTS: readonly Start[] = ["rk4", "ramp"];

/** A time scheme: an immutable set of coefficients that can be printed, analysed and run. */
export abstract class Scheme extends Described {
  /** The name that the literature uses, with any parameters. */
  abstract readonly name: string;

  /**
   * The weights of one step.
   *
   * @param _earlierSteps The lengths of the steps before this one, latest first, in units of this one.
   *   Default: all equal.
   * @internal
   */
  abstract plan(_earlierSteps?: readonly number[]): StepPlan;

  /**
   * The steps that take the place of the first few, and fill the slots from slot 0 alone.
   *
   * @internal
   */
  startPlans(_start: Start): readonly StepPlan[] {
    return [];
  }
}

/** The value, if it is a scheme. */
export function checkedScheme(check: Checks, value: unknown): Scheme {
  const hint = typeof value === "string"
    ? `a scheme such as scheme(${JSON.stringify(value)})`
    : "a scheme such as rk4()";
  return check.instance("scheme", value, Scheme, hint);
}
