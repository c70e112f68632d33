import { type AnyField, Field, MeshField, TriangleMesh } from "../../grids/mod.ts";
import { Checks, isPlainObject, show } from "../../support/mod.ts";
import { checkedPath } from "../input_file.ts";
import { CfDataset } from "./cf.ts";
import { alreadyExists, exists, writeAtomically } from "./files.ts";
import { netcdfFormat } from "./netcdf.ts";

/**
 * Saves a field, several by name, or a mesh with its fields, as CF NetCDF that `readGrid` or `readMesh` reads back
 * exactly. To save a run as it goes, use the `output` option of `run`.
 *
 * @param options `overwrite` allows an existing file to be replaced.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Field, readGrid, writeNetcdf } from "../../../mod.ts";
 *
 * const path = `${await Deno.makeTempDir()}/bed.nc`;
 * writeNetcdf(path, { bed: new Field({ x: [0, 10], y: [0, 10], values: [-1, -2, -3, NaN], units: "m" }) });
 * assertEquals((await readGrid(path)).at(0, 10), -3);
 * ```
 */
export function writeNetcdf(
  path: string | URL,
  content: AnyField | TriangleMesh | Readonly<Record<string, AnyField>>,
  options: { overwrite?: boolean } = {},
): void {
  const check = new Checks("write NetCDF");
  const target = checkedPath(check, "path", path);
  const overwrite = check.boolean("overwrite", check.options(options, ["overwrite"]).overwrite ?? false);
  const isField = (value: unknown): value is AnyField => value instanceof Field || value instanceof MeshField;
  const fields: [string, unknown][] = content instanceof TriangleMesh
    ? Object.entries(content.fields)
    : isPlainObject(content)
    ? Object.entries(content)
    : [[content?.name || "z", content]];
  const dataset = new CfDataset(fields.map(([name]) => name));
  if (content instanceof TriangleMesh) dataset.addDomain(content);
  else if (fields.length === 0) throw check.range("there are no fields to write");
  for (const [name, field] of fields) {
    if (!isField(field)) throw check.type(`expected a field, fields by name or a mesh, got ${show(field)}`);
    dataset.addField(name, field, "double");
  }
  if (!overwrite && exists(target)) throw alreadyExists(target);
  writeAtomically(target, [netcdfFormat(dataset.finish()).header]);
}
