/** Steppers, the clock, `solve` and `run`. */
export { type BlowUp, BlowUpError } from "./blow_up.ts";
export { Model, stableTimeStep } from "./model.ts";
export { type Problem, type Solution, solve, type SolveOptions } from "./ode/solve.ts";
export type { Gauge, RunOptions } from "./run/options.ts";
export type { Progress } from "./run/progress.ts";
export { run } from "./run/run.ts";
export { RunResult, type Snapshot } from "./run/result.ts";
export { type Budget, type Shown, TAKES } from "./stencil/definition.ts";
export { StencilModel } from "./stencil/model.ts";
export { Interrupt } from "./run/interrupt.ts";
