import { assert, assertAlmostEquals, assertEquals, assertLess, assertStringIncludes, assertThrows } from "@std/assert";
import { BlowUpError, multistep, scheme, solve } from "../../mod.ts";
import { difference, observedOrder, withWarnings } from "../_helpers.ts";
import { RICCATI, ROBERTSON, TANGLED } from "../schemes/_problems.ts";

const DECAY = { y0: [1], f: (_t, [y], dydt) => dydt[0] = -y };

Deno.test("solve() counts from t0, records what is asked for, stops when told and changes nothing given", () => {
  const problem = { t0: 2, y0: Float64Array.of(4), f: (t, _y, dydt) => dydt[0] = 2 * t, exact: (t) => t * t };
  const solution = solve(problem, { dt: 0.1, until: 3, record: 4 });
  assertEquals([solution.step, solution.time, solution.evaluations, problem.y0[0]], [10, 3, 40, 4]);
  assertLess(difference(solution.series(0).values, [2, 2.4, 2.8, 3].map(problem.exact)), 1e-13);
  assertEquals(solve(problem, { dt: 0.1, until: 3, onStep: (_t, [y]) => y > 6 && "stop" }).step, 5);
  assertEquals([...solve(problem, { dt: 0.1, steps: 0 }).y], [4]);
  assertThrows(() => solve(problem, { dt: 0.1, steps: 1 }).series(0), RangeError, "record: true");
});

Deno.test("schemes that take unequal steps keep their order on them", () => {
  const exact = solve(TANGLED, { dt: 1 / 2000, until: 1 }).y;
  for (
    const [name, order] of [["AB2", 2], ["AB3", 3], ["AB4", 4], ["DLN", 2], ["filtered backward Euler", 2], [
      "deloused leapfrog",
      2,
    ]]
  ) {
    const [coarse, fine] = [120, 240].map((steps) => {
      const dt = (step) => [0.5, 1.5, 1][step % 3] / steps;
      return difference(solve(TANGLED, { scheme: scheme(name), dt, steps }).y, exact);
    });
    assertAlmostEquals(observedOrder(coarse, fine), order, 0.15, name);
  }
  assertThrows(() => solve(DECAY, { scheme: scheme("BDF2"), dt: () => 0.1, steps: 3 }), RangeError, "DLN");
});

Deno.test("error control keeps the error of each step near the tolerance", () => {
  for (const name of ["DLN", "filtered backward Euler", "AB3", "RK4", "Ros3"]) {
    const tolerance = { relative: 1e-12, absolute: 1e-7 };
    const { times, states, time } = solve(RICCATI, { scheme: scheme(name), tolerance, until: 5, dt: 2, record: true });
    assertEquals(time, 5);
    // What a step adds is its distance from the exact solution through the level before.
    const added = times.slice(1).map((t, k) => Math.abs(states[k + 1][0] - 1 / (1 / states[k][0] + t - times[k])));
    assertLess(Math.max(...added), 2e-7, name);
    assertLess(2e-8, added.toSorted((a, b) => a - b)[added.length >> 1], name);
  }
});

Deno.test("implicit schemes with error control cross Robertson's stiff reactions in a few hundred steps", () => {
  for (const name of ["DLN", "filtered backward Euler", "Ros3"]) {
    const { y, step } = solve(ROBERTSON, {
      scheme: scheme(name),
      tolerance: { relative: 1e-6, absolute: 1e-10 },
      until: 40,
    });
    // Hairer and Wanner (1996).
    assertLess(
      difference(y.map((value, k) => value / [0.7158270687, 9.185534765e-6, 0.2841637457][k]), [1, 1, 1]),
      1e-4,
      name,
    );
    assertAlmostEquals(y[0] + y[1] + y[2], 1, 1e-10);
    assertLess(step, 1000, name);
  }
});

Deno.test("a given Jacobian changes the cost and not the answer", () => {
  const jacobian = (_t, [, b, c], rows) => {
    rows[0].set([-0.04, 1e4 * c, 1e4 * b]);
    rows[1].set([0.04, -1e4 * c - 6e7 * b, -1e4 * b]);
    rows[2][1] = 6e7 * b;
  };
  const options = { scheme: scheme("BDF2"), dt: 0.1, until: 4 };
  const [numerical, given] = [solve(ROBERTSON, options), solve({ ...ROBERTSON, jacobian }, options)];
  const marked = solve({ y0: [1, 0, 0], f() {}, implicit: ROBERTSON.f, implicitJacobian: jacobian }, {
    ...options,
    scheme: scheme("BDF2-BX2"),
  });
  for (const other of [given, marked]) assertLess(difference(numerical.y, other.y), 1e-10);
  assertAlmostEquals(given.y[0], 0.9055187, 1e-4);
  assertLess(given.evaluations, 0.7 * numerical.evaluations);
});

