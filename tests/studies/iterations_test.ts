import { assert, assertAlmostEquals, assertEquals, assertLess } from "@std/assert";
import { compareIterations } from "../../mod.ts";
import { assertPassed } from "../verify/checks.ts";
import { iterationChecks } from "../verify/implicit/grids.ts";

Deno.test("compareIterations() gives Fulton's radii, and each method needs the sweeps that its radius implies", async () => {
  await assertPassed(iterationChecks());
  for (const courant of [0.4, 2]) {
    for (const { method, radius, sweeps } of compareIterations({ size: 24, courant })) {
      if (radius === undefined) assertLess(sweeps, method === "BiCGSTAB" ? 200 : 12, method);
      else if (radius > 1) assertEquals(sweeps, Infinity, method);
      // The best weight leaves SOR a defective eigenvalue, so its error falls more slowly than a power of the radius.
      else if (method === "SOR") assertLess(sweeps, 4 - 16 / Math.log10(radius));
      else assertAlmostEquals(sweeps, -8 / Math.log10(radius), 4 + 0.25 * sweeps, method);
      assert(courant > 0.5 || sweeps < Infinity, method);
    }
  }
});
