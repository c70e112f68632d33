import { analyse, checkedSchemes } from "../analysis/mod.ts";
import { rk4, type Scheme, scheme } from "../schemes/mod.ts";
import { BlowUpError, Model, type Problem, run, type RunOptions, solve, type SolveOptions } from "../solvers/mod.ts";
import { type Chart, Checks, Described, type Description, formatNumber, type Mark, show } from "../support/mod.ts";

/** Options of {@linkcode convergence}. */
export interface ConvergenceOptions {
  /** Schemes or their names. Default: the model's own, or RK4. */
  schemes?: readonly (Scheme | string)[];
  /** The time at which errors are measured. */
  until: number;
  /** The numbers of steps to try, ascending. */
  steps: readonly number[];
  /** The exact state at `until`, or for a model its field as a function of position. Default: a much finer run. */
  exact?: ArrayLike<number> | ((x: number, y: number) => number);
  /** The field of a model that is measured. Default: `eta`, or else the first. */
  field?: string;
  /** How multi-level schemes start. Default: RK4, also for a model that would choose otherwise. */
  start?: SolveOptions["start"];
}

/** One run of a study. */
export interface Trial {
  /** The number of steps. */
  readonly steps: number;
  /** The step. */
  readonly dt: number;
  /** The largest error of a component or of the field; `Infinity` if the run blew up. */
  readonly error: number;
  /** The order between this run and the one before; NaN if there is none, or the error is lost in the reference's. */
  readonly order: number;
  /** The evaluations of the tendency. For a model a solve counts as one. */
  readonly work: number;
  /** The time that the run took, s. */
  readonly seconds: number;
}

/** The runs of one scheme. */
export interface Refinement {
  /** The scheme. */
  readonly scheme: Scheme;
  /** The runs, the coarsest first. */
  readonly trials: readonly Trial[];
  /** The order between the two finest runs that show one. */
  readonly order: number;
}

/** What {@linkcode convergence} returns. */
export class Convergence extends Described {
  /** Users call `convergence`. */
  constructor(
    /** One entry for each scheme. */
    readonly results: readonly Refinement[],
  ) {
    super();
  }

  /** The observed orders beside the computed ones, and the finest runs. */
  override describe(): Description {
    const rows = this.results.map(({ scheme, order, trials }) => {
      const { error, work } = trials.at(-1)!;
      const observed = Number.isNaN(order) ? "–" : order.toFixed(2);
      return [
        scheme.name,
        analyse(scheme).order,
        observed,
        error < Infinity ? formatNumber(error, 3) : "blew up",
        Math.round(work),
      ];
    });
    return {
      headline: `Convergence, down to ${this.results[0].trials.at(-1)!.steps} steps`,
      details: [],
      table: { columns: ["scheme", "computed order", "observed order", "last error", "evaluations"], rows },
    };
  }

  /** The error against the step, and the work-precision diagram. */
  override chart(): Chart[] {
    return (["dt", "work"] as const).map((key) => ({
      x: { label: key === "dt" ? "time step" : "evaluations", log: true },
      y: { label: "largest error", log: true },
      marks: this.results.map(({ scheme, trials }): Mark => ({
        ...{ type: "curve", style: "line-points", label: scheme.name },
        x: trials.map((trial) => trial[key]),
        y: trials.map(({ error }) => error < Infinity ? error : NaN),
      })),
    }));
  }
}

/** The end of one run. */
interface Outcome {
  /** Left out if the run blew up. */
  readonly values?: ArrayLike<number>;
  readonly exact?: ArrayLike<number>;
  readonly work: number;
}

type Runner = (scheme: Scheme, steps: number) => Promise<Outcome>;

