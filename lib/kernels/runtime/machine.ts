import type { Place } from "../../grids/mod.ts";
import { coresToUse } from "../../support/mod.ts";
import { BYTES, type Precision } from "../compile/frame.ts";
import { hoist } from "../compile/hoist.ts";
import { type Residence, residenceOf } from "../compile/prefetch.ts";
import type { Program } from "../compile/program.ts";
import { schedule } from "../compile/schedule.ts";
import type { Table } from "../compile/steady.ts";
import { Halo } from "../ranks/halo.ts";
import type { Spread } from "../ranks/spread.ts";
import type { System } from "../system.ts";
import type { BackendName, Compiled, Instance, Scheduler } from "./backend.ts";
import { type Launcher, type Part, planLauncher } from "./launcher.ts";
import { Layout } from "./layout.ts";
import { MemoryPlan, type Reals } from "./memory.ts";
import { compileNative } from "./native.ts";
import { compileReference } from "./reference.ts";
import { balancedEdges, cutSpans, type Span, spanEntry, waterSpans } from "./spans.ts";
import { type PlacedTable, placeTable } from "./tables.ts";
import { Team } from "./team.ts";
import { NativeUnavailable } from "./toolchain.ts";
import { compileWasm } from "./wasm.ts";

/** How kernels are to be run. */
export interface Execution {
  readonly backend: BackendName | "auto";
  /** Default: as many as the grid can keep busy. */
  readonly threads?: number;
  readonly precision: Precision;
}

/** Which points a machine computes. Default: all of them. */
export interface Sharing {
  /** The grid's division over ranks. Every rank must then open, launch and close the machine alike. */
  readonly spread?: Spread;
  /** Whether it may leave out land. That suits arrays which are zero there, and reductions that zeros do not affect. */
  readonly skipLand?: boolean;
}

/** With fewer cells or rows than these each, threads cost more than they gain. */
export const CELLS_PER_THREAD = 4096;
const ROWS_PER_THREAD = 24;

/** Compiles for the fast back end that is asked for, or else the best there is. */
export async function compileFast(
  scheduler: Scheduler,
  { backend, precision }: Execution,
  residence: Residence,
): Promise<Compiled> {
  try {
    if (backend !== "wasm") return await compileNative(scheduler, precision, residence);
  } catch (error) {
    if (!(error instanceof NativeUnavailable)) throw error;
    if (backend === "native") {
      throw new Error(`Cannot run on the native back end: ${error.message}, or use backend: "wasm"`);
    }
  }
  return compileWasm(scheduler, precision);
}

function countThreads({ width, rows }: Layout, compiled: Compiled, threads: number | undefined): number {
  const height = rows[1] - rows[0];
  const useful = Math.min(coresToUse(), width * height / CELLS_PER_THREAD, height / ROWS_PER_THREAD);
  return compiled.backend === "reference" ? 1 : Math.max(1, Math.min(height, threads ?? Math.floor(useful)));
}

/** A system's programs, compiled and given memory and threads. It must be closed. */
export class Machine {
  /** One for each program. */
  readonly launchers: readonly Launcher[];

  private constructor(
    readonly backend: BackendName,
    readonly layout: Layout,
    /** The arrays asked for, all zero at first. */
    readonly arrays: readonly number[],
    /** How the grid is shared out, if it is. */
    readonly spread: Spread | undefined,
    private readonly halo: Halo | undefined,
    private readonly team: Team,
    private readonly idle: Set<number>,
    bind: readonly ((team: Team) => Launcher)[],
  ) {
    this.launchers = bind.map((one) => one(team));
  }

