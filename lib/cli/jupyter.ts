/** Jupyter in the checkout's own Python environment, with this very Deno as its kernel. */
import { join } from "node:path";
import { ROOT } from "./command.ts";
import { environmentFolder, pythonWith } from "./python.ts";

/** The folder of the notebooks. */
export const NOTEBOOKS = join(ROOT, "notebooks");

/** How to start Jupyter's programs. */
export interface Jupyter {
  readonly python: string;
  /** Variables that make them find our kernel first, and keep their data inside the environment. */
  readonly env: Record<string, string>;
}

/** Installs what is missing, and registers the kernel where no other Jupyter will see it. */
export async function jupyterWith(packages: readonly string[] = []): Promise<Jupyter> {
  const python = await pythonWith("jupyter", ["nbconvert>=7.16,<8", ...packages]);
  const data = join(environmentFolder("jupyter"), "share", "jupyter");
  const folder = join(data, "kernels", "deno");
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  const draft = join(folder, `${crypto.randomUUID()}.tmp`);
  await Deno.mkdir(folder, { recursive: true });
  await Deno.writeTextFile(draft, JSON.stringify({ argv, display_name: "Deno", language: "typescript" }, null, 2));
  await Deno.rename(draft, join(folder, "kernel.json"));
  return { python, env: { JUPYTER_PATH: data, JUPYTER_DATA_DIR: data, PYTHONUTF8: "1" } };
}
