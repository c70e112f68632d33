/**
 * The equation language on a mesh. An expression is evaluated in a triangle, on one of its three sides, or on an edge.
 * What belongs to a triangle also holds on its sides. Parameters are sampled at centroids and at the middles of edges.
 *
 * | Word                                | Where it stands | Meaning                                                        |
 * | ----------------------------------- | --------------- | -------------------------------------------------------------- |
 * | `total(a)`, `most(a)`, `least(a)`   | triangle        | Over the three sides                                           |
 * | `next(a)`                           | side            | On the next side, counter-clockwise                            |
 * | `beyond(a, ghost)`                  | side            | In the neighbour; on the boundary, `ghost` as the edge sees it |
 * | `share(a, b)`                       | side            | The edge's `a` for its left triangle and `b` for its right     |
 * | `left(a)`, `right(a)`               | edge            | On the two sides that meet there; on the boundary both inside  |
 * | `atStart(a)`, `atEnd(a)`            | edge            | With parameters sampled at a node                              |
 * | `extrapolated(a)`                   | boundary        | The jump to the mirrored centroid that the neighbours imply    |
 * | `inland(a)`                         | boundary        | The least value in the triangle and its neighbours             |
 * | `onBoundary`                        | edge            | A condition that costs nothing, as the two kinds have own loops |
 */
import type { MeshGeometry } from "../../grids/mod.ts";
import type { Graph } from "../graph/graph.ts";
import { IN_SPACE, type Node } from "../graph/node.ts";
import { type Builtin, type Call, FUNCTIONS } from "../language/builtins.ts";
import { type Site, type Term, term } from "../language/terms.ts";
import { BOUNDARY, CELLS, firstEdge, INNER, linkNumber } from "./links.ts";

/** The places of sites are the three domains, and then the three sides. */
const FIRST_SIDE = 3;

/** A site of a domain. */
export const siteOf = (place: number): Site => ({ place, clear: 0 });
/** The domain that a site's values belong to. */
export const domainOf = ({ place }: Site): number => place >= FIRST_SIDE ? CELLS : place;
/** How far along its edge a site samples parameters. */
export const shareAlong = ({ clear }: Site): number => [0.5, 0, 1][clear];

const sides = (operand: Term): Node[] => [0, 1, 2].map((k) => operand.at(siteOf(FIRST_SIDE + k)));

type Where = "triangle" | "side" | "edge";

/** The error for a word that stands where it means nothing, if it does. */
export function misplaced(where: Where, site: Site): string | undefined {
  const fits = where === "side" ? site.place >= FIRST_SIDE : (where === "edge") === (domainOf(site) !== CELLS);
  return fits
    ? undefined
    : `belongs to ${where === "edge" ? "an edge" : `a ${where}`} of the mesh, and means nothing here`;
}

/** Gives a measure for a member of the domain: a triangle, a side or an edge, by the mesh's own numbers. */
type Measure = (geometry: MeshGeometry, at: number) => number;

/** The geometry that equations can name. Normals lead from left to right, and so out of the mesh. */
export const MEASURES: Readonly<Record<string, readonly [Where, Measure]>> = {
  perArea: ["triangle", ({ areas }, cell) => 1 / areas[cell]],
  /** One over the radius of the inscribed circle. */
  perRadius: [
    "triangle",
    ({ areas, lengths, mesh: { edges: { ofTriangle } } }, cell) =>
      (lengths[ofTriangle[3 * cell]] + lengths[ofTriangle[3 * cell + 1]] + lengths[ofTriangle[3 * cell + 2]]) /
      (2 * areas[cell]),
  ],
  offsetX: ["side", ({ offsets }, side) => offsets[0][side]],
  offsetY: ["side", ({ offsets }, side) => offsets[1][side]],
  weightX: ["side", ({ weights }, side) => weights[0][side]],
  weightY: ["side", ({ weights }, side) => weights[1][side]],
  normalX: ["edge", ({ normals }, edge) => normals[0][edge]],
  normalY: ["edge", ({ normals }, edge) => normals[1][edge]],
  length: ["edge", ({ lengths }, edge) => lengths[edge]],
  gap: ["edge", (geometry, edge) => geometry.gap(edge)],
};

