// Waves on Arakawa's grids, under each way of stepping, and the iterations that solve for them.
import { polynomialRelaxation } from "../../../lib/numerics/mod.ts";
import {
  cheapestResolution,
  compareIterations,
  dispersion,
  planeGrid,
  run,
  scheme,
  shallowWater,
} from "../../../mod.ts";
import { errorOf } from "../../_helpers.ts";
import { near } from "../checks.ts";

const { PI, cos, sin, sqrt, hypot } = Math;
const QUIET = { progress: false, threads: 1 };
const BOOK = "Vreugdenhil 1994, recomputed";

export async function* seicheChecks(backend?) {
  const lake = shallowWater(planeGrid({ size: [20, 10], extent: [1e5, 5e4] }), {
    depth: 10,
    linear: true,
    initial: { eta: (x, y) => cos(PI * x / 1e5) * cos(PI * y / 5e4) },
  });
  const alternating = ["ADI", "Peaceman-Rachford", "Leendertse", "Stelling"].map((name) => [name, 900, 0.92848746]);
  for (const [name, dt, factor] of [...alternating, ["forward-backward", 300, 1.00462072]]) {
    const { eta } = (await run(lake, { ...QUIET, backend, scheme: scheme(name), dt, until: 18000 })).fields;
    yield near(`Seiche factor, ${name}`, BOOK, eta.at(2500, 2500) / cos(PI / 40) / cos(PI / 20), factor, 1e-8);
  }
}

/** A periodic sea with c = 1, whose cells have a width. */
const sea = (layout, cell, options) =>
  shallowWater(planeGrid({ size: [4, 4], extent: [4 * cell, 4 * cell], periodic: [true, true] }), {
    ...{ method: `${layout} grid`, depth: 1, gravity: 1, ...options },
  });

/** The book's wave runs diagonally, with a tenth of π between a level and the nearest velocity. */
const K = sqrt(2) * PI / 10;
const bookSea = (layout, options) => sea(layout, layout === "A" ? 1 : 2, options);
const diagonal = (model, stepping = {}) => dispersion(model, { ...stepping, direction: 45, wavenumbers: [K] }).modes;

export function* arakawaChecks() {
  for (
    const [layout, gravity, advection] of [["A", 0.99185, 0.983632], ["E", 0.99185, 0.935489], [
      "C",
      0.944899,
      0.935489,
    ]]
  ) {
    const [wave] = diagonal(bookSea(layout, { coriolis: K, linear: true }));
    yield near(`Speed of gravity waves, ${layout} grid`, BOOK, wave.frequency[0] / hypot(K, K), gravity, 1e-6);
    const carried = diagonal(bookSea(layout, { initial: { u: 1e-3 } })).map(({ frequency }) => frequency[0]);
    const drift = carried.reduce((sum, omega) => sum + omega) / carried.length / (1e-3 * PI / 10);
    yield near(`Speed of advection, ${layout} grid`, BOOK, drift, advection, 1e-6);
  }
  const [k, direction] = [hypot(PI / 2, PI / 4), Math.atan(1 / 2) * 180 / PI];
  for (const [layout, ratio] of Object.entries({ A: 2.6457513, B: 3, C: 3.281756, D: 2.200225 })) {
    const [wave] = dispersion(sea(layout, 1, { coriolis: 0.5, linear: true }), { direction, wavenumbers: [k] }).modes;
    yield near(`ω/f, ${layout} grid`, "Arakawa and Lamb 1977", wave.frequency[0] / 0.5, ratio, 1e-6);
  }
  const [wave] = dispersion(sea("A", 1, { linear: true }), { wavenumbers: [0.75 * PI] }).modes;
  yield near("Group velocity of a short wave, A grid", "exact", wave.groupVelocity[0], cos(0.75 * PI), 1e-6);

  // Along an axis the errors are (kΔx)²/24 and, for the trapezoidal rule, (ωΔt)²/12.
  const best = cheapestResolution((cell) => sea("C", cell, { linear: true }), {
    scheme: scheme("trapezoidal"),
    wavelength: 2 * PI,
    error: 1e-3,
  });
  yield near(
    "Cheapest spacing for an error of 0.1%",
    "Vreugdenhil 1994, (9.30)",
    best.spacing / sqrt(24e-3 * 2 / 3),
    1,
    3e-3,
  );
  yield near("Cheapest step for the same", "Vreugdenhil 1994, (9.29)", best.dt / sqrt(12e-3 / 3), 1, 5e-3);
}

