// The circular lake of Young and others, at their resolution and step.
import { cases, days, hours, km, leapfrog, raw, robertAsselin, run } from "../../../mod.ts";
import { continuationOf } from "../../../lib/solvers/run/result.ts";
import { drift } from "../../models/ocean/_experiments.ts";
import { atMost, between, near } from "../checks.ts";

const [STEP, RADIUS] = [300, 50 * km];

/** The angle at which the water 10 m down is warmest, from the first harmonic round the shore. */
function crest(temperature): number {
  let [cosine, sine] = [0, 0];
  for (let angle = 0; angle < 6.28; angle += Math.PI / 90) {
    const value = temperature.at(0.97 * RADIUS * Math.cos(angle), 0.97 * RADIUS * Math.sin(angle), -10);
    [cosine, sine] = [cosine + value * Math.cos(angle), sine + value * Math.sin(angle)];
  }
  return Math.atan2(sine, cosine);
}

/** Both of a leapfrog scheme's levels, some steps on from others. */
async function advance(model, filter, from, time: number, steps: number) {
  const setup = { scheme: leapfrog({ filter }), start: model.start, adaptive: false, dt: STEP, time, from };
  const simulation = await model.open({ ...setup, backend: "auto", precision: "double" });
  try {
    for (let step = 0; step < steps; step++) simulation.step(time + step * STEP, STEP);
    return simulation.store();
  } finally {
    simulation.close();
  }
}

/**
 * How far a filter moves the mean of three time levels of v, summed over the lake. The filter first has the lake to itself
 * for 60 steps. Then one step is taken twice from the same levels, with it and without it.
 */
async function residual(result, filter): Promise<number> {
  const [{ model }, time] = [result, result.time + 60 * STEP];
  const settled = await advance(model, filter, continuationOf(result).state, result.time, 60);
  const { slots: [now, next] } = await advance(model, filter, settled, time, 1);
  const { slots: [bareNow, bareNext] } = await advance(model, undefined, settled, time, 1);
  return now.v.reduce((sum, _, at) => sum + Math.abs(now.v[at] - bareNow.v[at] + (next.v[at] - bareNext.v[at])) / 3, 0);
}

export default async function* () {
  const snapshots = { every: 12 * hours, fields: ["temperature"] };
  const result = await run(cases.circularLake(), { dt: STEP, until: 5 * days, snapshots, progress: false });
  // The wind has dropped by the second day.
  const angles = result.snapshots.filter(({ time }) => time >= 2 * days).map(({ fields }) => crest(fields.temperature));
  const turns = angles.slice(1).map((angle, k) => Math.asin(Math.sin(angle - angles[k])));
  yield between(
    "Lake: least anticlockwise turn of the wave in half a day, rad",
    "Young et al.",
    Math.min(...turns),
    0.1,
    Infinity,
  );
  const speed = RADIUS * turns.reduce((sum, turn) => sum + turn) / (3 * days);
  yield near("Lake: speed of the Kelvin wave, m/s", "Csanady (1968), in Young et al.", speed, 0.36, 0.072);
  yield atMost("Lake: change of heat", "exact", drift(result, "heat"), 1e-12);
  const ratio = await residual(result, raw({ nu: 0.1, alpha: 0.53 })) /
    await residual(result, robertAsselin({ nu: 0.1 }));
  yield near("Lake: three-level-mean residual of RAW over that of RA", "Williams (2009): 2α − 1", ratio, 0.06, 0.006);
}
