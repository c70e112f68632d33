/** A variable of a NetCDF file as maps in time, read when a run comes to them. */
import { basename } from "node:path";
import { derive, type Field, SI_UNITS, sizeIn } from "../../grids/mod.ts";
import { formatDuration, show } from "../../support/mod.ts";
import { MapStack } from "../grid/netcdf_grid.ts";
import type { Placing } from "../grid/window.ts";
import { InputFile } from "../input_file.ts";
import { type Dimension, unitsOf } from "../netcdf/coordinates.ts";
import { type Dataset, textOf, type Variable } from "../netcdf/dataset.ts";
import { selectIndices, type Selecting } from "../netcdf/select.ts";
import { sinceEpoch, timeAxisOf } from "../netcdf/time_axis.ts";

/** What `readForcing` and `readWind` share. */
export interface FrameOptions extends Placing, Selecting {
  /** The date at the model's time 0, in UTC. Default: that of the file's first map. */
  epoch?: string | Date;
  /** The time after which the maps repeat, s, as a climatology's do after a year. Default: they do not. */
  period?: number;
  /** How many cells the values are carried into missing areas, such as the land of a marine product. Default 2. */
  fill?: number;
}

/** The names of those options. */
export const FRAME_OPTIONS = ["crop", "geographic", "select", "index", "epoch", "period", "fill"];

/** Gives each missing point the mean of its present neighbours, so many times over. */
function filled(field: Field, reach: number): Float64Array {
  const [width, height, wraps] = [field.x.length, field.y.length, field.period[0] !== undefined];
  let values = field.values.data;
  for (let round = 0; round < reach && values.some(Number.isNaN); round++) {
    values = values.map((value, at, before) => {
      if (!Number.isNaN(value)) return value;
      const i = at % width, j = (at - i) / width;
      let [sum, count] = [0, 0];
      for (let row = Math.max(j - 1, 0); row <= Math.min(j + 1, height - 1); row++) {
        for (let column = i - 1; column <= i + 1; column++) {
          const near = wraps || (column >= 0 && column < width) ? before[row * width + (column + width) % width] : NaN;
          if (!Number.isNaN(near)) [sum, count] = [sum + near, count + 1];
        }
      }
      return sum / count;
    });
  }
  return values;
}

/** Model times. Maps without dates, such as months 1 to 12, stand in the middles of equal parts of the period. */
function timesOf(
  { file }: Dataset,
  clock: Dimension,
  { epoch, period }: FrameOptions,
): { time: Float64Array; epoch?: string } {
  const units = clock.coordinate ? textOf(clock.coordinate, "units") : "";
  if (sizeIn("s", units.split(/\s+since\s/i)[0]) !== undefined) {
    return sinceEpoch(timeAxisOf(file, clock.coordinate!), epoch, file.check);
  }
  if (period !== undefined) {
    return { time: Float64Array.from({ length: clock.length }, (_, k) => (k + 0.5) * period / clock.length) };
  }
  throw file.check.range(
    `the times along ${show(clock.name)} are in ${show(units)}, not in units such as "hours since 2020-01-01"; ` +
      "if it is a climatology, pass period",
  );
}

/** The maps of one variable at their model times, in SI units. */
export class MapSequence {
  readonly summary: string;
  readonly span: readonly [number, number];
  /** The units of the maps that `at` gives. */
  readonly units: string;
  readonly #times: Float64Array;
  readonly #period: number | undefined;
  readonly #read: (index: number) => Field;

  /** @param open Opens the file again for each map, so that nothing stays open between runs. */
  constructor(dataset: Dataset, open: (file: InputFile) => Dataset, variable: Variable, options: FrameOptions) {
    const { check, size, modified } = dataset.file;
    const [path, stack] = [Deno.realPathSync(dataset.file.path), new MapStack(dataset, variable, options)];
    const clockAt = stack.others.findIndex(({ role }) => role === "time");
    if (clockAt < 0) {
      throw check.range(`variable ${show(variable.name)} has no time axis; read a steady map with readGrid`);
    }
    const rest = stack.others.toSpliced(clockAt, 1);
    const indices = selectIndices(dataset, rest, options).map((index, at) => {
      if (index !== undefined) return index;
      throw check.range(
        `${show(variable.name)} has ${rest[at].length} slices along ${rest[at].name}; choose one with select or index`,
      );
    });
    const period = this.#period = options.period === undefined
      ? undefined
      : check.number("period", options.period, { above: 0 });
    const reach = check.number("fill", options.fill ?? 2, { min: 0, max: 1000, integer: true });
    const { time, epoch } = timesOf(dataset, stack.others[clockAt], options);
    const [first, last] = [time[0], check.ascending(`the time of ${show(variable.name)}`, time).at(-1)!];
    if (last - first >= (period ?? Infinity)) {
      throw check.range(`period is ${period} s, but the maps span ${last - first} s`);
    }
    this.#times = time;
    this.span = period === undefined ? [first, last] : [-Infinity, Infinity];
    const own = unitsOf(variable);
    this.units = SI_UNITS.find((units) => sizeIn(units, own) !== undefined) ?? own;
    const factor = SI_UNITS.map((units) => sizeIn(units, own)).find((size) => size !== undefined) ?? 1;
    this.summary =
      `${JSON.stringify(variable.name)} in ${basename(path)}: ${time.length} maps from ${formatDuration(first)} to ` +
      formatDuration(last) + (epoch ? ` after ${epoch}` : "") +
      (period ? `, repeated every ${formatDuration(period)}` : "");
    this.#read = (index) => {
      using file = new InputFile(path);
      if (file.size !== size || file.modified !== modified) {
        throw file.malformed("it has changed since it was opened; read it again");
      }
      using reopened = open(file);
      const map = stack.read(reopened, indices.toSpliced(clockAt, 0, index));
      return derive(map, { values: filled(map, reach).map((value) => factor * value), units: this.units });
    };
  }

  /** The time of a map. With a period the maps are numbered on for ever, both ways. */
  #timeOf(number: number): number {
    const turns = Math.floor(number / this.#times.length);
    return this.#times[number - turns * this.#times.length] + turns * (this.#period ?? 0);
  }

  /** The number of the last map at or before a time. */
  #before(time: number): number {
    const { length } = this.#times;
    const turns = this.#period === undefined ? 0 : Math.floor((time - this.#times[0]) / this.#period);
    let [low, high] = this.#period === undefined ? [0, length] : [turns * length - 1, (turns + 1) * length + 1];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#timeOf(middle) <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The times of the maps at or before and at or after a time. */
  around(time: number): readonly [number, number] {
    const number = this.#before(time);
    const earlier = this.#timeOf(number);
    return earlier >= time || earlier === this.span[1] ? [earlier, earlier] : [earlier, this.#timeOf(number + 1)];
  }

  /** The map at one of the times that `around` gives. */
  at(time: number): Field {
    const { length } = this.#times;
    return this.#read((this.#before(time) % length + length) % length);
  }

  /** Whether another has its maps at the same times. */
  keepsTimeWith(other: MapSequence): boolean {
    return this.#times.join() === other.#times.join();
  }
}
