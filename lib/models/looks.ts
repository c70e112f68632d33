/** When to look at inputs that change in time, and how many steps follow them. */
import { CENTRE, type Forcing, Series, type StructuredGrid } from "../grids/mod.ts";
import type { Checks } from "../support/mod.ts";
import { type Input, isSteady, rangeOf, readerOf } from "./readers.ts";

/** Where stability alone would allow fewer, a run that is left to choose its step takes this many. */
export const FEWEST_STEPS = 200;

/** The times within a span at which a forcing may peak: those of its frames, or else `most` that are spread over it. */
export function looksAt({ frames }: Forcing, span: readonly number[], most = FEWEST_STEPS): number[] {
  const [first, last] = rangeOf(span), times = [first, last];
  for (let time = first; times.length <= FEWEST_STEPS;) {
    const [earlier, later] = frames.around(time + 1e-9 * (last - first));
    if (earlier === later) break;
    if (later >= last) return times;
    times.push(time = later);
  }
  // The golden ratio keeps the looks from all falling on the zeros of a periodic input.
  return [first, last, ...Array.from({ length: most }, (_, k) => first + (last - first) * ((k + 1) * 0.618034 % 1))];
}

/** Some times, and those between them at which any input is least or greatest, which a few looks would miss. */
export function withPeaks(
  times: readonly number[],
  inputs: Readonly<Record<string, Input>>,
  grid: StructuredGrid,
  check: Checks,
): number[] {
  const [first, last] = rangeOf(times), most = Math.min(FEWEST_STEPS, 2e6 / (grid.x.length * grid.y.length));
  const peaks = Object.entries(inputs).flatMap(([name, input]) => {
    if (isSteady(input) || !(first < last)) return [];
    const [looks, read] = input instanceof Series
      ? [[...input.time].filter((time) => time > first && time < last), (time: number) => [input.at(time)]]
      : [looksAt(input, times, Math.max(most, 16)), readerOf(name, input, grid, CENTRE, check)];
    const ranges = looks.map((time) => rangeOf(read(time)));
    return [0, 1].flatMap((end) => {
      const values = ranges.map((range) => range[end]);
      return looks[values.indexOf(rangeOf(values)[end])] ?? [];
    });
  });
  return [...new Set([...times, ...peaks])];
}

/** The longest step that gives a span of times its fewest steps, so that it follows sources and reactions; `Infinity` for no span. */
export function resolvingStep(times: readonly number[]): number {
  const [first, last] = rangeOf(times);
  return (last - first) / FEWEST_STEPS || Infinity;
}
