import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  basinModes,
  coastalFlow,
  Field,
  hours,
  km,
  leapfrog,
  lonLatGrid,
  pde,
  planeGrid,
  run,
  scheme,
  Series,
  stableTimeStep,
} from "../../mod.ts";
import { riemannFunctions } from "../../lib/models/coastal_flow/riemann.ts";
import { BACKENDS, difference, errorOf, largest, observedOrder, random } from "../_helpers.ts";
import {
  damBreak,
  diagonalWaveError,
  energyLeft,
  G,
  ritter,
  rmsError,
  roughWater,
  STOKER,
  thacker,
} from "./_coastal.ts";

const WASM = { backend: "wasm", threads: 1 } as const;
const PLAIN = { backend: "reference" } as const;
const FLUXES = ["hllc", "hll", "roe", "osher", "godunov"];
const drift = ({ values }) => Math.abs(values.at(-1) / values[0] - 1);
const line = (cells, length, periodic = false) => planeGrid({ size: [cells], extent: [length], periodic: [periodic] });

for (const flux of FLUXES) {
  Deno.test(`coastalFlow() with the ${flux} flux matches Stoker's and Ritter's dam breaks`, async () => {
    const wet = (await damBreak(2, 1, { flux }, PLAIN)).fields;
    assertAlmostEquals(wet.depth.at(0), STOKER.depth, 1e-4);
    assertAlmostEquals(wet.u.at(0), STOKER.velocity, 1e-4);
    assertAlmostEquals(wet.depth.at(5 * STOKER.bore), (1 + STOKER.depth) / 2, 0.1);
    assertLess(rmsError((await damBreak(1, 0, { flux }, PLAIN)).fields.depth, (x) => ritter(1, x, 5)), 1.2e-3);
  });

  Deno.test(`coastalFlow() with the ${flux} flux keeps volume, depth, speed and tracer in bounds on noise`, async () => {
    for (let seed = 1; seed <= 3; seed++) {
      const { model, pace } = roughWater(seed * 7919, { flux });
      const crossing = 2 * pace / G;
      const { budgets, snapshots } = await run(model, {
        until: 10 * crossing,
        snapshots: { every: crossing / 2 },
        ...WASM,
      });
      assertLess(Math.max(drift(budgets.volume), drift(budgets.tracerMass)), 1e-14);
      for (const { fields } of snapshots) {
        assert(fields.depth.values.data.every((depth) => depth >= 0));
        assert(fields.speed.values.data.every((speed) => speed < 8 * pace));
        assert(fields.tracer.values.data.every((value) => !(value < 1 - 1e-9 || value > 2 + 1e-9)));
      }
    }
  });
}

Deno.test("Roe's flux between two given states is that of Vreugdenhil's formulas", async () => {
  const model = pde(line(1, 1, true), {
    fields: { h: "centre" },
    parameters: { g: G, film: 1e-6 },
    equations: `${riemannFunctions("roe")}
      dt(h) = 0
      mass = massFlux(2 * h, 1, h, -0.5)
      normal = normalFlux(2 * h, 1, h, -0.5)
      along = alongFlux(2 * h, 1, h, -0.5, 0.5, 0.2)`,
    initial: { h: 1 },
    outputs: ["mass", "normal", "along"],
  });
  const { fields } = await run(model, { steps: 1, dt: 1, ...PLAIN });
  for (const [name, flux] of Object.entries({ mass: 2.77271194, normal: 18.9484768, along: 1.29033564 })) {
    assertAlmostEquals(fields[name].at(0.5), flux, 1e-8 * flux);
  }
});

Deno.test("coastalFlow() is second order, in one stage and under a Runge-Kutta scheme", async () => {
  for (const options of [{}, { scheme: scheme("SSPRK2") }]) {
    const [coarse, fine] = [
      await diagonalWaveError(64, {}, { ...WASM, ...options }),
      await diagonalWaveError(128, {}, { ...WASM, ...options }),
    ];
    assertGreater(observedOrder(coarse, fine), 1.8);
  }
});

Deno.test("coastalFlow()'s limiters make no new extremes, and rank as they should on a dam break", async () => {
  const errors = [];
  for (const limiter of ["first-order", "minmod", "van-albada", "van-leer", "mc", "superbee"]) {
    const { depth } = (await damBreak(2, 1, { limiter }, PLAIN)).fields;
    assert(depth.values.data.every((value) => value > 1 - 1e-3 && value < 2 + 1e-3), limiter);
    errors.push(rmsError(depth.crop({ x: [-30, -18] }), (x) => ritter(2, x, 5)));
  }
  assertEquals(errors.slice(0, 5), errors.slice(0, 5).toSorted((a, b) => b - a));
});

