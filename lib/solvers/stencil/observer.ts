/** Turns a machine's arrays into the fields and diagnostics of a result. */
import {
  cellWidth,
  CENTRE,
  Field,
  type Place,
  positions,
  type StructuredGrid,
  waterMask,
  waterTest,
} from "../../grids/mod.ts";
import type { Machine } from "../../kernels/mod.ts";
import { CompensatedSum } from "../../numerics/mod.ts";
import type { Budget } from "./definition.ts";

type Label = { name: string; units: string; time: number };

/** Says whether a point touches water; `undefined` when all do. */
function presence(grid: StructuredGrid, place: Place): ((i: number, j: number) => boolean) | undefined {
  return waterMask(grid) && waterTest(grid, place, "some");
}

/** A place's values on the whole grid as a field, missing on land. It keeps the array. */
function fieldOf(grid: StructuredGrid, values: Float64Array, place: Place, label: Label): Field {
  const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
  const present = presence(grid, place);
  for (let j = 0; present && j < y.length; j++) {
    for (let i = 0; i < x.length; i++) if (!present(i, j)) values[j * x.length + i] = NaN;
  }
  return new Field({ x, y, values, geographic: grid.geographic, period: grid.period, ...label });
}

/** Puts off {@linkcode fieldOf}. Made here, the function keeps no machine alive. */
export function fieldMaker(grid: StructuredGrid, values: () => Float64Array, place: Place, label: Label): () => Field {
  return () => fieldOf(grid, values(), place, label);
}

/** The area of the water, m². */
function waterArea(grid: StructuredGrid): number {
  const [mask, width, area] = [waterMask(grid), grid.x.length, new CompensatedSum()];
  grid.y.forEach((y, j) => {
    const cells = mask?.subarray(j * width, (j + 1) * width).reduce((count, wet) => count + wet, 0) ?? width;
    area.add(cells * cellWidth(grid, 0, y) * cellWidth(grid, 1, y));
  });
  return area.value;
}

/** An array reduced over the water, always in the same order. Away from water the array must be zero. */
export function reduceOver(
  { reals, layout, spread }: Machine,
  array: number,
  place: Place,
  take: Budget["take"],
): number {
  const { grid, stride } = layout;
  const columns = positions(grid, place, 0).length;
  const rows = positions(grid, place, 1);
  const [first, end] = layout.rowsAt(place);
  if (take === "max" || take === "min") {
    const [present, sign] = [presence(grid, place), take === "max" ? 1 : -1];
    let extreme = -Infinity;
    for (let j = first; j < end; j++) {
      for (let i = 0; i < columns; i++) {
        const value = sign * reals[array + j * stride + i];
        if (!(value <= extreme) && (!present || present(i, j))) extreme = Math.max(extreme, value);
      }
    }
    return sign * (spread?.ranks.max(Float64Array.of(extreme))[0] ?? extreme);
  }
  const sums = new Float64Array(rows.length);
  const touching = place === CENTRE ? undefined : waterShare(grid, place);
  for (let j = first; j < end; j++) {
    const row = new CompensatedSum();
    for (let i = 0, at = array + j * stride; i < columns; i++, at++) {
      row.add(touching ? touching(i, j) * reals[at] : reals[at]);
    }
    sums[j] = row.value * cellWidth(grid, 0, rows[j]) * cellWidth(grid, 1, rows[j]);
  }
  const total = new CompensatedSum();
  for (const sum of spread?.ranks.sum(sums) ?? sums) total.add(sum);
  return take === "mean" ? total.value / waterArea(grid) : total.value;
}

/** The share of the cell around a face or corner that is water. */
function waterShare(grid: StructuredGrid, place: Place): (i: number, j: number) => number {
  const wet = waterTest(grid, CENTRE, "all");
  const [di, dj] = [place & 1, place >> 1];
  return (i, j) =>
    (Number(wet(i, j)) + Number(wet(i - di, j)) + Number(wet(i, j - dj)) + Number(wet(i - di, j - dj))) / 4;
}
