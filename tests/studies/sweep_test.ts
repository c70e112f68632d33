import { assert, assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { cases, Field, rk4, run, Series, solve, sweep } from "../../mod.ts";
import { withWarnings } from "../_helpers.ts";

Deno.test("sweep() tabulates every combination in order, on other threads, as a direct run would", async () => {
  const member = async ({ size, drag }, { cases, run }) => {
    const { diagnostics, threads } = await run(cases.doubleGyre({ size, drag }), { steps: 20, backend: "wasm" });
    return { energy: diagnostics.energy, threads };
  };
  const [table, warnings] = await withWarnings(() =>
    sweep({ size: [8, 128], drag: [0.01, 0.1] }, member, { threads: 2 })
  );
  assertEquals(warnings, []);
  assertEquals(table.map(({ size, drag, threads }) => [size, drag, threads]), [[8, 0.01, 1], [8, 0.1, 1], [
    128,
    0.01,
    1,
  ], [128, 0.1, 1]]);
  assertEquals(table[3].energy, (await member({ size: 128, drag: 0.1 }, { cases, run })).energy);
});

Deno.test("sweep() reports a failed member and keeps the others", async () => {
  for (const threads of [1, 2]) {
    const [table, warnings] = await withWarnings(() =>
      sweep([{ y0: 0.5 }, { y0: 5 }, { y0: -1 }], ({ y0 }, { solve }) => {
        return solve({ y0: [y0], f: (_t, y, dydt) => dydt[0] = Math.pow(y[0], 2) }, { dt: 0.01, steps: 100 }).y[0];
      }, { threads })
    );
    assertAlmostEquals(table[0].value, 1, 1e-8);
    assertStringIncludes(table[1].error, "y[0] is Infinity");
    assertAlmostEquals(table[2].value, -0.5, 1e-8);
    assertEquals(warnings.length, 1);
    assertStringIncludes(warnings[0], "1 of 3 members failed");
  }
});

Deno.test("sweep() hands fields and series to members, and takes several rows from each", async () => {
  const given = {
    bed: new Field({ x: [0, 1], values: [2, 4], units: "m" }),
    tide: new Series({ time: [0, 1], values: [0, 10] }),
  };
  const [table, warnings] = await withWarnings(() =>
    sweep({ x: [0, 0.5] }, ({ x, bed, tide }) => [0, 1].map((t) => ({ t, z: bed.at(x) + tide.at(t) })), {
      given,
      threads: 2,
    })
  );
  assertEquals([warnings, table], [[], [{ x: 0, t: 0, z: 2 }, { x: 0, t: 1, z: 12 }, { x: 0.5, t: 0, z: 3 }, {
    x: 0.5,
    t: 1,
    z: 13,
  }]]);
});

Deno.test("sweep() still gives the right table for a function that needs the caller's variables", async () => {
  const name = 10;
  const guarded = ({ k }) => {
    try {
      return k * name;
    } catch {
      return -1;
    }
  };
  const [table, warnings] = await withWarnings(() => sweep({ k: [1, 2, 3] }, guarded, { threads: 2 }));
  assertEquals(table.map(({ value }) => value), [10, 20, 30]);
  assertStringIncludes(warnings[0], 'uses "name" from outside');
  const decay = ({ scheme }) =>
    solve({ y0: [1], f: (_t, y, dydt) => dydt[0] = -y[0] }, { scheme, dt: 1, steps: 1 }).y[0];
  const [rows] = await withWarnings(() => sweep({ scheme: [rk4(), rk4()] }, decay, { threads: 2 }));
  assertEquals(rows[1].scheme, "RK4");
  assertAlmostEquals(rows[1].value, 0.375, 1e-15);
});

Deno.test("sweep() ends on a signal, and marks what did not finish", async () => {
  const endless = () => {
    for (;;);
  };
  const [table] = await withWarnings(() =>
    sweep({ k: [1, 2, 3] }, endless, { threads: 2, signal: AbortSignal.timeout(600) })
  );
  assert(table.length === 3 && table.every(({ error }) => error.includes("stopped")));
});

Deno.test("sweep() names wrong input", async () => {
  await assertRejects(() => sweep({ k: 3 }, () => 0), TypeError, "put what is fixed in given");
  await assertRejects(() => sweep({ k: [3] }, () => 0, { thread: 1 }), TypeError, 'did you mean "threads"');
  const [[row]] = await withWarnings(() => sweep({ k: [3] }, () => ({ all: [1, 2] })));
  assertStringIncludes(row.error, "all is [1, 2]; return numbers");
});
