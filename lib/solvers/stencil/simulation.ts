import { shapeAt, waterTest } from "../../grids/mod.ts";
import {
  type BackendName,
  evaluationProgram,
  Graph,
  Machine,
  Spread,
  stateEntries,
  type StateEntry,
  type StepProgram,
  stepProgram,
} from "../../kernels/mod.ts";
import type { Failure, FieldView, Observation, Setup, Simulation, StoredState } from "../model.ts";
import type { LinearStages } from "../implicit/linear_stages.ts";
import { StageFailure } from "../ode/stage_solver.ts";
import type { StencilDefinition } from "./definition.ts";
import { failureIn } from "./failure.ts";
import { gathered, outputPrograms, Readings } from "./readings.ts";
import { machineView } from "./view.ts";

/** A stencil model whose step is one sweep of one kernel, or a few with a linear solve after each but the last. */
export class StencilSimulation implements Simulation {
  allowedStep = Infinity;
  /** The time of the present state, and the step that led to it, s. */
  time = 0;
  dt = 0;
  #stepsTaken = 0;
  /** The machine's arrays: first the state entries in order, then the spare ones that take a sweep's results. */
  #arrays: Int32Array;
  #reordered: Int32Array;
  #views: readonly FieldView[] | undefined;
  /** For each step program, the old position of each array in the new order. */
  readonly #orders: readonly (readonly number[])[];

