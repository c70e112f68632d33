/** Numbering under which neighbours in a mesh are neighbours in memory. */
import { TriangleMesh } from "../triangle_mesh.ts";

/** A mesh in another order. Nodes that belong to no triangle are left out. */
export interface Renumbered {
  /** The same triangles and tags, without fields. */
  readonly mesh: TriangleMesh;
  /** For each of its nodes, the number that it had. */
  readonly nodes: Int32Array;
}

/** Positions are rounded to this many steps across the mesh. */
const STEPS = 2 ** 13;

/** The distance along Hilbert's curve of a point with whole coordinates below {@linkcode STEPS}. */
function alongCurve(x: number, y: number): number {
  let distance = 0;
  for (let half = STEPS / 2; half >= 1; half >>= 1) {
    const east = x & half ? 1 : 0, north = y & half ? 1 : 0;
    distance += half * half * ((3 * east) ^ north);
    if (north) continue;
    const turned = east ? STEPS - 1 - x : x;
    x = east ? STEPS - 1 - y : y;
    y = turned;
  }
  return distance;
}

/** The numbers of the triangles in the order in which Hilbert's curve meets them. */
export function curveOrder({ x, y, triangles, triangleCount }: TriangleMesh): Int32Array {
  const [west, south] = [x, y].map((axis) => axis.reduce((a, b) => Math.min(a, b)));
  const span = x.reduce((most, east, node) => Math.max(most, east - west, y[node] - south), 0);
  const rounded = (axis: Float64Array, low: number, at: number): number =>
    Math.floor(
      ((axis[triangles[at]] + axis[triangles[at + 1]] + axis[triangles[at + 2]]) / 3 - low) / span * (STEPS - 1),
    );
  // The triangle's number rides in the low digits of its key, so that a plain numeric sort does.
  const keys = new Float64Array(triangleCount)
    .map((_, k) => alongCurve(rounded(x, west, 3 * k), rounded(y, south, 3 * k)) * triangleCount + k).sort();
  return new Int32Array(triangleCount).map((_, k) => keys[k] % triangleCount);
}

const known = new WeakMap<TriangleMesh, Renumbered>();

/**
 * A mesh with its triangles in order along Hilbert's curve, and its nodes in the order in which those meet them.
 * A model computes on this one and reports on the one that it was given, so that data keep the order of their file.
 */
export function renumbered(given: TriangleMesh): Renumbered {
  if (known.has(given)) return known.get(given)!;
  const order = curveOrder(given);
  const [numbers, met] = [new Int32Array(given.nodeCount).fill(-1), [] as number[]];
  const triangles = given.triangles.map((_, at) => {
    const node = given.triangles[3 * order[Math.floor(at / 3)] + at % 3];
    if (numbers[node] < 0) numbers[node] = met.push(node) - 1;
    return numbers[node];
  });
  const ends = (edges: Int32Array): Int32Array =>
    new Int32Array(2 * edges.length).map((_, k) => numbers[given.edges.nodes[2 * edges[k >> 1] + k % 2]]);
  const mesh = new TriangleMesh({
    x: met.map((node) => given.x[node]),
    y: met.map((node) => given.y[node]),
    triangles,
    geographic: given.geographic,
    tags: Object.fromEntries(Object.entries(given.tags).map(([name, edges]) => [name, ends(edges)])),
  });
  known.set(mesh, { mesh, nodes: new Int32Array(mesh.nodeCount).map((_, node) => node) });
  known.set(given, { mesh, nodes: Int32Array.from(met) });
  return known.get(given)!;
}
