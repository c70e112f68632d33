import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { cases, coastalFlow, readMesh, run, scheme, transport, triangleMesh } from "../../../mod.ts";
import { Bisection } from "../../../lib/grids/mod.ts";
import { largest, random } from "../../_helpers.ts";
import { freshPath } from "../../io/_files.ts";
import { everything } from "../../solvers/_basin.ts";
import { bubbleRise, irregular, SMALL } from "./_experiments.ts";

const base = irregular(100, 60, 18);
const outline = ({ x, y, edges: { nodes } }, edges) =>
  [...edges].reduce(
    (sum, k) => sum + Math.hypot(x[nodes[2 * k]] - x[nodes[2 * k + 1]], y[nodes[2 * k]] - y[nodes[2 * k + 1]]),
    0,
  );

Deno.test("bisection gives conforming meshes that are as fine as asked, and keeps tags and angles", () => {
  const [next, bisection] = [random(3), new Bisection(base, 6)];
  let leaves = bisection.finest;
  for (let round = 0; round < 12; round++) {
    const wanted = leaves.depths.map(() => next() < 0.03 ? 7 * next() : 0), old = leaves;
    leaves = bisection.mesh(old.depths, wanted);
    const { mesh } = leaves.geometry;
    // A hanging node would leave edges with one triangle inside the mesh.
    const boundary = Array.from({ length: mesh.boundaryEdgeCount }, (_, k) => mesh.edges.innerCount + k);
    assertAlmostEquals(outline(mesh, boundary), 320, 1e-9);
    assertAlmostEquals(outline(mesh, mesh.tags.west), 60, 1e-9);
    assertAlmostEquals(mesh.area, 6000, 1e-9);
    assert(mesh.quality.smallestAngle >= base.quality.smallestAngle / 2);
    wanted.forEach((depth, cell) =>
      assert(leaves.depths[leaves.starts.findLastIndex((at) => at <= old.starts[cell])] >= depth)
    );
    assertEquals(bisection.mesh(leaves.depths).depths, leaves.depths);
  }
  assertEquals(bisection.mesh(leaves.depths, leaves.depths.map(() => 0)).depths.length, base.triangleCount);
});

const island = (x, y) =>
  -2 + x / 60 + 2.5 * Math.exp(-((Math.hypot(x - 40, y - 30) / 9) ** 2)) + 0.1 * Math.sin(x * y / 20);

Deno.test("still water stays still, and keeps its volume, while a patch of fine mesh passes over an island", async () => {
  const degrees = triangleMesh({ shape: [[0, 50], [1, 50], [1, 50.6], [0, 50.6]], spacing: 15e3, geographic: true });
  for (
    const [mesh, place, every] of [[base, (x, y) => [x, y], 0.3], [degrees, (x, y) => [100 * x, 100 * (y - 50)], 300]]
  ) {
    const where = (x, y, t) => Math.abs(place(x, y)[0] - 12 * t / every) < 10;
    const model = coastalFlow(mesh, {
      bed: (x, y) => island(...place(x, y)),
      adapt: { levels: 2, tolerance: 1e-3, every, where },
    });
    const { fields, budgets } = await run(model, { ...SMALL, until: 9 * every, budgets: { every } });
    assert(new Set(budgets.triangles.values).size > 5 && fields.eta.values.some(Number.isNaN));
    assert(largest(fields.maxSpeed.values) < 1e-12 && largest(fields.eta.values) < 1e-13);
    assert(largest(budgets.volume.values.map((volume) => volume / budgets.volume.values[0] - 1)) < 1e-13);
  }
});

const flood = (levels = 2) =>
  coastalFlow(base, {
    bed: (x, y) => island(x, y) + 0.8,
    initial: { eta: (x) => x < 20 ? 0.6 : 0, tracer: (_, y) => y < 30 ? 1 : 2 },
    boundaries: { west: { discharge: 20, tracer: 1 } },
    adapt: { levels, tolerance: 0.03, every: 1 },
  });