  private constructor(
    readonly definition: StencilDefinition,
    readonly machine: Machine,
    readonly entries: readonly StateEntry[],
    /** The start's steps, and last the scheme's own. */
    private readonly programs: readonly StepProgram[],
    readonly linear: LinearStages | undefined,
  ) {
    this.#arrays = Int32Array.from(machine.arrays);
    this.#reordered = this.#arrays.slice();
    this.#orders = programs.map((
      { next },
    ) => [...next, ...[...machine.arrays.keys()].filter((at) => !next.includes(at))]);
  }

  /** Compiles the kernels, and loads the initial or the stored state. */
  static async open(definition: StencilDefinition, setup: Setup, linear?: LinearStages): Promise<StencilSimulation> {
    const { system, stepRate } = definition;
    const { scheme, from } = setup;
    const graph = new Graph();
    const watched = system.outputs.filter(({ name }) => setup.adaptive && name === stepRate).map(({ value }) => value);
    const plans = [...scheme.startPlans(setup.start), scheme.plan()];
    const steps = plans.map((plan) => stepProgram(graph, system, plan, watched, linear?.invert));
    const entries = stateEntries(system, plans[0].next.length);
    const arrays = Math.max(entries.length + 1, ...steps.map(({ inputs, results }) => inputs + results.length));
    const outputs = outputPrograms(graph, system, arrays - entries.length);
    const rate = watched.map((value) => evaluationProgram(graph, system, [], [value]));
    const machine = await Machine.open(
      system,
      [...steps, ...steps.flatMap(({ pauses }) => pauses), ...outputs, ...rate],
      arrays,
      setup,
      { spread: setup.ranks && new Spread(setup.ranks, system.grid), skipLand: true },
    );
    const simulation = new StencilSimulation(definition, machine, entries, steps, linear);
    if (linear) linear.machine = machine;
    try {
      simulation.#load(from);
      simulation.time = setup.time;
      if (setup.adaptive) simulation.reviseStep();
    } catch (error) {
      machine.close();
      throw error;
    }
    return simulation;
  }

  #load(from: StoredState | undefined): void {
    const { system: { grid, fields }, initial } = this.definition;
    this.#stepsTaken = from?.stepsTaken ?? 0;
    this.entries.forEach(({ slot, field }, index) => {
      const { name, place } = fields[field];
      const values = from ? from.slots[slot]?.[name] : slot === 0 ? initial[field] : 0;
      if (!values) return;
      const [row, wet] = [new Float64Array(shapeAt(grid, place)[0]), waterTest(grid, place, "all")];
      const rows = typeof values === "number" ? (j: number) => row.map((_, i) => wet(i, j) ? values : 0) : values;
      this.machine.write(this.#arrays[index], place, rows);
    });
  }

  get backend(): BackendName {
    return this.machine.backend;
  }

  get threads(): number {
    return this.machine.threads;
  }

  /** The array that holds a field's present values. */
  arrayOf(field: number): number {
    return this.#arrays[field];
  }

  /** A field's present value at one of its own points. */
  fieldAt(field: number, i: number, j: number): number {
    const { stride, height, held } = this.machine.layout;
    // A rank holds the rows across a periodic edge in its border.
    const row = j < held[0] ? j + height : j >= held[1] ? j - height : j;
    return this.machine.reals[this.#arrays[field] + row * stride + i];
  }

  /** Finds an adaptive run's allowed step from the present state. Each step does so for the next. */
  reviseStep(): void {
    this.allowedStep = (this.definition.stepShare ?? 1) /
      this.machine.launchers.at(-1)!(this.#arrays, this.time, this.dt)[0];
  }

  /** Runs the sweeps that come before a step's last, and the solves that follow them. */
  #solveStages(program: number, time: number, dt: number): Failure | undefined {
    const { programs, machine: { launchers } } = this;
    let launcher = programs.length;
    for (let k = 0; k < program; k++) launcher += programs[k].pauses.length;
    try {
      for (const { solve } of programs[program].pauses) {
        launchers[launcher++](this.#arrays, time, dt);
        solve(this.#arrays, dt);
      }
    } catch (error) {
      if (error instanceof StageFailure) return error.failure;
      throw error;
    }
  }

  step(time: number, dt: number): Failure | undefined {
    const program = Math.min(this.#stepsTaken, this.#orders.length - 1);
    const unsolved = this.linear && this.#solveStages(program, time, dt);
    if (unsolved) return unsolved;
    const totals = this.machine.launchers[program](this.#arrays, time, dt);
    const [order, old, next] = [this.#orders[program], this.#arrays, this.#reordered];
    for (let k = 0; k < order.length; k++) next[k] = old[order[k]];
    if (totals[0] !== 0) return this.#failureIn(next);
    this.#arrays = next;
    this.#reordered = old;
    this.#stepsTaken++;
    this.time = time + dt;
    this.dt = dt;
    if (totals.length > 1) this.allowedStep = (this.definition.stepShare ?? 1) / totals[1];
  }

  #failureIn(arrays: Int32Array): Failure {
    for (const [index, { field }] of this.entries.entries()) {
      const failure = failureIn(this.machine, this.definition.system.fields[field], arrays[index], this.#arrays[field]);
      if (failure) return failure;
    }
    throw new Error("Cannot continue: a kernel reported a value that is not finite, but none was stored");
  }

  #readings(time: number, dt: number): Readings {
    const { definition, machine, programs, entries } = this;
    const arrays = [...this.#arrays];
    const [fields, spare] = [arrays.slice(0, definition.system.fields.length), arrays.slice(entries.length)];
    const launchers = machine.launchers.slice(programs.reduce((count, { pauses }) => count + 1 + pauses.length, 0));
    return new Readings(definition, { machine, fields, spare, launchers, time, dt });
  }

  observe(
    time: number,
    dt: number,
    names: readonly string[] = Object.keys(this.definition.shown),
    diagnose = true,
  ): Observation {
    return this.#readings(time, dt).observation(names, diagnose);
  }

  views(): readonly FieldView[] {
    return this.#views ??= this.definition.system.fields.flatMap(({ name, place, tendency }, field) =>
      tendency ? [machineView(this.machine, name, place, () => this.#arrays[field])] : []
    );
  }

  health(): string {
    return this.#readings(this.time, this.dt).health();
  }

  store(): StoredState {
    const slots: Record<string, () => Float64Array>[] = [];
    this.entries.forEach(({ slot, field }, index) => {
      const { name, place } = this.definition.system.fields[field];
      slots[slot] = {
        ...slots[slot],
        [name]: this.machine.whole(this.machine.read(this.#arrays[index], place), place),
      };
    });
    return { stepsTaken: this.#stepsTaken, slots: slots.map((slot) => gathered(this.machine, slot)) };
  }

  close(): void {
    this.linear?.close();
    this.machine.close();
  }
}
