import {
  alongY,
  CENTRE,
  checkedVarying,
  DEGREE,
  EARTH_RADIUS,
  Field,
  type Quantity,
  type StructuredGrid,
  TriangleMesh,
  waterMask,
} from "../../grids/mod.ts";
import { type Model, type ModelOnMesh, StencilModel } from "../../solvers/mod.ts";
import { Checks, formatNumber, formatRange } from "../../support/mod.ts";
import { type Blueprint, buildModel, checkedGrid } from "../build_model.ts";
import {
  AXES,
  checkedFriction,
  listed,
  openSegments,
  Parameters,
  placeSegments,
  readForces,
  readSides,
} from "../sea/mod.ts";
import {
  budgets,
  checkOptionNames,
  HANCOCK,
  isOneStage,
  isUneven,
  readFriction,
  readSwitches,
  requireWater,
  shownFields,
  stateFields,
  thresholds,
} from "./common.ts";
import { coastalEquations, type Form } from "./equations.ts";
import { LIMITERS } from "./limiters.ts";
import { coastalOnMesh, type MeshCoastalFlowOptions } from "./mesh/mod.ts";
import { type CoastalFlowOptions, OPTION_NAMES } from "./options.ts";
import { memoryFields } from "./outer_states.ts";
import { readStart } from "./start.ts";

export type { CoastalFlowOptions, MeshCoastalFlowOptions };

/**
 * Depth-averaged flow that floods and dries, by second-order finite volumes. Still water stays still over any bed, the
 * depth is never negative, and volume is kept to rounding. Each step follows the fastest wave.
 *
 * Results hold the fields `eta` (missing where dry), `depth`, `u`, `v` and `speed`, the records `maxEta`, `maxSpeed`
 * and `arrivalTime`, and the diagnostics `volume`, `energy` and `runUp`. See docs/coastal.md.
 *
 * @example A dam breaks over a dry bed, and the depth at the dam drops to 4/9
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { coastalFlow, planeGrid, run } from "../../../mod.ts";
 *
 * const valley = planeGrid({ size: [400], extent: [100], origin: [-50] });
 * const model = coastalFlow(valley, { bed: 0, initial: { eta: (x) => x < 0 ? 1 : 0 } });
 * assertAlmostEquals((await run(model, { until: 5 })).fields.depth.at(0), 4 / 9, 0.005);
 * ```
 */
export function coastalFlow(grid: StructuredGrid, options: CoastalFlowOptions): Model;
/** The same on a triangle mesh, with its boundaries by tag. See docs/meshes.md. */
export function coastalFlow(mesh: TriangleMesh, options: MeshCoastalFlowOptions): ModelOnMesh;
export function coastalFlow(domain: StructuredGrid | TriangleMesh, options: object): Model {
  const check = new Checks("build coastal model");
  return domain instanceof TriangleMesh
    ? coastalOnMesh(domain, options as MeshCoastalFlowOptions, check)
    : coastalOnGrid(domain, options as CoastalFlowOptions, check);
}

