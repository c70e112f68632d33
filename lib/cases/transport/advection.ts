/** Tracers in flows that are known exactly. */
import { planeGrid } from "../../grids/mod.ts";
import { transport, type TransportOptions } from "../../models/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks } from "../../support/mod.ts";

/** Options of the cases that carry a tracer through a given flow. */
export interface AdvectionCaseOptions {
  /** The cells along the first axis. Each case has its own default. */
  size?: number;
  /** The method, as for `transport`. Default: that of the case's authors. */
  method?: TransportOptions["method"];
}

const hump = (x: number, y: number, halfWidth: number): number => 2 ** -((x * x + y * y) / halfWidth ** 2);

/** The cells beyond the disk's square that hold the exact values, enough for any stencil. */
const MARGIN = 3;

/**
 * A Gaussian hump of half-width 0.2 at (0, 0.5) turns clockwise about the origin, once in 2π. The exact solution is
 * held on and outside the square of side 2, which has `size` cells each way (default 40). See Kim (2003).
 *
 * @example After one turn the peak is back
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const { fields } = await run(cases.rotatingDisk(), { until: 2 * Math.PI });
 * assertAlmostEquals(fields.cx.at(0, 0.525), 0.5 ** (1 / 64), 0.005);
 * ```
 */
export function rotatingDisk(options: AdvectionCaseOptions = {}): Model {
  const check = new Checks("build rotating disk");
  const { size = 40, method = "upwind-leapfrog4" } = check.options(options, ["size", "method"]);
  const cells = check.number("size", size, { min: 4, integer: true }) + 2 * MARGIN, half = cells / size;
  const exact = (x: number, y: number, t: number): number => hump(x - Math.sin(t) / 2, y - Math.cos(t) / 2, 0.2);
  // No flow beyond the square reaches the points within it, so it is capped there lest it shorten the step.
  const capped = (position: number): number => Math.max(-1 - 2 / size, Math.min(1 + 2 / size, position));
  return transport(planeGrid({ size: [cells, cells], extent: [2 * half, 2 * half], origin: [-half, -half] }), {
    ...{
      method,
      velocity: { x: (_x: number, y: number) => capped(y), y: (x: number, _y: number) => -capped(x) },
      initial: { c: exact },
    },
    held: { where: (x, y) => Math.max(Math.abs(x), Math.abs(y)) > 1 - 1e-9, value: exact },
  });
}

/**
 * A hump at (−4, 1) is drawn out by the creeping flow past a sphere of unit radius. The grid is polar: x is the radius,
 * from 1 to 5 in `size` cells (default 60), and y the angle, from 0 to π. See Kim (2003).
 *
 * @example The peak follows its streamline
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const { fields } = await run(cases.stokesFlow(), { dt: 0.05, until: 5 });
 * assertAlmostEquals(fields.c.at(Math.hypot(-1.3303, 1.4542), Math.atan2(1.4542, -1.3303)), 1, 0.02);
 * ```
 */
export function stokesFlow(options: AdvectionCaseOptions = {}): Model {
  const check = new Checks("build Stokes flow");
  const { size = 60, method = "upwind-leapfrog4" } = check.options(options, ["size", "method"]);
  check.number("size", size, { min: 4, integer: true });
  return transport(planeGrid({ size: [size, Math.round(1.5 * size)], extent: [4, Math.PI], origin: [1, 0] }), {
    ...{
      method,
      form: "advective",
      initial: { c: (r: number, angle: number) => hump(r * Math.cos(angle) + 4, r * Math.sin(angle) - 1, 0.3) },
    },
    velocity: {
      x: (r: number, angle: number) => Math.cos(angle) * (1 + 1 / (2 * r ** 3) - 3 / (2 * r)),
      y: (r: number, angle: number) => Math.sin(angle) * (-1 + 1 / (4 * r ** 3) + 3 / (4 * r)) / r,
    },
  });
}

/**
 * A square patch goes round between circles of radius 5 and 10 m, in a potential vortex, on cut cells. The grid has
 * `size` intervals over 20 m (default 80), and the diffusivity is 0.01 m²/s unless given. See Sukhinov et al. (2022).
 *
 * @example The peak after 20 s
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const { diagnostics } = await run(cases.annulusPatch(), { until: 20 });
 * assertAlmostEquals(diagnostics.max, 0.149, 0.002);
 * ```
 */
export function annulusPatch(options: AdvectionCaseOptions & { diffusivity?: number } = {}): Model {
  const check = new Checks("build annulus");
  const { size = 80, method = "blended-leapfrog", diffusivity = 0.01 } = check.options(options, [
    "size",
    "method",
    "diffusivity",
  ]);
  const spacing = 20 / check.number("size", size, { min: 20, integer: true }), side = 20 + spacing;
  const swirl = (x: number, y: number): number => 5 / Math.max(x * x + y * y, 16);
  return transport(planeGrid({ size: [size + 1, size + 1], extent: [side, side], origin: [-side / 2, -side / 2] }), {
    ...{ method, diffusivity, boundaries: { west: "wall", east: "wall", south: "wall", north: "wall" } },
    form: "advective",
    shape: (x, y) => Math.max(5 - Math.hypot(x, y), Math.hypot(x, y) - 10),
    velocity: { x: (x: number, y: number) => -y * swirl(x, y), y: (x: number, y: number) => x * swirl(x, y) },
    initial: { c: (x: number, y: number) => Number(Math.max(Math.abs(x - 0.75), Math.abs(y + 8.75)) < 0.25 + 1e-9) },
  });
}
