// Shallow water on the sphere.
import {
  BlowUpError,
  cases,
  days,
  Field,
  globalShallowWater,
  hours,
  lonLatGrid,
  readGrid,
  rk4,
  run,
  scheme,
} from "../../../mod.ts";
import { difference, largest } from "../../_helpers.ts";
import { hasShared, sharedData } from "../../_shared.ts";
import spectral from "../../fixtures/sphere_spectral.json" with { type: "json" };
import { atMost, between, near, same, skipped } from "../checks.ts";

const QUIET = { progress: false, threads: 1 };
const PAPER = "Lanser et al. 2001, recomputed";
export const STRANG = scheme("Strang", { first: scheme("Ros3"), second: scheme("Ros3") });

/** The root mean square, by area, of a function of a field's value, longitude and latitude. */
function rms(field, of = (value, _x, _y) => value) {
  let [sum, area] = [0, 0];
  field.map((value, x, y) => {
    sum += Math.cos(y * Math.PI / 180) * of(value, x, y) ** 2;
    return area += Math.cos(y * Math.PI / 180);
  });
  return Math.sqrt(sum / area);
}

export const l2 = (field, exact) => rms(field, (value, x, y) => value - exact.at(x, y)) / rms(exact);
const fieldsOf = async (model, options) => (await run(model, { ...QUIET, ...options })).fields;

export async function* orderChecks() {
  const model = cases.williamson({ test: 6, size: 24 });
  const depth = async (one, dt) => (await fieldsOf(model, { scheme: one, dt, until: 7200 })).depth;
  const exact = await depth(rk4(), 10);
  for (
    const [name, one, order, expected] of [["Ros3-AMF", model.scheme, 3, [5.37e-7, 5.87e-8, 6.65e-9]], [
      "Strang",
      STRANG,
      2,
      [5.37e-6, 1.357e-6, 3.41e-7],
    ]]
  ) {
    const errors = [];
    for (const [k, dt] of [200, 100, 50].entries()) {
      errors.push(l2(await depth(one, dt), exact));
      yield near(`Test 6, time error of ${name} at ${dt} s`, PAPER, errors[k], expected[k], 0.1 * expected[k]);
    }
    yield near(`Order of ${name} on the sphere`, "Lanser et al. 2001", Math.log2(errors[1] / errors[2]), order, 0.2);
  }
}

export async function* exactSolutions() {
  for (const [size, tilt, dt, error] of [[72, 0, 1800, 0.4409847], [72, 90, 600, 0.462545], [144, 0, 900, 0.1840854]]) {
    const model = cases.williamson({ test: 1, size, tilt });
    const [start, end] = [await fieldsOf(model, { dt, steps: 0 }), await fieldsOf(model, { dt, until: 12 * days })];
    yield near(`Test 1, ${size} cells, tilt ${tilt}°, l2`, PAPER, l2(end.eta, start.eta), error, 1e-6);
  }
  for (
    const [size, one, dt, depthError, windError] of [
      [36, undefined, 3600, 1.473e-2, 2.04],
      [72, undefined, 3600, 1.965e-3, 0.679],
      [36, STRANG, 3600, undefined, 11.7],
      [36, STRANG, 900, 1.47e-2, 2.23],
    ]
  ) {
    const model = cases.williamson({ test: 2, size, tilt: 90 });
    const [start, end] = [
      await fieldsOf(model, { dt, steps: 0 }),
      await fieldsOf(model, { scheme: one, dt, until: 5 * days }),
    ];
    const name = `Test 2, ${size} cells, ${one ? "Strang" : "Ros3-AMF"} at ${dt} s`;
    if (depthError) yield near(`${name}, l2(H)`, PAPER, l2(end.depth, start.depth), depthError, 0.02 * depthError);
    yield near(
      `${name}, largest error of v`,
      PAPER,
      difference(end.v.values.data, start.v.values.data),
      windError,
      0.02 * windError,
    );
  }
  const tooLong = (allowUnstable) =>
    run(cases.williamson({ test: 2, size: 72, tilt: 90 }), { ...QUIET, dt: 7200, until: 5 * days, allowUnstable })
      .then(
        () => "runs",
        (error) => error instanceof BlowUpError ? "blows up" : error instanceof RangeError ? "refused" : error.message,
      );
  yield same(
    "Test 2, 72 cells at 7200 s, forced and not",
    PAPER,
    `${await tooLong(true)}, ${await tooLong(false)}`,
    "blows up, refused",
  );
}

