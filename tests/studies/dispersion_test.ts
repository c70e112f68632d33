import { assertAlmostEquals, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { dispersion, pde, planeGrid, run, scheme, shallowWater, stableTimeStep, stepSpectrum } from "../../mod.ts";
import { difference, largest } from "../_helpers.ts";

const ring = (equations, fields = { c: "centre" }, initial = {}) =>
  pde(planeGrid({ size: [32], extent: [32], periodic: [true] }), { fields, equations, initial });

Deno.test("dispersion() gives the C grid's inertia-gravity waves, with their group velocity", () => {
  const [d, f, c] = [1e4, 1e-3, 20];
  const sea = pde(planeGrid({ size: [8, 8], extent: [8 * d, 8 * d] }), {
    fields: { u: "x-face", v: "y-face", h: "centre" },
    parameters: { f, c },
    equations: "dt(u) = f * ax(ay(v)) - dx(h); dt(v) = -f * ax(ay(u)) - dy(h); dt(h) = -c * c * div(u, v)",
  });
  const { wavenumbers, modes } = dispersion(sea, { direction: 30 });
  const omega = (k) => {
    const [x, y] = [k * d * Math.sqrt(3) / 4, k * d / 4];
    return Math.hypot(f * Math.cos(x) * Math.cos(y), 2 * c / d * Math.sin(x), 2 * c / d * Math.sin(y));
  };
  assertLess(difference(modes[0].frequency, wavenumbers.map(omega)), 1e-15);
  assertLess(difference(modes[2].frequency, wavenumbers.map((k) => -omega(k))), 1e-15);
  assertLess(largest(modes[1].phaseSpeed), 1e-9);
  assertLess(
    difference(modes[0].groupVelocity, wavenumbers.map((k) => (omega(k + 1e-9) - omega(k - 1e-9)) / 2e-9)),
    1e-5,
  );
  assertThrows(() => dispersion(sea).modifiedEquation(), RangeError, "oscillates even where it is uniform");
});

Deno.test("dispersion() gives Vreugdenhil's time errors of a gravity wave on the C grid", () => {
  const k = Math.SQRT2 * Math.PI / 10;
  const sea = pde(planeGrid({ size: [8, 8], extent: [16, 16] }), {
    fields: { u: "x-face", v: "y-face", h: "centre" },
    parameters: { f: k },
    equations:
      "dt(u) = f * ax(ay(v)) + implicit(-dx(h)); dt(v) = -f * ax(ay(u)) + implicit(-dy(h)); dt(h) = implicit(-div(u, v))",
  });
  const wave = (more) => dispersion(sea, { direction: 45, wavenumbers: [k], ...more }).modes[0];
  const [alone] = wave({}).phaseSpeed;
  assertAlmostEquals(alone / Math.SQRT2, 0.944898627, 1e-8);
  for (
    const [name, speed, size = 1] of [
      ["leapfrog", 1.095140456],
      ["T2-LF", 0.9622869954],
      ["trapezoidal", 0.9651069218],
      ["forward-backward", 0.9527424866],
      ["RK4", 0.9985956576, 0.9994164896],
    ]
  ) {
    const { phaseSpeed, amplification } = wave({ scheme: scheme(name), dt: 0.5 / k });
    assertAlmostEquals(phaseSpeed[0] / alone, speed, 1e-8, name);
    assertAlmostEquals(amplification[0], size, 1e-8, name);
  }
});

Deno.test("the amplitude and phase that dispersion() predicts are those of a run", async () => {
  const k = 2 * Math.PI * 5 / 32;
  const model = ring("dt(c) = -ax(dx(c)) + implicit(0.02 * dx(dx(c)))", undefined, { c: (x) => Math.cos(k * x) });
  for (const name of ["RK3", "AB3", "LF-hoRAW", "Magazenkov", "BDF2", "AI2*-AB3", "Ros3-AMF", "Strang"]) {
    const options = { scheme: scheme(name), dt: 0.4 };
    const [{ frequency: [omega], growthRate: [growth] }] = dispersion(model, { ...options, wavenumbers: [k] }).modes;
    const waveAt = async (steps) => {
      const { c } = (await run(model, { ...options, steps, backend: "reference", allowUnstable: true })).fields;
      const [re, im] = [Math.cos, Math.sin].map((wave) => c.x.reduce((sum, x) => sum + c.at(x) * wave(k * x), 0));
      return [Math.hypot(re, im), Math.atan2(im, re)];
    };
    const [[before, from], [after, to]] = [await waveAt(60), await waveAt(62)];
    assertAlmostEquals(Math.log(after / before) / 0.8, growth, 1e-8, name);
    assertAlmostEquals((to - from + 2 * Math.PI) % (2 * Math.PI) / 0.8, omega, 1e-8, name);
  }
});

Deno.test("modifiedEquation() gives the textbook terms, with the step in the equations or in an after rule", () => {
  const C = 0.4, options = { scheme: scheme("Euler"), dt: C };
  const upwind = [0, -1, (1 - C) / 2, -(1 - C) * (1 - 2 * C) / 6];
  const laxWendroff = [0, -1, 0, -(1 - C * C) / 6, -C * (1 - C * C) / 8];
  for (
    const [model, given, expected] of [
      [ring("dt(c) = -dx(west(c))"), options, upwind],
      [ring("after(c) = c - deltaT * dx(west(c))"), { dt: C }, upwind],
      [ring("dt(c) = -ax(dx(c)) + deltaT / 2 * dx(dx(c))"), options, laxWendroff],
      [ring("dt(c) = -ax(dx(c)) - 0.3 * c"), {}, [-0.3, -1, 0, -1 / 6, 0]],
      [ring("dt(c) = dx(dx(c))"), options, [0, 0, 1, 0, 1 / 12 - C / 2]],
      [ring("dt(c) = -ax(dx(c))"), { scheme: scheme("leapfrog"), dt: C }, [0, -1, 0, -(1 - C * C) / 6, 0]],
      [
        ring("dt(c) = (old - c) / deltaT - 2 * ax(dx(c)); dt(old) = (c - old) / deltaT", {
          c: "centre",
          old: "centre",
        }),
        options,
        [0, -1, 0, -(1 - C * C) / 6, 0],
      ],
    ]
  ) {
    const { coefficients } = dispersion(model, given).modifiedEquation({ derivatives: expected.length - 1 });
    assertLess(difference(coefficients, expected), 1e-6, `${coefficients}`);
    assertEquals(coefficients.map((value) => value === 0), expected.map((value) => value === 0));
  }
});

Deno.test("von Neumann growth begins at the stable step, through a computational mode under AB3", () => {
  const sea = shallowWater(planeGrid({ size: [8, 8], extent: [8e3, 8e3] }), { depth: 10 });
  const at = (share) =>
    dispersion(sea, { scheme: scheme("AB3"), dt: share * stableTimeStep(sea, scheme("AB3")), direction: 45 });
  assertLess(Math.max(...at(0.999).growth), 1 + 1e-12);
  assertLess(1.001, at(1.01).growth.at(-1));
  assertLess(at(1.01).modes[0].amplification.at(-1), 0.95);
});

Deno.test("stepSpectrum() finds the modes of a closed channel, and one that only its boundary feeds", async () => {
  const channel = (extra = "") =>
    pde(planeGrid({ size: [12], extent: [12] }), {
      fields: { u: "x-face", h: "centre" },
      equations: `dt(u) = -dx(h); dt(h) = -dx(u) ${extra}`,
      initial: { h: (x) => Math.exp(-x) },
    });
  const { factors, linear } = await stepSpectrum(channel(), { scheme: scheme("trapezoidal"), dt: 0.5 });
  const exact = Array.from({ length: 23 }, (_, m) => 2 * Math.atan(0.5 * Math.sin((m - 11) * Math.PI / 24)));
  assertLess(difference(factors.map(({ re, im }) => Math.atan2(im, re)).sort((a, b) => a - b), exact), 1e-9);
  assertEquals(linear, true);

  // Unlagged damping at one end excites leapfrog's computational mode, which no plane wave shows.
  const [leaky, options] = [channel("- (1 - shift(wet, 1)) * (h - 0.1)"), { scheme: scheme("leapfrog"), dt: 0.2 }];
  assertLess(Math.max(...dispersion(leaky, options).growth), 1 + 1e-9);
  const size = async (steps) => {
    const { fields } = await run(leaky, { ...options, steps, backend: "reference", allowUnstable: true });
    return Math.hypot(...fields.h.values.data, ...fields.u.values.data);
  };
  const { radius } = await stepSpectrum(leaky, options);
  assertAlmostEquals(radius - 1, (await size(9000) / await size(1000)) ** (1 / 8000) - 1, 0.01 * (radius - 1));
});

Deno.test("stepSpectrum() linearises a nonlinear model, and takes a cycle as a whole", async () => {
  const logistic = ring("dt(c) = c * (1 - c)", undefined, { c: 1 });
  const { radius, linear } = await stepSpectrum(logistic, { scheme: scheme("Euler"), dt: 0.25 });
  assertAlmostEquals(radius, 0.75, 1e-8);
  assertEquals(linear, false);
  const small = pde(planeGrid({ size: [2], extent: [2] }), { fields: { c: "centre" }, equations: "dt(c) = -c" });
  assertAlmostEquals((await stepSpectrum(small, { scheme: scheme("Magazenkov"), dt: 2 / 3 })).radius, 1, 1e-12);
});

Deno.test("the analyses of a model refuse what they cannot do, with the cure", async () => {
  const model = ring("dt(c) = -dx(west(c)) * deltaT");
  assertThrows(() => dispersion(model), TypeError, "give dt");
  assertThrows(() => dispersion(model, { scheme: scheme("RK4") }), TypeError, "scheme needs dt");
  assertThrows(() => dispersion(model, { dt: 1, wavenumbers: [4] }), RangeError, "at most 3.14159");
  assertThrows(() => dispersion(model, { dt: 1, at: [40] }), RangeError, "at[0]");
  const large = shallowWater(planeGrid({ size: [40, 40], extent: [4e4, 4e4] }), { depth: 10 });
  await assertRejects(() => stepSpectrum(large, { dt: 1 }), RangeError, "use a smaller grid");
});
