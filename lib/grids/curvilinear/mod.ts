/** Making curvilinear grids. */
import { Checks, show } from "../../support/mod.ts";
import type { Quantity } from "../forcing.ts";
import { formatPoint, pointSampler } from "../sample.ts";
import { DEGREE } from "../units.ts";
import { type Control, type Lattice, poisson, shaped, transfinite } from "./generators.ts";
import { CurvilinearGrid } from "./grid.ts";
import { checkedSides, type GridSides } from "./sides.ts";

/** A line or a point that draws a Poisson grid's lines towards it. Its place is in shares from 0 to 1. */
export interface Attraction {
  /** The share of the way from west to east. Leave it out for a line of constant `t`. */
  s?: number;
  /** The share of the way from south to north. Leave it out for a line of constant `s`. */
  t?: number;
  /** The source next to it, in units of one over the grid's area. Default 10. */
  strength?: number;
  /** The share of the grid over which the source falls by a factor e. Default 0.1. */
  reach?: number;
}

/** Options of {@linkcode curvilinearGrid}. Give either `sides` or `corners`. */
export interface CurvilinearGridOptions {
  /** The cells from west to east and from south to north. */
  size: readonly number[];
  /** The four curves between which a grid is generated. */
  sides?: GridSides;
  /** A grid made elsewhere: its corners row after row, or a function from two shares between 0 and 1 to `[x, y]`. */
  corners?: { x: ArrayLike<number>; y: ArrayLike<number> } | ((s: number, t: number) => readonly number[]);
  /** The generator. Default `"transfinite"`. See docs/curvilinear.md. */
  method?: "transfinite" | "poisson" | "orthogonal";
  /**
   * For each axis, a number a that makes the last cell exp(−a) times as long as the first, or a rising function from
   * 0…1 to 0…1. Default `[0, 0]`.
   */
  stretch?: readonly (number | ((share: number) => number))[];
  /** For `"poisson"`: what draws the lines together. Default: nothing. */
  attract?: readonly Attraction[];
  /** For `"orthogonal"`: the cells' length along i over their width along j, up to a constant. Default: uniform. */
  aspect?: Quantity;
  /** For `"orthogonal"`: the angle between the directions of rising i and j, from 20 to 160 degrees. Default 90. */
  angle?: Quantity;
  /** Whether x and y are longitude and latitude in degrees. Default `false`. */
  geographic?: boolean;
}

const COMMON = ["size", "geographic"];
const OWN_OPTIONS = { transfinite: [], poisson: ["attract"], orthogonal: ["aspect", "angle"] };
const METHODS = ["transfinite", "poisson", "orthogonal"] as const;

/** The shares at which the lines of each axis stand. An exponential stretch is (6.29) of Vreugdenhil (1994). */
function sharesOf(
  check: Checks,
  size: readonly number[],
  stretch: CurvilinearGridOptions["stretch"] = [0, 0],
): number[][] {
  if (!Array.isArray(stretch) || stretch.length !== 2) {
    throw check.type(`stretch must hold a number or a function for each of the two axes, got ${show(stretch)}`);
  }
  return size.map((cells, axis) => {
    const [given, name] = [stretch[axis], `stretch[${axis}]`];
    const rate = typeof given === "function" ? 0 : check.number(name, given, { min: -20, max: 20 });
    const shares = Array.from({ length: cells + 1 }, (_, k) => k / cells).map((share) =>
      typeof given === "function" ? given(share) : rate === 0 ? share : Math.expm1(-rate * share) / Math.expm1(-rate)
    );
    check.ascending(name, shares);
    if (Math.abs(shares[0]) + Math.abs(shares[cells] - 1) < 1e-9) return [0, ...shares.slice(1, -1), 1];
    throw check.range(`${name} must run from 0 to 1, and runs from ${shares[0]} to ${shares[cells]}`);
  });
}

/** The sources (6.32) of Poisson's equations for s and t. */
function sourcesOf(check: Checks, attract: readonly Attraction[] = []): (s: number, t: number) => number[] {
  if (!Array.isArray(attract)) throw check.type(`attract must be a list such as [{ t: 0 }], got ${show(attract)}`);
  const pulls = attract.map((given, k) => {
    const name = `attract[${k}]`;
    const { s, t, strength = 10, reach = 0.1 } = check.options<Attraction>(
      given,
      ["s", "t", "strength", "reach"],
      name,
    );
    if (s === undefined && t === undefined) throw check.type(`${name} needs s, t or both, to say where it lies`);
    return {
      place: Object.entries({ s, t })
        .map(([key, share]) => share === undefined ? share : check.number(`${name}.${key}`, share, { min: 0, max: 1 })),
      strength: check.number(`${name}.strength`, strength),
      reach: check.number(`${name}.reach`, reach, { above: 0 }),
    };
  });
  return (...here) =>
    [0, 1].map((axis) =>
      pulls.reduce((sum, { place, strength, reach }) => {
        const away = here.map((share, k) => share - (place[k] ?? share));
        return sum - strength * Math.sign(away[axis]) * Math.exp(-Math.hypot(...away) / reach);
      }, 0)
    );
}

/** Mercator's projection keeps angles, so a grid that is orthogonal on it is so on the globe. */
const toMercator = ([x, y]: readonly number[]): number[] => [x, Math.asinh(Math.tan(y * DEGREE)) / DEGREE];
const fromMercator = ([x, y]: readonly number[]): number[] => [x, Math.atan(Math.sinh(y * DEGREE)) / DEGREE];

