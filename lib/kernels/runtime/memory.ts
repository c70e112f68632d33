import { BYTES, type Precision } from "../compile/frame.ts";

/** An array of a run's floating-point type. */
export type Reals = Float64Array | Float32Array;

/** Hands out places in a block of memory before the block exists. Each starts on a cache line. */
export class MemoryPlan {
  /** The bytes taken so far. */
  length = 0;

  constructor(readonly precision: Precision) {}

  #take(bytes: number): number {
    const start = this.length;
    this.length += 64 * Math.ceil(bytes / 64);
    return start;
  }

  /** Room for 32-bit integers; returns the index of the first. */
  integers(count: number): number {
    return this.#take(4 * count) / 4;
  }

  /** Room for floating-point values; returns the index of the first. */
  reals(count: number): number {
    return this.#take(BYTES[this.precision] * count) / BYTES[this.precision];
  }
}

/** One block of zeroed memory, shared between threads, seen both as integers and as floating-point values. */
export class Memory {
  readonly integers: Int32Array;
  readonly reals: Reals;

  constructor(buffer: ArrayBufferLike, start: number, { length, precision }: MemoryPlan) {
    this.integers = new Int32Array(buffer, start, length / 4);
    this.reals = new (precision === "double" ? Float64Array : Float32Array)(
      buffer as ArrayBuffer,
      start,
      length / BYTES[precision],
    );
  }

  /** Writes a number or, as a mask of all ones or all zeros, a condition. */
  write(position: number, value: number, condition: boolean): void {
    if (!condition) this.reals[position] = value;
    else if (this.reals.BYTES_PER_ELEMENT === 4) this.integers[position] = -value;
    else this.integers[2 * position] = this.integers[2 * position + 1] = -value;
  }
}
