import { assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { readMesh, TriangleMesh, writeNetcdf } from "../../mod.ts";
import { fixture, fixtures, freshPath, saved } from "./_files.ts";

const middles = (mesh, tag) =>
  Array.from(
    mesh.tags[tag],
    (edge) =>
      [mesh.x, mesh.y].map((axis) => (axis[mesh.edges.nodes[2 * edge]] + axis[mesh.edges.nodes[2 * edge + 1]]) / 2),
  );

Deno.test("readMesh() gives one mesh from both Gmsh formats, as text and binary, and from bare arrays", async () => {
  assertEquals(fixtures("mesh_").length, 5);
  for (const name of fixtures("mesh_")) {
    const mesh = await readMesh(fixture(name));
    assertEquals([mesh.nodeCount, mesh.triangleCount, mesh.boundaryEdgeCount, mesh.area, mesh.geographic], [
      6,
      4,
      6,
      2,
      false,
    ], name);
    if (name.endsWith(".msh")) {
      assertEquals([middles(mesh, 7), middles(mesh, "inflow")], [[[0, 0.5]], [[0, 0.5]]], name);
    } else assertEquals([mesh.fields.h.at(0.5, 0.25), mesh.fields.h.positive], [3.5, "down"]);
  }
});

Deno.test("a mesh goes to UGRID and back with its tags and fields", async () => {
  const { x, y, triangles } = await readMesh(fixture("mesh_2.2_text.msh"));
  const fields = {
    bed: { location: "node", values: x, units: "m" },
    n: { location: "triangle", values: [1, NaN, 3, 4] },
  };
  const mesh = new TriangleMesh({ x, y, triangles, geographic: true, tags: { "open sea": [5, 0] }, fields });
  const path = freshPath();
  writeNetcdf(path, mesh);
  const back = await readMesh(path);
  for (const key of ["x", "y", "triangles", "tags", "geographic"]) assertEquals(back[key], mesh[key], key);
  assertEquals([back.fields.bed.values, back.fields.n.values], [x, mesh.fields.n.values]);
  assertThrows(() => writeNetcdf(path, mesh), Deno.errors.AlreadyExists, "overwrite: true");
});

Deno.test("a mesh's edges know their triangles, and a point its triangle, across the date line too", () => {
  const mesh = new TriangleMesh({
    x: [179, -179, -179, 179],
    y: [0, 0, 1, 1],
    triangles: [0, 2, 1, 0, 2, 3],
    geographic: true,
  });
  const { count, innerCount, nodes, left, right, ofTriangle } = mesh.edges;
  assertEquals([mesh.area, count, innerCount, [...right.subarray(1)]], [2, 5, 1, [-1, -1, -1, -1]]);
  mesh.triangles.forEach((node, side) => {
    const [edge, triangle] = [ofTriangle[side], Math.floor(side / 3)];
    assertEquals(
      [node, triangle],
      left[edge] === triangle ? [nodes[2 * edge], left[edge]] : [nodes[2 * edge + 1], right[edge]],
    );
  });
  assertEquals([mesh.locate(180.5, 0.1).triangle, mesh.locate(-180.5, 0.9).triangle, mesh.locate(0, 0.5)], [
    0,
    1,
    undefined,
  ]);
  assertAlmostEquals(mesh.locate(180, 0.25).weights[0], 0.5, 1e-14);
});

Deno.test("readMesh() names the place and the cause of a fault", async () => {
  const good = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n9 0 1 0\n$EndNodes\n" +
    "$Elements\n3\n1 1 2 5 1 1 2\n2 2 2 1 1 1 2 3\n3 2 2 1 1 1 3 9\n$EndElements\n";
  assertEquals((await readMesh(saved(good))).area, 1);
  for (
    const [old, fresh, cause] of [
      ["2.2", "4.0", "save it as 4.1 or 2.2"],
      ["\n4\n", "\n4000000000\n", "claims 4000000000 entries"],
      ["\n4\n", "\n3\n", "line 9"],
      ["1 3 9", "1 3 8", "node 8, which $Nodes lacks, in $Elements at line 15"],
      ["9 0 1", "3 0 1", "node 3 is given twice"],
      ["9 0 1", "9 2 2", "has no area"],
      ["1 3 9", "1 2 9", "overlap"],
      ["5 1 1 2", "5 1 2 9", "is no edge"],
      ["3 2 2", "3 4 2", "element type 4"],
      ["9\n$EndElements\n", "", "truncated"],
    ]
  ) await assertRejects(() => readMesh(saved(good.replace(old, fresh))), Error, cause);
});
