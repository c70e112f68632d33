import {
  checkedQuantity,
  checkedVarying,
  type Quantity,
  sampleQuantity,
  type StructuredGrid,
  type VaryingQuantity,
  waterTest,
} from "../../grids/mod.ts";
import { evaluationProgram, Graph, Machine, readSystem, type System } from "../../kernels/mod.ts";
import { rk4 } from "../../schemes/mod.ts";
import {
  ArrayModel,
  type Dynamics,
  gridLayout,
  gridPoints,
  type Model,
  reduceOver,
  type Setup,
  VectorEngine,
} from "../../solvers/mod.ts";
import { Checks, formatLength, formatQuantity, mapValues } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import { fingerprint, identifyInputs, spansOf } from "../readers.ts";
import { CORNER, openInversion, roughStream, stretchingOperator, vorticityOf } from "./inversion.ts";
import { fastestRates, type Medium, stabilityOfFlow, stepChooser } from "./time_step.ts";

/** Options of `quasiGeostrophic`. */
export interface QuasiGeostrophicOptions {
  /** The northward gradient of the Coriolis parameter, 1/(m s). Default 0. */
  beta?: number;
  /** The radius of deformation, m. Default: none, as under a rigid lid. */
  deformationRadius?: number;
  /** A source of vorticity, such as the curl of the wind stress over density and depth, 1/s². Default 0. */
  forcing?: VaryingQuantity;
  /** The rate of linear drag, 1/s. Default 0. */
  linearDrag?: number;
  /** Harmonic viscosity, with free slip, m²/s. Default 0. */
  viscosity?: number;
  /** Arakawa's (1966) Jacobian (the default), or one of the three that it is the mean of, named for what each keeps. */
  jacobian?: "arakawa" | "energy" | "enstrophy" | "neither";
  /** The stream function, m²/s, with u = −∂ψ/∂y and v = ∂ψ/∂x. It is zero on every coast. Default: rest. */
  initial?: { psi?: Quantity };
}

const JACOBIANS = {
  neither: "Dx(psi) * Dy(q) - Dy(psi) * Dx(q)",
  enstrophy: "Dx(psi * Dy(q)) - Dy(psi * Dx(q))",
  energy: "Dy(q * Dx(psi)) - Dx(q * Dy(psi))",
};

const equations = (jacobian: string): string => `
  Dx(a) = ax(dx(a)); Dy(a) = ay(dy(a))
  vorticity = q + stretching * psi
  dt(q) = -(${jacobian}) - beta * Dx(psi) + forcing - drag * vorticity + viscosity * (dx(dx(vorticity)) + dy(dy(vorticity)))
  after(psi) = psi
  u = -dy(psi); v = dx(psi)
  energy = -psi * q / 2
  enstrophy = q * q / 2
  push = abs(forcing)`;

const SHOWN = { psi: "m²/s", vorticity: "1/s", u: "m/s", v: "m/s" };
const MEANS = { energy: "m²/s²", enstrophy: "1/s²" };

async function dynamicsOf(system: System, medium: Medium, q: Float64Array, setup: Setup): Promise<Dynamics> {
  const stepFor = setup.adaptive ? stepChooser(setup.scheme) : undefined;
  const [graph, { grid, fields, outputs }] = [new Graph(), system];
  const programs = [[fields[0].tendency!], outputs.map(({ value }) => value)].map((values) =>
    evaluationProgram(graph, system, values)
  );
  const inversion = await openInversion(grid, medium.stretching, setup);
  const machine = await Machine.open(system, programs, 2 + outputs.length, { ...setup, precision: "double" });
  const launch = (kernel: number, state: Float64Array, time: number): void => {
    [state, inversion.streamOf(state)].forEach((values, field) => machine.write(machine.arrays[field], CORNER, values));
    machine.launchers[kernel](machine.arrays, time, 0);
  };
  const output = (name: string): [array: number, place: number] => {
    const index = outputs.findIndex((one) => one.name === name);
    return [machine.arrays[2 + index], outputs[index].place];
  };
  return {
    initial: { q },
    backend: machine.backend,
    threads: machine.threads,
    f(time, state, into): void {
      launch(0, state, time);
      machine.read(machine.arrays[2], CORNER, into);
    },
    derive: (name, state, time) => (launch(1, state, time), machine.read(...output(name))),
    diagnostics: (
      state,
      time,
    ) => (launch(1, state, time), mapValues(MEANS, (_, name) => reduceOver(machine, ...output(name), "mean"))),
    allowedStep: stepFor && ((state, time): number => {
      launch(1, state, time);
      const rates = fastestRates(grid, medium, machine.read(machine.arrays[1], CORNER));
      // Within a step, forcing must not stir up a flow that crosses a cell in one.
      const stirring = Math.sqrt(reduceOver(machine, ...output("push"), "max") * Math.max(...grid.size));
      return stepFor({ ...rates, turning: rates.turning + stirring });
    }),
    close(): void {
      machine.close();
      inversion.close();
    },
  };
}

