import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { join } from "node:path";
import { markdownHtml } from "../../lib/cli/site/markdown.ts";
import { introduction, setParameters } from "../../lib/cli/site/notebook.ts";
import { Site } from "../../lib/cli/site/pages.ts";
import { Checks } from "../../lib/support/mod.ts";
import { near } from "../verify/checks.ts";
import { withSection } from "../verify/validation_page.ts";

const check = new Checks("test");
const code = (source, tags = [], outputs = []) => ({ cell_type: "code", metadata: { tags }, source, outputs });
const prose = (source) => ({ cell_type: "markdown", metadata: {}, source });

function withParameters(source, values) {
  const notebook = { cells: [code("const size = 1;"), code(source, ["parameters"])] };
  setParameters(notebook, new Map(Object.entries(values)), check);
  assertEquals(notebook.cells[0].source, "const size = 1;");
  return notebook.cells[1].source;
}

Deno.test("a notebook's parameters take new values in place, and text stays text", () => {
  const source = 'const size: number = 64; // cells\nlet place = "a // b";\nconst both = [size, size];';
  const awkward = '"; throw 1; `${x}` $& \\\n';
  const changed = withParameters(source, { size: "2km", place: awkward });
  assertStringIncludes(changed, "= 2000; // cells");
  assertEquals(new Function(`${changed.replace(": number", "")}; return [place, both]`)(), [awkward, [2000, 2000]]);
  assertStringIncludes(withParameters(source, { place: "007" }), '"007"');
  assertThrows(() => withParameters(source, { sise: "1" }), RangeError, 'did you mean "size"');
  assertThrows(() => withParameters(source, { size: "big" }), TypeError, "must be a number");
  assertThrows(() => withParameters("const box = {\n  x: 1,\n};", { box: "1" }), TypeError, "one line");
  assertThrows(() => withParameters("", { size: "1" }), RangeError, 'tag "parameters"');
});

Deno.test("formulas become MathML, while prices and code stay as they are", () => {
  const html = markdownHtml("From $5 to $6, `$a$`, $a_1 * b_1 * c$ and\n$$\nx^2\n- y\n$$\nmore", (address) => address);
  assertEquals(html.match(/<math/g).length, 2);
  assert(html.includes("From $5 to $6") && html.includes("<code>$a$</code>") && !/<em>|<li>/.test(html));
});

Deno.test("a page links to its neighbours' pages, and shows output as text", () => {
  const folder = Deno.makeTempDirSync();
  const [first, second] = ["a.ipynb", "b c.ipynb"].map((name) => join(folder, name));
  const site = new Site(join(folder, "out"), new Map([[first, "a.html"], [second, "b c.html"]]));
  const printed = { output_type: "stream", text: ["\x1b[33m<script>1\x1b[39m"] };
  const notebook = { cells: [prose("# Tides\n\nWhy two? See [this](b%20c.ipynb#end)."), code("a<b", [], [printed])] };
  site.writeNotebook(first, notebook, [["<next>", second]]);
  const page = Deno.readTextFileSync(site.pathOf(first));
  Deno.removeSync(folder, { recursive: true });
  assertEquals(introduction(notebook), { title: "Tides", question: "Why two?" });
  assertStringIncludes(page, 'href="b%20c.html#end"');
  assertStringIncludes(page, "<pre>&#60;script&#62;1</pre>");
  assert(!/<script|<next>|https?:/.test(page));
});

Deno.test("a subject renews its own section of the validation page, and a failure shows", () => {
  const [good, bad] = [1, 2].map((ours) => [near("|A|", "exact", ours, 1, 0.1)]);
  const both = withSection(withSection("", "waves", good), "tides", good);
  const page = withSection(both, "tides", bad);
  assertStringIncludes(page, "| \\|A\\| | exact | 1 ± 0.1 | 2 **failed** |\n\n## waves\n\n1 passed, 0 failed.");
  assertEquals(withSection(page, "tides", good), both);
});
