/** What the sea beyond a boundary does, as terms of the equations. */
import {
  checkedQuantity,
  coverage,
  DEGREE,
  factorTo,
  Field,
  Forcing,
  formatPosition,
  type Quantity,
  Series,
  sizeIn,
  type SpaceTimeFunction,
  weightedSum,
  weightsAt,
} from "../../grids/mod.ts";
import { TimeFunction } from "../../kernels/mod.ts";
import { type Checks, isPlainObject, show, suggest } from "../../support/mod.ts";
import { type Parameters, sumOf } from "./parameters.ts";
import { CONSTITUENTS, frequencyOf, type Harmonic, type Tide } from "./tides.ts";

/**
 * A value along a boundary: a number, a field, a series, a tide, or a function of `(t)`, `(x, y)` or `(x, y, t)`. On a
 * line, a function of two arguments takes `(x, t)`.
 */
export type BoundaryValue = number | Field | Series | Forcing | Tide | SpaceTimeFunction;

/** Where and when a boundary's values are needed. */
export interface Reach {
  /** The point at which to take the value for the cell at a position; none for a cell that takes no part. */
  pointFor(x: number, y: number): readonly [number, number] | undefined;
  /** Where a point of the grid lies, if its coordinates are not the user's. */
  position?(x: number, y: number): readonly [number, number];
  /** The last time needed, s. */
  readonly until: number;
}

/** A bound, in metres, that a level which has been checked never exceeds. It is infinite where none can be told. */
export function highestLevel(value: BoundaryValue | undefined): number {
  if (value === undefined || typeof value === "number") return value ?? 0;
  if (value instanceof Series || value instanceof Field) {
    const values = value instanceof Series ? value.values : value.values.data;
    let most = -Infinity;
    for (const entry of values) if (entry > most) most = entry;
    return most * (sizeIn("m", value.units) || 1);
  }
  if (!isPlainObject(value)) return Infinity;
  return Object.values(value as Tide).reduce(
    (sum, { amplitude, units = "" }) =>
      sum + (typeof amplitude === "number" ? Math.abs(amplitude) * (sizeIn("m", units) || 1) : Infinity),
    0,
  );
}

/** Turns the values of one boundary into terms. */
export class OuterValues {
  constructor(readonly parameters: Parameters, readonly reach: Reach, readonly check: Checks) {}

  /** A quantity that is read along the boundary alone, so that it need not cover the rest of the grid. */
  #confined(name: string, quantity: Quantity): (x: number, y: number) => number {
    return (x, y = 0) => {
      const { position = (...same) => same } = this.reach, found = this.reach.pointFor(x, y);
      if (!found) return 0;
      const point = position(...found);
      if (!(quantity instanceof Field)) return typeof quantity === "number" ? quantity : quantity(...point);
      const weights = weightsAt(quantity, ...point) ?? weightsAt(quantity, ...position(x, y));
      if (weights) return weightedSum(quantity.values.data, weights);
      const where = formatPosition(this.parameters.grid, ...point);
      throw this.check.range(`${name} does not reach the boundary at ${where}; it covers ${coverage(quantity)}`);
    };
  }

  #span([first, last]: readonly [number, number]): [number, number] {
    return [first, last >= this.reach.until ? Infinity : last];
  }

  #inTime(name: string, at: (time: number) => number, span: readonly [number, number] = [-Infinity, Infinity]): string {
    return this.parameters.add(
      name,
      new TimeFunction((time) => at(Math.min(time, this.reach.until)), this.#span(span)),
    );
  }

  #harmonic(name: string, constituent: string, wave: Harmonic): string {
    const { check, parameters } = this;
    const { amplitude, phase = 0, period } = check.options(wave, ["amplitude", "phase", "period", "units"], name);
    if (period === undefined && !CONSTITUENTS.includes(constituent)) {
      throw check.range(`${name} is no known constituent; give its period, or ${suggest(constituent, CONSTITUENTS)}`);
    }
    const frequency = period === undefined
      ? frequencyOf(constituent)
      : 2 * Math.PI / check.number(`${name}.period`, period, { above: 0 });
    const size = checkedQuantity(check, `${name}.amplitude`, amplitude);
    const lag = checkedQuantity(check, `${name}.phase`, phase);
    if (typeof size === "number" && typeof lag === "number") {
      return this.#inTime(name, (time) => size * Math.cos(frequency * time - lag * DEGREE));
    }
    return sumOf([Math.cos, Math.sin].map((part) => {
      // A phase jumps at 360°, so its cosine and sine are what is interpolated.
      const turned = lag instanceof Field ? lag.map((angle) => part(angle * DEGREE)) : undefined;
      const [sizeAt, lagAt] = [
        this.#confined(`${name}.amplitude`, size),
        this.#confined(`${name}.phase`, turned ?? lag),
      ];
      const pattern = (x: number, y: number): number =>
        sizeAt(x, y) * (turned ? lagAt(x, y) : part(lagAt(x, y) * DEGREE));
      return `${parameters.add(name, pattern)} * ${this.#inTime(name, (time) => part(frequency * time))}`;
    }));
  }

  #series(name: string, series: Series, factor: number): string {
    const gap = series.values.findIndex((value, k) =>
      Number.isNaN(value) && (series.time[k - 1] ?? 0) < this.reach.until
    );
    if (gap >= 0) {
      throw this.check.range(`${name} is missing at t = ${series.time[gap]} s; fill the gap, or leave it out`);
    }
    return this.#inTime(name, (time) => factor * series.at(time), [
      series.time[0],
      series.time[series.time.length - 1],
    ]);
  }

  #frames(name: string, { frames }: Forcing): string {
    const { until } = this.reach;
    return this.parameters.add(
      name,
      new Forcing({
        ...frames,
        span: this.#span(frames.span),
        around: (time) => frames.around(Math.min(time, until)),
        frame: (time) => this.#confined(name, frames.frame(time, 2)),
      }),
    );
  }

  /** The term for a value. `name` is the option as the user typed it, and `units` what a series is converted to. */
  term(name: string, value: BoundaryValue, units?: "m" | "m/s"): string {
    const { check, parameters } = this;
    if (typeof value === "number") return parameters.add(name, check.number(name, value));
    const factor = (own: string): number => units ? factorTo(units, own, name, check) : 1;
    if (value instanceof Series) return this.#series(name, value, factor(value.units));
    if (value instanceof Forcing) return this.#frames(name, value);
    if (value instanceof Field) return `${factor(value.units)} * ${parameters.add(name, this.#confined(name, value))}`;
    if (typeof value === "function") {
      if (value.length <= 1) return this.#inTime(name, value as (time: number) => number);
      const timeSecond = value.length === 2 && parameters.grid.dimensions === 1;
      if (value.length === 2 && !timeSecond) return parameters.add(name, this.#confined(name, value as Quantity));
      const frame = (time: number): Quantity => (x, y) => value(x, timeSecond ? time : y, time);
      return this.#frames(
        name,
        new Forcing({ summary: name, span: [-Infinity, Infinity], around: (t) => [t, t], frame }),
      );
    }
    if (!isPlainObject(value)) {
      throw check.type(
        `${name} must be a number, a Series, a Field, a function of time, or a tide such as ` +
          `{ M2: { amplitude: 1 } }, got ${show(value)}`,
      );
    }
    return sumOf(
      Object.entries(value).map(([key, wave]) =>
        `${this.#harmonic(`${name}.${key}`, key, wave)} * ${
          factor(check.string(`${name}.${key}.units`, wave.units ?? ""))
        }`
      ),
    );
  }
}
