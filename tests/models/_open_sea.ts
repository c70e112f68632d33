// Experiments on open boundaries that suit both shallow-water models.
import { coastalFlow, km, planeGrid, run, shallowWater } from "../../mod.ts";
import { errorOf } from "../_helpers.ts";
import { G } from "./_coastal.ts";

/** Each model on a flat bed. Waves are kept low, so that linear theory holds for both. */
export const SEAS = {
  shallowWater: (grid, depth, options) => shallowWater(grid, { depth, linear: true, ...options }),
  coastalFlow: (grid, depth, options) => coastalFlow(grid, { bed: -depth, records: false, ...options }),
};

const LOW = 1e-4;

/** The share of a pulse's amplitude that a side sends back along a channel, with depth, gravity and cells of 1. */
export async function pulseEcho(sea, side: string, boundary, runOptions = {}): Promise<number> {
  const [alongX, sign] = [side === "west" || side === "east", side === "east" || side === "north" ? 1 : -1];
  const pair = (a, b) => alongX ? [a, b] : [b, a];
  const eta = (x, y) => LOW * Math.exp(-(((pair(x, y)[0] - 100) / 10) ** 2));
  const model = sea(planeGrid({ size: pair(200, 1), extent: pair(200, 1) }), 1, {
    gravity: 1,
    initial: { eta, [alongX ? "u" : "v"]: (x, y) => sign * eta(x, y) },
    boundaries: { [side]: boundary },
  });
  const { fields } = await run(model, { until: 200, ...runOptions });
  const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);
  return Math.sqrt(squares(fields.eta.values.data) / squares(fields.eta.map((_, x, y) => eta(x, y)).values.data));
}

/**
 * The signed share of a wave packet that the east side reflects when met at an angle. The echo is projected on that
 * from a wall, which reflects all of it.
 */
export async function obliqueEcho(
  sea,
  boundary,
  degrees: number,
  cellsPerWave: number,
  runOptions = {},
): Promise<number> {
  const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)];
  const [length, width] = [12 / cos, 1 / sin];
  const grid = planeGrid({ size: [12 * cellsPerWave, cellsPerWave], extent: [length, width], periodic: [false, true] });
  const eta = (x, y) => LOW * Math.exp(-(((x * cos - 6) / 2) ** 2)) * Math.cos(2 * Math.PI * (x * cos + y * sin));
  const initial = { eta, u: (x, y) => cos * eta(x, y), v: (x, y) => sin * eta(x, y) };
  const echoes = [];
  for (const east of ["wall", boundary]) {
    const model = sea(grid, 1, { gravity: 1, initial, boundaries: { east, west: "radiation" } });
    echoes.push((await run(model, { until: length / cos, ...runOptions })).fields.eta.values.data);
  }
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  return dot(echoes[0], echoes[1]) / dot(echoes[0], echoes[0]);
}

/** The level at the closed end of a tidal channel with linear friction, over that at its mouth, with time as exp(−iωt). */
export async function tidalChannel(sea, runOptions = {}): Promise<{ re: number; im: number }> {
  const period = 44712;
  const model = sea(planeGrid({ size: [50, 1], extent: [50 * km, 1 * km] }), 10, {
    linearDrag: 1e-4,
    boundaries: { east: { level: { tide: { amplitude: LOW, period } }, ramp: period } },
  });
  const { head } = (await run(model, { until: 5 * period, gauges: { head: [0, 500] }, ...runOptions })).gauges;
  return { re: head.at(5 * period) / LOW, im: -head.at(4.75 * period) / LOW };
}

/** The largest error of a Kelvin wave that comes in from the west and leaves in the east, over its amplitude. */
export async function kelvinWaveError(sea, cells: number, west: "level" | "incoming" | "flather", runOptions = {}) {
  const [depth, f, period] = [40, 1.2e-4, 44712];
  const c = Math.sqrt(G * depth);
  const [radius, length] = [c / f, c * period];
  const wave = (x, y, t) => LOW * Math.exp(-y / radius) * Math.cos(2 * Math.PI * (x / length - t / period));
  const tide = (scale) => ({ tide: { amplitude: (_, y) => scale * wave(0, y, 0), period } });
  const model = sea(planeGrid({ size: [cells, cells / 2], extent: [length, 2 * radius] }), depth, {
    coriolis: f,
    initial: { eta: (x, y) => wave(x, y, 0), u: (x, y) => G / c * wave(x, y, 0) },
    boundaries: {
      west: {
        level: { level: wave },
        incoming: { incoming: tide(1), level: 0 },
        flather: { level: tide(1), velocity: tide(G / c) },
      }[west],
      east: { kind: "radiation", level: 0 },
    },
  });
  const { fields } = await run(model, { until: 1.25 * period, ...runOptions });
  return errorOf(fields.eta, (x, y) => wave(x, y, 1.25 * period)) / LOW;
}
