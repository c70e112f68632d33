/** Lays the `boundaries` option out on a mesh, by tag. */
import type { TriangleMesh } from "../../grids/mod.ts";
import { type Checks, show, suggest } from "../../support/mod.ts";

/** One entry of the option. */
export interface Tagged<Value> {
  readonly tag: string;
  /** The option as the user typed it. */
  readonly name: string;
  readonly value: Value;
  /** Its edges on the boundary, less those that an earlier entry took. */
  readonly edges: readonly number[];
  /** The one of them that a point lies on, away from its ends; `undefined` if none. It serves any refinement of the mesh. */
  edgeAt(x: number, y: number): number | undefined;
}

/** The boundary edge under a point, by the corner opposite to it, whose weight is the least. */
function boundaryEdgeAt(mesh: TriangleMesh, x: number, y: number): number | undefined {
  const found = mesh.locate(x, y);
  if (!found) return undefined;
  const least = Math.min(...found.weights);
  return least < 1e-6 ? mesh.edges.ofTriangle[3 * found.triangle + (found.weights.indexOf(least) + 1) % 3] : undefined;
}

/** The entries that were given, in order. A tag that the mesh does not have on its boundary is an error. */
export function taggedBoundaries<Value>(
  mesh: TriangleMesh,
  given: Readonly<Record<string, Value | undefined>> = {},
  check: Checks,
): Tagged<Value>[] {
  const [tags, taken] = [Object.keys(mesh.tags), new Set<number>()];
  return Object.entries(check.record("boundaries", given)).flatMap(([tag, value]) => {
    if (!tags.includes(tag)) {
      const hint = tags.length > 0 ? suggest(tag, tags) : "it has none, so add some with withTags()";
      throw check.range(`boundaries names ${show(tag)}, which is no tag of the mesh; ${hint}`);
    }
    if (value === undefined) return [];
    const name = `boundaries.${tag}`;
    const own = new Set([...mesh.tags[tag]].filter((edge) => edge >= mesh.edges.innerCount && !taken.has(edge)));
    if (own.size === 0) {
      throw check.range(
        `${name} holds no boundary edge of its own: the tag lies inside the mesh, or earlier entries cover it`,
      );
    }
    for (const edge of own) taken.add(edge);
    const edgeAt = (x: number, y: number): number | undefined => {
      const edge = boundaryEdgeAt(mesh, x, y);
      return own.has(edge!) ? edge : undefined;
    };
    return [{ tag, name, value, edges: [...own], edgeAt }];
  });
}

/** A quantity that is 1 on an entry's edges, and 0 on the rest of the boundary. */
export function markOf({ edgeAt }: Tagged<unknown>): (x: number, y: number) => number {
  return (x, y) => Number(edgeAt(x, y) !== undefined);
}
