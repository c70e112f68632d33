import { cases, curvilinearGrid, lonLatGrid, planeGrid, run, shallowWater } from "../../../mod.ts";
import { atMost, between, near } from "../checks.ts";

const { PI, sin, cos, exp, hypot, log2, abs } = Math;
const BOOK = "Vreugdenhil 1994", TIDE = "Lynch and Gray 1978";
const arc = (r, turn = PI / 2) => (s) => [r * cos(turn * s), r * sin(turn * s)];

/** The root of the mean square of a function over the middles of a grid's cells, less some along each side. */
export function overCells(grid, of, rim = 0) {
  const [nx, ny] = grid.size.map((cells) => cells - 2 * rim);
  let sum = 0;
  for (let cell = 0; cell < nx * ny; cell++) {
    sum += of(...grid.position(cell % nx + rim + 0.5, Math.floor(cell / nx) + rim + 0.5)) ** 2;
  }
  return Math.sqrt(sum / (nx * ny));
}

/** The unit square onto itself, with lines that meet each other and the sides at down to 45°. */
export const warp = (s, t) => [s + 0.12 * sin(PI * s) * cos(0.7 * PI * t + 0.4), t + 0.12 * sin(PI * t) * (2 * s - 1)];

/** A basin of 60 by 40 km on such a grid. */
export const skewBasin = (n) =>
  curvilinearGrid({ size: [n, n], corners: (s, t) => warp(s, t).map((z, k) => z * [6e4, 4e4][k]) });

export const hump = (x, y) => exp(-((hypot(x - 2.5e4, y - 1.5e4) / 1.2e4) ** 2));

export function* generatorChecks(n = 32) {
  const radii = ({ x, y }, row) =>
    Array.from({ length: n + 1 }, (_, i) => hypot(x[row * (n + 1) + i], y[row * (n + 1) + i]));
  const sides = { west: arc(1), east: arc(3), south: [[1, 0], [3, 0]], north: [[0, 3], [0, 1]] };
  const gap = (grid, expected) => Math.max(...radii(grid, n / 2).map((r, i) => abs(r - expected(i / n))));
  const stretched = curvilinearGrid({ size: [n, n], sides, stretch: [2.4, 0] });
  const share = (s) => 1 - (exp(-2.4 * s) - exp(-2.4)) / (1 - exp(-2.4));
  const edge = Math.max(...radii(stretched, 0).map((r, i) => abs(r - 1 - 2 * share(i / n))));
  yield atMost("Transfinite grid: distance from the exponential stretching (6.29)", BOOK, edge, 1e-14);
  const conformal = curvilinearGrid({ size: [n, n], sides, method: "orthogonal" });
  yield atMost(
    "Orthogonal grid in an annulus: distance from the conformal one",
    "exact",
    gap(conformal, (s) => 3 ** s),
    0.5 / n ** 2,
  );
  const even = curvilinearGrid({ size: [n, n], sides, method: "orthogonal", aspect: (x, y) => 1 / hypot(x, y) });
  yield atMost(
    "The same with an aspect of 1/r: distance from the polar one",
    "exact",
    gap(even, (s) => 1 + 2 * s),
    0.5 / n ** 2,
  );
  const spokes = { south: (s) => [3 ** s, 0], north: (s) => [0, 3 ** s] };
  const harmonic = curvilinearGrid({ size: [n, n], sides: { ...sides, ...spokes }, method: "poisson" });
  yield atMost(
    "Poisson grid in an annulus: distance from the harmonic one",
    "exact",
    gap(harmonic, (s) => 3 ** s),
    1 / n ** 2,
  );

  // In the middle of a long strip t_yy = Q(t), whose first integral is t_y² = c + 2 ∫Q dt.
  const strip = { south: [[0, 0], [8, 0]], north: [[0, 1], [8, 1]], west: [[0, 0], [0, 1]], east: [[8, 0], [8, 1]] };
  const { y } = curvilinearGrid({
    size: [8, n],
    sides: strip,
    method: "poisson",
    attract: [{ t: 0, strength: 40, reach: 0.3 }],
  });
  const slope = (j) => 1 / n / (y[(j + 1) * 9 + 4] - y[j * 9 + 4]);
  const integral = 2 * 40 / 8 * 0.3 * (exp(-0.5 / n / 0.3) - exp(-(1 - 0.5 / n) / 0.3));
  yield near(
    "Attraction (6.32): first integral over its exact value",
    BOOK,
    (slope(0) ** 2 - slope(n - 1) ** 2) / integral,
    1,
    0.02,
  );

  const slant = [cos(PI / 3), sin(PI / 3)];
  const leaning = curvilinearGrid({
    size: [n, n],
    sides: {
      south: (s) => [s + s * s, 0],
      north: [slant, [2 + slant[0], slant[1]]],
      west: [[0, 0], slant],
      east: [[2, 0], [2 + slant[0], slant[1]]],
    },
    method: "orthogonal",
    angle: 60,
  });
  yield near(
    "Angle control (6.39): least angle in a parallelogram, degrees",
    BOOK,
    leaning.quality.smallestAngle,
    60,
    1e-3,
  );
}

