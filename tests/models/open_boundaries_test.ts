import {
  assertAlmostEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  adamsBashforth,
  coastalFlow,
  Field,
  hours,
  km,
  leapfrog,
  lonLatGrid,
  planeGrid,
  readGrid,
  reflectionCoefficient,
  robertAsselin,
  run,
  Series,
  shallowWater,
} from "../../mod.ts";
import { errorOf, largest } from "../_helpers.ts";
import { kelvinWaveError, obliqueEcho, pulseEcho, SEAS, tidalChannel } from "./_open_sea.ts";

const WASM = { backend: "wasm", threads: 1 } as const;
const channel = planeGrid({ size: [20, 4], extent: [2 * km, 400] });

for (const [name, sea] of Object.entries(SEAS)) {
  Deno.test(`${name}() lets a pulse out through each kind of side that should, and no other`, async () => {
    for (const [side, kind] of [["east", "radiation"], ["south", "relaxation"], ["north", "absorbing"]]) {
      assertLess(await pulseEcho(sea, side, kind, WASM), 0.03, kind);
    }
    assertLess(await pulseEcho(sea, "west", "orlanski", WASM), 0.3);
    assertAlmostEquals(await pulseEcho(sea, "west", "sponge", WASM), 0.5, 0.2);
    assertGreater(await pulseEcho(sea, "east", { level: 0 }, WASM), 0.99);
  });

  Deno.test(`${name}() reflects an oblique wave from an absorbing side as theory says`, async () => {
    const { re } = reflectionCoefficient("absorbing", { angle: 45 });
    assertAlmostEquals(await obliqueEcho(sea, "absorbing", 45, 16, WASM), re, 0.025);
  });

  Deno.test(`${name}() matches the tidal channel, and carries a Kelvin wave in and out`, async () => {
    const { re, im } = await tidalChannel(sea, WASM);
    assertLess(Math.hypot(re - 1.266602435, im - 0.2762062935), 0.005 * 1.296);
    assertLess(await kelvinWaveError(sea, 32, "flather", WASM), 0.05);
  });

  Deno.test(`${name}() takes in a discharge along part of a side, and counts it`, async () => {
    const discharge = new Series({ time: [0, 100], values: [0, 60] });
    const boundaries = { west: [{ kind: "wall", between: [0, 100] }, { discharge, between: [0, 300] }] };
    const { budgets, diagnostics, fields } = await run(sea(channel, 5, { boundaries }), { until: 100, ...WASM });
    assertAlmostEquals(diagnostics.inflow, 3000, 1e-6);
    assertAlmostEquals(diagnostics.volume - budgets.volume.values[0], 3000, 1e-6);
    assertAlmostEquals(fields.eta.at(50, 50), fields.eta.at(50, 350), 1e-12);
  });

  Deno.test(`${name}() sends in a wave from a velocity or a height, and lets it out after until`, async () => {
    const line = planeGrid({ size: [100, 1], extent: [100, 1] });
    const pulse = (t) => 1e-4 * Math.exp(-(((t - 30) / 10) ** 2));
    const time = Array.from({ length: 601 }, (_, k) => k / 10);
    const centimetres = new Series({ time, values: time.map((t) => 100 * pulse(t)), units: "cm" });
    for (const west of [{ velocity: pulse }, { incoming: pulse }, { level: centimetres }]) {
      const model = sea(line, 1, { gravity: 1, boundaries: { west: { ...west, until: 60 } } });
      assertLess(errorOf((await run(model, { until: 70, ...WASM })).fields.eta, (x) => pulse(70 - x)), 4e-6);
      assertLess(largest((await run(model, { until: 280, ...WASM })).fields.eta.values.data), 4e-6);
    }
  });

  Deno.test(`${name}() draws a basin to the level of a relaxation zone`, async () => {
    const model = sea(channel, 5, { boundaries: { east: { kind: "relaxation", level: 0.2, cells: 6, ramp: 600 } } });
    const { fields, diagnostics } = await run(model, { until: 1 * hours, ...WASM });
    assertLess(errorOf(fields.eta, () => 0.2), 1e-4);
    assertAlmostEquals(diagnostics.inflow, diagnostics.volume - 5 * 8e5, 1e-6);
  });

  Deno.test(`${name}() names what is wrong with a boundary`, async () => {
    const far = new Field({ x: [900, 1000], y: [0, 400], values: [0, 0, 0, 0] });
    for (
      const [boundaries, words] of [
        [{ west: "radation" }, 'did you mean "radiation"'],
        [{ up: "wall" }, "unknown option"],
        [{ west: "level" }, "needs a level"],
        [{ west: {} }, "needs a kind"],
        [{ west: { kind: "radiation", discharge: 1 } }, "means nothing"],
        [{ west: { level: "high" } }, "must be a number, a Series"],
        [{ west: { level: { M22: { amplitude: 1 } } } }, 'did you mean "M2"'],
        [{ west: { level: far } }, "does not reach the boundary"],
        [{ west: { level: new Series({ time: [0, 1, 2], values: [0, NaN, 0] }) } }, "missing at t = 1 s"],
        [{ west: { level: 0, between: [500, 900] } }, "holds no cell"],
        [{ west: ["radiation", "wall"] }, "holds no cell"],
        [{ west: "periodic", east: "radiation" }, "periodic"],
        [{ north: "sponge" }, "20 cells wide"],
      ]
    ) assertThrows(() => sea(channel, 5, { boundaries }), Error, words);
    const short = sea(channel, 5, { boundaries: { west: { level: new Series({ time: [0, 60], values: [0, 0] }) } } });
    await assertRejects(() => run(short, { until: 90 }), RangeError, "boundaries.west.level covers t = 0 to 60 s");
    assertStringIncludes(String(short), "west level, east wall");
    const shore = planeGrid({ size: [4, 4], extent: [4, 4], land: (x) => x < 1 });
    assertThrows(() => sea(shore, 5, { boundaries: { west: { level: 1 } } }), RangeError, "wholly on land");
  });
}

