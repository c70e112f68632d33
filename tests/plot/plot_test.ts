import { assert, assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { Field, plot, rk4, Series } from "../../mod.ts";
import { Described } from "../../lib/support/mod.ts";
import { random } from "../_helpers.ts";
import { all, areas, colourAt, drawn, fieldOf, linesOf, number, steps, texts } from "./_figures.ts";

const series = (name, units) => new Series({ time: [0, 86400], values: [0, 1], name, units });
const map = fieldOf([0, 1], [0, 1], (x) => x);

Deno.test("series with like units share a panel and a legend, and others get their own", async () => {
  const document = await drawn(plot([series("a", "m"), series("c", "m/s"), series("b", "m")]));
  const strokes = areas(document).map((area) => new Set(all(area, "g[stroke]").map((g) => g.getAttribute("stroke"))));
  assertEquals(strokes.map(({ size }) => size), [2, 1]);
  for (const word of ["a", "b", "c (m/s)", "time (hours)"]) assert(texts(document).includes(word), word);
});

Deno.test("series with dates are lined up by them", async () => {
  const from = (epoch) => new Series({ time: [0, 86400], values: [0, 1], epoch });
  const document = await drawn(plot([from("2022-01-01T00:00:00Z"), from("2022-01-02T00:00:00Z")]));
  const [first, second] = all(areas(document)[0], "path").map((path) => linesOf(path)[0]);
  assertEquals(first[1][0], second[0][0]);
  assert(texts(document).includes("time since 2022-01-01 00:00 UTC (hours)"));
});

Deno.test("fields on a line are told apart by their times", async () => {
  const at = (time) => new Field({ x: [0, 1], values: [0, time], name: "u", time });
  const words = texts(await drawn(plot([at(1), at(2)])));
  assertEquals(words.slice(0, 3), ["u", "t = 1 s", "t = 2 s"]);
});

Deno.test("points lie at the ticks of their values, on linear and logarithmic axes", async () => {
  for (const log of [false, true]) {
    const document = await drawn(plot({ x: [1, 2, 3], y: [1, 100, 200], style: "points" }, { y: { log } }));
    const tick = all(document, '[aria-label="y-axis tick label"] text').find((text) => text.textContent === "100");
    assertAlmostEquals(
      number(all(document, "circle")[1], "cy"),
      Number(tick.getAttribute("transform").match(/,(.*)\)/)[1]),
      0.11,
    );
  }
});

Deno.test("a long noisy series stays small, and keeps a single spike and a gap", async () => {
  const [time, next] = [steps(300000, 0, 1), random(1)];
  const values = time.map((_, k) => k === 123457 ? 10 : k > 200000 && k < 210000 ? NaN : next());
  const figure = plot(new Series({ time, values }), { y: { range: [0, 10] } });
  const lines = linesOf(areas(await drawn(figure))[0].querySelector("path"));
  assertLess((await figure.svg()).length, 40e3);
  assertEquals([lines.length, Math.min(...lines[0].map(([, y]) => y))], [2, 0]);
});

Deno.test("a value between two gaps is a dot", async () => {
  assertEquals(all(await drawn(plot({ x: [0, 1, 2, 3], y: [1, 1, NaN, 2] })), "circle").length, 1);
});

Deno.test("ticks are distinct and nothing is NaN, whatever the values", async () => {
  const awkward = [[0, 0], [5, 5], [NaN, NaN], [1, Infinity], [-1e299, 1e299], [1e-320, 2e-320], [4e13, 4e13 + 9], [
    -3,
    -1,
  ]];
  for (const values of awkward) {
    for (const log of [false, true]) {
      const figure = plot([
        plot({ x: [0, 1], y: values }, { y: { log } }),
        plot(fieldOf([0, 1], [0, 1], (x) => values[x]), { colour: { log }, contours: true }),
      ]);
      assert(!/NaN|Infinity|undefined/.test((await figure.svg()).replace(/base64,[^"]*/g, "")), `${values} ${log}`);
      for (const axis of all(await drawn(figure), '[aria-label="y-axis tick label"]')) {
        assert(
          texts(axis).length >= 2 && new Set(texts(axis)).size === texts(axis).length,
          `${values}: ${texts(axis)}`,
        );
      }
    }
  }
});

Deno.test("any object with a chart draws itself, and two of them overlay", async () => {
  class Disc extends Described {
    constructor(radius) {
      super();
      this.radius = radius;
    }
    describe() {
      return { headline: "Disc", details: [] };
    }
    chart() {
      const { x, y, values } = fieldOf(steps(41, -1, 1), steps(41, -1, 1), Math.hypot);
      const marks = [{ type: "region", x, y, values: values.data, below: this.radius }, { type: "rule", x: 0 }];
      return { title: `r = ${this.radius}`, trueShape: true, marks };
    }
  }
  assert("image/svg+xml" in await new Disc(0.5)[Symbol.for("Jupyter.display")]());
  const document = await drawn(plot([new Disc(0.8), new Disc(0.5)]));
  assertEquals(texts(document).slice(0, 2), ["r = 0.8", "r = 0.5"]);
  assertEquals([0.7, 0.8].map((east) => colourAt(areas(document)[0], east, 0.5)[3] > 0), [true, false]);
});

Deno.test("plot() names the cause and the cure of bad input", () => {
  const snapshot = { step: 0, time: 0, fields: { eta: map } };
  const cases = [
    [map, { color: {} }, 'did you mean "colour"'],
    [map, { x: { range: [2, 1] } }, "x.range must run from low to high"],
    [map, { y: { log: true, range: [0, 1] } }, "y.range[0] must be a positive number"],
    [map, { colour: { palette: "divergent" } }, '"diverging"'],
    [map, { arrows: true }, "pass the Field itself"],
    [map, { contours: map }, "{ field, levels }"],
    [map, { coast: fieldOf([0, 1], [0, 1], () => 0, { geographic: true }) }, "positions in metres"],
    [map, { projection: "mercator" }, "needs a map in degrees"],
    [map, { animate: true }, "needs a list of frames"],
    [snapshot, { field: "etta" }, 'did you mean "eta"'],
    [snapshot, { arrows: true }, '"u", which was not kept'],
    [series("a", "m"), { contours: true }, "only be laid over a map"],
    [{ x: [1, 2], y: [1] }, {}, "arrays of one length"],
    [{ x: [1], y: ["1"] }, {}, "y[0] must be a number"],
    [[], {}, "nothing to draw"],
    [Promise.resolve(), {}, "is an await missing"],
    [undefined, {}, "has no picture"],
    [[1, 2], {}, "a curve { x, y }"],
    [rk4().toString(), {}, "has no picture"],
  ];
  for (const [subject, options, part] of cases) assertThrows(() => plot(subject, options), Error, part);
});
