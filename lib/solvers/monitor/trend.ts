/** Tells a numerical instability from the growth that belongs to a solution. */
import type { GrowingMode } from "../model.ts";
import type { Reading } from "./burst.ts";

/** Beyond this angle an oscillation counts as alternating. Shocks and white noise stay below 2.6. */
const ALTERNATING = 2.8;
/** The share of a field at which a growing alternation is reported, and at which any other mode is. */
const [ALTERNATION_SHARE, MODE_SHARE] = [3e-3, 1e-3];
/** A mode must grow so many times, steadily, before it is believed. */
const [ALTERNATION_RISE, MODE_RISE] = [2, 10];
/** No solution is resolved by fewer steps to a period than this, so a growing one so fast is the scheme's. */
const UNRESOLVED = 2 * Math.PI / 10;
/** On a grid a slower mode is suspect too, down to this angle, if it is several times as fast as the signal was. */
const [SLOWEST, CONTRAST] = [2 * Math.PI / 50, 3];
/** The least growth in a step of an exponential that is worth examining. */
const SLOWEST_RUNAWAY = 0.005;
/** Noise that passes this share of a field, and has risen so many times within so many readings, is a surge. */
const [SURGE_SHARE, SURGE_RISE, SURGE_READINGS] = [0.02, 3, 8];
/** The most readings kept. */
const MEMORY = 96;

interface Entry extends Reading {
  readonly step: number;
  /** The amplitude over the signal. */
  readonly share: number;
  /** The pace of the field when it was at its largest. */
  readonly signalPace: number;
}

/** An instability that has been recognised. */
export interface Finding extends GrowingMode {
  readonly share: number;
  readonly alternating: boolean;
  /** Set where the growth could also be the solution's own, so that only a step beyond the limit confirms it. */
  readonly doubtful?: boolean;
}

/** The slope of the logarithm of the amplitude, and the root-mean-square misfit of that line. */
function fit(entries: readonly Entry[]): { slope: number; misfit: number } {
  const mean = (of: (entry: Entry) => number): number =>
    entries.reduce((sum, one) => sum + of(one), 0) / entries.length;
  const [step, level] = [mean((one) => one.step), mean((one) => Math.log(one.amplitude))];
  const slope = mean((one) => (one.step - step) * Math.log(one.amplitude)) / mean((one) => (one.step - step) ** 2);
  return {
    slope,
    misfit: Math.sqrt(mean((one) => (Math.log(one.amplitude) - level - slope * (one.step - step)) ** 2)),
  };
}

/** The readings of one field. */
export class Trend {
  #entries: Entry[] = [];
  /** The largest size in each of the last two doublings of the run's length. */
  #sizes = [0, 0];
  #nextDoubling = 16;
  #largest = { size: 0, pace: 0 };
  /** The latest readings, whatever they showed. */
  readonly #recent: { step: number; alternation: number; share: number }[] = [];

  /** @param onGrid Whether the field has boundaries that could feed a slow mode. */
  constructor(readonly onGrid: boolean) {}

