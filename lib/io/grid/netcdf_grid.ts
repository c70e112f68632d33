/** A NetCDF variable as a stack of maps. */
import { type Field, sizeIn } from "../../grids/mod.ts";
import { show, warn } from "../../support/mod.ts";
import {
  bearingOf,
  chooseVariable,
  dataVariables,
  type Dimension,
  dimensionsOf,
  inDegrees,
  positiveOf,
  roleOf,
  unitsOf,
} from "../netcdf/coordinates.ts";
import { type Dataset, isNumeric, textOf, type Variable } from "../netcdf/dataset.ts";
import { selectIndices, type Selecting } from "../netcdf/select.ts";
import { unpack } from "../netcdf/unpack.ts";
import { type Placing, requireRoom, Window } from "./window.ts";

/** A horizontal axis of a variable. */
interface Axis {
  /** Its place among the dimensions. */
  readonly at: number;
  readonly coordinate: Variable;
  readonly stored: Float64Array;
}

/** The places of x and y among some dimensions. Where nothing says which is which, x is last. y is -1 on a line. */
function horizontal(dimensions: readonly Dimension[]): [x: number, y: number] {
  const unknown = [...dimensions.keys()].filter((at) => dimensions[at].role === undefined);
  const [x, y] = ["x", "y"].map((wanted) => dimensions.findLastIndex(({ role }) => role === wanted));
  return [x >= 0 ? x : unknown.pop() ?? -1, y >= 0 ? y : unknown.pop() ?? -1];
}

/** The variables that could be meant by a grid: maps if there are any, and otherwise lines. */
export function gridVariables(dataset: Dataset): Variable[] {
  const all = dataVariables(dataset).map((variable) => {
    const dimensions = dimensionsOf(dataset, variable);
    return { variable, axes: horizontal(dimensions).map((at): Dimension | undefined => dimensions[at]) };
  });
  const kinds = [
    all.filter(({ axes }) => axes.every((axis) => axis?.coordinate)),
    all.filter(({ axes: [x, y] }) => x?.coordinate && x.role === "x" && !y),
    all.filter(({ axes }) => axes.every((axis) => axis)),
  ];
  return kinds.find((kind) => kind.length > 0)?.map(({ variable }) => variable) ?? [];
}

/** The variables that give positions along x or y on some of two dimensions, those in degrees first. */
function auxiliaries({ variables }: Dataset, names: readonly string[], role: "x" | "y"): Variable[] {
  const shapes = [names.join(), ...names];
  return [...variables.values()]
    .filter((other) => isNumeric(other) && shapes.includes(other.dimensions.join()) && roleOf(other) === role)
    .sort((a, b) => Number(inDegrees(b) ?? 0) - Number(inDegrees(a) ?? 0));
}

/** Axes from longitudes and latitudes that are stored beside a variable, where those are straight. */
function straightAxes(dataset: Dataset, variable: Variable, places: readonly number[]): Axis[] {
  const { file } = dataset;
  const [first, second] = places.toSorted();
  const names = [variable.dimensions[first], variable.dimensions[second]];
  return (["x", "y"] as const).map((role) => {
    const [coordinate] = auxiliaries(dataset, names, role);
    if (!coordinate) {
      throw file.malformed(
        `variable ${show(variable.name)} on (${variable.dimensions.join(", ")}) has no coordinate along ${role}; ` +
          "if it lies on triangles use readMesh, and if at stations readSeries",
      );
    }
    const [values, width] = [unpack(file, coordinate), coordinate.shape[1]];
    if (width === undefined) {
      return { at: variable.dimensions.indexOf(coordinate.dimensions[0]), coordinate, stored: values };
    }
    const same = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-6 * Math.abs(a);
    if (values.every((value, k) => same(value, values[k % width]))) {
      return { at: second, coordinate, stored: values.slice(0, width) };
    }
    if (values.every((value, k) => same(value, values[k - k % width]))) {
      return { at: first, coordinate, stored: values.filter((_, k) => k % width === 0) };
    }
    throw file.malformed(
      `variable ${show(variable.name)} lies on a curvilinear grid; regrid it first, with \`cdo remapbil\` for example`,
    );
  });
}

/** Whether an axis only counts the points, from 0 or 1. */
function isCount({ coordinate, stored }: Axis): boolean {
  return inDegrees(coordinate) === undefined && [0, 1].some((first) => stored.every((value, k) => value === first + k));
}

/** The axes of a variable: its dimensions' own, unless they are missing or merely count points that have longitudes. */
function axesOf(dataset: Dataset, variable: Variable, dimensions: readonly Dimension[], places: number[]): Axis[] {
  const own = places.flatMap((at) => {
    const { coordinate } = dimensions[at];
    return coordinate ? { at, coordinate, stored: unpack(dataset.file, coordinate) } : [];
  });
  const names = places.toSorted().map((at) => variable.dimensions[at]);
  const placed = (["x", "y"] as const).every((role) => auxiliaries(dataset, names, role).some(inDegrees));
  return own.length < places.length || (placed && own.every(isCount)) ? straightAxes(dataset, variable, places) : own;
}

