import { assertAlmostEquals, assertEquals, assertLess, assertStringIncludes, assertThrows } from "@std/assert";
import { Field, gridOf, lonLatGrid, planeGrid, Series } from "../../mod.ts";
import { errorOf } from "../_helpers.ts";

const steps = (first, count, step) => Array.from({ length: count }, (_, k) => first + k * step);
const fieldOf = (x, y, value, more = {}) =>
  new Field({ x, y, values: y.flatMap((north) => x.map((east) => value(east, north))), ...more });
const bilinear = (x, y) => 1 + 2 * x - 3 * y + x * y;
const globe = fieldOf(steps(5, 36, 10), steps(-75, 16, 10), (x, y) => x + y / 100, { geographic: true });

Deno.test("Field.at() is exact for a bilinear function on uneven axes", () => {
  const field = fieldOf([0, 1, 3, 7], [-2, 0, 5], bilinear);
  for (const [x, y] of [[0, -2], [0.3, 4], [6.9, -1], [7, 5]]) {
    assertAlmostEquals(field.at(x, y), bilinear(x, y), 1e-13);
  }
  assertEquals(field.values.get(2, 1), bilinear(1, 5));
  assertThrows(() => field.at(10, 0), RangeError, "covers x 0 to 7");
  assertThrows(() => field.at(NaN, 0), RangeError, "x must be a finite number");
});

Deno.test("Field.at() leaves out missing neighbours, and is missing nearest to one", () => {
  const field = new Field({ x: [0, 1], y: [0, 1], values: [2, NaN, 4, NaN] });
  assertEquals(field.at(0.3, 0.5), 3);
  assertEquals(field.at(0.7, 0.5), NaN);
});

Deno.test("Field.at() takes either longitude convention and crosses the seam", () => {
  assertEquals(globe.at(-15, 5), 345.05);
  assertAlmostEquals(globe.at(2.5, 5), 0.75 * 5.05 + 0.25 * 355.05, 1e-12);
  assertEquals(globe.crop({ x: [-40, -10] }).at(335, 5), 335.05);
});

Deno.test("Field.crop() keeps the limits and renumbers longitudes across a seam", () => {
  const part = globe.crop({ x: [-15, 15], y: [5, 20] });
  assertEquals([part.x, part.y], [[-15, -5, 5, 15], [5, 15]]);
  assertEquals([...part.values.data.subarray(0, 4)], [345.05, 355.05, 5.05, 15.05]);
  assertEquals(globe.crop({ x: [170, -170] }).x, [175, 185]);
  assertThrows(() => part.crop({ y: [30, 40] }), RangeError, "no point lies in the region");
  assertThrows(() => part.crop({ x: [10, -10] }), RangeError, "[west, east]");
  assertThrows(() => part.crop({ lon: [0, 1] }), TypeError, 'unknown option "lon"');
});

Deno.test("Field.resample() interpolates finer points and keeps the mean on coarser ones", () => {
  const inner = planeGrid({ size: [17, 13], extent: [6, 4], origin: [1, 1] });
  assertLess(errorOf(fieldOf(steps(0, 10, 1), steps(0, 7, 1), bilinear).resample(inner), bilinear), 1e-13);
  const rough = fieldOf(steps(0, 30, 1), steps(0, 20, 1), (x, y) => Math.sin(x * y));
  const mean = ({ values: { data } }) => data.reduce((sum, value) => sum + value) / data.length;
  assertAlmostEquals(mean(rough.resample({ size: [7, 3] })), mean(rough), 1e-15);
  assertThrows(() => globe.resample(inner), RangeError, "degrees but the grid in metres");
});

Deno.test("gridOf() centres a cell on each point, with land where the field is missing", () => {
  const grid = gridOf(globe.map((value, x) => x < 20 ? NaN : value));
  assertEquals([grid.geographic, grid.periodic, grid.x, grid.y], [true, [true, false], globe.x, globe.y]);
  assertStringIncludes(grid.toString(), "544 of 576 cells");
  assertThrows(() => gridOf(fieldOf([0, 1, 3], [0, 1], bilinear)), RangeError, "resample");
  assertThrows(() => gridOf(Promise.resolve(globe)), TypeError, "await");
});

Deno.test("grids, fields and series name what is wrong with them", () => {
  assertThrows(() => planeGrid({ size: [10.5, 4], extent: [1, 1] }), RangeError, "size[0] must be a positive integer");
  assertThrows(() => planeGrid({ size: [10, 4], extent: [1] }), TypeError, "extent must be an array of 2");
  assertThrows(() => planeGrid({ size: [10, 4], extent: [1, NaN] }), RangeError, "extent[1]");
  assertThrows(() => planeGrid({ size: [1e6, 1e6], extent: [9, 9] }), RangeError, "size counts cells");
  assertThrows(() => planeGrid({ size: [4], extend: [1] }), TypeError, 'did you mean "extent"');
  assertThrows(() => lonLatGrid({ size: [4, 4], x: [0, 10], y: [80, 95] }), RangeError, "at most 90");
  assertThrows(() => new Field({ x: [0, 1], y: [0, 1], values: [1, 2, 3] }), TypeError, "2 × 2 = 4");
  assertThrows(() => new Field({ x: [1, 0], values: [1, 2] }), RangeError, "must ascend");
  assertThrows(() => new Series({ time: [0, 1], values: [1, null] }), TypeError, "values[1]");
  assertThrows(() => new Series({ time: [0, 1], values: [1, 2] }).at(1.1), RangeError, "outside the record");
});
