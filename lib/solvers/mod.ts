/** Steppers, the clock, `solve` and `run`. */
export { type BlowUp, BlowUpError } from "./blow_up.ts";
export { checkedModel, Model, requireRowEach, stableTimeStep } from "./model.ts";
export type { Inverse, OdeSystem, Point } from "./ode/ode_system.ts";
export { type Jacobian, type Problem, type RightSide, VectorSystem } from "./ode/problem.ts";
export { SchemeStepper } from "./ode/scheme_stepper.ts";
export { Solution } from "./ode/solution.ts";
export { solve } from "./ode/solve.ts";
export type { SolveOptions } from "./ode/solve_options.ts";
export { StageFailure } from "./ode/stage_solver.ts";
export type { Tolerance } from "./ode/error_control.ts";
export type { Gauge, RunOptions } from "./run/options.ts";
export type { Progress } from "./run/progress.ts";
export { readCheckpoint } from "./run/checkpoint.ts";
export { run } from "./run/run.ts";
export { RunResult, type Snapshot } from "./run/result.ts";
export { type Budget, type Shown, TAKES } from "./stencil/definition.ts";
export { StencilModel } from "./stencil/model.ts";
export { pointReader } from "./stencil/point_reader.ts";
export { Interrupt } from "./run/interrupt.ts";
export { gridLayout, gridPoints, type Layout, type Points } from "./array/layout.ts";
export { type ArrayDefinition, ArrayModel, type BadValue, type Engine, firstBad, unsolved } from "./array/model.ts";
export { type Dynamics, VectorEngine } from "./array/vector_engine.ts";
export type {
  Failure,
  FieldView,
  GrowingMode,
  Identity,
  Observation,
  Probe,
  Setup,
  Simulation,
  StoredState,
} from "./model.ts";
export type { StencilDefinition } from "./stencil/definition.ts";
export type { StencilSimulation } from "./stencil/simulation.ts";
export type { InstabilityWarning, MonitorReport } from "./monitor/report.ts";
export { LevelScheme, LevelStepper } from "./levels/stepper.ts";
export { placeGauge } from "./stencil/gauge.ts";
export { fingerprinted, stencilIdentity } from "./stencil/identity.ts";
export { fieldMaker, reduceOver } from "./stencil/observer.ts";
export { machineView } from "./stencil/view.ts";
export { gathered } from "./stencil/readings.ts";
export { nest, type NestOptions } from "./nest/nest.ts";
export { jacobianOf } from "./implicit/jacobians.ts";
export { MultigridSolver } from "./implicit/multigrid_solver.ts";
export { matrixFreeInverse } from "./ode/ode_system.ts";
export { StencilSystem } from "./stencil/stencil_system.ts";
export { BandedLines, type Entries, foldRing } from "./implicit/banded_lines.ts";
export { requireConverged } from "./implicit/helmholtz.ts";
export { openUnfused } from "./stencil/unfused.ts";
export { meshLayout, meshPoints } from "./array/mesh_layout.ts";
export type { AdaptOptions, MeshDefinition } from "./mesh/definition.ts";
export { MeshModel } from "./mesh/model.ts";
export type { CheckpointOptions } from "./run/observers/checkpointer.ts";
export type { MonitorOption } from "./monitor/monitor.ts";
export type { MeansOptions } from "./run/observers/means.ts";
export type { Restriction } from "./nest/stencils.ts";
export type { OutputOptions } from "./run/observers/output.ts";
export type { ModelOnLevels, ModelOnMesh, ModelWith, ResultWith } from "./field_types.ts";
