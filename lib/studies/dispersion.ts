import { Dispersion, frozenState, LocalWaves } from "../analysis/mod.ts";
import { cellWidth, type StructuredGrid, waterMask } from "../grids/mod.ts";
import { checkedScheme, type Scheme } from "../schemes/mod.ts";
import { type Model, StencilModel } from "../solvers/mod.ts";
import { Checks, formatDuration, formatNumber } from "../support/mod.ts";

/** Options of {@linkcode dispersion}. */
export interface DispersionOptions {
  /** The time step, s. Default: none, for the errors of the spatial differences alone. */
  dt?: number;
  /** The time scheme, given a `dt`. Default: the model's own. */
  scheme?: Scheme;
  /** Where the waves head, in degrees anticlockwise from the x axis. Default 0. */
  direction?: number;
  /** Ascending wavenumbers, rad/m. Default: 64, up to the largest that the grid holds. */
  wavenumbers?: readonly number[];
  /** The position whose initial state and parameters are frozen. Default: the water nearest the middle. */
  at?: readonly number[];
}

const WAVES = 64;

/** The column and row of the wet cell that holds a position, or else of the one nearest the middle. */
function cellOf(grid: StructuredGrid, at: unknown, check: Checks): [number, number] {
  const [mask, width] = [waterMask(grid), grid.x.length];
  if (at !== undefined) {
    const [i, j = 0] = check.numbers("at", at, {}, grid.dimensions).map((value, axis) => {
      const [origin, extent] = [grid.origin[axis], grid.extent[axis]];
      const turns = grid.geographic && axis === 0 ? Math.floor((value - origin) / 360) : 0;
      const offset = check.number(`at[${axis}]`, value - 360 * turns, { min: origin, max: origin + extent }) - origin;
      return Math.min(grid.size[axis] - 1, Math.floor(offset / extent * grid.size[axis]));
    });
    if (mask?.[j * width + i] === 0) throw check.range("at is on land; choose a position in the water");
    return [i, j];
  }
  const [i, j] = [width >> 1, grid.y.length >> 1];
  const distance = (cell: number): number =>
    mask![cell] ? Math.hypot(cell % width - i, Math.floor(cell / width) - j) : Infinity;
  const cell = mask?.reduce((best, _, cell) => distance(cell) < distance(best) ? cell : best, 0) ?? j * width + i;
  return [cell % width, Math.floor(cell / width)];
}

/**
 * Von Neumann's analysis of a model, from its own equations: the frequency, speed, group velocity and growth of each
 * plane wave on a frozen state, far from any boundary. Rules written with `after` count too.
 *
 * @example Upwind differences diffuse
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { dispersion, pde, planeGrid, scheme } from "../../mod.ts";
 *
 * const ring = planeGrid({ size: [50], extent: [50], periodic: [true] });
 * const upwind = pde(ring, { fields: { c: "centre" }, equations: "dt(c) = -2 * dx(west(c))" });
 * const { coefficients } = dispersion(upwind, { scheme: scheme("Euler"), dt: 0.2 }).modifiedEquation();
 * assertAlmostEquals(coefficients[2], 2 * (1 - 0.4) / 2, 1e-9);
 * ```
 */
export function dispersion(model: Model, options: DispersionOptions = {}): Dispersion {
  const check = new Checks("find dispersion");
  const { grid, definition } = check.instance(
    "the model",
    model,
    StencilModel,
    "one on a structured grid, as pde() gives",
  );
  const { dt, direction = 0, wavenumbers, at } = check.options(options, [
    "dt",
    "scheme",
    "direction",
    "wavenumbers",
    "at",
  ]);
  if (dt === undefined && options.scheme !== undefined) throw check.type("scheme needs dt; give both, or neither");
  const scheme = checkedScheme(check, options.scheme ?? model.scheme);
  const stepping = dt === undefined ? undefined : { scheme, dt: check.number("dt", dt, { above: 0 }) };
  const angle = check.number("direction", direction) * Math.PI / 180;
  if (grid.dimensions === 1 && direction % 180 !== 0) {
    throw check.range(`on a line direction must be 0 or 180, got ${direction}`);
  }
  const [i, j] = cellOf(grid, at, check);
  const reach = [Math.cos(angle), grid.dimensions === 1 ? 0 : Math.sin(angle)]
    .map((share, axis) => share * cellWidth(grid, axis, grid.y[j]));
  if (definition.stepSystem && !stepping) {
    throw check.type("this method has no spatial differences of its own; give dt");
  }
  const system = definition.stepSystem?.(stepping!.dt) ?? definition.systemUnder?.(scheme) ?? definition.system;
  const waves = new LocalWaves(system, frozenState(system, definition.initial, i, j), reach, stepping);
  const wanted = wavenumbers === undefined
    ? Array.from({ length: WAVES }, (_, k) => waves.largest * (k + 1) / WAVES)
    : check.ascending("wavenumbers", wavenumbers);
  if (wanted[0] <= 0 || wanted.at(-1)! > waves.largest * (1 + 1e-9)) {
    throw check.range(
      `wavenumbers must be above 0 and at most ${formatNumber(waves.largest, 7)} rad/m, the grid's largest`,
    );
  }
  const title = stepping ? `${scheme.name}, Δt = ${formatDuration(stepping.dt)}` : "the spatial differences";
  return new Dispersion(title, wanted, waves, dt ?? 0);
}
