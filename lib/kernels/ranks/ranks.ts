/**
 * The processes of an MPI job. They all run the same script, and so should reach each joint operation together. Every
 * such operation starts with one reduction of a fixed size that names it, so ranks that have parted ways find out,
 * rather than wait for ever.
 */
import { inSweep, launch } from "../../support/mod.ts";
import { loadShim, type Shim } from "./shim.ts";

/** What ranks do together. */
const OPERATIONS = ["reducing", "deciding", "gathering a field", "exchanging results", "failing", "exiting"] as const;
type Operation = typeof OPERATIONS[number];

/** The numbers in an operation's first reduction, after its name. */
const CARRIED = 6;
/** How long a rank that has failed waits for the others to fail alike, s. */
const PATIENCE = 3;

const pause = (seconds: number): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);
const bytesOf = (view: ArrayBufferView): BufferSource => view as BufferSource;

/** Rank 0 goes first and the launcher then ends the rest, so an error that many ranks share is printed once. */
function awaitTurnToFail(rank: number): void {
  if (rank > 0) pause(2 + Math.log2(rank));
}

/** This process among the others. */
export class Ranks {
  readonly #header = new Float64Array(2 + CARRIED);
  #broken = false;

  constructor(readonly shim: Shim, readonly rank: number, readonly size: number) {}

  #die(message: string): never {
    this.#broken = true;
    awaitTurnToFail(this.rank);
    console.error(`Rank ${this.rank} of ${this.size}: ${message}`);
    Deno.exit(1);
  }

  /** Joins the others in an operation, and replaces up to a few numbers by their maxima. Says whether all came to it. */
  #meet(operation: Operation, values?: Float64Array, seconds = -1): boolean {
    const [header, code] = [this.#header, OPERATIONS.indexOf(operation)];
    header.fill(0);
    header[0] = code;
    header[1] = -code;
    if (values) header.set(values, 2);
    if (!this.shim.combine(header, header.length, 0, seconds)) return false;
    for (let k = 0; values && k < values.length; k++) values[k] = header[2 + k];
    if (header[0] === -header[1]) return true;
    if (operation === "failing") return false;
    const other = OPERATIONS[header[0] === code ? -header[1] : header[0]];
    // A rank that has failed has the message that matters, and ends the job with it.
    if (other === "failing") pause(PATIENCE + 20);
    this.#die(`Cannot go on: this rank is ${operation} while another is ${other}; every rank must take the same path`);
  }

  /** Replaces each value by its maximum over the ranks. Every rank must give as many. NaN counts as infinite. */
  max(values: Float64Array): Float64Array {
    for (let k = 0; k < values.length; k++) if (Number.isNaN(values[k])) values[k] = Infinity;
    if (values.length <= CARRIED) this.#meet("reducing", values);
    else if (this.#meet("reducing")) this.shim.combine(bytesOf(values), values.length, 0, -1);
    return values;
  }

  /** Replaces each value by its sum over the ranks, which is exact where all but one give zero. */
  sum(values: Float64Array): Float64Array {
    this.#meet("reducing");
    this.shim.combine(bytesOf(values), values.length, 1, -1);
    return values;
  }

  /** Combines the reductions of a sweep. */
  reduce(totals: Float64Array, kinds: readonly ("add" | "max")[]): void {
    const sums = kinds.includes("add") ? this.sum(totals.slice()) : totals;
    if (kinds.includes("max")) this.max(totals);
    kinds.forEach((kind, k) => totals[k] = kind === "add" ? sums[k] : totals[k]);
  }

  /** The greatest of a number that each rank gives, so that all act alike. */
  decide(value: number): number {
    const values = Float64Array.of(value);
    this.#meet("deciding", values);
    return values[0];
  }

  /**
   * Joins each rank's rows into one array.
   *
   * @param counts The rows of each rank.
   * @param to Who gets it; the others get an empty array.
   */
  gather(own: Float64Array, counts: readonly number[], width: number, to: "all" | "first"): Float64Array {
    const sizes = Float64Array.of(width, -width, Number(to === "all"), -Number(to === "all"));
    this.#meet("gathering a field", sizes);
    if (sizes[0] !== -sizes[1] || sizes[2] !== -sizes[3]) this.#die("Cannot go on: the ranks ask for different fields");
    const rows = to === "all" || this.rank === 0 ? counts.reduce((sum, count) => sum + count) : 0;
    const all = new Float64Array(rows * width);
    this.#gather(own, all, counts, 8 * width, to === "all");
    return all;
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

  /** Each rank's bytes, on every rank. */
  exchange(own: Uint8Array): Uint8Array[] {
    this.#meet("exchanging results");
    const counts = [...this.sum(new Float64Array(this.size).fill(own.length, this.rank, this.rank + 1))];
    const all = new Uint8Array(counts.reduce((sum, count) => sum + count));
    this.#gather(own, all, counts, 1, true);
    let next = 0;
    return counts.map((count) => all.subarray(next, next += count));
  }

  /** Returns if every rank has met an error, so that each may throw it. Otherwise it ends the job with this one. */
  requireCommonFailure(error: unknown): void {
    if (!this.#meet("failing", undefined, PATIENCE)) this.#die(error instanceof Error ? error.message : String(error));
  }

  /** Leaves MPI, once all ranks are done. */
  leave(): void {
    if (!this.#broken && this.#meet("exiting")) this.shim.finish();
  }
}

let joined: Promise<Ranks> | undefined;
let apart = 0;

async function join(): Promise<Ranks> {
  const [shim, place] = [await loadShim(), new Int32Array(2)];
  shim.begin(place);
  const ranks = new Ranks(shim, place[0], place[1]);
  if (ranks.size === 1) {
    throw new Error(
      "Cannot run under MPI: mpicc and the launcher belong to different MPIs; set MPICC to the launcher's own",
    );
  }
  addEventListener("unload", () => Deno.exitCode === 0 && ranks.leave());
  return ranks;
}

/** The ranks over which to spread work, or `undefined` if this process works alone. MPI is loaded only in a job. */
export function joinRanks(): Promise<Ranks | undefined> {
  return launch() && !inSweep() && apart === 0 ? joined ??= join() : Promise.resolve(undefined);
}

/** Does some work in which each rank keeps to itself, as the members of a sweep do. */
export async function alone<T>(work: () => Promise<T>): Promise<T> {
  apart++;
  try {
    return await work();
  } finally {
    apart--;
  }
}

/** In an MPI job, has an uncaught error that all ranks share printed once. */
export function takeTurnsToFail(): void {
  const rank = launch()?.rank;
  if (rank && !inSweep()) {
    for (const kind of ["error", "unhandledrejection"]) {
      addEventListener(kind, () => awaitTurnToFail(rank));
    }
  }
}
