import { CompensatedSum } from "../../numerics/mod.ts";
import {
  type Chart,
  type Checks,
  Described,
  type Description,
  formatNumber,
  formatRange,
  mapAxes,
} from "../../support/mod.ts";
import type { Segment } from "../crossings.ts";
import { overlapWithin } from "../overlap.ts";
import { formatPoint } from "../sample.ts";
import { DEGREE, EARTH_RADIUS } from "../units.ts";

/** Figures of a curvilinear grid's quality. */
export interface GridQuality {
  /** The smallest angle at which the two families of lines cross in the middle of a cell, degrees: 90 if orthogonal. */
  readonly smallestAngle: number;
  /** The largest ratio of the areas of two neighbouring cells. */
  readonly largestJump: number;
  /** The least length or width of a cell, m. */
  readonly shortestEdge: number;
  /** The greatest length or width of a cell, m. */
  readonly longestEdge: number;
}

/** Rows of quadrangles that follow a shore. Index i runs from its "west" side to its "east", and j from "south" to "north". */
export class CurvilinearGrid extends Described {
  /** The cells along i and along j. */
  readonly size: readonly number[];
  /** The corners' positions, in metres or degrees east. Corner (i, j) is at `j * (size[0] + 1) + i`. */
  readonly x: Float64Array;
  /** The corners' positions, in metres or degrees north. */
  readonly y: Float64Array;
  /** Whether x and y are longitude and latitude in degrees. */
  readonly geographic: boolean;
  /** The whole area, m². */
  readonly area: number;
  /** 1 if j runs to the left of i, and otherwise -1. @internal */
  readonly handedness: number;
  #quality: GridQuality | undefined;

  /** Refuses a grid that is folded. Users call `curvilinearGrid`. @internal */
  constructor(corners: Pick<CurvilinearGrid, "size" | "x" | "y" | "geographic">, check: Checks, cure: string) {
    super();
    ({ x: this.x, y: this.y, geographic: this.geographic } = corners);
    this.size = Object.freeze([...corners.size]);
    const area = new CompensatedSum();
    for (let cell = 0; cell < this.size[0] * this.size[1]; cell++) area.add(this.#signedArea(cell));
    [this.area, this.handedness] = [Math.abs(area.value), area.value < 0 ? -1 : 1];
    this.#refuseFolds(check, cure);
    Object.freeze(this);
  }

  #signedArea(cell: number): number {
    const [xAlong, yAlong, xAcross, yAcross] = this.frame(cell);
    return xAlong * yAcross - xAcross * yAlong;
  }

