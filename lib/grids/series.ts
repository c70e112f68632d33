import { Checks, Described, type Description, formatDuration, formatRange, show } from "../support/mod.ts";
import { bracket } from "./axis.ts";

/** What a {@linkcode Series} is made from. */
export interface SeriesOptions {
  /** Ascending times, s. */
  time: ArrayLike<number>;
  /** One value for each time; NaN where missing. */
  values: ArrayLike<number>;
  /** What the values are, for titles. Default: none. */
  name?: string;
  /** Units of the values. Default: none. */
  units?: string;
  /** Where the values were taken, if at one place. */
  position?: readonly number[];
  /** The date at time 0, as in "2022-01-31T06:00:00Z", if the times are of the real world. */
  epoch?: string;
}

/**
 * Values in time, such as a gauge's record. In a notebook it draws itself as a line.
 *
 * @example Interpolate in time
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Series } from "../../mod.ts";
 *
 * assertEquals(new Series({ time: [0, 60], values: [1, 2], units: "m" }).at(30), 1.5);
 * ```
 */
export class Series extends Described {
  /** Ascending times, s. */
  readonly time: readonly number[];
  /** The value at each time, NaN where missing. */
  readonly values: readonly number[];
  /** What the values are. */
  readonly name: string;
  /** Units of the values. */
  readonly units: string;
  /** Where the values were taken, if at one place. */
  readonly position: readonly number[] | undefined;
  /** The date at time 0, as in "2022-01-31T06:00:00Z", if the times are of the real world. */
  readonly epoch: string | undefined;

  /** Copies and checks the samples. */
  constructor(options: SeriesOptions) {
    super();
    const check = new Checks("build series");
    check.options(options, ["time", "values", "name", "units", "position", "epoch"]);
    this.time = check.ascending("time", options.time);
    if (options.values?.length !== this.time.length) {
      throw check.type(
        `values must hold ${this.time.length} numbers, one for each time, got ${options.values?.length}`,
      );
    }
    this.values = Object.freeze(Array.from(check.samples("values", options.values)));
    this.name = check.string("name", options.name ?? "");
    this.units = check.string("units", options.units ?? "");
    this.position = options.position && Object.freeze(check.numbers("position", options.position));
    this.epoch = options.epoch === undefined ? undefined : check.string("epoch", options.epoch);
    if (
      this.epoch !== undefined && !(/^[-+\d]+T[\d:.]+Z$/.test(this.epoch) && Number.isFinite(Date.parse(this.epoch)))
    ) {
      throw check.range(`epoch must be a date such as "2022-01-31T06:00:00Z", got ${show(this.epoch)}`);
    }
    Object.freeze(this);
  }

  /** The value at a time in seconds, by linear interpolation; NaN in a gap. A time outside the record is an error. */
  at(time: number): number {
    const check = new Checks("sample series");
    const [first, last] = [this.time[0], this.time[this.time.length - 1]];
    const inside = Math.min(Math.max(check.number("time", time), first), last);
    if (Math.abs(time - inside) > 1e-12 * Math.max(Math.abs(first), Math.abs(last))) {
      throw check.range(`t = ${time} s lies outside the record, which runs from ${first} to ${last} s`);
    }
    const [low, high, weight] = bracket(this.time, inside)!;
    return (1 - weight) * this.values[low] + weight * this.values[high];
  }

  /** Length, span and range. */
  override describe(): Description {
    return {
      headline: `Series${this.name && ` "${this.name}"`} of ${this.time.length} values`,
      details: [
        [
          "time",
          `${formatDuration(this.time[0])} to ${formatDuration(this.time[this.time.length - 1])}${
            this.epoch ? ` after ${this.epoch}` : ""
          }`,
        ],
        ["values", formatRange(this.values, this.units)],
      ],
    };
  }
}
