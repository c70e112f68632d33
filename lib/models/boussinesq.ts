/** The compressible Boussinesq equations in a vertical plane, as Durran and Blossey (2012) difference them. */
import {
  CENTRE,
  checkedQuantity,
  checkedVarying,
  type Quantity,
  sampleQuantity,
  type StructuredGrid,
  type VaryingQuantity,
  waterMask,
} from "../grids/mod.ts";
import { scheme } from "../schemes/mod.ts";
import { type Model, type Setup, StencilModel, type StencilSimulation } from "../solvers/mod.ts";
import { Checks, formatQuantity } from "../support/mod.ts";
import { buildModel, checkedGrid } from "./build_model.ts";
import { MethodModel } from "./method_model.ts";
import { requireUndivided } from "./undivided.ts";

/** Options of `boussinesq`. The grid's y is the height. */
export interface BoussinesqOptions {
  /** N, 1/s. Default 0.01. */
  buoyancyFrequency?: number;
  /** m/s. Default 350. */
  soundSpeed?: number;
  /** The background wind along x, m/s. Default 0. */
  wind?: Quantity;
  /** Whether a semi-implicit scheme takes buoyancy with the sound waves (the default) or with advection. */
  buoyancy?: "implicit" | "explicit";
  /** The stream function ψ of a force that has no divergence, (−∂ψ/∂y, ∂ψ/∂x), m²/s². Default: none. */
  forcing?: VaryingQuantity;
  /** If given, the forcing is multiplied by sin(ωt) with this ω, 1/s. */
  forcingFrequency?: number;
  /**
   * The ν₄ of the damping −ν₄ (∂²/∂x² + (Δy/Δx)² ∂²/∂y²)² on the flow and the buoyancy, which spares the background wind,
   * m⁴/s. Default 0.
   */
  hyperviscosity?: number;
  /** The rate at which the mean of `u` along a periodic x is drawn back to the wind, 1/s. Default 0. */
  relaxation?: number;
  /** The velocity, m/s, buoyancy, m/s², and pressure over density, m²/s². Default: the wind, and nothing else. */
  initial?: { u?: Quantity; w?: Quantity; b?: Quantity; p?: Quantity };
}

const [X_FACE, Y_FACE] = [1, 2];

const EQUATIONS = `
  curving(a) = deltaX ** 2 * dx(dx(a)) + deltaY ** 2 * dy(dy(a))
  dampingX(a) = K * curving(west(wet) * east(wet) == 1 ? curving(a) : 0)
  dampingY(a) = K * curving(south(wet) * north(wet) == 1 ? curving(a) : 0)
  disturbance = u - wind
  pulse = omega == 0 ? 1 : sin(omega * t)
  dt(u) = -ax(dx(u * u)) / 2 - ay(ax(w) * dy(u)) - pulse * dy(psi) - implicit(dx(p))
    - lagged(dampingX(disturbance) + relaxation * drift)
  dt(w) = -ax(ay(u) * dx(w)) - ay(dy(w * w)) / 2 + pulse * dx(psi) - implicit(dy(p)) + buoyant(b) - lagged(dampingY(w))
  dt(b) = -ax(ay(u) * dx(b)) - ay(ay(w) * dy(b)) - buoyant(N * N * w) - lagged(dampingY(b))
  dt(p) = -ax(u * dx(p)) - ay(w * dy(p)) - implicit(c * c * div(u, w))
  energy = (ax(disturbance ** 2) + ay(w * w + (N > 0 ? (b / N) ** 2 : 0)) + (p / c) ** 2) / 2`;

/** Before each step, fills the field `drift` with the mean of `u` less the wind in each row. No stencil reaches so far. */
async function withRowMeans(model: StencilModel, setup: Setup, winds: Float64Array): Promise<StencilSimulation> {
  const simulation = await model.open(setup);
  const [{ machine }, step, [width]] = [simulation, simulation.step.bind(simulation), model.grid.size];
  const [u, drift] = ["u", "drift"].map((name) => model.system.fields.findIndex((field) => field.name === name));
  const values = winds.slice();
  simulation.step = (time, dt) => {
    machine.read(simulation.arrayOf(u), X_FACE, values);
    for (let first = 0; first < values.length; first += width) {
      let sum = 0;
      for (let at = first; at < first + width; at++) sum += values[at] - winds[at];
      values.fill(sum / width, first, first + width);
    }
    machine.write(simulation.arrayOf(drift), X_FACE, values);
    return step(time, dt);
  };
  return simulation;
}

