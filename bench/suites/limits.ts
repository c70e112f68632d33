/** How near the gyre comes to the limits of one core, and what single precision costs in accuracy. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cases, days, gridOf, type Model, readGrid, rk4, run, type RunOptions, shallowWater } from "../../mod.ts";
import { capture } from "../../lib/cli/python.ts";
import { hoist } from "../../lib/kernels/compile/hoist.ts";
import { schedule } from "../../lib/kernels/compile/schedule.ts";
import { Graph, stepProgram } from "../../lib/kernels/mod.ts";
import type { StencilModel } from "../../lib/solvers/mod.ts";
import { bestOf, type Figure } from "../figures.ts";
import { benchmarkGyre, ours } from "../gyre.ts";

async function peaks(): Promise<number[]> {
  const folder = Deno.makeTempDirSync();
  const [source, program] = [fileURLToPath(new URL("../peers/limits.c", import.meta.url)), join(folder, "limits")];
  try {
    await capture("cc", ["-O2", "-march=native", "-ffp-contract=off", "-o", program, source]);
    return (await capture(program, [])).split(" ").map(Number);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The largest difference in level between single and double precision, as a share of the largest level. */
async function singleError(model: Model, options: RunOptions): Promise<number> {
  const level = async (precision: RunOptions["precision"]): Promise<Float64Array> =>
    (await run(model, { ...options, precision, progress: false })).fields.eta.values.data;
  const [exact, rough] = [await level("double"), await level("single")];
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  return largest(exact.map((value, at) => value - rough[at])) / largest(exact);
}

export default async function* (): AsyncGenerator<Figure> {
  const [arithmetic, copying] = await peaks();
  yield { name: "Additions and multiplications of one core, unfused", value: arithmetic / 1e9, units: "G/s" };
  yield { name: "Copying by one core, read and written", value: copying / 1e9, units: "GB/s" };

  const { system } = benchmarkGyre(64) as StencilModel;
  const [kernel] = hoist(system, [stepProgram(new Graph(), system, rk4().plan(), [])]);
  const { loops, depth } = schedule(kernel, 8, 8);
  const count = (kind: string): number => loops.flatMap(({ body }) => body).filter((one) => one.kind === kind).length;
  const note = `with ${count("load")} loads and ${count("store")} stores, in ${loops.length} loops over ${depth} rows`;
  yield { name: "Operations of the gyre, per cell and step", value: count("compute"), units: "", note };
  const cost = await bestOf(5, { near: ours({ n: 512, steps: 30 }), far: ours({ n: 2048, steps: 6 }) });
  yield {
    name: "Share of the arithmetic at 512²",
    value: 1e11 * count("compute") / cost.near / arithmetic,
    units: "%",
  };
  const bytes = 2 * 8 * kernel.stores.length;
  yield {
    name: `Share of the copying at 2048², for ${bytes} bytes a cell`,
    value: 1e11 * bytes / cost.far / copying,
    units: "%",
  };

  const bed = (await readGrid(new URL("../../data/north_sea.nc", import.meta.url))).crop({ x: [-4, 9], y: [51, 60] });
  const sea = shallowWater(gridOf(bed), { bed, windStress: { x: 0.6, y: -1 }, boundaries: { north: "radiation" } });
  yield {
    name: "Single precision: the surge after 2 days",
    value: await singleError(sea, { until: 2 * days }),
    units: "",
  };
  for (const length of [10, 100]) {
    const value = await singleError(cases.doubleGyre(), { until: length * days });
    yield { name: `Single precision: the 128² gyre after ${length} days`, value, units: "" };
  }
}
