import type { Graph } from "./graph.ts";
import { fold, type Node, WITH_STATE } from "./node.ts";

/** A tendency as the sum of its unmarked and its marked terms. Neither holds a marker. */
export interface Parts {
  readonly all: Node;
  readonly explicit: Node;
  readonly implicit: Node;
}

/** Which arguments an operation is linear in, all at once, given those that hold a marker. */
function linearIn(node: Node, marked: readonly boolean[]): readonly boolean[] | undefined {
  const fixed = (index: number): boolean => !marked[index] && (node.args[index].varies & WITH_STATE) === 0;
  switch (node.kind) {
    case "add":
    case "subtract":
    case "shift":
      return [true, true];
    case "multiply":
      return fixed(0) || fixed(1) ? marked : undefined;
    case "divide":
      return fixed(1) ? marked : undefined;
    case "select":
      return fixed(0) ? [false, true, true] : undefined;
  }
}

/** Splits a tendency at its `implicit` markers; `undefined` if one sits inside something nonlinear. */
export function partsOf(graph: Graph, tendency: Node): Parts | undefined {
  const zero = graph.constant(0);
  return fold<Parts | undefined>([tendency], (node, maybe) => {
    if (maybe.includes(undefined)) return undefined;
    const args = maybe as Parts[];
    if (node.kind === "implicit") return { all: args[0].all, explicit: zero, implicit: args[0].all };
    const all = graph.rebuild(node, args.map((arg) => arg.all));
    const marked = args.map((arg) => arg.implicit !== zero);
    if (!marked.includes(true)) return { all, explicit: all, implicit: zero };
    const linear = linearIn(node, marked);
    if (!linear) return undefined;
    const part = (which: keyof Parts): Node =>
      graph.rebuild(node, args.map((arg, k) => arg[linear[k] ? which : "all"]));
    return { all, explicit: part("explicit"), implicit: part("implicit") };
  })[0];
}
