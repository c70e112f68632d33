/** The work of a method that no kernel does: first levels, and interpolation at departure points. */
import { CENTRE, type Place, positions, sampleQuantity, waterTest } from "../../grids/mod.ts";
import type { Failure, Setup, Simulation, StencilSimulation } from "../../solvers/mod.ts";
import { formatNumber, warn } from "../../support/mod.ts";
import { Departures } from "./departures.ts";
import { courantRates } from "./numbers.ts";
import type { Problem } from "./problem.ts";
import type { Stencil } from "./stencil.ts";

/** Nothing damps the error of a first level, so it is interpolated beyond the order of any method. */
const STARTING_DEGREE = 7;

/** The definition that holds a tracer after everything but the flow has acted for a step. */
export const earlyName = (tracer: string): string => tracer === "c" ? "early" : `early${tracer}`;

/** Takes the steps of a simulation whose definition also shows the `early` values. */
export class TransportDriver {
  #stepsTaken: number;
  readonly #departures = new Map<Place, Departures>();
  /** The simulation's own methods. */
  readonly #own: Pick<Simulation, "step" | "observe">;

  constructor(
    readonly inner: StencilSimulation,
    readonly problem: Problem,
    readonly stencil: Stencil,
    readonly warnings: boolean,
    setup: Setup,
  ) {
    this.#stepsTaken = setup.from?.stepsTaken ?? 0;
    this.#own = { step: inner.step.bind(inner), observe: inner.observe.bind(inner) };
  }

  /** Puts itself in charge of the simulation, whose results then hold only the fields named. */
  takeOver(shown: readonly string[]): StencilSimulation {
    return Object.assign<StencilSimulation, Partial<Simulation>>(this.inner, {
      step: (time, dt) => this.#step(time, dt),
      observe: (time, dt, fields = shown, diagnose) => this.#own.observe(time, dt, fields, diagnose),
    });
  }

  #locate(name: string): [array: number, place: Place] {
    const { fields } = this.inner.definition.system;
    const index = fields.findIndex((field) => field.name === name);
    return [this.inner.arrayOf(index), fields[index].place];
  }

  /** A field on the whole grid, even if that is spread over ranks. */
  #read(name: string): Float64Array {
    const [{ machine }, [array, place]] = [this.inner, this.#locate(name)];
    return machine.whole(machine.read(array, place), place)();
  }

  #write(name: string, values: Float64Array): void {
    this.inner.machine.write(...this.#locate(name), values);
  }

  #follow(place: Place): Departures {
    const degree = this.stencil.departures ?? STARTING_DEGREE;
    if (!this.#departures.has(place)) this.#departures.set(place, new Departures(this.problem, place, degree));
    return this.#departures.get(place)!;
  }

  /** A tracer after one of the first steps: as the user gave it, or else by following the flow. */
  #firstLevel(name: string, time: number, dt: number): Float64Array {
    const { exact, grid, check } = this.problem, [, place] = this.#locate(name);
    if (exact && time < (this.#stepsTaken + 0.5) * dt) {
      return sampleQuantity(exact.frames.frame(time + dt, grid.dimensions), grid, place, { name: "initial.c", check });
    }
    const early = this.#own.observe(time, dt, [earlyName(name)], false).fields[earlyName(name)].values.data;
    return this.stencil.beginning?.complete
      ? early
      : this.#follow(place).carry(early.map((value) => value || 0), time, dt);
  }

  /** Replaces a tracer wherever it is free to change. */
  #replace(name: string, values: Float64Array): void {
    const { grid, held } = this.problem, [, place] = this.#locate(name);
    const [x, y, wet] = [positions(grid, place, 0), positions(grid, place, 1), waterTest(grid, place, "all")];
    this.#write(
      name,
      this.#read(name).map((own, at) => {
        const [i, j] = [at % x.length, Math.floor(at / x.length)];
        return wet(i, j) && !held?.where(x[i], y[j]) ? values[at] : own;
      }),
    );
  }

  #warnIfSlow(least: number, time: number, dt: number): void {
    const slowest = courantRates(this.problem, time).slowest * dt;
    if (slowest >= least || !this.warnings) return;
    warn(
      `The Courant number falls to ${
        formatNumber(slowest, 2)
      }, and this method is unstable below ${least}: raise dt, ` +
        'use "upwind-leapfrog4", or pass warnings: false to the model',
    );
  }

  #step(time: number, dt: number): Failure | undefined {
    const { beginning, departures, tracers = ["c"], leastCourant } = this.stencil;
    if (this.#stepsTaken === 0 && leastCourant) this.#warnIfSlow(leastCourant, time, dt);
    if (this.#stepsTaken === 0 && beginning?.history) {
      const past = beginning.history(
        this.#read("c"),
        (values, steps) => this.#follow(CENTRE).carry(values, time, dt, steps),
      );
      for (const [name, values] of Object.entries(past)) this.#write(name, values);
    }
    const before = departures ? this.#read("c") : undefined;
    if (before) this.#write("c", this.#follow(CENTRE).carry(before, time, dt));
    const first = this.#stepsTaken < (beginning?.steps ?? 0)
      ? tracers.map((name) => this.#firstLevel(name, time, dt))
      : [];
    const failure = this.#own.step(time, dt);
    if (failure) {
      if (before) this.#write("c", before);
      return failure;
    }
    first.forEach((values, k) => this.#replace(tracers[k], values));
    this.#stepsTaken++;
  }
}
