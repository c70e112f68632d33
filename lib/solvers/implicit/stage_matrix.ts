/** The matrix I − τJ of an implicit stage, reduced as far as its structure allows. */
import { type Place, shapeAt } from "../../grids/mod.ts";
import {
  Elimination,
  evaluationProgram,
  type Execution,
  Graph,
  inOrder,
  Machine,
  type Node,
  type Ranks,
  type System,
} from "../../kernels/mod.ts";
import { helmholtzSolver, isFivePoint } from "./helmholtz.ts";
import { eliminationOrder, type Jacobian } from "./jacobians.ts";
import { lineAxis, lineSolver } from "./lines.ts";
import type { ReducedSolver, Weights } from "./weights.ts";

/** Kernels eliminate fields and restore them; in between, this solves for those that are left. It must be closed. */
export class StageMatrix {
  /** The fields that are left. */
  readonly kept: readonly number[];
  readonly #places: readonly Place[];
  readonly #values: Float64Array;
  readonly #shares: readonly Float64Array[];

  private constructor(
    readonly system: System,
    readonly jacobian: Jacobian,
    private tau: number,
    private readonly machine?: Machine,
    readonly solver?: ReducedSolver,
  ) {
    const graph = new Graph();
    this.kept = this.elimination(graph, graph.source("timeStep")).kept;
    this.#places = this.kept.map((field) => system.fields[field].place);
    const lengths = this.#places.map((place) => shapeAt(system.grid, place)).map(([width, height]) => width * height);
    const values = this.#values = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
    let end = 0;
    this.#shares = lengths.map((length) => values.subarray(end, end += length));
  }

  /**
   * @param tau A value of τ that the run will use.
   * @returns `undefined` if what is left is neither a set of lines nor a linear Helmholtz problem.
   */
  static async open(
    system: System,
    jacobian: Jacobian,
    tau: number,
    { backend, time, ranks }: Execution & { readonly time: number; readonly ranks?: Ranks },
  ): Promise<StageMatrix | undefined> {
    const [graph, { grid, fields }] = [new Graph(), system];
    // The machine's time step stands for τ, so the equations must have no other use for it.
    if (inOrder(jacobian.rows.flat().map(({ weight }) => weight)).some(({ kind }) => kind === "timeStep")) {
      return undefined;
    }
    const { kept, rows } = new Elimination(
      graph,
      jacobian.rows,
      graph.source("timeStep"),
      eliminationOrder(system, jacobian),
    );
    if (kept.length === 0) return new StageMatrix(system, jacobian, tau);
    const axis = lineAxis(grid, rows);
    if (axis === undefined && !(isFivePoint(rows) && jacobian.affine)) return undefined;

    const program = evaluationProgram(graph, system, rows.flat().map(({ weight }) => weight));
    const execution = { backend, threads: 1, precision: "double" } as const;
    const machine = await Machine.open(system, [program], fields.length + program.results.length, execution);
    let solver: ReducedSolver | undefined;
    try {
      const couplings = rows.flatMap((stencil, row) =>
        stencil.map((one) => ({ ...one, row, field: kept.indexOf(one.field) }))
      )
        .map((coupling, k) => ({ ...coupling, array: machine.arrays[fields.length + k] }));
      const weights: Weights = { grid, machine, places: kept.map((field) => fields[field].place), couplings };
      if (axis === undefined) machine.launchers[0](machine.arrays, time, tau);
      solver = axis === undefined
        ? await helmholtzSolver(weights, jacobian.steady, backend, ranks)
        : await lineSolver(weights, axis, backend);
      return solver && new StageMatrix(system, jacobian, axis === undefined ? tau : NaN, machine, solver);
    } finally {
      if (!solver) machine.close();
    }
  }

  /** The elimination as graph nodes, for some τ. */
  elimination(graph: Graph, tau: Node): Elimination {
    return new Elimination(graph, this.jacobian.rows, tau, eliminationOrder(this.system, this.jacobian));
  }

  /** The fields to take from their own equations once an iteration has stopped, so that what it leaves is conserved. */
  get refreshed(): number[] {
    const { fields } = this.system;
    return this.solver?.method === "multigrid"
      ? [...fields.keys()].filter((k) => fields[k].place === this.#places[0])
      : [];
  }

  /** Sets τ and, if the Jacobian depends on them, the time and each field's values. */
  prepare(tau: number, about?: { time: number; fields: readonly (Float64Array | undefined)[] }): void {
    const { machine, system } = this;
    if (!machine || (tau === this.tau && !about)) return;
    about?.fields.forEach((values, field) =>
      values && machine.write(machine.arrays[field], system.fields[field].place, values)
    );
    machine.launchers[0](machine.arrays, about?.time ?? 0, tau);
    this.solver!.load();
    this.tau = tau;
  }

  /**
   * Replaces the kept fields' right sides, in a machine's arrays, by their solutions.
   *
   * @throws {StageFailure} If an iteration does not reach the relative tolerance.
   */
  solve(machine: Machine, arrays: readonly number[], tolerance: number): void {
    this.#shares.forEach((share, k) => machine.readWhole(arrays[k], this.#places[k], share));
    this.solver?.solve(this.#values, tolerance);
    this.#shares.forEach((share, k) => machine.write(arrays[k], this.#places[k], share));
  }

  close(): void {
    this.solver?.close();
    this.machine?.close();
  }
}
