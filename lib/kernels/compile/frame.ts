/**
 * How a compiled kernel finds its data. All of it lies in one block of memory. A kernel is called as
 * `sweep(frame, firstRow, endRow, scratch)`, where `frame` is the index of a list of 32-bit integers that starts with
 * the entries below. There follows the position of each array's point (0, 0), and then for each table the index of the
 * integer that holds the position of its row 0. Positions, `scratch` too, count values from the start of the block.
 */

/** The distance from one row of an array to the next. */
export const STRIDE = 0;
/** The number of columns to compute, a whole number of vectors. */
export const WIDTH = 1;
/** The width of a strip, a whole number of vectors. */
export const STRIP = 2;
/** The position of the uniforms. */
export const UNIFORMS = 3;
/**
 * The index of row 0 in a list of four integers a row: the first and end columns of its results, and those of any results
 * that it bears on. On a mesh a row is a tile, and has such a pair for each kind of loop.
 */
export const SPANS = 4;
/** The first array. */
export const ARRAYS = 5;

/** A compiled kernel. It leaves one vector per reduction, a cache line apart, at the start of its scratch space. */
export type Sweep = (frame: number, firstRow: number, endRow: number, scratch: number) => void;

/** The width of floating-point numbers in a run. */
export type Precision = "double" | "single";

/** The bytes in one value. */
export const BYTES: Readonly<Record<Precision, number>> = { double: 8, single: 4 };
