import { Checks, Described, isPlainObject, type MediaBundle, show, type Table, tableLines } from "../support/mod.ts";
import { htmlOf } from "./display.ts";
import { pageHtml, tableHtml } from "./html.ts";
import { textElement } from "./markup.ts";
import { saveAs } from "./save.ts";

/** A paragraph of plain text, a heading, a table, or anything that shows itself in a notebook. */
export type ReportPart = string | { heading: string } | Table | Described;

function checkedPart(part: ReportPart, name: string, check: Checks): ReportPart {
  if (typeof part === "string" || part instanceof Described) return part;
  if (!isPlainObject(part) || !("heading" in part || "columns" in part)) {
    throw check.type(`${name} must be a text, { heading }, { columns, rows }, a figure or a result, got ${show(part)}`);
  }
  if ("heading" in part) {
    return { heading: check.string(`${name}.heading`, check.options(part, ["heading"], name).heading) };
  }
  const { columns, rows } = check.options(part as Table, ["columns", "rows"], name);
  if (!Array.isArray(columns) || !Array.isArray(rows)) {
    throw check.type(`${name}.columns and ${name}.rows must be arrays`);
  }
  return {
    columns: columns.map((column, index) => check.string(`${name}.columns[${index}]`, column)),
    rows: rows.map((row, index) => {
      if (Array.isArray(row) && row.length === columns.length) return [...row];
      throw check.type(
        `${name}.rows[${index}] must have ${columns.length} entries, one for each column, got ${show(row)}`,
      );
    }),
  };
}

/** What {@linkcode report} returns. It shows itself in a notebook, and saves as one HTML file. */
export class Report {
  readonly #title: string;
  readonly #parts: readonly ReportPart[];

  /** @internal */
  constructor(title: string, parts: readonly ReportPart[]) {
    this.#title = title;
    this.#parts = parts;
  }

  async #body(titleTag: string): Promise<string> {
    const parts = await Promise.all(this.#parts.map((part) => {
      if (typeof part === "string") return textElement("p", {}, part);
      if (part instanceof Described) return htmlOf(part);
      return "heading" in part ? textElement("h2", {}, part.heading) : tableHtml(part);
    }));
    return [textElement(titleTag, {}, this.#title), ...parts].join("\n");
  }

  /** The whole page, which needs no other file. */
  async html(): Promise<string> {
    return pageHtml(this.#title, await this.#body("h1"));
  }

  /** Writes the page to a `.html` file. */
  save(path: string | URL): Promise<void> {
    return saveAs(path, { ".html": () => this.html() }, new Checks("save report"));
  }

  /** The report as plain text, with a line in place of each figure. */
  toString(): string {
    const parts = this.#parts.map((part) => {
      if (typeof part === "string" || part instanceof Described) return String(part);
      return "heading" in part ? part.heading : tableLines(part).join("\n");
    });
    return [this.#title, ...parts].join("\n\n");
  }

  /** What a terminal shows. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }

  /** What a notebook shows. */
  async [Symbol.for("Jupyter.display")](): Promise<MediaBundle> {
    return { "text/plain": this.toString(), "text/html": await this.#body("strong") };
  }
}

/**
 * Puts text, tables, figures and results on one page. Text is never read as markup.
 *
 * @example A table
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { oscillationLimit, report, rk4 } from "../../mod.ts";
 *
 * const page = report("Limits", [{ columns: ["scheme", "ωΔt"], rows: [["RK4", oscillationLimit(rk4())]] }]);
 * assertStringIncludes(await page.html(), "2.828");
 * ```
 */
export function report(title: string, parts: readonly ReportPart[]): Report {
  const check = new Checks("build report");
  check.string("the title", title);
  if (!Array.isArray(parts)) throw check.type(`parts must be an array, got ${show(parts)}`);
  return new Report(title, parts.map((part, index) => checkedPart(part, `parts[${index}]`, check)));
}
