import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { dispersion, leapfrog, lonLatGrid, planeGrid, rk4, Series, shallowWater, transport } from "../../../mod.ts";
import { errorOf, observedOrder, withWarnings } from "../../_helpers.ts";
import { go, ring, TAU, torus } from "./_tools.ts";

const line = (n) => planeGrid({ size: [n], extent: [1] });

Deno.test("transport() refuses a Courant number out of range, and names the cure", async () => {
  for (const method of ["upwind", "mc", "koren", "mpdata", "upwind-leapfrog4", "spectral"]) {
    const model = transport(ring(20), { method, velocity: 2, initial: { c: 1 } });
    const { message } = await assertRejects(() => go(model, { dt: 0.05, steps: 100 }), RangeError);
    assertStringIncludes(message, "a Courant number of 2");
    assertStringIncludes(message, "lower dt");
  }
  const slow = transport(torus(8), { method: "upwind-leapfrog4-time", velocity: { x: 1 } });
  const [, [warning]] = await withWarnings(() => go(slow, { dt: 0.005, steps: 1 }));
  assertStringIncludes(warning, "falls to 0.04, and this method is unstable below 0.08");
});

Deno.test("transport() warns of a cell Péclet number above 2, and of mass that a method will not keep", async () => {
  const warningsOf = async (options) => (await withWarnings(() => transport(ring(20), options)))[1];
  const centred = { method: "centred", velocity: 1, diffusivity: 0.005 };
  assertStringIncludes((await warningsOf(centred))[0], "Péclet number reaches 10 at x = 0.025");
  for (const cure of [{ diffusivity: 0.025 }, { method: "mc" }, { warnings: false }]) {
    assertEquals(await warningsOf({ ...centred, ...cure }), []);
  }
  const diverging = { method: "upwind-leapfrog", velocity: (x) => 2 + Math.sin(TAU * x) };
  assertStringIncludes((await warningsOf(diverging))[0], 'pass form: "advective"');
  assertEquals(await warningsOf({ ...diverging, form: "advective" }), []);
  assertThrows(() => transport(ring(20), { ...diverging, form: "flux" }), RangeError, "not its mass");
});

Deno.test("transport() by MPDATA takes a tracer of either sign, but not of both", async () => {
  const hump = (x) => Math.exp(-50 * (x - 0.5) ** 2), options = { method: "mpdata", velocity: 1 };
  assertThrows(
    () => transport(ring(20), { ...options, initial: { c: (x) => hump(x) - 0.1 } }),
    RangeError,
    "add a constant",
  );
  assertThrows(
    () => transport(line(20), { ...options, initial: { c: hump }, boundaries: { west: { inflow: -1 } } }),
    RangeError,
    "boundaries.west falls to -1",
  );
  const last = async (sign, passes) =>
    (await go(
      transport(ring(40), { ...options, method: { name: "mpdata", passes }, initial: { c: (x) => sign * hump(x) } }),
      { dt: 0.01, until: 1 },
    )).fields.c;
  const [up, down, sharper] = [await last(1, 1), await last(-1, 1), await last(1, 3)];
  assertEquals(down.values.data.map((value) => -value), up.values.data);
  assert(errorOf(sharper, hump) < 0.7 * errorOf(up, hump));
});

Deno.test("transport() says what is wrong with its options", async () => {
  const refuses = (options, text, grid = line(10)) => assertThrows(() => transport(grid, options), Error, text);
  refuses({ method: "superbe" }, 'did you mean "superbee"');
  refuses({ method: { name: "mc", passes: 2 } }, 'unknown option "passes" in method "mc"');
  refuses({ method: "upwind-leapfrog6" }, "only on a line", torus(8));
  refuses({ method: "spectral" }, "needs a periodic plane grid");
  refuses({ velocity: 1 }, "velocity must be { x, y }", torus(8));
  refuses({ velocity: (x) => Math.sqrt(x - 0.5) }, "velocity.x is NaN at x = 0");
  refuses({ diffusivity: (x) => x - 0.5 }, "diffusivity must be at least 0");
  refuses({ boundaries: { west: "open" } }, "periodic along x", ring(8));
  refuses({ boundaries: { west: 1 } }, '"open", "wall", { inflow } or { value }');
  refuses({ reaction: "k * c" }, "line 1");
  refuses({ reaction: "room * c", parameters: { room: 1 } }, "rename it");
  refuses({ shape: () => 1 }, "every cell is land", torus(8));
  refuses({ smoothing: { order: 3 } }, "2, 4, 6 or 8");
  await assertRejects(
    () => go(transport(ring(8), { velocity: 1 }), { scheme: rk4(), steps: 1 }),
    RangeError,
    "a time step of its own",
  );
});

