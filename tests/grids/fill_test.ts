import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { cellFill, Field, planeGrid } from "../../mod.ts";
import { difference } from "../_helpers.ts";

const grid = planeGrid({ size: [4, 4], extent: [4, 4] });
const fill = (shape) => cellFill(grid, shape).values.data;
const area = (shape) => fill(shape).reduce((a, b) => a + b);

Deno.test("cellFill() gives the same cells for a straight coast as a polygon, a level and a bed", () => {
  const level = (x, y) => y - 0.7 - 0.4 * x, points = [-1, 2, 5];
  const polygon = fill([[-1, -1], [5, -1], [5, 2.7], [-1, 0.3]]);
  assertAlmostEquals(polygon[0], 0.8875, 1e-14);
  assert(difference(fill(level), polygon) < 1e-12);
  assert(
    difference(
      fill(
        new Field({
          x: points,
          y: points,
          values: points.flatMap((y) => points.map((x) => level(x, y))),
        }),
      ),
      polygon,
    ) < 1e-12,
  );
});

Deno.test("cellFill() takes concave polygons of either turn, with islands and their lakes", () => {
  const square = (low, high) => [[low, low], [high, low], [high, high], [low, high]];
  const arrow = [[0.5, 0.5], [2, 1.5], [3.5, 0.5], [2, 3.5]];
  assertAlmostEquals(area(arrow), 3, 1e-13);
  assert(difference(fill(arrow.toReversed()), fill([...arrow, arrow[0]])) < 1e-14);
  assertAlmostEquals(area([square(0.25, 3.75), square(1.1, 3.1), square(1.5, 2.5).reverse()]), 12.25 - 4 + 1, 1e-13);
  assertEquals(area(square(5, 6)), 0);
  assertAlmostEquals(area((x, y) => Math.hypot(x - 2.1, y - 1.9) - 1.5), 2.25 * Math.PI, 1e-5);
});

Deno.test("cellFill() refuses what is not a shape", () => {
  assertThrows(() => fill((x) => x < 2), TypeError, "negative in water");
  assertThrows(() => fill([[0, 0], [1, 1]]), RangeError, "at least three");
  assertThrows(() => fill([[0, 0], [1, NaN], [2, 0]]), RangeError, "point 1 of shape");
  assertThrows(() => fill("coast"), TypeError, "must be a polygon");
  assertThrows(() => fill(new Field({ x: [0, 1], y: [0, 1], values: [1, 1, 1, 1] })), RangeError, "does not cover");
});
