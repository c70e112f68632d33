import { cases, lonLatGrid, planeGrid, run, scheme, shallowWater, TriangleMesh, triangleMesh } from "../../../mod.ts";
import { MassMatrix } from "../../../lib/models/shallow_water/elements/space.ts";
import { atMost, between, near } from "../checks.ts";
import curvilinearChecks, { FORCED, hump } from "./curvilinear.ts";

const { PI, sin, cos, exp, hypot, sqrt, log2, abs } = Math;
const BOOK = "Vreugdenhil 1994";

export const FORMS = ["primitive", "wave-equation"].flatMap((method) =>
  ["lumped", "consistent"].map((massMatrix) => ({ method, massMatrix }))
);
const named = ({ method, massMatrix }) => `${method}, ${massMatrix}`;

/** The root of the mean square, over the nodes, of a field less a function. */
export const misfit = ({ mesh, values }, expected) =>
  sqrt(
    values.reduce((sum, value, node) => sum + (value - expected(mesh.x[node], mesh.y[node])) ** 2, 0) / values.length,
  );

/**
 * What the model's terms do to the wave sin(kx + ly) on unit squares with rising diagonals, at a node far from the walls,
 * each over its exact value. `mass` is what the mass matrix does.
 */
async function symbols(massMatrix, k, l) {
  const mesh = triangleMesh({ size: [40, 40], extent: [40, 40], origin: [-20, -20], diagonals: "rising" });
  const [odd, even, middle] = [(x, y) => sin(k * x + l * y), (x, y) => cos(k * x + l * y), 20 * 41 + 20];
  const rates = async (options) => {
    const model = shallowWater(mesh, {
      depth: 1,
      gravity: 1,
      linear: true,
      method: "primitive",
      massMatrix,
      ...options,
    });
    const { fields } = await run(model, { scheme: scheme("Euler"), dt: 1, steps: 1, allowUnstable: true });
    return (name) => fields[name].values[middle];
  };
  const [smoothed, wave] = [new Float64Array(mesh.nodeCount), mesh.x.map((x, node) => even(x, mesh.y[node]))];
  new MassMatrix(mesh, mesh.areas, massMatrix === "lumped").smooth(wave, smoothed);
  const rubbed = await rates({ coriolis: 1, linearDrag: 1, initial: { v: even } });
  return {
    mass: smoothed[middle],
    gradient: -(await rates({ initial: { eta: odd } }))("u") / k,
    divergence: -(await rates({ initial: { u: odd } }))("eta") / k,
    advection: -(await rates({ linear: false, initial: { u: 1, v: (x, y) => 1e-12 * odd(x, y) } }))("v") / (1e-12 * k),
    rotation: rubbed("u"),
    friction: 1 - rubbed("v"),
  };
}

/** The book averages the stencils of the two ways to cut the squares. Mirroring the wave is as good as cutting the other way. */
export async function* dispersionChecks() {
  const k = PI / 10;
  const rows = { consistent: [0.9999038739, 0.9998077385, 1.00038456], lumped: [0.983925598, 0.96758419, 1.065858775] };
  for (const [massMatrix, [gravity, advection, flood]] of Object.entries(rows)) {
    const [one, other] = [await symbols(massMatrix, k, k), await symbols(massMatrix, k, -k)];
    const mean = (term) => (one[term] * one.mass + other[term] * other.mass) / (one.mass + other.mass);
    const stiffness = mean("gradient") * mean("divergence"), name = `finite elements, ${massMatrix}`;
    yield near(`Speed of gravity waves, ${name}`, BOOK, sqrt((stiffness + mean("rotation") ** 2) / 2), gravity, 1e-8);
    yield near(`Speed of advection, ${name}`, BOOK, mean("advection"), advection, 1e-8);
    yield near(`Damping of flood waves, ${name}`, BOOK, exp(1 - stiffness / mean("friction")), flood, 1e-8);
    const order = log2((1 - one.gradient) / (1 - (await symbols(massMatrix, k / 2, k / 2)).gradient));
    yield near(`Order of the wave speed on a regular mesh, ${name}`, BOOK, order, massMatrix === "lumped" ? 2 : 4, 0.1);
  }
}

/** The quarter annulus as the mesher fills it, with about n triangles from arc to arc. */
function freeAnnulus(n) {
  const arc = (r) => {
    const count = Math.round(PI / 2 * r * n / 91440);
    return Array.from({ length: count + 1 }, (_, k) => [r * cos(PI / 2 * k / count), r * sin(PI / 2 * k / count)]);
  };
  const tags = { east: (x, y) => hypot(x, y) > 1.5e5 && x > 1 && y > 1 };
  return triangleMesh({ shape: [...arc(60960), ...arc(152400).reverse()], spacing: 91440 / n, tags });
}

