import {
  alongY,
  CENTRE,
  checkedQuantity,
  checkedVarying,
  DEGREE,
  EARTH_ROTATION,
  Forcing,
  formatPosition,
  type Quantity,
  sampleQuantity,
  Series,
  type StructuredGrid,
  waterMask,
} from "../../grids/mod.ts";
import type { Parameter } from "../../kernels/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks, formatNumber, formatQuantity } from "../../support/mod.ts";
import { type Blueprint, buildModel, checkedGrid } from "../build_model.ts";
import { readSides } from "./boundaries.ts";
import { type Form, shallowWaterEquations } from "./equations.ts";
import {
  ADVECTIONS,
  MIXINGS,
  OPTION_NAMES,
  type ShallowWaterOptions,
  WALL_STENCILS,
  WIND_DIVISORS,
} from "./options.ts";
import { readRelief, type Relief } from "./relief.ts";

export type { ShallowWaterOptions };

/** No weather takes the pressure this far from the reference, Pa. */
const WIDEST_PRESSURE_SWING = 20_000;

function checkedFriction(grid: StructuredGrid, name: string, given: Quantity, check: Checks): Quantity {
  const value = checkedQuantity(check, name, given);
  const values = typeof value === "number" ? [value] : sampleQuantity(value, grid, CENTRE, { name, check });
  for (const entry of values) if (entry < 0) check.number(name, entry, { min: 0 });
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
    ? pressure.frames.frame(pressure.frames.around(Math.max(0, pressure.frames.span[0]))[0], 2)
    : pressure;
  const odd = sampleQuantity(first, grid, CENTRE, { name: "airPressure", check })
    .find((value) => Math.abs(value - reference) > WIDEST_PRESSURE_SWING);
  if (odd === undefined) return;
  throw check.range(
    `airPressure is ${
      formatNumber(odd)
    } Pa, far from the referencePressure of ${reference} Pa that sets the level beyond ` +
      "the open sides; give pascals, or for an anomaly pass referencePressure: 0",
  );
}

function requireWater({ grid, depthAt }: Relief, level: Quantity, check: Checks): void {
  if (typeof level === "number" && level >= 0) return;
  const [mask, width] = [waterMask(grid), grid.x.length];
  const levels = sampleQuantity(level, grid, CENTRE, { name: "initial.eta", check });
  const cell = levels.findIndex((eta, index) => mask?.[index] !== 0 && eta + depthAt(index) <= 0);
  if (cell < 0) return;
  const where = formatPosition(grid, grid.x[cell % width], grid.y[Math.floor(cell / width)]);
  throw check.range(
    `initial.eta is ${formatNumber(levels[cell])} m at ${where}, below the bed; raise it, or set minimumDepth`,
  );
}

