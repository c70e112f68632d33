import { assert, assertAlmostEquals, assertRejects, assertThrows } from "@std/assert";
import {
  BlowUpError,
  Field,
  leapfrog,
  MeshField,
  planeGrid,
  readMesh,
  robertAsselin,
  run,
  scheme,
  Series,
  shallowWater,
  stableTimeStep,
  TriangleMesh,
  triangleMesh,
} from "../../mod.ts";
import { assertPassed } from "../verify/checks.ts";
import { hump } from "../verify/meshes/curvilinear.ts";
import { balanceChecks, FORMS, lagoon, misfit, tideChecks, uneven } from "../verify/meshes/elements.ts";

const { PI, cos, sqrt, exp } = Math;
const channel = triangleMesh({ size: [40, 2], extent: [2e4, 1e3], diagonals: "rising" });

Deno.test("finite elements converge on the tide in a quarter annulus", () => assertPassed(tideChecks([6, 12], false)));
Deno.test("finite elements keep still water, volume and energy", () => assertPassed(balanceChecks(9e3)));

Deno.test("finite elements carry a damped seiche under each kind of scheme, at its own default step", async () => {
  const [omega, drag] = [PI * sqrt(9.81 * 10) / 2e4, 1e-4],
    ringing = sqrt(omega ** 2 - drag ** 2 / 4),
    until = 2 * PI / ringing;
  const model = shallowWater(channel, {
    depth: 10,
    linear: true,
    linearDrag: drag,
    initial: { eta: (x) => cos(PI * x / 2e4) },
  });
  const schemes = ["RK4", "RK3", "AB3", "forward-backward", "trapezoidal", "AI2*-AB3"].map((name) => scheme(name));
  for (const one of [...schemes, leapfrog({ filter: robertAsselin({ nu: 0.1 }) })]) {
    const { fields } = await run(model, { scheme: one, until });
    const error = misfit(fields.eta, (x) => exp(-drag * until / 2) * cos(PI * x / 2e4));
    assert(error < 0.02, `${one.name}: ${error}`);
  }
});

Deno.test("the stable step of finite elements is sharp, and safe under leapfrog", async () => {
  const mesh = lagoon(1.2e4);
  for (const form of FORMS) {
    const model = shallowWater(mesh, {
      ...form,
      depth: uneven,
      linear: true,
      initial: { eta: hump },
      boundaries: { sea: "radiation" },
    });
    const gain = (one, share) =>
      run(model, { scheme: one, dt: share * stableTimeStep(model, one), steps: 150, allowUnstable: true })
        .then(({ budgets: { energy } }) => energy.values.at(-1) / energy.values[0]);
    assert(await gain(scheme("RK4"), 1) < 1 && await gain(scheme("RK4"), 1.08) > 1 && await gain(leapfrog(), 1) < 1);
  }
});

Deno.test("finite elements let a wave in and out, pass a discharge, and lean against wind and air", async () => {
  const sea = { depth: 10, linear: true }, speed = sqrt(98.1), pulse = (t) => 0.1 * exp(-(((t - 900) / 300) ** 2));
  const waves = shallowWater(channel, {
    ...sea,
    boundaries: { west: { incoming: pulse, until: 2000 }, east: "radiation" },
  });
  const passed = await run(waves, { until: 4500, gauges: { middle: [1e4, 300] } });
  assertAlmostEquals(passed.gauges.middle.at(900 + 1e4 / speed), 0.1, 2e-3);
  assert(misfit(passed.fields.eta, () => 0) < 1e-3);
  for (const west of [{ discharge: 2000 }, { velocity: new Series({ time: [0, 1e5], values: [0.2, 0.2] }) }]) {
    const river = shallowWater(channel, { ...sea, linearDrag: 2e-3, boundaries: { west, east: { level: 0.1 } } });
    const { fields } = await run(river, { until: 4e4 });
    assert(misfit(fields.u, () => 0.2) < 1e-6 && misfit(fields.eta, (x) => 0.1 + 4e-4 / 9.81 * (2e4 - x)) < 1e-6);
  }
  const weather = { windStress: { x: (_x, _y, t) => 0.2 * Math.min(1, t / 100) }, airPressure: (x) => 1e5 + x / 100 };
  const { fields } = await run(shallowWater(channel, { ...sea, ...weather, linearDrag: 2e-3 }), { until: 4e4 });
  assert(misfit(fields.eta, (x) => (0.02 - 0.01) / (1025 * 9.81) * (x - 1e4)) < 1e-8);
});

