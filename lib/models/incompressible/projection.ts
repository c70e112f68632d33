import { EllipticSolver } from "../../numerics/mod.ts";
import { StageFailure } from "../../solvers/mod.ts";
import type { Faces } from "./faces.ts";

/** Removes the divergence of a velocity on cut faces by the gradient of a potential. See Ng, Min and Gibou (2009). */
export class Projection {
  readonly #solver: EllipticSolver;
  /** For each cell its four faces: west, east, south and north. */
  readonly #around: Int32Array;
  /** For each face, the weight of a potential beside it in the gradient there. On an outflow the potential is zero. */
  readonly #reach: Float64Array;
  readonly #right: Float64Array;

  constructor(readonly faces: Faces) {
    const { whole: { size: [width, height], spacing, periodic }, gaps, free, edges } = faces;
    const [weights, reach] = [gaps.map(() => 0), this.#reach = gaps.map(() => 0)];
    for (const axis of [0, 1]) {
      faces.each(axis, (i, j, at) => {
        reach[at] = free[at] * (faces.sideOf(axis, axis ? j : i) ? 2 : 1) / spacing[axis];
        weights[at] = gaps[at] * reach[at] / spacing[axis];
      });
    }
    this.#solver = new EllipticSolver({
      width,
      height,
      periodic,
      xWeights: weights.subarray(0, edges[1]),
      yWeights: weights.subarray(edges[1]),
    });
    this.#around = new Int32Array(4 * width * height).map((_, entry) => {
      const [cell, axis, up] = [entry >> 2, entry >> 1 & 1, entry & 1];
      return faces.index(axis, cell % width + up * (1 - axis), Math.floor(cell / width) + up * axis);
    });
    this.#right = new Float64Array(width * height);
  }

  /** The largest net flow into or out of a cell, over the area of a whole one, 1/s. */
  divergence(velocity: Float64Array): number {
    const { gaps, whole: { spacing: [dx, dy] } } = this.faces, around = this.#around, right = this.#right;
    let most = 0;
    for (let cell = 0; cell < right.length; cell++) {
      const w = around[4 * cell], e = around[4 * cell + 1], s = around[4 * cell + 2], n = around[4 * cell + 3];
      right[cell] = (gaps[w] * velocity[w] - gaps[e] * velocity[e]) / dx +
        (gaps[s] * velocity[s] - gaps[n] * velocity[n]) / dy;
      most = Math.max(most, Math.abs(right[cell]));
    }
    return most;
  }

  /**
   * Projects a velocity, or its tendency, in place.
   *
   * @param potential A first guess, which the potential replaces. For a tendency it is the pressure.
   */
  apply(velocity: Float64Array, potential: Float64Array, tolerance: number): void {
    const around = this.#around, reach = this.#reach;
    if (!Number.isFinite(this.divergence(velocity))) return;
    const { converged, residual } = this.#solver.solve(this.#right, potential, tolerance);
    if (!converged && Number.isFinite(residual)) {
      throw new StageFailure("the pressure did not converge", "remove slivers from the shape, or use squarer cells");
    }
    for (let entry = 0; entry < around.length; entry++) {
      velocity[around[entry]] += (entry & 1 ? 1 : -1) * reach[around[entry]] * potential[entry >> 2];
    }
  }
}
