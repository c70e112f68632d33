/** The Jacobian of a value as a stencil: how much it changes with each nearby value of each field. */
import type { Graph } from "./graph.ts";
import { HERE, inOrder, type Node, type Offset, WITH_STATE } from "./node.ts";
import { tangentsOf } from "./tangent.ts";

/** The derivative by one field at one offset. */
export interface Coupling {
  readonly field: number;
  readonly offset: Offset;
  readonly weight: Node;
}

/** Couplings of which no two share both field and offset. */
export type Stencil = readonly Coupling[];

/** The sum of some stencils. */
export function sumOfStencils(graph: Graph, stencils: readonly Stencil[]): Stencil {
  const merged = new Map<string, Coupling>();
  for (const { field, offset, weight } of stencils.flat()) {
    const key = `${field} ${offset}`;
    const sum = graph.apply("add", merged.get(key)?.weight ?? graph.constant(0), weight);
    merged.set(key, { field, offset, weight: sum });
  }
  return [...merged.values()].filter(({ weight }) => weight !== graph.constant(0));
}

/** The stencil of a value some cells away, times a factor here. */
export function movedStencil(graph: Graph, stencil: Stencil, [di, dj]: Offset, factor: Node): Stencil {
  return stencil.map(({ field, offset, weight }) => ({
    field,
    offset: [offset[0] + di, offset[1] + dj],
    weight: graph.apply("multiply", factor, graph.shift(weight, [di, dj])),
  }));
}

const depends = (node: Node): boolean => (node.varies & WITH_STATE) !== 0 && !node.condition;

/**
 * The stencils of some values of a graph, with lagged fields counted as present ones. The arithmetic between two shifts
 * is differentiated backwards, so a flux costs one pass however many values it reads.
 */
export function stencilsOf(graph: Graph, roots: readonly Node[]): Stencil[] {
  const [zero, one] = [graph.constant(0), graph.constant(1)];
  const shifted = new Set(inOrder(roots).flatMap(({ kind, args }) => kind === "shift" ? args : []));
  // A mask must choose between weights rather than multiply them, as what it hides may be NaN.
  const isMask = ({ kind, args }: Node): boolean => kind === "select" && (args[0].varies & WITH_STATE) === 0;
  const isLeaf = (node: Node): boolean => shifted.has(node) || node.kind === "shift" || isMask(node) || !node.args[0];

  const slope = (node: Node, by: Node): Node =>
    tangentsOf(graph, [node], (other) => other === node ? undefined : other === by ? one : zero)[0];

  const backwards = (top: Node): Stencil => {
    const stops = (node: Node): boolean => !depends(node) || (node !== top && isLeaf(node));
    const [shares, found] = [new Map([[top, one]]), [] as Stencil[]];
    for (const node of inOrder([top], stops).filter(depends).reverse()) {
      const share = shares.get(node) ?? zero;
      if (stops(node)) found.push(movedStencil(graph, stencil(node), HERE, share));
      for (const arg of stops(node) ? [] : new Set(node.args.filter(depends))) {
        const gain = node.kind !== "select"
          ? graph.apply("multiply", share, slope(node, arg))
          : graph.apply("select", node.args[0], ...node.args.slice(1).map((side) => side === arg ? share : zero));
        shares.set(arg, graph.apply("add", shares.get(arg) ?? zero, gain));
      }
    }
    return sumOfStencils(graph, found);
  };

  const derive = (node: Node): Stencil => {
    if (!depends(node)) return [];
    if (node.args.length === 0) return [{ field: node.value, offset: HERE, weight: one }];
    if (node.kind === "shift") return movedStencil(graph, stencil(node.args[0]), node.offset, one);
    if (!isMask(node)) return backwards(node);
    const [mask, ...sides] = node.args;
    return sumOfStencils(
      graph,
      sides.map((side, k) =>
        stencil(side).map(({ weight, ...where }) => (
          { ...where, weight: graph.apply("select", mask, k === 0 ? weight : zero, k === 0 ? zero : weight) }
        ))
      ),
    );
  };

  const known = new Map<Node, Stencil>();
  const stencil = (node: Node): Stencil => {
    if (!known.has(node)) known.set(node, derive(node));
    return known.get(node)!;
  };
  return roots.map(stencil);
}