/**
 * Barotropic quasi-geostrophic flow on a beta plane, ∂q/∂t + J(ψ, q) + β ∂ψ/∂x = sources, with q = ∇²ψ − ψ/L². It has no
 * gravity waves, so only advection and Rossby waves limit the step. With forcing and no `dt`, the step follows the flow.
 * Results hold the fields `psi`, `vorticity`, `u` and `v`,
 * and the means `energy` and `enstrophy`.
 *
 * @example A Rossby wave drifts west at β/k²
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { planeGrid, quasiGeostrophic, run } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [64, 4], extent: [2 * Math.PI, 1], periodic: [true, true] });
 * const wave = quasiGeostrophic(grid, { beta: 1, initial: { psi: (x) => Math.sin(x) } });
 * assertAlmostEquals((await run(wave, { dt: 0.05, until: 0.5 })).fields.psi.at(0, 0), Math.sin(0.5), 1e-3);
 * ```
 */
export function quasiGeostrophic(grid: StructuredGrid, options: QuasiGeostrophicOptions = {}): Model {
  const check = new Checks("build quasi-geostrophic model");
  if (checkedGrid(check, grid).dimensions === 1 || grid.geographic) {
    throw check.range("the grid must be a plane; use planeGrid({ size: [nx, ny], extent })");
  }
  check.options(options, ["beta", "deformationRadius", "forcing", "linearDrag", "viscosity", "jacobian", "initial"]);
  const radius = options.deformationRadius === undefined
    ? Infinity
    : check.number("deformationRadius", options.deformationRadius, { above: 0 });
  const parameters = {
    beta: check.number("beta", options.beta ?? 0),
    stretching: radius ** -2,
    forcing: checkedVarying(check, "forcing", options.forcing ?? 0, grid),
    drag: check.number("linearDrag", options.linearDrag ?? 0, { min: 0 }),
    viscosity: check.number("viscosity", options.viscosity ?? 0, { min: 0 }),
  };
  const { beta, stretching, forcing } = parameters;
  const kind = check.choice(
    "jacobian",
    options.jacobian ?? "arakawa",
    ["arakawa", "energy", "enstrophy", "neither"] as const,
  );
  const text = equations(kind === "arakawa" ? `(${Object.values(JACOBIANS).join(" + ")}) / 3` : JACOBIANS[kind]);
  const outputs = [...Object.keys({ ...SHOWN, ...MEANS }), "push"];
  const system = readSystem(grid, {
    equations: text,
    fields: { q: CORNER, psi: CORNER },
    parameters,
    labels: { forcing: "forcing" },
    outputs,
    walls: "zero",
  }, check);

  const [name, operator, needed] = [
    "initial.psi",
    stretchingOperator(grid, stretching),
    waterTest(grid, CORNER, "all"),
  ];
  const given = checkedQuantity(check, name, check.options(options.initial ?? {}, ["psi"], "initial").psi ?? 0);
  const { width } = operator;
  const psi = sampleQuantity(given, grid, CORNER, { name, check, needed }).map((value, at) =>
    needed(at % width, Math.floor(at / width)) ? value : 0
  );
  if (!operator.own!.some((_, at) => needed(at % width, Math.floor(at / width)))) {
    throw check.range("no corner of the grid is surrounded by water; use 2×2 wet cells at least");
  }
  const q = vorticityOf(operator, psi);

  const placeOf = (field: string): number => system.outputs.find((one) => one.name === field)!.place;
  return new ArrayModel({
    layout: gridLayout(grid),
    fields: mapValues(SHOWN, (units, field) => ({ points: gridPoints(grid, placeOf(field)), units })),
    diagnosticUnits: MEANS,
    state: "potential vorticity at the corners",
    scheme: rk4(),
    adaptive: forcing !== 0,
    timed: spansOf({ forcing }),
    description: {
      headline: "Quasi-geostrophic flow",
      details: [["β", formatQuantity(beta, "1/(m s)")], [
        "radius of deformation",
        radius < Infinity ? formatLength(radius) : "none",
      ], ["Jacobian", kind]],
    },
    identity: (time) => ({
      values: identifyInputs(parameters, grid, time, check),
      equations: text,
      initial: fingerprint(q),
    }),
    stability: (scheme, _, state) =>
      stabilityOfFlow(scheme, fastestRates(grid, parameters, state ? roughStream(operator, state.slots[0].q) : psi)),
    async open(setup): Promise<VectorEngine> {
      return new VectorEngine(await dynamicsOf(system, parameters, q, setup), setup);
    },
  });
}
