/** The measures of a mesh that finite volumes need, in metres. On a sphere each triangle has its own east and north. */
import type { TriangleMesh } from "./triangle_mesh.ts";
import { DEGREE, EARTH_RADIUS } from "./units.ts";

/** An x and a y for each of something. */
type Pairs = readonly [Float64Array, Float64Array];

const pairs = (length: number): Pairs => [new Float64Array(length), new Float64Array(length)];

/** A finer mesh, of which each triangle of another is a union. */
export interface Finer {
  readonly geometry: MeshGeometry;
  /** The means of its values over the coarser triangles. */
  average(values: Float64Array): Float64Array;
}

/** Two directions at a smaller sine than this are too nearly in line to span the plane. */
const IN_LINE = 0.3;

/** The length of a unit of x at some y. At 0 it is also that of a unit of y. */
export function metresEast({ geographic }: TriangleMesh, latitude: number): number {
  return geographic ? EARTH_RADIUS * DEGREE * Math.cos(latitude * DEGREE) : 1;
}

/** Side k of triangle c has the number 3c + k, and runs from the triangle's node k to its next. */
export class MeshGeometry {
  /** The centroids, in the mesh's own coordinates. */
  readonly centres: Pairs;
  /** m². */
  readonly areas: Float64Array;
  /** For each side, the same edge as a side of the other triangle; −1 on the boundary. */
  readonly twins: Int32Array;
  /** For each edge, the side of its left triangle. */
  readonly leftSides: Int32Array;
  /** For each side, from the centroid to its middle. */
  readonly offsets: Pairs;
  /** For each edge, the unit normal from left to right. */
  readonly normals: Pairs;
  readonly lengths: Float64Array;
  #weights: Pairs | undefined;

  /** @param areas Those to use in place of its own. */
  constructor(readonly mesh: TriangleMesh, areas?: Float64Array, readonly finer?: Finer) {
    const { x, y, triangles, triangleCount, edges, geographic } = mesh;
    const east = (latitude: number): number => metresEast(mesh, latitude);
    const north = east(0);
    [this.centres, this.offsets, this.normals] = [triangleCount, 3 * triangleCount, edges.count].map(pairs);
    const [[centreX, centreY], [offsetX, offsetY]] = [this.centres, this.offsets];
    for (let cell = 0, side = 0; cell < triangleCount; cell++, side += 3) {
      const a = triangles[side], b = triangles[side + 1], c = triangles[side + 2];
      const bx = mesh.eastward(x[a], x[b]), by = y[b] - y[a], cx = mesh.eastward(x[a], x[c]), cy = y[c] - y[a];
      centreX[cell] = x[a] + (bx + cx) / 3;
      const scale = east(centreY[cell] = y[a] + (by + cy) / 3);
      offsetX[side] = scale * (bx - 2 * cx) / 6;
      offsetY[side] = north * (by - 2 * cy) / 6;
      offsetX[side + 1] = scale * (bx + cx) / 6;
      offsetY[side + 1] = north * (by + cy) / 6;
      offsetX[side + 2] = scale * (cx - 2 * bx) / 6;
      offsetY[side + 2] = north * (cy - 2 * by) / 6;
    }
    this.areas = areas ??
      (geographic ? mesh.areas.map((area, cell) => area * north * east(centreY[cell])) : mesh.areas);

    this.lengths = new Float64Array(edges.count);
    for (let edge = 0; edge < edges.count; edge++) {
      const a = edges.nodes[2 * edge], b = edges.nodes[2 * edge + 1];
      const alongX = east((y[a] + y[b]) / 2) * mesh.eastward(x[a], x[b]), alongY = north * (y[b] - y[a]);
      const length = this.lengths[edge] = Math.sqrt(alongX * alongX + alongY * alongY);
      this.normals[0][edge] = alongY / length;
      this.normals[1][edge] = -alongX / length;
    }
    [this.twins, this.leftSides] = [new Int32Array(triangles.length).fill(-1), new Int32Array(edges.count)];
    // An edge's left triangle is the one of lower number.
    for (let side = 0; side < triangles.length; side++) {
      const edge = edges.ofTriangle[side];
      if (edges.left[edge] === (side / 3 | 0)) this.leftSides[edge] = side;
      else this.twins[this.twins[side] = this.leftSides[edge]] = side;
    }
  }

  /** The triangle beyond a side; −1 on the boundary. */
  neighbour(side: number): number {
    return this.twins[side] < 0 ? -1 : this.twins[side] / 3 | 0;
  }

