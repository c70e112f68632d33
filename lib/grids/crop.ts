import type { Checks } from "../support/mod.ts";
import { meanSpacing, wrap } from "./axis.ts";

/** The points kept along one axis: where they were, and their positions afterwards. */
export interface Selection {
  readonly indices: number[];
  readonly positions: number[];
}

/** A point this near a limit, as a share of the spacing, lies on it. */
const SLACK = 1e-3;

/** The points of an axis between two limits, or all of them. */
export function cropAxis(axis: readonly number[], limits?: readonly number[]): Selection {
  const slack = SLACK * meanSpacing(axis);
  const [low, high] = limits ?? [-Infinity, Infinity];
  const indices = [...axis.keys()].filter((index) => axis[index] >= low - slack && axis[index] <= high + slack);
  return { indices, positions: indices.map((index) => axis[index]) };
}

/** The longitudes met going east from one limit to the other, renumbered to follow on from the first. */
export function cropLongitudes(axis: readonly number[], [west, east]: readonly number[], check: Checks): Selection {
  const spacing = meanSpacing(axis);
  const slack = SLACK * spacing;
  const end = east < west ? east + 360 : east;
  const points = axis.map((value, index) => ({ index, position: wrap(value, west - slack, 360) }))
    .filter(({ position }) => position <= end + slack)
    .sort((a, b) => a.position - b.position)
    // A global file may repeat its first meridian at the end.
    .filter(({ position }, rank, all) => rank === 0 || position - all[rank - 1].position > 0.02 * spacing);
  const widest = axis.reduce((most, value, index) => Math.max(most, index > 0 ? value - axis[index - 1] : 0), 0);
  if (points.some(({ position }, rank) => rank > 0 && position - points[rank - 1].position > 1.5 * widest)) {
    throw check.range(
      `going east from ${west} to ${east} leaves the field and enters it again; give x as [west, east]`,
    );
  }
  return { indices: points.map(({ index }) => index), positions: points.map(({ position }) => position) };
}