export async function* tideChecks(sizes = [32, 64], backend = "auto") {
  for (const [kind, map] of Object.entries({ polar: (s, t) => [s, t], skew: warp })) {
    const errors = [];
    for (const n of sizes) {
      const { options, period, exact } = cases.quarterAnnulus();
      const corners = (i, j) => arc(60960 + 91440 * map(i, j)[0])(map(i, j)[1]);
      const grid = curvilinearGrid({ size: [n, n], corners });
      const { fields, time } = await run(shallowWater(grid, options), { until: 1.1 * period, backend });
      errors.push(
        ["eta", "u"].map((name, rim) =>
          overCells(grid, (x, y) => fields[name].at(x, y) - exact[name](x, y, time), rim)
        ),
      );
    }
    const [level, flow] = [0, 1].map((k) => log2(errors[0][k] / errors[1][k]));
    yield between(`Quarter annulus on a ${kind} curvilinear grid: order of the level`, TIDE, level, 1.8, 2.2);
    yield between(
      `Quarter annulus on a ${kind} curvilinear grid: order of the velocity, off the sides`,
      TIDE,
      flow,
      1.7,
      2.2,
    );
  }
}

export async function* balanceChecks(n = 32, backend = "auto") {
  const grid = skewBasin(n),
    bed = (x, y) => -20 + 15 * sin(x / 7e3) * cos(y / 5e3) + 30 * exp(-((hypot(x - 4e4, y - 2e4) / 4e3) ** 2));
  const basin = (eta) => shallowWater(grid, { bed, minimumDepth: 3, coriolis: 1e-3, initial: { eta } });
  const still = await run(basin(0.3), { steps: 200, backend });
  const fastest = still.fields.speed.values.reduce((most, speed) => speed > most ? speed : most, 0);
  yield atMost("Still water round an island on a skew grid: greatest speed, m/s", "exact", fastest, 1e-14);
  const changes = [];
  for (const dt of [16, 8]) {
    const { budgets } = await run(basin(hump), { until: 8000, dt: dt * 32 / n, backend });
    changes.push([budgets.volume, budgets.energy].map(({ values }) => abs(values.at(-1) / values[0] - 1)));
  }
  yield atMost("Nonlinear waves there: relative change of volume", "exact", changes[0][0], 1e-14);
  yield between(
    "Their loss of energy is RK4's alone: its order in the step",
    "exact",
    log2(changes[0][1] / changes[1][1]),
    4,
    5.5,
  );
}

/** Every term at work in a basin of 60 by 40 km. */
export const FORCED = {
  ...{ depth: (x) => 10 + x / 6e3, coriolis: 5e-4, drag: 2e-3, windStress: { x: 0.5, y: -0.3 }, viscosity: 300 },
  ...{ airPressure: (x, y) => 1e5 + 500 * cos(PI * x / 6e4) * cos(PI * y / 4e4), initial: { eta: hump } },
};