export function* stepChecks() {
  for (
    const [name, layout, speed, modulus] of [
      ["leapfrog", "C", 1.09514, 1],
      ["T2-LF", "C", 0.962287, 1],
      ["trapezoidal", "C", 0.965107, 1],
      ["forward-backward", "C", 0.952742, 1],
      ["ADI", "C", 0.992717, 1],
      ["RK4", "C", 0.998596, 0.999416],
      ["fractional step", "E", 0.924679, 1.11164],
    ]
  ) {
    const model = bookSea(layout, { coriolis: K, linear: true });
    const [[own], [stepped]] = [diagonal(model), diagonal(model, { scheme: scheme(name), dt: 0.5 / K })];
    yield near(`Wave speed under ${name}`, BOOK, stepped.frequency[0] / own.frequency[0], speed, 1e-6);
    yield near(`Wave growth under ${name}`, BOOK, stepped.amplification[0], modulus, 1e-6);
  }
}

/** Røed's semi-implicit step is backward over two steps, and so damps; the usual one is centred. */
export function* semiImplicitChecks() {
  for (const [theta, modulus] of [[1, 0.668740305], [0.5, 1]]) {
    const stepping = { scheme: scheme("T2-LF", { theta }), dt: 1, wavenumbers: [PI / 3] };
    const [{ amplification }] = dispersion(sea("C", 1, { linear: true }), stepping).modes;
    yield near(
      `Semi-implicit leapfrog, θ = ${theta}, at ωΔt = 1`,
      "Røed 2016, recomputed",
      amplification[0],
      modulus,
      1e-8,
    );
  }
}

export async function* characteristicsChecks() {
  const ring = (size, options) =>
    shallowWater(planeGrid({ size: [size], extent: [1], periodic: [true] }), {
      method: "characteristics",
      depth: 1,
      gravity: 1,
      ...options,
    });
  const lift = (x) => 0.1 * sin(2 * PI * x);
  const exact = (x) => {
    let start = x;
    for (let round = 0; round < 80; round++) start = x - (3 * sqrt(1 + lift(start)) - 2) / 2;
    return lift(start);
  };
  for (const [size, error] of [[100, 1.11e-2], [200, 5.88e-3], [400, 3.03e-3]]) {
    const model = ring(size, { initial: { eta: lift, u: (x) => 2 * (sqrt(1 + lift(x)) - 1) } });
    const { eta } = (await run(model, { ...QUIET, dt: 0.25 / size, until: 0.5 })).fields;
    yield near(
      `Simple wave by characteristics, ${size} cells`,
      "Røed 2016, recomputed",
      errorOf(eta, exact),
      error,
      0.05 * error,
    );
  }
  const { u, v } = (await run(ring(4, { coriolis: 0.5, initial: { u: 1 } }), { ...QUIET, dt: 1, steps: 100 })).fields;
  yield near("Inertial turning by characteristics, u", "Røed 2016, recomputed", u.at(0.5), 0.296519799, 1e-9);
  yield near("Inertial turning by characteristics, v", "Røed 2016, recomputed", v.at(0.5), 0.955026706, 1e-9);
}

export function* iterationChecks() {
  const radii = Object.fromEntries(
    compareIterations({ size: 32, courant: 2 }).map(({ method, radius }) => [method, radius]),
  );
  const expected = { "simultaneous": 3.995182, "successive": 15.961478, "Jacobi": 0.886924, "Gauss-Seidel": 0.786634 };
  for (const [method, radius] of Object.entries(expected)) {
    yield near(`Radius of ${method} iteration`, "Fulton 2004, recomputed", radii[method], radius, 1e-6);
  }
  yield near("Radius of SOR", "Young 1950", radii.SOR, 2 / (1 + sqrt(1 - 0.786634102)) - 1, 1e-4);
  const damping = Array.from({ length: 101 }, (_, k) => {
    const [omega, error] = [2 / 3 * (2 + k / 50), Float64Array.of(1, 0)];
    polynomialRelaxation(([x, y]) => Float64Array.of(omega * y, -omega * x), [4 / 3, 8 / 3], 4)(
      new Float64Array(2),
      error,
    );
    return hypot(...error);
  });
  yield near("Damping by quartic relaxation", "van der Houwen et al.", Math.max(...damping), 0.1363, 1e-4);
}
