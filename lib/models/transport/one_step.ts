/**
 * Methods that take a whole step from one level, in flux form.
 *
 * They move a mixing ratio `ratio` in a mass of water that goes from `firstMass` to `lastMass`, by the flow's own
 * divergence. So a uniform tracer stays uniform between the sweeps, a positive one stays positive, and the step is of
 * second order in a flow that varies.
 */
import { Checks } from "../../support/mod.ts";
import { OWN_STEP } from "../own_step.ts";
import { type Axis, perAxis, sum } from "./axes.ts";
import { courantRates } from "./numbers.ts";
import type { TransportMethodSettings } from "./options.ts";
import type { Problem } from "./problem.ts";
import type { Stencil } from "./stencil.ts";
import { calmedAtShores, hasRest } from "./vocabulary.ts";

/** The most cells that a semi-Lagrangian step may cross when it is written as a stencil. */
const LONGEST_REACH = 20;

/** Wraps the lines that define `content`, the mass of tracer after the flow, in Strang's splitting with all the rest. */
function wholeStep(problem: Problem, lines: string): Stencil {
  const { advective, moving } = problem;
  const moved = moving.length === 0 ? "before" : `content / ${advective ? "lastMass" : "room"}`;
  return {
    lines: `
      halfEuler(f) = f + deltaT / 2 * rest(f)
      halfStep(f) = ${hasRest(problem) ? "(f + halfEuler(halfEuler(f))) / 2" : "f"}
      before = halfStep(c)
      firstMass = room * max(1 + deltaT / 2 * divergence, 1e-3)
      lastMass = room * max(1 - deltaT / 2 * divergence, 1e-3)
      ratio = ${advective ? "before" : "before * (room / firstMass)"}
      content0 = ${advective ? "firstMass" : "room"} * before
      ${moving.length === 0 ? "" : lines}`,
    next: { c: `smoothed(halfStep(${moved}))` },
    scheme: OWN_STEP,
    drains: !problem.uniform && moving.length > 0,
  };
}

/** A flux between two cells of water over the time `span`, of a ratio `f` in a mass `mass`. */
export type SweepFlux = (axis: Axis) => string;

/** The flux of Lax and Wendroff and its kin, with a slope made from the jumps `far` and `near`. */
export const tracedFlux = (slope: string): SweepFlux => ({ X, low, high, spacing }) =>
  `donor${X}(f, flow${X}) + abs(flow${X}) / 2 *
    (1 - abs(flow${X}) * span / ${spacing} / (flow${X} > 0 ? ${low}(mass) : ${high}(mass))) *
    (${slope.replaceAll("far", `farJump${X}(f)`).replaceAll("near", `jump${X}(f)`)})`;

/** The flux of Lax and Friedrichs. */
export const laxFriedrichsFlux: SweepFlux = ({ X, low, high, spacing }) =>
  `flow${X} * (${low}(f) + ${high}(f)) / 2 -
    min(gap${X}, ${low}(mass), ${high}(mass)) * ${spacing} / (2 * span) * step${X}(f)`;

/** One sweep for each axis. Where they do not commute, x is swept for half the step before and after y. */
export function bySweeps(problem: Problem, flux: SweepFlux, limited: boolean): Stencil {
  const { moving, uniform } = problem;
  const inner = (axis: Axis): string => limited ? flux(axis) : calmedAtShores(problem, axis, "f", flux(axis));
  const sweeps: [Axis, number][] = moving.length < 2 || uniform
    ? moving.map((axis) => [axis, 1])
    : [[moving[0], 0.5], [moving[1], 1], [moving[0], 0.5]];
  const lines = sweeps.map(([{ X }, share], k) => `
    content${k + 1} = content${k} - ${share} * deltaT * net${X}(swept${X}(ratio${k}, mass${k}, ${share} * deltaT))
    mass${k + 1} = ${uniform ? "1" : `max(mass${k} - ${share} * deltaT * net${X}(flow${X}), 1e-3 * room)`}
    ratio${k + 1} = content${k + 1} / mass${k + 1}`);
  return wholeStep(
    problem,
    `
    ${perAxis(moving, (axis) => `swept${axis.X}(f, mass, span) = carried${axis.X}(f, ${inner(axis)})`)}
    ratio0 = ratio
    mass0 = firstMass
    ${lines.join("")}
    content = content${sweeps.length}`,
  );
}

