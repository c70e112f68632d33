/** Triangles from rows of quadrangles. */
import type { TriangleMeshOptions } from "../triangle_mesh.ts";

/** The ways to cut quadrangles: diagonals that turn from each to the next, or that all rise to the north-east. */
export const DIAGONALS = ["alternating", "rising"] as const;

/** Cuts each of `nx` by `ny` quadrangles in two. The four sides are tagged "west", "east", "south" and "north". */
export function latticeTriangles(
  [nx, ny]: readonly number[],
  diagonals: typeof DIAGONALS[number],
): Required<Pick<TriangleMeshOptions, "triangles" | "tags">> {
  const triangles = new Int32Array(6 * nx * ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const a = j * (nx + 1) + i, b = a + 1, c = b + nx + 1, d = c - 1;
      const rises = diagonals === "rising" || (i + j) % 2 === 0;
      triangles.set(rises ? [a, c, d, a, b, c] : [a, b, d, b, c, d], 6 * (j * nx + i));
    }
  }
  const line = (start: number, stride: number, edges: number): Int32Array =>
    new Int32Array(2 * edges).map((_, k) => start + stride * ((k + 1) >> 1));
  const [west, east] = [0, nx].map((start) => line(start, nx + 1, ny));
  const [south, north] = [0, ny * (nx + 1)].map((start) => line(start, 1, nx));
  return { triangles, tags: { west, east, south, north } };
}
