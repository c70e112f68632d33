/** `deno task report [--update] [--out folder] [notebook …]`: executes notebooks in the Deno kernel, and writes HTML. */
import { existsSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { formatDuration, suggest } from "../support/mod.ts";
import { command, located, ROOT } from "./command.ts";
import { type Jupyter, jupyterWith, NOTEBOOKS } from "./jupyter.ts";
import { capture } from "./python.ts";

/** What is read of a notebook's cell. */
interface Cell {
  metadata: { tags?: string[] };
  outputs?: { output_type: string; traceback?: string[] }[];
}

function chooseNotebooks(wanted: readonly string[]): string[] {
  const listed = (folder: string): string[] =>
    [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.endsWith(".ipynb")).sort();
  if (wanted.length === 0) return listed(NOTEBOOKS).map((name) => join(NOTEBOOKS, name));
  const paths = wanted.map((path) => {
    const found = [located(path), join(NOTEBOOKS, path)].find((one) => one.endsWith(".ipynb") && existsSync(one));
    if (found) return found;
    throw new Error(`Cannot find the notebook ${JSON.stringify(path)}: ${suggest(basename(path), listed(NOTEBOOKS))}`);
  });
  const names = paths.map((path) => basename(path));
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new Error(`Cannot report on two notebooks named "${twice}": run them with different --out folders`);
  return paths;
}

/** Executes a notebook in its own folder, and returns it with its outputs, in which paths are relative to the checkout. */
async function execute(path: string, { python, env }: Jupyter): Promise<string> {
  const text = await capture(python, [join(ROOT, "lib", "cli", "execute_notebook.py"), path], {
    ...env,
    NO_COLOR: "1",
  });
  const notebook: { cells: Cell[] } = JSON.parse(text);
  const withoutRoot = (_: string, value: unknown): unknown =>
    typeof value === "string" ? value.replaceAll(ROOT, "") : value;
  notebook.cells.forEach((cell, index) => {
    cell.outputs &&= JSON.parse(JSON.stringify(cell.outputs), withoutRoot);
    // The kernel calls a cell a success even if its last value throws while it is being shown.
    const error = cell.outputs?.find((output) => output.output_type === "error");
    if (error && !cell.metadata.tags?.includes("raises-exception")) {
      throw new Error(`Cell ${index + 1} failed:\n${error.traceback?.join("\n")}`);
    }
  });
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

/** The failed cell and its error, without the words about the program that ran it. */
function reason(error: unknown): string {
  return stripVTControlCharacters((error as Error).message).replace(
    /^Cannot go on: .*\n(Warning "deno jupyter".*\n)?/,
    "",
  ).trim();
}

await command(async () => {
  const options = { update: { type: "boolean" }, out: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args: Deno.args, options, allowPositionals: true });
  const paths = chooseNotebooks(positionals);
  const out = values.out === undefined ? join(ROOT, "out") : located(values.out);
  const jupyter = await jupyterWith();
  const scratch = await Deno.makeTempDir();
  let failed = 0;
  for (const path of paths) {
    const [began, name] = [performance.now(), basename(path)];
    const page = join(out, name.replace(/\.ipynb$/, ".html"));
    try {
      if (existsSync(page)) await Deno.remove(page);
      const executed = await execute(path, jupyter);
      await Deno.writeTextFile(join(scratch, name), executed);
      await capture(
        jupyter.python,
        ["-m", "nbconvert", "--to=html", `--output-dir=${out}`, join(scratch, name)],
        jupyter.env,
      );
      if (values.update) await Deno.writeTextFile(path, executed);
      console.log(
        `ok      ${name} in ${formatDuration((performance.now() - began) / 1000, 2)}: ${relative(located("."), page)}`,
      );
    } catch (error) {
      failed++;
      console.log(`FAILED  ${name}`);
      console.error(reason(error));
    }
  }
  await Deno.remove(scratch, { recursive: true });
  console.log(`${paths.length - failed} passed, ${failed} failed`);
  return Number(failed > 0);
});
