import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { Field3D } from "../../mod.ts";
import { pack, unpack } from "../../lib/studies/sweep/transfer.ts";
import { errorOf, largest } from "../_helpers.ts";

const [x, y] = [[0, 10, 20], [0, 5]];
const linear = (x, y, z) => 1 + 0.1 * x - 0.2 * y + 0.5 * z;
const depthAt = (x) => 40 + x;
const blank = (z, more = {}) => new Field3D({ x, y, z, values: new Float64Array(6 * z.length), ...more });
const flat = blank([-30, -12, -2]).map((_, ...at) => linear(...at));
const sigma = blank([-0.9, -0.5, -0.1], { depth: [...x, ...x].map(depthAt) }).map((_, ...at) => linear(...at));

for (const [name, field] of Object.entries({ z: flat, sigma })) {
  Deno.test(`Field3D on ${name} levels is exact for a linear function, however it is cut`, () => {
    assertAlmostEquals(field.at(7, 2, -15), linear(7, 2, -15), 1e-12);
    assert(errorOf(field.slice({ z: -20 }), (x, y) => linear(x, y, -20)) < 1e-12);
    assert(errorOf(field.slice({ z: (x) => -0.3 * depthAt(x) }), (x, y) => linear(x, y, -0.3 * depthAt(x))) < 1e-12);
    assert(errorOf(field.profile(4, 1), (z) => linear(4, 1, z)) < 1e-12);
    assertAlmostEquals(field.section({ y: 2 }).at(13, -18), linear(13, 2, -18), 1e-12);
    assertAlmostEquals(field.section({ x: 10 }).at(3, -18), linear(10, 3, -18), 1e-12);
    assertAlmostEquals(field.heights.slice({ of: field, value: -7 }).at(10, 5), -16, 1e-12);
    assertAlmostEquals(field.crop({ x: [5, 25] }).at(15, 2, -15), linear(15, 2, -15), 1e-12);
    assertEquals(unpack(pack(field, "field")).volume.data, field.volume.data);
  });
}

Deno.test("Field3D is missing below the bed, and stands for its top level", () => {
  assert(Number.isNaN(sigma.at(0, 0, -45)) && Number.isNaN(flat.at(0, 0, -100)));
  assertEquals(flat.at(10, 5), linear(10, 5, -2));
  assertEquals(flat.at(10, 5, 0), linear(10, 5, -2));
});

Deno.test("Field3D refuses levels out of order, a depth for a height, and fields on other points", () => {
  assertThrows(() => blank([-1, -2]), RangeError, "z must ascend");
  assertThrows(() => flat.slice({ z: 10 }), RangeError, "positive up");
  assertThrows(() => flat.slice({ of: sigma, value: 0 }), RangeError, "different points");
  assertThrows(() => flat.section({}), TypeError, "either");
});

Deno.test("Field3D.onLevels() passes between z, sigma and another field's values, and back", () => {
  const density = (x, _y, z) => 1025 + 0.002 * x - 0.1 * z;
  const exact = (field) => largest(field.map((value, ...at) => value - linear(...at)).volume.data);
  const [onZ, onSigma] = [sigma.onLevels({ z: [-30, -15] }), flat.onLevels({ sigma: [-0.45, -0.2], depth: depthAt })];
  for (const field of [onZ, onSigma]) assert(exact(field) < 1e-12 && field.volume.data.every(Number.isFinite));
  assertEquals([onZ.depth, onSigma.depth[2]], [undefined, 60]);

  const of = flat.map((_, ...at) => density(...at), { name: "density", units: "kg/m³" });
  const isopycnals = { of, values: [1025.5, 1026.5, 1027.5, 1030] };
  const [carried, heights] = [flat.onLevels(isopycnals), flat.heights.onLevels(isopycnals)];
  assertAlmostEquals(heights.at(10, 5, 1026.5), -14.8, 1e-9);
  assertAlmostEquals(carried.at(10, 5, 1026), linear(10, 5, -9.8), 1e-9);
  assert(Number.isNaN(carried.at(10, 5, 1030)));
  assertEquals(carried.section({ y: 0 }).chart().y, { label: "density", units: "kg/m³" });
  assertEquals(unpack(pack(carried, "field")).vertical, carried.vertical);
  const back = carried.onLevels({ of: heights, values: [-20, -10] });
  assert(exact(back) < 1e-9 && back.vertical === undefined && back.volume.data.every(Number.isFinite));
  assertThrows(() => carried.onLevels({ z: [-10] }), RangeError, "of density, not height");
});

Deno.test("Field3D.onLevels() says what is wrong with its levels", () => {
  for (
    const [levels, words] of [
      [{ z: [-5, -10] }, "z must ascend"],
      [{ z: [5, 10] }, "positive up"],
      [{ sigma: [-0.5] }, "{ sigma, depth }"],
      [{ sigma: [0.5], depth: 40 }, "sigma"],
      [{ sigma: [-0.5], depth: -40 }, "positive down"],
      [{ of: sigma, values: [1] }, "different points"],
    ]
  ) assertThrows(() => flat.onLevels(levels), Error, words);
});

Deno.test("a profile or a section is drawn down to its own bed, not the deepest level", () => {
  const shelf = blank([-90, -70, -50, -30, -10]).map((_, x, _y, z) => x < 20 && z < -40 ? NaN : 1);
  assertEquals(shelf.profile(0, 0).chart().marks[0].y, [-30, -10]);
  assertEquals(shelf.section({ x: 0 }).chart().marks[0].y, [-50, -30, -10]);
  assertEquals(shelf.section({ y: 0 }).chart().marks[0].y.length, 5);
});
