import {
  basinModes,
  coastalFlow,
  fitTide,
  gridOf,
  hours,
  leapfrog,
  planeGrid,
  readGrid,
  readSeries,
  reflectionCoefficient,
  run,
  shallowWater,
  skill,
} from "../../../mod.ts";
import { relaxationWeight } from "../../../lib/models/sea/boundaries.ts";
import { largest, observedOrder } from "../../_helpers.ts";
import { hasShared, sharedData } from "../../_shared.ts";
import * as roed from "../../cases/_roed.ts";
import {
  damBreak,
  diagonalWaveError,
  energyLeft,
  G,
  ritter,
  rmsError,
  roughWater,
  solitaryBeach,
  STOKER,
} from "../../models/_coastal.ts";
import { columnOf, monai, MONAI_GAUGES, numberRows } from "../../models/_monai.ts";
import { SWASHES } from "../../models/_swashes.ts";
import { OKADA_TABLE, okadaCase } from "../../models/_okada.ts";
import { kelvinWaveError, obliqueEcho, SEAS, tidalChannel } from "../../models/_open_sea.ts";
import { nestedBell } from "../../solvers/_nested_bell.ts";
import { atMost, between, near, skipped } from "../checks.ts";

const SMALL = { backend: "wasm", threads: 1 } as const;
const BOOK = "Røed (2016), recomputed";

async function* exactFlows() {
  const { depth, u } = (await damBreak(2, 1, {}, SMALL)).fields;
  yield near("Stoker's dam break, middle depth", "exact", depth.at(0), STOKER.depth, 1e-4);
  yield near("Stoker's dam break, middle velocity", "exact", u.at(0), STOKER.velocity, 1e-4);
  const dry = (await damBreak(1, 0, {}, SMALL)).fields.depth;
  yield near("Ritter's dam break, depth at the dam", "exact", dry.at(0), 4 / 9, 0.01 * 4 / 9);
  yield atMost("Ritter's dam break, RMS error in depth", "exact", rmsError(dry, (x) => ritter(1, x, 5)), 1.2e-3);
  const order = observedOrder(await diagonalWaveError(128), await diagonalWaveError(256));
  yield between("order on a smooth diagonal wave", "exact", order, 1.9, 2.2);
  yield near(
    "solitary wave, run-up",
    "Synolakis (1987)",
    (await run(solitaryBeach(0.04), { until: 70 })).diagnostics.runUp,
    0.0909,
    0.02 * 0.0909,
  );
  for (const row of OKADA_TABLE) {
    yield near(`uplift, ${row.name}`, "Okada (1985)", okadaCase(row), row.uplift, 4e-4 * Math.abs(row.uplift) + 1e-12);
  }
}

async function* noise() {
  for (const flux of ["hllc", "hll", "roe", "osher", "godunov"]) {
    let [faults, drift] = [0, 0];
    for (let seed = 1; seed <= 40; seed++) {
      const { model, pace } = roughWater(seed * 104729, { flux, manning: seed % 2 * 0.03 });
      const { snapshots, budgets } = await run(model, {
        until: 20 * pace / G,
        snapshots: { every: pace / G },
        threads: 1,
      });
      for (const { fields } of snapshots) {
        faults += fields.depth.values.data.filter((depth, cell) =>
          !(depth >= 0 && fields.speed.values.data[cell] < 8 * pace)
        ).length;
      }
      drift = Math.max(drift, largest(budgets.volume.values.map((volume) => volume / budgets.volume.values[0] - 1)));
    }
    yield atMost(`40 random beds and states, ${flux}: negative depths, NaNs and wild speeds`, "exact", faults, 0);
    yield atMost(`40 random beds and states, ${flux}: drift in volume`, "exact", drift, 1e-14);
  }
  let most = 0;
  for (let seed = 1; seed <= 20; seed++) {
    most = Math.max(most, await energyLeft(seed, 10 ** -(seed % 5), 4000, { threads: 1 }));
  }
  yield atMost("20 random currents among cliffs and reefs: share of kinetic energy left", "exact", most, 0.1);
}

