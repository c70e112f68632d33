/** What is asked of a scheme, and the step at which one meets it. */
import { analyse, driftOf, errorAfter, reach, ScalarStep } from "../../analysis/mod.ts";
import { bisect, type Complex, complex } from "../../numerics/mod.ts";
import { isSplit, type Scheme } from "../../schemes/mod.ts";

/** A run, and the errors that it may have at its end. */
export interface Demand {
  readonly duration: number;
  /** The modes that must be accurate, as λ in dy/dt = λy. */
  readonly resolved: readonly Complex[];
  readonly amplitudeError: number;
  readonly phaseError: number;
  /** What a solve costs, in evaluations. */
  readonly solveCost: number;
  /** The longest step at which a scheme is safely stable. */
  safeStep(scheme: Scheme): number;
}

/** How to run one scheme so as to meet a demand. */
export interface Recommendation {
  /** The scheme, with the best parameters of its filter if it has one. */
  readonly scheme: Scheme;
  /** The step, s. */
  readonly dt: number;
  /** The number of steps. */
  readonly steps: number;
  /** The evaluations of the tendency that the run takes, with each solve counted as `solveCost`. */
  readonly cost: number;
  /** The largest relative error of a resolved wave's amplitude at the end. */
  readonly amplitudeError: number;
  /** The largest error of its phase, radians. */
  readonly phaseError: number;
  /** What keeps the step from being longer. */
  readonly limitedBy: "stability" | "amplitude" | "phase" | "resolution";
}

const ZERO: Complex = { re: 0, im: 0 };
/** A wave needs about four steps in a period, however small its error may be by chance. */
const LONGEST = 1.5;
/** Beyond this many steps rounding rivals the scheme's own error. */
const MOST_STEPS = 1e10;

/** The safe step of a scheme for some modes. */
export function safeStepFor(rates: readonly Complex[], share: number): (scheme: Scheme) => number {
  return (scheme) =>
    share * Math.min(...rates.map((rate) => {
      const size = complex.modulus(rate);
      return size === 0 ? Infinity : reach(scheme.plan(), complex.scale(rate, 1 / size)) / size;
    }));
}

/** The worst errors of the resolved modes. A split scheme must serve whichever of its halves a wave falls to. */
function worst(
  scheme: Scheme,
  { resolved }: Demand,
  dt: number,
  errorOf: (z: Complex, zImplicit: Complex) => Complex,
): Pick<Recommendation, "amplitudeError" | "phaseError"> {
  const split = isSplit(scheme.plan());
  const errors = resolved.map((rate) => complex.scale(rate, dt))
    .flatMap((z) => split ? [errorOf(z, ZERO), errorOf(ZERO, z)] : [errorOf(z, ZERO)]);
  return {
    amplitudeError: Math.max(...errors.map(({ re }) => Math.abs(Math.expm1(re)))),
    phaseError: Math.max(...errors.map(({ im }) => Math.abs(im))),
  };
}

const resolvingStep = ({ resolved, duration }: Demand): number =>
  Math.min(duration, LONGEST / Math.max(...resolved.map(complex.modulus)));

const meets = (errors: ReturnType<typeof worst>, demand: Demand): boolean =>
  errors.amplitudeError <= demand.amplitudeError && errors.phaseError <= demand.phaseError;

/** The longest step at which the physical mode is accurate enough; 0 if there is none. */
export function accurateStep(scheme: Scheme, demand: Demand): number {
  const scalar = new ScalarStep(scheme.plan());
  const accurate = (dt: number): boolean =>
    meets(
      worst(scheme, demand, dt, (z, fast) => complex.scale(driftOf(scalar, z, fast), demand.duration / dt)),
      demand,
    );
  const longest = resolvingStep(demand);
  for (let dt = longest; dt * MOST_STEPS > demand.duration; dt /= 2) {
    if (accurate(dt) && accurate(dt / 2)) return dt === longest ? dt : bisect(accurate, dt, 2 * dt, 1e-4);
  }
  return 0;
}

/** The cheapest way for a scheme to meet a demand, its start and computational modes included, if it can. */
export function recommend(scheme: Scheme, demand: Demand): Recommendation | undefined {
  const { duration, solveCost } = demand;
  const [safe, accurate] = [demand.safeStep(scheme), accurateStep(scheme, demand)];
  const { evaluations, solves } = analyse(scheme);
  const fewest = Math.ceil(duration / Math.min(safe, accurate));
  for (let steps = fewest; steps <= MOST_STEPS; steps = Math.ceil(1.01 * steps)) {
    const dt = duration / steps;
    const errors = worst(scheme, demand, dt, (z, zImplicit) => errorAfter(scheme, z, zImplicit, steps));
    if (!meets(errors, demand)) continue;
    const nearer = errors.amplitudeError / demand.amplitudeError > errors.phaseError / demand.phaseError
      ? "amplitude"
      : "phase";
    const limitedBy = steps > fewest
      ? nearer
      : safe < accurate
      ? "stability"
      : accurate === resolvingStep(demand)
      ? "resolution"
      : nearer;
    return { scheme, dt, steps, cost: steps * (evaluations + solveCost * solves), ...errors, limitedBy };
  }
}
