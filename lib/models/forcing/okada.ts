import { DEGREE, Field, type StructuredGrid } from "../../grids/mod.ts";
import { Checks } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import { offsetFrom } from "./_offsets.ts";

/** A rectangle that slips in an elastic half-space. Lengths are in metres and angles in degrees. */
export interface Fault {
  /** The middle of its upper edge, in the grid's coordinates. */
  x: number;
  /** See `x`. */
  y: number;
  /** Of its upper edge below the sea floor. */
  depth: number;
  /** Along the strike. */
  length: number;
  /** Down the dip. */
  width: number;
  /** Clockwise from north, with the fault dipping to the right. */
  strike: number;
  /** From the horizontal, up to 90. */
  dip: number;
  /** The direction of the upper block's slip from the strike: 90 for a thrust, 0 for left-lateral. */
  rake: number;
  /** How far the two blocks slide. */
  slip: number;
  /** How far they part. Default 0. */
  opening?: number;
  /** Poisson's ratio. Default 0.25. */
  poisson?: number;
}

const BOUNDS = {
  ...{ x: {}, y: {}, depth: { min: 0 }, length: { above: 0 }, width: { above: 0 } },
  ...{ strike: {}, dip: { min: 0, max: 90 }, rake: {}, slip: {}, opening: {}, poisson: { min: 0, max: 0.5 } },
};

/** Okada's equations 25 to 30 for the vertical, at a distance along the strike and one to its left. */
function uplift(fault: Required<Fault>, along: number, left: number): number {
  const { length, width, slip, rake, opening } = fault;
  const vertical = fault.dip > 89.9999;
  const [sin, cos] = vertical ? [1, 0] : [Math.sin(fault.dip * DEGREE), Math.cos(fault.dip * DEGREE)];
  const [x, p, q] = [along + length / 2, left * cos + fault.depth * sin + width, left * sin - fault.depth * cos];
  const elastic = 1 - 2 * fault.poisson;
  /** Where a denominator vanishes, so does the term: the singular parts of the four corners cancel. */
  const over = (a: number, b: number): number => Math.abs(b) > 0 ? a / b : 0;
  const corner = (xi: number, eta: number): number => {
    const [R, X] = [Math.hypot(xi, eta, q), Math.hypot(xi, q)];
    if (R === 0) return 0;
    const [across, down] = [eta * cos + q * sin, eta * sin - q * cos];
    const angle = Math.atan(over(xi * eta, q * R));
    const logarithm = R + eta > 0 ? Math.log(R + eta) : -Math.log(R - eta);
    const I4 = elastic * (vertical ? -q / (R + down) : (Math.log(R + down) - sin * logarithm) / cos);
    const I5 = elastic *
      (vertical
        ? -xi / (R + down)
        : 2 / cos * Math.atan(over(eta * (X + q * cos) + X * (R + X) * sin, xi * (R + X) * cos)));
    const [byXi, byEta] = [over(q, R * (R + xi)), over(q, R * (R + eta))];
    return opening * (across * byXi + cos * (xi * byEta - angle) - I5 * sin * sin) -
      slip * Math.cos(rake * DEGREE) * (down * byEta + R * byEta * sin + I4 * sin) -
      slip * Math.sin(rake * DEGREE) * (down * byXi + sin * angle - I5 * sin * cos);
  };
  return (corner(x, p) - corner(x, p - width) - corner(x - length, p) + corner(x - length, p - width)) / (2 * Math.PI);
}

/**
 * How far one or more faults lift the sea floor, after Okada (1985). Give it to `coastalFlow` as `uplift`, or to
 * `shallowWater` as `initial.eta`.
 *
 * @example The second case of Okada's table
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { okada, planeGrid } from "../../../mod.ts";
 *
 * const [cos, sin] = [Math.cos(70 * Math.PI / 180), Math.sin(70 * Math.PI / 180)];
 * const fault = { x: 1.5, y: 2 * cos, depth: 4 - 2 * sin, length: 3, width: 2, strike: 90, dip: 70, rake: 90, slip: 1 };
 * const grid = planeGrid({ size: [9, 9], extent: [9, 9], origin: [-4.5, -4.5] });
 * assertAlmostEquals(okada(grid, fault).at(2, 3), -3.564e-2, 1e-5);
 * ```
 */
export function okada(grid: StructuredGrid, faults: Fault | readonly Fault[]): Field {
  const check = new Checks("find sea-floor displacement");
  const { x, y, geographic } = checkedGrid(check, grid);
  const values = new Float64Array(x.length * y.length);
  const list: readonly Fault[] = Array.isArray(faults) ? faults : [faults];
  list.forEach((given, index) => {
    const name = list === faults ? `faults[${index}]` : "fault";
    check.options(given, Object.keys(BOUNDS), name);
    const fault = { ...given, opening: given.opening ?? 0, poisson: given.poisson ?? 0.25 };
    for (const [key, bounds] of Object.entries(BOUNDS)) {
      check.number(`${name}.${key}`, fault[key as keyof Fault], bounds);
    }
    if (geographic) check.number(`${name}.y`, fault.y, { min: -90, max: 90 });
    if (fault.depth === 0 && fault.dip === 0) {
      throw check.range(`${name} lies flat in the sea floor; give it a depth or a dip`);
    }
    const [sin, cos] = [Math.sin(fault.strike * DEGREE), Math.cos(fault.strike * DEGREE)]
      .map((part) => Math.abs(part) < 1e-15 ? 0 : part);
    values.forEach((_, cell) => {
      const [east, north] = offsetFrom(grid, [fault.x, fault.y], x[cell % x.length], y[Math.floor(cell / x.length)]);
      values[cell] += uplift(fault, east * sin + north * cos, north * sin - east * cos);
    });
  });
  return new Field({ x, y, values, geographic, name: "uplift", units: "m" });
}
