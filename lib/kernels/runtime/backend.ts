import type { Precision, Sweep } from "../compile/frame.ts";
import type { Residence } from "../compile/prefetch.ts";
import { farthest, type Offset } from "../graph/node.ts";
import { type Schedule, scratchLength } from "../compile/schedule.ts";
import type { Memory, MemoryPlan } from "./memory.ts";

/** What runs the kernels. */
export type BackendName = "native" | "wasm" | "reference";

/** How another thread gets at the same kernels and memory. `open` is sent as text, so it may use nothing outside it. */
export interface Recipe<Message = never> {
  readonly message: unknown;
  readonly open: (message: Message) => Sweep[];
}

/** Kernels bound to their memory. */
export interface Instance {
  readonly memory: Memory;
  readonly sweeps: readonly Sweep[];
  /** Left out where the back end has no threads. */
  readonly recipe?: Recipe;
  close(): void;
}

/** What a back end's kernels need of the memory they work in. */
export interface Needs {
  /** Rows are computed in whole vectors of this many values. */
  readonly lanes: number;
  /** How far outside the grid they read. */
  readonly overhang: Offset;
  /** The greatest width of a strip. */
  readonly strip: number;
  /** Values of scratch space for each band. */
  readonly scratch: number;
}

/** Compiled kernels, not yet bound to memory. */
export interface Compiled extends Needs {
  readonly backend: BackendName;
  instantiate(plan: MemoryPlan): Promise<Instance>;
}

/** Lays kernels out for vectors of `lanes` values of `bytes` each. */
export type Scheduler = (lanes: number, bytes: number) => readonly Schedule[];

/** Compiles kernels for arrays that stay in some level of memory, by default the nearest. */
export type Compiler = (scheduler: Scheduler, precision: Precision, residence?: Residence) => Promise<Compiled>;

/** What scheduled kernels need, taken together. */
export function needsOf(schedules: readonly Schedule[]): Needs {
  return {
    lanes: schedules[0].lanes,
    overhang: farthest(schedules.map(({ overhang }) => ({ low: overhang, high: overhang }))),
    strip: Math.min(...schedules.map(({ strip }) => strip)),
    scratch: Math.max(...schedules.map(scratchLength)),
  };
}
