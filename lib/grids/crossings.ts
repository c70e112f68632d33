/** Where straight segments meet. */
import { orient2d } from "npm:robust-predicates@3.0.3";

/** A straight segment: x and y of one end, then of the other. */
export type Segment = readonly [number, number, number, number];

/** On which side of a segment's line a point lies, exactly: 1 on the left, -1 on the right, or 0. */
function sideOf([ax, ay, bx, by]: Segment, x: number, y: number): number {
  return -Math.sign(orient2d(ax, ay, bx, by, x, y));
}

/** The point where each of two segments passes from one side of the other to the other side. */
export function crossing(a: Segment, b: Segment): [number, number] | undefined {
  if (sideOf(a, b[0], b[1]) * sideOf(a, b[2], b[3]) >= 0 || sideOf(b, a[0], a[1]) * sideOf(b, a[2], a[3]) >= 0) return;
  const [ux, uy, vx, vy] = [a[2] - a[0], a[3] - a[1], b[2] - b[0], b[3] - b[1]];
  const share = ((b[0] - a[0]) * vy - (b[1] - a[1]) * vx) / (ux * vy - uy * vx);
  return [a[0] + share * ux, a[1] + share * uy];
}

/** Whether a point lies on a segment, ends included, to within a distance. */
export function touches([ax, ay, bx, by]: Segment, x: number, y: number, within: number): boolean {
  const [ux, uy] = [bx - ax, by - ay];
  const share = Math.min(1, Math.max(0, ((x - ax) * ux + (y - ay) * uy) / (ux * ux + uy * uy)));
  return Math.hypot(ax + share * ux - x, ay + share * uy - y) <= within;
}

/** Visits each pair of segments whose boxes come within a distance of each other, the lower number first. */
export function eachNearPair(
  segments: readonly Segment[],
  within: number,
  visit: (a: number, b: number) => void,
): void {
  const [west, south, east, north] = [Math.min, Math.max].flatMap((end) =>
    [0, 1].map((axis) => Float64Array.from(segments, (segment) => end(segment[axis], segment[axis + 2])))
  );
  const order = segments.map((_, k) => k).sort((a, b) => west[a] - west[b]);
  order.forEach((a, at) => {
    for (let next = at + 1; next < order.length && west[order[next]] <= east[a] + within; next++) {
      const b = order[next];
      if (south[b] <= north[a] + within && south[a] <= north[b] + within) visit(Math.min(a, b), Math.max(a, b));
    }
  });
}
