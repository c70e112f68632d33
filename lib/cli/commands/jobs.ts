/** The two kinds of case that `seiche run` takes: models for `run`, and ordinary differential equations for `solve`. */
import { type Field, Field3D } from "../../grids/mod.ts";
import { alreadyExists, exists, writeTrajectory } from "../../io/mod.ts";
import { plot, type ReportPart } from "../../plot/mod.ts";
import {
  type Model,
  type Problem,
  run,
  type RunOptions,
  type RunResult,
  type Solution,
  solve,
} from "../../solvers/mod.ts";
import { type Described, mapValues } from "../../support/mod.ts";

/** What came of a job. */
export interface Outcome {
  readonly result: Described;
  /** For `--json`. */
  readonly facts: object;
  readonly stopped: boolean;
  /** What the monitor said. */
  readonly warning: string | undefined;
  pictures(): ReportPart[];
}

/** A run in two parts, since a blow-up leaves a result too. */
export interface Job<Result> {
  start(): Result | Promise<Result>;
  finish(result: Result): Outcome;
}

/** About how many points a recorded curve has. */
const SAMPLES = 200;

function section(heading: string, subjects: Readonly<Record<string, Described>>): ReportPart[] {
  const figures = Object.values(subjects).map((subject) => plot(subject));
  return figures.length > 0 ? [{ heading }, plot(figures, { columns: 2 })] : [];
}

/** A model of one row is a slice, and is shown from the side. Its northward velocity has two rows. */
function view(field: Field): Field {
  return field instanceof Field3D && field.y.length <= 2 ? field.section({ y: field.y[0] }) : field;
}

/** Runs a model. Steps land on the times of the budgets, so these are recorded with or without a report to draw them. */
export function modelJob(model: Model, options: RunOptions): Job<RunResult> {
  const { until, output } = options;
  const budgets = until ? { every: (output as { every?: number })?.every ?? until / 20 } : undefined;
  return {
    start: () => run(model, { ...options, budgets }),
    finish(result) {
      const { step, time, dt, backend, threads, ranks, elapsed, diagnostics, stopped } = result;
      const gauges = mapValues(result.gauges, ({ values, units, position }) => ({
        ...{ position, units, last: values.at(-1) },
        least: values.reduce((a, b) => Math.min(a, b)),
        most: values.reduce((a, b) => Math.max(a, b)),
      }));
      return {
        ...{ result, stopped, warning: result.monitor?.warning?.message },
        facts: { scheme: result.scheme.name, step, time, dt, backend, threads, ranks, elapsed, diagnostics, gauges },
        pictures: () => [
          ...section("Fields", mapValues(result.fields, view)),
          ...section("Gauges", result.gauges),
          ...section("Budgets", step > 0 ? result.budgets : {}),
        ],
      };
    },
  };
}

/** Solves equations, and writes the states on the way to a NetCDF file if there is a path for one. */
export function problemJob(problem: Problem, options: RunOptions, path: string | undefined): Job<Solution> {
  const { scheme, dt, steps, until, monitor, overwrite } = options;
  if (path && !overwrite && exists(path)) throw alreadyExists(path);
  const count = steps ?? (until! - (problem.t0 ?? 0)) / dt!;
  const { error } = problem as { error?(y: ArrayLike<number>, t: number): number };
  return {
    start: () => solve(problem, { scheme, dt, steps, until, monitor, record: Math.ceil(count / SAMPLES) || 1 }),
    finish(result) {
      const { step, time, evaluations, y, times, states, scheme: { name } } = result;
      if (path) writeTrajectory(path, times, states, { scheme: name, dt });
      return {
        ...{ result, stopped: false, warning: result.monitor?.warning?.message },
        facts: { scheme: name, step, time, dt, evaluations, y: [...y], diagnostics: { error: error?.(y, time) } },
        pictures: () =>
          section("History", {
            first: result.series(0, "y[0]"),
            ...error && { error: result.series(error, "relative error") },
          }),
      };
    },
  };
}