/** Makes the node of a measure at a site. */
export type Measured = (name: string, where: Where, measure: Measure, site: Site) => Node;

/** The mesh's own number for a member of a site's domain. */
export function numbering(where: Where, site: Site, { mesh }: MeshGeometry): (member: number) => number {
  const first = where === "side" ? site.place - FIRST_SIDE : firstEdge(mesh, domainOf(site));
  return where === "side" ? (cell) => 3 * cell + first : (member) => first + member;
}

function gathered(graph: Graph, link: number, parts: readonly Node[]): Node {
  const same = parts.every((part) => part === parts[0]) && !(parts[0].varies & IN_SPACE);
  return same ? parts[0] : graph.source("gather", link, ...parts);
}

/** The functions of the language on a mesh. */
export function meshFunctions(graph: Graph, measured: Measured): Record<string, Builtin> {
  const word = (where: Where, count: number, build: (site: Site, ...args: Term[]) => Node): Builtin => ({
    arity: [count, count],
    takes: "numbers",
    build: ({ args, fail }: Call) =>
      term(undefined, false, (site) => {
        const problem = misplaced(where, site);
        if (problem) throw fail(`this ${problem}`);
        return build(site, ...args);
      }),
  });
  const overSides = (kind: "add" | "max" | "min"): Builtin =>
    word("triangle", 1, (_, a) => sides(a).reduce((sum, value) => graph.apply(kind, sum, value)));
  const fromSide = (name: "left" | "right", { place }: Site, operand: Term): Node => {
    const values = sides(operand);
    const whole = values.every((value) => value === values[0]);
    return gathered(graph, linkNumber(place === INNER ? name : "inside", Number(whole)), whole ? [values[0]] : values);
  };
  const inland = (operand: Term): Node[] =>
    [0, 1].map((k) => gathered(graph, linkNumber("inland", k), [operand.at(siteOf(CELLS))]));
  // Both branches of `onBoundary ? … : …` are built, so these must stand for something on inner edges too.
  const onBoundary = (build: (site: Site, operand: Term) => Node): Builtin =>
    word("edge", 1, (site, a) => site.place === BOUNDARY ? build(site, a) : graph.constant(0));
  const pointwise = Object.entries(FUNCTIONS).filter(([name, { takes }]) => takes === "colocated" || name === "lagged");
  return {
    ...Object.fromEntries(pointwise),
    ...{ total: overSides("add"), most: overSides("max"), least: overSides("min") },
    next: word("side", 1, ({ place }, a) => a.at(siteOf(FIRST_SIDE + (place + 1) % 3))),
    beyond: word(
      "side",
      2,
      ({ place }, a, ghost) =>
        gathered(graph, linkNumber("beyond", place - FIRST_SIDE), [a.at(siteOf(CELLS)), ghost.at(siteOf(BOUNDARY))]),
    ),
    share: word("side", 2, ({ place }, a, b) => {
      const parts = [a.at(siteOf(INNER)), b.at(siteOf(INNER)), a.at(siteOf(BOUNDARY))];
      return gathered(graph, linkNumber("share", place - FIRST_SIDE), parts);
    }),
    left: word("edge", 1, (site, a) => fromSide("left", site, a)),
    right: word("edge", 1, (site, a) => fromSide("right", site, a)),
    atStart: word("edge", 1, ({ place }, a) => a.at({ place, clear: 1 })),
    atEnd: word("edge", 1, ({ place }, a) => a.at({ place, clear: 2 })),
    inland: onBoundary((site, a) => inland(a).reduce((p, q) => graph.apply("min", p, q), fromSide("left", site, a))),
    extrapolated: onBoundary((site, a) =>
      graph.sum(
        inland(a).map((value, k) => {
          const weight: Measure = (geometry, edge) => geometry.extrapolation(geometry.leftSides[edge])[k];
          const jump = graph.apply("subtract", value, fromSide("left", site, a));
          return graph.apply("multiply", measured(`extrapolation ${k}`, "edge", weight, site), jump);
        }),
      )
    ),
  };
}
