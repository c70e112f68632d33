/** Chooses steps so that the error that each one adds stays within a tolerance. */
import { accuracyOf } from "../../analysis/mod.ts";
import type { StepPlan } from "../../schemes/mod.ts";
import type { Point } from "./ode_system.ts";
import { PlanStepper } from "./plan_stepper.ts";
import type { SchemeStepper } from "./scheme_stepper.ts";

/** The error allowed in component k of each step is absolute + relative × |y[k]|. */
export interface Tolerance {
  /** The share of a component's size. */
  relative: number;
  /** The error that is always allowed, in the component's units. */
  absolute: number;
}

const SAFETY = 0.9;
const [MOST_SHRINKING, MOST_GROWTH] = [0.2, 1.5];

/**
 * Estimates the error of the steps that a stepper tries. A one-step scheme is compared with two half steps. Any other
 * has its error constant multiplied by a divided difference of its latest levels, which costs no evaluation.
 */
export class ErrorControl {
  readonly #order: number;
  readonly #constant: number;
  readonly #plan: StepPlan;
  readonly #halves: PlanStepper | undefined;
  /** The latest accepted levels, oldest first. */
  readonly #levels: Point[];

  constructor(readonly stepper: SchemeStepper, readonly tolerance: Tolerance, time: number) {
    const { system, scheme, slots } = stepper;
    this.#plan = system.resolve(scheme.plan());
    ({ order: this.#order, size: this.#constant } = accuracyOf({ ...scheme.plan(), every: undefined }));
    this.#halves = slots.length === 1 ? new PlanStepper(system, slots[0], 1) : undefined;
    this.#levels = [{ time, y: slots[0].slice() }];
  }

  /** How many first steps go unchecked, for want of levels. The first check stands for them too. */
  get blindSteps(): number {
    return this.#halves ? 0 : this.#order;
  }

  #errors(time: number, dt: number): Float64Array {
    const [halves, [y], order] = [this.#halves, this.stepper.next, this.#order];
    if (halves) {
      halves.slots[0].set(this.stepper.slots[0]);
      for (const from of [time, time + dt / 2]) {
        halves.attempt(this.#plan, from, dt / 2);
        halves.accept();
      }
      return y.map((value, k) => (value - halves.slots[0][k]) / (1 - 2 ** -order));
    }
    const levels = [...this.#levels, { time: time + dt, y }];
    const factorial = levels.reduce((product, _, k) => product * (k || 1), 1);
    const weights = levels.map((own) =>
      levels.reduce((weight, other) => other === own ? weight : weight * dt / (own.time - other.time), factorial)
    );
    return y.map((_, k) => this.#constant * levels.reduce((sum, level, at) => sum + weights[at] * level.y[k], 0));
  }

  /** The error of the step that was just tried, as a multiple of the tolerance; `undefined` while it cannot be told. */
  error(time: number, dt: number): number | undefined {
    if (this.#levels.length <= this.blindSteps) return undefined;
    const { tolerance: { relative, absolute }, stepper: { slots: [before], next: [after] } } = this;
    const allowed = (k: number): number => absolute + relative * Math.max(Math.abs(before[k]), Math.abs(after[k]));
    return this.#errors(time, dt).reduce(
      (most, error, k) => error === 0 ? most : Math.max(most, Math.abs(error) / allowed(k)),
      0,
    );
  }

  /** The step to try after one with some error. */
  nextStep(dt: number, error: number | undefined): number {
    if (error === undefined) return dt;
    return dt * Math.min(MOST_GROWTH, Math.max(MOST_SHRINKING, SAFETY * error ** (-1 / (this.#order + 1)) || 0));
  }

  /** Notes the level that the stepper has accepted. */
  note(time: number): void {
    if (this.#halves) return;
    if (this.#levels.push({ time, y: this.stepper.slots[0].slice() }) > this.#order + 1) this.#levels.shift();
  }
}
