/** The sphere as a plane with two more rows at each end, which hold the cells that lie across the poles. */
import { CENTRE, DEGREE, planeGrid, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import { type Parameter, PointValues, type Stencil } from "../../kernels/mod.ts";
import { type Entries, foldRing } from "../../solvers/mod.ts";
import type { Checks } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";

/** The rows beyond each pole. */
const BEYOND = 2;

/** A longitude-latitude grid that covers a sphere. Its fields are held in rows of the plane, one field after another. */
export class Globe {
  readonly plane: StructuredGrid;
  readonly width: number;
  readonly height: number;
  /** The values of one field on the plane. */
  readonly length: number;

  constructor(readonly grid: StructuredGrid, readonly radius: number, check: Checks) {
    const { geographic, periodic, origin, extent, size } = checkedGrid(check, grid);
    if (!geographic || !periodic[0] || origin[1] !== -90 || extent[1] !== 180 || waterMask(grid)) {
      throw check.range(
        "the grid must cover the sphere and have no land, as lonLatGrid({ size: [144, 72], x: [0, 360], y: [-90, 90] }) " +
          "does; for seas with coasts use shallowWater",
      );
    }
    [this.width, this.height] = size;
    if (this.width % 2 === 1 || this.height < 2 || this.width < 4) {
      throw check.range(
        `the grid is ${
          size.join("×")
        }, but each meridian needs one opposite; use an even number of columns, and 4×2 at least`,
      );
    }
    const rows = [this.width, this.height + 2 * BEYOND];
    this.plane = planeGrid({ size: rows, extent: rows, periodic: [true, false] });
    this.length = rows[0] * rows[1];
  }

  /** The latitude of a row of the plane, which may be a half one, in radians. It runs on past the poles. */
  latitude(j: number): number {
    return Math.PI * ((j - BEYOND + 0.5) / this.height - 0.5);
  }

  /** The area of a cell in a row of the grid, m². */
  area(row: number): number {
    const { radius, width, height } = this;
    return 4 * Math.PI / width * radius ** 2 * Math.cos(this.latitude(row + BEYOND)) * Math.sin(Math.PI / height / 2);
  }

  /** The lengths and areas that the equations use. A pole's faces have no width, and so carry nothing. */
  get metric(): Record<string, Parameter> {
    const { radius, width, height } = this;
    const [equator, cellHeight] = [2 * Math.PI * radius / width, Math.PI * radius / height];
    const inRows = (value: (j: number) => number): PointValues => new PointValues(CENTRE, (_, j) => value(j));
    return {
      cellHeight,
      cellWidth: inRows((j) => equator * Math.cos(this.latitude(j))),
      width: new PointValues(2, (_, j) => this.#betweenPoles(j) ? equator * Math.cos(this.latitude(j - 0.5)) : 0),
      overArea: inRows((j) => 1 / Math.abs(this.area(j - BEYOND))),
      sideOverArea: inRows((j) => cellHeight / Math.abs(this.area(j - BEYOND))),
      curvature: inRows((j) => Math.tan(this.latitude(j)) / radius),
    };
  }

  /** The transports through the faces of a flow with a stream function of longitude and latitude, in degrees. */
  transports(stream: (x: number, y: number) => number): Record<"U" | "V", PointValues> {
    const { origin, spacing } = this.grid;
    const at = (i: number, j: number): number => stream(origin[0] + i * spacing[0], this.latitude(j - 0.5) / DEGREE);
    return {
      U: new PointValues(1, (i, j) => at(i, j) - at(i, j + 1)),
      V: new PointValues(2, (i, j) => this.#betweenPoles(j) ? at(i + 1, j) - at(i, j) : 0),
    };
  }

  #betweenPoles(face: number): boolean {
    return face > BEYOND && face < this.height + BEYOND;
  }

  /** Values in the grid's cells as a parameter. */
  atCentres(values: Float64Array): PointValues {
    const whole = this.spread([values], [1]);
    return new PointValues(CENTRE, (i, j) => whole[j * this.width + i]);
  }

  /** The point of the plane that holds cell (i, j), for any column and for rows beyond the poles. */
  #source(i: number, j: number): number {
    const { width, height } = this;
    const row = j < BEYOND ? 2 * BEYOND - 1 - j : j < height + BEYOND ? j : 2 * (height + BEYOND) - 1 - j;
    return row * width + (i + 2 * width + (row === j ? 0 : width / 2)) % width;
  }

  /** Fills the rows beyond the poles. A field's sign is −1 if it is a component of a vector, which turns round there. */
  mirror(vector: Float64Array, signs: readonly number[]): void {
    const { width, height, length } = this;
    for (let k = 0; k < 2 * BEYOND * signs.length; k++) {
      const field = Math.floor(k / (2 * BEYOND)), row = k % (2 * BEYOND), j = row < BEYOND ? row : row + height;
      const start = field * length, sign = signs[field];
      for (let i = 0; i < width; i++) vector[start + j * width + i] = sign * vector[start + this.#source(i, j)];
    }
  }

  /** Fields on the grid as one vector. */
  spread(fields: readonly Float64Array[], signs: readonly number[]): Float64Array {
    const vector = new Float64Array(fields.length * this.length);
    fields.forEach((values, field) => this.own(vector, field).set(values));
    this.mirror(vector, signs);
    return vector;
  }

  /** The part of a vector that holds a field in the grid's own cells. */
  own(vector: Float64Array, field = 0): Float64Array {
    const start = field * this.length + BEYOND * this.width;
    return vector.subarray(start, start + this.width * this.height);
  }

  /**
   * The banded form of a matrix that couples cells along the circles of latitude (axis 0), or along the great circles
   * that pairs of opposite meridians make (axis 1).
   *
   * @param arrays Where the weight of each coupling lies, in memory whose rows are `stride` apart.
   */
  lines(
    axis: number,
    rows: readonly Stencil[],
    signs: readonly number[],
    arrays: readonly number[],
    stride: number,
  ): [lines: number[][], entries: Entries] {
    const { width, height, length } = this;
    const upTo = <T>(count: number, entry: (k: number) => T): T[] => Array.from({ length: count }, (_, k) => entry(k));
    const rings = axis === 0
      ? upTo(height, (j) => upTo(width, (i) => this.#source(i, j + BEYOND)))
      : upTo(width / 2, (i) => upTo(2 * height, (j) => this.#source(i, j + BEYOND)));
    const lines = rings.map((ring) => foldRing(ring).flatMap((at) => rows.map((_, field) => field * length + at)));
    const couplings = rows.flatMap((stencil, row) => stencil.map((coupling) => ({ ...coupling, row })));
    return [lines, (visit) => {
      couplings.forEach(({ row, field, offset: [di, dj] }, k) => {
        for (let j = BEYOND; j < height + BEYOND; j++) {
          const sign = j + dj < BEYOND || j + dj >= height + BEYOND ? signs[field] : 1;
          for (let i = 0; i < width; i++) {
            visit(
              row * length + j * width + i,
              field * length + this.#source(i + di, j + dj),
              arrays[k] + j * stride + i,
              sign,
            );
          }
        }
      });
    }];
  }
}
