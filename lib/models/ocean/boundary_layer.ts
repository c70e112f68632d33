/** Steady and periodic currents in a viscous column, solved for at once rather than stepped. */
import { type Field, profileOf } from "../../grids/mod.ts";
import { bisect, chainEigenvalue, chainMode, type Complex, complex } from "../../numerics/mod.ts";
import { type Chart, Checks, Described, type Description, formatNumber, show } from "../../support/mod.ts";

const { add, divide, multiply, scale, subtract } = complex;

/** Options of {@linkcode boundaryLayer}. */
export interface BoundaryLayerOptions {
  /** m. The water is still at the bed. */
  depth: number;
  /** The eddy viscosity, m²/s: a number, or a function of the height, m, which is negative below the surface. */
  viscosity: number | ((z: number) => number);
  /** The Coriolis parameter, 1/s. Default 0. */
  coriolis?: number;
  /** The rate at which the forces turn anticlockwise, rad/s. Default 0: they are steady. */
  frequency?: number;
  /** An acceleration that is the same at all depths, m/s². Default: none. */
  bodyForce?: { x?: number; y?: number };
  /** On the surface, Pa. Default: none. */
  windStress?: { x?: number; y?: number };
  /** kg/m³. Default 1025. */
  density?: number;
  /** Finite `"differences"` (the default), or Davies' expansion in the `"modes"` of the viscosity. */
  method?: "differences" | "modes";
  /** The number of nodes, the first on the bed, or of modes. Default 1000 nodes, or 20 modes. */
  count?: number;
  /** For differences: each spacing is the one below times 1 + `stretch` × that spacing, 1/m. Default 0. */
  stretch?: number;
}

/** The current at t = 0. Without rotation, `u` is the part in phase with a force along x and `v` the part that leads it. */
export class BoundaryLayer extends Described {
  /** Users call `boundaryLayer`. */
  constructor(
    /** The profile of the eastward velocity, m/s. */
    readonly u: Field,
    /** The profile of the northward velocity, m/s. */
    readonly v: Field,
    /** The velocity summed over the depth, m²/s. */
    readonly transport: { readonly x: number; readonly y: number },
    /** The stress on the bed, Pa. */
    readonly bedStress: { readonly x: number; readonly y: number },
    /** The rate at which each mode of the expansion decays, 1/s; empty for differences. */
    readonly decayRates: readonly number[],
  ) {
    super();
    Object.freeze(this);
  }

  /** The transport and the stress on the bed. */
  override describe(): Description {
    const vector = ({ x, y }: { x: number; y: number }): string => `(${formatNumber(x)}, ${formatNumber(y)})`;
    return {
      headline: "Boundary layer",
      details: [["transport", `${vector(this.transport)} m²/s`], ["stress on the bed", `${vector(this.bedStress)} Pa`]],
    };
  }

  /** @internal */
  override chart(): Chart {
    return {
      title: "Boundary layer",
      ...{ x: { label: "velocity", units: "m/s" }, y: { kind: "length", label: "z", units: "m" } },
      marks: [this.u, this.v].map(({ name, x, values }) => ({ type: "curve", x: values.data, y: x, label: name })),
    };
  }
}

/** The nodes above the bed, each with the conductance to the one below and its share of the depth. */
interface Nodes {
  readonly z: readonly number[];
  readonly springs: readonly number[];
  readonly masses: readonly number[];
}

/** i × rate × Z − (ν Z′)′ = force, with ν Z′ = stress at the surface, for Z = u + iv. */
interface Problem {
  readonly rate: number;
  readonly force: Complex;
  readonly stress: Complex;
}

/** Nodes from their heights, of which the first is the bed's. The last one's cell reaches the surface. */
function nodesAt(heights: readonly number[], viscosity: (z: number) => number): Nodes {
  const z = heights.slice(1);
  const faces = [...z.map((height, k) => (height + heights[k]) / 2), 0];
  return {
    z,
    springs: [...z.map((height, k) => viscosity(faces[k]) / (height - heights[k])), 0],
    masses: z.map((_, k) => faces[k + 1] - faces[k]),
  };
}

/** The expanding grid of Vreugdenhil (1994), whose surface lies half a spacing above its last node. */
function expandingHeights(depth: number, count: number, stretch: number): number[] {
  const from = (spacing: number): number[] => {
    const heights = [-depth];
    for (let k = 0; k < count; k++, spacing *= 1 + stretch * spacing) heights.push(heights[k] + spacing);
    return heights;
  };
  const fits = (spacing: number): boolean => from(spacing).slice(-2).reduce((a, b) => a + b) <= 0;
  return from(bisect(fits, 0, depth, 1e-15)).slice(0, -1);
}

/** Heights so close that the modes are good to about seven digits, however steeply the viscosity falls at the bed. */
function resolvingHeights(depth: number, viscosity: (z: number) => number): number[] {
  const heights = [-depth];
  const greatest = Math.max(...Array.from({ length: 65 }, (_, k) => viscosity(-depth * k / 64)));
  const divideUp = (low: number, high: number): void => {
    const [below, over, share] = [viscosity(low), viscosity(high), (high - low) / depth];
    const coarse = share > Math.max(Math.sqrt(over / greatest), 0.01) / 8192 || Math.abs(Math.log(over / below)) > 1e-3;
    if (!coarse || share < 1e-9 || (heights.length > 1e6 && share < 1e-4)) return void heights.push(high);
    divideUp(low, (low + high) / 2);
    divideUp((low + high) / 2, high);
  };
  divideUp(-depth, 0);
  return heights;
}

