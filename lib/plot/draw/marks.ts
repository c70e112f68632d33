/** Each kind of mark as SVG. */
import { type Curve, formatNumber, type Keyed, type Mark } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { type Area, pathData, type Point } from "./area.ts";
import { drawArrows } from "./arrows.ts";
import type { Colours } from "./colours.ts";
import { Plot } from "./observable.ts";
import { isolines } from "./outlines.ts";
import { drawRaster, drawTint } from "./raster.ts";
import { haloed, INK, PAPER, textWidth } from "./theme.ts";
import { thinDots, thinLine } from "./thin.ts";
import { drawTriangles } from "./triangles.ts";

/** What the marks of a panel share. */
export interface Canvas {
  readonly area: Area;
  readonly colours: Colours | undefined;
  readonly pen: (mark: Keyed) => string;
  /** The levels of contours that name none. */
  readonly levels: readonly number[];
  /** The speed of the arrow in the key. */
  readonly speed: number;
}

/** The pattern of a dashed line. */
export const DASHES = "5 4";

function drawCurve(curve: Curve, { area, pen }: Canvas): string {
  const { x, y, style = "line" } = curve;
  const points = Array.from(x, (value, index) => area.point(value, y[index]));
  const isGap = (index: number): boolean => Number.isNaN(points[index]?.[0] ?? NaN);
  const dots = thinDots(style.endsWith("points") ? points : points.filter((_, k) => isGap(k - 1) && isGap(k + 1)));
  const line = { stroke: pen(curve), strokeWidth: 1.6, strokeDasharray: style === "dashed" ? DASHES : undefined };
  return area.plot(
    style === "points" ? null : Plot.line(thinLine(points), line),
    dots.length > 0 ? Plot.dot(dots, { fill: pen(curve), r: dots.length > 100 ? 1.8 : 3 }) : null,
  );
}

function linesAt(mark: Extract<Mark, { type: "contours" | "region" }>, level: number, area: Area): Point[][] {
  return isolines(mark, level).map((line) => line.map(([x, y]) => area.point(x, y)));
}

function drawContours(mark: Extract<Mark, { type: "contours" }>, { area, pen, levels, colours }: Canvas): string {
  const keyed = mark.label !== undefined || mark.colour !== undefined;
  const stroke = keyed ? pen(mark) : colours ? INK : "currentColor";
  const written: Point[] = [];
  const isFree = ([x, y]: Point): boolean =>
    x > 15 && x < area.width - 15 && y > 8 && y < area.height - 8 &&
    written.every((other) => Math.abs(other[0] - x) > 34 || Math.abs(other[1] - y) > 14);
  const drawn = (mark.levels ?? levels).map((level) => {
    const lines = linesAt(mark, level, area);
    const longest = lines.reduce((best, line) => line.length > best.length ? line : best, []);
    const middle = longest.length >> 1;
    const at = mark.numbered ? [...longest.slice(middle), ...longest.slice(0, middle)].find(isFree) : undefined;
    if (at) written.push(at);
    const d = pathData(lines.map(thinLine));
    const rim = colours?.axis.palette === "sequential"
      ? element("path", { d, "stroke": PAPER, "stroke-width": 2, "stroke-opacity": 0.4 })
      : "";
    return [
      d && rim + element("path", { d, stroke, "stroke-dasharray": level < 0 && mark.numbered ? "3 2" : undefined }),
      at ? haloed(formatNumber(level), { "x": at[0], "y": at[1] + 3, "text-anchor": "middle" }, 10) : "",
    ];
  });
  const style = {
    "aria-label": "contours",
    "fill": "none",
    "stroke-width": keyed ? 1.5 : 0.7,
    "stroke-linejoin": "round",
  };
  return element("g", style, ...drawn.map(([lines]) => lines)) + drawn.map(([, number]) => number).join("");
}

function drawPlace({ x, y, name }: Extract<Mark, { type: "place" }>, area: Area): string {
  const [across, down] = area.point(x, y);
  if (Number.isNaN(across)) return "";
  const left = across + 10 + textWidth(name, 11) > area.width;
  const beside = {
    "x": across + (left ? -7 : 7),
    "y": Math.max(12, Math.min(area.height - 4, down + 4)),
    "text-anchor": left ? "end" : undefined,
  };
  return element("circle", { cx: across, cy: down, r: 3.5, fill: INK, stroke: PAPER }) + haloed(name, beside, 11);
}

/** A mark as layers of SVG. Those that are the same in every frame of an animation are stored once. */
export function drawMark(mark: Mark, canvas: Canvas): string[] {
  const { area, colours, pen } = canvas;
  switch (mark.type) {
    case "curve":
      return [drawCurve(mark, canvas)];
    case "rule": {
      const [x, y] = area.point(mark.x ?? area.x.range[0], mark.y ?? area.y.range[0]);
      const style = {
        stroke: mark.label || mark.colour !== undefined ? pen(mark) : "currentColor",
        strokeDasharray: DASHES,
      };
      return [area.plot(mark.x === undefined ? Plot.ruleY([y], style) : Plot.ruleX([x], style))];
    }
    case "raster":
      return drawRaster(mark, area, colours!);
    case "contours":
      return [drawContours(mark, canvas)];
    case "region": {
      const d = pathData(linesAt(mark, mark.below, area).map(thinLine));
      return [
        drawTint(mark, area, pen(mark)),
        element("path", { d, "fill": "none", "stroke": pen(mark), "stroke-width": 1.6 }),
      ];
    }
    case "triangles":
      return drawTriangles(mark, area, colours);
    case "arrows":
      return [drawArrows(mark, area, canvas.speed)];
    case "place":
      return [drawPlace(mark, area)];
  }
}
