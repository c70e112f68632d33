import { Checks, show } from "../support/mod.ts";
import { lookUp } from "./_names.ts";
import { Parameters } from "./_parameters.ts";
import { adamsBashforth } from "./adams_bashforth.ts";
import { LEENDERTSE, PEACEMAN_RACHFORD, STELLING } from "./alternating.ts";
import { FAMILIES, type Family } from "./families.ts";
import { hora, horaw, raw, robertAsselin, type TimeFilter } from "./filters.ts";
import { MAGAZENKOV } from "./interrupted_leapfrog.ts";
import { leapfrog } from "./leapfrog.ts";
import { fromCoefficients } from "./multistep.ts";
import {
  adamsMoulton,
  backwardDifferentiation,
  imexAdams,
  imexBackward,
  thetaAdams,
  thetaScheme,
} from "./multistep_families.ts";
import { adamsBashforthMoulton, KURIHARA, VARAH } from "./predictor_corrector.ts";
import { ARS443, EULER, fromTableau, MIDPOINT, RK4 } from "./runge_kutta.ts";
import { lorenzCycle, lowStorage, nested } from "./runge_kutta_families.ts";
import type { Scheme } from "./scheme.ts";
import { ros3 } from "./splitting.ts";

const SINGLE: readonly Scheme[] = [
  EULER,
  nested("Matsuno", [1, 1]),
  MIDPOINT,
  // Kutta's scheme, which Klöwer's (2017) model uses.
  fromTableau({ name: "RK3", a: [[], [1 / 2], [-1, 2]], b: [1 / 6, 2 / 3, 1 / 6] }),
  RK4,
  fromTableau({ name: "SSPRK2", a: [[], [1]], b: [1 / 2, 1 / 2] }),
  fromTableau({ name: "SSPRK3", a: [[], [1], [1 / 4, 1 / 4]], b: [1 / 6, 1 / 6, 2 / 3] }),
  fromTableau({
    name: "SSPRK(4,3)",
    a: [[], [1 / 2], [1 / 2, 1 / 2], [1 / 6, 1 / 6, 1 / 6]],
    b: [1 / 6, 1 / 6, 1 / 6, 1 / 2],
  }),
  // Ketcheson (2008): Euler steps of Δt/6, of which the first five count for less from the sixth stage on.
  fromTableau({
    name: "SSPRK(10,4)",
    a: Array.from({ length: 10 }, (_, i) => Array.from({ length: i }, (_, j) => i >= 5 && j < 5 ? 1 / 15 : 1 / 6)),
    b: new Array<number>(10).fill(1 / 10),
  }),
  lowStorage("Williamson RK3", [0, -5 / 9, -153 / 128], [1 / 3, 15 / 16, 8 / 15]),
  // Carpenter and Kennedy (1994).
  lowStorage("Carpenter-Kennedy RK4", [
    0,
    -567301805773 / 1357537059087,
    -2404267990393 / 2016746695238,
    -3550918686646 / 2091501179385,
    -1275806237668 / 842570457699,
  ], [
    1432997174477 / 9575080441755,
    5161836677717 / 13612068292357,
    1720146321549 / 2090206949498,
    3134564353537 / 4481467310338,
    2277821191437 / 14882151754819,
  ]),
  lorenzCycle(3),
  nested("Wicker-Skamarock RK3", [1 / 3, 1 / 2, 1]),
  nested("Jameson", [1 / 4, 1 / 3, 1 / 2, 1]),
  // The stages that Durran (1991) prints are of first order. These have the errors that he lists.
  nested("Young A", [1 / 4, 1 / 2, 1]),
  ...[1, 2, 3, 4, 5, 6].map(adamsBashforth),
  ...[3, 4].map(adamsBashforthMoulton),
  leapfrog(),
  MAGAZENKOV,
  KURIHARA,
  thetaScheme(1, "backward Euler"),
  thetaScheme(1 / 2, "trapezoidal"),
  fromTableau({ name: "implicit midpoint", a: [[1 / 2]], b: [1] }),
  ...[3, 4, 5].map(adamsMoulton),
  ...[2, 3, 4, 5, 6].map(backwardDifferentiation),
  fromCoefficients({ name: "Milne-Simpson", alpha: [1, 0, -1], beta: [1 / 3, 4 / 3, 1 / 3] }),
  ros3(false),
  ros3(true),
  PEACEMAN_RACHFORD,
  LEENDERTSE,
  STELLING,
  thetaAdams(1 / 2, 1, "fractional step"),
  imexAdams(5 / 6, 0, "T1-AB3"),
  imexAdams(3 / 8, 1 / 8, "MCN-AX2+"),
  imexAdams(1 / 2, 1 / 2, "AM2*-AX2*"),
  imexAdams(5 / 6, 3 / 2, "AI2*-AB3"),
  imexBackward(0, 0, "BDF2-BX2"),
  imexBackward(1 / 2, 0, "BDF2-BX2*"),
  imexBackward(2 / 3, 1 / 3, "BI2*-BX3*"),
  VARAH,
  fromTableau(ARS443),
];

