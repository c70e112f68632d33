import { Series } from "../../../grids/mod.ts";
import type { Carried, Samples } from "../continuation.ts";
import type { Reports, Snapshot } from "../result.ts";
import type { Observer, Watched } from "./observer.ts";

/** A series while it grows. It takes one value for each time, however often that is offered. */
class Track {
  #time: Float64Array;
  #values: Float64Array;
  #length: number;

  constructor(readonly label: { name: string; units: string; position?: readonly number[] }, earlier?: Samples) {
    this.#time = earlier?.time.slice() ?? new Float64Array(0);
    this.#values = earlier?.values.slice() ?? new Float64Array(0);
    this.#length = this.#time.length;
  }

  /** Moves the last sample, if it was taken at one time, to another. */
  retime(from: number, to: number): void {
    if (this.#time[this.#length - 1] === from) this.#time[this.#length - 1] = to;
  }

  add(time: number, value: number): void {
    if (time === this.#time[this.#length - 1]) return;
    if (this.#length === this.#time.length) {
      [this.#time, this.#values] = [this.#time, this.#values].map((old) => {
        const grown = new Float64Array(2 * old.length + 16);
        grown.set(old);
        return grown;
      });
    }
    this.#time[this.#length] = time;
    this.#values[this.#length++] = value;
  }

  /** Views of the samples so far, which later ones leave as they are. */
  get samples(): Samples {
    return { time: this.#time.subarray(0, this.#length), values: this.#values.subarray(0, this.#length) };
  }
}

const byName = <T>(tracks: readonly Track[], make: (track: Track) => T): Record<string, T> =>
  Object.fromEntries(tracks.map((track) => [track.label.name, make(track)]));

const own = <T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

/** Keeps a run's gauges, budgets and snapshots, after those of the run that it goes on from. */
export class Recorder implements Observer {
  readonly #gauges: readonly Track[];
  readonly #readers: readonly (() => number)[];
  readonly #budgets: readonly Track[];
  readonly #snapshots: Snapshot[];
  #last: Snapshot | undefined;

  constructor(readonly run: Watched) {
    const { model, simulation, clock, settings: { from, gauges } } = run;
    this.#gauges = [...gauges].map(([name, { gauge, probe }]) => {
      const same = JSON.stringify(own(from?.gauges, name)) === JSON.stringify(gauge);
      const label = { name, units: probe.units, position: probe.position };
      return new Track(label, same ? own(from?.records.gauges, name) : undefined);
    });
    this.#readers = [...gauges.values()].map(({ probe }) => probe.attach(simulation));
    this.#budgets = Object.entries(model.diagnosticUnits)
      .map(([name, units]) => new Track({ name, units }, own(from?.records.budgets, name)));
    // The earlier run rounded its last time to `until`, and the clock has undone that.
    if (from) { for (const track of [...this.#gauges, ...this.#budgets]) track.retime(from.time, clock.time); }
    this.#snapshots =
      from?.records.snapshots.map((one) => one.step === clock.step ? { ...one, time: clock.time } : one) ?? [];
  }

  /** The state now, with all fields or the named ones. Its diagnostics join the budgets. */
  #snapshot(fields?: readonly string[]): Snapshot {
    const { step, time, dt } = this.run.clock;
    const observation = this.run.simulation.observe(time, dt, fields);
    for (const track of this.#budgets) track.add(time, observation.diagnostics[track.label.name]);
    return { step, time, ...observation };
  }

  record(): void {
    const { clock, settings: { snapshots, budgetInterval } } = this.run;
    for (let k = 0; k < this.#gauges.length; k++) this.#gauges[k].add(clock.time, this.#readers[k]());
    if (snapshots && clock.isDue(snapshots.every) && this.#snapshots.at(-1)?.step !== clock.step) {
      this.#snapshots.push(this.#snapshot(snapshots.fields));
    } else if (clock.step === 0 || (budgetInterval && clock.isDue(budgetInterval))) this.#snapshot([]);
  }

  carry(): Partial<Carried> {
    const [gauges, budgets] = [this.#gauges, this.#budgets].map((tracks) => byName(tracks, ({ samples }) => samples));
    return { records: { gauges, budgets, snapshots: [...this.#snapshots] } };
  }

  finish(): void {
    this.#last = this.#snapshot();
  }

  report(): Partial<Reports> {
    const [gauges, budgets] = [this.#gauges, this.#budgets]
      .map((tracks) => byName(tracks, ({ samples, label }) => new Series({ ...samples, ...label })));
    return { ...this.#last, gauges, budgets, snapshots: [...this.#snapshots] };
  }
}
