import { assertAlmostEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import { cyclone, days, hours, km, lonLatGrid, okada, planeGrid, radiationStress, run, Series } from "../../mod.ts";
import { errorOf, largest } from "../_helpers.ts";
import { G } from "./_coastal.ts";
import { OKADA_TABLE, okadaCase } from "./_okada.ts";
import { SEAS } from "./_open_sea.ts";

const PLAIN = { backend: "reference" } as const;
const RADIANS = Math.PI / 180;

Deno.test("okada() gives the vertical displacements of Okada's table, at any strike", () => {
  for (const row of OKADA_TABLE) {
    for (const strike of [90, 0, 217]) {
      if (row.dip !== 90 || strike === 90) {
        assertAlmostEquals(okadaCase(row, strike), row.uplift, 4e-4 * Math.abs(row.uplift) + 1e-12, row.name);
      }
    }
  }
});

Deno.test("okada() breaks the surface by the fault's throw, adds faults up, and works in degrees", () => {
  const fault = { x: 0, y: 0, depth: 0, length: 900 * km, width: 50 * km, strike: 0, dip: 30, rake: 90, slip: 4 };
  const trace = okada(planeGrid({ size: [3, 1], extent: [3, 1], origin: [-1.5, -0.5] }), fault);
  assertAlmostEquals(trace.at(1) - trace.at(-1), 2, 1e-3);
  assertLess(Math.abs(trace.at(0)), 4);
  const globe = lonLatGrid({ size: [41, 41], x: [177.95, 182.05], y: [-2.05, 2.05] });
  const half = { ...fault, x: -180, depth: 5 * km, length: 50 * km };
  const [whole, halves] = [{ ...half, length: 100 * km }, [-1, 1].map((side) => ({ ...half, y: side * 25 / 111.195 }))];
  assertLess(errorOf(okada(globe, halves), ((field) => (x, y) => field.at(x, y))(okada(globe, whole))), 1e-3);
  assertThrows(() => okada(globe, [half, { ...half, dip: 100 }]), RangeError, "faults[1].dip");
});

Deno.test("cyclone() has Holland's pressure and peak wind, turns with its hemisphere, and is stronger to its right", () => {
  const at = (forcing, x, y) => forcing.frames.frame(0, 2)(x, y);
  const eye = { x: 0, y: 0, pressure: 95325, radius: 40 * km, shape: 2 };
  const plain = { surfaceShare: 1, inflowAngle: 0, drag: 2e-3 };
  const grid = planeGrid({ size: [2, 2], extent: [1, 1] });
  const still = cyclone(grid, { track: [{ ...eye, time: 0 }, { ...eye, time: 1e4 }], ...plain });
  assertAlmostEquals(at(still.airPressure, 0, 0), 95325, 1e-9);
  assertAlmostEquals(at(still.airPressure, 0, 40 * km), 95325 + 6000 / Math.E, 1e-9);
  assertAlmostEquals(at(still.windStress.y, 40 * km, 0), 2e-3 * 2 * 6000 / Math.E, 1e-9);
  const moving = cyclone(grid, { track: [{ ...eye, time: 0 }, { ...eye, y: 100 * km, time: 1e4 }], ...plain });
  const speed = (x) => Math.sqrt(Math.abs(at(moving.windStress.y, x, 0)) / 1.225 / 2e-3);
  assertAlmostEquals(speed(40 * km) - speed(-40 * km), 10, 1e-9);

  const pacific = lonLatGrid({ size: [2, 2], x: [170, 190], y: [-30, -10] });
  const south = cyclone(pacific, {
    track: [{ ...eye, x: 179, y: -20, time: 0 }, { ...eye, x: -179, y: -20, time: 4e4 }],
  });
  assertLess(at(south.windStress.y, 179.4, -20), -1);
  assertGreater(at(south.windStress.x, 179, -19.6), 1);
  assertAlmostEquals(south.airPressure.frames.frame(2e4, 2)(180, -20), 95325, 1e-6);
});

Deno.test("cyclone() refuses hectopascals, kilometres, and a track that ends before the run", async () => {
  const grid = planeGrid({ size: [4, 4], extent: [100 * km, 100 * km] });
  const track = (change) =>
    [0, 1000].map((time) => ({ time, x: time, y: 0, pressure: 96000, radius: 30 * km, ...change }));
  assertThrows(() => cyclone(grid, { track: track({ pressure: 960 }) }), RangeError, "in pascals");
  assertThrows(() => cyclone(grid, { track: track({ radius: 30 }) }), RangeError, "in metres");
  assertThrows(() => cyclone(grid, { track: track({ time: 5 }) }), RangeError, "track[1].time");
  for (const sea of Object.values(SEAS)) {
    const model = sea(grid, 20, cyclone(grid, { track: track({}), every: 300 }));
    await assertRejects(() => run(model, { until: 2000 }), RangeError, "covers t = 0 to 1000 s");
    assertGreater(largest((await run(model, { until: 1000, ...PLAIN })).fields.eta.values.data), 0.01);
  }
});

for (const [name, sea] of Object.entries(SEAS)) {
  const lake = planeGrid({ size: [20, 1], extent: [20 * km, 1 * km] });
  const settled = async (options) =>
    (await run(sea(lake, 10, { linearDrag: 3e-3, ...options }), { until: 5 * hours, ...PLAIN })).fields.eta;

  Deno.test(`${name}() tilts under wind, air pressure and waves, and rises with rain`, async () => {
    const rise = (eta) => eta.at(14.5 * km) - eta.at(5.5 * km);
    assertAlmostEquals(rise(await settled({ windStress: { x: 0.1 } })) / (9 * km), 0.1 / (1025 * G * 10), 2e-9);
    assertAlmostEquals(rise(await settled({ airPressure: (x) => 101325 + x / 100 })), -90 / (1025 * G), 1e-6);
    const waveStress = radiationStress({ height: (x) => Math.sqrt(1 - x / (20 * km)), period: 2, depth: 10 });
    assertAlmostEquals(rise(await settled({ waveStress })), 9 / 20 / 16 / 10, 1e-5);
    assertLess(
      errorOf(await settled({ rain: new Series({ time: [0, 5 * hours], values: [0, 2e-6] }) }), () => 0.018),
      1e-12,
    );
  });

  Deno.test(`${name}() stands at the inverse barometer's level behind an open side`, async () => {
    assertLess(
      errorOf(
        await settled({ airPressure: 100325, linearDrag: 5e-4, boundaries: { east: "radiation" } }),
        () => 1000 / (1025 * G),
      ),
      1e-4,
    );
    assertThrows(
      () => sea(lake, 10, { airPressure: 1003, boundaries: { east: "radiation" } }),
      RangeError,
      "give pascals",
    );
  });

  Deno.test(`${name}() raises Airy's tide in a canal round the equator`, async () => {
    const canal = lonLatGrid({ size: [120, 1], x: [0, 360], y: [-1, 1] });
    const [depth, drag, frequency, k] = [4000, 4e-5, 2 * Math.PI / (12 * hours), 2 / 6.371e6];
    const model = sea(canal, depth, {
      linearDrag: drag,
      tidalPotential: { constituents: ["S2"], epoch: new Date("2021-03-04T06:00Z") },
    });
    const { eta } = (await run(model, { until: 5 * days, backend: "wasm", threads: 1 })).fields;
    // At six in the morning the mean sun stands over 90° east.
    const [stiffness, damping] = [1 - frequency ** 2 / (G * depth * k * k), drag * frequency / (G * depth * k * k)];
    const exact = (x) =>
      0.693 * 0.112743 / Math.hypot(stiffness, damping) *
      Math.cos(2 * (x - 90) * RADIANS - Math.atan2(damping, stiffness));
    assertLess(errorOf(eta, exact), 0.01 * largest(eta.values.data));
    assertThrows(() => sea(lake, 10, { tidalPotential: true }), RangeError, "longitude-latitude");
  });
}
