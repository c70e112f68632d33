// Gravity waves in shear, and Table 4 of Durran and Blossey (2012).
import { BlowUpError, cases, rk4, run, scheme, stableTimeStep } from "../../../mod.ts";
import { largest } from "../../_helpers.ts";
import { atMost, between, near, same } from "../checks.ts";

const QUIET = { progress: false, threads: 1 };
const [PRINTED, RECOMPUTED] = ["Durran and Blossey 2012", "Durran and Blossey 2012, recomputed"];

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

async function* caseH(size, options, share, expected) {
  const { u, w, b } =
    (await run(cases.shearWaves({ size }), { ...QUIET, scheme: scheme("AM2*-AX2*"), ...options })).fields;
  const ours = {
    "max u": largest(u.values.data),
    "max |w|": largest(w.values.data),
    "max |b|": largest(b.values.data),
    "rms b": rms(b.values.data.subarray(size[0], -size[0])),
  };
  for (const [k, [name, value]] of Object.entries(ours).entries()) {
    yield near(`Case H on ${size.join("×")}, ${name}`, RECOMPUTED, value, expected[k], share * expected[k]);
  }
}

export const smallShear = (options = {}) =>
  caseH([200, 20], { ...options, dt: 100, steps: 200 }, 0.005, [17.1228, 0.045579, 0.052531, 0.0070513]);

/** Figure 10, on a narrower and coarser grid. */
async function* caseNH() {
  const model = cases.shearWaves({ regime: "NH", size: [160, 20], buoyancy: "explicit" });
  const b = async (one, dt) =>
    (await run(model, { ...QUIET, scheme: one, dt, until: 3000, allowUnstable: true })).fields.b.values.data;
  const exact = await b(rk4(), 0.75);
  const error = async (name, dt) => rms((await b(scheme(name), dt)).map((value, at) => value - exact[at])) / rms(exact);
  const [best, filtered, plain] = [
    await error("AI2*-AB3", 7.5),
    await error("T2-LF-RAW", 7.5),
    await error("T2-LF-RA", 7.5),
  ];
  yield atMost("Case NH, error of AI2*-AB3 over that of T2-LF-RAW", PRINTED, best / filtered, 0.5);
  yield atMost("Case NH, error of T2-LF-RAW over that of T2-LF-RA", PRINTED, filtered / plain, 1);
}

export async function* boussinesqChecks() {
  yield* smallShear();
  yield* caseH([1200, 40], { dt: 200, steps: 600 }, 0.02, [17.19, 0.05636, 0.05854, 0.005983]);
  yield* caseNH();
}

/** The largest stable Courant numbers in case H, with buoyancy explicit and implicit. */
const TABLE_4 = [
  [scheme("BDF2-BX2"), 0.03, 0.22],
  [scheme("T2-LF-RA"), 0.08, 0.75],
  [scheme("T2-LF-RA", { theta: 0.6 }), 0.13, 0.75],
  [scheme("T2-LF-RAW"), 0.08, 0.78],
  [scheme("MCN-AX2+"), 0.05, 0.47],
  [scheme("AM2*-AX2*"), 0.13, 0.75],
  [scheme("AI2*-AB3"), 0.11, 0.7],
  [scheme("BDF2-BX2*"), 0.11, 0.66],
  [scheme("BI2*-BX3*"), 0.11, 0.72],
];

/** The time in which the fastest wind of case H crosses a cell, s. */
const CROSSING = 1e4 / 17.19;

export function* explicitColumn() {
  const model = cases.shearWaves({ size: [8, 40], buoyancy: "explicit" });
  for (const [one, printed] of TABLE_4) {
    yield near(
      `Table 4, H explicit, computed limit of ${one.name}`,
      PRINTED,
      stableTimeStep(model, one) / CROSSING,
      printed,
      0.01,
    );
  }
}

const STRIDE = 0.04;

/** The longest step with which a run lasts to the paper's 4 × 10⁶ s, and the fastest wind at its end. */
async function limitByTrial(model, one) {
  for (let courant = 1; courant > 0; courant -= STRIDE) {
    const dt = courant * CROSSING;
    try {
      const { fields } = await run(model, { ...QUIET, scheme: one, dt, until: 4e6, allowUnstable: true });
      return { dt, wind: largest(fields.u.values.data) };
    } catch (error) {
      if (!(error instanceof BlowUpError)) throw error;
    }
  }
  return { dt: 0, wind: 0 };
}

/**
 * With buoyancy implicit, frozen coefficients miss the limits, so they are found by runs on a narrower and coarser grid.
 * The paper stops at the first sign of growth and these at a blow-up, so its limits are lower bounds on these. The
 * waves come round more often here, which makes the wind stronger.
 */
export async function* stabilityRanking() {
  yield* explicitColumn();
  const [model, explicit] = ["implicit", "explicit"].map((buoyancy) => cases.shearWaves({ size: [64, 10], buoyancy }));
  const found = [];
  for (const [one, , printed] of TABLE_4) {
    const { dt, wind } = await limitByTrial(model, one);
    found.push({ name: one.name, dt, gain: dt / stableTimeStep(explicit, one) });
    const name = `Table 4, H implicit, Courant number that ${one.name} bears`;
    yield between(name, PRINTED, wind * dt / 1e4, printed - STRIDE, Infinity);
  }
  const [worst, next] = found.toSorted((a, b) => a.dt - b.dt);
  yield same("Table 4, H implicit, the two worst", PRINTED, `${worst.name}, ${next.name}`, "BDF2-BX2, MCN-AX2+");
  const least = Math.min(...TABLE_4.map(([, explicit, implicit]) => implicit / explicit));
  const gain = Math.min(...found.map(({ gain }) => gain));
  yield between("Table 4, H, least gain from implicit buoyancy", PRINTED, gain, 0.9 * least, 1.2 * least);
}
