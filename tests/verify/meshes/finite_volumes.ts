// Finite volumes on triangles against tables, exact solutions and measurements.
import {
  cases,
  coastalFlow,
  compressibleAtmosphere,
  days,
  fitTide,
  hours,
  pde,
  planeGrid,
  run,
  scheme,
  Series,
  skill,
} from "../../../mod.ts";
import { hllc } from "../../../lib/models/atmosphere/hllc.ts";
import { largest, observedOrder } from "../../_helpers.ts";
import { hasShared } from "../../_shared.ts";
import { monai, MONAI_GAUGES } from "../../models/_monai.ts";
import {
  annulusErrors,
  bubbleRise,
  chesapeake,
  irregular,
  shockTube,
  SMALL,
  thackerError,
} from "../../models/mesh/_experiments.ts";
import { atMost, between, near, skipped } from "../checks.ts";

const AHMAD = "Ahmad et al. (2005), recomputed";

/** The RMS error at t = 4 on 20, 40 and 80 squares a side, from a separate program. */
const DOSWELL = [
  ["rising", "upwind", "least-squares", [0.0830568442771, 0.0635801506159, 0.0453594503304]],
  ["rising", "fromm", "least-squares", [0.0593347613321, 0.0278739664846, 0.00798509615759]],
  ["rising", "barth-jespersen", "least-squares", [0.06592069823, 0.0335860406285, 0.010075297086]],
  ["alternating", "barth-jespersen", "least-squares", [0.066105229187, 0.0331474178359, 0.0107749174053]],
  ["alternating", "barth-jespersen", "green-gauss", [0.0693042950654, 0.0369882502052, 0.0151105550115]],
] as const;

export async function* doswellChecks(sizes = [20, 40, 80], runOptions = {}) {
  for (const [diagonals, method, gradient, errors] of DOSWELL) {
    for (const [k, size] of sizes.entries()) {
      const { model, error } = cases.doswellFront({ size, diagonals, method, gradient });
      const result = await run(model, { scheme: scheme("Jameson"), dt: 2 / size, until: 4, ...runOptions });
      const name = `Doswell's front, ${size}² ${diagonals} squares, ${method}${
        method === "upwind" ? "" : `, ${gradient}`
      }`;
      yield near(name, AHMAD, error(result), errors[k], 1e-6 * errors[k]);
    }
  }
}

const GAMMA = 1004 / 717;
const heatAt = (pressure: number) => 1e5 / 287 * (pressure / 1e5) ** (1 / GAMMA);

/** The flux's own text on a line, at first order, between states (p, u, v, θ) on the two sides of its middle. */
function onLine(cells: number, left: number[], right: number[]) {
  const state = (of) => (x) => of(...(x < 500 ? left : right));
  const sides = [["L", "west", "east"], ["R", "east", "west"]].map(([side, own, other]) => `
    side${side}(a) = ${own}(wet) == 1 ? ${own}(a) : ${other}(a)
    rho${side} = side${side}(rho); u${side} = side${side}(mu / rho); v${side} = side${side}(mv / rho)
    theta${side} = side${side}(heat / rho); p${side} = side${side}(1e5 * (287 * heat / 1e5) ** gamma)`);
  return pde(planeGrid({ size: [cells], extent: [1000] }), {
    fields: { rho: "centre", mu: "centre", mv: "centre", heat: "centre" },
    parameters: { gamma: GAMMA, pFace: 0 },
    walls: "zero",
    equations: `${sides.join("")} ${hllc("one-sided")}
      dt(rho) = -dx(massFlux); dt(mu) = -dx(normalFlux); dt(mv) = -dx(alongFlux); dt(heat) = -dx(heatFlux)`,
    initial: {
      rho: state((p, _u, _v, theta) => heatAt(p) / theta),
      mu: state((p, u, _v, theta) => heatAt(p) / theta * u),
      mv: state((p, _u, v, theta) => heatAt(p) / theta * v),
      heat: state(heatAt),
    },
    outputs: ["contactSpeed", "massFlux", "normalFlux", "alongFlux", "heatFlux"],
  });
}

