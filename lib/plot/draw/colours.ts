/** From values to colours, and the bar that explains them. */
import type { Chart, ColourAxis } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { scaleOf, sideCaption, tickOptions } from "./axes.ts";
import { Plot, plotted } from "./observable.ts";
import { image, type Rgba } from "./png.ts";
import { extent, fraction, type Ranged, type Ticks, valueAt, widened } from "./scales.ts";

/** The number of colours. It is odd, so that zero lies in the middle of one. */
const LEVELS = 101;

/** Data count as signed when the lesser side reaches this share of the greater. */
const SIGNED = 0.01;

/** The colour axis that covers some charts, if any of them needs one. */
export function settledColours(charts: readonly Chart[]): Ranged<ColourAxis> | undefined {
  const lists = charts.flatMap(({ marks }) => marks)
    .flatMap((mark) => (mark.type === "raster" || mark.type === "triangles") && mark.values ? [mark.values] : []);
  if (lists.length === 0) return undefined;
  const axis = charts[0].colour ?? {};
  const [low, high] = axis.range ?? widened(extent(lists, axis.log), axis.log);
  const most = Math.max(-low, high);
  const palette = axis.palette ?? (Math.min(-low, high) > SIGNED * most ? "diverging" : "sequential");
  const centred = palette === "diverging" && !axis.range && !axis.log;
  return { ...axis, palette, range: centred ? [-most, most] : [low, high] };
}

function ramp(options: Plot.ScaleOptions): (share: number) => string {
  return Plot.scale({ color: { type: "linear", domain: [0, 1], ...options } }).apply;
}

/** The colour at each fraction of an axis. */
function colouring(axis: Ranged<ColourAxis>): (share: number) => string {
  const [low, high] = axis.range;
  if (axis.palette === "relief") {
    const sea = ramp({ domain: [0, 0.15, 1], range: ["#cfe8f3", "#6aaed6", "#0b2f6b"] });
    const land = ramp({ domain: [0, 0.25, 1], range: ["#9dbf86", "#dccb8f", "#7d5636"] });
    return (share) => {
      const value = valueAt(axis, share);
      return value < 0 ? sea(value / low) : land(high > 0 ? value / high : 0);
    };
  }
  if (axis.palette !== "diverging") return ramp({ scheme: "viridis" });
  const signed = ramp({ scheme: "burd" });
  return axis.log ? signed : (share) => signed(0.5 + 0.5 * valueAt(axis, share) / Math.max(-low, high));
}

/** Red, green and blue of `#rrggbb` or `rgb(r, g, b)`, with an opacity. */
export function rgba(colour: string, opacity = 255): Rgba {
  const [red, green, blue] = colour.startsWith("#")
    ? colour.match(/\w\w/g)!.map((pair) => parseInt(pair, 16))
    : colour.match(/[\d.]+/g)!.map(Number);
  return [red, green, blue, opacity];
}

/** A colour axis as a palette, whose entry 0 is clear. */
export class Colours {
  readonly palette: Rgba[];

  constructor(readonly axis: Ranged<ColourAxis>) {
    const colour = colouring(axis);
    this.palette = [
      [0, 0, 0, 0],
      ...Array.from({ length: LEVELS }, (_, level) => rgba(colour((level + 0.5) / LEVELS))),
    ];
  }

  /** The entry for a value. Values beyond the range take the colour of its end. */
  index(value: number): number {
    if (Number.isNaN(value)) return 0;
    if (value <= this.axis.range[0]) return 1;
    const level = Math.min(LEVELS - 1, Math.floor(LEVELS * fraction(this.axis, value)));
    const side = this.axis.palette === "relief"
      ? Number(valueAt(this.axis, (level + 0.5) / LEVELS) < 0) - Number(value < 0)
      : 0;
    return 1 + Math.max(0, Math.min(LEVELS - 1, level + side));
  }

  /** The colour bar, `x` pixels from the left of the plotting area, in a margin `room` pixels wide. */
  bar(ticks: Ticks, x: number, height: number, room: number): string {
    const data = Uint8Array.from({ length: LEVELS }, (_, row) => LEVELS - row);
    const marks = [Plot.axisY({ ...tickOptions(ticks), anchor: "right" })];
    return element(
      "g",
      { "aria-label": "colour bar", "transform": `translate(${x + 12})` },
      image({ width: 1, height: LEVELS, data }, this.palette, { x: 0, y: 0, width: 12, height }),
      element("g", { "font-size": 11 }, plotted({ width: 12, height, y: scaleOf(this.axis), marks })),
      sideCaption(ticks.caption, room - 22, height),
    );
  }
}
