import { CENTRE, type Place, shapeAt, type StructuredGrid } from "../../grids/mod.ts";
import type { Offset } from "../graph/node.ts";
import { extended } from "../graph/rows.ts";
import type { Reals } from "./memory.ts";

/**
 * How a grid's values lie in memory. Every array has the same shape, whatever its place, with a border wide enough for
 * a whole step. The border is zero beyond a wall, and repeats the far side along a periodic axis. An array is known by
 * the position of its point (0, 0).
 */
export class Layout {
  /** The columns and rows that a sweep computes. */
  readonly width: number;
  readonly height: number;
  /** The border's width to the west and its height to the south and north. */
  readonly border: Offset;
  readonly stride: number;
  /** The border columns along a periodic x, each followed by the column it repeats. */
  readonly #images: Int32Array;

  /** @param line The number of values in a cache line. */
  constructor(readonly grid: StructuredGrid, lanes: number, overhang: Offset, line: number) {
    const [columns, rows] = shapeAt(grid, 3);
    const whole = (count: number, unit: number): number => unit * Math.ceil(count / unit);
    this.width = whole(columns, lanes);
    this.height = rows;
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

  /** The values in one array, border included. */
  get length(): number {
    return this.stride * (this.height + 2 * this.border[1]);
  }

  /** Where point (0, 0) lies in an array. */
  get origin(): number {
    return this.border[1] * this.stride + this.border[0];
  }

  /** Fills the border along periodic axes. */
  wrap(reals: Reals, array: number): void {
    const { stride, height, border } = this;
    const images = this.#images;
    for (let j = 0, row = array; images.length > 0 && j < height; j++, row += stride) {
      for (let k = 0; k < images.length; k += 2) reals[row + images[k]] = reals[row + images[k + 1]];
    }
    for (let k = 0; this.grid.periodic[1] && k < 2 * border[1]; k++) {
      const j = k < border[1] ? -1 - k : height + k - border[1];
      const from = array - border[0] + extended(j, height, true) * stride;
      reals.copyWithin(array - border[0] + j * stride, from, from + stride);
    }
  }

  /** Copies a place's values, row after row, into an array. */
  write(reals: Reals, array: number, place: Place, values: Float64Array): void {
    const [columns, rows] = shapeAt(this.grid, place);
    for (let j = 0; j < rows; j++) reals.set(values.subarray(j * columns, (j + 1) * columns), array + j * this.stride);
    this.wrap(reals, array);
  }

  /** Fills the border beyond walls with the nearest values, as coefficients have it. */
  spread(reals: Reals, array: number, place: Place): void {
    const [columns, rows] = shapeAt(this.grid, place);
    const { stride, border, grid: { periodic } } = this;
    for (let j = -border[1]; j < this.height + border[1]; j++) {
      const [row, own] = [array + j * stride, array + extended(j, rows, periodic[1] ?? true) * stride];
      if (row !== own) reals.copyWithin(row - border[0], own - border[0], own - border[0] + stride);
      if (periodic[0]) continue;
      reals.fill(reals[own], row - border[0], row).fill(
        reals[own + columns - 1],
        row + columns,
        row - border[0] + stride,
      );
    }
  }

  /** Copies a place's values out of an array, row after row. */
  read(reals: Reals, array: number, place: Place = CENTRE, into?: Float64Array): Float64Array {
    const [columns, rows] = shapeAt(this.grid, place);
    const values = into ?? new Float64Array(columns * rows);
    for (let j = 0, row = array; j < rows; j++, row += this.stride) {
      values.set(reals.subarray(row, row + columns), j * columns);
    }
    return values;
  }
}
