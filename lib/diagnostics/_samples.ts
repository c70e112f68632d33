import { Series } from "../grids/mod.ts";
import type { Checks } from "../support/mod.ts";

/** The samples of a series that are not missing. */
export interface Samples {
  readonly time: readonly number[];
  readonly values: readonly number[];
  /** The median time between two, s. */
  readonly step: number;
  /** The time from the first to the last, s. */
  readonly span: number;
}

/** The samples of what should be a series with at least a few. */
export function samplesOf(check: Checks, name: string, given: Series, fewest: number): Samples {
  const series = check.instance(name, given, Series, "a Series, such as a gauge of a result or readSeries() gives");
  const present = (_: number, index: number): boolean => Number.isFinite(series.values[index]);
  const [time, values] = [series.time.filter(present), series.values.filter(present)];
  if (time.length < fewest) throw check.range(`${name} has ${time.length} values, and at least ${fewest} are needed`);
  const steps = Float64Array.from(time.slice(1), (later, index) => later - time[index]).sort();
  return { time, values, step: steps[steps.length >> 1], span: time[time.length - 1] - time[0] };
}

/** The mean of some numbers. */
export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Where the parabola through three evenly spaced values peaks, in steps from the middle one. */
export function vertex(before: number, at: number, after: number): number {
  const shift = (before - after) / (2 * (before - 2 * at + after));
  return Math.abs(shift) <= 0.5 ? shift : 0;
}
