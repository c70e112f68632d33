// The runs of the papers: oscillators, pendulums, Lorenz's equations, ozone, and the advection of a spike.
import { BlowUpError, dispersion, pde, planeGrid, run, scheme, solve, stableTimeStep } from "../../../mod.ts";
import { difference } from "../../_helpers.ts";
import { imaginary, laggedLorenz, lorenz, RICCATI, testEquation } from "../../schemes/_problems.ts";
import { atMost, between, near, same } from "../checks.ts";

const COMPUTED = "recomputed";
const [RA, RAW, HORA, AB3] = ["RA", "RAW", "hoRA", "AB3"].map((name) => scheme(name));
const relative = (name, ours, expected, share) => near(name, COMPUTED, ours, expected, share * Math.abs(expected));

function outcome(problem, options) {
  try {
    return solve(problem, options);
  } catch (error) {
    if (!(error instanceof BlowUpError)) throw error;
  }
}

function* oscillators() {
  for (const [alpha, expected] of [[0, 1.039136], [0.5, 0.798749], [0.53, 0.786226], [1, 0.613648]]) {
    const options = { scheme: scheme("RAW", { nu: 0.1, alpha }), dt: 1 / 40, until: 10 };
    const { y } = solve(testEquation({ re: Math.log(0.8) / 10, im: 2 * Math.PI }), options);
    yield near(`Damped oscillator, ${options.scheme.name}: amplitude`, COMPUTED, Math.hypot(...y), expected, 1e-6);
  }
  for (
    const [one, expected] of [
      [RA, 1.26385276e-5],
      [RAW, 0.574294086],
      [scheme("hoRA", { beta: 0.1 }), 0.7029537],
      [scheme("hoRAW", { beta: 0.1, alpha: 0.27 }), 0.994201599],
    ]
  ) {
    const { y } = solve(testEquation(imaginary(1)), { scheme: one, dt: 0.2, until: 500 });
    yield relative(`Oscillator, ${one.name}: energy`, Math.hypot(...y) ** 2, expected, 1e-6);
  }
}

function* pendulums() {
  const pendulum = { y0: [0.9 * Math.PI, 0], f: (_t, [angle, v], dydt) => dydt.set([v / 49, -9.8 * Math.sin(angle)]) };
  for (const [one, expected] of [[RA, -0.229428], [RAW, 2.785311], [HORA, 2.493098]]) {
    yield near(
      `Pendulum, ${one.name}: θ(200)`,
      COMPUTED,
      solve(pendulum, { scheme: one, dt: 0.1, until: 200 }).y[0],
      expected,
      1e-6,
    );
  }
  const energy = ([angle, v]) => v * v / 2 + 9.8 * 49 * (1 - Math.cos(angle));
  for (
    const [one, expected] of [[HORA, 0.641392], [AB3, 0.570954], [scheme("hoRAW", { beta: 0.4, alpha: 0.3 }), 0.994733]]
  ) {
    const { y } = solve(pendulum, { scheme: one, dt: 0.5, until: 400 });
    yield near(`Pendulum, ${one.name}: energy left`, COMPUTED, energy(y) / energy(pendulum.y0), expected, 1e-6);
  }

  const [l, m, g, k] = [1.01, 0.1, 10, 100];
  const spring = {
    y0: [0.01, 0, 1, 0],
    f(_t, [eta, vEta, theta, vTheta], dydt) {
      dydt[1] = -g / l * (1 - Math.cos(theta)) + (1 + eta) * vTheta ** 2;
      dydt[2] = vTheta;
      dydt[3] = (-g / l * Math.sin(theta) - 2 * vEta * vTheta) / (1 + eta);
    },
    implicit: (_t, [eta, vEta], dydt) => dydt.set([vEta, -k / m * eta]),
  };
  const springEnergy = ([eta, vEta, theta, vTheta]) =>
    m * l * l * (vEta ** 2 + ((1 + eta) * vTheta) ** 2) / 2 + m * g * l * (1 - (1 + eta) * Math.cos(theta)) +
    k * ((l * eta + m * g / k) ** 2 - (l - 1) ** 2) / 2;
  yield near("Elastic pendulum: first energy", "Williams 2011, 0.47", springEnergy(spring.y0), 0.474038, 1e-6);
  for (
    const [alpha, left, ...errors] of [[1, 0.163279, 1.947e-2, 9.13e-3, 4.36e-3], [
      0.5,
      0.452155,
      -5.8e-4,
      -1.068e-4,
      -2.4e-5,
    ]]
  ) {
    const end = (dt) =>
      solve(spring, { scheme: scheme("T2-LF-RAW", { alpha }), dt, until: 10, start: scheme("Euler") }).y;
    yield near(`Elastic pendulum, α = ${alpha}: last energy`, COMPUTED, springEnergy(end(0.1)), left, 1e-6);
    for (const [at, dt] of [2e-3, 1e-3, 5e-4].entries()) {
      yield relative(
        `Elastic pendulum, α = ${alpha}, Δt = ${dt}: error of θ`,
        end(dt)[2] + 0.489157705445,
        errors[at],
        0.01,
      );
    }
  }
}

