/** Naming stretches of a mesh's boundary by where they lie. */
import { type Checks, show } from "../support/mod.ts";
import type { TriangleMesh } from "./triangle_mesh.ts";

/** Names for stretches of boundary. An edge gets the first name whose test holds at its middle, and loses any other. */
export type BoundaryTags = Readonly<Record<string, (x: number, y: number) => boolean>>;

/** The tags of a mesh as pairs of nodes, after the tests have claimed their edges. */
export function retagged(mesh: TriangleMesh, tests: BoundaryTags, check: Checks): Record<string, number[]> {
  const { x, y, edges: { nodes, innerCount, count } } = mesh;
  const tags = new Map(Object.entries(mesh.tags).map(([name, edges]) => [name, new Set(edges)]));
  const free = new Set(Array.from({ length: count - innerCount }, (_, k) => innerCount + k));
  for (const [name, test] of Object.entries(check.record("tags", tests))) {
    if (typeof test !== "function") {
      throw check.type(`tags.${name} must be a function of (x, y) that is true on that boundary, got ${show(test)}`);
    }
    const claimed = [...free].filter((edge) => {
      const a = nodes[2 * edge], b = nodes[2 * edge + 1];
      return test(x[a] + mesh.eastward(x[a], x[b]) / 2, (y[a] + y[b]) / 2);
    });
    if (claimed.length === 0) {
      throw check.range(
        `tags.${name} claims no edge of the boundary; it is tried at each edge's middle, so allow a margin`,
      );
    }
    for (const edges of [free, ...tags.values()]) for (const edge of claimed) edges.delete(edge);
    tags.set(name, new Set([...tags.get(name) ?? [], ...claimed]));
  }
  return Object.fromEntries(
    [...tags].filter(([, { size }]) => size > 0)
      .map(([name, edges]) => [name, [...edges].flatMap((edge) => [nodes[2 * edge], nodes[2 * edge + 1]])]),
  );
}
