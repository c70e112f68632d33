// Split schemes: Durran and Blossey's tables, Fulton's families, and Lanser's comparison of Ros3-AMF with Strang.
import { ScalarStep } from "../../../lib/analysis/mod.ts";
import { bisect } from "../../../lib/numerics/mod.ts";
import { analyse, matrixStability, scheme, solve } from "../../../mod.ts";
import { imaginary, testEquation } from "../../schemes/_problems.ts";
import { atMost, near, same } from "../checks.ts";
import { moduli } from "./filters.ts";

const PRINTED = "Durran and Blossey 2012", COMPUTED = "recomputed";

const growthOf = (one) => {
  const step = new ScalarStep(one.plan());
  return (slow, fast) => step.growth(imaginary(slow), imaginary(fast));
};
const evenly = (count, first, last) =>
  Array.from({ length: count }, (_, k) => first + (last - first) * k / (count - 1));

/** dy/dt = i (slow + fast) y to t = 10, from exact levels 0 to 2. */
function oscillation(one, slow, fast, steps) {
  const exact = (t) => [Math.cos((slow + fast) * t), Math.sin((slow + fast) * t)];
  // A two-step pair starts from levels 1 and 2.
  const [dt, skipped] = [10 / steps, 2 - one.startPlans("rk4").length];
  const problem = { ...testEquation(imaginary(slow), imaginary(fast)), t0: skipped * dt, y0: exact(skipped * dt) };
  const { y } = solve(problem, { scheme: one, dt, steps: steps - skipped, start: exact });
  return { y, error: Math.hypot(y[0] - exact(10)[0], y[1] - exact(10)[1]) };
}

function* pairs() {
  for (
    const [name, orders, atInfinity, decay, diagonal, withSlow, againstSlow, ...level50] of [
      ["T2-LF", "2 -1/3 2 1/6", 1, 0, 1, 1, 1, -1.04966237026, 0.329953051497],
      ["T1-AB3", "2 -1/12 3 3/8", 1, 6 / 11, 1 / 2, 1.558555, 1.045414, -0.165200507374, 0.0240483349106],
      ["MCN-AX2+", "2 -7/48 2 11/48", 1 / 3, 8 / 11, 9 / 16, 1.202266, 0.954287, 0.329248371266, -0.237800980826],
      ["AM2*-AX2*", "2 -1/3 2 1/6", 0.57735, 2 / 3, 3 / 4, 0.663765, 0.938477, -0.00473510747593, -0.0231012594102],
      ["AI2*-AB3", "2 -5/6 3 3/8", 0.774597, 6 / 11, 5 / 4, 0.814558, 0.94379, 0.0171354166081, 0.00499903041305],
      ["BDF2-BX2", "2 -1/3 2 2/3", 0, 4 / 3, 2 / 3, 0.9022, 0.826343, -0.0235914307324, 0.111805108656],
      ["BDF2-BX2*", "2 -1/3 2 1/6", 0, 0.8, 2 / 3, 0.915686, 0.893548, -0.00130655054623, 0.00268628003013],
      ["BI2*-BX3*", "2 -2/3 3 7/12", 0.5, 0.705882, 8 / 9, 0.569357, 0.886114, 1.72032113672e-5, -0.000206921034668],
    ]
  ) {
    const one = scheme(name);
    const { halves: { implicit, explicit }, growthAtInfinity, decayLimit } = analyse(one);
    const found = [implicit, explicit].map(({ order, errorConstant }) => `${order} ${errorConstant.text}`).join(" ");
    yield same(`${name}: order and error constant of each half`, COMPUTED, found, orders);
    yield near(`${name}: |A| at infinity`, COMPUTED, growthAtInfinity, atInfinity, 1e-5);
    yield near(`${name}: largest explicit κΔt`, COMPUTED, decayLimit, decay, 1e-6);
    yield near(`${name}: Table 5`, PRINTED, one.plan().stages.at(-1).diagonal ** 2, diagonal ** 2, 1e-14);
    for (const [slow, expected] of [[0.5, withSlow], [-0.5, againstSlow]]) {
      yield near(
        `${name}: largest |A| at (${slow}, 2)`,
        COMPUTED,
        Math.max(...moduli(one, imaginary(slow), imaginary(2))),
        expected,
        1e-6,
      );
    }
    const { y } = oscillation(one, 1, 5, 50);
    yield atMost(`${name}: error of level 50`, COMPUTED, Math.hypot(y[0] - level50[0], y[1] - level50[1]), 1e-10);
  }
  for (
    const [slow, fast, ...errors] of [[1, 0, 4.63889609e-4, 5.82968155e-5], [0.2, 1, 2.95277415e-2, 7.45208133e-3]]
  ) {
    for (const [k, steps] of [200, 400].entries()) {
      const { error } = oscillation(scheme("AI2*-AB3"), slow, fast, steps);
      yield near(
        `AI2*-AB3 on (${slow}, ${fast}): error with ${steps} steps`,
        COMPUTED,
        error,
        errors[k],
        1e-6 * errors[k],
      );
    }
  }
}

