/** Pictures as plain data, so that any layer can say how its results look without importing the one that draws. */

/** How values are laid along an axis or a colour bar. */
export interface Axis {
  /** What is measured. */
  label?: string;
  /** Its units, which follow the label in brackets. */
  units?: string;
  /** The lowest and highest value shown, in the units of the data. Default: all the data. */
  range?: readonly [number, number];
  /** Space the values logarithmically, and leave out those that are not positive. Default `false`. */
  log?: boolean;
}

/** An axis whose kind lets it show seconds as days, metres as kilometres, or degrees with their hemisphere. */
export interface PositionAxis extends Axis {
  kind?: "time" | "length" | "longitude" | "latitude";
  /** The date at time 0, as in "2022-01-31T06:00:00Z". */
  epoch?: string;
}

/** The ways to turn values into colours. */
export const PALETTES = ["sequential", "diverging", "relief"] as const;

/** A colour bar. */
export interface ColourAxis extends Axis {
  /** Default: `"diverging"`, centred on zero, if the values have both signs, and otherwise `"sequential"`. */
  palette?: "sequential" | "diverging" | "relief";
}

/** The ways to lay the globe flat. */
export const PROJECTIONS = ["orthographic", "stereographic", "equal-earth", "mercator"] as const;

/** A projection, and the longitude and latitude that it faces. */
export interface Projection {
  /** How the globe is laid flat. */
  type: "orthographic" | "stereographic" | "equal-earth" | "mercator";
  /** Default: the middle of the map, or the North Pole for the whole globe in stereographic. */
  centre?: readonly [number, number];
}

/** The ways to draw a curve. */
export const CURVE_STYLES = ["line", "dashed", "points", "line-points"] as const;

/** What gives a mark its colour and its entry in the legend. */
export interface Keyed {
  /** Its name in the legend. Marks with one label share a colour. */
  label?: string;
  /** Marks with one number share a colour; `"ink"` is that of the text. Default: by label, or else the next. */
  colour?: number | "ink";
}

/** Points, joined or not. NaN leaves a gap. */
export interface Curve extends Keyed {
  /** The positions across. */
  x: ArrayLike<number>;
  /** The positions up. */
  y: ArrayLike<number>;
  /** Default `"line"`. */
  style?: "line" | "dashed" | "points" | "line-points";
}

/** Values on ascending axes, row after row from the lowest y, NaN where missing. */
export interface Lattice {
  x: readonly number[];
  y: readonly number[];
  values: ArrayLike<number>;
}

/** One layer of a chart. Later marks lie over earlier ones. */
export type Mark =
  | ({ type: "curve" } & Curve)
  /** A line across the chart at one x or one y. */
  | ({ type: "rule"; x?: number; y?: number } & Keyed)
  /** Cells in the colours of the colour bar. With `land`, missing cells are grey and have a coast, unless `covered` is 0 there. */
  | ({ type: "raster"; land?: boolean; covered?: Uint8Array } & Lattice)
  /** Lines of equal value. `numbered` writes the level on each. */
  | ({ type: "contours"; levels?: readonly number[]; numbered?: boolean } & Lattice & Keyed)
  /** The tinted and outlined area in which the values are at most `below`. */
  | ({ type: "region"; below: number } & Lattice & Keyed)
  /** Triangles, three node indices each: coloured by one value for each node or each triangle, or else in outline. */
  | {
    type: "triangles";
    x: ArrayLike<number>;
    y: ArrayLike<number>;
    corners: ArrayLike<number>;
    values?: ArrayLike<number>;
    /** Default `"node"`. */
    location?: "node" | "triangle";
    /** Whether they are the halves of quadrangles, so that an outline leaves out the side from each one's last corner. */
    paired?: boolean;
    /** Whether what lies outside the mesh is grey, and has a coast. */
    land?: boolean;
  }
  /** Vectors, with a key. `vector` is asked for as many as fit, and gives NaN where there is none. */
  | { type: "arrows"; vector(x: number, y: number): readonly [number, number]; units?: string }
  /** A named point. */
  | { type: "place"; x: number; y: number; name: string };

/**
 * One pair of axes, and what is drawn on them.
 *
 * @internal
 */
export interface Chart {
  title?: string;
  /** A small remark beside the title, such as the model time. */
  note?: string;
  x?: PositionAxis;
  y?: PositionAxis;
  colour?: ColourAxis;
  /** Keep shapes true: a unit is as long on both axes, or a degree of longitude is shorter by cos latitude. */
  trueShape?: boolean;
  /** For a chart of longitude and latitude, which then has a graticule in place of axes. */
  projection?: Projection;
  marks: readonly Mark[];
}

/** The axes of a map, in degrees or in metres. */
export function mapAxes(geographic: boolean): Pick<Chart, "x" | "y" | "trueShape"> {
  const length = { kind: "length", units: "m" } as const;
  return geographic
    ? { x: { kind: "longitude" }, y: { kind: "latitude" }, trueShape: true }
    : { x: { ...length, label: "x" }, y: { ...length, label: "y" }, trueShape: true };
}
