/** Triangle meshes as bitmaps. */
import type { Mark } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { type Area, pathData, type Point } from "./area.ts";
import { type Colours, rgba } from "./colours.ts";
import { meshBoundary } from "./outlines.ts";
import { image } from "./png.ts";
import { drawCoast, drawLand } from "./raster.ts";
import { LAND } from "./theme.ts";

type Triangles = Extract<Mark, { type: "triangles" }>;

/** A mesh with more triangles than this is outlined in a bitmap, which is smaller than its path. */
const MOST_OUTLINED = 4000;

/** Triangles in colour, or in outline if they have no values. */
function drawCells(
  { corners, values, location, paired }: Triangles,
  nodes: readonly Point[],
  { width, height }: Area,
  colours?: Colours,
): string {
  const triangles = Array.from({ length: corners.length / 3 }, (_, t) => [0, 1, 2].map((k) => corners[3 * t + k]));
  if (!values && triangles.length <= MOST_OUTLINED) {
    const d = pathData(
      triangles.map((triangle) => (paired ? triangle : [...triangle, triangle[0]]).map((node) => nodes[node])),
    );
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
            location !== "triangle" ? wa * values[a] + wb * values[b] + wc * values[c] : values[triangle],
          )
          : Number(Math.min(wa * ha, paired ? Infinity : wb * hb, wc * hc) < 0.4);
      }
    }
  });
  const palette = values && colours ? colours.palette : [rgba(LAND, 0), rgba("#777b82")];
  return image({ width, height, data }, palette, { x: 0, y: 0, width, height });
}

/** The land, the triangles and the coast, as three layers. */
export function drawTriangles(mark: Triangles, area: Area, colours?: Colours): string[] {
  const nodes = Array.from(mark.x, (x, node) => area.point(x, mark.y[node]));
  const cells = drawCells(mark, nodes, area, colours);
  if (!mark.land) return [cells];
  const coast = meshBoundary(mark.corners, nodes.length).map((chain) => chain.map((node) => nodes[node]));
  return [drawLand({ x: 0, y: 0, width: area.width, height: area.height }), cells, drawCoast(coast)];
}
