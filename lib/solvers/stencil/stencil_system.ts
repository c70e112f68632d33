/** A stencil model's tendency kernels, and their exact derivatives, as equations on one flat vector. */
import { shapeAt } from "../../grids/mod.ts";
import {
  evaluateAt,
  type Execution,
  Graph,
  Machine,
  type Node,
  partsOf,
  planFor,
  type Program,
  type System,
  tangentsOf,
} from "../../kernels/mod.ts";
import type { Part, StepPlan } from "../../schemes/mod.ts";
import { StageInverses } from "../implicit/stage_inverses.ts";
import type { Inverse, OdeSystem, Point, Product } from "../ode/ode_system.ts";

/** What a kernel computes of a part: its value, its value with the lagged level a step back, or its change. */
type Kernel = `${"value" | "lagged" | "change"} ${Part}`;

/** The kernels that some plans call for. */
function kernelsOf(plans: readonly StepPlan[]): Kernel[] {
  const stages = plans.flatMap(({ stages, every }) => [...stages, ...every?.instead.stages ?? []]);
  return stages.flatMap(({ part, lagged, diagonal, iterateTo, linearised }): Kernel[] => [
    lagged ? `lagged ${part}` : `value ${part}`,
    ...(diagonal === 0 || iterateTo ? [] : linearised?.factors ?? [part]).map((factor) => `change ${factor}` as const),
  ]);
}

/** The arrays are the fields, then their lagged values or their changes, then the results. */
function programOf(graph: Graph, system: System, kernel: Kernel): Program {
  const [kind, part] = kernel.split(" ") as [string, Part];
  const count = system.fields.length;
  const [own, second] = [0, count].map((first) =>
    system.fields.map((_, field) => graph.source("array", first + field))
  );
  const time = graph.source("time");
  const lagged = kind !== "lagged" ? undefined : {
    fields: system.fields.map(({ tendency }, field) => (tendency ? second : own)[field]),
    time: graph.apply("subtract", time, graph.source("timeStep")),
  };
  const tendencies = system.fields.flatMap(({ tendency }) => tendency ? [partsOf(graph, tendency)![part]] : []);
  const values = evaluateAt(graph, tendencies, { fields: own, time }, lagged);
  const changeOf = ({ kind, value }: Node): Node | undefined =>
    kind !== "array" ? undefined : system.fields[value].tendency ? second[value] : graph.constant(0);
  return {
    inputs: 2 * count,
    results: kind === "change" ? tangentsOf(graph, values, changeOf) : values,
    reductions: [],
  };
}

/** The vector holds each field that has a tendency, row after row. It must be closed. */
export class StencilSystem implements OdeSystem {
  /** One for each field; a field with no tendency takes no room. */
  readonly edges: number[] = [0];
  readonly rounding: number;
  /** The value of `deltaT`. */
  dt = 0;
  /** Faster inverses than the matrix-free one, once they have been opened. */
  readonly inverses: StageInverses = new StageInverses(this);
  /** The point whose state the machine holds. */
  #loaded: Point | undefined;

  private constructor(readonly system: System, readonly machine: Machine, readonly kernels: readonly Kernel[]) {
    for (const { place, tendency } of system.fields) {
      const [columns, rows] = shapeAt(system.grid, place);
      this.edges.push(this.edges[this.edges.length - 1] + (tendency ? columns * rows : 0));
    }
    this.rounding = machine.reals instanceof Float32Array ? 2 ** -23 : Number.EPSILON;
  }

  /**
   * Compiles the kernels that some plans need.
   *
   * @param differentiable Whether the whole Jacobian is needed as well.
   */
  static async open(
    system: System,
    plans: readonly StepPlan[],
    differentiable: boolean,
    execution: Execution,
  ): Promise<StencilSystem> {
    const graph = new Graph();
    const kernels = [...new Set<Kernel>([...kernelsOf(plans), ...differentiable ? ["change all" as const] : []])];
    const programs = kernels.map((kernel) => programOf(graph, system, kernel));
    return new StencilSystem(
      system,
      await Machine.open(system, programs, 3 * system.fields.length, execution),
      kernels,
    );
  }

  /** A field's share of a vector. */
  valuesOf(vector: Float64Array, field: number): Float64Array {
    return vector.subarray(this.edges[field], this.edges[field + 1]);
  }

  /** Sets a field that has no tendency. */
  hold(field: number, values: Float64Array): void {
    this.machine.write(this.machine.arrays[field], this.system.fields[field].place, values);
  }

  #write(vector: Float64Array, first: number): void {
    this.system.fields.forEach(({ place, tendency }, field) => {
      if (tendency) this.machine.write(this.machine.arrays[first + field], place, this.valuesOf(vector, field));
    });
  }

  #launch(kernel: Kernel, time: number, into: Float64Array): void {
    const { machine, system: { fields } } = this;
    machine.launchers[this.kernels.indexOf(kernel)](machine.arrays, time, this.dt);
    let result = 2 * fields.length;
    fields.forEach(({ place, tendency }, field) => {
      if (tendency) machine.read(machine.arrays[result++], place, this.valuesOf(into, field));
    });
  }

  resolve(plan: StepPlan): StepPlan {
    return planFor(this.system, plan);
  }

  tendency(part: Part, at: Point, into: Float64Array, lagged?: Point): void {
    this.#loaded = undefined;
    this.#write(at.y, 0);
    if (lagged) this.#write(lagged.y, this.system.fields.length);
    this.#launch(lagged ? `lagged ${part}` : `value ${part}`, at.time, into);
  }

  product(part: Part, point: Point): Product {
    const at = { ...point };
    return (vector, into) => {
      if (this.#loaded !== at) this.#write(at.y, 0);
      this.#loaded = at;
      this.#write(vector, this.system.fields.length);
      this.#launch(`change ${part}`, at.time, into);
    };
  }

  inverse(part: Part, at: Point, weight: number): Inverse | undefined {
    return this.inverses.inverse(part, at, weight);
  }

  solvesExactly(part: Part): boolean {
    return this.inverses.solvesExactly(part);
  }

  close(): void {
    this.inverses.close();
    this.machine.close();
  }
}
