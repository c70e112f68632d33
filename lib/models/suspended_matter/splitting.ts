/** The scheme of Peaceman and Rachford between the layers and the columns of a box. See Sukhinov and Sidoryakina (2021). */
import { gmres, TridiagonalSolver } from "../../numerics/mod.ts";

const NEIGHBOURS = ["own", "west", "east", "south", "north", "middle", "below", "above"] as const;

/** Points whose values are prescribed: 1 at each, and their values at the end of the step. */
export interface Prescribed {
  readonly where: Uint8Array;
  readonly next: Float64Array;
}

/** dy/dt + A y = f, where A is a five-point operator in each layer plus a three-point one in each column. */
export class SplitOperator {
  /** For each point, layer after layer, the weights of A. `own` and `middle` are its diagonal in the layer and the column. */
  readonly weights: Readonly<Record<typeof NEIGHBOURS[number], Float64Array>>;
  readonly #basis: Float64Array[] = [];

  constructor(readonly width: number, readonly height: number, readonly layers: number) {
    this.weights = Object.fromEntries(
      NEIGHBOURS.map((name) => [name, new Float64Array(width * height * layers)]),
    ) as SplitOperator["weights"];
  }

  /** The column's part of A y at a point. */
  #vertical(y: Float64Array, at: number): number {
    const { middle, below, above } = this.weights, cells = this.width * this.height;
    return middle[at] * y[at] + (at >= cells ? below[at] * y[at - cells] : 0) +
      (at + cells < y.length ? above[at] * y[at + cells] : 0);
  }

  /** Replaces one layer by (I + weight A)⁻¹ times it. The layer wraps round, where its weights say so. */
  #solveLayer(first: number, layer: Float64Array, weight: number, where?: Uint8Array): boolean {
    const { width, weights: { own, west, east, south, north } } = this, cells = layer.length;
    const apply = (y: Float64Array, into: Float64Array): void => {
      for (let row = 0; row < cells; row += width) {
        const under = (row + cells - width) % cells - row, over = (row + width) % cells - row;
        for (let k = row, last = row + width - 1; k <= last; k++) {
          const at = first + k;
          into[k] = where?.[at] ? y[k] : y[k] + weight * (own[at] * y[k] + west[at] * y[k > row ? k - 1 : last] +
                east[at] * y[k < last ? k + 1 : row] + south[at] * y[k + under] + north[at] * y[k + over]);
        }
      }
    };
    return !(gmres(apply, layer, 1e-13, this.#basis) > 1e-10);
  }

  /**
   * One step: implicit in the layers for its first half, and in the columns for its second.
   *
   * @param forcing f in the middle of the step.
   * @returns The values half-way and at the end; `undefined` if a layer could not be solved.
   */
  step(
    y: Float64Array,
    forcing: Float64Array,
    dt: number,
    held?: Prescribed,
  ): { half: Float64Array; next: Float64Array } | undefined {
    const { layers, weights: { middle, below, above } } = this, cells = this.width * this.height;
    const change = held?.next.map((value, at) => value - y[at]);
    // Half-way a prescribed point takes the value that both halves of the step imply, or the order would fall.
    const right = y.map((value, at) =>
      held?.where[at]
        ? value + change![at] / 2 + dt / 4 * this.#vertical(change!, at)
        : value + dt / 2 * (forcing[at] - this.#vertical(y, at))
    );
    const half = right.slice(), next = right.slice();
    for (let first = 0; first < y.length; first += cells) {
      if (!this.#solveLayer(first, half.subarray(first, first + cells), dt / 2, held?.where)) return undefined;
    }
    const solver = new TridiagonalSolver(layers),
      [lower, diagonal, upper, column] = [0, 1, 2, 3].map(() => new Float64Array(layers));
    for (let cell = 0; cell < cells; cell++) {
      for (let k = 0, at = cell; k < layers; k++, at += cells) {
        const weight = held?.where[at] ? 0 : dt / 2;
        lower[k] = weight * below[at];
        diagonal[k] = 1 + weight * middle[at];
        upper[k] = weight * above[at];
        column[k] = held?.where[at] ? held.next[at] : 2 * half[at] - right[at] + dt / 2 * forcing[at];
      }
      solver.solve({ lower, diagonal, upper }, column);
      for (let k = 0; k < layers; k++) next[k * cells + cell] = column[k];
    }
    return { half, next };
  }
}