async function* textbook() {
  yield near("S1 surge, forward-backward", BOOK, await roed.surge.byTheBook(), 0.38884270269, 1e-7);
  const { level, drift, jet } = await roed.adjustment.byTheBook();
  yield near("S2 adjustment, forward-backward", BOOK, level, 0.56636014648, 1e-7);
  yield atMost("S2 adjustment, drift in potential vorticity", "exact", drift, 1e-12);
  yield near("S2 adjustment of a step, jet", "exact", jet, -1.067011304, 5e-3);
  for (const [name, sea] of Object.entries(SEAS)) {
    yield near(`S1 surge, ${name}`, "exact", await roed.surge.bySea(sea), roed.surge.exact, 1e-3);
    yield near(`S2 adjustment, ${name}`, "exact", await roed.adjustment.bySea(sea), roed.adjustment.exact, 1e-3);
  }
  for (
    const [cells, staggered, traced] of [[100, 2.46519e-4, 1.11219e-2], [200, 6.16893e-5, 5.88462e-3], [
      400,
      1.54679e-5,
      3.0341e-3,
    ]]
  ) {
    yield near(
      `S3 simple wave, leapfrog, ${cells} cells`,
      BOOK,
      await roed.simpleWaveByLeapfrog(cells, leapfrog()),
      staggered,
      0.05 * staggered,
    );
    yield near(
      `S3 simple wave, characteristics, ${cells} cells`,
      BOOK,
      await roed.simpleWaveByCharacteristics(cells),
      traced,
      0.05 * traced,
    );
  }
  const [u, v] = await roed.inertialByCharacteristics();
  yield near("S4 inertial oscillation, u", BOOK, u, 0.29651979926, 1e-9);
  yield near("S4 inertial oscillation, v", BOOK, v, 0.95502670572, 1e-9);
  const left = {
    clamped: 0.99999999,
    gradient: 0.99999942,
    radiation: 0.01253718,
    characteristic: 0.01253718,
    relaxation: 0.05956202,
    sponge: 0.41670589,
  };
  for (const [kind, expected] of Object.entries(left)) {
    yield near(`O1 pulse, ${kind}`, BOOK, await roed.pulseLeft(kind), expected, 1e-5);
  }
  yield near("O1 pulse, Orlanski", BOOK, await roed.pulseLeft("orlanski"), 0.1710781, 1e-5);
  for (const [cell, weight] of [1, 0.53788284274, 0.23840584404, 0.094851746355].entries()) {
    yield near(`O2 relaxation weight ${cell + 1}`, BOOK, relaxationWeight(cell, 10), weight, 1e-9);
  }
  const [one, two] = [await nestedBell({}), await nestedBell({ twoWay: true, restriction: "1-2-1" })];
  yield near("N1 one-way nest, parent", BOOK, one.parent, 0.37790707, 1e-6);
  yield near("N1 one-way nest, child", BOOK, one.child, 0.38342215, 1e-6);
  yield near("N1 two-way nest, parent", BOOK, two.parent, 0.46359008, 1e-6);
  yield near("N1 two-way nest, child", BOOK, two.child, 0.46376436, 1e-6);
  yield near("N1 two-way nest, mass", BOOK, two.mass, 1.00005005, 1e-6);
}

async function* openSides() {
  for (const [name, sea] of Object.entries(SEAS)) {
    const { re, im } = await tidalChannel(sea, SMALL);
    yield atMost(
      `tidal channel, ${name}, relative error`,
      "exact",
      Math.hypot(re - 1.266602435, im - 0.2762062935) / 1.296369,
      0.005,
    );
    for (const kind of ["radiation", "absorbing"] as const) {
      for (const angle of [30, 45, 60]) {
        const { re } = reflectionCoefficient(kind, { angle });
        yield near(
          `reflection at ${angle}°, ${kind}, ${name}`,
          "Vreugdenhil (1994)",
          await obliqueEcho(sea, kind, angle, 48, SMALL),
          re,
          0.01,
        );
      }
    }
    for (const west of ["level", "incoming", "flather"] as const) {
      yield atMost(
        `Kelvin wave from ${west}, ${name}, error over amplitude`,
        "exact",
        await kelvinWaveError(sea, 160, west, SMALL),
        0.01,
      );
    }
  }
}

async function* monaiValley() {
  // ANUGA's own set-up has this roughness.
  const { model, measured } = await monai(1, { manning: 0.0025, dryDepth: 0.001 });
  const { gauges, fields } = await run(model, { until: 22.5, gauges: MONAI_GAUGES });
  for (const [gauge, anuga] of [[5, 3.405], [7, 2.853], [9, 3.249]]) {
    yield atMost(
      `Monai gauge ${gauge}, mean absolute error, mm`,
      "ANUGA",
      1000 * skill(gauges[gauge], measured[gauge]).meanAbsolute,
      anuga,
    );
  }
  const gully = fields.maxEta.crop({ x: [5.1, 5.25], y: [1.83, 1.93] });
  yield between("Monai run-up in the gully, m", "Matsuyama and Tanaka (2001)", largest(gully.values.data), 0.08, 0.1);
}