/** As `boussinesq`, under another name. */
export function namedBoussinesq(
  headline: string,
  grid: StructuredGrid,
  options: BoussinesqOptions,
  check: Checks,
): Model {
  if (checkedGrid(check, grid).dimensions === 1 || grid.geographic) {
    throw check.range("the grid must be a plane whose y is the height; use planeGrid({ size: [nx, nz], extent })");
  }
  check.options(options, [
    ...["buoyancyFrequency", "soundSpeed", "wind", "buoyancy", "forcing", "forcingFrequency"],
    ...["hyperviscosity", "relaxation", "initial"],
  ]);
  const parameters = {
    N: check.number("buoyancyFrequency", options.buoyancyFrequency ?? 0.01, { min: 0 }),
    c: check.number("soundSpeed", options.soundSpeed ?? 350, { above: 0 }),
    K: check.number("hyperviscosity", options.hyperviscosity ?? 0, { min: 0 }) / grid.spacing[0] ** 4,
    relaxation: check.number("relaxation", options.relaxation ?? 0, { min: 0 }),
    omega: check.number("forcingFrequency", options.forcingFrequency ?? 0, { min: 0 }),
    wind: checkedQuantity(check, "wind", options.wind ?? 0),
    psi: checkedVarying(check, "forcing", options.forcing ?? 0, grid),
  };
  if ((!grid.periodic[0] || waterMask(grid)) && (parameters.relaxation > 0 || parameters.wind !== 0)) {
    throw check.range(
      "wind and relaxation need a grid that is periodic along x and has no land; pass periodic: [true, false]",
    );
  }
  const buoyancy = check.choice("buoyancy", options.buoyancy ?? "implicit", ["implicit", "explicit"]);
  const initial = check.options(options.initial ?? {}, ["u", "w", "b", "p"], "initial");
  const relaxes = parameters.relaxation > 0;
  const equations = `${EQUATIONS}
    buoyant(a) = ${buoyancy === "implicit" ? "implicit(a)" : "a"}
    ${relaxes ? "after(drift) = drift" : "drift = 0"}`;
  const { definition } = buildModel(grid, {
    fields: { u: X_FACE, w: Y_FACE, b: Y_FACE, p: CENTRE, ...relaxes && { drift: X_FACE } },
    equations,
    equationsUnder(one): string {
      requireUndivided(one, "the Boussinesq model", true);
      return equations;
    },
    parameters,
    labels: { wind: "wind", psi: "forcing" },
    walls: "mirror",
    initial: { ...initial, u: initial.u ?? parameters.wind },
    main: "w",
    scheme: scheme("AI2*-AB3"),
    // Still air sets no limit, so the step lets the deepest gravity wave cross half a cell.
    longestStep: parameters.wind === 0 ? Math.PI * grid.spacing[0] / (2 * parameters.N * grid.extent[1]) : Infinity,
    shown: {
      w: { of: "w", units: "m/s" },
      u: { of: "u", units: "m/s" },
      b: { of: "b", units: "m/s²" },
      p: { of: "p", units: "m²/s²" },
    },
    budgets: { waveEnergy: { of: "energy", take: "mean", units: "m²/s²" } },
    description: {
      headline,
      details: [
        ["buoyancy", `N = ${formatQuantity(parameters.N, "1/s")}, ${buoyancy}`],
        ["sound", formatQuantity(parameters.c, "m/s")],
      ],
    },
  }, check);
  // Between lids no gravity wave is the same at all heights, and that one would be the fastest.
  const model = new StencilModel({ ...definition, gravest: grid.periodic[1] ? 0 : Math.PI / grid.size[1] });
  if (!relaxes) return model;
  const winds = sampleQuantity(parameters.wind, grid, X_FACE, { name: "wind", check });
  return new MethodModel(model.definition, {
    accept(): void {},
    stability: (one, _, __, plain) => plain(one),
    open: (setup) => withRowMeans(model, setup, winds),
  });
}

/**
 * Sound and gravity waves in a vertical slice of stratified air between rigid lids, after Durran and Blossey (2012).
 * Semi-implicit schemes take sound implicitly, and the default is AI2*-AB3. Results hold the fields `w`, `u`, `b` and `p`,
 * and the diagnostic `waveEnergy`, for each unit of mass.
 *
 * @example A standing gravity wave, at 100 times the step that sound allows
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { boussinesq, km, planeGrid, run } from "../../mod.ts";
 *
 * const grid = planeGrid({ size: [32, 32], extent: [20 * km, 1 * km], periodic: [true, false] });
 * const b = (x: number, z: number) => 1e-6 * Math.cos(Math.PI * x / (10 * km)) * Math.sin(Math.PI * z / km);
 * const halfPeriod = Math.PI / 0.01 * Math.hypot(1, 10);
 * const { fields } = await run(boussinesq(grid, { initial: { b } }), { dt: halfPeriod / 250, steps: 250 });
 * assertAlmostEquals(fields.b.at(0, 500) / 1e-6, -1, 0.01);
 * ```
 */
export function boussinesq(grid: StructuredGrid, options: BoussinesqOptions = {}): Model {
  return namedBoussinesq("Compressible Boussinesq flow", grid, options, new Checks("build Boussinesq model"));
}
