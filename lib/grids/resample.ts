import type { Checks } from "../support/mod.ts";
import { bracket, edgesOf, meanSpacing, type Weights } from "./axis.ts";
import { coverage, type Field, ownLongitude } from "./field.ts";

/** For each target point, the source points along one axis that make it, or `undefined` if it lies outside. */
function axisWeights(source: readonly number[], targets: readonly number[], width: number, period?: number): (
  | Weights
  | undefined
)[] {
  const last = source.length - 1;
  const [first, end] = edgesOf(source);
  const edge = (index: number): number =>
    index === 0 ? first : index > last ? end : (source[index - 1] + source[index]) / 2;
  const coarser = last > 0 && width > 1.001 * meanSpacing(source);
  return targets.map((target) => {
    const near = bracket(source, last === 0 ? source[0] : target, period);
    if (!near) return undefined;
    if (!coarser) return [[near[0], 1 - near[2]], [near[1], near[2]]];
    const overlaps: [number, number][] = [];
    for (let index = 0; index <= last; index++) {
      const turn = period ? period * Math.round((target - source[index]) / period) : 0;
      const overlap = Math.min(edge(index + 1) + turn, target + width / 2) -
        Math.max(edge(index) + turn, target - width / 2);
      if (overlap > 0) overlaps.push([index, overlap]);
    }
    return overlaps;
  });
}

/** A field's values on evenly spaced points: interpolated where those are finer, cell means where they are coarser. */
export function resampleValues(field: Field, x: readonly number[], y: readonly number[], check: Checks): Float64Array {
  const width = (axis: readonly number[]): number => axis.length > 1 ? meanSpacing(axis) : Number.MAX_VALUE;
  const columns = axisWeights(field.x, x.map((value) => ownLongitude(field, value)), width(x), field.period[0]);
  const rows = axisWeights(field.y, y, width(y), field.period[1]);
  const values = new Float64Array(x.length * y.length);
  rows.forEach((row, j) =>
    columns.forEach((column, i) => {
      if (!row || !column) {
        throw check.range(`the point (${x[i]}, ${y[j]}) lies outside the field, which covers ${coverage(field)}`);
      }
      let [sum, present, total] = [0, 0, 0];
      for (const [sourceRow, along] of row) {
        for (const [sourceColumn, across] of column) {
          const value = field.values.data[sourceRow * field.x.length + sourceColumn];
          total += along * across;
          if (Number.isNaN(value)) continue;
          sum += along * across * value;
          present += along * across;
        }
      }
      values[j * x.length + i] = present >= (0.5 - 1e-9) * total ? sum / present : NaN;
    })
  );
  return values;
}
