/** An engine for any model that is a tendency on flat arrays, under any scheme. */
import { partitioned } from "../../schemes/mod.ts";
import { Checks } from "../../support/mod.ts";
import type { Setup, StoredState } from "../model.ts";
import { matrixFreeInverse, type OdeSystem } from "../ode/ode_system.ts";
import { type Problem, VectorSystem } from "../ode/problem.ts";
import { SchemeStepper } from "../ode/scheme_stepper.ts";
import { StageFailure } from "../ode/stage_solver.ts";
import { type BadValue, type Engine, firstBad, unsolved } from "./model.ts";

/** Equations on a vector that holds some fields one after another. */
export interface Dynamics extends Pick<Problem, "f" | "implicit" | "lagged" | "precondition"> {
  /** The fields at the start, in their order in the vector. */
  readonly initial: Readonly<Record<string, Float64Array>>;
  /** Arrays that `f` carries from step to step, such as a solver's first guess. They are stored with the state. */
  readonly carried?: Readonly<Record<string, Float64Array>>;
  /** What to use in place of `f` and its kin, such as exact Jacobians and inverses. */
  readonly system?: Partial<OdeSystem>;
  /** What runs `f`, if it is not plain JavaScript. */
  readonly backend?: Engine["backend"];
  readonly threads?: number;
  /** Changes the solution after each step. */
  after?(y: Float64Array, time: number): void;
  /** A field that is not in the vector. */
  derive?(name: string, y: Float64Array, time: number): Float64Array;
  diagnostics(y: Float64Array, time: number): Record<string, number>;
  /** The longest next step of an adaptive model, s. */
  allowedStep?(y: Float64Array, time: number): number;
  close?(): void;
}

/** See {@linkcode Dynamics}. */
export class VectorEngine implements Engine {
  readonly #names: readonly string[];
  readonly #edges: number[] = [0];
  readonly #stepper: SchemeStepper;
  #time: number;

  constructor(readonly dynamics: Dynamics, { scheme, start, from, time }: Setup) {
    const { initial, carried = {}, f, implicit, lagged, precondition } = dynamics;
    const [check, edges, names] = [new Checks("run"), this.#edges, this.#names = Object.keys(initial)];
    if (scheme.trigger) {
      throw check.range(`this model cannot follow the monitor of ${scheme.name}; give it a period instead`);
    }
    for (const name of names) edges.push(edges.at(-1)! + initial[name].length);
    const y0 = new Float64Array(edges.at(-1)!);
    const sized = new VectorSystem({ y0, f, implicit, lagged }, check), basis: Float64Array[] = [];
    const system: OdeSystem = {
      edges,
      rounding: Number.EPSILON,
      resolve: (plan) => partitioned(plan, { count: names.length, names, turns: names.map((_, k) => [k]), half: [] }),
      tendency: (...call) => sized.tendency(...call),
      product: (part, at) => sized.product(part, at),
      ...dynamics.system,
      inverse: (part, at, weight) =>
        dynamics.system?.inverse?.(part, at, weight) ??
          matrixFreeInverse(system, sized.product(part, at), weight, precondition?.(at.time, at.y, weight), basis),
    };
    const stepper = this.#stepper = new SchemeStepper(system, y0, scheme, { start, guarded: true });
    stepper.stepsTaken = from?.stepsTaken ?? 0;
    (from?.slots ?? [initial]).forEach((fields, slot) =>
      names.forEach((name, k) => stepper.slots[slot].set(fields[name], edges[k]))
    );
    for (const [name, values] of Object.entries(carried)) if (from) values.set(from.slots[0][name]);
    this.#time = time;
  }

  #part(vector: Float64Array, field: number): Float64Array {
    return vector.subarray(this.#edges[field], this.#edges[field + 1]);
  }

  get backend(): Engine["backend"] {
    return this.dynamics.backend;
  }

  get threads(): number | undefined {
    return this.dynamics.threads;
  }

  get allowedStep(): number {
    return this.dynamics.allowedStep?.(this.#stepper.slots[0], this.#time) ?? Infinity;
  }

  step(time: number, dt: number): BadValue | undefined {
    const stepper = this.#stepper;
    try {
      stepper.tryStep(time, dt);
    } catch (error) {
      if (!(error instanceof StageFailure)) throw error;
      return unsolved(error.message, error.cure);
    }
    for (const [field, name] of this.#names.entries()) {
      const bad = firstBad(name, this.#part(stepper.next[0], field));
      if (bad) return bad;
    }
    stepper.completeStep();
    this.dynamics.after?.(stepper.slots[0], time + dt);
    this.#time = time + dt;
  }

  values(name: string, time: number): Float64Array {
    const [y, field] = [this.#stepper.slots[0], this.#names.indexOf(name)];
    return field < 0 ? this.dynamics.derive!(name, y, time) : this.#part(y, field);
  }

  diagnostics(time: number): Record<string, number> {
    return this.dynamics.diagnostics(this.#stepper.slots[0], time);
  }

  store(): StoredState {
    const { slots, stepsTaken } = this.#stepper;
    const stored = slots.map((vector) =>
      Object.fromEntries(this.#names.map((name, k) => [name, this.#part(vector, k).slice()]))
    );
    for (const [name, values] of Object.entries(this.dynamics.carried ?? {})) stored[0][name] = values.slice();
    return { stepsTaken, slots: stored };
  }

  close(): void {
    this.dynamics.close?.();
  }
}
