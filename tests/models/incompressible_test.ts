import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { adamsBashforth, cases, incompressibleFlow, planeGrid, scheme } from "../../mod.ts";
import { errorOf, observedOrder } from "../_helpers.ts";
import { cavity, distance, swirlError, vortices } from "../verify/transport/flows.ts";
import { go, TAU } from "./transport/_tools.ts";

const FILTERED = ["imex-euler", "emac", "penalty", "dln", "variable-filter"];
const methodOf = (name, more = {}) => ({ name, ...name === "variable-filter" ? { duration: 1 } : {}, ...more });
const box = (n) => planeGrid({ size: [n, n], extent: [TAU, TAU], periodic: [true, true] });

// Taylor and Green's vortices, carried east so that the convection is not a pure gradient, and kept going by a force.
const strength = (t) => Math.cos(t), push = (t) => 0.2 * Math.cos(t) - Math.sin(t);
const exact = {
  u: (x, y, t) => 1 + strength(t) * Math.sin(x - t) * Math.cos(y),
  v: (x, y, t) => -strength(t) * Math.cos(x - t) * Math.sin(y),
  p: (x, y, t) => strength(t) ** 2 * (Math.cos(2 * (x - t)) + Math.cos(2 * y)) / 4,
  vorticity: (x, y, t) => 2 * strength(t) * Math.sin(x - t) * Math.sin(y),
};
const drifting = (n, method) =>
  incompressibleFlow(box(n), {
    ...{ method, viscosity: 0.1, initial: { u: (x, y) => exact.u(x, y, 0), v: (x, y) => exact.v(x, y, 0) } },
    bodyForce: {
      x: (x, y, t) => push(t) * Math.sin(x - t) * Math.cos(y),
      y: (x, y, t) => -push(t) * Math.cos(x - t) * Math.sin(y),
    },
  });

for (const name of ["pressure-correction", ...FILTERED]) {
  Deno.test(`incompressibleFlow() by ${name} is of second order in every field, and resumes exactly`, async () => {
    const errors = [];
    for (const n of [16, 32]) {
      const { fields } = await go(drifting(FILTERED.includes(name) ? 8 : n, methodOf(name)), { dt: 1 / n, until: 1 });
      errors.push(Object.keys(exact).map((key) => errorOf(fields[key], (x, y) => exact[key](x, y, 1))));
    }
    errors[1].forEach((error, k) => assert(error < 0.03 && observedOrder(errors[0][k], error) > 1.75, String(errors)));
    const model = drifting(8, methodOf(name)), whole = await go(model, { steps: 9 });
    assertEquals(
      (await go(model, { from: await go(model, { steps: 5 }), steps: 9 })).fields.u.values.data,
      whole.fields.u.values.data,
    );
  });
}

Deno.test("incompressibleFlow() controls its steps: a hundredth of the tolerance gives about a twentieth of the error", async () => {
  const converged = await go(vortices("imex-euler", 12), { dt: 1e-3, until: 1 });
  for (const name of ["imex-euler", "dln", "variable-filter"]) {
    const errors = [];
    for (const tolerance of [1e-4, 1e-6]) {
      errors.push(distance(await go(vortices(methodOf(name, { tolerance }), 12), { until: 1 }), converged));
    }
    assert(errors[0] / errors[1] > 8 && errors[1] < 5e-3, `${name}: ${errors}`);
  }
});

Deno.test("incompressibleFlow() by semi-implicit DLN stays bounded far beyond the Courant limit", async () => {
  const { budgets: { kineticEnergy: { values } } } = await go(vortices("dln", 12), {
    dt: 2,
    steps: 8,
    budgets: { every: 2 },
  });
  assert(values.every((energy) => energy <= values[0]));
});

Deno.test("incompressibleFlow() matches Ghia's cavity at Re 100, and a swirl on cut cells", async () => {
  for await (const { outcome, ours } of cavity(100, 24, 10)) assertEquals(outcome, "passed", ours);
  const [coarse, fine] = [await swirlError(12), await swirlError(24)];
  assert(fine < 0.03 && fine < coarse / 2.5, `${coarse}, ${fine}`);
});

