import { Field, positions, type StructuredGrid } from "../../grids/mod.ts";
import type { BackendName } from "../../kernels/mod.ts";
import {
  type Failure,
  type FieldView,
  machineView,
  type Observation,
  reduceOver,
  type Setup,
  type Simulation,
  type StencilDefinition,
  type StoredState,
} from "../../solvers/mod.ts";
import { formatQuantity, mapValues } from "../../support/mod.ts";
import { BlockRun } from "./block_run.ts";
import { isVelocity, PLACES } from "./equations.ts";
import { type Component, COMPONENTS, UNITS } from "./settings.ts";
import { between, rowTransfer } from "./transfer.ts";

const BLOCKS = ["fine", "coarse"];

/** A discontinuous grid in motion. After each half of a step, each block takes its outer rows from the other. */
export class TwoGridSimulation implements Simulation {
  readonly allowedStep = Infinity;
  /** The exchanges that follow the stress, and the velocity. */
  readonly #transfers: readonly (readonly (() => void)[])[];
  readonly #views: readonly FieldView[];

  private constructor(
    /** The fine block and the coarse one. */
    readonly runs: readonly BlockRun[],
    /** The whole domain in fine cells, on which results are given. */
    private readonly grid: StructuredGrid,
    private readonly level: number,
    private stepsTaken: number,
  ) {
    const [[fine, coarse], slack] = [runs, grid.spacing[1] / 4];
    this.#transfers = [false, true].map((velocity) =>
      COMPONENTS.filter((name) => isVelocity(name) === velocity).flatMap((name) => [
        rowTransfer(coarse, fine, name, (y) => Math.abs(y - level) < slack),
        rowTransfer(fine, coarse, name, (y) => y > level + slack),
      ])
    );
    this.#views = runs.flatMap((run) =>
      COMPONENTS.map((name, field) => machineView(run.machine, name, PLACES[name], () => run.arrayOf(field)))
    );
  }

  /** Compiles both blocks, and loads the initial or the stored state. */
  static async open(
    definitions: readonly StencilDefinition[],
    grid: StructuredGrid,
    level: number,
    setup: Setup,
  ): Promise<TwoGridSimulation> {
    const runs: BlockRun[] = [];
    try {
      for (const [k, definition] of definitions.entries()) {
        runs.push(await BlockRun.open(definition, setup));
        runs[k].load((name, index) => setup.from?.slots[0][`${BLOCKS[k]}_${name}`] ?? definition.initial[index]);
      }
    } catch (error) {
      for (const run of runs) run.machine.close();
      throw error;
    }
    return new TwoGridSimulation(runs, grid, level, setup.from?.stepsTaken ?? 0);
  }

  get backend(): BackendName {
    return this.runs[0].machine.backend;
  }

  get threads(): number {
    return Math.max(...this.runs.map(({ machine }) => machine.threads));
  }

  step(time: number, dt: number): Failure | undefined {
    for (let half = 0; half < 2; half++) {
      const finite = this.runs.map((run) => run.advance(half, time + half * dt / 2, dt));
      if (finite.includes(false)) {
        const failure = this.#failure(finite.indexOf(false));
        for (; half >= 0; half--) for (const run of this.runs) run.swap(half);
        return failure;
      }
      for (const transfer of this.#transfers[half]) transfer();
    }
    this.stepsTaken++;
  }

  #failure(block: number): Failure {
    const run = this.runs[block];
    const { grid, fields } = run.definition.system;
    return fields.flatMap(({ name, place }, index): Failure[] => {
      const values = run.machine.read(run.arrayOf(index), place);
      const at = values.findIndex((value) => !Number.isFinite(value));
      const [x, y] = [0, 1].map((axis) => positions(grid, place, axis));
      return at < 0
        ? []
        : [{ field: name, value: values[at], position: [x[at % x.length], y[Math.floor(at / x.length)]] }];
    })[0];
  }

  /** A component over the whole domain, with the coarse values interpolated. */
  #field(name: Component, [fine, coarse]: readonly Float64Array[], time: number): Field {
    const [place, below] = [PLACES[name], this.runs[1].definition.system.grid];
    const [x, y] = [0, 1].map((axis) => positions(this.grid, place, axis));
    const [columns, width] = [x.map((east) => between(below, place, 0, east)), positions(below, place, 0).length];
    const values = new Float64Array(x.length * y.length);
    values.set(fine, values.length - fine.length);
    for (let j = 0; y[j] < this.level - this.grid.spacing[1] / 4; j++) {
      const [south, north, up] = between(below, place, 1, y[j]);
      columns.forEach(([west, east, across], i) => {
        const inRow = (row: number): number =>
          (1 - across) * coarse[row * width + west] + across * coarse[row * width + east];
        values[j * x.length + i] = (1 - up) * inRow(south) + up * inRow(north);
      });
    }
    return new Field({ x, y, values, name, units: UNITS[name], period: this.grid.period, time });
  }

  observe(time: number, dt: number, names: readonly string[] = COMPONENTS): Observation {
    const { shown, budgets } = this.runs[0].definition;
    const outputs = this.runs.map((run) => run.outputs(time, dt));
    const each = <T>(output: string, take: (run: BlockRun, array: number, place: number) => T): T[] =>
      this.runs.map((run, k) => take(run, outputs[k](output).array, outputs[k](output).place));
    const read = (name: string): Float64Array[] =>
      each(shown[name].of, ({ machine }, array, place) => machine.read(array, place));
    return {
      fields: Object.fromEntries(names.map((name) => [name, this.#field(name as Component, read(name), time)])),
      diagnostics: mapValues(
        budgets,
        ({ of }) =>
          each(of, ({ machine }, array, place) => reduceOver(machine, array, place, "integral")).reduce((a, b) =>
            a + b
          ),
      ),
    };
  }

  views(): readonly FieldView[] {
    return this.#views;
  }

  health(): string {
    const largest = Math.max(...this.runs.map((run) => run.largest(COMPONENTS.indexOf("vy"))));
    return `max |vy| ${formatQuantity(largest, UNITS.vy, 3)}`;
  }

  store(): StoredState {
    const entries = this.runs.flatMap((run, k) =>
      run.definition.system.fields
        .map(({ name, place }, index) => [`${BLOCKS[k]}_${name}`, run.machine.read(run.arrayOf(index), place)])
    );
    return { stepsTaken: this.stepsTaken, slots: [Object.fromEntries(entries)] };
  }

  close(): void {
    for (const { machine } of this.runs) machine.close();
  }
}