  #refuseFolds(check: Checks, cure: string): void {
    const { x, y, size: [nx, ny], handedness } = this;
    const turn = (a: number, b: number, c: number): number =>
      handedness * ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]));
    const folded: number[] = [];
    for (let cell = 0; cell < nx * ny; cell++) {
      const [a, b, c, d] = this.corners(cell);
      // Where a side of the grid runs straight on into the next, a corner is flat but for rounding.
      const area = turn(a, b, c) + turn(c, d, a);
      if (!(area > 0 && Math.min(turn(a, b, c), turn(b, c, d), turn(c, d, a), turn(d, a, b)) > -1e-9 * area)) {
        folded.push(cell);
      }
    }
    if (folded.length > 0) {
      const [i, j] = [folded[0] % nx, Math.floor(folded[0] / nx)];
      const others = folded.length > 1 ? `, and in ${folded.length - 1} more` : "";
      throw check.range(
        `the grid is folded in cell (${i}, ${j}), at ${
          formatPoint(...this.position(i + 0.5, j + 0.5))
        }${others}; ${cure}`,
      );
    }
    const rim = [[0, 1, nx], [nx, nx + 1, ny], [x.length - 1, -1, nx], [ny * (nx + 1), -nx - 1, ny]]
      .flatMap(([start, stride, length]) =>
        Array.from({ length }, (_, k): Segment => {
          const [a, b] = (handedness > 0 ? [k, k + 1] : [k + 1, k]).map((end) => start + end * stride);
          return [x[a], y[a], x[b], y[b]];
        })
      );
    const twice = overlapWithin(rim);
    if (twice) throw check.range(`the grid lies over itself at ${formatPoint(...twice)}; keep its sides apart`);
  }

  /** The numbers of a cell's corners, in turn from that of lowest i and j to that of the next i. @internal */
  corners(cell: number): [number, number, number, number] {
    const [nx] = this.size, first = cell + Math.floor(cell / nx);
    return [first, first + 1, first + nx + 2, first + nx + 1];
  }

  /** The extent of cell `j * size[0] + i` along its row and its column, as vectors east and north in metres. @internal */
  frame(cell: number): readonly [xAlong: number, yAlong: number, xAcross: number, yAcross: number] {
    const [{ x, y }, [a, b, c, d]] = [this, this.corners(cell)];
    const north = this.geographic ? EARTH_RADIUS * DEGREE / 2 : 1 / 2;
    const east = this.geographic ? north * Math.cos((y[a] + y[b] + y[c] + y[d]) / 4 * DEGREE) : north;
    return [
      east * ((x[b] - x[a]) + (x[c] - x[d])),
      north * ((y[b] - y[a]) + (y[c] - y[d])),
      east * ((x[d] - x[a]) + (x[c] - x[b])),
      north * ((y[d] - y[a]) + (y[c] - y[b])),
    ];
  }

  /** The length of a cell's face at the low (-1) or high (1) end of an axis, m. @internal */
  faceLength(cell: number, axis: number, end: number): number {
    const corners = this.corners(cell), first = [[3, 1], [0, 2]][axis][Number(end > 0)];
    const [{ x, y }, a, b] = [this, corners[first], corners[(first + 1) % 4]];
    if (!this.geographic) return Math.hypot(x[b] - x[a], y[b] - y[a]);
    return EARTH_RADIUS * DEGREE * Math.hypot((x[b] - x[a]) * Math.cos((y[a] + y[b]) / 2 * DEGREE), y[b] - y[a]);
  }

  /** Where a point lies that is `i` and `j` cells from the first corner. The middle of a cell is at halves. */
  position(i: number, j: number): [number, number] {
    const [nx, ny] = this.size;
    const column = Math.max(0, Math.min(nx - 1, Math.floor(i))), row = Math.max(0, Math.min(ny - 1, Math.floor(j)));
    const [a, b, c, d] = this.corners(row * nx + column), s = i - column, t = j - row;
    const blend = (z: Float64Array): number => (1 - t) * ((1 - s) * z[a] + s * z[b]) + t * ((1 - s) * z[d] + s * z[c]);
    return [blend(this.x), blend(this.y)];
  }

  /** Extreme angles, sizes and changes of size. */
  get quality(): GridQuality {
    if (this.#quality) return this.#quality;
    const [nx, ny] = this.size;
    const areas = new Float64Array(nx * ny).map((_, cell) => Math.abs(this.#signedArea(cell)));
    let [sine, largestJump, shortestEdge, longestEdge] = [1, 1, Infinity, 0];
    areas.forEach((area, cell) => {
      const [xAlong, yAlong, xAcross, yAcross] = this.frame(cell);
      const length = Math.hypot(xAlong, yAlong), width = Math.hypot(xAcross, yAcross);
      sine = Math.min(sine, area / (length * width));
      shortestEdge = Math.min(shortestEdge, length, width);
      longestEdge = Math.max(longestEdge, length, width);
      for (const other of [cell % nx > 0 ? areas[cell - 1] : area, cell >= nx ? areas[cell - nx] : area]) {
        largestJump = Math.max(largestJump, area / other, other / area);
      }
    });
    const smallestAngle = Math.asin(sine) / DEGREE;
    return this.#quality = Object.freeze({ smallestAngle, largestJump, shortestEdge, longestEdge });
  }

  /** Size and quality. */
  override describe(): Description {
    const { smallestAngle, largestJump, shortestEdge, longestEdge } = this.quality;
    const units = this.geographic ? "°" : "m";
    return {
      headline: `${this.size.join("×")} curvilinear grid`,
      details: [
        ["x", formatRange(this.x, units)],
        ["y", formatRange(this.y, units)],
        ["cells", `${formatRange([shortestEdge, longestEdge], "m")} across`],
        ["smallest angle", `${formatNumber(smallestAngle, 3)}°`],
        ["largest jump in area", formatNumber(largestJump, 3)],
      ],
    };
  }

  /** Its lines. @internal */
  override chart(): Chart {
    const { x, y, size } = this;
    const corners = Array.from({ length: size[0] * size[1] }, (_, cell) => this.corners(cell))
      .flatMap(([a, b, c, d]) => [a, b, c, c, d, a]);
    const marks = [{ type: "triangles", x, y, corners, paired: true } as const];
    return { title: `${size.join("×")} cells`, ...mapAxes(this.geographic), marks };
  }
}