export async function* fluxChecks() {
  const options = { ...SMALL, scheme: scheme("Jameson"), dt: 0.0075, allowUnstable: true };
  const riemann = [
    ["colliding air", [1e5, 20, 5, 300], [9e4, -10, -3, 310], [
      18.8586303027,
      21.9754072039,
      100874.716611,
      109.87703602,
      6592.62216118,
    ]],
    ["a pure contact", [1e5, 10, 2, 300], [1e5, 10, -4, 320], [
      10,
      11.6144018583,
      100116.144019,
      23.2288037166,
      3484.32055749,
    ]],
  ];
  for (const [name, left, right, expected] of riemann) {
    const { fields } = await run(onLine(2, left, right), { ...options, steps: 0 });
    const misses = ["contactSpeed", "massFlux", "normalFlux", "alongFlux", "heatFlux"]
      .map((part, k) => fields[part].at(500) / expected[k] - 1);
    yield atMost(`HLLC for ${name}, worst relative error of S* and the four fluxes`, AHMAD, largest(misses), 1e-10);
  }
  const { fields } = await run(onLine(100, [1e5, 0, 0, 300], [1e4, 0, 0, 300]), { ...options, steps: 80 });
  const expected = {
    rho: [0.940799912714, 0.548069468019, 0.532342457901, 0.445111714853],
    mu: [67.072007318, 131.804288952, 131.982817455, 86.2672916147],
  };
  const misses = Object.entries(expected)
    .flatMap(([name, values]) => [345, 495, 645, 745].map((x, k) => fields[name].at(x) / values[k] - 1));
  yield atMost("shock tube at first order, worst relative error in four cells", AHMAD, largest(misses), 1e-8);
}

export async function* airChecks(cells = 400, runOptions = {}) {
  const { pressure, velocity, shockSpeed, budgets } = await shockTube(cells, runOptions);
  yield near("shock tube on irregular triangles, middle pressure, Pa", "exact", pressure, 33866.3439785, 4000 / cells);
  yield near("the same, middle velocity, m/s", "exact", velocity, 248.742766198, 40 / cells);
  yield near("the same, speed of the shock, m/s", "exact", shockSpeed, 427.742116234, 400 / cells);
  const drift = ["mass", "heat"].map((name) => budgets[name].values[1] / budgets[name].values[0] - 1);
  yield atMost("the same, relative change of mass and of ρθ", "exact", largest(drift), 1e-13);
  for (const buoyancyFrequency of [0, 0.02]) {
    const air = compressibleAtmosphere(irregular(1000, 1000, 60), { buoyancyFrequency });
    const { fields } = await run(air, { until: 14, ...runOptions });
    yield atMost(
      `air at rest with N = ${buoyancyFrequency}/s, speed after 14 s, m/s`,
      "exact",
      largest(fields.speed.values),
      1e-12,
    );
  }
}

async function* bubbleChecks() {
  const coarse = await bubbleRise({ size: 20, limiter: "none", smagorinsky: 0 }, [14, 145]);
  yield near("warm bubble on 800 triangles, rise at 14 s, m", AHMAD, coarse.rises[0], 0.572, 0.0005);
  yield near("the same at 145 s, m", AHMAD, coarse.rises[1], 58.4, 0.05);
  const adapt = { levels: 2, tolerance: 0.02, every: 8 };
  for (const [name, options] of [["on 3200 triangles", { size: 40 }], ["on an adapting mesh", { size: 10, adapt }]]) {
    const { rises } = await bubbleRise({ smagorinsky: 0, ...options }, [14, 145, 217]);
    for (const [k, [time, rise]] of [[14, 0.545], [145, 60.3], [217, 132.3]].entries()) {
      yield near(`warm bubble ${name}, rise at ${time} s, m`, "a separate Boussinesq model", rises[k], rise, rise / 10);
    }
  }
}

/** The velocity has an error of first order in the one row of triangles on the open arc, which allows an order of 1.5. */
export async function* annulusChecks(cells = 24, runOptions = {}) {
  const [coarse, fine] = [await annulusErrors(cells, {}, runOptions), await annulusErrors(2 * cells, {}, runOptions)];
  for (const [k, name] of ["level", "velocity"].entries()) {
    const order = observedOrder(coarse[k], fine[k]);
    yield between(
      `tide in a quarter annulus by finite volumes, order of the ${name}`,
      "Lynch and Gray (1978)",
      order,
      k === 0 ? 1.8 : 1.5,
      2.5,
    );
  }
}

