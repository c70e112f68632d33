// `deno task verify [subject…]`: the long validations, each with the expected value and ours.
import { chooseModules } from "../../lib/cli/choose_modules.ts";
import type { Check } from "./checks.ts";
import { record } from "./validation_page.ts";

const counts = { passed: 0, failed: 0, skipped: 0 };

function report({ name, source, expected, ours, outcome }: Check) {
  counts[outcome]++;
  const verdict = outcome === "passed" ? "ok  " : "FAIL";
  console.log(
    outcome === "skipped"
      ? `skip  ${name}: ${ours}`
      : `${verdict}  ${name}: expected ${expected} (${source}), ours ${ours}`,
  );
}

for (const { name, url } of chooseModules(new URL("subjects/", import.meta.url), Deno.args)) {
  console.log(`\n${name}`);
  const checks: Check[] = [];
  try {
    for await (const check of (await import(url)).default()) {
      checks.push(check);
      report(check);
    }
    if (checks.every(({ outcome }) => outcome !== "skipped")) record(name, checks);
  } catch (error) {
    report({ name, source: "a run to the end", expected: "no error", ours: error.stack, outcome: "failed" });
  }
}
console.log(`\n${counts.passed} passed, ${counts.failed} failed${counts.skipped ? `, ${counts.skipped} skipped` : ""}`);
Deno.exit(counts.failed > 0 ? 1 : 0);