/** The flow that undoes the diffusion of the upwind pass before, at pass k. */
function antidiffusiveFlow(axis: Axis, cross: Axis | undefined, k: number): string {
  const { X, low, high, mean, spacing } = axis;
  const [flow, size] = [`flow${k - 1}${X}`, `abs(ratio${k})`];
  const along =
    `(abs(${flow}) - ${flow} ** 2 * deltaT / ${spacing} / ${mean}(room)) * contrast(${high}(${size}), ${low}(${size}))`;
  if (!cross) return along;
  const pair = (cells: number): string => {
    const value = `(${cross.shift("wet", cells)} > 0 ? ${cross.shift(size, cells)} : ${size})`;
    return `${low}(${value}) + ${high}(${value})`;
  };
  return `${along} - ${flow} * ${mean}(${cross.mean}(flow${
    k - 1
  }${cross.X})) * deltaT / (2 * ${cross.spacing} * ${mean}(room)) *
    contrast(${pair(1)}, ${pair(-1)})`;
}

/** Smolarkiewicz's (1984) MPDATA or, as printed, the form of Røed (2016) with the antidiffusive flow at the centres. */
export function mpdata(problem: Problem, { passes, scale, printed }: TransportMethodSettings): Stencil {
  const { moving, check, grid } = problem;
  if (printed && (grid.dimensions > 1 || passes > 1)) {
    throw check.range('"mpdata" as printed has one pass, on a line; leave printed out');
  }
  const pass = (k: number, flux: (axis: Axis) => string): string => `
    content${k + 1} = content${k} - deltaT * ${sum(moving.map((axis) => `net${axis.X}(${flux(axis)})`))}
    ratio${k + 1} = content${k + 1} / lastMass`;
  const corrections = Array.from({ length: passes }, (_, index) => {
    const k = index + 1;
    const flows = perAxis(
      moving,
      (axis) =>
        `flow${k}${axis.X} = inside${axis.X} ? sharpening * (${
          antidiffusiveFlow(axis, moving.find((other) => other !== axis), k)
        }) : 0`,
    );
    return flows + pass(k, ({ X }) => `inside${X} ? donor${X}(ratio${k}, flow${k}${X}) : 0`);
  });
  const asPrinted = `
    back = sharpening * abs(u) * (1 - abs(u) * deltaT / deltaX) / 2 * ax(stepX(ratio1)) / (ratio1 + 1e-15)
    ${pass(1, () => "insideX ? west(max(back, 0) * ratio1) + east(min(back, 0) * ratio1) : 0")}`;
  const stencil = wholeStep(
    problem,
    `
    contrast(a, b) = a + b > 0 ? (a - b) / (a + b) : 0
    ${perAxis(moving, ({ X }) => `flow0${X} = flow${X}`)}
    ${pass(0, ({ X }) => `carried${X}(ratio, donor${X}(ratio, flow${X}))`)}
    ${printed ? asPrinted : corrections.join("\n")}
    content = content${passes + 1}`,
  );
  return { ...stencil, parameters: { sharpening: scale } };
}

/** Lagrange's interpolation of `f` at a departure point, which lies less than `reach` cells away along an axis. */
function interpolation({ X, velocity, spacing, shift }: Axis, degree: number, reach: number): string {
  const between = (below: number): string => {
    const points = Array.from({ length: degree + 1 }, (_, k) => below + k - (degree - 1) / 2);
    const weight = (own: number): string[] =>
      points.filter((other) => other !== own).map((other) => `(from${X} - (${other})) / (${own - other})`);
    return sum(points.map((own) => [shift("f", own), ...weight(own)].join(" * ")));
  };
  const cells = Array.from({ length: 2 * reach - 1 }, (_, k) => k - reach);
  return `
    from${X} = -${velocity} * deltaT / ${spacing}
    departed${X}(f) = ${cells.map((k) => `from${X} < ${k + 1} ? ${between(k)} : `).join("")}${between(reach - 1)}`;
}

/** Interpolation at the departure points, and then all the rest. */
export function semiLagrangian(problem: Problem, { degree }: TransportMethodSettings): Stencil {
  const still = wholeStep({ ...problem, moving: [] }, "");
  const written = (dt: number): Stencil => {
    const reach = Math.floor(dt * courantRates(problem, 0).fastest) + 1;
    if (reach > LONGEST_REACH) {
      throw new Checks("find dispersion").range(`the Courant number must be below ${LONGEST_REACH}; lower dt`);
    }
    const departed = problem.moving.reduce((f, { X }) => `departed${X}(${f})`, "c");
    const lines = still.lines + perAxis(problem.moving, (axis) => interpolation(axis, degree, reach));
    return { ...still, lines, next: { c: `smoothed(halfStep(halfStep(${departed})))` } };
  };
  return { ...still, departures: degree, written };
}
