/** The stratified channel that the ocean's benchmark runs, here and in Veros: a meandering front under a west wind. */
import { hydrostaticOcean, type Model, type OceanOptions, planeGrid } from "../mod.ts";

const [CELL, DEPTH] = [10e3, 2000];

/** The step of every size, s. */
export const CHANNEL_STEP = 100;

/** The model on so many cells, by default with the rigid lid and the second-order differences of Veros. */
export function channel([nx, ny, nz]: readonly number[], options: Partial<OceanOptions> = {}): Model {
  const [length, width] = [nx * CELL, ny * CELL];
  const front = (x: number, y: number): number =>
    Math.tanh(8 * (y / width - 0.5) + 0.5 * Math.sin(4 * Math.PI * x / length));
  return hydrostaticOcean(planeGrid({ size: [nx, ny], extent: [length, width], periodic: [true, false] }), {
    ...{ depth: DEPTH, levels: nz, surface: "rigid-lid", advection: "second-order", coriolis: 1e-4 },
    ...{ density: 1024, ...options.equationOfState ? {} : { thermalExpansion: 1.67e-4 } },
    ...{ viscosity: 200, smagorinsky: 0, diffusivity: 50, verticalViscosity: 1e-3, verticalDiffusivity: 1e-5 },
    windStress: { x: (_x: number, y: number) => 0.1 * Math.sin(Math.PI * y / width) },
    initial: { temperature: (x, y, z) => 10 + z / 250 - front(x, y) * (1 + z / DEPTH) },
    ...options,
  });
}
