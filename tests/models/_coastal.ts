// Coastal set-ups with known answers, which the tests run small and the validations at full size.
import { coastalFlow, Field, planeGrid, run } from "../../mod.ts";
import { random } from "../_helpers.ts";

export const G = 9.81;

/** The root mean square of a field's difference from a function of position. */
export function rmsError(field, exact): number {
  const errors = field.map((value, x, y) => value - exact(x, y)).values.data;
  return Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
}

/** Ritter's depth after a dam at 0 has let go a depth `h` over a dry bed. */
export function ritter(h: number, x: number, t: number): number {
  const c = Math.sqrt(G * h);
  return x < -c * t ? h : x > 2 * c * t ? 0 : (2 * c - x / t) ** 2 / (9 * G);
}

/** Stoker's middle state between still depths of 2 m and 1 m. */
export const STOKER = { depth: 1.453840892, velocity: 1.305833753, bore: 4.183127922 };

/** A dam break on 400 cells of a line 100 m long, after 5 s. */
export function damBreak(left: number, right: number, options = {}, runOptions = {}) {
  const line = planeGrid({ size: [400], extent: [100], origin: [-50] });
  const model = coastalFlow(line, { bed: 0, initial: { eta: (x) => x < 0 ? left : right }, ...options });
  return run(model, { until: 5, ...runOptions });
}

/** A simple wave of a tenth of the depth, with g = 1 and period 1. It breaks near t = 1.06. */
export const simpleWave = {
  start: (x: number) => 1 + 0.1 * Math.sin(2 * Math.PI * x),
  velocity: (h: number) => 2 * (Math.sqrt(h) - 1),
  depth(x: number, t: number): number {
    let from = x;
    for (let k = 0; k < 80; k++) from = x - (3 * Math.sqrt(this.start(from)) - 2) * t;
    return this.start(from);
  },
};

/** The RMS error of the simple wave at t = 0.5, running along the diagonal of a periodic square of n × n cells. */
export async function diagonalWaveError(n: number, options = {}, runOptions = {}): Promise<number> {
  const grid = planeGrid({ size: [n, n], extent: [Math.SQRT2, Math.SQRT2], periodic: [true, true] });
  const eta = (x, y) => simpleWave.start((x + y) / Math.SQRT2);
  const u = (x, y) => simpleWave.velocity(eta(x, y)) / Math.SQRT2;
  const model = coastalFlow(grid, { bed: 0, gravity: 1, initial: { eta, u, v: u }, ...options });
  const { fields } = await run(model, { until: 0.5, ...runOptions });
  return rmsError(fields.depth, (x, y) => simpleWave.depth((x + y) / Math.SQRT2, 0.5));
}

/** Thacker's (1981) flat surface that circles in a bowl, as SWASHES sets it up. */
export function thacker(n: number, options = {}) {
  const omega = Math.sqrt(0.2 * G);
  const bed = (x, y) => 0.1 * ((x - 2) ** 2 + (y - 2) ** 2 - 1);
  const level = (x, y, t) => 0.05 * (2 * (x - 2) * Math.cos(omega * t) + 2 * (y - 2) * Math.sin(omega * t) - 0.5);
  const initial = { eta: (x, y) => level(x, y, 0), v: omega / 2 };
  return {
    model: coastalFlow(planeGrid({ size: [n, n], extent: [4, 4] }), { bed, initial, ...options }),
    period: 2 * Math.PI / omega,
    depth: (x, y, t) => Math.max(0, level(x, y, t) - bed(x, y)),
  };
}

/** A bed and a state that are noise from cell to cell: cliffs, pits, films, dry cells and supercritical jets. */
export function roughWater(seed: number, options = {}) {
  const next = random(seed);
  const [nx, ny, scale] = [12, 9, 10 ** (4 * next() - 2)];
  const cells = (value: (cell: number) => number) => {
    const values = Array.from({ length: nx * ny }, (_, cell) => value(cell));
    return (x, y) => values[Math.floor(y / scale / 3) * nx + Math.floor(x / scale / 2)];
  };
  const steepness = 10 ** (-3 * next());
  const bed = cells(() => scale * steepness * (2 * next() - 1));
  const depth = cells(() => next() < 0.35 ? 0 : scale * 10 ** (-8 * next() ** 3));
  const [u, v] = [0, 1].map(() => cells(() => 3 * Math.sqrt(G * scale) * (2 * next() - 1)));
  const initial = { eta: (x, y) => bed(x, y) + depth(x, y), u, v, tracer: cells(() => 1 + next()) };
  const grid = planeGrid({ size: [nx, ny], extent: [2 * nx * scale, 3 * ny * scale] });
  return { model: coastalFlow(grid, { bed, initial, ...options }), pace: Math.sqrt(G * scale) };
}

/** The share of its kinetic energy that a random current keeps over a random bed, a sixth of which is dry. */
export async function energyLeft(seed: number, speed: number, steps: number, runOptions = {}): Promise<number> {
  const next = random(seed * 977);
  const grid = planeGrid({ size: [15, 12], extent: [600, seed % 2 ? 480 : 4800] });
  const noise = (low, high) =>
    new Field({ x: grid.x, y: grid.y, values: Array.from({ length: 180 }, () => low + (high - low) * next()) });
  const initial = { u: noise(-speed, speed), v: noise(-speed, speed) };
  const { budgets } = await run(coastalFlow(grid, { bed: noise(-20, 4), initial }), { steps, ...runOptions });
  return budgets.kineticEnergy.values.at(-1) / budgets.kineticEnergy.values[0];
}

/** Synolakis's (1987) solitary wave of 0.019 depths on a 1:19.85 beach, with depth and gravity 1. */
export function solitaryBeach(spacing: number) {
  const k = Math.sqrt(3 * 0.019 / 4);
  const wave = (x) => 0.019 / Math.cosh(k * (x - 19.85 - Math.acosh(Math.sqrt(20)) / k)) ** 2;
  return coastalFlow(planeGrid({ size: [Math.round(84 / spacing)], extent: [84], origin: [-4] }), {
    bed: (x) => Math.max(-x / 19.85, -1),
    gravity: 1,
    dryDepth: 1e-4,
    initial: { eta: wave, u: (x) => -wave(x) },
    boundaries: { east: "radiation" },
  });
}
