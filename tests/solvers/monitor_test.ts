import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  BlowUpError,
  cases,
  leapfrog,
  pde,
  planeGrid,
  robertAsselin,
  run,
  scheme,
  solve,
  stableTimeStep,
} from "../../mod.ts";
import { random, withWarnings } from "../_helpers.ts";
import { degenerate, LORENZ, plainLeapfrog, unfilteredLorenz } from "../cases/_instability.ts";

const monitor = () => {};
const WASM = { backend: "wasm", threads: 1, progress: false };

Deno.test("the monitor warns of leapfrog's computational mode before the error is 5%", () => {
  for (const { warning, spoilt } of [unfilteredLorenz(), plainLeapfrog(cases.kasner(), 0.1, degenerate)]) {
    assertEquals([warning.cause, warning.period], ["computational mode", 2]);
    assertLess(warning.time, spoilt);
  }
});

Deno.test("both cures that the monitor names carry Kasner's universe past its crash", () => {
  const kasner = cases.kasner();
  const { cure } = plainLeapfrog(kasner, 0.1, degenerate).warning;
  const [nu, every] = [/nu: ([\d.]+)/, /every: (\d+)/].map((pattern) => Number(cure.match(pattern)[1]));
  for (const cured of [leapfrog({ filter: robertAsselin({ nu }) }), scheme("deloused leapfrog", { every })]) {
    const solution = solve(kasner, { scheme: cured, start: "midpoint", dt: 0.1, until: 100, monitor });
    assertEquals(solution.monitor.warning, undefined);
    assertLess(kasner.error(solution.y, 100), 0.1);
  }
});

Deno.test("the monitor measures the alternation and the growth of a known root", () => {
  const decay = { y0: [1], f: (_t, y, dydt) => void (dydt[0] = 1 - 0.5 * y[0]) };
  const { monitor: seen, states } = solve(decay, { scheme: leapfrog(), dt: 0.05, steps: 700, record: true, monitor });
  assertAlmostEquals(seen.warning.growthRate, Math.asinh(0.025) / 0.05, 1e-3);
  const step = seen.warning.step - 4;
  const share = Math.abs(states[step][0] - states[step + 1][0]) / 2 / 2;
  assertAlmostEquals(seen.alternation.at(seen.warning.time) / share, 1, 0.05);
});

Deno.test("the monitor finds the period and the growth of a boundary's mode", async () => {
  const unstable = cases.nonReflectingWave({ beta: 0 });
  const [{ monitor: { warning } }, said] = await withWarnings(() =>
    run(unstable, { dt: 0.05, steps: 900, monitor: true })
  );
  assertEquals([said, warning.cause], [[warning.message], "boundary mode"]);
  assertAlmostEquals(warning.period, 6.8, 0.2);
  assertAlmostEquals(warning.growthRate * 0.05 / Math.log(1.0106769), 1, 0.15);
  assertStringIncludes(warning.cure, "beta");
});

Deno.test("the monitor says where a step is too long, in time to stop the run, and changes nothing", async () => {
  const next = random(1);
  const model = pde(planeGrid({ size: [60, 60], extent: [60, 60] }), {
    fields: { T: "centre" },
    parameters: { kappa: (x, y) => 1 + Math.exp(-((x - 40) ** 2 + (y - 15) ** 2) / 100) },
    equations: "dt(T) = dx(kappa * dx(T)) + dy(kappa * dy(T))",
    initial: { T: (x) => x + 1e-6 * next() },
  });
  const options = { dt: 1.1 * stableTimeStep(model), allowUnstable: true, ...WASM };
  const stop = new AbortController();
  const result = await run(model, { ...options, steps: 1e4, monitor: () => stop.abort(), signal: stop.signal });
  const { cause, position, spread, cure, step } = result.monitor.warning;
  assertEquals([cause, result.step], ["time step", step]);
  assertLess(Math.hypot(position[0] - 40, position[1] - 15), 2);
  assertLess(spread, 0.02);
  assertLess(Number(cure.match(/dt to ([\d.]+)/)[1]), stableTimeStep(model));
  assertEquals(result.fields.T.values.data, (await run(model, { ...options, steps: step })).fields.T.values.data);
  const { lastGood } = await assertRejects(() => run(model, { ...options, steps: 1e4, monitor }), BlowUpError);
  assertEquals(lastGood.monitor.warning.step, step);
});

