import { assertThrows } from "@std/assert";
import { cases } from "../../mod.ts";
import { assertPassed } from "../verify/checks.ts";
import { jetChecks } from "../verify/implicit/jet.ts";

Deno.test("channelJet() blows up after 17 days in its plain form, and never in the conserving one", async () => {
  await assertPassed(jetChecks("wasm"));
  assertThrows(() => cases.channelJet({ spacing: 150e3 }), RangeError, "must divide 400 km");
});
