import { capture } from "../lib/cli/python.ts";

/**
 * Runs a script in a process of its own and returns the number that it prints. In it `LIBRARY` is the URL of the main
 * module and `GYRE` that of the benchmark's gyre.
 */
export async function inFreshProcess(script: string, env: Record<string, string> = {}): Promise<number> {
  const url = (path: string): string => JSON.stringify(new URL(path, import.meta.url).href);
  const text = `const LIBRARY = ${url("../mod.ts")}, GYRE = ${url("gyre.ts")};\n${script}`;
  return Number(await capture(Deno.execPath(), ["eval", "--quiet", text], { NO_COLOR: "1", ...env }));
}

/** An expression for the most memory that a process has held, in bytes. */
export const PEAK_MEMORY = "1024 * process.resourceUsage().maxRSS";
