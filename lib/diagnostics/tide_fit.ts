import { DEGREE, Series } from "../grids/mod.ts";
import { CONSTITUENTS, frequencyOf, type Harmonic } from "../models/mod.ts";
import { luSolver } from "../numerics/mod.ts";
import {
  type Chart,
  Checks,
  Described,
  type Description,
  formatDuration,
  formatQuantity,
  show,
} from "../support/mod.ts";
import { mean, type Samples, samplesOf } from "./_samples.ts";

/** The tide that fits a record best. */
export class TideFit extends Described {
  /** What the tide leaves unexplained: the surge, and noise. */
  readonly residual: Series;

  /** @internal */
  constructor(
    /** The record that was fitted. */
    readonly record: Series,
    /** The mean level. */
    readonly mean: number,
    /** Each wave as amplitude × cos(ωt − phase), in the record's own time. A boundary takes this as its `level`. */
    readonly constituents: Readonly<Record<string, Required<Harmonic<number>>>>,
  ) {
    super();
    const { time, values, units, epoch } = record;
    this.residual = new Series({
      time,
      values: values.map((value, k) => value - this.at(time[k])),
      name: "residual",
      units,
      epoch,
    });
    Object.freeze(this);
  }

  /** The tide at a time, s, within the record or beyond it. */
  at(time: number): number {
    let level = this.mean;
    for (const name in this.constituents) {
      const { amplitude, phase, period } = this.constituents[name];
      level += amplitude * Math.cos(2 * Math.PI * time / period - phase * DEGREE);
    }
    return level;
  }

  /** The mean, the misfit and a table of the constituents. */
  override describe(): Description {
    const { name, units } = this.record;
    const misfit = Math.sqrt(mean(this.residual.values.filter(Number.isFinite).map((value) => value * value)));
    return {
      headline: `Tide${name && ` of "${name}"`}`,
      details: [["mean", formatQuantity(this.mean, units)], ["RMS residual", formatQuantity(misfit, units)]],
      table: {
        columns: ["constituent", "period (h)", `amplitude${units && ` (${units})`}`, "phase (°)"],
        rows: Object.entries(this.constituents).map((
          [key, wave],
        ) => [key, wave.period / 3600, wave.amplitude, wave.phase]),
      },
    };
  }

  /** @internal */
  override chart(): Chart {
    const { time, values, name, units } = this.record;
    const curves = [["record", values], ["residual", this.residual.values]] as const;
    return {
      ...{ title: name, x: { label: "time", kind: "time" }, y: { units } },
      marks: curves.map(([label, y]) => ({ type: "curve", x: time, y, label })),
    };
  }
}

/** Why a constituent cannot be fitted beside some others, if it cannot. `cycles` is the drift that tells two apart. */
function obstacle(
  name: string,
  others: readonly string[],
  { step, span }: Samples,
  cycles: number,
): string | undefined {
  const frequency = frequencyOf(name);
  if (frequency * step >= 0.99 * Math.PI) return `samples ${formatDuration(step)} apart are too sparse for ${name}`;
  for (const other of [undefined, ...others]) {
    const needed = cycles * 2 * Math.PI / Math.abs(frequency - (other ? frequencyOf(other) : 0));
    if (span >= needed) continue;
    return `telling ${name} from ${other ?? "the mean"} takes ${formatDuration(needed)}, and the record has ${
      formatDuration(span)
    }`;
  }
}

function chosenConstituents(samples: Samples, asked: readonly string[] | undefined, check: Checks): string[] {
  if (asked !== undefined && (!Array.isArray(asked) || asked.length === 0)) {
    throw check.type(`constituents must be an array of names such as ["M2", "S2"], got ${show(asked)}`);
  }
  const chosen: string[] = [];
  for (const name of new Set(asked ?? CONSTITUENTS)) {
    // Rayleigh's criterion picks the default. A list is trusted until the fit would be mostly noise.
    const problem = obstacle(check.choice("constituents", name, CONSTITUENTS), chosen, samples, asked ? 0.25 : 0.99);
    if (problem && asked) throw check.range(`${problem}; leave it out`);
    if (!problem) chosen.push(name);
  }
  if (chosen.length === 0) throw check.range(`${obstacle("M2", [], samples, 0.99)}; use a longer or denser record`);
  return chosen;
}

/**
 * Fits a mean and tidal constituents to a record by least squares. Gaps and uneven times do no harm. There are no
 * nodal corrections, and phases refer to the record's t = 0, so these are not a port's official constants.
 *
 * @param options `constituents` names those to fit. Default: all that the record is long and dense enough to tell apart.
 *
 * @example Recover a tide
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { fitTide, hours, Series } from "../../mod.ts";
 *
 * const time = Array.from({ length: 720 }, (_, k) => k * hours);
 * const record = new Series({ time, values: time.map((t) => 0.4 * Math.sin(2 * Math.PI * t / (12 * hours))) });
 * assertAlmostEquals(fitTide(record).constituents.S2.phase, 90, 1e-6);
 * ```
 */
export function fitTide(record: Series, options: { constituents?: readonly string[] } = {}): TideFit {
  const check = new Checks("fit tide");
  const samples = samplesOf(check, "the record", record, 3);
  const names = chosenConstituents(samples, check.options(options, ["constituents"]).constituents, check);
  const [frequencies, size] = [names.map(frequencyOf), 1 + 2 * names.length];
  const rows = Array.from({ length: size }, () => new Float64Array(size));
  const [solution, basis] = [new Float64Array(size), new Float64Array(size).fill(1)];
  samples.time.forEach((time, sample) => {
    frequencies.forEach((frequency, k) => {
      basis[2 * k + 1] = Math.cos(frequency * time);
      basis[2 * k + 2] = Math.sin(frequency * time);
    });
    for (let i = 0; i < size; i++) {
      solution[i] += basis[i] * samples.values[sample];
      for (let j = 0; j <= i; j++) rows[i][j] += basis[i] * basis[j];
    }
  });
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) rows[j][i] = rows[i][j];
  const solve = luSolver(rows);
  // Long gaps can leave two waves alike at every sample. Well apart, each has a variance of 2 / samples.
  const inflation = (k: number): number => {
    const unit = new Float64Array(size).fill(1, k, k + 1);
    solve!(unit);
    return Math.abs(unit[k]) * samples.time.length / 2;
  };
  if (!solve || [...basis.keys()].some((k) => !(inflation(k) < 1e4))) {
    throw check.range(
      `the record's ${samples.time.length} values cannot tell ${names.join(", ")} apart; name fewer constituents`,
    );
  }
  solve(solution);
  const waves = names.map((name, k) => {
    const [cos, sin] = solution.subarray(2 * k + 1);
    const phase = (Math.atan2(sin, cos) / DEGREE + 360) % 360;
    return [name, {
      amplitude: Math.hypot(cos, sin),
      phase,
      period: 2 * Math.PI / frequencies[k],
      units: record.units,
    }];
  });
  return new TideFit(record, solution[0], Object.fromEntries(waves));
}
