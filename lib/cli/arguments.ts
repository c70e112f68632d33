/** A command's flags as data, from which come both its parser and its help. */
import { parseArgs } from "node:util";
import { type Checks, show, suggest, tableLines } from "../support/mod.ts";

/** One flag. */
export interface Flag {
  /** What help calls its value. A switch has none. */
  readonly value?: string;
  readonly repeats?: boolean;
  readonly about: string;
}

/** How a command is called. */
export interface Usage {
  /** Its name and its arguments. */
  readonly line: string;
  readonly about: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly examples?: readonly string[];
}

/** What was typed. */
export class Arguments {
  readonly positionals: string[] = [];
  readonly #given = new Map<string, string[]>();

  constructor(typed: readonly string[], { flags }: Usage, check: Checks) {
    const known = new Map<string, Flag>([...Object.entries(flags), ["help", { about: "" }]]);
    const options = Object.fromEntries(
      [...known].map(([name, { value }]) => [name, { type: value ? "string" : "boolean" } as const]),
    );
    for (const token of parseArgs({ args: [...typed], options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.positionals.push(token.value);
      if (token.kind !== "option") continue;
      const name = token.rawName === "-h" ? "help" : token.name;
      const flag = known.get(name);
      if (!flag) {
        const cure = suggest(`--${name}`, [...known.keys()].map((one) => `--${one}`));
        throw check.type(`unknown flag ${show(token.rawName)}; ${cure}`);
      }
      if (flag.value && (!token.value || (!token.inlineValue && token.value.startsWith("--")))) {
        throw check.type(`--${name} needs a value: --${name} ${flag.value}`);
      }
      if (!flag.value && token.value !== undefined) throw check.type(`--${name} takes no value`);
      if (this.has(name) && !flag.repeats) throw check.range(`--${name} is given twice; keep one`);
      this.#given.set(name, [...this.all(name), token.value ?? ""]);
    }
  }

  has(name: string): boolean {
    return this.#given.has(name);
  }

  text(name: string): string | undefined {
    return this.#given.get(name)?.[0];
  }

  all(name: string): readonly string[] {
    return this.#given.get(name) ?? [];
  }
}

/** Terms and their meanings, in two indented columns. */
export function listing(rows: readonly (readonly string[])[]): string {
  return tableLines({ columns: ["", ""], rows }).slice(1).map((line) => `  ${line}`).join("\n");
}

/** What `--help` prints. */
export function helpText({ line, about, flags, examples = [] }: Usage): string {
  const rows = Object.entries(flags).map(([name, flag]) => [`--${name} ${flag.value ?? ""}`, flag.about]);
  return [`Usage: ${line}`, about, listing(rows), examples.map((example) => `  $ ${example}`).join("\n")]
    .filter(Boolean).join("\n\n");
}
