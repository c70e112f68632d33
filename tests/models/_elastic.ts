// Measurements of elastic models that the tests and the long validations share.
import { elasticWaves, planeGrid, run } from "../../mod.ts";
import { difference, largest } from "../_helpers.ts";

export const ROCK = { vp: 5640, vs: 2870, density: 1000 };
export const QUIET = { threads: 1, progress: false };

/** A square of cells of 20 m about the origin. */
export const square = (cells: number, periodic = [false, false]) =>
  planeGrid({ size: [cells, cells], extent: [20 * cells, 20 * cells], origin: [-10 * cells, -10 * cells], periodic });

/** The worst error that the absorbing layers cause at gauges one cell from them, over each gauge's peak. */
export async function layerReflection(options = {}, execution = {}): Promise<number> {
  const gauges = {
    a: [380, 380],
    b: [-380, -380],
    c: { at: [380, 0], field: "vx" },
    d: { at: [-380, 380], field: "vx" },
  };
  const sources = [{ at: [-300, 300], frequency: 10, force: [1, 2] }];
  const record = async (cells: number, absorbing: number) => {
    const model = elasticWaves(square(cells), { material: ROCK, sources, absorbing, ...options });
    return (await run(model, { dt: 1.5e-3, until: 0.7, gauges, ...QUIET, ...execution })).gauges;
  };
  // No echo from the walls of the wide grid is back in time.
  const [near, far] = [await record(80, 20), await record(240, 0)];
  return Math.max(
    ...Object.keys(gauges).map((k) => difference(near[k].values, far[k].values) / largest(far[k].values)),
  );
}

/** The largest magnitude of a series between two times. */
export const peak = (series, from: number, to: number) =>
  largest(series.values.filter((_, k) => series.time[k] >= from && series.time[k] <= to));
