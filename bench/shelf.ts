/** A surge over the whole north-west European shelf, whose 4 km deep edge holds explicit steps to half a minute. */
import { TOLERANCE } from "../lib/solvers/implicit/linear_stages.ts";
import type { ReducedSolver } from "../lib/solvers/implicit/weights.ts";
import { MultigridSolver, type Setup, type StencilSimulation } from "../lib/solvers/mod.ts";
import {
  days,
  gridOf,
  hours,
  lonLatGrid,
  type Model,
  readGrid,
  run,
  type RunOptions,
  type RunResult,
  scheme,
  Series,
  shallowWater,
} from "../mod.ts";

const QUIET = { progress: false, threads: 1 };
const GAUGES: Record<string, [number, number]> = {
  "Aberdeen": [-1.9, 57.15],
  "Whitby": [-0.5, 54.6],
  "Lowestoft": [1.9, 52.5],
  "Hook of Holland": [3.9, 52.05],
  "Cuxhaven": [8.5, 53.95],
  "Esbjerg": [8.2, 55.45],
};

/** A north-westerly gale that rises over six hours: on the file's own cells, or on so many each way. */
export async function shelf(size?: number): Promise<Model> {
  const bed = await readGrid(new URL("../data/north_sea.nc", import.meta.url).pathname);
  const rising = (full: number): Series =>
    new Series({ time: [0, 6 * hours, 2 * days], values: [0, full, full], units: "Pa" });
  return shallowWater(size ? lonLatGrid({ size: [size, size], x: [-12, 13], y: [48, 62] }) : gridOf(bed), {
    bed,
    windStress: { x: rising(0.6), y: rising(-1) },
    boundaries: { west: "radiation", north: "radiation", south: "radiation" },
  });
}

/** How a model's stages are solved: the method, and the operator if it is a Helmholtz problem. */
export async function solverOf(
  model: Model,
  { scheme, dt, backend = "auto" }: Pick<Setup, "scheme" | "dt"> & Partial<Setup>,
): Promise<Pick<ReducedSolver, "method" | "operator">> {
  const setup = {
    scheme,
    dt,
    backend,
    start: "ramp",
    adaptive: false,
    time: 0,
    threads: 1,
    precision: "double",
  } as const;
  const simulation = await model.open(setup) as StencilSimulation;
  const { method, operator } = [...simulation.linear!.matrices.values()][0].solver!;
  simulation.close();
  return { method, operator };
}

/** The iterations of multigrid on the shelf at a step of 400 s, for a right side with a share of every wave. */
export async function iterationsOnShelf(size: number): Promise<number> {
  const { operator } = await solverOf(await shelf(size), { scheme: scheme("BDF2-BX2*"), dt: 400 });
  const solver = await MultigridSolver.open(operator!, "auto");
  const right = operator!.own!.map((own, cell) => own > 0 ? cell ** 2 * 0.618034 % 1 : 0);
  const { iterations, converged } = solver.solve(right, TOLERANCE);
  solver.close();
  return converged ? iterations : Infinity;
}

/** Two days of the surge. */
export const surge = (model: Model, options: RunOptions = {}): Promise<RunResult> =>
  run(model, { ...QUIET, until: 2 * days, gauges: GAUGES, ...options });

/** The largest difference at any gauge and time, as a share of that gauge's peak in the first run. */
export function gaugeError(explicit: RunResult, other: RunResult): number {
  return Math.max(
    ...Object.keys(GAUGES).map((name) => {
      const [known, { time, values }] = [explicit.gauges[name], other.gauges[name]];
      return Math.max(...time.map((t, k) => Math.abs(values[k] - known.at(t)))) /
        Math.max(...known.values.map(Math.abs));
    }),
  );
}
