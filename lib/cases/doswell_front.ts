import { geometryOf, type MeshField, triangleMesh } from "../grids/mod.ts";
import { type MeshTransportOptions, transport } from "../models/mod.ts";
import type { ModelOnMesh, Snapshot } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of {@linkcode doswellFront}. The rest are as for `transport` on a mesh. */
export interface DoswellOptions extends Pick<MeshTransportOptions, "method" | "gradient" | "adapt"> {
  /** The squares along each side, of two triangles each. Default 80. */
  size?: number;
  /** How they are cut, as for `triangleMesh`. Default `"alternating"`. */
  diagonals?: "alternating" | "rising";
}

/** Doswell's front with its exact solution. */
export interface DoswellFront {
  /** What to run. The usual end is t = 4. */
  readonly model: ModelOnMesh;
  /** The tracer at a position and time. */
  exact(x: number, y: number, t: number): number;
  /** The root of the mean square error at the centroids, weighted by area. */
  error(result: Pick<Snapshot, "fields" | "time">): number;
}

/** The vortex's greatest speed before it is scaled to 1. */
const PEAK = 0.385;

function exact(x: number, y: number, t: number): number {
  const r = Math.hypot(x, y), angle = t * (r > 0 ? Math.tanh(r) / r : 1) / (PEAK * Math.cosh(r) ** 2);
  return -Math.tanh((y * Math.cos(angle) - x * Math.sin(angle)) / 2);
}

function error({ fields, time }: Pick<Snapshot, "fields" | "time">): number {
  const { mesh, values } = fields.c as unknown as MeshField;
  const [x, y] = geometryOf(mesh).centres;
  const sum = values.reduce((total, c, cell) => total + mesh.areas[cell] * (c - exact(x[cell], y[cell], time)) ** 2, 0);
  return Math.sqrt(sum / mesh.area);
}

/**
 * A steady vortex winds a straight front into a spiral (Doswell 1984), on the square [−4, 4]² of Ahmad et al. (2005).
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, run } from "../../mod.ts";
 *
 * const { model, error } = cases.doswellFront({ size: 40 });
 * assert(error(await run(model, { until: 4 })) < 0.035);
 * ```
 */
export function doswellFront(options: DoswellOptions = {}): DoswellFront {
  const check = new Checks("build Doswell's front");
  const { size = 80, diagonals, ...rest } = check.options(options, [
    "size",
    "diagonals",
    "method",
    "gradient",
    "adapt",
  ]);
  check.number("size", size, { min: 2, integer: true });
  const model = transport(triangleMesh({ size: [size, size], extent: [8, 8], origin: [-4, -4], diagonals }), {
    velocity: { streamFunction: (x: number, y: number) => Math.tanh(Math.hypot(x, y)) ** 2 / (2 * PEAK) },
    initial: { c: (x, y) => exact(x, y, 0) },
    boundaries: { west: "gradient", east: "gradient", south: "gradient", north: "gradient" },
    ...rest,
  });
  return Object.freeze({ model, exact, error });
}
