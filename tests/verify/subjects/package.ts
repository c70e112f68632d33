// The library as a user gets it: packed, linked from a clone, imported by path, and installed as a command.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../../lib/cli/command.ts";
import { jupyterWith } from "../../../lib/cli/jupyter.ts";
import { execute, joined } from "../../../lib/cli/site/notebook.ts";
import { same } from "../checks.ts";

const SOURCE = "README.md";
const LIBRARY = pathToFileURL(join(ROOT, "mod.ts")).href;

async function call(cwd, program, ...args) {
  const command = program === "deno" ? Deno.execPath() : program;
  const env = { NO_COLOR: "1", SEICHE_CACHE: join(cwd, "cache") };
  const { success, stdout, stderr } = await new Deno.Command(command, { args, cwd, env, stdin: "null" }).output();
  const [said, complained] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`${program} ${args.join(" ")} failed:\n${(said + complained).slice(-3000)}`);
  return { said, complained };
}

/** The README's first script, and then whatever finds a file or a thread by its own address. */
function script(specifier) {
  const [, first] = Deno.readTextFileSync(join(ROOT, "README.md")).match(/```ts\n([^]*?)```/);
  return `${first.replace('"./mod.ts"', JSON.stringify(specifier))}
    import * as seiche from ${JSON.stringify(specifier)};
    const gyre = seiche.cases.doubleGyre({ size: 48 });
    const runs = [];
    for (const backend of ["native", "wasm"] as const) runs.push(await run(gyre, { steps: 5, threads: 2, backend }));
    const rows = await seiche.sweep({ order: [2, 3] }, ({ order }, { adamsBashforth, analyse }) =>
      ({ found: analyse(adamsBashforth(order as number)).order }));
    await seiche.plot(surge).save("surge.png");
    console.log([
      surge.backend, Math.max(...surge.gauges.Cuxhaven.values).toFixed(6),
      ...runs.map(({ backend, threads }) => backend + " on " + threads),
      ...rows.map(({ found }) => "order " + found), Deno.statSync("surge.png").size > 1e4,
    ].join(", "));`;
}

function project(parent, name, specifier) {
  const folder = join(parent, name);
  cpSync(join(ROOT, "data", "north_sea.nc"), join(folder, "data", "north_sea.nc"));
  Deno.writeTextFileSync(join(folder, "first.ts"), script(specifier));
  return folder;
}

/** What the script prints. A warning would mean that something fell back on a slower way. */
async function answerIn(folder, ...flags) {
  const { said, complained } = await call(folder, "deno", "run", "-A", "--quiet", ...flags, "first.ts");
  return (said + complained).trim();
}

async function* ways(parent) {
  const expected = await answerIn(project(parent, "inside", LIBRARY), "--config", join(ROOT, "deno.json"));
  const pattern = expected.replace(/\d\.\d{6}/, "LEVEL");
  yield same("in the checkout", SOURCE, pattern, "native, LEVEL, native on 2, wasm on 2, order 2, order 3, true");

  const bare = project(parent, "bare", LIBRARY);
  yield same("by path, from a folder with no deno.json", SOURCE, await answerIn(bare), expected);
  const cell = {
    cell_type: "code",
    id: "a",
    metadata: {},
    source: script(LIBRARY),
    outputs: [],
    execution_count: null,
  };
  const { cells } = await execute(
    { cells: [cell], metadata: {}, nbformat: 4, nbformat_minor: 5 },
    bare,
    await jupyterWith(),
  );
  const printed = cells[0].outputs.filter(({ name }) => name).map(({ text }) => joined(text)).join("");
  yield same("the same in a notebook", SOURCE, printed.trim(), expected);

  const [packed, tarball] = [project(parent, "packed", "@seiche/seiche"), join(parent, "seiche.tgz")];
  await call(ROOT, "deno", "pack", "--allow-dirty", "--no-source-maps", "--output", tarball);
  Deno.writeTextFileSync(join(packed, "package.json"), "{}");
  await call(packed, "npm", "install", "--no-audit", "--no-fund", tarball);
  yield same("from the tarball of deno pack, type-checked", SOURCE, await answerIn(packed, "--check"), expected);

  const linked = project(parent, "linked", "@seiche/seiche");
  await call(parent, "git", "clone", "--depth=1", pathToFileURL(ROOT).href, "seiche");
  Deno.writeTextFileSync(join(linked, "deno.json"), "{}");
  await call(linked, "deno", "link", "../seiche");
  yield same("from a clone of a git URL, through deno link", SOURCE, await answerIn(linked), expected);

  await call(parent, "deno", "install", "-g", "-A", "--root", "installed", "seiche/lib/cli/seiche.ts");
  const { said } = await call(
    bare,
    join(parent, "installed", "bin", "seiche"),
    "run",
    "doubleGyre",
    "size=16",
    "--json",
  );
  const { status, backend } = JSON.parse(said);
  yield same("the command, after deno install -g", SOURCE, `${status} on ${backend}`, "done on native");
}

export default async function* () {
  const parent = Deno.makeTempDirSync();
  try {
    yield* ways(parent);
  } finally {
    Deno.removeSync(parent, { recursive: true });
  }
  for (const args of [["publish", "--dry-run", "--allow-dirty"], ["doc", "--lint", "mod.ts"]]) {
    const { complained } = await call(ROOT, "deno", ...args);
    const warnings = new Set(complained.match(/^warning\[[\w-]+\]/gm));
    // Members of a sweep import the library by the address that it was loaded from.
    warnings.delete("warning[unanalyzable-dynamic-import]");
    warnings.delete("warning[unanalyzable-import-meta-resolve]");
    yield same(`deno ${args.slice(0, 2).join(" ")}`, "Deno", [...warnings].join() || "passes", "passes");
  }
}
