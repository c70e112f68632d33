/** Some points of a field at eight steps in a row, and the fastest oscillation among them. */
import type { FieldView } from "../model.ts";

/** The steps in a burst: enough for a sixth difference at two levels. */
export const LEVELS = 8;

/** Gives every process the numbers of all, in one order. All must call it together. */
export type Pool = (own: Float64Array) => readonly Float64Array[];

/** What a burst shows. Sizes are root-mean-square over the points. */
export interface Reading {
  /** The size of the field. */
  readonly size: number;
  /** How far the field as a whole turns in a step, radians. */
  readonly pace: number;
  /** The size of the part that changes sign at every step. */
  readonly alternation: number;
  /** The amplitude of the part that changes fastest; 0 if that is neither an oscillation nor an exponential. */
  readonly amplitude: number;
  /** Which of the two it is. */
  readonly oscillates: boolean;
  /** How far it turns in a step, radians; for an exponential, about how much its logarithm changes. */
  readonly angle: number;
}

/** The angle of an oscillation whose second difference is −ratio times itself. */
const angleOf = (ratio: number): number => 2 * Math.asin(Math.min(1, Math.sqrt(ratio) / 2));

/**
 * A second difference in time multiplies an oscillation by −4 sin²(θ/2). Fourth and sixth differences therefore hold
 * little but the fastest one, and their ratio gives its angle θ.
 */
export class Burst {
  readonly #points: Int32Array;
  readonly #offsets: Int32Array;
  /** The levels of each point in turn. */
  readonly #values: Float64Array;

  /** Takes up to so many of the view's points, spread evenly over the rows and by the golden ratio along them. */
  constructor(view: FieldView, most: number, readonly pool: Pool) {
    const { width, height } = view, stride = "stride" in view ? view.stride : width;
    const all = width * height, count = Math.min(all, most);
    this.#points = new Int32Array(count).map((_, k) => {
      if (count === all || height === 1) return Math.floor((k + 0.5) * all / count);
      return Math.floor((k + 0.5) * height / count) * width + Math.floor(k * 0.6180339887 % 1 * width);
    });
    this.#offsets = this.#points.map((point) => Math.floor(point / width) * stride + point % width);
    this.#values = new Float64Array(LEVELS * count);
  }

  /** Keeps one level. A missing value, as on land, counts as zero. */
  take(view: FieldView, level: number): void {
    const offsets = this.#offsets, kept = this.#values;
    if ("at" in view) return offsets.forEach((point, k) => kept[LEVELS * k + level] = view.at(point) || 0);
    const { values, start } = view;
    for (let k = 0; k < offsets.length; k++) kept[LEVELS * k + level] = values[start + offsets[k]] || 0;
  }

  #fourth(at: number): number {
    const u = this.#values;
    return u[at - 2] + u[at + 2] - 4 * (u[at - 1] + u[at + 1]) + 6 * u[at];
  }

  /** The sums over this process's points that a reading is made of. */
  #totals(): Float64Array {
    const u = this.#values;
    let squares = 0, changes = 0, sums = 0, differences = 0, sixths = 0, products = 0;
    for (let at = LEVELS / 2; at < u.length; at += LEVELS) {
      const a = this.#fourth(at - 2), b = this.#fourth(at - 1), c = this.#fourth(at), d = this.#fourth(at + 1);
      const first = a - 2 * b + c, second = b - 2 * c + d, change = u[at] - u[at - 1];
      squares += u[at] * u[at] + u[at - 1] * u[at - 1];
      changes += 2 * change * change;
      sums += (b + c) * (b + c);
      differences += (b - c) * (b - c);
      sixths += first * first + second * second;
      products -= first * b + second * c;
    }
    return Float64Array.of(2 * this.#points.length, squares, changes, sums, differences, sixths, products);
  }

  /** Analyses the levels, once all are taken. */
  read(): Reading {
    const [count, squares, changes, sums, differences, sixths, products] = this.pool(this.#totals())
      .reduce((all, one) => all.map((sum, k) => sum + one[k]));
    const fourths = (sums + differences) / 2;
    const ratio = Math.min(4, Math.sqrt(sixths / fourths));
    // The sum and the difference of two levels are in quadrature, so the amplitude does not depend on the phase.
    const swing = 2 * (sums / Math.max(4 - ratio, 1) + differences / ratio) / count;
    const pure = Math.abs(products) > 0.8 * Math.sqrt(sixths) * Math.sqrt(fourths);
    return {
      size: Math.sqrt(squares / count),
      pace: squares > 0 ? angleOf(changes / squares) : 0,
      alternation: Math.sqrt(sixths / count) / 64,
      amplitude: pure ? Math.sqrt(swing) / (ratio * ratio) : 0,
      oscillates: products > 0,
      angle: angleOf(ratio) || 0,
    };
  }

  /**
   * Where the fastest oscillation is strongest, and the least share of the points that holds half of it. `point` is
   * its number in the view of the process that holds it.
   */
  locate(view: FieldView): { point: number; position: number[]; spread: number } {
    const power = Float64Array.from(this.#points, (_, k) => {
      const at = LEVELS * k + LEVELS / 2;
      return this.#fourth(at - 2) ** 2 + this.#fourth(at + 1) ** 2 || 0;
    });
    const sorted = Float64Array.from(this.pool(power).flatMap((part) => Array.from(part))).sort().reverse();
    let [left, count] = [sorted.reduce((sum, value) => sum + value) / 2, 0];
    while (left > 0 && count < sorted.length) left -= sorted[count++];
    const own: number | undefined = this.#points[power.indexOf(sorted[0])];
    const [point, ...position] = this.pool(Float64Array.from(own === undefined ? [] : [own, ...view.position(own)]))
      .find(({ length }) => length > 0)!;
    return { point, position, spread: count / sorted.length };
  }
}
