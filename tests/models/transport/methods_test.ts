import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { cases, planeGrid, stableTimeStep, transport } from "../../../mod.ts";
import { METHODS } from "../../../lib/models/transport/methods.ts";
import { difference, errorOf, largest, observedOrder, random } from "../../_helpers.ts";
import { go, meanError, ring, TAU, torus, tracersOf } from "./_tools.ts";

// Limiters clip the crests, which costs a little of the order on coarse grids.
const CLIPPING = { "minmod": 0.35, "superbee": 0.55, "lax-friedrichs": 0.3 };

async function orderOf(sizes, setUp) {
  const errors = [];
  for (const n of sizes) {
    const { model, exact, dt, until } = setUp(n);
    const result = await go(model, { dt, until, allowUnstable: true });
    errors.push(meanError(tracersOf(result)[0], (x, y) => exact(x, y, until)));
  }
  return observedOrder(errors[0], errors[1]);
}

for (const [method, claims] of Object.entries(METHODS)) {
  Deno.test(`transport() by ${method} has its order, keeps its mass and keeps its claims`, async () => {
    const least = claims.order - (CLIPPING[method] ?? 0.2);
    const courant = method === "centred6" ? 1 / 16 : 1 / 4;
    const short = method === "lax-friedrichs" ? 1 / 16 : 1 / 4;
    for (const speed of [1, -1]) {
      const exact = (x, _y, t) => 2 + Math.sin(TAU * (x - speed * t));
      const order = await orderOf([32, 64], (n) => ({
        model: transport(ring(n), { method, velocity: speed, initial: { c: (x) => exact(x, 0, 0) } }),
        ...{ exact, dt: courant / n, until: short },
      }));
      assert(order > least, `order ${order} at speed ${speed}`);
    }
    if (!claims.linesOnly) {
      const exact = (x, y, t) => 2 + Math.sin(TAU * (x - t / 2)) * Math.cos(TAU * (y + t));
      const order = await orderOf(method in CLIPPING ? [32, 64] : [16, 32], (n) => ({
        model: transport(torus(n), { method, velocity: { x: 0.5, y: -1 }, initial: { c: (x, y) => exact(x, y, 0) } }),
        ...{ exact, dt: courant / n, until: short },
      }));
      assert(order > least - 0.15, `order ${order} on a plane`);
    }

    const next = random(7);
    const values = Array.from({ length: 40 }, () => Math.max(0, next() - 0.5));
    const rough = transport(ring(40), { method, velocity: -0.7, initial: { c: (x) => values[Math.floor(40 * x)] } });
    const dt = claims.positive ? 0.99 * stableTimeStep(rough) : 0.3 / 40;
    const { budgets } = await go(rough, { dt, steps: 30, budgets: { every: dt }, allowUnstable: true });
    assert(largest(budgets.mass.values.map((mass) => mass - budgets.mass.values[0])) < 1e-13);
    if (claims.positive) assert(Math.min(...budgets.min.values) > -1e-16);
    else if (claims.order > 1) assert(Math.min(...budgets.min.values) < -1e-3, "Godunov's theorem forbids this");
  });
}

Deno.test("stableTimeStep() gives the Courant limits of the textbooks", () => {
  const limits = {
    ...{ "upwind": 1, "upwind2": 0.6281, "upwind3": 1.6259, "koren": 0.5, "lax-friedrichs": 1, "lax-wendroff": 1 },
    ...{ "beam-warming": 2, "fromm": 1, "mc": 1, "mpdata": 1, "dufort-frankel": 1, "filtered-upwind": 0.5, "ftcs": 0 },
    ...{ "upwind-leapfrog": 1, "upwind-leapfrog4": 1, "upwind-leapfrog4-time": 0.5, "upwind-leapfrog6": 0.5 },
    ...{ "leapfrog4": 1, "blended-leapfrog": 1, "stelling": Infinity, "theta": Infinity, "semi-lagrangian": Infinity },
  };
  for (const [method, limit] of Object.entries(limits)) {
    const found = stableTimeStep(transport(ring(50), { method, velocity: -2, initial: { c: 1 } })) * 100;
    assert(found === limit || Math.abs(found - limit) < 5e-4, `${method}: ${found}`);
  }
  const blend = transport(ring(50), { method: "blended-leapfrog", velocity: 1, diffusivity: 0.1 / 50 });
  assertAlmostEquals(stableTimeStep(blend) * 50, 1 / 1.3, 1e-4);
  for (const [method, limit] of [["upwind-leapfrog4", 1 / 1.5], ["upwind-leapfrog4-time", 0.5], ["mc", 1]]) {
    assertAlmostEquals(stableTimeStep(transport(torus(8), { method, velocity: { x: 0.5, y: -1 } })) * 8, limit, 1e-4);
  }
});

