import { element } from "../markup.ts";
import type { Area } from "./area.ts";
import { Plot, plotted } from "./observable.ts";
import type { Ranged, Ticks } from "./scales.ts";
import { label } from "./theme.ts";

/** Plot's scale for an axis. */
export function scaleOf({ range, log }: Ranged): Plot.ScaleOptions {
  return { type: log ? "log" : "linear", domain: range, axis: null, label: null };
}

/** Plot's options for the ticks of an axis. */
export function tickOptions(
  { texts }: Ticks,
): { ticks: number[]; tickFormat(value: number): string; tickSize: number } {
  return { ticks: [...texts.keys()], tickFormat: (value) => texts.get(value) ?? "", tickSize: 4 };
}

/** An axis's caption, turned to read upwards at a distance `x` from the left of the area. */
export function sideCaption(caption: string, x: number, height: number): string {
  const transform = `translate(${Math.round(x)} ${Math.round(height / 2)}) rotate(-90)`;
  return label(caption, { transform, "text-anchor": "middle" }, 12, height + 40);
}

/** The ticks, captions and grid around a plotting area that has `margin` pixels to its left. */
export function drawAxes(area: Area, x: Ticks, y: Ticks, margin: number): string {
  const { width, height } = area;
  const marks = [
    Plot.gridX([...x.texts.keys()]),
    Plot.gridY([...y.texts.keys()]),
    Plot.axisX(tickOptions(x)),
    Plot.axisY(tickOptions(y)),
  ];
  const ticks = plotted({ width, height, x: scaleOf(area.x), y: scaleOf(area.y), marks });
  return element("g", { "font-size": 11, "text-anchor": "middle" }, ticks) +
    label(x.caption, { "x": width / 2, "y": height + 35, "text-anchor": "middle" }, 12, width + 40) +
    sideCaption(y.caption, 16 - margin, height);
}
