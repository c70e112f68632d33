/** The method of characteristics on a line, as Røed (2016) gives it: stable at any step, but not through a bore. */
import { waterMask } from "../../../grids/mod.ts";
import { ArrayModel, type Engine, firstBad, type Model } from "../../../solvers/mod.ts";
import { type Checks, mapValues } from "../../../support/mod.ts";
import { OWN_STEP, requireOwnStep } from "../../own_step.ts";
import type { Basics } from "./basics.ts";
import { type Flow, Sampled } from "./on_points.ts";

/** The times that each point of departure is improved. */
const ITERATIONS = 2;

/** Reads values between the points, in cells from the first. Beyond a wall lies the mirror image, times `sign`. */
function interpolant(values: Float64Array, periodic: boolean, sign: number): (position: number) => number {
  const count = values.length, period = periodic ? count : 2 * count;
  const at = (index: number): number => {
    const k = index - period * Math.floor(index / period);
    return k < count ? values[k] : sign * values[period - 1 - k];
  };
  return (position) => {
    const below = Math.floor(position);
    return at(below) + (position - below) * (at(below + 1) - at(below));
  };
}

/** Carries u ± 2c along u ± c, and v along u, with the trapezoidal rule for rotation. */
function advance(
  { basics: { relief: { grid }, g, linear }, depth: [H], f: [f] }: Sampled,
  old: Flow,
  dt: number,
): Flow {
  const [rest, half, cells] = [Math.sqrt(g * H), f * dt / 2, dt / grid.spacing[0]];
  // The wave's share of the invariants: 2c less its value at rest.
  const lift = old.eta.map((eta) => linear ? g * eta / rest : 2 * g * eta / (Math.sqrt(g * (H + eta)) + rest));
  const [uAt, vAt, liftAt] = [old.u, old.v, lift].map((values, k) =>
    interpolant(values, grid.periodic[0], k < 2 ? -1 : 1)
  );
  const speed = (side: number, u: number, w: number): number => side * rest + (linear ? 0 : u + side * w / 2);
  const next = mapValues(old, (values) => values.slice()) as Flow;
  for (let i = 0; i < lift.length; i++) {
    let [u, v, w] = [old.u[i], old.v[i], lift[i]];
    const from = [i, i, i];
    for (let round = 0; round <= ITERATIONS; round++) {
      const [behind, along, ahead] = [-1, 0, 1].map((side, k) => {
        const x = from[k] = i - cells * (speed(side, u, w) + speed(side, uAt(from[k]), liftAt(from[k]))) / 2;
        return side === 0 ? vAt(x) - half * uAt(x) : uAt(x) + side * liftAt(x) + half * vAt(x);
      });
      u = ((ahead + behind) / 2 + half * along) / (1 + half * half);
      [v, w] = [along - half * u, (ahead - behind) / 2];
    }
    [next.u[i], next.v[i], next.eta[i]] = [u, v, w * (rest + (linear ? 0 : w / 4)) / g];
  }
  return next;
}

/** Shallow water on a line by characteristics. */
export function characteristicsModel(basics: Basics, check: Checks): Model {
  const { method, relief: { grid }, g } = basics;
  const sampled = new Sampled(basics, check);
  const even = [sampled.depth, sampled.f].every((values) => values.every((value) => value === values[0]));
  if (grid.dimensions !== 1 || waterMask(grid) || !even || basics.drag !== 0) {
    throw check.range(
      `the method "${method}" needs a line, as planeGrid({ size: [n], extent: [length] }) gives, with one depth, ` +
        "one coriolis, no land and no drag; otherwise leave method out",
    );
  }
  return new ArrayModel({
    ...sampled.definition,
    state: "eta, u and v at the same points",
    scheme: OWN_STEP,
    stability(scheme, _, state) {
      requireOwnStep(scheme, method, "another method");
      const { eta, u } = state?.slots[0] ?? sampled.initial;
      const fastest = sampled.thickness(eta).reduce(
        (most, h, i) => Math.max(most, Math.sqrt(g * h) + Math.abs(u[i])),
        0,
      );
      return { limit: Infinity, advised: grid.spacing[0] / fastest, growth: () => 1 };
    },
    open({ scheme, from }): Engine {
      requireOwnStep(scheme, method, "another method");
      let [flow, stepsTaken] = [(from?.slots[0] ?? sampled.initial) as Flow, from?.stepsTaken ?? 0];
      return {
        step(_, dt) {
          const next = advance(sampled, flow, dt);
          const bad = Object.entries(next).map(([name, values]) => firstBad(name, values)).find(Boolean);
          if (!bad) [flow, stepsTaken] = [next, stepsTaken + 1];
          return bad;
        },
        values: (name) => flow[name as keyof Flow],
        diagnostics: () => sampled.diagnostics(flow),
        store: () => ({ stepsTaken, slots: [mapValues(flow, (values) => values.slice())] }),
      };
    },
  });
}
