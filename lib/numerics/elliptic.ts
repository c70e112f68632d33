/** Poisson and Helmholtz problems on masked grids with variable coefficients. */
import { type EllipticOperator, GridLevel } from "./multigrid.ts";

/** How a solve ended. */
export interface EllipticOutcome {
  readonly iterations: number;
  /** The norm of the residual over that of the right side. */
  readonly residual: number;
  readonly converged: boolean;
}

const MOST_ITERATIONS = 500;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The cells of each connected basin in which nothing holds the level, so that a constant solves A p = 0. */
function floatingBasins(level: GridLevel): Int32Array[] {
  const { width, height, stride, west, south, own, diagonal, periodic } = level;
  const [seen, basins] = [new Uint8Array(diagonal.length), [] as Int32Array[]];
  for (let seed = 0; seed < diagonal.length; seed++) {
    if (seen[seed] || diagonal[seed] === 0) continue;
    const cells = [seed];
    let held = false;
    const reach = (weight: number, i: number, j: number): void => {
      if (weight === 0) return;
      if ((!periodic[0] && (i < 0 || i === width)) || (!periodic[1] && (j < 0 || j === height))) held = true;
      else {
        const at = level.index((i + width) % width, (j + height) % height);
        if (!seen[at]) cells.push(at);
        seen[at] = 1;
      }
    };
    seen[seed] = 1;
    for (const at of cells) {
      const i = at % stride - 1, j = Math.floor(at / stride) - 1;
      held ||= own[at] > 0;
      reach(west[at], i - 1, j);
      reach(west[at + 1], i + 1, j);
      reach(south[at], i, j - 1);
      reach(south[at + stride], i, j + 1);
    }
    if (!held) basins.push(Int32Array.from(cells).sort());
  }
  return basins;
}

/**
 * Conjugate gradients, preconditioned by a multigrid cycle. In a basin that nothing holds, the mean of the right side
 * is left out and the solution has a mean of zero. A solve allocates no array.
 */
export class EllipticSolver {
  readonly #level: GridLevel;
  readonly #basins: readonly Int32Array[];
  readonly #work: readonly Float64Array[];

  constructor(operator: EllipticOperator) {
    const level = this.#level = GridLevel.of(operator);
    this.#basins = floatingBasins(level);
    this.#work = [0, 1, 2].map(() => level.newArray());
  }

  #removeMeans(values: Float64Array): void {
    for (const cells of this.#basins) {
      let sum = 0;
      for (let k = 0; k < cells.length; k++) sum += values[cells[k]];
      const mean = sum / cells.length;
      for (let k = 0; k < cells.length; k++) values[cells[k]] -= mean;
    }
  }

  /** Visits the cells that take part, with their place in a plain array and in one with a border. */
  #eachCell(visit: (plain: number, bordered: number) => void): void {
    const { width, height, stride, diagonal } = this.#level;
    for (let j = 0, plain = 0; j < height; j++) {
      for (let i = 0, at = (j + 1) * stride + 1; i < width; i++, at++, plain++) if (diagonal[at] > 0) visit(plain, at);
    }
  }

  /**
   * Solves A p = right, both row after row. Cells that take no part are neither read nor written.
   *
   * @param p A first guess, which the solution replaces.
   * @param tolerance The residual at which to stop, relative to the right side.
   */
  solve(right: Float64Array, p: Float64Array, tolerance = 1e-10): EllipticOutcome {
    const level = this.#level, { right: residual, answer } = level, [x, direction, product] = this.#work;
    this.#eachCell((plain, at) => {
      x[at] = p[plain];
      residual[at] = right[plain];
    });
    this.#removeMeans(residual);
    const size = Math.sqrt(dot(residual, residual));
    if (size === 0) x.fill(0);
    level.apply(x, product);
    for (let at = 0; at < x.length; at++) residual[at] -= product[at];
    direction.fill(0);
    let left = Math.sqrt(dot(residual, residual)), iterations = 0;
    for (let before = 1; left > tolerance * size && iterations < MOST_ITERATIONS; iterations++) {
      this.#removeMeans(residual);
      level.cycle();
      const now = dot(residual, answer), keep = now / before;
      for (let at = 0; at < x.length; at++) direction[at] = answer[at] + keep * direction[at];
      const stride = now / level.apply(direction, product);
      for (let at = 0; at < x.length; at++) {
        x[at] += stride * direction[at];
        residual[at] -= stride * product[at];
      }
      left = Math.sqrt(dot(residual, residual));
      before = now;
    }
    this.#removeMeans(x);
    this.#eachCell((plain, at) => void (p[plain] = x[at]));
    return { iterations, residual: size > 0 ? left / size : left, converged: left <= tolerance * size };
  }
}
