/** Values at departure points: the semi-Lagrangian step, which also starts the methods that keep older levels. */
import {
  cellWidth,
  CENTRE,
  onEdge,
  type Place,
  shapeAt,
  type StructuredGrid,
  waterMask,
  waterTest,
} from "../../grids/mod.ts";
import { isSteady, type Reader, readerOf } from "../readers.ts";
import type { Problem } from "./problem.ts";

/** Lagrange interpolation among the points of a place. The stencil shrinks where it would meet land or a side. */
class Interpolation {
  readonly width: number;
  readonly height: number;
  readonly wet?: Uint8Array;
  readonly #weights = [new Float64Array(8), new Float64Array(8)];
  readonly #indices = [new Int32Array(8), new Int32Array(8)];

  constructor(readonly grid: StructuredGrid, place: Place, readonly degree: number) {
    const [width, height] = [this.width, this.height] = shapeAt(grid, place);
    if (!waterMask(grid) && place === CENTRE) return;
    const wet = waterTest(grid, place, "all");
    this.wet = new Uint8Array(width * height).map((_, at) => Number(wet(at % width, Math.floor(at / width))));
  }

  /** Prepares one axis, and returns the number of points along it. */
  #prepare(axis: number, position: number, wanted: number): number {
    const size = axis === 0 ? this.width : this.height, weights = this.#weights[axis], indices = this.#indices[axis];
    const periodic = this.grid.periodic[axis];
    if (!periodic) position = Math.min(Math.max(position, 0), size - 1);
    const below = Math.floor(position);
    const half = below === position ? 0 : periodic ? wanted / 2 : Math.min(wanted / 2, below + 1, size - 1 - below);
    const count = Math.max(1, 2 * half), first = half === 0 ? below : below - half + 1;
    for (let k = 0; k < count; k++) {
      let above = 1, under = 1;
      for (let other = 0; other < count; other++) {
        if (other === k) continue;
        above *= position - first - other;
        under *= k - other;
      }
      weights[k] = above / under;
      indices[k] = first + k >= 0 && first + k < size ? first + k : ((first + k) % size + size) % size;
    }
    return count;
  }

  /** The value at a position counted in points; NaN if no point round it is wet. */
  at(values: Float64Array, x: number, y: number, points = this.degree + 1): number {
    const columns = this.#prepare(0, x, points), rows = this.#prepare(1, y, points);
    const weights = this.#weights, indices = this.#indices, { wet, width } = this;
    let sum = 0, total = 0;
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) {
        const at = indices[1][j] * width + indices[0][i], weight = weights[1][j] * weights[0][i];
        if (wet && !wet[at]) {
          if (points > 2) return this.at(values, x, y, points - 2);
          continue;
        }
        sum += weight * values[at];
        total += weight;
      }
    }
    return sum / total;
  }
}

/** The Runge-Kutta stages of a path: how far along the step each lies, and its weight. */
const MIDPOINT = [[0, 0], [0.5, 1]], CLASSICAL = [[0, 1 / 6], [0.5, 1 / 3], [0.5, 1 / 3], [1, 1 / 6]];

/** Follows a problem's flow backwards from the points of a place. */
export class Departures {
  readonly #tracer: Interpolation;
  readonly #flow: Interpolation;
  readonly #velocity: readonly Reader[];
  readonly #sides: readonly Reader[];
  #cached?: { key: string; distances: Float64Array[] };

  constructor(readonly problem: Problem, readonly place: Place, readonly degree: number) {
    const { grid, check, velocity, sides } = problem;
    this.#tracer = new Interpolation(grid, place, degree);
    this.#flow = new Interpolation(grid, CENTRE, degree > 3 ? degree : 1);
    this.#velocity = velocity.map((part) => readerOf("velocity", part, grid, CENTRE, check));
    this.#sides = sides.map(({ name, axis, value }) =>
      readerOf(`boundaries.${name}`, value, grid, 1 << axis.index, check)
    );
  }

  /** For each axis, how many cells back along it the path to each point began. */
  #distances(time: number, dt: number, steps: readonly number[]): Float64Array[] {
    const { grid } = this.problem, { width, height } = this.#tracer;
    const [dx, dy] = [0, 1].map((axis) => onEdge(this.place, axis) ? -0.5 : 0);
    const zeros = (): Float64Array[] => [0, 1].map(() => new Float64Array(width * height));
    const distances = zeros();
    let last = zeros();
    for (const [along, weight] of this.degree > 3 ? CLASSICAL : MIDPOINT) {
      const slopes = zeros();
      this.#velocity.forEach((read, axis) => {
        const speeds = read(time + (1 - along) * dt),
          slope = slopes[axis],
          distance = distances[axis],
          [lastX, lastY] = last;
        const widths = grid.y.map((y) => cellWidth(grid, axis, y));
        const rates = speeds.map((speed, at) => speed * dt * steps[axis] / widths[Math.floor(at / grid.x.length)]);
        for (let j = 0, at = 0; j < height; j++) {
          for (let i = 0; i < width; i++, at++) {
            slope[at] = this.#flow.at(rates, i + dx - along * lastX[at], j + dy - along * lastY[at]) || 0;
            distance[at] += weight * slope[at];
          }
        }
      });
      last = slopes;
    }
    return distances;
  }

  /** A value at a position counted in cells, drawn towards that of an open side over the half cell next to it. */
  #withSides(value: number, x: number, y: number, values: readonly Float64Array[]): number {
    const { grid, sides } = this.problem;
    for (let k = 0; k < sides.length; k++) {
      const { axis: { index }, inward } = sides[k], along = index ? y : x;
      const beyond = inward > 0 ? -along : along - grid.size[index] + 1;
      if (beyond <= 0) continue;
      const [width, height] = shapeAt(grid, 1 << index);
      const nearest = (position: number, count: number, axis: number): number =>
        axis === index ? (inward > 0 ? 0 : count - 1) : Math.min(Math.max(Math.round(position), 0), count - 1);
      value += Math.min(1, 2 * beyond) * (values[k][nearest(y, height, 1) * width + nearest(x, width, 0)] - value);
    }
    return value;
  }

  /** The tracer after a step from a time, or after so many steps of each component of the flow. */
  carry(values: Float64Array, time: number, dt: number, steps: readonly number[] = [1, 1]): Float64Array {
    const key = `${this.problem.velocity.every(isSteady) ? "" : time} ${dt} ${steps}`;
    if (this.#cached?.key !== key) this.#cached = { key, distances: this.#distances(time, dt, steps) };
    const [backX, backY] = this.#cached.distances, { width, wet } = this.#tracer;
    const [dx, dy] = [0, 1].map((axis) => onEdge(this.place, axis) ? -0.5 : 0);
    const outside = steps.some((count) => count < 0) ? undefined : this.#sides.map((read) => read(time + dt / 2));
    return values.map((own, at) => {
      if (wet && !wet[at]) return 0;
      const x = at % width - backX[at], y = Math.floor(at / width) - backY[at];
      const found = this.#tracer.at(values, x, y), value = Number.isNaN(found) ? own : found;
      return outside ? this.#withSides(value, x + dx, y + dy, outside) : value;
    });
  }
}