Deno.test("the wave equation damps the wave of two spacings, which the primitive equations hold still", async () => {
  const options = {
    depth: 10,
    linear: true,
    linearDrag: 1e-3,
    continuityWeight: 5e-3,
    initial: { eta: (x) => cos(PI * x / 500) },
  };
  const left = async (more) =>
    misfit((await run(shallowWater(channel, { ...options, ...more }), { until: 4000 })).fields.eta, () => 0);
  assert(await left({}) < 0.02 && await left({ method: "primitive", continuityWeight: undefined }) > 0.5);
});

Deno.test("finite elements take and give values in the order of the user's nodes, and write them as UGRID", async () => {
  const folder = await Deno.makeTempDir(), { x, y, triangles } = channel;
  const mesh = new TriangleMesh({ x: [...x, 5e4], y: [...y, 0], triangles });
  const field = (of, more) => new MeshField(mesh, { location: "node", values: mesh.x.map(of), ...more });
  const [bed, eta] = [
    field((x) => 1000 + x / 100, { units: "cm", positive: "down" }),
    field((x, node) => 1e-5 * x + node % 2 / 100),
  ];
  const model = shallowWater(mesh, { bed, massMatrix: "consistent", initial: { eta } });
  const start = await run(model, { steps: 0 });
  x.forEach((_, node) => assertAlmostEquals(start.fields.eta.values[node], eta.values[node], 1e-11));
  assertAlmostEquals(start.diagnostics.volume / 2e7, 11.105, 1e-3);
  const end = await run(model, { steps: 5, gauges: { pier: [7100, 230] }, output: `${folder}/a.nc` });
  assert(end.fields.u.mesh === mesh && Number.isNaN(end.fields.u.values.at(-1)));
  assertAlmostEquals(end.gauges.pier.values.at(-1), end.fields.eta.at(7100, 230), 1e-15);
  assertAlmostEquals(
    (await readMesh(`${folder}/a.nc`, { index: { time: 1 } })).fields.eta.at(7100, 230),
    end.fields.eta.at(7100, 230),
    1e-7,
  );
  await run(model, { steps: 2, checkpoint: { path: `${folder}/a.ckpt` } });
  const other = shallowWater(mesh, { bed, massMatrix: "consistent", initial: { eta }, linearDrag: (x) => x / 1e9 });
  await assertRejects(() => run(other, { from: `${folder}/a.ckpt`, steps: 5 }), Error, "linearDrag");
  await Deno.remove(folder, { recursive: true });
});

Deno.test("finite elements say what they cannot do, and where", async () => {
  const refuses = (options, text, on = channel) =>
    assertThrows(() => shallowWater(on, { depth: 10, ...options }), Error, text);
  refuses({ boundaries: { wast: "radiation" } }, 'boundaries names "wast", which is no tag of the mesh; did you mean');
  refuses({ boundaries: { west: "sponge" } }, 'boundaries.west cannot be "sponge" with finite elements');
  refuses({ boundaries: { west: { level: 1, until: 9 } } }, "cannot let go of a level");
  refuses({ depth: (x, y) => x === 500 && y === 0 ? -1 : 5 }, "no water at the node at (500, 0)");
  refuses({ depth: new Field({ x: [0, 1e3], y: [0, 1e3], values: [1, 1, 1, 1] }) }, "depth does not reach (");
  refuses({ method: "C grid" }, '"wave-equation", "primitive"');
  refuses({ method: "primitive", continuityWeight: 1 }, "continuityWeight belongs to");
  refuses({ slip: 2 }, "a mesh has no slip");
  refuses({ massMatrix: "lumped" }, "belongs to finite elements", planeGrid({ size: [2, 2], extent: [1, 1] }));
  const short = shallowWater(channel, {
    depth: 10,
    boundaries: { west: { level: new Series({ time: [0, 9], values: [0, 1] }) } },
  });
  await assertRejects(() => run(short, { until: 99 }), RangeError, "boundaries.west.level covers t = 0 to 9 s");
  const error = await assertRejects(
    () =>
      run(shallowWater(channel, { depth: 10, initial: { eta: hump } }), { dt: 900, steps: 99, allowUnstable: true }),
    BlowUpError,
  );
  assert(channel.locate(...error.position));
});
