import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { join } from "node:path";
import { decode } from "npm:fast-png@8.0.0";
import { GifReader } from "npm:omggif@1.0.10";
import { pde, planeGrid, plot, report, run, Series } from "../../mod.ts";
import { all, areas, colourAt, drawn, fieldOf, number, parse, steps, texts } from "./_figures.ts";

const display = (subject) => subject[Symbol.for("Jupyter.display")]();
const LEVELS = [-2, 1, 1, 2];
const snapshots = LEVELS.map((level, step) => {
  const eta = fieldOf(steps(8, 0, 7), steps(8, 0, 7), (x) => x < 1 ? NaN : level, { name: "eta", time: step });
  return { step, time: step, fields: { eta } };
});

async function inFolder(action) {
  const folder = await Deno.makeTempDir();
  try {
    await action(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

Deno.test("titles and names stay text in SVG and HTML", async () => {
  const text = `</text></title></svg><mark id="x">&amp; ' $& ]]>`;
  const field = fieldOf([0, 1], [0, 1], (x) => x, { name: text, units: text });
  const series = new Series({ time: [0, 1], values: [0, 1], name: text, units: text });
  const model = pde(planeGrid({ size: [4], extent: [1] }), {
    ...{ fields: { u: "centre" }, units: { u: text } },
    equations: `dt(u) = -u // ${text}`,
  });
  const result = await run(model, { steps: 1, dt: 0.1, backend: "reference", gauges: { [text]: [0.5] } });
  const figures = [
    plot(field, { places: { [text]: [0, 0] }, arrows: { u: field, v: field } }),
    plot({ [text]: series, other: series }, { x: { label: text } }),
    plot([field, series], { title: text }),
    plot({ [text]: field, other: field }, { animate: true }),
  ];
  const page = report(text, [text, { heading: text }, { columns: [text], rows: [[text]] }, model, result, ...figures]);
  const shown = await Promise.all([field, series, model, result, page, ...figures].map(display));
  for (const markup of [await page.html(), ...shown.map((bundle) => bundle["text/html"] ?? bundle["image/svg+xml"])]) {
    const document = parse(markup, "text/html");
    assert(!markup.includes("<mark"));
    assert(all(document, "text, pre, span").some(({ textContent }) => textContent.includes(text)));
  }
});

Deno.test("every format is written, into a new folder, even with text that XML cannot hold", () =>
  inFolder(async (folder) => {
    const figure = plot(snapshots[0], { title: "a\0b\x1b\ud800 & <c>\u00a0" });
    for (const format of ["svg", "html", "png", "gif"]) await figure.save(join(folder, "new", `a.${format}`));
    const svg = Deno.readTextFileSync(join(folder, "new", "a.svg"));
    assertStringIncludes(svg, 'xmlns="http://www.w3.org/2000/svg"');
    assertStringIncludes(Deno.readTextFileSync(join(folder, "new", "a.html")), svg);
    const png = decode(Deno.readFileSync(join(folder, "new", "a.png")));
    assertEquals(png.width, 2 * number(parse(svg).documentElement, "width"));
    assert(png.data.subarray(0, 4 * png.width * 50).some((channel) => channel < 100), "The title is drawn");
    await assertRejects(() => figure.save(join(folder, "a.pdf")), RangeError, 'must end in one of ".svg"');
  }));

Deno.test("an animation shows each frame in its turn, on one colour scale, and stores the coast once", async () => {
  const document = await drawn(plot(snapshots, { frameRate: 2 }));
  const turns = all(areas(document)[0], "animate")
    .map((timing) => ["values", "keyTimes", "dur"].map((name) => timing.getAttribute(name)).join(" "));
  assertEquals(turns, ["inline;none 0;0.25 2s", "none;inline;none 0;0.25;0.75 2s", "none;inline 0;0.75 2s"]);
  assertEquals(all(document, '[aria-label="coast"]').length, 1);
  assertEquals(texts(document).filter((text) => text.startsWith("t = ")).length, 4);
  assertEquals(areas(await drawn(plot(snapshots, { animate: false }))).length, 4);
  assertStringIncludes((await display(plot(snapshots)))["text/html"], 'type="range" max="3"');
});

Deno.test("a GIF has the frames, colours and rate of its animation", () =>
  inFolder(async (folder) => {
    await plot(snapshots, { frameRate: 8, height: 150 }).save(join(folder, "a.gif"));
    const gif = new GifReader(Deno.readFileSync(join(folder, "a.gif")));
    assertEquals([gif.numFrames(), gif.loopCount()], [4, 0]);
    assertEquals(LEVELS.reduce((sum, _, frame) => sum + gif.frameInfo(frame).delay, 0), 50);
    const pixels = new Uint8Array(4 * gif.width * gif.height);
    for (const [frame, snapshot] of snapshots.entries()) {
      gif.decodeAndBlitFrameRGBA(frame, pixels);
      const expected = colourAt(areas(await drawn(plot(snapshot, { colour: { range: [-2, 2] } })))[0], 0.5, 0.5);
      const ours = pixels.subarray(4 * (100 * gif.width + 130));
      assert(expected.every((channel, k) => Math.abs(channel - ours[k]) <= 8), `${expected} in frame ${frame}`);
    }
  }));

Deno.test("a report needs no other file, and checks its parts", async () => {
  const page = report("Title", [plot(snapshots), { columns: ["n", "error"], rows: [[16384, 1 / 3]] }]);
  const document = parse(await page.html(), "text/html");
  assert(all(document, "[href], [src]").every((element) => element.getAttribute("href")?.startsWith("data:")));
  assertEquals(all(document, "td").map(({ textContent }) => textContent), ["16384", "0.3333"]);
  assertStringIncludes(String(page), "n      error\n16384  0.3333");
  assertThrows(() => report("Title", [{ columns: ["a"], rows: [[1, 2]] }]), TypeError, "one for each column");
  assertThrows(() => report("Title", [42]), TypeError, "parts[0] must be a text");
});

Deno.test("a figure is drawn with no permissions at all", async () => {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-prompt", "-"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const script = `import { Field, plot } from "${new URL("../../mod.ts", import.meta.url)}";
    console.log(await plot(new Field({ x: [0, 1], y: [0, 1], values: [1, 2, 3, 4] })).svg());`;
  await new Blob([script]).stream().pipeTo(child.stdin);
  assertEquals(areas(parse(new TextDecoder().decode((await child.output()).stdout))).length, 1);
});
