import type { Chart } from "./chart.ts";
import { formatNumber } from "./format.ts";

/** Rows of text and numbers under headings. */
export interface Table {
  /** The heading of each column. */
  readonly columns: readonly string[];
  /** One entry for each column in each row. Numbers are shown to four digits. */
  readonly rows: readonly (readonly (string | number)[])[];
}

/** What an object says about itself: a headline and a few labelled lines, with units and never arrays. */
export interface Description {
  /** One line that says what this is. */
  readonly headline: string;
  /** Pairs of label and text. A text may span lines, and is then set in a fixed-width font. */
  readonly details: readonly (readonly [label: string, text: string])[];
  /** A table to follow the details. */
  readonly table?: Table;
}

/** An entry of a table as it is shown. A whole number keeps all its digits. */
export function formatEntry(entry: string | number): string {
  return typeof entry === "number" && !(Number.isInteger(entry) && Math.abs(entry) < 1e7)
    ? formatNumber(entry)
    : String(entry);
}

/** A table as aligned lines of text. */
export function tableLines({ columns, rows }: Table): string[] {
  const cells = [columns, ...rows.map((row) => row.map(formatEntry))];
  const widths = columns.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  return cells.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd());
}

/** Notebook output by media type. */
export type MediaBundle = Record<string, string>;

/** Turns an object into notebook output. */
export type Renderer = (subject: Described) => MediaBundle | Promise<MediaBundle>;

let render: Renderer = (subject) => ({ "text/plain": subject.toString() });

/** Lets the plotting layer, which no earlier layer may import, draw objects in notebooks. */
export function setRenderer(renderer: Renderer): void {
  render = renderer;
}

/** An object that prints as a short tree in a terminal, and as a table or figure in a notebook. */
export abstract class Described {
  /** The headline and details that every form of display is made from. */
  abstract describe(): Description;

  /** How it looks, as one chart or several panels, if it can be drawn. @internal */
  chart?(): Chart | readonly Chart[];

  /** The description as a tree of text. */
  toString(): string {
    const { headline, details, table } = this.describe();
    const lines = details.map(([label, text], index) => {
      const last = index === details.length - 1;
      const indent = `\n${last ? " " : "│"}${" ".repeat(label.length + 4)}`;
      return `${last ? "└─" : "├─"} ${label}: ${text.replaceAll("\n", indent)}`;
    });
    return [headline, ...lines, ...table ? tableLines(table) : []].join("\n");
  }

  /** What a terminal shows. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }

  /** What a notebook shows. */
  [Symbol.for("Jupyter.display")](): MediaBundle | Promise<MediaBundle> {
    return render(this);
  }
}
