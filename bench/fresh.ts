import { capture } from "../lib/cli/python.ts";

/**
 * Runs a script in a process of its own, or in an MPI job of several, and returns the number that it prints. In it `LIBRARY` is the URL of the main
 * module and `GYRE` that of the benchmark's gyre.
 */
export async function inFreshProcess(
  script: string,
  { env = {}, ranks = 1 }: { env?: Record<string, string>; ranks?: number } = {},
): Promise<number> {
  const url = (path: string): string => JSON.stringify(new URL(path, import.meta.url).href);
  const text = `const LIBRARY = ${url("../mod.ts")}, GYRE = ${url("gyre.ts")};\n${script}`;
  const deno = [Deno.execPath(), "eval", "--quiet", text];
  const placing = ranks > navigator.hardwareConcurrency ? ["--oversubscribe", "--bind-to", "none"] : [];
  const mpirun = [
    "mpirun",
    ...Deno.uid() === 0 ? ["--allow-run-as-root"] : [],
    ...placing,
    "--mca",
    "btl",
    "^tcp,openib",
  ];
  const [command, ...args] = ranks > 1 ? [...mpirun, "-n", String(ranks), ...deno] : deno;
  return Number(await capture(command, args, { NO_COLOR: "1", ...env }));
}

/** An expression for the most memory that a process has held, in bytes. Linux's maxRSS would count its parent's too. */
export const PEAK_MEMORY = `1024 * (Deno.build.os === "linux"
  ? Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\\s*(\\d+)/)[1]
  : process.resourceUsage().maxRSS)`;
