import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import {
  coastalFlow,
  lonLatGrid,
  MeshField,
  planeGrid,
  run,
  scheme,
  TriangleMesh,
  triangleMesh,
} from "../../../mod.ts";
import { largest, random } from "../../_helpers.ts";
import { assertPassed } from "../../verify/checks.ts";
import { annulusChecks } from "../../verify/meshes/finite_volumes.ts";
import { ritter, STOKER } from "../_coastal.ts";
import { irregular, meshError, SMALL } from "./_experiments.ts";

const pond = irregular(600, 480, 60);
const noise = (next, low, high) =>
  new MeshField(pond, { location: "triangle", values: pond.areas.map(() => low + (high - low) * next()) });

Deno.test("coastalFlow() on a mesh keeps still water still over any bed, by any method and at any open boundary", async () => {
  const next = random(1);
  const choices = [
    { boundaries: { west: { level: 0.3 }, east: "radiation" }, coriolis: 1e-3 },
    {
      boundaries: { west: "absorbing", east: { discharge: 0 } },
      gradient: "green-gauss",
      flux: "roe",
      limiter: "minmod",
    },
    { boundaries: { west: { kind: "relaxation", cells: 2 }, east: "gradient" }, flux: "osher", limiter: "first-order" },
  ];
  for (const options of choices) {
    const model = coastalFlow(pond, { bed: noise(next, -20, 5), initial: { eta: 0.3 }, ...options });
    assert(
      largest((await run(model, { ...SMALL, steps: 100 })).fields.maxSpeed.values) < 1e-12,
      JSON.stringify(options),
    );
  }
});

Deno.test("coastalFlow() on a mesh keeps its volume, its depth positive and its tracer bounded in any flood", async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const next = random(seed), relief = 10 ** (1 - 3 * next());
    const initial = {
      eta: noise(next, -relief, 3),
      u: noise(next, -8, 8),
      v: noise(next, -8, 8),
      tracer: noise(next, 1, 2),
    };
    const { fields, diagnostics, budgets } = await run(
      coastalFlow(pond, { bed: noise(next, -relief, relief), initial }),
      { ...SMALL, steps: 150 },
    );
    for (const name of ["volume", "tracerMass"]) {
      assertAlmostEquals(diagnostics[name] / budgets[name].values[0], 1, 1e-13);
    }
    assert(diagnostics.energy < budgets.energy.values[0] && fields.depth.values.every((h) => h >= 0), `seed ${seed}`);
    assert(!fields.tracer.values.some((c) => c < 1 - 1e-9 || c > 2 + 1e-9), `seed ${seed}`);
  }
});

Deno.test("slow eddies on a mesh gain no energy from a rough or a sloping bed", async () => {
  const next = random(5);
  for (
    const bed of [noise(next, -20, 4), noise(next, -20, -1), (x, y) => -6 - 5 * Math.sin(x / 100) * Math.cos(y / 130)]
  ) {
    const initial = { u: noise(next, -1e-3, 1e-3), v: noise(next, -1e-3, 1e-3) };
    const { values } =
      (await run(coastalFlow(pond, { bed, initial, records: false }), { ...SMALL, steps: 3000 })).budgets.energy;
    assert(values[1] < values[0] / 2, `${values}`);
  }
});

Deno.test("noise on a mesh does not grow at an open boundary", async () => {
  const [next, mesh] = [random(2), triangleMesh({ size: [12, 10], extent: [600, 480] })];
  const ripple = () =>
    new MeshField(mesh, { location: "triangle", values: mesh.areas.map(() => (next() - 0.5) / 500) });
  for (const west of [{ level: 0 }, { velocity: 0 }, { discharge: 0 }, "radiation", "absorbing"]) {
    const model = coastalFlow(mesh, {
      bed: (x, y) => -6 - 5 * Math.sin(x / 100) * Math.cos(y / 130),
      boundaries: { west },
      initial: { u: ripple(), v: ripple() },
      records: false,
    });
    const { energy, kineticEnergy } = (await run(model, { ...SMALL, steps: 9000 })).budgets;
    // An eddy beside an absorbing boundary holds the level at an offset, whose energy is a few times its own.
    const { values } = west === "absorbing" ? kineticEnergy : energy;
    assert(values[1] < values[0] / 2 && energy.values[1] < 20 * values[0], `${JSON.stringify(west)}: ${energy.values}`);
  }
});

Deno.test("a strong current through an open boundary of a mesh stays bounded", async () => {
  const bed = (x, y) =>
    -1.2 + x / 60 + 2.5 * Math.exp(-((Math.hypot(x - 40, y - 30) / 9) ** 2)) + 0.1 * Math.sin(x * y / 20);
  for (const mesh of [irregular(100, 60, 4.5), triangleMesh({ size: [20, 12], extent: [100, 60] })]) {
    for (const west of [{ discharge: 100 }, { level: 0.8 }, "radiation"]) {
      const model = coastalFlow(mesh, {
        bed,
        initial: { eta: (x) => x < 20 ? 0.6 : 0 },
        boundaries: { west, east: { level: 0.5 } },
      });
      assert(largest((await run(model, { ...SMALL, steps: 1200 })).fields.maxSpeed.values) < 8, JSON.stringify(west));
    }
  }
});

