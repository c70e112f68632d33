import { createHash } from "node:crypto";

/** A short fingerprint of some texts and arrays, by which to tell whether two things are the same. */
export function digest(parts: Iterable<string | ArrayBufferView>): string {
  const hash = createHash("sha256");
  for (const part of parts) {
    hash.update(typeof part === "string" ? `${part}\0` : new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
  }
  return hash.digest("hex").slice(0, 12);
}
