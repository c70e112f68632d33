/** The longest stable step of a system under a scheme, by von Neumann's method with frozen coefficients. */
import { planFor, type System } from "../kernels/mod.ts";
import { bisect, type Complex, complex, eigenvalues } from "../numerics/mod.ts";
import { isImplicit, isPartitioned, isSplit, type Scheme, type StepPlan } from "../schemes/mod.ts";
import { type FieldValues, frozenStates } from "./frozen_states.ts";
import { oscillationLimit } from "./limits.ts";
import { type FrozenState, Linearisation, symbolsFor } from "./linearise.ts";
import { LinearStep, type LinearSystem, ScalarStep, totalOf } from "./step_matrix.ts";

/**
 * How a scheme fares on a model.
 *
 * @internal
 */
export interface Stability {
  /** The longest stable step, s: 0 if some wave grows at any step, `Infinity` if none ever does. */
  readonly limit: number;
  /** The largest factor by which one step amplifies a wave, beyond what the equations themselves do. */
  growth(dt: number): number;
  /** The longest default step, s, where a share of the limit would be too long for a flow that is yet to develop. */
  readonly advised?: number;
  /** What a step means in the model's own terms, such as "a Courant number of 1.2". */
  readonly remark?: (dt: number) => string;
}

/** A double root carries rounding errors up to this size. */
const ROUNDING = 1e-7;
/** A wave that grows in the equations may grow this many times faster in the scheme, as leapfrog's do near its limit. */
export const GROWTH_ALLOWED = 4;
/** The angle per cell of a wave that stands for the longest. */
const LONG_WAVE = 2e-3;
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

function waveOf(symbol: LinearSystem): Wave {
  const rates = eigenvalues(totalOf(symbol));
  const unlagged = symbol.lagged ? eigenvalues(totalOf({ ...symbol, lagged: undefined })) : [];
  return { symbol, rates, ownGrowth: Math.max(0, ...[...rates, ...unlagged].map(({ re }) => re)) };
}

/** Makes the function that says how much faster a wave grows in a step than the equations allow. */
function excessGrowthOf(plan: StepPlan, fields: number): (wave: Wave, dt: number) => number {
  const [whole, partitioned] = [new LinearStep(plan, fields), isPartitioned(plan)];
  const scalar = partitioned ? undefined : new ScalarStep(plan);
  const lags = plan.stages.some((stage) => stage.lagged);
  return ({ symbol, rates, ownGrowth }, dt) => {
    // Only where every stage sees one matrix do its eigenvalues decide.
    const growth = !scalar || symbol.implicit || (lags && symbol.lagged)
      ? whole.growth(symbol, dt)
      : Math.max(...rates.map((rate) => scalar.growth(complex.scale(rate, dt))));
    if (growth === Infinity) return growth;
    // An implicit stage of a coupled system loses digits as the square of its stiffness.
    const lost = symbol.implicit ? 1e-14 * (dt * Math.max(...rates.map(complex.modulus))) ** 2 : 0;
    return growth * Math.exp(-GROWTH_ALLOWED * ownGrowth * dt - lost);
  };
}

/** Angles per cell, the shortest waves first. An axis of one cell carries no wave. */
function angles({ grid }: System, divisions: number): [number, number][] {
  const along = (axis: number, count: number): number[] =>
    (grid.size[axis] ?? 1) === 1 ? [0] : Array.from({ length: count }, (_, k) => Math.PI * (1 - k / divisions));
  return along(0, divisions + 1).flatMap((x) => along(1, 2 * divisions).map((y): [number, number] => [x, y]));
}

/** The states with the fastest oscillation and with the fastest decay, and the fastest rate of all. */
function finalists(linear: Linearisation, states: readonly FrozenState[], dt: number): [FrozenState[], number] {
  const ranked = (
    among: readonly FrozenState[],
    probes: readonly number[][],
    count: number,
  ): [FrozenState[], number] => {
    const scored = among.map((state) => {
      const symbolAt = linear.about(state, dt);
      const rates = probes.flatMap(([x, y]) => eigenvalues(totalOf(symbolAt(x, y))));
      return { state, scores: [Math.max(...rates.map(complex.modulus)), Math.max(...rates.map(({ re }) => -re))] };
    });
    const best = [0, 1].flatMap((k) => scored.toSorted((a, b) => b.scores[k] - a.scores[k]).slice(0, count));
    return [[...new Set(best.map(({ state }) => state))], best[0]?.scores[0] ?? 0];
  };
  const probes = angles(linear.system, 2).filter(([x, y]) => x === y || x === 0 || y === 0);
  const [widest] = probes;
  // Along a diagonal the flows in two directions can cancel, so both diagonals are tried.
  const screen = [widest, [widest[0] / 2, widest[1] / 2], [widest[0] / 2, -widest[1] / 2], [0, 0]];
  const likely = states.length > 8 * FINALISTS ? ranked(states, screen, 2 * FINALISTS)[0] : states;
  return ranked(likely, [...probes, screen[2]], FINALISTS);
}

