import { type Checks, Described, type Description } from "../support/mod.ts";
import type { Combination, Level, StepPlan, Tendency } from "./plan.ts";

/**
 * How a scheme that needs several levels gets its first ones: from steps of classical Runge-Kutta, of the explicit
 * midpoint rule or of an L-stable implicit scheme of third order, or by a ramp that begins with an Euler step. A ramp
 * caps the order of a run at two.
 */
export type Start = "rk4" | "ramp" | "midpoint" | "implicit";

/** Every {@linkcode Start}. */
export const STARTS: readonly Start[] = ["rk4", "ramp", "midpoint", "implicit"];

/** Writes into a plan one step that needs no older level, and returns the new state. */
export type Starter = (from: Level, tendency: Tendency) => Combination;

/**
 * When and how a scheme repairs its levels between steps, as a number that it watches demands.
 *
 * @internal
 */
export interface Trigger {
  /** A function of the state, or the name of one of a model's diagnostics. */
  readonly monitor: string | ((y: Float64Array, t: number) => number);
  /** The size that the monitor's last two differences, of opposite signs, must both exceed. */
  readonly threshold: number;
  /** The fewest steps between two repairs. */
  readonly gap: number;
  /** The repair. It takes no time. */
  readonly repair: StepPlan;
}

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
  startPlans(_start: Start | Starter): readonly StepPlan[] {
    return [];
  }

  /** Whether `plan` is right for steps of any lengths. @internal */
  get takesUnequalSteps(): boolean {
    return this.plan().next.length === 1;
  }

  /** What it watches, if anything. @internal */
  get trigger(): Trigger | undefined {
    return undefined;
  }
}

/** All that makes a scheme. */
export interface Recipe {
  readonly name: string;
  /** What kind of scheme it is, in a few words. */
  readonly summary: string;
  readonly details: Description["details"];
  plan(earlierSteps: readonly number[]): StepPlan;
  startPlans?(start: Start | Starter): readonly StepPlan[];
  readonly takesUnequalSteps?: boolean;
  readonly trigger?: Trigger;
}

class WrittenScheme extends Scheme {
  readonly name: string;
  readonly #recipe: Recipe;

  constructor(recipe: Recipe) {
    super();
    this.name = recipe.name;
    this.#recipe = recipe;
    Object.freeze(this);
  }

  override plan(earlierSteps: readonly number[] = []): StepPlan {
    return this.#recipe.plan(earlierSteps);
  }

  override startPlans(start: Start | Starter): readonly StepPlan[] {
    return this.#recipe.startPlans?.(start) ?? [];
  }

  override get takesUnequalSteps(): boolean {
    return this.#recipe.takesUnequalSteps ?? super.takesUnequalSteps;
  }

  override get trigger(): Trigger | undefined {
    return this.#recipe.trigger;
  }

  override describe(): Description {
    return { headline: `${this.name}: ${this.#recipe.summary}`, details: this.#recipe.details };
  }
}

/** The scheme of a recipe. */
export function schemeOf(recipe: Recipe): Scheme {
  return new WrittenScheme(recipe);
}

/** The value, if it is a scheme. */
export function checkedScheme(check: Checks, value: unknown, name = "scheme"): Scheme {
  const hint = typeof value === "string"
    ? `a scheme such as scheme(${JSON.stringify(value)})`
    : "a scheme such as rk4()";
  return check.instance(name, value, Scheme, hint);
}
