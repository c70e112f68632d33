import { quoteAll, show } from "../../support/mod.ts";
import { MOST_SAMPLES } from "../input_file.ts";
import { chooseVariable, dataVariables, type Dimension, dimensionsOf, roleOf, unitsOf } from "../netcdf/coordinates.ts";
import { type Dataset, isNumeric, textOf, type Variable } from "../netcdf/dataset.ts";
import { labelsOf, selectIndices, type Selecting } from "../netcdf/select.ts";
import { timeAxisOf } from "../netcdf/time_axis.ts";
import { numbersOf, unpack } from "../netcdf/unpack.ts";
import type { RawSeries } from "./raw_series.ts";

type Indices = ReadonlyMap<string, number>;

const isClock = ({ role, coordinate }: Dimension): boolean => role === "time" && coordinate !== undefined;

/** The values of a variable at chosen indices, all along the one dimension that has none. */
function along({ file }: Dataset, variable: Variable, indices: Indices): Float64Array {
  const { dimensions, shape } = variable;
  return unpack(
    file,
    variable,
    dimensions.map((name) => indices.get(name) ?? 0),
    dimensions.map((name, at) => indices.has(name) ? 1 : shape[at]),
  );
}

/** Where a station stands, if the file says and it stays there. */
function positionOf({ file, variables }: Dataset, variable: Variable, indices: Indices): number[] | undefined {
  const own = ["gauge_x", "gauge_y"].flatMap((name) => numbersOf(file, variable, name));
  const position = own.length > 0 ? own : ["x", "y"].map((role) => {
    const coordinates = [...variables.values()]
      .filter((other) => other !== variable && isNumeric(other) && other.shape.length <= 1 && roleOf(other) === role);
    const coordinate = coordinates.find(({ dimensions }) => indices.has(dimensions[0])) ?? coordinates[0];
    if (!coordinate) return NaN;
    const [values, index] = [unpack(file, coordinate), indices.get(coordinate.dimensions[0])];
    return index !== undefined ? values[index] : values.every((value) => value === values[0]) ? values[0] : NaN;
  });
  return position.every(Number.isFinite) ? position : undefined;
}

/** Makes missing the samples whose quality flags call them bad. */
function dropBad(dataset: Dataset, variable: Variable, values: Float64Array, indices: Indices): void {
  for (const name of textOf(variable, "ancillary_variables").split(/\s+/)) {
    const flags = dataset.variables.get(name);
    if (!flags || !isNumeric(flags) || flags.dimensions.join() !== variable.dimensions.join()) continue;
    const meanings = textOf(flags, "flag_meanings").split(/\s+/);
    const bad = numbersOf(dataset.file, flags, "flag_values").filter((_, k) => /^(bad|fail)/i.test(meanings[k] ?? ""));
    along(dataset, flags, indices).forEach((flag, k) => values[k] = bad.includes(flag) ? NaN : values[k]);
  }
}

/** One variable along its time axis. */
export function readNetcdfSeries(dataset: Dataset, options: Selecting & { variable?: unknown }): RawSeries {
  const { file } = dataset;
  const timed = dataVariables(dataset).filter((variable) =>
    roleOf(variable) !== "time" && dimensionsOf(dataset, variable).some(isClock)
  );
  const gauges = timed.filter(({ attributes }) => attributes.has("gauge_x"));
  const candidates = gauges.length === 1 && options.variable === undefined ? gauges : timed;
  const variable = chooseVariable(dataset, candidates, options.variable, "series");
  const dimensions = dimensionsOf(dataset, variable);
  const clock = dimensions.find(isClock);
  if (!clock) throw file.check.range(`variable ${show(variable.name)} has no time axis`);
  file.requireAtMost(clock.length, MOST_SAMPLES, `the length of ${show(clock.name)}`);
  const others = dimensions.filter((dimension) => dimension !== clock);
  const indices = new Map(
    selectIndices(dataset, others, options).map((index, at) => {
      const { name, length } = others[at];
      if (index !== undefined) return [name, index];
      const labels = labelsOf(dataset, others[at]);
      throw file.check.range(
        `${show(variable.name)} has ${length} records along ${show(name)}; choose one with index: { ${name}: 0 }` +
          (labels ? `, or select among ${quoteAll(labels.slice(0, 20))}` : " or select"),
      );
    }),
  );
  const values = along(dataset, variable, indices);
  dropBad(dataset, variable, values, indices);
  return {
    axis: timeAxisOf(file, clock.coordinate!),
    values,
    name: gauges.includes(variable) ? textOf(variable, "long_name") : variable.name,
    units: unitsOf(variable),
    position: positionOf(dataset, variable, indices),
    where: (sample) => `point ${sample} of ${show(clock.name)}`,
  };
}
