/** Inverses for the general stepper: exact where a part's own matrix can be reduced, and otherwise preconditioners. */
import { evaluateAt, Graph, Machine, type Node, type Program } from "../../kernels/mod.ts";
import type { Part, StepPlan } from "../../schemes/mod.ts";
import type { Setup } from "../model.ts";
import { type Inverse, matrixFreeInverse, type Point } from "../ode/ode_system.ts";
import type { StencilSystem } from "../stencil/stencil_system.ts";
import { hasStiffTerms, type Jacobian, jacobianOf, wavesOnly } from "./jacobians.ts";
import { StageMatrix } from "./stage_matrix.ts";

/** An iteration inside Newton's or Krylov's must be this much closer than they are, as far as rounding allows. */
const [MARGIN, FINEST] = [0.1, 1e-13];

/** The two kernels. Their arrays are the fields, the right sides, the reduced system and the solution. */
function programsOf(matrix: StageMatrix): Program[] {
  const [graph, count] = [new Graph(), matrix.system.fields.length];
  const arrays = (first: number, length: number): Node[] =>
    Array.from({ length }, (_, k) => graph.source("array", first + k));
  const [right, solved] = [arrays(count, count), arrays(2 * count, matrix.kept.length)];
  const elimination = matrix.elimination(graph, graph.source("timeStep"));
  return [elimination.reduce(right), elimination.restore(right, solved)].map((results, k) => ({
    inputs: 2 * count + k * solved.length,
    results: evaluateAt(graph, results, { fields: arrays(0, count), time: graph.source("time") }),
    reductions: [],
  })).filter(({ results }) => results.length > 0);
}

/** One matrix with kernels of its own, acting on flat vectors. */
class VectorMatrix {
  /** The point and the weight that it is set for. */
  #set: { at?: Point; weight: number } = { weight: NaN };

  constructor(
    readonly owner: StencilSystem,
    readonly matrix: StageMatrix,
    readonly machine: Machine,
    readonly exact: boolean,
  ) {}

  #prepare(at: Point, weight: number): void {
    const { owner, matrix, machine } = this;
    if (matrix.jacobian.steady) return matrix.prepare(weight);
    if (this.#set.at === at && this.#set.weight === weight) return;
    const fields = owner.system.fields.map(({ place, tendency }, field) =>
      tendency ? owner.valuesOf(at.y, field) : owner.machine.read(owner.machine.arrays[field], place)
    );
    fields.forEach((values, field) => machine.write(machine.arrays[field], owner.system.fields[field].place, values));
    matrix.prepare(weight, { time: at.time, fields });
    this.#set = { at, weight };
  }

  solve(at: Point, weight: number, vector: Float64Array, tolerance: number): void {
    const { owner, matrix, machine, machine: { arrays, launchers } } = this, { fields } = owner.system;
    const [reduced, solution] = [2 * fields.length, 2 * fields.length + matrix.kept.length];
    this.#prepare(at, weight);
    fields.forEach(({ place, tendency }, field) => {
      if (tendency) machine.write(arrays[fields.length + field], place, owner.valuesOf(vector, field));
    });
    if (matrix.kept.length > 0) {
      launchers[0](arrays, at.time, weight);
      matrix.solve(machine, arrays.slice(reduced, solution), Math.max(MARGIN * tolerance, FINEST));
    }
    launchers.at(-1)!(arrays, at.time, weight);
    fields.forEach(({ place, tendency }, field) => {
      if (tendency) machine.read(arrays[solution + field], place, owner.valuesOf(vector, field));
    });
  }
}

/** A part's Jacobian, and then ever rougher likenesses of it. */
function* likenesses({ system }: StencilSystem, part: Part): Generator<Jacobian> {
  const own = jacobianOf(system, part);
  yield own;
  const rough = hasStiffTerms(system)
    ? jacobianOf(system, part, "stiff")
    : part === "all"
    ? jacobianOf(system, "implicit")
    : own;
  if (rough.rows.flat().length === 0) return;
  if (rough !== own) yield rough;
  if (rough.affine) yield wavesOnly(system, rough);
}

/** The inverses that some plans need, as far as they can be had. They must be closed. */
export class StageInverses {
  readonly #matrices = new Map<Part, VectorMatrix>();
  readonly #basis: Float64Array[] = [];

  constructor(readonly owner: StencilSystem) {}

  /** Finds and compiles them. */
  async open(plans: readonly StepPlan[], setup: Setup): Promise<void> {
    const { owner, owner: { system } } = this;
    const stages = plans.flatMap((plan) => plan.stages).filter(({ diagonal, iterateTo }) =>
      diagonal !== 0 && !iterateTo
    );
    const diagonals = new Map(
      stages.reverse().flatMap(({ part, diagonal, linearised }) =>
        (linearised?.factors ?? [part]).map((one) => [one, diagonal])
      ),
    );
    for (const [part, diagonal] of diagonals) {
      let exact = true;
      for (const jacobian of likenesses(owner, part)) {
        const matrix = await StageMatrix.open(system, jacobian, diagonal * (setup.dt ?? 1), setup);
        if (matrix) {
          const arrays = 3 * system.fields.length + matrix.kept.length;
          const machine = await Machine.open(system, programsOf(matrix), arrays, {
            ...setup,
            threads: 1,
            precision: "double",
          });
          this.#matrices.set(part, new VectorMatrix(owner, matrix, machine, exact));
          break;
        }
        exact = false;
      }
    }
  }

  /** See {@linkcode OdeSystem}. */
  inverse(part: Part, point: Point, weight: number): Inverse | undefined {
    const [found, at, { owner }] = [this.#matrices.get(part), { ...point }, this];
    if (!found) return undefined;
    if (found.exact) {
      return (vector, tolerance) => (found.solve(at, weight, vector, tolerance), vector.every(Number.isFinite));
    }
    let wanted = 0;
    const precondition = (vector: Float64Array): void => found.solve(at, weight, vector, wanted);
    const iterate = matrixFreeInverse(owner, owner.product(part, at), weight, precondition, this.#basis);
    return (vector, tolerance) => iterate(vector, wanted = tolerance);
  }

  /** See {@linkcode OdeSystem}. */
  solvesExactly(part: Part): boolean {
    const found = this.#matrices.get(part);
    return found !== undefined && found.exact && found.matrix.jacobian.affine;
  }

  close(): void {
    for (const { matrix, machine } of this.#matrices.values()) {
      matrix.close();
      machine.close();
    }
  }
}
