// Set-ups with known answers, shared by the quick tests and the long validations.
import { boundaryLayer, cases, hours, hydrostaticOcean, km, planeGrid, run, waterColumn } from "../../../mod.ts";
import { largest } from "../../_helpers.ts";

const quiet = { threads: 1, progress: false };

/** The relative change of each budget over a run. */
export function drift({ budgets }, name: string): number {
  return Math.abs(budgets[name].values.at(-1) / budgets[name].values[0] - 1);
}

/** The mean time between a series' upward crossings of zero. */
export function periodOf({ time, values }): number {
  const crossings = [];
  for (let k = 2; k < time.length; k++) {
    if (values[k - 1] < 0 && values[k] >= 0) {
      crossings.push(time[k - 1] + (time[k] - time[k - 1]) * values[k - 1] / (values[k - 1] - values[k]));
    }
  }
  return (crossings.at(-1) - crossings[0]) / (crossings.length - 1);
}

/** The gravest internal seiche of a uniformly stratified basin: its period over 2πL / (N H). */
export async function seichePeriod(cells: number, options = {}, running = {}): Promise<number> {
  const [length, depth] = [10 * km, 20];
  const period = 2 * Math.PI * length / (Math.sqrt(9.81 * 2e-4 * 0.5) * depth);
  const basin = hydrostaticOcean(planeGrid({ size: [cells, 1], extent: [length, 1 * km] }), {
    ...{ depth, levels: cells / 2, verticalViscosity: 0, smagorinsky: 0 },
    initial: {
      temperature: (x, _, z) => 20 + 0.5 * (z + 0.01 * Math.cos(Math.PI * x / length) * Math.sin(Math.PI * z / depth)),
    },
    ...options,
  });
  const gauges = { u: { at: [length / 2, 500, -1], field: "u" } };
  return periodOf((await run(basin, { until: 2.2 * period, gauges, ...quiet, ...running })).gauges.u) / period;
}

/** The speed of the cold front along the bed over √(g′H)/2, and the range of temperature at the end. */
export async function lockFront(options = {}): Promise<{ speed: number; coldest: number; warmest: number }> {
  const { snapshots, fields } = await run(cases.lockExchange(options), {
    until: 12 * hours,
    snapshots: { every: 4 * hours },
    ...quiet,
  });
  const fronts = snapshots.map(({ fields: { temperature } }) => {
    const [row, { x }] = [temperature.volume.data.subarray(0, temperature.x.length), temperature];
    const i = row.findLastIndex((value) => value < 17.5);
    return x[i] + (x[i + 1] - x[i]) * (17.5 - row[i]) / (row[i + 1] - row[i]);
  });
  const { data } = fields.temperature.volume;
  const speed = (fronts[3] - fronts[1]) / (8 * hours) / (Math.sqrt(9.81 * 5e-3 * 20) / 2);
  return { speed, coldest: Math.min(...data), warmest: Math.max(...data) };
}

/** The fastest current after some time over a seamount, in water that is stratified and at rest. */
export async function falseCurrent(cells: number, options = {}, running = {}): Promise<number> {
  const ridge = hydrostaticOcean(planeGrid({ size: [cells, 1], extent: [200 * km, 10 * km] }), {
    ...{ levels: cells, coriolis: 1e-4, verticalViscosity: 0, smagorinsky: 0 },
    depth: (x) => 1000 - 500 * Math.exp(-(((x - 100 * km) / (30 * km)) ** 2)),
    initial: { temperature: (_x, _y, z) => 5 + 15 * Math.exp(z / 250) },
    ...options,
  });
  const { u, v } = (await run(ridge, { dt: 3600 / cells, until: 3 * hours, ...quiet, ...running })).fields;
  return Math.max(largest(u.volume.data), largest(v.volume.data));
}

