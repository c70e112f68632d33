import {
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  days,
  gridOf,
  hours,
  km,
  leapfrog,
  lonLatGrid,
  planeGrid,
  raw,
  readGrid,
  run,
  shallowWater,
  stableTimeStep,
} from "../../mod.ts";
import { errorOf, largest, observedOrder, random, withWarnings } from "../_helpers.ts";
import { sharedData, sharedTest } from "../_shared.ts";

const backend = "wasm";
const [g, rho] = [9.81, 1025];
const filtered = leapfrog({ filter: raw({ nu: 0.1, alpha: 0.53 }) });
const northSea = (await readGrid(new URL("../../data/north_sea.nc", import.meta.url).pathname)).crop({
  x: [-4, 9],
  y: [51, 60],
});

Deno.test("shallowWater() raises a sound North Sea surge, and its volume budget closes", async () => {
  const sea = shallowWater(gridOf(northSea), {
    bed: northSea,
    windStress: { x: 0.6, y: -1 },
    boundaries: { north: "radiation" },
  });
  const [{ gauges, budgets, diagnostics, fields }] = await withWarnings(() =>
    run(sea, { scheme: filtered, until: 2 * days, threads: 1, gauges: { Cuxhaven: [8.5, 53.95] } })
  );
  assertGreater(gauges.Cuxhaven.values.at(-1), 1);
  assertLess(largest(gauges.Cuxhaven.values), 4);
  assertLess(largest(fields.speed.values.data), 3);
  assertGreater(diagnostics.inflow, 1e10);
  assertAlmostEquals(diagnostics.volume - budgets.volume.values[0], diagnostics.inflow, 1e-11 * diagnostics.volume);
});

Deno.test("shallowWater() keeps still water still over real relief, and a closed sea's volume", async () => {
  const grid = gridOf(northSea);
  const still = await run(shallowWater(grid, { bed: northSea, initial: { eta: 0.37 } }), { steps: 300 });
  assertEquals(largest(still.fields.speed.values.data), 0);
  assertEquals(errorOf(still.fields.eta, () => 0.37), 0);
  const tilted = shallowWater(grid, { bed: northSea, initial: { eta: (x) => x / 10 } });
  const { budgets: { volume }, fields } = await run(tilted, { steps: 1000 });
  assertGreater(largest(fields.speed.values.data), 0.1);
  assertAlmostEquals(volume.values[1] / volume.values[0], 1, 1e-15);
});

Deno.test("stableTimeStep() on real relief is safe and within 15% of the true limit", async () => {
  const sea = shallowWater(gridOf(northSea), { bed: northSea, linear: true, initial: { eta: random(1) } });
  const limit = stableTimeStep(sea);
  const level = async (dt) => largest((await run(sea, { dt, steps: 300, allowUnstable: true })).fields.eta.values.data);
  assertLess(await level(limit), 3);
  assertGreater(await level(1.15 * limit), 1e3);
});

sharedTest("shallowWater() makes Lake Erie ring with a period of 14.31 h", async () => {
  const bed = await readGrid(sharedData("coastal/lake_erie_1min.asc"));
  for (const [minimumDepth, tolerance] of [[0, 0.002], [undefined, 0.01]]) {
    const lake = shallowWater(gridOf(bed), {
      bed,
      minimumDepth,
      linear: true,
      coriolis: 0,
      initial: { eta: (x) => (x + 81.2) / 20 },
    });
    const { gauges: { Buffalo }, budgets } = await run(lake, {
      until: 5 * days,
      threads: 1,
      gauges: { Buffalo: [-79.1, 42.78] },
    });
    // The strongest period between 11 and 20 hours, under a Hann window.
    const power = (period) => {
      let [re, im] = [0, 0];
      for (let k = 0; k < Buffalo.time.length; k += 20) {
        const [t, weight] = [
          Buffalo.time[k],
          Buffalo.values[k] * Math.sin(Math.PI * Buffalo.time[k] / (5 * days)) ** 2,
        ];
        re += weight * Math.cos(2 * Math.PI * t / (period * hours));
        im += weight * Math.sin(2 * Math.PI * t / (period * hours));
      }
      return Math.hypot(re, im);
    };
    const periods = Array.from({ length: 1800 }, (_, k) => 11 + k / 200);
    const powers = periods.map(power);
    assertAlmostEquals(periods[powers.indexOf(Math.max(...powers))], 14.31, tolerance * 14.31);
    assertAlmostEquals(budgets.volume.values[1] / budgets.volume.values[0], 1, 1e-15);
  }
});