Deno.test("a flood on an adapting mesh keeps its volume and its tracer's bounds, and follows the finest mesh", async () => {
  const model = flood();
  const { diagnostics, budgets, fields } = await run(model, { ...SMALL, until: 15, budgets: { every: 1 } });
  assertAlmostEquals(diagnostics.inflow, 300, 1e-9);
  assertAlmostEquals(diagnostics.volume - budgets.volume.values[0], 300, 1e-9);
  assertAlmostEquals(diagnostics.tracerMass - budgets.tracerMass.values[0], 300, 1e-9);
  assert(!fields.tracer.values.some((c) => c < 1 - 1e-9 || c > 2 + 1e-9) && fields.depth.values.every((h) => h >= 0));
  const counts = budgets.triangles.values;
  assert(counts.some((count, k) => count < counts[k - 1]) && counts.some((count, k) => count > counts[k - 1]));
  const uniform = coastalFlow(model.domain, {
    ...{
      bed: (x, y) => island(x, y) + 0.8,
      initial: { eta: (x) => x < 20 ? 0.6 : 0 },
      boundaries: { west: { discharge: 20 } },
    },
  });
  const fine = await run(uniform, { ...SMALL, until: 15 });
  assertAlmostEquals(diagnostics.kineticEnergy / fine.diagnostics.kineticEnergy, 1, 0.03);
});

Deno.test("an adaptive run keeps its steps short in a flow that starts from rest and turns", async () => {
  const velocity = { x: (_x, _y, t) => 10 * Math.sin(t) }, c = (x, y) => Number(Math.hypot(x - 40, y - 30) < 15);
  const model = transport(base, { velocity, initial: { c }, adapt: { levels: 2, tolerance: 0.1, every: 2 } });
  const { diagnostics: { min, max }, fields } = await run(model, { ...SMALL, until: Math.PI });
  assert(min > -1e-12 && max < 1 + 1e-12 && fields.c.at(62, 30) > 0.9 && fields.c.at(35, 30) < 0.1, `${min} to ${max}`);
});

Deno.test("adapting air keeps its mass and heat", async () => {
  const { result } = await bubbleRise(
    {
      size: 5,
      adapt: {
        levels: 2,
        tolerance: 0.05,
        every: 2,
        where: (x, _, t) => x < 200 * t,
      },
    },
    [6],
    SMALL,
  );
  for (const name of ["mass", "heat"]) {
    assertAlmostEquals(result.diagnostics[name] / result.budgets[name].values[0], 1, 1e-14);
  }
  assertEquals(result.diagnostics.triangles, 800);
});

Deno.test("an adaptive run resumes from a file bit for bit, with its snapshots on their own meshes", async () => {
  const { model } = cases.doswellFront({ size: 6, adapt: { levels: 2, tolerance: 0.03, every: 0.2 } });
  const recorded = { ...SMALL, snapshots: { every: 0.5 }, means: {}, gauges: { eye: [0.3, 0.2] }, monitor: true };
  for (const options of [recorded, { ...recorded, scheme: scheme("AB3"), dt: 0.01 }]) {
    const [whole, path] = [await run(model, { ...options, until: 1.5 }), freshPath()];
    await run(model, { ...options, steps: Math.round(whole.step / 2), checkpoint: path });
    const resumed = await run(model, { from: path, until: 1.5, backend: "reference", monitor: true });
    assertEquals(everything(resumed), everything(whole));
    const [ours, theirs] = [resumed, whole].map(({ snapshots }) =>
      snapshots.map(({ fields }) => fields.c.mesh.triangles)
    );
    assertEquals(ours, theirs);
    assert(ours[0].length < ours[1].length);
    assertEquals(whole.gauges.eye.values.at(-1), whole.fields.c.at(0.3, 0.2));
  }
});

Deno.test("an adaptive run writes UGRID on its finest mesh, and loses nothing there", async () => {
  const path = freshPath();
  const { fields } = await run(flood(), { ...SMALL, until: 3, output: { path, every: 1, fields: ["depth"] } });
  const file = await readMesh(path, { index: { time: 3 } });
  assertEquals(file.triangleCount, 16 * base.triangleCount);
  assert(fields.depth.values.length < file.triangleCount);
  for (let k = 1; k < 60; k++) {
    assertEquals(file.fields.depth.at(1.61 * k, 0.97 * k), fields.depth.at(1.61 * k, 0.97 * k));
  }
});

Deno.test("adapt is checked, and a state is refused by a model of other levels", async () => {
  const build = (adapt) => () => transport(base, { adapt: { levels: 1, tolerance: 1, every: 1, ...adapt } });
  assertThrows(build({ levels: 12 }), RangeError, "take fewer levels");
  assertThrows(build({ every: undefined }), Error, "adapt.every");
  assertThrows(build({ field: "eta" }), RangeError, "adapt.field");
  const from = await run(flood(1), { ...SMALL, steps: 1 });
  await assertRejects(() => run(flood(2), { from, steps: 2 }), RangeError, "levels of refinement is 1");
});
