/** What the commands of `seiche` have in common. */
import { extname } from "node:path";
import { alreadyExists, exists } from "../../io/mod.ts";
import { type Checks, show } from "../../support/mod.ts";
import type { Arguments, Usage } from "../arguments.ts";

/** The codes that `seiche` ends with. Scripts rely on them. */
export const EXIT = { done: 0, failed: 1, badInput: 2, blowUp: 3, warned: 4, stopped: 130 } as const;

/** What a command has to say, to a person and to a program. */
export interface Answer {
  readonly text: string;
  readonly json: object;
  /** What went wrong. */
  readonly error?: string;
  /** Default: done. */
  readonly code?: number;
}

/** One command of `seiche`. */
export interface Subcommand extends Usage {
  answer(typed: Arguments, check: Checks): Answer | Promise<Answer>;
}

/** The flag that goes with every flag that writes a file. */
export const OVERWRITE = { overwrite: { about: "Replace files that are in the way" } };

/** Where `--report` is to go, checked before any work is done. */
export function reportPath(typed: Arguments, check: Checks): string | undefined {
  const path = typed.text("report");
  if (path === undefined) return undefined;
  if (extname(path).toLowerCase() !== ".html") throw check.range(`--report must end in ".html", got ${show(path)}`);
  // A run that goes on from its checkpoint renews its own report.
  const resumes = typed.has("checkpoint") && exists(typed.text("checkpoint")!);
  if (exists(path) && !typed.has("overwrite") && !resumes) throw alreadyExists(path);
  return path;
}

/** The first argument, and the rest. */
export function subjectOf({ positionals }: Arguments, wanted: string, check: Checks): [string, string[]] {
  if (positionals.length === 0) throw check.type(`give ${wanted}`);
  return [positionals[0], positionals.slice(1)];
}
