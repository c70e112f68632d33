import { type Complex, complex, eigenvalues } from "../numerics/mod.ts";
import { checkedScheme, type Scheme } from "../schemes/mod.ts";
import { Checks, show } from "../support/mod.ts";
import { exp, Follower, pathFrom } from "./continuation.ts";
import { ScalarStep, ZERO } from "./step_matrix.ts";

/** The value, if it is a finite complex number. */
export function checkedComplex(check: Checks, name: string, value: unknown): Complex {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw check.type(`${name} must be a complex number such as { re: 0, im: 0.5 }, got ${show(value)}`);
  }
  const { re, im } = value as Partial<Complex>;
  return { re: check.number(`${name}.re`, re), im: check.number(`${name}.im`, im) };
}

/** Follows the physical root from near the origin as z and zImplicit grow in proportion, up to their values at 1. */
export function physicalRoot(scalar: ScalarStep, z: Complex, zImplicit: Complex): [Follower, number[]] {
  const { span } = scalar.step;
  const rootsAt = (share: number): Complex[] | undefined => {
    const matrix = scalar.step.matrix(scalar.system(complex.scale(z, share), complex.scale(zImplicit, share)), 1);
    return matrix && eigenvalues(matrix);
  };
  const path = pathFrom(Math.min(1 / 32, 1e-3 / span / (complex.modulus(z) + complex.modulus(zImplicit))));
  return [new Follower(rootsAt, path[0], [complex.scale(complex.add(z, zImplicit), span * path[0])]), path];
}

/** A follower's roots for one step out of the `span` that they stand for: the followed first, then the largest. */
export function rootsPerStep({ roots, logarithms }: Follower, span: number): Complex[] {
  const others = roots.slice(logarithms.length).sort((a, b) => complex.modulus(b) - complex.modulus(a));
  const followed = logarithms.map((logarithm, k) => span === 1 ? roots[k] : exp(complex.scale(logarithm, 1 / span)));
  return [...followed, ...others.map((root) => complex.root(root, span))];
}

/**
 * The factors by which a step multiplies the modes of dy/dt = λy + μy, of which the second term is marked as implicit.
 *
 * @param scheme The time scheme. One that repeats itself every few steps gives the mean factors of a step.
 * @param z λΔt.
 * @param zImplicit μΔt. Default 0.
 * @returns All the roots. The physical one, followed from 1 at the origin, comes first, and the others by size.
 *
 * @example Leapfrog's two modes
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { amplificationFactors, leapfrog } from "../../mod.ts";
 *
 * const [physical, computational] = amplificationFactors(leapfrog(), { re: 0, im: 0.6 });
 * assertAlmostEquals(physical.re, 0.8, 1e-12);
 * assertAlmostEquals(computational.re, -0.8, 1e-12);
 * ```
 */
export function amplificationFactors(scheme: Scheme, z: Complex, zImplicit: Complex = ZERO): Complex[] {
  const check = new Checks("find amplification factors");
  const scalar = new ScalarStep(checkedScheme(check, scheme).plan());
  const [follower, path] = physicalRoot(
    scalar,
    checkedComplex(check, "z", z),
    checkedComplex(check, "zImplicit", zImplicit),
  );
  if (path.map((share) => follower.moveTo(share)).at(-1)) return rootsPerStep(follower, scalar.step.span);
  throw check.range(`a step of ${scheme.name} has no finite result at this z, as at a pole; try a smaller one`);
}
