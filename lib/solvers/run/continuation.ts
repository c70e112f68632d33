/** All that is needed to go on from a moment of a run, bit for bit. Checkpoints store it, so keys may only be added. */
import type { Written } from "../../io/mod.ts";
import type { Precision } from "../../kernels/mod.ts";
import type { Scheme, Start, StoredScheme } from "../../schemes/mod.ts";
import type { Moment } from "../clock.ts";
import type { Model, StoredState } from "../model.ts";
import type { MeansSettings, MeansState } from "./observers/means.ts";
import type { Gauge } from "./options.ts";
import type { Snapshot } from "./result.ts";

/** A series as plain arrays. */
export interface Samples {
  readonly time: Float64Array;
  readonly values: Float64Array;
}

/** What the observers carry on. Besides the snapshots it is all plain data and `Float64Array`s. */
export interface Carried {
  readonly records: {
    readonly gauges: Readonly<Record<string, Samples>>;
    readonly budgets: Readonly<Record<string, Samples>>;
    readonly snapshots: readonly Snapshot[];
  };
  readonly means?: MeansState;
  /** How far each file of output had come, and the step of its latest record. */
  readonly fieldFile?: Written & { readonly step?: number };
  readonly gaugeFile?: Written & { readonly step?: number };
}

/** The options that stay in force until others are given. */
export interface Asked {
  readonly snapshots?: { readonly every: number; readonly fields: readonly string[] };
  readonly budgetInterval?: number;
  readonly means?: MeansSettings;
  /** Files are written only when asked for again, but chosen steps go on landing on their times. */
  readonly outputInterval?: number;
}

/** A run at one moment. */
export interface Continuation extends Moment, Carried {
  readonly shape: Model["shape"];
  readonly scheme: Scheme;
  readonly storedScheme: StoredScheme;
  readonly start: Start;
  readonly precision: Precision;
  /** The latest step's length. */
  readonly dt: number;
  /** Left out where the model chooses each step. */
  readonly fixedStep: number | undefined;
  /** The moment since which the step has been fixed. */
  readonly origin: Moment;
  readonly state: StoredState;
  readonly gauges: Readonly<Record<string, Gauge>>;
  readonly asked: Asked;
  /** The fingerprint of the `from` that the call began with; left out if it began with the initial state. */
  readonly parent: string | undefined;
}
