/** The options for what drives a sea from above, which both shallow-water models take. */
import {
  alongY,
  CENTRE,
  checkedQuantity,
  checkedVarying,
  DEGREE,
  EARTH_ROTATION,
  Forcing,
  type Quantity,
  sampleQuantity,
  Series,
  type StructuredGrid,
  type VaryingQuantity,
} from "../../grids/mod.ts";
import type { Parameter } from "../../kernels/mod.ts";
import { type Bounds, type Checks, formatNumber, formatQuantity } from "../../support/mod.ts";
import type { Boundaries } from "./boundary_options.ts";
import type { Parameters } from "./parameters.ts";
import { equilibriumTide, type TidalPotential } from "./tides.ts";

/** The options that `shallowWater` and `coastalFlow` share. */
export interface SeaOptions {
  /** m/s². Default 9.81. */
  gravity?: number;
  /** Of the water, kg/m³. Default 1025. */
  density?: number;
  /** The Coriolis parameter, 1/s. Default: the Earth's on a longitude-latitude grid, otherwise 0. */
  coriolis?: Quantity;
  /** Eastward and northward stress on the surface, Pa. Default: none. */
  windStress?: { x?: VaryingQuantity; y?: VaryingQuantity };
  /** At the surface, Pa. Default: the same everywhere. */
  airPressure?: VaryingQuantity;
  /** The air pressure under which the sea beyond an open side stands at its own level, Pa. Default 101325. */
  referencePressure?: number;
  /** The momentum flux of short waves, N/m, such as `radiationStress()` gives. Default: none. */
  waveStress?: { xx?: VaryingQuantity; xy?: VaryingQuantity; yy?: VaryingQuantity };
  /** Whether the moon and sun raise tides inside a longitude-latitude grid. Default `false`. */
  tidalPotential?: boolean | TidalPotential;
  /** Water that falls on each cell, m/s; negative for evaporation. Default 0. */
  rain?: VaryingQuantity;
  /** What each side is. Default: walls, or periodic where the grid is. */
  boundaries?: Boundaries;
}

/** The names of the shared options. */
export const SEA_OPTIONS: readonly (keyof SeaOptions)[] = [
  "gravity",
  "density",
  "coriolis",
  "windStress",
  "airPressure",
  "referencePressure",
  "waveStress",
  "tidalPotential",
  "rain",
  "boundaries",
];

/** The shared options, read. */
export interface Forces {
  readonly gravity: number;
  /** Defines `g`, `rho`, `f`, `m` (the cosine of the latitude), the forcings, and the level `equilibrium` of the tide. */
  readonly equations: string;
  /** Whether there is any rain. */
  readonly rains: boolean;
  /** Lines for the model's description. */
  readonly details: readonly (readonly [string, string])[];
}

/** No weather takes the pressure this far from the reference, Pa. */
const WIDEST_PRESSURE_SWING = 20_000;

/** Named values with their units, leaving out those that are zero. */
export function listed(...entries: readonly (readonly [name: string, value: unknown, units: string])[]): string {
  return entries.filter(([, value]) => value !== 0)
    .map(([name, value, units]) => `${name} ${typeof value === "number" ? formatQuantity(value, units) : "varying"}`)
    .join(", ") || "none";
}

/** The value, if it is a quantity that is nowhere negative. */
export function checkedFriction(
  grid: StructuredGrid,
  name: string,
  given: Quantity,
  check: Checks,
  bounds: Bounds = { min: 0 },
): Quantity {
  const value = checkedQuantity(check, name, given);
  const values = typeof value === "number" ? [value] : sampleQuantity(value, grid, CENTRE, { name, check });
  for (const entry of values) if (entry <= 0) check.number(name, entry, bounds);
  return value;
}

