import { geometryOf, type MeshField, triangleMesh } from "../grids/mod.ts";
import { type AtmosphereOptions, compressibleAtmosphere } from "../models/mod.ts";
import type { ModelOnMesh, Snapshot } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of {@linkcode warmBubble}. The rest are as for `compressibleAtmosphere`. */
export interface WarmBubbleOptions extends Pick<AtmosphereOptions, "smagorinsky" | "limiter" | "gradient" | "adapt"> {
  /** The squares along each side, of two triangles each. Default 40. */
  size?: number;
}

/** The warm bubble with the measure of its rise. */
export interface WarmBubble {
  /** What to run. Its authors show it at 14, 145 and 217 s. */
  readonly model: ModelOnMesh;
  /** The height of the centroid of ρ(θ − 300 K), m. It needs the fields `theta` and `density`. */
  height(result: Pick<Snapshot, "fields">): number;
}

function height({ fields }: Pick<Snapshot, "fields">): number {
  const [{ mesh, values: theta }, { values: density }] = [fields.theta, fields.density] as unknown as MeshField[];
  const [warmth, y] = [
    theta.map((value, cell) => mesh.areas[cell] * density[cell] * (value - 300)),
    geometryOf(mesh).centres[1],
  ];
  return warmth.reduce((sum, part, cell) => sum + part * y[cell], 0) / warmth.reduce((sum, part) => sum + part);
}

/**
 * A disc of air, 500 m across and 0.5 K warmer than the rest, rises in a closed square kilometre of neutral air at 300 K
 * (Ahmad et al. 2005). They give no centre, so here it is at (500, 260) m, as in Robert (1993).
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../mod.ts";
 *
 * const { model, height } = cases.warmBubble({ size: 32, smagorinsky: 0 });
 * const [first, later] = [await run(model, { steps: 0 }), await run(model, { until: 145 })];
 * assertAlmostEquals(height(later) - height(first), 60, 6);
 * ```
 */
export function warmBubble(options: WarmBubbleOptions = {}): WarmBubble {
  const check = new Checks("build warm bubble");
  const { size = 40, ...rest } = check.options(options, ["size", "smagorinsky", "limiter", "gradient", "adapt"]);
  check.number("size", size, { min: 2, integer: true });
  const model = compressibleAtmosphere(triangleMesh({ size: [size, size], extent: [1000, 1000] }), {
    initial: { theta: (x, y) => Math.hypot(x - 500, y - 260) <= 250 ? 300.5 : 300 },
    ...rest,
  });
  return Object.freeze({ model, height });
}
