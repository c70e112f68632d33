/** The NetCDF data model, which the classic formats and NetCDF-4 share. */
import type { InputFile } from "../input_file.ts";

/** Numbers in the type that a file stores them in. 64-bit integers become doubles. */
export type Numbers =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** Attributes by name. */
export type Attributes = ReadonlyMap<string, string | Numbers>;

/** NetCDF's types, named as `ncdump` prints them. */
export type TypeName =
  | "byte"
  | "char"
  | "short"
  | "int"
  | "float"
  | "double"
  | "ubyte"
  | "ushort"
  | "uint"
  | "int64"
  | "uint64"
  | "string";

/** An array on named dimensions. */
export interface Variable {
  readonly name: string;
  readonly type: TypeName;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  /** The shape of the blocks that are compressed together, if there are any. */
  readonly chunks?: readonly number[];
  readonly attributes: Attributes;
  /** The stored values of a block, last dimension fastest. */
  read(start: readonly number[], count: readonly number[]): Numbers;
  /** The values of a variable of type `char` or `string`. */
  texts(): string[];
}

/** An open NetCDF file. */
export interface Dataset extends Disposable {
  readonly file: InputFile;
  readonly attributes: Attributes;
  readonly variables: ReadonlyMap<string, Variable>;
}

/** A text attribute without its padding; empty if there is none. */
export function textOf({ attributes }: { attributes: Attributes }, name: string): string {
  const value = attributes.get(name);
  return typeof value === "string" ? value.trim() : "";
}

/** The number of values in a block. */
export function volume(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** Whether a variable holds numbers rather than text. */
export function isNumeric({ type }: Variable): boolean {
  return type !== "char" && type !== "string";
}
