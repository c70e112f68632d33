import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { BlowUpError, cases, elasticWaves, Field, planeGrid, rk4, run, Series, stableTimeStep } from "../../mod.ts";
import { difference, errorOf, largest, observedOrder, random, withWarnings } from "../_helpers.ts";
import { layerReflection, peak, QUIET, ROCK, square } from "./_elastic.ts";

const WASM = { ...QUIET, backend: "wasm" };
const PLAIN = { ...QUIET, backend: "reference" };
const energy = ({ diagnostics }) => diagnostics.kineticEnergy + diagnostics.strainEnergy;
const ring = (size: number, length = size) =>
  planeGrid({ size: [size, 1], extent: [length, 1e9], periodic: [true, true] });
const UNIT = { vp: 1, vs: 0.5, density: 1 };

Deno.test("elasticWaves() meets Garvin's seismograms within 2%, and converges", async () => {
  const misfits = [];
  for (const spacing of [24, 12]) {
    const garvin = cases.garvin({ spacing, offset: 1000 });
    misfits.push(garvin.misfit(await run(garvin.model, { until: garvin.until, gauges: garvin.gauges, ...WASM })));
  }
  assertLess(misfits[1], 0.02);
  assert(observedOrder(misfits[0], misfits[1]) > 1.7, `${misfits}`);
});

Deno.test("elasticWaves() meets Garvin's seismograms under a slope", async () => {
  const slope = cases.garvin({ tilt: -25, offset: 600, spacing: 20 });
  assertLess(slope.misfit(await run(slope.model, { until: slope.until, gauges: slope.gauges, ...QUIET })), 0.02);
});

Deno.test("elasticWaves() keeps its stable step under cliffs, in any material and on any cells", async () => {
  const next = random(11);
  const noise = () => next() - 0.5;
  for (const [vs, height, order] of [[0, 1, 4], [0.2, 0.3, 2], [0.55, 1, 2], [0.7, 3, 4], [0.85, 1, 4]]) {
    const grid = planeGrid({ size: [16, 14], extent: [16, 14 * height], periodic: [vs < 0.6, false] });
    const surface = (x) => height * (9 + 2 * Math.sin(x * Math.PI / 4) + (x > 4.2 && x < 5.1 ? 3 : 0));
    // Above the surface a gridded material is often missing.
    const material = { vp: 1, vs, density: (x, y) => y > surface(x) ? NaN : 1 };
    const model = elasticWaves(grid, { material, order, surface, absorbing: 0, initial: { vx: noise, vy: noise } });
    const start = energy(await run(model, { steps: 0, ...PLAIN }));
    assertLess(
      energy(await run(model, { dt: 0.97 * stableTimeStep(model), steps: 300, ...PLAIN })),
      20 * start,
      `${vs}`,
    );
  }
});

Deno.test("elasticWaves() absorbs with less than 0.1% reflection", async () => {
  assertLess(await layerReflection({}, WASM), 1e-3);
});

for (const order of [2, 4]) {
  Deno.test(`elasticWaves() is of order ${order} for an oblique S wave`, async () => {
    const errors = [];
    for (const size of [8, 16]) {
      const grid = planeGrid({ size: [size, 2 * size], extent: [2 * Math.PI, 2 * Math.PI], periodic: [true, true] });
      const wave = (x, y) => Math.sin(x + y);
      const model = elasticWaves(grid, { material: UNIT, order, initial: { vx: wave, vy: (x, y) => -wave(x, y) } });
      const { fields } = await run(model, { scheme: rk4(), dt: 0.05, until: 2, ...PLAIN });
      errors.push(errorOf(fields.vx, (x, y) => wave(x, y) * Math.cos(Math.SQRT2)));
    }
    assertAlmostEquals(observedOrder(errors[0], errors[1]), order, 0.25);
  });
}

