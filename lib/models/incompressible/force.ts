/** The body force of a flow, and what it asks of the step. */
import type { Place, StructuredGrid } from "../../grids/mod.ts";
import type { Checks } from "../../support/mod.ts";
import { FEWEST_STEPS } from "../looks.ts";
import { type Input, isSteady, largestOf, type Reader, readerOf, spansOf } from "../readers.ts";

/** A force read at the points of a grid during one run. */
export class Force {
  /** One for each axis. */
  readonly readers: readonly Reader[];
  readonly steady: boolean;
  /** The longest step that follows its changes, and so strides over no gust in calm water, s. */
  readonly longestStep: number;
  /** The last time at which it is sure to be known. */
  readonly #horizon: number;

  /** @param until When the run ends. */
  constructor(
    readonly parts: readonly Input[],
    grid: StructuredGrid,
    places: readonly Place[],
    check: Checks,
    until = Infinity,
  ) {
    this.readers = parts.map((part, axis) => readerOf(`bodyForce.${"xy"[axis]}`, part, grid, places[axis], check));
    this.steady = parts.every(isSteady);
    this.#horizon = Math.min(until, ...spansOf({ x: parts[0], y: parts[1] }).map(({ span }) => span[1]));
    this.longestStep = this.steady ? Infinity : this.#horizon / FEWEST_STEPS;
  }

  /** Its greatest component at a time, m/s². */
  most(time: number): number {
    return Math.max(...this.readers.map((read, axis) => this.parts[axis] === 0 ? 0 : largestOf(read(time))));
  }

  /** The step that `limit` allows for the force now, shortened if the force is greater at the end of that step. */
  step(time: number, limit: (force: number) => number): number {
    const now = this.most(time), dt = Math.min(limit(now), this.longestStep);
    if (this.steady || dt === Infinity) return dt;
    return Math.min(dt, limit(Math.max(now, this.most(Math.min(time + dt, this.#horizon)))));
  }
}
