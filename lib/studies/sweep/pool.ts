/** Threads that each load the library and work through members. */
import { MEMBER_THREAD } from "../../support/mod.ts";
import { failure, type Outcome, type Parameters, rowsOf } from "./members.ts";
import { NotTransferable, type Packed, revive, unpack } from "./transfer.ts";

/** What every member shares. */
export interface Job {
  /** The URL of the library's main module. */
  readonly library: string;
  readonly text: string;
  readonly given: Packed;
}

type Reply = { readonly outcome: Outcome } | { readonly refused: string };

/** A member thread's whole life: it takes the job, then answers each member sent to it. */
export function serve(scope: { onmessage: unknown; postMessage(reply: Reply | "ready"): void }): void {
  let job: Job;
  scope.onmessage = async ({ data }: MessageEvent<Job | Packed>) => {
    if ("library" in data) return void (job = data);
    let refusal: NotTransferable | undefined;
    let outcome: Outcome;
    try {
      const member = revive(job.text, (error) => refusal = error);
      const parameters = { ...unpack(job.given) as Parameters, ...unpack(data) as Parameters };
      outcome = rowsOf(await member(parameters, await import(job.library)));
    } catch (error) {
      if (error instanceof NotTransferable) refusal = error;
      outcome = failure(error);
    }
    scope.postMessage(refusal ? { refused: refusal.message } : { outcome });
  };
  scope.postMessage("ready");
}

/** One member thread. It starts on first use, and again after a member has brought it down. */
export class MemberThread {
  #worker: Worker | undefined;
  #settle: (reply: Reply | "ready") => void = () => {};

  constructor(readonly job: Job) {}

  #reply(): Promise<Reply | "ready"> {
    return new Promise((resolve) => this.#settle = resolve);
  }

  async #start(): Promise<Worker> {
    const text = `import { serve } from ${JSON.stringify(import.meta.url)}; serve(self);`;
    const worker = new Worker(`data:text/javascript,${encodeURIComponent(text)}`, {
      type: "module",
      name: MEMBER_THREAD,
    });
    this.#worker = worker;
    worker.onmessage = ({ data }) => this.#settle(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.close(event.message);
    };
    const reply = await this.#reply();
    if (reply !== "ready") throw new NotTransferable("no thread could load the library; grant permission to read it");
    worker.postMessage(this.job);
    return worker;
  }

  /** Runs one member. Throws {@linkcode NotTransferable} if it can only run in the caller's thread. */
  async run(parameters: Packed): Promise<Outcome> {
    (this.#worker ?? await this.#start()).postMessage(parameters);
    const reply = await this.#reply() as Reply;
    if ("refused" in reply) throw new NotTransferable(reply.refused);
    return reply.outcome;
  }

  /** Ends the thread. A member still running fails with the reason. */
  close(reason: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#settle({ outcome: failure(reason) });
  }
}
