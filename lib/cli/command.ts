/** What the commands share. */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { setting } from "../support/mod.ts";

/** The folder of the checkout. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A path as the user meant it: `deno task` changes to the root of the checkout, and says where it was called. */
export function located(path: string): string {
  return resolve(setting("INIT_CWD") ?? ".", path);
}

/** Runs a command's main function, and ends the process with its message alone if it fails. */
export async function command(main: () => Promise<number>): Promise<never> {
  try {
    Deno.exit(await main());
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    Deno.exit(1);
  }
}
