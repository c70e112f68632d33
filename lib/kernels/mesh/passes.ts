/** Sorts a program on a mesh into passes: loops over triangles or edges, each gathering only what earlier ones wrote. */
import { cubeRoot } from "../compile/cube_root.ts";
import type { Program } from "../compile/program.ts";
import { Graph } from "../graph/graph.ts";
import { IN_SPACE, type Node } from "../graph/node.ts";
import { isOperation } from "../graph/operations.ts";
import { domainOfNode } from "./evaluate.ts";
import { BOUNDARY, CELLS, LINKS } from "./links.ts";
import type { MeshSystem } from "./read_mesh_system.ts";

/** A node in one domain. */
export interface Value {
  readonly node: Node;
  readonly domain: number;
  /** A `copy` puts an input where it can be gathered. Inputs are read afresh by every pass, and belong to none. */
  readonly role: "input" | "copy" | "gather" | "operation";
  readonly args: readonly Value[];
  /** How many gathers lie between it and the end of the sweep. */
  stage: number;
  /** In how many rings round a tile it is needed. */
  rings: number;
}

/** One loop over the members of a domain in a tile and some rings round it. */
export interface MeshPass {
  readonly domain: number;
  readonly rings: number;
  /** Each after its arguments. */
  readonly values: readonly Value[];
}

/** The roots of a program, and every value that they need, each after its arguments. */
function valuesOf(system: MeshSystem, { results, reductions }: Program): [roots: Value[], order: Value[]] {
  const [graph, known, order] = [new Graph(), new Map<string, Value>(), [] as Value[]];
  const once = (node: Node, domain: number, role: Value["role"], args: () => Value[]): Value => {
    const key = `${node.id} ${domain} ${role}`;
    if (!known.has(key)) {
      known.set(key, { node, domain, role, args: args(), stage: 0, rings: 0 });
      if (role !== "input") order.push(known.get(key)!);
    }
    return known.get(key)!;
  };
  const valueOf = (node: Node, domain: number): Value => {
    if (node.kind === "gather") {
      return once(node, domain, "gather", () => node.args.map((arg, k) => placed(arg, LINKS[node.value].parts[k])));
    }
    if (!(node.varies & IN_SPACE) || !isOperation(node.kind)) return once(node, domain, "input", () => []);
    if (node.kind === "cbrt") return valueOf(cubeRoot(graph, node.args[0], (value) => graph.constant(value)), domain);
    return once(node, domain, "operation", () => node.args.map((arg) => valueOf(arg, domain)));
  };
  const placed = (node: Node, domain: number): Value => {
    const value = valueOf(node, domain);
    return value.role === "input" ? once(node, domain, "copy", () => [value]) : value;
  };
  const nodes = [...results, ...reductions.map(({ value }) => value)];
  return [nodes.map((node) => placed(node, domainOfNode(system, node))), order];
}

/** Everything runs as late as it can. Reductions over the boundary come last, as they may read the results. */
function setLatest(roots: readonly Value[], order: readonly Value[]): void {
  for (const root of roots) root.stage = Number(root.domain !== BOUNDARY);
  for (const { node, role, args, stage, rings } of order.toReversed()) {
    for (const arg of args) {
      const widens = role === "gather" && LINKS[node.value].widens && arg.domain === CELLS;
      arg.stage = Math.max(arg.stage, stage + Number(role === "gather"));
      arg.rings = Math.max(arg.rings, rings + Number(widens));
    }
  }
}

/**
 * Then work moves up to its arguments, so that few values pass from loop to loop and an edge's flux is found in one. The
 * first pass over triangles attracts nothing: it is the widest, and what is built on it alone would all have to be kept.
 */
function moveUp(order: readonly Value[]): void {
  const stages = [0, 1, 2].map((domain) =>
    [...new Set(order.filter((one) => one.domain === domain).map(({ stage }) => stage))].sort((a, b) => b - a)
  );
  for (const value of order) {
    const { role, domain } = value;
    const computed = value.args.filter((arg) => arg.role !== "input").map(({ stage }) => stage);
    if (domain === CELLS && role === "gather") continue;
    if (domain === CELLS && computed.every((stage) => stage === stages[CELLS][0])) continue;
    const earliest = Math.min(...computed) - Number(role === "gather");
    value.stage = stages[domain].find((stage) => stage <= earliest)!;
  }
}

/** The passes of a program in the order they run, and its results and then its reductions. */
export function planMeshPasses(system: MeshSystem, program: Program): { passes: MeshPass[]; roots: Value[] } {
  const [computed, order] = valuesOf(system, program);
  setLatest(computed, order);
  moveUp(order);
  // What is stored or reduced must come from a pass over the tile alone.
  const roots = computed.map((value): Value => (
    { ...value, role: "copy", args: [value], stage: Number(value.domain !== BOUNDARY), rings: 0 }
  ));
  const groups = Map.groupBy([...order, ...roots], ({ stage, domain }) => 3 * stage + domain);
  const passes = [...groups].sort(([a], [b]) => b - a).map(([, values]) => (
    { domain: values[0].domain, rings: values.reduce((most, { rings }) => Math.max(most, rings), 0), values }
  ));
  return { passes, roots };
}
