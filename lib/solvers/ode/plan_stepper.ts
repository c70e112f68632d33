import { addScaled } from "../../numerics/mod.ts";
import type { Combination, Level, Stage, StepPlan } from "../../schemes/mod.ts";
import type { Inverse, OdeSystem, Point } from "./ode_system.ts";
import { StageFailure, StageSolver } from "./stage_solver.ts";

/** What the Rosenbrock stages about one state share. */
interface Linearisation {
  readonly inverses: readonly Inverse[];
  /** Δt² ∂F/∂t. */
  readonly drift?: Float64Array;
}

/** Takes steps of any plan on plain vectors. */
export class PlanStepper {
  /** The scheme's slots; slot 0 is the solution. */
  slots: Float64Array[];
  /** The slots after the step that was last tried. */
  next: Float64Array[];
  readonly #stages: Float64Array[] = [];
  readonly #argument: Float64Array;
  readonly #lagged: Float64Array;
  readonly #solver: StageSolver;
  readonly #linearisations = new Map<string, Linearisation>();
  #time = 0;
  #dt = 0;

  constructor(readonly system: OdeSystem, y0: Float64Array, slots: number) {
    this.slots = Array.from({ length: slots }, (_, slot) => slot === 0 ? y0.slice() : new Float64Array(y0.length));
    this.next = this.slots.map((slot) => slot.slice());
    this.#argument = y0.slice();
    this.#lagged = y0.slice();
    this.#solver = new StageSolver(system);
  }

  #form(combination: Combination, into: Float64Array): Float64Array {
    const { slots } = this;
    let empty = true;
    for (let index = 0; index < combination.length; index++) {
      const weight = combination[index];
      if (weight === 0) continue;
      const source = index < slots.length ? slots[index] : this.#stages[index - slots.length];
      if (empty && weight === 1) into.set(source);
      else addScaled(empty ? into.fill(0) : into, weight, source);
      empty = false;
    }
    return empty ? into.fill(0) : into;
  }

  #point({ state, time }: Level, into: Float64Array): Point {
    return { time: this.#time + time * this.#dt, y: this.#form(state, into) };
  }

  #drift(part: Stage["part"], { time, y }: Point): Float64Array {
    const [system, dt] = [this.system, this.#dt];
    const later = time + dt * Math.cbrt(system.rounding);
    const [now, then] = [time, later].map((time) => {
      const slope = y.slice();
      system.tendency(part, { time, y }, slope);
      return slope;
    });
    return then.map((value, k) => dt * dt * (value - now[k]) / (later - time || 1));
  }

  #linearisation({ part, diagonal, linearised }: Stage): Linearisation {
    const { about, factors } = linearised!;
    const key = `${part} ${diagonal} ${about.time} ${about.state} ${factors}`;
    if (this.#linearisations.has(key)) return this.#linearisations.get(key)!;
    const [system, dt] = [this.system, this.#dt];
    const at = this.#point(about, this.#argument.slice());
    const drift = system.autonomous ? undefined : this.#drift(part, at);
    const inverses = factors.map((factor) => this.#solver.inverse(factor, at, diagonal * dt));
    return this.#linearisations.set(key, { inverses, drift }).get(key)!;
  }

  #rosenbrock(stage: Stage, slope: Float64Array): void {
    const { inverses, drift } = this.#linearisation(stage);
    const carry = this.#form(stage.linearised!.carry, this.#lagged);
    const weight = stage.diagonal * stage.linearised!.pace;
    addScaled(slope, 1, carry);
    if (drift) addScaled(slope, weight, drift);
    if (inverses.every((inverse) => inverse(slope, 10 * this.#solver.tolerance))) return;
    throw new StageFailure("a Rosenbrock matrix is singular, or too ill-conditioned to solve", "try a smaller dt");
  }

  #stage(stage: Stage, slope: Float64Array): void {
    const { part, diagonal, flow, only } = stage;
    const system = this.system, dt = this.#dt;
    const at = this.#point(stage, this.#argument);
    if (stage.known) return system.known!(at.time, slope);
    if (flow || (diagonal !== 0 && !stage.linearised)) {
      const end = { time: at.time, y: slope };
      // What is known of a stiff stage can be far from its solution, which the present state never is.
      slope.set(flow || stage.iterateTo ? at.y : this.slots[0]);
      if (flow) this.#solver.flow(part, end, flow * dt);
      else if (stage.iterateTo) this.#solver.iterate(part, end, at.y, diagonal * dt, stage.iterateTo);
      else this.#solver.newton(part, end, at.y, diagonal * dt);
      for (let k = 0; k < slope.length; k++) slope[k] = (slope[k] - at.y[k]) / (flow || diagonal);
      return;
    }
    system.tendency(part, at, slope, stage.lagged && this.#point(stage.lagged, this.#lagged));
    for (let k = 0; k < slope.length; k++) slope[k] *= dt;
    if (stage.linearised) this.#rosenbrock(stage, slope);
    if (!only) return;
    let from = 0;
    for (const unknown of only) {
      slope.fill(0, from, system.edges[unknown]);
      from = system.edges[unknown + 1];
    }
    slope.fill(0, from);
  }

  /**
   * Computes a step from a time into `next`, and leaves the slots as they are.
   *
   * @throws {StageFailure}
   */
  attempt({ stages, next }: StepPlan, time: number, dt: number): void {
    this.#time = time;
    this.#dt = dt;
    if (this.#linearisations.size > 0) this.#linearisations.clear();
    for (let k = 0; k < stages.length; k++) this.#stage(stages[k], this.#stages[k] ??= this.#argument.slice());
    for (let slot = 0; slot < next.length; slot++) this.#form(next[slot], this.next[slot]);
  }

  /** Makes the attempted step the present state. */
  accept(): void {
    [this.slots, this.next] = [this.next, this.slots];
  }
}
