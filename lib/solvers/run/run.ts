import { storeScheme } from "../../schemes/mod.ts";
import { Checks, formatDuration, formatNumber } from "../../support/mod.ts";
import { BlowUpError } from "../blow_up.ts";
import type { Clock, Moment } from "../clock.ts";
import { checkedModel, type Failure, type Model, type Simulation } from "../model.ts";
import type { Continuation } from "./continuation.ts";
import { Interrupt } from "./interrupt.ts";
import { observersOf } from "./observers/mod.ts";
import type { Observer, Watched } from "./observers/observer.ts";
import { checkedSettings, type RunOptions, type Settings } from "./options.ts";
import { type Progress, progressDisplay } from "./progress.ts";
import { RunResult } from "./result.ts";
import { planSteps } from "./time_step.ts";

/** How long stepping goes on between turns of the event loop, ms. */
const SLICE = 100;

/** Calls an action, and may swallow its error. */
type Attempt = <T>(action: () => T) => T | undefined;

/** One call of `run`, once its model is in motion. */
class Run implements Watched {
  readonly writes = true;
  readonly #observers: readonly Observer[];
  readonly #first: Moment;
  #stepping = 0;

  constructor(
    readonly model: Model,
    readonly settings: Settings,
    readonly simulation: Simulation,
    readonly clock: Clock,
    readonly calledAt: number,
  ) {
    this.#observers = observersOf(this);
    this.#first = { step: clock.step, time: clock.time };
  }

  get #progress(): Progress {
    const [{ step, time, end, finished }, first, elapsed] = [this.clock, this.#first, this.#stepping];
    const done = Math.max(
      (step - first.step) / (end.steps - first.step),
      (time - first.time) / (end.until - first.time),
    );
    const fraction = finished ? 1 : done;
    const speed = elapsed > 0 ? this.model.cells * (step - first.step) / elapsed : 0;
    return { step, time, fraction, elapsed, remaining: fraction > 0 ? elapsed * (1 / fraction - 1) : Infinity, speed };
  }

