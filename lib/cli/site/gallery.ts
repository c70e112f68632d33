/** The index of the notebooks, made from their own titles and opening questions. */
import { basename, join } from "node:path";
import { NOTEBOOKS } from "../jupyter.ts";
import { introduction, readNotebook } from "./notebook.ts";

/** The subjects, by the first digit of a notebook's number. */
const SUBJECTS = [
  "First steps",
  "Time schemes",
  "Files",
  "Coasts",
  "Long time steps",
  "Transport",
  "Slow instability",
  "Meshes",
  "The ocean in three dimensions",
  "Many runs",
];

/** The files of a folder that end in a certain way, in order. */
export function filesIn(folder: string, ending: string): string[] {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name);
  return names.filter((name) => name.endsWith(ending)).sort().map((name) => join(folder, name));
}

/** The numbered notebooks. Others in the folder are the user's own. */
export function galleryPaths(): string[] {
  return filesIn(NOTEBOOKS, ".ipynb").filter((path) => /^\d\d_/.test(basename(path)));
}

/** An entry of an index, in Markdown: a link to a notebook at some address, and its question. */
export function indexEntry(path: string, address: string): string {
  const { title = basename(path), question } = introduction(readNotebook(path));
  const number = basename(path).match(/^\d\d(?=_)/)?.[0].concat(" ") ?? "";
  return `- ${number}[${title.replace(/[[\]]/g, "\\$&")}](${address})${question && `: ${question}`}`;
}

/** The text of notebooks/README.md. */
export function galleryIndex(): string {
  const groups = Map.groupBy(galleryPaths(), (path) => SUBJECTS[Number(basename(path)[0])]);
  const sections = [...groups].map(([subject, paths]) =>
    `## ${subject}\n\n${paths.map((path) => indexEntry(path, basename(path))).join("\n")}`
  );
  const opening = "Each answers one question and asserts what it claims. After the first steps, take the subjects in " +
    "any order. `deno task lab` opens them, and `deno task report` runs them all and [builds a site](../docs/notebooks.md).";
  return `${["# Notebooks", opening, ...sections].join("\n\n")}\n`;
}
