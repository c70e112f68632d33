/** Points as a field: put in their places if they lie on a grid, and otherwise interpolated onto one. */
import { DRIFT, type Field, type Region, TriangleFinder } from "../../grids/mod.ts";
import { formatNumber, warn } from "../../support/mod.ts";
import { type InputFile, MOST_POINTS } from "../input_file.ts";
import { triangulate } from "../mesh/delaunay.ts";
import { guessGeographic } from "./geographic.ts";
import type { Points } from "./points.ts";
import { evenAxis, type Placing, Window } from "./window.ts";

/** Points lie on a grid if they fill this share of it; less will do where the grid is even. */
const FILLED = { uneven: 1 / 2, even: 1 / 50 };

/** The distinct positions along an axis, ascending, and the index of each point among them. */
interface Lines {
  readonly axis: number[];
  readonly even: boolean;
  indexOf(position: number): number;
}

/** Positions within rounding of each other are one, and whole missing lines of an even grid are put back. */
function linesOf(positions: Float64Array): Lines | undefined {
  const seen = new Set<number>();
  for (let at = 0; at < positions.length; at++) {
    if (positions[at] !== positions[at - 1] && seen.add(positions[at]).size > MOST_POINTS) return undefined;
  }
  const sorted = Float64Array.from(seen).sort();
  const rounding = 1e-7 * (sorted[sorted.length - 1] - sorted[0]);
  const distinct = [...sorted].filter((position, k) => k === 0 || position - sorted[k - 1] > rounding);
  const gaps = distinct.slice(1).map((position, k) => position - distinct[k]);
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const cells = gaps.map((gap) => Math.round(gap / least));
  const step = (distinct[distinct.length - 1] - distinct[0]) / cells.reduce((a, b) => a + b, 0);
  const even = gaps.every((gap, k) => Math.abs(gap - cells[k] * step) <= 2 * DRIFT * step) &&
    2 * cells.filter((count) => count === 1).length >= cells.length && cells.every((count) => count < 2 ** 12);
  const axis = even
    ? [distinct[0], ...cells.flatMap((count, k) => [...evenAxis(distinct[k] + step, step, count - 1), distinct[k + 1]])]
    : distinct;
  const indices = new Map<number, number>();
  let at = 0;
  for (const position of sorted) {
    while (position - axis[at] > rounding && at + 1 < axis.length && axis[at + 1] <= position) at++;
    indices.set(position, at);
  }
  return { axis, even, indexOf: (position) => indices.get(position)! };
}

/** Longitudes that stand either side of a file's seam, renumbered to run on across it. */
export function acrossSeam(x: Float64Array): Float64Array {
  const span = (seam: number): number => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < x.length; at++) {
      const position = x[at] < seam ? x[at] + 360 : x[at];
      if (position < low) low = position;
      if (position > high) high = position;
    }
    return high - low;
  };
  const whole = span(-Infinity);
  const seam = whole > 180 && whole <= 360 ? [0, 180].find((meridian) => span(meridian) < 180) : undefined;
  return seam === undefined ? x : x.map((position) => (position < seam ? position + 360 : position) - 2 * seam);
}

function placed(file: InputFile, points: Points, [across, along]: Lines[], window: Window): Field {
  const { x, y, values } = points;
  const width = across.axis.length;
  const grid = new Float64Array(width * along.axis.length).fill(NaN);
  for (let point = 0; point < values.length; point++) {
    const at = along.indexOf(y[point]) * width + across.indexOf(x[point]);
    if (Number.isNaN(values[point])) continue;
    if (!Number.isNaN(grid[at]) && grid[at] !== values[point]) {
      throw file.malformed(
        `the point (${x[point]}, ${y[point]}) is given twice, as ${grid[at]} and ${values[point]}; mend it, or pass ` +
          "spacing to interpolate between the points",
      );
    }
    grid[at] = values[point];
  }
  window.put(grid, { start: 0, end: width }, { start: 0, end: along.axis.length });
  return window.take();
}

