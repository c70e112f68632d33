/** Markdown, formulas and code as HTML that needs no script, style sheet or font from elsewhere. */
import highlighter from "npm:highlight.js@11.12.0/lib/common";
import { Marked, type TokenizerAndRendererExtension } from "npm:marked@18.4.2";
import temml from "npm:temml@0.14.0";
import { element, escape } from "../../plot/mod.ts";

/** A block of code, coloured if its language is known. */
export function codeHtml(code: string, language = ""): string {
  const known = highlighter.getLanguage(language) !== undefined;
  const body = known ? highlighter.highlight(code, { language }).value : escape(code);
  return element("pre", { class: "code" }, element("code", {}, body));
}

/** `$…$` and `$$…$$`. As in Pandoc, a lone dollar must touch its formula, so that prices stay text. */
const FORMULA = /^\$\$([^]+?)\$\$|^\$(?!\s)((?:\\.|[^$\\`])+?)(?<!\s)\$(?!\d)/;

const formulas: TokenizerAndRendererExtension[] = (["block", "inline"] as const).map((level) => ({
  name: `${level}Formula`,
  level,
  start: (text) => level === "block" ? text.match(/(?<=\n)\$\$/)?.index : text.match(/\$/)?.index,
  tokenizer(text) {
    const [raw, displayed, inline] = text.match(FORMULA) ?? [];
    if (raw && (level === "inline" || displayed)) return { type: `${level}Formula`, raw, displayed, inline };
  },
  renderer: ({ displayed, inline }) => temml.renderToString(displayed ?? inline, { displayMode: Boolean(displayed) }),
}));

/** A heading's anchor, as code hosts make it. */
export const anchorOf = (heading: string): string =>
  heading.toLowerCase().replace(/[^\p{L}\p{N}\s_-]/gu, "").replace(/\s/g, "-");

/** Markdown as HTML. `relocate` gives the address that each link and image is to have. */
export function markdownHtml(text: string, relocate: (address: string, image: boolean) => string): string {
  return new Marked({
    extensions: formulas,
    walkTokens(token) {
      if (token.type === "link" || token.type === "image") token.href = relocate(token.href, token.type === "image");
    },
    renderer: {
      code: ({ text, lang }) => codeHtml(text, lang?.split(" ")[0]),
      heading({ depth, text, tokens }) {
        return element(`h${depth}`, { id: anchorOf(text) }, this.parser.parseInline(tokens));
      },
    },
  }).parse(text, { async: false });
}