Deno.test("the monitor lets true growth, chaos, shocks and a steady computational mode pass", async () => {
  const spiral = { y0: [1e-9, 0], f: (_t, [x, y], dydt) => dydt.set([0.1 * x - y, x + 0.1 * y]) };
  const circle = { y0: [1, 0], f: (_t, [x, y], dydt) => dydt.set([-y, x]) };
  const chaos = {
    y0: [1, 1, 1],
    f: (_t, [x, y, z], dydt) => dydt.set([10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z]),
  };
  const solutions = [
    solve(spiral, { dt: 0.3, steps: 1000, monitor }),
    solve({ y0: [1], f: (_t, y, dydt) => dydt.set(y) }, { dt: 0.5, steps: 500, monitor }),
    solve(circle, { scheme: leapfrog(), start: "ramp", dt: 0.5, steps: 5000, monitor }),
    solve(chaos, { dt: 0.02, steps: 20000, monitor }),
    solve(chaos, { tolerance: 1e-4, until: 100, monitor }),
    solve(LORENZ, { scheme: leapfrog({ filter: robertAsselin({ nu: 0.2 }) }), dt: 5e-3, steps: 2000, monitor }),
  ];
  const burgers = pde(planeGrid({ size: [400], extent: [2 * Math.PI], periodic: [true] }), {
    fields: { u: "centre" },
    equations: "dt(u) = -dx(west(u * u) / 2)",
    initial: { u: (x) => 1.5 + Math.sin(x) },
  });
  const bloom = pde(planeGrid({ size: [20], extent: [20] }), {
    fields: { c: "centre" },
    equations: "dt(c) = dx(dx(c)) + c / 10",
    initial: { c: (x) => 1 + x },
  });
  const runs = [await run(burgers, { until: 6, monitor, ...WASM }), await run(bloom, { steps: 500, monitor, ...WASM })];
  for (const { monitor: seen } of [...solutions, ...runs]) {
    assertEquals(seen.warning, undefined);
  }
  assert(solutions[2].monitor.alternation.values.at(-1) > 0.01);
});

Deno.test("the monitor is off unless asked for, and checks its option", () => {
  assertEquals(solve(LORENZ, { dt: 0.01, steps: 1 }).monitor, undefined);
  assertStringIncludes(solve(LORENZ, { dt: 0.01, steps: 1, monitor: true }).monitor.toString(), "no instability seen");
  assertThrows(() => solve(LORENZ, { dt: 0.01, steps: 1, monitor: "yes" }), TypeError, "monitor must be true");
});

Deno.test("the step that the monitor advises is not that of a state already wrecked", async () => {
  const jet = cases.channelJet(), limit = stableTimeStep(jet);
  const options = { dt: 1.2 * limit, steps: 99, allowUnstable: true, monitor, ...WASM };
  const { lastGood } = await assertRejects(() => run(jet, options), BlowUpError);
  assertAlmostEquals(Number(lastGood.monitor.warning.cure.match(/dt to (\S+)/)[1]) / limit, 0.7, 0.15);
});

Deno.test("the monitor sees a surge of noise under a step that is too long, in an ocean with land too", async () => {
  for (
    const [model, excess, axes] of [[cases.doubleGyre({ size: 32 }), 1.1, 2], [cases.circularLake({ size: 8 }), 2.2, 3]]
  ) {
    const options = { dt: excess * stableTimeStep(model), steps: 200, allowUnstable: true, progress: false };
    const { step, lastGood } = await assertRejects(() => run(model, { ...options, monitor() {} }), BlowUpError);
    const { cause, position, step: warned } = lastGood.monitor.warning;
    assertEquals([cause, position.length], ["time step", axes]);
    assertLess(warned, step - 5);
  }
});