Deno.test("coastalFlow() keeps still water still over islands on the sphere, at any level and with open sides", async () => {
  const next = random(5);
  const grid = lonLatGrid({ size: [16, 12], x: [0, 4], y: [58, 61] });
  const values = Float64Array.from({ length: 192 }, () => next() < 0.05 ? NaN : 60 * next() - 40);
  const bed = new Field({ x: grid.x, y: grid.y, values, geographic: true });
  for (const eta of [0, 3.7]) {
    const boundaries = {
      west: { level: eta },
      north: [{ kind: "orlanski", between: [0, 2] }, { kind: "radiation" }],
      east: "absorbing",
      south: { kind: "relaxation", cells: 3 },
    };
    const { fields } = await run(coastalFlow(grid, { bed, manning: 0.02, boundaries, initial: { eta } }), {
      steps: 200,
      ...PLAIN,
    });
    assertLess(largest(fields.speed.values.data), 1e-13);
    assertLess(errorOf(fields.eta, () => eta), 1e-12);
  }
});

Deno.test("coastalFlow() treats a dry bank as it does a wall", async () => {
  const initial = { eta: (x) => 0.01 * Math.cos(Math.PI * x / 320) };
  const banked = planeGrid({ size: [12], extent: [480], origin: [-80] });
  const [walls, banks] = [[line(8, 320), -10], [banked, (x) => x > 0 && x < 320 ? -10 : 5]];
  const level = async ([grid, bed]) =>
    (await run(coastalFlow(grid, { bed, initial }), { steps: 300, dt: 3.6, ...PLAIN })).fields.eta.at(20);
  assertAlmostEquals(await level(banks), await level(walls), 1e-5);
});

Deno.test("coastalFlow() hardly damps a seiche over a bed that is rough from cell to cell", async () => {
  const [grid, next] = [line(100, 10 * km), random(7)];
  const bed = new Field({ x: grid.x, y: grid.y, values: grid.x.map(() => -8 - 4 * next()) });
  const { periods: [period], shapes: [shape] } = basinModes(grid, { bed, count: 1 });
  const model = coastalFlow(grid, { bed, initial: { eta: shape.map((value) => 0.02 * value) } });
  const { fields } = await run(model, { until: 2 * period, ...PLAIN });
  assertLess(errorOf(fields.eta, (x) => 0.02 * shape.at(x)), 0.02 * 0.03);
});

Deno.test("coastalFlow() draws no energy from cliffs, pits and reefs, under ripples or under waves", async () => {
  for (const [seed, speed] of [[9, 1e-4], [2, 1e-2], [3, 0.5]]) {
    assertLess(await energyLeft(seed, speed, 2500, WASM), 0.1, `seed ${seed}`);
  }
});

Deno.test("coastalFlow() follows Thacker's moving shore, alike on every back end and thread count", async () => {
  const { model, period, depth } = thacker(50);
  const results = [];
  for (const backend of BACKENDS) {
    results.push(await run(model, { until: period / 2, backend, threads: backend === "wasm" ? 3 : 1 }));
  }
  assertLess(rmsError(results[0].fields.depth, (x, y) => depth(x, y, period / 2)), 1e-3);
  assertLess(drift(results[0].budgets.volume), 1e-14);
  for (const other of results) {
    assertLess(difference(other.fields.depth.values.data, results[0].fields.depth.values.data), 1e-12);
  }
  const single = await run(model, { until: period / 2, precision: "single", ...WASM });
  // Rounding decides the step at which a cell of the shore gets wet, so the largest difference is a matter of chance.
  assertLess(rmsError(single.fields.depth, (x, y) => results[0].fields.depth.at(x, y)), 2e-5);
});

Deno.test("coastalFlow() lands on the times asked for, and resumes bit for bit", async () => {
  const { model } = thacker(16);
  const options = { snapshots: { every: 0.3 }, gauges: { middle: [2, 2] }, ...PLAIN };
  const whole = await run(model, { until: 1, ...options });
  assertEquals(whole.snapshots.map(({ time }) => time), [0, 0.3, 0.6, 3 * 0.3]);
  assertEquals(whole.time, 1);
  const rest = await run(model, { until: 1, from: await run(model, { steps: 7, ...options }), ...options });
  for (const name of ["depth", "maxEta", "arrivalTime"]) {
    assertEquals(rest.fields[name].values.data, whole.fields[name].values.data);
  }
  assertEquals(rest.gauges.middle.values, whole.gauges.middle.values);
});

