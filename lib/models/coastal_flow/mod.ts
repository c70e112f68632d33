import {
  alongY,
  CENTRE,
  checkedVarying,
  DEGREE,
  EARTH_RADIUS,
  Field,
  Forcing,
  type Quantity,
  Series,
  type StructuredGrid,
  waterMask,
} from "../../grids/mod.ts";
import { type Scheme, schemeOf } from "../../schemes/mod.ts";
import { type Budget, type Model, type Shown, StencilModel } from "../../solvers/mod.ts";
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
import { coastalEquations, type Form, FRICTIONS } from "./equations.ts";
import { LIMITERS } from "./limiters.ts";
import { type CoastalFlowOptions, OPTION_NAMES } from "./options.ts";
import { memoryFields } from "./outer_states.ts";
import { FLUXES } from "./riemann.ts";
import { readStart } from "./start.ts";

export type { CoastalFlowOptions };

/** One stage is enough, since the fluxes already look half a step ahead. Forcing is taken at that time too. */
const HANCOCK = schemeOf({
  name: "MUSCL-Hancock",
  summary: "one stage, for equations that look half a step ahead",
  details: [],
  plan: () => ({ stages: [{ state: [1], time: 0.5, part: "all", diagonal: 0 }], next: [[1, 1]] }),
});

function isOneStage(scheme: Scheme): boolean {
  const { stages, next } = scheme.plan();
  return stages.length === 1 && next.length === 1 && stages[0].diagonal === 0;
}

function readFriction(grid: StructuredGrid, options: CoastalFlowOptions, check: Checks): [Form["friction"], Quantity] {
  const laws = (Object.keys(FRICTIONS) as (keyof typeof FRICTIONS)[]).filter((law) => options[law] !== undefined);
  if (laws.length > 1) throw check.type(`${laws.join(" and ")} are laws for the same friction; give one`);
  if (laws.length === 0) return [undefined, 0];
  const [law] = laws;
  return [law, checkedFriction(grid, law, options[law]!, check, law === "chezy" ? { above: 0 } : { min: 0 })];
}

function shownFields({ tracer, records }: Form): Record<string, Shown> {
  return {
    eta: { of: "eta", units: "m", where: "flooded" },
    depth: { of: "h", units: "m" },
    u: { of: "u", units: "m/s" },
    v: { of: "v", units: "m/s" },
    speed: { of: "speed", units: "m/s" },
    ...tracer && { tracer: { of: "tracer", units: "", where: "flooded" } },
    ...records && {
      maxEta: { of: "maxEta", units: "m", where: "reached" },
      maxSpeed: { of: "maxSpeed", units: "m/s", where: "reached" },
      arrivalTime: { of: "arrival", units: "s", where: "arrived" },
    },
  };
}

function budgets({ tracer, records, exchanges }: Form): Record<string, Budget> {
  return {
    volume: { of: "h", units: "m³" },
    ...exchanges && { inflow: { of: "entered", units: "m³" } },
    kineticEnergy: { of: "kinetic", take: "mean", units: "J/m²" },
    potentialEnergy: { of: "potential", take: "mean", units: "J/m²" },
    energy: { of: "energy", take: "mean", units: "J/m²" },
    ...tracer && { tracerMass: { of: "content", units: "m³" } },
    ...records && { runUp: { of: "runUp", take: "max", units: "m" } },
  };
}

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
export function coastalFlow(bare: StructuredGrid, options: CoastalFlowOptions): Model {
  const check = new Checks("build coastal model");
  checkedGrid(check, bare);
  if (Object.hasOwn(Object(options), "depth")) {
    throw check.type("depth is no option here, since land has none; give bed, the elevation, such as bed: -10");
  }
  check.options(options, OPTION_NAMES);
  const sides = readSides(bare, options.boundaries, check);
  const start = readStart(sides.grid, options, check);
  const { grid, bed, depth } = start;
  const given = new Parameters(grid);
  const forces = readForces(options, given, sides.open, check);
  const segments = placeSegments(sides, given, { gravity: forces.gravity, depthAt: (cell) => depth[cell] }, check);
  const openings = openSegments(segments);
  const deepest = depth.reduce((most, value) => Math.max(most, value));
  const mask = waterMask(grid);
  const ground = (): IteratorObject<number> => bed.values().filter((_, cell) => mask?.[cell] !== 0);
  const beds = formatRange(ground(), "m");
  const uplift = checkedVarying(check, "uplift", options.uplift ?? 0, grid);
  const lowestBed = uplift === 0 ? ground().reduce((least, value) => Math.min(least, value), Infinity) : -Infinity;
  if (deepest === 0 && !forces.rains && openings.every(({ floods }) => floods <= lowestBed)) {
    throw check.range(
      `every cell is dry and no water can come in: the bed (${beds}) is nowhere below initial.eta or the sea ` +
        "outside; bed is elevation, so make it negative in the sea, or raise initial.eta",
    );
  }

  const [friction, roughness] = readFriction(grid, options, check);
  const axes = AXES.slice(0, grid.dimensions);
  const passable = axes.filter(({ index }) =>
    grid.size[index] > 1 || grid.periodic[index] || openings.some(({ axis }) => axis === index)
  );
  const moving = passable.length > 0 ? passable : axes;
  const form: Form = {
    ...{ axes: moving, plane: grid.dimensions === 2, friction, segments, openings },
    flux: check.choice("flux", options.flux ?? "hllc", FLUXES),
    limiter: check.choice("limiter", options.limiter ?? "mc", LIMITERS),
    tracer: options.initial?.tracer !== undefined || openings.some(({ values }) => values.tracer),
    records: check.boolean("records", options.records ?? true),
    uneven: ground().some((value) => value !== lowestBed),
    heaves: uplift instanceof Series || uplift instanceof Forcing,
    exchanges: forces.rains || openings.length > 0,
  };
  const dryDepth = check.number("dryDepth", options.dryDepth ?? 1e-3 * Math.min(1, deepest || 1), { above: 0 });
  const linearDrag = checkedFriction(grid, "linearDrag", options.linearDrag ?? 0, check);
  const lowest = start.level.reduce(
    (least, eta, cell) => depth[cell] > 0 || !deepest ? Math.min(least, eta) : least,
    Infinity,
  );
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
    ...["h", "hu", "hv", ...form.tracer ? ["content"] : [], ...form.exchanges ? ["entered"] : []],
    ...form.records ? ["deepest", "fastest", "arrival"] : [],
    ...form.records && form.heaves ? ["highest"] : [],
    ...moving.flatMap((axis) => memoryFields(openSegments(segments, axis.index), axis)),
  ];

  const blueprint: Blueprint = {
    fields: Object.fromEntries(fields.map((name) => [name, CENTRE])),
    equations: [forces.equations, ...steady, coastalEquations(form)].join("\n"),
    parameters: {
      ...given.values,
      ...{ roughness, linearDrag, uplift, dryDepth, film: Math.min(dryDepth, 1e-3) / 1000, lowestLevel: lowest },
      bend: grid.geographic ? alongY((y) => Math.tan(y * DEGREE) / EARTH_RADIUS) : 0,
      arrivalHeight: check.number("arrivalHeight", options.arrivalHeight ?? 10 * dryDepth, { above: 0 }),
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
