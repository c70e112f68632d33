/**
 * Delaunay refinement (Ruppert 1995, Shewchuk 2002) in rounds. Each round triangulates all points afresh, and adds the
 * centres of the circles of those triangles that are too large or too thin, as many as do not disturb each other.
 */
import type { Checks } from "../../support/mod.ts";
import type { Ring } from "../fill.ts";
import { delaunay, nextSide, type Triangulation } from "./delaunay.ts";

/** The wanted length of an edge at a position. */
export type Spacing = (x: number, y: number) => number;

/** Triangles with a smaller angle are refined. */
const SINE_OF_SMALLEST = Math.sin(28 * Math.PI / 180);
/** Triangles whose circle has a larger radius, in spacings, are refined. It makes the mean edge one spacing long. */
const LARGEST_RADIUS = 0.76;
const SMOOTHINGS = 6;
const MOST_NODES = 4e6;
/** The first nodes are the corners of a frame far outside, which keeps the shore off the hull. */
const FRAME = 4;

/** Points in and round polygons, with their triangles. Lengths along x count `stretch` times. */
class Refinement {
  /** The positions as x, y, x, y… in the caller's coordinates. */
  readonly points: number[] = [];
  /** For each node, the next along the shore with the water on the left; -1 in open water. */
  readonly #next: number[] = [];
  /** For each node on the shore, the corners at the ends of the side that starts at it or that it lies on. */
  readonly #sides: ([from: number, to: number] | undefined)[] = [];
  /** Corners of less than 60°, which no refinement can mend. */
  readonly #sharp = new Set<number>();
  #plane = new Float64Array();
  #mesh!: Triangulation;
  /** The triangles in the water. */
  #wet: number[] = [];

  constructor(rings: readonly Ring[], readonly spacing: Spacing, readonly stretch: number, readonly check: Checks) {
    const [low, high] = [Math.min, Math.max].map((end) =>
      [0, 1].map((axis) => rings.flat().reduce((most, point) => end(most, point[axis]), rings[0][0][axis]))
    );
    const margin = Math.max(high[0] - low[0], high[1] - low[1]);
    for (const x of [low[0] - margin, high[0] + margin]) {
      for (const y of [low[1] - margin, high[1] + margin]) this.#add(x, y);
    }
    for (const ring of rings) {
      const corners = ring.map(([x, y]) => this.#add(x, y));
      corners.forEach((corner, k) => {
        const [before, after] = [corners.at(k - 1)!, corners[(k + 1) % corners.length]];
        [this.#next[corner], this.#sides[corner]] = [after, [corner, after]];
        const [a, b, c] = [this.#length(corner, before), this.#length(corner, after), this.#length(before, after)];
        if (a * a + b * b - c * c > a * b) this.#sharp.add(corner);
      });
    }
    this.triangulate();
    this.#expect(this.#leastNodes());
    for (let corner = FRAME, end = this.#next.length; corner < end; corner++) this.#divide(corner);
  }

  /** A low estimate of the nodes that will be needed, so that a hopeless spacing is refused at once. */
  #leastNodes(): number {
    const { area } = this.#circles();
    return this.#wet.reduce((sum, k) => {
      const corners = this.#mesh.triangles.subarray(3 * k, 3 * k + 3);
      const spacings = Array.from(corners, (node) => this.spacing(this.points[2 * node], this.points[2 * node + 1]));
      return sum + area[k] / Math.max(this.#spacingIn(k), ...spacings) ** 2;
    }, 0);
  }

  #expect(nodes: number): void {
    if (nodes < MOST_NODES) return;
    throw this.check.range(
      `the mesh would have more than ${MOST_NODES} nodes; raise spacing, which is in metres, or close the narrowest gaps between shores`,
    );
  }

  #add(x: number, y: number): number {
    this.#expect(this.#next.length);
    this.points.push(x, y);
    this.#sides.push(undefined);
    return this.#next.push(-1) - 1;
  }

