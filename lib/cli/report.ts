/** `deno task report`: executes notebooks in the Deno kernel, and writes them as a linked site. */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { Checks, formatDuration, show, suggest } from "../support/mod.ts";
import { Arguments, helpText, type Usage } from "./arguments.ts";
import { command, located, ROOT } from "./command.ts";
import { jupyterWith, NOTEBOOKS } from "./jupyter.ts";
import { filesIn, galleryIndex, galleryPaths, indexEntry } from "./site/gallery.ts";
import { execute, introduction, type Notebook, readNotebook, setParameters } from "./site/notebook.ts";
import { type Link, Site } from "./site/pages.ts";
import { splitPairs } from "./values.ts";

const USAGE: Usage = {
  line: "deno task report [NOTEBOOK.ipynb …]",
  about: "Executes notebooks and writes them as HTML. With none named: all in notebooks/, and the manual.",
  flags: {
    out: { value: "FOLDER", about: "Where the pages go. Default: out" },
    set: { value: "NAME=VALUE", repeats: true, about: `A value for a variable of the cell tagged "parameters"` },
    update: { about: "Also store the fresh outputs in the notebooks" },
  },
  examples: ["deno task report 02_double_gyre.ipynb --set size=96"],
};

const INDEX = join(NOTEBOOKS, "README.md");

function findNotebooks(wanted: readonly string[], check: Checks): string[] {
  const paths = wanted.map((path) => {
    const found = [located(path), join(NOTEBOOKS, path)].find((one) => one.endsWith(".ipynb") && existsSync(one));
    if (found) return found;
    const cure = suggest(basename(path), galleryPaths().map((one) => basename(one)));
    throw check.range(`there is no notebook ${show(path)}; ${cure}`);
  });
  const twice = paths.map((path) => basename(path)).find((name, index, names) => names.indexOf(name) !== index);
  if (twice) throw check.range(`two notebooks are named ${show(twice)}; run them with different --out folders`);
  return paths;
}

/** The pages besides the notebooks: the manual and the gallery's index, or else an index if several were named. */
function textPages(paths: readonly string[], whole: boolean): { source: string; page: string; text: string }[] {
  if (!whole) {
    const entries = paths.map((path) =>
      indexEntry(path, `<${relative(NOTEBOOKS, path).split(sep).map(encodeURIComponent).join("/")}>`)
    );
    const own = paths.length > 1 && !paths.some((path) => basename(path) === "notebooks.ipynb");
    return own ? [{ source: INDEX, page: "notebooks.html", text: `# Notebooks\n\n${entries.join("\n")}` }] : [];
  }
  const page = (source: string, page: string) => ({ source, page, text: Deno.readTextFileSync(source) });
  return [
    page(join(ROOT, "README.md"), "index.html"),
    { source: INDEX, page: "notebooks.html", text: galleryIndex() },
    page(join(ROOT, "data", "README.md"), "data.html"),
    page(join(ROOT, "LICENSE"), "licence.html"),
    ...filesIn(join(ROOT, "docs"), ".md").map((path) => page(path, `manual_${basename(path, ".md")}.html`)),
  ];
}

await command(async () => {
  const check = new Checks("report");
  const typed = new Arguments(Deno.args, USAGE, check);
  if (typed.has("help")) {
    console.log(helpText(USAGE));
    return 0;
  }
  const [whole, values] = [typed.positionals.length === 0, splitPairs(typed.all("set"), check)];
  if (values.size > 0 && whole) throw check.type("--set needs a notebook; name the one that it is for");
  if (values.size > 0 && typed.has("update")) throw check.type("--update would store what --set changed; drop one");
  const paths = whole ? galleryPaths() : findNotebooks(typed.positionals, check);
  const notebooks = paths.map((path): Notebook => {
    const notebook = readNotebook(path);
    setParameters(notebook, values, new Checks(`report on ${basename(path)}`));
    return notebook;
  });
  const texts = textPages(paths, whole);
  const site = new Site(
    typed.has("out") ? located(typed.text("out")!) : join(ROOT, "out"),
    new Map([
      ...paths.map((path) => [path, `${basename(path, ".ipynb")}.html`] as const),
      ...texts.map(({ source, page }) => [source, page] as const),
    ]),
  );
  const home: Link[] = [["Seiche", join(ROOT, "README.md")], ["Notebooks", INDEX]];
  const links = (...others: Link[]): Link[] => [...home.filter(([, to]) => site.pages.has(to)), ...others];
  const neighbour = (index: number, form: string): Link[] =>
    paths[index]
      ? [[form.replace("…", () => introduction(notebooks[index]).title ?? basename(paths[index])), paths[index]]]
      : [];

  const jupyter = await jupyterWith();
  let failed = 0;
  for (const [index, path] of paths.entries()) {
    const [began, page] = [performance.now(), site.pathOf(path)];
    try {
      if (existsSync(page)) await Deno.remove(page);
      const executed = await execute(notebooks[index], dirname(path), jupyter);
      site.writeNotebook(path, executed, links(...neighbour(index - 1, "← …"), ...neighbour(index + 1, "… →")));
      if (typed.has("update")) await Deno.writeTextFile(path, `${JSON.stringify(executed, null, 1)}\n`);
      const took = formatDuration((performance.now() - began) / 1000, 2);
      console.log(`ok      ${basename(path)} in ${took}: ${relative(located("."), page)}`);
    } catch (error) {
      failed++;
      console.log(`FAILED  ${basename(path)}`);
      console.error((error as Error).message);
    }
  }
  for (const { source, text } of texts) site.writeMarkdown(source, text, links());
  if (whole && typed.has("update")) await Deno.writeTextFile(INDEX, galleryIndex());
  if (texts.length > 0) console.log(`The site starts at ${relative(located("."), site.pathOf(texts[0].source))}`);
  console.log(`${paths.length - failed} passed, ${failed} failed`);
  return Number(failed > 0);
});
