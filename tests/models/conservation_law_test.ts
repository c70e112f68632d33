import { assert, assertAlmostEquals, assertRejects, assertThrows } from "@std/assert";
import { breakingTime, cases, conservationLaw, planeGrid, stableTimeStep } from "../../mod.ts";
import { observedOrder, random } from "../_helpers.ts";
import { go, meanError, ring, TAU, torus } from "./transport/_tools.ts";

Deno.test("conservationLaw() converges to Burgers' exact solution before and after it breaks", async () => {
  for (
    const [method, share, order] of [["muscl", 0.5, 1.8], ["godunov", 0.5, 0.85], ["muscl", 3, 0.9], [
      "lax-friedrichs",
      3,
      0.7,
    ]]
  ) {
    const errors = [];
    for (const size of [50, 100]) {
      const wave = cases.burgers({ method, size, initial: (x) => Math.sin(TAU * x) }), until = share / TAU;
      assertAlmostEquals(wave.breakingTime, 1 / TAU, 2e-4);
      errors.push(meanError((await go(wave.model, { until })).fields.u, (x) => wave.exact(x, until)));
    }
    assert(observedOrder(errors[0], errors[1]) > order, `${method} at ${share} breaking times: ${errors}`);
  }
});

Deno.test("cases.burgers() is exact in a fan and on both sides of a shock", () => {
  const block = cases.burgers({ periodic: false, initial: (x) => Number(x > 0.2 && x < 0.4) });
  // The fan catches the shock at t = 0.4, which then lies at 0.2 + √(0.4 t).
  for (const [x, u] of [[0.1, 0], [0.5, 0.3 / 0.9], [0.799, 0.599 / 0.9], [0.801, 0]]) {
    assertAlmostEquals(block.exact(x, 0.9), u, 1e-9);
  }
});

Deno.test("conservationLaw() finds the shock and fan of Buckley and Leverett's flux, which is not convex", async () => {
  const model = conservationLaw(planeGrid({ size: [200], extent: [1] }), {
    ...{ flux: "u * u / (u * u + m * (1 - u) ** 2)", parameters: { m: 0.5 }, boundaries: { west: { inflow: 1 } } },
  });
  const { fields: { u }, diagnostics } = await go(model, { until: 0.5 });
  const [front, speed] = [Math.sqrt(1 / 3), (1 + Math.sqrt(3)) / 2];
  assertAlmostEquals(diagnostics.mass, 0.5, 1e-12);
  assertAlmostEquals(u.at(speed / 2 - 0.015), front, 0.012);
  assertAlmostEquals(u.at(speed / 2 + 0.015), 0, 1e-3);
  assertAlmostEquals(u.at(0.5 * 0.75 * 0.25 / (0.75 ** 2 + 0.5 * 0.25 ** 2) ** 2), 0.75, 5e-3);
});

Deno.test("conservationLaw() keeps the mass and never raises the total variation, for any flux", async () => {
  const next = random(11);
  for (const flux of ["u * u / 2", "u * (1 - u)", "u ** 3 - u", "sin(4 * u)", "abs(u)"]) {
    for (const options of [{ method: "godunov" }, { method: "lax-friedrichs" }, { limiter: "superbee" }]) {
      const values = Array.from({ length: 30 }, () => 3 * next() - 1.5);
      const model = conservationLaw(ring(30), { ...options, flux, initial: { u: (x) => values[Math.floor(30 * x)] } });
      const dt = 0.999 * stableTimeStep(model);
      const { budgets: { mass, totalVariation: { values: variation } } } = await go(model, {
        dt,
        steps: 20,
        budgets: { every: dt },
      });
      assertAlmostEquals(mass.values.at(-1), mass.values[0], 1e-14);
      assert(
        variation.every((value, k) => k === 0 || value <= variation[k - 1] + 1e-12),
        `${flux} by ${JSON.stringify(options)}`,
      );
    }
  }
});

