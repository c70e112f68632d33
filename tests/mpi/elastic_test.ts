import { assertEquals, assertStringIncludes } from "@std/assert";
import { mpiTest, said } from "./_jobs.ts";

mpiTest("elastic waves give the same bits on 3 ranks, and two grids say that they cannot spread", async (folder) => {
  const script = `
    const model = elasticWaves(planeGrid({ size: [96, 75], extent: [1920, 1500], origin: [-960, -1500] }), {
      material: [{ vp: 3000, vs: (x) => 1500 + x / 9, density: 2000, base: -400 }, { vp: 5000, vs: 2800, density: 2600 }],
      surface: (x) => -70 + x / 20, absorbing: 6,
      sources: [{ at: [3, -505], frequency: 6, delay: 0.05, force: [1, 2], moment: [9, 0, 9] }],
      filter: { velocity: 0.3, where: "surface", adaptive: { frequencies: [5, 20] } },
    });
    const gauges = { top: [0, -70], seam: { at: [110, -1000], field: "sxy" } };
    const result = await run(model, { steps: 150, gauges, snapshots: { every: 0.1 }, monitor: true, backend: "wasm" });
    say([digest(result), result.gauges.top.values.at(-1) !== 0]);
    say(await run(cases.discontinuousGrid().model, { steps: 0, backend: "wasm" }).then(() => "ran", (error) => error.message));`;
  const [serial, spread] = [await said(folder, 0, script), await said(folder, 3, script)];
  assertEquals([spread[0], serial[0][1], serial[1]], [serial[0], true, "ran"]);
  assertStringIncludes(spread[1], "cannot be spread over 3 ranks");
});

mpiTest("every rank hears the monitor's one warning, wherever the noise is", async (folder) => {
  const script = `
    const model = pde(planeGrid({ size: [30, 31], extent: [30, 31] }), {
      fields: { c: "centre" }, parameters: { k: (x, y) => Math.hypot(x - 7.5, y - 25.5) < 3 ? 0.32 : 0.1 },
      equations: "dt(c) = div(k * dx(c), k * dy(c))", initial: { c: (x, y) => 1 + Math.sin(x * y / 40) },
    });
    const [stop, heard] = [new AbortController(), []];
    const monitor = (warning) => { heard.push(warning); stop.abort(); };
    const result = await run(model, { scheme: scheme("Euler"), dt: 1, steps: 900, allowUnstable: true, monitor, signal: stop.signal, backend: "wasm" });
    const { cause, position: [x, y] } = result.monitor.warning;
    say([heard.length, result.stopped, cause, Math.hypot(x - 7.5, y - 25.5) < 3]);`;
  assertEquals(await said(folder, 3, script), [[1, true, "time step", true]]);
});
