import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import { BlowUpError, dispersion, planeGrid, rk4, run, scheme, shallowWater, stableTimeStep } from "../../mod.ts";
import { difference, errorOf, observedOrder } from "../_helpers.ts";
import { assertPassed } from "../verify/checks.ts";
import { arakawaChecks, characteristicsChecks } from "../verify/implicit/grids.ts";

const { PI, cos, sin } = Math;
const QUIET = { backend: "wasm", threads: 1, progress: false };
const FORMS = ["vorticity-divergence", "stream-function", "potential-vorticity"];
const square = (n, options) =>
  planeGrid({ size: [n, n], extent: [2 * PI, 2 * PI], periodic: [true, true], ...options });
const EDDIES = {
  ...{ gravity: 1, coriolis: 0.7, linearDrag: 0.05, depth: (x, y) => 1 + 0.1 * sin(x) * cos(y) },
  initial: { eta: (x, y) => 0.1 * cos(x + y), u: (_, y) => 0.05 + 0.1 * sin(y), v: (x, y) => 0.1 * cos(x) * cos(y) },
};
const eddies = (method, n, options) => shallowWater(square(n), { ...EDDIES, method, ...options });
const fieldsOf = async (model, options) =>
  (await run(model, { ...QUIET, scheme: rk4(), dt: 0.025, until: 0.5, ...options })).fields;

Deno.test("each layout has its known dispersion, and characteristics their known errors", async () => {
  await assertPassed(arakawaChecks());
  await assertPassed(characteristicsChecks());
});

Deno.test("every layout converges at second order to the Fourier model, whose three forms agree", async () => {
  const [first, ...others] = await Promise.all(FORMS.map((form) => fieldsOf(eddies(form, 24))));
  for (const fields of others) {
    for (const name of ["eta", "u", "v"]) {
      assertLess(difference(fields[name].values.data, first[name].values.data), 1e-6, name);
    }
  }
  for (const layout of "ABCDE") {
    const errors = [];
    // Cells three and nine times narrower than those of an 8×8 grid have points at its centres, as the Fourier model has.
    for (const n of [24, 72]) {
      const { eta } = await fieldsOf(eddies(`${layout} grid`, n));
      errors.push(errorOf(first.eta, (x, y) => eta.at(x, y)));
    }
    assertAlmostEquals(observedOrder(...errors) / Math.log2(3), 2, 0.1, layout);
  }
});

Deno.test("the A, B and D grids keep the volume and the energy of linear waves round an island", async () => {
  const grid = square(12, { periodic: [false, false], land: (x, y) => Math.hypot(x - 2, y - 4) < 1 });
  for (const layout of "ABD") {
    const model = shallowWater(grid, { ...EDDIES, method: `${layout} grid`, linear: true, linearDrag: 0, depth: 1 });
    const { volume, energy } = (await run(model, { ...QUIET, dt: 0.02, until: 10 })).budgets;
    assertAlmostEquals(volume.values[1] / volume.values[0], 1, 1e-14, layout);
    assertAlmostEquals(energy.values[1] / energy.values[0], 1, 1e-7, layout);
  }
});

Deno.test("ADI takes one direction after the other on every layout", async () => {
  // Its frequency differs from the trapezoidal rule's by the product of the two directions' terms.
  const [k, dt] = [0.3, 4];
  for (const [layout, symbol] of [["A", sin(k)], ["B", sin(k)], ["E", 2 * sin(k / 2)]]) {
    const grid = planeGrid({ size: [4, 4], extent: [4, 4], periodic: [true, true] });
    const model = shallowWater(grid, { method: `${layout} grid`, depth: 1, gravity: 1, linear: true });
    const [{ frequency }] =
      dispersion(model, { scheme: scheme("ADI"), dt, direction: 45, wavenumbers: [k * Math.SQRT2] }).modes;
    const X = symbol * dt;
    assertAlmostEquals(frequency[0] * dt, 2 * Math.atan(Math.sqrt(2 * X ** 2 + X ** 4 / 4) / 2), 1e-9, layout);
  }
  for (const layout of "ABDE") {
    const [model, options] = [eddies(`${layout} grid`, 6), { backend: "reference", until: 0.2 }];
    const [exact, errors] = [(await fieldsOf(model, options)).eta.values.data, []];
    for (const dt of [0.1, 0.05]) {
      errors.push(
        difference((await fieldsOf(model, { ...options, scheme: scheme("Stelling"), dt })).eta.values.data, exact),
      );
    }
    assertAlmostEquals(observedOrder(...errors), 2, 0.15, layout);
  }
});

