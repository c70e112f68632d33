import { assertAlmostEquals, assertLess, assertThrows } from "@std/assert";
import { basinModes, lonLatGrid, planeGrid, run, shallowWater } from "../../mod.ts";
import { errorOf } from "../_helpers.ts";

Deno.test("basinModes() finds a square's repeated modes, as the C grid has them", () => {
  const { periods, extents } = basinModes(planeGrid({ size: [20, 20], extent: [20, 20] }), {
    depth: 1,
    gravity: 1,
    count: 5,
  });
  [[1, 0], [0, 1], [1, 1], [2, 0], [0, 2]].forEach((waves, mode) => {
    assertAlmostEquals(
      periods[mode],
      2 * Math.PI / Math.hypot(...waves.map((k) => 2 * Math.sin(k * Math.PI / 40))),
      1e-7,
    );
  });
  assertAlmostEquals(extents[2], 4 / 9, 1e-4);
});

Deno.test("basinModes() knows a bay, two separate ponds and a flooded globe", () => {
  const line = planeGrid({ size: [200], extent: [100] });
  const bay = basinModes(line, { depth: 1, gravity: 1, open: ["east"], count: 2 });
  assertAlmostEquals(bay.periods[0], 400, 0.01);
  assertLess(errorOf(bay.shapes[0], (x) => Math.cos(Math.PI * x / 200)), 1e-4);
  const ponds = basinModes(line, { bed: (x) => x > 30 && x < 50 ? 1 : -1, gravity: 1, count: 3 });
  [100, 60, 50].forEach((period, mode) => assertAlmostEquals(ponds.periods[mode], period, 0.02));
  const globe = basinModes(lonLatGrid({ size: [48, 24], x: [0, 360], y: [-90, 90] }), { depth: 4000, count: 4 });
  [2, 2, 2, 6].forEach((degree, mode) =>
    assertAlmostEquals(globe.periods[mode] * Math.sqrt(9.81 * 4000 * degree) / 6.371e6, 2 * Math.PI, 0.03)
  );
  assertThrows(() => basinModes(line, { depth: 1, open: ["north"] }), RangeError, "open cannot be");
  assertThrows(() => basinModes(line, { depth: 1, count: 200 }), RangeError, "at most 199");
});

Deno.test("basinModes() gives a shape that shallowWater() brings back after its period", async () => {
  const [grid, bed] = [
    planeGrid({ size: [18, 12], extent: [900, 600] }),
    (x, y) => (Math.hypot(x - 400, 1.4 * y - 400) - 420) / 50,
  ];
  const { periods, shapes } = basinModes(grid, { bed, count: 3 });
  const lake = shallowWater(grid, { bed, linear: true, initial: { eta: shapes[2] } });
  const { eta } = (await run(lake, { until: periods[2], dt: periods[2] / 200, backend: "reference" })).fields;
  assertLess(errorOf(eta, (x, y) => shapes[2].at(x, y)), 1e-5);
});