Deno.test("coastalFlow() states its stable step, and holds a fixed dt to it", async () => {
  const model = coastalFlow(planeGrid({ size: [8, 8], extent: [80, 160] }), {
    bed: -10,
    gravity: 10,
    initial: { u: 2 },
  });
  assertAlmostEquals(stableTimeStep(model), 1 / (12 / 10 + 10 / 20), 1e-12);
  assertAlmostEquals((await run(model, { steps: 1, ...PLAIN })).dt, 0.9 * stableTimeStep(model), 1e-12);
  assertEquals((await run(model, { steps: 4, dt: 0.5, ...PLAIN })).time, 2);
  await assertRejects(() => run(model, { steps: 100, dt: 0.7 }), RangeError, "lower dt");
  await assertRejects(() => run(model, { steps: 1, dt: 5 }), RangeError, "lower dt");
  await assertRejects(() => run(model, { steps: 1, scheme: leapfrog() }), RangeError, "equal steps");
});

Deno.test("coastalFlow() balances each friction law against the wind, in deep water and in thin", async () => {
  const drags = {
    manning: [0.03, (h) => G * 0.03 ** 2 / Math.cbrt(h)],
    chezy: [40, () => G / 1600],
    darcy: [0.1, () => 0.1 / 8],
  };
  for (const [law, [value, drag]] of Object.entries(drags)) {
    for (const h of [2, 1e-3]) {
      const model = coastalFlow(line(4, 2000, true), { bed: -h, [law]: value, windStress: { x: 1 } });
      const { u } = (await run(model, { until: 6 * hours, ...PLAIN })).fields;
      assertAlmostEquals(u.at(0), Math.sqrt(1 / 1025 / drag(h)), 1e-6, `${law} in ${h} m`);
    }
  }
});

Deno.test("coastalFlow() turns a current through an inertial circle", async () => {
  const model = coastalFlow(line(4, 400, true), { bed: -10, coriolis: 1e-3, initial: { u: 1 } });
  const { u, v } = (await run(model, { until: 2000, ...PLAIN })).fields;
  assertAlmostEquals(u.at(0), Math.cos(2), 1e-4);
  assertAlmostEquals(v.at(0), -Math.sin(2), 1e-4);
});

Deno.test("coastalFlow() holds a zonal flow in balance on the sphere, to second order", async () => {
  const [speed, radians] = [40, Math.PI / 180];
  const eta = (_, y) => -(6.371e6 * 7.292115e-5 * speed + speed ** 2 / 2) * Math.sin(y * radians) ** 2 / G;
  const errors = [];
  for (const rows of [20, 40]) {
    const grid = lonLatGrid({ size: [4, rows], x: [0, 360], y: [-90, 90] });
    const model = coastalFlow(grid, { bed: -3000, initial: { eta, u: (_, y) => speed * Math.cos(y * radians) } });
    const { fields, budgets } = await run(model, { until: 24 * hours, ...PLAIN });
    assertLess(drift(budgets.volume), 1e-14);
    errors.push(rmsError(fields.eta, eta));
  }
  assertGreater(observedOrder(errors[0], errors[1]), 1.7);
  assertLess(errors[1], 4);
});

Deno.test("coastalFlow() records the highest level and speed, the arrival and the run-up", async () => {
  const { fields } = await damBreak(2, 1, { arrivalHeight: 0.2 }, PLAIN);
  assertAlmostEquals(fields.arrivalTime.at(15), 15 / STOKER.bore, 0.06);
  assertAlmostEquals(fields.maxEta.at(15), STOKER.depth, 5e-3);
  assertAlmostEquals(fields.maxSpeed.at(15), STOKER.velocity, 0.02);
  assertEquals([fields.maxEta.at(-10), fields.arrivalTime.at(40)], [2, NaN]);

  const level = (t) => 0.3 * Math.sin(Math.PI * t / 600) ** 2;
  const beach = coastalFlow(line(40, 20), {
    bed: (x) => (x - 10) / 10,
    linearDrag: 0.1,
    boundaries: { west: { level } },
  });
  const gauges = { shore: [12], depth: { at: [12], field: "depth" } };
  const ebb = await run(beach, { until: 600, gauges, ...WASM });
  assertAlmostEquals(ebb.diagnostics.runUp, 0.3, 2e-3);
  assertEquals(ebb.fields.eta.at(12), NaN);
  assertAlmostEquals(ebb.gauges.shore.at(0), 0.2, 1e-12);
  assertAlmostEquals(ebb.gauges.shore.at(300), 0.3, 2e-3);
  assertAlmostEquals(ebb.gauges.depth.at(300), 0.1, 2e-3);
});

Deno.test("coastalFlow() gathers rain that falls on dry hills", async () => {
  const model = coastalFlow(line(30, 300), { bed: (x) => 1 + Math.abs(x - 150) / 50, manning: 0.03, rain: 1e-5 });
  const { diagnostics, fields } = await run(model, { until: 1 * hours, ...PLAIN });
  assertAlmostEquals(diagnostics.volume, 1e-5 * 3600 * 300, 1e-11);
  assertAlmostEquals(diagnostics.inflow, diagnostics.volume, 1e-11);
  assertGreater(fields.depth.at(150), 0.25);
});