export async function* spectralSolutions() {
  const runs = [
    ["Williamson 5", cases.williamson({ test: 5, size: 108 }), 3600, [[120, 7.46], [360, 39.9]]],
    ["Williamson 6", cases.williamson({ test: 6, size: 108 }), 1800, [[24, 5.58], [168, 45.5]]],
    // The bump is 120 m high, and 4 hours later has spread into waves of some 20 m.
    ["Galewsky", cases.galewsky({ size: 180 }), 300, [[4, 4]]],
  ];
  for (const [name, model, dt, marks] of runs) {
    let from;
    for (const [hour, error] of marks) {
      from = await run(model, { ...QUIET, from, dt, until: hour * hours });
      const values = spectral.fields.find((one) => one.case.startsWith(name) && one.hours === hour).eta.flat();
      const axis = (length, first) => Array.from({ length }, (_, k) => first + 10 * k);
      const known = new Field({ x: axis(36, 5), y: axis(18, -85), values });
      const ours = rms(known, (value, x, y) => value - from.fields.eta.at(x, y));
      yield atMost(`${name} after ${hour} h, rms error, m`, "a spectral model", ours, 1.25 * error);
    }
  }
}

/** The paper's section 6.3: how far the sharing of rotation moves each scheme's answer. */
export async function* splittings() {
  const model = (splitting) => cases.williamson({ test: 6, size: 36, splitting });
  const spread = async (one) => {
    const depths = [];
    for (const splitting of ["f1f2", "f2f1", "f12f", "ff12", "fhalf"]) {
      depths.push((await fieldsOf(model(splitting), { scheme: one, dt: 450, until: 1 * days })).depth);
    }
    return Math.max(...depths.map((depth) => l2(depth, depths[0])));
  };
  const ratio = await spread(STRANG) / await spread(scheme("Ros3-AMF"));
  yield between(
    "Test 6, effect of the Coriolis splitting, Strang over Ros3-AMF",
    "Lanser et al. 2001",
    ratio,
    2,
    Infinity,
  );
}

export async function* realAir() {
  const name = "Three days from January's 500 hPa field";
  if (!hasShared) return yield skipped(name, "needs the reanalysis in SEICHE_SHARED");
  const [z, u, v] = await Promise.all(
    ["z", "u", "v"].map((variable) =>
      readGrid(sharedData("global/eraint_uvz.nc"), { variable, select: { month: 1, level: 500 } })
    ),
  );
  const air = (size) =>
    globalShallowWater(lonLatGrid({ size: [size, size / 2], x: [0, 360], y: [-90, 90] }), {
      initial: { eta: z.map((value) => value / 9.81, { units: "m" }), u, v },
    });
  const start = await fieldsOf(air(96), { steps: 0 });
  const [coarse, { fields, budgets }] = [
    await run(air(48), { ...QUIET, until: 3 * days }),
    await run(air(96), { ...QUIET, until: 3 * days }),
  ];
  const change = ({ values }) => values.at(-1) / values[0] - 1;
  yield atMost(`${name}, change of volume`, "exact", Math.abs(change(budgets.volume)), 1e-13);
  yield atMost(`${name}, change of energy`, "upwinding only damps", change(budgets.energy), 0);
  const ratio = change(coarse.budgets.energy) / change(budgets.energy);
  yield between(`${name}, loss on cells twice as wide over that`, "first to third order", ratio, 2, 8);
  yield atMost(
    `${name}, rms change of height, m`,
    "a balanced mean flow changes little",
    l2(fields.eta, start.eta) * rms(start.eta),
    100,
  );
  yield between(`${name}, top wind, m/s`, "38 at the start", largest(fields.u.values.data), 20, 50);
}
