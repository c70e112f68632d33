import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  coastalFlow,
  hours,
  lonLatGrid,
  planeGrid,
  run,
  Series,
  shallowWater,
  stableTimeStep,
  suspendedMatter,
} from "../../mod.ts";
import { difference, errorOf, largest, observedOrder, withWarnings } from "../_helpers.ts";
import { go, TAU } from "./transport/_tools.ts";

const METHODS = ["limited", "peaceman-rachford"];
const column = planeGrid({ size: [1, 1], extent: [1, 1], periodic: [true, true] });

for (const method of METHODS) {
  Deno.test(`suspendedMatter() by ${method} settles to Rouse's profile`, async () => {
    const errors = [];
    for (const layers of [20, 40]) {
      const model = suspendedMatter(column, {
        ...{ method, levels: layers, depth: 10, settling: 0.003, deposition: 0, initial: { c: 1 } },
        ...{ verticalDiffusivity: 0.01, verticalMixing: "parabolic" },
      });
      const { fields: { c } } = await go(model, { dt: 100, steps: 200 });
      const rouse = (z) => (-z / (10 + z)) ** 0.5;
      errors.push(largest([-7, -6, -3, -2].map((z) => c.at(0.5, 0.5, z) / c.at(0.5, 0.5, -5) - rouse(z))));
    }
    assert(errors[1] < 2e-3 && observedOrder(errors[0], errors[1]) > 1.7, String(errors));
  });

  Deno.test(`suspendedMatter() by ${method} carries and spreads a cloud as the exact solution does`, async () => {
    const exact = (x, y, z, t) =>
      2 + Math.sin(TAU * (x - t)) * Math.sin(TAU * (y + t / 2)) * Math.cos(Math.PI * z / 2) *
        Math.exp(-(0.04 * 2 * TAU ** 2 + 0.1 * Math.PI ** 2 / 4) * t);
    const errors = [];
    for (const n of [16, 32]) {
      const model = suspendedMatter(planeGrid({ size: [n, n], extent: [1, 1], periodic: [true, true] }), {
        ...{
          method,
          depth: 2,
          levels: n / 4,
          velocity: { x: 1, y: -0.5 },
          diffusivity: 0.04,
          verticalDiffusivity: 0.1,
        },
        initial: { c: (x, y, z) => exact(x, y, z, 0) },
      });
      const { fields } = await go(model, { dt: 4 / n ** 2, until: 0.125 });
      errors.push(errorOf(fields.nearBed, (x, y) => exact(x, y, 2 * fields.c.z[0], 0.125)));
    }
    assert(errors[1] < 0.01 && observedOrder(errors[0], errors[1]) > 1.7, String(errors));
  });

  Deno.test(`suspendedMatter() by ${method} closes its budget over a rough bed on the sphere, and resumes exactly`, async () => {
    const model = suspendedMatter(lonLatGrid({ size: [14, 12], x: [3, 3.1], y: [54, 54.05] }), {
      ...{ method, levels: 4, bed: (x, y) => -8 + 9 * Math.sin(90 * x) * Math.cos(170 * y), warnings: false },
      ...{ velocity: { x: (_x, _y, t) => 0.4 * Math.cos(t / 5e3), y: 0.1 }, profile: { roughness: 1e-3 } },
      ...{ settling: 1e-3, deposition: 0.7, diffusivity: 60, verticalDiffusivity: 0.01, initial: { c: 1e-5 } },
      boundaries: { west: { inflow: 2e-5 }, north: "wall" },
      sources: [
        { at: [3.07, 54.02], mass: 500, from: 300, heights: [0.6, 1], radius: 500 },
        { at: (t) => [3.069 + t * 1e-7, 54.02], rate: new Series({ time: [0, 2000], values: [0, 1] }), until: 2000 },
      ],
    });
    const pace = { dt: 150, gauges: { A: [3.07, 54.02], B: { at: [3.07, 54.02], field: "deposit" } } };
    const whole = await go(model, { ...pace, steps: 20 }),
      { released, imbalance, deposited, exported, min } = whole.diagnostics;
    assertAlmostEquals(released - whole.budgets.released.values[0], 1500, 1e-9);
    assert(Math.abs(imbalance) < 1e-11 * released && deposited > 0.05 * released && exported !== 0, String(imbalance));
    if (method === "limited") assert(min >= 0);
    assertAlmostEquals(whole.gauges.A.values.at(-1), whole.fields.c.at(3.07, 54.02), 1e-15);
    const rest = await go(model, { from: await go(model, { ...pace, steps: 7 }), steps: 20 });
    assertEquals(rest.fields.c.volume.data, whole.fields.c.volume.data);
    assertEquals(rest.gauges.B.values, whole.gauges.B.values);
    if (method !== "limited") return;
    const fast = await run(model, { ...pace, steps: 20, threads: 2, progress: false });
    assert(difference(fast.fields.c.volume.data, whole.fields.c.volume.data) < 1e-16);
  });
}

