/** Everything that a run does besides stepping is an observer on its loop. None of them changes the state. */
import type { Ranks } from "../../../kernels/mod.ts";
import type { Clock } from "../../clock.ts";
import type { Model, Simulation } from "../../model.ts";
import type { Carried, Continuation } from "../continuation.ts";
import type { Settings } from "../options.ts";
import type { Reports } from "../result.ts";

/** The run that an observer watches. */
export interface Watched {
  readonly model: Model;
  readonly simulation: Simulation;
  readonly clock: Clock;
  readonly settings: Settings;
  /** The processes that share the run, if there are several. */
  readonly ranks: Ranks | undefined;
  /** Whether this process is the one that writes files. The others still observe, as that may need them all. */
  readonly writes: boolean;
  /** The greatest of a number that each rank gives, so that all act alike; the number itself in a single process. */
  agree(value: number): number;
  /** All that is needed to go on from now. */
  continuation(): Continuation;
}

/** Hooks on a run's loop. Each is called on all the observers in turn. */
export interface Observer {
  /** Once, before anything is recorded. */
  start?(): void;
  /**
   * At the first moment and after every step. The first moment of a run that goes on from another is one that the
   * other has already recorded.
   */
  record(): void;
  /** What it needs in order to go on from now, which it finds again in `settings.from`. Checkpoints store it. */
  carry?(): Partial<Carried>;
  /**
   * Once, when the run ends, is stopped or fails.
   *
   * @param last Taken before this call, so a later run knows nothing of what is done here. Left out after a failure.
   */
  finish?(last: Continuation | undefined): void;
  /** What it adds to the result. */
  report?(): Partial<Reports>;
  /** Always, and last. */
  close?(): void;
}