async function* beaches() {
  const profiles = numberRows("tsunami/simple_beach/canonical_profiles.txt");
  const { snapshots } = await run(solitaryBeach(0.04), { until: 70, snapshots: { every: 5, fields: ["eta"] } });
  const errors = snapshots.slice(7).map(({ fields }, k) => {
    const misses = profiles.map((row) => fields.eta.at(row[0]) - row[k + 1]).filter(Number.isFinite);
    return Math.hypot(...misses) / Math.sqrt(misses.length);
  });
  yield atMost("solitary wave, worst RMS error of 8 profiles", "Synolakis (1987)", Math.max(...errors), 5e-4);

  // The wall is at x = 0, and the wave comes from gauge 4.
  const depth = (x) =>
    0.218 - Math.max(0, Math.min(4.36, 8.19 - x)) / 53 - Math.max(0, Math.min(2.93, 3.83 - x)) / 150 -
    Math.max(0, 0.9 - x) / 13;
  const rows = numberRows("tsunami/composite_beach/ts3a.txt").filter((row) => row.length === 8);
  const level = columnOf([[265, 0], ...rows], 1, 1, 265);
  const flume = shallowWater(planeGrid({ size: [1059, 1], extent: [10.59, 1] }), {
    depth,
    linear: true,
    boundaries: { east: { level, until: 10 } },
  });
  const places = { G5: 8.19, G6: 6.01, G7: 3.83, G8: 2.37, G9: 0.9, G10: 0.43, wall: 0 };
  const { gauges } = await run(flume, {
    until: 30,
    gauges: Object.fromEntries(Object.entries(places).map(([name, x]) => [name, [x, 0.5]])),
  });
  const theory = numberRows("tsunami/composite_beach/ts3a_analytical.txt").filter((row) => row.length === 9);
  for (const [k, name] of Object.keys(places).entries()) {
    const exact = columnOf(theory, k + 2, 1, 265);
    const { rms, peakError } = skill(gauges[name], exact);
    yield atMost(
      `composite beach ${name}, RMS error over peak`,
      "Kanoglu and Synolakis (1998)",
      rms / largest(exact.values),
      0.05,
    );
    if (name === "wall") {
      yield near(
        "composite beach, peak at the wall",
        "Kanoglu and Synolakis (1998)",
        0.02174 + peakError,
        0.02174,
        0.02 * 0.02174,
      );
    }
  }
}

async function* realBasins() {
  const oresund = await readGrid(sharedData("coastal/gebco_2020_n56.3_s55.2_w12.2_e13.1.nc"));
  for (const eta of [0, 0.37]) {
    const model = coastalFlow(gridOf(oresund), {
      bed: oresund,
      initial: { eta },
      boundaries: { north: "radiation", south: { level: eta } },
    });
    const { fields } = await run(model, { until: 3 * hours });
    const fastest = Math.max(largest(fields.maxSpeed.values.data), largest(fields.speed.values.data));
    yield atMost(`still water at ${eta} m over the Øresund, top speed in 3 hours`, "exact", fastest, 1e-12);
  }
  const erie = await readGrid(sharedData("coastal/lake_erie_1min.asc"), { geographic: true });
  const { periods, extents } = basinModes(gridOf(erie), { bed: erie });
  const lakeWide = periods.filter((_, mode) => extents[mode] > 0.05);
  for (const [mode, period] of [14.31, 9.04, 5.93, 4.23].entries()) {
    yield near(
      `Lake Erie, lake-wide mode ${mode + 1}, hours`,
      "recomputed",
      lakeWide[mode] / hours,
      period,
      0.01 * period,
    );
  }
}

async function* tideGauges() {
  for (
    const [file, options, M2, S2] of [
      ["CO-OPS_8720218_wl.csv", { variable: "Verified (m)" }, 0.675, 0.09859],
      ["h037a.nc", { variable: "sea_level" }, 134.8, 24.63],
      ["IR_TS_TG_Aberdeen_202201.nc", { variable: "SLEV" }, 1.25, 0.3596],
      ["IR_TS_TG_Whitby_202201.nc", { variable: "SLEV" }, 1.587, 0.4565],
      ["IR_TS_TG_Dover_202201.nc", { variable: "SLEV" }, 2.223, 0.5849],
    ]
  ) {
    const record = await readSeries(sharedData(`tide_gauges/${file}`), options);
    const { constituents } = fitTide(record, { constituents: ["M2", "S2", "N2", "K1", "O1", "M4"] });
    for (const [name, expected] of Object.entries({ M2, S2 })) {
      yield near(`${file}, fitted ${name}`, "recomputed", constituents[name].amplitude, expected, 5e-4 * expected);
    }
  }
}

export default async function* () {
  for (const group of [exactFlows, noise, textbook, openSides]) yield* group();
  if (!hasShared) {
    return yield skipped("laboratory, SWASHES, Øresund, Erie and tide gauges", "set SEICHE_SHARED to the data folder");
  }
  for (const [name, peer, ours] of SWASHES) {
    yield atMost(`${name}, RMS error in depth`, "FullSWOF 1.07", await ours(), peer);
  }
  for (const group of [beaches, realBasins, monaiValley, tideGauges]) yield* group();
}
