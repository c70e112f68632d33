import { type Field, geometryOf, type Leaves, type MeshGeometry, valuesOf } from "../../grids/mod.ts";
import {
  type BackendName,
  Graph,
  IN_TIME,
  type MeshMachine,
  type MeshSystem,
  openMeshMachine,
  stateEntries,
  type StateEntry,
  type StepProgram,
  stepProgram,
  WITH_STATE,
} from "../../kernels/mod.ts";
import { isFusible } from "../../schemes/mod.ts";
import { Checks, formatQuantity, mapValues } from "../../support/mod.ts";
import { meshPoints } from "../array/mesh_layout.ts";
import type { Failure, FieldView, Observation, Setup, Simulation, StoredState } from "../model.ts";
import type { Adaptation } from "./adaptation.ts";
import type { MeshDefinition } from "./definition.ts";
import { MeshState } from "./state.ts";
import { meshStability, variantsOf } from "./step_limit.ts";
import { onFinest } from "./transfer.ts";

/** Beside the fields, slot 0 of an adaptive run's state holds the depths of its triangles under this name. */
const DEPTHS = "bisection depths";

/** A model's equations under one scheme, with how its mesh changes if it does. */
export interface Prepared {
  readonly definition: MeshDefinition;
  readonly system: MeshSystem;
  readonly adaptation: Adaptation | undefined;
}

/** The mesh and the fields that a run begins with. */
export function firstState(
  { definition, system, adaptation }: Prepared,
  time: number,
  from: StoredState | undefined,
): [Leaves | undefined, MeshState] {
  const { bisection } = adaptation ?? {};
  if (!from && adaptation) {
    return adaptation.adapted(bisection!.finest, MeshState.initial(system, bisection!.finest.geometry));
  }
  const leaves = from && bisection?.mesh(from.slots[0][DEPTHS]);
  const geometry = leaves?.geometry ?? geometryOf(definition.mesh);
  if (!from) return [undefined, MeshState.initial(system, geometry)];
  return [leaves, new MeshState(system, geometry, time, 0, (field) => from.slots[0][system.fields[field].name])];
}

/** A finite-volume model in motion: a sweep of the tiles for each stage. */
export class MeshSimulation implements Simulation {
  allowedStep = Infinity;
  /** The time of the present state, and the step that led to it, s. */
  time: number;
  dt = 0;
  geometry!: MeshGeometry;
  #leaves: Leaves | undefined;
  #stepsTaken = 0;
  /** The longest step until the mesh next changes, s. */
  #longest = Infinity;
  /** The machine's arrays: first the state entries in order, then the spare ones that take a sweep's results. */
  #arrays: Int32Array;
  #reordered: Int32Array;
  /** For each step program, the old position of each array in the new order, and its first launcher. */
  readonly #steps: readonly { order: number[]; first: number; last: number }[];
  readonly #startSteps: number;
  readonly #interruptedEvery: number;
  /** The step to take, times the step rate. */
  readonly #share: number;

