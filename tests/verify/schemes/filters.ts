// Explicit schemes and time filters: the tables of Durran, Williams, Young et al., Li and Trenchea, Guzel and Trenchea.
import { bisect, complex } from "../../../lib/numerics/mod.ts";
import {
  amplificationFactors,
  analyse,
  decayLimit,
  matrixStability,
  multistep,
  oscillationLimit,
  pde,
  planeGrid,
  scheme,
  solve,
  stableTimeStep,
} from "../../../mod.ts";
import { imaginary, real } from "../../schemes/_problems.ts";
import { atMost, near, same } from "../checks.ts";

const DURRAN = "Durran 1991", COMPUTED = "recomputed";

// Name, order, storage, efficiency, amplitude and phase terms as [power, coefficient], largest ωΔt and κΔt.
// His storage factors are upper limits: the two ABM schemes, printed with 4 and 5, need one array less.
const TABLE_1 = [
  ["forward", 1, 2, 0, [2, "1/2"], [2, "-1/3"], 0, 2],
  ["backward", 1, undefined, Infinity, [2, "-1/2"], [2, "-1/3"], Infinity, Infinity],
  ["Matsuno", 1, 2, 0.5, [2, "-1/2"], [2, "2/3"], 1, 1],
  [["Asselin", { nu: 0.4 }], 1, 3, 0.816, [2, "-1/8"], [2, "7/24"], 0.816497, 1 / 3],
  ["leapfrog", 2, 2, 1, [], [2, "1/6"], 1, 0],
  ["Heun", 2, 2, 0, [4, "1/8"], [2, "1/6"], 0, 2],
  ["AB2", 2, 3, 0, [4, "1/4"], [2, "5/12"], 0, 1],
  ["trapezoidal", 2, undefined, Infinity, [], [2, "-1/12"], Infinity, Infinity],
  ["Magazenkov", 2, 3, 0.67, [4, "-1/4"], [2, "1/6"], 2 / 3, 2 / 3],
  ["Kurihara", 2, 3, 0.71, [4, "-1/4"], [2, "-1/12"], Math.SQRT2, 1],
  ["Young's method A", 2, 3, 0, [6, "1/128"], [2, "1/24"], 0, 3.087378],
  ["Williamson", 3, 2, 0.58, [4, "-1/24"], [4, "1/30"], Math.sqrt(3), 2.512745],
  ["ABM3", 3, 3, 0.6, [4, "-19/144"], [4, "1243/8640"], 1.2, 2.4],
  ["AM3", 3, undefined, 0, [4, "1/24"], [4, "-11/720"], 0, 6],
  ["AB3", 3, 4, 0.72, [4, "-3/8"], [4, "289/720"], 0.723627, 6 / 11],
  ["RK4", 4, 3, 0.7, [6, "-1/144"], [4, "-1/120"], 2.828427, 2.785294],
  ["ABM4", 4, 4, 0.59, [6, "-265/1536"], [4, "-329/2880"], 1.178472, 1.934608],
  ["AM4", 4, undefined, 0, [6, "1/48"], [4, "19/720"], 0, 3],
  ["AB4", 4, 5, 0.43, [6, "-13/24"], [4, "-251/720"], 0.429987, 0.3],
];

export const moduli = (one, z, zImplicit?) => amplificationFactors(one, z, zImplicit).map(complex.modulus);
const RAW = (nu, alpha) => scheme("RAW", { nu, alpha });
const termOf = (term) => term ? [term.power, term.text] : [];

function* durran() {
  for (const [name, order, storage, efficiency, amplitude, phase, omega, kappa] of TABLE_1) {
    const ours = analyse(scheme(...[name].flat()));
    const label = `Table 1, ${ours.scheme.name}`;
    const found = [ours.order, ours.storage, termOf(ours.amplitudeError), termOf(ours.phaseError)];
    const source = ours.scheme.name.startsWith("ABM") ? `${DURRAN}, who allows one more array` : DURRAN;
    yield same(
      `${label}: order, storage, amplitude, phase`,
      source,
      found.join("; "),
      [order, storage, amplitude, phase].join("; "),
    );
    yield near(`${label}: efficiency`, DURRAN, ours.efficiency, efficiency, 0.01);
    yield near(`${label}: largest ωΔt`, COMPUTED, ours.oscillationLimit, omega, 1e-6);
    yield near(`${label}: largest κΔt`, COMPUTED, ours.decayLimit, kappa, 1e-6);
  }
  for (const [z, expected, label] of [[imaginary, 0.676, "ωΔt"], [(x) => real(-x), 0.359, "κΔt"]]) {
    const physicalLeads = (x) => moduli(scheme("AB3"), z(x)).every((size, _, [physical]) => size <= physical);
    yield near(
      `AB3: ${label} at which a computational mode overtakes`,
      DURRAN,
      bisect(physicalLeads, 0.1, 0.8),
      expected,
      5e-4,
    );
  }
  const trapezoidalAB3 = Math.max(...moduli(scheme("T1-AB3"), imaginary(0.1), imaginary(2)));
  yield near("AB3 with the trapezoidal rule grows", COMPUTED, trapezoidalAB3, 1.029028, 1e-6);
}