function coastalOnGrid(bare: StructuredGrid, options: CoastalFlowOptions, check: Checks): Model {
  checkedGrid(check, bare);
  checkOptionNames(options, OPTION_NAMES, check);
  const sides = readSides(bare, options.boundaries, check);
  const start = readStart(sides.grid, options, check);
  const { grid, bed, depth } = start;
  const given = new Parameters(grid);
  const still = start.level[depth.findIndex((h) => h > 0)] ?? 0;
  const datum = depth.every((h, cell) => h === 0 || start.level[cell] === still) ? still : 0;
  const forces = readForces(options, given, sides.open, check, datum);
  const segments = placeSegments(sides, given, { gravity: forces.gravity, depthAt: (cell) => depth[cell] }, check);
  const openings = openSegments(segments);
  const deepest = depth.reduce((most, value) => Math.max(most, value));
  const mask = waterMask(grid);
  const ground = (): IteratorObject<number> => bed.values().filter((_, cell) => mask?.[cell] !== 0);
  const beds = formatRange(ground(), "m");
  const uplift = checkedVarying(check, "uplift", options.uplift ?? 0, grid);
  const setting = { rains: forces.rains, openings, uplift };
  requireWater(ground, deepest, setting, check);

  const [friction, roughness] = readFriction(
    options,
    (name, value, bounds) => checkedFriction(grid, name, value, check, bounds),
    check,
  );
  const axes = AXES.slice(0, grid.dimensions);
  const passable = axes.filter(({ index }) =>
    grid.size[index] > 1 || grid.periodic[index] || openings.some(({ axis }) => axis === index)
  );
  const moving = passable.length > 0 ? passable : axes;
  const form: Form = {
    ...{ axes: moving, plane: grid.dimensions === 2, friction, segments, openings },
    ...readSwitches(options, setting, check),
    uneven: isUneven(ground, uplift),
    limiter: check.choice("limiter", options.limiter ?? "mc", LIMITERS),
  };
  const limits = thresholds(options, start, check), { dryDepth } = limits;
  const linearDrag = checkedFriction(grid, "linearDrag", options.linearDrag ?? 0, check);
  const steady = ([
    ["bed", "bed", bed],
    ["restLevel", "initial.eta", start.level],
    ["restDepth", "initial depth", depth],
    ["rest_u", "initial.u", start.u],
    ["rest_v", "initial.v", start.v],
  ] as const).map(([name, label, values]) => `${name} = ${given.cells(label, (cell) => values[cell])}`);
  const asField = (values: Float64Array): Field =>
    new Field({ x: grid.x, y: grid.y, values, geographic: grid.geographic });
  const times = (values: Float64Array): Quantity =>
    values.some(Boolean) ? asField(values.map((value, cell) => value * depth[cell])) : 0;
  const flooded = depth.reduce((count, h) => count + Number(h > dryDepth), 0);
  const fields = [
    ...stateFields(form),
    ...moving.flatMap((axis) => memoryFields(openSegments(segments, axis.index), axis)),
  ];

  const blueprint: Blueprint = {
    fields: Object.fromEntries(fields.map((name) => [name, CENTRE])),
    equations: [forces.equations, ...steady, coastalEquations(form)].join("\n"),
    parameters: {
      ...given.values,
      ...{ roughness, linearDrag, uplift, ...limits },
      bend: grid.geographic ? alongY((y) => Math.tan(y * DEGREE) / EARTH_RADIUS) : 0,
      ...{ ahead: 0.5, caution: 1 },
    },
    labels: { ...given.labels, roughness: friction ?? "manning", linearDrag: "linearDrag", uplift: "uplift" },
    walls: "zero",
    initial: {
      ...{ h: asField(depth), hu: times(start.u), hv: times(start.v), content: times(start.tracer) },
      deepest: asField(depth),
      highest: -1e30,
      fastest: start.u.some(Boolean) || start.v.some(Boolean)
        ? asField(depth.map((h, cell) => h > dryDepth ? start.u[cell] ** 2 + start.v[cell] ** 2 : 0))
        : 0,
    },
    main: "eta",
    shown: shownFields(form),
    budgets: budgets(form),
    scheme: HANCOCK,
    stepRate: "stepRate",
    description: {
      headline: "Coastal flow",
      details: [
        ["bed", `${beds}, with water in ${flooded} of ${depth.length} cells`],
        ["sides", sides.summary],
        ...forces.details,
        ["friction", listed([friction ?? "", roughness, ""], ["linear drag", linearDrag, "1/s"])],
        ["method", `${form.flux} flux, ${form.limiter} limiter, dry below ${formatNumber(dryDepth)} m`],
      ],
    },
  };
  const stepShare = check.number("cfl", options.cfl ?? 0.9, { above: 0, max: 1 });
  const definition = { ...buildModel(grid, blueprint, check).definition, stepShare };
  // Any other scheme makes its own stages, and keeps slopes free of new extremes only up to half the step.
  const byLines = { ...blueprint, parameters: { ...blueprint.parameters, ahead: 0, caution: 2 } };
  return new StencilModel({
    ...definition,
    column: { depth: "h", bed, dryDepth, carried: ["hu", "hv", ...form.tracer ? ["content"] : []] },
    systemUnder: (scheme) => isOneStage(scheme) ? definition.system : buildModel(grid, byLines, check).system,
  });
}
