/** The triangles of a cell, as node numbers. A quadrangle is cut along a diagonal that lies inside it. */
export function cutIntoTriangles(
  ring: readonly number[],
  x: ArrayLike<number>,
  y: ArrayLike<number>,
): readonly number[] {
  if (ring.length === 3) return ring;
  const [a, b, c, d] = ring;
  const side = (node: number): number => (x[c] - x[a]) * (y[node] - y[a]) - (y[c] - y[a]) * (x[node] - x[a]);
  if (ring.length === 4 && !(side(b) * side(d) < 0)) return [a, b, d, b, c, d];
  return ring.slice(2).flatMap((node, k) => [a, ring[k + 1], node]);
}
