/** How well shaped the triangles of a mesh are. */
import type { TriangleMesh } from "./triangle_mesh.ts";
import { DEGREE, EARTH_RADIUS } from "./units.ts";

/** Figures of a mesh's quality. */
export interface MeshQuality {
  /** The smallest angle of any triangle, degrees. */
  readonly smallestAngle: number;
  /** The middle of the triangle that has it. */
  readonly thinnestAt: readonly [number, number];
  /** The largest angle of any triangle, degrees. */
  readonly largestAngle: number;
  /** The mean of 4√3 area / (sum of squared sides), which is 1 for an equilateral triangle and 0 for a flat one. */
  readonly meanShape: number;
  /** The length of the shortest edge, m. */
  readonly shortestEdge: number;
  /** The length of the longest edge, m. */
  readonly longestEdge: number;
}

/** Measures every triangle. */
export function qualityOf(mesh: TriangleMesh): MeshQuality {
  const { x, y, triangles, geographic } = mesh;
  let smallest = Infinity, largest = 0, shapes = 0, shortest = Infinity, longest = 0, thinnestAt = [0, 0];
  const unit = geographic ? EARTH_RADIUS * DEGREE : 1;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at], b = triangles[at + 1], c = triangles[at + 2];
    const north = (y[a] + y[b] + y[c]) / 3, stretch = geographic ? Math.cos(north * DEGREE) : 1;
    const squared = (p: number, q: number): number => (stretch * mesh.eastward(x[p], x[q])) ** 2 + (y[q] - y[p]) ** 2;
    const ab = squared(a, b), bc = squared(b, c), ca = squared(c, a), sum = ab + bc + ca;
    const least = Math.min(ab, bc, ca), most = Math.max(ab, bc, ca), fourAreas = 4 * stretch * mesh.areas[at / 3];
    const angle = Math.atan2(fourAreas, sum - 2 * least);
    if (angle < smallest) thinnestAt = [x[a] + (mesh.eastward(x[a], x[b]) + mesh.eastward(x[a], x[c])) / 3, north];
    smallest = Math.min(smallest, angle);
    largest = Math.max(largest, Math.atan2(fourAreas, sum - 2 * most));
    shapes += Math.sqrt(3) * fourAreas / sum;
    shortest = Math.min(shortest, least);
    longest = Math.max(longest, most);
  }
  return Object.freeze({
    smallestAngle: smallest / DEGREE,
    thinnestAt: thinnestAt as [number, number],
    largestAngle: largest / DEGREE,
    meanShape: shapes / mesh.triangleCount,
    shortestEdge: unit * Math.sqrt(shortest),
    longestEdge: unit * Math.sqrt(longest),
  });
}
