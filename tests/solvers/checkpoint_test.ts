import { assertAlmostEquals, assertEquals, assertLess, assertRejects, assertStringIncludes } from "@std/assert";
import { BlowUpError, cases, coastalFlow, hora, leapfrog, planeGrid, raw, rk4, run, rungeKutta } from "../../mod.ts";
import { CATALOGUE } from "../../lib/schemes/mod.ts";
import { difference, withWarnings } from "../_helpers.ts";
import { fixture, freshPath, saved } from "../io/_files.ts";
import { basin, everything } from "./_basin.ts";
import { CASE_NAMES, modelOf, stepFor } from "./_cases.ts";

const quick = { backend: "reference", threads: 1 };
const recorded = {
  gauges: { pier: [500, 500] },
  means: { fields: ["eta"] },
  snapshots: { every: 60, fields: ["eta"] },
};
const model = basin();

/** Stops at some steps, and each time goes on from the file alone. */
async function inLegs(model, options, legs, steps) {
  const path = freshPath();
  await run(model, { ...options, steps: legs[0], checkpoint: { path } });
  for (const leg of legs.slice(1)) await run(model, { ...quick, from: path, steps: leg, checkpoint: { path } });
  return await run(model, { ...quick, from: path, steps });
}

Deno.test("run() resumes from a file bit for bit with every scheme, during its start and after", async () => {
  const own = rungeKutta({ a: [[], [2 / 3]], b: [1 / 4, 3 / 4] });
  for (const scheme of [...CATALOGUE, own, leapfrog({ filter: raw({ nu: 0.2, alpha: 0.53 }) })]) {
    const options = { ...quick, ...recorded, scheme, dt: 10, allowUnstable: true };
    const whole = await run(model, { ...options, steps: 9 });
    assertEquals(everything(await inLegs(model, options, [1, 6], 9)), everything(whole), scheme.name);
  }
});

for (const name of CASE_NAMES) {
  Deno.test(`run() resumes cases.${name} from a file bit for bit, unless it is a problem for solve()`, async () => {
    const [model] = await withWarnings(() => modelOf(name));
    if (!model) return;
    const options = { ...quick, ...stepFor(model), means: {} };
    const [whole] = await withWarnings(() => run(model, { ...options, steps: 4 }));
    const [resumed] = await withWarnings(() => inLegs(model, options, [2], 4));
    assertEquals(everything(resumed), everything(whole));
  });
}

Deno.test("run() resumes in single precision, on another back end, and where until was rounded", async () => {
  const options = { ...recorded, backend: "wasm", precision: "single", dt: 0.1 };
  const path = freshPath();
  await run(model, { ...options, until: 0.3, checkpoint: path });
  const whole = await run(model, { ...options, until: 0.9 });
  assertEquals(everything(await run(model, { from: path, until: 0.9, backend: "native" })), everything(whole));
});

Deno.test("run() resumes a model that chooses its steps, and checkpoints alter none of them", async () => {
  const beach = coastalFlow(planeGrid({ size: [12, 2], extent: [12, 2] }), {
    bed: (x) => x / 6 - 1,
    initial: { eta: (x) => x < 3 ? 0.3 : 0 },
  });
  const options = { ...quick, gauges: { toe: [2, 1] }, means: { every: 0.25 } };
  const whole = await run(beach, { ...options, until: 1, output: { path: freshPath(), every: 0.3 } });
  const path = freshPath();
  await run(beach, {
    ...options,
    steps: 7,
    output: { path: freshPath(), every: 0.3 },
    checkpoint: { path, every: 0.11 },
  });
  assertEquals(everything(await run(beach, { ...quick, from: path, until: 1 })), everything(whole));
});

Deno.test("a checkpoint of format 1 still resumes, with its scheme given or not", async () => {
  const scheme = leapfrog({ filter: hora({ beta: 0.1 }) });
  const whole = await run(model, { ...quick, ...recorded, scheme, dt: 10, steps: 20 });
  for (const given of [{}, { scheme }]) {
    const rest = await run(model, { ...quick, ...given, from: fixture("../checkpoint_format_1.ckpt"), steps: 20 });
    for (const part of ["fields", "means"]) {
      assertLess(difference(rest[part].eta.values.data, whole[part].eta.values.data), 1e-13);
    }
    assertLess(difference(rest.gauges.pier.values, whole.gauges.pier.values), 1e-13);
    assertEquals(rest.snapshots.map(({ step }) => step), [0, 6, 12, 18]);
  }
});

