import { resolve } from "node:path";
import { checkedPath } from "../../../io/mod.ts";
import { type Checks, isPlainObject } from "../../../support/mod.ts";
import { writeCheckpoint } from "../checkpoint.ts";
import type { Continuation } from "../continuation.ts";
import type { Observer, Watched } from "./observer.ts";

/** Where and how often to save a run. */
export interface CheckpointOptions {
  /** The file, which each checkpoint replaces. */
  path: string | URL;
  /** The model time between checkpoints. It alters no step. Default: every five minutes of wall time. */
  every?: number;
}

/** Checked options. */
export interface CheckpointSettings {
  readonly path: string;
  readonly every: number | undefined;
}

/** The wall time between checkpoints when no model time is given, ms. */
const PATIENCE = 5 * 60 * 1000;

/** Checks the `checkpoint` option. */
export function checkedCheckpoint(given: string | URL | CheckpointOptions, check: Checks): CheckpointSettings {
  if (!isPlainObject(given)) return { path: resolve(checkedPath(check, "checkpoint", given)), every: undefined };
  const { path, every } = check.options(given, ["path", "every"], "checkpoint");
  return {
    path: resolve(checkedPath(check, "checkpoint.path", path)),
    every: every === undefined ? undefined : check.number("checkpoint.every", every, { above: 0 }),
  };
}

/** Saves a run at its start, at an interval and at its end. */
export class Checkpointer implements Observer {
  #savedAt = 0;
  #savedStep = -1;

  constructor(readonly run: Watched, readonly options: CheckpointSettings) {}

  #save(continuation: Continuation): void {
    if (this.run.writes) writeCheckpoint(this.options.path, this.run.model, continuation);
    [this.#savedAt, this.#savedStep] = [performance.now(), continuation.step];
  }

  /** This precedes any output, so no crash leaves output without a checkpoint that knows it. */
  start(): void {
    this.#save(this.run.continuation());
  }

  record(): void {
    const [{ clock }, { every }] = [this.run, this.options];
    const due = every === undefined
      ? this.run.agree(Number(performance.now() > this.#savedAt + PATIENCE))
      : clock.isDue(every);
    if (due && clock.step !== this.#savedStep && !clock.finished) this.#save(this.run.continuation());
  }

  /** After a failure the earlier checkpoint stays, since the last state before a blow-up is already spoiled. */
  finish(last: Continuation | undefined): void {
    if (last) this.#save(last);
  }
}
