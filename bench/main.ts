/** `deno task bench [suite…]`: timings beside peers. A missed target is reported; only an error fails the command. */
import { cpus } from "node:os";
import { chooseModules } from "../lib/cli/choose_modules.ts";
import { formatQuantity } from "../lib/support/mod.ts";
import type { Figure, Suite } from "./figures.ts";

function line({ name, value, units, atLeast, atMost, note }: Figure): string {
  const target = atLeast !== undefined ? `at least ${atLeast}` : atMost !== undefined ? `at most ${atMost}` : undefined;
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const remarks = [target && `target ${target}`, note].filter(Boolean).join("; ");
  return `${target ? met ? "met   " : "MISSED" : "      "}  ${name}: ${formatQuantity(value, units, 3)}${
    remarks && ` (${remarks})`
  }`;
}

console.log(`${cpus()[0].model}, ${navigator.hardwareConcurrency} cores, Deno ${Deno.version.deno}`);
for (const { name, url } of chooseModules(new URL("suites/", import.meta.url), Deno.args)) {
  console.log(`\n${name}`);
  try {
    for await (const figure of ((await import(url)).default as Suite)()) console.log(line(figure));
  } catch (error) {
    console.error(error);
    Deno.exitCode = 1;
  }
}