Deno.test("elasticWaves() reflects from a layer as the impedances say", async () => {
  const grid = planeGrid({ size: [1, 400], extent: [1e9, 400], periodic: [true, false] });
  const model = elasticWaves(grid, {
    material: [{ vp: 1, vs: 0, density: 1, base: 200 }, { vp: 1.5, vs: 0.8, density: 2 }],
    absorbing: 0,
    initial: { vy: (_x, y) => 2 * Math.exp(-(((y - 280) / 12) ** 2)) },
  });
  const { gauges } = await run(model, { until: 140, gauges: { above: [0, 240], below: [0, 150] }, ...PLAIN });
  assertAlmostEquals(peak(gauges.above, 100, 140), (3 - 1) / (3 + 1), 3e-3);
  assertAlmostEquals(peak(gauges.below, 90, 140), 2 / (3 + 1), 3e-3);
});

Deno.test("elasticWaves() keeps the energy of rough fields in a rough body under a rough surface", async () => {
  const next = random(5);
  const noise = () => next() - 0.5;
  const cells = (value) => new Field({ x: square(12).x, y: square(12).y, values: Array.from({ length: 144 }, value) });
  const material = {
    vp: cells(() => 2 + next()),
    vs: cells(() => next() < 0.2 ? 0 : 0.5 + next()),
    density: cells(() => 100 ** next()),
  };
  for (const surface of [(x) => 60 + 50 * Math.sin(x / 30), 110, 120]) {
    const model = elasticWaves(square(12), { material, surface, absorbing: 0, initial: { vx: noise, vy: noise } });
    const start = energy(await run(model, { steps: 0, ...PLAIN }));
    const end = await run(model, { scheme: rk4(), dt: 0.2, steps: 60, ...PLAIN });
    assert(end.diagnostics.strainEnergy > 0.05 * start);
    assertAlmostEquals(energy(end) / start, 1, 1e-7);
    assertLess(energy(await run(model, { steps: 300, ...PLAIN })), 2 * start);
  }
});

Deno.test("elasticWaves() makes a force and an explosion reciprocal", async () => {
  const [a, b] = [[-73, 100], [61, -52]];
  const material = [{ vp: 3000, vs: 1500, density: 1800, base: 20 }, ROCK];
  const record = async (source, gauges) => {
    const model = elasticWaves(square(20), {
      material,
      surface: 100,
      absorbing: 0,
      sources: [{ frequency: 8, ...source }],
    });
    return (await run(model, { scheme: rk4(), dt: 2e-3, until: 0.3, gauges, ...PLAIN })).gauges;
  };
  const { v } = await record({ at: b }, { v: a });
  const { xx, yy } = await record({ at: a, force: [0, 1] }, {
    xx: { at: b, field: "sxx" },
    yy: { at: b, field: "syy" },
  });
  const bulk = ROCK.density * (ROCK.vp ** 2 - ROCK.vs ** 2);
  const [strain, velocity] = [xx.values.map((value, k) => (value + yy.values[k]) / (2 * bulk)), v.values];
  assertLess(difference(strain, velocity) / largest(velocity), 1e-9);
});

Deno.test("elasticWaves() adds up sources, whether or not they share a wavelet", async () => {
  const sources = [
    { at: [-33, 10], frequency: 8, moment: [1, 2, 3] },
    { at: [-21, 17], frequency: 8, force: [0.1, 0], moment: [1, 0, 0] },
    { at: [50, -40], frequency: 8, delay: 0.1 },
  ];
  const record = async (sources) => {
    const model = elasticWaves(square(16), { material: ROCK, absorbing: 0, sources });
    return (await run(model, { dt: 2e-3, steps: 90, gauges: { v: [70, 90] }, ...PLAIN })).gauges.v.values;
  };
  const [all, a, b, c] = await Promise.all([sources, ...sources.map((one) => [one])].map(record));
  assertLess(difference(all, a.map((value, k) => value + b[k] + c[k])), 1e-12 * largest(all));
});

