/** Implicit stages that take one linear solve for each matrix, so that all the rest of a step stays in fused kernels. */
import type { Graph, Inversion, Machine, System } from "../../kernels/mod.ts";
import type { Part, Stage, StepPlan } from "../../schemes/mod.ts";
import type { Setup } from "../model.ts";
import { hasStiffTerms, jacobianOf } from "./jacobians.ts";
import { StageMatrix } from "./stage_matrix.ts";

/** The relative residual at which an iteration stops. It applies to a step's change, and lies far below its error. */
export const TOLERANCE = 1e-7;

/** A part, and whether its stiff terms stand for it. */
type Key = `${"tendency" | "stiff"} ${Part}`;

function keysOf(system: System, { part, diagonal, linearised }: Stage): Key[] {
  const of = linearised?.approximate && hasStiffTerms(system) ? "stiff" : "tendency";
  return diagonal === 0 ? [] : (linearised?.factors ?? [part]).map((factor) => `${of} ${factor}` as const);
}

/** The matrices of some plans' stages. They must be closed. */
export class LinearStages {
  readonly matrices = new Map<Key, StageMatrix>();
  /** The machine that runs the steps, once there is one. */
  machine?: Machine;

  private constructor(readonly system: System, private readonly precise: boolean) {}

  /** `undefined` unless every implicit stage is linear, with a steady matrix that has a solver. */
  static async open(system: System, plans: readonly StepPlan[], setup: Setup): Promise<LinearStages | undefined> {
    const stages = plans.flatMap((plan) => plan.stages).reverse();
    const plain = ({ diagonal, flow, known, iterateTo, group, linearised }: Stage): boolean =>
      !flow && !known && (diagonal === 0 || !(iterateTo || group || linearised?.pace));
    if (plans.some(({ every }) => every) || !stages.every(plain)) return undefined;
    const linear = new LinearStages(system, setup.precision === "double");
    let complete = false;
    try {
      for (const stage of stages) {
        for (const key of keysOf(system, stage).filter((key) => !linear.matrices.has(key))) {
          const [of, part] = key.split(" ") as ["tendency" | "stiff", Part];
          const jacobian = jacobianOf(system, part, of);
          const matrix = jacobian.steady &&
            await StageMatrix.open(system, jacobian, stage.diagonal * (setup.dt ?? 1), setup);
          if (!matrix) return undefined;
          linear.matrices.set(key, matrix);
        }
      }
      complete = true;
      return linear;
    } finally {
      if (!complete) linear.close();
    }
  }

  /** What `stepProgram` needs to put a stage into its kernels. */
  readonly invert = (graph: Graph, stage: Stage): Inversion[] =>
    keysOf(this.system, stage).map((key) => {
      const matrix = this.matrices.get(key)!;
      const tau = graph.apply("multiply", graph.constant(stage.diagonal), graph.source("timeStep"));
      const elimination = matrix.elimination(graph, tau);
      return {
        reduce: (right) => elimination.reduce(right),
        solve: (arrays, dt) => {
          matrix.prepare(stage.diagonal * dt);
          matrix.solve(this.machine!, arrays, TOLERANCE);
        },
        // Refreshing multiplies rounding errors by the square of the Courant number, which single precision cannot bear.
        restore: (right, solved) => elimination.restore(right, solved, this.precise ? matrix.refreshed : []),
      };
    });

  close(): void {
    for (const matrix of this.matrices.values()) matrix.close();
  }
}
