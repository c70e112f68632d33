// Scratch files and fixtures for the tests of readers and writers.
import { join } from "node:path";

const folder = Deno.makeTempDirSync({ prefix: "seiche-" });
addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
let made = 0;

/** A path at which there is nothing yet. */
export function freshPath(name = "file"): string {
  return join(folder, `${made++}-${name}`);
}

/** The path of a new file with some content. Its name says nothing of its format. */
export function saved(content: string | Uint8Array): string {
  const path = freshPath();
  Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
  return path;
}

/** The path of a file written by make_fixtures.py. */
export function fixture(name: string): string {
  return join(import.meta.dirname!, "../fixtures/io", name);
}

/** The fixtures whose names begin in some way. */
export function fixtures(prefix: string): string[] {
  return [...Deno.readDirSync(fixture(""))].map(({ name }) => name).filter((name) => name.startsWith(prefix)).sort();
}

/** All of a field, in a form that can be compared. */
export function contents({ x, y, values, geographic }) {
  return { x: [...x], y: [...y], values: [...values.data], geographic };
}

/** The ways in which programs store text. */
export const ENCODINGS = {
  plain: (text) => new TextEncoder().encode(text),
  mark: (text) => new TextEncoder().encode(`\ufeff${text}`),
  utf16: (text) => new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer),
  utf16BigEndian: (text) =>
    Uint8Array.from([...text].flatMap((letter) => [letter.charCodeAt(0) >> 8, letter.charCodeAt(0) & 255])),
  latin1: (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0)),
};