function runnerOf(subject: Problem | Model, options: ConvergenceOptions, check: Checks): Runner {
  const { exact, start, until } = options;
  if (!(subject instanceof Model)) {
    if (options.field !== undefined) throw check.type("field is for a model; leave it out");
    const t0 = subject?.t0 ?? 0;
    check.number("until", until, { above: t0 });
    return (scheme, steps) => {
      const { y, evaluations } = solve(subject, { scheme, dt: (until - t0) / steps, steps, start });
      const known = exact === undefined ? undefined : check.numbers("exact", exact, {}, y.length);
      return Promise.resolve({ values: y, work: evaluations, exact: known });
    };
  }
  check.number("until", until, { above: 0 });
  const names = Object.keys(subject.fieldUnits);
  const name = check.choice("field", options.field ?? (names.includes("eta") ? "eta" : names[0]), names);
  if (exact !== undefined && typeof exact !== "function") {
    throw check.type(`exact must be a function (x, y) for a model, got ${show(exact)}`);
  }
  return async (scheme, steps) => {
    const settings = { scheme, dt: until / steps, steps, start: start ?? "rk4", progress: false, allowUnstable: true };
    const { fields: { [name]: field }, stopped } = await run(subject, settings as RunOptions);
    if (stopped) throw check.range("a run was interrupted");
    const { evaluations, solves } = analyse(scheme);
    const known = exact &&
      field.map((value, x, y) => Number.isNaN(value) ? value : check.number("exact(x, y)", exact(x, y)));
    return { values: field.values.data, work: steps * (evaluations + solves), exact: known?.values.data };
  };
}

/** The largest difference where neither list has a gap. */
function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < a.length; k++) if (Math.abs(a[k] - b[k]) > most) most = Math.abs(a[k] - b[k]);
  return most;
}

/** Richardson's extrapolation of two fine runs, by RK4 or, where that is unstable, by Ros3, with a bound on its error. */
async function referenceOf(
  runner: Runner,
  finest: number,
  check: Checks,
): Promise<{ values: number[]; doubt: number }> {
  let best: { values: number[]; doubt: number } | undefined;
  for (const [one, order] of [[rk4(), 4], [scheme("Ros3"), 3]] as const) {
    const [{ values: coarse }, { values: fine }] = [await runner(one, 2 * finest), await runner(one, 4 * finest)];
    if (!coarse || !fine) continue;
    const values = Array.from(fine, (value, k) => value + (value - coarse[k]) / (2 ** order - 1));
    const size = distance(values, values.map(() => 0));
    const doubt = distance(values, fine) + 1e-15 * size * Math.sqrt(finest);
    if (!best || doubt < best.doubt) best = { values, doubt };
    if (doubt < 1e-4 * size) break;
  }
  if (best) return best;
  throw check.range("the reference runs blew up too; give exact, more steps or an earlier until");
}

/**
 * Runs schemes with ever more steps, and measures their errors, their observed orders and their work.
 *
 * @param subject A problem as `solve` takes it, or a model.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { convergence } from "../../mod.ts";
 *
 * const study = await convergence({ y0: [1], f: (_t, y, dydt) => dydt[0] = -y[0] * y[0] }, {
 *   schemes: ["AB3"],
 *   until: 1,
 *   steps: [40, 80, 160],
 * });
 * assertAlmostEquals(study.results[0].order, 3, 0.1);
 * ```
 */
export async function convergence(subject: Problem | Model, options: ConvergenceOptions): Promise<Convergence> {
  const check = new Checks("study convergence");
  check.options(options, ["schemes", "until", "steps", "exact", "field", "start"]);
  const schemes = checkedSchemes(check, options.schemes ?? [subject instanceof Model ? subject.scheme : rk4()]);
  const counts = check.ascending("steps", check.numbers("steps", options.steps, { min: 1, integer: true }));
  const attempt = runnerOf(subject, options, check);
  const runner: Runner = async (scheme, steps) => {
    try {
      return await attempt(scheme, steps);
    } catch (error) {
      if (error instanceof BlowUpError) return { work: NaN };
      throw error;
    }
  };
  const reference = options.exact === undefined ? await referenceOf(runner, counts.at(-1)!, check) : undefined;
  const duration = options.until - (subject instanceof Model ? 0 : subject.t0 ?? 0);
  const results: Refinement[] = [];
  for (const scheme of schemes) {
    const trials: Trial[] = [];
    for (const steps of counts) {
      const began = performance.now();
      const { values, exact, work } = await runner(scheme, steps);
      const seconds = (performance.now() - began) / 1000;
      const [error, before] = [values ? distance(values, exact ?? reference!.values) : Infinity, trials.at(-1)];
      const order = before && error > 10 * (reference?.doubt ?? 0)
        ? Math.log(before.error / error) / Math.log(steps / before.steps)
        : NaN;
      trials.push({ steps, dt: duration / steps, error, order: Number.isFinite(order) ? order : NaN, work, seconds });
    }
    results.push({ scheme, trials, order: trials.findLast(({ order }) => !Number.isNaN(order))?.order ?? NaN });
  }
  return new Convergence(results);
}
