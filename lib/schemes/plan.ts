/**
 * One step of any scheme as a table of weights, a general linear method. The analysis, the general stepper and the
 * kernel generator all read this one form.
 *
 * A step begins with some stored vectors, its *slots*, of which slot 0 is the solution. Each *stage* makes one more
 * vector, Δt times a tendency. The step ends by forming the next slots.
 */

/** Weights over the slots and then the stages of a step. Entries left off the end are zero. */
export type Combination = readonly number[];

/** The terms of an equation that a stage evaluates. */
export type Part = "all" | "explicit" | "implicit";

/** A state, and its time in steps from the start of the step. */
export interface Level {
  readonly state: Combination;
  readonly time: number;
}

/** K = Δt F(state + diagonal K), for the chosen part of F. */
export interface Stage extends Level {
  readonly part: Part;
  /** The stage's weight in its own argument; zero unless the stage is implicit. */
  readonly diagonal: number;
  /** Where terms marked as lagged are taken, if not at the stage's own level. */
  readonly lagged?: Level;
}

/** The weights of one step. */
export interface StepPlan {
  readonly stages: readonly Stage[];
  /** The slots after the step; there are as many as before it. */
  readonly next: readonly Combination[];
}

/** Σ weight × combination. */
export function combine(...terms: readonly (readonly [weight: number, of: Combination])[]): Combination {
  const length = Math.max(0, ...terms.map(([, of]) => of.length));
  return Array.from({ length }, (_, at) => terms.reduce((sum, [weight, of]) => sum + weight * (of[at] ?? 0), 0));
}

/** The entries of a combination that are not zero. */
export function termsOf(combination: Combination): (readonly [index: number, weight: number])[] {
  return [...combination.entries()].filter(([, weight]) => weight !== 0);
}

/** Adds a stage to the plan being written, and returns its value. */
export type Tendency = (stage: Level & Partial<Stage>) => Combination;

/** Records a plan from a function that takes one step as a textbook writes it. */
export function writePlan(
  slots: number,
  step: (slots: readonly Combination[], tendency: Tendency) => readonly Combination[],
): StepPlan {
  const unit = (index: number): Combination => [...new Array<number>(index).fill(0), 1];
  const stages: Stage[] = [];
  const next = step(
    Array.from({ length: slots }, (_, index) => unit(index)),
    (stage) => unit(slots + stages.push({ part: "all", diagonal: 0, ...stage }) - 1),
  );
  return { stages, next };
}
