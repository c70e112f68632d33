import { assert, assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { ScalarStep } from "../../lib/analysis/mod.ts";
import { complex } from "../../lib/numerics/mod.ts";
import { CATALOGUE } from "../../lib/schemes/mod.ts";
import {
  amplificationFactors,
  analyse,
  compareSchemes,
  decayLimit,
  matrixStability,
  multistep,
  oscillationLimit,
  plot,
  rootLocus,
  scheme,
  solve,
  stabilityRegion,
} from "../../mod.ts";
import { random } from "../_helpers.ts";
import { imaginary, real, testEquation } from "../schemes/_problems.ts";

const { add, modulus, multiply, scale, subtract } = complex;

Deno.test("amplificationFactors() returns the three roots of Durran and Blossey's cubic", () => {
  const next = random(7);
  for (let trial = 0; trial < 30; trial++) {
    const [z, h] = [1, 20].map((size) => ({ re: -size * next(), im: size * (2 * next() - 1) }));
    const cubic = [[1, 0, -5 / 4], [-1, -23 / 12, 1], [0, 4 / 3, -3 / 4], [0, -5 / 12, 0]]
      .map(([one, slow, fast]) => add(real(one), add(scale(z, slow), scale(h, fast))));
    const roots = amplificationFactors(scheme("AI2*-AB3"), z, h);
    assertEquals(roots.length, 3);
    for (const root of roots) assertLess(modulus(cubic.reduce((sum, c) => add(multiply(sum, root), c))), 1e-11);
  }
});

Deno.test("the physical root comes first even where it is the smallest, or far from exp z", () => {
  const [physical, other] = amplificationFactors(scheme("leapfrog"), real(-3));
  assertAlmostEquals(physical.re, Math.sqrt(10) - 3, 1e-13);
  assertAlmostEquals(other.re, -Math.sqrt(10) - 3, 1e-13);
  // Semi-implicit leapfrog turns by atan(ωΔt), so at ωΔt = π its other root is the nearer to exp z.
  const [{ re, im }] = amplificationFactors(scheme("T2-LF"), real(0), imaginary(Math.PI));
  assertAlmostEquals(Math.atan2(im, re), Math.atan(Math.PI), 1e-12);
  assertEquals(amplificationFactors(scheme("AB3"), real(0)).map(modulus), [1, 0, 0]);
  assertThrows(() => amplificationFactors(scheme("backward Euler"), real(1)), RangeError, "pole");
  assertThrows(() => amplificationFactors(scheme("RK4"), 0.5), TypeError, "{ re: 0, im: 0.5 }");
});

Deno.test("for every scheme the physical root follows its series, and the region its eigenvalues", () => {
  for (const one of CATALOGUE) {
    const { modifiedEquation, amplitudeError, phaseError } = analyse(one);
    const p = 0.004;
    const [root] = amplificationFactors(one, imaginary(p));
    const sum = (parity) =>
      modifiedEquation.filter(({ power }) => power % 2 === parity)
        .reduce(
          (total, { value, power }) => total + value * p ** (power + 1) * (power % 4 === 0 || power % 4 === 3 ? 1 : -1),
          0,
        );
    assertAlmostEquals(Math.log(modulus(root)), sum(1), 1e-13, one.name);
    assertAlmostEquals(Math.atan2(root.im, root.re) - p, sum(0), 1e-13, one.name);
    assert(phaseError.power % 2 === 0 && (amplitudeError?.power ?? 0) % 2 === 0);

    const step = new ScalarStep(one.plan());
    for (const plane of ["explicit", "frequencies"]) {
      const { x, y, growth } = stabilityRegion(one, { plane, size: 9, x: [-1.03, 0.31], y: [-0.77, 0.77] });
      growth.forEach((found, at) => {
        const [across, up] = [x[at % 9], y[Math.floor(at / 9)]];
        const expected = plane === "explicit"
          ? step.growth({ re: across, im: up })
          : step.growth(imaginary(across), imaginary(up));
        if (found !== expected) assertAlmostEquals(found, expected, 1e-6 * expected, one.name);
      });
    }
  }
});

Deno.test("a run grows by the largest root, with both parts at work", () => {
  const [z, zImplicit] = [{ re: 0.05, im: 0.2 }, { re: -0.01, im: 0.15 }];
  for (const name of ["T2-LF-hoRA", "BI2*-BX3*", "ARS(4,4,3)", "Ros3-AMF", "Lie", "DLN", "Kurihara"]) {
    const [before, after] = [150, 151].map((steps) =>
      solve(testEquation(z, zImplicit), { scheme: scheme(name), dt: 1, steps }).y
    );
    const ratio = complex.divide({ re: after[0], im: after[1] }, { re: before[0], im: before[1] });
    assertLess(modulus(subtract(ratio, amplificationFactors(scheme(name), z, zImplicit)[0])), 1e-7, name);
  }
});

Deno.test("a scheme that is not zero-stable has no stable step, whatever its order", () => {
  const dahlquist = multistep({ alpha: [1, 4, -5], beta: [0, 4, 2] });
  const { linearOrder, zeroStable } = analyse(dahlquist);
  assertEquals([linearOrder, zeroStable, oscillationLimit(dahlquist), decayLimit(dahlquist)], [3, false, 0, 0]);
  const aStable = ["BDF2", "BDF3", "trapezoidal", "Ros3", "RK4", "DLN"].map((name) => analyse(scheme(name)).aStable);
  assertEquals(aStable, [true, false, true, true, false, true]);
});

Deno.test("weak growth is found however long the cycle, and exact substeps are stable at any ratio", () => {
  for (const every of [3, 404, 405, 10000]) {
    const one = scheme("deloused leapfrog", { every });
    assertEquals(oscillationLimit(one), 0);
    assert(Math.max(...amplificationFactors(one, imaginary(0.1 / Math.sqrt(every))).map(modulus)) >= 1);
  }
  assertEquals(analyse(scheme("Lie", { first: "exact", second: "exact" })).xi, 0);
});

Deno.test("matrixStability() tells weak growth from a limit, and refuses a ragged matrix", () => {
  const wave = { f: [[0, -2], [2, 0]] };
  const limits = ["AB2", "RK2", "AB5", "AM4", "RK4", "forward-backward", "BDF2"].map((name) =>
    matrixStability(scheme(name), wave).limit
  );
  assertEquals(limits.map((limit) => Number(limit.toFixed(6))), [0, 0, 0, 0, 1.414214, 1, Infinity]);
  assertThrows(() => matrixStability(scheme("RK4"), { ...wave, implicit: [[1]] }), TypeError, "of 2 rows");
  assertThrows(() => matrixStability(scheme("RK4"), {}), TypeError, "no matrix");
});

Deno.test("each result prints and draws itself", async () => {
  const one = scheme("AI2*-AB3");
  for (
    const result of [
      analyse(one),
      compareSchemes(["AB3", one]),
      stabilityRegion(scheme("leapfrog"), { size: 20 }),
      rootLocus(one, { rate: real(-1) }),
      matrixStability(one, { f: [[-1]] }),
    ]
  ) {
    assert(!/NaN|undefined/.test(`${result}`), `${result}`);
    assert((await plot(result).svg()).includes("<path"));
  }
  const many = await compareSchemes(CATALOGUE.slice(0, 9))[Symbol.for("Jupyter.display")]();
  assert(many["text/html"].includes("<table") && !many["text/html"].includes("<svg"));
});

Deno.test("limits match RAW's closed form, even where growth sets in very weakly", () => {
  for (const nu of [1e-4, 0.01, 0.3, 1]) {
    for (const alpha of [0.5001, 0.501, 0.6, 1]) {
      const exact = Math.sqrt((2 * alpha - 1) * (2 - nu) / (2 + nu * (2 * alpha - 1))) / alpha;
      // Growth under 1e-13 a step is rounding, and the growth rises through the limit with a slope of about ν p³ / 8.
      const tolerance = 1e-9 + 2e-13 / (nu * exact ** 3 / 8);
      assertAlmostEquals(oscillationLimit(scheme("RAW", { nu, alpha })), exact, tolerance, `${nu}, ${alpha}`);
    }
  }
});