function* table2() {
  for (
    const [name, theta, ...expected] of [
      ["T2-LF", 0.5, 1, 1, 1, 1],
      ["T2-LF", 0.6, 0, 0, 1, 1],
      ["T2-LF-RA", 0.5, 0.91, 0.9045, 1.22, 1.2222],
      ["T2-LF-RA", 0.6, 0, 0, 1.17, 1.1702],
      ["T2-LF-RAW", 0.5, 0.43, 0.4371, 1.02, 1.0121],
      ["T2-LF-RAW", 0.6, 0, 0, 1, 1],
      ["T1-AB3", 0, 0, 0, Infinity, Infinity],
      ["AM2*-AX2*", 0, 0.76, 0.7698, 3, 3],
      ["AI2*-AB3", 0, 0.72, 0.7236, 1.23, 1.2222],
      ["BDF2-BX2", 0, 0, 0, 3, 3],
      ["BDF2-BX2*", 0, 0.67, 0.6708, 5, 5],
      ["BI2*-BX3*", 0, 0.72, 0.7219, 2.43, 2.4286],
      ["MCN-AX2+", 0, undefined, 0.536, undefined, 11],
    ]
  ) {
    const ours = analyse(scheme(name, theta ? { theta } : {}));
    for (const [k, value] of expected.entries()) {
      const [source, tolerance] = k % 2 === 0 ? [PRINTED, 0.011] : [COMPUTED, 0.002];
      if (value === undefined) continue;
      yield near(
        `Table 2, ${ours.scheme.name}: ${k < 2 ? "μ" : "ξ"}`,
        source,
        k < 2 ? ours.mu : ours.xi,
        value,
        tolerance,
      );
    }
  }
  for (const [family, low, high, edge] of [["IMEX Adams", 0.1043, 3.8529, 0], ["IMEX backward", -0.1577, 2, -1 / 4]]) {
    const stable = (c) => {
      const growth = growthOf(scheme(family, { c }));
      return evenly(401, -0.5, 0.5).every((slow) => growth(slow, 0.5 - Math.abs(slow)) <= 1 + 1e-12);
    };
    for (const [outside, expected] of [[-0.24, low], [6, high]]) {
      yield near(
        `${family}: end of the range of c that is stable on their curve`,
        PRINTED,
        bisect(stable, 1, outside, 1e-5),
        expected,
        0.003,
      );
    }
    const aStable = [edge - 0.01, edge].map((c) => analyse(scheme(family, { c })).aStable);
    yield same(`${family}: A-stable from c = ${edge}`, PRINTED, `${aStable}`, "false,true");
  }
}

const matrix = (size, entries) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entries[`${i}${j}`] ?? 0));
const advection = (size, rate) =>
  Object.fromEntries(Array.from({ length: size }, (_, k) => [`${k}${k}`, imaginary(-rate)]));

