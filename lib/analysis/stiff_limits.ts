/** How a scheme fares where the implicit terms are very fast. */
import { bisect, characteristicPolynomial, complexMatrix, spectralRadius } from "../numerics/mod.ts";
import type { StepPlan } from "../schemes/mod.ts";
import { reach } from "./limits.ts";
import { ScalarStep, ZERO } from "./step_matrix.ts";

const imaginary = (im: number): { re: number; im: number } => ({ re: 0, im });

/** Whether the implicit half is stable on the edge of the left half-plane, and has no pole inside. */
export function isAStable(plan: StepPlan): boolean {
  return plan.stages.every(({ diagonal }) => diagonal >= 0) &&
    [{ re: -1, im: 0 }, imaginary(1)].every((direction) => reach(plan, ZERO, direction) === Infinity);
}

/** The largest modulus of a root as zImplicit goes to −∞. */
export function growthAtInfinity(plan: StepPlan): number {
  const scalar = new ScalarStep(plan);
  const [far, farther] = [1e4, 1e6].map((distance) => scalar.growth(ZERO, { re: -distance, im: 0 }));
  if (!(farther < 2 * far + 1 && farther < 1e3)) return Infinity;
  if (plan.stages.some(({ flow }) => flow)) return farther;
  // A huge z would lose every digit. The characteristic polynomial at infinity is its mean round a large circle.
  const [size, points] = [plan.next.length, 16];
  const companion = complexMatrix(size);
  for (let k = 0; k < points; k++) {
    const angle = 2 * Math.PI * (k + 1 / 2) / points;
    const z = { re: 300 * Math.cos(angle), im: 300 * Math.sin(angle) };
    const matrix = scalar.step.matrix(scalar.system(ZERO, z), 1);
    if (!matrix) return farther;
    const { re } = characteristicPolynomial(matrix);
    for (let j = 0; j < size; j++) companion.re[j] -= re[j] / points;
  }
  companion.re.set(companion.re.map((value) => Math.abs(value) < 1e-11 ? 0 : value));
  for (let row = 1; row < size; row++) companion.re[row * size + row - 1] = 1;
  return Number(spectralRadius(companion).toFixed(7));
}

/** The least slow frequency of either sign, up to `most`, at which a mode grows beside a fast one. */
function firstGrowth(scalar: ScalarStep, fast: number, most: number, stride: number, noticed: number): number {
  const stable = (slow: number): boolean =>
    [slow, -slow].every((signed) =>
      scalar.growth(imaginary(signed), imaginary(fast)) <= 1 + noticed + 1e-14 * (slow + fast)
    );
  for (let slow = 0; slow < most; slow += stride) {
    if (!stable(slow + stride)) return Math.min(most, bisect(stable, slow, slow + stride, 1e-8));
  }
  return most;
}

/**
 * Durran and Blossey's (2012) μ: the slow ωΔt up to which no mode grows as the fast one tends to zero. It is the limit of
 * the explicit half, unless a wedge of weak growth reaches the origin, which shows beside a fast ωΔt of 0.01.
 */
export function slowLimit(plan: StepPlan): number {
  const alone = reach(plan, imaginary(1));
  const near = Math.min(0.1, alone / 2);
  return firstGrowth(new ScalarStep(plan), 0.01, near, 2e-4, 1e-12) < near ? 0 : alone;
}

/** Their ξ: every step is stable if the fast frequency exceeds ξ times the slow one. */
export function frequencyRatio(plan: StepPlan): number {
  const scalar = new ScalarStep(plan);
  const stableShare = (most: number): number => {
    let share = most;
    for (let fast = 1e5; fast > 0.01 && share > 1e-3; fast /= 1.3) {
      const found = firstGrowth(scalar, fast, share * fast, share * fast / 60, 1e-9);
      if (found < share * fast) share = found / fast;
    }
    return share;
  };
  const narrow = stableShare(4);
  const share = narrow < 4 ? narrow : stableShare(1e3);
  return share <= 1e-3 ? Infinity : share === 1e3 ? 0 : Number((1 / share).toPrecision(5));
}
