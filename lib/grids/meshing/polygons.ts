/** The polygons that a mesh is to fill. */
import { type Checks, show } from "../../support/mod.ts";
import { crossing, eachNearPair, type Segment, touches } from "../crossings.ts";
import { checkedRings, enclosedSigns, type Ring } from "../fill.ts";
import { formatPoint } from "../sample.ts";

/** Sides nearer than this share of the largest coordinate touch. */
const TOUCHING = 1e-12;

/** Polygons that neither cross nor touch, without repeated points, each turned to have the water on its left. */
export function simpleRings(check: Checks, shape: unknown): Ring[] {
  if (!Array.isArray(shape) || !shape.every(Array.isArray) || shape.length === 0) {
    throw check.type(`shape must be a polygon of [x, y] points, or a list of such polygons, got ${show(shape)}`);
  }
  const given = checkedRings(check, "shape", shape);
  const within = TOUCHING * given.flat(2).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const rings = given.map((ring) =>
    ring.filter(([x, y], k) => Math.hypot(x - ring.at(k - 1)![0], y - ring.at(k - 1)![1]) > within)
  );
  const named = (k: number): string => rings.length > 1 ? `polygon ${k} of shape` : "shape";
  const short = rings.findIndex((ring) => ring.length < 3);
  if (short >= 0) throw check.range(`${named(short)} has fewer than three different points, and so no area`);
  const sides = rings.flatMap((ring, of) =>
    ring.map((point, k) => ({ of, from: point, to: ring[(k + 1) % ring.length] }))
  );
  const segments = sides.map(({ from, to }): Segment => [from[0], from[1], to[0], to[1]]);
  eachNearPair(segments, within, (a, b) => {
    const endOn = (side: number, other: number): readonly number[] | undefined =>
      [sides[side].from, sides[side].to].find((end) =>
        end !== sides[other].from && end !== sides[other].to && touches(segments[other], end[0], end[1], within)
      );
    const crossed = crossing(segments[a], segments[b]);
    const point = crossed ?? endOn(a, b) ?? endOn(b, a);
    if (!point) return;
    const other = sides[a].of === sides[b].of ? "itself" : `polygon ${sides[b].of}`;
    throw check.range(
      `${named(sides[a].of)} ${crossed ? "crosses" : "touches"} ${other} at ${formatPoint(point[0], point[1])}; ` +
        "give the points in order along the shore, and keep the shores apart",
    );
  });
  const signs = enclosedSigns(rings);
  return rings.map((ring, k) => signs[k] > 0 ? ring : ring.toReversed());
}
