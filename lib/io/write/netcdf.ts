/** The 64-bit offset format, in which a record is added without moving anything, so that a crash spoils nothing. */
import { Buffer } from "node:buffer";
import { digest, show } from "../../support/mod.ts";
import { volume } from "../netcdf/dataset.ts";
import { padded, swapBytes, TAGS, TYPES } from "../netcdf/encoding.ts";
import type { RecordFormat } from "./record_file.ts";

/** Attributes to write. Empty texts and `undefined` are left out; a bare number is a double. */
export type NewAttributes = Readonly<Record<string, string | number | Int32Array | Float32Array | undefined>>;

/** A variable to write. */
export interface NewVariable {
  readonly name: string;
  readonly type: "int" | "float" | "double";
  /** Without the record dimension. */
  readonly dimensions: readonly string[];
  readonly attributes: NewAttributes;
  /** Left out for a variable that has values in each record. */
  readonly values?: ArrayLike<number>;
}

/** All of a file but its records. */
export interface NewDataset {
  /** The name of the unlimited dimension, if there is one. */
  readonly records?: string;
  readonly dimensions: ReadonlyMap<string, number>;
  readonly variables: readonly NewVariable[];
  readonly attributes: NewAttributes;
  /** Further attributes, which may change without making it another file. */
  readonly provenance: NewAttributes;
}

const ARRAYS = { int: Int32Array, float: Float32Array, double: Float64Array };
const LARGEST_VARIABLE = 2 ** 32 - 4;

const codeOf = (type: string): number => TYPES.findIndex(({ name }) => name === type) + 1;
const bytesOf = (type: NewVariable["type"], values: ArrayLike<number>): Uint8Array =>
  swapBytes(new Uint8Array(new ARRAYS[type](values).buffer), ARRAYS[type].BYTES_PER_ELEMENT);
const words = (...values: number[]): Uint8Array => bytesOf("int", values);

function counted(text: string): Uint8Array[] {
  const bytes = new TextEncoder().encode(text);
  return [words(bytes.length), bytes, new Uint8Array(padded(bytes.length) - bytes.length)];
}

function list(kind: keyof typeof TAGS, entries: readonly Uint8Array[][]): Uint8Array[] {
  return [words(entries.length > 0 ? TAGS[kind] : 0, entries.length), ...entries.flat()];
}

function attributeList(attributes: NewAttributes): Uint8Array[] {
  return list(
    "attribute",
    Object.entries(attributes).flatMap(([name, value]) => {
      if (value === undefined || value === "") return [];
      if (typeof value === "string") return [[...counted(name), words(codeOf("char")), ...counted(value)]];
      const type = value instanceof Int32Array ? "int" : value instanceof Float32Array ? "float" : "double";
      const values = typeof value === "number" ? [value] : value;
      return [[...counted(name), words(codeOf(type), values.length), bytesOf(type, values)]];
    }),
  );
}

/** The format of one file. A record lists the values of each variable that has none of its own, in their order. */
export function netcdfFormat(dataset: NewDataset): RecordFormat<readonly ArrayLike<number>[]> {
  const dimensions = new Map([...dataset.records ? [[dataset.records, 0] as const] : [], ...dataset.dimensions]);
  const ids = [...dimensions.keys()];
  const [fixed, recorded] = [true, false].map((own) => dataset.variables.filter(({ values }) => !!values === own));
  const countOf = (variable: NewVariable): number => volume(variable.dimensions.map((name) => dimensions.get(name)!));
  const sizeOf = (variable: NewVariable): number => ARRAYS[variable.type].BYTES_PER_ELEMENT * countOf(variable);
  const huge = dataset.variables.find((variable) => sizeOf(variable) > LARGEST_VARIABLE);
  if (huge) {
    throw new RangeError(`Cannot write NetCDF: one time of ${show(huge.name)} exceeds 4 GiB; use a smaller grid`);
  }

  const header = (attributes: NewAttributes, begin: number): Uint8Array =>
    Buffer.concat([
      Uint8Array.of(67, 68, 70, 2),
      words(0),
      ...list("dimension", [...dimensions].map(([name, length]) => [...counted(name), words(length)])),
      ...attributeList(attributes),
      ...list(
        "variable",
        [...fixed, ...recorded].map((variable) => {
          const own = [...variable.values ? [] : [0], ...variable.dimensions.map((name) => ids.indexOf(name))];
          const place = words(codeOf(variable.type), sizeOf(variable), Math.floor(begin / 2 ** 32), begin % 2 ** 32);
          begin += sizeOf(variable);
          return [...counted(variable.name), words(own.length, ...own), ...attributeList(variable.attributes), place];
        }),
      ),
    ]);
  const checked = (variable: NewVariable, values: ArrayLike<number>): Uint8Array => {
    if (values.length === countOf(variable)) return bytesOf(variable.type, values);
    throw new RangeError(`Cannot write NetCDF: ${show(variable.name)} changed its size to ${values.length} values`);
  };
  const attributes = { ...dataset.attributes, ...dataset.provenance };
  const data = fixed.map((variable) => checked(variable, variable.values!));
  return {
    header: Buffer.concat([header(attributes, header(attributes, 0).length), ...data]),
    layout: digest([header(dataset.attributes, 0), ...data]),
    encode: (entry) => Buffer.concat(recorded.map((variable, k) => checked(variable, entry[k]))),
    count: (records) => [4, words(records)],
  };
}
