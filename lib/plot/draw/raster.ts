/** Lattices as bitmaps. Plot's own raster mark needs a canvas, which Deno lacks. */
import { bracket, isEven } from "../../grids/mod.ts";
import type { Lattice, Mark } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { type Area, pathData, type Point } from "./area.ts";
import { type Colours, rgba } from "./colours.ts";
import { cellEdges, shorelines } from "./outlines.ts";
import { type Bitmap, type Box, image } from "./png.ts";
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
): [Bitmap, Box] {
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

/** Land, to lie under the cells of a map. */
export const drawLand = (box: Box): string => element("rect", { ...box, class: "land", fill: LAND });

/** A coast through some pixels. */
export function drawCoast(lines: readonly (readonly Point[])[]): string {
  const d = pathData(lines.map(thinLine));
  return d && element("path", { "aria-label": "coast", d, "fill": "none", "stroke": INK, "stroke-width": 0.7 });
}

/** The land, the coloured cells and the coast, as three layers. */
export function drawRaster(mark: Extract<Mark, { type: "raster" }>, area: Area, colours: Colours): string[] {
  const [bitmap, box] = paint(mark, area, (value) => colours.index(value));
  const cells = image(bitmap, colours.palette, box);
  if (!mark.land) return [cells];
  const pixel = (
    [i, j]: Point,
  ): Point => [box.x + i * box.width / bitmap.width, box.y + j * box.height / bitmap.height];
  const covered = mark.covered && paint({ ...mark, values: mark.covered }, area, Number)[0];
  const sea = covered ? bitmap.data.map((index, at) => index || 1 - covered.data[at]) : bitmap.data;
  return [
    covered ? image(covered, [rgba(LAND, 0), rgba(LAND)], box) : drawLand(box),
    cells,
    drawCoast(shorelines(sea, bitmap.width).map((line) => line.map(pixel))),
  ];
}

/** A tint over the cells whose values are at most `below`. */
export function drawTint(mark: Lattice & { below: number }, area: Area, colour: string): string {
  const [bitmap, box] = paint(mark, area, (value) => Number(value <= mark.below));
  return image(bitmap, [[0, 0, 0, 0], rgba(colour === "currentColor" ? LAND : colour, 50)], box);
}
