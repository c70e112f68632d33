/** The four curves that bound a curvilinear grid. */
import { type Checks, show } from "../../support/mod.ts";
import { bracket } from "../axis.ts";
import { formatPoint } from "../sample.ts";

/** A side of a grid: a line through `[x, y]` points, or a function from a share between 0 and 1 to such a point. */
export type GridSide = readonly (readonly number[])[] | ((share: number) => readonly number[]);

/** The sides of a grid. Each may run either way, but their ends must meet. */
export interface GridSides {
  /** Where i is 0. */
  west: GridSide;
  /** Where i is greatest. */
  east: GridSide;
  /** Where j is 0. */
  south: GridSide;
  /** Where j is greatest. */
  north: GridSide;
}

/** A point on a side, for a share of the way along it. */
export type Curve = (share: number) => readonly number[];

/** The sides, each running towards higher i or j. */
export type Curves = Readonly<Record<keyof GridSides, Curve>>;

/** Ends nearer than this share of the grid's width meet. */
const MEETING = 1e-6;

const distance = (a: readonly number[], b: readonly number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

function curveOf(check: Checks, name: string, side: GridSide, toPlane: (point: number[]) => number[]): Curve {
  if (typeof side === "function") {
    return (share) => {
      const point = side(share);
      const sound = point?.length === 2 && Number.isFinite(point[0]) && Number.isFinite(point[1]);
      return toPlane(sound ? point as number[] : check.numbers(`${name}(${share})`, point, {}, 2));
    };
  }
  if (!Array.isArray(side)) {
    throw check.type(`${name} must be a list of [x, y] points, or a function from 0…1 to [x, y], got ${show(side)}`);
  }
  const points = side.map((point, k) => toPlane(check.numbers(`point ${k} of ${name}`, point, {}, 2)))
    .filter((point, k, all) => k === 0 || distance(point, all[k - 1]) > 0);
  if (points.length < 2) throw check.range(`${name} needs at least two different points`);
  const lengths = [0];
  for (let k = 1; k < points.length; k++) lengths.push(lengths[k - 1] + distance(points[k], points[k - 1]));
  return (share) => {
    const [low, high, weight] = bracket(lengths, share * lengths.at(-1)!)!;
    return [0, 1].map((axis) => (1 - weight) * points[low][axis] + weight * points[high][axis]);
  };
}

/** Checks the sides, and turns each the way that makes their ends meet. `toPlane` and `fromPlane` project positions. */
export function checkedSides(
  check: Checks,
  sides: GridSides,
  toPlane: (point: number[]) => number[],
  fromPlane: (point: readonly number[]) => readonly number[],
): Curves {
  const names = ["west", "east", "south", "north"] as const;
  check.options(sides, names, "sides");
  const given = names.map((name) => curveOf(check, `sides.${name}`, sides[name], toPlane));
  const ways = Array.from({ length: 16 }, (_, turned) => {
    const curves = given.map((curve, k): Curve => turned >> k & 1 ? (share) => curve(1 - share) : curve);
    const corners = [[0, 2], [1, 2], [0, 3], [1, 3]].map(([a, b]) => {
      const ends = [curves[a](b - 2), curves[b](a)];
      return { a, b, ends, gap: distance(ends[0], ends[1]) };
    });
    return { curves, corners, gaps: corners.reduce((sum, { gap }) => sum + gap, 0) };
  });
  const width = Math.max(...given.flatMap((curve) => [0.5, 1].map((share) => distance(curve(share), given[0](0)))));
  // A closed side meets the others either way round, and then stays as it was given.
  const { curves: [west, east, south, north], corners } = ways.reduce((best, way) =>
    way.gaps < best.gaps - MEETING * width ? way : best
  );
  const open = corners.find(({ gap }) => gap > MEETING * width);
  if (!open) return { west, east, south, north };
  const [one, other] = open.ends.map(fromPlane).map(([x, y]) => formatPoint(x, y));
  throw check.range(
    `sides.${names[open.a]} ends at ${one} but sides.${
      names[open.b]
    } at ${other}; neighbouring sides must share an end`,
  );
}
