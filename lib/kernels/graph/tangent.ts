import type { Graph } from "./graph.ts";
import { fold, type Node, WITH_STATE } from "./node.ts";
import type { OperationName } from "./operations.ts";

/**
 * The changes of some values, to first order, as new nodes.
 *
 * @param changeOf The change of each source that depends on the state; `undefined` for any other node.
 */
export function tangentsOf(graph: Graph, roots: readonly Node[], changeOf: (node: Node) => Node | undefined): Node[] {
  const [zero, one] = [graph.constant(0), graph.constant(1)];
  const op = (kind: OperationName, ...args: Node[]): Node => graph.apply(kind, ...args);
  const times = (a: Node, b: Node): Node => op("multiply", a, b);
  // A root has no slope at zero; there it multiplies a vanishing value, as in quadratic drag.
  const over = (a: Node, b: Node): Node =>
    a === zero ? zero : op("select", op("equal", b, zero), zero, op("divide", a, b));
  return fold<Node>(roots, (node, [da, db, dc]) => {
    if ((node.varies & WITH_STATE) === 0 || node.condition) return zero;
    const [a, b] = node.args;
    const rules: Partial<Record<Node["kind"], () => Node>> = {
      shift: () => graph.shift(da, node.offset),
      add: () => op("add", da, db),
      subtract: () => op("subtract", da, db),
      multiply: () => op("add", times(da, b), times(a, db)),
      divide: () => op("divide", op("subtract", da, times(node, db)), b),
      abs: () => op("select", op("less", a, zero), graph.negate(da), da),
      min: () => op("select", op("less", b, a), db, da),
      max: () => op("select", op("less", a, b), db, da),
      select: () => op("select", a, db, dc),
      sqrt: () => over(da, op("add", node, node)),
      cbrt: () => over(da, times(graph.constant(3), times(node, node))),
      exp: () => times(node, da),
      log: () => op("divide", da, a),
      sin: () => times(op("cos", a), da),
      cos: () => graph.negate(times(op("sin", a), da)),
      tan: () => times(op("add", one, times(node, node)), da),
      tanh: () => times(op("subtract", one, times(node, node)), da),
      atan: () => op("divide", da, op("add", one, times(a, a))),
      pow: () => times(node, op("add", times(b, over(da, a)), times(op("log", a), db))),
    };
    const change = changeOf(node) ?? rules[node.kind]?.();
    if (change) return change;
    throw new Error(`Cannot differentiate the equations: there is no rule for "${node.kind}"`);
  });
}
