/** From whatever is passed to `plot` to charts. */
import { Field, MeshField, ownLongitude, Series, TriangleMesh } from "../grids/mod.ts";
import type { RunResult, Snapshot } from "../solvers/mod.ts";
import { type Chart, type Checks, type Curve, CURVE_STYLES, Described, isPlainObject, show } from "../support/mod.ts";
import { fieldChart, fieldNamed, meshChart, ownChart } from "./field_chart.ts";
import { Figure } from "./figure.ts";
import { isList, type PlotOptions } from "./options.ts";

/** One thing that can be drawn. */
export type Drawable = Described | Snapshot | Curve;

/** One thing to draw, a list of them, or several by name. */
export type Subject = Drawable | readonly Drawable[] | Readonly<Record<string, Drawable>>;

/** Whether an object has a picture. */
export function hasPicture(subject: Described): boolean {
  return subject.chart !== undefined ||
    [Field, MeshField, Series, TriangleMesh].some((kind) => subject instanceof kind);
}

/** Whether a value is a snapshot or a result. */
export function isSnapshot(value: unknown): value is Snapshot {
  const { fields, step } = (value ?? {}) as Partial<Snapshot>;
  return typeof step === "number" && isPlainObject(fields);
}

const isCurve = (value: unknown): value is Curve => isPlainObject(value) && (isList(value.x) || isList(value.y));

function curveChart(curve: Curve, check: Checks): Chart {
  const { label, style, colour } = check.options(curve, ["x", "y", "label", "style", "colour"], "a curve");
  if (!isList(curve.x) || !isList(curve.y) || curve.x.length !== curve.y.length) {
    throw check.type(`a curve's x and y must be arrays of one length, got ${show(curve.x)} and ${show(curve.y)}`);
  }
  if (label !== undefined) check.string("label", label);
  if (style !== undefined) check.choice("style", style, CURVE_STYLES);
  if (colour !== undefined && colour !== "ink") check.number("a curve's colour", colour, { min: 0, integer: true });
  const [x, y] = [check.samples("x", curve.x).slice(), check.samples("y", curve.y).slice()];
  return { marks: [{ type: "curve", x, y, label, style, colour }] };
}

function seriesChart({ name, units, time, values, epoch }: Series): Chart {
  const x = { kind: "time", label: "time", units: "s", epoch } as const;
  return { title: name, x, y: { label: name, units }, marks: [{ type: "curve", x: time, y: values }] };
}

/** A chart with the places that the options name, or else with a result's gauges if it is a map. */
function withPlaces(chart: Chart, subject: unknown, map: unknown, { places }: PlotOptions): Chart {
  const gauges = Object.values(chart.trueShape && isSnapshot(subject) && (subject as RunResult).gauges || {});
  const points = places
    ? Object.entries(places)
    : gauges.flatMap(({ name, position }) => position ? [[name, position] as const] : []);
  const marks = points.map(([name, [x, y]]) =>
    ({ type: "place", name, x: map instanceof Field ? ownLongitude(map, x) : x, y }) as const
  );
  return { ...chart, marks: [...chart.marks, ...marks] };
}

/** The panels of one thing. */
export function chartsOf(subject: unknown, options: PlotOptions, check: Checks): readonly Chart[] {
  const fields = isSnapshot(subject) ? subject.fields : undefined;
  const wanted = options.field ?? (fields && ("eta" in fields ? "eta" : Object.keys(fields)[0] ?? "eta"));
  const shown = wanted === undefined ? subject : fieldNamed("field", wanted, fields, check);
  const charts = (): readonly Chart[] => {
    if (shown instanceof Described && shown.chart) {
      return [shown.chart()].flat().map((chart) => ownChart(chart, options, check));
    }
    if (shown instanceof Field || shown instanceof MeshField) return [fieldChart(shown, options, fields, check)];
    if (shown instanceof TriangleMesh) return [meshChart(shown)];
    if (shown instanceof Series) return [seriesChart(shown)];
    if (shown instanceof Figure && shown.design.frames.length === 1) return shown.design.frames[0];
    if (isCurve(shown)) return [curveChart(shown, check)];
    throw check.type(
      `${
        show(shown)
      } has no picture; pass a Field, a Series, a result, its snapshots, a curve { x, y }, or a list of these`,
    );
  };
  return charts().map((chart) => withPlaces(chart, subject, shown, options));
}

/** The things that a subject holds, with their names if they have any; `undefined` if it is one thing. */
export function entriesOf(subject: unknown): (readonly [name: string | undefined, item: unknown])[] | undefined {
  if (Array.isArray(subject)) return subject.map((item) => [undefined, item]);
  return isPlainObject(subject) && !isSnapshot(subject) && !isCurve(subject) ? Object.entries(subject) : undefined;
}
