/** The gyre over MPI ranks on this machine, and the costs of the messages. */
import { formatDuration } from "../../lib/support/mod.ts";
import { bestOf, type Figure, speedUp } from "../figures.ts";
import { inFreshProcess, PEAK_MEMORY } from "../fresh.ts";
import { ours } from "../gyre.ts";

/** The greatest value of an expression over the ranks, after a script. */
function greatestAfter(script: string, figure: string, ranks: number): Promise<number> {
  return inFreshProcess(
    `${script}
    const { withRanks } = await import(new URL("lib/kernels/mod.ts", LIBRARY).href);
    await withRanks(async (ranks) => {
      const value = ranks?.decide(${figure}) ?? ${figure};
      if (!ranks?.rank) console.log(value);
    });`,
    { ranks },
  );
}

/** Runs the gyre, and leaves its best `speed`. */
const gyre = (n: number, steps: number, repeats: number): string => `
  const [{ run }, { benchmarkGyre, gyreOptions }] = [await import(LIBRARY), await import(GYRE)];
  let speed = 0;
  for (let k = 0; k < ${repeats}; k++) speed = Math.max(speed, (await run(benchmarkGyre(${n}), gyreOptions({ n: ${n}, steps: ${steps} }))).speed);`;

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

/** A run whose bed is a field, and so is held whole by each rank. */
const OVER_RELIEF = `
  const { gridOf, readGrid, rk4, run, shallowWater } = await import(LIBRARY);
  const bed = (await readGrid(new URL("data/north_sea.nc", LIBRARY))).resample({ size: [4096, 4096] });
  await run(shallowWater(gridOf(bed), { bed, windStress: { y: -1 } }), { scheme: rk4(), steps: 2, threads: 1 });`;

/** The most memory of a rank in four, as a share of one process's. */
async function memoryShare(name: string, script: string): Promise<Figure> {
  const [serial, spread] = [await greatestAfter(script, PEAK_MEMORY, 1), await greatestAfter(script, PEAK_MEMORY, 4)];
  const note = `${Math.round(spread / 2 ** 20)} against ${Math.round(serial / 2 ** 20)} MiB`;
  return { name, value: 100 * spread / serial, units: "%", atMost: 35, note };
}

/** The cells each way of the grid that the estimate is for. */
const LARGE = 16384;
/** A step has three reductions, and sends each of two neighbours eight rows of three fields. */
const [MEETINGS, BORDER_BYTES] = [3, 2 * 8 * 3 * 8 * LARGE];

export default async function* (): AsyncGenerator<Figure> {
  const cost = (ranks: number) => (): Promise<number> => greatestAfter(gyre(2048, 8, 3), "1e9 / speed", ranks);
  const { one, two } = await bestOf(3, { one: cost(1), two: cost(2) });
  yield speedUp("2048², two ranks beside one", two, one, "ns per cell and step", 1.7);

  yield await memoryShare("4096², peak memory of one rank in four", gyre(4096, 2, 1));
  yield await memoryShare("The same for a surge over real relief", OVER_RELIEF);

  const reduction = await inFreshProcess(timed("ranks.decide(0);"), { ranks: 2 });
  yield { name: "One reduction", value: 1e6 * reduction, units: "µs" };
  const swap =
    "ranks.shim.post(buffer, 0, 2 ** 18, other, 0); ranks.shim.post(buffer, 2 ** 20, 2 ** 18, other, 1); ranks.shim.complete();";
  const rate = 2 ** 18 / await inFreshProcess(timed(swap), { ranks: 2 });
  yield { name: "Borders, each way", value: rate / 1e9, units: "GB/s" };

  // The method is in docs/mpi.md.
  for (const cores of [10, 100, 1000]) {
    const rows = Math.ceil(LARGE / cores);
    const band = ours({ n: LARGE, rows, steps: Math.ceil(200 / rows) + 1 });
    const computing = (await bestOf(3, { band })).band * LARGE * rows / 1e9;
    const step = computing + MEETINGS * reduction * Math.log2(cores) + BORDER_BYTES / rate;
    const note = `${formatDuration(step, 3)} a step, of which ${formatDuration(computing, 3)} computing`;
    yield {
      name: `Estimate: ${LARGE}² on ${cores} cores`,
      value: one * LARGE ** 2 / 1e9 / step,
      units: "times one",
      note,
    };
  }
}
