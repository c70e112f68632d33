// The blended leapfrog and cut cells of Sukhinov et al. (2022), and the splitting of Sukhinov and Sidoryakina (2021).
import { cases, cellFill, hours, incompressibleFlow, planeGrid, run, transport } from "../../../mod.ts";
import { checkedOutline } from "../../../lib/grids/mod.ts";
import { SplitOperator } from "../../../lib/models/suspended_matter/splitting.ts";
import { cutCells } from "../../../lib/models/transport/cut_cells.ts";
import { EllipticSolver } from "../../../lib/numerics/mod.ts";
import { Checks } from "../../../lib/support/mod.ts";
import { difference, errorOf, random } from "../../_helpers.ts";
import { go, meanError, nodeRing, TAU, torus } from "../../models/transport/_tools.ts";
import { atMost, near } from "../checks.ts";
import { REFERENCE, waveOf, within } from "./_reference.ts";

const { S1_printed, S1, S2, S2_run, S3, S4, S6, A1 } = REFERENCE.sukhinov;
const SOURCE = "Sukhinov et al. (2022), recomputed";
const FAST = { threads: 1, progress: false };
const BLEND = "blended-leapfrog", PRINTED = { name: BLEND, printed: true };
const annulus = (x, y) => Math.max(5 - Math.hypot(x, y), Math.hypot(x, y) - 10);

/** Laplace's equation for 5 atan2(y, x) on the half annulus, held on x = 0: the mean error, weighted by water. */
function laplaceError(h, stepped) {
  const [width, height] = [10 / h, 20 / h + 1];
  const grid = planeGrid({ size: [width + 1, height], extent: [10 + h, 20 + h], origin: [-h / 2, -10 - h / 2] });
  const outline = checkedOutline(new Checks(""), "shape", annulus, grid);
  const { room, gap } = cutCells(grid, (south, north) => (west, east) => {
    const share = east < h / 2 ? 0 : outline(south, north)(west, east);
    return stepped ? Number(share >= 0.5) : share;
  });
  const table = (columns, rows, value) =>
    new Float64Array(columns * rows).map((_, at) => value(at % columns + 1, Math.floor(at / columns)));
  const exact = (i, j) => 5 * Math.atan2(grid.y[j], i * h), potential = new Float64Array(width * height);
  const xWeights = table(width + 1, height, (i, j) => gap(0, i, j)),
    yWeights = table(width, height + 1, (i, j) => gap(1, i, j));
  new EllipticSolver({ width, height, periodic: [false, false], xWeights, yWeights })
    .solve(table(width, height, (i, j) => i === 1 ? gap(0, 1, j) * exact(0, j) : 0), potential, 1e-12);
  const sum = (values) => values.reduce((a, b) => a + b);
  const held = sum(grid.y.map((_, j) => room(0, j)));
  return sum(table(width, height, (i, j) => room(i, j) * Math.abs(potential[j * width + i - 1] - exact(i, j)))) /
    (held + sum(table(width, height, room)));
}

/** A manufactured solution in the unit cube, and its operator with convection in skew form at the nodes. */
function cube(n) {
  const [h, size] = [1 / n, n + 1], operator = new SplitOperator(size, size, size), { weights } = operator;
  const exact = (x, y, z, t) => Math.exp(-t) * Math.cos(x + 2 * y) * Math.cos(3 * z);
  const speeds = [(_x, y) => 1 + y, (x) => -x / 2, (_x, _y, z) => z * (1 - z) / 5],
    mixing = [() => 0.2, () => 0.2, (_x, _y, z) => (1 + z) / 2];
  const source = (x, y, z, t) => {
    const [w, along] = [exact(x, y, z, t), -Math.exp(-t) * Math.sin(x + 2 * y) * Math.cos(3 * z)];
    const up = -3 * Math.exp(-t) * Math.cos(x + 2 * y) * Math.sin(3 * z);
    return (1 + y - x) * along + (z * (1 - z) / 5 - 0.5) * up + ((1 - 2 * z) / 10 + 4.5 * (1 + z)) * w;
  };
  const points = Array.from(
    { length: size ** 3 },
    (_, at) => [at % size, Math.floor(at / size) % size, Math.floor(at / size ** 2)].map((k) => k / n),
  );
  points.forEach((point, at) =>
    [["west", "east"], ["south", "north"], ["below", "above"]].forEach((names, axis) =>
      names.forEach((name, up) => {
        const face = point.with(axis, point[axis] + (up - 0.5) * h), k = mixing[axis](...face) / h ** 2;
        weights[name][at] = (up - 0.5) * speeds[axis](...face) / h - k;
        weights[axis < 2 ? "own" : "middle"][at] += k;
      })
    )
  );
  const sample = (of, t) => Float64Array.from(points, (point) => of(...point, t));
  const where = Uint8Array.from(points, (point) => Number(point.some((value) => value === 0 || value === 1)));
  return { operator, sample, where, exact, source };
}

