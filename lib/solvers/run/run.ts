import { type Ranks, withRanks } from "../../kernels/mod.ts";
import { storeScheme } from "../../schemes/mod.ts";
import { Checks, formatDuration, formatNumber, warn } from "../../support/mod.ts";
import type { ModelWith, ResultWith } from "../field_types.ts";
import { BlowUpError } from "../blow_up.ts";
import type { Clock, Moment } from "../clock.ts";
import { cannotSpread, checkedModel, type Failure, type Model, type Simulation } from "../model.ts";
import type { Continuation } from "./continuation.ts";
import { Interrupt } from "./interrupt.ts";
import { observersOf } from "./observers/mod.ts";
import type { Observer, Watched } from "./observers/observer.ts";
import { checkedSettings, type RunOptions, type Settings } from "./options.ts";
import { type Progress, progressDisplay } from "./progress.ts";
import { RunResult } from "./result.ts";
import { planSteps, requireCoverage } from "./time_step.ts";

/** How long stepping goes on between turns of the event loop, ms. */
const SLICE = 100;
/** The same over several ranks, where each turn brings all of them to a halt. */
const SPREAD_SLICE = 1000;
/** Outweighs the end of a slice, which is 1, when ranks agree on what to do next. */
const STOP = 2;

/** Calls an action, and may swallow its error. */
type Attempt = <T>(action: () => T) => T | undefined;

/** One call of `run`, once its model is in motion. */
class Run implements Watched {
  readonly writes: boolean;
  readonly #observers: readonly Observer[];
  readonly #first: Moment;
  #stepping = 0;
  #stopping = false;

  constructor(
    readonly model: Model,
    readonly settings: Settings,
    readonly simulation: Simulation,
    readonly clock: Clock,
    readonly calledAt: number,
    readonly ranks: Ranks | undefined,
  ) {
    this.writes = !ranks?.rank;
    this.#observers = observersOf(this);
    this.#first = { step: clock.step, time: clock.time };
  }

  agree(value: number): number {
    return this.ranks?.decide(value) ?? value;
  }

  /** Keeps an error for the end. One that the other ranks do not share ends the job at once. */
  #note(error: unknown, errors: unknown[]): undefined {
    this.ranks?.requireCommonFailure(error);
    errors.push(error);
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
        this.#note(error, errors);
      }
    };
    const last = this.continuation(attempt);
    for (const observer of this.#observers) {
      attempt(() => observer.finish?.(sound && errors.length === 0 ? last : undefined));
    }
    const reports = Object.assign({}, ...this.#observers.map((observer) => observer.report?.()));
    // No rank returns before the files are complete.
    this.ranks?.meet("stepping");
    const { backend, threads } = this.simulation;
    return new RunResult(this.model, reports, last, {
      ...{ backend, threads, ranks: this.ranks?.size ?? 1, speed: this.#progress.speed, stopped: !this.clock.finished },
      elapsed: (performance.now() - this.calledAt) / 1000,
    });
  }

  #blowUp({ field, value, position, problem }: Failure): BlowUpError<RunResult> {
    const { step, time } = this.clock.next;
    const place = position.map((coordinate) => formatNumber(coordinate, 6)).join(", ");
    const { what, cure } = problem ??
      {
        what: `"${field}" is ${value}${place && ` at (${place})`}`,
        cure: `try a dt below ${formatNumber(this.clock.dt)} s`,
      };
    return new BlowUpError(
      `Cannot continue: ${what} at step ${step} (t = ${formatDuration(time)}); ${cure}, or look at the step before ` +
        "in the error's lastGood",
      { field, position, step, time, lastGood: this.#result([], false) },
    );
  }

  /** Steps until the end, a stop, or the end of a slice of wall time. */
  #stepForAWhile(interrupt: Interrupt): Failure | undefined {
    const { clock, simulation, settings: { signal } } = this;
    const [began, slice] = [performance.now(), this.ranks ? SPREAD_SLICE : SLICE];
    let [now, failure] = [began, undefined as Failure | undefined];
    while (!clock.finished) {
      const pause = this.agree(interrupt.pressed || signal?.aborted ? STOP : Number(now >= began + slice));
      this.#stopping = pause === STOP;
      if (pause > 0) break;
      const dt = clock.prepare(simulation.allowedStep);
      if (!(dt > 0 && dt < Infinity)) throw new Checks("run").range("nothing in the state limits the step; give dt");
      // How long so many steps of a model's own choosing last is known only as they are taken.
      if (clock.fixedStep === undefined && clock.end.until === Infinity) {
        requireCoverage(this.model, this.#first.time, clock.time + dt, new Checks("run"));
      }
      if ((failure = simulation.step(clock.time, dt))) break;
      clock.tick();
      for (const observer of this.#observers) observer.record();
      now = performance.now();
    }
    this.#stepping += (now - began) / 1000;
    return failure;
  }

  async #stepToTheEnd(interrupt: Interrupt): Promise<Failure | undefined> {
    const { clock, simulation, settings: { progress } } = this;
    // The figure of health takes every rank, whenever the one that shows the line may want it.
    let health: string | undefined;
    const shows = this.writes || typeof progress === "function";
    const display = shows ? progressDisplay(progress, () => health ?? simulation.health()) : undefined;
    const gathers = this.ranks && this.agree(Number(display !== undefined && typeof progress !== "function"));
    for (let over = false; !over;) {
      const failure = this.#stepForAWhile(interrupt);
      if (gathers) health = simulation.health();
      await interrupt.poll();
      over = clock.finished || failure !== undefined || this.#stopping;
      await display?.update(this.#progress, over);
      if (failure) return failure;
    }
    if (interrupt.pressed && !clock.finished) {
      warn(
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
      const failure = await this.#stepToTheEnd(interrupt).catch((error) => this.#note(error, errors));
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
export function run<Fields>(model: ModelWith<Fields>, options: RunOptions): Promise<ResultWith<Fields>>;
export function run(model: Model, options: RunOptions): Promise<RunResult> {
  return withRanks(async (ranks) => {
    const calledAt = performance.now();
    const check = new Checks("run");
    const settings = checkedSettings(checkedModel(check, model), options, check);
    if (ranks && !model.spreads) {
      throw cannotSpread(ranks, "only a model whose steps are all stencils on one grid can be");
    }
    const interrupt = new Interrupt();
    let simulation: Simulation | undefined;
    try {
      const { clock, state } = planSteps(model, settings, check);
      const { fixedStep: dt, time } = clock;
      const [adaptive, { until }] = [dt === undefined, settings.end];
      simulation = await model.open({ ...settings, adaptive, dt, time, until, from: state, ranks });
      return await new Run(model, settings, simulation, clock, calledAt, ranks).complete(interrupt);
    } finally {
      simulation?.close();
      interrupt.close();
    }
  });
}
