import { type Field, type Series, valuesOf } from "../../grids/mod.ts";
import type { BackendName } from "../../kernels/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import {
  Described,
  type Description,
  formatDuration,
  formatNumber,
  formatQuantity,
  formatRange,
} from "../../support/mod.ts";
import type { Model } from "../model.ts";
import type { MonitorReport } from "../monitor/report.ts";
import type { Continuation } from "./continuation.ts";

/** The state of a run at one step. */
export interface Snapshot {
  /** Steps since the very start. */
  readonly step: number;
  /** Model time, s. */
  readonly time: number;
  /** The fields, missing on land. */
  readonly fields: Readonly<Record<string, Field>>;
  /** The model's budgets, such as `kineticEnergy`. */
  readonly diagnostics: Readonly<Record<string, number>>;
}

/**
 * What the observers of a run report: the last state, and what they recorded along the way.
 *
 * @internal
 */
export interface Reports extends Snapshot {
  /** Each gauge at every step. */
  readonly gauges: Readonly<Record<string, Series>>;
  /** Each diagnostic at the start, at each snapshot or budget interval, and at the end. */
  readonly budgets: Readonly<Record<string, Series>>;
  /** The snapshots that were asked for, from the start on. */
  readonly snapshots: readonly Snapshot[];
  /** The time means that were asked for. */
  readonly means?: Readonly<Record<string, Field>>;
  /** What the monitor saw, if it was on. */
  readonly monitor?: MonitorReport;
}

/** How a run went, beside what it computed. */
export interface Performance {
  readonly backend: BackendName;
  readonly threads: number;
  readonly ranks: number;
  readonly elapsed: number;
  readonly speed: number;
  readonly stopped: boolean;
}

const continuations = new WeakMap<RunResult, Continuation>();

/** What `run` returns: the last state, and what was recorded on the way. */
export class RunResult extends Described implements Reports {
  /** The model that ran. */
  readonly model: Model;
  /** The fields at the end, missing on land. */
  readonly fields: Readonly<Record<string, Field>>;
  /** The model's budgets at the end, such as `kineticEnergy`. */
  readonly diagnostics: Readonly<Record<string, number>>;
  /** Each gauge at every step. */
  readonly gauges: Readonly<Record<string, Series>>;
  /** Each diagnostic at the start, at each snapshot or budget interval, and at the end. */
  readonly budgets: Readonly<Record<string, Series>>;
  /** The snapshots that were asked for, from the start on. */
  readonly snapshots: readonly Snapshot[];
  /** The time means that were asked for. */
  readonly means: Readonly<Record<string, Field>>;
  /** What the monitor saw, if it was on. */
  readonly monitor: MonitorReport | undefined;
  /** Steps since the very start. */
  readonly step: number;
  /** Model time, s. */
  readonly time: number;
  /** The time step, or the last one if it varied, s. */
  readonly dt: number;
  /** The scheme that took the steps. */
  readonly scheme: Scheme;
  /** What ran the kernels. */
  readonly backend: BackendName;
  /** The number of threads in each process. */
  readonly threads: number;
  /** The number of processes. */
  readonly ranks: number;
  /** The wall time of this call, compilation included, s. */
  readonly elapsed: number;
  /** Cells advanced by one step in a second of stepping. */
  readonly speed: number;
  /** Whether the run was stopped before its end. */
  readonly stopped: boolean;

  /** @internal */
  constructor(model: Model, reports: Reports, continuation: Continuation, performance: Performance) {
    super();
    this.model = model;
    ({ fields: this.fields, diagnostics: this.diagnostics, step: this.step, time: this.time } = reports);
    ({ gauges: this.gauges, budgets: this.budgets, snapshots: this.snapshots, means: this.means = {} } = reports);
    [this.dt, this.scheme] = [continuation.dt, continuation.scheme];
    this.monitor = reports.monitor;
    ({ backend: this.backend, threads: this.threads, ranks: this.ranks } = performance);
    ({ elapsed: this.elapsed, speed: this.speed, stopped: this.stopped } = performance);
    continuations.set(this, continuation);
    Object.freeze(this);
  }

  /** Clock, scheme, speed, and the range of everything recorded. */
  override describe(): Description {
    const ranges = (entries: [string, Iterable<number>, string][]): string =>
      entries.map(([name, values, units]) => `${name} ${formatRange(values, units)}`).join("\n");
    const diagnostics = Object.entries(this.diagnostics)
      .map(([name, value]) => `${name} ${formatQuantity(value, this.model.diagnosticUnits[name], 6)}`);
    const threads = `${this.threads} thread${this.threads > 1 ? "s" : ""}`;
    const details: [string, string][] = [
      ["scheme", `${this.scheme.name}, Δt = ${formatQuantity(this.dt, "s")}`],
      ["fields", ranges(Object.entries(this.fields).map(([name, field]) => [name, valuesOf(field), field.units]))],
      ["gauges", ranges(Object.entries(this.gauges).map(([name, series]) => [name, series.values, series.units]))],
      ["means", ranges(Object.entries(this.means).map(([name, field]) => [name, valuesOf(field), field.units]))],
      ["diagnostics", diagnostics.join("\n")],
      ["monitor", this.monitor ? this.monitor.warning?.message ?? "no instability seen" : ""],
      ["snapshots", this.snapshots.length > 0 ? String(this.snapshots.length) : ""],
      [
        "ran",
        `${this.backend}, ${threads}, ${formatDuration(this.elapsed, 2)}, ${
          formatNumber(this.speed / 1e6, 3)
        } million cell-steps/s`,
      ],
    ];
    return {
      headline: `Run ${this.stopped ? "stopped at" : "to"} ${formatDuration(this.time)}, step ${this.step}`,
      details: details.filter(([, text]) => text !== ""),
    };
  }
}

/** What is needed to go on from a result. */
export function continuationOf(result: RunResult): Continuation {
  return continuations.get(result)!;
}
