// The library in the real Deno kernel, and the report command. Both need Python, so they are not among the tests.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../lib/cli/command.ts";
import { jupyterWith } from "../../../lib/cli/jupyter.ts";
import { capture } from "../../../lib/cli/python.ts";
import { between, same } from "../checks.ts";

const SOURCE = "docs/notebooks.md";
const LIBRARY = new URL("../../../mod.ts", import.meta.url).href;

async function* kernel() {
  const { python, env } = await jupyterWith();
  const endless = (threads) => `await run(gyre, { steps: 1e9, threads: ${threads} })`;
  const cells = [
    `import { cases, run } from "${LIBRARY}"; const gyre = cases.doubleGyre({ size: 64 });`,
    `// stop\nconst first = ${endless(1)}; first.stopped`,
    `// stop\nconst second = ${endless(2)}; second.stopped`,
    "(await run(gyre, { from: first, steps: first.step + 10 })).step - first.step",
    "first.fields.eta",
    "first",
  ];
  const driver = join(ROOT, "tests", "verify", "drive_kernel.py");
  const [, first, second, resumed, field, result] = JSON.parse(
    await capture(python, [driver, ...cells], { ...env, NO_COLOR: "1" }),
  );
  const value = (cell) => cell.find(({ type }) => type === "execute_result")?.data ?? {};
  const shown = first.filter(({ type }) => type.endsWith("display_data"));
  const count = (kind) => shown.filter(({ type }) => type === kind).length;
  yield between("progress lines made", SOURCE, count("display_data"), 1, 1);
  yield between("updates of the line", SOURCE, count("update_display_data"), 2, Infinity);
  yield between("displays that they address", SOURCE, new Set(shown.map((one) => one.transient.display_id)).size, 1, 1);
  yield same("Stop returns a stopped result", SOURCE, value(first)["text/plain"], "true");
  yield same("Stop does so again, with two threads", SOURCE, value(second)["text/plain"], "true");
  yield same("steps taken from the stopped result", SOURCE, value(resumed)["text/plain"], "10");
  yield same("a field shows as", SOURCE, Object.keys(value(field)).sort().join(), "image/svg+xml,text/plain");
  yield same("a result shows as", SOURCE, Object.keys(value(result)).sort().join(), "text/html,text/plain");
}

function writeNotebook(path, sources) {
  const cells = sources.map((source, index) => (
    { cell_type: "code", id: `cell-${index}`, metadata: {}, source, outputs: [], execution_count: null }
  ));
  const text = JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 5 });
  Deno.writeTextFileSync(path, text);
  return text;
}

function runReport(folder, path) {
  const args = ["run", "-A", join(ROOT, "lib", "cli", "report.ts"), "--update", "--out", folder, path];
  return new Deno.Command(Deno.execPath(), { args }).output();
}

async function* lateOutputs(folder) {
  const [path, count] = [join(folder, "many.ipynb"), 30];
  writeNotebook(path, Array.from({ length: count }, (_, index) => `console.log(${index}); ${index}`));
  await runReport(folder, path);
  const whole = JSON.parse(Deno.readTextFileSync(path)).cells.filter(({ outputs }) => outputs.length === 2);
  yield between("cells that keep all their outputs", SOURCE, whole.length, count, count);
}

async function* reports(folder) {
  const sources = {
    good: `console.log(${JSON.stringify(join(ROOT, "data"))})`,
    throws: 'throw new Error("in the cell")',
    unshowable: '({ [Symbol.for("Jupyter.display")]() { throw new Error("in the display"); } })',
    dies: "Deno.kill(Deno.pid, 'SIGKILL'); await new Promise(() => {})",
  };
  for (const [name, source] of Object.entries(sources)) {
    const [path, page] = [join(folder, `${name}.ipynb`), join(folder, `${name}.html`)];
    const written = writeNotebook(path, [source]);
    Deno.writeTextFileSync(page, "stale");
    const { code } = await runReport(folder, path);
    const stored = Deno.readTextFileSync(path);
    const ours = [
      `exit ${code}`,
      !existsSync(page) ? "no page" : Deno.readTextFileSync(page).includes("<html") ? "page" : "stale page",
      stored === written
        ? "notebook untouched"
        : `stored ${[JSON.parse(stored).cells[0].outputs[0]?.text].join().trim()}`,
    ];
    const expected = name === "good" ? "exit 0, page, stored data" : "exit 1, no page, notebook untouched";
    yield same(`report on ${name}.ipynb`, SOURCE, ours.join(", "), expected);
  }
}

export default async function* () {
  yield* kernel();
  const folder = Deno.makeTempDirSync();
  try {
    yield* reports(folder);
    yield* lateOutputs(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
