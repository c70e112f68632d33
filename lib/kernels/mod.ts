/** Equation text to expression graph to machine code, and the threads that run it. */
export type { Precision } from "./compile/frame.ts";
export {
  evaluateAt,
  evaluationProgram,
  type Inversion,
  planFor,
  type Program,
  stateEntries,
  type StateEntry,
  type StepProgram,
  stepProgram,
} from "./compile/program.ts";
export { Elimination, isLocal } from "./graph/elimination.ts";
export { type Stencil, stencilsOf } from "./graph/stencil.ts";
export { Graph } from "./graph/graph.ts";
export { farthest, IN_TIME, inOrder, type Node, reaches, WITH_STATE } from "./graph/node.ts";
export { isOperation, OPERATIONS } from "./graph/operations.ts";
export { type Parts, partsOf } from "./graph/parts.ts";
export { tangentsOf } from "./graph/tangent.ts";
export { extended, valueAt } from "./graph/rows.ts";
export { type Parameter, PointValues, TimeFunction } from "./language/inputs.ts";
export { readSystem, type SystemText } from "./language/read_system.ts";
export type { Walls } from "./language/terms.ts";
export type { BackendName } from "./runtime/backend.ts";
export type { Launcher } from "./runtime/launcher.ts";
export { type Execution, Machine } from "./runtime/machine.ts";
export type { Core, Output, System, SystemField, Variable } from "./system.ts";
export { alone, takeTurnsToFail, withRanks } from "./ranks/job.ts";
export type { Ranks } from "./ranks/ranks.ts";
export { Spread } from "./ranks/spread.ts";
export { Inputs } from "./language/inputs.ts";
export { LevelMachine, type Store, type Stores } from "./levels/level_machine.ts";
export { type LevelSystem, type LevelText, readLevels } from "./levels/read_levels.ts";
export { evaluateOnMesh, type MeshSource, triangleReader } from "./mesh/evaluate.ts";
export { type MeshMachine, openMeshMachine } from "./mesh/machine.ts";
export {
  type MeshParameter,
  type MeshSystem,
  type MeshText,
  readMeshSystem,
  standIn,
} from "./mesh/read_mesh_system.ts";
