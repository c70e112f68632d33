import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { Field3D, pde, planeGrid, readGrid, readMesh, readSeries, run, writeNetcdf } from "../../mod.ts";
import { VERSION } from "../../lib/support/mod.ts";
import { withWarnings } from "../_helpers.ts";
import { contents, freshPath, saved } from "../io/_files.ts";
import { basin, everything } from "./_basin.ts";
import { Ramp } from "./_mesh_model.ts";

const model = basin();
const options = { backend: "reference", dt: 10, gauges: { "=Büsum, pier": [500, 500] } };
const timesIn = async (path) => (await readSeries(path, { variable: "volume", epoch: "1970-01-01" })).time;

Deno.test("output holds each field on its own points at each time, and the end", async () => {
  const output = {
    path: `${freshPath()}/new/folder.nc`,
    every: 30,
    gauges: freshPath("gauges.nc"),
    epoch: "2013-12-05",
  };
  const result = await run(model, {
    ...options,
    until: 70,
    output,
    snapshots: { every: 30 },
    means: { fields: ["u"] },
  });
  for (const [index, { fields }] of [...result.snapshots, result].entries()) {
    for (const variable of ["u", "v", "eta"]) {
      assertEquals(
        contents(await readGrid(output.path, { variable, index: { time: index } })),
        contents(fields[variable]),
      );
    }
  }
  assertEquals(
    contents(await readGrid(output.path, { variable: "u_mean", select: { time: "2013-12-05 00:01:10" } })),
    contents(result.means.u),
  );
  const [stored, own] = [await readSeries(output.gauges), result.gauges["=Büsum, pier"]];
  assertEquals({ ...stored }, { ...own, epoch: "2013-12-05T00:00:00Z" });
});

Deno.test("gauges go to CSV at every step, and a name that begins with = stays text", async () => {
  const gauges = freshPath("gauges.csv");
  const result = await run(model, { ...options, steps: 5, output: { gauges } });
  assertEquals(Deno.readTextFileSync(gauges).replace("\ufeff", "").split("\n")[0], `time (s),"'=Büsum, pier (m)"`);
  assertEquals({ ...await readSeries(gauges), position: [500, 500] }, { ...result.gauges["=Büsum, pier"] });
});

Deno.test("output on a line, on levels and on a mesh reads back, and names never clash", async () => {
  const path = freshPath();
  const clashing = { fields: { time: "centre", step: "x-face" }, equations: "dt(time) = 1; dt(step) = 2" };
  const { fields } = await run(pde(planeGrid({ size: [5], extent: [5] }), clashing), {
    ...options,
    gauges: { step: [1] },
    steps: 1,
    output: path,
  });
  assertEquals(contents(await readGrid(path, { variable: "step", index: { time: -1 } })), contents(fields.step));
  assertEquals(contents(await readGrid(path, { variable: "time_2", index: { time: -1 } })), contents(fields.time));

  writeNetcdf(
    path,
    new Field3D({ x: [0, 100], y: [0, 100], z: [-9, -1], values: [1, 2, 3, 4, 5, 6, 7, 8], name: "T" }),
    { overwrite: true },
  );
  assertEquals([...(await readGrid(path, { select: { level: -9 } })).values.data], [1, 2, 3, 4]);

  const [ramp, kept] = [new Ramp(), { dt: 1, means: {}, snapshots: { every: 2 } }];
  const files = { output: { path: freshPath(), every: 1 }, checkpoint: freshPath() };
  await run(ramp, { ...kept, ...files, steps: 3 });
  const resumed = await run(ramp, { ...files, from: files.checkpoint, steps: 5 });
  assertEquals(everything(resumed), everything(await run(ramp, { ...kept, steps: 5 })));
  const mesh = await readMesh(files.output.path, { index: { time: 4 } });
  assertEquals([mesh.fields.eta.at(1, 0.5), mesh.fields.eta_mean.at(1, 0.5)], [4, 2]);
});

Deno.test("a run that goes on continues its output with no gap and no repeat, however often the cell is run", async () => {
  const output = { path: freshPath(), every: 30 };
  const first = await run(model, { ...options, steps: 4, output });
  assertEquals(await timesIn(output.path), [0, 30, 40]);
  for (const steps of [9, 9, 4, 6]) await run(model, { backend: "reference", from: first, steps, output });
  assertEquals(await timesIn(output.path), [0, 30, 60]);
  const elsewhere = { path: freshPath(), every: 30 };
  await run(model, { backend: "reference", from: first, steps: 6, output: elsewhere });
  assertEquals(await timesIn(elsewhere.path), [40, 60]);

  const goOn = (changes, other = model) =>
    run(other, { backend: "reference", from: first, steps: 9, output, ...changes });
  await assertRejects(() => goOn({ output: { ...output, fields: ["eta"] } }), Error, "other fields");
  await assertRejects(() => goOn({}, basin({ H: 11 })), Error, "parameters");
  await run(basin({ hump: 2 }), { ...options, steps: 9, output, overwrite: true });
  await assertRejects(() => goOn({}), Error, "no longer holds what this run wrote");
  Deno.removeSync(output.path);
  assertStringIncludes((await withWarnings(() => goOn({})))[1][0], "is gone");
});

Deno.test("no file is overwritten unasked, and a refusal writes nothing", async () => {
  const [precious, path, checkpoint] = [saved("my thesis"), freshPath(), freshPath()];
  for (const output of [precious, { path, gauges: precious }]) {
    await assertRejects(
      () => run(model, { ...options, steps: 1, output, checkpoint }),
      Deno.errors.AlreadyExists,
      "overwrite: true",
    );
  }
  assertEquals([Deno.readTextFileSync(precious), existsSync(path), existsSync(checkpoint)], [
    "my thesis",
    false,
    false,
  ]);
  await run(model, { ...options, steps: 1, output: precious, overwrite: true });
  assertEquals(await timesIn(precious), [0, 10]);
  for (
    const [changes, cause] of [
      [{ output: path, checkpoint: path }, "named for two files"],
      [{ output: { path, every: 0 } }, "output.every must be a positive number"],
      [{ output: { path, fields: ["etta"] } }, 'did you mean "eta"'],
      [{ output: "gauges.csv" }, "output: { gauges: path }"],
      [{ output: { gauges: path }, gauges: {} }, "place some gauges"],
      [{ output: `${precious}/inside.nc` }, "inside.nc"],
      [{ checkpoint: { every: 10 } }, "checkpoint.path must be the path of a file"],
    ]
  ) await assertRejects(() => run(model, { ...options, steps: 1, ...changes }), Error, cause);
});

Deno.test("output opens while the run goes on, and a second run is kept out of it", async () => {
  const [stop, output] = [new AbortController(), { path: freshPath(), every: 100 }];
  const { promise: begun, resolve: progress } = Promise.withResolvers();
  const running = run(model, { ...options, steps: 1e9, output, signal: stop.signal, progress });
  await begun;
  try {
    assert((await timesIn(output.path)).length > 0);
    await assertRejects(
      () => run(model, { ...options, steps: 1, output, overwrite: true }),
      Error,
      "another run is writing",
    );
  } finally {
    stop.abort();
  }
  const { time } = await running;
  assertEquals((await timesIn(output.path)).at(-1), time);
});

Deno.test("files record the version in deno.json", () => {
  assertEquals(VERSION, JSON.parse(Deno.readTextFileSync(new URL("../../deno.json", import.meta.url))).version);
});
