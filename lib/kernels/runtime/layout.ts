import { CENTRE, type Place, shapeAt, type StructuredGrid } from "../../grids/mod.ts";
import type { Offset } from "../graph/node.ts";
import { extended } from "../graph/rows.ts";
import type { Reals } from "./memory.ts";

/** The first of some rows, and the one after the last. */
export type RowRange = readonly [first: number, end: number];

/**
 * How a grid's values lie in memory. Every array has the same shape, whatever its place, with a border wide enough for
 * a whole step. The border is zero beyond a wall, and repeats the far side along a periodic axis. An array is known by
 * the position of its point (0, 0), or of where that would be if the process held it.
 */
export class Layout {
  /** The columns and rows that are computed, over all processes. */
  readonly width: number;
  readonly height: number;
  /** The border's width to the west and its height to the south and north. */
  readonly border: Offset;
  readonly stride: number;
  /** The border columns along a periodic x, each followed by the column it repeats. */
  readonly #images: Int32Array;

  /**
   * @param line The number of values in a cache line.
   * @param rows The rows that this process holds, where the grid is spread over several.
   */
  constructor(
    readonly grid: StructuredGrid,
    lanes: number,
    overhang: Offset,
    line: number,
    readonly rows: RowRange = [0, shapeAt(grid, 3)[1]],
  ) {
    const [columns, height] = shapeAt(grid, 3);
    const whole = (count: number, unit: number): number => unit * Math.ceil(count / unit);
    this.width = whole(columns, lanes);
    this.height = height;
    this.border = [whole(overhang[0], line), overhang[1]];
    // An odd number of cache lines keeps the rows of a column out of the same cache set.
    this.stride = line * (whole(this.width + 2 * this.border[0], line) / line | 1);
    const images: number[] = [];
    for (let i = -overhang[0]; grid.periodic[0] && i < this.width + overhang[0]; i = i === -1 ? columns : i + 1) {
      if (i === 0) i = columns;
      if (i < this.width + overhang[0]) images.push(i, extended(i, columns, true));
    }
    this.#images = Int32Array.from(images);
  }

  /** The rows in memory: this process's own, and the border. */
  get held(): RowRange {
    return [this.rows[0] - this.border[1], this.rows[1] + this.border[1]];
  }

  /** The values in one array, border included. */
  get length(): number {
    return this.stride * (this.held[1] - this.held[0]);
  }

  /** Where point (0, 0) lies in an array. */
  get origin(): number {
    return this.border[0] - this.held[0] * this.stride;
  }

  /** This process's rows of a place. */
  rowsAt(place: Place): RowRange {
    const [, count] = shapeAt(this.grid, place);
    return [Math.min(this.rows[0], count), Math.min(this.rows[1], count)];
  }

  /** Fills the border of some rows along a periodic x. */
  wrapColumns(reals: Reals, array: number, first: number, end: number): void {
    const images = this.#images;
    for (let j = first, row = array + first * this.stride; images.length > 0 && j < end; j++, row += this.stride) {
      for (let k = 0; k < images.length; k += 2) reals[row + images[k]] = reals[row + images[k + 1]];
    }
  }

  /** Fills the border along periodic axes, in a process that holds every row. */
  wrap(reals: Reals, array: number): void {
    const { stride, height, border } = this;
    this.wrapColumns(reals, array, 0, height);
    for (let k = 0; this.grid.periodic[1] && k < 2 * border[1]; k++) {
      const j = k < border[1] ? -1 - k : height + k - border[1];
      const from = array - border[0] + extended(j, height, true) * stride;
      reals.copyWithin(array - border[0] + j * stride, from, from + stride);
    }
  }

  /** The rows of a place that {@linkcode write} reads. */
  sourceRows(place: Place): number[] {
    const [[, count], [first, end]] = [shapeAt(this.grid, place), this.held];
    return [
      ...new Set(Array.from({ length: end - first }, (_, k) => extended(first + k, count, this.grid.periodic[1]))),
    ];
  }

  /**
   * Fills an array, border and all, from a place's values.
   *
   * @param values Those of the whole grid, row after row, or a function that gives one row.
   * @param beyondWalls Whether the border there is left as it is, or takes the nearest values as coefficients do.
   */
  write(
    reals: Reals,
    array: number,
    place: Place,
    values: Float64Array | ((j: number) => Float64Array),
    beyondWalls: "zero" | "nearest" = "zero",
  ): void {
    const [columns, count] = shapeAt(this.grid, place);
    const { stride, border, held: [first, end], grid: { periodic } } = this;
    const nearest = beyondWalls === "nearest";
    for (let j = first; j < end; j++) {
      const [row, source] = [array + j * stride, extended(j, count, periodic[1])];
      if (source !== j && !periodic[1] && !nearest) continue;
      reals.set(
        typeof values === "function" ? values(source) : values.subarray(source * columns, (source + 1) * columns),
        row,
      );
      if (periodic[0] || !nearest) continue;
      reals.fill(reals[row], row - border[0], row).fill(
        reals[row + columns - 1],
        row + columns,
        row - border[0] + stride,
      );
    }
    this.wrapColumns(reals, array, first, end);
  }

  /** Copies this process's rows of a place out of an array, row after row. */
  read(reals: Reals, array: number, place: Place = CENTRE, into?: Float64Array): Float64Array {
    const [[columns], [first, end]] = [shapeAt(this.grid, place), this.rowsAt(place)];
    const values = into ?? new Float64Array(columns * (end - first));
    for (let j = first, row = array + first * this.stride; j < end; j++, row += this.stride) {
      values.set(reals.subarray(row, row + columns), (j - first) * columns);
    }
    return values;
  }
}
