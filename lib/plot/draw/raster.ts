/** Lattices and triangles as bitmaps. Plot's own raster mark needs a canvas, which Deno lacks. */
import { bracket, isEven } from "../../grids/mod.ts";
import type { Lattice, Mark } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { type Area, pathData, type Point } from "./area.ts";
import { type Colours, rgba } from "./colours.ts";
import { cellEdges, shorelines } from "./outlines.ts";
import { type Bitmap, image } from "./png.ts";
import { fraction, type Ranged, valueAt } from "./scales.ts";
import { INK, LAND } from "./theme.ts";
import { thinLine } from "./thin.ts";

/** The cell that each pixel of a bitmap shows along one axis (-1 for none), and the part of the axis that they span. */
function cellsAlong(
  points: readonly number[],
  axis: Ranged,
  pixels: number,
): { cells: number[]; from: number; to: number } {
  const edges = cellEdges(points);
  const cells = [...points.keys()].filter((cell) => edges[cell + 1] > axis.range[0] && edges[cell] < axis.range[1]);
  if (!axis.log && isEven(points) && cells.length > 1 && cells.length <= pixels) {
    return { cells, from: fraction(axis, edges[cells[0]]), to: fraction(axis, edges[cells[cells.length - 1] + 1]) };
  }
  const nearest = (_: unknown, pixel: number): number => {
    const around = bracket(points, valueAt(axis, (pixel + 0.5) / pixels));
    return around ? around[Number(around[2] > 0.5)] : -1;
  };
  return { cells: Array.from({ length: pixels }, nearest), from: 0, to: 1 };
}

/** A lattice with a pixel for each cell, or for each pixel of the area if its cells are smaller or uneven. */
function paint(
  { x, y, values }: Lattice,
  area: Area,
  index: (value: number) => number,
): [Bitmap, Parameters<typeof image>[2]] {
  const [columns, rows] = [cellsAlong(x, area.x, area.width), cellsAlong(y, area.y, area.height)];
  const data = new Uint8Array(columns.cells.length * rows.cells.length);
  let next = 0;
  for (const j of rows.cells.toReversed()) {
    for (const i of columns.cells) data[next++] = i < 0 || j < 0 ? 0 : index(values[j * x.length + i]);
  }
  return [{ width: columns.cells.length, height: rows.cells.length, data }, {
    x: columns.from * area.width,
    y: (1 - rows.to) * area.height,
    width: (columns.to - columns.from) * area.width,
    height: (rows.to - rows.from) * area.height,
  }];
}

/** The land, the coloured cells and the coast, as three layers. */
export function drawRaster(mark: Lattice & { land?: boolean }, area: Area, colours: Colours): string[] {
  const [bitmap, box] = paint(mark, area, (value) => colours.index(value));
  const cells = image(bitmap, colours.palette, box);
  if (!mark.land) return [cells];
  const pixel = (
    [i, j]: Point,
  ): Point => [box.x + i * box.width / bitmap.width, box.y + j * box.height / bitmap.height];
  const d = pathData(shorelines(bitmap.data, bitmap.width).map((line) => thinLine(line.map(pixel))));
  return [
    element("rect", { ...box, class: "land", fill: LAND }),
    cells,
    d && element("path", { "aria-label": "coast", d, "fill": "none", "stroke": INK, "stroke-width": 0.7 }),
  ];
}

/** A tint over the cells whose values are at most `below`. */
export function drawTint(mark: Lattice & { below: number }, area: Area, colour: string): string {
  const [bitmap, box] = paint(mark, area, (value) => Number(value <= mark.below));
  return image(bitmap, [[0, 0, 0, 0], rgba(colour === "currentColor" ? LAND : colour, 50)], box);
}

/** A mesh with more triangles than this is outlined in a bitmap, which is smaller than its path. */
const MOST_OUTLINED = 4000;

/** Triangles in colour, or in outline if they have no values. */
export function drawTriangles(mark: Extract<Mark, { type: "triangles" }>, area: Area, colours?: Colours): string {
  const { corners, values } = mark;
  const { width, height } = area;
  const nodes = Array.from(mark.x, (x, node) => area.point(x, mark.y[node]));
  const triangles = Array.from({ length: corners.length / 3 }, (_, t) => [0, 1, 2].map((k) => corners[3 * t + k]));
  if (!values && triangles.length <= MOST_OUTLINED) {
    const d = pathData(triangles.map((triangle) => [...triangle, triangle[0]].map((node) => nodes[node])));
    return element("path", {
      d,
      "fill": "none",
      "stroke": "currentColor",
      "stroke-width": 0.3,
      "stroke-linejoin": "round",
    });
  }
  const data = new Uint8Array(width * height);
  triangles.forEach(([a, b, c], triangle) => {
    const [[xa, ya], [xb, yb], [xc, yc]] = [nodes[a], nodes[b], nodes[c]];
    const twice = (xb - xa) * (yc - ya) - (xc - xa) * (yb - ya);
    const [ha, hb, hc] = [Math.hypot(xb - xc, yb - yc), Math.hypot(xa - xc, ya - yc), Math.hypot(xa - xb, ya - yb)]
      .map((side) => Math.abs(twice) / side);
    const [left, right] = [Math.max(0, Math.floor(Math.min(xa, xb, xc))), Math.min(width, Math.max(xa, xb, xc))];
    const [top, bottom] = [Math.max(0, Math.floor(Math.min(ya, yb, yc))), Math.min(height, Math.max(ya, yb, yc))];
    for (let j = top; j < bottom; j++) {
      for (let i = left; i < right; i++) {
        const wb = ((i + 0.5 - xa) * (yc - ya) - (xc - xa) * (j + 0.5 - ya)) / twice;
        const wc = ((xb - xa) * (j + 0.5 - ya) - (i + 0.5 - xa) * (yb - ya)) / twice;
        const wa = 1 - wb - wc;
        if (!(Math.min(wa, wb, wc) >= -1e-9)) continue;
        data[j * width + i] = values && colours
          ? colours.index(
            values.length === nodes.length ? wa * values[a] + wb * values[b] + wc * values[c] : values[triangle],
          )
          : Number(Math.min(wa * ha, wb * hb, wc * hc) < 0.4);
      }
    }
  });
  const palette = values && colours ? colours.palette : [rgba(LAND, 0), rgba("#777b82")];
  return image({ width, height, data }, palette, { x: 0, y: 0, width, height });
}
