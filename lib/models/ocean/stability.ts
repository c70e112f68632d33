/** The step that internal waves, rotation, currents and horizontal mixing allow, with each column frozen in turn. */
import { decayLimit, LinearStep, oscillationLimit, type Stability } from "../../analysis/mod.ts";
import { cellWidth, CENTRE, sampleQuantity, shapeAt, type StructuredGrid } from "../../grids/mod.ts";
import { bisect, chainEigenvalue, complexMatrix } from "../../numerics/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { LevelScheme } from "../../solvers/mod.ts";
import { Checks, formatNumber } from "../../support/mod.ts";
import type { OceanDefinition } from "./definition.ts";
import type { OceanState } from "./initial.ts";

/** The largest wavenumbers that the fourth-order differences give, over those of the second-order ones. */
export const SHARPER = { wave: Math.sqrt(7 / 6), advection: 1.3723 };
/** The wavenumbers that are tried. */
const WAVES = 16;

/**
 * The span of the implicit terms, in steps. Under leapfrog it is the leap. Any other scheme gets a span so long that the
 * stiffest terms, whose rates then stay below one over it, lie within the scheme's own limit.
 */
export function implicitSpan(scheme: Scheme, split: boolean, check: Checks): number {
  const plan = scheme.plan();
  if (LevelScheme.takes(plan)) {
    if (plan.stages.some(({ lagged }) => lagged)) return 2;
    if (decayLimit(scheme) > 0) return Math.max(1, (split ? 2.2 : 1.1) / decayLimit(scheme));
  }
  throw check.range(
    `the ocean has implicit steps of its own and cannot use ${scheme.name}; choose leapfrog, Adams-Bashforth or Runge-Kutta`,
  );
}

/** One over a cell's size along each axis, or zero along an axis of one cell, which holds no wave. */
export function perCellAt(grid: StructuredGrid, y: number): number[] {
  return [0, 1].map((axis) => grid.size[axis] > 1 ? 1 / cellWidth(grid, axis, y) : 0);
}

/** The speed of a column's fastest internal wave squared, or `floor` if it is surely no more than that. */
function waveSpeed2(
  { basin, seawater }: OceanDefinition,
  { heat, salt, eta }: OceanState,
  column: number,
  floor: number,
): number {
  const [size, depth] = [basin.depths[CENTRE].length, basin.depths[CENTRE][column]];
  const stretch = 1 + eta![column] / depth;
  const [springs, masses] = [[1 / basin.thickness(0, depth)], [] as number[]];
  let bound = 0;
  for (let level = 1, count = basin.levelsIn(depth); level < count; level++) {
    const [at, under] = [level * size + column, basin.top(level) * basin.scale(depth)];
    const jump = seawater.density(heat![at] / stretch, salt![at] / stretch, under) -
      seawater.density(heat![at - size] / stretch, salt![at - size] / stretch, under);
    masses.push(Math.max(0, seawater.gravity * jump / seawater.reference));
    springs.push(1 / basin.thickness(level, depth));
    bound += masses[level - 1] * under * (1 - under / depth);
  }
  return bound <= floor ? floor : 1 / chainEigenvalue({ springs, masses }, 0, 1e-4);
}

/** The largest difference of pressure over density between two columns, m²/s². A front sets off at about its root. */
function frontSpeed2(
  { basin, seawater }: OceanDefinition,
  { heat, salt, eta }: OceanState,
  a: number,
  b: number,
): number {
  const depths = basin.depths[CENTRE];
  const shallower = Math.min(depths[a], depths[b]);
  let [sum, most] = [0, 0];
  for (let level = 0, count = basin.levelsIn(shallower); level < count; level++) {
    const under = basin.middle(level) * basin.scale(shallower);
    // On sigma levels the deeper column is read between two of its own.
    const density = (column: number): number => {
      const [place, stretch] = [under / basin.scale(depths[column]), 1 + eta![column] / depths[column]];
      let lower = level;
      while (basin.sigma && lower > 1 && basin.middle(lower - 1) > place) lower--;
      const share = basin.sigma && lower > 0
        ? (basin.middle(lower) - place) / (basin.middle(lower) - basin.middle(lower - 1))
        : 0;
      const at = lower * depths.length + column;
      const read = (values: Float64Array): number =>
        (values[at] + (share && share * (values[at - depths.length] - values[at]))) / stretch;
      return seawater.density(read(heat!), read(salt!), under);
    };
    sum += (density(a) - density(b)) * basin.thickness(level, shallower);
    most = Math.max(most, Math.abs(sum));
  }
  return most * seawater.gravity / seawater.reference;
}

/** The extremes over all columns, each 1/s. */
interface Rates {
  /** The highest frequency. */
  frequency: number;
  /** The highest of rotation and currents alone, which mixing need not damp. */
  undamped: number;
  /** The least rate at which horizontal mixing damps the shortest internal wave. */
  damping: number;
  /** The fastest decay of anything. */
  decay: number;
  /** What the highest frequency means for a step. */
  cause(dt: number): string;
}

