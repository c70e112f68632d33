import { assertAlmostEquals, assertEquals, assertLess, assertStringIncludes, assertThrows } from "@std/assert";
import { analyse, leapfrog, multistep, rungeKutta, scheme, solve, timeFilter } from "../../mod.ts";
import { difference, observedOrder } from "../_helpers.ts";
import { TANGLED } from "./_problems.ts";

Deno.test("a scheme typed in as coefficients steps as the catalogue's does", () => {
  for (
    const [own, name] of [
      [multistep({ alpha: [12, -12], beta: [0, 23, -16, 5] }), "AB3"],
      [multistep({ alpha: [1, -1], beta: [0, 23 / 12, -4 / 3, 5 / 12], implicit: [5 / 4, -1, 3 / 4] }), "AI2*-AB3"],
      [multistep({ alpha: [11, -18, 9, -2], beta: [6] }), "BDF3"],
      [rungeKutta({ a: [[0, 0], [1 / 2, 1 / 2]], b: [1 / 2, 1 / 2] }), "trapezoidal"],
      [rungeKutta({ a: [[], [1]], b: [1, 0], implicit: { a: [[], [0, 1]], b: [0, 1] } }), "backward/forward"],
      [leapfrog({ filter: timeFilter({ weights: [0.1, -0.3, 0.3, -0.1], alpha: 0.3 }) }), "hoRAW"],
    ]
  ) {
    const [mine, theirs] = [own, scheme(name)].map((one) => solve(TANGLED, { scheme: one, dt: 0.1, steps: 10 }).y);
    assertLess(difference(mine, theirs), 1e-11, name);
  }
});

Deno.test("the order of a user's scheme is found: Butcher's of five, and a filter over five levels", () => {
  const a = [[], [1 / 4], [1 / 8, 1 / 8], [0, -1 / 2, 1], [3 / 16, 0, 0, 9 / 16], [
    -3 / 7,
    2 / 7,
    12 / 7,
    -12 / 7,
    8 / 7,
  ]];
  assertEquals(analyse(rungeKutta({ a, b: [7, 0, 32, 12, 32, 7].map((weight) => weight / 90) })).order, 5);
  // These weights cancel the error of third order only where the equations are linear.
  const one = leapfrog({ filter: timeFilter({ weights: [15, -56, 78, -48, 11].map((weight) => weight / 53) }) });
  assertEquals([analyse(one).order, analyse(one).linearOrder], [3, 4]);
  const [coarse, middle, fine] = [400, 800, 1600].map((steps) =>
    solve(TANGLED, { scheme: one, dt: 1 / steps, steps }).y
  );
  assertAlmostEquals(observedOrder(difference(coarse, middle), difference(middle, fine)), 3, 0.15);
});

Deno.test("inconsistent coefficients are refused with the sum that is wrong", () => {
  for (
    const [build, part] of [
      [() => multistep({ alpha: [1, -0.9], beta: [0, 1] }), "alpha must sum to 0"],
      [() => multistep({ alpha: [1, 0, -1], beta: [0, 1] }), "beta must sum to 2"],
      [() => multistep({ alpha: [1, -2, 1], beta: [0, 1, -1] }), "first derivative"],
      [() => multistep({ alpha: [0, 1, -1], beta: [0, 1] }), "alpha[0]"],
      [() => multistep({ alpha: [1, -1], beta: [3 / 2, -1 / 2], implicit: [1] }), "beta[0] must be 0"],
      [() => multistep({ alpha: [1, -1], beta: [0, 1], implicit: [0.6, 0.5] }), "implicit must sum to 1"],
      [() => rungeKutta({ a: [[], [0.5]], b: [0.333, 0.666] }), "must sum to 1"],
      [() => rungeKutta({ a: [[0.25, -0.04], [0.54, 0.25]], b: [0.5, 0.5] }), "one at a time"],
      [() => rungeKutta({ a: [[1]], b: [1], implicit: { a: [[1]], b: [1] } }), "earlier stages only"],
      [() => timeFilter({ weights: [0.1, -0.1, 0.1] }), "would move a constant"],
      [() => timeFilter({ weights: [0.1, -0.1, 0] }), "would bend a straight line"],
      [() => leapfrog({ theta: 2 }), "theta must be"],
    ]
  ) assertThrows(build, RangeError, part);
});

Deno.test("schemes print as a textbook would", () => {
  assertStringIncludes(scheme("BDF2").toString(), "3/2 y[n+1] − 2 y[n] + 1/2 y[n−1] = Δt (f[n+1])");
  assertStringIncludes(scheme("AM4").toString(), "3/8 f[n+1] + 19/24 f[n] − 5/24 f[n−1] + 1/24 f[n−2]");
  assertStringIncludes(scheme("Williamson RK3").toString().replace(/ +/g, " "), "3/4 │ -3/16 15/16");
  assertStringIncludes(scheme("DLN").toString(), "Δt f(5/9 y[n+1] + 2/9 y[n] + 2/9 y[n−1])");
  assertStringIncludes(scheme("T2-LF", { theta: 0.6 }).toString(), "2Δt (f[n] + 3/5 L[n+1] + 2/5 L[n−1])");
});

Deno.test("a tableau's stage times are checked, and weights copied to few decimals are pointed out", () => {
  const ralston = { a: [[0, 0], [2 / 3, 0]], b: [1 / 4, 3 / 4] };
  assertEquals(analyse(rungeKutta({ ...ralston, c: [0, 2 / 3] })).order, 2);
  assertThrows(() => rungeKutta({ ...ralston, c: [0, 1 / 2] }), RangeError, "a[1] must sum to 0.5");
  const notes = [2 / 3, 0.66666667].map((a) => `${analyse(rungeKutta({ ...ralston, a: [[], [a]] }))}`);
  assertEquals(notes.map((text) => text.includes("rounded weights")), [false, true]);
});
