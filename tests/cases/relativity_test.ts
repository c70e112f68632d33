import { assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { cases, scheme, solve } from "../../mod.ts";
import { difference, observedOrder } from "../_helpers.ts";
import { degenerate, plainLeapfrog } from "./_instability.ts";

Deno.test("the exact solutions of Kasner and Schwarzschild satisfy their equations", () => {
  for (
    const problem of [cases.kasner(), cases.kasner({ form: "exponential" }), cases.schwarzschildOrbit({ radius: 7 })]
  ) {
    const { y, time } = solve(problem, { dt: 0.005, until: 5 });
    assertLess(difference(y, problem.exact(time)), 1e-7);
    assertLess(Math.abs(problem.residual(y, time)), 1e-9);
  }
});

Deno.test("cases.schwarzschildOrbit() keeps the energy of an eccentric orbit", () => {
  const { f, residual } = cases.schwarzschildOrbit();
  const y0 = [10, 0, 0.1, 0.4];
  assertAlmostEquals(residual(solve({ y0, f }, { dt: 0.1, until: 300 }).y, 0), residual(y0, 0), 1e-10);
});

Deno.test("cases.gowdy() has the exact state of an independent program, and converges to it at second order", () => {
  const state = cases.gowdy({ size: 10 }).exact(2).filter((_, k) => k % 10 === 6);
  const expected = [2.2718019742, 1.76071684303, 1.97013064784, -1.04032483804, 0.179075340714, -0.495057301567];
  assertLess(difference(state, expected), 1e-10);
  const [coarse, fine] = [24, 48].map((size) => {
    const waves = cases.gowdy({ size });
    return waves.error(solve(waves, { dt: 0.25 / size, until: 2 }).y, 2);
  });
  assertAlmostEquals(observedOrder(coarse, fine), 2, 0.1);
});

Deno.test("plain leapfrog crashes where an independent program does, and delousing carries it on", () => {
  const kasner = cases.kasner();
  assertAlmostEquals(plainLeapfrog(kasner, 0.1, degenerate).crash, 39.1, 0.05);
  assertAlmostEquals(plainLeapfrog(cases.kasner({ form: "exponential" }), 0.1, degenerate).crash, 6.8, 0.05);
  const constrained = cases.kasner({ form: "exponential", constrained: true });
  assertAlmostEquals(plainLeapfrog(constrained, 0.1, degenerate).crash / 6.8, 2.4, 0.1);
  assertLess(constrained.error(solve(constrained, { dt: 0.01, until: 3 }).y, 3), 1e-9);
  assertAlmostEquals(plainLeapfrog(cases.gowdy({ size: 30 }), 0.01, degenerate).crash, 10.86, 0.005);
  const deloused = scheme("deloused leapfrog", { monitor: kasner.residual });
  const { y, repairs } = solve(kasner, { scheme: deloused, start: "midpoint", dt: 0.1, until: 1000 });
  assertAlmostEquals(kasner.error(y, 1000), 0.018016, 1e-5);
  assertEquals(repairs, 192);
});

Deno.test("the cases of relativity refuse what has no solution", () => {
  assertThrows(() => cases.kasner({ form: "linear" }), RangeError, "form");
  assertThrows(() => cases.gowdy({ size: 2 }), RangeError, "size");
  assertThrows(() => cases.schwarzschildOrbit({ radius: 3 }), RangeError, "above 3");
});
