import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  adamsBashforth,
  BlowUpError,
  hora,
  km,
  leapfrog,
  pde,
  planeGrid,
  raw,
  rk4,
  run,
  shallowWater,
  stableTimeStep,
} from "../../mod.ts";
import { difference, largest, withWarnings } from "../_helpers.ts";

const backend = "wasm";
const grid = planeGrid({ size: [20, 10], extent: [20 * km, 10 * km], land: (x, y) => x > 15 * km && y > 6 * km });
const initial = { eta: (x, y) => 0.1 * Math.cos(Math.PI * x / (20 * km)) + 1e-6 * Math.sin(x * y) };
const basin = shallowWater(grid, { depth: 10, linear: true, initial });

Deno.test("run() lands on until and on every output, with equal steps and no repeats", async () => {
  const result = await run(basin, { until: 3000, snapshots: { every: 500 }, gauges: { A: [3e3, 4e3] }, backend });
  assertEquals(result.time, 3000);
  assertLess(result.dt, stableTimeStep(basin));
  assertGreater(result.dt, 0.6 * stableTimeStep(basin));
  assertLess(difference(result.snapshots.map(({ time }) => time), [0, 500, 1000, 1500, 2000, 2500, 3000]), 1e-9);
  assertEquals(result.budgets.volume.time.length, 7);
  assertLess(difference(result.gauges.A.time, result.gauges.A.time.map((_, step) => step * result.dt)), 1e-9);
  for (const { step, fields } of result.snapshots) {
    assertAlmostEquals(result.gauges.A.values[step], fields.eta.at(3e3, 4e3), 1e-16);
  }
});

Deno.test("run() takes no sliver step where dt is not a binary fraction", async () => {
  for (const [dt, until, steps] of [[0.1, 0.3, 3], [0.1, 100, 1000], [0.7, 2.1, 3], [0.4, 1, 3], [1, 0, 0]]) {
    const result = await run(basin, { dt, until, budgets: { every: 0.1 }, backend });
    assertEquals([result.step, result.budgets.volume.time.length], [steps, steps + 1]);
  }
});

Deno.test("run() goes on from a result bit for bit, and changes neither it nor the model", async () => {
  const gauges = { A: [3e3, 4e3], flow: { at: [9e3, 4e3], field: "u" } };
  const filtered = [raw({ nu: 0.1, alpha: 0.53 }), hora({ beta: 0.4 })].map((filter) => leapfrog({ filter }));
  for (const scheme of [rk4(), adamsBashforth(4), ...filtered]) {
    const options = { scheme, dt: 7.3, gauges, backend };
    const whole = await run(basin, { ...options, steps: 40 });
    for (const steps of [0, 1, 20]) {
      const part = await run(basin, { ...options, steps });
      for (let again = 0; again < 2; again++) {
        const rest = await run(basin, { from: part, steps: 40, backend });
        assertEquals(rest.fields.eta.values.data, whole.fields.eta.values.data);
        assertEquals([rest.time, rest.gauges.flow.values], [whole.time, whole.gauges.flow.values]);
      }
    }
  }
});

Deno.test("run() starts the scheme afresh when it goes on with another step", async () => {
  const options = { scheme: adamsBashforth(3), backend };
  const first = await run(basin, { ...options, dt: 2, until: 200 });
  const second = await run(basin, { ...options, from: first, dt: 1, until: 400 });
  assertEquals([second.step, second.time], [300, 400]);
  const exact = await run(basin, { dt: 1, until: 400, backend });
  assertLess(difference(second.fields.eta.values.data, exact.fields.eta.values.data), 1e-6);
  const other = shallowWater(planeGrid({ size: [5, 5], extent: [5, 5] }), { depth: 1 });
  await assertRejects(() => run(other, { from: first, until: 400 }), RangeError, "20×10");
  await assertRejects(() => run(basin, { from: first, until: 100 }), RangeError, "from the very start");
});

Deno.test("run() moves a gauge from land to the nearest wet cell, and says so", async () => {
  const [{ gauges }, warnings] = await withWarnings(() =>
    run(basin, { steps: 3, gauges: { Pier: [15.6e3, 9.4e3] }, backend })
  );
  assertEquals(gauges.Pier.position, [14.5e3, 9.5e3]);
  assertEquals(gauges.Pier.values[0], initial.eta(14.5e3, 9.5e3));
  assertEquals(warnings.length, 1);
  assertStringIncludes(warnings[0], '"Pier" at (15600, 9400) is on land: moved 1.105 km');
  await assertRejects(() => run(basin, { steps: 3, gauges: { Far: [21e3, 0] } }), RangeError, "outside the grid");
});

