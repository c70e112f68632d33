import { DEGREE, EARTH_RADIUS, type StructuredGrid } from "../../grids/mod.ts";

/** How far east and north of a centre a position lies, m. On the sphere, distance and bearing from the centre are true. */
export function offsetFrom(
  { geographic }: StructuredGrid,
  [centreX, centreY]: readonly [number, number],
  x: number,
  y: number,
): [east: number, north: number] {
  if (!geographic) return [x - centreX, y - centreY];
  const [turn, from, to] = [(x - centreX) * DEGREE, centreY * DEGREE, y * DEGREE];
  const east = Math.cos(to) * Math.sin(turn);
  const north = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(turn);
  const up = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(turn);
  const sine = Math.sqrt(east * east + north * north);
  const metres = EARTH_RADIUS * (sine > 0 ? Math.atan2(sine, up) / sine : 1);
  return [metres * east, metres * north];
}
