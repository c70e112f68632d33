import { type Place, shapeAt, type StructuredGrid } from "../../grids/mod.ts";
import type { Offset } from "../graph/node.ts";
import type { RowRange } from "../runtime/layout.ts";
import { balancedEdges, waterSpans } from "../runtime/spans.ts";
import type { Ranks } from "./ranks.ts";

/** A grid shared out over ranks in bands of rows, balanced by their water. */
export class Spread {
  /** The first row of each rank, and the end of the last. */
  readonly edges: readonly number[];
  /** This rank's rows. */
  readonly rows: RowRange;

  constructor(readonly ranks: Ranks, readonly grid: StructuredGrid) {
    this.edges = [...balancedEdges(waterSpans(grid), 0, grid.y.length, ranks.size).slice(0, -1), shapeAt(grid, 3)[1]];
    this.rows = [this.edges[ranks.rank], this.edges[ranks.rank + 1]];
  }

  /** The rank that holds a row. */
  ownerOf(j: number): number {
    return this.edges.findLastIndex((edge) => edge <= j);
  }

  /** A border that suits every rank. */
  commonOverhang([x, y]: Offset): Offset {
    const widest = this.ranks.max(Float64Array.of(x, Math.max(y, 1)));
    return [widest[0], widest[1]];
  }

  /** Offers this rank's rows of a place's values. See {@linkcode Ranks.share}. */
  share(own: Float64Array, place: Place): () => Float64Array {
    const [width, rows] = shapeAt(this.grid, place);
    return this.ranks.share(own, this.edges.slice(1).map((end, rank) => Math.min(end, rows) - this.edges[rank]), width);
  }
}
