import { checkedSchemes } from "../../analysis/mod.ts";
import { inOrder } from "../../kernels/mod.ts";
import type { Complex } from "../../numerics/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { Model, stableTimeStep, StencilModel } from "../../solvers/mod.ts";
import { type Chart, Checks, Described, type Description, formatDuration, formatNumber } from "../../support/mod.ts";
import { type Demand, recommend, type Recommendation, safeStepFor } from "./demand.ts";
import { tunedFilter } from "./tune.ts";

/** Waves that obey dy/dt = (iω − κ) y. */
export interface Waves {
  /** Every ω that is present, rad/s. Those slower than the fastest need not be listed unless they matter. Default: none. */
  frequencies?: readonly number[];
  /** κ, 1/s. Default 0. */
  damping?: number;
}

/** Options of {@linkcode advise}. */
export interface AdviceOptions {
  /** How long the run is, s. */
  duration: number;
  /** The shortest period that must be accurate, s; faster waves need only be stable. Default for waves: their shortest. */
  period?: number;
  /** The relative error of amplitude tolerated at the end. Default 0.01. */
  amplitudeError?: number;
  /** The error of phase tolerated at the end, radians. Default 0.05. */
  phaseError?: number;
  /** The candidates. A filter family given by name, such as `"LF-RAW"`, is tuned. Default: some twenty. */
  schemes?: readonly (Scheme | string)[];
  /** The least share of the computational mode that a tuned filter must remove in a step. Default 0.1. */
  modeDamping?: number;
  /** What an implicit solve costs, in evaluations of the tendency. Default 10. */
  solveCost?: number;
}

const CANDIDATES = [
  ...["LF-RA", "LF-RAW", "LF-hoRA", "LF-hoRAW", "AB3", "AB4", "ABM3", "ABM4", "Kurihara", "Magazenkov", "Matsuno"],
  ...["Williamson RK3", "RK4", "Carpenter-Kennedy RK4", "stabilised RK", "trapezoidal", "BDF2", "Ros3"],
];
const IMEX_CANDIDATES = ["T2-LF-RAW", "AI2*-AB3", "AM2*-AX2*", "BI2*-BX3*", "ARS(4,4,3)"];

/** What {@linkcode advise} returns. */
export class Advice extends Described {
  /** Users call `advise`. */
  constructor(
    /** The schemes that can meet the demand, the cheapest first. */
    readonly ranking: readonly Recommendation[],
    /** The names of those that cannot, at any step. */
    readonly unfit: readonly string[],
    /** The demand, in words. */
    readonly demand: string,
  ) {
    super();
  }

  /** The cheapest. */
  get best(): Recommendation {
    return this.ranking[0];
  }

  /** The ranking. */
  override describe(): Description {
    const rows = this.ranking.map((one) => [
      ...[one.scheme.name, formatDuration(one.dt), one.steps, Math.round(one.cost)],
      ...[formatNumber(one.amplitudeError, 2), formatNumber(one.phaseError, 2), one.limitedBy],
    ]);
    return {
      headline: `Schemes by cost, for ${this.demand}`,
      details: this.unfit.length > 0 ? [["unfit at any step", this.unfit.join("; ")]] : [],
      table: { columns: ["scheme", "Δt", "steps", "cost", "amplitude error", "phase error", "limited by"], rows },
    };
  }

  /** The cost of the eight cheapest against their steps. */
  override chart(): Chart {
    return {
      x: { label: "time step", units: "s", log: true },
      y: { label: "cost", units: "evaluations", log: true },
      marks: this.ranking.slice(0, 8)
        .map(({ scheme, dt, cost }) => ({ type: "curve", x: [dt], y: [cost], style: "points", label: scheme.name })),
    };
  }
}

/** The modes that must be accurate: the fastest, and slower ones in case its error is small by chance. */
const resolvedUpTo = (frequency: number, damping: number): Complex[] =>
  [1, 0.75, 0.5].map((share) => ({ re: -damping, im: share * frequency }));

/** The share of the limit that `run` would take; 0 for a scheme that the model refuses. */
function safeStepOn(model: Model, scheme: Scheme): number {
  try {
    return 0.8 * stableTimeStep(model, scheme);
  } catch (error) {
    if (error instanceof RangeError) return 0;
    throw error;
  }
}

