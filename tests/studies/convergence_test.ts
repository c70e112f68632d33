import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { convergence, pde, planeGrid } from "../../mod.ts";
import { RICCATI } from "../schemes/_problems.ts";

Deno.test("convergence() finds the same errors with its own reference as with the exact solution", async () => {
  const options = { schemes: ["Euler", "Jameson", "AB3", "RK4"], until: 1, steps: [10, 20, 40] };
  const [own, exact] = [await convergence(RICCATI, options), await convergence(RICCATI, { ...options, exact: [0.5] })];
  own.results.forEach(({ order, trials }, k) => {
    assertAlmostEquals(order, k + 1, 0.2);
    assertAlmostEquals(trials[2].error / exact.results[k].trials[2].error, 1, 1e-3);
  });
  assertAlmostEquals(exact.results[1].trials[2].error, 6.55465e-6, 1e-11);
  assertEquals(own.results.map(({ trials }) => trials[2].work), [40, 160, 46, 160]);
});

Deno.test("on a stiff problem convergence() takes an implicit reference, and reports a run that blows up", async () => {
  const stiff = { y0: [1], f: (t, [y], dydt) => dydt[0] = -1e5 * (y - Math.cos(t)) - Math.sin(t) };
  const { results } = await convergence(stiff, { schemes: ["backward Euler", "RK4"], until: 1, steps: [30, 60] });
  assertEquals(results[1].trials[1].error, Infinity);
  assertAlmostEquals(results[0].trials[1].error, Math.cos(1) / 120e5, 1e-5);
});

Deno.test("convergence() measures a model's field against a function of position", async () => {
  const rod = pde(planeGrid({ size: [4], extent: [1] }), {
    fields: { T: "centre" },
    equations: "dt(T) = -x * T",
    initial: { T: 1 },
  });
  const options = { schemes: ["trapezoidal"], until: 1, steps: [10, 30], exact: (x) => Math.exp(-x) };
  assertAlmostEquals((await convergence(rod, options)).results[0].order, 2, 0.01);
  await assertRejects(() => convergence(rod, { ...options, steps: [30, 10] }), RangeError, "must ascend");
  await assertRejects(() => convergence(rod, { ...options, field: "TT" }), RangeError, 'did you mean "T"');
});
