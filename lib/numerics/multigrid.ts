/** A multigrid cycle for five-point operators with any coefficients, as a symmetric preconditioner. */

/**
 * The operator (A p) = own × p + Σ weight × (p − neighbour) on `height` rows of `width` cells. All coefficients are at
 * least zero, and a cell with none, such as land, takes no part. Beyond a bounded side the neighbour is zero: a weight
 * on that face holds the value there, and no weight means no flux.
 */
export interface EllipticOperator {
  readonly width: number;
  readonly height: number;
  readonly periodic: readonly boolean[];
  /** The weights of the faces across x, row after row: `width` + 1 in each, or `width` if x is periodic. */
  readonly xWeights: Float64Array;
  /** The weights of the faces across y: `height` + 1 rows, or `height` if y is periodic. */
  readonly yWeights: Float64Array;
  /** Each cell's own coefficient. Default: zero, as in Poisson's equation. */
  readonly own?: Float64Array;
}

/** An axis is left as it is while its faces weigh this many times less than the other's. */
const ANISOTROPY = 2.5;
const SWEEPS = 2;

/** One grid of the hierarchy. Its arrays have a border of one cell, and a face is kept with the cell above it. */
export class GridLevel {
  readonly stride: number;
  readonly west: Float64Array;
  readonly south: Float64Array;
  readonly own: Float64Array;
  readonly diagonal: Float64Array;
  /** The cycle's right side and its answer. */
  readonly right: Float64Array;
  readonly answer: Float64Array;
  readonly #inverse: Float64Array;
  readonly #product: Float64Array;
  coarser?: GridLevel;
  /** For each axis, 1 if the coarser grid joins cells in pairs along it. */
  shifts: readonly number[] = [0, 0];

  private constructor(readonly width: number, readonly height: number, readonly periodic: readonly boolean[]) {
    this.stride = width + 2;
    [this.west, this.south, this.own, this.diagonal, this.right, this.answer, this.#inverse, this.#product] = Array
      .from({ length: 8 }, () => this.newArray());
  }

  /** The finest grid of an operator, with all the coarser ones below it, in the sizes of those of `like` if given. */
  static of({ width, height, periodic, xWeights, yWeights, own }: EllipticOperator, like?: GridLevel): GridLevel {
    const level = new GridLevel(width, height, periodic);
    const [columns, rows] = [width + Number(!periodic[0]), height + Number(!periodic[1])];
    for (let j = 0; j <= height; j++) {
      for (let i = 0; i <= width; i++) {
        const at = level.index(i, j);
        if (j < height) level.west[at] = xWeights[j * columns + i % columns];
        if (i < width) level.south[at] = yWeights[j % rows * width + i];
        if (own && i < width && j < height) level.own[at] = own[j * width + i];
      }
    }
    return level.#complete(like);
  }

  /** An array of zeros with a border. */
  newArray(): Float64Array {
    return new Float64Array(this.stride * (this.height + 2));
  }

  /** Where a cell lies in such an array. */
  index(i: number, j: number): number {
    return (j + 1) * this.stride + i + 1;
  }

  #complete(like?: GridLevel): this {
    const { width, height, stride, west, south, own, periodic } = this;
    // A cell that is its own neighbour exchanges nothing.
    if (periodic[0] && width === 1) west.fill(0);
    if (periodic[1] && height === 1) south.fill(0);
    const strength = [0, 0];
    for (let j = 0; j < height; j++) {
      for (let i = 0, at = this.index(0, j); i < width; i++, at++) {
        const sum = this.diagonal[at] = own[at] + west[at] + west[at + 1] + south[at] + south[at + stride];
        this.#inverse[at] = sum > 0 ? 1 / sum : 0;
        if (i > 0) strength[0] += west[at];
        if (j > 0) strength[1] += south[at];
      }
    }
    if (width * height === 1) return this;
    const [sx, sy] = this.shifts = like?.shifts ??
      [width, height].map((count, axis) => Number(count > 1 && !(ANISOTROPY * strength[axis] < strength[1 - axis])));
    const coarse = new GridLevel(width + sx >> sx, height + sy >> sy, periodic);
    for (let j = 0; j <= height; j++) {
      for (let i = 0; i <= width; i++) {
        const at = this.index(i, j);
        const to = coarse.index(i < width ? i >> sx : coarse.width, j < height ? j >> sy : coarse.height);
        coarse.own[to] += own[at];
        // Joined cells lie twice as far apart, which halves the weight between them.
        if (i === width || (i & sx) === 0) coarse.west[to] += west[at] / (1 + sx);
        if (j === height || (j & sy) === 0) coarse.south[to] += south[at] / (1 + sy);
      }
    }
    this.coarser = coarse.#complete(like?.coarser);
    return this;
  }

  #wrap(p: Float64Array): void {
    const { width, height, stride, periodic } = this;
    for (let row = stride; periodic[0] && row <= height * stride; row += stride) {
      p[row] = p[row + width];
      p[row + width + 1] = p[row + 1];
    }
    if (!periodic[1]) return;
    p.copyWithin(0, height * stride, (height + 1) * stride).copyWithin((height + 1) * stride, stride, 2 * stride);
  }

  /** Writes A p, and returns p · A p. */
  apply(p: Float64Array, into: Float64Array): number {
    const { width, height, stride, west, south, diagonal } = this;
    this.#wrap(p);
    let sum = 0;
    for (let j = 1; j <= height; j++) {
      for (let at = j * stride + 1, end = at + width; at < end; at++) {
        const value = diagonal[at] * p[at] - west[at] * p[at - 1] - west[at + 1] * p[at + 1] -
          south[at] * p[at - stride] - south[at + stride] * p[at + stride];
        into[at] = value;
        sum += value * p[at];
      }
    }
    return sum;
  }

  /** Gauss-Seidel on the cells of one colour of the chequerboard. */
  #relax(colour: number): void {
    const { width, height, stride, west, south, right, answer: p } = this, inverse = this.#inverse;
    this.#wrap(p);
    for (let j = 1; j <= height; j++) {
      for (let at = j * stride + 1 + (j + colour & 1), end = j * stride + width; at <= end; at += 2) {
        p[at] = inverse[at] * (right[at] + west[at] * p[at - 1] + west[at + 1] * p[at + 1] +
          south[at] * p[at - stride] + south[at + stride] * p[at + stride]);
      }
    }
  }

  /** One V cycle from zero, which leaves roughly A⁻¹ `right` in `answer`. */
  cycle(): void {
    const { width, height, right, answer } = this, coarse = this.coarser, product = this.#product;
    answer.fill(0);
    for (let half = 0; half < 2 * SWEEPS; half++) this.#relax(half & 1);
    if (!coarse) return;
    const sx = this.shifts[0], sy = this.shifts[1], { right: residual, answer: correction } = coarse;
    this.apply(answer, product);
    residual.fill(0);
    for (let j = 0; j < height; j++) {
      const from = this.index(0, j), to = coarse.index(0, j >> sy);
      for (let i = 0; i < width; i++) residual[to + (i >> sx)] += right[from + i] - product[from + i];
    }
    coarse.cycle();
    for (let j = 0; j < height; j++) {
      const to = this.index(0, j), from = coarse.index(0, j >> sy);
      for (let i = 0; i < width; i++) answer[to + i] += correction[from + (i >> sx)];
    }
    for (let half = 2 * SWEEPS - 1; half >= 0; half--) this.#relax(half & 1);
  }
}
