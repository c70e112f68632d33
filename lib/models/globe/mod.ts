import {
  asRelief,
  CENTRE,
  checkedQuantity,
  DEGREE,
  EARTH_RADIUS,
  EARTH_ROTATION,
  formatPosition,
  type Quantity,
  sampleQuantity,
  type StructuredGrid,
} from "../../grids/mod.ts";
import { rk4, scheme } from "../../schemes/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks, formatLength, formatNumber, formatQuantity, formatRange } from "../../support/mod.ts";
import { rangeOf } from "../readers.ts";
import { ADVECTION, SHALLOW_WATER, SPLITTINGS, ZONAL_SHARES } from "./equations.ts";
import { globalModel } from "./model.ts";
import { Globe } from "./poles.ts";

/** Options of `globalShallowWater`. */
export interface GlobalShallowWaterOptions {
  /** The height of the surface above sea level, m, and the eastward and northward wind, m/s. Default: no wind. */
  initial: { eta: Quantity; u?: Quantity; v?: Quantity };
  /** The orography, positive up, m. It must lie below the surface everywhere. Default 0. */
  bed?: Quantity;
  /** m/s². Default 9.81. */
  gravity?: number;
  /** m. Default: the Earth's. */
  radius?: number;
  /** The Coriolis parameter, 1/s. Default: the Earth's. */
  coriolis?: Quantity;
  /**
   * How Ros3-AMF and Strang's splitting share the Coriolis force, in the names of Lanser et al. (2001). The zonal part
   * gets that of the eastward equation (`"f1f2"`, the default), that of the northward one (`"f2f1"`), both (`"f12f"`),
   * neither (`"ff12"`) or half of each (`"fhalf"`).
   */
  splitting?: "f1f2" | "f2f1" | "f12f" | "ff12" | "fhalf";
}

/** The default step is as if the wind were at least this share of the wave speed, or that of a wave of the surface's height. */
const LEAST_FROUDE = 0.05;

/** The largest fΔt where each direction has one of the two Coriolis terms. Inertial motion grows quickly from 2 on. */
const TURNS_APART = 1.5;

const earthCoriolis = (_: number, y: number): number => 2 * EARTH_ROTATION * Math.sin(y * DEGREE);

/** As `globalShallowWater`, under another name. */
export function namedGlobalFlow(
  headline: string,
  grid: StructuredGrid,
  options: GlobalShallowWaterOptions,
  check: Checks,
): Model {
  check.options(options, ["initial", "bed", "gravity", "radius", "coriolis", "splitting"]);
  const globe = new Globe(grid, check.number("radius", options.radius ?? EARTH_RADIUS, { above: 0 }), check);
  const sample = (name: string, value: unknown): Float64Array =>
    sampleQuantity(checkedQuantity(check, name, value), grid, CENTRE, { name, check });
  const initial = check.options(options.initial, ["eta", "u", "v"], "initial");
  const bed = sample("bed", asRelief(options.bed ?? 0, "up", "bed", check));
  const eta = sample("initial.eta", asRelief(initial.eta, "up", "initial.eta", check));
  const depth = eta.map((level, cell) => level - bed[cell]);
  const dry = depth.findIndex((value) => value <= 0);
  if (dry >= 0) {
    const where = formatPosition(grid, grid.x[dry % globe.width], grid.y[Math.floor(dry / globe.width)]);
    throw check.range(
      `initial.eta is ${formatNumber(eta[dry])} m at ${where}, not above the bed at ${formatNumber(bed[dry])} m; ` +
        "the layer must cover the sphere, so raise it or lower the bed",
    );
  }
  const momentum = (key: "u" | "v") => (
    { initial: sample(`initial.${key}`, initial[key] ?? 0).map((speed, cell) => speed * depth[cell]), sign: -1 }
  );
  const f = sample("coriolis", options.coriolis ?? earthCoriolis);
  const g = check.number("gravity", options.gravity ?? 9.81, { above: 0 });
  const splitting = check.choice("splitting", options.splitting ?? "f1f2", SPLITTINGS);
  const [zonalEast, zonalNorth] = ZONAL_SHARES[splitting];
  return globalModel(globe, {
    equations: SHALLOW_WATER,
    parameters: { g, zonalEast, zonalNorth, f: globe.atCentres(f), bed: globe.atCentres(bed) },
    fields: { Hu: momentum("u"), Hv: momentum("v"), H: { initial: depth, sign: 1 } },
    shown: { eta: "m", depth: "m", u: "m/s", v: "m/s", vorticity: "1/s" },
    integrals: {
      volume: { of: "depth", units: "m³" },
      energy: { of: "energy", units: "m⁵/s²" },
      potentialEnstrophy: { of: "enstrophy", units: "m/s²" },
    },
    scheme: scheme("Ros3-AMF"),
    speed: ([Hu, Hv, H], cell) => Math.hypot(Hu[cell], Hv[cell]) / H[cell],
    latentSpeed([, , H]): number {
      const [[low, high], [, deepest]] = [rangeOf(H.map((h, cell) => h + bed[cell])), rangeOf(H)];
      return Math.sqrt(g * deepest) * Math.max((high - low) / (2 * deepest), LEAST_FROUDE);
    },
    rotationLimit: zonalEast === zonalNorth ? Infinity : TURNS_APART / Math.max(...rangeOf(f).map(Math.abs)),
    data: [f, bed],
    description: {
      headline,
      details: [
        ["sphere", `radius ${formatLength(globe.radius)}, gravity ${formatQuantity(g, "m/s²", 6)}`],
        ["orography", formatRange(bed, "m")],
        ["Coriolis splitting", splitting],
      ],
    },
  }, check);
}