Deno.test("run() refuses a step above the limit, and gives the limit", async () => {
  const limit = 1000 / Math.sqrt(98.1);
  await assertRejects(() => run(basin, { dt: 1.01 * limit, steps: 1 }), RangeError, "stable limit of 101 s");
  await assertRejects(() => run(basin, { scheme: adamsBashforth(2), steps: 9 }), RangeError, "at any step");
  await assertRejects(() => run(basin, { scheme: adamsBashforth(2), dt: 20, steps: 900 }), RangeError, "may grow");
  const [, warnings] = await withWarnings(() => run(basin, { scheme: adamsBashforth(2), dt: 10, steps: 100, backend }));
  assertStringIncludes(warnings[0], "AB2 is unstable on this model");
});

Deno.test("a blow-up names field, place, step and time, and carries the run so far", async () => {
  const ignition = pde(planeGrid({ size: [9, 7], extent: [9, 7] }), {
    fields: { calm: "centre", heat: "centre" },
    equations: "dt(calm) = 0; dt(heat) = heat * heat",
    initial: { heat: (x, y) => x === 6.5 && y === 2.5 ? 1 : 0.1 },
  });
  for (const backend of ["native", "wasm", "reference"]) {
    const options = {
      dt: 0.01,
      until: 5,
      gauges: { G: { at: [1, 1], field: "heat" } },
      snapshots: { every: 0.5 },
      backend,
    };
    const error = await assertRejects(
      () => run(ignition, options),
      BlowUpError,
      '"heat" is Infinity at (6.5, 2.5) at step 103',
    );
    assertStringIncludes(error.message, "t = 1.03 s");
    assertEquals([error.field, error.position, error.step], ["heat", [6.5, 2.5], 103]);
    const { step, fields, gauges, snapshots } = error.lastGood;
    assertEquals([step, gauges.G.values.length, snapshots.length], [102, 103, 3]);
    assert(fields.heat.values.data.every(Number.isFinite));
    assertAlmostEquals(gauges.G.values[100], 1 / 9, 1e-10);
  }
  await assertRejects(() => run(basin, { dt: 150, steps: 5000, allowUnstable: true, backend }), BlowUpError);
});

Deno.test("run() stops between two steps on a signal, reports progress, and can go on", async () => {
  const controller = new AbortController();
  const reports = [];
  const progress = (report) => reports.push(report) === 2 && controller.abort();
  const stopped = await run(basin, { dt: 10, steps: 1e9, signal: controller.signal, progress, backend });
  assert(stopped.stopped);
  assertEquals(reports.at(-1).step, stopped.step);
  assertAlmostEquals(reports[1].fraction, stopped.step / 1e9, 1e-15);
  assertGreater(reports[1].remaining, reports[1].elapsed);
  const rest = await run(basin, { from: stopped, steps: stopped.step + 5, backend });
  const whole = await run(basin, { dt: 10, steps: stopped.step + 5, backend });
  assertEquals([rest.stopped, rest.fields.u.values.data], [false, whole.fields.u.values.data]);
  assertGreater(largest(rest.fields.u.values.data), 0);
});

Deno.test("Ctrl-C ends a run but not the script, and nothing is printed off a terminal", async () => {
  const script = `import { cases, run } from ${JSON.stringify(new URL("../../mod.ts", import.meta.url).href)};
    const gyre = cases.doubleGyre({ size: 100 });
    setTimeout(() => Deno.kill(Deno.pid, "SIGINT"), 1500);
    const result = await run(gyre, { steps: 1e9, backend: "wasm" });
    console.log(result.stopped, Number.isFinite(result.diagnostics.energy));`;
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args: ["eval", "--quiet", script] })
    .output();
  assertEquals([code, new TextDecoder().decode(stdout).replace(/[^a-z ]\[?\d*m?/g, "")], [0, "true true"]);
  assert(/^Stopped at step \d+ [^\n]*\n$/.test(new TextDecoder().decode(stderr)));
});

Deno.test("run() names a wrong option and its cure", async () => {
  const wrong = (options, kind, text) => assertRejects(() => run(basin, options), kind, text);
  await wrong({ untill: 5 }, TypeError, 'unknown option "untill"; did you mean "until"?');
  await wrong({}, TypeError, "give either steps or until");
  await wrong({ steps: 1, until: 1 }, TypeError, "not both");
  await wrong({ steps: 1, dt: NaN }, RangeError, "dt must be a positive number, got NaN");
  await wrong({ steps: 1.5 }, RangeError, "steps must be an integer");
  await wrong({ steps: 1, scheme: "RK4" }, TypeError, 'scheme("RK4")');
  await wrong({ steps: 1, scheme: rk4 }, TypeError, "() missing");
  await wrong({ steps: 1, backend: "wasn" }, RangeError, 'did you mean "wasm"');
  await wrong({ steps: 1, gauges: { A: [1] } }, TypeError, "gauges.A must be an array of 2");
  await wrong({ steps: 1, snapshots: { every: 1, fields: ["etta"] } }, RangeError, 'did you mean "eta"');
  await assertRejects(() => run(grid, { steps: 1 }), TypeError, "must be a model");
});
