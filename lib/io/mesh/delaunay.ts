import { delaunay } from "../../grids/mod.ts";
import type { InputFile } from "../input_file.ts";

/** A triangle flatter than this, in area over the square of a long side, comes of points in a line. */
const FLAT = 1e-11;

/** The Delaunay triangles of some points, as node numbers. A point that repeats another is in none. */
export function triangulate(file: InputFile, x: Float64Array, y: Float64Array): Int32Array {
  const { triangles } = delaunay(Float64Array.from({ length: 2 * x.length }, (_, k) => (k % 2 ? y : x)[k >> 1]));
  const kept = triangles.filter((_: number, at: number) => {
    const first = at - at % 3, a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
    const bx = x[b] - x[a], by = y[b] - y[a], cx = x[c] - x[a], cy = y[c] - y[a];
    return Math.abs(bx * cy - cx * by) > FLAT * Math.max(bx * bx + by * by, cx * cx + cy * cy);
  });
  if (kept.length === 0) throw file.malformed("its points lie on one line, and so cover no area");
  return Int32Array.from(kept);
}
