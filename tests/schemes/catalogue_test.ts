import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import { accuracyOf } from "../../lib/analysis/mod.ts";
import { CATALOGUE, SCHEME_NAMES } from "../../lib/schemes/mod.ts";
import { BlowUpError, decayLimit, oscillationLimit, scheme, solve } from "../../mod.ts";
import { difference, observedOrder } from "../_helpers.ts";
import { imaginary, real, TANGLED, testEquation } from "./_problems.ts";

const MEMBERS = [
  ...CATALOGUE,
  scheme("iterated Crank-Nicolson", { tolerance: 1e-13 }),
  scheme("stabilised RK", { stages: 4 }),
  scheme("restarted leapfrog", { every: 4, restart: scheme("Euler") }),
  scheme("T2-LF", { theta: 0.6 }),
  scheme("LF-RAW", { alpha: 0.5 }),
  scheme("LF-hoRAW", { beta: 0.7, alpha: 34 / 49 }),
  scheme("Strang", { first: scheme("Ros3"), second: "exact" }),
  scheme("Strang", { first: scheme("trapezoidal"), second: scheme("backward Euler") }),
  scheme("DLN", { delta: 0.3 }),
  scheme("SI3/AB3", { theta: 3 / 8 }),
];

// Richardson's extrapolation of RK4, which is good to rounding.
const converged = (until) => {
  const [coarse, fine] = [200, 400].map((steps) => solve(TANGLED, { dt: until / steps, steps }).y);
  return fine.map((value, k) => value + (value - coarse[k]) / 15);
};
const END = converged(1);

/** How much larger the solution of a test equation gets in the last quarter of a run than in the third. */
function growth(one, z, steps) {
  const peaks = [0, 0, 0, 0];
  const onStep = (_t, [x, y], step) => {
    const [quarter, size] = [Math.floor(4 * step / (steps + 1)), Math.hypot(x, y)];
    peaks[quarter] = Math.max(peaks[quarter], size);
    if (size > 1e100) return "stop";
  };
  try {
    solve(testEquation(z), { scheme: one, dt: 1, steps, onStep });
  } catch (error) {
    if (error instanceof BlowUpError) return Infinity;
    throw error;
  }
  return Math.max(...peaks) > 1e100 ? Infinity : peaks[3] / (peaks[2] + 1e-100);
}

for (const one of MEMBERS) {
  Deno.test(`${one.name} converges at its computed order, and is stable just up to its computed limits`, () => {
    const { order } = accuracyOf(one.plan());
    const steps = order >= 5 ? 40 : order >= 3 ? 160 : 1280;
    const start = order >= 5 ? converged : undefined;
    const [coarse, fine] = [steps, 2 * steps].map((steps) =>
      difference(solve(TANGLED, { scheme: one, dt: 1 / steps, steps, start }).y, END)
    );
    assertAlmostEquals(observedOrder(coarse, fine), order, 0.3, "for the order");

    for (const [limit, z] of [[oscillationLimit(one), imaginary], [decayLimit(one), (x) => real(-x)]]) {
      if (limit === 0) assertGreater(Math.max(growth(one, z(0.3), 3000), growth(one, z(0.6), 3000)), 1 + 1e-4);
      else if (limit === Infinity) { for (const far of [0.5, 4, 300]) assertLess(growth(one, z(far), 200), 1.05); }
      else {
        const inside = one.name.includes("to 1e-13") ? 0.9 : 0.98;
        assertLess(growth(one, z(inside * limit), 1000), 1.05, `inside ${limit}`);
        assertGreater(growth(one, z(1.02 * limit), 16000), 1.1, `outside ${limit}`);
      }
    }
  });
}

Deno.test("scheme() finds every name, whatever its case and dashes, and each prints its own", () => {
  SCHEME_NAMES.forEach((name, index) => {
    const found = scheme(name.toUpperCase().replaceAll("-", "–"));
    assertEquals(found.name, CATALOGUE[index].name);
    assert(found.toString().toLowerCase().startsWith(found.name.toLowerCase()));
    assert(!/NaN|undefined/.test(found.toString()), found.toString());
  });
  assertEquals(new Set(CATALOGUE.map(({ name }) => name)).size, CATALOGUE.length);
  assertEquals(scheme("Crank-Nicolson"), scheme("trapezoidal"));
});

Deno.test("scheme() answers a near miss or a bad parameter with the cure", () => {
  for (
    const [name, parameters, kind, part] of [
      ["AI2-AB3", {}, RangeError, 'did you mean "AI2*-AB3"'],
      ["Crank-Nicholson", {}, RangeError, 'did you mean "Crank-Nicolson"'],
      ["xyzzy plugh", {}, RangeError, "use one of Euler"],
      ["DLN", { delta: 2 }, RangeError, "delta must be a finite number, at least 0 and at most 1, got 2"],
      ["DLN", { detla: 1 }, TypeError, 'did you mean "delta"'],
      ["RK4", { theta: 1 }, TypeError, "takes no parameters"],
      ["LF-RAW", { nu: -1 }, RangeError, "nu must be"],
      ["Strang", { first: scheme("AB3") }, RangeError, "first must be a one-step scheme"],
      ["ICN", { iterations: 2, tolerance: 1e-8 }, TypeError, "not both"],
      ["deloused leapfrog", { gap: 5 }, TypeError, "need a monitor"],
      ["forward-backward", { order: ["u", "u"] }, RangeError, '"u" twice'],
      ["van der Houwen PC", { polynomial: [1, -0.4, 0.3] }, RangeError, "inconsistent with BDF2"],
    ]
  ) assertThrows(() => scheme(name, parameters), kind, part);
});

Deno.test("docs/schemes.md lists every name", () => {
  const page = Deno.readTextFileSync(new URL("../../docs/schemes.md", import.meta.url));
  assertEquals(SCHEME_NAMES.filter((name) => !page.includes(`\`${name}\``)), []);
});

Deno.test("scheme() knows names as the papers print them, written out or with a parameter inside", () => {
  for (
    const [printed, name, parameters] of [
      ["T2θ–LF–RAW", "T2-LF-RAW"],
      ["T2(0.6)-LF-RA", "T2-LF-RA", { theta: 0.6 }],
      ["AI2∗/AB3", "AI2*-AB3"],
      ["MCN/AX2⁺", "MCN-AX2+"],
      ["θ/AB2", "theta/AB2"],
      ["Adams-Bashforth 3", "AB3"],
      ["Adams-Bashforth-Moulton 4", "ABM4"],
      ["Runge–Kutta 4", "RK4"],
      ["Robert-Asselin-Williams filter", "LF-RAW"],
      ["Lorenz 5-cycle", "Lorenz N-cycle", { cycles: 5 }],
      ["Strang splitting", "Strang"],
      ["explicit Euler", "Euler"],
    ]
  ) assertEquals(String(scheme(printed)), String(scheme(name, parameters)));
  assertThrows(() => scheme("T2(0.6)-LF", { theta: 0.5 }), TypeError, "gives theta already");
  assertThrows(() => scheme("T2(1.6)-LF"), RangeError, "theta must be");
  assertThrows(() => scheme("Adams-Moulton 7"), RangeError, 'did you mean "AM');
});
