// Test data that may not ship with the project lives in one folder: SEICHE_SHARED, or else ../shared.
import { existsSync } from "node:fs";
import { join } from "node:path";

const folder = Deno.env.get("SEICHE_SHARED") || join(import.meta.dirname!, "../../shared");

/** Whether the outside data is there. */
export const hasShared = existsSync(join(folder, "data"));

/** The path of a file under the outside folder's data/. */
export function sharedData(path: string): string {
  return join(folder, "data", path);
}

/** A test that needs the outside data, and says so when it is skipped. */
export function sharedTest(name: string, fn: (context: Deno.TestContext) => void | Promise<void>): void {
  Deno.test({
    name: hasShared ? name : `${name} [skipped: set SEICHE_SHARED to the data folder]`,
    ignore: !hasShared,
    fn,
  });
}