/** The largest error of the wind's spiral in a stepped column, over the speed at the surface. */
export async function ekmanError(levels: number): Promise<number> {
  const [depth, viscosity, f, stress] = [50, 0.01, 1e-4, 0.1];
  const column = waterColumn({
    depth,
    levels,
    verticalViscosity: viscosity,
    coriolis: f,
    noSlipBed: true,
    windStress: { x: stress },
  });
  const { u, v } = (await run(column, { dt: 3000, steps: 600, ...quiet })).fields;
  // Z = τ sinh(α(z + H)) / (ρ ν α cosh(αH)), with α = (1 + i) / d.
  const [d, speed] = [Math.sqrt(2 * viscosity / f), stress / 1025 / Math.sqrt(f * viscosity)];
  const below = [Math.cosh(depth / d) * Math.cos(depth / d), Math.sinh(depth / d) * Math.sin(depth / d)];
  return largest(u.x.map((z) => {
    const a = (z + depth) / d;
    const over = [Math.sinh(a) * Math.cos(a), Math.cosh(a) * Math.sin(a)];
    const size = speed * Math.hypot(...over) / Math.hypot(...below);
    const angle = Math.atan2(over[1], over[0]) - Math.atan2(below[1], below[0]) - Math.PI / 4;
    return Math.hypot(u.at(z) - size * Math.cos(angle), v.at(z) - size * Math.sin(angle)) / speed;
  }));
}

/** The depth of the wind-mixed layer, where the stratification is greatest, over Price's 1.05 u* √(t / N). */
export async function katoPhillips(levels: number, dt: number, times: number[]): Promise<number[]> {
  const [friction, frequency] = [0.01, 0.01];
  const column = waterColumn({
    ...{ depth: 50, levels, closure: "k-epsilon", verticalViscosity: 1e-6, windStress: { x: 1025 * friction ** 2 } },
    initial: { temperature: (z) => 20 + frequency ** 2 / (9.81 * 2e-4) * z },
  });
  const { snapshots } = await run(column, { dt, until: times.at(-1), snapshots: { every: times[0] }, ...quiet });
  return times.map((time) => {
    const { x: z, values: { data } } = snapshots.find((one) => one.time === time).fields.temperature;
    const steps = z.slice(1).map((_, k) => data[k + 1] - data[k]);
    const k = steps.indexOf(Math.max(...steps));
    return -(z[k] + z[k + 1]) / 2 / (1.05 * friction * Math.sqrt(time / frequency));
  });
}

/** A rough, windy, rotating basin with an island, a front and a hump of water, in which every term acts. */
export function stormyBasin(options = {}) {
  const rigid = options.surface === "rigid-lid";
  return hydrostaticOcean(planeGrid({ size: [14, 10], extent: [14 * km, 10 * km], periodic: [true, false] }), {
    depth: (x, y) =>
      Math.hypot(x - 4 * km, y - 5 * km) < 1.5 * km ? 0 : 30 + 12 * Math.sin(x / 2228.17) * Math.cos(y / 3e3),
    ...{ levels: { count: 5, top: 4 }, coriolis: 1e-4, viscosity: 20, diffusivity: 5, drag: 2e-3, slip: 1 },
    ...{ windStress: { x: 0.1, y: (x) => 0.05 * Math.sin(x / 2228.17) }, verticalDiffusivity: 1e-4 },
    ...options,
    initial: {
      temperature: (x, y, z) => 15 + z / 8 + 2 * Math.tanh((y - 5 * km) / km) + Math.cos(x / 2228.17),
      ...rigid ? {} : { eta: (x, y) => 0.5 * Math.exp(-((x - 10 * km) ** 2 + (y - 4 * km) ** 2) / 4e6) },
      ...options.initial,
    },
  });
}

/** Vreugdenhil's (1994) column, with a viscosity that falls linearly to 1e-4 at the bed, at a frequency of 10. */
export function linearViscosityColumn(options) {
  return boundaryLayer({ depth: 1 - 1e-4, viscosity: (z) => 1 + z, frequency: 10, bodyForce: { x: 1 }, ...options });
}

/** The coefficients in bed stress = P ν ū / H − Q × wind stress, at H² f / ν = `spin`, each as [real, imaginary]. */
export function bedStressCoefficients(spin: number, count: number): { P: number[]; Q: number[] } {
  const solve = (forces) => boundaryLayer({ depth: 1, viscosity: 1, density: 1, coriolis: spin, count, ...forces });
  const { bedStress: stress, transport: flow } = solve({ bodyForce: { x: 1 } });
  const norm = flow.x ** 2 + flow.y ** 2;
  const P = [(stress.x * flow.x + stress.y * flow.y) / norm, (stress.y * flow.x - stress.x * flow.y) / norm];
  const { bedStress, transport: { x, y } } = solve({ windStress: { x: 1 } });
  return { P, Q: [P[0] * x - P[1] * y - bedStress.x, P[0] * y + P[1] * x - bedStress.y] };
}