/** The most cells that the flow crosses in a second, at the western and southern faces of a column. */
function passageAt(
  { basin: { grid, count } }: OceanDefinition,
  { u, v }: OceanState,
  i: number,
  j: number,
  perCell: number[],
): number {
  return [u, v].reduce((sum, values, axis) => {
    let most = 0;
    const [size, at] = [(values?.length ?? 0) / count, j * shapeAt(grid, 1 << axis)[0] + i];
    for (let level = 0; values && level < count; level++) most = Math.max(most, Math.abs(values[level * size + at]));
    return sum + most * perCell[axis];
  }, 0);
}

function fastest(definition: OceanDefinition, state: OceanState): Rates {
  const { basin: { grid, depths: [depths] }, explicit, form: { advection } } = definition;
  const [f, viscosity, diffusivity] = (["coriolis", "viscosity", "diffusivity"] as const)
    .map((name) => sampleQuantity(explicit[name], grid, CENTRE, { name, check: new Checks("find stable time step") }));
  const sharper = advection === "second-order" ? { wave: 1, advection: 1 } : SHARPER;
  const [width, height] = shapeAt(grid, CENTRE);
  const rates: Rates = { frequency: 0, undamped: 0, damping: Infinity, decay: 0, cause: () => "" };
  depths.forEach((depth, column) => {
    if (depth === 0) return;
    const [i, j] = [column % width, Math.floor(column / width)];
    const perCell = perCellAt(grid, grid.y[j]);
    const [passage, shortest] = [passageAt(definition, state, i, j, perCell), 2 * Math.hypot(...perCell)];
    const [carrying, wavenumber, spin] = [sharper.advection * passage, sharper.wave * shortest, Math.abs(f[column])];
    const mixing = Math.max(viscosity[column], diffusivity[column]) * shortest ** 2;
    rates.decay = Math.max(rates.decay, mixing + explicit.restoring + (advection === "limited" ? 4 / 3 * passage : 0));
    rates.damping = Math.min(rates.damping, (viscosity[column] + diffusivity[column]) / 2 * shortest ** 2);
    rates.undamped = Math.max(rates.undamped, spin + carrying);
    const raise = (frequency: number, cause: Rates["cause"]): void => {
      if (frequency + carrying <= rates.frequency) return;
      rates.frequency = frequency + carrying;
      rates.cause = carrying > frequency
        ? (dt) => `currents cross ${formatNumber(passage * dt, 2)} cells in a step`
        : cause;
    };
    raise(spin, (dt) => `inertial oscillations turn ${formatNumber(spin * dt, 2)} radians in a step`);
    if (wavenumber === 0) return;
    const neighbours = [j * width + (i + 1) % width, (j + 1) % height * width + i]
      .filter((_, axis) => grid.periodic[axis] || [i, j][axis] + 1 < grid.size[axis]);
    const front = Math.max(0, ...neighbours.map((other) => frontSpeed2(definition, state, column, other)));
    const enough = (Math.max(0, rates.frequency - carrying) / wavenumber) ** 2 - front;
    const speed = Math.sqrt(front + waveSpeed2(definition, state, column, Math.max(0, enough)));
    raise(
      speed * wavenumber,
      (dt) =>
        `internal waves of ${formatNumber(speed, 2)} m/s cross ${
          formatNumber(speed * dt * Math.max(...perCell), 2)
        } cells in a step`,
    );
  });
  return rates;
}

/** How a scheme fares on an ocean in some state. The surface waves and the vertical mixing set no limit. */
export function oceanStability(definition: OceanDefinition, state: OceanState, scheme: Scheme): Stability {
  implicitSpan(scheme, false, new Checks("find stable time step"));
  const { frequency, undamped, damping, decay, cause } = fastest(definition, state);
  const [step, current, lagged] = [new LinearStep(scheme.plan(), 1), complexMatrix(1), complexMatrix(1)];
  // A wave's frequency grows with its wavenumber, and its damping with the square.
  const waves = Array.from({ length: WAVES }, (_, k) => 1 - k / WAVES).map((
    share,
  ) => [share * frequency, share ** 2 * damping]);
  const growth = (dt: number): number =>
    Math.max(...[...waves, [undamped, 0], [0, decay], [frequency, decay]].map(([turning, fading]) => {
      [current.im[0], lagged.re[0]] = [turning, -fading];
      return step.growth({ current, lagged }, dt);
    }));
  const pure = damping > 0 ? undamped : frequency;
  const ceiling = Math.min(pure > 0 ? oscillationLimit(scheme) / pure : Infinity, 100 / decay);
  const stable = (dt: number): boolean => growth(dt) <= 1 + 1e-7;
  const limit = decay === 0 || ceiling === 0 || stable(ceiling) ? ceiling : bisect(stable, 0, ceiling, 1e-7);
  const remark = (dt: number): string =>
    decay > frequency ? `horizontal mixing and restoring damp at ${formatNumber(decay * dt, 2)} a step` : cause(dt);
  return { limit, growth, remark };
}
