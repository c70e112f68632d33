import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects } from "@std/assert";
import { CATALOGUE } from "../../lib/schemes/mod.ts";
import { pde, planeGrid, run, scheme, shallowWater, solve, stableTimeStep } from "../../mod.ts";
import { BACKENDS, difference, largest } from "../_helpers.ts";

const QUIET = { backend: "reference", threads: 1, progress: false, allowUnstable: true };
const N = 6;
const [u0, h0] = [(x) => 0.3 * Math.sin(2 * Math.PI * x / N), (x) => 1 + 0.2 * Math.cos(2 * Math.PI * x / N)];

const RING = pde(planeGrid({ size: [N], extent: [N], periodic: [true] }), {
  fields: { h: "centre", u: "x-face" },
  equations: `
    dt(h) = implicit(-dx(ax(h) * u))
    dt(u) = implicit(-dx(h)) - u * ax(dx(u)) - lagged((0.2 + 0.1 * t) * u * abs(u)) + 0.1 * sin(t)`,
  initial: { h: h0, u: u0 },
  budgets: { top: { of: "h", take: "max" } },
});

/** The same equations, written out. */
const each = (write) => (t, y, dydt) => {
  const [h, u] = [(i) => y[(i + N) % N], (i) => y[N + (i + N) % N]];
  for (let i = 0; i < N; i++) [dydt[i], dydt[N + i]] = write(h, u, i, t);
};
const BY_HAND = {
  y0: [0.5, 0].flatMap((offset, field) => Array.from({ length: N }, (_, i) => [h0, u0][field](i + offset))),
  f: each((_h, u, i, t) => [0, -u(i) * (u(i + 1) - u(i - 1)) / 2 + 0.1 * Math.sin(t)]),
  implicit: each((h, u, i) => [((h(i - 1) + h(i)) * u(i) - (h(i) + h(i + 1)) * u(i + 1)) / 2, h(i - 1) - h(i)]),
  lagged: each((_h, u, i, t) => [0, -(0.2 + 0.1 * t) * u(i) * Math.abs(u(i))]),
};
const stateOf = ({ fields: { h, u } }) => [...h.values.data, ...u.values.data];

Deno.test("run() takes every scheme, and steps a model as solve() steps the same equations", async () => {
  const extra = [scheme("ICN", { tolerance: 1e-10 }), scheme("deloused leapfrog", { every: 3 })];
  for (const one of [...CATALOGUE, ...extra, scheme("Strang", { first: "exact", second: scheme("Ros3") })]) {
    const options = { scheme: one, dt: 0.1, steps: 7 };
    const error = difference(stateOf(await run(RING, { ...QUIET, ...options })), solve(BY_HAND, options).y);
    assertLess(error, 1e-8, one.name);
  }
});

Deno.test("a run on the general path resumes bit for bit, on every back end and in single precision", async () => {
  const watching = scheme("deloused leapfrog", { monitor: "top" });
  for (
    const [one, backend, precision] of [
      ...BACKENDS.map((backend) => [scheme("AI2*-AB3"), backend, "double"]),
      [scheme("BDF2"), "wasm", "single"],
      [scheme("Magazenkov"), "reference", "double"],
      [watching, "reference", "double"],
    ]
  ) {
    const options = { ...QUIET, scheme: one, dt: 0.2, backend, precision };
    const whole = await run(RING, { ...options, steps: 40 });
    for (const steps of [1, 15]) {
      const rest = await run(RING, { ...options, from: await run(RING, { ...options, steps }), steps: 40 });
      assertEquals(stateOf(rest), stateOf(whole), `${one.name} on ${backend}`);
    }
    const twin = one === watching ? scheme("deloused leapfrog", { monitor: (y) => Math.max(...y.slice(0, N)) }) : one;
    const expected = solve(BY_HAND, { scheme: twin, dt: 0.2, steps: 40 });
    assertLess(difference(stateOf(whole), expected.y), precision === "single" ? 1e-4 : 1e-8, one.name);
    assert(one !== watching || expected.repairs > 1);
  }
});

Deno.test("the trapezoidal rule keeps the volume and energy of a basin at ten times the explicit limit", async () => {
  const basin = pde(planeGrid({ size: [12, 10], extent: [12e3, 1e4] }), {
    fields: { u: "x-face", v: "y-face", eta: "centre", top: "centre" },
    parameters: { g: 10, H: 4000 },
    equations: `
      dt(u) = -g * dx(eta); dt(v) = -g * dy(eta); dt(eta) = -H * div(u, v); after(top) = max(top, eta)
      energy = H * (ax(u * u) + ay(v * v)) + g * eta * eta`,
    initial: { eta: (x, y) => Math.exp(-((x - 4e3) ** 2 + (y - 3e3) ** 2) / 4e6) },
    budgets: { volume: { of: "eta" }, energy: { of: "energy" } },
  });
  assertEquals(stableTimeStep(basin, scheme("trapezoidal")), Infinity);
  const options = { ...QUIET, allowUnstable: false, dt: 10 * stableTimeStep(basin), steps: 10 };
  const result = await run(basin, { ...options, scheme: scheme("trapezoidal"), gauges: { A: [500, 500] } });
  for (const { values } of Object.values(result.budgets)) assertAlmostEquals(values.at(-1) / values[0], 1, 1e-9);
  assertEquals(result.fields.top.at(500, 500), Math.max(...result.gauges.A.values.slice(1)));
  // A start by RK4 would multiply the shortest waves by 10⁴.
  assertLess(largest((await run(basin, { ...options, scheme: scheme("BDF2"), steps: 1 })).fields.eta.values.data), 1);
});

