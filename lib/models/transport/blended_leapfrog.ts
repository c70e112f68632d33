/** Two parts upwind leapfrog and one part regular, on cut cells. See Sukhinov et al. (2022). */
import { scheme } from "../../schemes/mod.ts";
import { perAxis } from "./axes.ts";
import type { Problem } from "./problem.ts";
import type { Carry, Stencil } from "./stencil.ts";
import { levelLines } from "./upwind_leapfrog.ts";
import { entering, hasShores, onFaces } from "./vocabulary.ts";

/**
 * `changeX(f, earlier, extra)`: a sweep's increment from the one before. Where water enters, it is clean. At a shore the
 * blend feeds a mode that nothing damps, so there it can be `calmed` into the upwind scheme.
 */
function sweepLines(problem: Problem, calmed = hasShores(problem)): string {
  return levelLines(problem) + perAxis(problem.axes, (axis) => {
    const { X, velocity, low, high, shift } = axis;
    const lean = (up: string, down: string, s: number): string =>
      `${
        calmed ? `atShore > 0 ? extra / 2 - (${up}(open${X}) > 0 ? ${up}(pull${X}(f)) : 0) : ` : ""
      }blend(${up}(open${X}), ${down}(open${X}), ${up}(pull${X}(f)), ${down}(pull${X}(f)), ${
        shift("wet * earlier", -s)
      }, earlier, extra)`;
    return `
      open${X} = ${onFaces(problem.sides, axis, `gap${X}`, (side) => `${entering(side)} ? gap${X} : 0`)}
      pull${X}(f) = nu${X} * d${X}(wet * f)
      change${X}(f, earlier, extra) = ${velocity} >= 0 ? (${lean(low, high, 1)}) : (${lean(high, low, -1)})`;
  }) + `
    blend(up, down, pullUp, pullDown, earlierUp, earlier, extra) =
      (extra * 1.5 * (up + down) - 5 * up * pullUp - min(up, down) * pullDown - 2 * up * earlierUp -
        (up + down) / 2 * earlier) / max(2 * up + (up + down) / 2, 1e-30)`;
}

const minus = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, at) => value - b[at]);

/** As printed, each sweep keeps its own last increment, which the other fails to move: it is unstable in oblique flow. */
function asPrinted(problem: Problem): Stencil {
  const history = (c: Float64Array, carry: Carry): Record<string, Float64Array> => {
    const between = carry(c, [0, -1]);
    return { lastX: minus(between, carry(c, [-1, -1])), lastY: minus(c, between) };
  };
  return {
    lines: `${sweepLines(problem, false)}
      alongX = changeX(c, lastX, 0)
      alongY = changeY(c + alongX, lastY, 0)`,
    next: { c: "settled(c + alongX + alongY)", lastX: "alongX", lastY: "alongY" },
    scheme: scheme("Euler"),
    beginning: { steps: 0, history },
  };
}

/** On a plane the tracer is also kept one step behind in x, in y and in both, so that the sweeps commute. */
export function blendedLeapfrog(problem: Problem, printed: boolean): Stencil {
  if (problem.axes.length === 1) {
    return {
      lines: `${sweepLines(problem)}
        reacted(f) = smoothed(f + deltaT * (gain(f) - decay * f))
        early = settled(c)`,
      next: { c: "reacted(c + changeX(c, c - cOld, 2 * deltaT * diffusion(c)))", cOld: "reacted(c)" },
      scheme: scheme("Euler"),
      beginning: { steps: 1 },
    };
  }
  if (printed) return asPrinted(problem);
  return {
    lines: `${sweepLines(problem)}
      swept = c + changeX(c, c - behindX, 0)
      sweptBehindY = behindY + changeX(behindY, behindY - behindBoth, 0)`,
    next: {
      c: "settled(swept + changeY(swept, swept - sweptBehindY, 0))",
      behindX: "settled(c + changeY(c, c - behindY, 0))",
      behindY: "settled(swept)",
      behindBoth: "settled(c)",
    },
    companions: ["behindX", "behindY", "behindBoth"],
    scheme: scheme("Euler"),
    beginning: {
      steps: 0,
      history: (c, carry) => ({
        behindX: carry(c, [-1, 0]),
        behindY: carry(c, [0, -1]),
        behindBoth: carry(c, [-1, -1]),
      }),
    },
  };
}
