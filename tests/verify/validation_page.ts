// docs/validation.md, in which each subject of `deno task verify` keeps a section.
import { existsSync } from "node:fs";
import type { Check } from "./checks.ts";

const OPENING = `<!-- deno-fmt-ignore-file -->
# Validation

\`deno task verify\` writes this page: each case with its source, the expected value and ours. \`deno task verify SUBJECT\`
renews one section. A subject that skips a check, for want of [outside data](../README.md#tests), leaves its section alone.
[Methods](methods.md) lists the printed values that we take to be wrong.`;

const cell = (text: string) => text.replace(/\s+/g, " ").replace(/[\\|<*_`[$]/g, "\\$&");

/** The page's text with one subject's section renewed. */
export function withSection(page: string, subject: string, checks: readonly Check[]): string {
  const sections = new Map(page.split(/^## /m).slice(1).map((text) => [text.match(/.*/)![0], text.trim()]));
  const failed = checks.filter(({ outcome }) => outcome === "failed").length;
  const rows = checks.map(({ name, source, expected, ours, outcome }) =>
    `| ${[name, source, expected, ours].map(cell).join(" | ")}${outcome === "failed" ? " **failed**" : ""} |`
  );
  const head = "| Case | Source | Expected | Ours |\n| - | - | - | - |";
  sections.set(
    subject,
    `${subject}\n\n${checks.length - failed} passed, ${failed} failed.\n\n${head}\n${rows.join("\n")}`,
  );
  const names = [...sections.keys()].sort();
  const contents = `Subjects: ${names.map((name) => `[${name}](#${name})`).join(", ")}.`;
  return `${[OPENING, contents, ...names.map((name) => `## ${sections.get(name)}`)].join("\n\n")}\n`;
}

/** Renews a subject's section of the page. */
export function record(subject: string, checks: readonly Check[]): void {
  const path = new URL("../../docs/validation.md", import.meta.url);
  Deno.writeTextFileSync(path, withSection(existsSync(path) ? Deno.readTextFileSync(path) : "", subject, checks));
}
