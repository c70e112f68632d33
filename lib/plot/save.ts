import { dirname, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { type Checks, quoteAll, show } from "../support/mod.ts";

/** What makes a file's content, by the extension of its name. */
export type Formats = Readonly<Record<string, () => Promise<string | Uint8Array>>>;

/** Writes the format that a path's extension asks for, and makes its folder if need be. */
export async function saveAs(target: string | URL, formats: Formats, check: Checks): Promise<void> {
  const path = target instanceof URL ? fileURLToPath(target) : check.string("the path", target);
  const make = formats[extname(path).toLowerCase()];
  if (!make) throw check.range(`the path must end in one of ${quoteAll(Object.keys(formats))}, got ${show(path)}`);
  const content = await make();
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  try {
    await Deno.writeFile(path, bytes);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    await Deno.mkdir(dirname(path), { recursive: true });
    await Deno.writeFile(path, bytes);
  }
}