Deno.test("the same call starts or resumes, and any other is kept from the file", async () => {
  const options = { ...quick, ...recorded, dt: 10, checkpoint: { path: freshPath(), every: 30 } };
  await run(model, { ...options, steps: 5 });
  const [longer, warnings] = await withWarnings(() => run(basin(), { ...options, steps: 9 }));
  assertStringIncludes(warnings[0], "at step 5");
  assertEquals(everything(longer), everything(await run(model, { ...options, checkpoint: undefined, steps: 9 })));
  const before = Deno.readFileSync(options.checkpoint.path);
  for (
    const [other, changes, cause] of [
      [basin({ hump: 2 }), {}, "initial state"],
      [basin({ H: 11 }), {}, "parameters.H is 10, and this one's is 11"],
      [model, { dt: 5 }, "dt is 10 s"],
      [model, { scheme: leapfrog() }, "scheme is RK4"],
      [model, { steps: 3 }, "already at step 9"],
    ]
  ) await withWarnings(() => assertRejects(() => run(other, { ...options, steps: 12, ...changes }), Error, cause));
  assertEquals(Deno.readFileSync(options.checkpoint.path), before);
  assertEquals((await run(basin({ H: 11 }), { ...options, steps: 2, overwrite: true })).step, 2);
  await assertRejects(
    () => run(model, { ...options, steps: 2, checkpoint: saved("my thesis") }),
    Deno.errors.AlreadyExists,
    "no checkpoint",
  );

  const path = freshPath();
  for (const steps of [2, 4]) {
    assertEquals((await run(model, { ...quick, dt: 10, steps, from: path, checkpoint: path })).step, steps);
  }
  const spinUp = await run(model, { ...quick, dt: 10, steps: 3 });
  const second = { ...quick, from: spinUp, checkpoint: freshPath() };
  await run(basin({ wind: 0 }), { ...second, steps: 6 });
  assertStringIncludes((await withWarnings(() => run(basin({ wind: 0 }), { ...second, steps: 8 })))[1][0], "at step 6");
});

Deno.test("a checkpoint of another model, or a damaged one, is refused with what differs", async () => {
  const from = freshPath();
  await run(model, { ...quick, dt: 10, steps: 3, checkpoint: from });
  for (
    const [changes, cause] of [
      [{ size: [6, 6] }, "grid size is 6×5, and this one's is 6×6"],
      [{ H: (x) => 10 + x / 1e6 }, "parameters.H is 10"],
      [{ wind: 2e-4 }, "parameters.wind"],
      [{ damping: "2e-3" }, "wind - 2e-3 * u"],
    ]
  ) await assertRejects(() => run(basin(changes), { ...quick, from, steps: 5 }), RangeError, cause);
  await assertRejects(() => run(cases.doubleGyre({ size: [6, 5] }), { from, steps: 5 }), RangeError, "grid extent");
  assertEquals((await run(basin({ H: 11 }), { ...quick, from, steps: 5, allowChanges: true })).step, 5);
  assertEquals(
    (await run(basin({ hump: 0, damping: " 1e-3 /* per second */" }), { ...quick, from, steps: 5 })).step,
    5,
  );

  const bytes = Deno.readFileSync(from);
  for (
    const [content, cause] of [
      [bytes.subarray(0, -1), `should have ${bytes.length} bytes`],
      [bytes.with(-100, bytes.at(-100) ^ 1), "checksum"],
      [bytes.with(8, 2), "format 2"],
      ["CDF", "no checkpoint"],
    ]
  ) await assertRejects(() => run(model, { from: saved(content), steps: 5 }), SyntaxError, cause);
  await assertRejects(() => run(model, { from: freshPath(), steps: 5 }), Deno.errors.NotFound, "no such file");
});

Deno.test("a blow-up leaves the checkpoint before it, and a stop leaves one of its own", async () => {
  const path = freshPath();
  const wild = { ...quick, scheme: rk4(), dt: 1000, steps: 500, allowUnstable: true, checkpoint: { path, every: 5e4 } };
  const { step } = await assertRejects(() => run(model, wild), BlowUpError);
  const kept = 50 * Math.floor((step - 1) / 50);
  assertEquals((await run(model, { ...quick, from: path, steps: kept })).step, kept);

  const stop = new AbortController();
  const options = {
    ...quick,
    dt: 10,
    steps: 1e9,
    checkpoint: freshPath(),
    signal: stop.signal,
    progress: () => stop.abort(),
  };
  const stopped = await run(model, options);
  assertEquals(
    everything(await run(model, { ...quick, from: options.checkpoint, steps: stopped.step })),
    everything(stopped),
  );
});

Deno.test("means are time integrals by the trapezoidal rule", async () => {
  const options = { ...quick, dt: 10, until: 100, gauges: { pier: [500, 500] } };
  for (
    const [means, samples] of [[{}, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]], [{ after: 20, every: 30 }, [2, 3, 6, 9, 10]]]
  ) {
    const result = await run(model, { ...options, means });
    const { values } = result.gauges.pier;
    const sum = samples.slice(1).reduce(
      (sum, step, k) => sum + (step - samples[k]) * (values[step] + values[samples[k]]) / 2,
      0,
    );
    assertAlmostEquals(result.means.eta.at(500, 500), sum / (10 - samples[0]), 1e-14);
    assertEquals(result.means.eta.at(2500, 2500), NaN);
  }
});