Deno.test("elasticWaves() takes a wavelet as a series or a function", async () => {
  const record = async (wavelet) => {
    const model = elasticWaves(ring(16), { material: UNIT, sources: [{ at: [8, 1], force: [1e9, 0], wavelet }] });
    return (await run(model, { dt: 0.25, until: 4, ...PLAIN })).fields.vx.values.data.reduce((sum, v) => sum + v);
  };
  // The momentum is the impulse, which the midpoint rule gets exactly.
  assertAlmostEquals(await record(new Series({ time: [0, 2], values: [0, 1] })), 1, 1e-12);
  assertAlmostEquals(await record((t) => t), 8, 1e-12);
});

Deno.test("the staggered filter repeats an independent computation", async () => {
  // Gao, Brossier and Virieux (2016) scale β by the Courant number in their appendix; this is their 0.1.
  for (const [stress, expected] of [[0, 0.0663928052991], [0.2, 0.0110180598731]]) {
    const initial = { vx: (x) => Math.cos(Math.PI * x / 4) };
    const model = elasticWaves(ring(32), { material: UNIT, order: 2, filter: { velocity: 0.2, stress }, initial });
    assertAlmostEquals((await run(model, { dt: 0.5, steps: 100, ...PLAIN })).fields.vx.values.data[0], expected, 1e-10);
  }
});

Deno.test("stableTimeStep() of elastic waves allows for the order and the filter", () => {
  const limit = (options) => stableTimeStep(elasticWaves(square(60), { material: ROCK, surface: 500, ...options }));
  const plain = 20 / ROCK.vp / Math.SQRT2;
  assertAlmostEquals(limit({ order: 2 }) / plain, 1, 1e-5);
  assertAlmostEquals(limit({ order: 4 }) / plain, 6 / 7, 1e-5);
  assertAlmostEquals(limit({ order: 2, filter: { velocity: 1, where: "surface" } }) / plain, 1 / Math.sqrt(3), 1e-5);
  assertAlmostEquals(limit({ order: 2, filter: { velocity: 0.25, stress: 0.25 } }) / plain, 1 / 1.5, 1e-5);
});

Deno.test("the adaptive filter takes its weight from the frequency, within its region", async () => {
  const dt = 0.25;
  const angle = 2 * Math.asin(dt * Math.sin(Math.PI / 8));
  const pitch = angle / dt / (2 * Math.PI);
  const weight = async (filter) => {
    const model = elasticWaves(ring(8), {
      material: UNIT,
      order: 2,
      filter,
      initial: { vx: (x) => Math.cos(Math.PI * x / 4 + 0.3) },
    });
    const { gauges: { v } } = await run(model, {
      dt,
      steps: 1000,
      gauges: { v: { at: [0, 1], field: "vx" } },
      ...PLAIN,
    });
    return Math.log(peak(v, 100, 125) / peak(v, 225, 250)) / 500 / (2 * Math.sin(angle / 2) ** 2);
  };
  const adaptive = (low, high) =>
    weight({ velocity: 0.1, adaptive: { frequencies: [low * pitch, high * pitch], least: 0.02 } });
  assertAlmostEquals(await adaptive(0.1, 0.5), 0.1, 5e-3);
  assertAlmostEquals(await adaptive(0.2, 1.8), 0.06, 5e-3);
  assertAlmostEquals(await adaptive(4, 8), 0.02, 5e-3);
  assertAlmostEquals(await weight({ velocity: 0.1, where: () => false }), 0, 1e-3);
});

Deno.test("a gauge reads the same stress on a slope from one grid or two", async () => {
  const [one, two] = await Promise.all([undefined, { below: -115 }].map(async (coarse) => {
    const options = { material: ROCK, surface: (x) => 200 + x / 4, absorbing: 0, coarse, initial: { sxx: 5 } };
    const gauges = { top: { at: [32, 208], field: "sxx" } };
    return (await run(elasticWaves(square(30), options), { steps: 0, gauges, ...PLAIN })).gauges.top.values[0];
  }));
  assertLess(difference([one, two], [5, 5]), 1e-12);
});

