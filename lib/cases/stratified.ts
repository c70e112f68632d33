/** Stratified lakes and channels for the hydrostatic ocean. */
import { hours, km, planeGrid, Series } from "../grids/mod.ts";
import { hydrostaticOcean, type Ocean, type OceanOptions } from "../models/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of {@linkcode circularLake}: those of `hydrostaticOcean`, which replace the case's own, and its size. */
export interface CircularLakeOptions extends Partial<OceanOptions> {
  /** Cells across the lake. Default 160. */
  size?: number;
}

/**
 * The circular lake of Beletsky and others (1997), as Young and others ran it in TIMCOM: 100 km across and 100 m deep at
 * f = 1e-4 1/s, with 20 °C water over 5 °C water and a thermocline from 5 to 15 m. A north wind of 0.01 Pa blows for 29
 * hours, and leaves an internal Kelvin wave that runs anticlockwise; without viscosity, at 0.36 m/s. The centre is at
 * (0, 0). The paper's step is 300 s.
 *
 * The paper gives no mixing and no equation of state. Here the water is fresh, with the nonlinear equation of state, a
 * horizontal viscosity of 1 m²/s, and the mixing of Pacanowski and Philander (1981).
 *
 * @example The wind lifts cold water on the eastern shore
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, days, km, run } from "../../mod.ts";
 *
 * const { temperature } = (await run(cases.circularLake({ size: 24 }), { until: 1 * days })).fields;
 * assert(temperature.at(48 * km, 0, -10) < temperature.at(-48 * km, 0, -10));
 * ```
 */
export function circularLake(options: CircularLakeOptions = {}): Ocean {
  const check = new Checks("build circular lake");
  const { size = 160, ...changes } = check.record("options", options);
  check.number("size", size, { min: 4, integer: true });
  const radius = 50 * km;
  const grid = planeGrid({ size: [size, size], extent: [2 * radius, 2 * radius], origin: [-radius, -radius] });
  return hydrostaticOcean(grid, {
    ...changes.bed === undefined ? { depth: (x, y) => Math.hypot(x, y) < radius ? 100 : 0 } : {},
    levels: { count: 25, top: 1 },
    ...{ density: 1000, equationOfState: "nonlinear", coriolis: 1e-4 },
    ...{ viscosity: 1, smagorinsky: 0, closure: "pacanowski-philander" },
    windStress: {
      y: new Series({ time: [0, 18 * hours, 24 * hours, 29 * hours, 1e12], values: [0, -0.01, -0.01, 0, 0] }),
    },
    initial: { temperature: { z: [0, -5, -15, -100], values: [20, 20, 5, 5] }, salinity: 0 },
    ...changes,
  });
}

/** Options of {@linkcode lockExchange}: those of `hydrostaticOcean`, which replace the case's own, and its size. */
export interface LockExchangeOptions extends Partial<OceanOptions> {
  /** Cells along the channel. Default 128. */
  size?: number;
}

/**
 * A channel 64 km long and 20 m deep, with water of 5 °C to the west of its middle and of 30 °C to the east, a
 * difference of 5 kg/m³. Once the lock is gone each runs under or over the other, without friction at √(g′H)/2, which
 * is 0.495 m/s.
 *
 * @example After three hours cold water lies 3 km beyond the lock
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, hours, km, run } from "../../mod.ts";
 *
 * const { temperature } = (await run(cases.lockExchange(), { dt: 30, until: 3 * hours })).fields;
 * assert(temperature.at(35 * km, 0, -19) < 12);
 * ```
 */
export function lockExchange(options: LockExchangeOptions = {}): Ocean {
  const check = new Checks("build lock exchange");
  const { size = 128, ...changes } = check.record("options", options);
  const grid = planeGrid({
    size: [check.number("size", size, { min: 4, integer: true }), 1],
    extent: [64 * km, 1 * km],
  });
  return hydrostaticOcean(grid, {
    ...changes.bed === undefined ? { depth: 20 } : {},
    ...{ levels: 20, density: 1000, advection: "limited", viscosity: 10 },
    initial: { temperature: (x) => x < 32 * km ? 5 : 30 },
    ...changes,
  });
}
