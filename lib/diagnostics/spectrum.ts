import { DEGREE, EARTH_RADIUS, Field, isEven, meanSpacing, Series } from "../grids/mod.ts";
import { Fourier } from "../numerics/mod.ts";
import {
  type Chart,
  Checks,
  Described,
  type Description,
  formatDuration,
  formatLength,
  formatNumber,
} from "../support/mod.ts";
import { mean, samplesOf, vertex } from "./_samples.ts";

/** How variance is spread over frequency. The area under `density` is the variance. */
export class Spectrum extends Described {
  /** Cycles per second, or per metre for a field, from the lowest above zero. */
  readonly frequency: readonly number[];
  /** Variance per unit of frequency. */
  readonly density: readonly number[];
  /** The periods or wavelengths of the local maxima, strongest first, to a fraction of the resolution. */
  readonly peaks: readonly number[];

  /** @internal */
  constructor(density: readonly number[], resolution: number, readonly over: "s" | "m", readonly units: string) {
    super();
    this.frequency = Object.freeze(density.map((_, k) => (k + 1) * resolution));
    this.density = Object.freeze(density);
    const maxima = [...density.keys()].filter((k) =>
      density[k] > (density[k - 1] ?? 0) && density[k] >= (density[k + 1] ?? 0)
    );
    const refined = (k: number): number =>
      k + 1 + vertex(Math.log(density[k - 1]), Math.log(density[k]), Math.log(density[k + 1]));
    this.peaks = Object.freeze(
      maxima.sort((a, b) => density[b] - density[a]).map((k) => 1 / (resolution * refined(k))),
    );
    Object.freeze(this);
  }

  /** The variance and the strongest peaks. */
  override describe(): Description {
    const format = this.over === "s" ? formatDuration : formatLength;
    const variance = this.density.reduce((sum, value) => sum + value, 0) * this.frequency[0];
    return {
      headline: `Spectrum of ${this.density.length} frequencies`,
      details: [["variance", formatNumber(variance)], [
        "peaks",
        this.peaks.slice(0, 5).map((peak) => format(peak)).join(", ") || "none",
      ]],
    };
  }

  /** @internal */
  override chart(): Chart {
    return {
      x: { label: "frequency", units: `1/${this.over}`, log: true },
      y: { label: "spectral density", units: this.units && `(${this.units})² ${this.over}`, log: true },
      marks: [{ type: "curve", x: this.frequency, y: this.density }],
    };
  }
}

/** The mean one-sided density of some lines of equal length. A line that is not periodic is tapered by Hann's window. */
function densityOf(lines: readonly (readonly number[])[], step: number, periodic: boolean): number[] {
  const n = lines[0].length;
  const window = lines[0].map((_, k) => periodic ? 1 : Math.sin(Math.PI * (k + 0.5) / n) ** 2);
  const scale = step / (n * mean(window.map((weight) => weight * weight)) * lines.length);
  const [fourier, data, density] = [new Fourier(n), new Float64Array(2 * n), new Array<number>(n >> 1).fill(0)];
  for (const line of lines) {
    const level = mean(line);
    line.forEach((value, k) => data.set([window[k] * (value - level), 0], 2 * k));
    fourier.forward(data);
    for (let k = 1; 2 * k <= n; k++) {
      density[k - 1] += (2 * k === n ? 1 : 2) * scale * (data[2 * k] ** 2 + data[2 * k + 1] ** 2);
    }
  }
  return density;
}

/** Gaps are bridged by straight lines, up to this share of a record. */
const MOST_MISSING = 0.25;

function ofSeries(series: Series, segments: number, check: Checks): Spectrum {
  const { time, values, step: usual, span } = samplesOf(check, "the record", series, 4 * (segments + 1));
  const missing = time.reduce((sum, at, k) => k > 0 && at - time[k - 1] > 5 * usual ? sum + at - time[k - 1] : sum, 0);
  if (missing > MOST_MISSING * span) {
    throw check.range(
      `gaps take up ${formatDuration(missing)} of the record's ${formatDuration(span)}; use a part without them`,
    );
  }
  const [whole, count] = [new Series({ time, values }), Math.round(span / usual) + 1];
  const step = span / (count - 1);
  const even = Array.from({ length: count }, (_, k) => whole.at(Math.min(time[0] + k * step, time[time.length - 1])));
  const length = Math.floor(2 * count / (segments + 1));
  const lines = Array.from({ length: segments }, (_, k) => even.slice(k * length >> 1, (k * length >> 1) + length));
  return new Spectrum(densityOf(lines, step, false), 1 / (length * step), "s", series.units);
}

function ofField({ x, y, values, geographic, period, units }: Field, check: Checks): Spectrum {
  if (x.length < 4 || !isEven(x)) throw check.range("the field needs four or more evenly spaced columns; resample it");
  const rows = y.map((north, j) => ({ north, line: [...values.data.subarray(j * x.length, (j + 1) * x.length)] }))
    .filter(({ line }) => line.every(Number.isFinite));
  if (rows.length === 0) throw check.range("every row of the field has missing values; crop it to open water");
  const metres = geographic ? EARTH_RADIUS * DEGREE * Math.cos(mean(rows.map(({ north }) => north)) * DEGREE) : 1;
  const step = metres * meanSpacing(x);
  return new Spectrum(
    densityOf(rows.map(({ line }) => line), step, period[0] !== undefined),
    1 / (x.length * step),
    "m",
    units,
  );
}

/**
 * The spectrum of a series in time, by Welch's (1967) method, or of a field along x, averaged over its complete rows.
 * A series is first put on even times, so a gauge of a run with a varying step will do.
 *
 * @param options `segments` is the number of half-overlapping pieces of a series to average, which trades resolution
 *   for less noise. Default 1.
 *
 * @example Find a period
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { Series, spectrum } from "../../mod.ts";
 *
 * const time = Array.from({ length: 500 }, (_, k) => k);
 * assertAlmostEquals(spectrum(new Series({ time, values: time.map((t) => Math.sin(t / 3)) })).peaks[0], 6 * Math.PI, 0.02);
 * ```
 */
export function spectrum(data: Series | Field, options: { segments?: number } = {}): Spectrum {
  const check = new Checks("find spectrum");
  const { segments = 1 } = check.options(options, data instanceof Field ? [] : ["segments"]);
  if (data instanceof Field) return ofField(data, check);
  return ofSeries(data, check.number("segments", segments, { min: 1, integer: true }), check);
}
