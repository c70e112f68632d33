import { type Combination, type StepPlan, termsOf } from "../../schemes/mod.ts";

/** Writes the tendency at a time and state into `dydt`. */
export type RightSide = (t: number, y: Float64Array, dydt: Float64Array) => void;

/** Takes steps of any plan on plain vectors. */
export class PlanStepper {
  /** The scheme's slots; slot 0 is the solution. */
  slots: Float64Array[];
  #next: Float64Array[];
  readonly #stages: Float64Array[] = [];
  readonly #argument: Float64Array;

  constructor(readonly f: RightSide, y0: Float64Array, slots: number) {
    this.slots = Array.from({ length: slots }, (_, slot) => slot === 0 ? y0.slice() : new Float64Array(y0.length));
    this.#next = this.slots.map((slot) => slot.slice());
    this.#argument = y0.slice();
  }

  #form(combination: Combination, into: Float64Array): void {
    into.fill(0);
    for (const [index, weight] of termsOf(combination)) {
      const source = this.slots[index] ?? this.#stages[index - this.slots.length];
      for (let k = 0; k < into.length; k++) into[k] += weight * source[k];
    }
  }

  /** Advances by one step from a time. */
  step(plan: StepPlan, time: number, dt: number): void {
    plan.stages.forEach((stage, index) => {
      const slope = (this.#stages[index] ??= this.#argument.slice()).fill(0);
      this.#form(stage.state, this.#argument);
      this.f(time + stage.time * dt, this.#argument, slope);
      for (let k = 0; k < slope.length; k++) slope[k] *= dt;
    });
    plan.next.forEach((combination, slot) => this.#form(combination, this.#next[slot]));
    [this.slots, this.#next] = [this.#next, this.slots];
  }
}
