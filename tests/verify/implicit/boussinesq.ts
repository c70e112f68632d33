// Gravity waves in shear.
import { cases, run, scheme } from "../../../mod.ts";
import { largest } from "../../_helpers.ts";
import { near } from "../checks.ts";

const QUIET = { progress: false, threads: 1 };
const PAPER = "Durran and Blossey 2012, recomputed";

export async function* smallShear(
  size = [200, 20],
  dt = 100,
  steps = 200,
  share = 0.005,
  expected = [17.1228, 0.045579, 0.052531, 0.0070513],
) {
  const { u, w, b } =
    (await run(cases.shearWaves({ size }), { ...QUIET, scheme: scheme("AM2*-AX2*"), dt, steps })).fields;
  const ours = {
    "max u": largest(u.values.data),
    "max |w|": largest(w.values.data),
    "max |b|": largest(b.values.data),
    "rms b": Math.sqrt(b.values.data.reduce((sum, value) => sum + value ** 2, 0) / (size[0] * (size[1] - 1))),
  };
  for (const [k, [name, value]] of Object.entries(ours).entries()) {
    yield near(`Case H on ${size.join("×")}, ${name}`, PAPER, value, expected[k], share * expected[k]);
  }
}

export async function* boussinesqChecks() {
  yield* smallShear();
  yield* smallShear([1200, 40], 200, 600, 0.02, [17.19, 0.05636, 0.05854, 0.005983]);
}
export async function* stabilityRanking() {}