  #length(a: number, b: number): number {
    const { points } = this;
    return Math.hypot((points[2 * b] - points[2 * a]) * this.stretch, points[2 * b + 1] - points[2 * a + 1]);
  }

  #between(a: number, b: number, share: number): [number, number] {
    const along = (k: number): number =>
      this.points[2 * a + k] + share * (this.points[2 * b + k] - this.points[2 * a + k]);
    return [along(0), along(1)];
  }

  /** Puts a node on the shore after another. */
  #insert(after: number, position: [number, number]): number {
    const node = this.#add(...position);
    [this.#next[node], this.#next[after], this.#sides[node]] = [this.#next[after], node, this.#sides[after]];
    return node;
  }

  /** Cuts a side of a polygon into pieces that are all the same number of spacings long, as near one as can be. */
  #divide(from: number): void {
    const to = this.#next[from], length = this.#length(from, to);
    const [shares, counts] = [[0], [0]];
    for (let share = 0; share < 1;) {
      this.#expect(shares.length);
      const step = Math.min(1 - share, this.spacing(...this.#between(from, to, share)) / length / 4);
      counts.push(counts.at(-1)! + step * length / this.spacing(...this.#between(from, to, share + step / 2)));
      shares.push(share += step);
    }
    const pieces = Math.round(counts.at(-1)!);
    for (let piece = 1, at = 0, last = from; piece < pieces; piece++) {
      const count = piece / pieces * counts.at(-1)!;
      while (counts[at + 1] < count) at++;
      const share = shares[at] + (count - counts[at]) / (counts[at + 1] - counts[at]) * (shares[at + 1] - shares[at]);
      last = this.#insert(last, this.#between(from, to, share));
    }
  }

  /** Halves a piece of shore. Next to a sharp corner the cut is a power of two from it, the same on both its sides. */
  #halve(from: number): void {
    const to = this.#next[from], length = this.#length(from, to);
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    this.#insert(from, this.#between(from, to, this.#sharp.has(from) ? shell : this.#sharp.has(to) ? 1 - shell : 0.5));
  }

  /** Whether a side of a triangle in the water lies on the shore. */
  #onShore(side: number): boolean {
    return this.#next[this.#mesh.triangles[nextSide(side)]] === this.#mesh.triangles[side];
  }

  triangulate(): void {
    const { points } = this;
    this.#plane = new Float64Array(points).map((value, k) => (value - points[k % 2]) * (k % 2 ? 1 : this.stretch));
    const shore = this.#next.flatMap((to, from): [number, number][] => to < 0 ? [] : [[from, to]]);
    const { halfedges } = this.#mesh = delaunay(this.#plane, shore);
    const [seen, wet] = [new Uint8Array(halfedges.length / 3), this.#wet = [] as number[]];
    const reach = (side: number): void => {
      const triangle = Math.floor(side / 3);
      if (!seen[triangle]) wet.push(triangle);
      seen[triangle] = 1;
    };
    for (let side = 0; side < halfedges.length; side++) if (this.#onShore(side)) reach(side);
    for (const triangle of wet) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) if (!this.#onShore(side)) reach(halfedges[side]);
    }
  }

  /** For each triangle in the water: its circle's centre and radius, and the sine of its least angle, negative if it is turned over. */
  #circles(): Record<"x" | "y" | "radius" | "sine" | "area", Float64Array> {
    const [plane, { triangles }] = [this.#plane, this.#mesh];
    const [x, y, radius, sine, area] = [0, 0, 0, 0, 0].map(() => new Float64Array(triangles.length / 3));
    for (const k of this.#wet) {
      const a = 2 * triangles[3 * k], b = 2 * triangles[3 * k + 2], c = 2 * triangles[3 * k + 1];
      const bx = plane[b] - plane[a], by = plane[b + 1] - plane[a + 1];
      const cx = plane[c] - plane[a], cy = plane[c + 1] - plane[a + 1];
      const bb = bx * bx + by * by, cc = cx * cx + cy * cy, twice = bx * cy - cx * by;
      const ox = (cy * bb - by * cc) / (2 * twice), oy = (bx * cc - cx * bb) / (2 * twice);
      x[k] = plane[a] + ox;
      y[k] = plane[a + 1] + oy;
      radius[k] = Math.sqrt(ox * ox + oy * oy);
      sine[k] = Math.sign(twice) * Math.sqrt(Math.min(bb, cc, (bx - cx) ** 2 + (by - cy) ** 2)) / (2 * radius[k]);
      area[k] = twice / 2;
    }
    return { x, y, radius, sine, area };
  }

  #spacingIn(triangle: number): number {
    const [{ points }, { triangles }, at] = [this, this.#mesh, 3 * triangle];
    const a = 2 * triangles[at], b = 2 * triangles[at + 1], c = 2 * triangles[at + 2];
    return this.spacing((points[a] + points[b] + points[c]) / 3, (points[a + 1] + points[b + 1] + points[c + 1]) / 3);
  }

  /** Whether a triangle is thin because its shortest side spans a sharp corner. */
  #wedged(triangle: number): boolean {
    const { triangles } = this.#mesh;
    const [a, b] = [0, 1, 2].map((k) => [triangles[3 * triangle + k], triangles[nextSide(3 * triangle + k)]])
      .reduce((best, ends) => this.#length(ends[0], ends[1]) < this.#length(best[0], best[1]) ? ends : best);
    const spans = (before: number, after: number): boolean => {
      const corner = this.#sides[before]?.[1] ?? -1;
      if (!this.#sharp.has(corner) || after === corner) return false;
      return this.#sides[after]?.[0] === corner || this.#sides[corner]![1] === after;
    };
    return spans(a, b) || spans(b, a);
  }

  /** Whether a point lies beyond a side, or so near it that the side fills more than 120° of its view. */
  #crowds(side: number, x: number, y: number): boolean {
    const [plane, { triangles }] = [this.#plane, this.#mesh];
    const a = 2 * triangles[nextSide(side)], b = 2 * triangles[side];
    const ax = plane[a] - x, ay = plane[a + 1] - y, bx = plane[b] - x, by = plane[b + 1] - y;
    return ax * by - ay * bx <= Math.max(0, -Math.sqrt(3) * (ax * bx + ay * by));
  }

  /** One round. Returns whether it added any node. */
  refine(): boolean {
    const [{ triangles, halfedges }, { x, y, radius, sine }] = [this.#mesh, this.#circles()];
    const bad = this.#wet.filter((k) =>
      radius[k] > LARGEST_RADIUS * this.#spacingIn(k) || (sine[k] < SINE_OF_SMALLEST && !this.#wedged(k))
    ).sort((a, b) => radius[b] - radius[a]);
    const [taken, crowded] = [new Uint8Array(radius.length), new Set<number>()];
    for (const first of bad) {
      if (taken[first]) continue;
      // The triangles that the new node would replace.
      const [cavity, shore] = [[first], [] as number[]];
      for (const triangle of cavity) {
        for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
          const k = Math.floor(halfedges[side] / 3);
          if (this.#onShore(side)) {
            if (this.#crowds(side, x[first], y[first])) shore.push(triangles[nextSide(side)]);
          } else if ((x[k] - x[first]) ** 2 + (y[k] - y[first]) ** 2 < radius[k] ** 2 && !cavity.includes(k)) {
            cavity.push(k);
          }
        }
      }
      if (cavity.some((k) => taken[k])) continue;
      for (const k of cavity) taken[k] = 1;
      for (const from of shore) crowded.add(from);
      if (shore.length === 0) this.#add(this.points[0] + x[first] / this.stretch, this.points[1] + y[first]);
    }
    for (const from of crowded) this.#halve(from);
    return bad.length > 0;
  }

  /**
   * Moves each node in open water to the weighted mean of the centres of its triangles' circles (Chen and Xu 2004),
   * except where that would leave a triangle both thin and thinner than it was.
   */
  smooth(): void {
    const [plane, { triangles }, before] = [this.#plane, this.#mesh, this.#circles()];
    const [old, sums, weights] = [plane.slice(), new Float64Array(plane.length), new Float64Array(plane.length / 2)];
    for (const k of this.#wet) {
      const weight = before.area[k] / this.#spacingIn(k) ** 2;
      for (let side = 3 * k; side < 3 * k + 3; side++) {
        sums[2 * triangles[side]] += weight * before.x[k];
        sums[2 * triangles[side] + 1] += weight * before.y[k];
        weights[triangles[side]] += weight;
      }
    }
    const moved = this.#next.map((next, node) => node >= FRAME && next < 0);
    plane.forEach((_, k) => plane[k] = moved[k >> 1] ? sums[k] / weights[k >> 1] : old[k]);
    for (let undone = true; undone;) {
      undone = false;
      const { sine } = this.#circles();
      for (const k of this.#wet) {
        if (sine[k] >= Math.min(before.sine[k], 0.55)) continue;
        for (const node of triangles.subarray(3 * k, 3 * k + 3)) {
          undone ||= moved[node];
          moved[node] = false;
          plane.set(old.subarray(2 * node, 2 * node + 2), 2 * node);
        }
      }
    }
    plane.forEach((value, k) => {
      if (moved[k >> 1]) this.points[k] = this.points[k % 2] + value / (k % 2 ? 1 : this.stretch);
    });
  }

  get triangles(): number[] {
    return this.#wet.flatMap((k) => [0, 2, 1].map((corner) => this.#mesh.triangles[3 * k + corner] - FRAME));
  }
}

/**
 * Well-shaped triangles that fill polygons, which have the water on their left. A step along x is `stretch` times as
 * long as one along y, and the spacing is in the units of y.
 */
export function fillWithTriangles(
  rings: readonly Ring[],
  spacing: Spacing,
  stretch: number,
  check: Checks,
): { x: number[]; y: number[]; triangles: number[] } {
  const work = new Refinement(rings, spacing, stretch, check);
  do work.triangulate(); while (work.refine());
  for (let pass = 0; pass < SMOOTHINGS; pass++) {
    work.smooth();
    work.triangulate();
  }
  const [x, y] = [0, 1].map((axis) => work.points.filter((_, k) => k >= 2 * FRAME && k % 2 === axis));
  return { x, y, triangles: work.triangles };
}
