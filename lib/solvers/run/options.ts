import { resolve } from "node:path";
import { checkedPath } from "../../io/mod.ts";
import type { BackendName, Execution, Precision } from "../../kernels/mod.ts";
import { checkedScheme, type Scheme, type Start, STARTS, takesSameSteps } from "../../schemes/mod.ts";
import { type Checks, isPlainObject } from "../../support/mod.ts";
import { checkedEnd, type End } from "../clock.ts";
import { checkedFieldNames, type Model, type Probe } from "../model.ts";
import { checkedMonitor, type MonitorOption } from "../monitor/monitor.ts";
import type { Asked } from "./continuation.ts";
import { checkedCheckpoint, type CheckpointOptions, type CheckpointSettings } from "./observers/checkpointer.ts";
import { checkedMeans, type MeansOptions } from "./observers/means.ts";
import { checkedOutput, type OutputOptions, type OutputSettings } from "./observers/output.ts";
import { type Origin, originOf } from "./origin.ts";
import type { Progress } from "./progress.ts";
import type { RunResult } from "./result.ts";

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
  /** Average fields in time, as the result's `means`. Default: none. */
  means?: MeansOptions;
  /** A NetCDF file to write as the run goes, or options that name one. Default: none. */
  output?: string | URL | OutputOptions;
  /** Save the run at its start, at an interval and at its end. Made again, the same call goes on from there. */
  checkpoint?: string | URL | CheckpointOptions;
  /** Replace files that are in the way of `output` and `checkpoint`, and so start afresh. Default `false`. */
  overwrite?: boolean;
  /**
   * An earlier result, or the path of a checkpoint, to go on from. Its scheme, step, precision, gauges, snapshots,
   * budgets and means carry over unless others are given.
   */
  from?: RunResult | string | URL;
  /** Accept in `from` a checkpoint made with other parameters or equations, as after a spin-up. Default `false`. */
  allowChanges?: boolean;
  /** Whether to show a progress line, or a function to call instead. Default: in a terminal or a notebook. */
  progress?: boolean | ((progress: Progress) => void);
  /** Ends the run between two steps when aborted, as Ctrl-C and a notebook's Stop button do. */
  signal?: AbortSignal;
  /** Watch for growing noise and warn of it, or call a function with the warning. Default `false`. */
  monitor?: MonitorOption;
  /** Accept a `dt` above the stable limit, to watch what happens. Default `false`. */
  allowUnstable?: boolean;
}

/** Checked options, with the defaults filled in. */
export interface Settings extends Execution, Asked, Origin {
  readonly scheme: Scheme;
  readonly start: Start;
  readonly dt: number | undefined;
  readonly end: End;
  readonly gauges: ReadonlyMap<string, { readonly gauge: Gauge; readonly probe: Probe }>;
  readonly output: OutputSettings | undefined;
  readonly checkpoint: CheckpointSettings | undefined;
  readonly overwrite: boolean;
  readonly progress: RunOptions["progress"];
  readonly signal: AbortSignal | undefined;
  readonly monitor: ReturnType<typeof checkedMonitor>;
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
  "means",
  "output",
  "checkpoint",
  "overwrite",
  "from",
  "allowChanges",
  "progress",
  "signal",
  "monitor",
  "allowUnstable",
];

function requireRoomToGoOn({ from }: Origin, end: End, own: boolean, check: Checks): void {
  if (!from || (from.step <= end.steps && from.time - from.dt <= end.until)) return;
  throw check.range(
    `${own ? "the checkpoint" : "from"} is already at step ${from.step} (t = ${from.time} s); steps and until count ` +
      `from the very start, so raise them${own ? ", or pass overwrite: true to start afresh" : ""}`,
  );
}

function requireSeparateFiles({ output, checkpoint, gauges }: Settings, from: unknown, check: Checks): void {
  const read = typeof from === "string" || from instanceof URL ? resolve(checkedPath(check, "from", from)) : undefined;
  const paths = [output?.path, output?.gauges, ...new Set([checkpoint?.path, read])].filter((path) =>
    path !== undefined
  );
  const twice = paths.find((path, at) => paths.indexOf(path) < at);
  if (twice) throw check.range(`${JSON.stringify(twice)} is named for two files; give each a path of its own`);
  if (output?.gauges && gauges.size === 0) throw check.range("output.gauges has nothing to write; place some gauges");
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
  const { every, fields } = check.options(snapshots, ["every", "fields"], "snapshots");
  return {
    every: check.number("snapshots.every", every, { above: 0 }),
    fields: checkedFieldNames(check, model, "snapshots.fields", fields),
  };
}

/** The scheme of the run that this one goes on from, or else the model's own. */
function usualScheme({ scheme: own }: Model, { from }: Origin): Scheme {
  return !from || (own.name === from.scheme.name && takesSameSteps(own, from.storedScheme)) ? own : from.scheme;
}

/** Checks the options against the model. */
export function checkedSettings(model: Model, options: RunOptions, check: Checks): Settings {
  const { dt, threads, snapshots, budgets, means, progress, signal } = check.options(options, KEYS);
  const end = checkedEnd(check, options);
  const overwrite = check.boolean("overwrite", options.overwrite ?? false);
  check.boolean("allowChanges", options.allowChanges ?? false);
  const output = options.output === undefined ? undefined : checkedOutput(model, options.output, check);
  const checkpoint = options.checkpoint === undefined ? undefined : checkedCheckpoint(options.checkpoint, check);
  const origin = originOf(model, options, checkpoint?.path, check);
  const { from } = origin;
  requireRoomToGoOn(origin, end, options.from === undefined, check);
  if (progress !== undefined && typeof progress !== "function") check.boolean("progress", progress);
  const settings: Settings = {
    scheme: checkedScheme(check, options.scheme ?? usualScheme(model, origin)),
    start: check.choice("start", options.start ?? from?.start ?? model.start, STARTS),
    dt: dt === undefined ? undefined : check.number("dt", dt, { above: 0 }),
    end,
    backend: check.choice("backend", options.backend ?? "auto", ["auto", "native", "wasm", "reference"]),
    threads: threads === undefined ? undefined : check.number("threads", threads, { min: 1, max: 1024, integer: true }),
    precision: check.choice("precision", options.precision ?? from?.precision ?? "double", ["double", "single"]),
    gauges: placeGauges(model, options.gauges ?? from?.gauges ?? {}, check),
    snapshots: snapshots === undefined ? from?.asked.snapshots : checkedSnapshots(model, snapshots, check),
    budgetInterval: budgets === undefined
      ? from?.asked.budgetInterval
      : check.number("budgets.every", check.options(budgets, ["every"], "budgets").every, { above: 0 }),
    means: means === undefined ? from?.asked.means : checkedMeans(model, means, check),
    outputInterval: output ? output.every : from?.asked.outputInterval,
    ...{ output, checkpoint, overwrite, ...origin },
    progress,
    signal: signal === undefined ? undefined : check.instance("signal", signal, AbortSignal, "an AbortSignal"),
    monitor: checkedMonitor(check, options.monitor),
    allowUnstable: check.boolean("allowUnstable", options.allowUnstable ?? false),
  };
  requireSeparateFiles(settings, options.from, check);
  return settings;
}
