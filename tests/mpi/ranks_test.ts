import { assert, assertEquals, assertLess, assertNotEquals, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { difference, largest } from "../_helpers.ts";
import { job, mpiTest, RUNS, said } from "./_jobs.ts";

const count = (text, part) => text.split(part).length - 1;

mpiTest(
  "the gyre, the surge, a beach and a user's equations give the same bits on 1, 2 and 3 ranks",
  async (folder) => {
    const script = `${RUNS}
    const results = await Promise.all(Object.values(runs).map(([model, options]) => run(model, options)));
    say(results.map(({ ranks }) => ranks));
    // The other ranks go straight on, and supply their rows when they next meet.
    if (rank === 0) say([...results.map(digest), hash(results[3].means.c.values.data)]);`;
    const [, serial] = await said(folder, 0, script);
    assertNotEquals(serial[0].fields.u, serial[0].snapshots[0].u);
    for (const ranks of [1, 2, 3]) assertEquals(await said(folder, ranks, script), [new Array(4).fill(ranks), serial]);
  },
);

mpiTest("a semi-implicit surge agrees on 3 ranks, to the solver's tolerance", async (folder) => {
  const script = `${RUNS}
    // The surge is factored on every rank; this is large enough for multigrid, which they share.
    const ring = shallowWater(planeGrid({ size: [270, 251], extent: [27e4, 251e3], periodic: [true, true] }), {
      depth: (x, y) => 50 + 20 * Math.sin(x * y / 1e8), initial: { eta: (x, y) => Math.cos(y / 1e4) },
    });
    for (const model of [surge, ring]) {
      const { ranks, fields } = await run(model, { scheme: scheme("AI2*-AB3"), dt: 200, steps: 4 });
      say([ranks, Array.from(fields.eta.values.data, (value) => value || 0)]);
    }`;
  const [serial, spread] = [await said(folder, 0, script), await said(folder, 3, script)];
  for (const k of [0, 1]) {
    assertEquals(spread[k][0], 3);
    assertLess(difference(spread[k][1], serial[k][1]), 1e-7 * largest(serial[k][1]));
  }
});

const gyre = (name, steps, more = "") => `
  const result = await run(cases.doubleGyre({ size: [30, 50] }), {
    scheme: adamsBashforth(3), dt: 200, steps: ${steps}, gauges: { A: [1e5, 192e4] }, backend: "wasm",
    output: { path: "${name}.nc", every: 2000, gauges: "${name}.csv" }, checkpoint: { path: "${name}.checkpoint", every: 3000 }, ${more}
  });
  say(digest(result));`;

mpiTest("a checkpoint from 3 ranks resumes on 2 and on none, and the output is that of one process", async (folder) => {
  const whole = await said(folder, 0, gyre("whole", 90));
  const { errors } = await job(folder, 3, gyre("parts", 30, "progress: true"));
  assertEquals(count(errors, "100%"), 1, errors);
  await said(folder, 2, gyre("parts", 60));
  assertEquals(await said(folder, 0, gyre("parts", 90)), whole);
  for (const ending of [".nc", ".csv"]) {
    assertEquals(Deno.readFileSync(join(folder, `parts${ending}`)), Deno.readFileSync(join(folder, `whole${ending}`)));
  }
});

mpiTest("a rank that fails, is killed or leaves ends the job, and the last checkpoint loads", async (folder) => {
  const endings = [
    ['throw new Error("the wind file is torn")', "the wind file is torn"],
    ['Deno.kill(Deno.pid, "SIGKILL")', "signal 9"],
    ["Deno.exit(3)", "non-zero"],
  ];
  const script = (ending, steps) => `
    const push = (x, y, t) => { if (t > 25 && t < 26 && rank === 1) { ${ending}; } return x + y; };
    const model = pde(planeGrid({ size: [9, 9], extent: [9, 9] }), { fields: { c: "centre" }, parameters: { push }, equations: "dt(c) = push" });
    const checkpoint = { path: "saved", every: 10 };
    const result = await run(model, { dt: 1, steps: ${steps}, backend: "wasm", allowUnstable: true, checkpoint }).catch((error) => error);
    say([result.step, result.fields?.c.at(0.5, 8.5)]);`;
  for (const [ending, message] of endings) {
    const { code, errors } = await job(folder, 2, script(ending, 40));
    assertNotEquals(code, 0);
    assertEquals(count(errors, "the wind file"), Number(message.includes("wind")), errors);
    assertStringIncludes(errors, message);
    const resumed = await job(folder, 0, script("", 40));
    assertStringIncludes(resumed.errors, "at step 20");
    assertEquals(resumed.said, [[40, 360]]);
    Deno.removeSync(join(folder, "saved"));
  }
});

mpiTest("a blow-up on one rank is thrown on all, and printed once", async (folder) => {
  const { code, errors, said } = await job(
    folder,
    3,
    `
    const model = pde(planeGrid({ size: [9, 7], extent: [9, 7] }), {
      fields: { heat: "centre" }, equations: "dt(heat) = heat * heat", initial: { heat: (x, y) => x === 6.5 && y === 5.5 ? 1 : 0.1 },
    });
    const options = { dt: 0.01, until: 5, backend: "wasm" };
    const { step, position, lastGood } = await run(model, options).catch((error) => error);
    say([step, position, lastGood.fields.heat.at(6.5, 5.5) > 1e6]);
    await run(model, options);`,
  );
  assertNotEquals(code, 0);
  assertEquals(said, [[103, [6.5, 5.5], true]]);
  assertEquals(count(errors, '"heat" is Infinity at (6.5, 5.5) at step 103'), 1, errors);
});

mpiTest(
  "ranks stop together, refuse what cannot be spread, share a sweep, and notice when they part ways",
  async (folder) => {
    const { code, errors, said } = await job(
      folder,
      2,
      `
    const basin = cases.doubleGyre({ size: 16 });
    const signal = rank === 1 ? AbortSignal.timeout(300) : undefined;
    say([(await run(basin, { steps: 1e9, signal, backend: "wasm" })).stopped]);
    const line = pde(planeGrid({ size: [9], extent: [9] }), { fields: { c: "centre" }, equations: "dt(c) = -c" });
    say(await run(line, { steps: 1 }).catch((error) => error.message));
    const sea = (length) => coastalFlow(planeGrid({ size: [12, 12], extent: [length, length] }), { bed: -1 });
    say(await run(nest(sea(24), { bay: sea(12) }), { steps: 1 }).catch((error) => error.message));
    say(await sweep({ k: [1, 2, 3] }, async ({ k }) => [{ rank, ranks: (await run(line, { steps: k, backend: "wasm" })).ranks }], { threads: 1 }));
    if (rank === 0) await run(basin, { steps: 1, backend: "wasm" });`,
    );
    assertEquals(said[0], [true]);
    assertStringIncludes(said[1], "cannot be spread over 2 ranks: the grid has one row");
    assertStringIncludes(said[2], "on one grid can be; start it without mpirun");
    assertEquals(said[3], [{ k: 1, rank: 0, ranks: 1 }, { k: 2, rank: 1, ranks: 1 }, { k: 3, rank: 0, ranks: 1 }]);
    assert(code !== 0 && count(errors, "every rank must make the same runs") === 1, errors);
  },
);
