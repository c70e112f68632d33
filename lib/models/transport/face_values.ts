/** Methods that give a flux at each face and leave time to a scheme. */
import { combine, type Scheme, scheme, schemeOf, type StepPlan, writePlan } from "../../schemes/mod.ts";
import { formatNumber } from "../../support/mod.ts";
import { type Axis, sum } from "./axes.ts";
import type { Problem } from "./problem.ts";
import type { Stencil } from "./stencil.ts";
import { calmedAtShores, hasShores } from "./vocabulary.ts";

/** The flux of `c` between two cells of water. */
export type Flux = (axis: Axis) => string;

/** The upstream value, plus half a slope made from the jumps `far` and `near`. */
export const upstream = (slope: string): Flux => ({ X }) =>
  `donor${X}(c, flow${X}) + abs(flow${X}) / 2 * (${
    slope.replaceAll("far", `farJump${X}(c)`).replaceAll("near", `jump${X}(c)`)
  })`;

/** The mean of both sides, plus weights times the differences of the jumps one and two cells away. */
export const centred = (...weights: string[]): Flux => ({ X, low, high, shift }) => {
  const jumps = weights.map((weight, k) =>
    `${weight} * (${shift(`jump${X}(c)`, k + 1)} - ${shift(`jump${X}(c)`, -k - 1)})`
  );
  return `flow${X} * ${sum([`(${low}(c) + ${high}(c)) / 2`, ...jumps])}`;
};

function advection(problem: Problem, flux: Flux, limited = false): string {
  const { moving, advective } = problem;
  const inner = (axis: Axis): string => limited ? flux(axis) : calmedAtShores(problem, axis, "c", flux(axis));
  const net = sum(moving.map((axis) => `net${axis.X}(carried${axis.X}(c, ${inner(axis)}))`));
  return `(${advective ? "c * divergence" : ""} - ${net} / room)`;
}

/** Diffusion and decay are lagged under leapfrog, and implicit under a scheme that has such a part. */
export function byFaceValues(problem: Problem, flux: Flux, by: Scheme, limited = false): Stencil {
  const tendency = `${advection(problem, flux, limited)} + implicit(lagged(diffusion(c) - decay * c)) + gain(c)`;
  return { lines: "", tendency, scheme: by };
}

/** Stelling's (1983) cyclic scheme: half a step explicit and centred, and half a step implicit and upwind. */
export function stelling(problem: Problem): Stencil {
  const half = (flux: Flux): string => `(${advection(problem, flux)} + rest(c)) / 2`;
  return {
    lines: "",
    tendency: `${half(centred("1 / 12"))} + implicit(${half(upstream("far"))})`,
    scheme: scheme("theta/AB1"),
  };
}

/** Leapfrog, with the cell's own part in diffusion and decay taken as the mean of the old and new levels. */
export function dufortFrankel(problem: Problem): Stencil {
  const own = problem.axes.map(({ X, low, high, spacing }) =>
    `(${low}(gap${X} * diffusivity) + ${high}(gap${X} * diffusivity)) / ${spacing} ** 2 / room`
  );
  // What leaves through a side damps the cell beside it, which leapfrog bears only at the mean level too.
  const draining = problem.sides.filter(({ axis }) => problem.moving.includes(axis)).map(({ name, axis, inward }) =>
    `${inward > 0 ? axis.low : axis.high}(${name}Side * abs(flow${axis.X})) / ${axis.spacing} / room`
  );
  const calming = (hasShores(problem) ? problem.moving : []).map(({ X, mean, spacing }) =>
    `${mean}(calming${X} * abs(flow${X})) / ${spacing} / room`
  );
  return {
    lines: `
      slope = ${advection(problem, centred())} + rest(c)
      stiffness = ${sum([...own, ...draining, ...calming, "max(decay, 0)"])}
      early = c + deltaT * slope`,
    next: { c: "smoothed(old + 2 * deltaT * (slope + stiffness * (c - old)) / (1 + deltaT * stiffness))", old: "c" },
    scheme: scheme("Euler"),
    beginning: { steps: 1, complete: true },
  };
}

/** Forward Euler, and then a filter on the newest level. See Zhang and Huang (2025). */
export function filteredEuler(tau: number): Scheme {
  const plan = (share: number): StepPlan =>
    writePlan(2, ([state, old], tendency) => [
      combine([1 + share, state], [1 - share, tendency({ state, time: 0 })], [-share, old]),
      state,
    ]);
  return schemeOf({
    name: `filtered Euler (τ = ${formatNumber(tau)})`,
    summary: "forward Euler with a time filter",
    details: [["step", "v = y[n] + Δt f[n]"], ["filter", "y[n+1] = v − τ/2 (v − 2 y[n] + y[n−1])"]],
    plan: () => plan(tau / 2),
    startPlans: () => [plan(0)],
  });
}
