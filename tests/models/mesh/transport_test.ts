import { assert, assertAlmostEquals, assertRejects, assertThrows } from "@std/assert";
import { BlowUpError, coastalFlow, run, transport, triangleMesh } from "../../../mod.ts";
import { observedOrder } from "../../_helpers.ts";
import { assertPassed } from "../../verify/checks.ts";
import { doswellChecks } from "../../verify/meshes/finite_volumes.ts";
import { irregular, meshError, SMALL } from "./_experiments.ts";

const square = irregular(1, 1, 0.08);
const swirl = { streamFunction: (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y) };

Deno.test("transport() on a mesh gives Doswell's table", () => assertPassed(doswellChecks([20], SMALL)));

Deno.test("transport() on a mesh keeps the mass, and its limiters make no new extremes", async () => {
  for (const method of ["upwind", "mc", "minmod", "van-leer", "superbee", "fromm"]) {
    const model = transport(square, { velocity: swirl, method, initial: { c: (x) => Number(x < 0.5) } });
    const { diagnostics: { mass, min, max }, budgets } = await run(model, { ...SMALL, until: 0.3 });
    assertAlmostEquals(mass, budgets.mass.values[0], 1e-14);
    assert((min > -1e-14 && max < 1 + 1e-14) === (method !== "fromm"), `${method}: ${min} to ${max}`);
  }
});

Deno.test("transport() diffuses and decays at second order on irregular triangles", async () => {
  const exact = (t) => (x, y) =>
    Math.cos(Math.PI * x) * Math.cos(Math.PI * y) * Math.exp(-(0.2 * Math.PI ** 2 + 1) * t);
  const errors = [];
  for (const spacing of [0.1, 0.05]) {
    const model = transport(irregular(1, 1, spacing), { diffusivity: 0.1, decay: 1, initial: { c: exact(0) } });
    errors.push(meshError((await run(model, { ...SMALL, until: 0.2 })).fields.c, exact(0.2)));
  }
  assert(observedOrder(...errors) > 1.7 && errors[1] < 1e-3, `${errors}`);
});

Deno.test("transport() takes its boundaries by tag", async () => {
  const steady = async (options) => (await run(transport(square, options), { ...SMALL, until: 3 })).fields.c;
  const held = await steady({ diffusivity: 0.5, boundaries: { west: { value: 1 }, east: { value: 3 } } });
  assert(meshError(held, (x) => 1 + 2 * x) < 0.005);
  assert(meshError(await steady({ velocity: { x: 1 }, boundaries: { west: { inflow: 2 } } }), () => 2) < 1e-6);
  assert(meshError(await steady({ velocity: { x: 1 }, initial: { c: 1 } }), () => 0) < 1e-6);
  const dammed = transport(square, { velocity: { x: 1 }, initial: { c: 1 }, boundaries: { east: "wall" } });
  assertAlmostEquals((await run(dammed, { ...SMALL, until: 1 })).diagnostics.mass, 1, 1e-14);
});

Deno.test("transport() rides on a flow from a mesh, and the advective form keeps a uniform tracer", async () => {
  const flow = await run(coastalFlow(square, { bed: -1, initial: { eta: (x) => x / 10 } }), {
    ...SMALL,
    until: 0.1,
    snapshots: { every: 0.05 },
  });
  const range = async (form) => {
    const model = transport(square, {
      velocity: flow,
      form,
      initial: { c: 1 },
      boundaries: { west: "wall", east: "wall", shore: "wall" },
    });
    const { max, min } = (await run(model, { ...SMALL, until: 0.1 })).diagnostics;
    return max - min;
  };
  assert(await range("advective") < 1e-14 && await range("flux") > 0.01);
});

Deno.test("transport() on a mesh names what is wrong, and where", async () => {
  const box = triangleMesh({ size: [2, 2], extent: [1, 1] });
  const refusals = [
    [{ boundaries: { wets: "wall" } }, '"wets", which is no tag of the mesh; did you mean "west"'],
    [{ boundaries: { west: { level: 1 } } }, "level"],
    [{ method: "mpdata" }, "barth-jespersen"],
    [{ shape: [] }, "shape"],
    [{ diffusivity: (x) => x - 0.5 }, "diffusivity at ("],
    [{ initial: { c: (x) => Math.log(x - 0.5) } }, "initial.c is NaN at ("],
    [{ reaction: "dx(c)" }, 'no function "dx"'],
    [{ reaction: "c * length" }, "belongs to an edge"],
    [{ parameters: { decay: 1 } }, "rename"],
  ];
  for (const [options, words] of refusals) assertThrows(() => transport(box, options), Error, words);
  const runaway = transport(box, { initial: { c: 1e200 }, reaction: "c * c" });
  await assertRejects(() => run(runaway, { ...SMALL, dt: 1, steps: 3 }), BlowUpError, '"c" is');
  await assertRejects(
    () => run(runaway, { ...SMALL, dt: 1, steps: 1, gauges: { far: [9, 9] } }),
    RangeError,
    "outside",
  );
});
