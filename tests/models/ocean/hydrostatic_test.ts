import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  adamsBashforth,
  BlowUpError,
  cases,
  days,
  hora,
  hours,
  hydrostaticOcean,
  km,
  leapfrog,
  lonLatGrid,
  planeGrid,
  rk4,
  run,
  scheme,
  Series,
  stableTimeStep,
} from "../../../mod.ts";
import { readSeawater } from "../../../lib/models/ocean/seawater.ts";
import { Checks } from "../../../lib/support/mod.ts";
import { BACKENDS, difference, errorOf, largest, observedOrder } from "../../_helpers.ts";
import { drift, falseCurrent, periodOf, seichePeriod, stormyBasin } from "./_experiments.ts";

const wasm = { backend: "wasm", threads: 1 };
const channel = (cells, periodic = false) =>
  planeGrid({ size: [cells, 1], extent: [10 * km, 1 * km], periodic: [periodic, periodic] });
const inviscid = { smagorinsky: 0, verticalViscosity: 0, convection: 0 };

for (
  const [coordinate, surface, advection] of [["z", "implicit", "fourth-order"], ["sigma", "split", "limited"], [
    "z",
    "rigid-lid",
    "second-order",
  ]]
) {
  Deno.test(`hydrostaticOcean() keeps heat, salt, volume and a uniform salinity: ${coordinate}, ${surface}, ${advection}`, async () => {
    const result = await run(stormyBasin({ coordinate, surface, advection }), { dt: 250, steps: 100, ...wasm });
    assert(largest(result.fields.u.volume.data) > 0.05);
    for (const name of ["heat", "salt", "volume"]) assert(drift(result, name) < 2e-14, name);
    assert(largest(result.fields.salinity.volume.data.map((value) => value - 35)) < 1e-12);
  });
}

Deno.test("hydrostaticOcean() gives the same flow on every back end and thread count, and resumes bit for bit", async () => {
  const model = stormyBasin({ closure: "k-epsilon", equationOfState: "nonlinear" });
  const options = { dt: 200, steps: 8, threads: 1 };
  const [native, fast, reference] = await Promise.all(BACKENDS.map((backend) => run(model, { ...options, backend })));
  const threaded = await run(model, { ...options, threads: 2 });
  const path = Deno.makeTempFileSync();
  await run(model, { ...options, steps: 3, checkpoint: { path }, overwrite: true });
  const resumed = await run(model, { ...options, from: path });
  Deno.removeSync(path);
  for (const name of ["u", "w", "temperature"]) {
    const { data } = native.fields[name].volume;
    for (const other of [fast, threaded, resumed]) assertEquals(difference(other.fields[name].volume.data, data), 0);
    assert(difference(reference.fields[name].volume.data, data) < 1e-12);
  }
});

Deno.test("an internal seiche has the period 2πL / (N H), to second order, under any kind of scheme", async () => {
  const lid = { surface: "rigid-lid" };
  const errors = [
    await seichePeriod(8, lid, { dt: 100, ...wasm }) - 1,
    await seichePeriod(16, lid, { dt: 100, ...wasm }) - 1,
  ];
  assertAlmostEquals(observedOrder(errors[0], errors[1]), 2, 0.15);
  for (const scheme of [adamsBashforth(3), rk4(), leapfrog({ filter: hora({ beta: 0.1 }) })]) {
    assertAlmostEquals(await seichePeriod(16, {}, { scheme, ...wasm }), 1 + errors[1], 2e-3, scheme.name);
  }
});

for (const surface of ["implicit", "split"]) {
  Deno.test(`the ${surface} surface carries a seiche of period 2L / √(gH)`, async () => {
    const initial = { eta: (x) => 0.01 * Math.cos(Math.PI * x / (10 * km)) };
    const lake = hydrostaticOcean(channel(24), { depth: 10, levels: 2, surface, initial, ...inviscid });
    const { gauges } = await run(lake, { dt: 5, until: 5000, gauges: { end: [200, 500] }, ...wasm });
    assertAlmostEquals(periodOf(gauges.end) / (20 * km / Math.sqrt(98.1)), 1, 3e-3);
  });
}

Deno.test("stratified water at rest stays at rest on z levels, and on sigma levels too if its density is linear", async () => {
  assertEquals(await falseCurrent(12, { equationOfState: "nonlinear" }, wasm), 0);
  const linear = { coordinate: "sigma", surface: "rigid-lid", initial: { temperature: (_x, _y, z) => 20 + z / 100 } };
  assert(await falseCurrent(12, linear, wasm) < 1e-12);
});

