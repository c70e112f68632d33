/** The grid and step that carry a wave accurately enough for the least work, after Vreugdenhil (1994). */
import { checkedScheme, type Scheme } from "../schemes/mod.ts";
import { type Model, stableTimeStep } from "../solvers/mod.ts";
import { Checks, formatNumber, show } from "../support/mod.ts";
import { dispersion } from "./dispersion.ts";

/** Options of `cheapestResolution`. */
export interface CheapestResolutionOptions {
  /** The length of the wave, m. */
  wavelength: number;
  /** The relative error in its speed that is allowed. The errors of the grid and of the step are added by size. */
  error: number;
  /** Default: the model's own. */
  scheme?: Scheme;
  /** The direction of the wave, in degrees anticlockwise from x. Default 0. */
  direction?: number;
}

/** What `cheapestResolution` returns. */
export interface Resolution {
  /** The width of a cell, m. */
  readonly spacing: number;
  /** The step, s. */
  readonly dt: number;
  /** The cells in a wavelength, squared, times the steps in a period. Multiply by the cost of a cell and step. */
  readonly work: number;
  /** Whether stability sets the step, rather than accuracy. */
  readonly limitedByStability: boolean;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where an error that grows as some power reaches a target, by secants on logarithms. */
function reaching(errorAt: (x: number) => number, target: number, guess: number, most: number): number {
  let [x, error] = [guess, errorAt(guess)];
  for (let round = 0, power = 2; round < 20 && Math.abs(error / target - 1) > 1e-6; round++) {
    const next = Math.min(most, x * Math.min(4, (target / error) ** (1 / power)));
    if (next === x) break;
    const nextError = errorAt(next);
    power = Math.max(1, Math.log(nextError / error) / Math.log(next / x) || 1);
    [x, error] = [next, nextError];
  }
  return x;
}

/**
 * The spacing and step at which the fastest wave of a model on a plane has a given error in its speed for the least
 * work. Both errors come from `dispersion`, and the step is kept within `stableTimeStep`.
 *
 * @param modelAt Builds the model with cells of a given width, m. A few cells each way are enough.
 *
 * @example One percent on the C grid takes 16 cells to a wavelength
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cheapestResolution, planeGrid, scheme, shallowWater } from "../../mod.ts";
 *
 * const sea = (cell: number) => shallowWater(planeGrid({ size: [4, 4], extent: [4 * cell, 4 * cell] }), { depth: 10 });
 * const { spacing } = cheapestResolution(sea, { scheme: scheme("trapezoidal"), wavelength: 1e5, error: 0.01 });
 * assertAlmostEquals(1e5 / spacing, 15.7, 0.1);
 * ```
 */
export function cheapestResolution(
  modelAt: (spacing: number) => Model,
  options: CheapestResolutionOptions,
): Resolution {
  const check = new Checks("find cheapest resolution");
  if (typeof modelAt !== "function") {
    throw check.type(`the first argument must be a function (spacing) => model, got ${show(modelAt)}`);
  }
  const { direction } = check.options(options, ["wavelength", "error", "scheme", "direction"]);
  const wavelength = check.number("wavelength", options.wavelength, { above: 0 });
  const allowed = check.number("error", options.error, { min: 1e-5, max: 0.1 });
  const frequency = (model: Model, stepping = {}): number =>
    dispersion(model, { ...stepping, direction, wavenumbers: [2 * Math.PI / wavelength] }).modes[0].frequency[0];
  const [fine, finer] = [2e-4, 1e-4].map((share) => modelAt(share * wavelength));
  const exact = (4 * frequency(finer) - frequency(fine)) / 3;
  if (!(exact > 0)) {
    throw check.range(`the model has no wave that travels in that direction (ω = ${formatNumber(exact)}); try another`);
  }
  const scheme = checkedScheme(check, options.scheme ?? fine.scheme);

  const bestAt = (spacing: number): Resolution => {
    const model = modelAt(spacing), [own, limit] = [frequency(model), stableTimeStep(model, scheme)];
    if (limit === 0) throw check.range(`${scheme.name} is unstable on this model at any step; choose another scheme`);
    const timeError = (dt: number): number => Math.abs(frequency(model, { scheme, dt }) / own - 1);
    // At the limit itself two roots meet, and cannot be told apart.
    const most = Math.min(0.9999 * limit, 2 / own);
    const dt = reaching(timeError, allowed - Math.abs(own / exact - 1), Math.min(most, 0.2 / own), most);
    const work = (wavelength / spacing) ** 2 * 2 * Math.PI / (exact * dt);
    return { spacing, dt, work, limitedByStability: dt > 0.999 * limit };
  };
  const spaceError = (spacing: number): number => Math.abs(frequency(modelAt(spacing)) / exact - 1);
  const coarsest = reaching(spaceError, allowed, wavelength / 30, wavelength / 3);
  let [low, high] = [0.3 * coarsest, coarsest];
  let [left, right] = [1 - GOLDEN, GOLDEN].map((share) => bestAt(low + share * (high - low)));
  while (high - low > 2e-3 * high) {
    if (left.work < right.work) {
      [high, right, left] = [right.spacing, left, bestAt(right.spacing - GOLDEN * (right.spacing - low))];
    } else [low, left, right] = [left.spacing, right, bestAt(left.spacing + GOLDEN * (high - left.spacing))];
  }
  return left.work < right.work ? left : right;
}
