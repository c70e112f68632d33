/** The gyre beside Devito and NumPy. */
import { bestOf, type Figure, speedUp } from "../figures.ts";
import { devito, numpy, ours } from "../gyre.ts";

const COST = "ns per cell and step";

export default async function* (): AsyncGenerator<Figure> {
  for (const workload of [{ n: 512, steps: 30 }, { n: 2048, steps: 4 }]) {
    // Devito fuses these loops so that it can share only the inner ones, and is slower on two threads. Its best stands.
    let theirs = Infinity;
    for (const threads of [1, 2]) {
      // Each call of Devito takes the best of five runs, so ours gets five too.
      theirs = Math.min(theirs, await (await devito(workload, threads))());
      const { own } = await bestOf(5, { own: ours(workload, { threads }) });
      yield speedUp(
        `${workload.n}², ${threads === 1 ? "one thread" : "two threads"}, beside Devito`,
        own,
        theirs,
        COST,
        1,
      );
    }
  }
  const workload = { n: 512, steps: 10 };
  const best = await bestOf(3, { theirs: await numpy(workload), own: ours(workload) });
  yield speedUp("512², one thread, beside NumPy", best.own, best.theirs, COST);
}