Deno.test("conservationLaw() solves Burgers' equation along the diagonal of a plane, and with viscosity", async () => {
  const wave = cases.burgers(), flux = "u * u / 4";
  const plane = conservationLaw(torus(32), {
    flux: { x: flux, y: flux },
    initial: { u: (x, y) => Math.sin(TAU * (x + y)) },
  });
  assertAlmostEquals(breakingTime(plane), 1 / TAU, 2e-3);
  assert(meanError((await go(plane, { until: 0.08 })).fields.u, (x, y) => wave.exact(x + y, 0.08)) < 5e-3);
  const front = (x, t) => 0.5 - Math.tanh((x - 0.3 - t / 2) / 0.08) / 2;
  const viscous = conservationLaw(planeGrid({ size: [80], extent: [1] }), {
    ...{
      flux: "u * u / 2",
      viscosity: 0.02,
      initial: { u: (x) => front(x, 0) },
      boundaries: { west: { value: (x, t) => front(x, t) } },
    },
  });
  assert(meanError((await go(viscous, { until: 0.4 })).fields.u, (x) => front(x, 0.4)) < 5e-4);
});

Deno.test("conservationLaw() says what is wrong with its input", async () => {
  const refuses = (options, text, grid = ring(8)) => assertThrows(() => conservationLaw(grid, options), Error, text);
  refuses({ flux: (u) => u }, "must be a formula in u");
  refuses({ flux: "x * u" }, "may depend only on u");
  refuses({ flux: "u" }, "flux must be { x, y }", torus(4));
  refuses({ flux: "u", method: "godunov", limiter: "mc" }, "has no limiter");
  const root = conservationLaw(ring(8), { flux: "sqrt(u)", initial: { u: (x) => x - 0.5 } });
  await assertRejects(() => go(root, { until: 1 }), RangeError, "no finite value or slope at u = -0.4");
  assertThrows(() => breakingTime(cases.burgers()), TypeError, "must come from conservationLaw()");
  await assertRejects(() => go(cases.burgers().model, { dt: 0.009, steps: 50 }), RangeError, "a Courant number of 0.9");
});

Deno.test("conservationLaw() queues traffic at a red light, though the queue's waves are faster than any at the start", async () => {
  for (const method of ["muscl", "godunov"]) {
    const road = conservationLaw(planeGrid({ size: [100], extent: [1] }), {
      ...{ method, flux: "u * (1 - u)", initial: { u: 0.45 }, boundaries: { west: "wall", east: "wall" } },
    });
    const { fields, diagnostics: { mass, min, max } } = await go(road, { until: 0.6 });
    assert(meanError(fields.u, (x) => x < 0.55 * 0.6 ? 0 : x > 1 - 0.45 * 0.6 ? 1 : 0.45) < 0.008);
    assert(min >= 0 && max <= 1);
    assertAlmostEquals(mass, 0.45, 1e-14);
  }
});

Deno.test("conservationLaw() lets in the greatest flux, though a side passes it only later", async () => {
  const road = conservationLaw(planeGrid({ size: [50], extent: [100] }), {
    ...{ flux: "u * (1 - u / 120)", boundaries: { west: { inflow: (_x, t) => t > 0 ? 110 : 0 } } },
  });
  const { mass } = (await go(road, { until: 40, budgets: { every: 10 } })).budgets;
  assertAlmostEquals((mass.at(40) - mass.at(10)) / 30, 30, 1e-9);
});

Deno.test("conservationLaw() takes in the value of a side, by every method", async () => {
  for (const method of ["muscl", "godunov", "lax-friedrichs", "centred", "all-shock", "nonconservative"]) {
    const grid = planeGrid({ size: [40], extent: [1] });
    const model = conservationLaw(grid, { method, flux: "-u", boundaries: { east: { inflow: 2 } } });
    assertAlmostEquals((await go(model, { until: 0.25 })).diagnostics.mass, 0.5, 1e-9, method);
  }
});
