/** From options to everything that makes an ocean model. */
import {
  alongY,
  cellWidth,
  CENTRE,
  checkedQuantity,
  checkedVarying,
  DEGREE,
  EARTH_RADIUS,
  EARTH_ROTATION,
  Forcing,
  type Place,
  type Quantity,
  Series,
  type StructuredGrid,
  type VaryingQuantity,
} from "../../grids/mod.ts";
import { type LevelSystem, type Parameter, PointValues, readLevels } from "../../kernels/mod.ts";
import type { Checks, Description } from "../../support/mod.ts";
import { checkedFriction, listed } from "../sea/mod.ts";
import { Basin } from "./basin.ts";
import { KARMAN } from "./closures.ts";
import { type Form, oceanEquations } from "./equations.ts";
import { type OceanState, readInitial } from "./initial.ts";
import { ADVECTIONS, CLOSURES, type OceanOptions, SURFACES } from "./options.ts";
import { HEAT_CAPACITY, readSeawater, type Seawater } from "./seawater.ts";

/** Something that drives the water: its option, its value and its place. */
type Driver = readonly [label: string, value: Quantity | Series | Forcing, place: Place];

/** An ocean, checked and turned into equations. */
export interface OceanDefinition {
  readonly basin: Basin;
  readonly seawater: Seawater;
  readonly form: Form;
  readonly equations: LevelSystem;
  /** What the equations were read from. */
  readonly text: {
    readonly equations: string;
    readonly parameters: Readonly<Record<string, Parameter>>;
    readonly labels: Readonly<Record<string, string>>;
  };
  readonly initial: OceanState;
  readonly drivers: Readonly<Record<string, Driver>>;
  /** What limits the step, besides the state. `restoring` is a rate, 1/s. */
  readonly explicit: Readonly<Record<"coriolis" | "viscosity" | "diffusivity", Quantity>> & {
    readonly restoring: number;
  };
  /** Whether it is a single column, whose results are profiles. */
  readonly column: boolean;
  readonly description: Description;
}

/** The drag of a logarithmic layer on the middle of each column's lowest cell. */
function wallDrag(basin: Basin, roughness: number): PointValues {
  return new PointValues(CENTRE, (i, j) => {
    const depth = basin.depths[CENTRE][j * basin.grid.x.length + i];
    return depth && (KARMAN / Math.log(1 + basin.thickness(basin.levelsIn(depth) - 1, depth) / 2 / roughness)) ** 2;
  });
}

/** The mean temperature or salinity over the cells with water. */
function meanOf(basin: Basin, state: OceanState, name: "heat" | "salt"): number {
  const stretches = basin.depths[CENTRE]
    .reduce((sum, depth, column) => sum + (depth && basin.levelsIn(depth) * (1 + state.eta![column] / depth)), 0);
  return Number((state[name]!.reduce((sum, value) => sum + value) / stretches).toPrecision(6));
}

/** What drives the water, by its name in the equations. */
function readDrivers(
  grid: StructuredGrid,
  options: OceanOptions,
  check: Checks,
): Record<string, Driver> {
  const wind = check.options(options.windStress ?? {}, ["x", "y"], "windStress");
  const body = check.options(options.bodyForce ?? {}, ["x", "y"], "bodyForce");
  const driver = (
    label: string,
    value: VaryingQuantity | undefined,
    place: Place,
  ): Driver => [label, checkedVarying(check, label, value ?? 0, grid), place];
  return {
    windX: driver("windStress.x", wind.x, 1),
    windY: driver("windStress.y", wind.y, 2),
    bodyX: driver("bodyForce.x", body.x, 1),
    bodyY: driver("bodyForce.y", body.y, 2),
    heatFlux: driver("heatFlux", options.heatFlux, CENTRE),
    targetT: driver("restoring.temperature", options.restoring?.temperature, CENTRE),
    targetS: driver("restoring.salinity", options.restoring?.salinity, CENTRE),
  };
}

/** The rate of restoring, 1/s. */
function readRestoring({ restoring }: OceanOptions, check: Checks): number {
  if (restoring === undefined) return 0;
  const { temperature, salinity, time } = check.options(restoring, ["temperature", "salinity", "time"], "restoring");
  if ((temperature ?? salinity) === undefined) throw check.type("restoring needs a temperature or a salinity");
  return 1 / check.number("restoring.time", time, { above: 0 });
}