function* williams() {
  for (
    const [nu, alpha] of [[0.1, 0.53], [0.1, 0.51], [0.2, 0.53], [0.08, 1], [0.1, 1], [0.12, 1], [0.2, 1], [0.01, 0.75]]
  ) {
    const [one, tilt] = [RAW(nu, alpha), 2 * alpha - 1];
    yield near(
      `${one.name}: largest ωΔt`,
      "closed form",
      oscillationLimit(one),
      Math.sqrt(tilt * (2 - nu) / (2 + nu * tilt)) / alpha,
      1e-6,
    );
    yield near(`${one.name}: largest κΔt`, "closed form", decayLimit(one), 2 * nu / (2 + nu * tilt), 1e-6);
    yield near(
      `${one.name}: p² in |A|`,
      "Williams 2011",
      analyse(one).amplitudeError.value,
      -nu * tilt / (4 - 2 * nu),
      1e-14,
    );
  }
  yield near(
    "RAW with α = 1/2: p⁴ in |A|",
    "Williams 2011",
    analyse(RAW(0.1, 0.5)).amplitudeError.value,
    0.1 / (4 * 1.9 ** 2),
    1e-14,
  );
  yield near("RAW with α = 1/2 grows at any step", "Williams 2011", oscillationLimit(RAW(0.1, 0.5)), 0, 0);
  const loss = (alpha) => 1 - moduli(RAW(0.1, alpha), imaginary(0.4))[0];
  yield near(
    "RAW: amplitude error at α = 0.55 over that at 0.53",
    "Young et al., 3.9",
    loss(0.55) / loss(0.53),
    3.897569,
    1e-6,
  );
  const damped = matrixStability(RAW(0.1, 0.5), { f: [[{ re: Math.log(0.8) / 10, im: 2 * Math.PI }]] });
  yield near(
    "RAW on a damped oscillator: largest ωΔt",
    "Young et al., 0.7",
    2 * Math.PI * damped.limit,
    0.713207,
    1e-6,
  );
  for (
    const [alpha, left, gridWave] of [[1, 0.855709, 0.995574427], [0.53, 0.990696, 0.999936246], [
      0.5,
      1.000002,
      1.000213196,
    ]]
  ) {
    const [physical] = moduli(RAW(0.1, alpha), imaginary(0.4 * Math.sin(Math.PI / 200)));
    yield near(`RAW(α = ${alpha}): amplitude after 150 periods`, COMPUTED, physical ** 150000, left, 1e-5);
    yield near(
      `RAW(α = ${alpha}): growth of the grid wave`,
      COMPUTED,
      Math.max(...moduli(RAW(0.1, alpha), imaginary(0.4))),
      gridWave,
      1e-8,
    );
  }
  yield near(
    "RA at a Courant number of 1/2",
    "Young et al., 1.3",
    Math.max(...moduli(RAW(0.1, 1), imaginary(1))),
    1.3132021,
    1e-7,
  );
  for (const [mode, expected] of [0.9943646031, 0.9260880282].entries()) {
    yield near(
      `RA(ν = 0.08) at ωΔt = 1/2: mode ${mode}`,
      COMPUTED,
      moduli(RAW(0.08, 1), imaginary(0.5))[mode],
      expected,
      1e-9,
    );
  }
  for (
    const [alpha, slow, fast, ...excess] of [
      [0.53, 0.5, 0, 8.88801996e-6, -0.0100052523823],
      [0.53, 0.5, 0.5, -0.000120467191717, -0.0100007084711],
      [0.5, 0.5, 0.5, 0, -0.01],
      [1, 0, 1, -0.00147074752093, -0.0085418153328],
    ]
  ) {
    const found = moduli(scheme("T2-LF-RAW", { nu: 0.01, alpha }), imaginary(slow), imaginary(fast));
    const error = Math.max(...found.map((size, k) => Math.abs(size - 1 - excess[k])));
    yield atMost(`Semi-implicit RAW(α = ${alpha}) at (${slow}, ${fast}): error of both moduli`, COMPUTED, error, 1e-10);
  }
  for (
    const [nu, alpha, limit, ratio] of [[0.01, 1, 7.053368, 1.01005], [0.2, 1, 1.5, 1.22222], [
      0.2,
      0.53,
      2.830189,
      1.01207,
    ]]
  ) {
    const one = scheme("T2-LF-RAW", { nu, alpha });
    const equal = matrixStability(one, { f: [[imaginary(1)]], implicit: [[imaginary(1)]] });
    yield near(`${one.name}: limit for equal frequencies`, "recomputed; Williams has none", equal.limit, limit, 1e-6);
    yield near(`${one.name}: least ratio that is always stable`, COMPUTED, analyse(one).xi, ratio, 1e-4);
  }
}

