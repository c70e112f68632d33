import { type CurvilinearGrid, curvilinearGrid, latticeTriangles, TriangleMesh } from "../grids/mod.ts";
import { shallowWater } from "../models/mod.ts";
import { type Complex, complex } from "../numerics/mod.ts";
import type { ModelOnMesh } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of `cases.quarterAnnulus`. */
export interface QuarterAnnulusOptions {
  /** The cells outwards and round the arc. Default `[12, 16]`. */
  size?: readonly number[];
  /** Of the level along the outer arc, m. Default 0.3048. */
  amplitude?: number;
  /** Of the tide, s. Default 44712, which is 12.42 hours. */
  period?: number;
  /** The rate of linear drag, 1/s. Default 1e-4. */
  linearDrag?: number;
}

/** The tide in a quarter annulus: where, what drives it, and the answer. */
export interface QuarterAnnulus {
  /** The tide on the grid. */
  readonly model: ModelOnMesh;
  /** A polar grid. The inner arc is its west side, and the open outer one its east. */
  readonly grid: CurvilinearGrid;
  /** Its cells, each cut in two, with the sides' names as tags. */
  readonly mesh: TriangleMesh;
  /** The period of the tide, s. */
  readonly period: number;
  /** Options for `shallowWater` that start from the exact solution. */
  readonly options: {
    linear: true;
    depth: (x: number, y: number) => number;
    linearDrag: number;
    boundaries: { east: { level: (time: number) => number } };
    initial: Record<"eta" | "u" | "v", (x: number, y: number) => number>;
  };
  /** The solution of the linear equations: the level, m, and the velocity along x and y, m/s. */
  readonly exact: Record<"eta" | "u" | "v", (x: number, y: number, time: number) => number>;
}

const { divide, multiply, scale, squareRoot, subtract } = complex;
const of = (re: number, im = 0): Complex => ({ re, im });
const exp = ({ re, im }: Complex): Complex => scale(of(Math.cos(im), Math.sin(im)), Math.exp(re));

const [INNER, OUTER, INNER_DEPTH, GRAVITY] = [60960, 152400, 3.048, 9.81];

/**
 * The tide of Lynch and Gray (1978) between radii of 60.96 and 152.4 km, over a depth H₀r² that is 3.048 m at the inner
 * wall. The level is Re[(A r^s₁ + B r^s₂) exp(iωt)], with s = −1 ± √(1 − (ω² − iωτ)/(gH₀)) for a drag τ.
 *
 * @example The tide grows towards the shallow wall
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases } from "../../mod.ts";
 *
 * const { exact, period } = cases.quarterAnnulus();
 * assert(Math.hypot(exact.eta(60960, 0, 0), exact.eta(60960, 0, period / 4)) > 0.5);
 * ```
 */
export function quarterAnnulus(options: QuarterAnnulusOptions = {}): QuarterAnnulus {
  const check = new Checks("build the quarter annulus");
  check.options(options, ["size", "amplitude", "period", "linearDrag"]);
  const size = check.numbers("size", options.size ?? [12, 16], { integer: true, min: 2 }, 2);
  const amplitude = check.number("amplitude", options.amplitude ?? 0.3048);
  const period = check.number("period", options.period ?? 44712, { above: 0 });
  const linearDrag = check.number("linearDrag", options.linearDrag ?? 1e-4, { min: 0 });
  const [omega, curvature] = [2 * Math.PI / period, INNER_DEPTH / INNER ** 2];

  const root = squareRoot(subtract(of(1), scale(of(omega, -linearDrag), omega / (GRAVITY * curvature))));
  const [s1, s2] = [subtract(root, of(1)), subtract(of(-1), root)];
  const power = (r: number, s: Complex): Complex => exp(scale(s, Math.log(r / INNER)));
  // This blend of the two powers has no slope at the wall.
  const shape = (r: number): Complex => subtract(multiply(s2, power(r, s1)), multiply(s1, power(r, s2)));
  const slope = (r: number): Complex => scale(multiply(multiply(s1, s2), subtract(power(r, s1), power(r, s2))), 1 / r);
  const level = divide(of(amplitude), shape(OUTER));
  const flow = divide(scale(level, -GRAVITY), of(linearDrag, omega));
  const at = (z: Complex, time: number): number => multiply(z, exp(of(0, omega * time))).re;
  const outward = (r: number, time: number): number => at(multiply(flow, slope(r)), time) / r;
  const exact: QuarterAnnulus["exact"] = {
    eta: (x, y, time) => at(multiply(level, shape(Math.hypot(x, y))), time),
    u: (x, y, time) => x * outward(Math.hypot(x, y), time),
    v: (x, y, time) => y * outward(Math.hypot(x, y), time),
  };

  const grid = curvilinearGrid({
    size,
    corners: (s, t) => [Math.cos, Math.sin].map((part) => (INNER + (OUTER - INNER) * s) * part(Math.PI / 2 * t)),
  });
  const flowOptions: QuarterAnnulus["options"] = {
    linear: true,
    depth: (x, y) => curvature * (x * x + y * y),
    linearDrag,
    boundaries: { east: { level: (time) => amplitude * Math.cos(omega * time) } },
    initial: { eta: (x, y) => exact.eta(x, y, 0), u: (x, y) => exact.u(x, y, 0), v: (x, y) => exact.v(x, y, 0) },
  };
  const mesh = new TriangleMesh({ x: grid.x, y: grid.y, ...latticeTriangles(size, "rising") });
  return { model: shallowWater(grid, flowOptions), grid, mesh, period, options: flowOptions, exact };
}
