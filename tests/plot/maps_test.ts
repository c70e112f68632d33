import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import { plot } from "../../mod.ts";
import { MeshField, TriangleMesh } from "../../lib/grids/mod.ts";
import { all, areas, colourAt, drawn, fieldOf, linesOf, number, steps, texts } from "./_figures.ts";

const UNIT = steps(40, -0.975, 0.975);
const areaOf = async (...args) => areas(await drawn(plot(...args)))[0];
const hue = ([red, , blue, opacity]) =>
  opacity === 0 ? "none" : red > blue + 20 ? "red" : blue > red + 20 ? "blue" : "pale";

Deno.test("a map has north up and east right, with zero pale between blue and red", async () => {
  const area = await areaOf(fieldOf(UNIT, UNIT, (x, y) => y < 0 ? 0 : x > 0 ? 3 : -1));
  assertEquals([[0.2, 0.8], [0.8, 0.8], [0.5, 0.2]].map((at) => hue(colourAt(area, ...at))), ["blue", "red", "pale"]);
});

Deno.test("round-off below zero does not make a map diverging", async () => {
  const area = await areaOf(fieldOf(UNIT, UNIT, (x) => x > 0 ? 1 : -1e-15));
  assertEquals(colourAt(area, 0.2, 0.5), colourAt(await areaOf(fieldOf(UNIT, UNIT, (x) => x > 0 ? 2 : 1)), 0.2, 0.5));
});

Deno.test("a map has true aspect, with a degree of longitude shorter by cos latitude", async () => {
  for (const [geographic, ratio] of [[false, 0.5], [true, 1]]) {
    const area = await areaOf(fieldOf(steps(20, -9.5, 9.5), steps(10, 55.5, 64.5), (x) => x, { geographic }));
    assertAlmostEquals(number(area, "height") / number(area, "width"), ratio, 0.005);
  }
});

Deno.test("a map names its quantity, units, time and hemispheres", async () => {
  const options = { geographic: true, name: "eta", units: "m", time: 3 * 3600 };
  const words = texts(await drawn(plot(fieldOf(steps(9, 350, 370), steps(9, -10, 10), (x) => x, options))));
  for (const word of ["eta (m)", "t = 3 hours", "10°W", "0°", "10°S"]) assert(words.includes(word), word);
});

Deno.test("the coast goes round the missing cells, and nowhere else", async () => {
  const area = await areaOf(fieldOf(UNIT, UNIT, (x, y) => x > 0 && x < 0.5 && y > 0 && y < 0.5 ? NaN : x));
  const [coast, ...others] = linesOf(area.querySelector('[aria-label="coast"]'));
  const corners = new Set(
    coast.map((point) => point.map((pixel) => (pixel / number(area, "width")).toFixed(2)).join()),
  );
  assertEquals([others, [...corners].sort()], [[], ["0.50,0.25", "0.50,0.50", "0.75,0.25", "0.75,0.50"]]);
  assertEquals(hue(colourAt(area, 0.6, 0.6)), "none");
});

Deno.test("uneven cells, logarithmic axes and a zoom keep values in their places", async () => {
  const field = fieldOf([1, 2, 3, 4, 50, 100], [0, 1], (x) => x < 10 ? -1 : 1);
  const hues = async (x, places) => {
    const area = await areaOf(field, { x });
    return places.map((east) => hue(colourAt(area, east, 0.5)));
  };
  assertEquals(await hues({ range: [0, 100] }, [0.26, 0.28]), ["blue", "red"]);
  assertEquals(await hues({ range: [1, 100], log: true }, [0.7, 0.73]), ["blue", "red"]);
  const zoomed = await areaOf(fieldOf(UNIT, UNIT, Math.sign), { x: { range: [-0.12, 0.48] } });
  assertEquals([0.19, 0.21].map((east) => hue(colourAt(zoomed, east, 0.5))), ["blue", "red"]);
});