function byDifferences({ springs, masses }: Nodes, { rate, force, stress }: Problem): Complex[] {
  const [parts, shares]: Complex[][] = [[], []];
  let [behind, passed] = [{ re: springs[0], im: 0 }, { re: 0, im: 0 }];
  masses.forEach((mass, k) => {
    const [loaded, spring] = [add(behind, { re: 0, im: rate * mass }), { re: springs[k + 1], im: 0 }];
    const [pivot, source] = [add(loaded, spring), add(passed, scale(force, mass))];
    parts.push(divide(k === masses.length - 1 ? add(source, stress) : source, pivot));
    shares.push(divide(spring, pivot));
    [behind, passed] = [multiply(loaded, shares[k]), multiply(spring, parts[k])];
  });
  for (let k = parts.length - 2; k >= 0; k--) parts[k] = add(parts[k], multiply(shares[k], parts[k + 1]));
  return parts;
}

function byModes(nodes: Nodes, { rate, force, stress }: Problem, decayRates: readonly number[]): Complex[] {
  return decayRates.reduce((sum, decay) => {
    const mode = chainMode(nodes, decay);
    const integral = mode.reduce((total, value, k) => total + value * nodes.masses[k], 0);
    const amplitude = divide(add(scale(force, integral), scale(stress, mode[mode.length - 1])), {
      re: decay,
      im: rate,
    });
    return sum.map((value, k) => add(value, scale(amplitude, mode[k])));
  }, nodes.z.map(() => ({ re: 0, im: 0 })));
}

/**
 * The current that steady or turning forces drive over a bed: Ekman's layers, the oscillating layer of a tide, and
 * everything between. To follow a column through time, or to let its mixing respond, use `waterColumn`.
 *
 * @example In deep water the wind's transport runs at right angles to it
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { boundaryLayer } from "../../../mod.ts";
 *
 * const { transport } = boundaryLayer({ depth: 300, viscosity: 0.01, coriolis: 1e-4, windStress: { x: 0.1 } });
 * assertAlmostEquals(transport.y, -0.1 / (1025 * 1e-4), 1e-6);
 * ```
 */
export function boundaryLayer(options: BoundaryLayerOptions): BoundaryLayer {
  const check = new Checks("solve boundary layer");
  check.options(options, [
    "depth",
    "viscosity",
    "coriolis",
    "frequency",
    "bodyForce",
    "windStress",
    "density",
    "method",
    "count",
    "stretch",
  ]);
  const depth = check.number("depth", options.depth, { above: 0 });
  const density = check.number("density", options.density ?? 1025, { above: 0 });
  const given = typeof options.viscosity === "function"
    ? options.viscosity
    : check.number("viscosity", options.viscosity, { above: 0 });
  const viscosity = (z: number): number => {
    const value = typeof given === "number" ? given : given(z);
    if (Number.isFinite(value) && value > 0) return value;
    throw check.range(`viscosity is ${show(value)} at z = ${formatNumber(z)} m; it must be positive, at the bed too`);
  };
  const vector = (name: "bodyForce" | "windStress"): Complex => {
    const { x = 0, y = 0 } = check.options(options[name] ?? {}, ["x", "y"], name);
    return { re: check.number(`${name}.x`, x), im: check.number(`${name}.y`, y) };
  };
  const problem = {
    rate: check.number("coriolis", options.coriolis ?? 0) + check.number("frequency", options.frequency ?? 0),
    ...{ force: vector("bodyForce"), stress: scale(vector("windStress"), 1 / density) },
  };
  const modal = check.choice("method", options.method ?? "differences", ["differences", "modes"]) === "modes";
  if (modal && options.stretch !== undefined) {
    throw check.type('stretch belongs to method: "differences"; leave it out');
  }
  const count = check.number("count", options.count ?? (modal ? 20 : 1000), {
    min: modal ? 1 : 2,
    max: modal ? 500 : 1e6,
    integer: true,
  });
  const heights = modal
    ? resolvingHeights(depth, viscosity)
    : expandingHeights(depth, count, check.number("stretch", options.stretch ?? 0, { min: 0 }));
  const nodes = nodesAt(heights, viscosity);
  const decayRates = Array.from({ length: modal ? count : 0 }, (_, mode) => chainEigenvalue(nodes, mode));
  const velocity = modal ? byModes(nodes, problem, decayRates) : byDifferences(nodes, problem);

  const transport = velocity.reduce((sum, value, k) => add(sum, scale(value, nodes.masses[k])), { re: 0, im: 0 });
  // The bed takes whatever momentum the column does not.
  const onBed = subtract(
    add(problem.stress, scale(problem.force, depth)),
    multiply({ re: 0, im: problem.rate }, transport),
  );
  const last = heights.at(-1)!;
  if (last < 0) {
    heights.push(0);
    velocity.push(add(velocity.at(-1)!, scale(problem.stress, -last / viscosity(0))));
  }
  const [u, v] = (["re", "im"] as const).map((part, axis) =>
    profileOf(heights, [0, ...velocity.map((value) => value[part])], { name: "uv"[axis], units: "m/s" })
  );
  return new BoundaryLayer(
    u,
    v,
    { x: transport.re, y: transport.im },
    { x: density * onBed.re, y: density * onBed.im },
    decayRates,
  );
}
