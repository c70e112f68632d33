/** One block of a discontinuous grid in motion. Its stress and its velocity advance apart, for an exchange after each. */
import { onEdge, shapeAt } from "../../grids/mod.ts";
import { evaluationProgram, type Execution, Graph, Machine, type Program, type System } from "../../kernels/mod.ts";
import { reduceOver, type StencilDefinition } from "../../solvers/mod.ts";

/** The indices of the fields that go with the stress (half 0), and with the velocity (half 1). */
function halves({ fields }: System): number[][] {
  const onFace = (index: number): boolean => onEdge(fields[index].place, 0) !== onEdge(fields[index].place, 1);
  return [false, true].map((wanted) => [...fields.keys()].filter((index) => onFace(index) === wanted));
}

function advanceProgram(graph: Graph, system: System, moving: readonly number[]): Program {
  const advanced = moving.map((index) => {
    const change = graph.apply("multiply", graph.source("timeStep"), system.fields[index].tendency!);
    return graph.apply("add", graph.source("field", index), change);
  });
  const { inputs, results } = evaluationProgram(graph, system, advanced);
  const defect = graph.sum(results.map((value) => graph.raw("subtract", [value, value])));
  return { inputs, results, reductions: [{ kind: "add", value: defect }] };
}

/** A block's machine, and which of its arrays holds what. It must be closed. */
export class BlockRun {
  /** The array of each field. */
  readonly #now: number[];
  /** The array that held each field a step earlier, and then any more that the outputs need. */
  readonly #spare: number[];
  readonly #halves: readonly (readonly number[])[];

  private constructor(readonly definition: StencilDefinition, readonly machine: Machine) {
    const count = definition.system.fields.length;
    [this.#now, this.#spare] = [machine.arrays.slice(0, count), machine.arrays.slice(count)];
    this.#halves = halves(definition.system);
  }

  /** Compiles the two halves of a step, and the outputs. */
  static async open(definition: StencilDefinition, execution: Execution): Promise<BlockRun> {
    const [{ system }, graph] = [definition, new Graph()];
    const programs = halves(system).map((moving) => advanceProgram(graph, system, moving));
    programs.push(evaluationProgram(graph, system, system.outputs.map(({ value }) => value)));
    const arrays = system.fields.length + Math.max(system.fields.length, system.outputs.length);
    return new BlockRun(definition, await Machine.open(system, programs, arrays, execution));
  }

  /** The array that holds a field, by its index in the system. */
  arrayOf(field: number): number {
    return this.#now[field];
  }

  /** Sets every field from its values, row after row, or else to zero. */
  load(values: (name: string, index: number) => Float64Array | number): void {
    const { grid, fields } = this.definition.system;
    fields.forEach(({ name, place }, index) => {
      const [given, [width, height]] = [values(name, index), shapeAt(grid, place)];
      const all = typeof given === "number" ? new Float64Array(width * height).fill(given) : given;
      this.machine.write(this.#now[index], place, all);
    });
  }

  /** Advances the stress (half 0) or the velocity (half 1), and says whether the result is finite. */
  advance(half: number, time: number, dt: number): boolean {
    const results = this.#halves[half].map((index) => this.#spare[index]);
    const [defect] = this.machine.launchers[half](this.#now.concat(results), time, dt);
    this.swap(half);
    return defect === 0;
  }

  /** Swaps the present and the earlier values of one half, which takes an advance back. */
  swap(half: number): void {
    for (const index of this.#halves[half]) {
      [this.#now[index], this.#spare[index]] = [this.#spare[index], this.#now[index]];
    }
  }

  /** Computes the outputs, and returns the array of each by name. They last until the next advance. */
  outputs(time: number, dt: number): (name: string) => { array: number; place: number } {
    const { outputs } = this.definition.system;
    this.machine.launchers[2](this.#now.concat(this.#spare), time, dt);
    return (name) => {
      const index = outputs.findIndex((output) => output.name === name);
      return { array: this.#spare[index], place: outputs[index].place };
    };
  }

  /** The greatest magnitude of a field. */
  largest(field: number): number {
    const { place } = this.definition.system.fields[field];
    const [high, low] = (["max", "min"] as const).map((take) =>
      reduceOver(this.machine, this.#now[field], place, take)
    );
    return Math.max(high, -low);
  }
}
