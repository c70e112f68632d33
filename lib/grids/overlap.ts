/** Where cells lie over one another, told from their boundary alone. */
import { crossing, eachNearPair, type Segment, touches } from "./crossings.ts";
import { bucketsOf } from "./mesh_topology.ts";

/** Banks nearer than this share of an edge's length merely touch, as the two sides of a thin dam do. */
const TOUCHING = 1e-6;

/** Counts how often the boundary winds round a point, which is the number of cells that cover it. */
function windingCounter(boundary: readonly Segment[]): (x: number, y: number) => number {
  const strips = Math.ceil(boundary.length / 4);
  const [south, north] = [Math.min, Math.max].map((end) =>
    boundary.reduce((y, edge) => end(y, edge[1]), boundary[0][1])
  );
  const strip = (y: number): number => Math.min(strips - 1, Math.floor((y - south) / (north - south) * strips));
  const { starts, items } = bucketsOf(strips, (offer) =>
    boundary.forEach(([, from, , to], edge) => {
      for (let k = strip(Math.min(from, to)); k <= strip(Math.max(from, to)); k++) offer(k, edge);
    }));
  return (x, y) =>
    items.subarray(starts[strip(y)], starts[strip(y) + 1]).reduce((turns, edge) => {
      const [ax, ay, bx, by] = boundary[edge];
      return (ay > y) !== (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax) ? turns + Math.sign(by - ay) : turns;
    }, 0);
}

/**
 * A point that is covered twice, if there is one. The cells must all be counter-clockwise and meet edge to edge, and
 * the edges of their boundary have them on the left.
 */
export function overlapWithin(boundary: readonly Segment[]): [number, number] | undefined {
  if (boundary.length === 0) return;
  let found: [number, number] | undefined;
  const grazes = (a: Segment, b: Segment): boolean =>
    [0, 2].some((end) => touches(a, b[end], b[end + 1], TOUCHING * Math.hypot(a[2] - a[0], a[3] - a[1])));
  eachNearPair(boundary, 0, (first, second) => {
    const a = boundary[first], b = boundary[second], point = crossing(a, b);
    if (point && !grazes(a, b) && !grazes(b, a)) found ??= point;
  });
  const covers = windingCounter(boundary);
  for (const [ax, ay, bx, by] of boundary) {
    const x = (ax + bx) / 2 - 10 * TOUCHING * (by - ay), y = (ay + by) / 2 + 10 * TOUCHING * (bx - ax);
    if (covers(x, y) > 1) found ??= [(ax + bx) / 2, (ay + by) / 2];
  }
  return found;
}
