import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import { BlowUpError, planeGrid, quasiGeostrophic, run } from "../../mod.ts";
import { errorOf, observedOrder } from "../_helpers.ts";

const { PI, cos, exp, sin, sqrt } = Math;
const QUIET = { backend: "wasm", threads: 1, progress: false };

Deno.test("quasiGeostrophic() converges at second order on a Rossby wave in a channel", async () => {
  const wave = (t) => (x, y) => exp(-0.1 * 2 / 6 * t - 0.01 * 4 / 6 * t) * sin(y) * cos(x + 3 / 6 * t);
  const errors = [];
  for (const n of [8, 16]) {
    const grid = planeGrid({ size: [2 * n, n], extent: [2 * PI, PI], periodic: [true, false] });
    const model = quasiGeostrophic(grid, {
      beta: 3,
      deformationRadius: 0.5,
      linearDrag: 0.1,
      viscosity: 0.01,
      initial: { psi: wave(0) },
    });
    errors.push(errorOf((await run(model, { ...QUIET, until: 2 })).fields.psi, wave(2)));
  }
  assertAlmostEquals(observedOrder(...errors), 2, 0.1);
});

Deno.test("each Jacobian keeps what it is named for, and only that", async () => {
  const grid = planeGrid({ size: [12, 12], extent: [2 * PI, 2 * PI], periodic: [true, true] });
  const psi = (x, y) => sin(x) * cos(2 * y) + cos(3 * x + y) / 3 + sin(x - y + 1) + sin(2 * x) / 2;
  for (
    const [jacobian, kept] of Object.entries({
      arakawa: ["energy", "enstrophy"],
      energy: ["energy"],
      enstrophy: ["enstrophy"],
      neither: [],
    })
  ) {
    const { budgets } = await run(quasiGeostrophic(grid, { jacobian, initial: { psi } }), {
      ...QUIET,
      dt: 0.005,
      steps: 100,
    });
    for (const [name, { values }] of Object.entries(budgets)) {
      (kept.includes(name) ? assertLess : assertGreater)(
        Math.abs(values[1] / values[0] - 1),
        1e-8,
        `${name} under ${jacobian}`,
      );
    }
  }
});

Deno.test("a weak wind spins up Stommel's gyre, and the run resumes bit for bit", async () => {
  const [drag, curl] = [0.2, 1e-7];
  const model = quasiGeostrophic(planeGrid({ size: [24, 16], extent: [1, 1] }), {
    beta: 1,
    linearDrag: drag,
    forcing: (_, y) => -curl * sin(PI * y),
  });
  const [a, b] = [1, -1].map((sign) => -1 / (2 * drag) + sign * sqrt(1 / (2 * drag) ** 2 + PI ** 2));
  const share = (1 - exp(b)) / (exp(a) - exp(b));
  const exact = (x, y) => curl / (drag * PI ** 2) * sin(PI * y) * (1 - share * exp(a * x) - (1 - share) * exp(b * x));
  const whole = await run(model, { ...QUIET, dt: 2, until: 60 });
  assertLess(errorOf(whole.fields.psi, exact), 0.01 * exact(0.3, 0.5));
  const rest = await run(model, { ...QUIET, from: await run(model, { ...QUIET, dt: 2, until: 50 }), until: 60 });
  assertEquals(rest.fields.v.values.data, whole.fields.v.values.data);
});

Deno.test("the step follows a flow that forcing spins up from rest, and a step too long is a blow-up", async () => {
  const forcing = (x, y) => sin(PI * x) * sin(PI * y) + sin(2 * PI * x) * sin(3 * PI * y);
  const model = quasiGeostrophic(planeGrid({ size: [12, 12], extent: [1, 1] }), { forcing, linearDrag: 0.05 });
  const [free, fine] = [await run(model, { ...QUIET, until: 8 }), await run(model, { ...QUIET, until: 8, dt: 0.05 })];
  assertAlmostEquals(free.diagnostics.energy / fine.diagnostics.energy, 1, 0.01);
  await assertRejects(() => run(model, { ...QUIET, dt: 40, steps: 30 }), BlowUpError);
});

Deno.test("quasiGeostrophic() names what is wrong", () => {
  assertThrows(() => quasiGeostrophic(planeGrid({ size: [8], extent: [1] })), RangeError, "must be a plane");
  assertThrows(() => quasiGeostrophic(planeGrid({ size: [8, 1], extent: [1, 1] })), RangeError, "2×2 wet cells");
  assertThrows(
    () => quasiGeostrophic(planeGrid({ size: [8, 8], extent: [1, 1] }), { jacobian: "Arakawa" }),
    RangeError,
    '"arakawa"',
  );
});
