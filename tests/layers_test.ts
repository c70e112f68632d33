import { assert, assertEquals } from "@std/assert";
import { readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

const root = join(import.meta.dirname, "..");
const lib = join(root, "lib");
const layers = [...Deno.readTextFileSync(join(root, "docs/architecture.md")).matchAll(/^\| `(\w+)\/` /gm)].map((
  [, name],
) => name);

/** Each file of lib/ with what its code imports. */
const files = readdirSync(lib, { recursive: true }).filter((path) => path.endsWith(".ts")).map((path) => {
  const code = Deno.readTextFileSync(join(lib, path)).replace(/\/\*[^]*?\*\/|typeof import\("\.[^)]*\)/g, "");
  return { path, imports: [...code.matchAll(/(?:from |^import |import\()"([^"]+)"/gm)].map(([, name]) => name) };
});

Deno.test("a folder of lib/ imports only from those above it in docs/architecture.md", () => {
  assert(files.length > 50);
  const rank = (path) => path === join("..", "mod.ts") ? layers.indexOf("cli") : layers.indexOf(path.split(sep)[0]);
  const faults = files.flatMap(({ path, imports }) => {
    if (rank(path) < 0) return [`${path} is in no layer`];
    return imports.filter((name) => name.startsWith("."))
      .filter((name) => rank(relative(lib, join(lib, dirname(path), name))) > rank(path))
      .map((name) => `${path} imports ${name}`);
  });
  assertEquals(faults, []);
});

Deno.test("lib/ names each dependency in full, in one file", () => {
  const users = new Map();
  for (const { path, imports } of files) {
    for (const name of imports.filter((name) => !/^(\.|node:)/.test(name))) {
      assert(/^npm:.+@\d+\.\d+\.\d+/.test(name), `${path} imports ${name}`);
      users.set(name, new Set(users.get(name)).add(path));
    }
  }
  assertEquals([...users].filter(([, paths]) => paths.size > 1), []);
});