function* lorenzRuns() {
  const worstX = (problem, options, until) => {
    const steps = Math.floor(until / options.dt + 1e-9);
    const exact = solve(lorenz(), { dt: options.dt / 20, steps: 20 * steps, record: 20 }).series(0).values;
    const found = outcome(problem, { ...options, steps, record: true });
    return found ? difference(found.series(0).values, exact) : Infinity;
  };
  for (const [one, expected] of [[RA, 13.615], [RAW, 1.341], [HORA, 0.03512], [AB3, 0.04698]]) {
    yield relative(
      `Lorenz, ${one.name}: largest error of X`,
      worstX(lorenz(), { scheme: one, dt: 0.016 }, 1.5),
      expected,
      0.01,
    );
  }
  const third = scheme("hoRAW", { beta: 0.7, alpha: 34 / 49 });
  for (
    const [one, ...errors] of [[HORA, 5.149e-4, 6.497e-5, 8.159e-6], [AB3, 5.907e-4, 7.347e-5, 9.153e-6], [
      RA,
      8.81e-2,
      4.12e-2,
      1.98e-2,
    ], [third, 8.388e-4, 1.048e-4, 1.309e-5]]
  ) {
    for (const [at, steps] of [400, 800, 1600].entries()) {
      const { y } = solve(lorenz(), { scheme: one, dt: 1.5 / steps, steps });
      const error = Math.hypot(y[0] + 9.15045131389, y[1] + 8.53950813457, y[2] - 12.7537275728);
      yield relative(`Lorenz, ${one.name}: error with ${steps} steps`, error, errors[at], 0.01);
    }
  }
  for (
    const [one, dt, expected] of [[HORA, 0.029, 7.166], [HORA, 0.035, Infinity], [AB3, 0.035, 1.659], [
      AB3,
      0.045,
      Infinity,
    ], [third, 0.045, 0.829]]
  ) {
    const found = worstX(lorenz(), { scheme: one, dt }, 5);
    yield near(
      `Lorenz to t = 5, ${one.name}, Δt = ${dt}: largest error of X`,
      COMPUTED,
      found,
      expected,
      Math.min(0.01 * expected, 0.1),
    );
  }
  const plain = { scheme: scheme("leapfrog"), dt: 0.03, start: "ramp" };
  for (const [steps, expected] of [[999, -6.618745], [1000, -9.971678]]) {
    yield near(
      `Lorenz with lagged damping: X at step ${steps}`,
      COMPUTED,
      solve(laggedLorenz(), { ...plain, steps }).y[0],
      expected,
      1e-4,
    );
  }
  yield same(
    "The same with σ = r = 10 blows up",
    "Durran 1991",
    `${!outcome(laggedLorenz(10, 10), { ...plain, steps: 5000 })}`,
    "true",
  );
  for (
    const [one, expected] of [[scheme("RK4"), 1.7082e-3], [AB3, 1.7433], [scheme("RA", { nu: 0.4 }), 5.2044], [
      plain.scheme,
      6.8902,
    ]]
  ) {
    yield relative(
      `Lorenz with lagged damping, ${one.name}: largest error of X`,
      worstX(laggedLorenz(), { ...plain, scheme: one }, 1.5),
      expected,
      0.01,
    );
  }
  for (const [dt, expected] of [[5e-3, 0.8700996], [5e-5, -3.7470339]]) {
    yield near(
      `Lorenz under plain leapfrog, Δt = ${dt}: X(0.5)`,
      COMPUTED,
      solve(lorenz(), { ...plain, dt, until: 0.5 }).y[0],
      expected,
      1e-6,
    );
  }
}

