import type { Graph } from "../graph/graph.ts";
import { fold, IN_SPACE, inOrder, isSource, type Node, type Offset } from "../graph/node.ts";
import { type OperationName, OPERATIONS } from "../graph/operations.ts";

/** The cost of reading a value from a row, beside an addition. */
const LOAD = 0.5;
/** The most work worth repeating to save a rolling row. */
const WORTH_REPEATING = 5;

/**
 * Recomputes cheap values at each offset where they are needed, rather than keeping them in rows. Afterwards every
 * shift applies to a source, or to a value that is worth keeping.
 */
export function inlineCheapShifts(graph: Graph, roots: readonly Node[]): Node[] {
  const order = inOrder(roots);
  const [shifts, usedInPlace] = [new Map<Node, number>(), new Set(roots)];
  for (const node of order) {
    if (node.kind === "shift") shifts.set(node.args[0], (shifts.get(node.args[0]) ?? 0) + 1);
    else for (const arg of node.args) usedInPlace.add(arg);
  }

  const kept = new Set<Node>();
  const costs = new Map<Node, number>();
  for (const node of order) {
    let cost = [...new Set(node.args)].reduce((sum, arg) => sum + costs.get(arg)!, 0);
    if (isSource(node)) cost = node.varies & IN_SPACE && node.kind !== "rowValue" ? LOAD : 0;
    else if (node.kind !== "shift") cost += OPERATIONS[node.kind as OperationName].cost;
    const repeats = Math.max(1, (shifts.get(node) ?? 0) - Number(!usedInPlace.has(node)));
    if (shifts.has(node) && !isSource(node) && repeats * cost > WORTH_REPEATING) kept.add(node);
    costs.set(node, kept.has(node) ? LOAD : cost);
  }

  const stops = new Set<Node>();
  const isRead = (node: Node): boolean => isSource(node) || stops.has(node) || node.kind === "shift";
  const pushDown = (root: Node, offset: Offset): Node =>
    fold<Node>(
      [root],
      (node, args) => isRead(node) ? graph.rawShift(node, offset) : graph.raw(node.kind, args),
      isRead,
    )[0];
  return fold<Node>(roots, (node, args) => {
    if (node.kind === "shift") return pushDown(args[0], node.offset);
    const rebuilt = isSource(node) ? node : graph.raw(node.kind, args);
    if (kept.has(node)) stops.add(rebuilt);
    return rebuilt;
  });
}
