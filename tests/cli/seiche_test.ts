import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cases, days, readGrid, run } from "../../mod.ts";
import { Arguments } from "../../lib/cli/arguments.ts";
import { casesCommand } from "../../lib/cli/commands/cases.ts";
import { describeCommand } from "../../lib/cli/commands/describe.ts";
import { runCommand } from "../../lib/cli/commands/run.ts";
import { readOptions } from "../../lib/cli/values.ts";
import { Checks } from "../../lib/support/mod.ts";
import { withWarnings } from "../_helpers.ts";

const ROOT = join(import.meta.dirname, "../..");
const check = new Checks("test");
const answer = (command, ...args) => command.answer(new Arguments(args, command, check), check);

/** Runs the command in a process of its own. */
async function seiche(cwd, ...args) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", join(ROOT, "lib/cli/seiche.ts"), ...args],
    ...{ cwd, env: { NO_COLOR: "1" } },
  }).output();
  const [said, complained] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, said, complained, json: args.includes("--json") ? JSON.parse(said) : undefined };
}

function inFolder(name, test) {
  Deno.test(name, async () => {
    const folder = Deno.makeTempDirSync();
    try {
      await test(folder);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

Deno.test("options on a command line become numbers, lists, JSON, text and nested objects", () => {
  const typed = ["a=2.5e3", "b=30km,6h", "c=true", "d=arakawa-lamb", "e.x=1", "e.y=[1,2]", "f=x=y", 'g="7"', "h=3m"];
  assertEquals(
    readOptions(typed, check),
    { a: 2500, b: [3e4, 21600], c: true, d: "arakawa-lamb", e: { x: 1, y: [1, 2] }, f: "x=y", g: "7", h: "3m" },
  );
  assertEquals(Object.keys(readOptions(["__proto__.x=1"], check)), ["__proto__"]);
  assertEquals({}.x, undefined);
  assertThrows(() => readOptions(["a=1", "a=2"], check), RangeError, "twice");
  assertThrows(() => readOptions(["a=1", "a.b=2"], check), RangeError, "both whole and in parts");
  assertThrows(() => readOptions(["64"], check), TypeError, "name=value");
});

Deno.test("a flag that is unknown, lacks its value or comes twice is refused", () => {
  const parse = (...args) => () => new Arguments(args, runCommand, check);
  assertThrows(parse("--untill", "2"), TypeError, 'did you mean "--until"');
  assertThrows(parse("--output", "--monitor"), TypeError, "--output needs a value");
  assertThrows(parse("--monitor=no"), TypeError, "takes no value");
  assertThrows(parse("--dt=1", "--dt=2"), RangeError, "twice");
});

Deno.test("seiche cases lists every case, and gives the options of each", async () => {
  assertEquals((await answer(casesCommand)).json.map(({ name }) => name).sort(), Object.keys(cases));
  const { json } = await answer(casesCommand, "double-gyre", "size=8");
  assert(json.options.includes("windAmplitude"));
  assertStringIncludes(json.headline, "8×8");
});

inFolder("seiche run gives what run gives, writes its files, and goes on from its checkpoint", async (folder) => {
  const args = ["run", "doubleGyre", "size=16", "--dt=30min", "--gauge", "<b>=500km,1000km", "--every=1d", "--json"];
  const files = ["--output", "gyre.nc", "--report", "gyre.html"];
  const first = await seiche(folder, ...args, ...files, "--checkpoint=gyre.ckpt", "--until=1d");
  const second = await seiche(folder, ...args, ...files, "--checkpoint=gyre.ckpt", "--until=2d");
  const direct = await run(cases.doubleGyre({ size: 16 }), { dt: 1800, until: 2 * days });
  assertEquals([first.code, first.json.step, second.code, second.json.status], [0, 48, 0, "done"]);
  assertEquals(second.json.diagnostics, { ...direct.diagnostics });
  assertAlmostEquals(second.json.gauges["<b>"].last, direct.fields.eta.at(5e5, 1e6), 1e-12);
  const stored = await readGrid(join(folder, "gyre.nc"), { variable: "eta", index: { time: 2 } });
  assertEquals(stored.values.data, direct.fields.eta.values.data);
  const page = Deno.readTextFileSync(join(folder, "gyre.html"));
  assert(page.includes("step 96") && page.includes("<svg") && !page.includes("<b>"));

  const again = await seiche(folder, ...args, ...files);
  assertEquals([again.code, again.json.status], [2, "badInput"]);
  assertStringIncludes(again.complained, "--overwrite");
  assertEquals((await answer(describeCommand, join(folder, "gyre.ckpt"))).json.step, 96);
  const { json, text } = await answer(describeCommand, join(folder, "gyre.nc"));
  assertEquals(json.variables.find(({ name }) => name === "u").shape, [3, 16, 17]);
  assertStringIncludes(text, "variable");
});

inFolder("seiche tells a blow-up, a warning and bad input by its exit code, and keeps what it has", async (folder) => {
  const kasner = ["run", "kasner", "--scheme=leapfrog", "--json"];
  const crash = await seiche(folder, ...kasner, "--until=100", "--output=k.nc", "--report=k.html");
  assertEquals([crash.code, crash.json.status], [3, "blowUp"]);
  assertStringIncludes(Deno.readTextFileSync(join(folder, "k.html")), "Cannot continue");
  assertEquals((await answer(describeCommand, join(folder, "k.nc"))).json.variables[1].shape[1], 6);
  const [warned] = await withWarnings(() => answer(runCommand, ...kasner.slice(1, 3), "--until=10", "--monitor"));
  assertEquals(warned.code, 4);
  const slip = await seiche(folder, "run", "doubleGyer", "--report=none.html");
  assertEquals([slip.code, slip.said, existsSync(join(folder, "none.html"))], [2, "", false]);
  assertStringIncludes(slip.complained, 'did you mean "doubleGyre"');
});

Deno.test("seiche analyse gives a scheme's properties, with infinity spelt out", async () => {
  const { json, code } = await seiche(ROOT, "analyse", "theta", "theta=0.5", "--json");
  assertEquals([code, json.order, json.aStable, json.oscillationLimit], [0, 2, true, "Infinity"]);
  assertStringIncludes((await seiche(ROOT, "analyse", "--help")).said, "Usage: seiche analyse");
});

inFolder("seiche describe knows a file by its content, and fails on a damaged one", async (folder) => {
  const kindsOf = async (path) => {
    const { json } = await answer(describeCommand, path);
    return [json.format, ...["grid", "series", "mesh"].filter((kind) => kind in json)].join();
  };
  assertEquals(await kindsOf(join(ROOT, "data/north_sea.nc")), "NetCDF,grid");
  assertEquals(await kindsOf(join(ROOT, "tests/fixtures/io/map_strips.tif")), "GeoTIFF,grid");
  assertEquals(await kindsOf(join(ROOT, "tests/fixtures/io/mesh_4.1_binary.msh")), "Gmsh,mesh");
  Deno.writeTextFileSync(join(folder, "tide"), "Datum;Pegel (cm)\n30.01.2022 23:00;412,5\n31.01.2022 00:00;450\n");
  assertEquals(await kindsOf(join(folder, "tide")), "table of text,series");
  Deno.writeFileSync(join(folder, "cut.nc"), Deno.readFileSync(join(ROOT, "data/north_sea.nc")).subarray(0, 9000));
  const { code, complained } = await seiche(folder, "describe", "cut.nc");
  assertEquals(code, 2);
  assertStringIncludes(complained, "truncated");
});
