/** Stable steps of models that the general analysis does not reach: those known by their rates, and whole steps. */
import type { System } from "../kernels/mod.ts";
import { bisect, type Complex, complex, eigenvalues } from "../numerics/mod.ts";
import type { Scheme } from "../schemes/mod.ts";
import { type FieldValues, frozenStates } from "./frozen_states.ts";
import { oscillationLimit } from "./limits.ts";
import { type FrozenState, Linearisation, type SymbolAt } from "./linearise.ts";
import { ScalarStep, totalOf } from "./step_matrix.ts";
import type { Stability } from "./von_neumann.ts";

/** The double roots of neutral schemes carry rounding errors up to this size. */
const ROUNDING = 2e-7;
/** A step that is stable up to this many times the natural scale is stable at any size. */
const REACH = 1e4;

/** The first step at which a growth factor passes 1, sought outwards from a small share of a natural scale. */
function firstUnstable(growth: (dt: number) => number, scale: number): number {
  const stable = (dt: number): boolean => growth(dt) <= 1 + ROUNDING;
  let inside = scale / 5;
  for (; !stable(inside); inside /= 2) if (inside < scale / REACH) return 0;
  for (let outside = 1.6 * inside; outside < REACH * scale; outside *= outside < 4 * scale ? 1.6 : 8) {
    if (!stable(outside)) return bisect(stable, inside, outside, 1e-7);
    inside = outside;
  }
  return Infinity;
}

/** How a scheme fares on modes that each obey dy/dt = rate × y, none of them growing. `lagged` is added to each, as a lagged term. */
export function stabilityOfRates(scheme: Scheme, rates: readonly Complex[], lagged = 0): Stability {
  const step = new ScalarStep(scheme.plan());
  const growth = (dt: number): number => {
    const older = lagged === 0 ? undefined : totalOf(step.system({ re: lagged * dt, im: 0 }));
    return Math.max(
      0,
      ...rates.map((rate) => step.step.growth({ ...step.system(complex.scale(rate, dt)), lagged: older }, 1)),
    );
  };
  const fastest = Math.max(-lagged, ...rates.map(complex.modulus));
  if (fastest === 0) return { limit: Infinity, growth };
  const undamped = lagged === 0 && rates.some(({ re, im }) => re === 0 && im !== 0);
  return { limit: undamped && oscillationLimit(scheme) === 0 ? 0 : firstUnstable(growth, 1 / fastest), growth };
}

function factors(symbol: SymbolAt, dt: number, x: number, y: number): Complex[] {
  const { size, re, im } = totalOf(symbol(x, y));
  const step = re.map((value, at) => dt * value + Number(at % (size + 1) === 0));
  return eigenvalues({ size, re: step, im: im.map((value) => dt * value) });
}

/**
 * Analyses a system whose equations spell out a whole step, old levels included, as one Euler step. Such a step has
 * no rates of its own, so only what a uniform state does counts as growth of the equations.
 *
 * @param scale A step that is within a few orders of magnitude of the limit, s.
 */
export function wholeStepStability(
  system: System,
  fields: readonly FieldValues[],
  times: readonly number[],
  scale: number,
): Stability {
  const linear = new Linearisation(system);
  const looks = linear.usesTime ? times : times.slice(0, 1);
  const growthOf = (state: FrozenState, waves: readonly (readonly number[])[]): (dt: number) => number => {
    const short = scale / 1e3;
    const away = ({ re, im }: Complex): number => Math.hypot(re - 1, im);
    const [physical] = factors(linear.about(state, short), short, 0, 0).sort((a, b) => away(a) - away(b));
    const own = Math.max(0, physical.re - 1 - 1e-7) / short;
    return (dt) => {
      const symbol = linear.about(state, dt);
      const radii = waves.flatMap(([x, y]) => factors(symbol, dt, x, y).map(complex.modulus));
      return Math.max(...radii) * Math.exp(-Math.min(1, 4 * own * dt));
    };
  };
  const wavesOf = (divisions: number): number[][] => {
    const along = (axis: number, count: number): number[] =>
      (system.grid.size[axis] ?? 1) === 1
        ? [0]
        : Array.from({ length: count }, (_, k) => Math.PI * (1 - k / divisions));
    return along(0, divisions + 1).flatMap((x) => along(1, 2 * divisions).map((y) => [x, y]));
  };

  const distinct = (states: readonly FrozenState[]): FrozenState[] => [
    ...new Map(states.map((state) => [JSON.stringify(state), state])).values(),
  ];
  const probes = system.grid.dimensions === 1
    ? wavesOf(2)
    : [[Math.PI, 0], [0, Math.PI], [Math.PI, Math.PI], [1.5, 1.5]];
  const hardest = (states: readonly FrozenState[]): FrozenState[] =>
    distinct(states).map((state) => ({ state, score: growthOf(state, probes)(2.5 * scale) }))
      .sort((a, b) => b.score - a.score).slice(0, 1).map(({ state }) => state);
  const states = looks.flatMap((time) => frozenStates(system, fields, time));
  // A limiter may be stable about one state and not about another, so the state of rest is always tried too.
  const atRest = states.map((state) => ({ ...state, fields: state.fields.map(() => 0) }));
  const finalists = distinct([...hardest(states), ...hardest(atRest)]);
  const [coarse, fine] = (system.grid.dimensions === 1 ? [32, 128] : [6, 30]).map((divisions) => {
    const growths = finalists.map((state) => growthOf(state, wavesOf(divisions)));
    return (dt: number): number => Math.max(...growths.map((one) => one(dt)));
  });
  const limit = firstUnstable(coarse, scale);
  // Some methods are neutral again at a whole Courant number, but the slower parts of a flow then lie in between.
  return { limit, growth: (dt) => Math.max(fine(dt), dt > limit ? coarse(limit + 0.618 * (dt - limit)) : 0) };
}
