/** `shallowWater` on a triangle mesh, by finite elements. */
import {
  CENTRE,
  DEGREE,
  EARTH_RADIUS,
  formatPoint,
  planeGrid,
  type Quantity,
  renumbered,
  sampleQuantity,
  type TriangleMesh,
  waterMask,
} from "../../../grids/mod.ts";
import { rk4 } from "../../../schemes/mod.ts";
import {
  ArrayModel,
  fingerprinted,
  type Identity,
  meshLayout,
  meshPoints,
  type Model,
  stencilIdentity,
  type StoredState,
} from "../../../solvers/mod.ts";
import { type Checks, formatNumber, formatQuantity, formatRange, mapValues } from "../../../support/mod.ts";
import { Parameters } from "../../sea/mod.ts";
import { CARRIED_OPTIONS, Carrier } from "../carrier.ts";
import { ELEMENT_METHODS, MASS_MATRICES, refuseOthers, type ShallowWaterOptions } from "../options.ts";
import { readRelief, type Relief } from "../relief.ts";
import { ElementEngine, stateOf } from "./engine.ts";
import { Galerkin } from "./galerkin.ts";
import type { Sea } from "./sea.ts";
import { elementsOf } from "./space.ts";
import { stabilityAbout } from "./stability.ts";
import { nodeSites, readOpenings, Terms } from "./surroundings.ts";

const FIELD_UNITS = { eta: "m", u: "m/s", v: "m/s", speed: "m/s", vorticity: "1/s" };
const FORCES = ["windX", "windY", "airHead", "rain"] as const;

/** The depth at every node. A mesh has no land: a node that is dry or missing is deepened like any shallow one. */
function reliefAtNodes(carry: Carrier, options: ShallowWaterOptions): Relief {
  const { squares, sites, check } = carry, relief = readRelief(squares, carry.relief(options), check);
  const { minimumDepth } = relief, mask = waterMask(relief.grid), dry = mask?.indexOf(0) ?? -1;
  if (dry >= 0 && minimumDepth === 0) {
    throw check.range(
      `there is no water at the node at ${
        formatPoint(...sites.position(dry, 0))
      }; set minimumDepth, or use coastalFlow, ` +
        "which lets a mesh run dry",
    );
  }
  return { ...relief, grid: squares, depthAt: (node) => mask?.[node] === 0 ? minimumDepth : relief.depthAt(node) };
}

/** G of the wave equation: as given, or else the frequency of a long wave that spans the basin, or the drag if that is more. */
function continuityWeightOf(
  options: ShallowWaterOptions,
  sea: Omit<Sea, "continuityWeight">,
  check: Checks,
): number | undefined {
  if (check.choice("method", options.method ?? "wave-equation", ELEMENT_METHODS) === "primitive") {
    if (options.continuityWeight === undefined) return undefined;
    throw check.type('continuityWeight belongs to method: "wave-equation"');
  }
  if (options.continuityWeight !== undefined) {
    return check.number("continuityWeight", options.continuityWeight, { min: 0 });
  }
  const { mesh, depth, gravity, linearDrag } = sea;
  let [area, volume] = [0, 0];
  elementsOf(mesh).areas.forEach((own, k) => {
    area += own;
    for (const node of mesh.triangles.subarray(3 * k, 3 * k + 3)) volume += own * depth[node] / 3;
  });
  return linearDrag.reduce((most, rate) => Math.max(most, rate), 2 * Math.PI * Math.sqrt(gravity * volume) / area);
}

