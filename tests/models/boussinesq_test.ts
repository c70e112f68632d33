import { assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { boussinesq, cases, dispersion, km, planeGrid, run, scheme, stableTimeStep } from "../../mod.ts";
import { errorOf } from "../_helpers.ts";
import { assertPassed } from "../verify/checks.ts";
import { explicitColumn, smallShear } from "../verify/implicit/boussinesq.ts";

const QUIET = { backend: "wasm", threads: 1, progress: false };
const slice = (size, extent, periodic = [true, false]) => planeGrid({ size, extent, periodic });

Deno.test("shearWaves() gives the known waves, and the printed limits of explicit buoyancy", async () => {
  await assertPassed(smallShear({ backend: "wasm" }));
  await assertPassed(explicitColumn());
});

Deno.test("boussinesq() has the sound and gravity waves of the exact dispersion relation", () => {
  const [N, c, U, k, l] = [0.01, 300, 10, 3e-4, 4e-4];
  const model = boussinesq(slice([4, 4], [40, 40], [true, true]), { buoyancyFrequency: N, soundSpeed: c, wind: U });
  const { modes } = dispersion(model, { direction: Math.atan2(l, k) * 180 / Math.PI, wavenumbers: [5e-4] });
  const half = (c * c * (k * k + l * l) + N * N) / 2, gap = Math.sqrt(half ** 2 - (N * c * k) ** 2);
  const [sound, gravity] = [Math.sqrt(half + gap), Math.sqrt(half - gap)];
  [sound, gravity, -gravity, -sound].forEach((omega, mode) =>
    assertAlmostEquals((modes[mode].frequency[0] - U * k) / omega, 1, 1e-4)
  );
});

Deno.test("relaxation draws the mean wind back at its rate, spares the waves, and resumes bit for bit", async () => {
  const u = (x, z) => 5 + z / km + 1e-6 * Math.cos(2 * Math.PI * x / (4 * km));
  const model = boussinesq(slice([40, 3], [4 * km, 3 * km]), { wind: 5, relaxation: 1e-3, initial: { u } });
  const whole = await run(model, { ...QUIET, dt: 5, until: 500 });
  assertLess(errorOf(whole.fields.u, (_, z) => 5 + z / km * Math.exp(-0.5)), 1e-4 * 2.5);
  const rest = await run(model, { ...QUIET, from: await run(model, { ...QUIET, dt: 5, until: 200 }), until: 500 });
  assertEquals(rest.fields.u.values.data, whole.fields.u.values.data);
  const sound = boussinesq(slice([40, 3], [4 * km, 3 * km]), { relaxation: 1, initial: { u: (x) => u(x, 0) - 5 } });
  const { values } =
    (await run(sound, { ...QUIET, scheme: scheme("fractional step"), dt: 0.5, steps: 9, allowUnstable: true })).budgets
      .waveEnergy;
  assertAlmostEquals(values[1] / values[0], 1, 1e-6);
});

Deno.test("still air has a default step, under which a warm bubble loses no more than a little energy", async () => {
  const b = (x, z) => 0.02 * Math.exp(-((x - 5 * km) ** 2 + (z - 2 * km) ** 2) / 4e6);
  const { values } =
    (await run(boussinesq(slice([16, 8], [10 * km, 5 * km]), { initial: { b } }), { ...QUIET, until: 600 }))
      .budgets.waveEnergy;
  assertAlmostEquals(values.at(-1) / values[0], 0.95, 0.05);
});

Deno.test("boussinesq() and shearWaves() name what is wrong", () => {
  assertThrows(() => boussinesq(slice([8], [1], [true])), RangeError, "y is the height");
  assertThrows(() => boussinesq(slice([8, 8], [1, 1], [false, false]), { wind: 3 }), RangeError, "periodic along x");
  assertThrows(() => stableTimeStep(boussinesq(slice([8, 8], [1, 1])), scheme("ADI")), RangeError, "it takes IMEX");
  assertThrows(() => cases.shearWaves({ buoyancy: "implict" }), RangeError, 'did you mean "implicit"');
});