Deno.test("shallowWater()'s open sides are stable under multi-level schemes", async () => {
  for (const scheme of [leapfrog({ filter: robertAsselin({ nu: 0.05 }) }), adamsBashforth(3)]) {
    assertLess(await pulseEcho(SEAS.shallowWater, "west", "relaxation", { scheme, backend: "reference" }), 0.03);
  }
  const boundaries = { west: { level: 0, tracer: 1 } };
  assertThrows(() => shallowWater(channel, { depth: 5, boundaries }), TypeError, "use coastalFlow");
});

Deno.test("a discharge on the sphere is the total through its side, and a phase may wrap along it", async () => {
  const grid = lonLatGrid({ size: [6, 5], x: [-3, 3], y: [50, 60] });
  const river = coastalFlow(grid, {
    bed: (x) => -20 - 3 * x,
    boundaries: { north: { discharge: 1e4, between: [358, 2] } },
  });
  assertAlmostEquals((await run(river, { until: 1e4, backend: "reference" })).diagnostics.inflow, 1e8, 1e-3);

  const phase = new Field({ x: [0, 1], y: [-1e4, 1e4 + 400], values: [359, 359, 1, 1] });
  const tidal = coastalFlow(channel, {
    bed: -5,
    boundaries: { west: { level: { S2: { amplitude: 10, units: "cm", phase } } } },
  });
  assertAlmostEquals((await run(tidal, { until: 100, backend: "reference" })).fields.eta.at(150, 200), 0.1, 2e-3);
});

Deno.test("reflectionCoefficient() gives Vreugdenhil's values", () => {
  for (const angle of [0, 30, 45, 60]) {
    const q = Math.tan(angle * Math.PI / 360) ** 2;
    assertAlmostEquals(reflectionCoefficient("absorbing", { angle, order: 1 }).re, -q, 1e-14);
    assertAlmostEquals(reflectionCoefficient("absorbing", { angle }).re, -q * q, 1e-14);
    assertAlmostEquals(reflectionCoefficient("wall", { angle }).re, 1, 1e-14);
    assertAlmostEquals(reflectionCoefficient("level", { angle }).re, -1, 1e-14);
  }
  const damped = reflectionCoefficient("radiation", { period: 2 * Math.PI, linearDrag: 1 });
  assertLess(Math.hypot(damped.re + 0.08982027888, damped.im + 0.1973682269), 1e-9);
  const turned = reflectionCoefficient("wall", { angle: 40, period: 2 * Math.PI, coriolis: 0.5 });
  assertAlmostEquals(Math.hypot(turned.re, turned.im), 1, 1e-14);
  assertAlmostEquals(Math.atan2(turned.im, turned.re), 2 * Math.atan(0.5 * Math.tan(40 * Math.PI / 180)), 1e-14);
  assertThrows(() => reflectionCoefficient("radiation", { coriolis: 1e-4 }), TypeError, "period");
});

Deno.test("shallowWater() grows no jet where a held level lets water into a trench", async () => {
  const bed = await readGrid(new URL("../../data/north_sea.nc", import.meta.url));
  const sea = shallowWater(lonLatGrid({ size: [52, 54], x: [-4, 9], y: [51, 60] }), {
    bed,
    windStress: { x: 0.6, y: -1 },
    boundaries: { north: { level: { M2: { amplitude: 1, phase: 90 } } } },
  });
  const { fields } = await run(sea, { until: 24 * 3600, backend: "wasm", threads: 1 });
  assertLess(largest(fields.speed.values.data), 2);
});
