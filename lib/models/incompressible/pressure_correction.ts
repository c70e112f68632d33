/** Chorin's (1968) projection at every stage of a scheme, so that the scheme keeps its order. */
import { type Stability, stabilityOfRates } from "../../analysis/mod.ts";
import {
  CENTRE,
  checkedOutline,
  checkedQuantity,
  sampleQuantity,
  shapeAt,
  type StructuredGrid,
} from "../../grids/mod.ts";
import { isImplicit, type Scheme, scheme as named } from "../../schemes/mod.ts";
import {
  ArrayModel,
  type Dynamics,
  gridLayout,
  gridPoints,
  type Model,
  type Setup,
  VectorEngine,
} from "../../solvers/mod.ts";
import { type Checks, formatNumber, isPlainObject, mapValues } from "../../support/mod.ts";
import { fingerprint, identifyInputs, largestOf, spansOf } from "../readers.ts";
import { Faces, type Side, SIDE_NAMES } from "./faces.ts";
import { Force } from "./force.ts";
import type { Flow } from "./mod.ts";
import { Momentum } from "./momentum.ts";
import { FLOW_DIAGNOSTICS, FLOW_UNITS, type FlowSide, type IncompressibleFlowOptions } from "./options.ts";
import { Projection } from "./projection.ts";

/** The share of the stable step that a run takes. */
const SAFE_SHARE = 0.8;
/** The divergence that solves of limited accuracy leave is removed once it passes this share of speed over spacing. */
const DRIFT = 1e-9;

function checkedSides(
  grid: StructuredGrid,
  given: IncompressibleFlowOptions["boundaries"] = {},
  sticks: boolean,
  check: Checks,
): Side[][] {
  check.options(given, SIDE_NAMES.flat(), "boundaries");
  return SIDE_NAMES.map((names, axis) =>
    names.flatMap((name): Side[] => {
      const label = `boundaries.${name}`, side: FlowSide = given[name] ?? (sticks ? "no-slip" : "free-slip");
      if (grid.periodic[axis]) {
        if (given[name] === undefined) return [];
        throw check.range(`${label} is given, but the grid is periodic along ${"xy"[axis]}; leave it out`);
      }
      if (!isPlainObject(side)) {
        const kind = check.choice(label, side, ["no-slip", "free-slip", "outflow"]);
        return [kind === "no-slip" ? { kind: "given", velocity: [0, 0] } : { kind }];
      }
      const { u = 0, v = 0 } = check.options(side as Exclude<FlowSide, string>, ["u", "v"], label);
      if ([u, v].some((part) => typeof part === "function" && part.length > 2)) {
        throw check.type(`${label} cannot change in time; give functions of (x, y), or drive the flow by a force`);
      }
      return [{
        kind: "given",
        velocity: [checkedQuantity(check, `${label}.u`, u), checkedQuantity(check, `${label}.v`, v)],
      }];
    })
  );
}

/** The curl at the corners that have water all round, and zero at the others. */
function vorticityOf(faces: Faces, velocity: Float64Array): Float64Array {
  const [[width, height], [dx, dy]] = [shapeAt(faces.whole, 3), faces.whole.spacing];
  return new Float64Array(width * height).map((_, at) => {
    const [i, j] = [at % width, Math.floor(at / width)];
    const [east, west, north, south] = [
      faces.index(1, i, j),
      faces.index(1, i - 1, j),
      faces.index(0, i, j),
      faces.index(0, i, j - 1),
    ];
    if (![east, west, north, south].every((face) => faces.gaps[face] > 0)) return 0;
    return (velocity[east] - velocity[west]) / dx - (velocity[north] - velocity[south]) / dy;
  });
}

/** The parts of a model that no run changes. */
class Basin {
  readonly first: Float64Array;
  readonly #limits = new WeakMap<Scheme, Map<number, Stability>>();

  constructor(
    readonly flow: Flow,
    readonly faces: Faces,
    readonly momentum: Momentum,
    readonly projection: Projection,
  ) {
    const { initial, check } = flow, { grid, free, given, edges } = faces;
    const first = this.first = given.slice();
    initial.forEach((quantity, axis) => {
      const needed = (i: number, j: number): boolean => free[faces.index(axis, i, j)] === 1;
      sampleQuantity(quantity, grid, 1 << axis, { name: `initial.${"uv"[axis]}`, check, needed })
        .forEach((value, k) => void (free[edges[axis] + k] && (first[edges[axis] + k] = value)));
    });
    const before = projection.divergence(first);
    projection.apply(first, new Float64Array(grid.x.length * grid.y.length), 1e-11);
    if (projection.divergence(first) > 1e-7 * before + DRIFT * this.courantRate(first)) {
      throw check.range(
        "water enters a part of the basin that it cannot leave; give that part an outflow, or close its inflow",
      );
    }
  }

  /** The largest Courant number over the step, summed over the axes, 1/s. */
  courantRate(velocity: Float64Array): number {
    const { faces: { edges, whole }, momentum } = this;
    return [0, 1].reduce(
      (sum, axis) =>
        sum +
        Math.max(largestOf(velocity.subarray(edges[axis], edges[axis + 1])), momentum.wallSpeeds[axis]) /
          whole.spacing[axis],
      0,
    );
  }