/** The model. It computes on the mesh renumbered for locality, and reports on the mesh as it was given. */
export function elementModel(given: TriangleMesh, options: ShallowWaterOptions, check: Checks): Model {
  refuseOthers(options, [...CARRIED_OPTIONS, "massMatrix", "continuityWeight"], "a mesh", check);
  const massMatrix = check.choice("massMatrix", options.massMatrix ?? "lumped", MASS_MATRICES);
  const { mesh, nodes: origins } = renumbered(given), { nodeCount, geographic } = mesh;
  const squares = planeGrid({ size: [nodeCount, 1], extent: [nodeCount, 1] });
  const carry = new Carrier(nodeSites(mesh), squares, check), parameters = new Parameters(squares);
  const atNodes = (quantity: Quantity, name: string): Float64Array =>
    sampleQuantity(quantity, squares, CENTRE, { name, check });

  const relief = reliefAtNodes(carry, options),
    depth = new Float64Array(nodeCount).map((_, node) => relief.depthAt(node));
  const openings = readOpenings(mesh, options.boundaries, depth, check);
  const forces = carry.forces(options, parameters, openings.length > 0);
  const terms = new Terms(parameters, forces.equations, [...FORCES, "f", "rho"], check), { f, rho } = terms.open();
  const { linear, windDivisor, initial, friction, summary } = carry.water(options, relief);
  const basin = {
    ...{ mesh, linear, depth, openings, lumped: massMatrix === "lumped", windOnRestDepth: windDivisor === "H" },
    ...{ gravity: forces.gravity, density: rho(0)[0], viscosity: friction.viscosity, coriolis: f(0) },
    ...{ drag: atNodes(friction.drag, "drag"), linearDrag: atNodes(friction.linearDrag, "linearDrag") },
    thinnest: relief.minimumDepth > 0 ? relief.minimumDepth / 5 : -Infinity,
    curvature: mesh.y.map((y) => geographic ? Math.tan(y * DEGREE) / EARTH_RADIUS : 0),
    forces: () => terms.open(),
  };
  const sea: Sea = { ...basin, continuityWeight: continuityWeightOf(options, basin, check) };
  const start = mapValues(initial, (quantity, key) => atNodes(quantity, `initial.${key}`));

  const form = `${sea.continuityWeight === undefined ? "primitive equations" : "wave equation"}, ${massMatrix} mass`;
  const method = form +
    (sea.continuityWeight === undefined ? "" : `, G = ${formatQuantity(sea.continuityWeight, "1/s")}`);
  const deepened = depth.reduce((count, one) => count + Number(one === relief.minimumDepth), 0);
  const allTerms = [terms, ...openings.map(({ terms }) => terms)];
  const first = (equations: Galerkin): Float64Array => equations.stateOf(start.eta, start.u, start.v);
  const stability = (time: number, state?: StoredState): ReturnType<typeof stabilityAbout> => {
    const equations = new Galerkin(sea);
    return stabilityAbout(equations, state ? stateOf(equations, state) : first(equations), time);
  };
  let atStart: ReturnType<typeof stability> | undefined;
  const points = meshPoints(given, "node"), energy = "J/m²";
  const identified = allTerms.map(({ system, text }) => ({ system, text, initial: [] }));
  return new ArrayModel({
    layout: meshLayout(given),
    fields: mapValues(FIELD_UNITS, (units) => ({ points, units })),
    evolving: ["eta", "u", "v"],
    diagnosticUnits: {
      volume: "m³",
      ...openings.length > 0 || forces.rains ? { inflow: "m³" } : {},
      ...{ kineticEnergy: energy, potentialEnergy: energy, energy },
    },
    state: `finite elements (${form})`,
    scheme: rk4(),
    timed: allTerms.flatMap(({ system }) => [...system.signals, ...system.forcings]),
    description: {
      headline: linear ? "Linear shallow water" : "Shallow water",
      details: [
        ["finite elements", method],
        [
          "depth",
          formatRange(depth, "m") +
          (deepened > 0 ? `, ${deepened} nodes deepened to ${formatNumber(relief.minimumDepth, 3)} m` : ""),
        ],
        ["boundaries", [...openings.map(({ summary }) => summary), "walls"].join(", ")],
        ...forces.details,
        ["friction", summary],
      ],
    },
    identity: (time): Identity => ({
      values: Object.assign(
        {
          method,
          windDivisor,
          linear: String(linear),
          viscosity: String(sea.viscosity),
          minimumDepth: String(relief.minimumDepth),
        },
        mapValues({ depth, drag: sea.drag, linearDrag: sea.linearDrag }, (values) => fingerprinted([values])),
        {
          boundaries: fingerprinted(openings.map(({ edges }) => edges)) +
            openings.map(({ summary }) => `, ${summary}`).join(""),
        },
        ...identified.map((one) => stencilIdentity(one, time).values),
      ),
      initial: fingerprinted(Object.values(start)),
    }),
    stability: (scheme, [time], state) => (state ? stability(time, state) : atStart ??= stability(time))(scheme),
    open(setup): ElementEngine {
      const equations = new Galerkin(sea);
      return new ElementEngine(
        equations,
        setup.from ? new Float64Array(equations.size) : first(equations),
        origins,
        given.nodeCount,
        setup,
      );
    },
  });
}
