import { Checks, Described, type Description, formatRange } from "../support/mod.ts";
import type { MeshValues, TriangleMesh } from "./triangle_mesh.ts";

/** What a {@linkcode MeshField} is made from, besides its mesh. */
export interface MeshFieldOptions extends MeshValues {
  /** Whether the values belong to the nodes or to the triangles. */
  location: "node" | "triangle";
  /** What the values are, for titles. Default: none. */
  name?: string;
  /** The model time that the values belong to, s. */
  time?: number;
}

/** Values on a triangle mesh: linear between the nodes, or constant on each triangle. */
export class MeshField extends Described {
  /** The mesh that it lies on. */
  readonly mesh: TriangleMesh;
  /** Whether the values belong to the nodes or to the triangles. */
  readonly location: "node" | "triangle";
  /** One value for each node or triangle, NaN where missing. */
  readonly values: Float64Array;
  /** What the values are. */
  readonly name: string;
  /** Units of the values. */
  readonly units: string;
  /** For heights and depths, the direction in which the values grow, if their file says. */
  readonly positive: "up" | "down" | undefined;
  /** The model time that the values belong to, s, if they come from a run. */
  readonly time: number | undefined;

  /** Checks the values against the mesh. A `Float64Array` is kept, not copied. */
  constructor(mesh: TriangleMesh, options: MeshFieldOptions) {
    super();
    const check = new Checks("build mesh field");
    const { values, positive, time } = check.options(options, [
      "location",
      "values",
      "name",
      "units",
      "positive",
      "time",
    ]);
    this.mesh = mesh;
    this.location = check.choice("location", options.location, ["node", "triangle"] as const);
    const count = this.location === "node" ? mesh.nodeCount : mesh.triangleCount;
    if (values?.length !== count) {
      throw check.type(`values must hold ${count} numbers, one for each ${this.location}, got ${values?.length}`);
    }
    this.values = check.samples("values", values);
    this.name = check.string("name", options.name ?? "");
    this.units = check.string("units", options.units ?? "");
    this.positive = positive === undefined ? undefined : check.choice("positive", positive, ["up", "down"] as const);
    this.time = time === undefined ? undefined : check.number("time", time);
    Object.freeze(this);
  }

  /** The value at a position. One outside the mesh is an error. */
  at(x: number, y: number): number {
    const check = new Checks("sample mesh field");
    const found = this.mesh.locate(check.number("x", x), check.number("y", y));
    if (!found) throw check.range(`(${x}, ${y}) lies outside the mesh`);
    const { triangle, weights } = found;
    if (this.location === "triangle") return this.values[triangle];
    const corner = (k: number): number => this.values[this.mesh.triangles[3 * triangle + k]];
    return weights.reduce((sum, weight, k) => weight === 0 ? sum : sum + weight * corner(k), 0);
  }

  /** Size and range. */
  override describe(): Description {
    return {
      headline: `Field${this.name && ` "${this.name}"`} on ${this.values.length} ${this.location}s`,
      details: [["values", formatRange(this.values, this.units)]],
    };
  }
}
