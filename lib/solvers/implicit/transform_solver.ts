/** A direct solver for Helmholtz problems whose coefficients do not vary along x. */
import type { Execution } from "../../kernels/mod.ts";
import { type EllipticOperator, type EllipticOutcome, Fourier } from "../../numerics/mod.ts";
import { BandedLines, type Entries, foldRing } from "./banded_lines.ts";

const ROUNDING = 1e-12;

/** Whether every row of an array is constant, leaving out so many entries at each end. */
function evenRows(values: Float64Array, width: number, ends = 0): boolean {
  return values.every((value, at) => {
    const i = at % width, first = values[at - i + ends];
    return i < ends || i >= width - ends ? value === 0 : Math.abs(value - first) <= ROUNDING * first;
  });
}

/** The next cell along y, which past a wall is none of the grid's. */
function above({ width, height, periodic }: EllipticOperator, at: number): number {
  return periodic[1] ? (at + width) % (width * height) : at + width;
}

/**
 * Transforms along x, where each wave leaves a tridiagonal system along y. Between walls the waves are cosines, found
 * from the rows and their mirror images. It must be closed.
 */
export class TransformSolver {
  readonly #fourier: Fourier;
  readonly #line: Float64Array;
  readonly #waves: Float64Array;
  /** The turn of each wave over half a cell. */
  readonly #phases: Float64Array;

  /** Whether an operator is the same in every column, lets nothing through the ends of its rows, and is not singular. */
  static suits({ width, periodic, xWeights, yWeights, own }: EllipticOperator): boolean {
    const ends = Number(!periodic[0]);
    return own !== undefined && own.every((value) => value > 0) && evenRows(own, width) &&
      evenRows(yWeights, width) && evenRows(xWeights, width + ends, ends);
  }

  private constructor(readonly operator: EllipticOperator, private readonly columns: BandedLines) {
    const { width, height, periodic } = operator, length = periodic[0] ? width : 2 * width;
    this.#fourier = new Fourier(length);
    this.#line = new Float64Array(2 * length);
    this.#waves = new Float64Array(width * height);
    this.#phases = new Float64Array(2 * width).map((_, at) =>
      (at & 1 ? Math.sin : Math.cos)(Math.PI * (at >> 1) / length)
    );
    this.load(operator);
  }

  /** Compiles the kernels for the systems along y. */
  static async open(operator: EllipticOperator, backend: Execution["backend"]): Promise<TransformSolver> {
    const { width, height, periodic } = operator, cells = width * height;
    const rows = Array.from({ length: height }, (_, j) => j);
    const lines = Array.from(
      { length: width },
      (_, k) => (periodic[1] ? foldRing(rows) : rows).map((j) => j * width + k),
    );
    const entries: Entries = (visit) => {
      for (let at = 0; at < cells; at++) {
        const next = above(operator, at);
        visit(at, at, at, 1);
        visit(at, next, cells + next, -1);
        visit(next, at, cells + next, -1);
      }
    };
    return new TransformSolver(operator, (await BandedLines.open(lines, entries, backend))!);
  }

  /** Changes to another operator on the same cells. */
  load(operator: EllipticOperator): void {
    const { width, height, periodic, xWeights, yWeights, own } = operator, cells = width * height;
    const sources = new Float64Array(cells + yWeights.length);
    sources.set(yWeights, cells);
    for (let at = 0; at < cells; at++) {
      const across = xWeights[periodic[0] ? at : Math.floor(at / width) * (width + 1) + 1];
      const wave = 4 * across * this.#phases[2 * (at % width) + 1] ** 2;
      sources[at] = own![at] + yWeights[at] + yWeights[above(operator, at)] + wave;
    }
    this.columns.factor(sources);
  }

  /** Hartley's transform of rows j and j + 1, carried as the two parts of one complex row. It is its own inverse. */
  #hartley(from: Float64Array, into: Float64Array, j: number, scale: number): void {
    const { width, height } = this.operator, line = this.#line;
    const first = j * width, second = j + 1 < height ? first + width : first;
    for (let i = 0; i < width; i++) {
      line[2 * i] = scale * from[first + i];
      line[2 * i + 1] = scale * from[second + i];
    }
    this.#fourier.forward(line);
    for (let k = 0; k < width; k++) {
      const back = k === 0 ? 0 : 2 * (width - k),
        p = line[2 * k],
        q = line[2 * k + 1],
        r = line[back],
        s = line[back + 1];
      into[first + k] = (p + r - q + s) / 2;
      into[second + k] = (q + s + p - r) / 2;
    }
  }

  /** The cosine transform of rows j and j + 1, or its inverse. */
  #cosine(from: Float64Array, into: Float64Array, j: number, inverse: boolean): void {
    const { width, height } = this.operator, line = this.#line.fill(0), phases = this.#phases;
    const first = j * width, second = j + 1 < height ? first + width : first;
    for (let i = 0; i < width; i++) {
      const a = from[first + i], b = from[second + i], cos = inverse ? phases[2 * i] : 1;
      const sin = inverse ? phases[2 * i + 1] : 0,
        back = 2 * (inverse ? (2 * width - i) % (2 * width) : 2 * width - 1 - i);
      line[2 * i] = a * cos - b * sin;
      line[2 * i + 1] = b * cos + a * sin;
      line[back] = a * cos + b * sin;
      line[back + 1] = b * cos - a * sin;
    }
    if (inverse) this.#fourier.inverse(line);
    else this.#fourier.forward(line);
    for (let k = 0; k < width; k++) {
      const cos = inverse ? 1 : phases[2 * k], sin = inverse ? 0 : phases[2 * k + 1];
      into[first + k] = line[2 * k] * cos + line[2 * k + 1] * sin;
      into[second + k] = line[2 * k + 1] * cos - line[2 * k] * sin;
    }
  }

  /** Replaces a right side, row after row, by the solution. */
  solve(values: Float64Array): EllipticOutcome {
    const { width, height, periodic } = this.operator, waves = this.#waves;
    for (let j = 0; j < height; j += 2) {
      if (periodic[0]) this.#hartley(values, waves, j, 1);
      else this.#cosine(values, waves, j, false);
    }
    this.columns.solve(waves);
    for (let j = 0; j < height; j += 2) {
      if (periodic[0]) this.#hartley(waves, values, j, 1 / width);
      else this.#cosine(waves, values, j, true);
    }
    return { iterations: 1, residual: 0, converged: true };
  }

  close(): void {
    this.columns.close();
  }
}
