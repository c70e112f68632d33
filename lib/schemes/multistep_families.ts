/** Multistep schemes whose coefficients follow from a rule. */
import { withParameters } from "./_print.ts";
import { adamsWeights } from "./adams_bashforth.ts";
import { fromCoefficients } from "./multistep.ts";
import { type Combination, combine } from "./plan.ts";
import type { Scheme } from "./scheme.ts";

/** The weights of the backward difference ∇^order, newest level first. */
function backwardDifference(order: number): Combination {
  let weights: Combination = [1];
  for (let k = 0; k < order; k++) weights = combine([1, weights], [-1, [0, ...weights]]);
  return weights;
}

/** The Adams-Moulton weights over levels n+1, n and so on: Adams-Bashforth's, less their term in ∇^order f[n+1]. */
export function moultonWeights(order: number): Combination {
  const explicit = [0, ...adamsWeights(order)];
  return combine([1, explicit], [Math.abs(explicit[order]), backwardDifference(order)]).slice(0, -1);
}

/** The Adams-Moulton scheme of an order. */
export function adamsMoulton(order: number): Scheme {
  return fromCoefficients({ name: `AM${order}`, alpha: [1, -1], beta: moultonWeights(order) });
}

/** The backward differentiation formula of an order: Σ ∇^k y[n+1] / k = Δt f[n+1]. */
export function backwardDifferentiation(order: number): Scheme {
  const alpha = combine(...Array.from({ length: order }, (_, k) => [1 / (k + 1), backwardDifference(k + 1)] as const));
  return fromCoefficients({ name: `BDF${order}`, alpha, beta: [1] });
}

/** The θ scheme, with θ the weight of the new level. */
export function thetaScheme(theta: number, name: string = withParameters("theta", { θ: theta })): Scheme {
  return fromCoefficients({ name, alpha: [1, -1], beta: [theta, 1 - theta] });
}

/** Jeltsch and Nevanlinna's (1981) explicit scheme of 3 or 4 steps, whose imaginary limit tends to 1 with ε. */
export function jeltschNevanlinna(steps: 3 | 4, epsilon: number): Scheme {
  const name = withParameters(`Jeltsch-Nevanlinna ${steps}`, { ε: epsilon });
  if (steps === 4) {
    const [middle, scale] = [-2 * (3 - 4 * epsilon) / (3 - epsilon), 6 / (3 - epsilon)];
    const beta = combine([scale, [0, 1, 2 * (epsilon - 1), 1]]);
    return fromCoefficients({ name, alpha: [1, middle, 0, -middle, -1], beta });
  }
  const timesRoot = (factor: Combination, root: number): Combination => combine([1, factor], [-root, [0, ...factor]]);
  return fromCoefficients({
    name,
    alpha: [1, 2 * epsilon / 3 - 1, 1 - epsilon].reduce(timesRoot, [1]),
    beta: combine([2, [0, 1, -1]], [2 * epsilon / 3, [0, 0, 2, 1]], [epsilon ** 2 / 18, [0, 1, -8, -5]]),
  });
}

/** Durran and Blossey's (2012) Adams pairs, with b for the explicit half and c for the implicit one. */
export function imexAdams(b: number, c: number, name: string = withParameters("IMEX Adams", { b, c })): Scheme {
  const [beta, implicit] = [[0, (3 + b) / 2, -(1 + 2 * b) / 2, b / 2], [(1 + c) / 2, (1 - 2 * c) / 2, c / 2]];
  return fromCoefficients({ name, alpha: [1, -1], beta, implicit });
}

/** Durran and Blossey's (2012) backward pairs. */
export function imexBackward(b: number, c: number, name: string = withParameters("IMEX backward", { b, c })): Scheme {
  const [beta, implicit] = [[0, 2 + b, -(1 + 2 * b), b], [1 + c, -2 * c, c]];
  return fromCoefficients({ name, alpha: [3 / 2, -2, 1 / 2], beta, implicit });
}

/** Fulton's (2004) pairs of the θ scheme with Adams-Bashforth of an order. Order 1 is his one-step family. */
export function thetaAdams(
  theta: number,
  order: number,
  name = withParameters(`theta/AB${order}`, { θ: theta }),
): Scheme {
  return fromCoefficients({ name, alpha: [1, -1], beta: [0, ...adamsWeights(order)], implicit: [theta, 1 - theta] });
}

/** Fulton's (2004) family of all the two-step pairs of second order. */
export function imexTwoStep(gamma: number, c: number): Scheme {
  return fromCoefficients({
    name: withParameters("IMEX two-step", { γ: gamma, c }),
    alpha: [gamma + 1 / 2, -2 * gamma, gamma - 1 / 2],
    beta: [0, 1 + gamma, -gamma],
    implicit: [gamma + c / 2, 1 - gamma - c, c / 2],
  });
}

/** Fulton's (2004) pairs of AB3 with an implicit Adams scheme of order 2 or 3, in which the new level weighs θ. */
export function semiImplicitAB3(order: 2 | 3, theta: number): Scheme {
  return fromCoefficients({
    name: withParameters(`SI${order}/AB3`, { θ: theta }),
    alpha: [1, -1],
    beta: [0, ...adamsWeights(3)],
    implicit: combine([1, [0, ...adamsWeights(order)]], [theta, backwardDifference(order)]),
  });
}