/** Leapfrog with a filter, explicit and semi-implicit. The defaults are those of the filters' authors. */
function filtered(name: string, keys: string[], filter: (p: Parameters) => TimeFilter): [string, Family][] {
  return [
    [`LF-${name}`, [keys, (p) => leapfrog({ filter: filter(p) })]],
    [`T2-LF-${name}`, [[...keys, "theta"], (p) => leapfrog({ filter: filter(p), theta: p.number("theta", 1 / 2) })]],
  ];
}

const ENTRIES = new Map<string, Family>([
  ...SINGLE.map((one): [string, Family] => [one.name, [[], () => one]]),
  ["T2-LF", [["theta"], (p) => leapfrog({ theta: p.number("theta", 1 / 2) })]],
  ...filtered("RA", ["nu"], (p) => robertAsselin({ nu: p.number("nu", 0.2) })),
  ...filtered("RAW", ["nu", "alpha"], (p) => raw({ nu: p.number("nu", 0.2), alpha: p.number("alpha", 0.53) })),
  ...filtered("hoRA", ["beta"], (p) => hora({ beta: p.number("beta", 0.4) })),
  ...filtered("hoRAW", ["beta", "alpha"], (p) => horaw({ beta: p.number("beta", 0.2), alpha: p.number("alpha", 0.3) })),
  ...Object.entries(FAMILIES),
]);

/** The name of every scheme and family. */
export const SCHEME_NAMES: readonly string[] = [...ENTRIES.keys()];

/**
 * A scheme by the name that the papers print; docs/schemes.md lists them. Case, spaces and dashes do not matter,
 * and abbreviations may be written out, as in `"Adams-Bashforth 3"`.
 *
 * @param name Such as `"RK3"`, `"AI2*-AB3"` or `"DLN"`.
 * @param parameters Those of a family, such as `{ delta: 0.5 }`. Each has a default.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { oscillationLimit, scheme } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(scheme("RK3")), Math.sqrt(3), 1e-6);
 * assertAlmostEquals(oscillationLimit(scheme("stabilised RK", { stages: 7 })), 6, 1e-6);
 * ```
 */
export function scheme(name: string, parameters: Readonly<Record<string, unknown>> = {}): Scheme {
  const finding = new Checks("find scheme");
  const { found, implied } = lookUp(finding.string("name", name), SCHEME_NAMES, finding);
  const [keys, build] = ENTRIES.get(found)!;
  const check = new Checks(`build ${found}`);
  const [unwanted] = keys.length === 0 ? Object.keys(check.record("parameters", parameters)) : [];
  if (unwanted !== undefined) throw check.type(`it takes no parameters, got ${show(unwanted)}`);
  const given = check.options(parameters, keys);
  const twice = Object.keys(implied).find((key) => given[key] !== undefined);
  if (twice) throw check.type(`${show(name)} gives ${twice} already; leave it out of the parameters`);
  return build(new Parameters(check, { ...given, ...implied }));
}

/** Every scheme that has a name, and each family's default member. */
export const CATALOGUE: readonly Scheme[] = [...ENTRIES].map(([name, [, build]]) =>
  build(new Parameters(new Checks(`build ${name}`), {}))
);
