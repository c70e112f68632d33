/** The Courant and Péclet numbers of a problem, and the checks that rest on its values. */
import type { Stability } from "../../analysis/mod.ts";
import { cellWidth, CENTRE, Forcing, formatPosition, waterMask, waterTest } from "../../grids/mod.ts";
import { formatNumber, warn } from "../../support/mod.ts";
import { resolvingStep, withPeaks } from "../looks.ts";
import { firstTime, type Input, isSteady, largestOf, rangeOf, readerOf } from "../readers.ts";
import { extremesOf, type Problem } from "./problem.ts";

/** Shares of the decay time: the most that an explicit method's default step takes, and what is always short enough. */
const DECAY = { coarse: 0.25, fine: 0.01 };

/** Calls `visit` for each cell of water with the inputs' values there, and the cell's widths. */
function survey(
  { grid, check, axes, cut }: Problem,
  inputs: Readonly<Record<string, Input>>,
  time: number,
  visit: (values: Float64Array, widths: readonly number[], i: number, j: number) => void,
): void {
  const uniform = Object.values(inputs).every((input) => typeof input === "number") && !grid.geographic && !cut;
  const tables = Object.entries(inputs).map(([name, input]) =>
    typeof input === "number" ? input : readerOf(name, input, grid, CENTRE, check)(Math.max(time, firstTime(input)))
  );
  const [mask, values] = [waterMask(grid), new Float64Array(tables.length)];
  for (let j = 0, at = 0; j < grid.y.length; j++) {
    const widths = axes.map(({ index }) => cellWidth(grid, index, grid.y[j]));
    for (let i = 0; i < grid.x.length; i++, at++) {
      if (mask?.[at] === 0) continue;
      for (let k = 0; k < tables.length; k++) {
        values[k] = typeof tables[k] === "number" ? tables[k] as number : (tables[k] as Float64Array)[at];
      }
      visit(values, widths, i, j);
      if (uniform) return;
    }
  }
}

const flowInputs = ({ velocity: [x, y = 0], diffusivity }: Problem): Record<string, Input> => (
  { "velocity.x": x, "velocity.y": y, diffusivity }
);

/** Over the step: the largest Courant number along an axis, the least of the leading ones, and the diffusion number. */
export function courantRates(problem: Problem, time: number): { fastest: number; slowest: number; diffusion: number } {
  const rates = { fastest: 0, slowest: Infinity, diffusion: 0 };
  survey(problem, flowInputs(problem), time, (values, widths) => {
    const rate = Math.max(Math.abs(values[0]) / widths[0], Math.abs(values[1]) / (widths[1] ?? 1));
    rates.fastest = Math.max(rates.fastest, rate);
    rates.slowest = Math.min(rates.slowest, rate);
    rates.diffusion = Math.max(rates.diffusion, values[2] / Math.min(widths[0], widths[1] ?? Infinity) ** 2);
  });
  return rates;
}

/** The largest share of a cell's water that the flow along one axis takes out of it in a second. */
export function drainingRate(problem: Problem, time: number): number {
  const { cut, axes } = problem;
  let most = 0;
  survey(problem, flowInputs(problem), time, (values, widths, i, j) => {
    for (const { index } of axes) {
      const ahead = Number(values[index] > 0);
      const share = cut ? cut.gap(index, i + ahead * (1 - index), j + ahead * index) / cut.room(i, j) : 1;
      most = Math.max(most, share * Math.abs(values[index]) / widths[index]);
    }
  });
  return most;
}

/** What a step means for a problem, in words. */
function stepRemark(problem: Problem, times: readonly number[], dt: number): string {
  const rates = times.map((time) => courantRates(problem, time));
  const most = (key: "fastest" | "diffusion"): number => dt * Math.max(...rates.map((one) => one[key]));
  const numbers = [["a Courant number", most("fastest")], ["a diffusion number", most("diffusion")]] as const;
  return numbers.filter(([, value], k) => value > 0 || (k === 0 && numbers[1][1] === 0))
    .map(([name, value]) => `${name} of ${formatNumber(value, 3)}`).join(" and ");
}

/** Some times, and those between them at which the flow or another rate peaks. */
export function timesToCheck(problem: Problem, times: readonly number[]): number[] {
  const { decay, parameters, grid, check } = problem;
  return withPeaks(times, { ...parameters, ...flowInputs(problem), decay }, grid, check);
}

