/** Making triangle meshes. */
import { Checks, isPlainObject, show } from "../../support/mod.ts";
import { planeGrid, type PlaneGridOptions } from "../build_grid.ts";
import type { Field } from "../field.ts";
import { positions } from "../grid.ts";
import type { MeshField } from "../mesh_field.ts";
import type { BoundaryTags } from "../mesh_tags.ts";
import { formatPoint, pointSampler } from "../sample.ts";
import { TriangleMesh } from "../triangle_mesh.ts";
import { DEGREE, EARTH_RADIUS } from "../units.ts";
import { DIAGONALS, latticeTriangles } from "./lattice.ts";
import { renumbered } from "./locality.ts";
import { simpleRings } from "./polygons.ts";
import { fillWithTriangles } from "./refinement.ts";

/** Options of {@linkcode triangleMesh} for a box. */
export interface BoxMeshOptions extends Pick<PlaneGridOptions, "size" | "extent" | "origin"> {
  /** How the rectangles are cut: by diagonals that turn from each to the next (the default), or that all rise. */
  diagonals?: "alternating" | "rising";
  /** Edges that no test claims are tagged "west", "east", "south" or "north". Default: no tests. */
  tags?: BoundaryTags;
}

/** Options of {@linkcode triangleMesh} for a polygon. */
export interface PolygonMeshOptions {
  /** The shore: a polygon of `[x, y]` points, or several, where one within another is an island. All become nodes. */
  shape: readonly (readonly number[])[] | readonly (readonly (readonly number[])[])[];
  /** The length that edges should have, m. They are shorter where the shore's detail needs it. */
  spacing: number | Field | MeshField | ((x: number, y: number) => number);
  /** Whether x and y are longitude and latitude in degrees. Default `false`. */
  geographic?: boolean;
  /** Edges that no test claims are tagged "shore". Default: no tests. */
  tags?: BoundaryTags;
}

function boxMesh(check: Checks, options: BoxMeshOptions): TriangleMesh {
  const { size, extent, origin, diagonals } = check.options(options, ["size", "extent", "origin", "diagonals", "tags"]);
  check.numbers("size", size, { integer: true, min: 1 }, 2);
  const grid = planeGrid({ size, extent, origin });
  const [x, y] = [0, 1].map((axis) => positions(grid, 3, axis));
  return new TriangleMesh({
    x: y.flatMap(() => x),
    y: y.flatMap((north) => x.map(() => north)),
    ...latticeTriangles(grid.size, check.choice("diagonals", diagonals ?? "alternating", DIAGONALS)),
  }, check);
}

function polygonMesh(check: Checks, options: PolygonMeshOptions): TriangleMesh {
  check.options(options, ["shape", "spacing", "geographic", "tags"]);
  const geographic = check.boolean("geographic", options.geographic ?? false);
  const rings = simpleRings(check, options.shape);
  let [stretch, unit] = [1, 1];
  if (geographic) {
    const latitudes = rings.flat().map(([, y]) => check.number("a latitude in shape", y, { above: -90, below: 90 }));
    latitudes.sort((a, b) => a - b);
    [stretch, unit] = [Math.cos((latitudes[0] + latitudes.at(-1)!) / 2 * DEGREE), EARTH_RADIUS * DEGREE];
  }
  const wanted = pointSampler(check, "spacing", options.spacing, geographic);
  const spacing = (x: number, y: number): number => {
    const length = wanted(x, y);
    if (length > 0) return length / unit;
    throw check.range(`spacing must be positive, and is ${length} at ${formatPoint(x, y)}`);
  };
  const filled = fillWithTriangles(rings, spacing, stretch, check);
  const { edges } = new TriangleMesh(filled, check);
  const tags = { shore: edges.nodes.subarray(2 * edges.innerCount) };
  return renumbered(new TriangleMesh({ ...filled, geographic, tags }, check)).mesh;
}

/**
 * Makes a triangle mesh: of a box, by cutting `size` rectangles in two, or of a `shape`, by Delaunay refinement
 * (Ruppert 1995) to a `spacing` that may vary. No angle is then below 28°, except in sharp corners of the shape.
 *
 * @example A bay with an island, finer towards its head and open to the east
 * ```ts
 * import { assert, assertAlmostEquals } from "@std/assert";
 * import { triangleMesh } from "../../../mod.ts";
 *
 * const bay = triangleMesh({
 *   shape: [[[0, 0], [9000, 0], [9000, 6000], [0, 4000]], [[4000, 2000], [5000, 2000], [4500, 3000]]],
 *   spacing: (x) => 150 + x / 20,
 *   tags: { sea: (x) => x > 8999 },
 * });
 * assertAlmostEquals(bay.area, 44.5e6, 1e-3);
 * assert(bay.tags.sea.length > 5 && bay.quality.smallestAngle >= 28);
 * ```
 */
export function triangleMesh(options: BoxMeshOptions | PolygonMeshOptions): TriangleMesh {
  const check = new Checks("make mesh");
  if (!isPlainObject(options) || !("shape" in options || "size" in options)) {
    throw check.type(`give { size, extent } for a box, or { shape, spacing } for a polygon; got ${show(options)}`);
  }
  const mesh = "shape" in options
    ? polygonMesh(check, options as unknown as PolygonMeshOptions)
    : boxMesh(check, options as unknown as BoxMeshOptions);
  return options.tags === undefined ? mesh : mesh.withTags(options.tags as BoundaryTags);
}
