/** The schemes that take parameters, with the default and the range of each. */
import { show } from "../support/mod.ts";
import { requireSum } from "./_consistency.ts";
import type { Parameters } from "./_parameters.ts";
import { deltaForm } from "./alternating.ts";
import { dln, filteredBackwardEuler } from "./filtered_implicit.ts";
import { delousedLeapfrog, restartedLeapfrog } from "./interrupted_leapfrog.ts";
import {
  imexAdams,
  imexBackward,
  imexTwoStep,
  jeltschNevanlinna,
  semiImplicitAB3,
  thetaAdams,
  thetaScheme,
} from "./multistep_families.ts";
import { extrapolatedBdf2 } from "./predictor_corrector.ts";
import { MIDPOINT, RK4 } from "./runge_kutta.ts";
import { convergedCrankNicolson, iteratedCrankNicolson, lorenzCycle, stabilised } from "./runge_kutta_families.ts";
import type { Scheme, Trigger } from "./scheme.ts";
import { splitting, type Substep } from "./splitting.ts";
import { forwardBackward, staggeredLeapfrog, unalignedLeapfrog } from "./staggered.ts";

/** The names of a family's parameters, and what builds a member from them. */
export type Family = readonly [parameters: readonly string[], build: (parameters: Parameters) => Scheme];

const SHARE = { min: 0, max: 1 };
const PERIOD = { min: 2, max: 10000, integer: true };

function crankNicolson(p: Parameters): Scheme {
  const tolerance = p.number("tolerance", undefined, { min: 1e-15, below: 1 });
  if (tolerance === undefined) {
    return iteratedCrankNicolson(p.number("iterations", 2, { min: 1, max: 50, integer: true }));
  }
  if (p.given.iterations !== undefined) throw p.check.type("give either iterations or tolerance, not both");
  return convergedCrankNicolson(tolerance);
}

function deloused(p: Parameters): Scheme {
  const { check, given: { monitor, threshold, gap } } = p;
  if (monitor === undefined) {
    if (threshold !== undefined || gap !== undefined) throw check.type("threshold and gap need a monitor; give one");
    return delousedLeapfrog(p.number("every", 20, PERIOD), undefined);
  }
  if (typeof monitor !== "function" && typeof monitor !== "string") {
    throw check.type(`monitor must be a function (y, t) or the name of a model's diagnostic, got ${show(monitor)}`);
  }
  return delousedLeapfrog(p.number("every", undefined, PERIOD), {
    monitor: monitor as Trigger["monitor"],
    threshold: p.number("threshold", 0, { min: 0 }),
    gap: p.number("gap", 0, { min: 0, integer: true }),
  });
}

function predictorCorrector({ check, given }: Parameters): Scheme {
  const polynomial = check.numbers("polynomial", given.polynomial ?? [0, 0, 4 / 9]);
  if (!polynomial.slice(1).some((value) => value !== 0)) throw check.range("polynomial must be of degree 1 at least");
  const terms = polynomial.map((value, power) => value * 1.5 ** power);
  requireSum(check, "the terms of polynomial at z = 3/2", terms, 1, "or the iteration is inconsistent with BDF2");
  if (Math.abs(polynomial[0]) > 1) throw check.range(`polynomial[0] must be from -1 to 1, got ${polynomial[0]}`);
  return extrapolatedBdf2(polynomial);
}

function split(kind: "Lie" | "Strang"): Family {
  const substep = (p: Parameters, name: string): Substep => p.given[name] === "exact" ? "exact" : p.oneStep(name, RK4);
  return [["first", "second"], (p) => splitting(kind, substep(p, "first"), substep(p, "second"))];
}

/** A family of Durran and Blossey's, in which b follows c along the line of stable members unless it is given. */
function imexFamily(build: (b: number, c: number) => Scheme, usual: number, least: number, slope: number): Family {
  return [["b", "c"], (p) => {
    const c = p.number("c", p.given.b === undefined ? usual : slope * p.number("b", 0) - 1, { min: least });
    return build(p.number("b", (c + 1) / slope), c);
  }];
}

const epsilon = (p: Parameters): number => p.number("epsilon", 0.1, { above: 0, below: 1 });

/** Every family, by name. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  "Lorenz N-cycle": [["cycles"], (p) => lorenzCycle(p.number("cycles", 4, { min: 1, max: 12, integer: true }))],
  "stabilised RK": [["stages"], (p) => stabilised(p.number("stages", 5, { min: 2, max: 12, integer: true }))],
  "iterated Crank-Nicolson": [["iterations", "tolerance"], crankNicolson],
  "Jeltsch-Nevanlinna 3": [["epsilon"], (p) => jeltschNevanlinna(3, epsilon(p))],
  "Jeltsch-Nevanlinna 4": [["epsilon"], (p) => jeltschNevanlinna(4, epsilon(p))],
  "van der Houwen PC": [["polynomial"], predictorCorrector],
  "restarted leapfrog": [
    ["every", "restart"],
    (p) => restartedLeapfrog(p.number("every", 20, PERIOD), p.oneStep("restart", MIDPOINT)),
  ],
  "deloused leapfrog": [["every", "monitor", "threshold", "gap"], deloused],
  "forward-backward": [["order"], (p) => forwardBackward(p.groups("order"))],
  "staggered leapfrog": [["half", "aligned"], (p) => {
    const build = p.check.boolean("aligned", p.given.aligned ?? true) ? staggeredLeapfrog : unalignedLeapfrog;
    return build(p.groups("half")?.flat());
  }],
  "theta": [["theta"], (p) => thetaScheme(p.number("theta", 0.55, SHARE))],
  "filtered backward Euler": [["tau"], (p) => filteredBackwardEuler(p.number("tau", undefined, { min: -2, below: 2 }))],
  "DLN": [["delta"], (p) => dln(p.number("delta", 2 / 3, SHARE))],
  "IMEX Adams": imexFamily(imexAdams, 1, -1, 3),
  "IMEX backward": imexFamily(imexBackward, 1 / 2, -1, 2),
  "IMEX two-step": [
    ["gamma", "c"],
    (p) => imexTwoStep(p.number("gamma", 0, { min: 0 }), p.number("c", 3 / 4, { min: 0 })),
  ],
  ...Object.fromEntries([1, 2, 3].map((order): [string, Family] => [
    `theta/AB${order}`,
    [["theta"], (p) => thetaAdams(p.number("theta", order === 2 ? 1 / 2 : 1, SHARE), order)],
  ])),
  "SI2/AB3": [["theta"], (p) => semiImplicitAB3(2, p.number("theta", 5 / 4, { min: 0 }))],
  "SI3/AB3": [["theta"], (p) => semiImplicitAB3(3, p.number("theta", 1 / 2, { min: 0 }))],
  "ADI": [["theta"], (p) => deltaForm(p.number("theta", 1 / 2, { above: 0, max: 1 }))],
  "Lie": split("Lie"),
  "Strang": split("Strang"),
};