function controlOf(check: Checks, options: CurvilinearGridOptions, geographic: boolean): Control {
  const [aspect, angle] = [
    pointSampler(check, "aspect", options.aspect ?? 1, geographic),
    pointSampler(check, "angle", options.angle ?? 90, geographic),
  ];
  return (x, north) => {
    const y = geographic ? fromMercator([x, north])[1] : north;
    const ratio = aspect(x, y), degrees = angle(x, y);
    if (!(ratio > 0)) check.number(`aspect at ${formatPoint(x, y)}`, ratio, { above: 0 });
    if (Math.abs(degrees - 90) > 70) check.number(`angle at ${formatPoint(x, y)}`, degrees, { min: 20, max: 160 });
    return [ratio, degrees * DEGREE];
  };
}

type Corners = Pick<Lattice, "x" | "y"> & { cure: string };

function generated(check: Checks, options: CurvilinearGridOptions, size: number[], geographic: boolean): Corners {
  const method = check.choice("method", options.method ?? "transfinite", METHODS);
  for (const other of METHODS) {
    const stray = OWN_OPTIONS[other].find((name) => options[name as "aspect"] !== undefined);
    if (stray && other !== method) throw check.type(`${stray} belongs to method: "${other}"`);
  }
  const toPlane = (point: number[]): number[] =>
    geographic
      ? toMercator([point[0], check.number("a latitude in sides", point[1], { above: -90, below: 90 })])
      : point;
  const curves = checkedSides(check, options.sides!, toPlane, geographic ? fromMercator : (point) => point);
  const [s, t] = sharesOf(check, size, options.stretch);
  const start = transfinite(curves, s, t);
  const lattice = method === "transfinite"
    ? start
    : method === "poisson"
    ? poisson(start, sourcesOf(check, options.attract))
    : shaped(start, curves, controlOf(check, options, geographic));
  const cure = {
    transfinite: 'try method: "poisson", or move the ends of the sides',
    poisson: `${options.attract?.length ? "weaken attract, " : ""}smooth the sides, or use more cells`,
    orthogonal: 'smooth the sides and let them meet at right angles, or try method: "poisson"',
  }[method];
  if (!lattice) throw check.range(`the ${method} generator does not converge; ${cure}`);
  return { x: lattice.x, y: geographic ? lattice.y.map((y) => fromMercator([0, y])[1]) : lattice.y, cure };
}

function given(check: Checks, options: CurvilinearGridOptions, size: number[], geographic: boolean): Corners {
  const { corners } = options;
  check.options(options, [...COMMON, "corners", ...typeof corners === "function" ? ["stretch"] : []]);
  let x: number[], y: number[];
  if (typeof corners === "function") {
    const [s, t] = sharesOf(check, size, options.stretch);
    const points = t.flatMap((t) => s.map((s) => check.numbers(`corners(${s}, ${t})`, corners(s, t), {}, 2)));
    [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
  } else {
    const count = (size[0] + 1) * (size[1] + 1);
    [x, y] = (["x", "y"] as const)
      .map((key) => check.numbers(`corners.${key}`, check.options(corners!, ["x", "y"], "corners")[key], {}, count));
  }
  if (geographic) {
    check.numbers("the latitudes of corners", y, { min: -90, max: 90 });
    // Longitudes run on across the date line.
    for (let at = 1; at < x.length; at++) {
      x[at] -= 360 * Math.round((x[at] - x[at - (at % (size[0] + 1) ? 1 : size[0] + 1)]) / 360);
    }
  }
  return { x: Float64Array.from(x), y: Float64Array.from(y), cure: "every cell must be convex, and turn the same way" };
}

/**
 * Makes a grid of quadrangles that fits four curved sides, or takes one that was made elsewhere. `shallowWater` runs on
 * it whether it is orthogonal or not. The generators are those of Vreugdenhil (1994), section 6.6.
 *
 * @example A bend in a river
 * ```ts
 * import { assert } from "@std/assert";
 * import { curvilinearGrid } from "../../../mod.ts";
 *
 * const bank = (r: number) => (s: number) => [r * Math.cos(Math.PI * s), r * Math.sin(Math.PI * s)];
 * const bend = curvilinearGrid({
 *   size: [40, 8],
 *   sides: { south: bank(600), north: bank(400), west: [[600, 0], [400, 0]], east: [[-600, 0], [-400, 0]] },
 *   method: "orthogonal",
 * });
 * assert(bend.quality.smallestAngle > 89.9);
 * ```
 */
export function curvilinearGrid(options: CurvilinearGridOptions): CurvilinearGrid {
  const check = new Checks("build curvilinear grid");
  check.options(options, [...COMMON, "sides", "corners", "method", "stretch", ...Object.values(OWN_OPTIONS).flat()]);
  if ((options.sides === undefined) === (options.corners === undefined)) {
    throw check.type("give one of sides, to generate a grid, and corners, to take one as it is");
  }
  const size = check.numbers("size", options.size, { integer: true, min: 1 }, 2);
  const geographic = check.boolean("geographic", options.geographic ?? false);
  const { x, y, cure } = (options.sides === undefined ? given : generated)(check, options, size, geographic);
  return new CurvilinearGrid({ size, x, y, geographic }, check, cure);
}
