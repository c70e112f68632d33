import { extended } from "../graph/rows.ts";
import type { Layout } from "../runtime/layout.ts";
import type { Reals } from "../runtime/memory.ts";
import type { Job, Team } from "../runtime/team.ts";
import type { Ranks } from "./ranks.ts";
import type { Spread } from "./spread.ts";

/** Consecutive rows that one rank holds and another, or the same across a periodic edge, needs in its border. */
interface Transfer {
  readonly from: number;
  readonly to: number;
  /** The first row as the sender and as the receiver number it. */
  readonly source: number;
  readonly target: number;
  count: number;
}

/** Edges are swept apart only in a band this many borders tall; in a thinner one the repeated work outweighs the wait. */
const WORTH_OVERLAPPING = 12;

/** What fills one rank's border. A border may be taller than the neighbouring band, and so come from several. */
function transfersTo(to: number, spread: Spread, { height, border, grid }: Layout): Transfer[] {
  const [first, end] = [spread.edges[to], spread.edges[to + 1]];
  const transfers: Transfer[] = [];
  for (let target = first - border[1]; target < end + border[1]; target = target + 1 === first ? end : target + 1) {
    const source = extended(target, height, grid.periodic[1]);
    if (source !== target && !grid.periodic[1]) continue;
    const [from, last] = [spread.ownerOf(source), transfers.at(-1)];
    if (last?.from === from && last.source + last.count === source && last.target + last.count === target) last.count++;
    else transfers.push({ from, to, source, target, count: 1 });
  }
  return transfers;
}

/** Sweeps one rank's rows, and trades the borders of the results with its neighbours meanwhile. */
export class Halo {
  readonly ranks: Ranks;
  readonly #transfers: readonly Transfer[];
  #bytes: Uint8Array | undefined;

  constructor(spread: Spread, readonly layout: Layout) {
    const { rank, size } = this.ranks = spread.ranks;
    const strides = this.ranks.max(Float64Array.of(layout.stride, -layout.stride));
    if (strides[0] !== -strides[1]) {
      throw new Error(
        'Cannot spread the run: the ranks have different vector widths; use like machines, or backend: "wasm"',
      );
    }
    this.#transfers = Array.from({ length: size }, (_, to) => transfersTo(to, spread, layout)).flat()
      .filter(({ from, to }) => from === rank || to === rank);
  }

  /** Starts the messages that fill the border rows of some arrays. */
  #post(reals: Reals, arrays: Iterable<number>): void {
    const { layout: { border, stride }, ranks: { shim, rank } } = this;
    const bytes = (this.#bytes ??= new Uint8Array(reals.buffer, reals.byteOffset, 1)) as BufferSource;
    const size = reals.BYTES_PER_ELEMENT;
    // Both sides list their transfers in one order, which is how messages find their match.
    for (const array of arrays) {
      for (const { from, to, source, target, count } of this.#transfers) {
        const [start, length] = [array - border[0], count * stride * size];
        if (to === rank) shim.post(bytes, (start + target * stride) * size, length, from, 0);
        if (from === rank) shim.post(bytes, (start + source * stride) * size, length, to, 1);
      }
    }
  }

  /** Fills the borders of arrays whose own rows are already computed. */
  trade(reals: Reals, arrays: readonly number[]): void {
    for (const array of arrays) this.layout.wrapColumns(reals, array, ...this.layout.rows);
    this.ranks.meet("stepping");
    this.#post(reals, arrays);
    this.ranks.shim.complete();
  }

  /** Computes a program's results in this rank's rows, borders included. */
  sweep(team: Team, jobs: readonly Job[], results: Int32Array): void {
    const { layout, layout: { rows: [first, end], border }, ranks: { shim } } = this;
    const { reals } = team.instance.memory;
    const compute = (low: number, high: number, together: boolean): void => {
      for (const { index, frame } of jobs) {
        if (together) team.sweep(index, frame, low, high);
        else team.sweepAlone(index, frame, low, high);
      }
      for (const array of results) layout.wrapColumns(reals, array, low, high);
    };
    // A rank that is waiting for a message could not answer one that is fetching.
    this.ranks.meet("stepping");
    const overlaps = end - first >= WORTH_OVERLAPPING * border[1];
    const [low, high] = [first + border[1], end - border[1]];
    if (overlaps) {
      compute(first, low, false);
      compute(high, end, false);
    } else compute(first, end, true);
    this.#post(reals, results);
    if (overlaps) compute(low, high, true);
    shim.complete();
  }
}
