/** `coastalFlow` on a triangle mesh. */
import {
  asRelief,
  checkedVarying,
  DEGREE,
  EARTH_RADIUS,
  geometryOf,
  pointSampler,
  type Quantity,
  type TriangleMesh,
} from "../../../grids/mod.ts";
import { standIn } from "../../../kernels/mod.ts";
import { MeshModel, type Model } from "../../../solvers/mod.ts";
import { type Bounds, type Checks, formatNumber, formatRange } from "../../../support/mod.ts";
import {
  bounded,
  checkedReconstruction,
  FINITE_VOLUME_OPTIONS,
  type FiniteVolumeOptions,
  type MeshLimiter,
  type MeshQuantity,
  orElse,
  withSamplers,
} from "../../mesh/mod.ts";
import {
  type Boundary,
  type BoundaryKind,
  isOpen,
  listed,
  openSegments,
  Parameters,
  readForces,
} from "../../sea/mod.ts";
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
} from "../common.ts";
import { type CoastalFlowOptions, OPTION_NAMES } from "../options.ts";
import { placeTags, readTags } from "./boundaries.ts";
import { meshEquations, type MeshForm } from "./equations.ts";

/** Options of `coastalFlow` on a mesh. Wherever a grid's model takes a `Field`, this one also takes a `MeshField`. */
export interface MeshCoastalFlowOptions
  extends Omit<CoastalFlowOptions, "bed" | "initial" | "manning" | "boundaries" | "limiter">, FiniteVolumeOptions {
  /** Elevation of the bed, positive up, m. */
  bed: MeshQuantity;
  /** The initial level, m, velocity, m/s, and concentration. Default: rest at level 0, with no tracer. */
  initial?: { eta?: MeshQuantity; u?: MeshQuantity; v?: MeshQuantity; tracer?: MeshQuantity };
  /** Manning's roughness n, s/m^⅓. Default: no friction. */
  manning?: MeshQuantity;
  /** What each tagged stretch of the boundary is. Default: walls. */
  boundaries?: Readonly<Record<string, BoundaryKind | Boundary>>;
  /** The slope limiter. Default `"barth-jespersen"`. */
  limiter?: MeshLimiter;
}

/** The bed and the initial state by their names in the equations, with their labels. */
function readStart(
  mesh: TriangleMesh,
  options: MeshCoastalFlowOptions,
  check: Checks,
): Record<string, [string, Quantity]> {
  if (options.bed === undefined) throw check.type("bed is needed: the elevation, positive up, such as bed: -10");
  const relief = asRelief(options.bed, "up", "bed", check);
  const bedAt = pointSampler(check, "bed", relief, mesh.geographic);
  const initial = check.options(options.initial ?? {}, ["eta", "u", "v", "tracer"], "initial");
  const part = (key: keyof typeof initial, whereDry: typeof bedAt = () => 0): [string, Quantity] => [
    `initial.${key}`,
    orElse(`initial.${key}`, initial[key] === undefined ? 0 : initial[key], whereDry, mesh, check),
  ];
  return {
    bed: ["bed", typeof relief === "number" ? relief : bedAt],
    ...{ restLevel: part("eta", bedAt), rest_u: part("u"), rest_v: part("v"), firstTracer: part("tracer") },
  };
}

/** Builds the model. */
export function coastalOnMesh(mesh: TriangleMesh, typed: MeshCoastalFlowOptions, check: Checks): Model {
  checkOptionNames(typed, [...OPTION_NAMES, ...FINITE_VOLUME_OPTIONS], check);
  const start = readStart(mesh, typed, check);
  const options = withSamplers(
    { ...typed, bed: 0, initial: { tracer: typed.initial?.tracer } },
    mesh,
    check,
  ) as CoastalFlowOptions;
  const [x, y] = geometryOf(mesh).centres;
  const [bed, level] = [start.bed, start.restLevel]
    .map(([, value]) => x.map((_, cell) => typeof value === "function" ? value(x[cell], y[cell]) : value as number));
  const depth = level.map((eta, cell) => Math.max(0, eta - bed[cell]));

  const [entries, given] = [readTags(mesh, options.boundaries, check), new Parameters(standIn(mesh))];
  const forces = readForces(options, given, entries.some(({ value }) => isOpen(value.kind)), check);
  const segments = placeTags(entries, given, { mesh, gravity: forces.gravity, depth }, check);
  const uplift = checkedVarying(check, "uplift", options.uplift ?? 0, given.grid);
  const setting = { rains: forces.rains, openings: openSegments(segments), uplift };
  requireWater(() => bed.values(), depth.reduce((most, value) => Math.max(most, value)), setting, check);
  const checked = (name: string, value: Quantity, bounds: Bounds): Quantity =>
    bounded(name, value, bounds, mesh, check);
  const [friction, roughness] = readFriction(options, checked, check);
  const linearDrag = checked("linearDrag", options.linearDrag ?? 0, { min: 0 });
  const form: MeshForm = {
    ...{ friction, segments, openings: setting.openings },
    // Refinement may find what the given triangles miss.
    uneven: isUneven(() => bed.values(), uplift) || (typed.adapt !== undefined && typeof typed.bed !== "number"),
    ...readSwitches(options, setting, check),
    ...checkedReconstruction(typed, check),
  };
  const limits = thresholds(options, { level, depth }, check), { dryDepth, film } = limits;
  const steady = Object.entries(start).map(([name, [label, value]]) => `${name} = ${given.add(label, value)}`);
  const remembers = segments.some(({ kind }) => kind === "absorbing");

  return new MeshModel({
    mesh,
    text: {
      fields: [...stateFields(form), ...remembers ? ["outerFlow"] : []],
      equations: [forces.equations, ...steady, meshEquations(form)].join("\n"),
      parameters: {
        ...{ ...given.values, roughness, linearDrag, uplift, ...limits, ahead: 0.5, caution: 1 },
        bend: mesh.geographic ? (_: number, north: number) => Math.tan(north * DEGREE) / EARTH_RADIUS : 0,
      },
      labels: { ...given.labels, roughness: friction ?? "manning" },
    },
    parametersUnder: (scheme): Record<string, number> => isOneStage(scheme) ? {} : { ahead: 0, caution: 2 },
    ...{
      main: "eta",
      shown: shownFields(form),
      budgets: budgets(form),
      scheme: HANCOCK,
      adaptive: true,
      adapt: typed.adapt,
    },
    stepShare: check.number("cfl", options.cfl ?? 0.9, { above: 0, max: 1 }),
    column: {
      ...{ depth: "h", bed: "floor", film },
      carried: ["hu", "hv", ...form.tracer ? ["content"] : []],
      depths: form.records ? ["deepest"] : [],
    },
    records: { fastest: "greatest", highest: "greatest", arrival: "least" },
    description: {
      headline: "Coastal flow",
      details: [
        [
          "bed",
          `${formatRange(bed, "m")}, with water in ${
            depth.filter((h) => h > dryDepth).length
          } of ${depth.length} triangles`,
        ],
        [
          "boundaries",
          [...entries.map(({ tag, value }) => `${tag} ${value.kind}`), entries.length ? "the rest wall" : "wall"].join(
            ", ",
          ),
        ],
        ...forces.details,
        ["friction", listed([friction ?? "", roughness, ""], ["linear drag", linearDrag, "1/s"])],
        [
          "method",
          `${form.flux} flux, ${form.gradient} slopes, ${form.limiter} limiter, dry below ${formatNumber(dryDepth)} m`,
        ],
      ],
    },
  }, check);
}