export async function* agreementChecks(sizes = [32, 64], backend = "auto") {
  const gaps = [];
  for (const n of sizes) {
    const [grid, settings] = [skewBasin(n), { until: 3000, backend }];
    const plain = await run(
      shallowWater(planeGrid({ size: [n, n], extent: [6e4, 4e4] }), { ...FORCED, mixing: "laplacian" }),
      settings,
    );
    const { fields } = await run(shallowWater(grid, FORCED), settings);
    gaps.push(overCells(planeCells(n), (x, y) => fields.eta.at(x, y) - plain.fields.eta.at(x, y)));
  }
  yield between(
    "A forced, viscous, nonlinear flow on a skew grid nears that on a plain one: order",
    "the C grid",
    log2(gaps[0] / gaps[1]),
    1.7,
    2.3,
  );

  const [n] = sizes, sea = { depth: 200, initial: { eta: (x, y) => exp(-((x - 4) ** 2 + (y - 55) ** 2) / 4) } };
  const globe = curvilinearGrid({ size: [n, n], corners: (s, t) => [10 * s, 50 + 10 * t], geographic: true });
  const [ours, theirs] = [
    await run(shallowWater(globe, sea), { until: 2e4, dt: 200, backend }),
    await run(shallowWater(lonLatGrid({ size: [n, n], x: [0, 10], y: [50, 60] }), sea), {
      until: 2e4,
      dt: 200,
      backend,
    }),
  ].map(({ fields }) => fields.eta);
  const gap = overCells(globe, (x, y) => ours.at(x, y) - theirs.at(x, y)) / overCells(globe, (x, y) => theirs.at(x, y));
  yield atMost(
    "Rotating waves on the globe: relative distance from the longitude-latitude model",
    "the C grid",
    gap,
    0.1 / n ** 2,
  );
}

const planeCells = (n) => curvilinearGrid({ size: [n, n], corners: (s, t) => [6e4 * s, 4e4 * t] });

/** Wind along a channel with no slip, on leaning cells, against Poiseuille's parabola. */
export async function* channelChecks(sizes = [12, 24], backend = "auto") {
  const errors = [];
  for (const n of sizes) {
    const grid = curvilinearGrid({
      size: [n, n],
      corners: (s, t) => [1000 * s + (300 + 60 * sin(2 * PI * s)) * t, 500 * t],
    });
    const water = { depth: 1, gravity: 1, linear: true, viscosity: 20, slip: 2, windStress: { x: 0.1025 } };
    const { fields } = await run(shallowWater(grid, { ...water, boundaries: { west: "periodic" } }), {
      until: 2e4,
      backend,
    });
    errors.push(overCells(grid, (x, y) => fields.u.at(x, y) - 1e-4 * y * (500 - y) / 40));
  }
  yield between(
    "Viscous flow between walls of no slip on a skew grid: order",
    "exact",
    log2(errors[0] / errors[1]),
    1.7,
    2.3,
  );
}

/** The sides are far from the even spacing that the generator starts with. */
export function* fineGridChecks() {
  const [south, north] = [
    (s) => [4 * s, 1.5 * sin(PI * s) ** 4],
    (s) => [4 * s + 0.5 * sin(2 * PI * s), 1 + 1.2 * sin(PI * s)],
  ];
  const sides = { south, north, west: [[0, 0], [0, 1]], east: [[4, 0], [4, 1]] };
  const { area } = curvilinearGrid({ size: [150, 100], sides, method: "orthogonal" });
  yield near("A fine orthogonal grid fills a crooked bay: area", "exact", area, 4 + 9.6 / PI - 0.8 - 2.25, 3e-3);
}

export default async function* () {
  yield* fineGridChecks();
  yield* channelChecks();
  yield* generatorChecks();
  yield* tideChecks();
  yield* balanceChecks();
  yield* agreementChecks();
}
