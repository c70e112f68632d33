import { deserialize, serialize } from "node:v8";
import { alone, withRanks } from "../../kernels/mod.ts";
import { Checks, coresToUse, isGranted, mapValues, show, warn } from "../../support/mod.ts";
import { Interrupt } from "../../solvers/mod.ts";
import {
  type Cell,
  cellOf,
  failure,
  listMembers,
  type Outcome,
  type Parameters,
  rowsOf,
  type SweepRow,
} from "./members.ts";
import { MemberThread } from "./pool.ts";
import { NotTransferable, pack } from "./transfer.ts";

/** Options of {@linkcode sweep}. */
export interface SweepOptions<Given> {
  /** Data that every member gets beside its parameters, such as a bed. It stays out of the table. */
  given?: Given;
  /** How many members run at once. Default: one for each core. */
  threads?: number;
  /** Ends the sweep when aborted, as Ctrl-C does. Members that did not finish get an `error`. */
  signal?: AbortSignal;
}

/** What a member may return: one value, one row, or several rows. */
export type MemberResult = Cell | SweepRow | readonly SweepRow[];

/** The library as a member receives it. */
export type Library = typeof import("../../../mod.ts");

let library: string;

/** Tells sweeps where the main module is, which only that module knows. */
export function setLibraryUrl(url: string): void {
  library = url;
}

const STOPPED = "The sweep was stopped before this member finished";

/** The members that have no outcome yet, and the outcomes of the rest. */
class Queue {
  readonly outcomes: (Outcome | undefined)[];
  #next = 0;

  constructor(readonly members: readonly Parameters[], readonly stopped: () => boolean) {
    this.outcomes = members.map(() => undefined);
  }

  /** Works through the members. Several of these may run at once. */
  async drain(run: (member: Parameters) => Promise<Outcome>): Promise<void> {
    while (this.#next < this.members.length && !this.stopped()) {
      const index = this.#next++;
      if (this.outcomes[index]) continue;
      const outcome = await run(this.members[index]);
      // A run that is stopped returns early, so what the member made of it cannot be trusted.
      if (!this.stopped()) this.outcomes[index] = outcome;
    }
  }

  /** Offers the unfinished members again. */
  rewind(): void {
    this.#next = 0;
  }
}

async function onThreads(queue: Queue, text: string, given: Parameters, count: number): Promise<void> {
  if (library.startsWith("file:") && !isGranted({ name: "read", path: new URL(".", library) })) {
    throw new NotTransferable("threads may not read the library; pass --allow-read");
  }
  const job = { library, text, given: pack(given, "given") };
  const threads = Array.from({ length: count }, () => new MemberThread(job));
  const closeAll = (): void => threads.forEach((thread) => thread.close(STOPPED));
  const watch = setInterval(() => queue.stopped() && closeAll(), 50);
  const ends = await Promise.allSettled(
    threads.map((thread) => queue.drain((one) => thread.run(pack(one, "parameters")))),
  );
  clearInterval(watch);
  closeAll();
  for (const end of ends) if (end.status === "rejected") throw end.reason;
}

type MemberFunction = (parameters: Parameters, seiche: Library) => unknown;

/** Runs members on threads where they can be, and the rest in this one. */
async function runMembers(
  members: readonly Parameters[],
  member: MemberFunction,
  given: Parameters,
  threads: number,
  signal: AbortSignal | undefined,
): Promise<(Outcome | undefined)[]> {
  const interrupt = new Interrupt();
  const queue = new Queue(members, () => interrupt.pressed || signal?.aborted === true);
  try {
    if (Math.min(threads, members.length) > 1) {
      await onThreads(queue, member.toString(), given, Math.min(threads, members.length)).catch((error) => {
        if (!(error instanceof NotTransferable)) throw error;
        if (!queue.stopped()) warn(`Members run one at a time, as ${error.message}; threads: 1 silences this`);
      });
      queue.rewind();
    }
    const seiche: Library = await import(library);
    await queue.drain(async (one) => {
      try {
        return rowsOf(await member({ ...given, ...one }, seiche));
      } catch (error) {
        return failure(error);
      } finally {
        await interrupt.poll();
      }
    });
  } finally {
    interrupt.close();
  }
  return queue.outcomes;
}

function tabulate(members: readonly Parameters[], outcomes: readonly (Outcome | undefined)[]): SweepRow[] {
  const rows = members.flatMap((member, index) =>
    (outcomes[index] ?? failure(STOPPED)).map((row) => ({ ...mapValues(member, cellOf), ...row }))
  );
  const failed = rows.filter((row) => row.error);
  if (failed.length > 0) {
    warn(
      `${failed.length} of ${members.length} members failed, and their rows hold an error. The first: ${
        failed[0].error
      }`,
    );
  }
  return rows;
}

/**
 * Runs a function for many sets of parameters, spread over the cores and any MPI ranks, and gathers a tidy table that Plot takes as it is.
 * A member that throws gets an `error` in its row, and the others go on.
 *
 * Other threads cannot see the caller's variables. The function therefore gets the library as its second argument, and
 * other data through `given`. One that uses anything else from outside still works, one member at a time.
 *
 * @param parameters Lists by name, for every combination; or a list of members, for an ensemble.
 * @param member Returns a value, a row such as `{ peak }`, or a list of rows.
 *
 * @example Energy against friction
 * ```ts
 * import { assertGreater } from "@std/assert";
 * import { sweep } from "../../../mod.ts";
 *
 * const table = await sweep({ drag: [0, 0.5] }, async ({ drag }, { cases, days, run }) => {
 *   const { diagnostics } = await run(cases.doubleGyre({ size: 16, drag }), { until: 5 * days });
 *   return { energy: diagnostics.energy };
 * });
 * assertGreater(Number(table[0].energy), Number(table[1].energy));
 * ```
 */
export async function sweep<Member extends object, Given extends object = object>(
  parameters: { readonly [Name in keyof Member]: readonly Member[Name][] } | readonly Member[],
  member: (parameters: Member & Given, seiche: Library) => MemberResult | Promise<MemberResult>,
  options: SweepOptions<Given> = {},
): Promise<SweepRow[]> {
  const check = new Checks("sweep");
  const members = listMembers(parameters, check);
  if (typeof member !== "function") {
    throw check.type(`the member must be a function of its parameters, got ${show(member)}`);
  }
  const { signal } = check.options(options, ["given", "threads", "signal"]);
  if (signal !== undefined) check.instance("signal", signal, AbortSignal, "an AbortSignal");
  const given = check.record("given", options.given ?? {}) as Parameters;
  const threads = check.number("threads", options.threads ?? coresToUse(), { min: 1, max: 1024, integer: true });
  return await withRanks(async (ranks) => {
    const own = ranks ? members.filter((_, index) => index % ranks.size === ranks.rank) : members;
    const work = (): Promise<(Outcome | undefined)[]> =>
      runMembers(own, member as MemberFunction, given, threads, signal);
    if (!ranks) return tabulate(members, await work());
    const all = ranks.exchange(serialize(await alone(work))).map((bytes): Outcome[] => deserialize(bytes));
    return tabulate(members, members.map((_, index) => all[index % ranks.size][Math.floor(index / ranks.size)]));
  });
}