  /** How a scheme fares. Rates are rounded up to a power of 1.05, so that few need analysing. */
  stability(scheme: Scheme, velocity: Float64Array, force: number): Stability {
    const { momentum, faces: { whole: { spacing } } } = this, rate = this.courantRate(velocity);
    if (isImplicit(scheme.plan())) {
      throw new RangeError(
        `Cannot use ${scheme.name}: "pressure-correction" needs an explicit scheme; on a periodic box try method: "dln"`,
      );
    }
    const level = Math.ceil(Math.log(rate + Math.sqrt(force / Math.min(...spacing))) / Math.log(1.05));
    const known = this.#limits.get(scheme) ?? new Map<number, Stability>();
    this.#limits.set(scheme, known);
    if (!known.has(level)) {
      const turning = 1.05 ** level, dragging = 2 * momentum.dragRate * turning * Math.max(...spacing);
      const damping = momentum.decayRate + (momentum.floor ? 2 * turning : 0);
      const angles = Array.from({ length: 12 }, (_, k) => Math.PI * (k + 1) / 12);
      const rates = angles.map((angle) => ({
        re: -dragging - damping * Math.sin(angle / 2) ** 2,
        im: turning * Math.sin(angle),
      }));
      known.set(level, stabilityOfRates(scheme, rates));
    }
    return { ...known.get(level)!, remark: (dt) => `a Courant number of ${formatNumber(rate * dt, 3)}` };
  }

  /** The force on each axis's faces, in a run that ends at a time. */
  force(until?: number): Force {
    return new Force(this.flow.force, this.faces.grid, [1, 2], this.flow.check, until);
  }

  dynamics({ scheme, until }: Setup): Dynamics {
    const { faces, momentum, projection, first } = this, { grid, gaps, edges, free } = faces, force = this.force(until);
    const [pressure, potential] = [0, 1].map(() => new Float64Array(grid.x.length * grid.y.length));
    const tendency = (time: number, y: Float64Array, into: Float64Array, guess: Float64Array): void => {
      momentum.tendency(y, into);
      for (const axis of [0, 1]) {
        if (force.parts[axis] === 0) continue;
        const [values, offset] = [force.readers[axis](time), edges[axis]];
        for (let k = 0; k < values.length; k++) into[offset + k] += free[offset + k] * values[k];
      }
      projection.apply(into, guess, 1e-7);
    };
    this.stability(scheme, first, 0);
    return {
      initial: { u: first.subarray(0, edges[1]), v: first.subarray(edges[1]) },
      carried: { pressure },
      f: (time, y, into) => tendency(time, y, into, pressure),
      after: (y) => {
        if (projection.divergence(y) > DRIFT * this.courantRate(y)) projection.apply(y, potential.fill(0), 1e-2);
      },
      derive(name, y, time): Float64Array {
        if (name === "vorticity") return vorticityOf(faces, y);
        potential.set(pressure);
        tendency(time, y, new Float64Array(y.length), potential);
        return potential;
      },
      diagnostics: (y) => ({
        kineticEnergy: y.reduce((sum, speed, at) => sum + gaps[at] * speed * speed, 0) * grid.spacing[0] *
          grid.spacing[1] / 2,
        maxSpeed: largestOf(y),
        divergence: projection.divergence(y),
      }),
      allowedStep: (y, time) => force.step(time, (most) => SAFE_SHARE * this.stability(scheme, y, most).limit),
    };
  }
}

/** The model on a staggered grid with cut cells. */
export function pressureCorrection(flow: Flow, options: IncompressibleFlowOptions): Model {
  const { grid: whole, check, viscosity, force, description } = flow, { walls = "no-slip", shape } = options;
  const drag = isPlainObject(walls)
    ? check.number("walls.drag", check.options(walls as { drag: number }, ["drag"], "walls").drag, { min: 0 })
    : 0;
  const sticks = !isPlainObject(walls) && check.choice("walls", walls, ["no-slip", "free-slip"]) === "no-slip";
  const outline = shape === undefined ? undefined : checkedOutline(check, "shape", shape, whole);
  const sides = checkedSides(whole, options.boundaries, sticks, check);
  const faces = new Faces(whole, sides, outline, sticks, check);
  if (!faces.free.includes(1)) throw check.range("no two cells of water meet; leave some water in the grid");
  const floor = check.boolean("viscosityFloor", options.viscosityFloor ?? false);
  const basin = new Basin(flow, faces, new Momentum(faces, viscosity, drag, floor), new Projection(faces));
  const [{ grid }, places, inputs] = [faces, { u: 1, v: 2, p: CENTRE, vorticity: 3 }, {
    "bodyForce.x": force[0],
    "bodyForce.y": force[1],
  }];
  return new ArrayModel({
    layout: gridLayout(grid),
    fields: mapValues(
      FLOW_UNITS,
      (units, name) => ({ points: gridPoints(grid, places[name as keyof typeof places]), units }),
    ),
    evolving: ["u", "v"],
    state: "u (x-face), v (y-face), pressure",
    diagnosticUnits: FLOW_DIAGNOSTICS,
    ...{ scheme: named("SSPRK3"), adaptive: true, timed: spansOf(inputs), description },
    identity: (time) => ({
      values: {
        ...identifyInputs({ ...inputs, viscosity, drag }, grid, time, check),
        ...{
          method: "pressure-correction",
          walls: sticks ? "no-slip" : "slip",
          viscosityFloor: String(floor),
          shape: fingerprint(faces.gaps),
        },
        boundaries: `${sides.flat().map(({ kind }) => kind)}; ${
          fingerprint([...faces.given, ...basin.momentum.wallSpeeds])
        }`,
      },
      initial: fingerprint(basin.first),
    }),
    stability(scheme, times, state): Stability {
      const pushing = basin.force();
      return basin.stability(
        scheme,
        state ? new Float64Array([...state.slots[0].u, ...state.slots[0].v]) : basin.first,
        Math.max(...times.map((time) => pushing.most(time))),
      );
    },
    open: (setup) => new VectorEngine(basin.dynamics(setup), setup),
  });
}
