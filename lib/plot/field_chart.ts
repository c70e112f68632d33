/** How fields look: a map with whatever is laid over it, or a line. */
import {
  type AnyField,
  Field,
  MeshField,
  ownLongitude,
  type TriangleMesh,
  valuesOf,
  weightedSum,
  weightsAt,
} from "../grids/mod.ts";
import {
  type Chart,
  type Checks,
  formatDuration,
  isPlainObject,
  type Lattice,
  mapAxes,
  type Mark,
  show,
  suggest,
} from "../support/mod.ts";
import { type FieldOrName, isList, type PlotOptions } from "./options.ts";

/** The fields among which a name is looked up. */
export type Fields = Readonly<Record<string, AnyField>>;

/** Names under which files and models keep the height of land and sea floor. */
const RELIEF = /^(z|bed|rose)$|relief|topo|bathy|altitude|^(bed.)?elevation/i;

/** The points along each side of the lattice from which a mesh's contours are found. */
const MESH_SAMPLES = 300;

/** The field that an option means. */
export function fieldNamed(option: string, wanted: FieldOrName, fields: Fields | undefined, check: Checks): AnyField {
  if (typeof wanted !== "string") return wanted;
  if (!fields) {
    throw check.type(
      `${option} names the field ${
        show(wanted)
      }, but only a result or snapshots have named fields; pass the Field itself`,
    );
  }
  if (Object.hasOwn(fields, wanted)) return fields[wanted];
  throw check.range(
    `${option} needs the field ${show(wanted)}, which was not kept; ${suggest(wanted, Object.keys(fields))}`,
  );
}

const isGeographic = (field: AnyField): boolean => (field instanceof Field ? field : field.mesh).geographic;

/** The value at a position; NaN outside the field. */
function valueAt(field: AnyField, x: number, y: number): number {
  if (field instanceof Field) return weightedSum(field.values.data, weightsAt(field, x, y) ?? []);
  return field.mesh.locate(x, y) ? field.at(x, y) : NaN;
}

function latticeOf(field: AnyField): Lattice {
  if (field instanceof Field) return { x: field.x, y: field.y, values: field.values.data };
  const [x, y] = [field.mesh.x, field.mesh.y].map((nodes) => {
    const [low, high] = [nodes.reduce((a, b) => Math.min(a, b)), nodes.reduce((a, b) => Math.max(a, b))];
    return Array.from({ length: MESH_SAMPLES }, (_, index) => low + (index + 0.5) * (high - low) / MESH_SAMPLES);
  });
  return { x, y, values: y.flatMap((north) => x.map((east) => valueAt(field, east, north))) };
}

/** The contours, coast and arrows that the options lay over a map. */
function overlays(map: AnyField, options: PlotOptions, fields: Fields | undefined, check: Checks): Mark[] {
  const over = (option: string, wanted: FieldOrName): AnyField => {
    const field = fieldNamed(option, wanted, fields, check);
    const isMap = field instanceof MeshField || (field instanceof Field && field.y.length > 1);
    if (isMap && isGeographic(field) === isGeographic(map)) return field;
    throw check.range(
      `${option} must be a map with positions in ${isGeographic(map) ? "degrees" : "metres"}, like the one under it`,
    );
  };
  const aligned = (field: AnyField): Lattice => {
    const lattice = latticeOf(field);
    const middle = (lattice.x[0] + lattice.x[lattice.x.length - 1]) / 2;
    const shift = map instanceof Field ? ownLongitude(map, middle) - middle : 0;
    return { ...lattice, x: lattice.x.map((x) => x + shift) };
  };
  const { contours, coast } = options;
  const marks: Mark[] = [];
  if (coast) marks.push({ type: "contours", ...aligned(over("coast", coast)), levels: [0] });
  if (contours) {
    const { field, levels } = contours === true
      ? { field: map, levels: undefined }
      : isList(contours)
      ? { field: map, levels: Array.from(contours as readonly number[]) }
      : contours;
    marks.push({ type: "contours", ...aligned(over("contours", field)), levels, numbered: true });
  }
  const arrows = options.arrows === true ? { u: "u", v: "v" } : options.arrows;
  if (arrows) {
    const [u, v] = [over("arrows", arrows.u), over("arrows", arrows.v)];
    const vector = (x: number, y: number): [number, number] =>
      Number.isNaN(valueAt(map, x, y)) ? [NaN, NaN] : [valueAt(u, x, y), valueAt(v, x, y)];
    marks.push({ type: "arrows", vector, units: u.units });
  }
  return marks;
}

/** An object's own chart, with contours of its raster if the options ask for them. Other fields cannot be laid over it. */
export function ownChart(chart: Chart, { contours, arrows, coast }: PlotOptions, check: Checks): Chart {
  if (arrows || coast || isPlainObject(contours)) {
    throw check.type("arrows, coast and the contours of another field can only be laid over the map of a Field");
  }
  const levels = isList(contours) ? Array.from(contours as readonly number[]) : undefined;
  const lines = chart.marks.flatMap((mark): Mark[] =>
    contours && mark.type === "raster" ? [{ ...mark, type: "contours", levels, numbered: true }] : []
  );
  return { ...chart, marks: [...chart.marks, ...lines] };
}

/** A mesh in outline. */
export function meshChart({ x, y, triangles, triangleCount, geographic }: TriangleMesh): Chart {
  return {
    title: `${triangleCount} triangles`,
    ...mapAxes(geographic),
    marks: [{ type: "triangles", x, y, corners: triangles }],
  };
}

/** A map, or a line if the field has one row or one column. */
export function fieldChart(field: AnyField, options: PlotOptions, fields: Fields | undefined, check: Checks): Chart {
  const { name, units, time } = field;
  const values = valuesOf(field);
  const axes = mapAxes(isGeographic(field));
  const heading = { title: name, note: time === undefined ? undefined : `t = ${formatDuration(time)}` };
  if (field instanceof Field && (field.x.length === 1 || field.y.length === 1)) {
    const along = field.y.length === 1 ? "x" : "y";
    return {
      ...heading,
      x: axes[along],
      y: { label: name, units },
      marks: [{ type: "curve", x: field[along], y: values }],
    };
  }
  const relief = RELIEF.test(name) && values.some((value) => value > 0) && values.some((value) => value < 0);
  const coast = options.coast ?? (relief ? field : undefined);
  const cells: Mark = field instanceof Field ? { type: "raster", ...latticeOf(field), land: true } : {
    ...{ type: "triangles", x: field.mesh.x, y: field.mesh.y, corners: field.mesh.triangles },
    ...{ values, location: field.location, land: true },
  };
  return {
    ...heading,
    ...axes,
    colour: { label: name, units, palette: relief ? "relief" : undefined },
    marks: [cells, ...overlays(field, { ...options, coast }, fields, check)],
  };
}
