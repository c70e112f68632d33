/** Executed notebooks and pages of the manual as a linked site. Each page holds its own figures and formulas. */
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { basename, dirname, extname, relative, resolve, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { element, pageHtml, textElement } from "../../plot/mod.ts";
import { codeHtml, markdownHtml } from "./markdown.ts";
import { type Bundle, type Cell, introduction, joined, type Notebook, type Output } from "./notebook.ts";

const STYLE = `
nav { display: flex; flex-wrap: wrap; gap: 0 1.5em; margin: 1em 0; font-size: 14px; }
a { color: light-dark(#0b5cad, #79b8ff); }
pre, code { font: 13px/1.45 ui-monospace, "DejaVu Sans Mono", monospace; }
pre, .output, math[display="block"] { overflow-x: auto; overflow-y: hidden; }
pre.code { white-space: pre-wrap; padding: 0.8em 1em; border-radius: 6px; background: #8881; border: 1px solid #8883; }
.output { margin: 0.8em 0; }
.output > pre { white-space: pre-wrap; margin: 0 1em; }
img { max-width: 100%; }
main > table { border-collapse: collapse; display: block; overflow-x: auto; margin: 1em 0; font-size: 14px; }
main > table :is(th, td) { padding: 4px 10px; border-bottom: 1px solid #8884; vertical-align: top; }
main > table th:not([align]) { text-align: left; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math; }
math[display="block"] { margin: 1em 0; padding: 4px 0; }
.hljs-keyword, .hljs-literal { color: light-dark(#a626a4, #d9a3ee); }
.hljs-string { color: light-dark(#22713b, #98c379); }
.hljs-number { color: light-dark(#8a5a00, #e0b36f); }
.hljs-title { color: light-dark(#1f56c2, #7fb7f5); }
.hljs-comment { color: light-dark(#656d76, #9aa3ad); }
`;

const IMAGES: Readonly<Record<string, string>> = {
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".gif": "image/gif",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
};

const dataUrl = (type: string, bytes: Uint8Array | string): string =>
  `data:${type};base64,${Buffer.from(bytes).toString("base64")}`;

function imageIn(bundle: Bundle): string | undefined {
  const type = Object.values(IMAGES).find((one) => one in bundle);
  if (!type) return undefined;
  const content = joined(bundle[type]);
  return dataUrl(type, type === "image/svg+xml" ? content : Buffer.from(content, "base64"));
}

/** A link: its words, and the source of the page that it leads to. */
export type Link = readonly [text: string, source: string];

/** The pages of a folder, by the paths of their sources. */
export class Site {
  constructor(readonly folder: string, readonly pages: ReadonlyMap<string, string>) {}

  /** Where a link in a source leads once that is a page. */
  #relocated(source: string, address: string, image: boolean): string {
    if (/^([a-z][a-z\d+.-]*:|#|\/\/)/i.test(address)) return address;
    const [, path, anchor] = address.match(/^([^#]*)(.*)/)!;
    const target = resolve(dirname(source), path.replace(/(%[\da-f]{2})+/gi, decodeURIComponent));
    const type = IMAGES[extname(target).toLowerCase()];
    if (image && type && existsSync(target)) return dataUrl(type, Deno.readFileSync(target));
    const place = this.pages.get(target) ?? relative(this.folder, target);
    return place.split(sep).map(encodeURIComponent).join("/") + anchor;
  }

  #markdown(source: string, text: string, attachments: Cell["attachments"] = {}): string {
    return markdownHtml(text, (address, image) => {
      const attached = address.startsWith("attachment:") && attachments[address.slice("attachment:".length)];
      return attached && imageIn(attached) || this.#relocated(source, address, image);
    });
  }

  #output(source: string, { text, traceback, data = {} }: Output): string {
    const words = stripVTControlCharacters(joined(text ?? traceback?.join("\n") ?? data["text/plain"] ?? ""));
    const [image, marked] = [imageIn(data), data["text/markdown"] ?? data["text/latex"]];
    if (data["text/html"]) return joined(data["text/html"]);
    if (image) return element("img", { src: image, alt: words }).replace("</img>", "");
    return marked ? this.#markdown(source, joined(marked)) : words.trim() && textElement("pre", {}, words);
  }

  #cell(path: string, { cell_type, source, outputs = [], attachments }: Cell): string {
    if (cell_type === "markdown") return this.#markdown(path, joined(source), attachments);
    const shown = outputs.map((output) => this.#output(path, output)).filter(Boolean);
    const code = joined(source).trim() && codeHtml(joined(source), cell_type === "code" ? "ts" : "");
    return [code, ...shown.map((html) => element("div", { class: "output" }, html))].join("\n");
  }

  /** The path of the page that a source becomes. */
  pathOf(source: string): string {
    return resolve(this.folder, this.pages.get(source)!);
  }

  #write(source: string, title: string, body: string, links: readonly Link[]): void {
    const anchors = links.map(([text, to]) =>
      textElement("a", { href: encodeURIComponent(this.pages.get(to)!) }, text)
    );
    const nav = links.length > 0 ? element("nav", {}, ...anchors) : "";
    Deno.mkdirSync(this.folder, { recursive: true });
    Deno.writeTextFileSync(this.pathOf(source), pageHtml(title, nav + element("main", {}, body) + nav, STYLE));
  }

  writeNotebook(source: string, notebook: Notebook, links: readonly Link[]): void {
    const body = notebook.cells.map((cell) => this.#cell(source, cell)).join("\n");
    this.#write(source, introduction(notebook).title ?? basename(source), body, links);
  }

  writeMarkdown(source: string, text: string, links: readonly Link[]): void {
    this.#write(source, text.match(/^# +(.+)/m)?.[1] ?? basename(source), this.#markdown(source, text), links);
  }
}
