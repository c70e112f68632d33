import { Checks, Described, type Description, formatNumber, formatRange, mapValues, show } from "../support/mod.ts";
import { CompensatedSum } from "../numerics/mod.ts";
import { MeshField } from "./mesh_field.ts";
import { type MeshQuality, qualityOf } from "./mesh_quality.ts";
import type { Segment } from "./crossings.ts";
import { overlapWithin } from "./overlap.ts";
import { formatPoint } from "./sample.ts";
import { type BoundaryTags, retagged } from "./mesh_tags.ts";
import { edgesOfTriangles, type MeshEdges, TriangleFinder } from "./mesh_topology.ts";

/** What a {@linkcode TriangleMesh} is made from. */
export interface TriangleMeshOptions {
  /** The nodes' positions, in metres or degrees east. */
  x: ArrayLike<number>;
  /** The nodes' positions, in metres or degrees north. */
  y: ArrayLike<number>;
  /** Three node numbers, from 0, for each triangle in turn. Either orientation will do. */
  triangles: ArrayLike<number>;
  /** Whether x and y are longitude and latitude. Default `false`. */
  geographic?: boolean;
  /** Named stretches of boundary, or lines inside: two node numbers for each edge in turn. Default: none. */
  tags?: Readonly<Record<string, ArrayLike<number>>>;
  /** Values at the nodes or on the triangles that belong with the mesh, such as its depths. Default: none. */
  fields?: Readonly<Record<string, Pick<MeshField, "location"> & MeshValues>>;
}

/** Values with their label. */
export interface MeshValues {
  /** One for each node or triangle; NaN where missing. */
  values: ArrayLike<number>;
  /** Default: none. */
  units?: string;
  /** For heights and depths, the direction in which the values grow. Default: not stated. */
  positive?: "up" | "down";
}

/** A triangle flatter than this, in area over the square of a side, has its corners in a line but for rounding. */
const FLAT = 1e-12;

function nodeNumbers(check: Checks, name: string, given: ArrayLike<number>, group: number, nodes: number): Int32Array {
  if (!(given?.length % group === 0)) {
    throw check.type(`${name} must be one flat array of node numbers in groups of ${group}, got ${show(given)}`);
  }
  const numbers = new Int32Array(given.length);
  for (let at = 0; at < given.length; at++) {
    if ((numbers[at] = given[at]) === given[at] && given[at] >= 0 && given[at] < nodes) continue;
    check.number(`${name}[${at}]`, given[at], { integer: true, min: 0, below: nodes });
  }
  return numbers;
}

/**
 * Triangles that meet edge to edge, in flat arrays that kernels can use as they are. Every triangle is
 * counter-clockwise. Nodes and triangles keep the order in which they were given. The arrays must not be changed.
 *
 * @example A square
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { TriangleMesh } from "../../mod.ts";
 *
 * const square = new TriangleMesh({ x: [0, 2, 2, 0], y: [0, 0, 2, 2], triangles: [0, 1, 2, 0, 3, 2] });
 * assertEquals([square.area, square.boundaryEdgeCount], [4, 4]);
 * ```
 */
export class TriangleMesh extends Described {
  /** The nodes' positions, in metres or degrees east. */
  readonly x: Float64Array;
  /** The nodes' positions, in metres or degrees north. */
  readonly y: Float64Array;
  /** Three node numbers for each triangle, counter-clockwise. */
  readonly triangles: Int32Array;
  /** Whether x and y are longitude and latitude in degrees. */
  readonly geographic: boolean;
  /** Each triangle's area, in the square of the positions' units. */
  readonly areas: Float64Array;
  /** The whole area, in the square of the positions' units. */
  readonly area: number;
  /** The edges, with the triangles on either side. */
  readonly edges: MeshEdges;
  /** The numbers of the edges that carry each tag. */
  readonly tags: Readonly<Record<string, Int32Array>>;
  /** The values that came with the mesh. */
  readonly fields: Readonly<Record<string, MeshField>>;
  #finder: TriangleFinder | undefined;
  #quality: MeshQuality | undefined;

  /** Orients the triangles and finds the edges. Refuses triangles that are flat or folded over one another. */
  constructor(options: TriangleMeshOptions, /** @internal */ check: Checks = new Checks("build mesh")) {
    super();
    check.options(options, ["x", "y", "triangles", "geographic", "tags", "fields"]);
    this.x = Float64Array.from(check.numbers("x", options.x));
    this.y = Float64Array.from(check.numbers("y", options.y, {}, this.x.length));
    this.geographic = check.boolean("geographic", options.geographic ?? false);
    this.triangles = nodeNumbers(check, "triangles", options.triangles, 3, this.nodeCount);
    if (this.triangleCount === 0) throw check.range("there are no triangles");
    this.areas = new Float64Array(this.triangleCount);
    this.area = this.#orient(check);
    const { edges, between } = edgesOfTriangles(this, check);
    this.edges = edges;
    this.#refuseOverlap(check);
    this.tags = Object.freeze(Object.fromEntries(
      Object.entries(check.record("tags", options.tags ?? {})).map(([name, given]) => {
        const ends = nodeNumbers(check, `tags.${name}`, given, 2, this.nodeCount);
        const numbers = Int32Array.from({ length: ends.length / 2 }, (_, k) => between(ends[2 * k], ends[2 * k + 1]));
        const stray = numbers.indexOf(-1);
        if (stray < 0) return [name, numbers];
        const [from, to] = [0, 1].map((end) => this.place(ends[2 * stray + end]));
        throw check.range(`the line from ${from} to ${to} with tag ${show(name)} is no edge of a triangle`);
      }),
    ));
    this.fields = Object.freeze(Object.fromEntries(
      Object.entries(check.record("fields", options.fields ?? {}))
        .map(([name, given]) => [name, new MeshField(this, { ...given, name })]),
    ));
    Object.freeze(this);
  }

