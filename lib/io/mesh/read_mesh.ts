import { TriangleMesh, type TriangleMeshOptions } from "../../grids/mod.ts";
import { Checks } from "../../support/mod.ts";
import { refuseOptions } from "../format.ts";
import { readPoints } from "../grid/points.ts";
import type { Positions } from "../grid/position_columns.ts";
import { acrossSeam, areGeographic } from "../grid/xyz.ts";
import { checkedPath, InputFile } from "../input_file.ts";
import type { Missing } from "../missing.ts";
import { netcdfOpener } from "../netcdf/open.ts";
import type { Selecting } from "../netcdf/select.ts";
import type { TableOptions } from "../text/table.ts";
import { triangulate } from "./delaunay.ts";
import { readGmsh } from "./gmsh.ts";
import { readNetcdfMesh } from "./netcdf_mesh.ts";

/** Options of {@linkcode readMesh}. With `select` or `index`, NetCDF fields that vary in time are read too. */
export interface ReadMeshOptions extends Selecting, TableOptions, Positions, Missing {
  /** Whether the positions are degrees. Default: as the file says; metres for Gmsh. */
  geographic?: boolean;
  /** The NetCDF table of triangles, or the column of values beside scattered points. Default: the only one. */
  variable?: string | number;
}

const TABLE_ONLY = ["positions", "decimal", "missing"] as const;

async function meshIn(file: InputFile, options: ReadMeshOptions): Promise<TriangleMeshOptions> {
  const open = await netcdfOpener(file);
  refuseOptions(file, options, open ? TABLE_ONLY : ["select", "index"], open ? "NetCDF" : "not NetCDF");
  if (open) {
    using dataset = open(file);
    return readNetcdfMesh(dataset, options);
  }
  const gmsh = readGmsh(file);
  if (gmsh) {
    refuseOptions(file, options, ["variable", ...TABLE_ONLY], "Gmsh");
    return gmsh;
  }
  const points = readPoints(file, options, "Gmsh, NetCDF, nor a table of x, y and a value");
  const [{ y, values, name, units }, geographic] = [points, areGeographic(file, points)];
  const x = geographic ? acrossSeam(points.x) : points.x;
  const fields = { [name || "z"]: { location: "node" as const, values, units } };
  return { x, y, triangles: triangulate(file, x, y), geographic, fields };
}

/**
 * Reads a triangle mesh from Gmsh 2.2 or 4.1, as text or binary, or from NetCDF. A table of x, y and a value gives the
 * Delaunay triangles of its points. Quadrangles are cut in two, and all triangles come out counter-clockwise.
 *
 * @example Four soundings
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readMesh } from "../../../mod.ts";
 *
 * const path = await Deno.makeTempFile();
 * await Deno.writeTextFile(path, "x y depth\n0 0 5\n400 0 7\n0 300 5\n400 300 7\n");
 * const mesh = await readMesh(path);
 * assertEquals([mesh.triangleCount, mesh.area, mesh.fields.depth.at(200, 150)], [2, 120000, 6]);
 * ```
 */
export async function readMesh(path: string | URL, options: ReadMeshOptions = {}): Promise<TriangleMesh> {
  using file = new InputFile(checkedPath(new Checks("read mesh"), "path", path));
  file.check.options(options, ["geographic", "variable", "select", "index", ...TABLE_ONLY]);
  const mesh = await meshIn(file, options);
  return new TriangleMesh({ ...mesh, geographic: options.geographic ?? mesh.geographic }, file.check);
}