function* matrices() {
  for (
    const [across, up, buoyancyPart, ...limits] of [
      [2e3, 2e4, "f", 24.145, 17.493, 16.217],
      [2e4, 2e3, "f", 76.094, 174.926, 162.174],
      [2e3, 2e4, "implicit", 33.559, 23.321, 19.227],
    ]
  ) {
    // The unknowns are u, w, b and P.
    const [k, l, c2] = [2 * Math.PI / across, 2 * Math.PI / up, 300 ** 2];
    const parts = {
      f: advection(4, 10 * k),
      implicit: { "03": imaginary(-k), "13": imaginary(-l), "30": imaginary(-c2 * k), "31": imaginary(-c2 * l) },
    };
    Object.assign(parts[buoyancyPart], { "12": 1, "21": -1e-4 });
    for (const [at, name] of ["T2-LF", "AI2*-AB3", "BDF2-BX2*"].entries()) {
      const { limit } = matrixStability(scheme(name), { f: matrix(4, parts.f), implicit: matrix(4, parts.implicit) });
      const label = `Boussinesq waves of ${across} by ${up} m, buoyancy in ${buoyancyPart}, ${name}: longest step`;
      yield near(label, COMPUTED, limit, limits[at], 1e-3 * limits[at]);
    }
  }
  for (
    const [name, part, expected] of [["T2-LF", "implicit", 1061.03], ["T2-LF", "f", 959.25], [
      "SI2/AB3",
      "implicit",
      767.79,
    ], ["SI2/AB3", "f", 767.79]]
  ) {
    const k = 2 * Math.PI / 2e5;
    const parts = { f: advection(3, 30 * k), implicit: { "02": imaginary(-300 * k), "20": imaginary(-300 * k) } };
    Object.assign(parts[part], { "01": 1e-4, "10": -1e-4 });
    const { limit } = matrixStability(scheme(name), { f: matrix(3, parts.f), implicit: matrix(3, parts.implicit) });
    yield near(
      `Fulton's shallow water, Coriolis in ${part}, ${name}: longest step`,
      COMPUTED,
      limit,
      expected,
      1e-3 * expected,
    );
  }
}

function* fulton() {
  const fasts = evenly(60, -2, 2).map((power) => 10 ** power);
  const worst = (one, slows) => {
    const growth = growthOf(one);
    return Math.max(...fasts.map((fast) => Math.max(...slows.map((slow) => growth(slow, fast)))));
  };
  for (
    const [theta, atInfinity, most] of [
      [5 / 12, 1.716515, 2.08347919],
      [1 / 2, 1, 1.57166805],
      [9 / 16, 1 / 3, 1.29822078],
      [3 / 4, 0.57735, 1.00240879],
      [1, 0.707107, 1.00006197],
      [5 / 4, 0.774597, 1],
      [3 / 2, 0.816497, 1.00001337],
      [2, 0.866025, 1.00060248],
    ]
  ) {
    const one = scheme("SI2/AB3", { theta });
    yield near(`${one.name}: |A| at infinity`, COMPUTED, analyse(one).growthAtInfinity, atInfinity, 1e-5);
    yield near(`${one.name}: largest |A| in the strip`, COMPUTED, worst(one, evenly(101, -0.5, 0.5)), most, 1e-7);
  }
  for (
    const [theta, expected, most] of [
      [3 / 8, "4 -19/720", 2.366],
      [5 / 12, "3 -1/24", 1.717],
      [1 / 2, "3 -1/8", 1.138],
      [1, "3 -5/8", 1.192],
      [2, "3 -13/8", 1.26],
    ]
  ) {
    const one = scheme("SI3/AB3", { theta });
    const { order, errorConstant } = analyse(one).halves.implicit;
    yield same(`${one.name}: implicit order and error constant`, COMPUTED, `${order} ${errorConstant.text}`, expected);
    yield near(`${one.name}: largest |A| with no slow wave`, COMPUTED, worst(one, [0]), most, 2e-3);
  }
  yield near("backward/AB3 grows", COMPUTED, growthOf(scheme("backward/AB3"))(-0.5, 0.25), 1.0295546801, 1e-9);
  yield near("trapezoidal/AB2 grows", COMPUTED, growthOf(scheme("trapezoidal/AB2"))(0.5, 0.25), 1.091184619, 1e-9);
  const growth = growthOf(scheme("IMEX two-step", { gamma: 0, c: 3 / 4 }));
  const strip = bisect((slow) => evenly(4001, -20, 20).every((fast) => growth(slow, fast) < 1 + 1e-7), 0.5, 1.1, 1e-5);
  yield near("The two-step family at c = 3/4: stable strip", "Fulton 2004", strip, Math.sqrt(0.5) / 0.75, 1e-4);
}

