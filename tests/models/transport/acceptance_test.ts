import { assertEquals } from "@std/assert";
import { onALine } from "../../verify/transport/kim.ts";
import { others } from "../../verify/transport/textbooks.ts";

// The quick groups of `deno task verify transport`.
for (
  const [name, group] of Object.entries({
    "Kim's schemes on a line": onALine,
    "the tests of Durran and Vreugdenhil": others,
  })
) {
  Deno.test(`transport() reproduces ${name}`, async () => {
    assertEquals((await Array.fromAsync(group())).filter(({ outcome }) => outcome !== "passed"), []);
  });
}
