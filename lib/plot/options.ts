import { type AnyField, Field, MeshField } from "../grids/mod.ts";
import {
  type Axis,
  type Checks,
  type ColourAxis,
  isPlainObject,
  PALETTES,
  type Projection,
  PROJECTIONS,
  show,
} from "../support/mod.ts";

/** A field, or the name of one in the result or snapshots being drawn. */
export type FieldOrName = AnyField | string;

/** Options of `plot`. Ranges and positions are in the units of the data, whatever units the axis shows. */
export interface PlotOptions {
  /** Default: the subject's name. */
  title?: string;
  /** The horizontal axis. */
  x?: Axis;
  /** The vertical axis. */
  y?: Axis;
  /** The colour bar of a map. */
  colour?: ColourAxis;
  /** The field to draw, of a result or of snapshots. Default: `"eta"` if there is one, otherwise the first. */
  field?: string;
  /** Lines over a map: `true` or a list of levels for the map's own field, or another field with its levels. */
  contours?: boolean | readonly number[] | { field: FieldOrName; levels?: readonly number[] };
  /** Arrows over a map: their two components, or `true` for the fields `u` and `v` of a result or of snapshots. */
  arrows?: boolean | { u: FieldOrName; v: FieldOrName };
  /** The elevation of the bed, whose zero contour is drawn as the coast. Default: the edge of the missing values. */
  coast?: FieldOrName;
  /** For a map in degrees: the name of a projection, or `{ type, centre: [longitude, latitude] }`. Default: none. */
  projection?: Projection["type"] | Projection;
  /** Points to mark and name, as `{ name: [x, y] }`. Default: the gauges of a result. */
  places?: Readonly<Record<string, readonly number[]>>;
  /** Show the entries of a list one after another. Default: only for snapshots. */
  animate?: boolean;
  /** Frames in a second. Default 8. */
  frameRate?: number;
  /** Give each entry of a list its own panel, this many to a row. Default: curves with like units share a panel. */
  columns?: number;
  /** Of the whole figure, in pixels. Default: 640 for one panel and 920 for a row of them. */
  width?: number;
  /** Of each panel's plotting area, in pixels. A map may take less, to keep its shape. */
  height?: number;
}

function checkAxis(name: string, axis: ColourAxis, check: Checks): void {
  check.options(axis, ["label", "units", "range", "log", ...name === "colour" ? ["palette"] : []], name);
  if (axis.label !== undefined) check.string(`${name}.label`, axis.label);
  if (axis.units !== undefined) check.string(`${name}.units`, axis.units);
  if (axis.log !== undefined) check.boolean(`${name}.log`, axis.log);
  if (axis.range !== undefined) check.interval(`${name}.range`, axis.range, axis.log ? { above: 0 } : {});
  if (axis.palette !== undefined) check.choice(`${name}.palette`, axis.palette, PALETTES);
}

function checkField(name: string, value: unknown, check: Checks): void {
  if (typeof value !== "string" && !(value instanceof MeshField)) {
    check.instance(name, value, Field, "a Field or the name of one");
  }
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

type Rules = { [Name in keyof PlotOptions]-?: (value: NonNullable<PlotOptions[Name]>, check: Checks) => unknown };

const RULES: Rules = {
  title: (value, check) => check.string("title", value),
  x: (value, check) => checkAxis("x", value, check),
  y: (value, check) => checkAxis("y", value, check),
  colour: (value, check) => checkAxis("colour", value, check),
  field: (value, check) => check.string("field", value),
  contours(value, check): void {
    if (typeof value === "boolean") return;
    if (isList(value)) return void check.numbers("contours", value);
    if (!isPlainObject(value)) {
      throw check.type(`contours must be true, a list of levels or { field, levels }, got ${show(value)}`);
    }
    check.options(value, ["field", "levels"], "contours");
    checkField("contours.field", value.field, check);
    if (value.levels !== undefined) check.numbers("contours.levels", value.levels);
  },
  arrows(value, check): void {
    if (typeof value === "boolean") return;
    check.options(value, ["u", "v"], "arrows");
    checkField("arrows.u", value.u, check);
    checkField("arrows.v", value.v, check);
  },
  coast: (value, check) => checkField("coast", value, check),
  projection(value, check): void {
    if (typeof value === "string") return void check.choice("projection", value, PROJECTIONS);
    check.choice("projection.type", check.options(value, ["type", "centre"], "projection").type, PROJECTIONS);
    if (value.centre === undefined) return;
    check.number("projection.centre[1]", check.numbers("projection.centre", value.centre, {}, 2)[1], {
      min: -90,
      max: 90,
    });
  },
  places(value, check): void {
    for (const [name, at] of Object.entries(check.record("places", value))) check.numbers(`places.${name}`, at, {}, 2);
  },
  animate: (value, check) => check.boolean("animate", value),
  frameRate: (value, check) => check.number("frameRate", value, { min: 0.1, max: 50 }),
  columns: (value, check) => check.number("columns", value, { min: 1, max: 12, integer: true }),
  width: (value, check) => check.number("width", value, { min: 240, max: 4000 }),
  height: (value, check) => check.number("height", value, { min: 60, max: 4000 }),
};

/** Refuses unknown options and wrong values. */
export function checkOptions(options: PlotOptions, check: Checks): void {
  check.options(options, Object.keys(RULES));
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) RULES[name as keyof Rules](value as never, check);
  }
}