/** The greatest factor by which a step with no sources raises the norm of (I + Δt A₃ / 2) y, from rough data. */
function normGrowth(dt) {
  const { operator, where } = cube(6), { middle, below, above } = operator.weights, next = random(3);
  const norm = (y) =>
    Math.hypot(
      ...y.map((value, at) =>
        where[at] ? 0 : value + dt / 2 * (middle[at] * value + below[at] * y[at - 49] + above[at] * y[at + 49])
      ),
    );
  const zero = new Float64Array(where.length), factors = [];
  for (let y = zero.map((_, at) => where[at] ? 0 : next() - 0.5); factors.length < 20;) {
    const later = operator.step(y, zero, dt, { where, next: zero }).next;
    factors.push(norm(later) / norm(y));
    y = later;
  }
  return Math.max(...factors);
}

function splittingError(n) {
  const [{ operator, sample, where, exact, source }, h] = [cube(n), 1 / n];
  let y = sample(exact, 0);
  for (let step = 0; step < n; step++) {
    y = operator.step(y, sample(source, (step + 0.5) * h), h, { where, next: sample(exact, (step + 1) * h) }).next;
  }
  return difference(y, sample(exact, 1));
}

export async function* small() {
  const fill = cellFill(planeGrid({ size: [10, 20], extent: [10, 20], origin: [0, -10] }), annulus).values.data;
  yield near(
    "Fill of the half annulus, from the printed table",
    "Sukhinov et al. (2022), Table 1",
    difference(fill, S1_printed.flat()),
    0,
    1.1e-3,
  );
  yield near("Fill of the half annulus, from the exact areas", "exact", difference(fill, S1.fill.flat()), 0, 1e-6);
  yield near("Area of the half annulus", "exact", fill.reduce((a, b) => a + b), 37.5 * Math.PI, 1e-5);
  const line = transport(planeGrid({ size: [16], extent: [16], periodic: [true] }), { method: BLEND, velocity: 1 });
  for (const [label, [modulus, phase]] of Object.entries(S2)) {
    const [dt, cells] = label.match(/[\d.]+/g).map(Number), { factor, phaseError } = waveOf(line, 1, cells, { dt });
    yield within(`Blend at ν = ${dt}, ${cells} cells: modulus`, SOURCE, factor, modulus, 1e-7);
    yield within(`Blend at ν = ${dt}, ${cells} cells: phase error, %`, SOURCE, phaseError, phase, 1e-5);
  }
  for (const [k, n] of [16, 32, 64].entries()) {
    const wave = transport(nodeRing(n), {
      method: BLEND,
      velocity: 1,
      initial: { c: (x, t) => Math.sin(TAU * (x - t)) },
    });
    const { fields } = await go(wave, { dt: 0.4 / n, until: 1 });
    yield within(
      `Blend: error after a period on ${n} cells`,
      SOURCE,
      errorOf(fields.c, (x) => Math.sin(TAU * x)),
      S2_run["nu=0.4"][k],
      1e-3,
    );
    for (const [method, expected] of [[PRINTED, S3.error_as_printed], [BLEND, S3.error_four_field]]) {
      const c = (x, y) => Math.sin(TAU * x) * Math.sin(TAU * y);
      const result = await go(transport(torus(n, -0.5 / n), { method, velocity: { x: 1, y: 0.5 }, initial: { c } }), {
        dt: 0.4 / n,
        until: 1,
        allowUnstable: true,
      });
      yield within(
        `Oblique blend${method === BLEND ? "" : " as printed"}: error on ${n}² cells`,
        SOURCE,
        errorOf(result.fields.c, (x, y) => -c(x, y)),
        expected[k],
        1e-3,
      );
    }
  }
  for (const [k, h] of [1, 1 / 2, 1 / 4, 1 / 8].entries()) {
    for (const kind of ["filled", "stepped"]) {
      yield within(
        `Laplace in the half annulus, ${kind}, h = ${h}`,
        SOURCE,
        laplaceError(h, kind === "stepped"),
        S4[kind][k],
        1e-2,
      );
    }
  }
  for (const viscosity of [0, 1]) {
    const errors = [];
    for (const cut of [true, false]) {
      const grid = planeGrid({
        size: [10, 20],
        extent: [10, 20],
        origin: [0, -10],
        land: cut ? undefined : (x, y) => annulus(x, y) > 0,
      });
      const model = incompressibleFlow(grid, {
        viscosity,
        walls: "free-slip",
        shape: cut ? annulus : undefined,
        boundaries: { west: { u: (_x, y) => -5 / y } },
      });
      errors.push(
        meanError(
          (await go(model, { until: 10 })).fields.v,
          (x, y) => annulus(x, y) < 0 ? 5 * x / (x * x + y * y) : NaN,
        ),
      );
    }
    yield atMost(
      `Flow in the half annulus, viscosity ${viscosity}: mean error on cut cells`,
      "that on stepped cells",
      errors[0],
      errors[1],
    );
  }
  for (const dt of [0.01, 1, 100]) {
    yield atMost(
      `2D-1D splitting at Δt = ${dt}: growth of the norm`,
      "Sukhinov and Sidoryakina (2021)",
      normGrowth(dt),
      1,
    );
  }
  for (const [k, n] of [8, 16].entries()) {
    yield within(
      `2D-1D splitting: error on ${n}³ cells`,
      "Sukhinov and Sidoryakina (2021), recomputed",
      splittingError(n),
      A1.with_18[k],
      1e-3,
    );
  }
}

