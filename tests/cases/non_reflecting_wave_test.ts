import { assertAlmostEquals, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { cases, rk4, run, stableTimeStep } from "../../mod.ts";
import { largest } from "../_helpers.ts";
import { OPEN_END } from "./_instability.ts";

Deno.test("cases.nonReflectingWave() repeats an independent program", async () => {
  for (const [distance, beta, last, worst] of OPEN_END) {
    const { end } =
      (await run(cases.nonReflectingWave({ distance, beta }), { dt: 0.05, steps: 500, gauges: { end: [1] } })).gauges;
    assertAlmostEquals(end.at(25), last, 1e-8);
    assertAlmostEquals(largest(end.values.map((u, k) => k > 400 ? u - Math.sin(end.time[k] - 1) : 0)) / worst, 1, 1e-6);
  }
});

Deno.test("cases.nonReflectingWave() is stable to the limit of its filter, at steps that do not divide its delay", async () => {
  assertAlmostEquals(stableTimeStep(cases.nonReflectingWave({ beta: -0.1875 })), 0.05, 1e-7);
  assertAlmostEquals(stableTimeStep(cases.nonReflectingWave({ beta: 0 })), 0.1, 1e-7);
  const model = cases.nonReflectingWave();
  const whole = await run(model, { steps: 2000 });
  assertLess(whole.diagnostics.error, 0.005);
  const rest = await run(model, { from: await run(model, { steps: 33 }), steps: 2000 });
  assertEquals(rest.fields.u.values.data, whole.fields.u.values.data);
});

Deno.test("cases.nonReflectingWave() refuses a weight of the wrong sign, and other schemes", async () => {
  assertThrows(() => cases.nonReflectingWave({ beta: 0.02 }), RangeError, "weight is negative");
  assertThrows(() => cases.discontinuousGrid({ beta: -0.02 }), RangeError, "weight is positive");
  await assertRejects(
    () => run(cases.nonReflectingWave(), { scheme: rk4(), steps: 1 }),
    RangeError,
    "leave out scheme",
  );
});
