import { CENTRE, formatPosition, type Place, positions, shapeAt } from "../../grids/mod.ts";
import { type BackendName, LevelMachine, type Store, type Stores } from "../../kernels/mod.ts";
import { DissectionSolver } from "../../numerics/mod.ts";
import {
  type Failure,
  type FieldView,
  gathered,
  LevelScheme,
  LevelStepper,
  type Observation,
  type Setup,
  type Simulation,
  type StoredState,
} from "../../solvers/mod.ts";
import { Checks, formatQuantity, mapValues } from "../../support/mod.ts";
import { TURBULENCE } from "./closures.ts";
import type { OceanDefinition } from "./definition.ts";
import { PROGNOSTIC } from "./initial.ts";
import { observeOcean } from "./observer.ts";
import { implicitSpan } from "./stability.ts";
import { longestSubstep, surfaceOperator } from "./surface.ts";

/** What failures and the monitor call the prognostic arrays. */
const SHOWN_AS: Readonly<Record<string, string>> = { heat: "temperature", salt: "salinity" };

/** An ocean in motion: the sweeps of its equations give the tendency, and the scheme's plan does the rest. */
export class OceanSimulation implements Simulation {
  readonly allowedStep = Infinity;
  readonly stepper: LevelStepper;
  /** The stores that no scheme steps: the planes, and the turbulence. */
  readonly stores: Stores;
  /** Those of them that last from step to step. */
  readonly #carried: readonly string[];
  readonly #plane: Float64Array;
  readonly #headBefore: Store;
  readonly #substep: number;
  #views: readonly FieldView[] | undefined;
  #factored?: { readonly span: number; readonly solver: DissectionSolver };

  private constructor(
    readonly definition: OceanDefinition,
    readonly machine: LevelMachine,
    scheme: LevelScheme,
    /** The span of the implicit terms, in steps. */
    readonly span: number,
  ) {
    const { basin, seawater, equations, form } = definition;
    const turbulence = form.closure === "k-epsilon" ? TURBULENCE : [];
    const newState = (): Stores =>
      mapValues(PROGNOSTIC, (_, name) => name === "eta" ? machine.newPlane() : machine.newVolume());
    this.stepper = new LevelStepper(scheme, machine, newState);
    this.stores = {
      ...mapValues(equations.planes, () => machine.newPlane()),
      ...Object.fromEntries(turbulence.map((name) => [name, machine.newVolume()])),
    };
    this.#carried = ["head", ...turbulence];
    [this.#plane, this.#headBefore] = [basin.depths[CENTRE].slice(), machine.newPlane()];
    this.#substep = longestSubstep(basin, seawater.gravity);
  }

  /** Compiles the kernels, and loads the initial or the stored state. */
  static async open(definition: OceanDefinition, setup: Setup): Promise<OceanSimulation> {
    const { equations, form, initial } = definition;
    const span = implicitSpan(setup.scheme, form.surface === "split", new Checks("run"));
    const scheme = new LevelScheme([...setup.scheme.startPlans(setup.start), setup.scheme.plan()]);
    const room = {
      volumes: 4 * scheme.states + (form.closure === "k-epsilon" ? TURBULENCE.length : 0),
      planes: scheme.states + 1 + Object.keys(equations.planes).length,
    };
    const machine = await LevelMachine.open(equations, scheme.programs, room, setup, setup.ranks);
    const simulation = new OceanSimulation(definition, machine, scheme, span);
    const { stepsTaken, slots } = setup.from ?? { stepsTaken: 0, slots: [{ ...initial, head: initial.eta }] };
    simulation.stepper.stepsTaken = stepsTaken;
    slots.forEach((slot, index) => {
      const stores = { ...simulation.stores, ...simulation.stepper.slots[index] };
      for (const [name, values] of Object.entries(slot)) {
        if (values && stores[name]) machine.write(stores[name], PROGNOSTIC[name] ?? CENTRE, values);
      }
    });
    return simulation;
  }

  get backend(): BackendName {
    return this.machine.machine.backend;
  }

  get threads(): number {
    return this.machine.machine.threads;
  }

  /** Everything that the sweeps name, about a state. A state of no meaning lends its volumes for intermediate values. */
  #bind(state: Stores, { u, v, heat, salt }: Stores, slope?: Stores): Stores {
    return {
      ...this.stores,
      ...state,
      ...{ shareU: u, shareV: v, shareT: u, viscous: heat, diffusive: salt },
      ...slope
        ? { uRate: slope.u, vRate: slope.v, heatRate: slope.heat, saltRate: slope.salt, etaRate: slope.eta }
        : { shareK: u, shareE: v, partK: heat, partE: salt, shownW: u, shownDensity: v, shownPressure: heat },
    };
  }

