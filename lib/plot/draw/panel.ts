/** The layout of one panel: heading, legend, axes, marks and colour bar. */
import { DEGREE } from "../../grids/mod.ts";
import type { Chart, Keyed } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { Area } from "./area.ts";
import { keySpeed } from "./arrows.ts";
import { drawAxes } from "./axes.ts";
import type { Colours } from "./colours.ts";
import { LEGEND_ROW, legendRows } from "./legend.ts";
import { type Canvas, drawMark } from "./marks.ts";
import { Globe } from "./projection.ts";
import { extent, type Ranged, roundValues, settledAxis, type Ticks, ticksOf, widened } from "./scales.ts";
import { label, pens, textWidth } from "./theme.ts";

/** Merges the versions that a layer has in each frame into one piece of SVG. */
export type Sequencer = (versions: readonly string[]) => string;

/** A panel that has been measured. */
export interface Panel {
  readonly width: number;
  /** The pixels above the plotting area, and those from its top down. */
  readonly above: number;
  readonly below: number;
  /** Its SVG, with y = 0 at the top of the plotting area. */
  draw(sequence: Sequencer): string;
}

/** A map is stretched rather than drawn thinner than this share of its length. */
const THINNEST = 1 / 12;

/** Height over width of an area in which shapes are true. */
function trueRatio(x: Ranged, y: Ranged): number {
  const shrink = x.kind === "longitude" ? Math.cos(DEGREE * (y.range[0] + y.range[1]) / 2) : 1;
  const ratio = (y.range[1] - y.range[0]) / ((x.range[1] - x.range[0]) * Math.abs(shrink));
  return Math.max(THINNEST, Math.min(1 / THINNEST, ratio));
}

/** The room that ticks and their caption need beside a vertical axis. */
function sideRoom({ texts, caption }: Ticks): number {
  return Math.ceil(Math.max(0, ...[...texts.values()].map((text) => textWidth(text, 11)))) + (caption ? 32 : 14);
}

/** What stays fixed for the marks of a panel through all its frames. */
function canvases(frames: readonly Chart[], area: Area, colours: Colours | undefined): Canvas[] {
  const marks = frames.flatMap((chart) => chart.marks);
  const range = widened(extent(marks.flatMap((mark) => mark.type === "contours" && !mark.levels ? [mark.values] : [])));
  const levels = roundValues(range, 8).filter((level) => level > range[0] && level < range[1]);
  const speed = keySpeed(marks.filter((mark) => mark.type === "arrows"), area);
  return frames.map((chart) => ({ area, colours, levels, speed, pen: pens(chart.marks as readonly Keyed[]) }));
}

/** Lays out the frames of one panel in a given width. They share their axes. */
export function layOut(charts: readonly Chart[], colours: Colours | undefined, room: number, tallest?: number): Panel {
  const [x, y] = [settledAxis(charts, "x"), settledAxis(charts, "y")];
  const globe = charts[0].projection && new Globe(charts[0].projection, x.range, y.range);
  const ratio = globe?.ratio ?? (charts[0].trueShape && !x.log && !y.log ? trueRatio(x, y) : undefined);
  const limit = tallest ?? (ratio ? 440 : Math.max(170, 0.45 * room));
  const count = (pixels: number, each: number): number => Math.max(2.5, pixels / each);
  const rows = count(Math.min(limit, ratio ? ratio * (room - 140) : limit), 55);
  const [yTicks, barTicks] = [ticksOf(y, rows), colours && ticksOf(colours.axis, rows)];
  const [left, right] = [
    globe ? 12 : Math.max(sideRoom(yTicks), ratio ? 0 : 58),
    barTicks ? sideRoom(barTicks) + 28 : 22,
  ];
  const width = Math.round(Math.max(40, Math.min(room - left - right, ratio ? limit / ratio : Infinity)));
  const height = Math.round(ratio ? width * ratio : limit);
  const area = globe
    ? new Area({ range: [0, width] }, { range: [0, height] }, width, height)
    : new Area(x, y, width, height);
  const frames = globe?.project(charts, area) ?? charts;
  const xTicks = ticksOf(x, count(width, 80));
  const canvas = canvases(frames, area, colours);
  const span = Math.max(width + right - 8, Math.min(240, room - left - 8));
  const legends = frames.map((chart, frame) => legendRows(chart.marks, canvas[frame], span));
  const legendHeight = LEGEND_ROW * Math.max(...legends.map((legend) => legend.length));
  const noteWidth = Math.max(...frames.map(({ note = "" }) => textWidth(note)));
  const titleWidth = Math.max(...frames.map(({ title = "" }) => 1.08 * textWidth(title, 14)));
  const stacked = titleWidth > 0 && noteWidth > 0 && titleWidth + noteWidth + 10 > width;
  const heading = ({ title = "", note = "" }: Chart): string =>
    label(title, { "y": -legendHeight - (stacked ? 26 : 10), "font-weight": "bold" }, 14, span / 1.08) +
    label(note, { "y": -legendHeight - 10, ...stacked ? {} : { "x": width, "text-anchor": "end" } }, 12, span);
  const legend = (lines: readonly string[]): string =>
    lines.map((row, index) => element("g", { transform: `translate(0 ${LEGEND_ROW * index + 8 - legendHeight})` }, row))
      .join("");
  return {
    width: left + span + 8,
    above: legendHeight + (stacked ? 46 : titleWidth + noteWidth > 0 ? 30 : 12),
    below: height + (globe ? 12 : xTicks.caption ? 44 : 28),
    draw(sequence: Sequencer): string {
      const layers = frames.map((chart, frame) => chart.marks.flatMap((mark) => drawMark(mark, canvas[frame])));
      const depth = Math.max(...layers.map((list) => list.length));
      const marks = Array.from({ length: depth }, (_, layer) => sequence(layers.map((list) => list[layer] ?? "")));
      const size = { width, height };
      return element(
        "g",
        { transform: `translate(${left})` },
        sequence(frames.map(heading)),
        sequence(legends.map(legend)),
        globe ? "" : drawAxes(area, xTicks, yTicks, left),
        element("svg", { ...size, overflow: "hidden" }, ...marks, globe?.outline() ?? ""),
        globe ? "" : element("rect", { ...size, "fill": "none", "stroke": "currentColor", "stroke-opacity": 0.5 }),
        colours && barTicks ? colours.bar(barTicks, width, height, right) : "",
      );
    },
  };
}
