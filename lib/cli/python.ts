/** Python environments in the checkout's .venv folder, for Jupyter, benchmark peers and cross-checks. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { setting } from "../support/mod.ts";

/** Runs a program and returns what it printed. If it fails, the error holds the end of what it said. */
export async function capture(
  command: string,
  args: readonly string[],
  env: Record<string, string> = {},
): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    output = await new Deno.Command(command, { args: [...args], env, stdin: "null" }).output();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new Error(`Cannot run "${command}": it was not found; install it and try again`);
  }
  const [said, complained] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (output.success) return said;
  throw new Error(`Cannot go on: "${command}" failed with code ${output.code}\n${(said + complained).slice(-3000)}`);
}

/** The folder of a named environment. `SEICHE_VENV` moves them all elsewhere. */
export function environmentFolder(name: string): string {
  return join(setting("SEICHE_VENV") ?? fileURLToPath(new URL("../../.venv", import.meta.url)), name);
}

/** The interpreter of a named environment that holds some packages, which are installed if they are missing. */
export async function pythonWith(name: string, packages: readonly string[]): Promise<string> {
  const folder = environmentFolder(name);
  const python = Deno.build.os === "windows" ? join(folder, "Scripts", "python.exe") : join(folder, "bin", "python");
  const receipt = join(folder, "installed.txt");
  const installed = existsSync(receipt) ? Deno.readTextFileSync(receipt).split("\n") : [];
  const missing = packages.filter((one) => !installed.includes(one));
  if (missing.length === 0 && existsSync(python)) return python;
  console.error(`Installing ${packages.join(", ")} into ${folder}`);
  if (installed.length === 0 || !existsSync(python)) {
    await capture(setting("PYTHON") ?? "python3", ["-m", "venv", folder]);
  }
  await capture(python, ["-m", "pip", "install", "--quiet", "--no-compile", ...packages]);
  Deno.writeTextFileSync(receipt, [...installed, ...missing].join("\n"));
  return python;
}