Deno.test("transport() finds the boundary layer between two held sides, to second order", async () => {
  const errors = [];
  for (const n of [20, 40]) {
    const model = transport(line(n), {
      method: { name: "theta", theta: 1 },
      velocity: 1,
      diffusivity: 0.2,
      boundaries: { west: { value: 1 }, east: { value: 3 } },
    });
    errors.push(
      errorOf((await go(model, { dt: 100, steps: 4 })).fields.c, (x) => 1 + 2 * Math.expm1(5 * x) / Math.expm1(5)),
    );
  }
  assert(errors[1] < 5e-3 && observedOrder(errors[0], errors[1]) > 1.8, String(errors));
});

Deno.test("transport() meets Robin's condition on straight walls and on a cut circle", async () => {
  const steady = { method: { name: "theta", theta: 1 }, diffusivity: 1, source: 4, walls: { alpha: 2, beta: -1 } };
  const slab = await go(transport(line(20), { ...steady, boundaries: { west: "wall", east: "wall" } }), {
    dt: 100,
    steps: 4,
  });
  assert(errorOf(slab.fields.c, (x) => 1.5 + 2 * x * (1 - x)) < 1.3e-3);
  const errors = [];
  for (const n of [12, 24]) {
    const grid = planeGrid({ size: [n, n], extent: [2.6, 2.6], origin: [-1.3, -1.3] });
    const { fields } = await go(transport(grid, { ...steady, shape: (x, y) => Math.hypot(x, y) - 1 }), {
      dt: 100,
      steps: 3,
    });
    errors.push(errorOf(fields.c, (x, y) => Math.hypot(x, y) < 1 ? 2.5 - x * x - y * y : NaN));
  }
  assert(errors[1] < 0.02 && errors[1] < errors[0] / 2, String(errors));
});

Deno.test("transport() smooths as Shapiro's response says, under one-step and leapfrog methods", async () => {
  for (const order of [2, 4, 8]) {
    for (const method of ["upwind", "mc"]) {
      const model = transport(ring(12), {
        method,
        smoothing: { order, strength: 0.5 },
        initial: { c: (x) => Math.cos(3 * TAU * x) },
      });
      const response = 1 - 0.5 * Math.sin(Math.PI / 4) ** order;
      assert(
        errorOf((await go(model, { dt: 1, steps: 2 })).fields.c, (x) => response ** 2 * Math.cos(3 * TAU * x)) < 1e-14,
      );
    }
  }
  const variationOf = async (smoothing) => {
    const model = transport(ring(50), {
      method: "centred",
      velocity: 1,
      smoothing,
      initial: { c: (x) => Number(x < 0.5) },
    });
    return (await go(model, { scheme: leapfrog(), dt: 0.01, until: 1 })).diagnostics.totalVariation;
  };
  assert(await variationOf({ order: 4, strength: 0.5 }) < 0.6 * await variationOf(undefined));
});

Deno.test("transport() moves Fisher's front at its exact speed", async () => {
  const front = (x, t) => (1 + Math.exp((x - 5 * t / Math.sqrt(6)) / Math.sqrt(6))) ** -2;
  const model = transport(planeGrid({ size: [160], extent: [80], origin: [-40] }), {
    diffusivity: 1,
    reaction: "c * (1 - c)",
    initial: { c: (x) => front(x, 0) },
  });
  assert(errorOf((await go(model, { until: 4 })).fields.c, (x) => front(x, 4)) < 2e-3);
});

