import { assertEquals, assertStringIncludes } from "@std/assert";
import { mpiTest, said } from "./_jobs.ts";

const SCRIPT = `
  import { stormyBasin } from ${JSON.stringify(new URL("../models/ocean/_experiments.ts", import.meta.url).href)};
  const torus = planeGrid({ size: [9, 7], extent: [9e3, 7e3], periodic: [true, true] });
  const wave = (x, y) => Math.sin(x / 1432 + y / 1114);
  const gauges = { top: [7e3, 3.2e3], deep: { at: [7e3, 5e3, -9], field: "v" } };
  const windStress = { x: (x, y, t) => wave(x, y + t) };
  const runs = [
    [stormyBasin({ surface: "split", coordinate: "sigma", closure: "k-epsilon" }), { dt: 200, gauges }],
    [hydrostaticOcean(torus, { depth: 20, levels: 3, advection: "limited", windStress, initial: { temperature: wave } }), { dt: 100, gauges }],
    [layeredWater(torus, { layers: [{ density: 1000, thickness: 5 }, { density: 1010, thickness: 9 }], windStress }), { dt: 10 }],
  ];
  for (const [k, [model, options]] of runs.entries()) {
    const shared = { ...options, backend: "wasm" };
    await run(model, { ...shared, steps: 3, checkpoint: { path: "saved" + k }, overwrite: true });
    const result = await run(model, { ...shared, steps: 6, from: "saved" + k });
    say([digest(result), each(result.fields, (field) => hash((field.volume ?? field.values).data))]);
  }
  say((await run(runs[1][0], { dt: 1e5, steps: 99, allowUnstable: true, backend: "wasm" }).catch((error) => error)).message);`;

mpiTest("oceans and layers give the same bits, checkpoints and blow-ups on 3 ranks as on one", async (folder) => {
  const serial = await said(folder, 0, SCRIPT);
  assertStringIncludes(serial[3], "Cannot continue");
  assertEquals(await said(folder, 3, SCRIPT), serial);
});
