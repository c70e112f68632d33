/**
 * The meshes that newest-vertex bisection (Mitchell 1989) makes of one base mesh. They are all conforming, and their
 * triangles have at most four shapes for each of the base's.
 *
 * Triangle i of one depth has the halves 2i and 2i + 1 at the next. A mesh is told by the midpoints that it has: a
 * triangle is cut if its midpoint is there, and a midpoint needs those that made the two triangles beside it.
 */
import { geometryOf, MeshGeometry, metresEast } from "../mesh_geometry.ts";
import { TriangleMesh } from "../triangle_mesh.ts";

/** One mesh of a {@linkcode Bisection}. Its triangles come in the order of the finest ones that they hold. */
export interface Leaves {
  readonly geometry: MeshGeometry;
  /** How often each triangle's base was halved. */
  readonly depths: Uint8Array;
  /** The first finest triangle of each, and last the number of those. */
  readonly starts: Int32Array;
}

/** Keys of edges are whole numbers as long as there are fewer nodes than this. */
const MOST_NODES = 2 ** 26;
const keyOf = (a: number, b: number): number => Math.min(a, b) * MOST_NODES + Math.max(a, b);

/** The base's triangles, each turned so that its longest edge comes first, which is where it will be cut. */
function longestFirst({ mesh: { triangles, edges }, lengths }: MeshGeometry): Int32Array {
  return triangles.map((_, side) => {
    const first = side - side % 3;
    const own = [0, 1, 2].map((k) => lengths[edges.ofTriangle[first + k]]);
    return triangles[first + (side + own.indexOf(Math.max(...own))) % 3];
  });
}

/** Every triangle that so many halvings can make. */
export class Bisection {
  /** The mesh with every cut made. */
  readonly finest: Leaves;
  readonly #x: number[];
  readonly #y: number[];
  readonly #midpoints = new Map<number, number>();
  /** For each depth. A triangle's last corner is its newest. */
  readonly #corners: Int32Array[];
  readonly #areas: Float64Array[];
  /** Two for each node; −1 where it needs none. */
  readonly #needs: number[];

  /** @param depth An even number, at which every edge has been halved alike. */
  constructor(readonly base: TriangleMesh, readonly depth: number) {
    [this.#x, this.#y, this.#needs] = [[...base.x], [...base.y], new Array<number>(2 * base.nodeCount).fill(-1)];
    [this.#corners, this.#areas] = [[longestFirst(geometryOf(base))], [geometryOf(base).areas]];
    for (let level = 0; level < depth; level++) this.#halve(level);
    this.finest = this.#leaves(new Uint8Array(this.#x.length).fill(1));
  }

  #midpoint(a: number, b: number): number {
    const [x, y, key] = [this.#x, this.#y, keyOf(a, b)];
    if (!this.#midpoints.has(key)) {
      this.#midpoints.set(key, x.push(x[a] + this.base.eastward(x[a], x[b]) / 2) - 1);
      y.push((y[a] + y[b]) / 2);
      this.#needs.push(-1, -1);
    }
    return this.#midpoints.get(key)!;
  }

  #halve(level: number): void {
    const [corners, areas, y] = [this.#corners[level], this.#areas[level], this.#y];
    const [halves, halfAreas] = [new Int32Array(2 * corners.length), new Float64Array(2 * areas.length)];
    for (let at = 0; at < areas.length; at++) {
      const a = corners[3 * at], b = corners[3 * at + 1], c = corners[3 * at + 2], middle = this.#midpoint(a, b);
      halves.set([c, a, middle, b, c, middle], 6 * at);
      if (level > 0) this.#needs[2 * middle + Number(this.#needs[2 * middle] >= 0)] = c;
      // On a sphere the halves differ a little, and must still add up to the whole.
      const first = metresEast(this.base, (y[c] + y[a] + y[middle]) / 3);
      halfAreas[2 * at] = areas[at] * (first / (first + metresEast(this.base, (y[b] + y[c] + y[middle]) / 3)));
      halfAreas[2 * at + 1] = areas[at] - halfAreas[2 * at];
    }
    this.#corners.push(halves);
    this.#areas.push(halfAreas);
  }

  /** The node at which a triangle is cut. */
  #cutOf(level: number, index: number): number {
    return this.#corners[level + 1][6 * index + 2];
  }

  #tags(present: Uint8Array, number: (node: number) => number): Record<string, number[]> {
    const { tags, edges: { nodes } } = this.base;
    const pieces = (a: number, b: number): number[] => {
      const middle = this.#midpoints.get(keyOf(a, b));
      return middle && present[middle] ? [...pieces(a, middle), ...pieces(middle, b)] : [number(a), number(b)];
    };
    return Object.fromEntries(
      Object.entries(tags).map((
        [tag, own],
      ) => [tag, [...own].flatMap((at) => pieces(nodes[2 * at], nodes[2 * at + 1]))]),
    );
  }

