/** The stratified ocean: the hydrostatic model, one column of it, and what follows from a profile alone. */
import { planeGrid, type StructuredGrid } from "../../grids/mod.ts";
import type { Model, ModelOnLevels } from "../../solvers/mod.ts";
import { Checks, mapValues } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import { defineOcean } from "./definition.ts";
import { OceanModel } from "./model.ts";
import { OCEAN_OPTIONS, type OceanOptions, type Profile, WATER_OPTIONS, type WaterOptions } from "./options.ts";

export { type BoundaryLayer, boundaryLayer, type BoundaryLayerOptions } from "./boundary_layer.ts";
export { layeredWater, type LayeredWaterOptions } from "./layers.ts";
export { type VerticalModes, verticalModes, type VerticalModesOptions } from "./vertical_modes.ts";
export type { LevelSpacing, OceanOptions, Profile, VolumeQuantity, WaterOptions } from "./options.ts";

/** What {@linkcode hydrostaticOcean} returns. */
export type Ocean = ModelOnLevels<"u" | "v" | "w" | "temperature" | "salinity" | "density" | "pressure">;

/**
 * The hydrostatic Boussinesq equations on levels, with temperature and salinity, inside walls and coasts. Results hold
 * the maps `eta` and `streamFunction`; `u`, `v`, `w`, `temperature`, `salinity`, `density` and `pressure`, each a
 * `Field3D`; and the diagnostics `volume`, `heat`, `salt`, `kineticEnergy` and `potentialEnergy`. The default scheme is
 * leapfrog with the RAW filter, as in TIMCOM.
 *
 * @example Wind tilts a thermocline, and the heat stays
 * ```ts
 * import { assert, assertAlmostEquals } from "@std/assert";
 * import { hours, hydrostaticOcean, km, planeGrid, run } from "../../../mod.ts";
 *
 * const lake = hydrostaticOcean(planeGrid({ size: [20, 1], extent: [10 * km, 1 * km] }), {
 *   depth: 20,
 *   levels: 10,
 *   windStress: { x: 0.02 },
 *   initial: { temperature: { z: [0, -5, -15, -20], values: [20, 20, 8, 8] } },
 * });
 * const { fields, budgets } = await run(lake, { until: 6 * hours });
 * assert(fields.temperature.at(9 * km, 0, -10) > fields.temperature.at(1 * km, 0, -10));
 * assertAlmostEquals(budgets.heat.values[1] / budgets.heat.values[0], 1, 1e-13);
 * ```
 */
export function hydrostaticOcean(grid: StructuredGrid, options: OceanOptions): Ocean {
  const check = new Checks("build ocean model");
  if (checkedGrid(check, grid).dimensions === 1) throw check.range("the grid is a line; for a slice use size: [n, 1]");
  return new OceanModel(defineOcean(grid, check.options(options, OCEAN_OPTIONS), false, check));
}

/** Options of {@linkcode waterColumn}. What varies in time is a `Series` or a function of `(x, y, t)`. */
export interface WaterColumnOptions extends WaterOptions {
  /** m. */
  depth: number;
  /** Default: at rest, at 10 °C and a salinity of 35. A function takes the height, m, negative below the surface. */
  initial?: Partial<Record<"temperature" | "salinity" | "u" | "v", number | Profile | ((z: number) => number)>>;
}

/**
 * One column of {@linkcode hydrostaticOcean}, the same everywhere in the horizontal. Results hold the profiles `u`, `v`,
 * `temperature`, `salinity`, `density` and `pressure`, and budgets for a square metre. A gauge is `[z]`.
 *
 * @example Wind drags the water over a bed that holds it still
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { run, waterColumn } from "../../../mod.ts";
 *
 * const column = waterColumn({ depth: 2, levels: 8, verticalViscosity: 0.01, noSlipBed: true, windStress: { x: 0.1 } });
 * const { fields } = await run(column, { dt: 20, until: 6000 });
 * assertAlmostEquals(fields.u.at(-1), 0.1 / (1025 * 0.01), 1e-8);
 * ```
 */
export function waterColumn(options: WaterColumnOptions): Model {
  const check = new Checks("build water column");
  check.options(options, [...WATER_OPTIONS, "depth", "initial"]);
  const initial = mapValues(
    check.options(options.initial ?? {}, ["temperature", "salinity", "u", "v"], "initial"),
    (value) => typeof value === "function" ? (_x: number, _y: number, z: number) => value(z) : value,
  );
  const depth = check.number("depth", options.depth, { above: 0 });
  const grid = planeGrid({ size: [1, 1], extent: [1, 1], periodic: [true, true] });
  const still = { surface: "rigid-lid", advection: "second-order", smagorinsky: 0 } as const;
  return new OceanModel(defineOcean(grid, { ...options, ...still, depth, initial }, true, check));
}
