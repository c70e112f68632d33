import { cases, elasticWaves, leapfrog, planeGrid, run, scheme, solve, stepSpectrum } from "../../../mod.ts";
import { buildCase, CASE_LIST } from "../../../lib/cli/commands/case_list.ts";
import { Model } from "../../../lib/solvers/mod.ts";
import { Checks } from "../../../lib/support/mod.ts";
import { observedOrder } from "../../_helpers.ts";
import { degenerate, LORENZ, OPEN_END, plainLeapfrog, unfilteredLorenz } from "../../cases/_instability.ts";
import { layerReflection, peak, QUIET, ROCK } from "../../models/_elastic.ts";
import { atMost, between, near, same } from "../checks.ts";

const [GAO, NEW, RECOMPUTED] = ["Gao et al. 2016", "New et al. 1998", "an independent program"];
const monitor = () => {};

async function* openEnd() {
  for (const [distance, beta, , , radius] of OPEN_END) {
    const spectrum = await stepSpectrum(cases.nonReflectingWave({ distance, beta }), { dt: 0.05 });
    yield near(
      `non-reflecting end, distance ${distance}, β = ${beta}: spectral radius`,
      RECOMPUTED,
      spectrum.radius,
      radius,
      1e-7,
    );
  }
}

async function* discontinuousGrid() {
  const record = async (beta: number, dt: number, until: number) => {
    const { model, gauges } = cases.discontinuousGrid({ beta });
    const { gauges: { vy }, monitor: { warning } } = await run(model, { dt, until, gauges, monitor, ...QUIET });
    const wave = peak(vy, 0, 2);
    const onset = vy.time.find((time, k) => time > 2.5 && Math.abs(vy.values[k]) > 0.05 * wave);
    return { onset, warning, late: peak(vy, until - 2, until) / wave };
  };
  const [plain, halved, filtered] = [await record(0, 1e-3, 25), await record(0, 5e-4, 25), await record(0.1, 1e-3, 40)];
  yield between("discontinuous grid: the noise reaches 5% at, s (printed: 17.1)", GAO, plain.onset, 12, 25);
  yield near("the same at half the step, s", GAO, halved.onset, plain.onset, 1);
  for (const [dt, { warning, onset }] of [[1e-3, plain], [5e-4, halved]]) {
    yield atMost(`the monitor's warning at dt = ${dt}, s`, "the onset", warning?.time, onset);
    yield near("the frequency that it finds, Hz", RECOMPUTED, 1 / (warning?.period * dt), 61, 5);
    yield between(
      "the y at which it finds the noise, m",
      "the interface at -423",
      Math.round(warning?.position[1]),
      -423,
      -300,
    );
  }
  yield atMost("β = 0.02: noise over the wave at 18-20 s", GAO, (await record(0.02, 1e-3, 20)).late, 1e-3);
  yield atMost("β = 0.1: noise over the wave at 38-40 s", RECOMPUTED, filtered.late, 1e-7);
  yield same("β = 0.1: the monitor", "healthy", filtered.warning?.message ?? "quiet", "quiet");
}

async function misfit(options): Promise<number> {
  const garvin = cases.garvin(options);
  return garvin.misfit(await run(garvin.model, { until: garvin.until, gauges: garvin.gauges, ...QUIET }));
}