/**
 * A shallow layer on the whole sphere, with orography and flow over the poles: finite volumes with Osher's flux, after
 * Lanser et al. (2001). The default scheme, Ros3-AMF, is free of the limit that the narrow polar cells set on explicit
 * ones. Results hold the fields `eta`, `depth`, `u`, `v` and `vorticity`, and the diagnostics `volume`, `energy` (over
 * the density) and `potentialEnstrophy`.
 *
 * @param grid A longitude-latitude grid from pole to pole, with an even number of columns.
 *
 * @example A wind meets a mountain, and the volume stays
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { days, globalShallowWater, lonLatGrid, run } from "../../../mod.ts";
 *
 * const air = globalShallowWater(lonLatGrid({ size: [36, 18], x: [0, 360], y: [-90, 90] }), {
 *   bed: (x, y) => 2000 * Math.exp(-((x - 90) ** 2 + (y - 30) ** 2) / 400),
 *   initial: { eta: 6000, u: (_, y) => 20 * Math.cos(y * Math.PI / 180) },
 * });
 * const { volume } = (await run(air, { until: 1 * days })).budgets;
 * assertAlmostEquals(volume.values[1] / volume.values[0], 1, 1e-13);
 * ```
 */
export function globalShallowWater(grid: StructuredGrid, options: GlobalShallowWaterOptions): Model {
  return namedGlobalFlow("Global shallow water", grid, options, new Checks("build global shallow-water model"));
}

/** What `globalAdvection` carries, and how. Each is a function of longitude and latitude in degrees. */
export interface Carried {
  readonly height: (x: number, y: number) => number;
  /** The stream function of the wind, m²/s. */
  readonly stream: (x: number, y: number) => number;
  readonly speed: (x: number, y: number) => number;
}

/** A height carried round the sphere by a steady wind, with the same cells and interpolation. */
export function globalAdvection(
  headline: string,
  globe: Globe,
  { height, stream, speed }: Carried,
  check: Checks,
): Model {
  const [initial, streams, speeds] = [height, stream, speed]
    .map((value) => sampleQuantity(value, globe.grid, CENTRE, { name: "the case", check }));
  return globalModel(globe, {
    equations: ADVECTION,
    parameters: globe.transports(stream),
    fields: { h: { initial, sign: 1 } },
    shown: { eta: "m", u: "m/s", v: "m/s" },
    integrals: { volume: { of: "eta", units: "m³" } },
    scheme: rk4(),
    speed: (_, cell) => speeds[cell],
    data: [streams],
    description: { headline, details: [] },
  }, check);
}

export { Globe };
