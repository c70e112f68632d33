import { assertEquals, assertStringIncludes } from "@std/assert";
import { mpiTest, said } from "./_jobs.ts";

const SCRIPT = `
  const land = (x, y) => Math.hypot(x - 9, y - 6) < 2;
  const grids = [[true, true], [false, false]].map((periodic) => planeGrid({ size: [14, 17], extent: [14, 17], periodic, land }));
  const c = (x, y) => 2 + Math.sin(x * y / 9), velocity = { x: (x, y, t) => Math.cos(y / 3 + t), y: 0.5 };
  const tracer = (grid, method) => transport(grid, { method, velocity, diffusivity: 0.02, form: "advective", initial: { c }, warnings: false });
  const plume = (grid, method) => suspendedMatter(grid, {
    method, velocity, depth: (x, y) => 3 + c(x, y), levels: 3, settling: 0.1, diffusivity: 0.6, profile: { roughness: 0.01 },
    sources: [{ at: [1, 1], rate: 2, radius: 1 }, { at: (t) => [4, 4 + 6 * t], rate: 1 }],
  });
  const models = [
    ...["mc", "dufort-frankel", "blended-leapfrog"].map((method) => tracer(grids[0], method)),
    ...["mpdata", "upwind-leapfrog4"].map((method) => tracer(grids[1], method)),
    conservationLaw(grids[1], { flux: { x: "u * u / 9", y: "u / 2" }, initial: { u: c } }),
    ...grids.map((grid) => plume(grid)),
  ];
  const pace = { dt: 0.2, steps: 8, backend: "wasm", gauges: { A: [3, 5.9], B: [2, 11.2] }, snapshots: { every: 0.8 } };
  for (const model of models) say(digest(await run(model, { ...pace, from: await run(model, { ...pace, steps: 1 }) })));
  const whole = [tracer(grids[0], "semi-lagrangian"), plume(grids[0], "peaceman-rachford"), cases.lidDrivenCavity({ size: 8 })];
  for (const model of whole) say(await run(model, { dt: 0.01, steps: 1, backend: "wasm" }).then(() => "ran", (error) => error.message));`;

mpiTest(
  "transport, shocks and plumes give the same bits on 3 ranks, and their other methods refuse",
  async (folder) => {
    const [serial, spread] = [await said(folder, 0, SCRIPT), await said(folder, 3, SCRIPT)];
    assertEquals(serial.splice(8), ["ran", "ran", "ran"]);
    assertEquals(spread.slice(0, -3), serial);
    for (const message of spread.slice(-3)) assertStringIncludes(message, "cannot be spread over 3 ranks");
  },
);