Deno.test("shallowWater() converges at second order on a basin's seiche", async () => {
  const mode = (x, y) => Math.cos(Math.PI * x / 1e5) * Math.cos(Math.PI * y / 5e4);
  const omega = Math.sqrt(g * 10) * Math.PI * Math.hypot(1 / 1e5, 1 / 5e4);
  const error = async (n) => {
    const basin = shallowWater(planeGrid({ size: [n, n], extent: [1e5, 5e4] }), {
      depth: 10,
      linear: true,
      initial: { eta: mode },
    });
    return errorOf(
      (await run(basin, { until: 1.1e4, backend })).fields.eta,
      (x, y) => mode(x, y) * Math.cos(omega * 1.1e4),
    );
  };
  assertAlmostEquals(observedOrder(await error(16), await error(32)), 2, 0.1);
});

for (const advection of ["sadourny", "sadourny-energy", "arakawa-lamb"]) {
  Deno.test(`shallowWater() with ${advection} holds a balanced zonal flow on the sphere, to second order`, async () => {
    const radian = Math.PI / 180;
    const jet = (y) => 20 * Math.sin(3 * (y - 10) * radian) ** 3;
    // The level that balances it, by the midpoint rule.
    const eta = (_x, y) => {
      let sum = 0;
      for (let k = 0.5; k < 2000; k++) {
        const latitude = 10 + k / 2000 * (y - 10);
        const [u, angle] = [jet(latitude), latitude * radian];
        sum += u * (2 * 7.292115e-5 * 6.371e6 * Math.sin(angle) + u * Math.tan(angle));
      }
      return -sum * (y - 10) / 2000 * radian / g;
    };
    const error = async (n) => {
      const band = lonLatGrid({ size: [6, n], x: [0, 360], y: [10, 70] });
      const initial = { eta, u: (_x, y) => jet(y) };
      const model = shallowWater(band, { depth: 3000, advection, initial });
      return errorOf((await run(model, { dt: 100, until: 6 * hours, backend })).fields.eta, eta);
    };
    const [coarse, fine] = [await error(60), await error(120)];
    assertLess(fine, 0.1);
    assertAlmostEquals(observedOrder(coarse, fine), 2, 0.2);
  });
}

Deno.test("shallowWater() keeps energy in the forms that claim to, on a rough sphere with islands", async () => {
  const grid = lonLatGrid({
    size: [18, 13],
    x: [0, 4],
    y: [50, 55],
    land: (x, y) => Math.sin(3 * x) * Math.cos(4 * y) > 0.7,
  });
  const drift = async (advection, dt) => {
    const next = random(3);
    const model = shallowWater(grid, {
      depth: () => 20 + 30 * next(),
      advection,
      slip: 1,
      initial: { eta: next, u: next, v: next },
    });
    const { energy } = (await run(model, { dt, until: 2000, backend })).budgets;
    return Math.abs(energy.values[1] / energy.values[0] - 1);
  };
  for (const advection of ["sadourny-energy", "arakawa-lamb"]) assertLess(await drift(advection, 2), 1e-12, advection);
  assertGreater(await drift("sadourny", 2), 1e-6);
});

