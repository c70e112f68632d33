import { type Field, type Place, positions, shapeAt, waterTest } from "../../grids/mod.ts";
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
import { formatQuantity, lazily, mapValues } from "../../support/mod.ts";
import type { Failure, FieldView, Observation, Setup, Simulation, StoredState } from "../model.ts";
import type { LinearStages } from "../implicit/linear_stages.ts";
import { StageFailure } from "../ode/stage_solver.ts";
import type { StencilDefinition } from "./definition.ts";
import { fieldMaker, reduceOver } from "./observer.ts";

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
    const [{ grid, fields }, { machine }] = [this.definition.system, this];
    const greatest = (...values: number[]): ArrayLike<number> =>
      machine.spread?.ranks.max(Float64Array.from(values)) ?? values;
    for (const [index, { field }] of this.entries.entries()) {
      const { name, place } = fields[field];
      const [now, before] = [arrays[index], this.#arrays[field]].map((array) => machine.read(array, place));
      const sizes = before.map((value, at) => Number.isFinite(now[at]) ? -1 : Math.abs(value));
      const size = greatest(sizes.reduce((most, one) => Math.max(most, one), -1))[0];
      if (size < 0) continue;
      const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
      const [own, skipped] = [sizes.indexOf(size), machine.layout.rowsAt(place)[0] * x.length];
      const worst = -greatest(own < 0 ? -Infinity : -own - skipped)[0];
      const found = Float64Array.of(own >= 0 && own + skipped === worst ? now[own] : 0);
      const position = [x[worst % x.length], y[Math.floor(worst / x.length)]].slice(0, grid.dimensions);
      return { field: name, value: (machine.spread?.ranks.sum(found) ?? found)[0], position };
    }
    throw new Error("Cannot continue: a kernel reported a value that is not finite, but none was stored");
  }

  /** Values by name. Where the grid is spread, each is gathered only if it is read. */
  #gathered<Value>(makers: Readonly<Record<string, () => Value>>): Record<string, Value> {
    return this.machine.spread ? lazily(makers) : mapValues(makers, (make) => make());
  }

  /** Fills the spare arrays with the system's outputs. */
  #evaluateOutputs(time: number, dt: number): Float64Array {
    const fields = this.#arrays.subarray(0, this.definition.system.fields.length);
    return this.machine.launchers.at(-1)!([...fields, ...this.#arrays.subarray(this.entries.length)], time, dt);
  }

  /** The array and place of a field, or of an output that has just been evaluated. */
  #find(name: string): [array: number, place: Place] {
    const { fields, outputs } = this.definition.system;
    const field = fields.findIndex((one) => one.name === name);
    if (field >= 0) return [this.#arrays[field], fields[field].place];
    const output = outputs.findIndex((one) => one.name === name);
    return [this.#arrays[this.entries.length + output], outputs[output].place];
  }

  /** This process's rows of a field of the result, missing where it has no meaning. */
  #shownValues(name: string): [Float64Array, Place] {
    const { of, where } = this.definition.shown[name];
    const [array, place] = this.#find(of);
    const values = this.machine.read(array, place);
    const present = where === undefined ? [] : this.machine.read(...this.#find(where));
    for (let at = 0; at < present.length; at++) if (present[at] === 0) values[at] = NaN;
    return [values, place];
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
    const show = (name: string): () => Field => {
      const [values, place] = this.#shownValues(name);
      return fieldMaker(system.grid, this.machine.whole(values, place), place, {
        name,
        units: shown[name].units,
        time,
      });
    };
    return {
      fields: this.#gathered(Object.fromEntries(names.map((name) => [name, show(name)]))),
      diagnostics: Object.fromEntries(
        Object.entries(budgets).map((
          [name, { of, take }],
        ) => [name, reduceOver(this.machine, ...this.#find(of), take)]),
      ),
    };
  }

  views(): readonly FieldView[] {
    const { machine: { reals: values, layout: { stride } }, definition: { system: { grid, fields } } } = this;
    return fields.flatMap(({ name, place, tendency }, field) => {
      const [[width], [first, end]] = [shapeAt(grid, place), this.machine.layout.rowsAt(place)];
      const [start, height] = [this.#arrays[field] + first * stride, end - first];
      const position = (point: number): number[] =>
        [point % width, first + Math.floor(point / width)].slice(0, grid.dimensions)
          .map((index, axis) => positions(grid, place, axis)[index]);
      return tendency ? [{ name, values, start, width, height, stride, position }] : [];
    });
  }

  health(): string {
    const { system: { fields }, main, shown } = this.definition;
    if (!fields.some(({ name }) => name === shown[main].of)) this.#evaluateOutputs(this.time, this.dt);
    const largest = Float64Array.of(0);
    for (const value of this.#shownValues(main)[0]) if (Math.abs(value) > largest[0]) largest[0] = Math.abs(value);
    this.machine.spread?.ranks.max(largest);
    return `max |${main}| ${formatQuantity(largest[0], shown[main].units, 3)}`;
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
    return { stepsTaken: this.#stepsTaken, slots: slots.map((slot) => this.#gathered(slot)) };
  }

  close(): void {
    this.linear?.close();
    this.machine.close();
  }
}
