/** Positions along one ascending axis. */

/** Two neighbouring indices, and the weight of the second in a linear interpolation. */
export type Bracket = readonly [low: number, high: number, weight: number];

/** Coordinates in files are rounded. An error under this share of a cell is taken as rounding. */
export const DRIFT = 0.02;

/** The mean distance between points; 0 for a single point. */
export function meanSpacing(axis: readonly number[]): number {
  return axis.length > 1 ? (axis[axis.length - 1] - axis[0]) / (axis.length - 1) : 0;
}

/** Whether the points are evenly spaced, but for rounding. */
export function isEven(axis: readonly number[]): boolean {
  const spacing = meanSpacing(axis);
  return axis.every((value, index) => Math.abs(value - axis[0] - index * spacing) <= DRIFT * spacing);
}

/** The outer edges of the first and last cells, half a spacing beyond the end points. */
export function edgesOf(axis: readonly number[]): [number, number] {
  const last = axis.length - 1;
  if (last === 0) return [axis[0], axis[0]];
  return [axis[0] - (axis[1] - axis[0]) / 2, axis[last] + (axis[last] - axis[last - 1]) / 2];
}

/** `value` moved by whole periods into [start, start + period). */
export function wrap(value: number, start: number, period: number): number {
  return value - period * Math.floor((value - start) / period);
}

/**
 * The points either side of `value`, or `undefined` beyond the outer cells. With a period the axis closes on itself.
 * A value within rounding of a point gets that point alone, so that sampling at the points is exact.
 */
export function bracket(axis: readonly number[], value: number, period?: number): Bracket | undefined {
  const last = axis.length - 1;
  if (period !== undefined && (value < axis[0] || value > axis[last])) {
    value = wrap(value, axis[0], period);
    if (value > axis[last]) return snap(last, 0, (value - axis[last]) / (axis[0] + period - axis[last]));
  }
  if (!(value >= axis[0] && value <= axis[last])) {
    const [low, high] = edgesOf(axis);
    const slack = 1e-6 * meanSpacing(axis);
    if (!(value >= low - slack && value <= high + slack)) return undefined;
    return value < axis[0] ? [0, 0, 0] : [last, last, 0];
  }
  let [low, high] = [0, last];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (axis[middle] <= value) low = middle;
    else high = middle;
  }
  return low === high ? [low, low, 0] : snap(low, high, (value - axis[low]) / (axis[high] - axis[low]));
}

function snap(low: number, high: number, weight: number): Bracket {
  if (weight < 1e-10) return [low, low, 0];
  return weight > 1 - 1e-10 ? [high, high, 0] : [low, high, weight];
}

/** Indices into a `[y][x]` array with their weights, which sum to one. */
export type Weights = readonly (readonly [index: number, weight: number])[];

/** Bilinear weights over the corners that are present; none if the nearest corner is missing. */
export function bilinear(x: Bracket, y: Bracket, width: number, present: (index: number) => boolean): Weights {
  const corners: [number, number][] = [
    [y[0] * width + x[0], (1 - x[2]) * (1 - y[2])],
    [y[0] * width + x[1], x[2] * (1 - y[2])],
    [y[1] * width + x[0], (1 - x[2]) * y[2]],
    [y[1] * width + x[1], x[2] * y[2]],
  ];
  const heaviest = Math.max(corners[0][1], corners[1][1], corners[2][1], corners[3][1]);
  const kept = corners.filter(([index, weight]) => weight > 0 && present(index));
  if (!kept.some(([, weight]) => weight >= heaviest - 1e-6)) return [];
  const total = kept.reduce((sum, [, weight]) => sum + weight, 0);
  return kept.map(([index, weight]) => [index, weight / total]);
}