Deno.test("a large stiff system is solved without its matrix, and faster with a preconditioner", () => {
  const n = 400, rate = (k) => 1 + 5 * k;
  const problem = {
    y0: new Array(n).fill(1),
    f: (_t, y, dydt) => y.forEach((value, k) => dydt[k] = -rate(k) * value + 0.5 * y[(k + 1) % n]),
  };
  const jacobian = (_t, _y, rows) => rows.forEach((row, k) => [row[k], row[(k + 1) % n]] = [-rate(k), 0.5]);
  const precondition = (_t, _y, weight) => (vector) => vector.forEach((_, k) => vector[k] /= 1 + weight * rate(k));
  const [plain, dense, helped] = [{}, { jacobian }, { precondition }]
    .map((more) => solve({ ...problem, ...more }, { scheme: scheme("backward Euler"), dt: 0.1, steps: 2 }));
  for (const other of [plain, helped]) assertLess(difference(dense.y, other.y), 1e-11);
  assertLess(helped.evaluations, plain.evaluations / 3);
});

Deno.test("a failure of Newton's method, of an iteration or of the state says so, and keeps the last good state", () => {
  const explosive = { y0: [1], f: (_t, [y], dydt) => dydt[0] = y * y };
  for (
    const [problem, options, part] of [
      [
        explosive,
        { scheme: scheme("backward Euler"), dt: 0.1 },
        "Newton's method did not converge in 30 iterations at step 6",
      ],
      [{ y0: [1], f: (_t, [y], dydt) => dydt[0] = 2 * y }, { scheme: scheme("backward Euler"), dt: 0.5 }, "singular"],
      [DECAY, { scheme: scheme("ICN", { tolerance: 1e-8 }), dt: 3 }, "fixed-point iteration did not converge"],
      [explosive, { dt: 0.1 }, "y[0] is Infinity at step 13"],
      [explosive, { tolerance: 1e-6 }, "no step meets the tolerance"],
    ]
  ) {
    const { lastGood, step } = assertThrows(() => solve(problem, { ...options, until: 6 }), BlowUpError, part);
    assert(lastGood.step === step - 1 && Number.isFinite(lastGood.y[0]));
  }
});

Deno.test("solve() refuses bad input with the cure", () => {
  const options = { dt: 0.1, steps: 2 };
  for (
    const [problem, more, part] of [
      [{ y0: [1], f: (_t, y) => [-y[0]] }, {}, "must write into its third argument"],
      [{ y0: [1], f: (_t, y) => -y[0] }, {}, "must write into its third argument"],
      [{ y0: [1], f: (_t, y) => y.map((value) => -value) }, {}, "must write into its third argument"],
      [{ ...DECAY, jacobian: () => [[-1]] }, { scheme: scheme("Ros3") }, "rows[0][0] = -1"],
      [{ ...DECAY, implict: DECAY.f }, {}, 'did you mean "implicit"'],
      [{ ...DECAY, y0: [NaN] }, {}, "y0[0] must be a finite number"],
      [DECAY, { scheme: "RK4" }, 'scheme("RK4")'],
      [DECAY, { dt: undefined }, "dt must be a positive number"],
      [DECAY, { dt: () => -1 }, "dt(0, t) must be a positive number"],
      [DECAY, { tolerance: 1e-6 }, "tolerance needs until"],
      [DECAY, { start: scheme("AB2") }, "start must be a one-step scheme"],
      [DECAY, { scheme: scheme("AB2"), start: () => [1, 2] }, "start(0.1) must be an array of 1 numbers"],
      [DECAY, { scheme: scheme("forward-backward") }, "order: [[0], [1]]"],
      [DECAY, { scheme: scheme("deloused leapfrog", { monitor: "energy" }) }, "must be a function (y, t)"],
    ]
  ) assertThrows(() => solve(problem, { ...options, ...more }), Error, part);
});

Deno.test("solve() warns once of a scheme that is not zero-stable", async () => {
  const unstable = multistep({ alpha: [1, 4, -5], beta: [0, 4, 2] });
  const [, warnings] = await withWarnings(() =>
    [1, 2].map((steps) => solve(DECAY, { scheme: unstable, dt: 0.1, steps }))
  );
  assertEquals(warnings.length, 1);
  assertStringIncludes(warnings[0], "not zero-stable");
});

Deno.test("a threshold and a gap each make a monitor delouse less often", () => {
  const repairs = (more) => {
    const one = scheme("deloused leapfrog", { monitor: ([y], t) => y - 1 / (1 + t), ...more });
    return solve(RICCATI, { scheme: one, dt: 0.2, steps: 50, start: "ramp" }).repairs;
  };
  assertLess(3, repairs({}));
  assertEquals([repairs({ threshold: 1 }), repairs({ gap: 30 })], [0, 1]);
});
