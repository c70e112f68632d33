/** Fields and series as the variables of a file, by the CF, SGRID and UGRID conventions. */
import {
  type AnyField,
  CENTRE,
  Field,
  Field3D,
  type MeshField,
  positions,
  StructuredGrid,
  type TriangleMesh,
  valuesOf,
} from "../../grids/mod.ts";
import { VERSION } from "../../support/mod.ts";
import { formatInstant } from "../text/dates.ts";
import type { NewAttributes, NewDataset, NewVariable } from "./netcdf.ts";

const CORNER = 3;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/** Units in the plain letters that UDUNITS reads: m² becomes m2. */
function plainUnits(units: string): string {
  return units.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]/g, (raised) => "0123456789-"[SUPERSCRIPTS.indexOf(raised)]).replaceAll("·", " ");
}

/** A name that every tool accepts: letters, digits and underscores, beginning with a letter. */
export function plainName(name: string): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W+/g, "_").replace(/^_+|_+$/g, "");
  return (/^[a-z]/i.test(plain) ? plain : `v${plain}`).slice(0, 200);
}

function axisAttributes(axis: number, geographic: boolean): NewAttributes {
  const standard_name = geographic ? ["longitude", "latitude"][axis] : `projection_${"xy"[axis]}_coordinate`;
  return { standard_name, units: geographic ? ["degrees_east", "degrees_north"][axis] : "m" };
}

const sameAxis = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((value, k) => value === b[k]);

/** Gathers the variables of one file. Each gets a plain name of its own, and keeps the user's as `long_name`. */
export class CfDataset {
  readonly #dimensions = new Map<string, number>();
  readonly #variables: NewVariable[] = [];
  readonly #taken = new Set<string>();
  readonly #axes: { axis: number; geographic: boolean; values: readonly number[]; name: string }[] = [];
  readonly #meshes = new Map<TriangleMesh, { name: string; node: string; triangle: string; coordinates: string }>();
  readonly #conventions = new Set(["CF-1.8"]);
  readonly #levels = new Map<string, string>();
  #grid: { name: string; centres: string[]; edges: string[] } | undefined;
  #records: string | undefined;

  /** @param reserved The names of the fields to come, which coordinates must then avoid. */
  constructor(readonly reserved: readonly string[] = []) {}