Deno.test("maps of one quantity share their colours, and others do not", async () => {
  for (const [name, shared] of [["a", true], ["b", false]]) {
    const fields = [fieldOf(UNIT, UNIT, (x) => x, { name: "a" }), fieldOf(UNIT, UNIT, (x) => 5 * x, { name })];
    const [weak, strong] = areas(await drawn(plot(fields))).map((area) => colourAt(area, 0.9, 0.5).join());
    assertEquals(weak !== strong, shared);
  }
});

Deno.test("the contour of a cone is one closed circle", async () => {
  const area = await areaOf(fieldOf(UNIT, UNIT, Math.hypot), { contours: [0.6] });
  const [circle, ...others] = linesOf(all(area, '[aria-label="contours"] path').at(-1));
  const half = number(area, "width") / 2;
  assertEquals([others, texts(area)], [[], ["0.6"]]);
  assertLess(Math.hypot(circle[0][0] - circle.at(-1)[0], circle[0][1] - circle.at(-1)[1]), 1e-6);
  for (const [x, y] of circle) assertAlmostEquals(Math.hypot(x - half, y - half) / half, 0.6, 0.003);
});

Deno.test("arrows point along the flow, to the scale of their key, and keep off the land", async () => {
  const [u, v] = [0.6, 0.8].map((value) => fieldOf(UNIT, UNIT, () => value, { units: "m/s" }));
  const document = await drawn(plot(fieldOf(UNIT, UNIT, (x) => x > 0 ? NaN : 1), { arrows: { u, v } }));
  const shafts = linesOf(document.querySelector('[aria-label="arrows"] path')).filter((line) => line.length === 2);
  assert(texts(document).includes("1 m/s"));
  assertGreater(shafts.length, 100);
  for (const [[x0, y0], [x1, y1]] of shafts) {
    assertLess(Math.hypot(x1 - x0 - 0.6 * 22, y0 - y1 - 0.8 * 22), 0.2);
    assertLess((x0 + x1) / 2, number(areas(document)[0], "width") / 2);
  }
});

Deno.test("an orthographic map shows the near side, with each point at the sine of its angle", async () => {
  const globe = fieldOf(steps(180, 1, 359), steps(90, -89, 89), (x) => x > 130 ? 1 : -1, { geographic: true });
  const projection = { type: "orthographic", centre: [100, 0] };
  const area = await areaOf(globe, { projection, height: 200, places: { near: [100, 30], far: [-80, 0] } });
  const places = [[0.73, 0.5], [0.77, 0.5], [0.05, 0.05]];
  assertEquals(places.map((at) => hue(colourAt(area, ...at))), ["blue", "red", "none"]);
  assertEquals(texts(area), ["near"]);
  assertAlmostEquals(number(area.querySelector("circle"), "cy"), 50, 1);
});

Deno.test("a mesh field is coloured by node or by triangle, and has a coast", async () => {
  const mesh = new TriangleMesh({ x: [0, 1, 1, 0], y: [0, 0, 1, 1], triangles: [0, 1, 2, 0, 2, 3] });
  const hues = async (location, values) => {
    const area = await areaOf(new MeshField(mesh, { location, values }));
    assertEquals(linesOf(area.querySelector('[aria-label="coast"]')).map((line) => line.length), [5]);
    return [[0.9, 0.2], [0.5, 0.2], [0.1, 0.8]].map((at) => hue(colourAt(area, ...at)));
  };
  assertEquals(await hues("node", [-1, 1, 1, -1]), ["red", "pale", "blue"]);
  assertEquals(await hues("triangle", [1, -1]), ["red", "red", "blue"]);
});

Deno.test("a map of two million cells stays small", async () => {
  const field = fieldOf(steps(2000, 0, 20), steps(1000, 0, 10), (x, y) => Math.sin(x) * Math.cos(y));
  assertLess((await plot(field).svg()).length, 100e3);
});
