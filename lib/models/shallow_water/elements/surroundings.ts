/** The forces and the outer sea, which the shared options give as terms, as values at a mesh's nodes. */
import { planeGrid, type TriangleMesh } from "../../../grids/mod.ts";
import { inOrder, readSystem, type System, type SystemText } from "../../../kernels/mod.ts";
import { pointReader } from "../../../solvers/mod.ts";
import { type Checks, quoteAll } from "../../../support/mod.ts";
import { taggedBoundaries } from "../../mesh/boundaries.ts";
import { withSamplers } from "../../mesh/options.ts";
import { outerTerms } from "../../sea/boundaries.ts";
import { checkedBoundary } from "../../sea/boundary_options.ts";
import { Parameters } from "../../sea/mod.ts";
import { CARRIED_KINDS, type Sites } from "../carrier.ts";
import { requireSubcritical } from "../open_sides.ts";
import type { ShallowWaterOptions } from "../options.ts";
import type { Opening, Reader } from "./sea.ts";
import { normalOf } from "./space.ts";

/** Some of a mesh's nodes, or else all, as the sites of a row of unit squares. */
export function nodeSites({ x, y, geographic }: TriangleMesh, nodes?: readonly number[]): Sites {
  const position = (i: number): [number, number] => {
    const node = nodes?.[Math.floor(i)] ?? Math.floor(i);
    return [x[node], y[node]];
  };
  return { x, y, geographic, position };
}

/** Definitions in the equation language, evaluated along a row of squares. */
export class Terms<Name extends string> {
  readonly text: SystemText;
  readonly system: System;

  constructor({ grid, values, labels }: Parameters, equations: string, names: readonly Name[], check: Checks) {
    this.text = { equations, fields: {}, parameters: values, labels, outputs: names, walls: "zero" };
    this.system = readSystem(grid, this.text, check);
  }

  /** Readers for one run. What is steady is evaluated once, and what is the same everywhere, at one point. */
  open(): Record<Name, Reader> {
    const { system } = this;
    return Object.fromEntries(system.outputs.map(({ name, value }) => {
      const source = { time: NaN, dt: 0, fieldAt: (): number => 0 };
      const [read, values] = [pointReader(system, value, source), new Float64Array(system.grid.x.length)];
      const inputs = inOrder([value]);
      const steady = inputs.every(({ kind }) => kind !== "time");
      const uniform = inputs.every(({ kind, value }) =>
        kind !== "forcing" && (kind !== "coefficient" || typeof system.coefficients[value].rows[0] === "number")
      );
      return [name, (time: number) => {
        if (time === source.time || (steady && !Number.isNaN(source.time))) return values;
        source.time = time;
        if (uniform) return values.fill(read(0, 0));
        for (let at = 0; at < values.length; at++) values[at] = read(at, 0);
        return values;
      }];
    })) as Record<Name, Reader>;
  }
}

/** An opening with what it was made from. */
export interface TaggedOpening extends Opening {
  readonly summary: string;
  readonly terms: Terms<string>;
}

/** The open stretches of a mesh's boundary. A discharge is shared out by depth, as Manning's law would have it. */
export function readOpenings(
  mesh: TriangleMesh,
  boundaries: ShallowWaterOptions["boundaries"],
  depth: Float64Array,
  check: Checks,
): TaggedOpening[] {
  return taggedBoundaries(mesh, boundaries, check).flatMap(({ tag, name, value, edges }) => {
    const boundary = withSamplers(checkedBoundary(check, name, value), mesh, check), { kind } = boundary;
    if (!CARRIED_KINDS.includes(kind)) {
      throw check.range(`${name} cannot be "${kind}" with finite elements; use one of ${quoteAll(CARRIED_KINDS)}`);
    }
    if (boundary.between) {
      throw check.type(`${name}.between needs the side of a grid; tag that stretch with withTags()`);
    }
    if (kind === "level" && boundary.until !== undefined) {
      throw check.type(`${name} cannot let go of a level with finite elements; leave out until, or give incoming`);
    }
    if (kind === "wall") return [];
    const ends = (edge: number): number[] => [...mesh.edges.nodes.subarray(2 * edge, 2 * edge + 2)];
    const nodes = [...new Set(edges.flatMap(ends))];
    const parameters = new Parameters(planeGrid({ size: [nodes.length, 1], extent: [nodes.length, 1] }));
    const reach = { pointFor: (i: number, j: number) => [i, j] as const, position: nodeSites(mesh, nodes).position };
    const { values, until } = outerTerms(name, boundary, parameters, reach, check);
    requireSubcritical([{ name, kind, values }], check);
    const conveyance = edges.reduce(
      (sum, edge) =>
        ends(edge).reduce((sum, node) => sum + Math.hypot(...normalOf(mesh, edge)) / 2 * depth[node] ** (5 / 3), sum),
      0,
    );
    const share = parameters.cells(`${name} width`, (at) => depth[nodes[at]] ** (5 / 3) / conveyance);
    const equations = `
      level = ${values.level ?? 0} + 2 * ${values.incoming ?? 0}
      velocity = ${values.velocity ?? 0}
      inflow = ${share} * ${values.discharge ?? 0}`;
    const terms = new Terms(parameters, equations, ["level", "velocity", "inflow"], check);
    const radiates = ["incoming", "flather", "radiation"].includes(kind), open = terms.open.bind(terms);
    return [{ edges, nodes, holdsLevel: kind === "level", radiates, until, open, terms, summary: `${tag} ${kind}` }];
  });
}