Deno.test("the Fourier model refuses a scheme that it cannot take, with those that it can", async () => {
  for (const name of ["Leendertse", "Ros3-AMF", "forward-backward"]) {
    const options = { scheme: scheme(name), allowUnstable: true };
    await assertRejects(() => fieldsOf(eddies(FORMS[0], 8), options), RangeError, 'such as scheme("AI2*-AB3")');
  }
});

Deno.test("the Fourier forms are second order semi-implicitly, with rotation taken either way", async () => {
  for (const form of FORMS) {
    const { u: exact } = await fieldsOf(eddies(form, 8), { dt: 0.01 });
    for (const implicitCoriolis of [false, true]) {
      const errors = [];
      for (const dt of [0.02, 0.01]) {
        const { u } = await fieldsOf(eddies(form, 8, { implicitCoriolis }), { scheme: scheme("AM2*-AX2*"), dt });
        errors.push(difference(u.values.data, exact.values.data));
      }
      assertAlmostEquals(observedOrder(...errors), 2, 0.15, form);
    }
  }
});

Deno.test("the Fourier model's semi-implicit step is set by the flow, and it resumes bit for bit", async () => {
  const model = eddies(FORMS[0], 16, { gravity: 400, coriolis: 0.1, depth: 10 });
  assertGreater(stableTimeStep(model), 20 * stableTimeStep(model, rk4()));
  await assertRejects(
    () => fieldsOf(model, { dt: 1.2 * stableTimeStep(model, rk4()), until: 9, allowUnstable: true }),
    BlowUpError,
  );
  const options = { ...QUIET, dt: 0.8 * stableTimeStep(model), steps: 60 };
  const whole = await run(model, options),
    rest = await run(model, { ...options, from: await run(model, { ...options, steps: 7 }) });
  assertEquals(rest.fields.u.values.data, whole.fields.u.values.data);
  assertLess(whole.diagnostics.energy, whole.budgets.energy.values[0]);
});

Deno.test("characteristics reflect a wave off walls exactly at a Courant number of 5", async () => {
  const eta = (x) => Math.exp(-((x - 12) ** 2) / 9);
  const channel = shallowWater(planeGrid({ size: [40], extent: [40] }), {
    method: "characteristics",
    depth: 1,
    gravity: 1,
    linear: true,
    initial: { eta },
  });
  assertLess(errorOf((await run(channel, { ...QUIET, dt: 5, until: 40 })).fields.eta, (x) => eta(40 - x)), 1e-14);
  await assertRejects(() => run(channel, { scheme: rk4(), steps: 1 }), RangeError, "leave scheme out");
});

Deno.test("a method refuses what it cannot do, with the cure", () => {
  for (
    const [grid, options, part] of [
      [square(8), { method: "B-grid" }, 'did you mean "B grid"'],
      [square(8), { method: "B grid", windStress: { x: 1 } }, "has no windStress"],
      [square(8, { periodic: [true, false] }), { method: "E grid" }, "make the grid periodic"],
      [square(8, { periodic: [true, false] }), { method: FORMS[1] }, "periodic: [true, true]"],
      [square(8), { method: FORMS[2], linear: true }, "no linear form"],
      [square(8), { method: FORMS[0], initial: { eta: -2 } }, "below the bed"],
      [square(8), { method: "A grid", initial: { eta: -2 } }, "below the bed"],
      [square(8), { method: "characteristics" }, "needs a line"],
    ]
  ) assertThrows(() => shallowWater(grid, { depth: 1, ...options }), Error, part);
});
