import { Checks, Described, type Description, formatDuration, show } from "../support/mod.ts";
import type { Field } from "./field.ts";
import type { Series } from "./series.ts";

/** A value over space: a number, a field, or a function of position (`x` alone on a line). */
export type Quantity = number | Field | ((x: number, y: number) => number);

/** A function of position and time: `(x, y, t)`, or `(x, t)` on a line. */
export type SpaceTimeFunction = (x: number, y: number, t: number) => number;

/** A value that may also vary in time. A series is the same everywhere. */
export type VaryingQuantity = Quantity | SpaceTimeFunction | Series | Forcing;

/** Where the frames of a {@linkcode Forcing} come from. */
export interface Frames {
  /** What the frames are, in a few words. */
  readonly summary: string;
  /** The first and last times covered, s. */
  readonly span: readonly [number, number];
  /** The times of the frames at or before and at or after a time. */
  around(time: number): readonly [number, number];
  /** The frame at one of the times that `around` returns, for a grid of so many dimensions. */
  frame(time: number, dimensions: number): Quantity;
}

/** A quantity that varies in space and time, known at some times and linear in between. */
export class Forcing extends Described {
  /** Wraps a source of frames. Users call `sampled`. */
  constructor(
    /** @internal */
    readonly frames: Frames,
  ) {
    super();
    Object.freeze(this);
  }

  /** Where the values come from. */
  override describe(): Description {
    return { headline: `Forcing from ${this.frames.summary}`, details: [] };
  }
}

/**
 * Makes the function that gives so many values at any time, in an array that it reuses. It holds two frames.
 *
 * @param sample Fills an array with the frame of a time.
 * @param ranges The first and end indices of the values that are wanted.
 */
export function frameReader(
  frames: Frames,
  length: number,
  sample: (time: number, into: Float64Array) => void,
  ranges: readonly (readonly [number, number])[] = [[0, length]],
): (time: number) => Float64Array {
  const held = [0, 1].map(() => ({ time: NaN, values: new Float64Array(length) }));
  const blend = new Float64Array(length);
  const frameAt = (time: number, keep: number): Float64Array => {
    const frame = held.find((one) => one.time === time) ?? held.find((one) => one.time !== keep)!;
    if (frame.time !== time) sample(time, frame.values);
    frame.time = time;
    return frame.values;
  };
  return (time) => {
    const [earlier, later] = frames.around(time);
    if (earlier === later) return frameAt(earlier, NaN);
    const [a, b, weight] = [frameAt(earlier, later), frameAt(later, earlier), (time - earlier) / (later - earlier)];
    for (const [first, end] of ranges) {
      for (let at = first; at < end; at++) blend[at] = a[at] + weight * (b[at] - a[at]);
    }
    return blend;
  };
}

/** A function of position and time as frames `every` seconds apart, or at every time asked for if that is 0. */
export function framesOf(value: SpaceTimeFunction, every: number): Forcing {
  return new Forcing({
    summary: every > 0 ? `a function, sampled every ${formatDuration(every)}` : "a function of position and time",
    span: [-Infinity, Infinity],
    around: (time) => every > 0 ? [every * Math.floor(time / every), every * Math.ceil(time / every)] : [time, time],
    frame: (time, dimensions) =>
      dimensions === 1 ? (x) => (value as (x: number, t: number) => number)(x, time) : (x, y) => value(x, y, time),
  });
}

/**
 * A function of position and time that is evaluated only now and then, and interpolated linearly in between. A bare
 * function is called at every point and every stage, which usually costs far more than the model itself.
 *
 * @param options `every` is the time between evaluations, s.
 *
 * @example A wind that rises over six hours
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { hours, minutes, sampled } from "../../mod.ts";
 *
 * const gale = sampled((_x, _y, t) => Math.min(1, t / (6 * hours)), { every: 10 * minutes });
 * assertStringIncludes(gale.toString(), "10 min");
 * ```
 */
export function sampled(value: SpaceTimeFunction, options: { every: number }): Forcing {
  const check = new Checks("build forcing");
  if (typeof value !== "function") throw check.type(`expected a function of (x, y, t), got ${show(value)}`);
  return framesOf(value, check.number("every", check.options(options, ["every"]).every, { above: 0 }));
}

const profiles = new WeakSet<object>();

/** A finite function of y alone as a quantity, marked so that it is evaluated once a row rather than at every point. */
export function alongY(profile: (y: number) => number): (x: number, y: number) => number {
  const quantity = (_x: number, y: number): number => profile(y);
  profiles.add(quantity);
  return quantity;
}

/** Whether a value came from {@linkcode alongY}. */
export function variesAlongYOnly(value: object): boolean {
  return profiles.has(value);
}