  /** @param attempt Calls each observer's `carry`. */
  continuation(attempt: Attempt = (action) => action()): Continuation {
    const { step, time, dt, fixedStep, origin } = this.clock;
    const { scheme, start, precision, gauges, parent, snapshots, budgetInterval, means, outputInterval } =
      this.settings;
    return Object.assign({
      ...{ step, time, dt, fixedStep, origin: { step: origin.step, time: origin.time }, start, precision, parent },
      ...{ scheme, storedScheme: storeScheme(scheme), asked: { snapshots, budgetInterval, means, outputInterval } },
      shape: this.model.shape,
      state: this.simulation.store(),
      gauges: Object.fromEntries([...gauges].map(([name, { gauge }]) => [name, gauge])),
    }, ...this.#observers.map((observer) => attempt(() => observer.carry?.())));
  }

  /**
   * Winds up the observers, and gathers their reports. One that fails, on a full disk say, does not stop the others.
   *
   * @param errors Collects what they throw.
   */
  #result(errors: unknown[], sound: boolean): RunResult {
    const attempt: Attempt = (action) => {
      try {
        return action();
      } catch (error) {
        errors.push(error);
      }
    };
    const last = this.continuation(attempt);
    for (const observer of this.#observers) {
      attempt(() => observer.finish?.(sound && errors.length === 0 ? last : undefined));
    }
    const reports = Object.assign({}, ...this.#observers.map((observer) => observer.report?.()));
    const { backend, threads } = this.simulation;
    return new RunResult(this.model, reports, last, {
      ...{ backend, threads, ranks: 1, speed: this.#progress.speed, stopped: !this.clock.finished },
      elapsed: (performance.now() - this.calledAt) / 1000,
    });
  }

  #blowUp({ field, value, position, problem }: Failure): BlowUpError<RunResult> {
    const { step, time } = this.clock.next;
    const place = position.map((coordinate) => formatNumber(coordinate, 6)).join(", ");
    const { what, cure } = problem ??
      { what: `"${field}" is ${value} at (${place})`, cure: `try a dt below ${formatNumber(this.clock.dt)} s` };
    return new BlowUpError(
      `Cannot continue: ${what} at step ${step} (t = ${formatDuration(time)}); ${cure}, or look at the step before ` +
        "in the error's lastGood",
      { field, position, step, time, lastGood: this.#result([], false) },
    );
  }

  /** Steps until the end, or until a slice of wall time is used. */
  #stepForAWhile(): Failure | undefined {
    const { clock, simulation, settings: { signal } } = this;
    const began = performance.now();
    let [now, failure] = [began, undefined as Failure | undefined];
    while (!clock.finished && !signal?.aborted && now < began + SLICE) {
      const dt = clock.prepare(simulation.allowedStep);
      if (!(dt > 0 && dt < Infinity)) throw new Checks("run").range("nothing in the state limits the step; give dt");
      if ((failure = simulation.step(clock.time, dt))) break;
      clock.tick();
      for (const observer of this.#observers) observer.record();
      now = performance.now();
    }
    this.#stepping += (now - began) / 1000;
    return failure;
  }

  async #stepToTheEnd(interrupt: Interrupt): Promise<Failure | undefined> {
    const { clock, settings: { progress, signal } } = this;
    const display = progressDisplay(progress, () => this.simulation.health());
    for (let over = false; !over;) {
      const failure = interrupt.pressed ? undefined : this.#stepForAWhile();
      await interrupt.poll();
      over = clock.finished || failure !== undefined || interrupt.pressed || signal?.aborted === true;
      await display?.update(this.#progress, over);
      if (failure) return failure;
    }
    if (interrupt.pressed && !clock.finished) {
      console.warn(
        `Stopped at step ${clock.step} (t = ${formatDuration(clock.time)}): pass the result as from to go on`,
      );
    }
  }

  /** Runs to the end. Whatever is thrown on the way carries the result so far, as `lastGood`. */
  async complete(interrupt: Interrupt): Promise<RunResult> {
    try {
      for (const observer of this.#observers) observer.start?.();
      for (const observer of this.#observers) observer.record();
      const errors: unknown[] = [];
      const failure = await this.#stepToTheEnd(interrupt).catch((error) => void errors.push(error));
      if (failure) throw this.#blowUp(failure);
      const result = this.#result(errors, true);
      if (errors.length === 0) return result;
      if (errors[0] instanceof Error) {
        Reflect.defineProperty(errors[0], "lastGood", { value: result, configurable: true });
      }
      throw errors[0];
    } finally {
      for (const observer of this.#observers) observer.close?.();
    }
  }
}

/**
 * Runs a model, and changes nothing that it is given. Ctrl-C, a notebook's Stop button or `signal` ends the run between
 * two steps, and the result then has `stopped` set.
 *
 * @throws {BlowUpError} When a field stops being finite.
 *
 * @example A hump of water spreads, and its volume stays
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { hours, km, planeGrid, run, shallowWater } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [40, 40], extent: [400 * km, 400 * km] });
 * const model = shallowWater(grid, { depth: 100, initial: { eta: (x) => Math.exp(-((x / (50 * km)) ** 2)) } });
 * const { budgets } = await run(model, { until: 2 * hours });
 * assertAlmostEquals(budgets.volume.values[1] / budgets.volume.values[0], 1, 1e-14);
 * ```
 */
export async function run(model: Model, options: RunOptions): Promise<RunResult> {
  const calledAt = performance.now();
  const check = new Checks("run");
  const settings = checkedSettings(checkedModel(check, model), options, check);
  const interrupt = new Interrupt();
  let simulation: Simulation | undefined;
  try {
    const { clock, state } = planSteps(model, settings, check);
    simulation = await model.open({
      ...settings,
      adaptive: clock.fixedStep === undefined,
      dt: clock.fixedStep,
      time: clock.time,
      from: state,
    });
    return await new Run(model, settings, simulation, clock, calledAt).complete(interrupt);
  } finally {
    simulation?.close();
    interrupt.close();
  }
}
