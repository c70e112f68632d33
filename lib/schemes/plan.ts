/**
 * One step of any scheme as a table of weights, a general linear method. The analysis, the general stepper and the
 * kernel generator all read this one form, which is plain data and survives JSON.
 *
 * A step begins with some stored vectors, its *slots*, of which slot 0 is the solution. Each *stage* makes one more
 * vector, Δt times a tendency. The step ends by forming the next slots.
 */

/** Weights over the slots and then the stages of a step. Entries left off the end are zero. */
export type Combination = readonly number[];

/** The terms of an equation that a stage evaluates: all, those without the `implicit` marker, or those with it. */
export type Part = "all" | "explicit" | "implicit";

/** A state, and its time in steps from the start of the step. */
export interface Level {
  readonly state: Combination;
  readonly time: number;
}

/** What makes a stage linearly implicit: (I − diagonal Δt J) K = Δt F(state) + carry. */
export interface Linearised {
  /** Where the Jacobian J is taken. */
  readonly about: Level;
  readonly carry: Combination;
  /** What K would be for dy/dt = 1, in steps. It weighs the derivative of F by time. */
  readonly pace: number;
  /** The parts whose matrices I − diagonal Δt J are multiplied to stand for the whole, the first solved first. */
  readonly factors: readonly Part[];
  /** Whether J may be that of the terms which the equations name as stiff, rather than exact. */
  readonly approximate?: true;
}

/** K = Δt F(state + diagonal K), for the chosen part of F. */
export interface Stage extends Level {
  readonly part: Part;
  /** The stage's weight in its own argument; zero unless the stage is implicit. */
  readonly diagonal: number;
  /** Where terms marked as lagged are taken, if not at the stage's own level. */
  readonly lagged?: Level;
  /** The unknowns that it advances: those at half or at whole levels, or each group in turn with the newest values. */
  readonly group?: "half" | "whole" | "each";
  /** In place of `group` once the unknowns are known: their indices. K is zero for the others. */
  readonly only?: readonly number[];
  /** The relative change at which fixed-point iteration stops, if that and not Newton's method solves the stage. */
  readonly iterateTo?: number;
  readonly linearised?: Linearised;
  /** If given, K is the mean of Δt F along the exact solution from `state` over this many steps. */
  readonly flow?: number;
  /** If set, K is no tendency but the known solution at `time`. */
  readonly known?: true;
}

/** The weights of one step. */
export interface StepPlan {
  readonly stages: readonly Stage[];
  /** The slots after the step; there are as many as before it. */
  readonly next: readonly Combination[];
  /** The step to take instead whenever the count of steps, this one included, is a multiple of `steps`. */
  readonly every?: { readonly steps: number; readonly instead: StepPlan };
  /** The groups of unknowns that the user chose, by name or index. For half levels there is one. */
  readonly groups?: readonly (readonly (string | number)[])[];
}

/** Σ weight × combination. */
export function combine(...terms: readonly (readonly [weight: number, of: Combination])[]): Combination {
  const length = Math.max(0, ...terms.map(([, of]) => of.length));
  return Array.from({ length }, (_, at) => terms.reduce((sum, [weight, of]) => sum + weight * (of[at] ?? 0), 0));
}

/** Σ weights[k] × values[k], as far as both go. */
export function weighted(weights: readonly number[], values: readonly Combination[]): Combination {
  return combine(...values.slice(0, weights.length).map((value, index) => [weights[index], value] as const));
}

/** The entries of a combination that are not zero. */
export function termsOf(combination: Combination): (readonly [index: number, weight: number])[] {
  return [...combination.entries()].filter(([, weight]) => weight !== 0);
}

/** Adds a stage to the plan being written, and returns its value. */
export type Tendency = (stage: Level & Partial<Stage>) => Combination;

/** Records a plan from a function that takes one step as a textbook writes it. A stage asked for twice is made once. */
export function writePlan(
  slots: number,
  step: (slots: readonly Combination[], tendency: Tendency) => readonly Combination[],
): StepPlan {
  const unit = (index: number): Combination => [...new Array<number>(index).fill(0), 1];
  const stages: Stage[] = [];
  const made = new Map<string, Combination>();
  const next = step(Array.from({ length: slots }, (_, index) => unit(index)), (given) => {
    const stage: Stage = { part: "all", diagonal: 0, ...given };
    const key = JSON.stringify({ ...stage, state: termsOf(stage.state) });
    if (!made.has(key)) made.set(key, unit(slots + stages.push(stage) - 1));
    return made.get(key)!;
  });
  return { stages, next };
}

/** Writes an implicit stage, and returns the state Y = known + weight Δt F(Y) that it solves for. */
export function solveFor(tendency: Tendency, known: Level & Partial<Stage>, weight: number): Combination {
  return weight === 0 ? known.state : combine([1, known.state], [weight, tendency({ ...known, diagonal: weight })]);
}

/** Writes a step of a one-step plan into another, over a share of its step and for one part, and returns its result. */
export function embed(plan: StepPlan, from: Level, tendency: Tendency, share = 1, part: Part = "all"): Combination {
  const values = [from.state];
  const moved = ({ state, time }: Level): Level => ({ state: weighted(state, values), time: from.time + share * time });
  const own = (inner: Part): Part => inner === "all" ? part : inner;
  for (const { linearised, flow, ...stage } of plan.stages) {
    const slope = tendency({
      ...stage,
      ...moved(stage),
      part: own(stage.part),
      diagonal: share * stage.diagonal,
      ...flow && { flow: share * flow },
      ...linearised && {
        linearised: {
          about: moved(linearised.about),
          carry: combine([1 / share, weighted(linearised.carry, values)]),
          pace: linearised.pace,
          ...linearised.approximate && { approximate: true },
          factors: linearised.factors.map(own),
        },
      },
    });
    values.push(combine([share, slope]));
  }
  return weighted(plan.next[0], values);
}

/** The steps after which a plan repeats itself. */
export function cycleOf(plan: StepPlan): readonly StepPlan[] {
  return plan.every ? [...new Array<StepPlan>(plan.every.steps - 1).fill(plan), plan.every.instead] : [plan];
}

const someStage = (test: (stage: Stage) => boolean): (plan: StepPlan) => boolean => (plan) =>
  plan.stages.some(test) || (plan.every?.instead.stages.some(test) ?? false);

/** Whether a plan solves equations by Newton's method or with a Jacobian. */
export const isImplicit = someStage(({ diagonal, iterateTo }) => diagonal !== 0 && iterateTo === undefined);

/** The parts whose matrices a plan solves with. */
export function solvedParts({ stages }: StepPlan): Part[] {
  return stages.flatMap(({ part, diagonal, linearised }) => diagonal === 0 ? [] : linearised?.factors ?? [part]);
}

/** Whether a plan solves for the unmarked terms by themselves, as those do that take one direction after the other. */
export const solvesByTurns = (plan: StepPlan): boolean => solvedParts(plan).includes("explicit");

/** Whether a plan treats the terms marked as implicit apart from the others. */
export const isSplit = someStage(({ part, linearised }) => part !== "all" || (linearised?.factors.length ?? 0) > 1);

/** Whether a plan advances some unknowns apart from the others. */
export const isPartitioned = someStage(({ group, only }) => group !== undefined || only !== undefined);

/** Whether every step is the same fixed sequence of evaluations, which one kernel can hold. */
export function isFusible({ stages, every }: StepPlan): boolean {
  return !every && stages.every(({ diagonal, flow, known }) => diagonal === 0 && !flow && !known);
}
