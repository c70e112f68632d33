/** `deno task lab [JupyterLab's options]`: opens the notebooks in JupyterLab, which is installed if it is missing. */
import { join } from "node:path";
import { command } from "./command.ts";
import { type Jupyter, jupyterWith, NOTEBOOKS } from "./jupyter.ts";
import { capture } from "./python.ts";

/**
 * JupyterLab hides the figures stored in a notebook that it does not trust. Those that are just as Git has them came
 * with the code that is running, so they are signed. Any other notebook is left for the user to judge.
 */
async function trustShipped({ python, env }: Jupyter): Promise<void> {
  const git = async (...args: string[]): Promise<string[]> =>
    (await capture("git", ["-C", NOTEBOOKS, ...args, "-z", "--", "*.ipynb"])).split("\0").filter(Boolean);
  try {
    const changed = await git("diff", "HEAD", "--name-only", "--relative");
    const paths = (await git("ls-files")).filter((name) => !changed.includes(name)).map((name) =>
      join(NOTEBOOKS, name)
    );
    if (paths.length > 0) await capture(python, ["-m", "nbformat.sign", ...paths], env);
  } catch {
    console.error("The notebooks will show their figures once they have been run.");
  }
}

await command(async () => {
  const jupyter = await jupyterWith(["jupyterlab>=4.2,<5"]);
  await trustShipped(jupyter);
  // Ctrl-C reaches JupyterLab too, which asks before it shuts down. This process must outlive the question.
  Deno.addSignalListener("SIGINT", () => {});
  const args = ["-m", "jupyterlab", `--ServerApp.root_dir=${NOTEBOOKS}`, ...Deno.args];
  const server = new Deno.Command(jupyter.python, { args, env: jupyter.env }).spawn();
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => server.kill());
  return (await server.status).code;
});
