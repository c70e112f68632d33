/** Stored values as the numbers that they stand for, after the NetCDF User Guide and CF section 8.1. */
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { parseNumber } from "../text/numbers.ts";
import { isNumeric, textOf, type TypeName, type Variable } from "./dataset.ts";

/** What the NetCDF library leaves where nothing was written. Bytes have no such value. */
const DEFAULT_FILL: Partial<Record<TypeName, number>> = {
  short: -32767,
  ushort: 65535,
  int: -2147483647,
  uint: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
  float: 15 * 2 ** 119,
  double: 15 * 2 ** 119,
};
const SIGNED_RANGE: Partial<Record<TypeName, number>> = { byte: 2 ** 8, short: 2 ** 16, int: 2 ** 32 };

/** A numeric attribute, even where it was written as text; empty if there is none. */
export function numbersOf(file: InputFile, variable: Variable, name: string): number[] {
  const value = variable.attributes.get(name) ?? [];
  if (typeof value !== "string") return Array.from(value);
  return value.split(/[\s,]+/).filter((word) => word !== "").map((word) => {
    const number = parseNumber(word.replace(/(?<=[\d.])[fsb]$/, ""), ".");
    if (!Number.isNaN(number) || /^nanf?$/i.test(word)) return number;
    throw file.malformed(`${name} of variable ${show(variable.name)} is ${show(value)}, which is no number`);
  });
}

/** The values of a block, or else of the whole variable: scaled, and NaN where filled, missing or out of range. */
export function unpack(
  file: InputFile,
  variable: Variable,
  start: readonly number[] = variable.shape.map(() => 0),
  count: readonly number[] = variable.shape,
): Float64Array {
  const { name, type, attributes } = variable;
  if (!isNumeric(variable)) throw file.malformed(`variable ${show(name)} holds text where numbers belong`);
  const given = (attribute: string): number[] => numbersOf(file, variable, attribute);
  const [[scale = 1], [offset = 0]] = [given("scale_factor"), given("add_offset")];
  if (!Number.isFinite(scale + offset) || scale === 0) {
    throw file.malformed(`variable ${show(name)} has scale_factor ${scale} and add_offset ${offset}`);
  }
  const turn = textOf(variable, "_Unsigned").toLowerCase() === "true" ? SIGNED_RANGE[type] ?? 0 : 0;
  const asStored = (value: number): number => type === "float" ? Math.fround(value) : value < 0 ? value + turn : value;
  const fill = attributes.has("_FillValue") || turn > 0 ? given("_FillValue") : [DEFAULT_FILL[type] ?? NaN];
  const marks = [...fill, ...["missing_value", "FillValue", "fill_value"].flatMap(given)].map(asStored);

  const [low = given("valid_min")[0] ?? -Infinity, high = given("valid_max")[0] ?? Infinity] = given("valid_range");
  // Reanalyses give the range of packed integers in unpacked units, which shows in its type.
  const isReal = (value: unknown): boolean => value instanceof Float32Array || value instanceof Float64Array;
  const unpackedRange = type !== "float" && type !== "double" && (scale !== 1 || offset !== 0) &&
    ["valid_range", "valid_min", "valid_max"].some((attribute) => isReal(attributes.get(attribute)));
  const [least, most] = unpackedRange
    ? [(low - offset) / scale, (high - offset) / scale].sort((a, b) => a - b).map(Math.round)
    : [low, high].map(asStored);
  if (least > most) throw file.malformed(`variable ${show(name)} has the empty valid range ${low} to ${high}`);

  const stored = variable.read(start, count);
  const values = stored instanceof Float64Array ? stored : new Float64Array(stored);
  const [first = NaN, second = NaN] = marks;
  const [many, packed] = [marks.length > 2, scale !== 1 || offset !== 0];
  for (let at = 0; at < values.length; at++) {
    const value = turn > 0 && values[at] < 0 ? values[at] + turn : values[at];
    const missing = value === first || value === second || value < least || value > most ||
      (many && marks.includes(value));
    values[at] = missing ? NaN : packed ? value * scale + offset : value;
  }
  return values;
}
