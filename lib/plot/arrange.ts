/** Which charts share a panel, and what each is then called. */
import type { Axis, Chart, Mark } from "../support/mod.ts";

/** A chart, and the name that the user gave it. */
export interface Entry {
  readonly chart: Chart;
  readonly name: string | undefined;
  /** Whether it keeps a panel to itself. */
  readonly alone: boolean;
}

/** Whether a chart is a map, which no other can be laid under. */
export const fillsPanel = ({ marks }: Chart): boolean =>
  marks.some(({ type }) => type === "raster" || type === "triangles");

function alike(a: Axis | undefined, b: Axis | undefined): boolean {
  return !a || !b || ((a.units ?? "") === (b.units ?? "") && !a.log === !b.log);
}

/** Whether a chart can be laid over a panel: a bare curve fits anywhere, and other charts where the axes agree. */
function fits({ chart, alone }: Entry, panel: readonly Entry[]): boolean {
  return !alone && !fillsPanel(chart) &&
    panel.every((other) =>
      !other.alone && alike(chart.x, other.chart.x) && alike(chart.y, other.chart.y) &&
      (!chart.x || !other.chart.x || chart.x.kind === other.chart.x.kind)
    );
}

/** The value that all who have one agree on. */
function common<T>(values: readonly (T | undefined)[]): T | undefined {
  const given = new Set(values.filter((value) => value !== undefined));
  return given.size === 1 ? [...given][0] : undefined;
}

function mergedAxis<A extends Axis>(axes: readonly (A | undefined)[]): A | undefined {
  const given = axes.filter((axis) => axis !== undefined);
  const ends = given.flatMap(({ range }) => range ?? []);
  const range = ends.length === 2 * given.length ? [Math.min(...ends), Math.max(...ends)] : undefined;
  return given[0] && { ...given[0], label: common(given.map(({ label }) => label)), range };
}

/** The marks of a chart, with the times of its curves counted from another date if it has one of its own. */
function marksSince({ x, marks }: Chart, epoch: string | undefined): readonly Mark[] {
  const shift = x?.epoch && epoch ? (Date.parse(x.epoch) - Date.parse(epoch)) / 1000 : 0;
  return marks.map((mark) =>
    shift && mark.type === "curve" ? { ...mark, x: Array.from(mark.x, (time) => time + shift) } : mark
  );
}

/** Several charts on one pair of axes. Each is known in the legend by its name, or by what sets it apart. */
function overlay(entries: readonly Entry[]): Chart {
  if (entries.length === 1) return { ...entries[0].chart, title: entries[0].name ?? entries[0].chart.title };
  const charts = entries.map(({ chart }) => chart);
  const [title, note] = [common(charts.map((chart) => chart.title)), common(charts.map((chart) => chart.note))];
  const epoch = charts.find((chart) => chart.x?.epoch)?.x?.epoch;
  const marks = entries.flatMap(({ chart, name }): Mark[] => {
    const own = name ?? [title ? "" : chart.title, note ? "" : chart.note].filter(Boolean).join(", ");
    const keyed = chart.marks.filter((mark) => mark.type === "curve" || mark.type === "region");
    return marksSince(chart, epoch).map((mark) => {
      if ((mark.type !== "curve" && mark.type !== "region") || (mark.colour === "ink" && keyed.length > 1)) return mark;
      const parts = keyed.length === 1 ? [name ?? mark.label ?? own] : [own, mark.label];
      return { ...mark, label: parts.filter(Boolean).join(", ") || undefined };
    });
  });
  const [x, y] = [mergedAxis(charts.map((chart) => chart.x)), mergedAxis(charts.map((chart) => chart.y))];
  return {
    ...charts[0],
    title,
    note,
    x: x && { ...x, epoch },
    y,
    trueShape: charts.some((chart) => chart.trueShape),
    marks,
  };
}

/** The panels that some charts make. */
export function arrange(entries: readonly Entry[]): Chart[] {
  const panels: Entry[][] = [];
  for (const entry of entries) {
    const panel = panels.find((others) => fits(entry, others));
    if (panel) panel.push(entry);
    else panels.push([entry]);
  }
  return panels.map(overlay);
}