Deno.test("transport() keeps second order in a flow that varies in space and time and diverges", async () => {
  // The flow stretches x and squeezes y at a rate that grows; diffusion is off, and decay on.
  const [a, b] = [(t) => Math.exp(t * t), (t) => Math.exp(-t / 2)];
  const shape = (x, y, t) => Math.exp(-12 * ((x / a(t) - 0.1) ** 2 + (y / b(t)) ** 2) - t);
  for (const method of ["fromm", "mpdata", "upwind3"]) {
    for (const form of ["flux", "advective"]) {
      const exact = (x, y, t) => shape(x, y, t) / (form === "flux" ? a(t) * b(t) : 1);
      const order = await orderOf([24, 48], (n) => ({
        model: transport(planeGrid({ size: [n, n], extent: [2.4, 2.4], origin: [-1.2, -1.2] }), {
          ...{ method, form, decay: 1, initial: { c: (x, y) => exact(x, y, 0) } },
          velocity: { x: (x, _y, t) => 2 * t * x, y: (_x, y) => -y / 2 },
        }),
        ...{ exact, dt: 0.75 / n, until: 0.5 },
      }));
      assert(order > 1.8, `${method}, ${form}: order ${order}`);
    }
  }
});

Deno.test("transport() stays positive and keeps its mass in a swirl round an island, on whole and cut cells", async () => {
  const island = (x, y) => 0.12 - Math.hypot(x - 0.3, y - 0.6);
  const velocity = {
    x: (x, y) => Math.sin(Math.PI * x) ** 2 * Math.sin(TAU * y),
    y: (x, y) => -(Math.sin(Math.PI * y) ** 2) * Math.sin(TAU * x),
  };
  for (const [method, { positive }] of Object.entries(METHODS)) {
    for (const cut of positive ? [false, true] : []) {
      const grid = planeGrid({ size: [20, 20], extent: [1, 1], land: cut ? undefined : (x, y) => island(x, y) > 0 });
      const model = transport(grid, {
        ...{
          method,
          velocity,
          diffusivity: 1e-3,
          initial: { c: (x, y) => Number(Math.sin(17 * x) * Math.sin(13 * y) > 0) },
        },
        shape: cut ? island : undefined,
      });
      const { budgets } = await go(model, { steps: 25, budgets: { every: 1e-3 } });
      assertAlmostEquals(budgets.mass.values.at(-1), budgets.mass.values[0], 1e-13);
      assert(Math.min(...budgets.min.values) > -1e-14, `${method}, cut ${cut}: ${Math.min(...budgets.min.values)}`);
    }
  }
});

Deno.test("transport() lets a hump out through an open side and a new value in, by every method", async () => {
  for (const method of Object.keys(METHODS).filter((name) => name !== "spectral" && name !== "ftcs")) {
    const model = transport(planeGrid({ size: [40], extent: [1] }), {
      ...{ method, velocity: -1, initial: { c: (x) => Math.exp(-100 * (x - 0.5) ** 2) } },
      boundaries: { east: { inflow: (_x, t) => Math.min(1, t) ** 2 * (3 - 2 * Math.min(1, t)) } },
    });
    const { fields } = await go(model, { dt: 0.4 / 40, until: 3, allowUnstable: true });
    assert(errorOf(fields.c, () => 1) < 0.06, `${method}: ${errorOf(fields.c, () => 1)}`);
  }
});

Deno.test("transport() diffuses, decays and reacts by every method", async () => {
  const exact = (x, t) => 2 * Math.exp(-0.2 * t) + Math.sin(TAU * (x - t)) * Math.exp(-(0.2 + 0.004 * TAU ** 2) * t);
  for (const [method, { order }] of Object.entries(METHODS)) {
    const model = transport(ring(64), {
      ...{ method, velocity: 1, diffusivity: 0.004, decay: 0.5, reaction: "r * c", parameters: { r: 0.3 } },
      ...{ initial: { c: (x) => exact(x, 0) }, warnings: false },
    });
    const { fields } = await go(model, { dt: 0.25 / 64, until: 0.25 });
    const error = meanError(fields.c, (x) => exact(x, 0.25));
    assert(error < (order === 1 ? 0.16 : 4e-3), `${method}: ${error}`);
  }
});

