/** What limits the step of quasi-geostrophic flow. */
import { decayLimit, oscillationLimit, type Stability, stabilityOfRates } from "../../analysis/mod.ts";
import { shapeAt, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { Checks } from "../../support/mod.ts";
import { CORNER } from "./inversion.ts";

/** The constants of the equations. */
export type Medium = Readonly<Record<"beta" | "stretching" | "drag" | "viscosity", number>>;

/** Bounds on the frequency of any wave and on its damping, 1/s. */
export type Rates = Readonly<Record<"turning" | "drag" | "mixing", number>>;

/** The share of its limit that a step takes. */
const SHARE = 0.8;

/** The rates about a stream function. */
export function fastestRates(grid: StructuredGrid, medium: Medium, stream: Float64Array): Rates {
  const [{ beta, stretching, drag, viscosity }, [dx, dy], [width]] = [medium, grid.spacing, shapeAt(grid, CORNER)];
  const slope = (step: number): number =>
    stream.reduce((most, value, at) => Math.max(most, Math.abs((stream[at + step] ?? value) - value)), 0);
  const longest = (grid.periodic[0] && !waterMask(grid) ? 2 : 1) * Math.PI / Math.max(...grid.extent);
  const turning = (slope(1) + slope(width)) / (dx * dy) + Math.abs(beta) / Math.sqrt(longest ** 2 + stretching);
  return { turning, drag, mixing: 4 * viscosity * (dx ** -2 + dy ** -2) };
}

/** How a scheme fares on waves of every length. */
export function stabilityOfFlow(scheme: Scheme, { turning, drag, mixing }: Rates): Stability {
  const shares = Array.from({ length: 16 }, (_, k) => (k + 1) / 16);
  return stabilityOfRates(
    scheme,
    shares.map((share) => ({ re: -drag - mixing * share ** 2, im: turning * Math.sin(Math.PI * share) })),
  );
}

/** Makes the function that chooses each step, from the scheme's two limits alone. */
export function stepChooser(scheme: Scheme): (rates: Rates) => number {
  const [oscillation, decay] = [oscillationLimit(scheme), decayLimit(scheme)];
  if (oscillation === 0) {
    throw new Checks("run").range(`${scheme.name} amplifies waves at any step; choose rk4(), or give a small dt`);
  }
  // An implicit scheme has no limits, but gains nothing from steps longer than those of RK4.
  const [most, damped] = [oscillation, decay].map((limit) => Math.min(limit, Math.sqrt(8)));
  return ({ turning, drag, mixing }) => SHARE / (turning / most + (drag + mixing) / damped);
}
