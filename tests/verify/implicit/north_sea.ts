// A surge over the whole north-west European shelf, whose 4 km deep edge holds explicit steps to half a minute.
import {
  days,
  gridOf,
  hours,
  lonLatGrid,
  readGrid,
  run,
  scheme,
  Series,
  shallowWater,
  stableTimeStep,
} from "../../../mod.ts";
import { atMost, between } from "../checks.ts";

const QUIET = { progress: false, threads: 1 };
const GAUGES = {
  "Aberdeen": [-1.9, 57.15],
  "Whitby": [-0.5, 54.6],
  "Lowestoft": [1.9, 52.5],
  "Hook of Holland": [3.9, 52.05],
  "Cuxhaven": [8.5, 53.95],
  "Esbjerg": [8.2, 55.45],
};

/** A north-westerly gale that rises over six hours: on the file's own cells, or on so many each way. */
export async function shelf(size?: number) {
  const bed = await readGrid(new URL("../../../data/north_sea.nc", import.meta.url).pathname);
  const rising = (full: number) => new Series({ time: [0, 6 * hours, 2 * days], values: [0, full, full], units: "Pa" });
  return shallowWater(size ? lonLatGrid({ size: [size, size], x: [-12, 13], y: [48, 62] }) : gridOf(bed), {
    bed,
    windStress: { x: rising(0.6), y: rising(-1) },
    boundaries: { west: "radiation", north: "radiation", south: "radiation" },
  });
}

/** How a model's stages are solved, and the iterations of the last solve after some steps. */
export async function solverOf(model, { scheme, dt, steps, backend = "auto" }) {
  const simulation = await model.open({ scheme, dt, backend, start: "ramp", time: 0, threads: 1, precision: "double" });
  try {
    for (let step = 0; step < steps; step++) simulation.step(step * dt, dt);
    const [{ solver, iterations }] = simulation.linear.matrices.values();
    return { method: solver.method, iterations };
  } finally {
    simulation.close();
  }
}

/** Two days of the surge. */
export const surge = (model, options = {}) => run(model, { ...QUIET, until: 2 * days, gauges: GAUGES, ...options });

/** The largest difference at any gauge and time, as a share of that gauge's peak in the first run. */
export function gaugeError(explicit, other) {
  return Math.max(
    ...Object.keys(GAUGES).map((name) => {
      const [known, { time, values }] = [explicit.gauges[name], other.gauges[name]];
      return Math.max(...time.map((t, k) => Math.abs(values[k] - known.at(t)))) /
        Math.max(...known.values.map(Math.abs));
    }),
  );
}

export async function* surgeChecks() {
  const model = await shelf();
  const explicit = await surge(model);
  yield between("North Sea, the long step over the limit of RK4", "the aim", 400 / stableTimeStep(model), 10, Infinity);
  for (const name of ["AI2*-AB3", "T2-LF-RAW", "Leendertse"]) {
    const result = await surge(model, { scheme: scheme(name), dt: 400 });
    yield atMost(`North Sea, ${name} at 400 s, gauge error over the peak`, "RK4", gaugeError(explicit, result), 0.03);
    const { volume, inflow } = result.budgets;
    const gap = Math.abs((volume.values.at(-1) - volume.values[0]) / inflow.values.at(-1) - 1);
    yield atMost(`North Sea, ${name}, volume gained against inflow`, "exact", gap, 1e-10);
  }
}
