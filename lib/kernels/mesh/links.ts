/** What values on a mesh belong to, and the ways in which one reads another. */
import type { MeshGeometry, TriangleMesh } from "../../grids/mod.ts";

/** The triangles, the edges between two of them, and the edges on the boundary. Each is numbered from 0. */
export const [CELLS, INNER, BOUNDARY] = [0, 1, 2];

/** The number of members of a domain. */
export function countOf({ triangleCount, edges }: TriangleMesh, domain: number): number {
  return [triangleCount, edges.innerCount, edges.count - edges.innerCount][domain];
}

/** The mesh's own number of a domain's first edge. */
export function firstEdge({ edges }: TriangleMesh, domain: number): number {
  return domain === BOUNDARY ? edges.innerCount : 0;
}

/** A way for each member of a domain to pick one value among some arrays, the *parts*. */
export interface Link {
  readonly at: number;
  /** The domain of each part. */
  readonly parts: readonly number[];
  /** Whether it can reach a triangle one ring further out than the reader. */
  readonly widens: boolean;
  /** Four times the number of the value that a member reads, plus its part. */
  pick(geometry: MeshGeometry, member: number): number;
}

const SIDES = [CELLS, CELLS, CELLS];

/** Links from an edge to a side, and to the triangle of that side. */
function fromEdge(at: number, widens: boolean, side: (geometry: MeshGeometry, edge: number) => number): Link[] {
  return [SIDES, [CELLS]].map((parts) => ({
    ...{ at, parts, widens },
    pick(geometry: MeshGeometry, member: number): number {
      const found = side(geometry, member + (at === BOUNDARY ? geometry.mesh.edges.innerCount : 0));
      return 4 * (found / 3 | 0) + found % 3 % parts.length;
    },
  }));
}

const NAMED = {
  /** For each side: the neighbour's value, or else a ghost value on the boundary. */
  beyond: [0, 1, 2].map((k): Link => ({
    ...{ at: CELLS, parts: [CELLS, BOUNDARY], widens: true },
    pick({ twins, mesh: { edges } }: MeshGeometry, cell: number): number {
      const twin = twins[3 * cell + k];
      return twin >= 0 ? 4 * (twin / 3 | 0) : 4 * (edges.ofTriangle[3 * cell + k] - edges.innerCount) + 1;
    },
  })),
  /** For each side: what its edge holds for the left triangle, for the right one, or on the boundary. */
  share: [0, 1, 2].map((k): Link => ({
    ...{ at: CELLS, parts: [INNER, INNER, BOUNDARY], widens: false },
    pick({ mesh: { edges } }: MeshGeometry, cell: number): number {
      const edge = edges.ofTriangle[3 * cell + k];
      return edge < edges.innerCount ? 4 * edge + Number(edges.left[edge] !== cell) : 4 * (edge - edges.innerCount) + 2;
    },
  })),
  left: fromEdge(INNER, true, ({ leftSides }, edge) => leftSides[edge]),
  right: fromEdge(INNER, true, ({ leftSides, twins }, edge) => twins[leftSides[edge]]),
  inside: fromEdge(BOUNDARY, false, ({ leftSides }, edge) => leftSides[edge]),
  /** The two neighbours of a triangle on the boundary; itself where one is missing. */
  inland: [1, 2].map((turns) =>
    fromEdge(BOUNDARY, true, (geometry, edge) => {
      const side = geometry.sideAfter(geometry.leftSides[edge], turns);
      return geometry.twins[side] < 0 ? side : geometry.twins[side];
    })[1]
  ),
};

/** Every link. A node of the kind `gather` holds a position in this list. */
export const LINKS: readonly Link[] = Object.values(NAMED).flat();

/** The position of a link in {@linkcode LINKS}. */
export function linkNumber(name: keyof typeof NAMED, index: number): number {
  return LINKS.indexOf(NAMED[name][index]);
}
