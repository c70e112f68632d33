import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  curvilinearGrid,
  Field,
  leapfrog,
  planeGrid,
  plot,
  readMesh,
  run,
  scheme,
  shallowWater,
  stableTimeStep,
  writeNetcdf,
} from "../../mod.ts";
import { assertPassed } from "../verify/checks.ts";
import {
  balanceChecks,
  generatorChecks,
  hump,
  overCells,
  skewBasin,
  tideChecks,
  warp,
} from "../verify/meshes/curvilinear.ts";

const { PI, sin, cos, hypot } = Math;
const backend = "reference";

Deno.test("curvilinearGrid() generates the grids that are known exactly", () => assertPassed(generatorChecks(12)));
Deno.test("the tide in a quarter annulus converges on curvilinear grids", () =>
  assertPassed(tideChecks([16, 32], "wasm")));
Deno.test("a skew grid keeps still water, volume and energy", () => assertPassed(balanceChecks(12, backend)));

Deno.test("curvilinearGrid() names a fold, a gap between sides and an overlap, with where they are", () => {
  const refuses = (options, text) => assertThrows(() => curvilinearGrid({ size: [16, 8], ...options }), Error, text);
  const sides = {
    south: (s) => [4 * s, 1.7 * sin(PI * s) ** 6],
    north: [[0, 1], [0.5, 2.5], [3.5, 2.5], [4, 1]],
    west: [[0, 0], [0, 1]],
    east: [[4, 0], [4, 1]],
  };
  refuses(
    { size: [2, 2], corners: { x: [0, 1, 2, 0, 2.6, 2, 0, 1, 2], y: [0, 0, 0, 1, 1, 1, 2, 2, 2] } },
    "folded in cell (1, 0), at (1.9, 0.5), and in 1 more",
  );
  refuses({ sides: { ...sides, north: [[0, 1], [4, 1]] } }, "the grid is folded in cell (5, 0), at (1.375, 0.82");
  refuses({ sides: { ...sides, east: [[4, 0], [4, 1.2]] } }, "sides.east ends at (4, 1.2) but sides.north at (4, 1)");
  refuses({ corners: (s, t) => [(1 + t) * cos(7 * s), (1 + t) * sin(7 * s)] }, "lies over itself at (");
  refuses({ sides, attract: [{ t: 0 }] }, 'attract belongs to method: "poisson"');
  refuses({ sides, stretch: [(s) => 2 * s, 0] }, "stretch[0] must run from 0 to 1");
  refuses({ sides: { ...sides, west: () => [0, NaN] } }, "sides.west(");
  refuses({ sides, method: "orthogonal", angle: 5 }, "angle at (");
  refuses({}, "give one of sides");
});

Deno.test("a turned or mirrored rectangle gives the plain C grid's answer, with open sides too", async () => {
  const [c, s] = [cos(0.7), sin(0.7)];
  const common = { depth: 10, drag: 2e-3, rain: 1e-6, linear: true };
  const boundaries = {
    west: { level: (t) => 0.2 * sin(t / 500) },
    east: { incoming: { M2: { amplitude: 0.1 } }, ramp: 500 },
    south: [{ discharge: 3000, between: [2, 5], until: 1000 }],
    north: { velocity: 0.01 },
  };
  for (const open of [false, true]) {
    const options = open ? { ...common, drag: 0 } : { ...common, linear: false };
    const plain = await run(
      shallowWater(planeGrid({ size: [12, 10], extent: [6e4, 4e4] }), {
        ...options,
        ...{ coriolis: open ? 0 : 1e-3, windStress: { x: 0.3 }, initial: { eta: hump, u: 0.1 } },
        boundaries: open ? { ...boundaries, south: { ...boundaries.south[0], between: [1e4, 2.5e4] } } : {},
      }),
      { dt: 100, steps: 30, backend },
    );
    for (const hand of [1, -1]) {
      const turned = (x, y) => [c * x - s * hand * y, s * x + c * hand * y];
      const grid = curvilinearGrid({ size: [12, 10], corners: (i, j) => turned(6e4 * i, 4e4 * j) });
      const model = shallowWater(grid, {
        ...options,
        ...{
          coriolis: open ? 0 : hand * 1e-3,
          windStress: { x: 0.3 * c, y: 0.3 * s },
          boundaries: open ? boundaries : {},
        },
        initial: { eta: (x, y) => hump(c * x + s * y, hand * (c * y - s * x)), u: 0.1 * c, v: 0.1 * s },
      });
      const { fields, diagnostics } = await run(model, { dt: 100, steps: 30, backend });
      plain.fields.eta.values.data.forEach((eta, cell) => assertAlmostEquals(fields.eta.values[cell], eta, 1e-12));
      assertAlmostEquals(diagnostics.inflow / plain.diagnostics.inflow, 1, 1e-11);
    }
  }
});

Deno.test("a river's discharge passes a skew channel as uniform flow, on the slope of its friction", async () => {
  const grid = curvilinearGrid({ size: [16, 12], corners: (s, t) => warp(s, t).map((z, k) => z * [2000, 1000][k]) });
  const boundaries = { west: { discharge: 2500 }, east: { level: 0 } };
  const { fields } = await run(shallowWater(grid, { depth: 5, linear: true, linearDrag: 5e-3, boundaries }), {
    until: 5000,
    backend: "wasm",
  });
  assert(overCells(grid, (x, y) => hypot(fields.u.at(x, y) - 0.5, fields.v.at(x, y))) < 5e-3);
  assertAlmostEquals(fields.eta.at(500, 300) / (1500 * 5e-3 * 0.5 / 9.81), 1, 5e-3);
});

