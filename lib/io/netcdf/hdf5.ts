/** NetCDF-4, through the HDF5 library compiled to WebAssembly. Its Node build reads blocks straight from disk. */
import type * as H5 from "npm:h5wasm@0.10.3/node";
import { show } from "../../support/mod.ts";
import { type InputFile, MOST_VALUES } from "../input_file.ts";
import { type Attributes, type Dataset, type Numbers, type TypeName, type Variable, volume } from "./dataset.ts";

/** HDF5's classes of type. */
const CLASS = { integer: 0, float: 1, string: 3 };
/** The filters that this build can undo: deflate, shuffle, checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
const DEEPEST_GROUP = 8;

function asNumbers(value: unknown): Numbers | undefined {
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) return Float64Array.from(value, Number);
  if (typeof value === "number" || typeof value === "bigint") return Float64Array.of(Number(value));
  return ArrayBuffer.isView(value) ? value as Numbers : undefined;
}

function attributesOf(owner: H5.Dataset | H5.Group): Attributes {
  const attributes = new Map<string, string | Numbers>();
  for (const [name, attribute] of Object.entries(owner.attrs)) {
    if (!Object.values(CLASS).includes(attribute.metadata.type) || attribute.shape === null) continue;
    const { value } = attribute;
    attributes.set(name, asNumbers(value) ?? [value].flat().join(" "));
  }
  return attributes;
}

function typeOf({ type, size, signed }: H5.Dataset["metadata"]): TypeName | undefined {
  if (type === CLASS.string) return size === 1 ? "char" : "string";
  if (type === CLASS.float) return size === 8 ? "double" : "float";
  const name = ({ 1: "byte", 2: "short", 4: "int", 8: "int64" } as const)[size];
  return type === CLASS.integer && name ? signed ? name : `u${name}` : undefined;
}

/** Runs a call into the library, and turns its trace of errors into one of ours. */
function guarded<T>(file: InputFile, what: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const causes = [...String((error as Error)?.message ?? error).matchAll(/\(\): (.+)/g)];
    throw file.truncated(`HDF5 cannot read ${what}${causes.length > 0 ? ` (${causes[causes.length - 1][1]})` : ""}`);
  }
}

function variableOf(file: InputFile, stored: H5.Dataset): Variable | undefined {
  const [name, type, attributes] = [stored.path.slice(1), typeOf(stored.metadata), attributesOf(stored)];
  const bareDimension = String(attributes.get("NAME")).startsWith("This is a netCDF dimension but not");
  const { shape } = stored;
  if (type === undefined || shape === null || bareDimension) return undefined;
  const dimensions = shape.map((length, axis) => {
    if (axis === 0 && attributes.get("CLASS") === "DIMENSION_SCALE") return name;
    return stored.get_attached_scales(axis)[0]?.slice(1) ?? `phony_dim_${length}`;
  });
  const fetch = (start: readonly number[], count: readonly number[]): unknown => {
    file.requireAtMost(volume(count), MOST_VALUES, `the number of values in ${show(name)}`);
    const filter = stored.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (filter) {
      const method = filter.name || `filter ${filter.id}`;
      throw file.malformed(`${show(name)} is compressed with ${method}; rewrite it with \`nccopy -F none -d 1\``);
    }
    if (volume(count) === 0) return new Float64Array(0);
    const ranges = start.map((first, axis): [number, number] => [first, first + count[axis]]);
    return guarded(file, `variable ${show(name)}`, () => shape.length === 0 ? stored.value : stored.slice(ranges));
  };
  return {
    ...{ name, type, dimensions, shape, attributes, chunks: stored.metadata.chunks ?? undefined },
    read(start: readonly number[], count: readonly number[]): Numbers {
      const values = asNumbers(fetch(start, count));
      if (values?.length === volume(count)) return values;
      throw file.malformed(`variable ${show(name)} does not hold the ${volume(count)} numbers that it claims`);
    },
    texts(): string[] {
      const pieces = [fetch(shape.map(() => 0), shape)].flat().map(String);
      const width = type === "char" ? shape.at(-1) || 1 : 1;
      return Array.from({ length: pieces.length / width }, (_, k) => pieces.slice(k * width, (k + 1) * width).join(""));
    },
  };
}

/** Loads the library, and gives the function that opens a file with it. */
export async function loadHdf5(): Promise<(file: InputFile) => Dataset> {
  const h5 = await import("npm:h5wasm@0.10.3/node");
  (await h5.ready).activate_throwing_error_handler();
  const variablesIn = (file: InputFile, group: H5.Group, depth: number): Variable[] =>
    group.keys().map((key) => group.get(key)).flatMap((entry) => {
      if (entry instanceof h5.Group) return depth < DEEPEST_GROUP ? variablesIn(file, entry, depth + 1) : [];
      return entry instanceof h5.Dataset ? variableOf(file, entry) ?? [] : [];
    });
  return (file) => {
    const root = guarded(file, "it", () => new h5.File(file.path, "r"));
    try {
      return guarded(file, "its header", () => ({
        file,
        attributes: attributesOf(root),
        variables: new Map(variablesIn(file, root, 0).map((variable) => [variable.name, variable])),
        [Symbol.dispose]: () => void root.close(),
      }));
    } catch (error) {
      root.close();
      throw error;
    }
  };
}