  /** The distance along an edge's normal between the centroids on its two sides; on the boundary, from the one to the edge. */
  gap(edge: number): number {
    const [side, [x, y]] = [this.leftSides[edge], this.offsets];
    const twin = this.twins[side];
    return this.normals[0][edge] * (x[side] - (twin < 0 ? 0 : x[twin])) +
      this.normals[1][edge] * (y[side] - (twin < 0 ? 0 : y[twin]));
  }

  /** From a centroid to the one beyond a side, which on the boundary is its own mirror image. */
  reach(side: number, axis: number): number {
    const twin = this.twins[side];
    if (twin >= 0) return this.offsets[axis][side] - this.offsets[axis][twin];
    const edge = this.mesh.edges.ofTriangle[side];
    return 2 * this.gap(edge) * this.normals[axis][edge];
  }

  /** For each side, what the jump across it adds to the least-squares gradient. */
  get weights(): Pairs {
    if (this.#weights) return this.#weights;
    const [weightX, weightY] = this.#weights = pairs(this.twins.length);
    for (let first = 0; first < this.twins.length; first += 3) {
      let xx = 0, xy = 0, yy = 0;
      for (let side = first; side < first + 3; side++) {
        const x = weightX[side] = this.reach(side, 0), y = weightY[side] = this.reach(side, 1);
        xx += x * x;
        xy += x * y;
        yy += y * y;
      }
      for (let side = first; side < first + 3; side++) {
        const x = weightX[side], y = weightY[side], determinant = xx * yy - xy * xy;
        weightX[side] = (yy * x - xy * y) / determinant;
        weightY[side] = (xx * y - xy * x) / determinant;
      }
    }
    return this.#weights;
  }

  /** The gradient of values in a triangle. A missing neighbour counts as equal, and the boundary as the others imply. */
  gradient(values: Float64Array, cell: number): [x: number, y: number] {
    const [weightX, weightY] = this.weights;
    const jump = (side: number): number => values[this.neighbour(side)] - values[cell] || 0;
    let x = 0, y = 0;
    for (let side = 3 * cell; side < 3 * cell + 3; side++) {
      const own = this.twins[side] >= 0 ? jump(side) : this.extrapolation(side)
        .reduce((sum, weight, k) => weight === 0 ? sum : sum + weight * jump(this.sideAfter(side, k + 1)), 0);
      x += weightX[side] * own;
      y += weightY[side] * own;
    }
    return [x, y];
  }

  /** From a centroid to a position nearby. */
  displacement(cell: number, x: number, y: number): [x: number, y: number] {
    const { mesh, centres: [centreX, centreY] } = this;
    return [
      metresEast(mesh, centreY[cell]) * mesh.eastward(centreX[cell], x),
      metresEast(mesh, 0) * (y - centreY[cell]),
    ];
  }

  /** The side that comes so many after another round its triangle. */
  sideAfter(side: number, turns: number): number {
    return side - side % 3 + (side + turns) % 3;
  }

  /**
   * What the jumps across the next two sides add to the jump across a side on the boundary, in a linear field. Both are
   * zero where those sides cannot tell.
   */
  extrapolation(side: number): [number, number] {
    const sides = [0, 1, 2].map((turns) => this.sideAfter(side, turns));
    const [[x, y], [ax, ay], [bx, by]] = sides.map((one) => [this.reach(one, 0), this.reach(one, 1)]);
    const cross = ax * by - ay * bx;
    const tells = this.twins[sides[1]] >= 0 && this.twins[sides[2]] >= 0 &&
      Math.abs(cross) > IN_LINE * Math.hypot(ax, ay) * Math.hypot(bx, by);
    return tells ? [(x * by - y * bx) / cross, (ax * y - ay * x) / cross] : [0, 0];
  }

  /** The position so far along an edge, from 0 at its first node to 1 at its second. */
  onEdge(edge: number, share: number): [x: number, y: number] {
    const { mesh } = this;
    const { x, y, edges: { nodes } } = mesh;
    const a = nodes[2 * edge], b = nodes[2 * edge + 1];
    return share === 1 ? [x[b], y[b]] : [x[a] + share * mesh.eastward(x[a], x[b]), y[a] + share * (y[b] - y[a])];
  }
}

const known = new WeakMap<TriangleMesh, MeshGeometry>();

/** The geometry of a mesh, which is worked out once. */
export function geometryOf(mesh: TriangleMesh): MeshGeometry {
  return known.get(mesh) ?? known.set(mesh, new MeshGeometry(mesh)).get(mesh)!;
}
