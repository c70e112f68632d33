/** This process's part in an MPI job. Nothing about MPI is loaded unless a launcher started it as one of several. */
import { inSweep, launch } from "../../support/mod.ts";
import { awaitTurnToFail, Ranks } from "./ranks.ts";
import { loadShim } from "./shim.ts";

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

let queue: Promise<unknown> = Promise.resolve();

/**
 * Does some work with the ranks, or without them if this process works alone. Works that a script starts at once take
 * turns, in the order of their calls, so that all ranks are always in the same one.
 */
export function withRanks<T>(work: (ranks: Ranks | undefined) => Promise<T>): Promise<T> {
  if (!launch() || inSweep() || apart > 0) return work(undefined);
  const turn = queue.then(() => joined ??= join()).then((ranks) =>
    work(ranks).catch((error) => {
      ranks.requireCommonFailure(error);
      throw error;
    })
  );
  queue = turn.catch(() => {});
  return turn;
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
  if (!rank || inSweep()) return;
  for (const kind of ["error", "unhandledrejection"]) addEventListener(kind, () => awaitTurnToFail(rank));
}