  #orient(check: Checks): number {
    const [{ x, y, triangles, areas }, total] = [this, new CompensatedSum()];
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at], b = triangles[at + 1], c = triangles[at + 2];
      const bx = this.eastward(x[a], x[b]), by = y[b] - y[a], cx = this.eastward(x[a], x[c]), cy = y[c] - y[a];
      const twice = bx * cy - cx * by;
      if (Math.abs(twice) <= FLAT * Math.max(bx * bx + by * by, cx * cx + cy * cy)) {
        throw check.range(`triangle ${at / 3}, at ${this.place(a)}, has no area; mend the mesh`);
      }
      if (twice < 0) [triangles[at + 1], triangles[at + 2]] = [c, b];
      total.add(areas[at / 3] = Math.abs(twice) / 2);
    }
    return total.value;
  }

  #refuseOverlap(check: Checks): void {
    const { x, y, edges: { nodes, innerCount } } = this;
    const east = (node: number): number => this.geographic ? x[0] + this.eastward(x[0], x[node]) : x[node];
    const boundary = Array.from({ length: this.boundaryEdgeCount }, (_, k): Segment => {
      const a = nodes[2 * (innerCount + k)], b = nodes[2 * (innerCount + k) + 1];
      return [east(a), y[a], east(b), y[b]];
    });
    // A shore that goes round the globe has no inside on the plane.
    if (this.geographic && boundary.some(([from, , to]) => Math.abs(to - from) > 180)) return;
    const point = overlapWithin(boundary);
    if (point) throw check.range(`triangles overlap at ${formatPoint(...point)}; mend the mesh`);
  }

  /** The number of nodes. */
  get nodeCount(): number {
    return this.x.length;
  }

  /** The number of triangles. */
  get triangleCount(): number {
    return this.triangles.length / 3;
  }

  /** The number of edges that have a triangle on one side only. */
  get boundaryEdgeCount(): number {
    return this.edges.count - this.edges.innerCount;
  }

  /** Extreme angles and edges, and the mean shape. */
  get quality(): MeshQuality {
    return this.#quality ??= qualityOf(this);
  }

  /** The same mesh, with its fields, and with names for stretches of its boundary, as in `{ sea: (x, y) => x > 5e4 }`. */
  withTags(tags: BoundaryTags): TriangleMesh {
    const [{ x, y, triangles, geographic }, check] = [this, new Checks("tag mesh")];
    const fields = mapValues(
      this.fields,
      ({ location, values, units, positive }) => ({ location, values, units, positive }),
    );
    return new TriangleMesh({ x, y, triangles, geographic, fields, tags: retagged(this, tags, check) }, check);
  }

  /** `to - from` along x, the short way round for longitudes. @internal */
  eastward(from: number, to: number): number {
    return this.geographic ? to - from - 360 * Math.round((to - from) / 360) : to - from;
  }

  /** A node's position as messages print it. @internal */
  place(node: number): string {
    return formatPoint(this.x[node], this.y[node]);
  }

  /** The triangle that holds a position and the weights of its three nodes; `undefined` outside the mesh. */
  locate(x: number, y: number): { triangle: number; weights: readonly [number, number, number] } | undefined {
    return (this.#finder ??= new TriangleFinder(this)).find(x, y);
  }

  /** Size, area, tags and fields. */
  override describe(): Description {
    const units = this.geographic ? "°" : "m";
    const details: [string, string][] = [
      ["x", formatRange(this.x, units)],
      ["y", formatRange(this.y, units)],
      ["area", `${formatNumber(this.area)} ${this.geographic ? "square degrees" : "m²"}`],
      ["edges", formatRange([this.quality.shortestEdge, this.quality.longestEdge], "m")],
      ["angles", formatRange([this.quality.smallestAngle, this.quality.largestAngle], "°")],
      ["boundary", `${this.boundaryEdgeCount} edges`],
      ["tags", Object.entries(this.tags).map(([name, { length }]) => `${name} (${length} edges)`).join(", ")],
      ["fields", Object.keys(this.fields).join(", ")],
    ];
    return {
      headline: `Mesh of ${this.triangleCount} triangles on ${this.nodeCount} nodes`,
      details: details.filter(([, text]) => text !== ""),
    };
  }
}
