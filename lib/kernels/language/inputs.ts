import {
  alongY,
  cellWidth,
  CENTRE,
  Forcing,
  frameReader,
  onEdge,
  type Place,
  positions,
  type Quantity,
  sampleQuantity,
  Series,
  shapeAt,
  type StructuredGrid,
  variesAlongYOnly,
  waterMask,
} from "../../grids/mod.ts";
import type { Checks } from "../../support/mod.ts";
import type { Graph } from "../graph/graph.ts";
import type { Node } from "../graph/node.ts";
import { compactRow, type Row, type Rows, rowsOf } from "../graph/rows.ts";
import type { Coefficient, ForcingInput, Signal } from "../system.ts";

/** A parameter that a model gives point by point at one place. */
export class PointValues {
  /**
   * @param value The value at column i and row j.
   * @param marks Whether it only marks boundaries: it is then zero off the grid, and left out of the linearisation.
   */
  constructor(readonly place: Place, readonly value: (i: number, j: number) => number, readonly marks = false) {}
}

/** A parameter that a model gives as a function of time alone. */
export class TimeFunction {
  constructor(
    readonly at: (time: number) => number,
    readonly span: readonly [number, number] = [-Infinity, Infinity],
  ) {}
}

/** What a name in the equations can stand for. */
export type Parameter = Quantity | Series | Forcing | PointValues | TimeFunction;

/** Values on land take no part, but must be finite, as they still pass through the arithmetic. */
function withoutGaps(parts: readonly Float64Array[]): void {
  const present = (value: number): boolean => !Number.isNaN(value);
  const filler = parts.find((values) => values.some(present))?.find(present) ?? 0;
  for (const values of parts) {
    for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = filler;
  }
}

/** The coefficients, signals and forcings of a system, gathered as its equations ask for them. */
export class Inputs {
  readonly coefficients: Coefficient[] = [];
  readonly signals: Signal[] = [];
  readonly forcings: ForcingInput[] = [];
  readonly #nodes = new Map<string, Node>();

  constructor(readonly graph: Graph, readonly grid: StructuredGrid, readonly check: Checks) {}

  #once(name: string, place: Place, make: () => Node): Node {
    const key = `${name} ${place}`;
    if (!this.#nodes.has(key)) this.#nodes.set(key, make());
    return this.#nodes.get(key)!;
  }

  #coefficient(coefficient: Coefficient): Node {
    const [first] = coefficient.rows;
    const { outside = first } = coefficient;
    const unbounded = this.grid.periodic.every(Boolean);
    if (
      typeof first === "number" && coefficient.rows.every((row) => row === first) && (outside === first || unbounded)
    ) {
      return this.graph.constant(first);
    }
    return this.graph.source("coefficient", this.coefficients.push(coefficient) - 1);
  }

  #rows(place: Place, value: (i: number, j: number) => number): Rows {
    const [width, height] = shapeAt(this.grid, place);
    const [rows, line]: [Row[], Float64Array] = [[], new Float64Array(width)];
    for (let j = 0; j < height; j++) {
      for (let i = 0; i < width; i++) line[i] = value(i, j);
      rows.push(compactRow(line, rows.at(-1)));
    }
    return rows;
  }

  #forcing(name: string, { frames }: Forcing, place: Place): Node {
    const { grid, check } = this;
    const [width, height] = shapeAt(grid, place);
    const open: ForcingInput["open"] = (rows = [...new Array(height).keys()]) => {
      const ranges = rows.map((j) => [j * width, (j + 1) * width] as const);
      return frameReader(frames, width * height, (time, into) => {
        const sampling = { name: `${name} at t = ${time} s`, check, into, rows };
        sampleQuantity(frames.frame(time, grid.dimensions), grid, place, sampling);
        withoutGaps(ranges.map((range) => into.subarray(...range)));
      }, ranges);
    };
    const index = this.forcings.push({ name, place, span: frames.span, open }) - 1;
    return this.graph.source("forcing", index, this.graph.source("time"));
  }

  #signal(name: string, value: Series | TimeFunction): Node {
    const span = value instanceof Series ? [value.time[0], value.time[value.time.length - 1]] as const : value.span;
    const at = (time: number): number => {
      const result = value.at(time);
      if (!Number.isFinite(result)) throw this.check.range(`${name} is ${result} at t = ${time} s; fill the gap`);
      return result;
    };
    return this.graph.source("signal", this.signals.push({ name, span, at }) - 1, this.graph.source("time"));
  }

  /** A parameter at the points of a place. `name` is the option as the user typed it. */
  parameter(name: string, value: Parameter, place: Place): Node {
    if (typeof value === "number") return this.graph.constant(value);
    if (value instanceof Series || value instanceof TimeFunction) {
      return this.#once(name, CENTRE, () => this.#signal(name, value));
    }
    return this.#once(name, place, () => {
      if (value instanceof Forcing) return this.#forcing(name, value, place);
      if (variesAlongYOnly(value)) {
        return this.#coefficient({
          name,
          place,
          rows: positions(this.grid, place, 1).map((y) => (value as (x: number, y: number) => number)(0, y)),
        });
      }
      if (value instanceof PointValues) {
        const marks = value.marks ? { outside: 0, interior: 0 } : {};
        return this.#coefficient({ name, place, rows: this.#rows(place, value.value), ...marks });
      }
      const values = sampleQuantity(value, this.grid, place, { name, check: this.check });
      withoutGaps([values]);
      return this.#coefficient({ name, place, rows: rowsOf(values, shapeAt(this.grid, place)[0]) });
    });
  }

  /** The position along an axis. */
  position(axis: number, place: Place): Node {
    return this.#once(`position ${axis}`, place, () => {
      const along = positions(this.grid, place, axis);
      const row = Float64Array.from(along);
      const rows = positions(this.grid, place, 1).map((y) => axis === 0 ? row : y);
      return this.#coefficient({ name: `position ${axis}`, place, rows });
    });
  }

  /** The width of a cell along an axis, m. */
  width(axis: number, place: Place): Node {
    const widths = alongY((y) => cellWidth(this.grid, axis, y));
    return this.parameter(`width ${axis}`, widths, place & 2);
  }

  /** 1 in cells of water; 0 on land and beyond the walls. */
  wet(): Node {
    return this.#once("is wet", CENTRE, () => {
      const [mask, width] = [waterMask(this.grid), this.grid.x.length];
      const rows = mask ? this.#rows(CENTRE, (i, j) => mask[j * width + i]) : this.grid.y.map(() => 1);
      return this.#coefficient({ name: "is wet", place: CENTRE, rows, outside: 0, interior: 1 });
    });
  }

  /** The condition that some, or all, of the cells touching a point hold water. */
  water(place: Place, cells: "some" | "all"): Node {
    const { graph } = this;
    let test = graph.apply("less", graph.constant(0), this.wet());
    for (const axis of [0, 1].filter((axis) => onEdge(place, axis))) {
      test = graph.apply(cells === "some" ? "or" : "and", test, graph.shift(test, axis === 0 ? [-1, 0] : [0, -1]));
    }
    return test;
  }
}
