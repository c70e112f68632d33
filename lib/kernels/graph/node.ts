import type { OperationName } from "./operations.ts";

/** Set in {@linkcode Node.varies} where a value differs from point to point. */
export const IN_SPACE = 1;
/** Set where it differs from step to step. */
export const IN_TIME = 2;
/** Set where it depends on the fields. */
export const WITH_STATE = 4;

/** The kinds of node that take their value from outside the graph, with how each varies. */
export const SOURCES = {
  /** The number `value`. */
  constant: 0,
  /** The time at the start of the step. */
  time: IN_TIME,
  /** The length of the step. */
  timeStep: IN_TIME,
  /** The system's signal number `value`, at the time that is its argument. */
  signal: IN_TIME,
  /** The system's coefficient number `value`. */
  coefficient: IN_SPACE,
  /** The system's forcing number `value`, at the time that is its argument. */
  forcing: IN_SPACE | IN_TIME,
  /** The system's field number `value`. */
  field: IN_SPACE | IN_TIME | WITH_STATE,
  /** The same field at the lagged level. */
  laggedField: IN_SPACE | IN_TIME | WITH_STATE,
  /** The time of the lagged level. */
  laggedTime: IN_TIME,
  /** On a mesh: one of its arguments at another triangle or edge, as link number `value` picks them. */
  gather: IN_SPACE,
  /** The program's array number `value`. */
  array: IN_SPACE | IN_TIME | WITH_STATE,
  /** After hoisting: the kernel's number `value`, the same at every point. */
  uniform: IN_TIME,
  /** After hoisting: the kernel's table number `value`, which has a row of values for each grid row. */
  table: IN_SPACE,
  /** After hoisting: a table that has a single value for each grid row. */
  rowValue: IN_SPACE,
} as const;

/** A kind of node that takes its value from outside the graph. */
export type SourceName = keyof typeof SOURCES;

/** A displacement in whole cells, one entry per axis. */
export type Offset = readonly [di: number, dj: number];

/** No displacement. */
export const HERE: Offset = [0, 0];

/**
 * One value at every grid point. Equal expressions are the same object. A `shift` is its argument at an offset, and an
 * `implicit` marks its argument as a term for the implicit part of a scheme.
 */
export interface Node {
  readonly id: number;
  readonly kind: OperationName | SourceName | "shift" | "implicit";
  readonly args: readonly Node[];
  /** The value of a constant, or the index of another source. */
  readonly value: number;
  readonly offset: Offset;
  /** How the value varies, as bits. */
  readonly varies: number;
  /** Whether the value is true or false, rather than a number. */
  readonly condition: boolean;
}

/** Whether a node takes its value from outside the graph. */
export function isSource(node: Node): boolean {
  return Object.hasOwn(SOURCES, node.kind);
}

/** Every node that the roots need, each after its arguments. The arguments of a node that is `opaque` are left out. */
export function inOrder(roots: readonly Node[], opaque: (node: Node) => boolean = () => false): Node[] {
  const order = new Set<Node>();
  const pending = roots.map((node) => ({ node, opened: false })).reverse();
  while (pending.length > 0) {
    const { node, opened } = pending.pop()!;
    if (order.has(node)) continue;
    if (opened || opaque(node)) order.add(node);
    else pending.push({ node, opened: true }, ...node.args.map((arg) => ({ node: arg, opened: false })).reverse());
  }
  return [...order];
}

/** Computes something for each root from the same thing for its arguments, once per node. */
export function fold<T>(
  roots: readonly Node[],
  visit: (node: Node, args: T[]) => T,
  opaque: (node: Node) => boolean = () => false,
): T[] {
  const results = new Map<Node, T>();
  for (const node of inOrder(roots, opaque)) {
    results.set(node, visit(node, opaque(node) ? [] : node.args.map((arg) => results.get(arg)!)));
  }
  return roots.map((root) => results.get(root)!);
}

/** A rectangle of offsets, limits included. */
export interface Reach {
  readonly low: Offset;
  readonly high: Offset;
}

/** The rectangle that holds two others. */
export function union(a: Reach, b: Reach): Reach {
  return {
    low: [Math.min(a.low[0], b.low[0]), Math.min(a.low[1], b.low[1])],
    high: [Math.max(a.high[0], b.high[0]), Math.max(a.high[1], b.high[1])],
  };
}

/** A rectangle moved by an offset. */
export function moved({ low, high }: Reach, [di, dj]: Offset): Reach {
  return { low: [low[0] + di, low[1] + dj], high: [high[0] + di, high[1] + dj] };
}

/** For each node, the offsets at which it is needed in order to compute the roots at one point. */
export function reaches(roots: readonly Node[]): Map<Node, Reach> {
  const needed = new Map<Node, Reach>(roots.map((root) => [root, { low: HERE, high: HERE }]));
  for (const node of inOrder(roots).reverse()) {
    const reach = moved(needed.get(node)!, node.offset);
    for (const arg of node.args) needed.set(arg, union(needed.get(arg) ?? reach, reach));
  }
  return needed;
}

/** The farthest that any of some rectangles goes along each axis. */
export function farthest(rectangles: Iterable<Reach>): Offset {
  let all: Reach = { low: HERE, high: HERE };
  for (const reach of rectangles) all = union(all, reach);
  return [Math.max(-all.low[0], all.high[0]), Math.max(-all.low[1], all.high[1])];
}
