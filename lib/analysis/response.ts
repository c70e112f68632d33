/** What a scheme makes of one mode over a whole run. */
import { type Complex, complex, type ComplexMatrix, eigenvalues, multiplyMatrices, powerOf } from "../numerics/mod.ts";
import type { Scheme, StepPlan } from "../schemes/mod.ts";
import { exp, logarithmNear, matched } from "./continuation.ts";
import { ScalarStep } from "./step_matrix.ts";

/** ln A − z for the physical root, for a step short enough that this is the root nearest exp z. */
export function driftOf(scalar: ScalarStep, z: Complex, zImplicit: Complex): Complex {
  const { span } = scalar.step;
  const exact = complex.scale(complex.add(z, zImplicit), span);
  const matrix = scalar.step.matrix(scalar.system(z, zImplicit), 1);
  if (!matrix) return { re: Infinity, im: Infinity };
  const [root] = matched(eigenvalues(matrix), [exp(exact)]);
  return complex.scale(complex.subtract(logarithmNear(root, exact.im), exact), 1 / span);
}

/** The logarithm of the computed solution over the exact one after some steps, the start by RK4 included. */
export function errorAfter(scheme: Scheme, z: Complex, zImplicit: Complex, steps: number): Complex {
  const [plan, starts] = [scheme.plan(), scheme.startPlans("rk4")];
  const exact = complex.add(z, zImplicit);
  // Each step is divided by the exact factor, so that a long decay cannot underflow.
  const relative = (one: StepPlan): ComplexMatrix => {
    const scalar = new ScalarStep(one);
    const { size, re, im } = scalar.step.single(scalar.system(z, zImplicit), 1)!;
    const scale = Math.exp(-exact.re);
    return { size, re: re.map((value) => scale * value), im: im.map((value) => scale * value) };
  };
  const [ordinary, span] = [relative(plan), plan.every?.steps ?? 1];
  const last = plan.every ? relative(plan.every.instead) : ordinary;
  let whole = powerOf(ordinary, 0);
  for (let done = 0; done < steps;) {
    const cycles = done >= starts.length && done % span === 0 ? Math.floor((steps - done) / span) : 0;
    const next = cycles > 0
      ? powerOf(multiplyMatrices(last, powerOf(ordinary, span - 1)), cycles)
      : done < starts.length
      ? relative(starts[done])
      : (done + 1) % span === 0
      ? last
      : ordinary;
    whole = multiplyMatrices(next, whole);
    done += cycles * span || 1;
  }
  const paired = whole.size > plan.next.length;
  const { re, im } = logarithmNear(
    { re: whole.re[0], im: paired ? whole.re[whole.size] : whole.im[0] },
    steps * exact.im,
  );
  return { re, im: im - steps * exact.im };
}
