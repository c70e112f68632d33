// The first steps, against arithmetic done by hand for dy/dt = −y with y(0) = 1 and Δt = 1/10.
import { assertAlmostEquals, assertLess } from "@std/assert";
import { adamsBashforth, hora, leapfrog, raw, scheme, solve } from "../../mod.ts";
import { difference } from "../_helpers.ts";
import { levels } from "./_problems.ts";

const h = 0.1;
const R = 1 - h + h ** 2 / 2 - h ** 3 / 6 + h ** 4 / 24;
const DECAY = { y0: [1], f: (_t, [y], dydt) => dydt[0] = -y };

function assertLevels(options, expected, problem = DECAY) {
  const found = levels(problem, { ...options, dt: h, steps: expected.length }).slice(1).flat();
  assertLess(difference(found, expected.flat()), 1e-13, `${found} against ${expected}`);
}

Deno.test("AB3 starts with two steps of RK4, or with Euler and AB2", () => {
  const next = (a, b, c) => c - h * (23 * c - 16 * b + 5 * a) / 12;
  assertLevels({ scheme: adamsBashforth(3) }, [R, R * R, next(1, R, R * R)]);
  assertLevels({ scheme: adamsBashforth(3), start: "ramp" }, [0.9, 0.815, next(1, 0.9, 0.815)]);
});

Deno.test("leapfrog takes its first level from RK4, Euler, the midpoint rule, a scheme or the exact solution", () => {
  for (
    const [start, first] of [
      ["rk4", R],
      ["ramp", 0.9],
      ["midpoint", 0.905],
      [scheme("backward Euler"), 1 / 1.1],
      [(t) => [Math.exp(-t)], Math.exp(-h)],
    ]
  ) assertLevels({ scheme: leapfrog(), start }, [first, 1 - 2 * h * first]);
});

Deno.test("RAW reports fully filtered levels from the first on", () => {
  const w = 1 - 2 * h * R, d = 0.1 * (w - 2 * R + 1);
  const [final, provisional] = [R + 0.53 * d, w - 0.47 * d];
  const later = 0.1 * (final - 2 * h * provisional - 2 * provisional + final);
  assertLevels({ scheme: leapfrog({ filter: raw({ nu: 0.2, alpha: 0.53 }) }) }, [final, provisional + 0.53 * later]);
});

Deno.test("hoRA leaves level 1 as RK4 made it, and filters level 2", () => {
  const w = R - 2 * h * R * R;
  assertLevels({ scheme: leapfrog({ filter: hora({ beta: 0.4 }) }) }, [R, R * R + 0.2 * (w - 3 * R * R + 3 * R - 1)]);
});

Deno.test("a lagged term is taken at level n−1 by leapfrog, and with the others by AB2", () => {
  const problem = { y0: [1], f: () => {}, lagged: DECAY.f };
  assertLevels({ scheme: leapfrog() }, [R, 0.8, 0.8 * R], problem);
  assertLevels({ scheme: adamsBashforth(2) }, [R, R - h * (1.5 * R - 0.5)], problem);
});

Deno.test("BDF2 and an IMEX pair go on from their start by their formulas", () => {
  assertLevels({ scheme: scheme("BDF2") }, [R, (2 * R - 0.5) / (1.5 + h)]);
  const problem = { y0: [1], f: DECAY.f, implicit: (_t, [y], dydt) => dydt[0] = -2 * y };
  const [a, b] = [0.9 / 1.2, (0.9 / 1.2) ** 2];
  const third = (b - h * (23 * b - 16 * a + 5) / 12 - 2 * h * (-b + 0.75 * a)) / (1 + 2 * h * 1.25);
  assertLevels({ scheme: scheme("AI2*-AB3"), start: "ramp" }, [a, b, third], problem);
});

Deno.test("Magazenkov's scheme takes leapfrog and AB2 in turn, and a restart drops the older level", () => {
  const second = 1 - 2 * h * R, third = second - h * (1.5 * second - 0.5 * R);
  assertLevels({ scheme: scheme("Magazenkov") }, [R, second, third, second - 2 * h * third]);
  const restarted = scheme("restarted leapfrog", { every: 3, restart: scheme("Euler") });
  assertLevels({ scheme: restarted }, [R, second, 0.9 * second, second - 2 * h * 0.9 * second]);
});

Deno.test("forward-backward and staggered leapfrog step an oscillator as on paper", () => {
  const problem = { y0: [1, 0], f: (_t, [x, v], dydt) => dydt.set([v, -x]) };
  assertLevels({ scheme: scheme("forward-backward") }, [[1, -0.1], [0.99, -0.199]], problem);
  assertLevels({ scheme: scheme("forward-backward", { order: [1] }) }, [[0.99, -0.1], [0.9701, -0.199]], problem);
  assertLevels({ scheme: scheme("staggered leapfrog") }, [[0.995, -0.09975], [0.98005, -0.1985025]], problem);
  const unaligned = scheme("staggered leapfrog", { aligned: false, half: [0] });
  assertLevels({ scheme: unaligned }, [[0.99, -0.1], [0.9701, -0.199]], problem);
});

Deno.test("Varah's scheme takes f at the extrapolated state", () => {
  const problem = { y0: [1], f: (_t, [y], dydt) => dydt[0] = -y * y, implicit: (_t, [y], dydt) => dydt[0] = -3 * y };
  const { y } = solve(problem, { scheme: scheme("Varah"), dt: 0.1, steps: 2, start: () => [0.7] });
  assertAlmostEquals(y[0], (2 * 0.7 - 1 / 2 - 0.1 * 0.4 ** 2) / (3 / 2 + 0.3), 1e-12);
});
