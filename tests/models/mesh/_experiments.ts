// Runs on meshes that both the quick tests and the validation use.
import { cases, coastalFlow, compressibleAtmosphere, MeshField, readMesh, run, triangleMesh } from "../../../mod.ts";
import { geometryOf } from "../../../lib/grids/mod.ts";
import { sharedData } from "../../_shared.ts";

export const SMALL = { backend: "wasm", threads: 1, progress: false } as const;

/** The root of the mean square difference from a function at the centroids, weighted by area. */
export function meshError({ mesh, values }, exact): number {
  const [x, y] = geometryOf(mesh).centres;
  return Math.sqrt(
    values.reduce((sum, value, k) => sum + mesh.areas[k] * (value - exact(x[k], y[k])) ** 2, 0) / mesh.area,
  );
}

/** An irregular mesh of a rectangle, with its sides tagged. */
export function irregular(width: number, height: number, spacing) {
  return triangleMesh({
    shape: [[0, 0], [width, 0], [width, height], [0, height]],
    spacing,
    tags: { west: (x) => x < 1e-9, east: (x) => x > width * (1 - 1e-9) },
  });
}

/** The errors in level and velocity after one period of the tide in the quarter annulus, over its amplitude. */
export async function annulusErrors(cells: number, options = {}, runOptions = {}): Promise<[number, number]> {
  const amplitude = 1e-5;
  const { mesh, period, exact, options: { depth, linearDrag, boundaries, initial } } = cases
    .quarterAnnulus({ size: [cells, 2 * cells], amplitude });
  const model = coastalFlow(mesh, {
    bed: (x, y) => -depth(x, y),
    linearDrag,
    boundaries,
    initial,
    records: false,
    ...options,
  });
  const { fields } = await run(model, { until: period, ...runOptions });
  return ["eta", "u"].map((name) => meshError(fields[name], (x, y) => exact[name](x, y, period)) / amplitude);
}

/** Chesapeake Bay, with the edges on the ocean tagged "sea". */
export async function chesapeake() {
  const read = await readMesh(sharedData("coastal/chesapeake_mesh.nc"));
  const mesh = read.withTags({ sea: (x, y) => (x > -75.73 && y < 37.4) || (x > -75.9 && y < 36.75) });
  return { mesh, bed: new MeshField(mesh, { location: "node", values: read.fields.depth.values, positive: "down" }) };
}

/** Air at 1000 and 100 hPa on the two sides of x = 500 m, after 0.6 s. */
export async function shockTube(cells: number, runOptions = {}) {
  const tube = irregular(1000, 4000 / cells, 1000 / cells);
  const model = compressibleAtmosphere(tube, {
    gravity: 0,
    smagorinsky: 0,
    initial: { pressure: (x) => x < 500 ? 1e5 : 1e4 },
  });
  const { fields, budgets } = await run(model, { until: 0.6, ...runOptions });
  const mean = ({ mesh, values }, from, to) => {
    const inside = [...geometryOf(mesh).centres[0].entries()].filter(([, x]) => x > from && x < to).map(([k]) => k);
    return inside.reduce((sum, k) => sum + mesh.areas[k] * values[k], 0) /
      inside.reduce((sum, k) => sum + mesh.areas[k], 0);
  };
  const pressure = mean(fields.pressure, 560, 700);
  const shock = 700 + 300 * (mean(fields.pressure, 700, 1000) - 1e4) / (pressure - 1e4);
  return { pressure, velocity: mean(fields.u, 560, 700), shockSpeed: (shock - 500) / 0.6, budgets };
}

/** The rise of the warm bubble at each time, and the last result. */
export async function bubbleRise(options, times: number[], runOptions = {}) {
  const { model, height } = cases.warmBubble(options);
  let result = await run(model, { steps: 0, ...runOptions });
  const [start, rises] = [height(result), []];
  for (const until of times) {
    rises.push(height(result = await run(model, { from: result, until, ...runOptions })) - start);
  }
  return { rises, result };
}

/** The error in depth after three turns of Thacker's (1981) flat surface in a bowl, as SWASHES sets it up. */
export async function thackerError(spacing: number, runOptions = {}): Promise<number> {
  const omega = Math.sqrt(0.2 * 9.81);
  const bed = (x, y) => 0.1 * ((x - 2) ** 2 + (y - 2) ** 2 - 1);
  const eta = (x) => 0.1 * (x - 2.25);
  const model = coastalFlow(irregular(4, 4, spacing), { bed, initial: { eta, v: omega / 2 } });
  const { fields } = await run(model, { until: 6 * Math.PI / omega, ...runOptions });
  return meshError(fields.depth, (x, y) => Math.max(0, eta(x) - bed(x, y)));
}
