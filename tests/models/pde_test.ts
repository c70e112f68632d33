import {
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { Field, leapfrog, pde, planeGrid, rk4, run, sampled, scheme, Series, stableTimeStep } from "../../mod.ts";
import { errorOf, largest, observedOrder } from "../_helpers.ts";

const backend = "wasm";
const ring = (n) => planeGrid({ size: [n], extent: [1], periodic: [true] });

Deno.test("pde() carries a Poincaré wave at second order", async () => {
  const [g, H, f, length] = [9.81, 100, 1e-4, 1e6];
  const k = 2 * Math.PI / length;
  const omega = Math.sqrt(f * f + 2 * g * H * k * k);
  const phase = (x, y, t) => k * (x + y) - omega * t;
  const velocity = (sign) => (x, y) =>
    (omega * Math.cos(phase(x, y, 0)) - sign * f * Math.sin(phase(x, y, 0))) / (2 * k * H);
  const error = async (n) => {
    const waves = pde(planeGrid({ size: [n, n], extent: [length, length], periodic: [true, true] }), {
      fields: { u: "x-face", v: "y-face", eta: "centre" },
      parameters: { g, H, f },
      equations: `
        dt(u)   =  f * ax(ay(v)) - g * dx(eta)
        dt(v)   = -f * ax(ay(u)) - g * dy(eta)
        dt(eta) = -H * (dx(u) + dy(v))`,
      initial: { eta: (x, y) => Math.cos(phase(x, y, 0)), u: velocity(1), v: velocity(-1) },
    });
    return errorOf((await run(waves, { until: 2e4 })).fields.eta, (x, y) => Math.cos(phase(x, y, 2e4)));
  };
  const [coarse, fine] = [await error(32), await error(64)];
  assertLess(fine, 4e-3);
  assertAlmostEquals(observedOrder(coarse, fine), 2, 0.05);
});

Deno.test("pde() keeps heat inside walls and coasts, and spreads it evenly", async () => {
  const grid = planeGrid({ size: [20, 15], extent: [4, 3], land: (x, y) => Math.hypot(x - 2, y - 1) < 0.7 });
  const plate = pde(grid, {
    fields: { T: "centre" },
    parameters: { k: new Field({ x: [0, 4], y: [0, 3], values: [1, 2, 1, 3] }) },
    equations: "dt(T) = div(k * dx(T), k * dy(T))",
    initial: { T: (x, y) => x * y },
    budgets: { mean: { of: "T", take: "mean" }, hottest: { of: "T", take: "max" }, coldest: { of: "T", take: "min" } },
  });
  const { budgets: { mean }, diagnostics, fields } = await run(plate, { until: 40, backend });
  assertAlmostEquals(mean.values[1], mean.values[0], 1e-12);
  assertAlmostEquals(diagnostics.hottest, mean.values[0], 1e-8);
  assertAlmostEquals(diagnostics.coldest, mean.values[0], 1e-8);
  assertEquals(fields.T.at(2, 1), NaN);
});

Deno.test("pde() holds a wall at a value by the documented rule", async () => {
  const rod = pde(planeGrid({ size: [40], extent: [1] }), {
    fields: { T: "centre" },
    parameters: { k: 1, T0: 3 },
    equations: "dt(T) = k * dx(dx(T)) + 2 * k * (1 - shift(wet, -1)) * (T0 - T) / deltaX ** 2",
    initial: { T: (x) => 3 + Math.sin(Math.PI * x / 2) },
  });
  const { T } = (await run(rod, { until: 0.3, backend })).fields;
  assertLess(errorOf(T, (x) => 3 + Math.sin(Math.PI * x / 2) * Math.exp(-0.3 * Math.PI ** 2 / 4)), 1e-4);
});

Deno.test("pde() takes parameters that vary in time at the stage times", async () => {
  const source = (rate, dt) =>
    run(pde(ring(4), { fields: { c: "centre" }, parameters: { rate }, equations: "dt(c) = rate" }), {
      dt,
      until: 2,
      backend,
    });
  for (
    const rate of [(x, t) => x * Math.cos(t), (x, t = 0) => x * Math.cos(t), (...at) => at[0] * Math.cos(at[1] ?? 0)]
  ) {
    const error = async (dt) => errorOf((await source(rate, dt)).fields.c, (x) => x * Math.sin(2));
    assertAlmostEquals(observedOrder(await error(0.2), await error(0.1)), 4, 0.02);
  }
  // Linear between its frames, t² integrates to the trapezoidal sum 0.5 + 2.5.
  assertLess(errorOf((await source(sampled((x, t) => x * t * t, { every: 1 }), 0.25)).fields.c, (x) => 3 * x), 1e-14);
  const record = new Series({ time: [0, 1, 2], values: [0, 4, 2] });
  assertLess(errorOf((await source(record, 0.25)).fields.c, () => 5), 1e-14);
  await assertRejects(
    () => source(new Series({ time: [0, 1], values: [0, 4] }), 0.25),
    RangeError,
    "covers t = 0 to 1 s",
  );
  await assertRejects(() => source((_x, t) => t > 1 ? NaN : 0, 0.25), RangeError, "parameters.rate at t = 1.");
});

Deno.test("pde() keeps records with after(), also under a scheme of several levels", async () => {
  const swing = pde(ring(1), {
    fields: { p: "centre", q: "centre", top: "centre" },
    equations: "dt(p) = q; dt(q) = -p; after(top) = max(top, p)",
    initial: { q: 2 },
  });
  for (const one of [rk4(), leapfrog()]) {
    const { fields } = await run(swing, { scheme: one, dt: 1e-3, until: 3, backend });
    assertAlmostEquals(fields.top.at(0.5), 2, 1e-6);
    assertAlmostEquals(fields.p.at(0.5), 2 * Math.sin(3), 1e-5);
  }
});

Deno.test("stableTimeStep() finds the textbook limits from the equations", () => {
  const limit = (equations, name, initial = {}) =>
    stableTimeStep(pde(ring(50), { fields: { c: "centre" }, equations, initial }), scheme(name)) / 0.02;
  assertAlmostEquals(limit("dt(c) = -2 * dx(west(c))", "Euler"), 0.5, 1e-5);
  assertAlmostEquals(limit("dt(c) = -dx(ax(c))", "leapfrog"), 1, 1e-5);
  assertEquals(limit("dt(c) = -dx(ax(c))", "Euler"), 0);
  assertEquals(limit("dt(c) = -dx(ax(c))", "AB2"), 0);
  assertAlmostEquals(limit("dt(c) = -dx(ax(c)) + deltaT / 2 * dx(dx(c))", "Euler"), 1, 1e-5);
  // Durran (1991), fourth-order differences.
  const fourth = "dt(c) = -(8 * (shift(c, 1) - shift(c, -1)) - shift(c, 2) + shift(c, -2)) / (12 * deltaX)";
  assertAlmostEquals(limit(fourth, "leapfrog"), 0.72875, 1e-5);
  assertAlmostEquals(limit(fourth, "AB3"), 0.52734, 1e-5);
  assertAlmostEquals(limit("dt(c) = dx(dx(c))", "Euler"), 0.01, 1e-7);
  assertEquals(limit("dt(c) = dx(dx(c))", "leapfrog"), 0);
  assertAlmostEquals(limit("dt(c) = lagged(dx(dx(c)))", "leapfrog"), 0.005, 1e-7);
  assertAlmostEquals(limit("dt(c) = dx(dx(c)) + 5 * c", "Euler"), 2 / (1e4 - 5) / 0.02, 1e-7);
  assertAlmostEquals(limit("dt(c) = -dx(ax(c * c / 2))", "leapfrog", { c: (x) => x < 0.3 ? -4 : 1 }), 0.25, 1e-5);
  assertEquals(limit("dt(c) = 1", "RK4"), Infinity);
});

Deno.test("run() chooses a step that suits a parameter over the whole run", async () => {
  const tide = pde(ring(64), {
    fields: { c: "centre" },
    equations: "dt(c) = -sin(t) * dx(ax(c))",
    initial: { c: (x) => Math.sin(2 * Math.PI * x) },
  });
  const result = await run(tide, { until: 2 * Math.PI, backend });
  assertLess(errorOf(result.fields.c, (x) => Math.sin(2 * Math.PI * x)), 1e-3);
  assertGreater(largest(result.fields.c.values.data), 0.99);
});

Deno.test("a model describes itself", () => {
  const text = pde(ring(50), { fields: { c: "centre" }, equations: "dt(c) = -dx(ax(c))" }).toString();
  for (const part of ["50 line grid", "c (centre)", "dt(c) = -dx(ax(c))", "RK4, stable to Δt = 0.0566 s"]) {
    assertStringIncludes(text, part);
  }
});
