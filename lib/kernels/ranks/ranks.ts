/**
 * The processes of an MPI job. They all run the same script, and so should reach each joint operation together. Every
 * such operation starts with a meeting, one reduction of a fixed size that names it, so ranks that have parted ways find
 * out rather than wait for ever. A rank may also use a meeting to ask for an array that is spread over all of them.
 */
import type { Shim } from "./shim.ts";

/** What ranks meet for. */
const OPERATIONS = [
  "reducing",
  "deciding",
  "stepping",
  "fetching",
  "exchanging results",
  "failing",
  "exiting",
] as const;
type Operation = typeof OPERATIONS[number];

/** A meeting's numbers: its operation, that negated, the array asked for, the last rank that asks, then any values. */
const [CODE, NEGATED, WANTED, ASKER, VALUES, LENGTH] = [0, 1, 2, 3, 4, 10];
/** How long a rank that has failed waits for the others to fail alike, s. */
const PATIENCE = 3;

/** One rank's rows of an array. */
interface Piece {
  readonly own: Float64Array;
  /** The rows of each rank, and their length. */
  readonly counts: readonly number[];
  readonly width: number;
}

const pause = (seconds: number): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);
const bytesOf = (view: ArrayBufferView): BufferSource => view as BufferSource;
const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count);

/** Rank 0 goes first and the launcher then ends the rest, so an error that many ranks share is printed once. */
export function awaitTurnToFail(rank: number): void {
  if (rank > 0) pause(2 + Math.log2(rank));
}

/** This process among the others. */
export class Ranks {
  readonly #header = new Float64Array(LENGTH);
  readonly #pieces = new Map<number, WeakRef<Piece>>();
  readonly #forget = new FinalizationRegistry<number>((id) => this.#pieces.delete(id));
  /** Pieces that this rank may have no use for, but that another may be about to fetch. */
  #recent: Piece[] = [];
  #shared = 0;

  constructor(readonly shim: Shim, readonly rank: number, readonly size: number) {}

  #die(message: string): never {
    awaitTurnToFail(this.rank);
    console.error(`Rank ${this.rank} of ${this.size}: ${message}`);
    Deno.exit(1);
  }

  #gather(
    own: ArrayBufferView,
    all: ArrayBufferView,
    counts: readonly number[],
    unit: number,
    everywhere: boolean,
  ): void {
    let next = 0;
    const starts = Int32Array.from(counts, (count) => (next += count) - count);
    this.shim.gather(bytesOf(own), bytesOf(all), Int32Array.from(counts), starts, unit, Number(everywhere));
  }

  /** Takes part in joining the array that a meeting asked for. Where rank 0 alone asked, it alone gets it. */
  #serve(): Float64Array {
    const piece = this.#pieces.get(this.#header[WANTED])?.deref();
    if (!piece) this.#die("Cannot go on: another rank reads a result that this one has let go; read it on every rank");
    const everywhere = this.#header[ASKER] > 0;
    const all = new Float64Array(everywhere || this.rank === 0 ? total(piece.counts) * piece.width : 0);
    this.#gather(piece.own, all, piece.counts, 8 * piece.width, everywhere);
    return all;
  }

  #convene(operation: Operation, wanted: number, values?: Float64Array, seconds = -1): boolean {
    const header = this.#header.fill(0);
    header[CODE] = OPERATIONS.indexOf(operation);
    header[NEGATED] = -header[CODE];
    header[WANTED] = wanted;
    header[ASKER] = wanted > 0 ? this.rank : 0;
    if (values) header.set(values, VALUES);
    return this.shim.combine(header, LENGTH, 0, seconds) !== 0;
  }

  /** Waits for all ranks to reach an operation, and replaces a few values by their maxima. Says whether they all did. */
  meet(operation: Operation, values?: Float64Array, seconds = -1): boolean {
    const header = this.#header;
    for (;; this.#serve()) {
      if (!this.#convene(operation, 0, values, seconds)) return false;
      if (header[WANTED] === 0) break;
    }
    for (let k = 0; values && k < values.length; k++) values[k] = header[VALUES + k];
    if (header[CODE] === -header[NEGATED]) return true;
    if (operation === "failing") return false;
    const other = OPERATIONS[OPERATIONS[header[CODE]] === operation ? -header[NEGATED] : header[CODE]];
    // A rank that has failed has the message that matters, and ends the job with it.
    if (OPERATIONS[header[CODE]] === "failing") pause(30);
    this.#die(`Cannot go on: this rank is ${operation} while another is ${other}; every rank must make the same runs`);
  }

  /** Replaces each value by its maximum over the ranks. Every rank must give as many. NaN counts as infinite. */
  max(values: Float64Array): Float64Array {
    for (let k = 0; k < values.length; k++) if (Number.isNaN(values[k])) values[k] = Infinity;
    if (values.length <= LENGTH - VALUES) this.meet("reducing", values);
    else if (this.meet("reducing")) this.shim.combine(bytesOf(values), values.length, 0, -1);
    return values;
  }

  /** Replaces each value by its sum over the ranks, which is exact where all but one give zero. */
  sum(values: Float64Array): Float64Array {
    this.meet("reducing");
    this.shim.combine(bytesOf(values), values.length, 1, -1);
    return values;
  }

  /** Combines the reductions of a sweep. A step's one sum is zero unless it blew up, so a step needs a single message. */
  reduce(totals: Float64Array, kinds: readonly ("add" | "max")[]): void {
    const greatest = this.max(totals.map((value, k) => kinds[k] === "add" ? Math.abs(value) : value));
    if (kinds.some((kind, k) => kind === "add" && greatest[k] > 0)) this.sum(totals);
    for (let k = 0; k < kinds.length; k++) if (kinds[k] === "max") totals[k] = greatest[k];
  }

  /** The greatest of a number that each rank gives, so that all act alike. */
  decide(value: number): number {
    const values = Float64Array.of(value);
    this.meet("deciding", values);
    this.#recent = [];
    return values[0];
  }

  /**
   * Offers this rank's rows of an array, as every rank must. Any rank may later call the function returned, alone or with
   * others, to get the whole array; the rest supply their rows at their next meeting.
   */
  share(own: Float64Array, counts: readonly number[], width: number): () => Float64Array {
    const [piece, id] = [{ own, counts, width }, ++this.#shared];
    this.#pieces.set(id, new WeakRef(piece));
    this.#forget.register(piece, id);
    this.#recent.push(piece);
    return () => {
      this.#recent.push(piece);
      for (;;) {
        this.#convene("fetching", id);
        const all = this.#serve();
        if (this.#header[WANTED] === id) return all;
      }
    };
  }

  /** Each rank's bytes, on every rank. */
  exchange(own: Uint8Array): Uint8Array[] {
    this.meet("exchanging results");
    const counts = [...this.sum(new Float64Array(this.size).fill(own.length, this.rank, this.rank + 1))];
    const all = new Uint8Array(total(counts));
    this.#gather(own, all, counts, 1, true);
    let next = 0;
    return counts.map((count) => all.subarray(next, next += count));
  }

  /** Returns if every rank has met an error, so that each may throw it. Otherwise it ends the job with this one. */
  requireCommonFailure(error: unknown): void {
    if (!this.meet("failing", undefined, PATIENCE)) this.#die(error instanceof Error ? error.message : String(error));
  }

  /** Leaves MPI, once all ranks are done. */
  leave(): void {
    this.meet("exiting");
    this.shim.finish();
  }
}
