import { type Field, positions, shapeAt, waterTest } from "../../grids/mod.ts";
import {
  type BackendName,
  evaluationProgram,
  Graph,
  Machine,
  stateEntries,
  type StateEntry,
  type StepProgram,
  stepProgram,
} from "../../kernels/mod.ts";
import { formatQuantity } from "../../support/mod.ts";
import type { Failure, FieldView, Observation, Setup, Simulation, StoredState } from "../model.ts";
import type { LinearStages } from "../implicit/linear_stages.ts";
import { StageFailure } from "../ode/stage_solver.ts";
import type { StencilDefinition } from "./definition.ts";
import { fieldFrom, reduceOver } from "./observer.ts";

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
    const outputs = evaluationProgram(graph, system, system.outputs.map(({ value }) => value), watched);
    const entries = stateEntries(system, plans[0].next.length);
    const arrays = Math.max(
      entries.length + outputs.results.length,
      ...steps.map(({ inputs, results }) => inputs + results.length),
    );
    const machine = await Machine.open(
      system,
      [...steps, ...steps.flatMap(({ pauses }) => pauses), outputs],
      arrays,
      setup,
      { skipLand: true },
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
      let values = from ? from.slots[slot]?.[name] : slot === 0 ? initial[field] : 0;
      if (!values) return;
      if (typeof values === "number") {
        const [[width, height], wet, value] = [shapeAt(grid, place), waterTest(grid, place, "all"), values];
        values = new Float64Array(width * height).map((_, at) => wet(at % width, Math.floor(at / width)) ? value : 0);
      }
      this.machine.write(this.#arrays[index], place, values);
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
    return this.machine.reals[this.#arrays[field] + j * this.machine.layout.stride + i];
  }

  /** Finds the allowed step from the present state. Each step does so for the next. */
  reviseStep(): void {
    this.allowedStep = (this.definition.stepShare ?? 1) / this.#evaluateOutputs(this.time, this.dt)[0];
  }

  /** Runs the sweeps that come before a step's last, and the solves that follow them. */
  #solveStages(program: number, time: number, dt: number): void {
    const { programs, machine: { launchers } } = this;
    let launcher = programs.length;
    for (let k = 0; k < program; k++) launcher += programs[k].pauses.length;
    try {
      for (const { solve } of programs[program].pauses) {
        launchers[launcher++](this.#arrays, time, dt);
        solve(this.#arrays, dt);
      }
    } catch (error) {
      throw error instanceof StageFailure ? error.inStepFrom(time) : error;
    }
  }

  step(time: number, dt: number): Failure | undefined {
    const program = Math.min(this.#stepsTaken, this.#orders.length - 1);
    if (this.linear) this.#solveStages(program, time, dt);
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

  /** Among the points that are not finite, the one that was largest a step earlier: where the trouble began. */
  #failureIn(arrays: Int32Array): Failure {
    const { grid, fields } = this.definition.system;
    const failures = this.entries.flatMap(({ field }, index): Failure[] => {
      const { name, place } = fields[field];
      const [now, before] = [arrays[index], this.#arrays[field]].map((array) => this.machine.read(array, place));
      const worst = now.reduce(
        (best, value, at) =>
          !Number.isFinite(value) && (best < 0 || Math.abs(before[at]) > Math.abs(before[best])) ? at : best,
        -1,
      );
      const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
      const position = [x[worst % x.length], y[Math.floor(worst / x.length)]].slice(0, grid.dimensions);
      return worst < 0 ? [] : [{ field: name, value: now[worst], position }];
    });
    return failures[0];
  }

  /** Fills the spare arrays with the system's outputs. */
  #evaluateOutputs(time: number, dt: number): Float64Array {
    const fields = this.#arrays.subarray(0, this.definition.system.fields.length);
    return this.machine.launchers.at(-1)!([...fields, ...this.#arrays.subarray(this.entries.length)], time, dt);
  }

  observe(
    time: number,
    dt: number,
    names: readonly string[] = Object.keys(this.definition.shown),
    diagnose = true,
  ): Observation {
    const { system, shown } = this.definition;
    const budgets = diagnose ? this.definition.budgets : {};
    const isOutput = (name: string): boolean => system.outputs.some((output) => output.name === shown[name].of);
    if (diagnose || names.some(isOutput)) this.#evaluateOutputs(time, dt);
    const find = (name: string): [array: number, place: number] => {
      const field = system.fields.findIndex((one) => one.name === name);
      if (field >= 0) return [this.#arrays[field], system.fields[field].place];
      const output = system.outputs.findIndex((one) => one.name === name);
      return [this.#arrays[this.entries.length + output], system.outputs[output].place];
    };
    const show = (name: string): Field => {
      const { of, units, where } = shown[name];
      const field = fieldFrom(this.machine, ...find(of), { name, units, time });
      const present = where === undefined ? [] : this.machine.read(...find(where));
      for (let at = 0; at < present.length; at++) if (present[at] === 0) field.values.data[at] = NaN;
      return field;
    };
    return {
      fields: Object.fromEntries(names.map((name) => [name, show(name)])),
      diagnostics: Object.fromEntries(
        Object.entries(budgets).map(([name, { of, take }]) => [name, reduceOver(this.machine, ...find(of), take)]),
      ),
    };
  }

  views(): readonly FieldView[] {
    const { machine: { reals: values, layout: { stride } }, definition: { system: { grid, fields } } } = this;
    return fields.flatMap(({ name, place, tendency }, field) => {
      const [width, height] = shapeAt(grid, place);
      const position = (point: number): number[] =>
        [point % width, Math.floor(point / width)].slice(0, grid.dimensions)
          .map((index, axis) => positions(grid, place, axis)[index]);
      return tendency ? [{ name, values, start: this.#arrays[field], width, height, stride, position }] : [];
    });
  }

  health(): string {
    const { system: { fields }, main, shown } = this.definition;
    const field = fields.findIndex(({ name }) => name === main);
    const extremes = field < 0
      ? this.observe(this.time, this.dt, [main]).fields[main].values.data
      : (["max", "min"] as const)
        .map((take) => reduceOver(this.machine, this.#arrays[field], fields[field].place, take));
    let largest = 0;
    for (const value of extremes) if (Math.abs(value) > largest) largest = Math.abs(value);
    return `max |${main}| ${formatQuantity(largest, shown[main]?.units ?? "", 3)}`;
  }

  store(): StoredState {
    const slots: Record<string, Float64Array>[] = [];
    this.entries.forEach(({ slot, field }, index) => {
      const { name, place } = this.definition.system.fields[field];
      slots[slot] = { ...slots[slot], [name]: this.machine.read(this.#arrays[index], place) };
    });
    return { stepsTaken: this.#stepsTaken, slots };
  }

  close(): void {
    this.linear?.close();
    this.machine.close();
  }
}
