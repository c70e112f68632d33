/** What a step costs in evaluations and in memory. */
import { type Combination, cycleOf, isSplit, type Stage, type StepPlan } from "../schemes/mod.ts";

const isSolved = ({ diagonal, flow }: Stage): boolean => diagonal !== 0 || flow !== undefined;

/** The mean over a cycle of a number that each stage adds to. */
function perStep(plan: StepPlan, count: (stage: Stage) => number): number {
  const steps = cycleOf(plan);
  return steps.flatMap(({ stages }) => stages).reduce((sum, stage) => sum + count(stage), 0) / steps.length;
}

/** The evaluations outside any solve: of the whole tendency, or of the unmarked terms where a plan splits them off. */
export function evaluationsOf(plan: StepPlan): number {
  const counts = (stage: Stage): boolean =>
    (stage.linearised !== undefined || !isSolved(stage)) && !(isSplit(plan) && stage.part === "implicit");
  return perStep(plan, (stage) => !counts(stage) ? 0 : stage.group === "half" || stage.group === "whole" ? 1 / 2 : 1);
}

/** The implicit solves in a step. */
export function solvesOf(plan: StepPlan): number {
  return perStep(plan, (stage) => isSolved(stage) ? stage.linearised?.factors.length ?? 1 : 0);
}

/** The number of independent vectors among some combinations, of which only the first entries count. */
function rank(combinations: readonly Combination[], entries: number): number {
  const basis: number[][] = [];
  for (const combination of combinations) {
    let rest = Array.from({ length: entries }, (_, at) => combination[at] ?? 0);
    for (const unit of basis) {
      const share = unit.reduce((sum, value, at) => sum + value * rest[at], 0);
      rest = rest.map((value, at) => value - share * unit[at]);
    }
    const length = Math.hypot(...rest);
    if (length > 1e-9) basis.push(rest.map((value) => value / length));
  }
  return basis.length;
}

/**
 * Durran's (1991) storage factor: the fewest arrays for each unknown, if a tendency may be added to any of them but its
 * own argument. That is the most independent vectors that the rest of the step needs at any stage.
 */
export function storageOf({ stages, next, every }: StepPlan): number {
  const needs = stages.map((_, now) =>
    rank([...stages.slice(now).map(({ state }) => state), ...next], next.length + now + 1)
  );
  return Math.max(...needs, every ? storageOf(every.instead) : 0);
}
