import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import {
  BlowUpError,
  cases,
  days,
  globalShallowWater,
  lonLatGrid,
  rk4,
  run,
  scheme,
  stableTimeStep,
} from "../../mod.ts";
import { difference, errorOf, largest, observedOrder } from "../_helpers.ts";
import { l2, STRANG } from "../verify/implicit/sphere.ts";

const QUIET = { backend: "wasm", threads: 1, progress: false };
const sphere = (size, x = [0, 360]) => lonLatGrid({ size, x, y: [-90, 90] });
const fieldsOf = async (model, options) => (await run(model, { ...QUIET, ...options })).fields;

Deno.test("Williamson's tests 1 and 2 have their known errors", async () => {
  for (
    const [options, dt, length, error] of [[{ test: 1, size: 72 }, 1800, 12, 0.4409847], [
      { test: 2, size: 36, tilt: 90 },
      3600,
      5,
      0.01473268,
    ]]
  ) {
    const model = cases.williamson(options);
    const [start, end] = [await fieldsOf(model, { dt, steps: 0 }), await fieldsOf(model, { dt, until: length * days })];
    assertAlmostEquals(l2(end.eta, start.eta), error, 1e-7);
  }
});

Deno.test("the tendencies over the mountain are those of an independent program", async () => {
  const [model, dt] = [cases.williamson({ size: 36 }), 1];
  const [before, after] = await Promise.all(
    [0, 1].map((steps) => fieldsOf(model, { scheme: scheme("Euler"), dt, steps })),
  );
  const held = ({ depth, u, v }) => [u.at(265, 25), v.at(265, 25), 1].map((value) => value * depth.at(265, 25));
  assertLess(
    difference(held(after).map((value, k) => value - held(before)[k]), [
      1.61023006696,
      1.75205476085,
      0.00999023407864,
    ]),
    1e-9,
  );
});

Deno.test("Ros3-AMF is of third order and Strang of second, however rotation is shared", async () => {
  const exact = await fieldsOf(cases.williamson({ test: 6, size: 12 }), { scheme: rk4(), dt: 20, until: 1600 });
  const seen = new Set();
  for (
    const [splitting, one, order] of [
      ["f1f2", undefined, 3],
      ["fhalf", undefined, 3],
      ["f1f2", scheme("Ros3"), 3],
      ...["f2f1", "f12f", "ff12"].map((name) => [name, STRANG, 2]),
    ]
  ) {
    const [model, errors] = [cases.williamson({ test: 6, size: 12, splitting }), []];
    for (const dt of [200, 100]) errors.push(l2((await fieldsOf(model, { scheme: one, dt, until: 1600 })).u, exact.u));
    assertAlmostEquals(observedOrder(...errors), order, 0.25, splitting);
    seen.add(errors[0].toPrecision(6));
  }
  assertEquals(seen.size, 6);
});

Deno.test("a layer at rest stays so, and a supercritical flow over a pole keeps its volume and its symmetry", async () => {
  const still = await fieldsOf(globalShallowWater(sphere([8, 6]), { initial: { eta: 3000 } }), { dt: 3600, steps: 5 });
  assertLess(largest(still.v.values.data), 1e-10);
  const radians = Math.PI / 180;
  const initial = {
    eta: 100,
    u: (x, y) => 60 * Math.sin(y * radians) * Math.cos(x * radians),
    v: (x) => -60 * Math.sin(x * radians),
  };
  const { fields: { eta }, budgets: { volume } } = await run(
    globalShallowWater(sphere([16, 10], [-180, 180]), { initial, coriolis: 0 }),
    { ...QUIET, steps: 8 },
  );
  assertAlmostEquals(volume.values[1] / volume.values[0], 1, 1e-14);
  assertGreater(errorOf(eta, () => 100), 1);
  assertLess(errorOf(eta, (x, y) => eta.at(180 - x, y)), 1e-9);
});

Deno.test("the explicit limit on the sphere is sharp, and a run resumes bit for bit from a file", async () => {
  const model = cases.williamson({ size: 24 }), limit = stableTimeStep(model, rk4());
  assertLess(largest((await fieldsOf(model, { scheme: rk4(), dt: 0.9 * limit, steps: 200 })).v.values.data), 30);
  await assertRejects(
    () => fieldsOf(model, { scheme: rk4(), dt: 1.15 * limit, steps: 400, allowUnstable: true }),
    BlowUpError,
  );
  const path = await Deno.makeTempFile({ suffix: ".nc" });
  await Deno.remove(path);
  await fieldsOf(model, { dt: 3600, steps: 2, checkpoint: { path } });
  assertEquals(
    (await fieldsOf(model, { from: path, steps: 4 })).u.values.data,
    (await fieldsOf(model, { dt: 3600, steps: 4 })).u.values.data,
  );
  await assertRejects(
    () => fieldsOf(cases.williamson({ size: 24, test: 6 }), { from: path, steps: 4 }),
    Error,
    "orography",
  );
  await Deno.remove(path);
});

Deno.test("Galewsky's jet has its known depths, and solid rotation its vorticity", async () => {
  const { fields: { eta }, diagnostics } = await run(cases.galewsky({ size: 180 }), {
    ...QUIET,
    scheme: rk4(),
    steps: 0,
  });
  assertAlmostEquals(eta.at(181, -45), 10158.1861705, 1e-6);
  assertAlmostEquals(eta.at(181, 45), 9646.93324184, 1e-6);
  assertAlmostEquals(diagnostics.volume / (4 * Math.PI * 6.37122e6 ** 2), 10000 + 1 / 3, 0.1);
  const { vorticity } = await fieldsOf(cases.williamson({ test: 2, size: 72, tilt: 90 }), { scheme: rk4(), steps: 0 });
  const spin = 4 * Math.PI / (12 * days);
  assertLess(
    errorOf(vorticity, (x, y) => -spin * Math.cos(x * Math.PI / 180) * Math.cos(y * Math.PI / 180)),
    0.03 * spin,
  );
});

Deno.test("globalShallowWater() and its cases name what is wrong", () => {
  const initial = { eta: 1000 };
  for (
    const [build, part] of [
      [() => globalShallowWater(sphere([8, 4], [0, 90]), { initial }), "must cover the sphere"],
      [() => globalShallowWater(sphere([9, 4]), { initial }), "even number of columns"],
      [() => globalShallowWater(sphere([8, 4]), { initial, bed: (x) => 10 * x }), "not above the bed"],
      [() => globalShallowWater(sphere([8, 4]), {}), "initial must be"],
      [() => globalShallowWater(sphere([8, 4]), { initial: {} }), "initial.eta must be"],
      [() => cases.williamson({ test: 3 }), "1, 2, 5 or 6"],
      [() => cases.williamson({ tilt: 45 }), "has no tilt"],
      [() => cases.galewsky({ size: 35 }), "must be even"],
    ]
  ) assertThrows(build, Error, part);
});