Deno.test("a discontinuous grid agrees with a uniform one, resumes exactly and keeps its last good state", async () => {
  const options = { material: ROCK, surface: 600, absorbing: 9, sources: [{ at: [0, 480], frequency: 5 }] };
  const gauges = { top: [300, 600], deep: [100, -200] };
  const [one, two] = [undefined, { below: 100 }].map((coarse) => elasticWaves(square(60), { ...options, coarse }));
  const uniform = await run(one, { dt: 1.5e-3, steps: 250, gauges, ...WASM });
  const whole = await run(two, { dt: 1.5e-3, steps: 250, gauges, ...WASM });
  for (const name of ["top", "deep"]) {
    assertLess(
      difference(whole.gauges[name].values, uniform.gauges[name].values) / largest(uniform.gauges[name].values),
      0.05,
    );
  }
  assertAlmostEquals(energy(whole) / energy(uniform), 1, 0.05);
  assertAlmostEquals(
    whole.fields.vy.at(50, -100),
    uniform.fields.vy.at(50, -100),
    0.05 * largest(uniform.fields.vy.values.data),
  );
  const rest = await run(two, { from: await run(two, { dt: 1.5e-3, steps: 120, ...WASM }), steps: 250, ...WASM });
  assertEquals(rest.fields.sxy.values.data, whole.fields.sxy.values.data);
  const { lastGood } = await assertRejects(
    () => run(two, { dt: 0.1, steps: 999, allowUnstable: true, ...WASM }),
    BlowUpError,
  );
  assert(Number.isFinite(largest(lastGood.fields.sxx.values.data)));
  await assertRejects(() => run(two, { scheme: rk4(), steps: 1 }), RangeError, "leave out scheme");
});

Deno.test("elasticWaves() names what is wrong with its input", async () => {
  const wrong = [
    [{ filter: { velocity: -0.02 } }, "filter.velocity is -0.02, which would amplify"],
    [{ filter: { where: () => true } }, "filter has no weight"],
    [{ filter: { velocity: 0.1, where: "surface" } }, "give surface"],
    [{ coarse: { below: 0, ratio: 2 } }, "odd ratio"],
    [{ coarse: { below: 0, ratio: 7 } }, "multiple of coarse.ratio"],
    [{ coarse: { below: 0 }, sources: [{ at: [0, 50], frequency: 5 }] }, "where the grids meet"],
    [{ material: { ...ROCK, density: 0 } }, "material.density is 0"],
    [{ material: { ...ROCK, vs: -1 } }, "material.vs is -1"],
    [{ material: { ...ROCK, vs: (x) => x > 100 ? 5000 : 2000 } }, "material.vp is 5640 at (110, -590)"],
    [{ material: [{ ...ROCK, base: 0 }, { ...ROCK, base: 10 }, ROCK] }, "from the top down"],
    [{ material: [{ ...ROCK, base: 0 }, { ...ROCK, vp: () => NaN }] }, "material[1].vp is NaN"],
    [{ order: 3 }, "order must be 2 or 4"],
    [{ absorbing: 30 }, "lower absorbing"],
    [{ surface: 700 }, "above the grid's top"],
    [{ surface: 100, sources: [{ at: [0, 150], frequency: 5 }] }, "above the surface"],
    [{ sources: [{ at: [500, 0], frequency: 5 }] }, "keep x from -200 to 200"],
    [{ sources: [{ at: [0, 0] }] }, "sources[0].frequency"],
  ];
  for (const [options, part] of wrong) {
    assertThrows(() => elasticWaves(square(60), { material: ROCK, ...options }), Error, part);
  }
  const model = elasticWaves(square(60), { material: ROCK, surface: 100 });
  await assertRejects(() => run(model, { steps: 1, gauges: { air: [0, 120] } }), RangeError, "gauges.air");
  const [, warnings] = await withWarnings(() =>
    elasticWaves(square(60), { material: ROCK, sources: [{ at: [0, 0], frequency: 50 }] })
  );
  assertEquals(warnings.length, 1);
});
