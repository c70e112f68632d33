import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import {
  BlowUpError,
  cases,
  days,
  globalShallowWater,
  lonLatGrid,
  pde,
  planeGrid,
  rk4,
  run,
  scheme,
  stableTimeStep,
} from "../../mod.ts";
import { FLUXES, osher } from "../../lib/models/globe/equations.ts";
import { difference, errorOf, largest, observedOrder, random } from "../_helpers.ts";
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

/** The tendencies of Hu, Hv and H at a place. */
async function tendencies(model, x, y) {
  const [before, after] = await Promise.all(
    [0, 1].map((steps) => fieldsOf(model, { scheme: scheme("Euler"), dt: 1, steps })),
  );
  const held = ({ depth, u, v }) => [u.at(x, y), v.at(x, y), 1].map((value) => value * depth.at(x, y));
  return held(after).map((value, k) => value - held(before)[k]);
}

Deno.test("the tendencies at a pole and over the mountain are those of an independent program", async () => {
  const polar = await tendencies(cases.williamson({ test: 2, size: 36, tilt: 90 }), 195, 85);
  assertLess(difference(polar, [0.03318316685, -0.49290880289, -0.00056011433]), 1e-9);
  assertAlmostEquals((await tendencies(cases.williamson({ size: 36 }), 265, 25))[2], 0.00999023407864, 1e-9);
});

Deno.test("Osher's flux is right for subcritical flow and through either sonic point", async () => {
  for (
    const [left, right, flux] of [
      [[8000, 20, 5], [7900, 10, -3], [323401436.362, 678027.334208, 135605.466842]],
      [[2, 3, 1], [0.5, 4, -2], [37.3275906792, 6.2962111095, 6.2962111095]],
      [[0.6, -5, 1], [2, -2, 3], [26.2405049284, -14.5013090204, -4.83376967346]],
    ]
  ) {
    const held = (k) => (x) => (x < 1 ? left : right)[0] * (k > 0 ? (x < 1 ? left : right)[k] : 1);
    const outputs = ["pushX", "carryX", "massX"];
    const jump = pde(planeGrid({ size: [2], extent: [2], periodic: [true] }), {
      fields: { eta: "centre", Hu: "centre", Hv: "centre" },
      parameters: { g: 9.80616, bed: 0 },
      equations: `${FLUXES}; leftX(q) = west(q); rightX(q) = east(q); ${osher("X", "Hu", "Hv")}
        dt(eta) = -dx(massX); dt(Hu) = -dx(pushX); dt(Hv) = -dx(carryX)`,
      initial: { eta: held(0), Hu: held(1), Hv: held(2) },
      outputs,
    });
    const fields = await fieldsOf(jump, { backend: "reference", dt: 1, steps: 0, allowUnstable: true });
    outputs.forEach((name, k) => assertAlmostEquals(fields[name].at(1) / flux[k], 1, 1e-10, name));
  }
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

Deno.test("a layer at rest stays so over any bed, and a supercritical flow over a pole keeps its volume and its symmetry", async () => {
  const next = random(2),
    rugged = globalShallowWater(sphere([8, 6]), { bed: () => 2500 * next(), initial: { eta: 3000 } });
  const still = await fieldsOf(rugged, { steps: 5 });
  assertLess(largest([...still.u.values.data, ...still.v.values.data]), 1e-10);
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

Deno.test("the default step carries a hump that starts from rest, on a coarse grid too", async () => {
  const eta = (x, y) => 3000 + 900 * Math.exp(-((x - 90) ** 2 + (y - 60) ** 2) / 900);
  for (const options of [{}, { coriolis: 0 }, { splitting: "fhalf" }]) {
    const model = globalShallowWater(sphere([16, 8]), { initial: { eta }, ...options });
    const { values } = (await run(model, { ...QUIET, steps: 60 })).budgets.energy;
    assertLess(values.at(-1), values[0]);
  }
  assertLess(largest((await fieldsOf(cases.galewsky({ size: 24 }), { steps: 30 })).u.values.data), 80);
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