Deno.test("dams break on a mesh as Stoker and Ritter have it, under either kind of scheme", async () => {
  const channel = irregular(100, 2, 0.6);
  const after = async (left, right, options = {}) =>
    (await run(coastalFlow(channel, { bed: 0, initial: { eta: (x) => x < 50 ? left : right } }), {
      ...SMALL,
      until: 5,
      ...options,
    })).fields;
  for (const { depth, u } of [await after(2, 1), await after(2, 1, { scheme: scheme("SSPRK3") })]) {
    assertAlmostEquals(depth.at(52, 1), STOKER.depth, 0.003);
    assertAlmostEquals(u.at(52, 1), STOKER.velocity, 0.01);
  }
  assert(meshError((await after(1, 0)).depth, (x) => ritter(1, x - 50, 5)) < 0.003);
});

Deno.test("the tide in a quarter annulus converges at second order on triangles", () =>
  assertPassed(annulusChecks(8, SMALL)));

Deno.test("every force and boundary does on a mesh what it does on a grid", async () => {
  const hump = (x, y) => 0.2 * Math.exp(-((Math.hypot(x - 12e3, y - 5e3) / 3e3) ** 2));
  const box = { size: [64, 32], extent: [2e4, 1e4] };
  const settings = [
    { windStress: { x: 1, y: (x) => x / 2e4 }, coriolis: 1e-3, manning: 0.03, rain: 1e-5 },
    {
      airPressure: (x, y) => 101325 - 1e4 * hump(x, y),
      waveStress: { xx: (x) => x / 10, xy: (x, y) => 1e4 * hump(x, y) },
      chezy: 30,
    },
    {
      uplift: (x, y, t) => hump(x, y) * Math.min(1, t / 200),
      boundaries: { east: "absorbing", west: { kind: "sponge", cells: 8 } },
    },
    {
      boundaries: { west: { discharge: 2e4, ramp: 600, tracer: 1 }, east: { level: 0.1, velocity: -0.05, ramp: 600 } },
    },
    {
      boundaries: {
        west: { incoming: (t) => 0.1 * Math.sin(t / 200) ** 2, until: 628 },
        east: { kind: "relaxation", level: 0.1, ramp: 600 },
      },
    },
  ];
  for (const [k, options] of settings.entries()) {
    const [onGrid, onMesh] = await Promise.all(
      [planeGrid(box), triangleMesh(box)].map((domain) =>
        run(coastalFlow(domain, { bed: (x) => -20 + x / 2e3, ...options }), { ...SMALL, until: 900 })
      ),
    );
    for (const name of ["eta", "u"]) {
      const gap = meshError(onMesh.fields[name], (x, y) => onGrid.fields[name].at(x, y)) /
        meshError(onMesh.fields[name], () => 0);
      assert(gap < 0.04, `${name} in setting ${k}: ${gap}`);
    }
    const { volume, inflow = 0 } = onMesh.diagnostics;
    assertAlmostEquals((volume - inflow) / onMesh.budgets.volume.values[0], 1, 1e-13);
  }
});

Deno.test("a wave on a mesh in degrees, across the date line, matches one on a longitude-latitude grid", async () => {
  const box = triangleMesh({ size: [40, 30], extent: [20, 15], origin: [170, 50] });
  const mesh = new TriangleMesh({
    x: box.x.map((x) => x > 180 ? x - 360 : x),
    y: box.y,
    triangles: box.triangles,
    geographic: true,
  });
  const eta = (x, y) => Math.exp(-((Math.hypot((x + 360) % 360 - 178, y - 58) / 3) ** 2));
  const [onGrid, onMesh] = await Promise.all(
    [lonLatGrid({ size: [60, 45], x: [170, 190], y: [50, 65] }), mesh].map((domain) =>
      run(coastalFlow(domain, { bed: -100, initial: { eta, u: (x, y) => 3 * eta(x, y) } }), { ...SMALL, until: 1e4 })
    ),
  );
  assertAlmostEquals(onMesh.diagnostics.volume / onGrid.diagnostics.volume, 1, 1e-5);
  for (const name of ["eta", "v"]) {
    const gap = meshError(onMesh.fields[name], (x, y) => onGrid.fields[name].at(x, y)) /
      meshError(onMesh.fields[name], () => 0);
    assert(gap < 0.03, `${name}: ${gap}`);
  }
});

Deno.test("coastalFlow() on a mesh starts from a result, and its gauges read what its fields hold", async () => {
  const bed = (x) => x / 100 - 4;
  const first = await run(coastalFlow(pond, { bed, initial: { eta: (x) => x < 100 ? 1 : 0 } }), {
    ...SMALL,
    until: 20,
    gauges: { a: [150, 200] },
  });
  assertEquals(first.gauges.a.values.at(-1), first.fields.eta.at(150, 200));
  assert(first.fields.eta.values.some(Number.isNaN));
  const second = await run(coastalFlow(pond, { bed, initial: { eta: first.fields.eta, u: first.fields.u } }), {
    ...SMALL,
    steps: 0,
  });
  assertAlmostEquals(second.diagnostics.volume / first.diagnostics.volume, 1, 1e-5);
});

Deno.test("coastalFlow() on a mesh names an unknown tag, and what only a grid can do", () => {
  const refusals = [
    [{ boundaries: { ocean: { level: 1 } } }, '"ocean", which is no tag of the mesh; use one of'],
    [{ boundaries: { west: "periodic" } }, "rows of a grid"],
    [{ boundaries: { west: { level: 1, between: [0, 1] } } }, "withTags()"],
    [{ manning: (x) => 0.02 - x / 1e4 }, "manning at ("],
    [{ bed: (x) => x < 300 ? -1 : NaN }, "bed is NaN at ("],
    [{ bed: 5 }, "every cell is dry"],
    [{ depth: 5 }, "give bed"],
  ];
  for (const [options, words] of refusals) assertThrows(() => coastalFlow(pond, { bed: -1, ...options }), Error, words);
});