Deno.test("forward-backward gives Vreugdenhil's seiche, and twice the step of leapfrog", async () => {
  const lake = pde(planeGrid({ size: [20, 10], extent: [1e5, 5e4] }), {
    fields: { u: "x-face", v: "y-face", eta: "centre" },
    equations: "dt(u) = -9.81 * dx(eta); dt(v) = -9.81 * dy(eta); dt(eta) = -10 * div(u, v)",
    initial: { eta: (x, y) => Math.cos(Math.PI * x / 1e5) * Math.cos(Math.PI * y / 5e4) },
  });
  for (const backend of BACKENDS) {
    const { fields } = await run(lake, { scheme: scheme("forward-backward"), dt: 300, until: 18000, backend });
    assertAlmostEquals(fields.eta.at(2500, 2500) / Math.cos(Math.PI / 40) / Math.cos(Math.PI / 20), 1.004620717, 1e-8);
  }
  for (const name of ["forward-backward", "staggered leapfrog"]) {
    assertAlmostEquals(stableTimeStep(lake, scheme(name)), 5000 / Math.sqrt(2 * 98.1), 1e-3);
  }
});

Deno.test("the stable step of an IMEX scheme is set by the terms that it takes explicitly", () => {
  const channel = (coriolis) =>
    pde(planeGrid({ size: [16], extent: [1.6e6], periodic: [true] }), {
      fields: { u: "x-face", v: "x-face", h: "centre" },
      parameters: { U: 30, c: 300, f: 1e-4 },
      equations: `
        dt(u) = -U * ax(dx(u)) + ${coriolis}(f * v) + implicit(-dx(h))
        dt(v) = -U * ax(dx(v)) + ${coriolis}(-f * u)
        dt(h) = -U * ax(dx(h)) + implicit(-c * c * dx(u))`,
    });
  assertAlmostEquals(stableTimeStep(channel("implicit"), scheme("T2-LF")), 1e5 / 30, 1);
  assertAlmostEquals(stableTimeStep(channel("implicit"), scheme("AI2*-AB3")), 0.723627 * 1e5 / 30, 1);
  assertLess(stableTimeStep(channel(""), scheme("T2-LF")), 1e5 / 30);
  assertEquals(stableTimeStep(channel("implicit"), scheme("T1-AB3")) < 100, true);
  assertLess(stableTimeStep(channel("implicit"), scheme("leapfrog")), 1e5 / 600);
});

Deno.test("rounding in a very stiff stage is not taken for growth", () => {
  const raised = pde(planeGrid({ size: [8, 8], extent: [8e4, 8e4] }), {
    fields: { u: "x-face", v: "y-face", h: "centre" },
    equations:
      "dt(u) = implicit(-10 * dx(h)); dt(v) = implicit(-10 * dy(h)); dt(h) = implicit(-50 * div(u, v)) - div(u, v)",
  });
  for (const name of ["T2-LF", "T2-LF-RAW", "AI2*-AB3", "BDF2-BX2*"]) {
    assertEquals(stableTimeStep(raised, scheme(name)), Infinity, name);
  }
});

Deno.test("a limit that the longest waves set is sharp", () => {
  const ring = planeGrid({ size: [8], extent: [8], periodic: [true] });
  const centred = pde(ring, { fields: { c: "centre" }, equations: "dt(c) = -ax(dx(c)) + 0.2 * dx(dx(c))" });
  assertAlmostEquals(stableTimeStep(centred, scheme("Euler")), 0.4, 1e-5);
});

Deno.test("a scheme that a model cannot take is refused with the cure", async () => {
  const rod = pde(planeGrid({ size: [8], extent: [1] }), { fields: { T: "centre" }, equations: "dt(T) = T * T + 1" });
  const attempt = (model, one, dt = 0.01) => () => run(model, { ...QUIET, scheme: one, dt, steps: 3 });
  await assertRejects(attempt(rod, scheme("staggered leapfrog")), RangeError, "not staggered, such as rk4()");
  await assertRejects(attempt(RING, scheme("forward-backward", { order: ["hh"] })), RangeError, 'did you mean "h"');
  await assertRejects(attempt(RING, scheme("deloused leapfrog", { monitor: () => 1 })), RangeError, '"top"');
  await assertRejects(attempt(rod, scheme("backward Euler"), 3), Error, "Newton's method");
});

Deno.test("an implicit scheme runs the nonlinear shallow-water model at second order", async () => {
  const sea = shallowWater(planeGrid({ size: [8, 6], extent: [8e3, 6e3] }), {
    depth: 10,
    windStress: { x: 1, y: 0.5 },
    initial: { eta: (x) => Math.cos(x / 2500) },
  });
  const eta = async (name, dt) =>
    (await run(sea, { ...QUIET, scheme: scheme(name), dt, until: 200 })).fields.eta.values.data;
  const exact = await eta("RK4", 2);
  for (const [name, order] of [["DLN", 2], ["Ros3", 3]]) {
    const ratio = difference(await eta(name, 5), exact) / difference(await eta(name, 2.5), exact);
    assertAlmostEquals(Math.log2(ratio), order, 0.2, name);
  }
});