/** The blueprint of a shallow-water model, and the grid with its coasts and sides. */
export function planShallowWater(
  bare: StructuredGrid,
  options: ShallowWaterOptions,
  check: Checks,
): [StructuredGrid, Blueprint] {
  if (checkedGrid(check, bare).dimensions === 1) {
    throw check.range("the grid is a line; for a channel use size: [n, 1]");
  }
  check.options(options, OPTION_NAMES);
  const sides = readSides(bare, options.boundaries, check);
  const relief = readRelief(sides.grid, options, check);
  const { grid } = relief;
  const linear = check.boolean("linear", options.linear ?? false);
  const slip = check.number("slip", options.slip ?? 0, { min: 0, max: 2 });
  const form: Form = {
    linear,
    advection: check.choice("advection", options.advection ?? "sadourny-energy", ADVECTIONS),
    mixing: check.choice("mixing", options.mixing ?? "stress-tensor", MIXINGS),
    windDivisor: check.choice("windDivisor", options.windDivisor ?? "h", WIND_DIVISORS),
    threePoint: check.choice("wallStencil", options.wallStencil ?? "one-point", WALL_STENCILS) === "three-point" &&
      slip === 2,
    floored: relief.minimumDepth > 0,
    open: sides.open.length > 0,
  };
  const wind = check.options(options.windStress ?? {}, ["x", "y"], "windStress");
  const referencePressure = check.number("referencePressure", options.referencePressure ?? 101325);
  const airPressure = checkedVarying(check, "airPressure", options.airPressure ?? referencePressure, grid);
  if (form.open) requireAbsolute(grid, airPressure, referencePressure, check);
  const initial = check.options(options.initial ?? {}, ["eta", "u", "v"], "initial");
  if (!linear && !form.floored) requireWater(relief, checkedQuantity(check, "initial.eta", initial.eta ?? 0), check);
  const rotation = grid.geographic ? alongY((y) => 2 * EARTH_ROTATION * Math.sin(y * DEGREE)) : 0;
  const parameters = {
    H: relief.depth,
    thinnest: relief.minimumDepth / 5,
    g: check.number("gravity", options.gravity ?? 9.81, { above: 0 }),
    rho: check.number("density", options.density ?? 1025, { above: 0 }),
    f: options.coriolis === undefined ? rotation : checkedQuantity(check, "coriolis", options.coriolis),
    m: grid.geographic ? alongY((y) => Math.cos(y * DEGREE)) : 1,
    aspect: grid.spacing[0] / grid.spacing[1],
    windX: checkedVarying(check, "windStress.x", wind.x ?? 0, grid),
    windY: checkedVarying(check, "windStress.y", wind.y ?? 0, grid),
    airPressure,
    referencePressure,
    drag: checkedFriction(grid, "drag", options.drag ?? (relief.real && !linear ? 0.0025 : 0), check),
    linearDrag: checkedFriction(grid, "linearDrag", options.linearDrag ?? 0, check),
    viscosity: check.number("viscosity", options.viscosity ?? 0, { min: 0 }),
    hyperviscosity: check.number("hyperviscosity", options.hyperviscosity ?? 0, { min: 0 }),
    slip,
    outwardX: sides.outward[0],
    outwardY: sides.outward[1],
  } satisfies Record<string, Parameter>;

  const listed = (...entries: [string, Parameter, string][]): string =>
    entries.filter(([, value]) => value !== 0)
      .map(([name, value, units]) => `${name} ${typeof value === "number" ? formatQuantity(value, units) : "varying"}`)
      .join(", ") || "none";
  const { f, windX, windY, drag, linearDrag, viscosity, hyperviscosity } = parameters;
  const pressure = typeof airPressure === "number" ? 0 : airPressure;
  return [grid, {
    fields: { u: 1, v: 2, eta: CENTRE, ...form.open ? { entered: CENTRE } : {} },
    equations: shallowWaterEquations(form),
    parameters,
    labels: {
      ...{ f: "coriolis", windX: "windStress.x", windY: "windStress.y" },
      ...{ airPressure: "airPressure", drag: "drag", linearDrag: "linearDrag" },
    },
    walls: "zero",
    initial,
    main: "eta",
    shown: {
      eta: { of: "eta", units: "m" },
      u: { of: form.open ? "uAll" : "u", units: "m/s" },
      v: { of: form.open ? "vAll" : "v", units: "m/s" },
      speed: { of: "speed", units: "m/s" },
      vorticity: { of: "vorticity", units: "1/s" },
    },
    budgets: {
      volume: { of: "column", units: "m³" },
      ...form.open ? { inflow: { of: "entered", units: "m³" } } : {},
      kineticEnergy: { of: "kinetic", take: "mean", units: "J/m²" },
      potentialEnergy: { of: "potential", take: "mean", units: "J/m²" },
      energy: { of: "energy", take: "mean", units: "J/m²" },
    },
    description: {
      headline: linear ? "Linear shallow water" : "Shallow water",
      details: [
        ["depth", relief.summary],
        ["sides", sides.summary],
        ["rotation", f === rotation && grid.geographic ? "the Earth's" : listed(["f", f, "1/s"])],
        [
          "forcing",
          listed(["eastward stress", windX, "Pa"], ["northward stress", windY, "Pa"], ["air pressure", pressure, ""]),
        ],
        [
          "friction",
          listed(
            ["quadratic drag", drag, ""],
            ["linear drag", linearDrag, "1/s"],
            ["viscosity", viscosity, "m²/s"],
            ["hyperviscosity", hyperviscosity, "m⁴/s"],
          ),
        ],
      ],
    },
  }];
}

/**
 * Depth-averaged flow with a free surface on Arakawa's C grid, with fixed coasts. Results hold the fields `eta`, `u`,
 * `v`, `speed` and `vorticity`, and the diagnostics `volume`, `kineticEnergy`, `potentialEnergy`, `energy` and, with an
 * open side, `inflow`. Friction and mixing are lagged under leapfrog.
 *
 * @example Wind piles water up against the end of a lake
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { days, km, planeGrid, run, shallowWater } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [20, 1], extent: [20 * km, 1 * km] });
 * const lake = shallowWater(grid, { depth: 10, linear: true, linearDrag: 1e-3, windStress: { x: 0.1 } });
 * const { eta } = (await run(lake, { until: 1 * days })).fields;
 * assertAlmostEquals((eta.at(15 * km) - eta.at(5 * km)) / (10 * km), 0.1 / (1025 * 9.81 * 10), 1e-12);
 * ```
 */
export function shallowWater(grid: StructuredGrid, options: ShallowWaterOptions): Model {
  const check = new Checks("build shallow-water model");
  return buildModel(...planShallowWater(grid, options, check), check);
}
