/** The catalogue of transport methods. */
import { scheme } from "../../schemes/mod.ts";
import { type Checks, isPlainObject, show } from "../../support/mod.ts";
import { blendedLeapfrog } from "./blended_leapfrog.ts";
import { byFaceValues, centred, dufortFrankel, filteredEuler, type Flux, stelling, upstream } from "./face_values.ts";
import { bySweeps, laxFriedrichsFlux, mpdata, semiLagrangian, tracedFlux } from "./one_step.ts";
import type { TransportMethod, TransportMethodSettings, TransportOptions } from "./options.ts";
import type { Problem } from "./problem.ts";
import { LIMITERS } from "./slopes.ts";
import type { Stencil } from "./stencil.ts";
import * as kim from "./upwind_leapfrog.ts";

/** A method, and what it claims. */
export interface Method {
  /** Its order in a uniform flow, at a fixed Courant number that is small enough for its scheme not to lower it. */
  readonly order: number;
  /** Whether it solves u·∇c alone, and so keeps the mass only where the flow has no divergence. */
  readonly advective?: boolean;
  /** Whether a tracer of one sign keeps that sign. */
  readonly positive?: boolean;
  /** Whether it makes wiggles beyond a cell Péclet number of 2. */
  readonly central?: boolean;
  /** Whether it needs whole cells, and so takes no `shape`. */
  readonly wholeCells?: boolean;
  readonly linesOnly?: boolean;
  readonly settings?: readonly (keyof TransportMethodSettings)[];
  /** Its equations. The spectral method has none. */
  readonly write?: (problem: Problem, settings: TransportMethodSettings) => Stencil;
}

const withScheme = (order: number, flux: Flux, name: string, claims: Partial<Method> = {}): Method => (
  { order, ...claims, write: (problem) => byFaceValues(problem, flux, scheme(name), claims.positive) }
);
const traced = (slope: string, positive = false): Method => (
  { order: 2, positive, write: (problem) => bySweeps(problem, tracedFlux(slope), positive) }
);
const leaping = (order: number, write: Method["write"], claims: Partial<Method> = {}): Method => (
  { order, advective: true, wholeCells: true, write, ...claims }
);

/** Every method, by name. */
export const METHODS: Readonly<Record<TransportMethod, Method>> = {
  "upwind": withScheme(1, upstream("0"), "Euler", { positive: true }),
  "upwind2": withScheme(2, upstream("far"), "SSPRK3"),
  "upwind3": withScheme(3, upstream("(far + 2 * near) / 3"), "SSPRK3"),
  "koren": {
    order: 2,
    positive: true,
    write: (problem) => ({
      ...byFaceValues(problem, upstream(LIMITERS.koren), scheme("SSPRK3"), true),
      boundedShare: 1 / 2,
    }),
  },
  "centred": withScheme(2, centred(), "RK4", { central: true }),
  "centred4": withScheme(4, centred("-1 / 12"), "RK4", { central: true }),
  "centred6": withScheme(6, centred("-7 / 60", "1 / 60"), "RK4", { central: true }),
  "ftcs": withScheme(1, centred(), "Euler", { central: true }),
  "theta": {
    order: 2,
    central: true,
    settings: ["theta"],
    write: (problem, { theta }) => byFaceValues(problem, centred(), scheme("theta", { theta })),
  },
  "dufort-frankel": { order: 2, central: true, write: dufortFrankel },
  "filtered-upwind": {
    order: 1,
    settings: ["tau"],
    write: (problem, { tau }) => byFaceValues(problem, upstream("0"), filteredEuler(tau)),
  },
  "stelling": { order: 2, write: stelling },
  "lax-friedrichs": { order: 1, positive: true, write: (problem) => bySweeps(problem, laxFriedrichsFlux, true) },
  "lax-wendroff": traced("near"),
  "beam-warming": traced("far"),
  "fromm": traced("(far + near) / 2"),
  "minmod": traced(LIMITERS.minmod, true),
  "mc": traced(LIMITERS.mc, true),
  "superbee": traced(LIMITERS.superbee, true),
  "van-leer": traced(LIMITERS["van-leer"], true),
  "mpdata": { order: 2, positive: true, settings: ["passes", "scale", "printed"], write: mpdata },
  "semi-lagrangian": leaping(3, semiLagrangian, { settings: ["degree"] }),
  "spectral": { order: 4, wholeCells: true },
  "upwind-leapfrog": leaping(2, kim.upwindLeapfrog),
  "upwind-leapfrog4": leaping(4, kim.upwindLeapfrogInSpace),
  "upwind-leapfrog4-compact": leaping(4, (problem, { printed }) => kim.upwindLeapfrogCompact(problem, printed), {
    settings: ["printed"],
  }),
  "upwind-leapfrog4-time": leaping(4, kim.upwindLeapfrogInTime),
  "upwind-leapfrog6": leaping(6, kim.upwindLeapfrogSixth, { linesOnly: true }),
  "leapfrog4": leaping(4, kim.regularLeapfrogFourth, { linesOnly: true }),
  "blended-leapfrog": leaping(2, (problem, { printed }) => blendedLeapfrog(problem, printed), {
    settings: ["printed"],
    wholeCells: false,
  }),
};

/** The option `method`, with its settings filled in. */
export function checkedMethod(
  given: TransportOptions["method"] = "mc",
  check: Checks,
): { name: TransportMethod; settings: TransportMethodSettings } {
  const asked = isPlainObject(given) ? given as Exclude<typeof given, string> : { name: given as TransportMethod };
  const name = check.choice(
    asked === given ? "method.name" : "method",
    asked.name,
    Object.keys(METHODS) as TransportMethod[],
  );
  check.options(asked, ["name", ...METHODS[name].settings ?? []], `method "${name}"`);
  const { passes = 1, scale = 1, theta = 0.5, tau = 2 / 3, degree = 3, printed = false } = asked as Partial<
    TransportMethodSettings
  >;
  if (![1, 3, 5, 7].includes(degree)) throw check.range(`method.degree must be 1, 3, 5 or 7, got ${show(degree)}`);
  return {
    name,
    settings: {
      passes: check.number("method.passes", passes, { min: 1, max: 4, integer: true }),
      scale: check.number("method.scale", scale, { min: 0, max: 2 }),
      theta: check.number("method.theta", theta, { min: 0, max: 1 }),
      tau: check.number("method.tau", tau, { min: 0, below: 2 }),
      degree,
      printed: check.boolean("method.printed", printed),
    },
  };
}