  /** Compiles programs that share a graph, and makes room for so many arrays. */
  static async open(
    system: System,
    programs: readonly Program[],
    arrays: number,
    execution: Execution,
    { spread, skipLand }: Sharing = {},
  ): Promise<Machine> {
    // The reference back end computes whole rows, and so checks the cores.
    const cores = execution.backend === "reference" ? [] : programs.flatMap(({ core }) => core ?? []);
    const kernels = hoist(system, [...programs, ...cores], spread?.rows).map((kernel, index) =>
      index < programs.length
        ? kernel
        : { ...kernel, stores: kernel.stores.filter(({ value }) => value.kind !== "constant") }
    );
    const cells = system.grid.x.length * (spread ? spread.rows[1] - spread.rows[0] : system.grid.y.length);
    const swept = cells * BYTES[execution.precision] * Math.max(...kernels.map((kernel) => kernel.arrays));
    const residence = residenceOf(swept);
    const scheduler: Scheduler = (lanes, bytes) =>
      kernels.map((kernel) => schedule(kernel, lanes, bytes, residence === "memory"));
    const compiled = execution.backend === "reference"
      ? await compileReference(kernels, execution.precision)
      : await compileFast(scheduler, execution, residence);
    const overhang = spread?.commonOverhang(compiled.overhang) ?? compiled.overhang;
    const layout = new Layout(system.grid, compiled.lanes, overhang, 64 / BYTES[execution.precision], spread?.rows);
    const halo = spread && new Halo(spread, layout);
    const plan = new MemoryPlan(execution.precision);
    const tables = new Map<Table, PlacedTable>();
    for (const table of new Set(kernels.flatMap((kernel) => kernel.tables))) {
      tables.set(table, placeTable(table, layout, plan));
    }
    // The few extra lines keep the same point of different arrays out of the same cache set.
    const newArray = (): number => plan.reals(layout.length + 9 * 64 / BYTES[execution.precision]) + layout.origin;
    const forcingArrays = Array.from({ length: Math.max(...kernels.map(({ forcings }) => forcings.length)) }, newArray);
    const readers = system.forcings.map(({ open, place }) => open(layout.sourceRows(place)));
    const [first, end] = layout.held;
    const spans = skipLand ? waterSpans(system.grid) : new Array<Span>(layout.height).fill([0, layout.width]);
    const placed = new Map<readonly Span[], number>();
    const part = (index: number, own: readonly Span[]): Part => {
      if (!placed.has(own)) placed.set(own, plan.integers(4 * (end - first)) - 4 * first);
      return { kernel: kernels[index], index, spansAt: placed.get(own)! };
    };
    const idle = new Set<number>();
    const shared = { system, compiled, layout, plan, tables, forcingArrays, readers, halo, idle };
    const bind = programs.map(({ core }, index) => {
      if (!core || cores.length === 0) return planLauncher([part(index, spans)], shared);
      const [west, east, inside] = cutSpans(spans, core.box);
      const inner = programs.length + cores.indexOf(core);
      return planLauncher([part(index, west), part(index, east), part(inner, inside)], shared);
    });
    const threads = countThreads(layout, compiled, execution.threads);
    const scratches = Array.from({ length: threads }, () => plan.reals(compiled.scratch));
    const own = Array.from({ length: arrays }, newArray);
    const instance: Instance = await compiled.instantiate(plan);
    for (const table of tables.values()) table.fill(instance.memory);
    for (const [list, at] of placed) {
      for (let j = first; j < end; j++) {
        instance.memory.integers.set(spanEntry(list, j, overhang[1], compiled.lanes), at + 4 * j);
      }
    }
    const team = new Team(
      instance,
      scratches,
      (...rows) => balancedEdges(spans, ...rows),
      execution.threads === undefined,
    );
    // Threads that were asked for are waited for. Others join when they are ready, which changes no result.
    if (execution.threads !== undefined) await team.ready;
    return new Machine(compiled.backend, layout, own, spread, halo, team, idle, bind);
  }

  /** The number of threads. */
  get threads(): number {
    return this.team.scratches.length;
  }

  /** All the memory, in which an array's point (i, j) lies at array + j × `layout.stride` + i. */
  get reals(): Reals {
    return this.team.instance.memory.reals;
  }

  /** Copies a place's values, row after row or from a function that gives a row, into an array. */
  write(array: number, place: Place, values: Float64Array | ((j: number) => Float64Array)): void {
    this.idle.delete(array);
    this.layout.write(this.reals, array, place, values);
  }

  /** Fills the borders that a bare program left: along periodic axes, and between ranks, which must all call this. */
  fillBorders(arrays: readonly number[]): void {
    if (!this.halo) { for (const array of arrays) this.layout.wrap(this.reals, array); }
    else if (arrays.length > 0) this.halo.trade(this.reals, arrays);
  }

  /** Copies a place's values out of an array, row after row: this process's rows only, if the grid is spread. */
  read(array: number, place: Place, into?: Float64Array): Float64Array {
    return this.layout.read(this.reals, array, place, into);
  }

  /** Copies a place's values on the whole grid out of an array. If the grid is spread, every rank must call this. */
  readWhole(array: number, place: Place, into: Float64Array): void {
    if (this.spread) into.set(this.spread.share(this.read(array, place), place)());
    else this.read(array, place, into);
  }

  /** Turns this process's rows of a place into a function that gives the whole grid's. */
  whole(own: Float64Array, place: Place): () => Float64Array {
    return this.spread?.share(own, place) ?? (() => own);
  }

  /** Ends the threads and unloads the kernels. */
  close(): void {
    this.team.close();
    this.team.instance.close();
  }
}