Deno.test("shallowWater() follows wind, air pressure and drag to their known balances", async () => {
  const channel = planeGrid({ size: [24, 1], extent: [24 * km, 1 * km] });
  const ramp = (t) => Math.min(1, t / (3 * hours));
  const airPressure = (x, _y, t) => 1e5 + 500 * ramp(t) * Math.cos(Math.PI * x / (24 * km));
  const barometer = await run(shallowWater(channel, { depth: 10, linearDrag: 1e-3, airPressure }), {
    until: days,
    backend,
  });
  assertLess(errorOf(barometer.fields.eta, (x) => (1e5 - airPressure(x, 0, days)) / (rho * g)), 1e-12);
  const loop = { depth: 5, boundaries: { west: "periodic", east: "periodic" }, windStress: { x: 0.4 }, drag: 0.0025 };
  const { u } = (await run(shallowWater(channel, loop), { until: 4000, backend })).fields;
  const terminal = Math.sqrt(0.4 / rho / 0.0025);
  assertLess(errorOf(u, () => terminal * Math.tanh(4000 * 0.0025 * terminal / 5)), 1e-8);
});

Deno.test("shallowWater() lags friction and mixing, so that plain leapfrog decays", async () => {
  const torus = planeGrid({ size: [4, 32], extent: [4 * km, 32 * km], periodic: [true, true] });
  const k = 2 * Math.PI / (32 * km);
  for (const mixing of ["laplacian", "stress-tensor"]) {
    const friction = { linearDrag: 1e-5, viscosity: 300, hyperviscosity: 2e8, mixing };
    const shear = shallowWater(torus, { depth: 10, ...friction, initial: { u: (_x, y) => Math.sin(k * y) } });
    const { u } = (await run(shear, { scheme: leapfrog(), until: days, backend })).fields;
    const k2 = (Math.sin(500 * k) / 500) ** 2;
    assertLess(errorOf(u, (_x, y) => Math.sin(k * y) * Math.exp(-(1e-5 + 300 * k2 + 2e8 * k2 * k2) * days)), 3e-4);
  }
});

Deno.test("shallowWater() lets a long wave out through each radiation side", async () => {
  for (const [size, boundaries] of [[[200, 1], ["west", "east"]], [[1, 200], ["south", "north"]]]) {
    const hump = (x, y) => 0.01 * Math.exp(-(((Math.max(x, y) - 100 * km) / (20 * km)) ** 2));
    const channel = shallowWater(planeGrid({ size, extent: size.map((cells) => cells * km) }), {
      depth: 10,
      boundaries: Object.fromEntries(boundaries.map((side) => [side, "radiation"])),
      initial: { eta: hump },
    });
    for (const scheme of [undefined, filtered]) {
      const { energy } = (await run(channel, { scheme, until: 5.5 * hours, backend })).budgets;
      assertLess(energy.values[1] / energy.values[0], 1e-3);
    }
  }
});

Deno.test("shallowWater() describes its relief, and names what is wrong", () => {
  assertStringIncludes(shallowWater(gridOf(northSea), { bed: northSea }).toString(), "deepened to 5 m");
  const box = planeGrid({ size: [4, 4], extent: [4, 4], periodic: [true, false] });
  const wrong = (options, kind, text) => assertThrows(() => shallowWater(box, options), kind, text);
  wrong({}, TypeError, "give one of bed");
  wrong({ bed: 10 }, RangeError, "pass it as depth");
  wrong({ depth: (x) => Math.sqrt(2 - x) }, RangeError, "depth is NaN at (2.5, 0.5)");
  wrong({ bed: northSea }, RangeError, "gridOf");
  wrong({ depth: 1, windstress: {} }, TypeError, 'did you mean "windStress"');
  wrong({ depth: 1, windStress: { x: NaN } }, RangeError, "windStress.x");
  wrong({ depth: 1, drag: -1 }, RangeError, "drag must be");
  wrong({ depth: 1, boundaries: { north: "radiaton" } }, RangeError, 'did you mean "radiation"');
  wrong({ depth: 1, boundaries: { west: "radiation" } }, RangeError, "periodic");
  wrong({ depth: 1, boundaries: { north: "radiation" }, airPressure: 1013 }, RangeError, "pascals");
  wrong({ depth: 1, initial: { eta: -2 } }, RangeError, "below the bed");
});