function* ozone() {
  const problem = {
    y0: [0, 0, 5e11, 8e11],
    f(t, [o, no, no2, o3], dydt) {
      const [split, joined, back] = [
        0.01 * Math.max(0, Math.sin(2 * Math.PI * t / 86400)) * no2,
        0.01 * o,
        1e-16 * no * o3,
      ];
      dydt.set([split - joined, split - back, back - split, joined - back]);
    },
  };
  const until = 48 * 3600;
  for (
    const [one, dt, expected] of [[HORA, 40, 8763213825], [scheme("hoRAW", { beta: 0.4, alpha: 0.3 }), 45, 8763197931]]
  ) {
    const { y } = solve(problem, { scheme: one, dt, until });
    yield near(`Ozone, ${one.name}: NO after two days`, COMPUTED, y[1], expected, 1e3);
    yield atMost(
      `Ozone, ${one.name}: drift of the two invariants`,
      "exact",
      Math.hypot((y[1] + y[2]) / 5e11 - 1, (y[0] + y[2] + y[3]) / 13e11 - 1),
      1e-12,
    );
  }
  const diverged = outcome(problem, { scheme: HORA, dt: 45, until })?.y.reduce(
    (most, value) => Math.max(most, Math.abs(value)),
    0,
  );
  yield between("Ozone under hoRA at Δt = 45 s diverges", "k₂Δt > 4/9", diverged ?? Infinity, 1e13, Infinity);
}

function* implicitRuns() {
  for (
    const [name, start, ...errors] of [
      ["filtered backward Euler", "backward Euler", [-2.62724831e-4, -7.21246561e-5, -1.87911469e-5], [
        -7.07284017e-4,
        -1.83819273e-4,
        -4.68404978e-5,
      ]],
      ["DLN", "implicit midpoint", [-2.022281e-4, -5.12956505e-5, -1.29207668e-5], [
        -2.18140742e-4,
        -5.54900335e-5,
        -1.3995106e-5,
      ]],
    ]
  ) {
    for (const [at, steps] of [20, 40, 80].entries()) {
      for (const [uneven, dt] of [1 / steps, (step) => (1 + step % 2) / (1.5 * steps)].entries()) {
        const { y } = solve(RICCATI, { scheme: scheme(name), start: scheme(start), dt, steps });
        yield relative(
          `${name}, ${steps} ${uneven ? "alternating" : "equal"} steps: error`,
          y[0] - 0.5,
          errors[uneven][at],
          1e-6,
        );
      }
    }
  }
}

/** Kasner's universe, with the lapse √g₃₃: three metric components and three of the curvature, from t = 1. */
const KASNER = {
  t0: 1,
  y0: [1, 1, 1, -1 / 2, -1 / 2, 1 / 4],
  f(_t, y, dydt) {
    const [lapse, k] = [Math.sqrt(y[2]), [0, 1, 2].map((i) => y[i + 3] / y[i])];
    for (let i = 0; i < 3; i++) {
      [dydt[i], dydt[i + 3]] = [-2 * lapse * y[i + 3], lapse * y[i + 3] * (k[0] + k[1] + k[2] - 2 * k[i])];
    }
  },
};

function* delousing() {
  const options = { dt: 0.1, until: 100, start: "midpoint" };
  const deloused = scheme("deloused leapfrog", { every: 20 });
  const riccati = { y0: [-1], f: (_t, [z], dydt) => dydt[0] = z * z };
  yield near(
    "dz/dt = z², deloused: z(100)",
    COMPUTED,
    solve(riccati, { ...options, scheme: deloused }).y[0],
    -0.00990196,
    1e-8,
  );
  const lost = solve(riccati, {
    ...options,
    scheme: scheme("leapfrog"),
    onStep: (_t, [z]) => Math.abs(z) > 10 && "stop",
  });
  yield near("dz/dt = z², plain leapfrog: time at which |z| passes 10", COMPUTED, lost.time, 92.3, 0.05);
  yield relative(
    "Kasner, deloused: g₁₁(100)",
    solve(KASNER, { ...options, scheme: deloused }).y[0],
    100.04808096,
    1e-7,
  );
  const iterated = solve(KASNER, { ...options, scheme: scheme("ICN", { tolerance: 1e-14 }) });
  yield relative("Kasner, iterated Crank-Nicolson: g₁₁(100)", iterated.y[0], 99.9983148297, 1e-7);
  const errorOf = ({ y, time: t }) => Math.hypot(y[0] / t - 1, y[1] / t - 1, y[2] * Math.sqrt(t) - 1);
  const constraint = (y) => {
    const k = [0, 1, 2].map((i) => y[i + 3] / y[i]);
    const squares = Math.hypot(...k) ** 2;
    return Math.abs((k[0] + k[1] + k[2]) ** 2 - squares) /
      (k.reduce((sum, value) => sum + Math.abs(value), 0) ** 2 + squares);
  };
  const watched = solve(KASNER, {
    ...options,
    until: 1000,
    scheme: scheme("deloused leapfrog", { monitor: constraint }),
  });
  yield near("Kasner to t = 1000, deloused on its constraint: delousings", COMPUTED, watched.repairs, 192, 0);
  yield relative("The same: error of the metric", errorOf(watched), 0.018016, 1e-4);
  const staggered = solve(KASNER, { ...options, until: 1000, scheme: scheme("staggered leapfrog") });
  // The error depends on the first half levels: from exact ones it would be 0.028829.
  yield relative("Kasner to t = 1000, staggered leapfrog: error of the metric", errorOf(staggered), 0.0163268, 1e-5);
}