Deno.test("coastalFlow() carries a tracer to second order, and lets it in with a river", async () => {
  const errors = [];
  for (const cells of [50, 100]) {
    const tracer = (x) => Math.sin(2 * Math.PI * x);
    const model = coastalFlow(line(cells, 1, true), { bed: -0.01, initial: { u: 1, tracer } });
    errors.push(rmsError((await run(model, { until: 1, ...PLAIN })).fields.tracer, tracer));
  }
  assertGreater(observedOrder(errors[0], errors[1]), 1.7);
  const river = coastalFlow(line(50, 1 * km), {
    bed: -2,
    boundaries: { west: { discharge: 1, tracer: 3 }, east: { level: 0 } },
  });
  const { diagnostics } = await run(river, { until: 600, ...PLAIN });
  assertAlmostEquals(diagnostics.tracerMass, 3 * 600, 1e-9);
});

Deno.test("coastalFlow() on a line gives a boundary's function of two arguments the position and the time", async () => {
  const level = async (level) =>
    (await run(coastalFlow(line(10, 100), { bed: -5, boundaries: { east: { level } } }), { until: 4, ...PLAIN })).fields
      .eta.at(95);
  assertAlmostEquals(await level((x, t) => 1e-4 * x * t), await level((t) => 1e-2 * t), 1e-12);
});

Deno.test("coastalFlow() lifts the water with the bed", async () => {
  const uplift = new Series({ time: [0, 10], values: [0, 2] });
  const { fields } = await run(coastalFlow(line(8, 80), { bed: -5, uplift }), { until: 10, ...PLAIN });
  assertEquals([fields.eta.at(40), fields.depth.at(40)], [2, 5]);
  const riseAndFall = new Series({ time: [0, 4, 6, 10], values: [0, 1, 1, -2] });
  const sunk = await run(coastalFlow(line(8, 80), { bed: -5, uplift: riseAndFall }), { until: 10, ...PLAIN });
  assertEquals([sunk.fields.eta.at(40), sunk.fields.maxEta.at(40)], [-2, 1]);
});

Deno.test("coastalFlow() names the cause and the cure of bad input", async () => {
  const grid = planeGrid({ size: [4, 4], extent: [4, 4] });
  const refusals = [
    [{}, "bed is needed"],
    [{ bed: 5 }, "every cell is dry"],
    [{ bed: 5, boundaries: { west: "radiation" } }, "every cell is dry"],
    [{ bed: 5, boundaries: { west: { level: { M2: { amplitude: 2 }, S2: { amplitude: 1 } } } } }, "every cell is dry"],
    [
      { bed: 5, boundaries: { west: { level: new Series({ time: [0, 1], values: [0, 90], units: "cm" }) } } },
      "every cell is dry",
    ],
    [{ depth: 5 }, "give bed"],
    [{ bed: -1, manning: 0.02, chezy: 40 }, "give one"],
    [{ bed: -1, manning: -0.02 }, "manning must be"],
    [{ bed: -1, chezy: 0 }, "chezy must be"],
    [{ bed: -1, chezy: (x) => x < 2 ? 40 : 0 }, "chezy must be"],
    [{ bed: -1, flux: "hlc" }, "did you mean"],
    [{ bed: -1, cfl: 1.5 }, "cfl must be"],
    [{ bed: (x) => x > 2 ? NaN : -1 }, "bed is NaN"],
    [{ bed: -1, initial: { h: 1 } }, "unknown option"],
    [
      { bed: -1, windStress: { x: new Field({ x: [0, 1], y: [0, 1], values: [1, 1, 1, 1] }) } },
      "windStress.x does not reach",
    ],
  ];
  for (const [options, words] of refusals) assertThrows(() => coastalFlow(grid, options), Error, words);
  const flooded = coastalFlow(grid, { bed: 5, boundaries: { west: { level: 6 } } });
  assertGreater((await run(flooded, { until: 1, ...PLAIN })).diagnostics.volume, 1);
  const pond = coastalFlow(grid, { bed: -1, rain: new Series({ time: [0, 5], values: [0, 0] }) });
  await assertRejects(() => run(pond, { until: 6 }), RangeError, "rain covers t = 0 to 5 s");
  await assertRejects(() => run(pond, { steps: 99, ...PLAIN }), RangeError, "rain covers t = 0 to 5 s");
  await assertRejects(() => run(pond, { until: 1, gauges: { far: [9, 1] } }), RangeError, "outside the grid");
});
