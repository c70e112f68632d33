/** Sorts the nodes of a kernel into passes: loops along a row, each reading only what earlier ones wrote. */
import { HERE, inOrder, isSource, type Node, type Offset, type Reach, reaches, union } from "../graph/node.ts";

/** One loop along a row. */
export interface Pass {
  /** The operations it performs, each after its arguments. */
  readonly nodes: readonly Node[];
  /** How many rows it runs ahead of the last pass. */
  readonly lead: number;
  /** How far beyond a tile it must work. */
  readonly reach: Reach;
}

/** The node behind an argument, and the offset at which it is read. */
export function origin(arg: Node): [Node, Offset] {
  return arg.kind === "shift" ? [arg.args[0], arg.offset] : [arg, HERE];
}

/** For each operation, how many passes before the last one it runs. */
function depths(roots: readonly Node[], operations: readonly Node[]): Map<Node, number> {
  const depth = new Map<Node, number>();
  const users = new Map<Node, (Node | undefined)[]>(operations.map((node) => [node, []]));
  const demand = (arg: Node, user: Node | undefined): void => {
    const [source] = origin(arg);
    if (isSource(source)) return;
    const needed = (user ? depth.get(user)! : 0) + Number(source !== arg);
    depth.set(source, Math.max(depth.get(source) ?? 0, needed));
    users.get(source)!.push(source === arg ? user : undefined);
  };
  // First everything runs as late as it can.
  for (const root of roots) demand(root, undefined);
  for (const node of operations.toReversed()) for (const arg of node.args) demand(arg, node);
  // Then an operation moves up to its arguments if that frees one of them from being kept, as in a running sum.
  for (const node of operations) {
    const computed = node.args.filter((arg) => !isSource(origin(arg)[0]));
    const earliest = Math.min(...computed.map((arg) => depth.get(origin(arg)[0])! - Number(arg.kind === "shift")));
    const frees = (arg: Node): boolean =>
      arg.kind !== "shift" && users.get(arg)!.every((user) => user === node || (user && depth.get(user)! >= earliest));
    if (computed.some(frees)) depth.set(node, earliest);
  }
  return depth;
}

/** The passes in the order they run. The last one, which may hold no operation, has the roots to hand. */
export function planPasses(roots: readonly Node[]): Pass[] {
  const operations = inOrder(roots).filter((node) => !isSource(node) && node.kind !== "shift");
  const depth = depths(roots, operations);
  const needed = reaches(roots);
  const count = 1 + [...depth.values()].reduce((most, value) => Math.max(most, value), 0);
  const leads = new Array<number>(count).fill(-Infinity).fill(0, 0, 1);
  const passes: Pass[] = [];
  for (let level = 0; level < count; level++) {
    const nodes = operations.filter((node) => depth.get(node) === level);
    if (level > 0 && nodes.length === 0) continue;
    for (const arg of [...nodes.flatMap((node) => node.args), ...level === 0 ? roots : []]) {
      const [source, [, dj]] = origin(arg);
      const other = depth.get(source) ?? level;
      if (other > level) leads[other] = Math.max(leads[other], leads[level] + dj);
    }
    const reach = level === 0 ? { low: HERE, high: HERE } : nodes.map((node) => needed.get(node)!).reduce(union);
    passes.unshift({ nodes, lead: leads[level], reach });
  }
  return passes;
}
