import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import { adamsBashforth, BlowUpError, cases, run, scheme, stableTimeStep } from "../../mod.ts";
import { BACKENDS, difference, largest, observedOrder } from "../_helpers.ts";
import { GYRE_CASES, gyreOf, runGyreCase } from "./_gyre.ts";

for (const gyreCase of GYRE_CASES) {
  Deno.test(`doubleGyre() reproduces ${gyreCase.id} on every back end, and they agree`, async () => {
    const results = [];
    for (const backend of BACKENDS) {
      const { result, error, tolerance } = await runGyreCase(gyreCase, { backend });
      assertEquals(result.backend, backend);
      assertLess(error, tolerance, backend);
      results.push(result);
    }
    for (const name of ["u", "v", "eta"]) {
      const [native, ...others] = results.map(({ fields }) => fields[name].values.data);
      for (const other of others) assertLess(difference(native, other), 1e-12 * largest(native));
    }
  });
}

Deno.test("doubleGyre() has the defaults of case G7", async () => {
  const { diagnostics } = await run(cases.doubleGyre({ size: 64 }), { dt: 763, steps: 113 });
  assertAlmostEquals(diagnostics.kineticEnergy, 81.554243548, 1e-7);
});

Deno.test("doubleGyre() in single precision stays near G7", async () => {
  for (const backend of BACKENDS) {
    const { diagnostics } = await run(cases.doubleGyre({ size: 64 }), {
      dt: 763,
      steps: 1130,
      precision: "single",
      backend,
    });
    const error = Math.abs(diagnostics.kineticEnergy / 4659.90425 - 1);
    assertLess(error, 1e-4);
    assertGreater(error, 1e-9);
  }
});

for (const [name, cfl] of Object.entries({ RK4: 1, RK3: 0.61237, AB3: 0.25584, AB4: 0.15202 })) {
  Deno.test(`stableTimeStep() of the gyre under ${name} is the sharp limit`, async () => {
    const inviscid = cases.doubleGyre({ size: 32, hyperviscosity: 0, windAmplitude: 0 });
    assertAlmostEquals(stableTimeStep(inviscid, scheme(name)) * Math.sqrt(5000) / 120e3, cfl, 1e-5);
    const gyre = cases.doubleGyre({ size: 32 });
    const limit = stableTimeStep(gyre, scheme(name));
    const { fields } = await run(gyre, { scheme: scheme(name), dt: 0.99 * limit, steps: 2000 });
    assertLess(largest(fields.eta.values.data), 2);
    const beyond = { scheme: scheme(name), dt: 1.04 * limit, steps: 4000, allowUnstable: true };
    await assertRejects(() => run(gyre, beyond), BlowUpError);
  });
}

Deno.test("doubleGyre() under AB3 is third order from an RK4 start, and second from its own", async () => {
  const gyre = gyreOf(GYRE_CASES[4].setup);
  const level = async (options) => (await run(gyre, { until: 6400, ...options })).fields.eta.values.data;
  const exact = await level({ dt: 10 });
  for (const [start, order] of [["rk4", 3], [undefined, 2]]) {
    const error = async (dt) => difference(await level({ scheme: adamsBashforth(3), start, dt }), exact);
    assertAlmostEquals(observedOrder(await error(20), await error(10)), order, 0.1);
  }
});

Deno.test("doubleGyre() names a wrong option", () => {
  assertThrows(() => cases.doubleGyre({ hyperViscosity: 1 }), TypeError, 'did you mean "hyperviscosity"');
  assertThrows(() => cases.doubleGyre({ advection: "arakawa" }), RangeError, 'did you mean "arakawa-lamb"');
  assertThrows(() => cases.doubleGyre({ beta: NaN }), RangeError, "beta must be a finite number");
  assertThrows(() => cases.doubleGyre({ size: [8, 8, 8] }), TypeError, "size must be an array of 2");
});