Deno.test("a ring joins its ends, and holds a flow in gradient-wind balance", async () => {
  const grid = curvilinearGrid({
    size: [6, 48],
    corners: (s, t) => [cos, sin].map((part) => 1e4 * (1 + s) * part(2 * PI * t)),
  });
  const spin = 5e-5, eta = (x, y) => (spin + 1e-4) * spin * (x * x + y * y) / (2 * 9.81);
  const options = { depth: 10, coriolis: 1e-4, initial: { eta, u: (_, y) => -spin * y, v: (x) => spin * x } };
  const { fields } = await run(shallowWater(grid, { ...options, boundaries: { south: "periodic" } }), {
    until: 4000,
    backend,
  });
  assert(overCells(grid, (x, y) => fields.eta.at(x, y) - eta(x, y)) < 5e-3);
  assertAlmostEquals(fields.vorticity.at(1.5e4, 0) / spin, 2, 0.02);
  assertThrows(() => shallowWater(grid, { ...options, boundaries: { west: "periodic" } }), RangeError, "must coincide");
});

Deno.test("the stable step on a skew grid is safe, and within a third of the true one", async () => {
  const model = shallowWater(skewBasin(24), { depth: (x) => 30 - x / 3e3, linear: true, initial: { eta: hump } });
  for (const one of [scheme("RK4"), leapfrog(), scheme("forward-backward")]) {
    const energy = (share) =>
      run(model, {
        scheme: one,
        dt: share * stableTimeStep(model, one),
        steps: 300,
        allowUnstable: true,
        backend: "wasm",
      })
        .then(({ budgets: { energy } }) => energy.values.at(-1) / energy.values[0], () => Infinity);
    assert(await energy(1) < 1.3 && !(await energy(1.5) < 1e3), one.name);
  }
});

Deno.test("fields on a curvilinear grid sample, plot, save and resume, and leave out the land", async () => {
  const grid = skewBasin(10), folder = await Deno.makeTempDir();
  const bed = new Field({ x: [0, 6e4], y: [0, 4e4], values: [-30, -20, -20, 15] });
  const tilt = (x, y) => 1e-6 * (x - 2 * y);
  const model = shallowWater(grid, { bed, initial: { eta: tilt } }),
    gauges = { quay: [0, 1e4], flow: { at: [3e4, 2e4], field: "u" } };
  const settings = { scheme: leapfrog(), dt: 20, gauges, backend };
  const first = (await run(model, { steps: 0, backend })).fields.eta;
  for (const at of [[0, 0], [6e4, 1e3], [2e4, 2e4]]) assertAlmostEquals(first.at(...at), tilt(...at), 1e-3);
  assertThrows(() => first.at(5.9e4, 3.9e4), RangeError, "outside");
  const whole = await run(model, { ...settings, steps: 20 });
  assertAlmostEquals(whole.gauges.quay.values.at(-1), whole.fields.eta.at(0, 1e4), 1e-15);
  assertAlmostEquals(whole.gauges.flow.values.at(-1), whole.fields.u.at(3e4, 2e4), 1e-15);
  await run(model, { ...settings, steps: 10, checkpoint: { path: `${folder}/a.ckpt` }, output: `${folder}/a.nc` });
  assertEquals(
    (await run(model, { from: `${folder}/a.ckpt`, steps: 20, backend })).fields.eta.values,
    whole.fields.eta.values,
  );
  assertEquals((await readMesh(`${folder}/a.nc`, { index: { time: 0 } })).fields.eta.values.length, 221);
  writeNetcdf(`${folder}/b.nc`, whole.fields);
  assertEquals((await readMesh(`${folder}/b.nc`)).fields.u.at(3e4, 2e4), whole.fields.u.at(3e4, 2e4));
  assertStringIncludes(await plot([whole, grid]).svg(), "<image");
  const other = shallowWater(curvilinearGrid({ size: [10, 10], corners: (s, t) => [6e4 * s, 4e4 * t] }), { depth: 9 });
  await assertRejects(() => run(other, { from: whole, steps: 30 }), Error, "Cannot");
  await assertRejects(
    () => run(model, { steps: 1, gauges: { far: [2e5, 0] } }),
    RangeError,
    'gauge "far" at (200000, 0) is outside',
  );
  await Deno.remove(folder, { recursive: true });
});

Deno.test("shallowWater() says what a curvilinear grid cannot do, and where a value is bad", () => {
  const refuses = (options, text) =>
    assertThrows(() => shallowWater(skewBasin(4), { depth: 10, ...options }), Error, text);
  refuses({ hyperviscosity: 1 }, "a curvilinear grid has no hyperviscosity");
  refuses({ method: "B grid" }, "method cannot be");
  refuses({ boundaries: { east: "orlanski" } }, 'boundaries.east cannot be "orlanski" on a curvilinear grid');
  refuses({ depth: (x) => x > 5e4 ? NaN : 10 }, "depth is NaN at (54");
  refuses({ initial: { eta: (x) => x > 5e4 ? -11 : 0 } }, "initial.eta is -11 m at (54");
});
