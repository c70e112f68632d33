/** The tables of all the tiles in memory. Those of one tile lie together, so that a sweep reads memory in order. */
import type { MeshGeometry } from "../../grids/mod.ts";
import { BYTES } from "../compile/frame.ts";
import type { Memory, MemoryPlan } from "../runtime/memory.ts";
import { BOUNDARY, CELLS, countOf, INNER, LINKS } from "./links.ts";
import type { MeshSystem } from "./read_mesh_system.ts";
import { SPAN_STRIDE, spanOf, type TileTable } from "./schedule.ts";
import { CAPACITY, TILE, type Tile, type Tiling } from "./tiles.ts";

/** Room for a mesh yet to come: this many times its triangles in each table, in tiles this many times smaller than usual. */
const [SPARE_ROOM, SPARE_TILES] = [4, 16];

/** Places and fills the tables. */
export class TileTables {
  /** The index of the list of spans. */
  readonly spansAt: number;
  readonly #rowsAt: number;
  readonly #mostTiles: number;
  readonly #start: number;
  readonly #room: number;
  readonly #bytes: number;

  /** @param largest The triangles of the largest mesh to come, if there is to be any but the first. */
  constructor(readonly tables: readonly TileTable[], plan: MemoryPlan, { tiles }: Tiling, largest?: number) {
    this.#bytes = BYTES[plan.precision];
    this.#mostTiles = Math.max(tiles.length, Math.ceil((largest ?? 0) / TILE) * SPARE_TILES);
    this.#room = Math.max(this.#needed(tiles), largest ? tables.length * SPARE_ROOM * (largest + TILE) : 0);
    this.spansAt = plan.integers(SPAN_STRIDE * this.#mostTiles);
    this.#rowsAt = plan.integers(tables.length * this.#mostTiles);
    this.#start = plan.reals(this.#room);
  }

  /** In values, with one more cache line that keeps the tables out of each other's sets. */
  #length({ kind, domain, rings }: TileTable, { ends }: Tile): number {
    return (ends[domain][rings] * (kind === "link" || kind === "home" ? 4 : this.#bytes) + 64) / this.#bytes;
  }

  #needed(tiles: readonly Tile[]): number {
    return tiles.reduce((sum, tile) => this.tables.reduce((sum, table) => sum + this.#length(table, tile), sum), 0);
  }

  /** The index of the integers that hold a table's position in each tile. */
  rowsOf(table: TileTable): number {
    return this.#rowsAt + this.tables.indexOf(table) * this.#mostTiles;
  }

  /** Copies values of the whole mesh into a table. */
  scatter({ reals, integers }: Memory, { tiles }: Tiling, table: TileTable, values: Float64Array): void {
    const rows = this.rowsOf(table);
    tiles.forEach(({ members, ends }, j) => {
      const list = members[table.domain], at = integers[rows + j], count = ends[table.domain][table.rings];
      for (let k = 0; k < count; k++) reals[at + k] = values[list[k]];
    });
  }

  /** In the outermost ring a link may lead out of the tile. It then reads some value of the window that nothing uses. */
  #fillPositions({ integers }: Memory, geometry: MeshGeometry, { tiles, homes, size }: Tiling): void {
    const local = [CELLS, INNER, BOUNDARY].map((domain) => new Int32Array(countOf(geometry.mesh, domain)));
    const lists = this.tables.filter(({ kind }) => kind === "link" || kind === "home");
    tiles.forEach(({ members, ends }, j) => {
      members.forEach((list, domain) => {
        for (let k = list.length - 1; k >= 0; k--) local[domain][list[k]] = k;
      });
      for (const table of lists) {
        const at = integers[this.rowsOf(table) + j] * this.#bytes / 4;
        const list = members[table.domain], count = ends[table.domain][table.rings];
        if (table.kind === "home") {
          for (let k = 0; k < count; k++) integers[at + k] = homes[list[k]] - j * size;
          continue;
        }
        const { parts, pick } = LINKS[table.node.value];
        for (let k = 0; k < count; k++) {
          const picked = pick(geometry, list[k]), part = picked & 3;
          integers[at + k] = part * CAPACITY + local[parts[part]][picked >> 2];
        }
      }
    });
  }

  /** Lays the tables out for a mesh, and fills all but the forcings. */
  load(memory: Memory, system: MeshSystem, geometry: MeshGeometry, tiling: Tiling): void {
    if (tiling.tiles.length > this.#mostTiles || this.#needed(tiling.tiles) > this.#room) {
      throw new RangeError("Cannot adapt the mesh: its triangles are too thin to be tiled; start from rounder ones");
    }
    let at = this.#start;
    tiling.tiles.forEach((tile, j) => {
      tile.ends.forEach((ends, domain) =>
        ends.forEach((end, rings) => memory.integers[this.spansAt + SPAN_STRIDE * j + spanOf(domain, rings) + 1] = end)
      );
      for (const table of this.tables) {
        memory.integers[this.rowsOf(table) + j] = at;
        at += this.#length(table, tile);
      }
    });
    this.#fillPositions(memory, geometry, tiling);
    for (const table of this.tables.filter(({ kind }) => kind === "coefficient")) {
      this.scatter(memory, tiling, table, system.coefficients[table.node.value].values(geometry));
    }
  }
}
