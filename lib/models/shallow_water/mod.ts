import {
  CENTRE,
  checkedQuantity,
  CurvilinearGrid,
  Field,
  sampleQuantity,
  type StructuredGrid,
  TriangleMesh,
} from "../../grids/mod.ts";
import type { Model, ModelOnMesh } from "../../solvers/mod.ts";
import { Checks } from "../../support/mod.ts";
import { type Blueprint, buildModel, checkedGrid } from "../build_model.ts";
import { checkedFriction, listed, Parameters, placeSegments, readForces, readSides, type Segment } from "../sea/mod.ts";
import { curvilinearModel } from "./curvilinear/mod.ts";
import { elementModel } from "./elements/mod.ts";
import { type Form, shallowWaterEquations } from "./equations.ts";
import { divisionFor, requireLongSteps, stepUnderDrag } from "./long_steps.ts";
import { methodModel } from "./methods/mod.ts";
import { memoryField, requireSubcritical } from "./open_sides.ts";
import {
  ADVECTIONS,
  METHODS,
  MIXINGS,
  OPTION_NAMES,
  type ShallowWaterOptions,
  WALL_STENCILS,
  WIND_DIVISORS,
} from "./options.ts";
import { readRelief, requireWater } from "./relief.ts";

export type { ShallowWaterOptions };

/** The velocities that open sides remember, each starting as the flow in the cell beside it. */
function remembered(
  grid: StructuredGrid,
  segments: readonly Segment[],
  initial: NonNullable<ShallowWaterOptions["initial"]>,
  check: Checks,
): Record<string, Field> {
  const fields: Record<string, Field> = {};
  for (const segment of segments) {
    const [field, key] = [memoryField(segment), segment.axis === 0 ? "u" as const : "v" as const];
    if (field === undefined) continue;
    const { x, y, geographic } = grid;
    fields[field] ??= new Field({ x, y, values: new Float64Array(x.length * y.length), geographic });
    if (segment.kind === "absorbing") continue;
    const name = `initial.${key}`;
    const flow = sampleQuantity(checkedQuantity(check, name, initial[key] ?? 0), grid, CENTRE, { name, check });
    for (const cell of segment.cells) fields[field].values.data[cell] = segment.outward * flow[cell];
  }
  return fields;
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
  const given = new Parameters(grid);
  const forces = readForces(options, given, sides.open, check);
  const segments = placeSegments(sides, given, { gravity: forces.gravity, depthAt: relief.depthAt }, check);
  requireSubcritical(segments, check);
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
    segments,
    exchanges: sides.open || forces.rains,
  };
  const implicitCoriolis = check.boolean("implicitCoriolis", options.implicitCoriolis ?? false);
  const initial = check.options(options.initial ?? {}, ["eta", "u", "v"], "initial");
  if (!linear && !form.floored) requireWater(relief, checkedQuantity(check, "initial.eta", initial.eta ?? 0), check);
  const memories = remembered(grid, segments, initial, check);
  const parameters = {
    H: relief.depth,
    thinnest: relief.minimumDepth / 5,
    aspect: grid.spacing[0] / grid.spacing[1],
    drag: checkedFriction(grid, "drag", options.drag ?? (relief.real && !linear ? 0.0025 : 0), check),
    linearDrag: checkedFriction(grid, "linearDrag", options.linearDrag ?? 0, check),
    viscosity: check.number("viscosity", options.viscosity ?? 0, { min: 0 }),
    hyperviscosity: check.number("hyperviscosity", options.hyperviscosity ?? 0, { min: 0 }),
    slip,
  };

  const { drag, linearDrag, viscosity, hyperviscosity } = parameters;
  const carried = [...form.exchanges ? ["entered"] : [], ...Object.keys(memories)];
  return [grid, {
    fields: { u: 1, v: 2, eta: CENTRE, ...Object.fromEntries(carried.map((name) => [name, CENTRE])) },
    equations: `${forces.equations}\n${shallowWaterEquations(form)}`,
    equationsUnder(scheme): string {
      requireLongSteps(scheme, segments, new Checks("run"));
      return `${forces.equations}\n${shallowWaterEquations(form, divisionFor(scheme, implicitCoriolis))}`;
    },
    parameters: { ...parameters, ...given.values },
    labels: { ...given.labels, drag: "drag", linearDrag: "linearDrag" },
    walls: "zero",
    initial: { ...initial, ...memories },
    main: "eta",
    longStep: 8,
    longestStep: stepUnderDrag(relief, drag, forces.gravity, check),
    shown: {
      eta: { of: "eta", units: "m" },
      u: { of: sides.open ? "uAll" : "u", units: "m/s" },
      v: { of: sides.open ? "vAll" : "v", units: "m/s" },
      speed: { of: "speed", units: "m/s" },
      vorticity: { of: "vorticity", units: "1/s" },
    },
    budgets: {
      volume: { of: "column", units: "m³" },
      ...form.exchanges ? { inflow: { of: "entered", units: "m³" } } : {},
      kineticEnergy: { of: "kinetic", take: "mean", units: "J/m²" },
      potentialEnergy: { of: "potential", take: "mean", units: "J/m²" },
      energy: { of: "energy", take: "mean", units: "J/m²" },
    },
    description: {
      headline: linear ? "Linear shallow water" : "Shallow water",
      details: [
        ["depth", relief.summary],
        ["sides", sides.summary],
        ...forces.details,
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
 * open side, `inflow`. Friction and mixing are lagged under leapfrog. A semi-implicit or alternating-direction scheme
 * lifts the limit that gravity waves set on the step; see docs/implicit.md.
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
export function shallowWater(grid: StructuredGrid, options: ShallowWaterOptions): Model;
/** The same on a curvilinear grid (docs/curvilinear.md), or by finite elements on a triangle mesh (docs/meshes.md). */
export function shallowWater(grid: CurvilinearGrid | TriangleMesh, options: ShallowWaterOptions): ModelOnMesh;
export function shallowWater(
  grid: StructuredGrid | CurvilinearGrid | TriangleMesh,
  options: ShallowWaterOptions,
): Model {
  const check = new Checks("build shallow-water model");
  check.options(options, OPTION_NAMES);
  if (grid instanceof TriangleMesh) return elementModel(grid, options, check);
  for (const name of ["massMatrix", "continuityWeight"] as const) {
    if (options[name] !== undefined) {
      throw check.type(`${name} belongs to finite elements, which need a mesh from triangleMesh()`);
    }
  }
  if (grid instanceof CurvilinearGrid) return curvilinearModel(grid, options, check);
  const method = check.choice("method", options.method ?? "C grid", METHODS);
  if (method !== "C grid") return methodModel(grid, options, method, check);
  return buildModel(...planShallowWater(grid, options, check), check);
}