function positionsOf({ file }: Dataset, { coordinate, stored }: Axis): number[] {
  const units = textOf(coordinate, "units");
  if (/^grid_l/.test(textOf(coordinate, "standard_name"))) {
    throw file.malformed(`${show(coordinate.name)} is measured from a rotated pole; regrid the file first`);
  }
  if (/^radians?$/i.test(units)) throw file.malformed(`${show(coordinate.name)} is in radians; convert it to degrees`);
  if (bearingOf(units)?.reversed) return Array.from(stored, (value) => 0 - value);
  const size = sizeIn("m", units);
  if (size === undefined && !inDegrees(coordinate) && !["", "1"].includes(units)) {
    warn(
      `${show(coordinate.name)} in ${JSON.stringify(file.path)} has the unknown units ${show(units)}: left as it is`,
    );
  }
  return Array.from(stored, (value) => (size ?? 1) * value);
}

/** Whether the map projection that a variable names is none at all. */
function isUnprojected({ variables }: Dataset, variable: Variable): boolean | undefined {
  const mapping = variables.get(textOf(variable, "grid_mapping"));
  const name = mapping && textOf(mapping, "grid_mapping_name");
  return name ? name === "latitude_longitude" : undefined;
}

/** The maps that a variable holds, one for each index along its other dimensions. */
export class MapStack {
  /** The dimensions besides x and y. */
  readonly others: readonly Dimension[];
  readonly #name: string;
  readonly #places: readonly number[];
  readonly #window: Window;

  constructor(dataset: Dataset, variable: Variable, placing: Placing) {
    const { file } = dataset;
    const dimensions = dimensionsOf(dataset, variable);
    const places = horizontal(dimensions).filter((at, axis) => axis === 0 || at >= 0);
    if (places[0] < 0) {
      throw file.check.range(`variable ${show(variable.name)} on (${variable.dimensions.join(", ")}) is no grid`);
    }
    requireRoom(file, places.map((at) => variable.shape[at]), placing);
    const axes = axesOf(dataset, variable, dimensions, places);
    this.#name = variable.name;
    this.#places = axes.map(({ at }) => at);
    if (this.#places[0] === this.#places[1]) throw file.malformed(`x and y of ${show(variable.name)} run the same way`);
    this.others = dimensions.filter((_, at) => !places.includes(at));
    const [x, y = [0]] = axes.map((axis) => positionsOf(dataset, axis));
    const label = { name: variable.name, units: unitsOf(variable), positive: positiveOf(variable) };
    const geographic = inDegrees(axes[0].coordinate) ?? isUnprojected(dataset, variable);
    this.#window = new Window(file, { x, y, geographic, ...label }, placing);
  }

  /** The map at some indices along the other dimensions, from any opening of the same file. */
  read({ file, variables }: Dataset, indices: readonly number[]): Field {
    const [variable, [x, y = -1], rest] = [variables.get(this.#name)!, this.#places, [...indices]];
    const start = variable.shape.map((_, at) => at === x || at === y ? 0 : rest.shift()!);
    const count = variable.shape.map(() => 1);
    for (const [columns, rows] of this.#window.blocks(variable.chunks?.[y])) {
      [start[x], count[x]] = [columns.start, columns.end - columns.start];
      if (y >= 0) [start[y], count[y]] = [rows.start, rows.end - rows.start];
      const values = unpack(file, variable, start, count);
      if (x > y) this.#window.put(values, columns, rows);
      else this.#window.put(values, columns, rows, count[y], 1);
    }
    return this.#window.take();
  }
}

/** One map of a file. Where the user chose no time or level it is the first, with a warning. */
export function readNetcdfGrid(dataset: Dataset, options: Placing & Selecting & { variable?: unknown }): Field {
  const variable = chooseVariable(dataset, gridVariables(dataset), options.variable, "grid");
  const stack = new MapStack(dataset, variable, options);
  const indices = selectIndices(dataset, stack.others, options);
  const open = stack.others.filter((_, at) => indices[at] === undefined);
  if (open.length > 0) {
    warn(
      `${show(variable.name)} in ${JSON.stringify(dataset.file.path)} has ` +
        `${open.map(({ name, length }) => `${length} slices along ${name}`).join(" and ")}: read the first; choose ` +
        `with select, or index: { ${open.map(({ name }) => `${name}: 0`).join(", ")} }`,
    );
  }
  return stack.read(dataset, indices.map((index) => index ?? 0));
}