async function* seismograms() {
  for (const options of [{}, { depth: 300 }, { vs: 2000, spacing: 7 }, { order: 2, spacing: 7 }]) {
    yield atMost(`Garvin's problem ${JSON.stringify(options)}: misfit`, "exact", await misfit(options), 0.02);
  }
  for (const [tilt, spacing] of [[30, 10], [-12, 14], [45, 14]]) {
    const name = `Garvin's problem under a slope of ${tilt}°, cells of ${spacing} m: misfit`;
    yield atMost(name, "exact", await misfit({ tilt, spacing, offset: 1000 }), 0.02);
  }
  const filtered = (filter) => misfit({ tilt: 30, spacing: 20, offset: 600, filter: { where: "surface", ...filter } });
  const fixed = await filtered({ velocity: 0.5 });
  const adaptive = await filtered({ velocity: 1, adaptive: { frequencies: [12.5, 25], least: 0.05 } });
  yield atMost(
    "a filtered slope: misfit with a weight that rises above the source's band, beside that with β = 0.5",
    "the fixed weight",
    adaptive,
    fixed,
  );
  for (const order of [2, 4]) {
    yield atMost(
      `reflection of the absorbing layer, order ${order}`,
      "a wider grid",
      await layerReflection({ order }),
      1e-3,
    );
  }
  const awkward = {
    "a soft layer": { material: [{ vp: 2000, vs: 700, density: 600, base: -200 }, ROCK] },
    "a filtered hillside": {
      surface: (x) => -150 + 0.3 * x,
      filter: { velocity: 1, where: "surface", adaptive: { frequencies: [5, 10], least: 0.05 } },
    },
  };
  for (const [name, options] of Object.entries(awkward)) {
    const grid = planeGrid({ size: [90, 70], extent: [1260, 980], origin: [-630, -980] });
    const model = elasticWaves(grid, {
      material: ROCK,
      surface: 0,
      sources: [{ at: [0, -280], frequency: 5 }],
      ...options,
    });
    const { gauges: { v }, monitor: { warning } } = await run(model, {
      until: 30,
      monitor,
      gauges: { v: [100, -150] },
      ...QUIET,
    });
    yield atMost(
      `${name} that runs into the absorbing layers: motion left at 30 s`,
      "rest",
      peak(v, 29, 30) / peak(v, 0, 2),
      1e-5,
    );
    yield same("the monitor on it", "healthy", warning?.message ?? "quiet", "quiet");
  }
}

const deloused = (problem, dt: number, until: number) =>
  solve(problem, { scheme: scheme("deloused leapfrog", { monitor: problem.residual }), start: "midpoint", dt, until });

function* kasner() {
  const universe = cases.kasner();
  const plain = plainLeapfrog(universe, 0.1, degenerate);
  yield near("Kasner: plain leapfrog crashes at", NEW, plain.crash, 39.1, 0.15);
  yield atMost("Kasner: the monitor's warning", "the error reaching 5%", plain.warning?.time, plain.spoilt);
  const exponential = plainLeapfrog(cases.kasner({ form: "exponential" }), 0.1, degenerate);
  yield near("exponential Kasner: plain leapfrog crashes at", RECOMPUTED, exponential.crash, 6.8, 0.15);
  const constrained = plainLeapfrog(cases.kasner({ form: "exponential", constrained: true }), 0.1, degenerate);
  yield between(
    "it lasts so many times longer if constrained (printed: almost 2.5)",
    NEW,
    constrained.crash / exponential.crash,
    2.3,
    2.5,
  );
  const final = (chosen, dt, until) => solve(universe, { scheme: chosen, start: "midpoint", dt, until }).y;
  const implicit = (tolerance) => scheme("iterated Crank-Nicolson", { tolerance });
  yield near(
    "Kasner, deloused every 20: g11(100)",
    RECOMPUTED,
    final(scheme("deloused leapfrog", { every: 20 }), 0.1, 100)[0],
    100.048081,
    1e-4,
  );
  yield near("Kasner, Crank-Nicolson: g11(100)", RECOMPUTED, final(implicit(1e-14), 0.1, 100)[0], 99.998315, 1e-4);
  for (const [dt, error, count] of [[0.1, 0.018016, 192], [0.05, 0.0046506, 215], [0.025, 0.0011739, 232]]) {
    const { y, repairs } = deloused(universe, dt, 1000);
    yield near(
      `Kasner to t = 1000, deloused, dt = ${dt}: error`,
      RECOMPUTED,
      universe.error(y, 1000),
      error,
      0.01 * error,
    );
    yield near("its delousings (printed: 153-181)", RECOMPUTED, repairs, count, 5);
  }
  yield near(
    "Kasner to t = 1000, Crank-Nicolson: error",
    RECOMPUTED,
    universe.error(final(implicit(1e-8), 0.1, 1000), 1000),
    5.9062e-4,
    6e-6,
  );
  const [coarse, fine] = [0.1, 0.05].map((dt) => universe.error(final(scheme("staggered leapfrog"), dt, 1000), 1000));
  yield near("Kasner to t = 1000, staggered from Euler half steps: error", RECOMPUTED, coarse, 0.0163268, 1e-6);
  yield near("Kasner to t = 1000, staggered: order", NEW, observedOrder(coarse, fine), 2, 0.05);
}

