/** Generated kernels on a mesh in tiles, which threads take as they do the rows of a grid. */
import type { MeshGeometry } from "../../grids/mod.ts";
import { coresToUse } from "../../support/mod.ts";
import { ARRAYS, BYTES, SPANS, STRIDE, STRIP, UNIFORMS, WIDTH } from "../compile/frame.ts";
import { residenceOf } from "../compile/prefetch.ts";
import type { Program } from "../compile/program.ts";
import type { BackendName, Compiled } from "../runtime/backend.ts";
import { type Launcher, Totals } from "../runtime/launcher.ts";
import { CELLS_PER_THREAD, compileFast, type Execution } from "../runtime/machine.ts";
import { MemoryPlan } from "../runtime/memory.ts";
import { Team } from "../runtime/team.ts";
import { uniformEvaluator } from "../runtime/uniforms.ts";
import { CELLS } from "./links.ts";
import type { MeshMachine } from "./machine.ts";
import type { MeshSystem } from "./read_mesh_system.ts";
import { type MeshKernel, meshKernel, meshSchedule, type TileTable } from "./schedule.ts";
import { TileTables } from "./tile_tables.ts";
import { CAPACITY, TILE, type Tiling, tilingOf } from "./tiles.ts";

/** A kernel with its place in memory. */
interface Placed extends MeshKernel {
  readonly frame: number;
  readonly uniformsAt: number;
}

const ringsOf = (kernels: readonly MeshKernel[]): number[] =>
  [0, 1, 2].map((domain) => Math.max(...kernels.map(({ rings }) => rings[domain])));

const evenEdges = (first: number, end: number, bands: number): number[] =>
  Array.from({ length: bands + 1 }, (_, k) => first + Math.round(k * (end - first) / bands));

/** See {@linkcode MeshMachine}. */
export class TiledMachine implements MeshMachine {
  readonly launchers: readonly Launcher[];
  #tiling!: Tiling;
  /** One for each forcing that has been read on this mesh. */
  #readers: ((time: number) => Float64Array)[] = [];
  #geometry!: MeshGeometry;

  private constructor(
    private readonly system: MeshSystem,
    private readonly kernels: readonly Placed[],
    private readonly compiled: Compiled,
    private readonly tables: TileTables,
    private readonly team: Team,
    readonly arrays: readonly number[],
  ) {
    this.launchers = kernels.map((kernel, index) => this.#launcher(kernel, index));
  }

  static async open(
    system: MeshSystem,
    programs: readonly Program[],
    count: number,
    execution: Execution,
    geometry: MeshGeometry,
    largest?: number,
  ): Promise<TiledMachine> {
    const shared = new Map<string, TileTable>();
    const kernels = programs.map((program) => meshKernel(system, program, shared));
    const [cells, bytes] = [geometry.mesh.triangleCount, BYTES[execution.precision]];
    const compiled = await compileFast(
      (lanes) => kernels.map((kernel) => meshSchedule(kernel, lanes, bytes)),
      execution,
      residenceOf(cells * bytes * count),
    );
    const [tiling, plan] = [tilingOf(geometry, ringsOf(kernels)), new MemoryPlan(execution.precision)];
    const placed = kernels.map((kernel) => ({
      ...kernel,
      frame: plan.integers(ARRAYS + kernel.arrays + kernel.tables.length),
      uniformsAt: plan.reals(kernel.uniforms.length),
    }));
    const useful = Math.min(coresToUse(), Math.floor(Math.sqrt(cells * (largest ?? cells)) / CELLS_PER_THREAD));
    const threads = Math.max(1, Math.min(Math.ceil((largest ?? cells) / TILE), execution.threads ?? useful));
    const scratches = Array.from({ length: threads }, () => plan.reals(compiled.scratch));
    const arrays = Array.from({ length: count }, () => plan.reals((largest ?? cells) + 9 * 64 / bytes));
    const tables = new TileTables([...shared.values()], plan, tiling, largest);
    const team = new Team(await compiled.instantiate(plan), scratches, evenEdges, execution.threads === undefined);
    const machine = new TiledMachine(system, placed, compiled, tables, team, arrays);
    try {
      machine.load(geometry, tiling);
    } catch (error) {
      machine.close();
      throw error;
    }
    if (execution.threads !== undefined) await team.ready;
    return machine;
  }

  #launcher(kernel: Placed, index: number): Launcher {
    const [{ system, team, tables }, { frame, uniforms, uniformsAt }] = [this, kernel];
    const { memory, memory: { integers } } = team.instance;
    integers[frame + WIDTH] = integers[frame + STRIP] = CAPACITY;
    integers[frame + SPANS] = tables.spansAt;
    integers[frame + UNIFORMS] = uniformsAt;
    integers.set(kernel.tables.map((table) => tables.rowsOf(table)), frame + ARRAYS + kernel.arrays);
    const forcings = kernel.tables.filter(({ kind }) => kind === "forcing");
    const evaluateUniforms = uniformEvaluator(system, uniforms);
    const evaluateTimes = uniformEvaluator(system, forcings.map(({ node }) => node.args[0]));
    const totals = new Totals(kernel.reductions, team, this.compiled.lanes);
    let times: Float64Array;
    return (arrays, time, dt) => {
      integers[frame + STRIDE] = this.#tiling.size;
      for (let k = 0; k < kernel.arrays; k++) integers[frame + ARRAYS + k] = arrays[k];
      const values = evaluateUniforms(time, dt);
      for (let k = 0; values && k < values.length; k++) memory.write(uniformsAt + k, values[k], uniforms[k].condition);
      times = evaluateTimes(time, dt) ?? times;
      for (let k = 0; k < forcings.length; k++) {
        const { value } = forcings[k].node;
        const read = this.#readers[value] ??= system.forcings[value].open(this.#geometry);
        tables.scatter(memory, this.#tiling, forcings[k], read(times[k]));
      }
      totals.reset();
      team.sweep(index, frame, 0, this.#tiling.tiles.length);
      return totals.collect();
    };
  }

  get backend(): BackendName {
    return this.compiled.backend;
  }

  get threads(): number {
    return this.team.scratches.length;
  }

  load(geometry: MeshGeometry, tiling: Tiling = tilingOf(geometry, ringsOf(this.kernels))): void {
    this.tables.load(this.team.instance.memory, this.system, geometry, tiling);
    [this.#geometry, this.#tiling, this.#readers] = [geometry, tiling, []];
  }

  write(array: number, values: Float64Array): void {
    const [{ reals }, { tiles, size }] = [this.team.instance.memory, this.#tiling];
    tiles.forEach(({ members, ends }, j) => {
      for (let k = 0; k < ends[CELLS][0]; k++) reals[array + j * size + k] = values[members[CELLS][k]];
    });
  }

  read(array: number): Float64Array {
    const [{ reals }, { homes }] = [this.team.instance.memory, this.#tiling];
    const values = new Float64Array(homes.length);
    for (let cell = 0; cell < homes.length; cell++) values[cell] = reals[array + homes[cell]];
    return values;
  }

  valueAt(array: number, cell: number): number {
    return this.team.instance.memory.reals[array + this.#tiling.homes[cell]];
  }

  close(): void {
    this.team.close();
    this.team.instance.close();
  }
}
