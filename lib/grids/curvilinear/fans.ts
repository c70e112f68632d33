/** Values in the cells of a curvilinear grid, as a field that can be sampled, drawn and saved. */
import type { Weights } from "../axis.ts";
import { TriangleMesh } from "../triangle_mesh.ts";
import type { CurvilinearGrid } from "./grid.ts";

/** The wet cells of a grid, each as four triangles about its middle. The nodes are all the middles, then all the corners. */
export class CellFans {
  #mesh: TriangleMesh | undefined;
  /** The weights of the corners that lack one of their four cells. */
  readonly #rim = new Map<number, Weights>();
  readonly #cells: number;

  /** @param water 1 for each cell of water. Default: all are. */
  constructor(readonly grid: CurvilinearGrid, readonly water?: Uint8Array) {
    const [nx, ny] = grid.size;
    this.#cells = nx * ny;
    const wet = (i: number, j: number): boolean => i >= 0 && i < nx && j >= 0 && j < ny && water?.[j * nx + i] !== 0;
    for (let corner = 0; corner < grid.x.length; corner++) {
      const i = corner % (nx + 1), j = Math.floor(corner / (nx + 1));
      if (wet(i, j) && wet(i - 1, j) && wet(i, j - 1) && wet(i - 1, j - 1)) continue;
      const around = [[i - 1, j - 1], [i, j - 1], [i - 1, j], [i, j]].filter(([a, b]) => wet(a, b));
      // Each cell carries its value to the corner along the slopes towards it, or failing those, from behind.
      const weights = around.flatMap(([a, b]) => {
        const slopes = [[a < i ? 1 : -1, 0], [0, b < j ? 1 : -1]].flatMap(([da, db]) => {
          const way = [1, -1].find((way) => wet(a + way * da, b + way * db));
          return way ? [[(b + way * db) * nx + a + way * da, way / 2], [b * nx + a, -way / 2]] : [];
        });
        return [[b * nx + a, 1], ...slopes].map(([cell, weight]) => [cell, weight / around.length] as const);
      });
      this.#rim.set(corner, weights);
    }
  }

  /** The triangles. They are made when first needed. */
  get mesh(): TriangleMesh {
    if (this.#mesh) return this.#mesh;
    const [{ grid, water }, cells, [nx]] = [this, this.#cells, this.grid.size];
    const [x, y] = [grid.x, grid.y].map((corners, axis) =>
      new Float64Array(cells + corners.length).map((_, node) =>
        node < cells ? grid.position(node % nx + 0.5, Math.floor(node / nx) + 0.5)[axis] : corners[node - cells]
      )
    );
    const triangles: number[] = [];
    for (let cell = 0; cell < cells; cell++) {
      if (water?.[cell] === 0) continue;
      grid.corners(cell).forEach((corner, k, all) => {
        const next = all[(k + 1) % 4];
        // A side may have shrunk to a point, as at the middle of a polar grid.
        const length = Math.hypot(grid.x[next] - grid.x[corner], grid.y[next] - grid.y[corner]);
        if (length > 1e-9 * Math.hypot(x[cell] - grid.x[corner], y[cell] - grid.y[corner])) {
          triangles.push(cell, cells + corner, cells + next);
        }
      });
    }
    return this.#mesh = new TriangleMesh({ x, y, triangles, geographic: grid.geographic });
  }

  /** The cells that make up the value at a node, to second order; none on land. */
  weights(node: number): Weights {
    if (node < this.#cells) return [[node, 1]];
    const [corner, [nx]] = [node - this.#cells, this.grid.size], cell = corner - Math.floor(corner / (nx + 1));
    return this.#rim.get(corner) ?? [[cell, 0.25], [cell - 1, 0.25], [cell - nx, 0.25], [cell - nx - 1, 0.25]];
  }
}
