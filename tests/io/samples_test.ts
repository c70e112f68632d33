import { assertEquals, assertGreater } from "@std/assert";
import { sharedTest } from "../_shared.ts";
import { sampleChecks } from "./_samples.ts";

sharedTest("the readers give what other programs read from real files", async () => {
  const checks = await Array.fromAsync(sampleChecks(true));
  assertEquals(checks.filter(({ outcome }) => outcome !== "passed"), []);
  assertGreater(checks.length, 600);
});