/** Checks options whose names are known to be right, and reads the equations. */
export function defineOcean(
  bare: StructuredGrid,
  options: OceanOptions,
  column: boolean,
  check: Checks,
): OceanDefinition {
  const basin = new Basin(bare, options, check);
  const { grid } = basin;
  const seawater = readSeawater(options, check);
  const form: Form = {
    surface: check.choice("surface", options.surface ?? "implicit", SURFACES),
    advection: check.choice("advection", options.advection ?? "fourth-order", ADVECTIONS),
    closure: check.choice("closure", options.closure ?? "constant", CLOSURES),
  };
  const initial = readInitial(basin, options.initial, form.surface === "rigid-lid", check);
  const amount = (name: keyof OceanOptions, fallback: number, max?: number): number =>
    check.number(name, options[name] ?? fallback, { min: 0, max });
  const rotation = grid.geographic ? alongY((y) => 2 * EARTH_ROTATION * Math.sin(y * DEGREE)) : 0;
  const explicit = {
    coriolis: options.coriolis === undefined ? rotation : checkedQuantity(check, "coriolis", options.coriolis),
    viscosity: checkedFriction(grid, "viscosity", options.viscosity ?? 0, check),
    diffusivity: checkedFriction(grid, "diffusivity", options.diffusivity ?? 0, check),
    restoring: readRestoring(options, check),
  };
  const roughness = options.roughness === undefined ? 0 : check.number("roughness", options.roughness, { above: 0 });
  const noSlipBed = check.boolean("noSlipBed", options.noSlipBed ?? false);
  const [smagorinsky, verticalViscosity] = [amount("smagorinsky", 0.2, 1), amount("verticalViscosity", 1e-4)];
  // An axis of one cell resolves nothing, so its width sets no length.
  const cellArea = (y: number): number =>
    [0, 1].reduce((area, axis) => area * cellWidth(grid, grid.size[axis] > 1 ? axis : 1 - axis, y), 1);
  const parameters: Record<string, Parameter> = {
    H: new PointValues(CENTRE, (i, j) => basin.depths[CENTRE][j * grid.x.length + i]),
    ...{ g: seawater.gravity, rho: seawater.reference, heatCapacity: HEAT_CAPACITY },
    ...{ meanT: meanOf(basin, initial, "heat"), meanS: meanOf(basin, initial, "salt") },
    ...{ f: explicit.coriolis, viscosity: explicit.viscosity, diffusivity: explicit.diffusivity },
    m: grid.geographic ? alongY((y) => Math.cos(y * DEGREE)) : 1,
    curvature: grid.geographic ? alongY((y) => Math.tan(y * DEGREE) / EARTH_RADIUS) : 0,
    smagorinsky: smagorinsky && alongY((y) => smagorinsky ** 2 * cellArea(y)),
    ...{ slip: amount("slip", 0, 2), convection: amount("convection", 1), roughness },
    ...{ verticalViscosity, verticalDiffusivity: amount("verticalDiffusivity", 0) },
    drag: options.drag === undefined && roughness > 0
      ? wallDrag(basin, roughness)
      : checkedFriction(grid, "drag", options.drag ?? (basin.real && !noSlipBed ? 0.0025 : 0), check),
    noSlip: noSlipBed ? 2 * verticalViscosity : 0,
    restoreT: options.restoring?.temperature === undefined ? 0 : explicit.restoring,
    restoreS: options.restoring?.salinity === undefined ? 0 : explicit.restoring,
  };
  if (options.equationOfState === "nonlinear" && parameters.meanT as number > 50) {
    throw check.range(`initial.temperature averages ${parameters.meanT}, beyond the equation of state; give it in °C`);
  }
  const labels: Record<string, string> = { H: "depth", f: "coriolis", g: "gravity", rho: "density" };

  // What varies in time goes into a plane once a stage, rather than being read anew for each level.
  const drivers = readDrivers(grid, options, check);
  const [planes, settings]: [Record<string, Place>, string[]] = [{}, []];
  for (const [name, [label, value, place]] of Object.entries(drivers)) {
    const own = value instanceof Series || value instanceof Forcing ? `${name}Now` : name;
    [parameters[own], labels[own]] = [value, label];
    if (own !== name) [planes[name], settings[settings.length]] = [place, `${name} = ${own}`];
  }
  for (const name in parameters) labels[name] ??= name;
  const text = oceanEquations(basin, seawater, form, settings.join("\n"));
  const equations = readLevels(grid, { ...text, planes: { ...text.planes, ...planes }, parameters, labels }, check);
  const whole = [
    `// ${basin.interfaces.join(" ")}`,
    text.definitions,
    ...Object.values(text.sweeps).map(([, lines]) => lines),
  ];

  const units: Record<string, string> = { wind: "Pa", body: "m/s²", heat: "W/m²", targ: "" };
  const details: [string, string][] = [
    ["depth", basin.summary.depth],
    ["levels", basin.summary.levels],
    ["surface", column ? "" : form.surface],
    ["density", seawater.summary],
    [
      "rotation",
      explicit.coriolis === rotation && grid.geographic ? "the Earth's" : listed(["f", explicit.coriolis, "1/s"]),
    ],
    [
      "forcing",
      listed(
        ...Object.entries(drivers).map(([name, [label, value]]) => [label, value, units[name.slice(0, 4)]] as const),
      ),
    ],
    ["advection", column ? "" : form.advection],
    [
      "horizontal mixing",
      column ? "" : listed(
        ["viscosity", explicit.viscosity, "m²/s"],
        ["Smagorinsky", smagorinsky, ""],
        ["diffusivity", explicit.diffusivity, "m²/s"],
      ),
    ],
    [
      "vertical mixing",
      `${form.closure}; ` + listed(
        ["viscosity", verticalViscosity, "m²/s"],
        ["diffusivity", parameters.verticalDiffusivity, "m²/s"],
        ["convection", parameters.convection, "m²/s"],
        ["bottom drag", parameters.drag, ""],
      ),
    ],
  ];
  return {
    ...{ basin, seawater, form, equations, initial, drivers, explicit, column },
    text: { equations: whole.join("\n"), parameters, labels },
    description: {
      headline: column ? "Water column" : `Hydrostatic ocean on a ${grid.describe().headline}`,
      details: details.filter(([, line]) => line !== ""),
    },
  };
}