function centroid(field, weight = (_x, _y) => 1) {
  const sum = (of) =>
    field.map((value, x, y) => value * weight(x, y) * of(x, y)).values.data.reduce((a, b) => a + (b || 0), 0);
  return [sum((x) => x), sum((_x, y) => y)].map((moment) => moment / sum(() => 1));
}

export async function* large() {
  yield within(
    "2D-1D splitting: error on 32³ cells",
    "Sukhinov and Sidoryakina (2021), recomputed",
    splittingError(32),
    A1.with_18[2],
    1e-3,
  );
  for (const [label, expected] of Object.entries(S3.growth)) {
    const [x, y] = label.split(",").map(Number),
      model = transport(planeGrid({ size: [8, 8], extent: [8, 8], periodic: [true, true] }), {
        method: PRINTED,
        velocity: { x, y },
      });
    yield within(
      `Blend as printed: largest root at ν = (${label})`,
      SOURCE,
      model.stability(model.scheme, [0]).growth(1),
      expected,
      1e-3,
    );
  }
  const runs = [["theta", 0.5, 0.01], [PRINTED, 0.5, 0.01], [PRINTED, 0.01, 0.02]];
  for (const [k, [label, expected]] of Object.entries(S6).entries()) {
    const [method, diffusivity, dt] = runs[k], model = cases.annulusPatch({ method, diffusivity });
    const { fields, diagnostics, budgets: { mass } } = await run(model, {
      ...FAST,
      dt,
      until: 20,
      allowUnstable: true,
    });
    const cells = planeGrid({ size: [81, 81], extent: [20.25, 20.25], origin: [-10.125, -10.125] });
    const { room } = cutCells(cells, checkedOutline(new Checks(""), "shape", annulus, cells));
    const [xc, yc] = centroid(fields.c, (x, y) => room(Math.round(4 * x + 40), Math.round(4 * y + 40)));
    const ours = { max: diagnostics.max, mass: mass.values[1] / mass.values[0], xc, yc };
    for (const key of Object.keys(ours)) {
      yield within(`Patch in the annulus, ${label}: ${key}`, SOURCE, ours[key], expected[key], 1e-2);
    }
    yield near(`Patch in the annulus, ${label}: min`, SOURCE, diagnostics.min, expected.min, 1e-3);
  }
  const drifting = await run(cases.soilDumping({ verticalDiffusivity: 0, levels: 40 }), {
    ...FAST,
    dt: 20,
    until: 3 * hours,
    budgets: { every: 20 },
  });
  const { suspended, released } = drifting.budgets, printed = "Sukhinov et al. (2022)";
  yield near("Soil dumping: fines released, kg", printed, released.values.at(-1), 318_096, 1);
  yield atMost(
    "Soil dumping: imbalance over the mass",
    "exact",
    Math.abs(drifting.diagnostics.imbalance) / 318_096,
    1e-12,
  );
  const lifetime = suspended.values.reduce((a, b) => a + b) * 20 / released.values.at(-1);
  yield within("Soil dumping: mean time to sink 10 m, s", printed, lifetime, 4897, 1e-2);
  const { fields } = await run(cases.soilDumping(), { ...FAST, dt: 20, until: 2 * hours });
  yield within("Soil dumping: drift in 2 hours, m", printed, centroid(fields.depthMean)[0] - 500, 1440, 1e-2);
}
