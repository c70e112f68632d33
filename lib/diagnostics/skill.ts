import { bracket, type Series, sizeIn } from "../grids/mod.ts";
import {
  type Chart,
  Checks,
  Described,
  type Description,
  formatDuration,
  formatNumber,
  formatQuantity,
  show,
} from "../support/mod.ts";
import { mean, type Samples, samplesOf, vertex } from "./_samples.ts";

/** Pairs of a modelled and an observed value, at the observed times. */
interface Pairs {
  readonly time: readonly number[];
  readonly modelled: readonly number[];
  readonly observed: readonly number[];
}

/** Each observation that the model covers, with the model's value `lag` seconds later. */
function paired(modelled: Series, observed: Samples, lag = 0): Pairs {
  const pairs = { time: [] as number[], modelled: [] as number[], observed: [] as number[] };
  const { time, values } = modelled;
  observed.time.forEach((at, k) => {
    if (at + lag < time[0] || at + lag > time[time.length - 1]) return;
    const [low, high, weight] = bracket(time, at + lag)!;
    const value = (1 - weight) * values[low] + weight * values[high];
    if (Number.isNaN(value)) return;
    pairs.time.push(at);
    pairs.modelled.push(value);
    pairs.observed.push(observed.values[k]);
  });
  return pairs;
}

function correlationOf({ modelled, observed }: Pairs): number {
  const [a, b] = [modelled, observed].map((values) => {
    const level = mean(values);
    return values.map((value) => value - level);
  });
  const product = (p: number[], q: number[]): number => p.reduce((sum, value, k) => sum + value * q[k], 0);
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

/** The nearest shift at which the correlation peaks. A tide fits as well a period away, so no farther one is sought. */
function lagOf(modelled: Series, observed: Samples, span: number): number {
  const fit = (steps: number): number => correlationOf(paired(modelled, observed, steps * observed.step));
  let [at, before, here, after] = [0, fit(-1), fit(0), fit(1)];
  if (Number.isNaN(here)) return NaN;
  while (Math.max(before, after) > here) {
    if (Math.abs(at) * observed.step > span / 2) return NaN;
    if (after > before) [before, here, after] = [here, after, fit(++at + 1)];
    else [before, here, after] = [fit(--at - 1), before, here];
  }
  return (at + vertex(before, here, after)) * observed.step;
}

/** How well a model matches a gauge. Errors are the model less the observation, in the model's units. */
export class Skill extends Described {
  /** The number of observations compared. */
  readonly samples: number;
  /** The mean error. */
  readonly bias: number;
  /** The root mean square error. */
  readonly rms: number;
  /** The mean size of the error. */
  readonly meanAbsolute: number;
  /** Pearson's correlation; NaN if either record is constant. */
  readonly correlation: number;
  /** The model's highest value less the highest observed. */
  readonly peakError: number;
  /** How much later the model's highest value comes, s. */
  readonly peakLag: number;
  readonly #pairs: Pairs;

  /** @internal */
  constructor(
    pairs: Pairs,
    /** How much later the model runs as a whole, by the nearest peak of the correlation, s; NaN if there is none. */
    readonly lag: number,
    /** The model's units. */
    readonly units: string,
  ) {
    super();
    const { time, modelled, observed } = this.#pairs = pairs;
    const errors = modelled.map((value, k) => value - observed[k]);
    const [ours, theirs] = [modelled, observed].map((values) =>
      values.reduce((best, value, k) => value > values[best] ? k : best, 0)
    );
    this.samples = errors.length;
    this.bias = mean(errors);
    this.rms = Math.sqrt(mean(errors.map((error) => error * error)));
    this.meanAbsolute = mean(errors.map(Math.abs));
    this.correlation = correlationOf(pairs);
    this.peakError = modelled[ours] - observed[theirs];
    this.peakLag = time[ours] - time[theirs];
    Object.freeze(this);
  }

  /** Every measure, with its units. */
  override describe(): Description {
    const size = (value: number): string => formatQuantity(value, this.units);
    return {
      headline: `Skill against ${this.samples} observations`,
      details: [
        ["bias", size(this.bias)],
        ["RMS error", size(this.rms)],
        ["mean absolute error", size(this.meanAbsolute)],
        ["correlation", formatNumber(this.correlation)],
        ["lag", formatDuration(this.lag)],
        ["error of the peak", size(this.peakError)],
        ["lag of the peak", formatDuration(this.peakLag)],
      ],
    };
  }

  /** @internal */
  override chart(): Chart {
    const marks = (["modelled", "observed"] as const)
      .map((label) => ({ type: "curve" as const, x: this.#pairs.time, y: this.#pairs[label], label }));
    return {
      note: `RMS error ${formatQuantity(this.rms, this.units, 3)}`,
      x: { label: "time", kind: "time", units: "s" },
      y: { units: this.units },
      marks,
    };
  }
}

/** What takes the observed units to the model's. A record without units is taken to have the other's. */
function conversion(from: string, to: string, check: Checks): number {
  if (from === to || from === "" || to === "") return 1;
  for (const kind of ["m", "m/s", "Pa"] as const) {
    const [given, wanted] = [sizeIn(kind, from), sizeIn(kind, to)];
    if (given && wanted) return given / wanted;
  }
  throw check.range(`the observations are in ${show(from)} and the model in ${show(to)}; compare like with like`);
}

/**
 * Compares a modelled record with an observed one, at each observed time that the model covers. No offset or shift is
 * removed. Units such as centimetres are converted, and two records with dates are lined up by them.
 *
 * @example A model that runs two seconds late
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { Series, skill } from "../../mod.ts";
 *
 * const time = Array.from({ length: 200 }, (_, k) => k);
 * const wave = (late: number) => new Series({ time, values: time.map((t) => Math.sin((t - late) / 10)) });
 * assertAlmostEquals(skill(wave(2), wave(0)).lag, 2, 0.01);
 * ```
 */
export function skill(modelled: Series, observed: Series): Skill {
  const check = new Checks("find skill");
  const [ours, theirs] = [
    samplesOf(check, "the modelled record", modelled, 2),
    samplesOf(check, "the observed record", observed, 2),
  ];
  const factor = conversion(observed.units, modelled.units, check);
  const shift = modelled.epoch && observed.epoch ? (Date.parse(observed.epoch) - Date.parse(modelled.epoch)) / 1000 : 0;
  const samples = {
    ...theirs,
    time: theirs.time.map((at) => at + shift),
    values: theirs.values.map((value) => factor * value),
  };
  const pairs = paired(modelled, samples);
  if (pairs.time.length < 2) {
    const [a, b] = [ours, samples].map(({ time, span }) => `${time[0]} to ${time[0] + span} s`);
    throw check.range(`the model covers ${a} and the observations ${b}; count both from the same moment`);
  }
  return new Skill(pairs, lagOf(modelled, samples, pairs.time[pairs.time.length - 1] - pairs.time[0]), modelled.units);
}