/** A method's stability, with its numbers in words, and a step that is accurate where the limit alone would not be. */
export function withAdvice(problem: Problem, stability: Stability, times: readonly number[]): Stability {
  const { grid, check, velocity, source, decay, reaction } = problem, resolving = resolvingStep(times);
  const [lifetime, explicit] = [1 / largestOf(extremesOf("decay", decay, grid, check)), stability.limit < Infinity];
  const steps = [
    explicit && isSteady(source) && reaction === undefined ? Math.max(resolving, DECAY.fine * lifetime) : resolving,
    ...explicit
      ? [DECAY.coarse * lifetime]
      : (velocity.every(isSteady) ? [0] : times).map((time) => 1 / courantRates(problem, time).fastest),
  ];
  return { ...stability, advised: Math.min(...steps), remark: (dt) => stepRemark(problem, times, dt) };
}

/** Warns where diffusion is present but too weak to keep a centred method free of wiggles. */
export function warnOfPeclet(problem: Problem, method: string): void {
  let worst = { peclet: 2 * (1 + 1e-9), i: -1, j: -1 };
  survey(problem, flowInputs(problem), 0, (values, widths, i, j) => {
    const peclet = Math.max(Math.abs(values[0]) * widths[0], Math.abs(values[1]) * (widths[1] ?? 0)) / values[2];
    if (values[2] > 0 && peclet > worst.peclet) worst = { peclet, i, j };
  });
  if (worst.i < 0) return;
  const { grid } = problem;
  warn(
    `The cell Péclet number reaches ${formatNumber(worst.peclet, 3)} at ${
      formatPosition(grid, grid.x[worst.i], grid.y[worst.j])
    }, ` +
      `and "${method}" makes wiggles above 2: use cells ${
        formatNumber(worst.peclet / 2, 3)
      } times finer or a limited ` +
      'method such as "mc", or pass warnings: false',
  );
}

/** Whether the flow away from shores diverges by more than its sampling explains. */
export function flowDiverges(problem: Problem): boolean {
  const { grid, check, velocity, uniform } = problem;
  if (uniform) return false;
  const [u, v] = velocity.map((part) => readerOf("velocity", part, grid, CENTRE, check)(firstTime(part)));
  const [wet, width] = [waterTest(grid, CENTRE, "all"), grid.x.length];
  let [net, gross] = [0, 0];
  for (let j = v ? 1 : 0; j < grid.y.length - (v ? 1 : 0); j++) {
    const [dx, dy] = [0, 1].map((axis) => cellWidth(grid, axis, grid.y[j]));
    for (let i = 1, at = j * width + 1; i < width - 1; i++, at++) {
      if (!wet(i - 1, j) || !wet(i + 1, j) || (v && (!wet(i, j - 1) || !wet(i, j + 1)))) continue;
      const [along, across] = [(u[at + 1] - u[at - 1]) / dx, v ? (v[at + width] - v[at - width]) / dy : 0];
      net += Math.abs(along + across);
      gross += Math.abs(along) + Math.abs(across) +
        (v ? Math.abs(u[at + width] - u[at - width]) / dy + Math.abs(v[at + 1] - v[at - 1]) / dx : 0);
    }
  }
  return net > 0.05 * gross;
}

/** Throws unless the tracer, its inflows and its source share one sign, as MPDATA assumes, at first and at some times. */
export function requireOneSign(
  { grid, check, initial, source, sides, held }: Problem,
  times: readonly number[] = [],
): void {
  const inputs: [string, Input][] = [
    ["initial.c", initial],
    ["source", source],
    ["held.value", held?.value ?? 0],
    ...sides.map(({ name, value }): [string, Input] => [`boundaries.${name}`, value]),
  ];
  const ranges = inputs.map(([name, input]) => {
    const read = readerOf(name, input, grid, CENTRE, check);
    const looks = input instanceof Forcing ? withPeaks(times, { [name]: input }, grid, check) : [];
    const later = looks.flatMap((time) => rangeOf(read(time)));
    return { name, range: rangeOf([...extremesOf(name, input, grid, check), ...later]) };
  });
  const [low, high] = [0, 1].map((end) =>
    ranges.reduce((a, b) => (b.range[end] - a.range[end]) * (2 * end - 1) > 0 ? b : a)
  );
  // What rounding leaves below zero is no change of sign.
  if (Math.min(-low.range[0], high.range[1]) <= 1e-12 * Math.max(-low.range[0], high.range[1])) return;
  throw check.range(
    `"mpdata" needs a tracer of one sign, but ${low.name} falls to ${
      formatNumber(low.range[0])
    } and ${high.name} rises to ` +
      `${formatNumber(high.range[1])}; add a constant to the tracer, or use a limited method such as "mc"`,
  );
}
