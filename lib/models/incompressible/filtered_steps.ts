/** One step of each method that Zhang and Huang (2025) review: a backward Euler stage between time filters. */
import { blend, type FourierFlow } from "./fourier_flow.ts";
import type { FilteredMethod, FilterSettings } from "./options.ts";

/** The solution at one time. */
export interface FlowLevel {
  readonly velocity: Float64Array;
  /** The velocity before it was filtered. */
  readonly raw: Float64Array;
  /** The auxiliary variable Q, or the penalty ε. */
  readonly scalar: number;
  /** The length of the step that led here, s; 0 at the start. */
  readonly dt: number;
}

/** What a step is given. At the start `before` is `now`. */
export interface StepInput {
  readonly flow: FourierFlow;
  readonly settings: FilterSettings;
  readonly now: FlowLevel;
  readonly before: FlowLevel;
  readonly time: number;
  readonly dt: number;
  /** The step over the one before; 0 at the start. */
  readonly ratio: number;
  force(time: number): Float64Array;
}

/** The new level; `undefined` if its equations could not be solved. */
type Step = (input: StepInput) => FlowLevel | undefined;

/** The bounds of the penalty, and the share of the gradient that the divergence may reach. */
export const PENALTY = { least: 1e-8, most: 1e-5, tolerance: 1e-6 };

const extrapolated = ({ now, before, ratio }: StepInput, which: "velocity" | "raw" = "velocity"): Float64Array =>
  blend([1 + ratio, now[which]], [-ratio, before[which]]);

const known = ({ now, time, dt, force }: StepInput): Float64Array => blend([1, now.velocity], [dt, force(time + dt)]);

/** The filter that lifts backward Euler to second order, for steps of any lengths. */
function filtered(input: StepInput, raw: Float64Array | undefined, scalar = input.now.scalar): FlowLevel | undefined {
  const share = input.ratio / (1 + 2 * input.ratio);
  return raw && { velocity: blend([1 - share, raw], [share, extrapolated(input)]), raw, scalar, dt: input.dt };
}

const imexEuler: Step = (input) => {
  const { flow, dt } = input, ahead = flow.sample(extrapolated(input));
  return filtered(input, flow.stokes(blend([1, known(input)], [-dt, flow.convection(ahead, ahead)]), dt));
};

/** Fully implicit, by Newton's method. */
const emac: Step = (input) => {
  const { flow, dt } = input, right = known(input);
  let guess = extrapolated(input);
  for (let round = 0; round < 20; round++) {
    const about = flow.sample(guess);
    const next = flow.oseen(
      blend([1, right], [dt, flow.convection(about, about, true)]),
      dt,
      0,
      (v) => blend([1, flow.convection(about, v, true)], [1, flow.convection(v, about, true)]),
    );
    if (!next) return undefined;
    const change = blend([1, next], [-1, guess]);
    // The error after a step of Newton's is of the order of the square of its change.
    if (flow.inner(change, change) <= 1e-11 * flow.inner(next, next)) return filtered(input, next);
    guess = next;
  }
};

const penalty: Step = (input) => {
  const { flow, dt, settings } = input, ahead = flow.sample(extrapolated(input));
  for (let epsilon = input.now.scalar;; epsilon = Math.max(epsilon / 2, PENALTY.least)) {
    const level = filtered(input, flow.oseen(known(input), dt, epsilon, (v) => flow.convection(ahead, v)), epsilon);
    if (!level || settings.epsilon !== undefined) return level;
    const [divergence, curl] = (["divergence", "curl"] as const).map((kind) =>
      flow.differentiate(level.velocity, kind)
    );
    const share = Math.sqrt(
      flow.inner(divergence, divergence) / (flow.inner(divergence, divergence) + flow.inner(curl, curl)),
    );
    if (share < PENALTY.tolerance / 10) return { ...level, scalar: Math.min(2 * epsilon, PENALTY.most) };
    if (!(share > PENALTY.tolerance) || epsilon === PENALTY.least) return level;
  }
};

/**
 * The weights of levels n+1, n and n−1 in DLN's difference and in its argument. The first step is the midpoint rule. So
 * is one that is much shorter than the last, since DLN's error would then stay as large as the last step makes it.
 */
function dlnWeights(delta: number, ratio: number): { alpha: number[]; beta: number[]; earlier: number } {
  if (ratio < 0.2) return { alpha: [1, -1, 0], beta: [1 / 2, 1 / 2, 0], earlier: 0 };
  const change = (ratio - 1) / (ratio + 1),
    q = (1 - delta ** 2) / (1 + change * delta) ** 2,
    skew = delta * (1 + change ** 2 * q);
  return {
    alpha: [(1 + delta) / 2, -delta, (delta - 1) / 2],
    beta: [(1 + q + skew) / 4, (1 - q) / 2, (1 + q - skew) / 4],
    earlier: 1 / ratio,
  };
}

/** Semi-implicit DLN, in the refactored form of Layton, Pei and Trenchea. */
const dln: Step = (input) => {
  const { flow, now, before, time, dt, force } = input,
    { alpha, beta, earlier } = dlnWeights(input.settings.delta, input.ratio);
  const h = beta[0] / alpha[0] * (alpha[0] - alpha[2] * earlier) * dt, share = beta[1] - alpha[1] * beta[0] / alpha[0];
  const ahead = flow.sample(blend([beta[0], extrapolated(input)], [beta[1], now.velocity], [beta[2], before.velocity]));
  const right = blend([share, now.velocity], [1 - share, before.velocity], [
    h,
    force(time + (beta[0] - beta[2] * earlier) * dt),
  ]);
  const raw = flow.oseen(right, h, 0, (v) => flow.convection(ahead, v));
  return raw &&
    {
      velocity: blend([1 / beta[0], raw], [-beta[1] / beta[0], now.velocity], [-beta[2] / beta[0], before.velocity]),
      raw,
      scalar: 0,
      dt,
    };
};

/** Explicit convection scaled by Q exp(t/T), which is 1 but for the error, and keeps the energy bounded. */
const variableFilter: Step = (input) => {
  const { flow, now, before, time, dt, ratio } = input, duration = input.settings.duration!;
  const ahead = flow.sample(extrapolated(input, "raw")), growth = Math.exp((time + dt) / duration);
  const convection = blend([growth, flow.convection(ahead, ahead)]);
  const [plain, carried] = [known(input), blend([-dt, convection])].map((right) => flow.stokes(right, dt));
  const past = (1 + ratio) * now.scalar - ratio ** 2 / (1 + ratio) * before.scalar;
  const q = (past + dt * flow.inner(convection, plain)) /
    ((1 + 2 * ratio) / (1 + ratio) + dt / duration - dt * flow.inner(convection, carried));
  return filtered(input, blend([1, plain], [q, carried]), q);
};

/** Every method's step. */
export const STEPS: Readonly<Record<FilteredMethod, Step>> = {
  "imex-euler": imexEuler,
  emac,
  penalty,
  dln,
  "variable-filter": variableFilter,
};

/** A method's error in a step over Δt³ times the third derivative, given the step's ratio to the one before. */
export function errorConstant(method: FilteredMethod, { delta }: FilterSettings, ratio: number): number {
  if (method !== "dln") return (1 + ratio) ** 2 / (6 * ratio * (1 + 2 * ratio));
  const { alpha, beta, earlier } = dlnWeights(delta, ratio), lean = alpha[2] / alpha[0];
  return (1 - lean * earlier) / 2 * (beta[0] - beta[2] * earlier) ** 2 + lean * earlier ** 3 / 6 - 1 / 6;
}
