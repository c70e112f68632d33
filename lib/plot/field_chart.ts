/** How fields look: a map with whatever is laid over it, or a line. */
import { Field, ownLongitude, weightedSum, weightsAt } from "../grids/mod.ts";
import { type Chart, type Checks, formatDuration, type Lattice, type Mark, show, suggest } from "../support/mod.ts";
import { type FieldOrName, isList, type PlotOptions } from "./options.ts";

/** The fields among which a name is looked up. */
export type Fields = Readonly<Record<string, Field>>;

/** Names under which files and models keep the height of land and sea floor. */
const RELIEF = /^(z|bed|rose)$|relief|topo|bathy|altitude|^(bed.)?elevation/i;

const lattice = ({ x, y, values }: Field): Lattice => ({ x, y, values: values.data });

/** The field that an option means. */
export function fieldNamed(option: string, wanted: FieldOrName, fields: Fields | undefined, check: Checks): Field {
  if (wanted instanceof Field) return wanted;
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

function valueAt(field: Field, x: number, y: number): number {
  return weightedSum(field.values.data, weightsAt(field, x, y) ?? []);
}

/** The contours, coast and arrows that the options lay over a map. */
function overlays(map: Field, options: PlotOptions, fields: Fields | undefined, check: Checks): Mark[] {
  const over = (option: string, wanted: FieldOrName): Field => {
    const field = fieldNamed(option, wanted, fields, check);
    if (field.geographic === map.geographic && field.y.length > 1) return field;
    throw check.range(
      `${option} must be a map with positions in ${map.geographic ? "degrees" : "metres"}, like the one under it`,
    );
  };
  const aligned = (field: Field): Lattice => {
    const middle = (field.x[0] + field.x[field.x.length - 1]) / 2;
    const shift = ownLongitude(map, middle) - middle;
    return { ...lattice(field), x: field.x.map((x) => x + shift) };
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

/** A map, or a line if the field has one row or one column. */
export function fieldChart(field: Field, options: PlotOptions, fields: Fields | undefined, check: Checks): Chart {
  const { name, units, geographic, time, values: { data } } = field;
  const x = geographic ? { kind: "longitude" } as const : { kind: "length", label: "x", units: "m" } as const;
  const y = geographic ? { kind: "latitude" } as const : { kind: "length", label: "y", units: "m" } as const;
  const heading = { title: name, note: time === undefined ? undefined : `t = ${formatDuration(time)}` };
  if (field.x.length === 1 || field.y.length === 1) {
    const alongX = field.y.length === 1;
    const curve: Mark = { type: "curve", x: alongX ? field.x : field.y, y: data };
    return { ...heading, x: alongX ? x : y, y: { label: name, units }, marks: [curve] };
  }
  const relief = RELIEF.test(name) && data.some((value) => value > 0) && data.some((value) => value < 0);
  const coast = options.coast ?? (relief ? field : undefined);
  return {
    ...heading,
    ...{ x, y, trueShape: true },
    colour: { label: name, units, palette: relief ? "relief" : undefined },
    marks: [
      { type: "raster", ...lattice(field), land: true },
      ...overlays(field, { ...options, coast }, fields, check),
    ],
  };
}
