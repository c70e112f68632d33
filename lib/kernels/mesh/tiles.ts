/**
 * Cuts a mesh into tiles that fit a core's cache. Each has rings of its neighbours' triangles round it, in which it repeats
 * their work, so a sweep needs one barrier and no value depends on the tiling.
 */
import { curveOrder, type MeshGeometry } from "../../grids/mod.ts";
import { BOUNDARY, CELLS, countOf, INNER } from "./links.ts";

/** The triangles that a tile owns, unless its rings then outgrow the window. */
export const TILE = 2048;
/** The most members that a tile has in one domain. The odd cache lines keep the window's arrays out of each other's sets. */
export const CAPACITY = 5120 + 16;
/** Each ring is filled up, with repeats of its last member, to a whole number of the widest vectors. */
const VECTOR = 16;

/** A patch of a mesh. */
export interface Tile {
  /** For each domain, the tile's own members and then those of each ring. An edge belongs to the innermost ring that it touches. */
  readonly members: readonly Int32Array[];
  /** For each domain, where each ring ends. */
  readonly ends: readonly (readonly number[])[];
}

/** A mesh in tiles. */
export interface Tiling {
  readonly tiles: readonly Tile[];
  /** The triangles that each owns, but for the last. */
  readonly size: number;
  /** Where each triangle lies in the arrays of the state, which hold the tiles one after another. */
  readonly homes: Int32Array;
}

function tilesOf(
  geometry: MeshGeometry,
  order: Int32Array,
  size: number,
  rings: readonly number[],
): Tile[] | undefined {
  const { mesh, mesh: { edges: { ofTriangle, innerCount } } } = geometry;
  const takenBy = [CELLS, INNER, BOUNDARY].map((domain) => new Int32Array(countOf(mesh, domain)));
  const [lists, tiles] = [takenBy.map(() => new Int32Array(CAPACITY)), [] as Tile[]];
  for (let first = 0; first < order.length; first += size) {
    const [counts, ends, stamp] = [[0, 0, 0], [[], [], []] as number[][], tiles.length + 1];
    const take = (domain: number, member: number): void => {
      if (takenBy[domain][member] === stamp) return;
      takenBy[domain][member] = stamp;
      lists[domain][counts[domain]++] = member;
    };
    const closeRing = (domain: number): void => {
      const end = VECTOR * Math.ceil(counts[domain] / VECTOR);
      lists[domain].fill(lists[domain][counts[domain] - 1], counts[domain], end);
      ends[domain].push(counts[domain] = end);
    };
    for (const cell of order.subarray(first, first + size)) take(CELLS, cell);
    for (let ring = 0; ring <= Math.max(...rings); ring++) {
      closeRing(CELLS);
      if (counts[CELLS] > CAPACITY) return undefined;
      for (let at = ends[CELLS][ring - 1] ?? 0; at < ends[CELLS][ring]; at++) {
        for (let side = 3 * lists[CELLS][at], k = 0; k < 3; side++, k++) {
          const edge = ofTriangle[side];
          if (edge >= innerCount) take(BOUNDARY, edge - innerCount);
          if (edge < innerCount && ring <= rings[INNER]) take(INNER, edge);
          if (edge < innerCount && ring < Math.max(rings[0], rings[1], rings[2])) take(CELLS, geometry.neighbour(side));
        }
      }
      [INNER, BOUNDARY].forEach(closeRing);
    }
    if (Math.max(...counts) > CAPACITY) return undefined;
    tiles.push({ members: lists.map((list, domain) => list.slice(0, counts[domain])), ends });
  }
  return tiles;
}

/** Tiles a mesh along Hilbert's curve, with so many rings in each domain. */
export function tilingOf(geometry: MeshGeometry, rings: readonly number[]): Tiling {
  const order = curveOrder(geometry.mesh);
  const homes = new Int32Array(order.length);
  for (let home = 0; home < order.length; home++) homes[order[home]] = home;
  for (let size = TILE; size >= VECTOR; size /= 2) {
    const tiles = tilesOf(geometry, order, size, rings);
    if (tiles) return { tiles, size, homes };
  }
  throw new RangeError('Cannot run: the equations reach too far across the mesh for a tile; use backend: "reference"');
}