Deno.test("transport() turns a hump round the globe, and rides on a shallow-water result", async () => {
  const hump = (lon, lat) => Math.exp(-(((lon - 180) / 30) ** 2) - ((lat - 40) / 15) ** 2);
  const globe = transport(lonLatGrid({ size: [72, 12], x: [0, 360], y: [10, 70] }), {
    ...{ velocity: { x: (_lon, lat) => 40 * Math.cos(lat * Math.PI / 180) }, initial: { c: hump } },
  });
  const turned = await go(globe, { until: TAU * 6371e3 / 40 / 4 });
  assert(errorOf(turned.fields.c, (lon, lat) => hump(lon - 90, lat)) < 0.02);
  assertAlmostEquals(turned.diagnostics.mass / turned.budgets.mass.values[0], 1, 1e-14);

  const grid = planeGrid({ size: [32, 2], extent: [3200, 200], periodic: [true, true] }),
    wave = (x) => Math.sin(TAU * x / 3200);
  const velocity = await go(shallowWater(grid, { depth: 10, initial: { u: 0.5 } }), {
    until: 400,
    snapshots: { every: 100 },
  });
  const { fields } = await go(transport(grid, { velocity, method: "fromm", initial: { c: wave } }), { until: 400 });
  assert(errorOf(fields.c, (x) => wave(x - 200)) < 1e-3);
});

Deno.test("transport() finds a step for a flow that peaks briefly, or grows during a given number of steps", async () => {
  const initial = { c: (x) => Number(x < 0.5) };
  const surge = new Series({ time: [0, 4, 4.1, 4.2, 10], values: [0.1, 0.1, 5, 0.1, 0.1] });
  const trials = [
    [surge, { until: 10 }],
    [(_x, t) => surge.at(t), { until: 10 }],
    [(_x, t) => 0.1 + 3 * t, { steps: 40 }],
  ];
  for (const [velocity, end] of trials) {
    for (const method of ["mc", "upwind"]) {
      const { min, max } = (await go(transport(ring(20), { method, velocity, initial }), end)).diagnostics;
      assert(min >= 0 && max <= 1, `${method}: ${min} to ${max}`);
    }
  }
  const model = transport(ring(20), { velocity: surge, initial });
  await assertRejects(() => go(model, { dt: 0.1, until: 10 }), RangeError, "a Courant number of 10");
});

Deno.test("transport() chooses an accurate step where stability would allow a long one", async () => {
  const trials = [
    [{ decay: 1, initial: { c: 1 } }, Math.exp(-3)],
    [{ source: (_x, t) => Math.cos(t) }, Math.sin(3)],
    [{ reaction: "1 - 400 * c * c", velocity: 0.01 }, 0.05],
    [{ method: "theta", decay: 1, velocity: 1, initial: { c: 1 } }, Math.exp(-3)],
    [{ method: "semi-lagrangian", velocity: 1, source: 1 }, 3],
  ];
  for (const [options, exact] of trials) {
    assertAlmostEquals((await go(transport(ring(8), options), { until: 3 })).diagnostics.mass / exact, 1, 1e-3);
  }
});

Deno.test("transport() takes a side's function of one argument as one of time, and MPDATA checks its sign", async () => {
  const boundaries = { west: { inflow: (t) => 1 - t } }, channel = planeGrid({ size: [10, 2], extent: [1, 1] });
  const { diagnostics } = await go(transport(channel, { velocity: { x: 1 }, boundaries }), { until: 0.5 });
  assertAlmostEquals(diagnostics.mass, 0.375, 1e-4);
  const model = transport(line(10), { method: "mpdata", velocity: 1, boundaries });
  await assertRejects(() => go(model, { until: 2 }), RangeError, "boundaries.west falls to -1");
});

Deno.test("dispersion() gives the factor by which a semi-Lagrangian run multiplies a wave", async () => {
  for (const [degree, velocity] of [[1, 2.3], [3, -1.6], [5, 0.4]]) {
    const model = transport(planeGrid({ size: [6], extent: [6], origin: [-0.5], periodic: [true] }), {
      ...{ method: { name: "semi-lagrangian", degree }, velocity, diffusivity: 0.1 },
      initial: { c: (x) => Math.cos(TAU * x / 6) },
    });
    const [{ amplification: [factor], phaseSpeed: [speed] }] =
      dispersion(model, { dt: 1, wavenumbers: [TAU / 6] }).modes;
    const { fields } = await go(model, { dt: 1, steps: 1 });
    assert(errorOf(fields.c, (x) => factor * Math.cos(TAU * (x - speed) / 6)) < 1e-12);
  }
});
