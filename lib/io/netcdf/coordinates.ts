/** What the dimensions of a variable stand for, by the CF conventions and by habit. */
import { sizeIn } from "../../grids/mod.ts";
import { quoteAll, show, suggest } from "../../support/mod.ts";
import { type Dataset, isNumeric, textOf, type Variable } from "./dataset.ts";

/** The directions that a dimension may run in. */
export type Role = "x" | "y" | "level" | "time";

const NAMES: readonly (readonly [Role, RegExp])[] = [
  ["x", /^(x|xc|(nav_|g)?lon|long|longitude|easting|(grid_longitude|projection_x_coordinate))(_\w+|\d*)$/i],
  ["y", /^(y|yc|(nav_|g)?lat|latitude|northing|(grid_latitude|projection_y_coordinate))(_\w+|\d*)$/i],
  ["time", /^(t|(\w+_)?time|month|date)(_\w+|\d*)$/i],
  ["level", /^(z|p?lev|level|depth|height|altitude|layer|pressure_level|sigma)(_\w+|\d*)$/i],
];

/** The direction that a name suggests. */
export function roleOfName(name: string): Role | undefined {
  return NAMES.find(([, pattern]) => pattern.test(name.replace(/.*\//, "")))?.[0];
}

/** The axis that units such as "degrees_east" or "°S" run along, and whether they run against it. */
export function bearingOf(units: string): { role: "x" | "y"; reversed: boolean } | undefined {
  const point = /^(?:deg(?:ree)?s?|°)[_ ]?(.*)$/.exec(units.toLowerCase())?.[1];
  const turn = ["east", "north", "west", "south"].findIndex((name) => point === name || point === name[0]);
  return turn < 0 ? undefined : { role: turn % 2 ? "y" : "x", reversed: turn > 1 };
}

/** The direction that a coordinate runs in, by its attributes or else its name. */
export function roleOf(coordinate: Variable): Role | undefined {
  const units = textOf(coordinate, "units");
  const bearing = bearingOf(units);
  if (bearing) return bearing.role;
  if (/\ssince\s/i.test(units)) return "time";
  const stated = (["x", "y", "level", "time"] as const)[["X", "Y", "Z", "T"].indexOf(textOf(coordinate, "axis"))];
  const described = /^(longitude|latitude)\b/i.exec(textOf(coordinate, "long_name"))?.[0] ?? "";
  return stated ?? roleOfName(textOf(coordinate, "standard_name")) ?? roleOfName(coordinate.name) ??
    roleOfName(described);
}

/** Whether a horizontal coordinate is in degrees, if it says. */
export function inDegrees(coordinate: Variable): boolean | undefined {
  const units = textOf(coordinate, "units");
  if (/deg|°/i.test(units)) return true;
  if (sizeIn("m", units) !== undefined) return false;
  const names = [coordinate.name, textOf(coordinate, "standard_name"), textOf(coordinate, "long_name")];
  return names.some((name) => /^(.*\/)?(nav_)?(lon|lat)/i.test(name)) || undefined;
}

/** A dimension of a variable. */
export interface Dimension {
  readonly name: string;
  readonly length: number;
  /** The variable that gives its positions. */
  readonly coordinate: Variable | undefined;
  readonly role: Role | undefined;
}

/** The dimensions of a variable, with their coordinates. */
export function dimensionsOf({ variables, file }: Dataset, variable: Variable): Dimension[] {
  return variable.dimensions.map((name, axis) => {
    const along = (other: Variable): boolean =>
      other.dimensions.length === 1 && other.dimensions[0] === name && isNumeric(other);
    const own = variables.get(name);
    const placed = own && along(own) ? [own] : [...variables.values()].filter((other) => along(other) && roleOf(other));
    // Stations and mesh nodes have a longitude and a latitude on one dimension, which is then neither.
    const coordinate = placed.length === 1 ? placed[0] : placed.find((other) => roleOf(other) === "time");
    const length = variable.shape[axis];
    if (coordinate && coordinate.shape[0] !== length) {
      throw file.malformed(
        `${show(variable.name)} has ${length} points along ${show(name)}, not ${coordinate.shape[0]}`,
      );
    }
    return { name, length, coordinate, role: (coordinate && roleOf(coordinate)) ?? roleOfName(name) };
  });
}

/** The variables that hold data, rather than positions, bounds or quality flags. */
export function dataVariables({ variables }: Dataset): Variable[] {
  const all = [...variables.values()];
  const serving = new Set(
    all.flatMap((variable) =>
      ["bounds", "climatology", "coordinates", "ancillary_variables"].flatMap((key) =>
        textOf(variable, key).split(/\s+/)
      )
    ),
  );
  return all.filter((variable) =>
    isNumeric(variable) && variable.dimensions.length > 0 && variable.dimensions[0] !== variable.name &&
    !serving.has(variable.name) && !variable.attributes.has("flag_values") &&
    !bearingOf(textOf(variable, "units")) &&
    !/^(nav_)?(lon|lat|longitude|latitude)(_(rho|psi|u|v))?$/i.test(variable.name)
  );
}

/** The variable that was asked for, or else the only candidate. Where there are several, the error lists them. */
export function chooseVariable(dataset: Dataset, candidates: Variable[], asked: unknown, what: string): Variable {
  const { variables, file: { check } } = dataset;
  if (asked !== undefined) {
    const name = check.string("variable", asked);
    const alike = [...variables.values()].filter((other) => other.name.toLowerCase() === name.toLowerCase());
    // Output keeps a name with spaces or accents as the long name of a plainer one.
    const described = candidates.filter((other) => textOf(other, "long_name") === name);
    const found = variables.get(name) ?? [described, alike].find(({ length }) => length === 1)?.[0];
    if (found) return found;
    throw check.range(`it has no variable ${show(name)}; ${suggest(name, candidates.map((other) => other.name))}`);
  }
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    throw check.range(`it holds no ${what}; its variables are ${quoteAll([...variables.keys()]) || "none"}`);
  }
  const listed = candidates.map((variable) => {
    const about = [textOf(variable, "long_name"), textOf(variable, "units")].filter((text) => text !== "").join(", ");
    return JSON.stringify(variable.name) + (about && ` (${about})`);
  });
  throw check.range(`it holds several variables; pass one as variable: ${listed.join(", ")}`);
}

/** A variable's units, which GrADS servers put in brackets at the end of its long name. */
export function unitsOf(variable: Variable): string {
  return textOf(variable, "units") || (/\[([^[\]]*)\]$/.exec(textOf(variable, "long_name"))?.[1] ?? "");
}

/** The direction in which a height or a depth grows, if the variable says. */
export function positiveOf(variable: Variable): "up" | "down" | undefined {
  const stated = textOf(variable, "positive").toLowerCase();
  if (stated === "up" || stated === "down") return stated;
  return /^(sea_floor_)?depth(_below|$)/.test(textOf(variable, "standard_name")) ? "down" : undefined;
}
