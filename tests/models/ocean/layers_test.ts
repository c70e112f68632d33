import { assert, assertAlmostEquals, assertThrows } from "@std/assert";
import { km, layeredWater, planeGrid, run, shallowWater, verticalModes } from "../../../mod.ts";
import { difference } from "../../_helpers.ts";
import { drift, periodOf } from "./_experiments.ts";

const wasm = { backend: "wasm", threads: 1 };
const lake = planeGrid({ size: [32, 1], extent: [2 * km, 100] });
const basin = planeGrid({ size: [12, 10], extent: [12 * km, 10 * km] });
const tilt = (x) => 0.01 * Math.cos(Math.PI * x / (2 * km));
const hump = (x, y) => Math.exp(-((x - 5e3) ** 2 + (y - 4e3) ** 2) / 4e6);
const gauges = { end: { at: [100, 50], field: "interface1" } };

Deno.test("two layers have the internal seiche that verticalModes() predicts", async () => {
  const layers = [{ density: 1000, thickness: 4 }, { density: 1020, thickness: 6 }];
  const model = layeredWater(lake, { layers, initial: { h1: (x) => 4 - tilt(x), h2: (x) => 6 + tilt(x) } });
  const period = 4 * km / verticalModes({ depth: 10, density: (z) => z > -4 ? 1000 : 1020, count: 1 }).speeds[1];
  assertAlmostEquals(periodOf((await run(model, { until: 3 * period, gauges, ...wasm })).gauges.end) / period, 1, 2e-3);
});

Deno.test("a layer over an abyss has waves of √(g′H)", async () => {
  const model = layeredWater(lake, {
    layers: [{ density: 990, thickness: 5 }],
    abyss: 1000,
    linear: true,
    initial: { h1: (x) => 5 + tilt(x) },
  });
  const period = 4 * km / Math.sqrt(0.0981 * 5);
  assertAlmostEquals(periodOf((await run(model, { until: 3 * period, gauges, ...wasm })).gauges.end) / period, 1, 1e-3);
});

Deno.test("one layer is shallowWater()", async () => {
  const shared = { depth: (x) => 20 + x / km, coriolis: 1e-3, viscosity: 50, linearDrag: 1e-4, windStress: { x: 0.2 } };
  const options = { dt: 20, steps: 40, ...wasm };
  const one = layeredWater(basin, {
    ...shared,
    layers: [{ density: 1025 }],
    initial: { h1: (x, y) => shared.depth(x) + hump(x, y) },
  });
  const plain = shallowWater(basin, { ...shared, initial: { eta: hump } });
  assert(
    difference((await run(one, options)).fields.eta.values.data, (await run(plain, options)).fields.eta.values.data) <
      1e-12,
  );
});

Deno.test("three layers round an island keep their volumes, and their energy but for the scheme's error", async () => {
  const model = layeredWater(basin, {
    layers: [{ density: 1000, thickness: 10 }, { density: 1010, thickness: 10 }, { density: 1030 }],
    depth: (x, y) => Math.hypot(x - 9e3, y - 7e3) < 1e3 ? 0 : 40 + x / km,
    ...{ coriolis: 1e-3, initial: { h1: (x, y) => 10 + hump(x, y), h2: (x, y) => 10 - 3 * hump(x, y) } },
  });
  const [coarse, fine] = [
    await run(model, { dt: 4, until: 600, ...wasm }),
    await run(model, { dt: 2, until: 600, ...wasm }),
  ];
  for (const k of [1, 2, 3]) assert(drift(fine, `volume${k}`) < 1e-14);
  assert(drift(fine, "energy") < 1e-6 && drift(fine, "energy") < drift(coarse, "energy") / 15);
});

Deno.test("layeredWater() says what is wrong with its layers", () => {
  const [light, heavy] = [{ density: 1000, thickness: 10 }, { density: 1010, thickness: 10 }];
  for (
    const [options, words] of [
      [{ layers: [heavy, light] }, "out of order"],
      [{ layers: [heavy], abyss: 1000 }, "out of order"],
      [{ layers: [light, { density: 1010 }], depth: 8 }, "only 8 m deep"],
      [{ layers: [light, heavy], depth: 30 }, "leave that out"],
      [{ layers: [light], initial: { h1: tilt } }, "whole thickness"],
    ]
  ) assertThrows(() => layeredWater(lake, options), Error, words);
});
