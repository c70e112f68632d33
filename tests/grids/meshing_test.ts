import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { Field, TriangleMesh, triangleMesh } from "../../mod.ts";
import { renumbered } from "../../lib/grids/mod.ts";

const square = (x, y, side) => [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
const shoelace = (ring) =>
  ring.reduce((sum, [x, y], k) => sum + (ring.at(k - 1)[0] * y - x * ring.at(k - 1)[1]) / 2, 0);
const ends = (mesh, edge) => [...mesh.edges.nodes.subarray(2 * edge, 2 * edge + 2)];
const length = (mesh, edge) => {
  const [a, b] = ends(mesh, edge);
  return Math.hypot(mesh.x[a] - mesh.x[b], mesh.y[a] - mesh.y[b]);
};
const tagged = (mesh, tag) => [...mesh.tags[tag]].reduce((sum, edge) => sum + length(mesh, edge), 0);

Deno.test("triangleMesh() cuts a box, and tags its sides", () => {
  const mesh = triangleMesh({
    size: [4, 3],
    extent: [8, 3],
    origin: [1, 1],
    tags: { river: (x, y) => x < 1.1 && y < 2 },
  });
  assertEquals([mesh.triangleCount, mesh.nodeCount, mesh.area], [24, 20, 24]);
  assertEquals(["river", "west", "east", "south", "north"].map((tag) => tagged(mesh, tag)), [1, 2, 3, 8, 8]);
  assert(ends(mesh, mesh.tags.north[0]).every((node) => mesh.y[node] === 4));
  const { smallestAngle, largestAngle, meanShape, shortestEdge, longestEdge } = mesh.quality;
  [Math.atan(0.5) * 180 / Math.PI, 90, 0.4 * Math.sqrt(3), 1, Math.sqrt(5)].forEach((expected, k) =>
    assertAlmostEquals([smallestAngle, largestAngle, meanShape, shortestEdge, longestEdge][k], expected, 1e-12)
  );
});

Deno.test("triangleMesh() leaves out islands, keeps a pond on one, and follows the spacing", () => {
  const spacing = (x) => 2 + x / 20;
  const shape = [square(30, 30, 40), square(0, 0, 100).reverse(), [...square(40, 40, 10), [40, 40]]];
  const mesh = triangleMesh({ shape, spacing, tags: { sea: (x) => x > 99.9 } });
  assertAlmostEquals(mesh.area, 8500, 1e-9);
  assertAlmostEquals(tagged(mesh, "sea"), 100, 1e-9);
  assertAlmostEquals(tagged(mesh, "shore"), 500, 1e-9);
  assert(!mesh.locate(35, 35) && mesh.locate(45, 45));
  const ratios = Array.from(mesh.edges.left, (_, edge) => length(mesh, edge) / spacing(mesh.x[ends(mesh, edge)[0]]));
  assertAlmostEquals(ratios.reduce((a, b) => a + b) / ratios.length, 1, 0.06);
  assert(Math.max(...ratios) < 1.7 && mesh.quality.meanShape > 0.94);
});

Deno.test("triangleMesh() fills jagged shores far from the origin, with thin triangles in sharp corners only", () => {
  let seed = 7;
  const random = () => (seed = seed * 16807 % 2147483647) / 2147483647;
  for (let trial = 0; trial < 30; trial++) {
    const count = 5 + 2 * trial, rough = random();
    const ring = Array.from({ length: count }, (_, k) => {
      const [radius, angle] = [1000 * (1 - 0.95 * rough * random()), 2 * Math.PI * (k + 0.9 * random()) / count];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    });
    const sharpest = Math.min(...ring.map(([x, y], k) => {
      const [[ax, ay], [bx, by]] = [ring.at(k - 1), ring[(k + 1) % count]];
      const turn = Math.atan2(ay - y, ax - x) - Math.atan2(by - y, bx - x);
      return (turn * 180 / Math.PI + 720) % 360;
    }));
    const mesh = triangleMesh({ shape: ring.map(([x, y]) => [x + 5e5, y + 6e6]), spacing: 150 + 2000 * random() ** 4 });
    assertAlmostEquals(mesh.area / shoelace(ring), 1, 1e-9);
    const { smallestAngle } = mesh.quality;
    assert(smallestAngle >= (sharpest >= 60 ? 28 : sharpest / 3), `${smallestAngle}° for a corner of ${sharpest}°`);
  }
});

Deno.test("triangleMesh() takes its spacing in metres on the globe, also from a Field", () => {
  const spacing = new Field({ x: [0, 20], y: [50, 70], values: [8e3, 8e3, 8e3, 8e3], geographic: true });
  const { quality, geographic } = triangleMesh({ shape: square(10, 59, 2), spacing, geographic: true });
  assert(geographic && quality.shortestEdge > 4e3 && quality.longestEdge < 13e3 && quality.meanShape > 0.94);
});

Deno.test("triangleMesh() says what is wrong with a shape, and where", () => {
  const refuses = (options, text) => assertThrows(() => triangleMesh({ spacing: 1, ...options }), Error, text);
  refuses({ shape: [[0, 0], [4, 4], [4, 0], [0, 4]] }, "shape crosses itself at (2, 2)");
  refuses({ shape: [square(0, 0, 4), [[3, 1], [5, 1], [3, 2]]] }, "polygon 0 of shape crosses polygon 1 at (4, 1");
  refuses({ shape: [square(0, 0, 4), [[3, 1], [4, 2], [3, 2]]] }, "touches polygon 1 at (4, 2)");
  refuses({ shape: [[0, 0], [1, 1], [2, 2]] }, "touches itself at (1, 1)");
  refuses({ shape: [[0, 0], [1, 1], [1, 1]] }, "fewer than three different points");
  refuses({ shape: [[0, 0], [1, NaN], [1, 1]] }, "point 1 of shape");
  refuses({ shape: square(0, 0, 4), spacing: (x) => 1 - Math.floor(x) }, "spacing must be positive, and is -3 at (4");
  refuses({ shape: square(0, 0, 4), spacing: () => NaN }, "spacing is NaN at (");
  refuses({ shape: square(0, 0, 4), spacing: 0.01, geographic: true }, "raise spacing, which is in metres");
  refuses({ shape: square(0, 0, 4e4), spacing: 15 }, "raise spacing");
  refuses({ shape: square(0, 0, 4), tags: { sea: (x) => x > 5 } }, "tags.sea claims no edge");
  refuses({}, "{ shape, spacing } for a polygon");
});

Deno.test("TriangleMesh names flat and overlapping triangles, and allows a thin dam", () => {
  const mesh = (...points) =>
    new TriangleMesh({ x: points.map(([x]) => x), y: points.map(([, y]) => y), triangles: points.map((_, k) => k) });
  const big = [[0, 0], [9, 0], [0, 9]];
  assertThrows(() => mesh([0.1, 0.1], [0.2, 0.4], [0.3, 0.7]), RangeError, "triangle 0, at (0.1, 0.1), has no area");
  assertThrows(() => mesh(...big, [1, 1], [2, 1], [1, 2]), RangeError, "overlap at (1.5, 1)");
  assertThrows(() => mesh(...big, ...big), RangeError, "overlap at (4.5, 0)");
  assertThrows(() => mesh(...big, [1, -20], [1.1, -20], [1, 90]), RangeError, "overlap at (1");
  assertEquals(mesh(...big, [8.9, 0.1], [9, 9], [0.7, 8.3]).triangleCount, 2);
});

Deno.test("renumbered() brings neighbours together, and says where everything came from", () => {
  const box = triangleMesh({ size: [40, 40], extent: [1, 1] });
  const triangles = box.triangles.map((_, at) => box.triangles[3 * (Math.floor(at / 3) * 1237 % 3200) + at % 3]);
  const given = new TriangleMesh({ x: box.x, y: box.y, triangles, tags: { gate: [0, 1] } });
  const local = renumbered(given);
  const near = ({ edges }) =>
    edges.right.filter((right, k) => right >= 0 && Math.abs(right - edges.left[k]) < 32).length;
  assert(near(given) < 0.1 * given.edges.innerCount && near(local.mesh) > 0.8 * given.edges.innerCount);
  const listed = (nodes) => Array.from({ length: 3200 }, (_, k) => nodes.subarray(3 * k, 3 * k + 3).join()).sort();
  assertEquals(listed(local.mesh.triangles.map((node) => local.nodes[node])), listed(given.triangles));
  assertEquals(ends(local.mesh, local.mesh.tags.gate[0]).map((node) => local.nodes[node]), [0, 1]);
});

Deno.test("withTags() names the boundary of a mesh that has no tags, and keeps its order and fields", () => {
  const fields = { bed: { location: "node", values: [1, 2, 3, 4], units: "m" } };
  const bare = new TriangleMesh({ x: [0, 2, 2, 0], y: [0, 0, 2, 2], triangles: [0, 1, 2, 0, 2, 3], fields });
  const mesh = bare.withTags({ sea: (x) => x > 1.5, rest: () => true });
  assertEquals([ends(mesh, mesh.tags.sea[0]), mesh.tags.rest.length, bare.tags], [[1, 2], 3, {}]);
  assertEquals([mesh.triangles, mesh.fields.bed.at(2, 2), mesh.fields.bed.units], [bare.triangles, 3, "m"]);
});