  #name(wanted: string, own = false): string {
    const plain = plainName(wanted);
    let name = plain;
    for (let k = 2; this.#taken.has(name) || (this.reserved.includes(name) && !(own && name === wanted)); k++) {
      name = `${plain}_${k}`;
    }
    this.#taken.add(name);
    return name;
  }

  #dimension(wanted: string, length: number): string {
    const name = this.#name(wanted);
    this.#dimensions.set(name, length);
    return name;
  }

  #axis(axis: number, geographic: boolean, values: readonly number[], suffix = ""): string {
    const known = this.#axes.find((one) =>
      one.axis === axis && one.geographic === geographic && sameAxis(one.values, values)
    );
    if (known) return known.name;
    const name = this.#dimension((geographic ? ["lon", "lat"] : ["x", "y"])[axis] + suffix, values.length);
    const attributes = { ...axisAttributes(axis, geographic), axis: "XY"[axis] };
    this.#variables.push({ name, type: "double", dimensions: [name], attributes, values });
    this.#axes.push({ axis, geographic, values, name });
    return name;
  }

  /** Adds the unlimited dimension, and `time` and `step` as the first two values of each record. */
  addClock(epoch: number): void {
    this.#records = this.#name("time");
    const units = `seconds since ${formatInstant(epoch)}`;
    const attributes = { standard_name: "time", units, calendar: "proleptic_gregorian", axis: "T" };
    this.#variables.push({ name: this.#records, type: "double", dimensions: [], attributes });
    this.addSeries("step", { long_name: "steps since the start", units: "1" });
  }

  /** Adds the cells and edges of a grid, so that fields on it can say where in a cell they live. */
  addDomain(domain: StructuredGrid | TriangleMesh): void {
    if (!(domain instanceof StructuredGrid)) return void this.#mesh(domain);
    if (domain.dimensions === 1) {
      for (const place of [CENTRE, 1]) this.#axis(0, false, positions(domain, place, 0), place ? "_edge" : "");
      return;
    }
    const [centres, edges] = [CENTRE, CORNER].map((place) =>
      [0, 1].map((axis) => this.#axis(axis, domain.geographic, positions(domain, place, axis), place ? "_edge" : ""))
    );
    const pair = (axis: number): string =>
      `${centres[axis]}: ${edges[axis]} (padding: ${domain.periodic[axis] ? "high" : "none"})`;
    this.#grid = { name: this.#name("grid"), centres, edges };
    this.#conventions.add("SGRID-0.3");
    this.#topology(this.#grid.name, {
      cf_role: "grid_topology",
      node_dimensions: edges.join(" "),
      face_dimensions: `${pair(0)} ${pair(1)}`,
      edge1_dimensions: `${edges[0]} ${pair(1)}`,
      edge2_dimensions: `${pair(0)} ${edges[1]}`,
      node_coordinates: edges.join(" "),
      face_coordinates: centres.join(" "),
    });
  }

  #topology(name: string, about: NewAttributes): void {
    const attributes = { ...about, topology_dimension: Int32Array.of(2) };
    this.#variables.push({ name, type: "int", dimensions: [], attributes, values: [0] });
  }

  #mesh(mesh: TriangleMesh): { name: string; node: string; triangle: string; coordinates: string } {
    if (this.#meshes.has(mesh)) return this.#meshes.get(mesh)!;
    const name = this.#name("mesh");
    const [node, triangle] = [this.#dimension("node", mesh.nodeCount), this.#dimension("face", mesh.triangleCount)];
    const add = (suffix: string, variable: Omit<NewVariable, "name">): string =>
      this.#variables[this.#variables.push({ name: this.#name(`${name}_${suffix}`), ...variable }) - 1].name;
    const coordinates = [mesh.x, mesh.y].map((values, axis) => {
      const attributes = axisAttributes(axis, mesh.geographic);
      return add(`node_${"xy"[axis]}`, { type: "double", dimensions: [node], attributes, values });
    }).join(" ");
    const connectivity = (
      suffix: string,
      rows: string,
      width: number,
      values: ArrayLike<number>,
      about: NewAttributes,
    ): string => {
      const dimensions = [rows, this.#dimension(`${suffix}_corner`, width)];
      return add(`${suffix}_nodes`, {
        type: "int",
        dimensions,
        attributes: { ...about, start_index: Int32Array.of(0) },
        values,
      });
    };
    const faces = connectivity("face", triangle, 3, mesh.triangles, { cf_role: "face_node_connectivity" });
    for (const [tag, edges] of Object.entries(mesh.tags).filter(([, { length }]) => length > 0)) {
      const ends = Array.from(edges).flatMap((edge) => [mesh.edges.nodes[2 * edge], mesh.edges.nodes[2 * edge + 1]]);
      connectivity(`tag_${tag}`, this.#dimension(`tag_${tag}`, edges.length), 2, ends, { boundary_tag: tag });
    }
    this.#topology(name, {
      cf_role: "mesh_topology",
      node_coordinates: coordinates,
      face_node_connectivity: faces,
      face_dimension: triangle,
    });
    this.#conventions.add("UGRID-1.0");
    this.#meshes.set(mesh, { name, node, triangle, coordinates });
    return this.#meshes.get(mesh)!;
  }

  #onGrid({ x, y, geographic }: Field): [dimensions: string[], NewAttributes] {
    const names = (y.length > 1 || geographic || this.#grid ? [x, y] : [x])
      .map((values, axis) => this.#axis(axis, geographic, values));
    const grid = this.#grid;
    const places = names.map((name, axis) => [grid?.centres[axis], grid?.edges[axis]].indexOf(name));
    const location = places.includes(-1) ? undefined : ["face", "edge1", "edge2", "node"][places[0] + 2 * places[1]];
    return [names.reverse(), { grid: location && grid?.name, location }];
  }

  /** The dimension of a field's levels. Levels that follow the bed are CF's sigma, over the depths of their own columns. */
  #vertical({ z, depth, vertical }: Field3D, horizontal: readonly string[]): string {
    const key = JSON.stringify([z, depth && horizontal, vertical]);
    if (this.#levels.has(key)) return this.#levels.get(key)!;
    const name = this.#dimension(depth ? "sigma" : vertical ? "level" : "z", z.length);
    let about: NewAttributes = { long_name: vertical?.name ?? "height", units: plainUnits(vertical?.units ?? "m") };
    if (depth) {
      const columns = this.#name(`${name}_depth`);
      const attributes = { long_name: "depth of the column", units: "m", positive: "down", _FillValue: NaN };
      this.#variables.push({ name: columns, type: "double", dimensions: horizontal, attributes, values: depth });
      about = {
        standard_name: "ocean_sigma_coordinate",
        units: "1",
        formula_terms: `sigma: ${name} depth: ${columns}`,
      };
    }
    const attributes = { ...about, positive: vertical ? undefined : "up", axis: "Z" };
    this.#variables.push({ name, type: "double", dimensions: [name], attributes, values: z });
    this.#levels.set(key, name);
    return name;
  }

  #onMesh({ mesh, location }: MeshField): [dimensions: string[], NewAttributes] {
    const names = this.#mesh(mesh);
    const where = location === "node" ? { location, coordinates: names.coordinates } : { location: "face" };
    return [[names[location]], { mesh: names.name, ...where }];
  }

  /** Adds a field: with its own values, or in a file with a clock as the next part of each record. */
  addField(wanted: string, field: AnyField, type: "float" | "double", about: NewAttributes = {}): void {
    const [across, place] = field instanceof Field ? this.#onGrid(field) : this.#onMesh(field);
    const dimensions = field instanceof Field3D ? [this.#vertical(field, across), ...across] : across;
    const attributes = {
      ...{ long_name: wanted, units: plainUnits(field.units), positive: field.positive, ...about, ...place },
      _FillValue: type === "float" ? Float32Array.of(NaN) : NaN,
    };
    const values = this.#records ? undefined : valuesOf(field);
    this.#variables.push({ name: this.#name(wanted, true), type, dimensions, attributes, values });
  }

  /** Adds one number as the next part of each record. */
  addSeries(wanted: string, about: NewAttributes & { units: string }): void {
    const attributes = { long_name: wanted, ...about, units: plainUnits(about.units) };
    this.#variables.push({ name: this.#name(wanted), type: "double", dimensions: [], attributes });
  }

  /** The dataset, with some global attributes. */
  finish(attributes: NewAttributes = {}, provenance: NewAttributes = {}): NewDataset {
    return {
      ...{ records: this.#records, dimensions: this.#dimensions, variables: this.#variables },
      attributes: { Conventions: [...this.#conventions].join(" "), ...attributes },
      provenance: { ...provenance, source: `Seiche ${VERSION}` },
    };
  }
}