/** The frequencies of the advective and the two gravity waves, exact and numerical. */
function lanserFrequencies(one, tau, k1, k2) {
  const f = 2 * 7.292e-5 * Math.SQRT1_2;
  const across = { ...advection(3, 10 * k1), "01": f, "02": imaginary(-9.8 * k1), "20": imaginary(-1e4 * k1) };
  const along = { ...advection(3, 10 * k2), "10": -f, "12": imaginary(-9.8 * k2), "21": imaginary(-1e4 * k2) };
  const waves = matrixStability(one, { f: matrix(3, across), implicit: matrix(3, along) });
  const numerical = waves.numericalRates(tau);
  return [1, 2, 0].map((at) => ({ exact: -waves.rates[at].im, re: -numerical[at].im, im: numerical[at].re }));
}

export function* lanser() {
  const [strang, amf] = [scheme("Strang", { first: "exact", second: "exact" }), scheme("Ros3-AMF")];
  // Least and greatest imaginary part, and largest phase error, of the advective wave and then of the gravity waves.
  // At τ = 1e-5 Strang's imaginary parts, here as in print, are rounding.
  for (
    const [one, tau, advective, gravity] of [
      [strang, 1e-5, [-2.105e-11, 2.106e-11, 0], [-1.056e-11, 1.059e-11, 1.069e-7]],
      [strang, 1e-4, [-2.104e-9, 2.104e-9, 0], [-1.052e-9, 1.052e-9, 1.069e-5]],
      [strang, 1e-3, [-2.11e-7, 2.11e-7, 0], [-1.055e-7, 1.055e-7, 1.071e-3]],
      [strang, 1e-2, [-2.623e-5, 2.623e-5, 0], [-1.312e-5, 1.312e-5, 0.1312]],
      [amf, 1e-5, [-1.76e-9, 0, 0], [-9.778e-7, -3.93e-7, 1.069e-11]],
      [amf, 1e-4, [-1.76e-6, 0, 3.101e-10], [-9.765e-4, -3.928e-4, 1.067e-7]],
      [amf, 1e-3, [-1.744e-3, 0, 2.612e-5], [-0.863, -0.3719, 9.527e-4]],
      [amf, 1e-2, [-0.05971, 0.01256, 0.3598], [-23.62, -20.48, 0.3562]],
    ]
  ) {
    const all = evenly(360, 0, 359 * Math.PI / 180).map((beta) =>
      lanserFrequencies(one, tau, Math.cos(beta), Math.sin(beta))
    );
    for (const [wave, expected] of [advective, gravity, gravity].entries()) {
      const parts = all.map((waves) => waves[wave].im);
      const phases = all.filter((_, degrees) => degrees % 180 !== 135).map((waves) =>
        Math.abs(waves[wave].re / waves[wave].exact - 1)
      );
      const found = [Math.min(...parts), Math.max(...parts), Math.max(...phases)];
      for (const [k, what] of ["least Im ω", "greatest Im ω", "phase error"].entries()) {
        const tolerance = 0.01 * Math.abs(expected[k]) + (k < 2 ? 2e-10 : 1e-9);
        yield near(
          `Tables 1-2, ${one.name}, τ = ${tau}, wave ${wave + 1}: ${what}`,
          "Lanser et al. 2001, recomputed",
          found[k],
          expected[k],
          tolerance,
        );
      }
    }
  }
  const { re, im } = lanserFrequencies(amf, 1e-3, 0.6, 0.8)[2];
  yield atMost(
    "Ros3-AMF: error of one complex frequency",
    COMPUTED,
    Math.hypot(re - 326.916873312, im + 0.474463923772),
    1e-8,
  );
  yield near("Ros3: |R(∞)|", "Lanser et al. 2001", analyse(scheme("Ros3")).growthAtInfinity, Math.sqrt(3) - 1, 1e-6);
}

export default function* () {
  for (const group of [pairs, table2, matrices, fulton]) yield* group();
}
