/** Two stiff equations on which Zhang and Huang (2025) discuss filtered backward Euler. */
import { stabilityOfRates } from "../../analysis/mod.ts";
import { CENTRE, checkedQuantity, planeGrid, type Quantity, sampleQuantity } from "../../grids/mod.ts";
import { transport } from "../../models/mod.ts";
import { fingerprint } from "../../models/readers.ts";
import { PeriodicBox } from "../../numerics/mod.ts";
import { scheme } from "../../schemes/mod.ts";
import {
  ArrayModel,
  type Dynamics,
  gridLayout,
  gridPoints,
  type Model,
  StencilModel,
  VectorEngine,
} from "../../solvers/mod.ts";
import { Checks } from "../../support/mod.ts";

const FILTERED = "filtered backward Euler";

/** Options of {@linkcode epitaxy}. */
export interface EpitaxyOptions {
  /** The points each way. Default 48. */
  size?: number;
  /** κ. Default 1. */
  mobility?: number;
  /** ε², the square of the width of a ridge. Default 0.1. */
  stiffness?: number;
  /** The first height. Default: ½ sin x sin y + 0.2 cos 2x. */
  initial?: Quantity;
}

function epitaxyDynamics(box: PeriodicBox, first: Float64Array, mobility: number, stiffness: number): Dynamics {
  const scaled = (values: Float64Array, factor: (square: number) => number): Float64Array =>
    box.values(box.spectrum(values).map((value, at) => value * factor(box.squares[at >> 1])))[0];
  const slopesOf = (height: Float64Array): Float64Array[] => {
    const [x, y] = box.gradient(box.spectrum(height));
    return [x, y, x.map((slope, at) => slope * slope + y[at] * y[at] - 1)];
  };
  return {
    initial: { height: box.values(box.truncate(box.spectrum(first)))[0] },
    f(_, height, into): void {
      const [x, y, excess] = slopesOf(height);
      into.set(
        box.values(
          box.truncate(box.divergence([x, y].map((slope) => slope.map((value, at) => mobility * excess[at] * value)))),
        )[0],
      );
    },
    implicit: (_, height, into) => into.set(scaled(height, (square) => -mobility * stiffness * square ** 2)),
    precondition: (_time, _height, weight) => (vector) =>
      vector.set(scaled(vector, (square) => 1 / (1 + weight * mobility * stiffness * square ** 2))),
    diagnostics(height): Record<string, number> {
      const [[, , excess], curvature] = [slopesOf(height), scaled(height, (square) => -square)];
      const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / box.points;
      const level = mean(height);
      return {
        energy: 4 * Math.PI ** 2 *
          mean(excess.map((value, at) => value * value / 4 + stiffness * curvature[at] ** 2 / 2)),
        roughness: Math.sqrt(mean(height.map((value) => (value - level) ** 2))),
      };
    },
  };
}

/**
 * Molecular beam epitaxy with slope selection, ∂Φ/∂t = −κ(ε²∇⁴Φ − ∇·((|∇Φ|² − 1)∇Φ)), by a Fourier method on the
 * periodic square of side 2π. The field is `height`, and the diagnostics are `energy` and `roughness`. The ∇⁴ term is
 * the implicit part for an IMEX scheme.
 *
 * @example The energy falls
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const { budgets: { energy } } = await run(cases.epitaxy({ size: 32 }), { dt: 0.1, until: 1 });
 * assertAlmostEquals(energy.values[0] - energy.values[1], 2.08, 0.02);
 * ```
 */
export function epitaxy(options: EpitaxyOptions = {}): Model {
  const check = new Checks("build epitaxy");
  const {
    size = 48,
    mobility = 1,
    stiffness = 0.1,
    initial = (x: number, y: number) => Math.sin(x) * Math.sin(y) / 2 + Math.cos(2 * x) / 5,
  } = check
    .options(options, ["size", "mobility", "stiffness", "initial"]);
  check.number("size", size, { min: 4, integer: true });
  check.number("mobility", mobility, { above: 0 });
  check.number("stiffness", stiffness, { above: 0 });
  const grid = planeGrid({ size: [size, size], extent: [2 * Math.PI, 2 * Math.PI], periodic: [true, true] });
  const first = sampleQuantity(checkedQuantity(check, "initial", initial), grid, CENTRE, { name: "initial", check });
  const box = new PeriodicBox(grid.size, grid.extent), square = size ** 2 / 2;
  return new ArrayModel({
    layout: gridLayout(grid),
    fields: { height: { points: gridPoints(grid, CENTRE), units: "" } },
    ...{
      state: "height (centre)",
      diagnosticUnits: { energy: "", roughness: "" },
      scheme: scheme(FILTERED),
      start: "ramp",
    },
    description: { headline: "Epitaxy", details: [["mobility", String(mobility)], ["stiffness", String(stiffness)]] },
    identity: () => ({
      values: { mobility: String(mobility), stiffness: String(stiffness) },
      initial: fingerprint(first),
    }),
    // At the selected slope of 1 the cubic term diffuses at a rate of 2, and an IMEX scheme has only that to bear.
    stability(chosen) {
      const split = chosen.plan().stages.some(({ part }) => part === "implicit");
      const rate = mobility * (2 * square * 4 / 9 + (split ? 0 : stiffness * square ** 2));
      return stabilityOfRates(chosen, [{ re: -rate, im: 0 }]);
    },
    open: (setup) => new VectorEngine(epitaxyDynamics(box, first, mobility, stiffness), setup),
  });
}

/**
 * ∂c/∂t = ε²∇²c − κ(x, y) c + f on the unit square with c = 0 on its sides, in `size` cells each way (default 32) and
 * with ε² = `diffusivity` (default 0.05). Here κ = 1 + xy, and f makes the solution cos t sin πx sin πy.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const { fields } = await run(cases.reactionDiffusion({ size: 15 }), { dt: 0.05, until: 1 });
 * assertAlmostEquals(fields.c.at(0.5, 0.5), Math.cos(1), 3e-3);
 * ```
 */
export function reactionDiffusion(options: { size?: number; diffusivity?: number } = {}): Model {
  const check = new Checks("build reaction-diffusion");
  const { size = 32, diffusivity = 0.05 } = check.options(options, ["size", "diffusivity"]);
  check.number("size", size, { min: 2, integer: true });
  check.number("diffusivity", diffusivity, { above: 0 });
  const [mode, decay] = [
    (x: number, y: number) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y),
    (x: number, y: number) => 1 + x * y,
  ];
  const { definition } = transport(planeGrid({ size: [size, size], extent: [1, 1] }), {
    ...{
      method: "centred",
      diffusivity,
      decay,
      initial: { c: mode },
      parameters: { mode, loss: (x: number, y: number) => 2 * Math.PI ** 2 * diffusivity + decay(x, y) },
    },
    reaction: "mode * (loss * cos(t) - sin(t))",
    boundaries: { west: { value: 0 }, east: { value: 0 }, south: { value: 0 }, north: { value: 0 } },
  }) as StencilModel;
  return new StencilModel({ ...definition, scheme: scheme(FILTERED) });
}
