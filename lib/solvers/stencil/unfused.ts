/**
 * A stencil model under any scheme: the general stepper calls its tendency kernels stage by stage. A fused simulation
 * still holds the solution, applies the rules that follow a step, and is what gauges and observers see.
 */
import { stateEntries } from "../../kernels/mod.ts";
import { isImplicit, schemeOf } from "../../schemes/mod.ts";
import { Checks, suggest } from "../../support/mod.ts";
import type { Failure, Setup, Simulation, StoredState } from "../model.ts";
import { SchemeStepper } from "../ode/scheme_stepper.ts";
import { StageFailure } from "../ode/stage_solver.ts";
import type { StencilDefinition } from "./definition.ts";
import { StencilSimulation } from "./simulation.ts";
import { StencilSystem } from "./stencil_system.ts";

/** A step that takes over whatever was put in slot 1, so that only the rules that follow a step are left to do. */
const TAKE_OVER = schemeOf({
  name: "take over",
  summary: "",
  details: [],
  plan: () => ({ stages: [], next: [[0, 1], [0, 1]] }),
});

/** Takes the steps of a fused simulation in its place. */
class Driver {
  readonly #stepper: SchemeStepper;
  /** The fused simulation's own methods. */
  readonly #fused: Pick<Simulation, "step" | "store" | "close">;
  /** For each field with a tendency, its entry in slot 1 of the fused simulation. */
  readonly #incoming: readonly number[];

  constructor(readonly shown: StencilSimulation, readonly system: StencilSystem, { scheme, start, from }: Setup) {
    const y0 = new Float64Array(system.edges[system.edges.length - 1]);
    this.#stepper = new SchemeStepper(system, y0, scheme, { start, guarded: true });
    this.#fused = { step: shown.step.bind(shown), store: shown.store.bind(shown), close: shown.close.bind(shown) };
    const entries = stateEntries(system.system, 2);
    this.#incoming = system.system.fields.map((_, own) =>
      entries.findIndex(({ slot, field }) => slot && field === own)
    );
    if (from) this.load(from);
  }

  load({ stepsTaken, slots }: StoredState): void {
    const [{ shown, system }, stepper] = [this, this.#stepper];
    system.system.fields.forEach(({ name, place, tendency }, field) => {
      shown.machine.write(shown.arrayOf(field), place, slots[0][name]);
      for (let slot = 1; tendency && slot < stepper.slots.length; slot++) {
        system.valuesOf(stepper.slots[slot], field).fill(0).set(slots[slot]?.[name] ?? []);
      }
    });
    stepper.stepsTaken = stepsTaken;
    const [quiet = 0, ...samples] = slots[stepper.slots.length]?.monitor ?? [];
    stepper.watch = { quiet, samples };
  }

  #readSolution(): void {
    const { shown, system } = this;
    system.system.fields.forEach(({ place, tendency }, field) => {
      const values = tendency && system.valuesOf(this.#stepper.slots[0], field);
      const read = shown.machine.read(shown.arrayOf(field), place, values);
      if (!tendency) system.hold(field, read);
    });
  }

  #writeSolution(vector: Float64Array, entryOf: (field: number) => number): void {
    const { shown, system } = this;
    system.system.fields.forEach(({ place, tendency }, field) => {
      if (tendency) shown.machine.write(shown.arrayOf(entryOf(field)), place, system.valuesOf(vector, field));
    });
  }

  step(time: number, dt: number): Failure | undefined {
    const stepper = this.#stepper;
    this.system.dt = dt;
    this.#readSolution();
    try {
      stepper.tryStep(time, dt);
    } catch (error) {
      if (error instanceof StageFailure) return error.failure;
      throw error;
    }
    this.#writeSolution(stepper.next[0], (field) => this.#incoming[field]);
    const failure = this.#fused.step(time, dt);
    if (failure) return failure;
    stepper.completeStep();
    const monitor = stepper.scheme.trigger?.monitor as string | undefined;
    if (monitor) {
      this.#readSolution();
      const value = this.shown.observe(time + dt, dt, []).diagnostics[monitor];
      if (stepper.monitor(value, time + dt)) this.#writeSolution(stepper.slots[0], (field) => field);
    }
    if (this.system.rounding === Number.EPSILON) return;
    for (const slot of stepper.slots) for (let k = 0; k < slot.length; k++) slot[k] = Math.fround(slot[k]);
  }

  store(): StoredState {
    const { system } = this, { slots, stepsTaken, scheme, watch } = this.#stepper;
    const evolving = [...system.system.fields.entries()].filter(([, { tendency }]) => tendency);
    const older = slots.slice(1).map((vector) =>
      Object.fromEntries(evolving.map(([field, { name }]) => [name, system.valuesOf(vector, field).slice()]))
    );
    const watched = scheme.trigger ? [{ monitor: Float64Array.of(watch.quiet, ...watch.samples) }] : [];
    return { stepsTaken, slots: [this.#fused.store().slots[0], ...older, ...watched] };
  }

  close(): void {
    this.#fused.close();
    this.system.close();
  }
}

/** Compiles the kernels, and loads the initial or the stored state. `load` replaces the whole state. */
export async function openUnfused(
  definition: StencilDefinition,
  setup: Setup,
): Promise<StencilSimulation & { load(state: StoredState): void }> {
  const { scheme, start, from } = setup;
  const { trigger } = scheme;
  const diagnostics = Object.keys(definition.budgets);
  if (trigger && !diagnostics.includes(trigger.monitor as string)) {
    const cure = suggest(typeof trigger.monitor === "string" ? trigger.monitor : "", diagnostics);
    throw new Checks("run").range(`the scheme's monitor must name one of the model's diagnostics; ${cure}`);
  }
  const plans = [scheme.plan(), ...scheme.startPlans(start), ...trigger ? [trigger.repair] : []];
  const guarded = start === "rk4" && isImplicit(plans[0]) && plans.length > 1;
  if (guarded) plans.push(...scheme.startPlans("implicit"));
  const solution = from && { stepsTaken: 0, slots: from.slots.slice(0, 1) };
  const shown = await StencilSimulation.open(definition, { ...setup, scheme: TAKE_OVER, from: solution });
  let system: StencilSystem | undefined;
  try {
    system = await StencilSystem.open(definition.system, plans, guarded, setup);
    await system.inverses.open(plans, setup);
    const driver = new Driver(shown, system, setup);
    return Object.assign(shown, {
      step: driver.step.bind(driver),
      store: driver.store.bind(driver),
      load: driver.load.bind(driver),
      close: driver.close.bind(driver),
    });
  } catch (error) {
    shown.close();
    system?.close();
    throw error;
  }
}
