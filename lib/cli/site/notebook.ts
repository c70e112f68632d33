/** Notebooks as data: what is read of them, their parameters, and their execution. */
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { type Checks, show, suggest } from "../../support/mod.ts";
import { ROOT } from "../command.ts";
import type { Jupyter } from "../jupyter.ts";
import { capture } from "../python.ts";
import { readValue } from "../values.ts";

/** A text, whole or as its lines. */
export type Lines = string | readonly string[];

/** Content by media type. */
export type Bundle = Readonly<Record<string, Lines>>;

/** One thing that a cell showed. */
export interface Output {
  readonly output_type: string;
  readonly text?: Lines;
  readonly traceback?: readonly string[];
  readonly data?: Bundle;
}

/** One cell. */
export interface Cell {
  readonly cell_type: string;
  readonly metadata: { readonly tags?: readonly string[] };
  readonly attachments?: Readonly<Record<string, Bundle>>;
  source: Lines;
  outputs?: Output[];
}

/** A notebook in format 4. */
export interface Notebook {
  readonly cells: Cell[];
}

/** A text in one piece. */
export const joined = (lines: Lines): string => typeof lines === "string" ? lines : lines.join("");

/** Reads a notebook's file. */
export function readNotebook(path: string): Notebook {
  const text = Deno.readTextFileSync(path).replace(/^\ufeff/, "");
  try {
    const notebook: Notebook = JSON.parse(text);
    if (notebook.cells.every(({ metadata, source }) => metadata && joined(source) !== undefined)) return notebook;
  } catch { /* Said below. */ }
  throw new SyntaxError(`Cannot read ${show(path)}: it is no notebook of format 4; open it in JupyterLab and save it`);
}

/** Its first heading and, unless that is its question, the question or the paragraph that follows. */
export function introduction({ cells }: Notebook): { title?: string; question: string } {
  const prose = cells.filter(({ cell_type }) => cell_type === "markdown").map(({ source }) => joined(source));
  const [, title, paragraph = ""] = prose.join("\n\n").match(/^# +(.+)\s*((?:[^#\n].*\n?)*)/m) ?? [];
  const text = title?.endsWith("?") ? "" : paragraph.replace(/\s+/g, " ").trim();
  return { title, question: text.match(/^.*?\?[*_]*(?= |$)/)?.[0] ?? text };
}

/** A declaration on one line, in three parts: all before the value, the name, and the value. */
const DECLARATION = /^((?:const|let|var) +([\w$]+)(?: *:[^=\n]+)? *= *)(.+?);?(?= +\/\/[^"'`\n]*$|$)/gm;

/** Gives new values to the variables that the cells tagged `parameters` declare. They enter the code as JSON alone. */
export function setParameters({ cells }: Notebook, values: ReadonlyMap<string, string>, check: Checks): void {
  const declared: string[] = [];
  for (const cell of cells.filter(({ metadata }) => metadata.tags?.includes("parameters"))) {
    cell.source = joined(cell.source).replace(DECLARATION, (whole, start: string, name: string, usual: string) => {
      declared.push(name);
      const text = values.get(name);
      if (text === undefined) return whole;
      if (!whole.endsWith(";")) throw check.type(`${name} must be declared on one line that ends with a semicolon`);
      const value = /^["'`]/.test(usual) ? text : readValue(text);
      if (/^-?\.?\d/.test(usual) && typeof value !== "number") {
        throw check.type(`${name} must be a number, such as its default ${usual}, got ${show(text)}`);
      }
      return `${start}${JSON.stringify(value)};`;
    });
  }
  const unknown = [...values.keys()].find((name) => !declared.includes(name));
  if (unknown === undefined) return;
  const cure = declared.length > 0 ? suggest(unknown, declared) : `declare it in a cell with the tag "parameters"`;
  throw check.range(`it has no parameter ${show(unknown)}; ${cure}`);
}

/** Executes a notebook in a folder, and returns it with its outputs, in which paths are relative to the checkout. */
export async function execute(notebook: Notebook, folder: string, { python, env }: Jupyter): Promise<Notebook> {
  const path = await Deno.makeTempFile({ suffix: ".ipynb" });
  try {
    await Deno.writeTextFile(path, JSON.stringify(notebook));
    const program = join(ROOT, "lib", "cli", "execute_notebook.py");
    return checkedOutputs(JSON.parse(await capture(python, [program, path, folder], { ...env, NO_COLOR: "1" })));
  } catch (error) {
    // The failed cell and its error, without the words about the program that ran it.
    const message = stripVTControlCharacters((error as Error).message);
    throw new Error(message.replace(/^Cannot go on: .*\n(Warning "deno jupyter".*\n)?/, "").trim());
  } finally {
    await Deno.remove(path);
  }
}

function checkedOutputs(notebook: Notebook): Notebook {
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
  return notebook;
}
