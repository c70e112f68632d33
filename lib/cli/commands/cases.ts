import { type Checks, formatDuration, UnknownOption } from "../../support/mod.ts";
import { listing } from "../arguments.ts";
import { readOptions } from "../values.ts";
import { buildCase, CASE_LIST } from "./case_list.ts";
import type { Subcommand } from "./subcommand.ts";

/** The options that a case takes, from the check that it makes itself. */
function optionsOf(name: string, check: Checks): readonly string[] {
  try {
    buildCase(name, { "?": 0 }, check);
  } catch (error) {
    if (error instanceof UnknownOption) return error.known;
    throw error;
  }
  return [];
}

/** `seiche cases`. */
export const casesCommand: Subcommand = {
  line: "seiche cases [CASE [option=value …]]",
  about: "Lists the cases, or describes one and names its options.",
  flags: {},
  examples: ["seiche cases doubleGyre size=64"],
  answer({ positionals: [typed, ...pairs] }, check) {
    if (typed === undefined) {
      const rows = Object.entries(CASE_LIST).map(([name, [about]]) => [name, about]);
      return { text: listing(rows), json: rows.map(([name, about]) => ({ name, about })) };
    }
    const { name, about, subject, until } = buildCase(typed, readOptions(pairs, check), check);
    const [options, { headline, details }] = [optionsOf(name, check), subject.describe()];
    return {
      text: `${name}: ${about}\n\n${subject}\n\nOptions: ${options.join(", ")}\nRuns to: ${formatDuration(until)}`,
      json: { name, about, options, until, headline, details: Object.fromEntries(details) },
    };
  },
};
