/** How long a user waits, and how much memory a run takes. */
import { fileURLToPath } from "node:url";
import { capture } from "../../lib/cli/python.ts";
import { bestOf, type Figure } from "../figures.ts";
import { inFreshProcess, PEAK_MEMORY } from "../fresh.ts";

/** Seconds from the start of the process. */
const FIRST_RESULT = `
  const { planeGrid, run, shallowWater } = await import(LIBRARY);
  const grid = planeGrid({ size: [100, 100], extent: [1e6, 1e6] });
  const eta = (x, y) => Math.exp(-((x - 5e5) ** 2 + (y - 5e5) ** 2) / 5e4 ** 2);
  await run(shallowWater(grid, { depth: 100, coriolis: 1e-4, initial: { eta } }), { until: 6 * 3600 });
  console.log(performance.now() / 1000);`;

const peakMemory = (n: number, steps: number): Promise<number> =>
  inFreshProcess(`
    const [{ run }, { benchmarkGyre, gyreOptions }] = [await import(LIBRARY), await import(GYRE)];
    await run(benchmarkGyre(${n}), gyreOptions({ n: ${n}, steps: ${steps} }, { threads: 2 }));
    console.log(${PEAK_MEMORY});`);

async function coldStart(): Promise<number> {
  const cache = Deno.makeTempDirSync();
  try {
    return await inFreshProcess(FIRST_RESULT, { env: { SEICHE_CACHE: cache } });
  } finally {
    Deno.removeSync(cache, { recursive: true });
  }
}

async function demo(): Promise<number> {
  const began = performance.now();
  await capture(Deno.execPath(), ["task", "--cwd", fileURLToPath(new URL("../..", import.meta.url)), "demo"]);
  return (performance.now() - began) / 1000;
}

export default async function* (): AsyncGenerator<Figure> {
  const { load, warm, cold } = await bestOf(6, {
    load: () => inFreshProcess("await import(LIBRARY); console.log(performance.now() / 1000);"),
    warm: () => inFreshProcess(FIRST_RESULT),
    cold: coldStart,
  });
  yield { name: "Import of mod.ts", value: load, units: "s", atMost: 0.3 };
  yield { name: "First result at 100², warm cache", value: warm, units: "s", atMost: 0.5 };
  yield { name: "First result at 100², compilation included", value: cold, units: "s", atMost: 2 };
  yield { name: "The demo", value: (await bestOf(2, { demo })).demo, units: "s", atMost: 20 };
  const [short, long] = [await peakMemory(2048, 3), await peakMemory(2048, 200)];
  yield { name: "Peak memory of the gyre at 2048²", value: long / 2048 ** 2, units: "bytes a cell", atMost: 160 };
  yield { name: "The same for 200 steps over 3 steps", value: long / short, units: "times", atMost: 1.02 };
  const ratio = await peakMemory(32, 400_000) / await peakMemory(32, 40_000);
  yield { name: "Peak memory at 32² for 400,000 steps over 40,000", value: ratio, units: "times", atMost: 1.1 };
}
