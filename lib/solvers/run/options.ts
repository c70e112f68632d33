import type { BackendName, Execution, Precision } from "../../kernels/mod.ts";
import { checkedScheme, type Scheme, type Start, STARTS } from "../../schemes/mod.ts";
import { type Checks, isPlainObject, show } from "../../support/mod.ts";
import { checkedEnd, type End } from "../clock.ts";
import type { Model, Probe } from "../model.ts";
import type { Progress } from "./progress.ts";
import { type Continuation, continuationOf, RunResult } from "./result.ts";

/** A gauge's position, or its position and the field that it reads. */
export type Gauge = readonly number[] | { at: readonly number[]; field?: string };

/** Options of `run`. Times are in seconds, and count from the very start even when a run goes on from another. */
export interface RunOptions {
  /** The time scheme. Default: the model's own. */
  scheme?: Scheme;
  /** The time step. Default: 0.8 of the stable limit, shortened to land on `until` and on the outputs. */
  dt?: number;
  /** The step at which to stop. */
  steps?: number;
  /** In place of `steps`: stop at the first step that reaches this time. */
  until?: number;
  /** Where a multi-level scheme's first levels come from. Default: `"rk4"`, unless the model says otherwise. */
  start?: Start;
  /** What runs the kernels. Default `"auto"`: native where possible, otherwise wasm. */
  backend?: BackendName | "auto";
  /** The number of threads, which changes no result. Default: as many cores as the grid can keep busy. */
  threads?: number;
  /** The width of the numbers. Default `"double"`. */
  precision?: Precision;
  /** Places to record at every step, by name. They read the model's main field unless told otherwise. */
  gauges?: Readonly<Record<string, Gauge>>;
  /** Keep the fields, all or some, in memory at an interval. Default: only the last state. */
  snapshots?: { every: number; fields?: readonly string[] };
  /** Record the diagnostics at an interval. Default: at the start, at each snapshot and at the end. */
  budgets?: { every: number };
  /** An earlier result to go on from. Its scheme, step, precision and gauges carry over unless others are given. */
  from?: RunResult;
  /** Whether to show a progress line, or a function to call instead. Default: in a terminal or a notebook. */
  progress?: boolean | ((progress: Progress) => void);
  /** Ends the run between two steps when aborted, as Ctrl-C and a notebook's Stop button do. */
  signal?: AbortSignal;
  /** Accept a `dt` above the stable limit, to watch what happens. Default `false`. */
  allowUnstable?: boolean;
}

/** Checked options, with the defaults filled in. */
export interface Settings extends Execution {
  readonly scheme: Scheme;
  readonly start: Start;
  readonly dt: number | undefined;
  readonly end: End;
  readonly gauges: ReadonlyMap<string, { readonly gauge: Gauge; readonly probe: Probe }>;
  readonly snapshots: { readonly every: number; readonly fields: readonly string[] } | undefined;
  readonly budgetInterval: number | undefined;
  readonly from: Continuation | undefined;
  readonly progress: RunOptions["progress"];
  readonly signal: AbortSignal | undefined;
  readonly allowUnstable: boolean;
}

const KEYS = [
  "scheme",
  "dt",
  "steps",
  "until",
  "start",
  "backend",
  "threads",
  "precision",
  "gauges",
  "snapshots",
  "budgets",
  "from",
  "progress",
  "signal",
  "allowUnstable",
];

function checkedOrigin(model: Model, from: unknown, end: End, check: Checks): Continuation {
  const earlier = continuationOf(check.instance("from", from, RunResult, "the result of an earlier run"));
  for (const [label, own] of Object.entries(model.shape)) {
    if (earlier.shape[label] === own) continue;
    throw check.range(`from is of another model: its ${label} is ${earlier.shape[label]}, and this one's is ${own}`);
  }
  if (earlier.step > end.steps || earlier.time - earlier.dt > end.until) {
    throw check.range(
      `from is already at step ${earlier.step} (t = ${earlier.time} s); steps and until count from the very start, so raise them`,
    );
  }
  return earlier;
}

function placeGauges(model: Model, gauges: Readonly<Record<string, Gauge>>, check: Checks): Settings["gauges"] {
  return new Map(
    Object.entries(check.record("gauges", gauges)).map(([name, gauge]) => {
      const { at, field } = isPlainObject(gauge)
        ? check.options(gauge as Exclude<Gauge, readonly number[]>, ["at", "field"], `gauges.${name}`)
        : { at: gauge as readonly number[], field: undefined };
      const probe = model.probe(name, at, field, check);
      return [name, { gauge: { at: probe.position, field }, probe }];
    }),
  );
}

function checkedSnapshots(
  model: Model,
  snapshots: NonNullable<RunOptions["snapshots"]>,
  check: Checks,
): Settings["snapshots"] {
  const names = Object.keys(model.fieldUnits);
  const { every, fields = names } = check.options(snapshots, ["every", "fields"], "snapshots");
  if (!Array.isArray(fields)) throw check.type(`snapshots.fields must be an array of names, got ${show(fields)}`);
  return {
    every: check.number("snapshots.every", every, { above: 0 }),
    fields: fields.map((name) => check.choice("snapshots.fields", name, names)),
  };
}

/** Checks the options against the model. */
export function checkedSettings(model: Model, options: RunOptions, check: Checks): Settings {
  const { dt, threads, snapshots, budgets, progress, signal } = check.options(options, KEYS);
  const end = checkedEnd(check, options);
  const from = options.from === undefined ? undefined : checkedOrigin(model, options.from, end, check);
  if (progress !== undefined && typeof progress !== "function") check.boolean("progress", progress);
  return {
    scheme: checkedScheme(check, options.scheme ?? from?.scheme ?? model.scheme),
    start: check.choice("start", options.start ?? from?.start ?? model.start, STARTS),
    dt: dt === undefined ? undefined : check.number("dt", dt, { above: 0 }),
    end,
    backend: check.choice("backend", options.backend ?? "auto", ["auto", "native", "wasm", "reference"]),
    threads: threads === undefined ? undefined : check.number("threads", threads, { min: 1, max: 1024, integer: true }),
    precision: check.choice("precision", options.precision ?? from?.precision ?? "double", ["double", "single"]),
    gauges: placeGauges(model, options.gauges ?? from?.gauges ?? {}, check),
    snapshots: snapshots === undefined ? undefined : checkedSnapshots(model, snapshots, check),
    budgetInterval: budgets === undefined
      ? undefined
      : check.number("budgets.every", check.options(budgets, ["every"], "budgets").every, { above: 0 }),
    from,
    progress,
    signal: signal === undefined ? undefined : check.instance("signal", signal, AbortSignal, "an AbortSignal"),
    allowUnstable: check.boolean("allowUnstable", options.allowUnstable ?? false),
  };
}
