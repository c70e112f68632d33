/** The open faces of a staggered grid, and the velocities given on its sides. */
import {
  CENTRE,
  fillAt,
  type Outline,
  type Place,
  positions,
  type Quantity,
  sampleQuantity,
  shapeAt,
  type StructuredGrid,
  waterTest,
  withLand,
} from "../../grids/mod.ts";
import { type Checks, formatNumber } from "../../support/mod.ts";

/** What a side does. Where the flow sticks, `velocity` holds both its components. */
export type Side = { readonly kind: "free-slip" | "outflow" } | {
  readonly kind: "given";
  readonly velocity: readonly Quantity[];
};

/** The names of the lower and upper side of each axis. */
export const SIDE_NAMES = [["west", "east"], ["south", "north"]] as const;

/** A box this thin measures a line. */
const THIN = 1e-4;
/** Given inflow and outflow may differ by this share, as their sampling makes them. */
const MISMATCH = 0.02;

/** All the faces of a grid in one vector: those across x row after row, and then those across y. */
export class Faces {
  /** The grid, with land wherever a cell has no open face. */
  readonly grid: StructuredGrid;
  /** Where each axis's faces begin, and last their number. */
  readonly edges: readonly number[];
  /** The open share of each face. */
  readonly gaps: Float64Array;
  /** 1 where the velocity is an unknown. */
  readonly free: Uint8Array;
  /** The velocity through the faces where it is given, and otherwise zero. */
  readonly given: Float64Array;
  readonly #lines = new Map<string, Float64Array>();

  /**
   * @param sides The lower and upper side of each axis that has any.
   * @param sticks Whether the flow sticks to shores. A face whose middle is dry is then closed, as next to nothing passes it.
   */
  constructor(
    readonly whole: StructuredGrid,
    readonly sides: readonly (readonly Side[])[],
    readonly outline: Outline | undefined,
    readonly sticks: boolean,
    readonly check: Checks,
  ) {
    const [first, second] = [1, 2].map((place) => shapeAt(whole, place).reduce((a, b) => a * b));
    this.edges = [0, first, first + second];
    this.gaps = new Float64Array(first + second);
    this.given = new Float64Array(first + second);
    this.free = new Uint8Array(first + second);
    for (const axis of [0, 1]) {
      const [all, some] = (["all", "some"] as const).map((cells) => waterTest(whole, 1 << axis, cells));
      this.each(axis, (i, j, at) => {
        const side = this.sideOf(axis, axis ? j : i), share = this.wetShare(1 << axis, 1 - axis, i, j);
        if (!(side ? some(i, j) && side.kind !== "free-slip" : all(i, j)) || share < (sticks ? 0.5 : 0.02)) return;
        this.gaps[at] = share;
        this.free[at] = Number(side?.kind !== "given");
      });
    }
    const width = whole.x.length;
    const shut = (cell: number): boolean =>
      [0, 1].every((axis) =>
        [0, 1].every((up) =>
          !this.free[this.index(axis, cell % width + up * (1 - axis), Math.floor(cell / width) + up * axis)]
        )
      );
    this.grid = withLand(whole, shut);
    this.#readSides();
  }

  /** The side on which the faces with an index along their axis lie, if any. */
  sideOf(axis: number, index: number): Side | undefined {
    return index === 0 ? this.sides[axis][0] : index === this.whole.size[axis] ? this.sides[axis][1] : undefined;
  }

  /** Where the lower face of a cell across an axis lies in the vector; −1 beyond the grid. */
  index(axis: number, i: number, j: number): number {
    const [width, height] = shapeAt(this.whole, 1 << axis), { periodic } = this.whole;
    if (periodic[0]) i = (i + width) % width;
    if (periodic[1]) j = (j + height) % height;
    return i < 0 || i >= width || j < 0 || j >= height ? -1 : this.edges[axis] + j * width + i;
  }

  /** Visits the faces across an axis. */
  each(axis: number, visit: (i: number, j: number, at: number) => void): void {
    const [width, height] = shapeAt(this.whole, 1 << axis);
    for (let j = 0, at = this.edges[axis]; j < height; j++) for (let i = 0; i < width; i++) visit(i, j, at++);
  }

  /** The share of water along a line one cell long, through a point of a place and along an axis. */
  wetShare(place: Place, along: number, i: number, j: number): number {
    if (!this.outline) return 1;
    const key = `${place} ${along}`, [width, height] = shapeAt(this.whole, place);
    if (!this.#lines.has(key)) {
      this.#lines.set(key, fillAt(this.whole, place, this.outline, along ? [THIN, 1] : [1, THIN]));
    }
    return this.#lines.get(key)![(j + height) % height * width + (i + width) % width];
  }

  /** A component of the velocity of a side, at the points of a place that lie on it. */
  onSide(axis: number, end: number, component: number, place: Place, needed: (along: number) => boolean): number[] {
    const [side, { whole, check }] = [this.sides[axis][end], this];
    const [name, edge] = [`boundaries.${SIDE_NAMES[axis][end]}.${"uv"[component]}`, end * whole.size[axis]];
    const quantity = side.kind === "given" ? side.velocity[component] : 0, [width] = shapeAt(whole, place);
    const values = sampleQuantity(quantity, whole, place, {
      name,
      check,
      needed: (i, j) => (axis ? j : i) === edge && needed(axis ? i : j),
    });
    return positions(whole, place, 1 - axis).map((_, k) => values[axis ? edge * width + k : k * width + edge] || 0);
  }

  #readSides(): void {
    const { whole, gaps, given } = this, wet = waterTest(this.grid, CENTRE, "all");
    const flows: [at: number, inward: number][] = [];
    this.sides.forEach((pair, axis) =>
      pair.forEach(({ kind }, end) => {
        if (kind !== "given") return;
        const edge = end * whole.size[axis],
          at = (k: number): number => axis ? this.index(1, k, edge) : this.index(0, edge, k);
        this.onSide(axis, end, axis, 1 << axis, (k) => gaps[at(k)] > 0).forEach((speed, k) => {
          if (!(axis ? wet(k, edge - end) : wet(edge - end, k))) gaps[at(k)] = 0;
          given[at(k)] = gaps[at(k)] > 0 ? speed : 0;
          flows.push([at(k), (1 - 2 * end) * given[at(k)] * gaps[at(k)] * whole.spacing[1 - axis]]);
        });
      })
    );
    if (this.sides.flat().some(({ kind }) => kind === "outflow")) return;
    const [entering, leaving] = [1, -1].map((sign) =>
      flows.reduce((sum, [, flow]) => sum + Math.max(0, sign * flow), 0)
    );
    if (Math.abs(entering - leaving) > MISMATCH * Math.max(entering, leaving)) {
      throw this.check.range(
        `the sides let ${formatNumber(entering)} m²/s in and ${
          formatNumber(leaving)
        } m²/s out; balance them, or make one side "outflow"`,
      );
    }
    for (const [at, flow] of flows) if (flow < 0) given[at] *= entering / leaving;
  }
}
