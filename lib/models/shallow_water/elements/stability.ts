/** The longest stable step of the finite elements, from the outermost eigenvalues of their own Jacobian. */
import { type Stability, stabilityOfRates } from "../../../analysis/mod.ts";
import { type Complex, outerEigenvalues } from "../../../numerics/mod.ts";
import { isImplicit, rk4, type Scheme } from "../../../schemes/mod.ts";
import type { Galerkin } from "./galerkin.ts";

/** Enough for the fastest wave to within about a part in 300, also where many are nearly as fast. */
const STEPS = 40;
/** The estimates approach from below, and are raised by this much. */
const MARGIN = 1.005;
/** The size of a perturbation, as a share of the depth or of the speed of long waves. */
const NUDGE = 1e-7;
/** Under an implicit scheme, the default step is this many times the limit of RK4. */
const LONG_STEP = 8;

/** The rates of the chosen terms about a state, with each unknown scaled by the root of its energy. */
function ratesOf(equations: Galerkin, y: Float64Array, time: number, driving: number, damping: number): Complex[] {
  const { size, levelMass, flowMass, sea: { gravity, depth } } = equations, nodes = depth.length;
  const [scales, base, moved] = [0, 1, 2].map(() => new Float64Array(size));
  const { flow, stray, level } = equations.parts(scales);
  flow.forEach((_, at) => flow[at] = flowMass.sums[at % nodes] ** -0.5);
  level.set(levelMass.sums.map((area) => (gravity * area) ** -0.5));
  stray.forEach((_, node) => stray[node] = level[node] * Math.sqrt(gravity * depth[node] / levelMass.sums[node]));
  const nudge = NUDGE * level.reduce((least, scale, node) => Math.min(least, depth[node] / scale), Infinity);
  equations.tendency(time, y, base, driving, damping);
  return outerEigenvalues(size, (vector, into) => {
    for (let at = 0; at < size; at++) moved[at] = y[at] + nudge * scales[at] * vector[at];
    equations.tendency(time, moved, into, driving, damping);
    for (let at = 0; at < size; at++) into[at] = scales[at] && (into[at] - base[at]) / (nudge * scales[at]);
  }, STEPS).map(({ re, im }) => ({ re: MARGIN * Math.min(0, re), im: MARGIN * Math.abs(im) }));
}

/** Whether a scheme takes the damping terms at an older level. */
export function lags(scheme: Scheme): boolean {
  return scheme.plan().stages.some((stage) => stage.lagged);
}

/** Makes the function that says how a scheme fares about a state. The eigenvalues are found once for all schemes. */
export function stabilityAbout(equations: Galerkin, y: Float64Array, time: number): (scheme: Scheme) => Stability {
  let whole: Complex[] | undefined, apart: [Complex[], number] | undefined;
  const wave = (rates: readonly Complex[]): Complex => ({ re: 0, im: Math.max(...rates.map(({ im }) => im)) });
  const under = (scheme: Scheme): Stability => {
    if (lags(scheme)) {
      // The fastest wave and the fastest decay need not meet in one mode, so this errs on the safe side.
      apart ??= [
        [wave(ratesOf(equations, y, time, 1, 0))],
        Math.min(...ratesOf(equations, y, time, 0, 1).map(({ re }) => re)),
      ];
      return stabilityOfRates(scheme, ...apart);
    }
    whole ??= ratesOf(equations, y, time, 1, 1);
    const own = stabilityOfRates(scheme, [wave(whole), ...whole]);
    return isImplicit(scheme.plan()) ? { ...own, advised: LONG_STEP * under(rk4()).limit } : own;
  };
  return under;
}