function modesOf(subject: Model | Waves, period: unknown, check: Checks): Pick<Demand, "resolved" | "safeStep"> {
  const fastestResolved = (): number => 2 * Math.PI / check.number("period", period, { above: 0 });
  if (subject instanceof Model) {
    if (subject.adaptive) {
      throw check.range("this model chooses its own steps, whatever the scheme; pass its { frequencies } instead");
    }
    return { resolved: resolvedUpTo(fastestResolved(), 0), safeStep: (scheme) => safeStepOn(subject, scheme) };
  }
  check.options(subject, ["frequencies", "damping"], "the subject, if it is not a model,");
  const frequencies = check.numbers("frequencies", subject.frequencies ?? [0], { min: 0 });
  const damping = check.number("damping", subject.damping ?? 0, { min: 0 });
  const fastest = Math.max(...frequencies);
  if (fastest + damping === 0) throw check.range("nothing oscillates or decays; give a frequency or a damping above 0");
  const accurateTo = period === undefined ? fastest : fastestResolved();
  const rates = [...new Set([...frequencies, accurateTo])].map((im) => ({ re: -damping, im }));
  return {
    resolved: [...resolvedUpTo(accurateTo, damping), ...rates.filter(({ im }) => im < accurateTo)],
    safeStep: safeStepFor(rates, 0.95),
  };
}

function hasMarkedTerms(subject: unknown): boolean {
  const tendencies = subject instanceof StencilModel
    ? subject.system.fields.flatMap(({ tendency }) => tendency ?? [])
    : [];
  return inOrder(tendencies).some(({ kind }) => kind === "implicit");
}

/**
 * Ranks schemes by the cost of a run that keeps waves within tolerated errors, each with its step and the best
 * parameters of its filter. The errors are those of the time scheme alone.
 *
 * @param subject A model, whose stable steps are computed, or else the frequencies and the damping.
 *
 * @example A tide for ten days, beside waves fifty times as fast
 * ```ts
 * import { assertLess } from "@std/assert";
 * import { advise, days, hours } from "../../../mod.ts";
 *
 * const { best } = advise({ frequencies: [7e-3] }, { duration: 10 * days, period: 12.42 * hours });
 * assertLess(best.amplitudeError, 0.01);
 * ```
 */
export function advise(subject: Model | Waves, options: AdviceOptions): Advice {
  const check = new Checks("advise");
  const keys = ["duration", "period", "amplitudeError", "phaseError", "schemes", "modeDamping", "solveCost"];
  const { schemes = [...CANDIDATES, ...hasMarkedTerms(subject) ? IMEX_CANDIDATES : []] } = check.options(options, keys);
  const demand: Demand = {
    duration: check.number("duration", options.duration, { above: 0 }),
    amplitudeError: check.number("amplitudeError", options.amplitudeError ?? 0.01, { min: 1e-10, below: 1 }),
    phaseError: check.number("phaseError", options.phaseError ?? 0.05, { min: 1e-10, max: 3 }),
    solveCost: check.number("solveCost", options.solveCost ?? 10, { above: 0 }),
    ...modesOf(subject, options.period, check),
  };
  const modeDamping = check.number("modeDamping", options.modeDamping ?? 0.1, { above: 0, below: 1 });
  const candidates = checkedSchemes(check, schemes).map((usual, at) => {
    const given = schemes[at];
    return (typeof given === "string" ? tunedFilter(given, demand, modeDamping) : undefined) ?? usual;
  });
  const found = candidates.map((scheme) => recommend(scheme, demand));
  const ranking = found.filter((one) => one !== undefined).sort((a, b) => a.cost - b.cost);
  if (ranking.length === 0) {
    throw check.range("no scheme tried is stable and accurate enough at any step; try others, or tolerate more error");
  }
  const { duration, amplitudeError, phaseError } = demand;
  return new Advice(
    ranking,
    candidates.filter((_, at) => !found[at]).map(({ name }) => name),
    `${formatDuration(duration)} within ${formatNumber(100 * amplitudeError)}% in amplitude and ${
      formatNumber(phaseError)
    } rad in phase`,
  );
}
