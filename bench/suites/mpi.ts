/** The gyre over MPI ranks on this machine, and the costs of the messages. */
import { bestOf, type Figure, speedUp } from "../figures.ts";
import { inFreshProcess, PEAK_MEMORY } from "../fresh.ts";

/** Prints the greatest value of an expression over the ranks, after a run. */
const afterRun = (n: number, steps: number, repeats: number, figure: string): string => `
  const [{ run }, { benchmarkGyre, gyreOptions }] = [await import(LIBRARY), await import(GYRE)];
  const { withRanks } = await import(new URL("lib/kernels/mod.ts", LIBRARY).href);
  let speed = 0;
  for (let k = 0; k < ${repeats}; k++) speed = Math.max(speed, (await run(benchmarkGyre(${n}), gyreOptions({ n: ${n}, steps: ${steps} }))).speed);
  await withRanks(async (ranks) => {
    const value = ranks?.decide(${figure}) ?? ${figure};
    if (!ranks?.rank) console.log(value);
  });`;

/** Prints the least seconds that an exchange between two ranks takes. */
const timed = (exchange: string): string => `
  const { withRanks } = await import(new URL("lib/kernels/mod.ts", LIBRARY).href);
  await withRanks(async (ranks) => {
    const [buffer, other] = [new Uint8Array(2 ** 21), 1 - ranks.rank];
    let best = Infinity;
    for (let round = 0; round < 50; round++) {
      const began = performance.now();
      for (let k = 0; k < 100; k++) { ${exchange} }
      best = Math.min(best, (performance.now() - began) / 1e5);
    }
    if (ranks.rank === 0) console.log(best);
  });`;

export default async function* (): AsyncGenerator<Figure> {
  const cost = (ranks: number) => (): Promise<number> => inFreshProcess(afterRun(2048, 8, 3, "1e9 / speed"), { ranks });
  const { one, two } = await bestOf(3, { one: cost(1), two: cost(2) });
  yield speedUp("2048², two ranks beside one", two, one, "ns per cell and step", 1.7);

  const peak = (ranks: number): Promise<number> => inFreshProcess(afterRun(4096, 2, 1, PEAK_MEMORY), { ranks });
  const [serial, spread] = [await peak(1), await peak(4)];
  const note = `${Math.round(spread / 2 ** 20)} against ${Math.round(serial / 2 ** 20)} MiB`;
  yield { name: "4096², peak memory of one rank in four", value: 100 * spread / serial, units: "%", atMost: 35, note };

  const reduction = await inFreshProcess(timed("ranks.decide(0);"), { ranks: 2 });
  yield { name: "One reduction", value: 1e6 * reduction, units: "µs" };
  const swap =
    "ranks.shim.post(buffer, 0, 2 ** 18, other, 0); ranks.shim.post(buffer, 2 ** 20, 2 ** 18, other, 1); ranks.shim.complete();";
  yield {
    name: "Borders, each way",
    value: 2 ** 18 / await inFreshProcess(timed(swap), { ranks: 2 }) / 1e9,
    units: "GB/s",
  };
}
