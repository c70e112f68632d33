/** Model time. A fixed step is counted, never added up, so rounding can make neither a sliver nor a repeated output. */
import type { Checks } from "../support/mod.ts";

/** A time within this share of a step of a target has reached it. */
const SLACK = 1e-6;

/** A step and its time, s. */
export interface Moment {
  readonly step: number;
  readonly time: number;
}

/** Step 0. */
export const THE_START: Moment = { step: 0, time: 0 };

/** Where a run ends, counted from the very start. One of the two is infinite. */
export interface End {
  readonly steps: number;
  readonly until: number;
}

/** The end that a user asked for. */
export function checkedEnd(check: Checks, { steps, until }: { steps?: number; until?: number }): End {
  if ((steps === undefined) === (until === undefined)) {
    throw check.type(`give either steps or until (seconds), ${steps === undefined ? "to say how long" : "not both"}`);
  }
  return {
    steps: steps === undefined ? Infinity : check.number("steps", steps, { min: 0, integer: true }),
    until: until === undefined ? Infinity : check.number("until", until, { min: 0 }),
  };
}

/** The longest step up to `most` that divides the first of some intervals, and as many of the others as it can. */
export function dividingStep(most: number, intervals: readonly number[]): number {
  const divides = (dt: number, interval: number): boolean =>
    Math.abs(interval / dt - Math.round(interval / dt)) < SLACK;
  for (let count = intervals.length; count > 0; count--) {
    const wanted = intervals.slice(0, count);
    const shortest = Math.min(...wanted);
    const fewest = Math.max(1, Math.ceil(shortest / most - SLACK));
    // Giving up more than a fifth of the step to land on one more interval is a poor trade.
    for (let steps = fewest; steps <= 1.25 * fewest && steps < fewest + 1e4; steps++) {
      if (wanted.every((interval) => divides(shortest / steps, interval))) return shortest / steps;
    }
  }
  return most;
}

/** Counts steps and keeps the time. */
export class Clock implements Moment {
  step: number;
  time: number;
  /** The length of the latest step, or of the first before there is one. */
  dt: number;
  #before: number;
  #after = NaN;

  /**
   * @param origin The moment since which the step has been `fixedStep`.
   * @param fixedStep Left out when each step is chosen as it comes.
   * @param landings The intervals between outputs, on whose multiples a chosen step lands.
   */
  constructor(
    now: Moment & { readonly dt?: number },
    readonly end: End,
    readonly origin: Moment,
    readonly fixedStep: number | undefined,
    readonly landings: readonly number[] = [],
  ) {
    this.step = now.step;
    this.dt = fixedStep ?? now.dt ?? 0;
    // An earlier run rounded its last time to its own end, which an unbroken run would not have done.
    this.time = this.#before = fixedStep === undefined ? now.time : this.#counted(now.step);
  }

  #counted(step: number): number {
    const time = this.origin.time + (step - this.origin.step) * this.dt;
    return Math.abs(time - this.end.until) <= SLACK * this.dt ? this.end.until : time;
  }

  /** Whether a time has come, but for rounding. */
  hasReached(time: number): boolean {
    return this.time >= time - SLACK * this.dt;
  }

  /** Whether the end has been reached. */
  get finished(): boolean {
    return this.step >= this.end.steps || this.hasReached(this.end.until);
  }

  #periods(time: number, every: number): number {
    return Math.floor((time + SLACK * this.dt) / every);
  }

  /** Sets the length of the coming step. A chosen step is at most `allowed`, and shares out the last two before a landing. */
  prepare(allowed: number): number {
    if (this.fixedStep !== undefined) {
      this.#after = this.#counted(this.step + 1);
      return this.dt;
    }
    let target = this.end.until;
    for (const every of this.landings) {
      const landing = every * (Math.floor(this.time / every + 1e-9) + 1);
      if (landing < target * (1 - 1e-12)) target = landing;
    }
    const left = target - this.time;
    this.dt = left <= allowed ? left : Math.min(allowed, left / 2);
    this.#after = left <= allowed ? target : this.time + this.dt;
    return this.dt;
  }

  /** The moment at which the prepared step ends. */
  get next(): Moment {
    return { step: this.step + 1, time: this.#after };
  }

  /** Completes the prepared step. */
  tick(): void {
    this.#before = this.time;
    this.time = this.#after;
    this.step++;
  }

  /** Whether this is the very start, or the latest step was the first to reach a multiple of `every`. */
  isDue(every: number): boolean {
    return this.step === 0 || this.#periods(this.time, every) > this.#periods(this.#before, every);
  }
}