  /** The size of the field lately. It forgets, since noise matters once it rivals what is left of the signal. */
  get signal(): number {
    return Math.max(this.#sizes[0], this.#sizes[1]);
  }

  /** Whether a fast oscillation has just doubled, so that the next reading should come soon. */
  get hurried(): boolean {
    const [before, now] = [this.#entries.at(-2), this.#entries.at(-1)];
    return before !== undefined && now!.angle > UNRESOLVED && now!.amplitude > 4 * before.amplitude;
  }

  /** Adds the reading of some steps into the run, and says what it completes the evidence for, if anything. */
  add(step: number, reading: Reading): Finding | undefined {
    if (step >= this.#nextDoubling) [this.#sizes, this.#nextDoubling] = [[this.#sizes[1], 0], 2 * step];
    const { size, alternation, angle } = reading;
    this.#sizes[1] = Math.max(this.#sizes[1], size);
    if (size > this.#largest.size) this.#largest = reading;
    if (this.#recent.push({ step, alternation, share: alternation / this.signal }) > SURGE_READINGS) {
      this.#recent.shift();
    }
    return this.#steady(step, reading) ?? (this.onGrid ? this.#surge(angle) : undefined);
  }

  /** A step that the flow has outgrown leaves no time to watch a mode grow, and seldom gives just one. */
  #surge(angle: number): Finding | undefined {
    const { step, alternation, share } = this.#recent.at(-1)!;
    const calm = this.#recent.findLast((one) =>
      share > SURGE_RISE * one.share && alternation > SURGE_RISE * one.alternation && one.alternation > 0
    );
    if (!calm || share < SURGE_SHARE) return undefined;
    const growth = Math.log(alternation / calm.alternation) / (step - calm.step);
    return { growth, angle, share, alternating: false, doubtful: true };
  }

  /** Follows the fastest oscillation or exponential from reading to reading. */
  #steady(step: number, reading: Reading): Finding | undefined {
    const { size, pace, alternation, amplitude, oscillates, angle } = reading;
    const slowest = this.onGrid ? (oscillates ? SLOWEST : SLOWEST_RUNAWAY) : oscillates ? UNRESOLVED : Infinity;
    const suspect = amplitude > 0 && angle >= slowest;
    if (!suspect || oscillates !== this.#entries[0]?.oscillates) this.#entries.length = 0;
    if (!suspect) return undefined;
    if (this.#entries.length === MEMORY) this.#entries = this.#entries.filter((_, k) => k % 2 === 1 || k > MEMORY / 2);
    const [share, signalPace] = [amplitude / this.signal, this.#largest.pace];
    this.#entries.push({ step, size, pace, alternation, amplitude, oscillates, angle, share, signalPace });
    return oscillates ? this.#alternation() ?? this.#mode() : this.#runaway();
  }

  /** The latest readings back to one that `enough` accepts, if all of them are `alike`. */
  #streak(least: number, alike: (entry: Entry) => boolean, enough: (entry: Entry) => boolean): Entry[] | undefined {
    const entries = this.#entries;
    for (let k = entries.length - 1; k >= 0 && alike(entries[k]); k--) {
      if (entries.length - k >= least && enough(entries[k])) return entries.slice(k);
    }
  }

  /** A computational mode need not grow exponentially: it is enough that it gains on the signal. */
  #alternation(): Finding | undefined {
    const { amplitude, share } = this.#entries.at(-1)!;
    if (share < ALTERNATION_SHARE) return undefined;
    const streak = this.#streak(
      3,
      ({ angle }) => angle > ALTERNATING,
      (first) => share > ALTERNATION_RISE * first.share && amplitude > ALTERNATION_RISE * first.amplitude,
    );
    const growth = streak ? fit(streak).slope : 0;
    return growth > 0 ? { growth, angle: Math.PI, share, alternating: true } : undefined;
  }

  /** Runge-Kutta schemes of even order amplify a decay that is too fast for them with no change of sign. */
  #runaway(): Finding | undefined {
    const { amplitude, share, angle } = this.#entries.at(-1)!;
    if (share < MODE_SHARE) return undefined;
    const alike = (entry: Entry): boolean => Math.abs(entry.angle - angle) < 0.1 * angle;
    const streak = this.#streak(4, alike, (first) => amplitude > MODE_RISE * first.amplitude);
    return streak && { growth: fit(streak).slope, angle: 0, share, alternating: false, doubtful: true };
  }

  /** An eigenmode keeps its frequency and grows at a steady rate. A front that steepens or arrives does neither. */
  #mode(): Finding | undefined {
    const { amplitude, share, angle, step } = this.#entries.at(-1)!;
    if (share < MODE_SHARE) return undefined;
    const streak = this.#streak(
      5,
      (entry) => Math.abs(entry.angle - angle) < 0.2 * angle,
      (first) => amplitude > MODE_RISE * first.amplitude && (step - first.step) * angle > 8 * Math.PI,
    );
    if (!streak || (angle < UNRESOLVED && angle < CONTRAST * streak[0].signalPace)) return undefined;
    // Noise that merely keeps pace with a rising signal, as while a source starts, is no threat to it.
    if (share < Math.min(CONTRAST * streak[0].share, 0.5)) return undefined;
    const { slope, misfit } = fit(streak);
    const middle = streak.length >> 1;
    const halves = [streak.slice(0, middle + 1), streak.slice(middle)].map((half) => fit(half).slope);
    const steady = misfit < 0.1 * slope * (step - streak[0].step) && Math.max(...halves) < 1.6 * Math.min(...halves);
    return steady ? { growth: slope, angle, share, alternating: angle > ALTERNATING } : undefined;
  }
}
