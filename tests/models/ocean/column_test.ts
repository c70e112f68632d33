import { assert, assertAlmostEquals, assertThrows } from "@std/assert";
import { boundaryLayer, days, hours, run, Series, verticalModes, waterColumn } from "../../../mod.ts";
import { errorOf, largest, observedOrder } from "../../_helpers.ts";
import { bedStressCoefficients, ekmanError, katoPhillips, linearViscosityColumn } from "./_experiments.ts";

const wasm = { backend: "wasm" };

Deno.test("waterColumn() converges on Ekman's spiral at second order", async () => {
  assertAlmostEquals(observedOrder(await ekmanError(8), await ekmanError(16)), 2, 0.1);
});

Deno.test("the k-ε closure deepens a mixed layer as Kato and Phillips found", async () => {
  for (const ratio of await katoPhillips(40, 300, [12 * hours, 24 * hours])) assertAlmostEquals(ratio, 1, 0.08);
});

for (const [closure, tolerance] of [["mixing-length", 0.06], ["k-epsilon", 0.1]]) {
  Deno.test(`the ${closure} closure gives a river its logarithmic profile`, async () => {
    const river = waterColumn({
      depth: 10,
      levels: 20,
      closure,
      roughness: 0.01,
      verticalViscosity: 0,
      bodyForce: { x: 2.5e-4 },
    });
    const { u } = (await run(river, { dt: 20, until: 8 * hours, ...wasm })).fields;
    const law = (z) => 0.05 / 0.4 * Math.log((z + 10.01) / 0.01);
    assert(largest(u.x.map((z) => u.at(z) / law(z) - 1)) < tolerance);
  });
}

Deno.test("Pacanowski and Philander's viscosity depends on the Richardson number as they wrote", async () => {
  const [shear, Ri] = [0.01, 0.2];
  const initial = { u: (z) => shear * z, temperature: (z) => 10 + Ri * shear ** 2 / (9.81 * 2e-4) * z };
  const column = waterColumn({ depth: 20, levels: 2, closure: "pacanowski-philander", initial });
  const { u, temperature } = (await run(column, { dt: 0.01, steps: 1, ...wasm })).fields;
  const mixing = (field, start) => (1 - (field.at(-5) - field.at(-15)) / (start(-5) - start(-15))) * 100 / (2 * 0.01);
  assertAlmostEquals(mixing(u, initial.u), 0.01 / 4 + 1e-4, 1e-7);
  assertAlmostEquals(mixing(temperature, initial.temperature), (0.01 / 4 + 1e-4) / 2, 1e-7);
});

Deno.test("cooling takes its heat from the column, and convection mixes it to the depth √(2Bt) / N", async () => {
  const column = waterColumn({
    depth: 100,
    levels: 25,
    heatFlux: -400,
    convection: 10,
    initial: { temperature: (z) => 15 + 0.02 * z },
  });
  const { fields, budgets } = await run(column, { dt: 1800, until: 5 * days, ...wasm });
  assertAlmostEquals((budgets.heat.values[1] - budgets.heat.values[0]) / (5 * days), -400, 1e-6);
  const mixed = Math.sqrt(2 * 400 * 5 * days / (1025 * 3992 * 0.02));
  assert(errorOf(fields.temperature, (z) => 15 + 0.02 * Math.min(z, -mixed)) < 0.01);
});

Deno.test("restoring draws the top level to its target in the time given", async () => {
  const restoring = { temperature: new Series({ time: [0, 1e6], values: [20, 20] }), salinity: 30, time: 1e5 };
  const { fields } = await run(waterColumn({ depth: 20, levels: 2, restoring }), { dt: 500, until: 1e5, ...wasm });
  assertAlmostEquals(fields.temperature.at(-5), 20 - 10 / Math.E, 0.03);
  assertAlmostEquals(fields.salinity.at(-5), 30 + 5 / Math.E, 0.015);
  assertAlmostEquals(fields.temperature.at(-15), 10, 1e-12);
});

Deno.test("a stepped tide has the oscillating bed layer that boundaryLayer() solves for", async () => {
  const frequency = 2 * Math.PI / 3600;
  const { u } = boundaryLayer({ depth: 5, viscosity: 0.01, frequency, bodyForce: { x: 1e-4 } });
  const bodyForce = { x: (_x, _y, t) => 1e-4 * Math.cos(frequency * t) };
  const column = waterColumn({ depth: 5, levels: 12, verticalViscosity: 0.01, noSlipBed: true, bodyForce });
  const { fields } = await run(column, { dt: 5, until: 2 * hours, ...wasm });
  assert(errorOf(fields.u, (z) => u.at(z)) < 0.02 * largest(u.values.data));
});

Deno.test("boundaryLayer() gives Vreugdenhil's column by differences and by modes, and his bed stress", () => {
  const nodes = linearViscosityColumn({ count: 16, stretch: 1 });
  assertAlmostEquals(nodes.u.values.data[15], -0.0008860429639, 1e-10);
  assertAlmostEquals(nodes.v.values.data[15], -0.100574503, 1e-9);
  const modes = linearViscosityColumn({ count: 5, method: "modes" });
  assertAlmostEquals(modes.v.at(0), -0.1000451763, 1e-7);
  assertAlmostEquals(2 * Math.sqrt(modes.decayRates[4]), 13.9720, 1e-4);
  const { P, Q } = bedStressCoefficients(0, 2000);
  assertAlmostEquals(P[0], 3, 1e-5);
  assertAlmostEquals(Q[0], 0.5, 1e-5);
  assertThrows(
    () => boundaryLayer({ depth: 1, viscosity: (z) => 1 + z, method: "modes" }),
    RangeError,
    "at the bed too",
  );
});

Deno.test("verticalModes() gives N H / (nπ) and cosines for uniform stratification", () => {
  const { speeds, equivalentDepths, shapes } = verticalModes({
    depth: 100,
    density: { z: [0, -100], values: [1000, 1000.01] },
  });
  assertAlmostEquals(equivalentDepths[0], 100, 1e-3);
  for (const n of [1, 2, 3]) {
    assertAlmostEquals(speeds[n] / (Math.sqrt(9.81e-7) * 100 / (n * Math.PI)), 1, 1e-5);
    assert(errorOf(shapes[n], (z) => Math.SQRT2 * Math.cos(n * Math.PI * z / 100)) < 1e-4);
  }
});

Deno.test("verticalModes() refuses a profile that is short, overturned, an anomaly or too simple", () => {
  for (
    const [density, words] of [
      [{ z: [0, -50], values: [1000, 1001] }, "does not span the depth"],
      [(z) => 1000 + z / 100, "would overturn"],
      [(z) => 25 - z / 100, "whole density"],
      [(z) => z > -20 ? 1000 : 1001, "has 1 internal mode, not 3"],
    ]
  ) assertThrows(() => verticalModes({ depth: 100, density }), RangeError, words);
});