export async function* tideChecks(sizes = [12, 24], free = true) {
  const runs = [...FORMS.map((form) => [form, "regular"]), ...free ? [[FORMS[2], "irregular"]] : []];
  for (const [form, kind] of runs) {
    const errors = [];
    for (const n of sizes) {
      const { mesh, options, period, exact } = cases.quarterAnnulus({ size: [n, n] });
      const model = shallowWater(kind === "regular" ? mesh : freeAnnulus(n), { ...options, ...form });
      const { fields, time } = await run(model, { until: 1.1 * period });
      errors.push(["eta", "u"].map((name) => misfit(fields[name], (x, y) => exact[name](x, y, time))));
    }
    for (const [k, what] of ["level", "velocity"].entries()) {
      const name = `Quarter annulus by finite elements (${named(form)}, ${kind} mesh): order of the ${what}`;
      yield between(name, "Lynch and Gray 1978", log2(errors[0][k] / errors[1][k]), k ? 1.6 : 1.85, 2.3);
    }
  }
}

export const lagoon = (spacing) =>
  triangleMesh({
    shape: [[[0, 0], [6e4, 0], [7e4, 3e4], [3e4, 3e4], [2e4, 5e4], [-5e3, 3e4]], [[4e4, 1e4], [5e4, 1e4], [
      4.5e4,
      2e4,
    ]]],
    spacing,
    tags: { sea: (_, y) => y < 1, river: (x, y) => x > 6e4 && y > 1 && y < 2.9e4 },
  });
export const uneven = (x, y) => 20 + 15 * sin(x / 1e4) * cos(y / 1e4);

export async function* balanceChecks(spacing = 4e3) {
  const mesh = lagoon(spacing), sea = { depth: uneven, coriolis: (_, y) => 1e-4 + 1e-9 * y };
  const change = ({ values }) => values.at(-1) - values[0];
  for (const form of FORMS) {
    const still = await run(shallowWater(mesh, { ...sea, ...form, initial: { eta: 0.3 } }), { steps: 50 });
    yield atMost(
      `Still water by finite elements (${named(form)}): greatest speed, m/s`,
      "exact",
      Math.max(...still.fields.speed.values),
      1e-13,
    );
    const boundaries = { sea: { level: (t) => 0.5 * sin(t / 2e3) }, river: { discharge: 5e3 } };
    const { budgets } = await run(
      shallowWater(mesh, { ...sea, ...form, boundaries, rain: 1e-6, drag: 2.5e-3, viscosity: 50 }),
      {
        steps: 100,
      },
    );
    const lost = abs(change(budgets.volume) - change(budgets.inflow)) / budgets.volume.values[0];
    yield atMost(
      `Volume less inflow under a tide, a river and rain (${named(form)}): relative change`,
      "exact",
      lost,
      1e-13,
    );
    if (form.method !== "primitive") continue;
    const waves = shallowWater(mesh, { ...sea, ...form, linear: true, initial: { eta: hump } });
    const { energy } = (await run(waves, { scheme: scheme("trapezoidal"), steps: 10, dt: 100 })).budgets;
    yield atMost(
      `Energy of linear waves over an uneven bed (${named(form)}): relative change`,
      "exact",
      abs(change(energy) / energy.values[0]),
      1e-9,
    );
  }
}

export async function* agreementChecks(sizes = [16, 32]) {
  const box = { extent: [6e4, 4e4] }, settings = { until: 3000 };
  const truth = await run(
    shallowWater(planeGrid({ ...box, size: [128, 128] }), { ...FORCED, mixing: "laplacian" }),
    settings,
  );
  const gaps = [];
  for (const n of sizes) {
    const { fields } = await run(
      shallowWater(triangleMesh({ ...box, size: [n, n], diagonals: "rising" }), FORCED),
      settings,
    );
    const inner = triangleMesh({ size: [14, 14], extent: [5.25e4, 3.5e4], origin: [3750, 2500] });
    gaps.push(
      misfit({
        mesh: inner,
        values: inner.x.map((x, node) => fields.eta.at(x, inner.y[node])),
      }, (x, y) => truth.fields.eta.at(x, y)),
    );
  }
  yield between(
    "A forced, viscous, nonlinear flow by finite elements nears that on a fine grid: order",
    "the C grid",
    log2(gaps[0] / gaps[1]),
    1.7,
    2.4,
  );

  const sea = { depth: 200, initial: { eta: (x, y) => 5 * exp(-((x - 8) ** 2 + (y - 60) ** 2) / 25) } };
  const { x, y, triangles } = triangleMesh({ size: [40, 40], extent: [20, 20], origin: [0, 50], diagonals: "rising" });
  const [ours, theirs] = [
    await run(shallowWater(new TriangleMesh({ x, y, triangles, geographic: true }), sea), { until: 2e4 }),
    await run(shallowWater(lonLatGrid({ size: [160, 160], x: [0, 20], y: [50, 70] }), sea), { until: 2e4 }),
  ].map(({ fields }) => fields.eta);
  const gap = misfit(ours, (x, y) => theirs.at(x, y)) / misfit(ours, () => 0);
  yield atMost(
    "Rotating waves on the globe by finite elements: relative distance from a fine grid",
    "the C grid",
    gap,
    0.02,
  );
}

export default async function* () {
  yield* dispersionChecks();
  yield* tideChecks();
  yield* balanceChecks();
  yield* agreementChecks();
  yield* curvilinearChecks();
}
