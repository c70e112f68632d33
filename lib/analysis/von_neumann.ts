/** The longest stable step of a system under a scheme, by von Neumann's method with frozen coefficients. */
import type { System } from "../kernels/mod.ts";
import { bisect, type Complex, complex, type ComplexMatrix, eigenvalues, spectralRadius } from "../numerics/mod.ts";
import type { Scheme, StepPlan } from "../schemes/mod.ts";
import { type FieldValues, frozenStates } from "./frozen_states.ts";
import { oscillationLimit } from "./limits.ts";
import { type FrozenState, Linearisation, type SymbolAt } from "./linearise.ts";
import { type LinearSystem, scalarSystem, stepMatrix } from "./step_matrix.ts";

/** How a scheme fares on a model. */
export interface Stability {
  /** The longest stable step, s: 0 if some wave grows at any step, `Infinity` if none ever does. */
  readonly limit: number;
  /** The largest factor by which one step amplifies a wave, beyond what the equations themselves do. */
  growth(dt: number): number;
}

/** A double root carries rounding errors up to this size. */
const ROUNDING = 1e-7;
/** A wave that grows in the equations may grow this many times faster in the scheme, as leapfrog's do near its limit. */
const GROWTH_ALLOWED = 4;
/** The states of each ranking that get the full analysis. */
const FINALISTS = 2;

/** One wave about one state. */
interface Wave {
  readonly symbol: LinearSystem;
  /** The eigenvalues of the equations. */
  readonly rates: readonly Complex[];
  /** The fastest growth that they allow, 1/s. */
  readonly ownGrowth: number;
}

function ratesOf(...matrices: readonly (ComplexMatrix | undefined)[]): Complex[] {
  const [{ size, re, im }, other] = matrices.filter((matrix) => matrix !== undefined);
  return eigenvalues({
    size,
    re: re.map((value, at) => value + (other?.re[at] ?? 0)),
    im: im.map((value, at) => value + (other?.im[at] ?? 0)),
  });
}

function waveOf(symbol: LinearSystem): Wave {
  const rates = ratesOf(symbol.current, symbol.lagged);
  const unlagged = symbol.lagged ? ratesOf(symbol.current) : [];
  return { symbol, rates, ownGrowth: Math.max(0, ...[...rates, ...unlagged].map(({ re }) => re)) };
}

function excessGrowth(plan: StepPlan, { symbol, rates, ownGrowth }: Wave, dt: number): number {
  const coupled = symbol.lagged && plan.stages.some((stage) => stage.lagged);
  const radii = (coupled ? [symbol] : rates.map(scalarSystem)).map((one) => spectralRadius(stepMatrix(plan, one, dt)));
  return Math.max(...radii) * Math.exp(-GROWTH_ALLOWED * ownGrowth * dt);
}

/** Angles per cell, the shortest waves first. An axis of one cell carries no wave. */
function angles({ grid }: System, divisions: number): [number, number][] {
  const along = (axis: number, count: number): number[] =>
    (grid.size[axis] ?? 1) === 1 ? [0] : Array.from({ length: count }, (_, k) => Math.PI * (1 - k / divisions));
  return along(0, divisions + 1).flatMap((x) => along(1, 2 * divisions).map((y): [number, number] => [x, y]));
}

/** The states with the fastest oscillation and with the fastest decay, and the fastest rate of all. */
function finalists(linear: Linearisation, states: readonly FrozenState[], dt: number): [FrozenState[], number] {
  const probes = angles(linear.system, 2).filter(([x, y]) =>
    x === y || x === 0 || linear.system.grid.dimensions === 1 || y === 0
  );
  const scored = states.map((state) => {
    const symbolAt = linear.about(state, dt);
    const rates = probes.flatMap(([x, y]) => {
      const { current, lagged } = symbolAt(x, y);
      return ratesOf(current, lagged);
    });
    return { state, scores: [Math.max(...rates.map(complex.modulus)), Math.max(...rates.map(({ re }) => -re))] };
  });
  const best = [0, 1].flatMap((k) => scored.toSorted((a, b) => b.scores[k] - a.scores[k]).slice(0, FINALISTS));
  return [[...new Set(best.map(({ state }) => state))], best[0]?.scores[0] ?? 0];
}

/**
 * Analyses a system about a state.
 *
 * @param times When to look at the parameters that change in time.
 */
export function systemStability(
  system: System,
  fields: readonly FieldValues[],
  scheme: Scheme,
  times: readonly number[],
): Stability {
  const linear = new Linearisation(system);
  const plan = scheme.plan();
  const all = (linear.usesTime ? times : times.slice(0, 1)).flatMap((time) => frozenStates(system, fields, time));
  let [states, fastest] = finalists(linear, all, 1);
  // Where the equations hold the step, their rates mean something only at a step near the limit.
  for (let round = 0, dt = 1; linear.usesTimeStep && fastest > 0 && round < 6; round++) {
    dt = Math.sqrt(dt / fastest);
    fastest = finalists(linear, states, dt)[1];
    if (round === 5) [states] = finalists(linear, all, dt);
  }

  const symbols = states.map((state): SymbolAt => linear.about(state, 0));
  const growthOf = (state: number, x: number, y: number): (dt: number) => number => {
    if (linear.usesTimeStep) return (dt) => excessGrowth(plan, waveOf(linear.about(states[state], dt)(x, y)), dt);
    const wave = waveOf(symbols[state](x, y));
    const undamped = wave.rates.some(({ re, im }) =>
      Math.abs(im) > 1e-6 * fastest && Math.abs(re) <= 1e-10 * Math.abs(im)
    );
    if (undamped && oscillationLimit(scheme) === 0) limit = 0;
    return (dt) => excessGrowth(plan, wave, dt);
  };

  const ceiling = 1e4 / fastest;
  let limit = ceiling;
  /** Lowers the limit to that of one wave, and says whether it had to. */
  const tighten = (growth: (dt: number) => number): boolean => {
    const stable = (dt: number): boolean => growth(dt) <= 1 + ROUNDING;
    if (limit === 0 || (limit < ceiling && stable(limit))) return false;
    let [inside, outside] = [0, Math.min(limit, 0.25 / fastest)];
    while (outside < limit && stable(outside)) [inside, outside] = [outside, Math.min(limit, 1.5 * outside)];
    if (stable(outside)) return false;
    limit = bisect(stable, inside, outside, 1e-7);
    if (limit * fastest < 1e-3) limit = 0;
    return true;
  };

  const divisions = system.grid.dimensions === 1 ? 16 : 4;
  const waves = states.flatMap((_, state) =>
    angles(system, divisions).map(([x, y]) => ({ state, x, y, growth: growthOf(state, x, y) }))
  );
  let worst = waves[0];
  for (const wave of fastest > 0 ? waves : []) if (tighten(wave.growth)) worst = wave;
  const moves = [[1, 0], [-1, 0], [0, 1], [0, -1]].filter(([, dy]) => (system.grid.size[Math.abs(dy)] ?? 1) > 1);
  for (let stride = Math.PI / divisions / 2; limit > 0 && limit < ceiling && stride > 1e-3; stride /= 2) {
    for (const [dx, dy] of [...moves, ...moves]) {
      const [x, y] = [worst.x + dx * stride, worst.y + dy * stride];
      const growth = growthOf(worst.state, x, y);
      if (tighten(growth)) worst = { ...worst, x, y, growth };
    }
  }
  return {
    limit: limit < ceiling ? limit : Infinity,
    growth: (dt) => Math.max(...[worst, ...waves].map(({ growth }) => growth(dt))),
  };
}