function* gowdyAndOrbit() {
  const table = [[30, 10.86, 1.2248e-2, 4.3727e-2], [62, 12.29, 2.8769e-3, 1.0274e-2], [
    126,
    13.82,
    6.9708e-4,
    2.4899e-3,
  ]];
  for (const [size, crash, ...errors] of table) {
    const waves = cases.gowdy({ size });
    yield near(
      `Gowdy, ${size} points: plain leapfrog crashes at`,
      RECOMPUTED,
      plainLeapfrog(waves, 0.3 / size, degenerate).crash,
      crash,
      0.02,
    );
    for (const [k, until] of [4, 10].entries()) {
      const { y, time, repairs } = deloused(waves, 0.3 / size, until);
      yield near(
        `deloused, mean e_t at t = ${until}`,
        RECOMPUTED,
        waves.residual(y, time),
        errors[k],
        0.01 * errors[k],
      );
      if (until === 10) yield near("its delousings (printed: 5-6)", RECOMPUTED, repairs, 4, 0);
    }
  }
  const waves = cases.gowdy({ size: 62 });
  const implicit = { scheme: scheme("iterated Crank-Nicolson", { tolerance: 1e-8 }), dt: 0.3 / 62, until: 10 };
  const ratio = solve(waves, implicit).evaluations / deloused(waves, 0.3 / 62, 10).evaluations;
  yield between("Gowdy, 62 points: the cost of Crank-Nicolson over that of delousing", NEW, ratio, 4, 7);
  const [orbit, period] = [cases.schwarzschildOrbit(), 2 * Math.PI * 10 ** 1.5];
  const stray = (y) => Math.abs(Math.sqrt(y[0] ** 2 + y[1] ** 2) - 10);
  const { crash } = plainLeapfrog(orbit, 0.1, (y) => stray(y) > 5);
  yield between("orbit: turns until plain leapfrog is off by 5", NEW, crash / period, 4, 7);
  for (const [turns, expected] of [[100, 4.19e-7], [10000, 3.12e-5]]) {
    let worst = 0;
    const onStep = (_t, y) => worst = Math.max(worst, stray(y));
    solve(orbit, {
      scheme: scheme("deloused leapfrog", { every: 405 }),
      start: "midpoint",
      dt: 0.1,
      until: turns * period,
      onStep,
    });
    yield between(
      `orbit, deloused every 405: radial error in ${turns} turns`,
      RECOMPUTED,
      worst,
      expected / 2,
      2 * expected,
    );
  }
}

/** Smaller versions of the costliest cases, and the healthy form of one that blows up on purpose. */
const VARIANTS = {
  channelJet: { form: "conserving" },
  circularLake: { size: 24 },
  epitaxy: { size: 16 },
  galewsky: { size: 64 },
  williamson: { size: 48 },
  shearWaves: { size: [200, 20] },
};

/** Every case of the library, for as many steps as its size allows. */
async function* healthyCases() {
  for (const name of Object.keys(CASE_LIST)) {
    const { subject, dt } = buildCase(name, VARIANTS[name] ?? {}, new Checks("build case"));
    const steps = subject instanceof Model ? Math.min(1000, Math.max(100, Math.round(8e6 / subject.cells))) : 1000;
    const { monitor: { warning } } = subject instanceof Model
      ? await run(subject, { steps, dt, monitor, ...QUIET })
      : solve(subject, { steps, dt, monitor });
    yield same(`the monitor on cases.${name}, ${steps} steps`, "healthy", warning?.message ?? "quiet", "quiet");
  }
}

export default async function* () {
  const { y } = solve(LORENZ, { scheme: leapfrog(), start: "ramp", dt: 5e-3, steps: 100 });
  yield near("Lorenz, plain leapfrog: x(0.5)", RECOMPUTED, y[0], 0.8701, 1e-6);
  const { warning, spoilt } = unfilteredLorenz();
  yield atMost("Lorenz: the monitor's warning", "the error reaching 5%", warning?.time, spoilt);
  for (const group of [openEnd, discontinuousGrid, seismograms, kasner, gowdyAndOrbit, healthyCases]) yield* group();
}