Deno.test("advection and the pressure gradient are of the order asked for", async () => {
  const k = 2 * Math.PI / (10 * km);
  for (const [advection, order] of [["fourth-order", 4], ["second-order", 2]]) {
    const errors = [];
    for (const cells of [12, 24]) {
      const shared = { depth: 10, levels: 2, advection, surface: "rigid-lid", ...inviscid };
      const dye = { ...shared, halineContraction: 0, initial: { u: 1, salinity: (x) => Math.sin(k * x) } };
      const carried = await run(hydrostaticOcean(channel(cells, true), dye), {
        scheme: rk4(),
        dt: 20,
        steps: 10,
        ...wasm,
      });
      const front = hydrostaticOcean(channel(cells, true), {
        ...shared,
        initial: { temperature: (x) => 10 + Math.sin(k * x) },
      });
      const pushed = await run(front, { dt: 0.01, steps: 1, ...wasm });
      errors.push([
        errorOf(carried.fields.salinity.slice({ z: -2.5 }), (x) => Math.sin(k * (x - 200))),
        errorOf(pushed.fields.u.slice({ z: -2.5 }), (x) => -0.01 * 9.81 * 2e-4 * 2.5 * k * Math.cos(k * x)),
      ]);
    }
    for (const term of [0, 1]) assertAlmostEquals(observedOrder(errors[0][term], errors[1][term]), order, 0.1);
  }
});

Deno.test("on the sphere a zonal flow in balance with its surface stays", async () => {
  const [speed, radius, spin, degree] = [20, 6371e3, 7.2921e-5, Math.PI / 180];
  const errors = [];
  for (const rows of [12, 24]) {
    const band = hydrostaticOcean(lonLatGrid({ size: [8, rows], x: [0, 360], y: [-60, 60] }), {
      ...{ depth: 4000, levels: 2, viscosity: 1e5, ...inviscid },
      initial: {
        u: (_x, y) => speed * Math.cos(y * degree),
        eta: (_x, y) => -(radius * spin * speed + speed ** 2 / 2) / 9.81 * Math.sin(y * degree) ** 2,
      },
    });
    const { fields } = await run(band, { dt: 900, until: 2 * days, ...wasm });
    errors.push(errorOf(fields.u.slice({ z: -1000 }), (_x, y) => speed * Math.cos(y * degree)) / speed);
  }
  assert(errors[1] < 3e-3 && observedOrder(errors[0], errors[1]) > 1.7, `${errors}`);
});

Deno.test("no-slip walls and viscosity give Poiseuille's flow, and the stream function its transport", async () => {
  const grid = planeGrid({ size: [1, 16], extent: [100, 100], periodic: [true, false] });
  const duct = hydrostaticOcean(grid, {
    depth: 5,
    levels: 2,
    viscosity: 1,
    slip: 2,
    bodyForce: { x: 1e-4 },
    ...inviscid,
  });
  const { fields } = await run(duct, { until: 15_000, ...wasm });
  assertAlmostEquals(fields.u.at(50, 50, -2), 1e-4 * 100 ** 2 / 8, 1e-4);
  assertAlmostEquals(fields.streamFunction.at(50, 0) / (5 * 1e-4 * 100 ** 3 / 12), 1, 0.01);
});

Deno.test("Smagorinsky's viscosity takes energy from a shear at the rate (CΔ)² |D|³", async () => {
  const [k, grid] = [2 * Math.PI / (10 * km), channel(64, true)];
  const jet = hydrostaticOcean(grid, {
    depth: 1,
    levels: 1,
    ...inviscid,
    smagorinsky: 0.3,
    initial: { v: (x) => Math.sin(k * x) },
  });
  const { values: [before, after] } = (await run(jet, { dt: 10, steps: 10, ...wasm })).budgets.kineticEnergy;
  assertAlmostEquals(
    (before - after) / 100 / (1025 * (0.3 * grid.spacing[0]) ** 2 * k ** 3 * 4 / (3 * Math.PI)),
    1,
    0.01,
  );
});

Deno.test("w follows a sloping bed, pressure is the weight above, and a gauge reads what the field holds", async () => {
  const depth = (x) => 20 + 2 * Math.sin(2 * Math.PI * x / (10 * km));
  const model = hydrostaticOcean(channel(64, true), {
    depth,
    levels: 4,
    coordinate: "sigma",
    surface: "rigid-lid",
    initial: { u: 1 },
  });
  const { fields: { u, w, pressure }, gauges } = await run(model, {
    steps: 0,
    gauges: { u: { at: [5 * km, 500, -7], field: "u" } },
    ...wasm,
  });
  assertAlmostEquals(u.at(2500, 0, -5) * 22, u.at(7500, 0, -5) * 18, 0.01);
  assertAlmostEquals(w.at(5 * km, 0, -10) / (0.5 * u.at(5 * km, 0, -10) * 4 * Math.PI / (10 * km)), 1, 0.01);
  assertAlmostEquals(pressure.at(5 * km, 0, -10), 1025 * 9.81 * 10, 1e-6);
  assertAlmostEquals(gauges.u.values[0], u.at(5 * km, 0, -7), 1e-12);
});