/** An anomaly or hectopascals would leave the outer sea metres out of level. */
function requireAbsolute(
  grid: StructuredGrid,
  pressure: Quantity | Series | Forcing,
  reference: number,
  check: Checks,
): void {
  const first = pressure instanceof Series
    ? pressure.values[0]
    : pressure instanceof Forcing
    ? pressure.frames.frame(pressure.frames.around(Math.max(0, pressure.frames.span[0]))[0], grid.dimensions)
    : pressure;
  const odd = sampleQuantity(first, grid, CENTRE, { name: "airPressure", check })
    .find((value) => Math.abs(value - reference) > WIDEST_PRESSURE_SWING);
  if (odd === undefined) return;
  throw check.range(
    `airPressure is ${formatNumber(odd)} Pa, far from the referencePressure of ${reference} Pa that sets the level ` +
      "beyond the open sides; give pascals, or for an anomaly pass referencePressure: 0",
  );
}

/**
 * Checks the shared options, and adds them to the parameters. `open` says whether any side is. `datum` is added to
 * `equilibrium`, which moves no water, so that a sea at rest at that level stands at exactly zero above it.
 */
export function readForces(
  options: SeaOptions,
  parameters: Parameters,
  open: boolean,
  check: Checks,
  datum = 0,
): Forces {
  const { grid } = parameters;
  const gravity = check.number("gravity", options.gravity ?? 9.81, { above: 0 });
  const wind = check.options(options.windStress ?? {}, ["x", "y"], "windStress");
  const waves = check.options(options.waveStress ?? {}, ["xx", "xy", "yy"], "waveStress");
  const reference = check.number("referencePressure", options.referencePressure ?? 101325);
  const pressure = checkedVarying(check, "airPressure", options.airPressure ?? reference, grid);
  if (open) requireAbsolute(grid, pressure, reference, check);
  const earth = grid.geographic && options.coriolis === undefined;
  const varying = (name: string, value: VaryingQuantity = 0): [string, Parameter] => [
    name,
    checkedVarying(check, name, value, grid),
  ];
  const named = {
    g: ["gravity", gravity],
    rho: ["density", check.number("density", options.density ?? 1025, { above: 0 })],
    f: [
      "coriolis",
      earth
        ? alongY((y) => 2 * EARTH_ROTATION * Math.sin(y * DEGREE))
        : checkedQuantity(check, "coriolis", options.coriolis ?? 0),
    ],
    m: ["latitude", grid.geographic ? alongY((y) => Math.cos(y * DEGREE)) : 1],
    windX: varying("windStress.x", wind.x),
    windY: varying("windStress.y", wind.y),
    waveXX: varying("waveStress.xx", waves.xx),
    waveXY: varying("waveStress.xy", waves.xy),
    waveYY: varying("waveStress.yy", waves.yy),
    rain: varying("rain", options.rain),
    airPressure: ["airPressure", pressure],
    referencePressure: ["referencePressure", reference],
  } satisfies Record<string, [string, Parameter]>;
  const definitions = Object.entries(named).map(([name, [label, value]]) =>
    `${name} = ${parameters.add(label, value)}`
  );
  const tide = equilibriumTide(options.tidalPotential ?? false, parameters, check);
  const forcing = listed(
    ["eastward stress", named.windX[1], "Pa"],
    ["northward stress", named.windY[1], "Pa"],
    ["air pressure", typeof pressure === "number" ? 0 : pressure, ""],
    ["wave stress", options.waveStress ?? 0, ""],
    ["tidal potential", options.tidalPotential || 0, ""],
    ["rain", named.rain[1], "m/s"],
  );
  return {
    gravity,
    equations: [
      ...definitions,
      `equilibrium = ${tide} + ${datum && parameters.add("still level", datum)}`,
      "// The depth of water that weighs as much as the excess of air.",
      "airHead = (airPressure - referencePressure) / (rho * g)",
    ].join("\n"),
    rains: named.rain[1] !== 0,
    details: [["rotation", earth ? "the Earth's" : listed(["f", named.f[1], "1/s"])], ["forcing", forcing]],
  };
}
