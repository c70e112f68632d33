/** How the triangles of a mesh adjoin, and which of them holds a point. */
import type { Checks } from "../support/mod.ts";
import type { TriangleMesh } from "./triangle_mesh.ts";

/**
 * The edges of a mesh. Those between two triangles come first, and then those on the boundary.
 *
 * @internal
 */
export interface MeshEdges {
  /** The number of edges. */
  readonly count: number;
  /** The number of edges between two triangles. */
  readonly innerCount: number;
  /** Two node numbers for each edge, in counter-clockwise order round its left triangle. */
  readonly nodes: Int32Array;
  /** The triangle on each edge's left. */
  readonly left: Int32Array;
  /** The triangle on each edge's right; -1 on the boundary. */
  readonly right: Int32Array;
  /** Three edge numbers for each triangle: side k runs from its node k to its next. */
  readonly ofTriangle: Int32Array;
}

/** Items by key: those with key k are `items[starts[k]]` up to `items[starts[k + 1]]`. */
interface Buckets {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Sorts items into buckets by counting. `each` is called twice, and must offer the same pairs both times. */
export function bucketsOf(keys: number, each: (offer: (key: number, item: number) => void) => void): Buckets {
  const starts = new Int32Array(keys + 1);
  each((key) => starts[key + 1]++);
  for (let key = 0; key < keys; key++) starts[key + 1] += starts[key];
  const [items, next] = [new Int32Array(starts[keys]), starts.slice()];
  each((key, item) => items[next[key]++] = item);
  return { starts, items };
}

/** The edges of oriented triangles, and a function that gives the edge between two nodes or -1. */
export function edgesOfTriangles(
  mesh: Pick<TriangleMesh, "triangles" | "nodeCount" | "place">,
  check: Checks,
): { edges: MeshEdges; between: (a: number, b: number) => number } {
  const { triangles, nodeCount } = mesh;
  const head = (side: number): number => triangles[side % 3 === 2 ? side - 2 : side + 1];
  const { starts, items } = bucketsOf(nodeCount, (offer) => triangles.forEach(offer));
  for (let node = 0; node < nodeCount; node++) {
    const sides = items.subarray(starts[node], starts[node + 1]).sort((a, b) => head(a) - head(b));
    const twice = sides.find((side, k) => k > 0 && head(side) === head(sides[k - 1]));
    if (twice === undefined) continue;
    throw check.range(
      `triangles overlap at the edge from ${mesh.place(node)} to ${mesh.place(head(twice))}; mend the mesh`,
    );
  }
  const sideFrom = (a: number, b: number): number => {
    for (let low = starts[a], high = starts[a + 1]; low < high;) {
      const middle = (low + high) >> 1;
      if (head(items[middle]) === b) return items[middle];
      if (head(items[middle]) < b) low = middle + 1;
      else high = middle;
    }
    return -1;
  };
  const twins = triangles.map((node, side) => sideFrom(head(side), node));
  const innerCount = twins.reduce((count, twin, side) => count + Number(twin > side), 0);
  const count = triangles.length - innerCount;
  const [nodes, left, right, ofTriangle] = [2 * count, count, count, triangles.length].map((n) => new Int32Array(n));
  let [inner, outer] = [0, innerCount];
  twins.forEach((twin, side) => {
    if (twin >= 0 && twin < side) return;
    const edge = ofTriangle[side] = twin < 0 ? outer++ : inner++;
    if (twin >= 0) ofTriangle[twin] = edge;
    nodes[2 * edge] = triangles[side];
    nodes[2 * edge + 1] = head(side);
    left[edge] = Math.floor(side / 3);
    right[edge] = Math.floor(twin / 3);
  });
  return {
    edges: Object.freeze({ count, innerCount, nodes, left, right, ofTriangle }),
    between: (a, b) => ofTriangle[Math.max(sideFrom(a, b), sideFrom(b, a))] ?? -1,
  };
}

/** A point this far outside a triangle, in barycentric weight, is on its edge. */
const ON_EDGE = 1e-10;

type Triangles = Pick<TriangleMesh, "x" | "y" | "triangles" | "eastward">;

/** Finds the triangle under a point, through a grid of boxes with a few triangles in each. */
export class TriangleFinder {
  readonly #buckets: Buckets;
  readonly #box: (axis: number, value: number) => number;
  readonly #across: number;
  /** Longitudes are measured from here, so that a mesh may cross the date line. */
  readonly #meridian: number;

  constructor(readonly mesh: Triangles) {
    const { triangles } = mesh;
    this.#meridian = mesh.x[triangles[0]];
    const axes = [mesh.x.map((x) => mesh.eastward(this.#meridian, x)), mesh.y];
    const lows = axes.map((axis) => axis.reduce((a, b) => Math.min(a, b)));
    const spans = axes.map((axis, k) => axis.reduce((a, b) => Math.max(a, b)) - lows[k]);
    const across = this.#across = Math.ceil(Math.sqrt(triangles.length / 6));
    const box = this.#box = (axis, value) =>
      Math.min(across - 1, Math.max(0, Math.floor((value - lows[axis]) / spans[axis] * across)));
    this.#buckets = bucketsOf(across * across, (offer) => {
      for (let at = 0; at < triangles.length; at += 3) {
        const [[west, east], [south, north]] = axes.map((axis, k) => {
          const a = axis[triangles[at]], b = axis[triangles[at + 1]], c = axis[triangles[at + 2]];
          return [box(k, Math.min(a, b, c)), box(k, Math.max(a, b, c))];
        });
        // A triangle on the far meridian has corners at both ends of the axis, and reaches beyond them.
        const corners = [0, 1, 2].map((k) => axes[0][triangles[at + k]]);
        const split = corners.some((x) => mesh.eastward(corners[0], x) !== x - corners[0]);
        for (let j = south; j <= north; j++) {
          for (let i = split ? 0 : west; i <= (split ? across - 1 : east); i++) offer(j * across + i, at / 3);
        }
      }
    });
  }

  /** The triangle that holds a position and the weights of its nodes; `undefined` if none does. */
  find(east: number, north: number): { triangle: number; weights: [number, number, number] } | undefined {
    const [{ mesh }, { x, y, triangles }, { starts, items }] = [this, this.mesh, this.#buckets];
    const key = this.#box(1, north) * this.#across + this.#box(0, mesh.eastward(this.#meridian, east));
    for (let at = starts[key]; at < starts[key + 1]; at++) {
      const triangle = items[at];
      const a = triangles[3 * triangle], b = triangles[3 * triangle + 1], c = triangles[3 * triangle + 2];
      const bx = mesh.eastward(x[a], x[b]), cx = mesh.eastward(x[a], x[c]), px = mesh.eastward(x[a], east);
      const by = y[b] - y[a], cy = y[c] - y[a], py = north - y[a];
      const twice = bx * cy - cx * by;
      const second = (px * cy - cx * py) / twice, third = (bx * py - px * by) / twice;
      if (Math.min(second, third, 1 - second - third) >= -ON_EDGE) {
        return { triangle, weights: [1 - second - third, second, third] };
      }
    }
    return undefined;
  }
}
