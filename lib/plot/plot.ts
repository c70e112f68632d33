import { type Axis, type Chart, Checks } from "../support/mod.ts";
import { arrange, fillsPanel } from "./arrange.ts";
import { Figure } from "./figure.ts";
import { checkOptions, type PlotOptions } from "./options.ts";
import { chartsOf, entriesOf, isSnapshot, type Subject } from "./subjects.ts";

/** The panels of one frame. */
function panelsOf(subject: unknown, options: PlotOptions, check: Checks): readonly Chart[] {
  const entries = entriesOf(subject);
  if (!entries) return chartsOf(subject, options, check);
  if (entries.length === 0) {
    throw check.range("there is nothing to draw; a run keeps gauges and snapshots only if its options ask for them");
  }
  return arrange(entries.flatMap(([name, item]) => {
    const alone = options.columns !== undefined || item instanceof Figure;
    return chartsOf(item, options, check).map((chart) => ({ chart, name, alone }));
  }));
}

function overridden<A extends Axis>(axis: A | undefined, changes: Axis | undefined): A | undefined {
  const given = Object.entries(changes ?? {}).filter(([, value]) => value !== undefined);
  return given.length > 0 ? { ...axis, ...Object.fromEntries(given) } as A : axis;
}

/**
 * Draws fields, series, results, analyses and plain curves. In a list or a record, curves with like units share a
 * panel and a legend, and each map gets its own. Snapshots become an animation.
 *
 * @param subject One thing to draw, a list of them, or several by name.
 * @returns A figure, which draws itself in a notebook and can be saved.
 *
 * @example Measurements beside a theory
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { plot } from "../../mod.ts";
 *
 * const x = [1, 2, 4, 8];
 * const figure = plot({
 *   measured: { x, y: [1.1, 3.9, 16.2, 63], style: "points" },
 *   theory: { x, y: x.map((value) => value ** 2) },
 * }, { x: { label: "step", log: true }, y: { label: "error", log: true } });
 * assertStringIncludes(await figure.svg(), "theory");
 * ```
 */
export function plot(subject: Subject, options: PlotOptions = {}): Figure {
  const check = new Checks("plot");
  checkOptions(options, check);
  const entries = entriesOf(subject) ?? [];
  const { title, columns, width, height, frameRate = 8 } = options;
  const animate = options.animate ??
    (Array.isArray(subject) && subject.length > 0 && subject.every((item) => isSnapshot(item) && !("model" in item)));
  if (animate && entries.length === 0) throw check.type("animate needs a list of frames, such as a result's snapshots");
  const frames = animate
    ? entries.map(([name, item]) => panelsOf(item, options, check).map((one) => ({ ...one, note: name ?? one.note })))
    : [panelsOf(subject, options, check)];
  if (frames.some((panels) => panels.length !== frames[0].length)) {
    throw check.range("every frame of an animation must have the same number of panels");
  }
  for (const option of ["contours", "arrows", "coast"] as const) {
    if (!options[option] || frames[0].some(fillsPanel)) continue;
    throw check.type(`${option} can only be laid over a map, which needs a field with two dimensions`);
  }
  const projection = typeof options.projection === "string" ? { type: options.projection } : options.projection;
  const isGlobe = ({ x, y }: Chart): boolean => x?.kind === "longitude" && y?.kind === "latitude";
  if (projection && !frames[0].some(isGlobe)) {
    throw check.type("projection needs a map in degrees of longitude and latitude");
  }
  const single = frames[0].length === 1;
  const styled = (chart: Chart): Chart => ({
    ...chart,
    title: single ? title ?? chart.title : chart.title,
    x: overridden(chart.x, options.x),
    y: overridden(chart.y, options.y),
    colour: overridden(chart.colour, options.colour),
    projection: isGlobe(chart) ? projection ?? chart.projection : undefined,
  });
  return new Figure({
    ...{ columns, width, height, frameRate },
    title: single ? undefined : title,
    frames: frames.map((panels) => panels.map(styled)),
  });
}