Deno.test("suspendedMatter() lays a well-mixed cloud on the bed at the rate of settling over depth", async () => {
  const model = suspendedMatter(column, { depth: 5, settling: 1e-3, verticalDiffusivity: 10, initial: { c: 1 } });
  const { fields } = await go(model, { dt: 10, until: 5000 });
  assertAlmostEquals(fields.deposit.at(0.5), 5 * (1 - Math.exp(-1)), 3e-3);
});

Deno.test("suspendedMatter() keeps a uniform concentration in the seiche of a shallow-water result", async () => {
  const [grid, depth] = [planeGrid({ size: [24, 4], extent: [24e3, 4e3] }), (x) => 6 + x / 4e3];
  const sea = shallowWater(grid, { depth, initial: { eta: (x) => 0.5 * Math.cos(Math.PI * x / 24e3) } });
  const velocity = await go(sea, { dt: 30, until: hours / 2, snapshots: { every: 60 } });
  const model = suspendedMatter(grid, { depth, velocity, levels: 4, profile: { roughness: 1e-3 }, initial: { c: 1 } });
  const { diagnostics, fields } = await go(model, { dt: 60, until: hours / 2 });
  assert(Math.abs(fields.depth.at(500, 500) - depth(500) - 0.5) > 0.5, "the level has fallen by a tenth of the depth");
  assert(diagnostics.max - diagnostics.min < 2e-3, `${diagnostics.min} to ${diagnostics.max}`);
  await assertRejects(() => go(model, { until: hours }), RangeError, "covers t = 0 to 1800 s");
});

Deno.test("suspendedMatter() follows a flood onto dry land, in a lake far above the sea", async () => {
  const grid = planeGrid({ size: [40, 2], extent: [400, 20] }), bed = (x) => 368 + x / 50;
  const lake = coastalFlow(grid, { bed, initial: { eta: (x) => x < 100 ? 373 : 372 } });
  const velocity = await go(lake, { until: 50, snapshots: { every: 1 }, backend: "wasm" });
  for (const given of [{}, { bed }]) {
    const model = suspendedMatter(grid, { ...given, velocity, levels: 2, minimumDepth: 1e-3, initial: { c: 1 } });
    const { fields: { depth, depthMean }, diagnostics } = await go(model, { until: 50 });
    assert(depth.at(215, 5) > 0.1 && Number.isNaN(depth.at(395, 5)));
    assertAlmostEquals(depth.at(215, 5), velocity.fields.depth.at(215, 5), 1e-12);
    for (const x of [55, 155, 205]) assertAlmostEquals(depthMean.at(x, 5), 1, 0.1);
    assert(diagnostics.min >= 0 && Math.abs(diagnostics.imbalance) < 1e-12 * diagnostics.released);
  }
});

Deno.test("suspendedMatter() chooses a step that follows the settling, in a slow current or in none", async () => {
  for (const [method, x] of [["limited", 0], ["limited", 1e-4], ["peaceman-rachford", 0]]) {
    const model = suspendedMatter(column, {
      method,
      depth: 10,
      levels: 1,
      velocity: { x },
      settling: 0.01,
      initial: { c: 1 },
    });
    assertAlmostEquals((await go(model, { until: 1000 })).diagnostics.suspended, 10 / Math.E, 0.01);
  }
});

Deno.test("suspendedMatter() says what is wrong with its input", async () => {
  const grid = planeGrid({ size: [8, 4], extent: [800, 400] }), base = { depth: 5, velocity: { x: 1 } };
  const refuses = (options, text) => assertThrows(() => suspendedMatter(grid, { ...base, ...options }), Error, text);
  refuses({ bed: -5 }, "either bed or depth");
  refuses({ depth: -5 }, "every cell is land");
  refuses({ settling: -1e-3 }, "settling must be at least 0");
  refuses({ deposition: (x) => x }, "deposition must be from 0 to 1");
  refuses({ sources: [{ at: [900, 0], rate: 1 }] }, "on land or outside the grid");
  refuses({ sources: [{ at: [50, 50] }] }, "either a rate (kg/s) or a mass (kg)");
  refuses({ initial: { c: (_x, _y, z) => z } }, "initial.c at (50, 50)");
  assertAlmostEquals(stableTimeStep(suspendedMatter(grid, base)), 100, 1e-9);
  await assertRejects(
    () => go(suspendedMatter(grid, base), { dt: 200, steps: 9 }),
    RangeError,
    "a Courant number of 2",
  );
  const [, [warning]] = await withWarnings(() =>
    suspendedMatter(grid, { ...base, diffusivity: 10, method: METHODS[1] })
  );
  assertStringIncludes(warning, "Péclet number reaches 10");
});
