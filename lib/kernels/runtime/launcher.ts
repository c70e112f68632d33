import { ARRAYS, SPANS, STRIDE, STRIP, UNIFORMS, WIDTH } from "../compile/frame.ts";
import type { Kernel } from "../compile/hoist.ts";
import type { Table } from "../compile/steady.ts";
import type { Halo } from "../ranks/halo.ts";
import type { System } from "../system.ts";
import type { Needs } from "./backend.ts";
import type { Layout } from "./layout.ts";
import type { Memory, MemoryPlan } from "./memory.ts";
import type { PlacedTable } from "./tables.ts";
import type { Job, Team } from "./team.ts";
import { uniformEvaluator } from "./uniforms.ts";

/**
 * Runs one program over the grid. It takes the program's arrays, inputs and then results, and returns its reductions in
 * an array that it reuses.
 */
export type Launcher = (arrays: ArrayLike<number>, time: number, dt: number) => Float64Array;

/** What the kernels of one machine have in common. */
export interface Shared {
  readonly system: System;
  readonly compiled: Needs;
  readonly layout: Layout;
  readonly plan: MemoryPlan;
  readonly tables: ReadonlyMap<Table, PlacedTable>;
  /** Present where the grid is spread over several processes. */
  readonly halo?: Halo;
  /** The arrays that are known to be zero in the system's core. */
  readonly idle: Set<number>;
  readonly forcingArrays: readonly number[];
  /** One for each of the system's forcings. */
  readonly readers: readonly ((time: number) => Float64Array)[];
}

/** The reductions of a sweep, which each thread leaves at the start of its scratch space. */
export class Totals {
  readonly #values: Float64Array;

  constructor(readonly kinds: readonly ("add" | "max")[], readonly team: Team, readonly lanes: number) {
    this.#values = new Float64Array(kinds.length);
  }

  /** Prepares for a sweep. */
  reset(): void {
    const { kinds, lanes, team: { scratches, instance: { memory: { reals } } } } = this;
    const line = 64 / reals.BYTES_PER_ELEMENT;
    for (let k = 0; k < kinds.length; k++) {
      this.#values[k] = kinds[k] === "add" ? 0 : -Infinity;
      for (const scratch of scratches) reals.fill(this.#values[k], scratch + k * line, scratch + k * line + lanes);
    }
  }

  /** Combines the threads and lanes after a sweep, in an array that it reuses. */
  collect(): Float64Array {
    const { kinds, lanes, team: { scratches, instance: { memory: { reals } } } } = this;
    const totals = this.#values, line = 64 / reals.BYTES_PER_ELEMENT;
    for (let k = 0; k < kinds.length; k++) {
      for (const scratch of scratches) {
        for (let at = scratch + k * line, end = at + lanes; at < end; at++) {
          totals[k] = kinds[k] === "add" ? totals[k] + reals[at] : Math.max(totals[k], reals[at]);
        }
      }
    }
    return totals;
  }
}

/** A kernel, and the points that it is to compute. */
export interface Part {
  readonly kernel: Kernel;
  /** Its place among the compiled kernels. */
  readonly index: number;
  /** The index of row 0 in a list of spans. */
  readonly spansAt: number;
}

/** A part that is ready to sweep once `prepare` has filled its frame. */
interface Framed extends Job {
  prepare(arrays: ArrayLike<number>, time: number, dt: number): void;
}

/** Finds room for a part's frame, and returns what sets it up once memory exists. */
function planFrame({ kernel, index, spansAt }: Part, shared: Shared): (memory: Memory) => Framed {
  const { system, compiled: { lanes, strip }, layout, plan, forcingArrays, readers } = shared;
  const { uniforms, forcings } = kernel;
  const frame = plan.integers(ARRAYS + kernel.arrays + forcings.length + kernel.tables.length);
  const uniformsAt = plan.reals(uniforms.length);
  return (memory) => {
    const { integers, reals } = memory;
    integers[frame + STRIDE] = layout.stride;
    integers[frame + WIDTH] = layout.width;
    integers[frame + STRIP] = lanes * Math.ceil(layout.width / Math.ceil(layout.width / strip) / lanes);
    integers[frame + SPANS] = spansAt;
    integers[frame + UNIFORMS] = uniformsAt;
    integers.set(
      [...forcingArrays.slice(0, forcings.length), ...kernel.tables.map((table) => shared.tables.get(table)!.index)],
      frame + ARRAYS + kernel.arrays,
    );
    const evaluateUniforms = uniformEvaluator(system, uniforms);
    const evaluateTimes = uniformEvaluator(system, forcings.map(({ args }) => args[0]));
    let times: Float64Array;
    const prepare: Framed["prepare"] = (arrays, time, dt) => {
      for (let k = 0; k < kernel.arrays; k++) integers[frame + ARRAYS + k] = arrays[k];
      const values = evaluateUniforms(time, dt);
      for (let k = 0; values && k < values.length; k++) memory.write(uniformsAt + k, values[k], uniforms[k].condition);
      times = evaluateTimes(time, dt) ?? times;
      for (let k = 0; k < forcings.length; k++) {
        const { place } = system.forcings[forcings[k].value];
        layout.write(reals, forcingArrays[k], place, readers[forcings[k].value](times[k]), "nearest");
      }
    };
    return { index, frame, prepare };
  };
}

/**
 * Finds room for a program's frames, and returns what makes its launcher once memory and threads exist.
 *
 * @param parts Together they cover the grid. The first stores every result, and the last may leave out zeros.
 */
export function planLauncher(parts: readonly Part[], shared: Shared): (team: Team) => Launcher {
  const { system: { core }, compiled: { lanes }, layout, halo, idle } = shared;
  const { stores, reductions, bare } = parts[0].kernel;
  const skipped = stores.map(({ array }) => !parts.at(-1)!.kernel.stores.some((one) => one.array === array));
  const frames = parts.map((part) => planFrame(part, shared));
  return (team) => {
    const { memory, memory: { reals } } = team.instance;
    const jobs = frames.map((bind) => bind(memory));
    const kinds = reductions.map(({ kind }) => kind);
    const reduced = new Totals(kinds, team, lanes);
    const written = new Int32Array(stores.length);

    return (arrays, time, dt) => {
      for (let k = 0; k < jobs.length; k++) jobs[k].prepare(arrays, time, dt);
      reduced.reset();

      for (let k = 0; k < stores.length; k++) {
        const array = written[k] = arrays[stores[k].array];
        if (core && !skipped[k]) idle.delete(array);
        if (!skipped[k] || idle.has(array)) continue;
        reals.fill(0, array - layout.origin, array - layout.origin + layout.length);
        idle.add(array);
      }
      if (halo && !bare) halo.sweep(team, jobs, written);
      else {
        for (const { index, frame } of jobs) team.sweep(index, frame, layout.rows[0], layout.rows[1]);
        for (let k = 0; k < written.length && !bare; k++) layout.wrap(reals, written[k]);
      }

      const totals = reduced.collect();
      if (halo && totals.length > 0) halo.ranks.reduce(totals, kinds);
      return totals;
    };
  };
}
