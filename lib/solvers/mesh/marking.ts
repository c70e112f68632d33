/** How fine each part of an adaptive mesh ought to be. */
import type { Leaves, MeshGeometry } from "../../grids/mod.ts";
import type { AdaptOptions, MeshDefinition } from "./definition.ts";
import type { MeshState } from "./state.ts";

/**
 * For each triangle, the most by which its plane and a neighbour's fail to agree. In a smooth field this goes as the
 * area, so each halving halves it.
 */
function misfits(geometry: MeshGeometry, values: Float64Array): Float64Array {
  const [slopeX, slopeY, worst] = [0, 1, 2].map(() => new Float64Array(values.length));
  for (let cell = 0; cell < values.length; cell++) [slopeX[cell], slopeY[cell]] = geometry.gradient(values, cell);
  const { innerCount, left, right } = geometry.mesh.edges;
  const onBoundary = new Uint8Array(values.length);
  for (const cell of left.subarray(innerCount)) onBoundary[cell] = 1;
  for (let edge = 0; edge < innerCount; edge++) {
    const a = left[edge], b = right[edge], side = geometry.leftSides[edge];
    const x = geometry.reach(side, 0), y = geometry.reach(side, 1), jump = values[b] - values[a];
    const fromLeft = slopeX[a] * x + slopeY[a] * y, fromRight = slopeX[b] * x + slopeY[b] * y;
    // A plane on the boundary may rest on too few neighbours, so the other is believed if it does not.
    const doubt = onBoundary[a] - onBoundary[b];
    const misfit = Math.max(doubt > 0 ? 0 : Math.abs(jump - fromLeft), doubt < 0 ? 0 : Math.abs(jump - fromRight));
    if (misfit > worst[a]) worst[a] = misfit;
    if (misfit > worst[b]) worst[b] = misfit;
  }
  return worst;
}

/** Passes each wanted depth on to the neighbours, and as much further as a feature can drift before the next change. */
function addMargins(
  geometry: MeshGeometry,
  wanted: Uint8Array,
  drift: Float64Array,
  every: number,
  most: number,
): void {
  const own = wanted.slice();
  // The time that is left on leaving each triangle. What a greater depth has reached needs no second visit.
  const left = new Float64Array(own.length).fill(-Infinity);
  for (let depth = most; depth > 0; depth--) {
    const queue: number[] = [];
    for (let cell = 0; cell < own.length; cell++) if (own[cell] === depth) left[queue[queue.push(cell) - 1]] = every;
    for (const cell of queue) {
      for (let side = 3 * cell; side < 3 * cell + 3 && left[cell] > 0; side++) {
        const other = geometry.neighbour(side);
        if (other < 0) continue;
        wanted[other] = Math.max(wanted[other], depth);
        const distance = geometry.gap(geometry.mesh.edges.ofTriangle[side]);
        const remaining = left[cell] - distance / Math.max(drift[cell], drift[other]);
        // Improvements too small to matter would only lengthen the queue.
        if (remaining > 0 && remaining > left[other] + every / 16) left[queue[queue.push(other) - 1]] = remaining;
      }
    }
  }
}

/** The depth of bisection that each triangle wants. Shores are finest, so that no triangle is partly dry. */
export function wantedDepths(
  { shown, column }: MeshDefinition,
  { levels, tolerance, every, field, where }: AdaptOptions & { field: string },
  { geometry, depths }: Leaves,
  state: MeshState,
): Uint8Array {
  const [most, misfit] = [2 * levels, misfits(geometry, state.shownValues(shown[field]))];
  const water = column && state.values(column.depth);
  const isShore = (cell: number): boolean =>
    water !== undefined && [0, 1, 2].some((k) => {
      const other = geometry.neighbour(3 * cell + k);
      return other >= 0 && water[other] > column!.film !== water[cell] > column!.film;
    });
  const wanted = depths.map((depth, cell) => {
    if (isShore(cell) || where?.(geometry.centres[0][cell], geometry.centres[1][cell], state.time)) return most;
    const halvings = Math.ceil(Math.log2(misfit[cell] / tolerance));
    // Coarsening leaves one halving in hand, or a triangle would be cut again at once.
    return Math.max(0, Math.min(most, depth + (halvings < 0 ? halvings + 1 : halvings)));
  });
  addMargins(geometry, wanted, state.values("drift"), every, most);
  return wanted;
}
