import { Series } from "../../grids/mod.ts";
import type { Clock } from "../clock.ts";
import type { Model, Simulation } from "../model.ts";
import type { Settings } from "./options.ts";
import type { Records, Snapshot } from "./result.ts";

/** A series while it grows. It takes one value for each time, however often that is offered. */
class Track {
  readonly #time: number[];
  readonly #values: number[];

  constructor(readonly label: { name: string; units: string; position?: readonly number[] }, earlier?: Series) {
    this.#time = [...earlier?.time ?? []];
    this.#values = [...earlier?.values ?? []];
  }

  add(time: number, value: number): void {
    if (time === this.#time[this.#time.length - 1]) return;
    this.#time.push(time);
    this.#values.push(value);
  }

  toSeries(): Series {
    return new Series({ time: this.#time, values: this.#values, ...this.label });
  }
}

const seriesByName = (tracks: readonly Track[]): Record<string, Series> =>
  Object.fromEntries(tracks.map((track) => [track.label.name, track.toSeries()]));

/** Keeps a run's gauges, budgets and snapshots, after those of the run that it goes on from. */
export class Recorder {
  readonly #gauges: readonly { readonly track: Track; readonly read: () => number }[];
  readonly #budgets: readonly Track[];
  readonly #snapshots: Snapshot[];

  constructor(model: Model, readonly simulation: Simulation, readonly clock: Clock, readonly settings: Settings) {
    const { from } = settings;
    this.#gauges = [...settings.gauges].map(([name, { gauge, probe }]) => {
      const same = JSON.stringify(from?.gauges[name]) === JSON.stringify(gauge);
      const label = { name, units: probe.units, position: probe.position };
      return { track: new Track(label, same ? from?.records.gauges[name] : undefined), read: probe.attach(simulation) };
    });
    this.#budgets = Object.entries(model.diagnosticUnits)
      .map(([name, units]) => new Track({ name, units }, from?.records.budgets[name]));
    this.#snapshots = [...from?.records.snapshots ?? []];
  }

  /** The state now, with all fields or the named ones. Its diagnostics join the budgets. */
  snapshot(fields?: readonly string[]): Snapshot {
    const { step, time, dt } = this.clock;
    const observation = this.simulation.observe(time, dt, fields);
    for (const track of this.#budgets) track.add(time, observation.diagnostics[track.label.name]);
    return { step, time, ...observation };
  }

  /** Records whatever is due now. */
  record(): void {
    const { clock, settings: { snapshots, budgetInterval } } = this;
    for (const { track, read } of this.#gauges) track.add(clock.time, read());
    if (snapshots && clock.isDue(snapshots.every) && this.#snapshots.at(-1)?.step !== clock.step) {
      this.#snapshots.push(this.snapshot(snapshots.fields));
    } else if (clock.step === 0 || (budgetInterval && clock.isDue(budgetInterval))) this.snapshot([]);
  }

  /** Everything recorded so far. */
  get records(): Records {
    const gauges = seriesByName(this.#gauges.map(({ track }) => track));
    return { gauges, budgets: seriesByName(this.#budgets), snapshots: [...this.#snapshots] };
  }
}
