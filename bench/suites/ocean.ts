/** The hydrostatic ocean beside Veros, its memory, and what a quarter-degree globe would cost. */
import { fileURLToPath } from "node:url";
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { type Model, run, type RunOptions } from "../../mod.ts";
import { channel, CHANNEL_STEP } from "../channel.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";
import { inFreshProcess, PEAK_MEMORY } from "../fresh.ts";

const COST = "ns per cell and step";
const [SIZE, STEPS] = [[128, 64, 20], 150];
/** The run of Young and others: 1440 × 720 × 50 cells for 20 years in steps of 240 s. */
const QUARTER_DEGREE = 1440 * 720 * 50 * 20 * 365 * 86400 / 240;

const stepping = (options: RunOptions): RunOptions => ({
  dt: CHANNEL_STEP,
  steps: STEPS,
  threads: 1,
  progress: false,
  ...options,
});

async function cost(model: Model, options: RunOptions = {}): Promise<number> {
  return (await bestOf(3, { own: async () => 1e9 / (await run(model, stepping(options))).speed })).own;
}

/** The peak memory of a whole run, its result included, bytes. */
function peakMemory(size: readonly number[]): Promise<number> {
  return inFreshProcess(`
    const { run } = await import(LIBRARY), { channel } = await import(${
    JSON.stringify(new URL("../channel.ts", import.meta.url))
  });
    await run(channel([${size}]), ${JSON.stringify(stepping({ steps: 3 }))});
    console.log(${PEAK_MEMORY});`);
}

export default async function* (): AsyncGenerator<Figure> {
  const model = channel(SIZE);
  const { kineticEnergy } = (await run(model, stepping({}))).diagnostics;
  const python = await pythonWith("veros", ["veros", "jax"]);
  const script = fileURLToPath(new URL("../peers/channel_veros.py", import.meta.url));
  const label = `${SIZE.join("×")} channel, one thread`;
  const own = await cost(model, { backend: "native" });
  for (const [backend, name, atLeast] of [["numpy", "NumPy", 5], ["jax", "JAX", undefined]] as const) {
    const printed = await capture(python, ["-B", script, backend, ...[...SIZE, STEPS, CHANNEL_STEP].map(String)]);
    const [seconds, theirEnergy] = printed.trim().split("\n").at(-1)!.split(" ").map(Number);
    // Veros starts its Adams-Bashforth scheme 0.6 steps early, which after these steps is worth 2% of the energy.
    requireAgreement("the kinetic energy", kineticEnergy, theirEnergy, 0.03);
    yield speedUp(`${label}, beside Veros on ${name}`, own, 1e9 * seconds / model.cells, COST, atLeast);
  }
  yield { name: `${label}, wasm`, value: await cost(model, { backend: "wasm" }), units: COST };

  const large = [360, 180, 30];
  const extra = await peakMemory(large) - await peakMemory([16, 16, 2]);
  const perCell = extra / large.reduce((a, b) => a * b);
  yield { name: `${large.join("×")} channel, peak memory`, value: perCell, units: "bytes a cell", atMost: 400 };

  const like = { advection: "fourth-order", equationOfState: "nonlinear", closure: "pacanowski-philander" } as const;
  const full = await cost(channel(large, like), { steps: 6 });
  yield { name: `${large.join("×")} channel with the physics of TIMCOM, one thread`, value: full, units: COST };
  yield {
    name: "20 years of a quarter-degree globe at that cost",
    value: full * 1e-9 * QUARTER_DEGREE / 86400,
    units: "core-days",
  };
}
