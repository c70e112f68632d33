/**
 * Threads that share the rows of a sweep. Each claims its own band first and then any that is left, so a thread that is
 * still starting, asleep or short of a core holds nobody up. Bands overlap by recomputing, so a step needs one barrier.
 */
import { coresToUse } from "../../support/mod.ts";
import type { Sweep } from "../compile/frame.ts";
import type { Instance } from "./backend.ts";

/** Positions in the control block. Each band has a cache line: its claim, first row, end row and scratch space. */
const AT = { round: 0, sweep: 1, frame: 2, bands: 3, closed: 4, done: 16, failed: 17, band: 32, line: 16 } as const;
type Positions = typeof AT;

/** How many times a thread looks for news before it sleeps. Waking costs about as much as a small step. */
const PATIENCE = 30_000;

/** The time over which threads are judged, ms. */
const REVIEW = 50;

// The next two functions also run in the workers, from their text, so they may use nothing but their arguments.

function work(at: Positions, control: Int32Array, sweeps: readonly Sweep[], own: number, round: number): void {
  const bands = control[at.bands];
  for (let turn = 0; turn < bands; turn++) {
    const band = at.band + at.line * ((own + turn) % bands);
    if (Atomics.compareExchange(control, band, round - 1 | 0, round) !== (round - 1 | 0)) continue;
    try {
      sweeps[control[at.sweep]](control[at.frame], control[band + 1], control[band + 2], control[band + 3]);
    } catch (error) {
      Atomics.store(control, at.failed, 1);
      throw error;
    } finally {
      if (Atomics.add(control, at.done, 1) === bands - 1 && own > 0) Atomics.notify(control, at.done);
    }
  }
}

function awaitChange(control: Int32Array, position: number, value: number, patience: number): number {
  for (let looks = 0;; looks++) {
    const now = Atomics.load(control, position);
    if (now !== value) return now;
    if (looks > patience) Atomics.wait(control, position, value);
  }
}

/** A compiled kernel, by its index, and the frame to run it with. */
export interface Job {
  readonly index: number;
  readonly frame: number;
}

/** Runs sweeps over all bands. */
export class Team {
  readonly #control: Int32Array;
  readonly #workers: Worker[] = [];
  #worked = 0;
  #waited = 0;
  #aloneUntil = 0;
  /** Settles once every worker has started, or failed to. */
  readonly ready: Promise<unknown>;

  /**
   * @param scratches The scratch space of each thread's band.
   * @param divide Gives the edges of so many bands with equal work in some rows.
   * @param yielding Whether to work alone for a while when the machine is too busy for the threads to keep in step.
   */
  constructor(
    readonly instance: Instance,
    readonly scratches: readonly number[],
    readonly divide: (first: number, end: number, bands: number) => number[],
    readonly yielding = false,
  ) {
    const control = this.#control = new Int32Array(new SharedArrayBuffer(4 * (AT.band + AT.line * scratches.length)));
    control[AT.bands] = scratches.length;
    scratches.forEach((scratch, k) => control[AT.band + AT.line * k + 3] = scratch);
    this.ready = Promise.all(scratches.slice(1).map((_, index) => this.#startWorker(index + 1)));
  }

  #startWorker(own: number): Promise<unknown> {
    const { open, message } = this.instance.recipe!;
    const patience = this.scratches.length <= coresToUse() ? PATIENCE : 0;
    // A data URL needs no permission to load, wherever the library itself came from.
    const text = `onmessage = ({ data: { at, control, message } }) => {
      const sweeps = (${open})(message), work = ${work}, awaitChange = ${awaitChange};
      postMessage("ready");
      for (let round = 0; round = awaitChange(control, at.round, round, ${patience}), !control[at.closed];) {
        work(at, control, sweeps, ${own}, round);
      }
      close();
    };`;
    const worker = new Worker(`data:text/javascript,${encodeURIComponent(text)}`, { type: "module" });
    this.#workers.push(worker);
    worker.postMessage({ at: AT, control: this.#control, message });
    return new Promise((resolve) => {
      worker.onmessage = resolve;
      worker.onerror = (event) => {
        event.preventDefault();
        console.warn(`A thread stopped (${event.message}); the others take over its rows`);
        resolve(undefined);
      };
    });
  }

  /** Runs one sweep over some rows on this thread alone. */
  sweepAlone(index: number, frame: number, first: number, end: number): void {
    this.instance.sweeps[index](frame, first, end, this.scratches[0]);
  }

  /** Runs one sweep over some rows, and returns when it is done. */
  sweep(index: number, frame: number, first: number, end: number): void {
    const [{ sweeps }, bands, control] = [this.instance, this.scratches.length, this.#control];
    if (bands === 1) return this.sweepAlone(index, frame, first, end);
    const began = performance.now();
    if (began < this.#aloneUntil) return this.sweepAlone(index, frame, first, end);
    if (control[AT.band + 1] !== first || control[AT.band + AT.line * (bands - 1) + 2] !== end) {
      const edges = this.divide(first, end, bands);
      for (let k = 0; k < bands; k++) control.set([edges[k], edges[k + 1]], AT.band + AT.line * k + 1);
    }
    control[AT.sweep] = index;
    control[AT.frame] = frame;
    control[AT.done] = 0;
    const round = Atomics.add(control, AT.round, 1) + 1 | 0;
    Atomics.notify(control, AT.round);
    work(AT, control, sweeps, 0, round);
    const finished = performance.now();
    for (let done = Atomics.load(control, AT.done); done < bands;) {
      done = awaitChange(control, AT.done, done, PATIENCE);
    }
    if (this.yielding) this.#review(finished - began, performance.now() - finished);
    if (control[AT.failed]) throw new Error("Cannot continue: a thread failed inside a kernel; try threads: 1");
  }

  /** Gives up the threads for a while if waiting for them has lately taken longer than working. Times are in ms. */
  #review(worked: number, waited: number): void {
    this.#worked += worked;
    this.#waited += waited;
    if (this.#worked + this.#waited < REVIEW) return;
    if (this.#waited > this.#worked) this.#aloneUntil = performance.now() + 20 * REVIEW;
    this.#worked = this.#waited = 0;
  }

  /** Ends the workers. */
  close(): void {
    Atomics.store(this.#control, AT.closed, 1);
    Atomics.add(this.#control, AT.round, 1);
    Atomics.notify(this.#control, AT.round);
    for (const worker of this.#workers) worker.terminate();
  }
}
