// What holds for the project as a whole: its list of exports, its links, and its examples.
import { assert, assertEquals } from "@std/assert";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import * as seiche from "../mod.ts";
import { galleryIndex } from "../lib/cli/site/gallery.ts";
import { anchorOf } from "../lib/cli/site/markdown.ts";
import { joined, readNotebook } from "../lib/cli/site/notebook.ts";

const root = join(import.meta.dirname, "..");
const read = (path) => Deno.readTextFileSync(join(root, path));
const filesOf = (folder, ending) =>
  readdirSync(join(root, folder)).filter((name) => name.endsWith(ending)).map((name) => `${folder}/${name}`);
const manual = filesOf("docs", ".md");

Deno.test("mod.ts exports just the names of tests/fixtures/exports.txt, which may only grow", () => {
  const types = ["mod.ts", "lib/cases/mod.ts"].flatMap((path, index) =>
    [...read(path).matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, all, list]) =>
      list.split(",").map((name) => name.trim()).filter((name) => name && (all || name.startsWith("type ")))
    ).map((name) => `type ${index ? "cases." : ""}${name.split(" ").at(-1)}`)
  );
  const values = [...Object.keys(seiche), ...Object.keys(seiche.cases).map((name) => `cases.${name}`)];
  assertEquals([...values.sort(), ...types.sort()], read("tests/fixtures/exports.txt").trim().split("\n"));
});

Deno.test("the manual names every exported function and case", () => {
  const text = manual.filter((path) => !path.endsWith("validation.md")).map(read).join("\n");
  const names = [...Object.keys(seiche), ...Object.keys(seiche.cases)];
  assertEquals(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(text)), []);
});

Deno.test("every link in the manual and the notebooks leads somewhere, and the README lists every page", () => {
  const texts = [
    ...["README.md", "data/README.md", "notebooks/README.md", ...manual].map((path) => [path, read(path)]),
    ...filesOf("notebooks", ".ipynb").map((path) => [
      path,
      readNotebook(join(root, path)).cells.filter((cell) => !cell.outputs).map(({ source }) => joined(source)).join(
        "\n",
      ),
    ]),
  ];
  const links = texts.flatMap(([path, text]) =>
    [...text.replace(/```[^]*?```|`.*?`/g, "").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .map(([, file, anchor]) => ({ from: path, to: file ? join(dirname(path), file) : path, anchor }))
  );
  const anchorsOf = (path) => [...read(path).matchAll(/^#+ (.+)/gm)].map(([, heading]) => anchorOf(heading));
  assert(links.length > 50);
  assertEquals(
    links.filter(({ to, anchor }) => !existsSync(join(root, to)) || (anchor && !anchorsOf(to).includes(anchor))),
    [],
  );
  assertEquals(manual.filter((path) => !read("README.md").includes(`(${path})`)), []);
});

Deno.test("notebooks/README.md is the index that deno task report --update writes", () => {
  assertEquals(read("notebooks/README.md"), galleryIndex());
});