/** Linear on the Delaunay triangles, and missing outside them. Points at one position count with their mean. */
function interpolated(file: InputFile, points: Points, axes: number[][], window: Window): Field {
  const present = [...points.values.keys()].filter((at) => !Number.isNaN(points.values[at]));
  const groups = [...Map.groupBy(present, (at) => `${points.x[at]} ${points.y[at]}`).values()];
  const [x, y] = [points.x, points.y].map((axis) => Float64Array.from(groups, ([at]) => axis[at]));
  const values = groups.map((group) => group.reduce((sum, at) => sum + points.values[at], 0) / group.length);
  const triangles = triangulate(file, x, y);
  const finder = new TriangleFinder({ x, y, triangles, eastward: (from, to) => to - from });
  for (const columns of window.columns) {
    for (let j = window.rows.start; j < window.rows.end; j++) {
      const row = axes[0].slice(columns.start, columns.end).map((east) => {
        const found = finder.find(east, axes[1][j]);
        return found?.weights.reduce((sum, weight, k) => sum + weight * values[triangles[3 * found.triangle + k]], 0) ??
          NaN;
      });
      window.put(row, columns, { start: j, end: j + 1 });
    }
  }
  return window.take();
}

/** The lines of the grid that some points lie on, if they do. */
function gridOfPoints({ x, y }: Points): Lines[] | undefined {
  const [across, along] = [x, y].map(linesOf);
  if (!across || !along) return undefined;
  const least = across.axis.length * along.axis.length * FILLED[across.even && along.even ? "even" : "uneven"];
  return x.length > least ? [across, along] : undefined;
}

/** Whether a file's points are in degrees: as it says, or else as their positions suggest. */
export function areGeographic(file: InputFile, { geographic, whole }: Points, axes?: readonly number[][]): boolean {
  const [east, north] = [whole.x, whole.y].map(([low, high], k) => {
    const [first, second] = axes?.[k] ?? [];
    return { low, high, step: second - first || (high - low) / Math.sqrt(whole.count) };
  });
  return geographic ?? guessGeographic(file, east, north);
}

/** Axes that cover scattered points, with the cells that the user chose or else about as many as there are points. */
function axesOver(file: InputFile, { x, y }: Points, spacing: number | undefined): number[][] {
  const ranges = [x, y].map((axis) => [axis.reduce((a, b) => Math.min(a, b)), axis.reduce((a, b) => Math.max(a, b))]);
  const usual = Number(
    Math.sqrt(ranges.reduce((area, [low, high]) => area * (high - low), 1) / x.length).toPrecision(2),
  );
  const step = spacing === undefined ? usual : file.check.number("spacing", spacing, { above: 0 });
  if (spacing === undefined) {
    warn(
      `The ${x.length} points of ${JSON.stringify(file.path)} lie on no grid: interpolated to cells of ` +
        `${formatNumber(step)}; pass spacing to choose that, or use readMesh to keep the points`,
    );
  }
  return ranges.map(([low, high]) => {
    const count = Math.floor((high - low) / step + 1e-6) + 1;
    file.requireAtMost(count, MOST_POINTS, "the number of cells along an axis", "pass a larger spacing");
    return evenAxis(low, step, count);
  });
}

/**
 * The field that some points make. With `spacing` they are interpolated even if they lie on a grid.
 *
 * @param read Gives the points in and around a region, or all of them, which interpolation needs.
 */
export function fieldOfPoints(
  file: InputFile,
  read: (crop: Region | undefined) => Points,
  options: Placing & { spacing?: number },
): Field {
  const { crop, spacing } = options;
  const near = read(spacing === undefined ? crop : undefined);
  // Points either side of the date line make a grid only once they are joined.
  const tried = near.geographic === false ? near.x : acrossSeam(near.x);
  const found = spacing === undefined ? gridOfPoints({ ...near, x: tried }) : undefined;
  const stored = found || near.x.length === near.whole.count ? near : read(undefined);
  const geographic = areGeographic(file, stored, found?.map(({ axis }) => axis));
  const points = { ...stored, x: geographic ? acrossSeam(stored.x) : stored.x };
  const lines = found && !geographic && tried !== near.x ? gridOfPoints(points) : found;
  const [x, y] = lines?.map(({ axis }) => axis) ?? axesOver(file, points, spacing);
  const window = new Window(file, { x, y, name: points.name, units: points.units, geographic }, options);
  return lines ? placed(file, points, lines, window) : interpolated(file, points, [x, y], window);
}