  /** Runs some sweeps on the present state, and returns the stores that they worked on. */
  evaluate(sweeps: readonly string[], time: number, dt: number): Stores {
    const stores = this.#bind(this.stepper.slots[0], this.stepper.spare[0]);
    for (const name of sweeps) this.machine.sweep(name, stores, {}, time, dt);
    return stores;
  }

  #solveSurface(stores: Stores, span: number): void {
    const { machine, definition: { basin, seawater, form } } = this;
    if (this.#factored?.span !== span) {
      const storage = form.surface === "rigid-lid" ? 0 : 1 / (seawater.gravity * span ** 2);
      this.#factored = { span, solver: new DissectionSolver(surfaceOperator(basin, storage)) };
    }
    machine.sweep("imbalance", stores, {}, 0, span);
    // Each rank solves for the whole surface, which is small beside the volumes.
    machine.machine.readWhole(stores.change[0], CENTRE, this.#plane);
    machine.write(stores.change, CENTRE, this.#factored.solver.solve(this.#plane));
  }

  #takeSubsteps(stores: Stores, span: number): void {
    const count = Math.max(4, Math.ceil(2 * span / this.#substep));
    this.machine.sweep("release", stores, {}, 0, span);
    for (let done = 1; done <= count; done++) this.machine.sweep("substep", stores, {}, done / count, 2 * span / count);
  }

  readonly #tendency = (
    state: Stores,
    lagged: Stores,
    slope: Stores,
    scratch: Stores,
    time: number,
    dt: number,
  ): void => {
    const [stores, span] = [this.#bind(state, scratch, slope), this.span * dt];
    const sweep = (name: string): void => this.machine.sweep(name, stores, lagged, time, span);
    ["surface", "columns", "growth", "momentum", "momentumBack"].forEach(sweep);
    if (this.definition.form.surface === "split") this.#takeSubsteps(stores, span);
    else this.#solveSurface(stores, span);
    ["balance", "tracers", "tracersBack"].forEach(sweep);
  };

  step(time: number, dt: number): Failure | undefined {
    const { machine, stores: { head } } = this;
    machine.copy(head, this.#headBefore);
    const failed = this.stepper.step(time, dt, this.#tendency);
    if (failed) {
      machine.copy(this.#headBefore, head);
      return this.#failureIn(failed);
    }
    if (this.stores.tke) this.evaluate(["surface", "turbulence", "turbulenceBack"], time + dt, dt);
  }

  /** Where a point lies, counted over the whole grid, level after level. */
  #locate(place: Place, at: number): number[] {
    const { basin, column } = this.definition;
    const [x, y, depths] = [positions(basin.grid, place, 0), positions(basin.grid, place, 1), basin.depths[place]];
    const point = at % depths.length;
    const z = -basin.middle(Math.floor(at / depths.length)) * basin.scale(depths[point]);
    return column ? [z] : [x[point % x.length], y[Math.floor(point / x.length)], z];
  }

  /**
   * The surface pressure carries a NaN everywhere within one step, so the trouble is placed where the water flowed fastest
   * a step earlier.
   */
  #failureIn(failed: readonly Stores[]): Failure {
    const { machine } = this;
    const suspects = this.stepper.slots.flatMap((slot) =>
      ["u", "v"].map((name) => {
        const values = machine.whole(slot[name], PROGNOSTIC[name])();
        const at = values.reduce((best, value, k) => Math.abs(value) > Math.abs(values[best]) ? k : best, 0);
        return { speed: Math.abs(values[at]), position: this.#locate(PROGNOSTIC[name], at) };
      })
    );
    const { position } = suspects.reduce((a, b) => b.speed > a.speed ? b : a);
    const broken = failed.flatMap((slot) =>
      Object.entries(PROGNOSTIC).flatMap(([name, place]) => {
        const value = machine.whole(slot[name], place)().find((value) => !Number.isFinite(value));
        return value === undefined ? [] : [{ field: SHOWN_AS[name] ?? name, value, position }];
      })
    );
    return { ...broken[0], ...this.#dryColumn() };
  }

  /** The place and the words for a column that has run dry, if one has. */
  #dryColumn(): Partial<Failure> {
    const { machine, definition: { basin: { grid, depths: [depths] } } } = this;
    const column = this.stepper.slots
      .map(({ eta }) => machine.whole(eta, CENTRE)().findIndex((level, at) => depths[at] > 0 && level <= -depths[at]))
      .find((at) => at >= 0);
    if (column === undefined) return {};
    const [x, y] = [grid.x[column % grid.x.length], grid.y[Math.floor(column / grid.x.length)]];
    const what = `the water at ${formatPosition(grid, x, y)}, ${
      formatQuantity(depths[column], "m", 3)
    } deep at rest, ran dry`;
    return { position: [x, y, 0], problem: { what, cure: "raise minimumDepth if the flow was sound, else lower dt" } };
  }

  observe(time: number, dt: number, fields?: readonly string[], diagnose = true): Observation {
    return observeOcean(this.definition, this.machine, (sweeps) => this.evaluate(sweeps, time, dt), {
      time,
      fields,
      diagnose,
    });
  }

  views(): readonly FieldView[] {
    const { reals, layout, layout: { grid, stride } } = this.machine.machine;
    return this.#views ??= Object.entries(PROGNOSTIC).map(([name, place]) => {
      const [[width, rows], [first, end]] = [shapeAt(grid, place), layout.rowsAt(place)], size = width * (end - first);
      const at = (point: number): number => {
        const array = this.stepper.slots[0][name][Math.floor(point / size)];
        return reals[array + (first + Math.floor(point % size / width)) * stride + point % width];
      };
      const position = (point: number): number[] =>
        this.#locate(place, (Math.floor(point / size) * rows + first) * width + point % size);
      const height = (end - first) * this.stepper.slots[0][name].length;
      return { name: SHOWN_AS[name] ?? name, width, height, at, position };
    });
  }

  health(): string {
    const [{ machine }, most] = [this.machine, Float64Array.of(0)];
    for (const name of ["u", "v"]) {
      for (const array of this.stepper.slots[0][name]) {
        for (const value of machine.read(array, PROGNOSTIC[name])) most[0] = Math.max(most[0], Math.abs(value));
      }
    }
    machine.spread?.ranks.max(most);
    return `fastest current ${formatQuantity(most[0], "m/s", 3)}`;
  }

  store(): StoredState {
    const { machine, stepper: { slots, stepsTaken } } = this;
    const stored = slots.map((slot) => mapValues(slot, (store, name) => machine.whole(store, PROGNOSTIC[name])));
    for (const name of this.#carried) stored[0][name] = machine.whole(this.stores[name], CENTRE);
    return { stepsTaken, slots: stored.map((slot) => gathered(machine.machine, slot)) };
  }

  close(): void {
    this.machine.machine.close();
  }
}
