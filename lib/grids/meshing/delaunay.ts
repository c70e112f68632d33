/** Delaunay triangles, plain and constrained. */
import Constrainautor from "npm:@kninnug/constrainautor@4.1.0";
import Delaunator from "npm:delaunator@5.1.0";

/** Triangles and how they adjoin. Side s runs from node `triangles[s]` to the next of its triangle. */
export interface Triangulation {
  /** Three node numbers for each triangle, clockwise. */
  readonly triangles: Uint32Array;
  /** For each side, the same edge seen from the other triangle; -1 on the hull. */
  readonly halfedges: Int32Array;
}

/** The side that follows one round its triangle. */
export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** The Delaunay triangles of points given as x, y, x, y…, with an edge between each of the given pairs of them. */
export function delaunay(points: Float64Array, edges: [number, number][] = []): Triangulation {
  const triangulation = new Delaunator(points);
  if (edges.length > 0) new Constrainautor(triangulation, edges);
  return triangulation;
}
