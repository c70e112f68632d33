/** Which points of one grid take their values from which points of another. */
import {
  formatPosition,
  ownLongitude,
  type Place,
  pointWeights,
  positions,
  type StructuredGrid,
  waterTest,
  type Weights,
} from "../../grids/mod.ts";
import type { Checks } from "../../support/mod.ts";

/** The filters that can take a child's values to its parent, as weights one child cell apart (Røed 2016). */
const FILTERS = { "nearest": [1], "1-1-1": [1, 1, 1], "1-2-1": [1, 2, 1], "1-2-3-2-1": [1, 2, 3, 2, 1] };

/** The ways to take a child's values to its parent. */
export const RESTRICTIONS = ["mean", ...Object.keys(FILTERS)] as readonly Restriction[];

/** A way to take a child's values to its parent. */
export type Restriction = "mean" | "nearest" | "1-1-1" | "1-2-1" | "1-2-3-2-1";

/** For each receiving point, by its index, the weights of the giving points. */
export type Links = readonly (readonly [target: number, donors: Weights])[];

/** Positions within this share of a cell are the same. */
const SLACK = 1e-6;

/** Where a child grid lies in its parent. */
export class Placement {
  /** For each axis, the limits of the part that the child computes for itself. */
  readonly #inner: readonly (readonly [number, number])[];

  /** @param rimCells How many of the child's outer cells follow the parent. */
  constructor(
    readonly parent: StructuredGrid,
    readonly child: StructuredGrid,
    readonly rimCells: number,
    name: string,
    check: Checks,
  ) {
    if (child.dimensions !== parent.dimensions || child.geographic !== parent.geographic) {
      throw check.range(
        `${name} is on a ${child.describe().headline}, and its parent on a ${parent.describe().headline}; use one kind`,
      );
    }
    const middle = child.origin[0] + child.extent[0] / 2;
    const turn = middle - ownLongitude(parent, middle);
    this.#inner = child.size.map((cells, axis) => {
      const [step, low] = [child.spacing[axis], child.origin[axis]];
      const start = parent.origin[axis] + (axis === 0 ? turn : 0);
      const gaps = [low - start, start + parent.extent[axis] - low - child.extent[axis]].map((gap) => gap / step);
      const wraps = parent.periodic[axis];
      if (!wraps && Math.min(...gaps) < -SLACK) {
        const corners = (grid: StructuredGrid): string =>
          [0, 1].map((end) =>
            formatPosition(grid, grid.origin[0] + end * grid.extent[0], grid.origin[1] + end * grid.extent[1])
          ).join(" to ");
        throw check.range(
          `${name} runs from ${corners(child)}, beyond its parent's ${corners(parent)}; make it smaller`,
        );
      }
      if (step > parent.spacing[axis] * (1 + SLACK)) {
        throw check.range(`${name} has wider cells than its parent; the coarse model comes first`);
      }
      if (child.periodic[axis] && !(wraps && Math.abs(gaps[0] + gaps[1]) < SLACK)) {
        throw check.range(
          `${name} is periodic along ${"xy"[axis]}, but does not span a periodic parent; give it walls`,
        );
      }
      // A side that lies on the parent's own boundary keeps the child's condition.
      const [below, above] = gaps.map((gap) => child.periodic[axis] || (!wraps && gap < SLACK) ? -Infinity : rimCells);
      if (Math.max(below, 0) + Math.max(above, 0) >= cells) {
        throw check.range(
          `${name} is only ${cells} cells across, all within its rim of ${rimCells}; enlarge it, or lower rim`,
        );
      }
      return [low + below * step, low + (cells - above) * step];
    });
  }

  /** Whether a position, with some room around it along each axis, lies in the part that the child computes. */
  holds(position: readonly number[], room: readonly number[] = [0, 0]): boolean {
    return this.#inner.every(([low, high], axis) => {
      const at = axis === 0 ? ownLongitude(this.child, position[0]) : position[1];
      const margin = room[axis] - SLACK * this.child.spacing[axis];
      return at >= low + margin && at <= high - margin;
    });
  }

  /** The child's rim, interpolated from the parent. */
  rim(place: Place): Links {
    const donorsAt = interpolator(this.parent, place);
    return linksOf(this.child, place, (x, y) => this.holds([x, y]) ? [] : donorsAt(x, y));
  }

  /** The parent's points whose cells lie wholly in the child's own part, filtered from the child. */
  interior(place: Place, restriction: Restriction): Links {
    const { parent, child } = this;
    const donorsAt = interpolator(child, place);
    const [across, along = [[0, 1]]] = child.spacing.map((step, axis) => {
      const ratio = parent.spacing[axis] / step;
      const count = Math.max(1, Math.round(ratio));
      const weights = restriction === "mean" ? new Array<number>(count).fill(1) : FILTERS[restriction];
      const gap = restriction === "mean" ? step * ratio / count : step;
      return weights.map((weight, k) => [(k - (weights.length - 1) / 2) * gap, weight]);
    });
    const room = parent.spacing.map((step) => step / 2);
    return linksOf(parent, place, (x, y) => {
      if (!this.holds([x, y], room)) return [];
      return along.flatMap(([dy, b]) =>
        across.flatMap(([dx, a]) => donorsAt(x + dx, y + dy).map(([index, weight]) => [index, a * b * weight] as const))
      );
    });
  }
}

function interpolator(grid: StructuredGrid, place: Place): (x: number, y: number) => Weights {
  const { geographic, period } = grid;
  const points = { x: positions(grid, place, 0), y: positions(grid, place, 1), geographic, period };
  const [present, width] = [waterTest(grid, place, "some"), points.x.length];
  // Land is dropped afterwards, so that a point whose nearest neighbour is land still has the others.
  return (x, y) =>
    (pointWeights(points, width > 1 ? x : points.x[0], y, () => true) ?? [])
      .filter(([index]) => present(index % width, Math.floor(index / width)));
}

function linksOf(grid: StructuredGrid, place: Place, donorsAt: (x: number, y: number) => Weights): Links {
  const [columns, wet] = [positions(grid, place, 0), waterTest(grid, place, "all")];
  return positions(grid, place, 1).flatMap((y, j) =>
    columns.flatMap((x, i) => {
      const donors = wet(i, j) ? donorsAt(x, y) : [];
      return donors.length === 0 ? [] : [[j * columns.length + i, donors] as const];
    })
  );
}
