/** Where the values of an array model lie on a triangle mesh. */
import { DEGREE, EARTH_RADIUS, type Field, formatPoint, MeshField, type TriangleMesh } from "../../grids/mod.ts";
import { type Checks, digest, formatLength, show, warn } from "../../support/mod.ts";
import type { Layout, Points } from "./layout.ts";

/** A gauge moves to the shore from at most this many lengths of the nearest edge outside the mesh. */
const FURTHEST_MOVE = 3;
/** Within this share of that length it may be on a curved shore that the edge cuts off, and moves without a word. */
const SILENT_MOVE = 0.1;

/** The layout of a mesh. */
export function meshLayout(mesh: TriangleMesh): Layout {
  // In single precision, as two machines may make a mesh differently in its last bits.
  const fingerprint = digest([new Float32Array(mesh.x), new Float32Array(mesh.y), mesh.triangles]);
  const summary = `mesh of ${mesh.triangleCount} triangles`;
  return {
    domain: mesh,
    summary,
    cells: mesh.triangleCount,
    shape: { mesh: `${summary} (fingerprint ${fingerprint})` },
  };
}

/** Where a gauge stands: as asked, or if that is just outside the mesh, on the nearest shore. */
function inWater(mesh: TriangleMesh, name: string, [east, north]: readonly number[], check: Checks): [number, number] {
  if (mesh.locate(east, north)) return [east, north];
  const { x, y, geographic, edges: { nodes, innerCount, count } } = mesh;
  const stretch = geographic ? Math.cos(north * DEGREE) : 1;
  let nearest = { distance: Infinity, length: 0, point: [east, north] as [number, number] };
  for (let edge = innerCount; edge < count; edge++) {
    const a = nodes[2 * edge], b = nodes[2 * edge + 1], ux = stretch * mesh.eastward(x[a], x[b]), uy = y[b] - y[a];
    const px = stretch * mesh.eastward(x[a], east), py = north - y[a], length = Math.hypot(ux, uy);
    const share = Math.min(1, Math.max(0, (px * ux + py * uy) / length ** 2));
    const distance = Math.hypot(px - share * ux, py - share * uy);
    if (distance >= nearest.distance) continue;
    // A hair inside, so that rounding does not leave it outside.
    const along = Math.min(1 - 1e-6, Math.max(1e-6, share));
    nearest = { distance, length, point: [x[a] + (along * ux - 1e-9 * uy) / stretch, y[a] + along * uy + 1e-9 * ux] };
  }
  const { distance, length, point } = nearest, gauge = `${show(name)} at ${formatPoint(east, north)}`;
  const moved = `${formatLength(distance * (geographic ? EARTH_RADIUS * DEGREE : 1))}`;
  if (distance > FURTHEST_MOVE * length || !mesh.locate(...point)) {
    throw check.range(`gauge ${gauge} is outside the water, which is ${moved} away at ${formatPoint(...point)}`);
  }
  if (distance > SILENT_MOVE * length) {
    warn(
      `Gauge ${gauge} is on land: moved ${moved} to the shore, at ${
        formatPoint(...point)
      }; give that position to silence this`,
    );
  }
  return point;
}

/** The nodes or the triangles of a mesh. A gauge reads them as `MeshField.at` does. */
export function meshPoints(mesh: TriangleMesh, location: "node" | "triangle"): Points {
  const corners = (triangle: number): number[] => [...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3)];
  return {
    width: location === "node" ? mesh.nodeCount : mesh.triangleCount,
    position(index): number[] {
      const nodes = location === "node" ? [index] : corners(index), west = mesh.x[nodes[0]];
      const mean = (of: (node: number) => number): number =>
        nodes.reduce((sum, node) => sum + of(node), 0) / nodes.length;
      return [west + mean((node) => mesh.eastward(west, mesh.x[node])), mean((node) => mesh.y[node])];
    },
    field: (values, label) => new MeshField(mesh, { location, values, ...label }) as unknown as Field,
    gauge(name, asked, check): ReturnType<Points["gauge"]> {
      const position = inWater(mesh, name, check.numbers(`gauges.${name}`, asked, {}, 2), check);
      const { triangle, weights } = mesh.locate(...position)!;
      return {
        position,
        weights: location === "node" ? corners(triangle).map((node, k) => [node, weights[k]]) : [[triangle, 1]],
      };
    },
  };
}
