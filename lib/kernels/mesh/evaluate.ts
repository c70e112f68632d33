/** A graph evaluated on a whole mesh, an array for each node. It serves outputs, and is the oracle for the kernels. */
import type { MeshGeometry } from "../../grids/mod.ts";
import { IN_SPACE, inOrder, type Node } from "../graph/node.ts";
import { isOperation, type OperationName, OPERATIONS } from "../graph/operations.ts";
import { expression } from "../runtime/reference.ts";
import { CELLS, countOf, LINKS } from "./links.ts";
import type { MeshSystem } from "./read_mesh_system.ts";

/** The mesh, moment and state at which to evaluate. */
export interface MeshSource {
  readonly geometry: MeshGeometry;
  readonly time: number;
  readonly dt: number;
  /** A field, or a program's array, by its number. */
  array(index: number): Float64Array;
}

/** The domain that a node's values belong to. One that is the same everywhere counts as in the triangles. */
export function domainOfNode(system: MeshSystem, node: Node): number {
  while (isOperation(node.kind) && node.varies & IN_SPACE) node = node.args.find((arg) => arg.varies & IN_SPACE)!;
  if (node.kind === "gather") return LINKS[node.value].at;
  const inputs = node.kind === "coefficient" ? system.coefficients : node.kind === "forcing" ? system.forcings : [];
  return inputs[node.value]?.domain ?? CELLS;
}

type Values = number | Float64Array;
type Loop = (out: Float64Array, ...args: Values[]) => Float64Array;
const loops = new Map<string, Loop>();

function applied(operation: OperationName, args: readonly Values[]): Values {
  const first = args.find((arg) => typeof arg !== "number");
  if (!first) return OPERATIONS[operation].evaluate(...args as [number, number, number]);
  const terms = args.map((arg, k) => typeof arg === "number" ? `p${k}` : `p${k}[i]`);
  const key = `${operation} ${terms}`;
  if (!loops.has(key)) {
    const body = `for (let i = 0; i < out.length; i++) out[i] = ${expression(operation, terms)}; return out;`;
    loops.set(key, new Function("out", "p0", "p1", "p2", body) as Loop);
  }
  return loops.get(key)!(new Float64Array(first.length), ...args);
}

/** The tables and readers of each mesh, kept as long as it is. */
const kept = new WeakMap<MeshGeometry, WeakMap<object, unknown>>();

function onceFor<T>(geometry: MeshGeometry, key: object, make: () => T): T {
  const known = kept.get(geometry) ?? kept.set(geometry, new WeakMap()).get(geometry)!;
  return (known.get(key) ?? known.set(key, make()).get(key)) as T;
}

/** A node that has no arguments but a time, and that reads no state. */
function input(system: MeshSystem, { kind, value }: Node, when: number, source: Omit<MeshSource, "array">): Values {
  const { geometry, time, dt } = source;
  const [coefficient, forcing] = [system.coefficients[value], system.forcings[value]];
  if (kind === "coefficient") return onceFor(geometry, coefficient, () => coefficient.values(geometry));
  if (kind === "forcing") return onceFor(geometry, forcing, () => forcing.open(geometry))(when);
  if (kind === "signal") return system.signals[value].at(when);
  return kind === "constant" ? value : kind === "timeStep" ? dt : time;
}

const readsState = ({ kind }: Node): boolean => kind === "field" || kind === "laggedField" || kind === "array";

/** The values of some nodes at every member of their domains, in new arrays. */
export function evaluateOnMesh(system: MeshSystem, roots: readonly Node[], source: MeshSource): Float64Array[] {
  const { geometry } = source;
  const [nodes, values, lastUser] = [inOrder(roots), new Map<Node, Values>(), new Map<Node, Node | undefined>()];
  for (const node of nodes) for (const arg of node.args) lastUser.set(arg, node);
  for (const root of roots) lastUser.delete(root);
  const evaluate = (node: Node, args: Values[]): Values => {
    if (isOperation(node.kind)) return applied(node.kind, args);
    if (readsState(node)) return source.array(node.value);
    if (node.kind === "forcing") return (input(system, node, args[0] as number, source) as Float64Array).slice();
    if (node.kind !== "gather") return input(system, node, args[0] as number, source);
    const { at, pick } = LINKS[node.value];
    const out = new Float64Array(countOf(geometry.mesh, at));
    for (let member = 0; member < out.length; member++) {
      const picked = pick(geometry, member), part = args[picked & 3];
      out[member] = typeof part === "number" ? part : part[picked >> 2];
    }
    return out;
  };
  for (const node of nodes) {
    values.set(node, evaluate(node, node.args.map((arg) => values.get(arg)!)));
    for (const arg of node.args) if (lastUser.get(arg) === node) values.delete(arg);
  }
  return roots.map((root) => {
    const value = values.get(root)!;
    return typeof value === "number" ? new Float64Array(geometry.mesh.triangleCount).fill(value) : value.slice();
  });
}

/** Makes the function that evaluates a node in one triangle, which touches no more of the mesh than it must. */
export function triangleReader(
  system: MeshSystem,
  root: Node,
  source: Omit<MeshSource, "array"> & { fieldAt(field: number, cell: number): number },
): (cell: number) => number {
  const known = new Map<string, number>();
  const evaluate = (node: Node, member: number): number => {
    if (readsState(node)) return source.fieldAt(node.value, member);
    if (node.kind === "gather") {
      const picked = LINKS[node.value].pick(source.geometry, member);
      return at(node.args[picked & 3], picked >> 2);
    }
    const [a, b, c] = node.args.map((arg) => at(arg, member));
    const value = isOperation(node.kind) ? OPERATIONS[node.kind].evaluate(a, b, c) : input(system, node, a, source);
    return typeof value === "number" ? value : value[member];
  };
  const at = (node: Node, member: number): number => {
    const key = `${node.id} ${member}`;
    return known.get(key) ?? known.set(key, evaluate(node, member)).get(key)!;
  };
  return (cell) => {
    known.clear();
    return at(root, cell);
  };
}
