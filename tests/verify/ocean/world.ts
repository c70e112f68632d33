// Ten years of a 4° world ocean under the annual mean winds of Trenberth and others (1990).
import { days, gridOf, hydrostaticOcean, leapfrog, raw, readGrid, robertAsselin, run } from "../../../mod.ts";
import { difference, largest } from "../../_helpers.ts";
import { hasShared, sharedData } from "../../_shared.ts";
import { drift } from "../../models/ocean/_experiments.ts";
import { atMost, between, type Check, near, skipped } from "../checks.ts";

const [YEAR, DEGREE, RADIUS, ROTATION] = [365 * days, Math.PI / 180, 6371e3, 7.2921e-5];

/**
 * The interior of each subtropical gyre: its latitudes, the longitudes from 18° east of the ridge that bounds it (the
 * Izu-Bonin and the Kermadec) to America, and a number of levels. Viscosity smooths the flow over some 5° of latitude, so
 * a gyre is judged as a whole. The balance leaves out the torque of the bed, so it is usually tested above the deep water
 * (Wunsch 2011). In the South Pacific that matters: with the deep flow the transport is 1.28 times Sverdrup's.
 */
const INTERIORS = {
  "North Pacific, all depths": [[20, 24, 28, 32, 36], 160, 232, 6],
  "North Pacific, above 1200 m": [[20, 24, 28, 32, 36], 160, 232, 4],
  "South Pacific, above 1200 m": [[-20, -24, -28, -32, -36], 200, 280, 4],
};

/** A latitude, the coasts on either side, and the direction of the current. */
const BOUNDARY_CURRENTS = {
  "Kuroshio": [26, 118, 246, 1],
  "Gulf Stream": [30, 278, 346, 1],
  "East Australian Current": [-26, 150, 286, -1],
  "Brazil Current": [-30, 306, 374, -1],
};

async function annualMean(path: string, variable: string) {
  const months = [];
  for (let month = 0; month < 12; month++) months.push(await readGrid(path, { variable, index: { month } }));
  return months[0].map((_, x, y) => months.reduce((sum, field) => sum + field.at(x, y), 0) / 12);
}

/** The northward transport that the wind's curl drives across a line, m³/s. */
function sverdrup(stress, [y, west, east]): number {
  const along = (y) => {
    let sum = 0;
    for (let x = west + 2; x < east; x += 4) sum += stress.x.at(x, y) * RADIUS * Math.cos(y * DEGREE) * 4 * DEGREE;
    return sum;
  };
  const curl = stress.y.at(east, y) - stress.y.at(west, y) - (along(y + 2) - along(y - 2)) / (4 * DEGREE * RADIUS);
  return curl / (1025 * 2 * ROTATION * Math.cos(y * DEGREE) / RADIUS);
}

function* circulation(filter: string, result, stress) {
  const { u, v } = result.fields;
  yield near(`World ocean, ${filter}: years run`, "asked for", result.time / YEAR, 10, 1e-9);
  const fastest = Math.max(largest(u.volume.data), largest(v.volume.data));
  yield atMost(`World ocean, ${filter}: fastest current, m/s`, "a stable run", fastest, 1);
  const [before, last] = result.budgets.kineticEnergy.values.slice(-2);
  yield near(`World ocean, ${filter}: kinetic energy over that a year before`, "a stable run", last / before, 1, 0.05);
  yield atMost(`World ocean, ${filter}: change of volume`, "exact", drift(result, "volume"), 1e-12);
  const fresher = largest(result.fields.salinity.volume.data.map((value) => value - 35));
  yield atMost(`World ocean, ${filter}: change of a uniform salinity`, "exact", fresher, 1e-9);
  const { basin } = result.model.definition;
  /** The northward transport across a line in so many levels from the top, m³/s. */
  const transport = ([y, west, east], levels: number) => {
    const row = v.y.findIndex((latitude) => Math.abs(latitude - y) < 1);
    let sum = 0;
    v.x.forEach((x, column) => {
      for (let level = 0; x > west && x < east && level < levels; level++) {
        const thickness = basin.thickness(level, basin.depths[2][row * v.x.length + column]);
        sum += thickness && thickness * v.volume.get(basin.count - 1 - level, row, column);
      }
    });
    return sum * RADIUS * Math.cos(y * DEGREE) * 4 * DEGREE;
  };
  for (const [name, [latitudes, west, east, levels]] of Object.entries(INTERIORS)) {
    const total = (across) => latitudes.reduce((sum, y) => sum + across([y, west, east]), 0);
    const ratio = total((line) => transport(line, levels)) / total((line) => sverdrup(stress, line));
    yield near(`World ocean, ${filter}: interior transport over theory, ${name}`, "Sverdrup (1947)", ratio, 1, 0.25);
  }
  for (const [name, [y, west, east, sign]] of Object.entries(BOUNDARY_CURRENTS)) {
    const poleward = (from, to) => {
      const speeds = [];
      for (let x = from; x <= to; x += 4) speeds.push(sign * v.at(x, y, -150) || 0);
      return speeds;
    };
    const ratio = Math.max(...poleward(west, west + 16)) /
      largest(poleward(Math.ceil((west + east - 4) / 8) * 4 + 2, east));
    yield between(
      `World ocean, ${filter}: ${name} over the fastest flow of the eastern half`,
      "Stommel (1948)",
      ratio,
      2,
      Infinity,
    );
  }
}

/** The checks of one filter's run, and its stream function. */
export async function tenYears(name: "RAW" | "RA") {
  const path = sharedData("global/trenberth_wind_stress_4deg.nc");
  const bed = (await readGrid(path, { variable: "elevation" })).crop({ y: [-72, 72] });
  const windStress = { x: await annualMean(path, "taux"), y: await annualMean(path, "tauy") };
  const warmth = (y) => 26 * Math.cos(y * DEGREE) ** 2;
  const world = hydrostaticOcean(gridOf(bed), {
    ...{ bed, windStress, levels: { count: 6, top: 80 }, smagorinsky: 0, viscosity: 3e5, slip: 2, diffusivity: 1e3 },
    ...{ verticalViscosity: 1e-3, verticalDiffusivity: 3e-5 },
    restoring: { temperature: (_x, y) => 2 + warmth(y), time: 60 * days },
    initial: { temperature: (_x, y, z) => 2 + warmth(y) * Math.exp(z / 600) },
  });
  const filter = name === "RAW" ? raw({ nu: 0.1, alpha: 0.53 }) : robertAsselin({ nu: 0.1 });
  const options = { dt: 3200, until: 10 * YEAR, budgets: { every: YEAR }, threads: 1, progress: false };
  const result = await run(world, { scheme: leapfrog({ filter }), ...options });
  return { checks: [...circulation(name, result, windStress)], stream: result.fields.streamFunction.values.data };
}

/** The same on a thread of its own. The grid is too small for threads to share. */
function apart(name: string): ReturnType<typeof tenYears> {
  const text = `import { tenYears } from ${
    JSON.stringify(import.meta.url)
  }; postMessage(await tenYears("${name}")); close();`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(text)}`, { type: "module" });
  return new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data));
}

/** Starts both runs at once. */
export default async function (): Promise<Check[]> {
  if (!hasShared) return [skipped("World ocean", "set SEICHE_SHARED to the data folder")];
  const [one, other] = await Promise.all(["RAW", "RA"].map(apart));
  const gap = difference(one.stream, other.stream) / largest(one.stream);
  return [
    ...one.checks,
    ...other.checks,
    atMost("World ocean: stream functions of RA and RAW apart by", "a steady flow, which no filter moves", gap, 0.01),
  ];
}
