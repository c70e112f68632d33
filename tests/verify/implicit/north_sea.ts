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
import { TOLERANCE } from "../../../lib/solvers/implicit/linear_stages.ts";
import { MultigridSolver } from "../../../lib/solvers/mod.ts";
import { random } from "../../_helpers.ts";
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

/** How a model's stages are solved: the method, and the operator if it is a Helmholtz problem. */
export async function solverOf(model, { scheme, dt, backend = "auto" }) {
  const simulation = await model.open({ scheme, dt, backend, start: "ramp", time: 0, threads: 1, precision: "double" });
  const [{ solver: { method, operator } }] = simulation.linear.matrices.values();
  simulation.close();
  return { method, operator };
}

/** The iterations of multigrid on the shelf at a step of 400 s, for a right side with a share of every wave. */
export async function iterationsOnShelf(size: number): Promise<number> {
  const { operator } = await solverOf(await shelf(size), { scheme: scheme("BDF2-BX2*"), dt: 400 });
  const [solver, next] = [await MultigridSolver.open(operator, "auto"), random(1)];
  const { iterations, converged } = solver.solve(operator.own.map((own) => own > 0 ? next() : 0), TOLERANCE);
  solver.close();
  return converged ? iterations : Infinity;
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

const volumeGap = ({ budgets: { volume, inflow } }) =>
  Math.abs((volume.values.at(-1) - volume.values[0]) / inflow.values.at(-1) - 1);

export async function* surgeChecks() {
  const model = await shelf();
  const explicit = await surge(model);
  yield between("North Sea, the long step over the limit of RK4", "the aim", 400 / stableTimeStep(model), 10, Infinity);
  for (const name of ["AI2*-AB3", "T2-LF-RAW", "Leendertse"]) {
    const result = await surge(model, { scheme: scheme(name), dt: 400 });
    yield atMost(`North Sea, ${name} at 400 s, gauge error over the peak`, "RK4", gaugeError(explicit, result), 0.03);
    yield atMost(`North Sea, ${name}, volume gained against inflow`, "exact", volumeGap(result), 1e-10);
  }
  const fine = await surge(await shelf(400), { scheme: scheme("AI2*-AB3"), dt: 400, until: 3 * hours, gauges: {} });
  yield atMost("North Sea at 400², by multigrid, volume gained against inflow", "exact", volumeGap(fine), 1e-9);
  const [few, many] = [await iterationsOnShelf(128), await iterationsOnShelf(512)];
  yield atMost("Multigrid on the shelf, iterations at 512² over those at 128²", "the aim", many / few, 2);
}
