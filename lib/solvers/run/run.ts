import { Checks, formatDuration, formatNumber } from "../../support/mod.ts";
import { BlowUpError } from "../blow_up.ts";
import type { Clock, Moment } from "../clock.ts";
import { checkedModel, type Failure, type Model, type Simulation } from "../model.ts";
import { Interrupt } from "./interrupt.ts";
import { checkedSettings, type RunOptions, type Settings } from "./options.ts";
import { type Progress, progressDisplay } from "./progress.ts";
import { Recorder } from "./recorder.ts";
import { type Continuation, RunResult } from "./result.ts";
import { planSteps } from "./time_step.ts";

/** How long stepping goes on between turns of the event loop, ms. */
const SLICE = 100;

/** One call of `run`, once its model is in motion. */
class Run {
  readonly #recorder: Recorder;
  readonly #first: Moment;
  #stepping = 0;

  constructor(
    readonly model: Model,
    readonly settings: Settings,
    readonly simulation: Simulation,
    readonly clock: Clock,
    readonly calledAt: number,
  ) {
    this.#recorder = new Recorder(model, simulation, clock, settings);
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

  #continuation(): Continuation {
    const { step, time, dt, fixedStep, origin } = this.clock;
    const { scheme, start, precision, gauges } = this.settings;
    return {
      ...{ step, time, dt, fixedStep, origin: { step: origin.step, time: origin.time }, scheme, start, precision },
      shape: this.model.shape,
      state: this.simulation.store(),
      gauges: Object.fromEntries([...gauges].map(([name, { gauge }]) => [name, gauge])),
      records: this.#recorder.records,
    };
  }

  #result(): RunResult {
    const last = this.#recorder.snapshot();
    const { backend, threads } = this.simulation;
    return new RunResult(this.model, last, this.#continuation(), {
      ...{ backend, threads, ranks: 1, speed: this.#progress.speed, stopped: !this.clock.finished },
      elapsed: (performance.now() - this.calledAt) / 1000,
    });
  }

  #blowUp({ field, value, position }: Failure): BlowUpError<RunResult> {
    const { step, time } = this.clock.next;
    const place = position.map((coordinate) => formatNumber(coordinate, 6)).join(", ");
    return new BlowUpError(
      `Cannot continue: "${field}" is ${value} at (${place}) at step ${step} (t = ${formatDuration(time)}); try a dt ` +
        `below ${formatNumber(this.clock.dt)} s, or look at the step before in the error's lastGood`,
      { field, position, step, time, lastGood: this.#result() },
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
      this.#recorder.record();
      now = performance.now();
    }
    this.#stepping += (now - began) / 1000;
    return failure;
  }

  async complete(interrupt: Interrupt): Promise<RunResult> {
    const { clock, settings: { progress, signal } } = this;
    const display = progressDisplay(progress, () => this.simulation.health());
    this.#recorder.record();
    for (let over = false; !over;) {
      const failure = interrupt.pressed ? undefined : this.#stepForAWhile();
      await interrupt.poll();
      over = clock.finished || failure !== undefined || interrupt.pressed || signal?.aborted === true;
      await display?.update(this.#progress, over);
      if (failure) throw this.#blowUp(failure);
    }
    if (interrupt.pressed && !clock.finished) {
      console.warn(
        `Stopped at step ${clock.step} (t = ${formatDuration(clock.time)}): pass the result as from to go on`,
      );
    }
    return this.#result();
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
    const intervals = [settings.snapshots?.every, settings.budgetInterval].filter((every) => every !== undefined);
    const { clock, state } = planSteps(model, settings, intervals, check);
    simulation = await model.open({
      ...settings,
      adaptive: clock.fixedStep === undefined,
      time: clock.time,
      from: state,
    });
    return await new Run(model, settings, simulation, clock, calledAt).complete(interrupt);
  } finally {
    simulation?.close();
    interrupt.close();
  }
}