Deno.test("incompressibleFlow() carries Poiseuille's flow from an inflow to an outflow", async () => {
  const parabola = (_x, y) => 4 * y * (1 - y);
  const model = incompressibleFlow(planeGrid({ size: [16, 16], extent: [2, 1] }), {
    viscosity: 0.2,
    boundaries: { west: { u: parabola }, east: "outflow" },
  });
  const { fields, diagnostics } = await go(model, { until: 2 });
  assert(errorOf(fields.u, parabola) < 5e-3 && diagnostics.divergence < 1e-7);
  assertAlmostEquals(fields.p.at(1, 0.5), 1.6, 0.02);
});

Deno.test("incompressibleFlow() keeps the energy without viscosity, and balances a force by the drag of its walls", async () => {
  const island = planeGrid({ size: [16, 16], extent: [1, 1], land: (x, y) => Math.hypot(x - 0.4, y - 0.5) < 0.15 });
  const inviscid = incompressibleFlow(island, {
    viscosity: 0,
    walls: "free-slip",
    initial: { u: (_x, y) => Math.sin(7 * y), v: (x) => x },
  });
  const { budgets: { kineticEnergy: { values } } } = await go(inviscid, { scheme: scheme("RK4"), dt: 0.01, steps: 50 });
  assertAlmostEquals(values[1] / values[0], 1, 1e-6);
  const cut = incompressibleFlow(planeGrid({ size: [16, 16], extent: [1, 1] }), {
    ...{
      viscosity: 0,
      shape: (x, y) => Math.hypot(x - 0.5, y - 0.5) - 0.47,
      initial: { u: (_x, y) => Math.sin(7 * y) },
    },
  });
  const { budgets: { kineticEnergy: { values: kept } } } = await go(cut, {
    scheme: scheme("RK4"),
    dt: 0.01,
    steps: 50,
  });
  assertAlmostEquals(kept[1] / kept[0], 1, 1e-6);
  const channel = planeGrid({ size: [2, 8], extent: [1, 1], periodic: [true, false] });
  const { fields } = await go(
    incompressibleFlow(channel, { viscosity: 0.5, walls: { drag: 0.5 }, bodyForce: { x: 4 } }),
    {
      until: 6,
    },
  );
  assertAlmostEquals(fields.u.at(0, 1 / 16), 2, 1e-3);
});

Deno.test("incompressibleFlow() says what is wrong with its input", async () => {
  const square = planeGrid({ size: [8, 8], extent: [1, 1] });
  const refuses = (options, text, grid = square) =>
    assertThrows(() => incompressibleFlow(grid, { viscosity: 1, ...options }), Error, text);
  refuses({ viscosity: undefined }, "viscosity must be");
  refuses({ boundaries: { west: { u: 1 } } }, 'make one side "outflow"');
  refuses({ boundaries: { west: { u: 1 }, east: "outflow" }, shape: (x) => 0.1 - Math.abs(x - 0.5) }, "cannot leave");
  refuses({ method: "dln" }, "periodic both ways");
  refuses({ method: "variable-filter" }, "needs the length of the run", box(8));
  const model = cases.lidDrivenCavity({ size: 8, reynolds: 1000 });
  await assertRejects(
    () => go(model, { dt: 1, steps: 9, scheme: adamsBashforth(3) }),
    RangeError,
    "a Courant number of 8",
  );
  await assertRejects(
    () => go(model, { dt: 1, steps: 1, scheme: scheme("trapezoidal") }),
    RangeError,
    "needs an explicit scheme",
  );
});

Deno.test("incompressibleFlow() follows a force that sets in after a calm, with next to no viscosity", async () => {
  const gusts = [
    [(t) => Math.exp(-((t - 6) ** 2)), Math.sqrt(Math.PI), 1e-3],
    [(t) => Number(t > 7), 13, 0.05],
    [(t) => t * t, 8000 / 3, 1],
  ];
  for (const method of ["pressure-correction", "imex-euler", "dln"]) {
    for (const [gust, impulse, tolerance] of gusts) {
      const force = { x: (_x, y, t) => t > 20.001 ? NaN : 1e-3 * gust(t) * Math.sin(y) };
      const { fields: { u } } = await go(incompressibleFlow(box(6), { method, viscosity: 1e-9, bodyForce: force }), {
        until: 20,
      });
      assertAlmostEquals(1e3 * u.at(1, Math.PI / 2), impulse, tolerance, `${method}: ${gust}`);
    }
  }
});
