/** The Fourier pseudo-spectral method. Sources and reactions come from the same equation text as for any other. */
import { type Stability, stabilityOfRates } from "../../analysis/mod.ts";
import { CENTRE, waterMask } from "../../grids/mod.ts";
import { evaluationProgram, Graph, Machine } from "../../kernels/mod.ts";
import { PeriodicBox } from "../../numerics/mod.ts";
import { rk4, type Scheme } from "../../schemes/mod.ts";
import {
  ArrayModel,
  type Dynamics,
  gridLayout,
  gridPoints,
  type Model,
  type Setup,
  type StencilModel,
  VectorEngine,
} from "../../solvers/mod.ts";
import { type Description, mapValues } from "../../support/mod.ts";
import { identifyInputs, type Input, rangeOf, readerOf, spansOf } from "../readers.ts";
import { timesToCheck, withAdvice } from "./numbers.ts";
import type { Problem } from "./problem.ts";
import { equationsModel } from "./stencil_model.ts";
import { hasRest, tracerBudgets } from "./vocabulary.ts";

function diagnose({ grid }: Problem, c: Float64Array): Record<string, number> {
  const [width, area] = [grid.x.length, grid.spacing.reduce((product, spacing) => product * spacing)];
  const total = (of: (value: number, at: number) => number): number =>
    area * c.reduce((sum, value, at) => sum + of(value, at), 0);
  const [min, max] = rangeOf(c);
  const totalVariation = total((value, at) =>
    Math.abs(c[at - at % width + (at + 1) % width] - value) / grid.spacing[0] +
    Math.abs(c[(at + width) % c.length] - value) / (grid.spacing[1] ?? 1)
  );
  return { mass: total((value) => value), variance: total((value) => value * value), totalVariation, min, max };
}

async function dynamicsOf(problem: Problem, local: StencilModel, setup: Setup): Promise<Dynamics> {
  const { grid, check, advective, diffusivity } = problem, { system } = local;
  const box = new PeriodicBox(grid.size, grid.extent);
  const velocity = problem.velocity.map((part) => readerOf("velocity", part, grid, CENTRE, check));
  const kappa = readerOf("diffusivity", diffusivity, grid, CENTRE, check);
  const program = evaluationProgram(new Graph(), system, [system.fields[0].tendency!]);
  const machine = hasRest({ ...problem, diffusivity: 0 })
    ? await Machine.open(system, [program], 2, { ...setup, precision: "double" })
    : undefined;
  const [first] = local.definition.initial;
  const diffuse = (time: number, c: Float64Array, into: Float64Array): void => {
    const [k, gradient] = [kappa(time), box.gradient(box.spectrum(c))];
    into.set(box.values(box.divergence(gradient.map((slope) => slope.map((value, at) => k[at] * value))))[0]);
  };
  return {
    initial: { c: typeof first === "number" ? new Float64Array(box.points).fill(first) : first },
    f(time, c, into): void {
      if (machine) {
        machine.write(machine.arrays[0], CENTRE, c);
        machine.launchers[0](machine.arrays, time, 0);
        machine.read(machine.arrays[1], CENTRE, into);
      }
      const carried = advective ? box.gradient(box.spectrum(c)) : velocity.map(() => c);
      const products = velocity.map((read, axis) => read(time).map((speed, at) => speed * carried[axis][at]));
      for (const loss of advective ? products : box.values(box.divergence(products))) {
        for (let at = 0; at < into.length; at++) into[at] -= loss[at];
      }
    },
    implicit: diffusivity === 0 ? undefined : diffuse,
    precondition: (time, _, weight) => {
      const most = rangeOf(kappa(time))[1];
      return (vector) =>
        vector.set(
          box.values(box.spectrum(vector).map((value, at) => value / (1 + weight * most * box.squares[at >> 1])))[0],
        );
    },
    diagnostics: (c) => diagnose(problem, c),
    close: () => machine?.close(),
  };
}

/** The waves along the diagonal of the spectrum, at the greatest speeds and diffusivity, beside what acts locally. */
function stabilityOf(problem: Problem, scheme: Scheme, times: readonly number[], local: Stability): Stability {
  const { grid, check } = problem;
  const most = (input: Input): number =>
    Math.max(...times.flatMap((time) => rangeOf(readerOf("velocity", input, grid, CENTRE, check)(time))).map(Math.abs));
  const shortest = grid.size.map((count, axis) => 2 * Math.PI * Math.floor((count - 1) / 2) / grid.extent[axis]);
  const turning = shortest.reduce((sum, k, axis) => sum + k * most(problem.velocity[axis]), 0);
  const damping = most(problem.diffusivity) * shortest.reduce((sum, k) => sum + k * k, 0);
  const shares = Array.from({ length: 16 }, (_, k) => (k + 1) / 16);
  const waves = stabilityOfRates(scheme, shares.map((share) => ({ re: -damping * share ** 2, im: turning * share })));
  const both: Stability = {
    limit: 1 / (1 / waves.limit + 1 / local.limit),
    growth: (dt) => waves.growth(dt) * Math.max(1, local.growth(dt)),
  };
  return withAdvice(problem, both, times);
}

/** The model of a problem under the spectral method. */
export function spectralTransport(problem: Problem, description: Description): Model {
  const { grid, check, units, velocity: [x, y = 0], diffusivity } = problem;
  if (!grid.periodic.every(Boolean) || waterMask(grid) || grid.geographic || problem.held || problem.smoothing) {
    throw check.range(
      '"spectral" needs a periodic plane grid with no land, held region or smoothing; use "centred6" instead',
    );
  }
  const local = equationsModel(
    { ...problem, moving: [], diffusivity: 0 },
    { lines: "", tendency: "rest(c)", scheme: rk4() },
    description,
  );
  const inputs = { "velocity.x": x, "velocity.y": y, diffusivity };
  return new ArrayModel({
    layout: gridLayout(grid),
    fields: { c: { points: gridPoints(grid, CENTRE), units } },
    state: "c (centre)",
    diagnosticUnits: mapValues(tracerBudgets(grid, units), (budget) => budget.units!),
    scheme: rk4(),
    timed: [...local.timed, ...spansOf(inputs)],
    description,
    identity(time) {
      const own = local.identity(time), form = problem.advective ? "advective" : "flux";
      return {
        ...own,
        values: { ...own.values, ...identifyInputs(inputs, grid, time, check), method: "spectral", form },
      };
    },
    stability(scheme, asked, state): Stability {
      const times = timesToCheck(problem, asked);
      return stabilityOf(problem, scheme, times, local.stability(scheme, times, state));
    },
    open: async (setup) => new VectorEngine(await dynamicsOf(problem, local, setup), setup),
  });
}