function* trenchea() {
  for (
    const [beta, alpha, damping, limit] of [
      [0.2, 1, 0.1016, 0.7571],
      [0.2, 0.27, 0.0015, 0.3977],
      [0.2, 0.3, 0.005, 0.6509],
      [0.2, 0.4887, 0.028, 0.9078],
      [0.2, 0.5, 0.0294, 0.9075],
      [0.4, 1, 0.3056, 0.691],
      [0.4, 0.28, 0.0036, 0.3677],
      [0.4, 0.3, 0.0091, 0.5402],
      [0.4, 0.4961, 0.0701, 0.8256],
      [0.4, 0.5, 0.0714, 0.8255],
    ]
  ) {
    const ours = analyse(scheme("hoRAW", { beta, alpha }));
    const [label, source] = [`Table 3.1, ${ours.scheme.name}`, "Guzel and Trenchea 2018"];
    yield near(`${label}: p⁴ in |A|`, source, ours.amplitudeError.value, -damping, 6e-5);
    yield near(`${label}: largest ωΔt`, source, ours.oscillationLimit, limit, 6e-5);
    yield near(`${label}: largest κΔt`, "closed form", ours.decayLimit, 4 * beta / (2 - beta + 5 * alpha * beta), 1e-6);
  }
  const { amplitudeError, phaseError } = analyse(scheme("hoRA", { beta: 0.4 }));
  yield same("hoRA(β = 0.4): amplitude", "Li and Trenchea 2014", `${termOf(amplitudeError)}`, "4,-11/36");
  yield same("hoRA(β = 0.4): phase", "recomputed; they print 0.024", `${termOf(phaseError)}`, "4,37/135");
  const orders = [34, 37].map((top) => analyse(scheme("hoRAW", { beta: 0.7, alpha: top / 49 })).order);
  yield same("hoRAW(β = 0.7): orders at α = 34/49 and 37/49", "their text, not their caption", `${orders}`, "3,2");
}

function* vanDerHouwen() {
  const source = "van der Houwen et al. 1986";
  for (let stages = 2; stages <= 7; stages++) {
    yield near(
      `Stabilised polynomial of degree ${stages}`,
      source,
      oscillationLimit(scheme("stabilised RK", { stages })),
      stages - 1,
      1e-6,
    );
  }
  for (
    const polynomial of [[1, 1, 5 / 9, 4 / 27, 4 / 81], [1, 1, 1 / 2, 19 / 108, 1 / 27, 2 / 243, 1 / 1458, 1 / 8748]]
  ) {
    const [{ re }] = amplificationFactors(scheme("stabilised RK", { stages: polynomial.length - 1 }), real(1.7));
    yield near(
      `Its value at 1.7 for degree ${polynomial.length - 1}`,
      COMPUTED,
      re,
      polynomial.reduceRight((sum, c) => 1.7 * sum + c),
      1e-13,
    );
  }
  const printed = scheme("van der Houwen PC", { polynomial: [1, -0.408, 0.272] });
  for (
    const [one, limit] of [
      [scheme("Milne-Simpson"), Math.sqrt(3)],
      [scheme("Jeltsch-Nevanlinna 3"), 0.9653],
      [scheme("Jeltsch-Nevanlinna 4"), 0.963],
      [printed, 1.9753],
    ]
  ) yield near(`${one.name}: largest ωΔt`, source, oscillationLimit(one), limit, 1e-4);
  yield same("That predictor-corrector is zero-stable", "ρ = (A − 1)²", `${analyse(printed).zeroStable}`, "false");
}

function* filteredImplicit() {
  const upwind = pde(planeGrid({ size: [8], extent: [8], periodic: [true] }), {
    fields: { c: "centre" },
    equations: "dt(c) = -dx(west(c))",
  });
  for (const tau of [0.2, 2 / 3, 1]) {
    const filteredEuler = multistep({ alpha: [1, -1 - tau / 2, tau / 2], beta: [0, 1 - tau / 2] });
    yield near(
      `Filtered upwind, τ = ${tau.toFixed(2)}: Courant limit`,
      "recomputed; printed as 1",
      stableTimeStep(upwind, filteredEuler),
      (2 - tau) / (2 + tau),
      1e-5,
    );
  }
  const stable = [-0.7, -2 / 3, 0, 2 / 3, 0.7].map((tau) =>
    analyse(scheme("filtered backward Euler", { tau })).aStable
  );
  yield same(
    "Filtered backward Euler is A-stable for |τ| ≤ 2/3",
    "Guzel and Layton 2018",
    `${stable}`,
    "false,true,true,true,false",
  );
  const cubic = { y0: [0], f: (t, _y, dydt) => dydt[0] = t * t / 2 };
  const { y } = solve(cubic, { scheme: scheme("DLN"), dt: 1, steps: 2, start: (t) => [t ** 3 / 6] });
  yield near("DLN(δ = 2/3): error G of one step on t³/6", "Zhang and Huang 2025", y[0] - 8 / 6, -2 / 15, 1e-12);
}

export default function* () {
  for (const group of [durran, williams, trenchea, vanDerHouwen, filteredImplicit]) yield* group();
}
