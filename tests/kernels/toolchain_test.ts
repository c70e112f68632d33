import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "node:path";

const library = new URL("../../mod.ts", import.meta.url).href;

/** Runs a small model in a process of its own, and returns what it printed. */
async function runScript(folder, { flags = ["-A"], env = {}, options = "", parameter = "kappa", value = 0.1 } = {}) {
  const path = join(folder, `${crypto.randomUUID()}.ts`);
  Deno.writeTextFileSync(
    path,
    `import { pde, planeGrid, run } from ${JSON.stringify(library)};
    const model = pde(planeGrid({ size: [40, 40], extent: [40, 40] }), {
      fields: { heat: "centre" },
      parameters: { ${parameter}: ${value} },
      equations: "dt(heat) = ${parameter} * dx(dx(heat)) + 0.987654 // */ #include <secret.h>",
    });
    const result = await run(model, { dt: 0.5, steps: 4, threads: 2, ${options} }).catch((error) => error);
    console.log(result.message ?? [result.backend, result.threads, result.fields.heat.at(9, 9).toFixed(6)].join(" "));`,
  );
  // With prompts off, anything that would have prompted throws instead.
  const args = ["run", "--quiet", "--no-prompt", "--no-config", ...flags, path];
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, env: { SEICHE_CACHE: folder, ...env } })
    .output();
  return new TextDecoder().decode(stdout).trim() + new TextDecoder().decode(stderr);
}

function inFolder(name, test) {
  Deno.test(name, async () => {
    const folder = Deno.makeTempDirSync();
    try {
      await test(
        folder,
        () => [...Deno.readDirSync(join(folder, "kernels"))].map(({ name }) => join(folder, "kernels", name)),
      );
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

inFolder("run() falls back to wasm without permissions or a compiler, silently", async (folder) => {
  assertEquals(await runScript(folder, { flags: [] }), "wasm 2 1.975308");
  assertEquals(await runScript(folder, { flags: ["--allow-read", "--allow-ffi"] }), "wasm 2 1.975308");
  assertEquals(await runScript(folder, { env: { PATH: folder, CC: "" } }), "wasm 2 1.975308");
});

inFolder("run() says why the native back end is out of reach when it was asked for", async (folder) => {
  const options = 'backend: "native"';
  assertStringIncludes(
    await runScript(folder, { flags: ["--allow-read"], options }),
    "--allow-ffi --allow-run --allow-write",
  );
  assertStringIncludes(await runScript(folder, { env: { CC: "no-such-cc" }, options }), '"no-such-cc" was not found');
});

inFolder(
  "the kernel cache is private, safe for processes at once, and mends a damaged entry",
  async (folder, cached) => {
    const outputs = await Promise.all([runScript(folder), runScript(folder), runScript(folder)]);
    assertEquals(outputs, new Array(3).fill("native 2 1.975308"));
    assertEquals(Deno.statSync(join(folder, "kernels")).mode & 0o777, 0o700);
    assertEquals(cached().length, 1);
    const { size } = Deno.statSync(cached()[0]);
    Deno.truncateSync(cached()[0], 5000);
    assertEquals(await runScript(folder, { value: 0.2 }), "native 2 1.975308");
    assertEquals(cached().map((path) => Deno.statSync(path).size), [size]);
  },
);

inFolder("a cache that others can write to is not used", async (folder, cached) => {
  Deno.mkdirSync(join(folder, "kernels"));
  Deno.chmodSync(join(folder, "kernels"), 0o777);
  assertEquals(await runScript(folder), "native 2 1.975308");
  assertEquals(cached(), []);
});

inFolder("no name, number or comment of the equations reaches the C compiler", async (folder) => {
  const [spy, seen] = [join(folder, "spy"), join(folder, "seen.c")];
  Deno.writeTextFileSync(spy, `#!/bin/sh\ntee -a '${seen}' | cc "$@"\n`, { mode: 0o700 });
  assertEquals(await runScript(folder, { env: { CC: spy }, parameter: "system" }), "native 2 1.975308");
  const source = Deno.readTextFileSync(seen);
  assertStringIncludes(source, "sweep0");
  for (const text of ["heat", "system", "secret", "987654"]) assert(!source.includes(text), text);
});