/** Whether growth just beyond a limit fades only as a power of the step, so that no step is free of it. */
export function growsBelow(limit: number, growth: (dt: number) => number, noticed = ROUNDING): boolean {
  const [half, quarter] = [growth(limit / 2) - 1, growth(limit / 4) - 1];
  return half > noticed / 100 && quarter > half / 100 && quarter < half / 3;
}

/** A limit that the longest waves set, whose growth hides under the allowance for rounding, found without it. */
function sharpened(limit: number, growth: (dt: number) => number): number {
  const [below, stable] = [0.97 * limit, (dt: number): boolean => growth(dt) <= 1 + 1e-14];
  return growth(below) < 1 - 1e-12 && !stable(limit) ? bisect(stable, below, limit, 1e-7) : limit;
}

/**
 * Analyses a system about a state.
 *
 * @param times When to look at the parameters that change in time.
 * @param gravest The least angle per cell along y of the waves that count, where walls rule out longer ones.
 */
export function systemStability(
  system: System,
  fields: readonly FieldValues[],
  scheme: Scheme,
  times: readonly number[],
  gravest = 0,
): Stability {
  const linear = new Linearisation(system);
  const plan = planFor(system, scheme.plan());
  const [symbolsAbout, excessGrowth] = [symbolsFor(system, plan, linear), excessGrowthOf(plan, system.fields.length)];
  const all = (linear.usesTime ? times : times.slice(0, 1)).flatMap((time) => frozenStates(system, fields, time));
  let [states, fastest] = finalists(linear, all, 1);
  // Where the equations hold the step, their rates mean something only at a step near the limit.
  for (let round = 0, dt = 1; linear.usesTimeStep && fastest > 0 && round < 6; round++) {
    dt = Math.sqrt(dt / fastest);
    fastest = finalists(linear, states, dt)[1];
    if (round === 5) [states] = finalists(linear, all, dt);
  }

  const unmarked = isImplicit(plan) && isSplit(plan) ? new Linearisation(system, "explicit") : undefined;
  // The step of an IMEX scheme is set by the slow terms, which may peak elsewhere.
  const [slowStates, slowest] = unmarked ? finalists(unmarked, all, 1 / (fastest || 1)) : [[], 0];
  if (slowest > 0) states = [...new Set([...slowStates, ...states])];

  const symbols = states.map((state) => symbolsAbout(state, 0));
  let coupled = isPartitioned(plan);
  const growthOf = (state: number, x: number, angle: number): (dt: number) => number => {
    const y = Math.abs(angle) < gravest ? gravest : angle;
    if (linear.usesTimeStep) return (dt) => excessGrowth(waveOf(symbolsAbout(states[state], dt)(x, y)), dt);
    const wave = waveOf(symbols[state](x, y));
    const undamped = wave.rates.some(({ re, im }) =>
      Math.abs(im) > 1e-6 * fastest && Math.abs(re) <= 1e-10 * Math.abs(im)
    );
    coupled ||= wave.symbol.implicit !== undefined;
    if (undamped && !coupled && oscillationLimit(scheme) === 0) limit = 0;
    return (dt) => excessGrowth(wave, dt);
  };

  const ceiling = Math.min(1e6, 1e4 * fastest / (slowest || fastest)) / fastest;
  const widening = isImplicit(plan) ? 3 : 1.5;
  let limit = ceiling;
  /** Lowers the limit to that of one wave, and says whether it had to. */
  const tighten = (growth: (dt: number) => number): boolean => {
    const stable = (dt: number): boolean => growth(dt) <= 1 + ROUNDING;
    if (limit === 0 || (limit < ceiling && stable(limit))) return false;
    let [inside, outside] = [0, Math.min(limit, 0.25 / fastest)];
    while (outside < limit && stable(outside)) [inside, outside] = [outside, Math.min(limit, widening * outside)];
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
  const share = LONG_WAVE / Math.hypot(worst?.x, worst?.y);
  if (limit > 0 && limit < ceiling && share > 0.02 && share < 1) {
    limit = sharpened(limit, growthOf(worst.state, share * worst.x, share * worst.y));
  }
  if (coupled && limit > 0 && limit < ceiling && growsBelow(limit, worst.growth)) limit = 0;
  return {
    limit: limit < ceiling ? limit : Infinity,
    growth: (dt) => Math.max(...[worst, ...waves].map(({ growth }) => growth(dt))),
  };
}
