import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import {
  cases,
  coastalFlow,
  run,
  sampled,
  scheme,
  solve,
  stableTimeStep,
  transport,
  TriangleMesh,
  triangleMesh,
} from "../../../mod.ts";
import { geometryOf } from "../../../lib/grids/mod.ts";
import { tilingOf } from "../../../lib/kernels/mesh/tiles.ts";
import { CATALOGUE, isFusible } from "../../../lib/schemes/mod.ts";
import { difference, largest } from "../../_helpers.ts";
import { everything } from "../../solvers/_basin.ts";
import { irregular, SMALL } from "./_experiments.ts";

/** Three tiles, with every kind of input and link. */
const beach = coastalFlow(irregular(100, 60, 1.75), {
  bed: (x, y) => x / 50 - 1.5 + 0.2 * Math.sin(y / 7),
  manning: 0.02,
  windStress: { x: sampled((x, _y, t) => x * t / 100, { every: 0.3 }) },
  initial: { eta: (x) => x < 20 ? 0.5 : 0, tracer: (_, y) => Number(y > 30) },
  boundaries: { west: { level: (t) => 0.2 + t / 10 } },
});

Deno.test("kernels on a mesh give the same bits on both fast back ends and any threads, and match the reference", async () => {
  const go = (options) => run(beach, { steps: 8, gauges: { toe: [10, 30] }, progress: false, ...options });
  const [wasm, reference] = [await go({ backend: "wasm", threads: 1 }), await go({ backend: "reference" })];
  assert(beach.cells > 4096 && largest(wasm.fields.u.values) > 0.1);
  for (const [backend, threads] of [["native", 1], ["native", 3], ["wasm", 2]]) {
    const other = await go({ backend, threads });
    assertEquals([other.backend, other.threads], [backend, threads]);
    assertEquals(everything(other), everything(wasm), `${backend} on ${threads}`);
  }
  for (const name of ["depth", "u", "v"]) {
    assert(difference(wasm.fields[name].values, reference.fields[name].values) < 1e-12);
  }
  const single = await go({ backend: "wasm", precision: "single" });
  assert(difference(single.fields.depth.values, wasm.fields.depth.values) < 1e-4);
});

// GCC 12 once dropped whole loops from these kernels.
Deno.test("a scheme of several stages on a mesh is the same natively as on wasm", async () => {
  const { model } = cases.doswellFront({ size: 40, method: "upwind" });
  const go = (backend) => run(model, { steps: 2, scheme: scheme("Jameson"), backend });
  assertEquals((await go("native")).fields.c.values, (await go("wasm")).fields.c.values);
});

Deno.test("a mesh of slivers gets smaller tiles, and the same answer", async () => {
  const mesh = triangleMesh({ size: [4, 1500], extent: [4000, 1] });
  const shuffled = new TriangleMesh({ x: mesh.x, y: mesh.y.map((y) => y / 1e3), triangles: mesh.triangles });
  assert(tilingOf(geometryOf(shuffled), [3, 1, 2]).size < 2048);
  const model = transport(shuffled, {
    velocity: { x: 1 },
    diffusivity: 1e-12,
    initial: { c: (x, y) => Math.sin(x + 1e5 * y) },
  });
  const [fast, slow] = await Promise.all(["wasm", "reference"].map((backend) => run(model, { steps: 1, backend })));
  assert(difference(fast.fields.c.values, slow.fields.c.values) < 1e-13);
});

Deno.test("every explicit scheme of the catalogue steps on a mesh as it does in solve(), and the others are refused", async () => {
  const model = transport(triangleMesh({ size: [1, 1], extent: [1, 1] }), {
    method: "upwind",
    initial: { c: 1 },
    reaction: "cos(t) - c * c",
  });
  const problem = { y0: [1], f: (t, y, dydt) => void (dydt[0] = Math.cos(t) - y[0] ** 2) };
  let explicit = 0;
  for (const one of [...CATALOGUE]) {
    const { every, ...plan } = one.plan();
    // A mesh's fields have no half levels to be stepped in turn.
    if (plan.stages.some(({ group }) => group)) continue;
    const go = () => run(model, { scheme: one, dt: 0.1, steps: 12, backend: "reference" });
    if (one.trigger || ![plan, every?.instead ?? plan].every(isFusible)) {
      await assertRejects(go, RangeError, "only explicit schemes");
      continue;
    }
    assertAlmostEquals(
      (await go()).fields.c.values[0],
      (await solve(problem, { scheme: one, dt: 0.1, steps: 12 })).y[0],
      1e-13,
      one.name,
    );
    explicit++;
  }
  assert(explicit >= 20, `${explicit}`);
});

Deno.test("the stated step on a mesh is stable under each scheme, and not far from sharp", async () => {
  const model = transport(irregular(1, 1, 0.1), {
    method: "fromm",
    velocity: { x: 1, y: 0.4 },
    initial: { c: (x, y) => Math.sin(1e4 * x * y) },
  });
  for (const name of ["SSPRK3", "RK4", "AB3"]) {
    const dt = stableTimeStep(model, scheme(name));
    const size = async (factor) =>
      largest(
        (await run(model, {
          ...SMALL,
          scheme: scheme(name),
          dt: factor * dt,
          steps: Math.ceil(5 / dt / factor),
          allowUnstable: true,
        })).fields.c.values,
      );
    assert(await size(1) < 0.1 && await size(3) > 10, `${name}: ${await size(1)}, ${await size(3)}`);
  }
  assertEquals(stableTimeStep(model, scheme("leapfrog")), 0);
});
