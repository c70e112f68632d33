/** How the equations are divided for the schemes that take long steps. Explicit schemes see none of this. */
import { CENTRE, type Quantity, sampleQuantity, waterMask } from "../../grids/mod.ts";
import { isImplicit, isSplit, type Scheme, solvesByTurns } from "../../schemes/mod.ts";
import type { Checks } from "../../support/mod.ts";
import { AXES, openSegments, type Segment, sumOf } from "../sea/mod.ts";
import { memoryField, memoryRates } from "./open_sides.ts";
import type { Relief } from "./relief.ts";

/** The terms marked as implicit: the linear gravity waves, those with rotation, or all that act along y. */
export type Division = "waves" | "turning waves" | "axes";

/** The division that a scheme needs, if any. */
export function divisionFor(scheme: Scheme, implicitCoriolis: boolean): Division | undefined {
  const plan = scheme.plan();
  if (solvesByTurns(plan)) return "axes";
  return isImplicit(plan) || isSplit(plan) ? implicitCoriolis ? "turning waves" : "waves" : undefined;
}

/** The kinds of open side whose fast terms do not fit a Helmholtz problem. */
const EXPLICIT_ONLY = ["absorbing", "orlanski", "gradient"];

/** Refuses a scheme that would leave the fast terms of an open side explicit. */
export function requireLongSteps(scheme: Scheme, segments: readonly Segment[], check: Checks): void {
  const side = segments.find(({ kind }) => EXPLICIT_ONLY.includes(kind));
  if (!side || !isImplicit(scheme.plan()) || !isSplit(scheme.plan())) return;
  throw check.range(
    `${scheme.name} cannot take the "${side.kind}" condition of ${side.name} implicitly; make that side "radiation", or ` +
      'use an explicit scheme such as rk4() or leapfrog(), or a fully implicit one such as scheme("theta")',
  );
}

/** The share of the wave speed that a gale or a tide is taken to drive in the shallows. */
const LATENT_FROUDE = 0.15;
/** The largest rate of explicit damping, times the step, that every long-step scheme bears. */
const BRAKING = 0.5;

/** The longest step at which quadratic drag, which is explicit and nil at rest, stays stable once the water moves, s. */
export function stepUnderDrag({ grid, depthAt }: Relief, drag: Quantity, gravity: number, check: Checks): number {
  if (drag === 0) return Infinity;
  const mask = waterMask(grid);
  const most = sampleQuantity(drag, grid, CENTRE, { name: "drag", check })
    .reduce((most, own, cell) => mask?.[cell] === 0 ? most : Math.max(most, own / Math.sqrt(depthAt(cell))), 0);
  return BRAKING / (2 * LATENT_FROUDE * Math.sqrt(gravity) * most);
}

/** The part of an open side's outward transport that moves as fast as the waves. */
function fastTransport(side: Segment): string {
  const leaving = "lagged(sqrt(g * H) * eta)";
  const own = side.kind === "level"
    ? `H * ${memoryField(side)}`
    : ["velocity", "discharge"].includes(side.kind)
    ? "0"
    : leaving;
  return side.active ? `${side.active} ? ${own} : ${leaving}` : own;
}

/** The terms along x and those along y. */
export type Pair = [string, string];

/** A term that belongs to one axis. */
export const alongAxis = (axis: number, term: string): Pair => axis === 0 ? [term, "0"] : ["0", term];

/** The rule for a field. `rate` is its whole tendency, and `fast` that of its waves. */
export function ruleFor(
  field: string,
  division: Division | undefined,
  rate: Pair,
  fast: Pair,
): string {
  if (!division) return `dt(${field}) = ${sumOf(rate)}`;
  if (division === "axes") {
    return `dt(${field}) = ${rate[0]} + implicit(${rate[1]})\nstiff(${field}) = ${fast[0]} + implicit(${fast[1]})`;
  }
  return `dt(${field}) = ${sumOf(rate)} - (${sumOf(fast)}) + implicit(${sumOf(fast)})`;
}

/** The rule for the velocity that an open side remembers. */
function memoryRule({ field, rate, sides }: ReturnType<typeof memoryRates>[number], division: Division): string {
  const { X, index } = AXES[sides[0].axis];
  const fast = sumOf(
    sides.filter(({ kind }) => kind === "level")
      .map(({ mark, active }) => `(${mark} == 1 && ${active ?? "1 > 0"} ? 2 * g * eta / delta${X} : 0)`),
  );
  return ruleFor(field, division, alongAxis(index, rate), alongAxis(index, fast));
}

/** The rules for every field. */
export function dividedRules(division: Division, segments: readonly Segment[], exchanges: boolean): string {
  const [fastU, fastV] = AXES.map(({ index, low, high }) =>
    sumOf(
      openSegments(segments).filter(({ axis }) => axis === index).map((side) =>
        `${side.outward} * ${side.outward > 0 ? low : high}(${side.mark} == 1 ? (${fastTransport(side)}) : 0)`
      ),
    )
  );
  const turning = Number(division !== "waves");
  return `
  restU = ax(H * wet) * u
  restV = ay(H * wet) * v
  restQ = ${turning} * f * max(wetShare, 0.25) / ay(ax(H * wet))
  ${ruleFor("u", division, ["uRate", "0"], ["ay(restQ * ax(m * restV)) / m - g * dx(eta)", "0"])}
  ${ruleFor("v", division, ["0", "vRate"], ["0", "-ax(restQ * ay(restU)) - g * dy(eta)"])}
  ${
    ruleFor("eta", division, ["source - div(U, 0)", "-div(0, V)"], [
      `-div(restU + ${fastU}, 0)`,
      `-div(0, restV + ${fastV})`,
    ])
  }
  ${
    exchanges
      ? ruleFor("entered", division, ["source - div(openU, 0)", "-div(0, openV)"], [
        `-div(${fastU}, 0)`,
        `-div(0, ${fastV})`,
      ])
      : ""
  }
  ${memoryRates(openSegments(segments)).map((memory) => memoryRule(memory, division)).join("\n")}`;
}
