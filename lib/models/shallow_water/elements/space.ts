/** Functions that are linear on each triangle of a mesh: their gradients, their mass matrices, and the walls. */
import { DEGREE, EARTH_RADIUS, type TriangleMesh } from "../../../grids/mod.ts";

/** The length of a unit of x and of y at some y, m. */
function unitsAt({ geographic }: TriangleMesh, y: number): [number, number] {
  return geographic ? [EARTH_RADIUS * DEGREE * Math.cos(y * DEGREE), EARTH_RADIUS * DEGREE] : [1, 1];
}

/** Each triangle's area, m², and the gradients of its three basis functions as x, y, x, y, x, y. */
export function elementsOf(mesh: TriangleMesh): { areas: Float64Array; gradients: Float64Array } {
  const { x, y, triangles, triangleCount } = mesh;
  const [areas, gradients] = [new Float64Array(triangleCount), new Float64Array(6 * triangleCount)];
  for (let at = 0; at < triangles.length; at += 3) {
    const [east, north] = unitsAt(mesh, (y[triangles[at]] + y[triangles[at + 1]] + y[triangles[at + 2]]) / 3);
    const area = areas[at / 3] = mesh.areas[at / 3] * east * north;
    for (let k = 0; k < 3; k++) {
      const b = triangles[at + (k + 1) % 3], c = triangles[at + (k + 2) % 3];
      gradients[2 * (at + k)] = north * (y[b] - y[c]) / (2 * area);
      gradients[2 * (at + k) + 1] = east * mesh.eastward(x[b], x[c]) / (2 * area);
    }
  }
  return { areas, gradients };
}

/** The outward normal of an edge on the boundary, times its length in metres. */
export function normalOf(mesh: TriangleMesh, edge: number): [number, number] {
  const { x, y, edges: { nodes } } = mesh, a = nodes[2 * edge], b = nodes[2 * edge + 1];
  const [east, north] = unitsAt(mesh, (y[a] + y[b]) / 2);
  return [north * (y[b] - y[a]), -east * mesh.eastward(x[a], x[b])];
}

/** Removes from a vector, in place, what a boundary condition forbids. It must be an orthogonal projection at each node. */
export type Constraint = (vector: Float64Array) => void;

/** Where a wall turns towards the water by more than this angle, its corner holds the water still. */
const CORNER = 60 * DEGREE;

/** Lets velocities, as all u and then all v, slide along the walls. A node's normal is the sum of those of its edges. */
export function slidingAlong(mesh: TriangleMesh, walls: readonly number[]): Constraint {
  const { nodeCount, edges: { nodes } } = mesh;
  const ends = walls.flatMap((edge) =>
    [0, 1].map((end) => ({ node: nodes[2 * edge + end], end, normal: normalOf(mesh, edge) }))
  );
  const groups = [...Map.groupBy(ends, ({ node }) => node)];
  const held = Int32Array.from(groups, ([node]) => node);
  const tangents = Float64Array.from(groups.flatMap(([, around]) => {
    around.sort((a, b) => b.end - a.end);
    const [[ax, ay], [bx, by]] = [around[0].normal, around.at(-1)!.normal];
    const turn = Math.atan2(ax * by - ay * bx, ax * bx + ay * by), length = Math.hypot(ax + bx, ay + by);
    // More than two walls meet where islands touch, and two run back on themselves at the tip of a thin dam.
    const still = around.length > 2 || turn > CORNER || length < 1e-6 * Math.hypot(ax, ay);
    return still ? [0, 0] : [-(ay + by) / length, (ax + bx) / length];
  }));
  return (vector) => {
    for (let k = 0; k < held.length; k++) {
      const node = held[k], along = tangents[2 * k] * vector[node] + tangents[2 * k + 1] * vector[nodeCount + node];
      vector[node] = along * tangents[2 * k];
      vector[nodeCount + node] = along * tangents[2 * k + 1];
    }
  };
}

/** Each step of Chebyshev's iteration divides the error by three, so these leave 7e-12 of it. */
const ITERATIONS = 24;

/** The matrix of the integrals of a weight times two basis functions: (6.18) of Vreugdenhil (1994), or lumped, (6.19). */
export class MassMatrix {
  /** The sum of each row. */
  readonly sums: Float64Array;
  /** The entry of each edge; none if the matrix is lumped. */
  readonly #links: Float64Array;
  readonly #nodes: Int32Array;
  #room: Float64Array[] = [];

  /** @param masses The weight times the area of each triangle. */
  constructor({ triangles, nodeCount, edges }: TriangleMesh, masses: Float64Array, readonly lumped: boolean) {
    [this.sums, this.#links, this.#nodes] = [
      new Float64Array(nodeCount),
      new Float64Array(lumped ? 0 : edges.count),
      edges.nodes,
    ];
    triangles.forEach((node, side) => {
      this.sums[node] += masses[Math.floor(side / 3)] / 3;
      if (!lumped) this.#links[edges.ofTriangle[side]] += masses[Math.floor(side / 3)] / 12;
    });
  }

  /** Writes the matrix times a vector, each row over its sum. The vector may hold several fields in turn. */
  smooth(vector: Float64Array, into: Float64Array): void {
    const links = this.#links, nodes = this.#nodes, { sums } = this;
    into.fill(0);
    for (let first = 0; first < vector.length; first += sums.length) {
      for (let edge = 0; edge < links.length; edge++) {
        const a = first + nodes[2 * edge],
          b = first + nodes[2 * edge + 1],
          flow = links[edge] * (vector[b] - vector[a]);
        into[a] += flow;
        into[b] -= flow;
      }
      for (let node = 0; node < sums.length; node++) {
        into[first + node] = vector[first + node] + into[first + node] / sums[node];
      }
    }
  }

  /**
   * Undoes {@linkcode smooth} in place, within a constraint. On any mesh its eigenvalues lie between 1/4 and 1 (Wathen
   * 1987), so a fixed number of Chebyshev's steps does it, and the result is exactly linear in what is given.
   */
  sharpen(vector: Float64Array, constrain: Constraint): void {
    constrain(vector);
    if (this.lumped) return;
    if (this.#room.length === 0) this.#room = [0, 1, 2].map(() => new Float64Array(vector.length));
    const [residual, step, image] = this.#room, [middle, half] = [5 / 8, 3 / 8];
    residual.set(vector);
    for (let at = 0; at < vector.length; at++) vector[at] = step[at] = residual[at] / middle;
    for (let count = 1, ratio = half / middle; count < ITERATIONS; count++) {
      this.smooth(step, image);
      constrain(image);
      const next = 1 / (2 * middle / half - ratio), kept = next * ratio, added = 2 * next / half;
      for (let at = 0; at < vector.length; at++) {
        vector[at] += step[at] = kept * step[at] + added * (residual[at] -= image[at]);
      }
      ratio = next;
    }
  }
}