Deno.test("transport() resumes bit for bit, and gives one answer on every back end", async () => {
  const options = { velocity: { x: (_x, y) => 1 + Math.sin(TAU * y) / 4, y: 0.5 }, diffusivity: 1e-3, warnings: false };
  const initial = { c: (x, y) => Math.exp(Math.sin(TAU * x) * Math.cos(TAU * y)) };
  for (const method of ["mc", "semi-lagrangian", "spectral", "upwind-leapfrog4-time", "blended-leapfrog", "stelling"]) {
    const model = transport(torus(12), { ...options, method, initial });
    const pace = { dt: 0.02, allowUnstable: true, gauges: { A: [0.3, 0.4] } };
    const whole = await go(model, { ...pace, steps: 6 });
    const rest = await go(model, { from: await go(model, { ...pace, steps: 1 }), steps: 6 });
    assertEquals(rest.fields.c.values.data, whole.fields.c.values.data, method);
    assertEquals(rest.gauges.A.values, whole.gauges.A.values);
    for (const backend of method === "mc" ? ["native", "wasm"] : []) {
      const other = await go(model, { ...pace, steps: 6, backend });
      assert(difference(other.fields.c.values.data, whole.fields.c.values.data) < 1e-14);
    }
  }
});

Deno.test("transport() stays bounded in a long flow past an island, by linear methods on stepped and cut shores", async () => {
  const island = (x, y) => 0.15 - Math.hypot(x - 0.5, y - 0.5);
  const doublet = (x, y) => 0.0225 / Math.max((x - 0.5) ** 2 + (y - 0.5) ** 2, 0.01) ** 2;
  const velocity = {
    x: (x, y) => 1 - doublet(x, y) * ((x - 0.5) ** 2 - (y - 0.5) ** 2),
    y: (x, y) => -2 * doublet(x, y) * (x - 0.5) * (y - 0.5),
  };
  const trials = [["centred4", true], ["dufort-frankel", false], ["beam-warming", false], ["lax-wendroff", true]];
  for (const [method, cut] of trials) {
    const grid = planeGrid({ size: [16, 16], extent: [1, 1], land: cut ? undefined : (x, y) => island(x, y) > 0 });
    const model = transport(grid, {
      method,
      velocity,
      form: "advective",
      shape: cut ? island : undefined,
      initial: { c: (x, y) => x * y },
    });
    const { diagnostics: { min, max } } = await go(model, { until: 4 });
    assert(max - min < 1, `${method}: ${min} to ${max}`);
  }
  const { diagnostics } = await go(cases.annulusPatch({ size: 40, diffusivity: 0 }), { until: 200, backend: "wasm" });
  assert(diagnostics.max < 0.1 && diagnostics.min > -0.1);
});

Deno.test("transport() fills a basin through two sides in an oblique flow, by the methods that keep older levels", async () => {
  const grid = planeGrid({ size: [10, 12], extent: [2000, 1200] });
  for (const method of ["upwind-leapfrog", "upwind-leapfrog4", "blended-leapfrog", "dufort-frankel"]) {
    const boundaries = { east: { inflow: 1 }, south: { inflow: 1 } };
    const { fields } = await go(transport(grid, { method, velocity: { x: -0.5, y: 0.2 }, boundaries }), { until: 4e4 });
    assert(errorOf(fields.c, () => 1) < 0.01, `${method}: ${errorOf(fields.c, () => 1)}`);
  }
});

Deno.test("transport() by Kim's methods keeps a uniform tracer uniform beside walls and an island", async () => {
  const grid = planeGrid({ size: [14, 14], extent: [1, 1], land: (x, y) => Math.hypot(x - 0.5, y - 0.5) < 0.1 });
  const model = transport(grid, {
    ...{ method: "upwind-leapfrog4", form: "advective", diffusivity: 1e-3, initial: { c: 1 } },
    smoothing: { order: 4 },
    velocity: { x: (_x, y) => y - 0.5, y: (x, _y) => 0.5 - x },
    boundaries: { west: "wall", east: "wall", south: "wall", north: "wall" },
  });
  const error = errorOf((await go(model, { until: 2 })).fields.c, () => 1);
  assert(error < 1e-12, String(error));
});
