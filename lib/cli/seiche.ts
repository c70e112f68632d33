/**
 * The `seiche` command: lists and runs the cases, analyses schemes and describes data files. See docs/command_line.md.
 *
 * @module
 */
import "../../mod.ts";
import { Checks, isFirstRank, show, suggest, VERSION } from "../support/mod.ts";
import { Arguments, helpText, listing } from "./arguments.ts";
import { casesCommand } from "./commands/cases.ts";
import { describeCommand } from "./commands/describe.ts";
import { runCommand } from "./commands/run.ts";
import { analyseCommand, schemesCommand } from "./commands/schemes.ts";
import { type Answer, EXIT, type Subcommand } from "./commands/subcommand.ts";

const COMMANDS = new Map<string, Subcommand>([
  ["cases", casesCommand],
  ["run", runCommand],
  ["schemes", schemesCommand],
  ["analyse", analyseCommand],
  ["describe", describeCommand],
]);

const HELP = `Usage: seiche COMMAND [arguments] [--json] [--help]

${listing([...COMMANDS].map(([name, { about }]) => [name, about.replace(/\. .*/, ".")]))}

Exit codes: 0 done, 1 failed, 2 bad input, 3 blow-up, 4 the monitor warned, 130 stopped.`;

async function answer([name, ...rest]: readonly string[]): Promise<Answer> {
  if (name === "--version") return { text: VERSION, json: { version: VERSION } };
  if (name === "help" && rest.length > 0) return answer([rest[0], "--help"]);
  if (["help", "--help", "-h"].includes(name)) return { text: HELP, json: { help: HELP } };
  if (name === undefined) throw new TypeError(HELP);
  const command = COMMANDS.get(name === "analyze" ? "analyse" : name);
  if (!command) throw new RangeError(`Cannot find the command ${show(name)}: ${suggest(name, [...COMMANDS.keys()])}`);
  const usage = { ...command, flags: { ...command.flags, json: { about: "Answer in JSON" } } };
  const check = new Checks(`do "seiche ${name}"`);
  const typed = new Arguments(rest, usage, check);
  if (typed.has("help")) return { text: helpText(usage), json: { help: helpText(usage) } };
  return await command.answer(typed, check);
}

/** An error as an answer. */
function refusal(error: unknown): Answer {
  const mendable = [TypeError, RangeError, SyntaxError, Deno.errors.NotFound, Deno.errors.AlreadyExists];
  const status = mendable.some((kind) => error instanceof kind) ? "badInput" : "failed";
  return {
    text: "",
    json: { status },
    error: error instanceof Error ? error.message : String(error),
    code: EXIT[status],
  };
}

/** JSON has no infinity, and null would not tell it from a missing value. */
const spelt = (_: string, value: unknown): unknown =>
  typeof value === "number" && !Number.isFinite(value) ? String(value) : value;

const typed = Deno.args.filter((one) => one !== "--json");
const { text, json, code = EXIT.done, ...rest } = await answer(typed).catch(refusal);
// The library names its cures as options, which are flags here.
const error = rest.error?.replaceAll("overwrite: true", "--overwrite")
  .replaceAll("allowUnstable: true", "--allow-unstable");
if (isFirstRank()) {
  if (Deno.args.includes("--json")) console.log(JSON.stringify(error ? { ...json, error } : json, spelt, 2));
  else if (text) console.log(text);
  if (error) console.error(error);
}
Deno.exit(code);