Deno.test("the nonlinear equation of state has its published check values, as a function and in the kernels", async () => {
  const { density } = readSeawater({ equationOfState: "nonlinear", density: 1000, gravity: 10 }, new Checks("test"));
  assertAlmostEquals(density(3, 35.5, 3000), 1041.83267, 1e-5);
  assertAlmostEquals(density(5, 0, 0), 999.96675, 1e-5);
  const options = { depth: 6000, levels: 1, equationOfState: "nonlinear", density: 1000, gravity: 10 };
  const deep = hydrostaticOcean(channel(1, true), { ...options, initial: { temperature: 3, salinity: 35.5 } });
  assertAlmostEquals((await run(deep, { dt: 1, steps: 0, ...wasm })).fields.density.at(5 * km), 1041.83267, 1e-5);
});

Deno.test("the stable step is sharp for internal waves, and a longer one is refused with its cause", async () => {
  const ripple = (x, z) => 1e-6 * Math.cos(15 * Math.PI * x / (10 * km)) * Math.sin(Math.PI * z / 20);
  const lake = hydrostaticOcean(channel(16), {
    depth: 20,
    levels: 16,
    ...inviscid,
    initial: { temperature: (x, _, z) => 20 + z / 2 + ripple(x, z) },
  });
  const options = { scheme: adamsBashforth(3), steps: 200, ...wasm };
  const limit = stableTimeStep(lake, options.scheme);
  const speed = async (dt) => largest((await run(lake, { ...options, dt, allowUnstable: true })).fields.u.volume.data);
  assert(await speed(0.99 * limit) < 1e-6 && await speed(1.05 * limit) > 1e-5);
  await assertRejects(() => run(lake, { ...options, dt: 1.05 * limit }), RangeError, "internal waves of 0.2 m/s");
});

Deno.test("a blow-up names a place and keeps the last finite state", async () => {
  const running = run(cases.lockExchange({ size: 16, levels: 4 }), {
    dt: 3 * hours,
    steps: 200,
    allowUnstable: true,
    ...wasm,
  });
  const { position, lastGood } = await assertRejects(() => running, BlowUpError);
  assertEquals(position.length, 3);
  assert(lastGood.fields.u.volume.data.every(Number.isFinite));
});

Deno.test("the default step allows for the currents and the stratification that the forcing will make", async () => {
  const grid = planeGrid({ size: [12, 10], extent: [6 * km, 5 * km] });
  const gale = new Series({ time: [0, hours, 2 * hours, 9 * days], values: [0, 0, 0.3, 0.3] });
  for (
    const forcing of [
      { windStress: { x: gale } },
      { windStress: { y: (_x, _y, t) => 0.2 * Math.tanh(t / hours) }, coriolis: 1e-4 },
      { restoring: { temperature: (x) => 10 + x / 500, time: days }, coriolis: 1e-4 },
    ]
  ) {
    const { fields } = await run(hydrostaticOcean(grid, { depth: 20, levels: 4, ...forcing }), {
      until: 2 * days,
      ...wasm,
    });
    const speed = largest(fields.u.volume.data);
    assert(speed > 0.01 && speed < 2, `${speed}`);
  }
});

Deno.test("a column that the wind blows dry is named", async () => {
  const lagoon = hydrostaticOcean(channel(12), { depth: 1, levels: 1, windStress: { x: 3 } });
  await assertRejects(() => run(lagoon, { dt: 10, until: days, ...wasm }), BlowUpError, "1 m deep at rest, ran dry");
});

Deno.test("hydrostaticOcean() says what is wrong with its input", async () => {
  const build = (options) => hydrostaticOcean(channel(4), { depth: 100, levels: 4, ...options });
  const profile = (z) => ({ initial: { temperature: { z, values: z.map(() => 10) } } });
  for (
    const [options, words] of [
      [{ levels: [0, 50, 20, 100] }, "levels must ascend, but levels[2] = 20 follows 50"],
      [{ levels: [0, -50, -100] }, "positive down"],
      [{ levels: [0, 20, 50] }, "up to 100 m deep"],
      [{ levels: { count: 4, top: 30 } }, "at most 25"],
      [{ levels: undefined }, "levels is missing"],
      [profile([0, -50]), "does not span the depth"],
      [profile([0, 100]), "z is negative below the surface"],
      [profile([0, -60, -30, -100]), "out of order"],
      [{ initial: { salinity: (_x, _y, z) => Math.log(z + 50) } }, "initial.salinity is NaN"],
      [{ initial: { eta: -100 } }, "below the bed"],
      [{ surface: "rigid-lid", initial: { eta: 1 } }, "rigid lid"],
      [{ restoring: { temperature: 10 } }, "restoring.time"],
      [{ equationOfState: "nonlinear", thermalExpansion: 1e-4 }, "linear equation"],
      [{ equationOfState: "nonlinear", initial: { temperature: 288 } }, "give it in °C"],
      [{ levels: { count: 1, top: 20 } }, "levels.count"],
      [{ viscosty: 1 }, '"viscosity"'],
    ]
  ) assertThrows(() => build(options), Error, words);
  await assertRejects(
    () => run(build({}), { dt: 1, steps: 1, gauges: { deep: [5e3, 500, 10] } }),
    RangeError,
    "out of the water",
  );
  await assertRejects(() => run(build({}), { dt: 1, steps: 1, scheme: scheme("AI2*-AB3") }), RangeError, "cannot use");
});
