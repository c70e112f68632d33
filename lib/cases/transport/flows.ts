/** A driven cavity and a dumped load of soil. */
import { planeGrid } from "../../grids/mod.ts";
import { incompressibleFlow, suspendedMatter } from "../../models/mod.ts";
import type { Model, ModelOnLevels } from "../../solvers/mod.ts";
import { Checks } from "../../support/mod.ts";

/**
 * A unit square of fluid whose lid moves east at unit speed, with `size` cells each way (default 64) and the Reynolds
 * number `reynolds` (default 100). Ghia, Ghia and Shin (1982) tabulate its steady flow.
 *
 * @example The fastest return flow on the centre line
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const { fields } = await run(cases.lidDrivenCavity({ size: 32 }), { until: 10 });
 * assertAlmostEquals(fields.u.at(0.5, 0.4531), -0.2109, 0.005);
 * ```
 */
export function lidDrivenCavity(options: { reynolds?: number; size?: number } = {}): Model {
  const check = new Checks("build cavity");
  const { reynolds = 100, size = 64 } = check.options(options, ["reynolds", "size"]);
  check.number("size", size, { min: 2, integer: true });
  return incompressibleFlow(planeGrid({ size: [size, size], extent: [1, 1] }), {
    viscosity: 1 / check.number("reynolds", reynolds, { above: 0 }),
    boundaries: { north: { u: 1 } },
  });
}

/**
 * A barge dumps 741 m³ of soil, of which 26.83% is fine enough to stay in suspension, into 10 m of water that flows at
 * `current` (default 0.2 m/s). Those figures, the settling speed and the 3 × 1.4 km reach are from Sukhinov et al.
 * (2022). They give no mixing and no shape of the cloud, so here it starts in the top layer at (500, 700), 30 m in
 * radius, with `diffusivity` 1 m²/s and `verticalDiffusivity` 1e-3 m²/s unless those are given.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, minutes, run } from "../../../mod.ts";
 *
 * const { diagnostics } = await run(cases.soilDumping(), { until: 15 * minutes });
 * assertAlmostEquals(diagnostics.suspended + diagnostics.deposited, 318_096, 1);
 * ```
 */
export function soilDumping(
  options: { current?: number; diffusivity?: number; verticalDiffusivity?: number; levels?: number } = {},
): ModelOnLevels<"c"> {
  const check = new Checks("build soil dumping");
  const { current = 0.2, diffusivity = 1, verticalDiffusivity = 1e-3, levels = 10 } = check
    .options(options, ["current", "diffusivity", "verticalDiffusivity", "levels"]);
  check.number("levels", levels, { min: 1, integer: true });
  return suspendedMatter(planeGrid({ size: [150, 70], extent: [3000, 1400] }), {
    ...{
      depth: 10,
      levels,
      velocity: { x: check.number("current", current) },
      settling: 2.042e-3,
      diffusivity,
      verticalDiffusivity,
    },
    sources: [{ at: [500, 700], mass: 741 * 1600 * 0.2683, radius: 30, heights: [1 - 1 / levels, 1] }],
  });
}
