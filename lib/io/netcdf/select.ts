/** Which time, level or station of a variable to read. */
import { formatNumber, show, suggest } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { checkedInstant, formatInstant } from "../text/dates.ts";
import type { Dimension } from "./coordinates.ts";
import { type Dataset, isNumeric } from "./dataset.ts";
import { timeAxisOf } from "./time_axis.ts";
import { unpack } from "./unpack.ts";

/** Keys are the names of dimensions; `time` and `level` also stand for the time and vertical axes of any name. */
export interface Selecting {
  /** NetCDF: a slice by its coordinates, such as `{ time: "2021-09-02 15:00", level: 500 }`, or a station by name. */
  select?: Readonly<Record<string, number | string | Date>>;
  /** NetCDF: a slice by its positions from 0, or from the end if negative, such as `{ time: -1 }`. */
  index?: Readonly<Record<string, number>>;
}

/** The names of the stations along a dimension, if the file has any. */
export function labelsOf({ variables }: Dataset, dimension: Dimension): string[] | undefined {
  const texts = [...variables.values()].filter((variable) =>
    !isNumeric(variable) && variable.dimensions[0] === dimension.name &&
    variable.dimensions.length === (variable.type === "char" ? 2 : 1)
  );
  return (texts.find(({ name }) => /name/i.test(name)) ?? texts[0])?.texts().map((text) => text.trim());
}

function nearestIndex(
  file: InputFile,
  name: string,
  axis: Float64Array,
  wanted: number,
  print: (value: number) => string,
): number {
  const nearest = axis.reduce(
    (best, value, k) => Math.abs(value - wanted) < Math.abs(axis[best] - wanted) ? k : best,
    0,
  );
  const gaps = [axis[nearest - 1], axis[nearest + 1]].map((other) => Math.abs(other - axis[nearest]) || Infinity);
  const slack = Math.min(1e-3 * Math.min(...gaps), 1e-6 * Math.abs(wanted), 1);
  if (Math.abs(axis[nearest] - wanted) <= slack) return nearest;
  throw file.check.range(
    `${name} is ${print(wanted)}, which the file lacks; it runs from ${print(axis[0])} to ` +
      `${print(axis[axis.length - 1])}, and the nearest is ${print(axis[nearest])}`,
  );
}

function indexOfValue(dataset: Dataset, dimension: Dimension, name: string, value: unknown): number {
  const [{ file }, { coordinate, role }] = [dataset, dimension];
  const labels = typeof value === "string" && role !== "time" ? labelsOf(dataset, dimension) : undefined;
  if (labels) return labels.indexOf(file.check.choice(name, value, labels));
  if (!coordinate) throw file.check.range(`${show(dimension.name)} has no coordinates; use index in place of select`);
  const axis = role === "time" && typeof value !== "number" ? timeAxisOf(file, coordinate) : undefined;
  if (!axis?.locate) {
    return nearestIndex(
      file,
      name,
      unpack(file, coordinate),
      file.check.number(name, value),
      (at) => formatNumber(at, 8),
    );
  }
  const print = axis.dated ? formatInstant : (time: number): string => `day ${time / 86400} of its calendar`;
  return nearestIndex(file, name, axis.times, axis.locate(checkedInstant(file.check, name, value)), print);
}

/** The index along each of some dimensions; `undefined` where there is a choice and the user made none. */
export function selectIndices(
  dataset: Dataset,
  dimensions: readonly Dimension[],
  options: Selecting,
): (number | undefined)[] {
  const { check } = dataset.file;
  const chosen = new Map<Dimension, number>();
  for (const option of ["select", "index"] as const) {
    for (const [key, value] of Object.entries(check.record(option, options[option] ?? {}))) {
      const name = `${option}.${key}`;
      const dimension = dimensions.find((one) => one.name.toLowerCase() === key.toLowerCase()) ??
        dimensions.find(({ role }) => role === key);
      if (!dimension) throw check.range(`${name} is no dimension; ${suggest(key, dimensions.map((one) => one.name))}`);
      if (chosen.has(dimension)) throw check.range(`${name} chooses along ${show(dimension.name)} a second time`);
      const { length } = dimension;
      const index = option === "select"
        ? indexOfValue(dataset, dimension, name, value)
        : check.number(name, value, { integer: true, min: -length, below: length });
      chosen.set(dimension, index < 0 ? index + length : index);
    }
  }
  return dimensions.map((dimension) => {
    if (dimension.length === 0) throw dataset.file.malformed(`nothing has been written along ${show(dimension.name)}`);
    return chosen.get(dimension) ?? (dimension.length === 1 ? 0 : undefined);
  });
}
