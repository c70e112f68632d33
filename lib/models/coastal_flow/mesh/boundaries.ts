/** Lays the boundaries of a sea out on a mesh. All that they need is a function of position, and so outlives refinement. */
import { geometryOf, type TriangleMesh } from "../../../grids/mod.ts";
import type { Checks } from "../../../support/mod.ts";
import { markOf, type Tagged, taggedBoundaries } from "../../mesh/mod.ts";
import {
  type Boundary,
  type BoundaryKind,
  checkedBoundary,
  dampingOf,
  outerTerms,
  type Parameters,
  type Segment,
  zoneOf,
} from "../../sea/mod.ts";

/** A checked entry of the option. */
export type TaggedSea = Tagged<Boundary & { kind: BoundaryKind }>;

/** The water at the start, in each triangle. */
export interface MeshWater {
  readonly mesh: TriangleMesh;
  readonly gravity: number;
  readonly depth: Float64Array;
}

/** Checks the option against the mesh. */
export function readTags(
  mesh: TriangleMesh,
  given: Readonly<Record<string, unknown>> | undefined,
  check: Checks,
): TaggedSea[] {
  return taggedBoundaries(mesh, given, check).map((entry) => {
    const { name } = entry;
    const byParts = `${name} cannot be split into parts on a mesh; give each part a tag of its own, with withTags()`;
    if (Array.isArray(entry.value)) throw check.type(byParts);
    const value = checkedBoundary(check, name, entry.value);
    if (value.between) throw check.type(byParts);
    if (value.kind === "periodic" || value.kind === "orlanski") {
      throw check.range(`${name} cannot be "${value.kind}", which needs the rows of a grid; use "radiation" or "wall"`);
    }
    if (value.kind === "relaxation" && value.velocity !== undefined) {
      throw check.range(`${name}.velocity has no direction inside a zone on a mesh; leave it out, or use "flather"`);
    }
    return { ...entry, value };
  });
}

/** For each triangle, the number of layers between it and some edges. A layer is all that touches the one before. */
function layersFrom(
  { nodeCount, triangles, triangleCount, edges }: TriangleMesh,
  start: readonly number[],
  most: number,
): Float64Array {
  const [reached, layers] = [new Uint8Array(nodeCount), new Float64Array(triangleCount).fill(Infinity)];
  for (const edge of start) reached[edges.nodes[2 * edge]] = reached[edges.nodes[2 * edge + 1]] = 1;
  for (let layer = 0; layer < most; layer++) {
    triangles.forEach((node, side) =>
      layers[side / 3 | 0] = Math.min(layers[side / 3 | 0], reached[node] ? layer : Infinity)
    );
    triangles.forEach((node, side) => reached[node] |= Number(layers[side / 3 | 0] === layer));
  }
  return layers;
}

/** A term for the inflow per metre: the discharge, shared out by depth as Manning's law would have it. */
function inflowOf(
  { name, edges, edgeAt }: TaggedSea,
  discharge: string,
  parameters: Parameters,
  water: MeshWater,
): string {
  const depthAt = (edge: number): number => water.depth[water.mesh.edges.left[edge]];
  const dry = edges.every((edge) => depthAt(edge) <= 0);
  const weight = (edge: number | undefined): number => edge === undefined ? 0 : dry ? 1 : depthAt(edge) ** (5 / 3);
  const total = edges.reduce((sum, edge) => sum + geometryOf(water.mesh).lengths[edge] * weight(edge), 0);
  return `(${parameters.add(`${name} width`, (x, y) => weight(edgeAt(x, y)) / total)} * ${discharge})`;
}

/** The boundaries that are no plain walls, as the grid's rules take them: each at the upper end of an axis. */
export function placeTags(
  entries: readonly TaggedSea[],
  parameters: Parameters,
  water: MeshWater,
  check: Checks,
): Segment[] {
  const { mesh, gravity, depth } = water;
  return entries.filter(({ value }) => value.kind !== "wall").map((entry) => {
    const { name, value, edges, edgeAt } = entry;
    const { kind, zoned, cells } = zoneOf(name, value, check);
    const layers = zoned ? layersFrom(mesh, edges, cells) : undefined;
    const inZone = (x: number, y: number): number | undefined => {
      const cell = layers && mesh.locate(x, y)?.triangle;
      return cell !== undefined && layers![cell] < cells ? cell : undefined;
    };
    const pointFor = (x: number, y: number): [number, number] | undefined =>
      (inZone(x, y) ?? edgeAt(x, y)) === undefined ? undefined : [x, y];
    const [outer, rateAt] = [
      outerTerms(name, value, parameters, { pointFor }, check),
      dampingOf(name, value, cells, check),
    ];
    const dampingAt = (x: number, y: number): number => {
      const cell = inZone(x, y);
      // A layer is about as thick as the side of a square that two triangles fill.
      return cell === undefined
        ? 0
        : rateAt(layers![cell], Math.sqrt(gravity * depth[cell] / (2 * geometryOf(mesh).areas[cell])));
    };
    return {
      ...{ name, kind, axis: 0, outward: 1, cells: edges.map((edge) => mesh.edges.left[edge]), ...outer },
      mark: parameters.add(name, markOf(entry)),
      inflow: kind === "discharge" ? inflowOf(entry, outer.values.discharge!, parameters, water) : undefined,
      damping: zoned ? parameters.add(`${name}.rate`, dampingAt) : undefined,
    };
  });
}
