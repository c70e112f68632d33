import { alongY, DEGREE, EARTH_RADIUS, planeGrid, type Quantity } from "../grids/mod.ts";
import { buildModel, planShallowWater, type ShallowWaterOptions } from "../models/mod.ts";
import type { Model } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of `cases.doubleGyre`. The defaults are those of the last version of Klöwer's model. */
export interface DoubleGyreOptions {
  /** Cells along x and y, or one number for both. Default 128. */
  size?: number | readonly number[];
  /** The basin's lengths, or one number for both, m. Default 3840 km. */
  extent?: number | readonly number[];
  /** m. Default 500. */
  depth?: Quantity;
  /** m/s². Default 10. */
  gravity?: number;
  /** The Coriolis parameter at mid-basin, 1/s. Default: that of 30° north, for a day of 86400 s. */
  f0?: number;
  /** Its northward gradient, 1/(m s). Default: that of 30° north. */
  beta?: number;
  /** Pa. Default 0.12. */
  windAmplitude?: number;
  /** cos(2πY) + 2 sin(πY) as in the model (`"code"`, the default), or with sin(2πY) as `"printed"`; Y = y/Ly − 1/2. */
  windProfile?: "code" | "printed";
  /** Spread the stress over the depth at rest, `"H"`, or the present thickness, `"h"` (the default). */
  windDivisor?: ShallowWaterOptions["windDivisor"];
  /** m⁴/s. Default 540 × 128 / min(nx, ny) × max(Δx, Δy)². */
  hyperviscosity?: number;
  /** The coefficient of quadratic drag. Default 1e-5. */
  drag?: number;
  /** From 0 for free slip (the default) to 2 for no slip. */
  slip?: number;
  /** The vorticity flux. Default `"arakawa-lamb"`. */
  advection?: ShallowWaterOptions["advection"];
  /** The operator that is applied twice. Default `"stress-tensor"`. */
  mixing?: "laplacian-squared" | "stress-tensor";
  /** The shear in the mixing at a no-slip wall. Default `"three-point"`. */
  wallStencil?: ShallowWaterOptions["wallStencil"];
  /** The initial level and velocity. Default `"rest"`. */
  initial?: "rest" | ShallowWaterOptions["initial"];
}

const SOLAR_ROTATION = 2 * Math.PI / 86400;
const LATITUDE = 30 * DEGREE;

const DEFAULTS = {
  size: 128,
  extent: 3840e3,
  depth: 500,
  gravity: 10,
  f0: 2 * SOLAR_ROTATION * Math.sin(LATITUDE),
  beta: 2 * SOLAR_ROTATION * Math.cos(LATITUDE) / EARTH_RADIUS,
  windAmplitude: 0.12,
  windProfile: "code",
  windDivisor: "h",
  hyperviscosity: undefined,
  drag: 1e-5,
  slip: 0,
  advection: "arakawa-lamb",
  mixing: "stress-tensor",
  wallStencil: "three-point",
  initial: "rest",
} as const;

/**
 * The wind-driven double gyre in a closed basin on a beta plane, after Klöwer (2017). As in his model, Adams-Bashforth
 * schemes start with a ramp of rising order; pass `start: "rk4"` to `run` for a study of their order.
 *
 * @example The first day from rest
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../mod.ts";
 *
 * const { diagnostics } = await run(cases.doubleGyre({ size: 64 }), { dt: 763, steps: 113 });
 * assertAlmostEquals(diagnostics.kineticEnergy, 81.5542435, 1e-6);
 * ```
 */
export function doubleGyre(options: DoubleGyreOptions = {}): Model {
  const check = new Checks("build double gyre");
  const given = Object.entries(check.options(options, Object.keys(DEFAULTS))).filter(([, value]) =>
    value !== undefined
  );
  const all = { ...DEFAULTS, ...Object.fromEntries(given) } as unknown as Required<DoubleGyreOptions>;
  const { size, extent, f0, beta, windAmplitude, windProfile, mixing, initial, hyperviscosity, ...shared } = all;
  const pair = (name: string, value: number | readonly number[]): number[] =>
    check.numbers(name, typeof value === "number" ? [value, value] : value, {}, 2);
  const basin = planeGrid({ size: pair("size", size), extent: pair("extent", extent) });
  const length = basin.extent[1];
  for (const [name, value] of Object.entries({ f0, beta, windAmplitude })) check.number(name, value);
  const waves = check.choice("windProfile", windProfile, ["code", "printed"]) === "code" ? 1 : 2;
  const operator = check.choice("mixing", mixing, ["laplacian-squared", "stress-tensor"]);
  if (typeof initial === "string") check.choice("initial", initial, ["rest"]);

  const [grid, blueprint] = planShallowWater(basin, {
    ...shared,
    density: 1000,
    coriolis: alongY((y) => f0 + beta * (y - length / 2)),
    windStress: {
      x: alongY((y) => {
        const angle = Math.PI * (y / length - 0.5);
        return windAmplitude * (Math.cos(2 * angle) + 2 * Math.sin(waves * angle));
      }),
    },
    hyperviscosity: hyperviscosity ?? 540 * 128 / Math.min(...basin.size) * Math.max(...basin.spacing) ** 2,
    mixing: operator === "stress-tensor" ? operator : "laplacian",
    initial: initial === "rest" ? {} : initial,
  }, check);
  return buildModel(grid, {
    ...blueprint,
    start: "ramp",
    description: { ...blueprint.description, headline: "Double gyre" },
  }, check);
}
