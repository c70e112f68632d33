// The quick part of `deno task verify schemes`.
import { assert, assertEquals } from "@std/assert";
import filters from "../verify/schemes/filters.ts";
import imex from "../verify/schemes/imex.ts";
import runs from "../verify/schemes/runs.ts";

for (const [name, group] of Object.entries({ "explicit schemes and filters": filters, "IMEX schemes": imex, runs })) {
  Deno.test(`the papers' numbers for ${name} are reproduced`, () => {
    const checks = [...group()];
    assert(checks.length > 50);
    assertEquals(checks.filter(({ outcome }) => outcome !== "passed"), []);
  });
}
