import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects } from "@std/assert";
import { CATALOGUE, isImplicit, isSplit } from "../../lib/schemes/mod.ts";
import { lonLatGrid, planeGrid, run, scheme, shallowWater, stableTimeStep } from "../../mod.ts";
import { BACKENDS, difference, largest, observedOrder } from "../_helpers.ts";
import { assertPassed } from "../verify/checks.ts";
import { seicheChecks, stepChecks } from "../verify/implicit/grids.ts";

const QUIET = { backend: "wasm", threads: 1, progress: false };
const levels = async (model, options) => (await run(model, { ...QUIET, ...options })).fields.eta.values.data;

/** A rotating bay with an island and a deep hole. */
const bay = (options = {}) =>
  shallowWater(
    lonLatGrid({ size: [14, 12], x: [0, 2], y: [50, 51], land: (x, y) => Math.hypot(x - 1.4, y - 50.3) < 0.15 }),
    {
      depth: (x, y) => 20 + 10 * x + 400 * Math.exp(-((x - 0.5) ** 2 + (y - 50.7) ** 2) / 0.1),
      initial: { eta: (x) => Math.cos(Math.PI * x / 2) },
      windStress: { x: 0.5 },
      drag: 0.0025,
      ...options,
    },
  );

Deno.test("ADI and forward-backward give the seiche factors, and each scheme its wave speed", async () => {
  await assertPassed(seicheChecks("wasm"));
  await assertPassed(stepChecks());
});

Deno.test("shallowWater() takes every semi-implicit and alternating scheme, and they agree with RK4", async () => {
  const channel = shallowWater(planeGrid({ size: [8, 1], extent: [8e3, 1e3] }), {
    depth: 10,
    initial: { eta: (x) => Math.cos(x / 2546) },
  });
  const options = { backend: "reference", dt: 5, steps: 20, allowUnstable: true };
  const exact = await levels(channel, options);
  for (const one of CATALOGUE.filter((one) => isImplicit(one.plan()) && isSplit(one.plan()))) {
    assertLess(difference(await levels(channel, { ...options, scheme: one }), exact), 5e-3, one.name);
  }
});

Deno.test("the long-step schemes converge at second order in a nonlinear bay with open sides", async () => {
  const boundaries = { west: "radiation", north: { level: (t) => 0.1 * Math.sin(t / 300) ** 2 } };
  const [model, turning] = [false, true].map((implicitCoriolis) => bay({ boundaries, implicitCoriolis }));
  const exact = await levels(model, { dt: 2, until: 480 });
  for (
    const [name, sea] of [["AI2*-AB3", model], ["BDF2-BX2*", turning], ["Stelling", model], [
      "Peaceman-Rachford",
      model,
    ], ["trapezoidal", model]]
  ) {
    const errors = [];
    for (const dt of [16, 8]) {
      errors.push(difference(await levels(sea, { scheme: scheme(name), dt, until: 480 }), exact));
    }
    assertAlmostEquals(observedOrder(...errors), 2, 0.2, name);
  }
});

Deno.test("far beyond the explicit limit the bay stays calm and its volume budget closes to rounding", async () => {
  const model = bay({ boundaries: { west: "radiation", north: { level: 0.2 }, south: { discharge: 500 } } });
  for (const name of ["AI2*-AB3", "T2-LF-RAW", "Leendertse"]) {
    const { fields, budgets: { volume, inflow } } = await run(model, {
      ...QUIET,
      scheme: scheme(name),
      dt: 10 * stableTimeStep(model),
      steps: 150,
    });
    assertLess(largest(fields.eta.values.data), 1, name);
    assertAlmostEquals(volume.values[1] - volume.values[0], inflow.values[1], 1e-14 * volume.values[0], name);
  }
  const smooth = bay({ drag: 0 });
  const { step } = await run(smooth, { ...QUIET, scheme: scheme("Leendertse"), until: 80 * stableTimeStep(smooth) });
  assert(step === 10 || step === 11, "the default step is eight times the limit of RK4");
});

Deno.test("the default long step leaves room for the drag that a gale brings to the shallows", async () => {
  const shoal = shallowWater(planeGrid({ size: [8, 6], extent: [4e5, 3e5] }), {
    ...{ depth: (_, y) => y < 1e5 ? 4 : 30, drag: 0.0025, windStress: { x: 0.5 } },
  });
  const options = { until: 2e5, backend: "reference" }, exact = await levels(shoal, { ...options, dt: 1000 });
  const long = await levels(shoal, { ...options, scheme: scheme("AI2*-AB3") });
  assertLess(difference(long, exact), 0.01 * largest(exact));
});

Deno.test("implicitCoriolis lifts the limit that rotation sets, and keeps a linear sea's energy", async () => {
  const sea = (implicitCoriolis) =>
    shallowWater(planeGrid({ size: [10, 8], extent: [1e6, 8e5] }), {
      ...{ depth: 100, linear: true, coriolis: 1e-4, implicitCoriolis },
      initial: { eta: (x) => x / 1e6 },
    });
  assertAlmostEquals(stableTimeStep(sea(false), scheme("T2-LF")), 1e4, 10);
  const options = { ...QUIET, scheme: scheme("fractional step"), dt: 5e4, steps: 10 };
  const { values } = (await run(sea(true), options)).budgets.energy;
  assertAlmostEquals(values[1] / values[0], 1, 1e-9);
});

Deno.test("a semi-implicit run resumes bit for bit, and depends on neither threads nor, much, the back end", async () => {
  const [model, options] = [bay(), { scheme: scheme("AI2*-AB3"), dt: 600, steps: 8 }];
  const whole = await levels(model, options);
  for (const steps of [1, 5]) {
    assertEquals(await levels(model, { ...options, from: await run(model, { ...QUIET, ...options, steps }) }), whole);
  }
  assertEquals(await levels(model, { ...options, threads: 2 }), whole);
  const short = { scheme: scheme("theta/AB1"), dt: 600, steps: 3 }, expected = await levels(model, short);
  for (const backend of BACKENDS) {
    assertLess(difference(await levels(model, { ...short, backend }), expected), 1e-12, backend);
  }
  assertLess(difference(await levels(model, { ...short, precision: "single" }), expected), 1e-4);
});

Deno.test("an open side that has no implicit form is refused with the schemes that can take it", async () => {
  const model = bay({ boundaries: { west: "absorbing" } });
  await assertRejects(() => levels(model, { scheme: scheme("AI2*-AB3"), steps: 1 }), RangeError, "rk4() or leapfrog()");
  assertLess(largest(await levels(model, { scheme: scheme("theta"), dt: 300, steps: 3 })), 2);
});
