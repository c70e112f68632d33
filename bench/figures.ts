/** What a benchmark suite yields, and how it times things. Each file in suites/ exports a {@linkcode Suite} by default. */
import { formatNumber } from "../lib/support/mod.ts";

/** One measured figure. Without a bound it is only reported. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly units: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The timings behind a ratio. */
  readonly note?: string;
}

/** A group of measurements. */
export type Suite = () => AsyncGenerator<Figure>;

/**
 * Measures several contenders in turn, round after round, and keeps the least value of each. Other work on the machine
 * only ever adds time, and taking turns gives all of them the same quiet spells.
 */
export async function bestOf<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => number | Promise<number>>,
): Promise<Record<Name, number>> {
  const best = {} as Record<Name, number>;
  for (let round = 0; round < rounds; round++) {
    for (const name of Object.keys(contenders) as Name[]) {
      best[name] = Math.min(best[name] ?? Infinity, await contenders[name]());
    }
  }
  return best;
}

/** How many times as fast ours is, from two costs in the same units. */
export function speedUp(name: string, ours: number, theirs: number, units: string, atLeast?: number): Figure {
  const note = `${formatNumber(ours, 3)} against ${formatNumber(theirs, 3)} ${units}`;
  return { name, value: theirs / ours, units: "times", atLeast, note };
}

/** Throws unless a peer's answer agrees with ours, since a ratio means nothing otherwise. */
export function requireAgreement(what: string, ours: number, theirs: number, tolerance: number): void {
  if (Math.abs(ours - theirs) <= tolerance * Math.abs(theirs)) return;
  throw new Error(`Cannot compare speeds: ${what} is ${ours} here and ${theirs} in the peer`);
}