export async function* advection() {
  const spike = (x) => Math.abs(x - 1 / 2) <= 1 / 8 ? (64 * ((x - 1 / 2) ** 2 - 1 / 64)) ** 2 : 0;
  const fourthOrder = (size) =>
    pde(planeGrid({ size: [size], extent: [1], periodic: [true] }), {
      fields: { c: "x-face" },
      equations: "dt(c) = -(8 * (shift(c, 1) - shift(c, -1)) - shift(c, 2) + shift(c, -2)) / (48 * deltaX)",
      initial: { c: spike },
    });
  const [plain, weak, strong] = [scheme("leapfrog"), scheme("RA", { nu: 0.12 }), scheme("RA", { nu: 0.4 })];
  for (const [one, expected] of [[plain, 0.728745], [AB3, 0.52734]]) {
    yield near(
      `Fourth-order advection, ${one.name}: Courant limit`,
      COMPUTED,
      8 * stableTimeStep(fourthOrder(32), one),
      expected,
      1e-5,
    );
  }
  const fifth = (courant) =>
    dispersion(fourthOrder(32), { scheme: AB3, dt: courant / 8 }).modifiedEquation({ derivatives: 5 }).coefficients[5];
  yield near(
    "The same with AB3: Courant number with no fourth-order phase error",
    "Durran 1991",
    0.5 * (fifth(1e-2) / (fifth(1e-2) - fifth(0.5))) ** (1 / 4),
    0.537,
    5e-4,
  );
  for (
    const [size, courant, one, peak] of [
      [32, 0.5, AB3, 0.72993],
      [32, 0.5, plain, 0.99623],
      [32, 0.5, weak, 0.6963],
      [32, 0.5, strong, 0.43593],
      [64, 0.2, AB3, 1.01879],
      [64, 0.2, weak, 0.93862],
      [64, 0.2, strong, 0.76617],
    ]
  ) {
    const { fields } = await run(fourthOrder(size), {
      scheme: one,
      dt: 4 * courant / size,
      until: 12,
      start: "ramp",
      backend: "reference",
    });
    yield near(`Spike on ${size} points, ${one.name}: peak`, COMPUTED, Math.max(...fields.c.values.data), peak, 1e-5);
  }
  const weights = Array.from({ length: 32 }, (_, d) => d === 0 ? 0 : Math.PI * (-1) ** d / Math.tan(Math.PI * d / 32));
  const spectral = {
    y0: weights.map((_, j) => spike(j / 32)),
    f(_t, y, dydt) {
      for (let i = 0; i < 32; i++) for (let j = 0; j < 32; j++) dydt[i] -= weights[(i - j + 32) % 32] * y[j] / 4;
    },
  };
  for (
    const [courant, circuits, one, peak] of [
      [0.2, 20, AB3, 0.81505],
      [0.2, 20, plain, 0.80486],
      [0.2, 20, weak, 0.50327],
      [0.08, 40, AB3, 0.97167],
      [0.08, 40, plain, 0.96747],
      [0.08, 40, weak, 0.55761],
      [1 / 2, 20, scheme("Williamson"), 0.74712],
      [1 / 6, 20, AB3, 0.872],
      [0.8, 20, scheme("RK4"), 0.84814],
    ]
  ) {
    const { y } = solve(spectral, { scheme: one, dt: courant / 8, until: 4 * circuits, start: "ramp" });
    yield near(
      `Spectral spike, ${one.name}, Courant ${courant.toFixed(2)}: peak`,
      COMPUTED,
      Math.max(...y),
      peak,
      1e-5,
    );
  }
}

export default function* () {
  for (const group of [oscillators, pendulums, lorenzRuns, ozone, implicitRuns, delousing]) yield* group();
}
