/** Descriptions, tables and whole pages as HTML. Fragments take their colours from the page around them. */
import { type Description, formatEntry, type Table } from "../support/mod.ts";
import { element, textElement } from "./markup.ts";

const TABLE = "border-collapse:collapse;table-layout:auto;margin:0.5em 0;font-size:13px;color:inherit";
const CELL = "padding:3px 10px;vertical-align:top;border-top:1px solid #8884;max-width:none";
const FIXED = "margin:0;padding:0;background:none;color:inherit;font-size:12px;white-space:pre-wrap";

/** A headline over a table of details, and then the description's own table. */
export function descriptionHtml({ headline, details, table }: Description): string {
  const rows = details.map(([label, text]) =>
    element(
      "tr",
      {},
      textElement("th", { style: `${CELL};text-align:right;white-space:nowrap` }, label),
      element(
        "td",
        { style: `${CELL};text-align:left` },
        text.includes("\n") ? textElement("pre", { style: FIXED }, text) : textElement("span", {}, text),
      ),
    )
  );
  return element(
    "div",
    {},
    textElement("strong", {}, headline),
    rows.length > 0 ? element("table", { style: TABLE }, ...rows) : "",
    table ? tableHtml(table) : "",
  );
}

/** A table, with its columns of numbers set to the right. */
export function tableHtml({ columns, rows }: Table): string {
  const styles = columns.map((_, column) =>
    `padding:3px 10px;text-align:${rows.some((row) => typeof row[column] === "number") ? "right" : "left"}`
  );
  const line = (tag: string, row: readonly (string | number)[]): string =>
    element(
      "tr",
      { style: "border-bottom:1px solid #8884" },
      ...row.map((entry, column) => textElement(tag, { style: styles[column] }, formatEntry(entry))),
    );
  return element(
    "table",
    { style: TABLE },
    element("thead", {}, line("th", columns)),
    element("tbody", {}, ...rows.map((row) => line("td", row))),
  );
}

const PAGE_STYLE = `
:root { color-scheme: light dark; }
body { max-width: 960px; margin: 2em auto; padding: 0 1em; font: 16px/1.5 system-ui, sans-serif; }
body { color: #1f2328; background: #fff; }
@media (prefers-color-scheme: dark) { body { color: #dfe2e6; background: #16181c; } }
h2 { margin-top: 1.6em; }
figure { margin: 1em 0; }
`;

/** A page that needs no other file. */
export function pageHtml(title: string, body: string, style = ""): string {
  const head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">' +
    textElement("title", {}, title) + element("style", {}, PAGE_STYLE, style);
  return `<!DOCTYPE html>\n${element("html", { lang: "en" }, element("head", {}, head), element("body", {}, body))}\n`;
}

const [PICTURE, BUTTON, SLIDER] = ["svg", "button", "input"]
  .map((tag) => `this.closest("figure").querySelector("${tag}")`);

/** An animated SVG with a button that pauses it and a slider that picks a frame. It plays without scripts, too. */
export function playerHtml(svg: string, frames: number, rate: number): string {
  const onclick = `const s=${PICTURE},p=s.animationsPaused();p?s.unpauseAnimations():s.pauseAnimations();` +
    `this.textContent=p?"Pause":"Play";${SLIDER}.value=Math.floor(s.getCurrentTime()*${rate})%${frames}`;
  const oninput = `const s=${PICTURE};s.pauseAnimations();s.setCurrentTime((+this.value+0.5)/${rate});` +
    `${BUTTON}.textContent="Play"`;
  const slider = element("input", { "type": "range", "max": frames - 1, "value": 0, "aria-label": "Frame", oninput })
    .replace("</input>", "");
  const button = textElement("button", { type: "button", style: "width:5em", onclick }, "Pause");
  return element(
    "figure",
    { style: "margin:0" },
    svg,
    element("div", { style: "display:flex;gap:1em" }, button, slider),
  );
}