  private constructor(
    readonly prepared: Prepared,
    private readonly setup: Setup,
    private readonly machine: MeshMachine,
    private readonly entries: readonly StateEntry[],
    programs: readonly StepProgram[],
  ) {
    const { scheme, start, time } = setup;
    [this.#arrays, this.#reordered] = [Int32Array.from(machine.arrays), Int32Array.from(machine.arrays)];
    let sweeps = 0;
    this.#steps = programs.map(({ next, pauses }) => ({
      order: [...next, ...[...machine.arrays.keys()].filter((at) => !next.includes(at))],
      first: sweeps,
      last: (sweeps += pauses.length + 1) - 1,
    }));
    [this.#startSteps, this.#interruptedEvery] = [
      scheme.startPlans(start).length,
      scheme.plan().every?.steps ?? Infinity,
    ];
    [this.#share, this.time] = [meshStability(prepared.definition, scheme, 1).advised, time];
  }

  /** Compiles the kernels, and loads the initial or the stored state. */
  static async open(prepared: Prepared, setup: Setup): Promise<MeshSimulation> {
    const [{ definition, system, adaptation }, { scheme, from }, graph] = [prepared, setup, new Graph()];
    meshStability(definition, scheme, 1);
    const plans = [...scheme.startPlans(setup.start), ...variantsOf(scheme.plan())];
    if (!plans.every(isFusible)) {
      throw new Checks("run").range('on a mesh the start must be explicit; use start: "rk4"');
    }
    const watched = setup.adaptive ? [system.value("stepRate"), system.value("boundaryRate", true)] : [];
    const programs = plans.map((plan) => stepProgram(graph, system, plan, watched));
    const [leaves, state] = firstState(prepared, setup.time, from);
    const machine = await openMeshMachine(
      system,
      programs.flatMap((program) => [...program.pauses, program]),
      Math.max(...programs.map(({ inputs, results }) => inputs + results.length)),
      setup,
      state.geometry,
      adaptation?.bisection.finest.depths.length,
    );
    try {
      const simulation = new MeshSimulation(
        prepared,
        setup,
        machine,
        stateEntries(system, plans[0].next.length),
        programs,
      );
      simulation.#load(leaves, state, from);
      return simulation;
    } catch (error) {
      machine.close();
      throw error;
    }
  }

  #load(leaves: Leaves | undefined, state: MeshState, from?: StoredState): void {
    const { geometry, system: { fields } } = state;
    [this.geometry, this.#leaves, this.#stepsTaken] = [geometry, leaves, from?.stepsTaken ?? 0];
    this.entries.forEach(({ slot, field }, index) => {
      const values = slot === 0 ? state.array(field) : from?.slots[slot]?.[fields[field].name];
      this.machine.write(this.#arrays[index], values ?? new Float64Array(geometry.areas.length));
    });
    if (!this.setup.adaptive) return;
    this.#lookAhead();
    this.allowedStep = Math.min(this.#longest, this.#share / this.#state().stepRate);
  }

  /** A flow that is given in time can start from rest, so the step must also suit it later in this mesh's life. */
  #lookAhead(): void {
    const { system, adaptation } = this.prepared;
    const isGiven = (system.value("stepRate").varies & (IN_TIME | WITH_STATE)) === IN_TIME;
    if (!adaptation) return;
    const { every } = adaptation.options;
    const known = Math.min(...[...system.signals, ...system.forcings].map(({ span }) => span[1]));
    const times = isGiven ? [0.382, 1].map((share) => (adaptation.periodOf(this.time) + share) * every) : [];
    this.#longest = Math.min(every, ...times.map((time) => this.#share / this.#state(Math.min(time, known)).stepRate));
  }

  get backend(): BackendName {
    return this.machine.backend;
  }

  get threads(): number {
    return this.machine.threads;
  }

  /** The present state. It is good until the next step. */
  #state(time = this.time, dt = this.dt): MeshState {
    return new MeshState(
      this.prepared.system,
      this.geometry,
      time,
      dt,
      (field) => this.machine.read(this.#arrays[field]),
    );
  }

  /** A field's present value in a triangle. */
  fieldAt(field: number, cell: number): number {
    return this.machine.valueAt(this.#arrays[field], cell);
  }

  /** The triangle that holds one of the model's domain. */
  holding(triangle: number): number {
    if (!this.#leaves) return triangle;
    let [low, high] = [0, this.#leaves.depths.length];
    while (high - low > 1) {
      const middle = low + high >> 1;
      if (this.#leaves.starts[middle] <= triangle) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Says whether the mesh changed. A scheme's older levels belong to the old one, so it starts afresh. */
  #adapt(adaptation: Adaptation): boolean {
    const [leaves, state] = adaptation.adapted(this.#leaves!, this.#state());
    const old = this.#leaves!.depths;
    if (leaves.depths.length === old.length && leaves.depths.every((depth, cell) => depth === old[cell])) return false;
    for (const field of state.system.fields.keys()) state.array(field);
    this.machine.load(leaves.geometry);
    this.#load(leaves, state);
    return true;
  }

  step(time: number, dt: number): Failure | undefined {
    const [taken, starting] = [this.#stepsTaken, this.#startSteps];
    const program = taken < starting ? taken : starting + Number((taken + 1) % this.#interruptedEvery === 0);
    const [{ order, first, last }, { launchers }] = [this.#steps[program], this.machine];
    const [old, next] = [this.#arrays, this.#reordered];
    for (let sweep = first; sweep < last; sweep++) launchers[sweep](old, time, dt);
    const totals = launchers[last](old, time, dt);
    for (let k = 0; k < order.length; k++) next[k] = old[order[k]];
    if (totals[0] !== 0) return this.#failureIn(next);
    [this.#arrays, this.#reordered, this.time, this.dt] = [next, old, time + dt, dt];
    this.#stepsTaken++;
    const { adaptation } = this.prepared;
    const due = adaptation !== undefined && adaptation.periodOf(this.time) > adaptation.periodOf(time);
    if (due && this.#adapt(adaptation)) return;
    if (!this.setup.adaptive) return;
    if (due) this.#lookAhead();
    this.allowedStep = Math.min(this.#longest, this.#share / Math.max(0, totals[1], totals[2]));
  }

  #failureIn(arrays: Int32Array): Failure {
    for (const [index, { field }] of this.entries.entries()) {
      const values = this.machine.read(arrays[index]);
      const cell = values.findIndex((value) => !Number.isFinite(value));
      if (cell < 0) continue;
      const position = this.geometry.centres.map((axis) => axis[cell]);
      return { field: this.prepared.system.fields[field].name, value: values[cell], position };
    }
    throw new Error("Cannot continue: a kernel reported a value that is not finite, but none was stored");
  }

  observe(time: number, dt: number, names?: readonly string[], diagnose = true): Observation {
    const [{ shown, budgets }, state] = [this.prepared.definition, this.#state(time, dt)];
    const diagnostics = diagnose ? mapValues(budgets, (budget) => state.budget(budget)) : {};
    if (this.#leaves) diagnostics.triangles = this.#leaves.depths.length;
    const fields = (names ?? Object.keys(shown)).map((name) => [name, state.field(name, shown[name])]);
    return { fields: Object.fromEntries(fields), diagnostics };
  }

  onDomain(field: Field): Field {
    if (!this.#leaves) return field;
    const [{ name, units, time = this.time }, { mesh }] = [field, this.prepared.adaptation!.bisection.finest.geometry];
    return meshPoints(mesh, "triangle").field(onFinest(this.#leaves, valuesOf(field)), { name, units, time });
  }

  views(): readonly FieldView[] {
    const { centres } = this.prepared.adaptation?.bisection.finest.geometry ?? this.geometry;
    const [width, position] = [centres[0].length, (cell: number): number[] => centres.map((axis) => axis[cell])];
    return this.prepared.system.fields.flatMap(({ name, tendency }, field) => {
      const at = (triangle: number): number => this.fieldAt(field, this.holding(triangle));
      return tendency ? [{ name, at, width, height: 1, position }] : [];
    });
  }

  health(): string {
    const { main, shown } = this.prepared.definition;
    const largest = this.#state().shownValues(shown[main]).reduce(
      (most, value) => Math.max(most, Math.abs(value) || 0),
      0,
    );
    const size = this.#leaves ? `, ${this.#leaves.depths.length} triangles` : "";
    return `max |${main}| ${formatQuantity(largest, shown[main].units, 3)}${size}`;
  }

  store(): StoredState {
    const slots: Record<string, Float64Array>[] = [];
    this.entries.forEach(({ slot, field }, index) => {
      (slots[slot] ??= {})[this.prepared.system.fields[field].name] = this.machine.read(this.#arrays[index]);
    });
    if (this.#leaves) slots[0][DEPTHS] = Float64Array.from(this.#leaves.depths);
    return { stepsTaken: this.#stepsTaken, slots };
  }

  close(): void {
    this.machine.close();
  }
}