async function* adaptationChecks() {
  const uniform = cases.doswellFront({ size: 160 });
  const target = uniform.error(await run(uniform.model, { until: 4 }));
  const { model, error } = cases.doswellFront({ size: 28, adapt: { levels: 3, tolerance: 0.015, every: 0.1 } });
  const result = await run(model, { until: 4, budgets: { every: 0.1 } });
  const source = "a uniform mesh of 51,200 triangles";
  yield atMost("Doswell's front on an adapting mesh, RMS error", source, error(result), target);
  yield atMost(
    "the same, most triangles at any time",
    `a third of ${source}`,
    largest(result.budgets.triangles.values),
    17066,
  );
}

async function* chesapeakeChecks() {
  const { mesh, bed } = await chesapeake();
  const still = await run(coastalFlow(mesh, { bed, boundaries: { sea: { level: 0 } } }), { until: 3 * hours });
  yield atMost(
    "Chesapeake Bay at rest, speed after 3 hours, m/s",
    "exact",
    largest(still.fields.maxSpeed.values),
    1e-12,
  );
  const sea = { level: { M2: { amplitude: 0.45 } }, ramp: 12 * hours };
  const { gauges, diagnostics, budgets } = await run(coastalFlow(mesh, { bed, manning: 0.02, boundaries: { sea } }), {
    until: 5 * days,
    gauges: { mouth: [-76.11, 36.97], head: [-76.5, 39.2] },
  });
  const lost = (diagnostics.volume - diagnostics.inflow) / budgets.volume.values[0] - 1;
  yield atMost(
    "five days of M2 in Chesapeake Bay, share of the volume not accounted for",
    "exact",
    Math.abs(lost),
    1e-12,
  );
  const amplitude = (name, day) => {
    const time = Array.from({ length: 48 }, (_, k) => (day + k / 48) * days);
    const record = new Series({ time, values: time.map((when) => gauges[name].at(when)) });
    return fitTide(record, { constituents: ["M2"] }).constituents.M2.amplitude;
  };
  yield between("the same, amplitude at the mouth over that outside", "bounded", amplitude("mouth", 4) / 0.45, 0.5, 1);
  yield near(
    "the same, amplitude off Baltimore on day 5 over that on day 4",
    "periodic",
    amplitude("head", 4) / amplitude("head", 3),
    1,
    0.03,
  );
}

async function* monaiChecks() {
  const errors = async (domainOf?) => {
    const { model, measured } = await monai(2, { manning: 0.0025 }, domainOf);
    const { gauges } = await run(model, { until: 22.5, gauges: MONAI_GAUGES });
    return Object.keys(gauges).map((name) => skill(gauges[name], measured[name]).meanAbsolute);
  };
  const [onGrid, onMesh] = [
    await errors(),
    await errors(({ extent }) => irregular(...extent, (x) => x > 3.5 ? 0.03 : 0.06)),
  ];
  for (const [k, gauge] of Object.keys(MONAI_GAUGES).entries()) {
    yield near(
      `Monai gauge ${gauge}, error on a mesh over that on a grid`,
      "Matsuyama and Tanaka (2001)",
      onMesh[k] / onGrid[k],
      1,
      0.15,
    );
  }
}

export default async function* () {
  for (const group of [doswellChecks, fluxChecks, airChecks, bubbleChecks, annulusChecks, adaptationChecks]) {
    yield* group();
  }
  yield atMost(
    "Thacker's bowl on irregular triangles of 6 cm, RMS error in depth",
    "FullSWOF on squares of 4 cm",
    await thackerError(0.06),
    9.516e-4,
  );
  if (!hasShared) return yield skipped("Chesapeake Bay and Monai on meshes", "set SEICHE_SHARED to the data folder");
  for (const group of [chesapeakeChecks, monaiChecks]) yield* group();
}