  #leaves(present: Uint8Array): Leaves {
    const [depths, firsts, triangles, areas, x, y]: number[][] = [[], [], [], [], [], []];
    const numbers = new Int32Array(present.length).fill(-1);
    const number = (node: number): number => {
      if (numbers[node] < 0) numbers[node] = Math.min(x.push(this.#x[node]), y.push(this.#y[node])) - 1;
      return numbers[node];
    };
    const visit = (level: number, index: number): void => {
      if (level < this.depth && present[this.#cutOf(level, index)]) {
        visit(level + 1, 2 * index);
        return visit(level + 1, 2 * index + 1);
      }
      depths.push(level);
      firsts.push(index << this.depth - level);
      areas.push(this.#areas[level][index]);
      for (let k = 0; k < 3; k++) triangles.push(number(this.#corners[level][3 * index + k]));
    };
    for (let index = 0; index < this.base.triangleCount; index++) visit(0, index);
    const mesh = new TriangleMesh({
      x,
      y,
      triangles,
      geographic: this.base.geographic,
      tags: this.#tags(present, number),
    });
    const starts = Int32Array.from([...firsts, this.base.triangleCount << this.depth]);
    const finer = this.finest && {
      geometry: this.finest.geometry,
      average: (values: Float64Array) => this.average(starts, values),
    };
    return {
      geometry: new MeshGeometry(mesh, Float64Array.from(areas), finer),
      depths: Uint8Array.from(depths),
      starts,
    };
  }

  /** The means of values on the finest mesh over the triangles of another. */
  average(starts: Int32Array, values: Float64Array): Float64Array {
    const [areas, means] = [this.#areas[this.depth], new Float64Array(starts.length - 1)];
    for (let cell = 0; cell < means.length; cell++) {
      const first = values[starts[cell]];
      let sum = 0, area = 0;
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        sum += areas[at] * (values[at] - first);
        area += areas[at];
      }
      means[cell] = first + sum / area;
    }
    return means;
  }

  /**
   * The coarsest mesh that is everywhere at least as deep as is wanted.
   *
   * @param depths Those of the triangles of some mesh.
   * @param wanted One depth for each of those triangles.
   */
  mesh(depths: ArrayLike<number>, wanted: ArrayLike<number> = depths): Leaves {
    const present = new Uint8Array(this.#x.length);
    const add = (node: number): void => {
      if (node < 0 || present[node]) return;
      present[node] = 1;
      add(this.#needs[2 * node]);
      add(this.#needs[2 * node + 1]);
    };
    for (let cell = 0, start = 0; cell < depths.length; cell++) {
      const end = start + (1 << this.depth - depths[cell]), level = wanted[cell] - 1, shift = this.depth - level;
      for (let index = start >> shift; level >= 0 && index <= end - 1 >> shift; index++) add(this.#cutOf(level, index));
      start = end;
    }
    return this.#leaves(present);
  }
}
