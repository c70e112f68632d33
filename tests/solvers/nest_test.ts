import { assertAlmostEquals, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { adamsBashforth, coastalFlow, nest, planeGrid, readGrid, run, scheme, shallowWater, skill } from "../../mod.ts";
import { largest } from "../_helpers.ts";
import { nestedBell } from "./_nested_bell.ts";

const WASM = { backend: "wasm", threads: 1 } as const;
const square = (cells, length, corner = 0) =>
  planeGrid({ size: [cells, cells], extent: [length, length], origin: [corner, corner] });

Deno.test("nest() reproduces Røed's bell, one way and two ways", async () => {
  const [one, two] = [await nestedBell({}), await nestedBell({ twoWay: true, restriction: "1-2-1" })];
  for (
    const [ours, expected] of [[one.parent, 0.37790707], [one.child, 0.38342215], [two.parent, 0.46359008], [
      two.child,
      0.46376436,
    ], [two.mass, 1.00005005]]
  ) {
    assertAlmostEquals(ours, expected, 1e-7);
  }
});

const hump = { eta: (x, y) => 0.1 * Math.exp(-((x - 500) ** 2 + (y - 500) ** 2) / 30 ** 2) };
for (const [build, options] of [[coastalFlow, {}], [shallowWater, {}], [shallowWater, { scheme: adamsBashforth(3) }]]) {
  Deno.test(`nest() of ${build.name} under ${options.scheme?.name ?? "its own scheme"} comes near a grid that is fine everywhere`, async () => {
    const sea = (grid) => build(grid, { bed: -10, initial: hump });
    const [coarse, patch] = [sea(square(40, 1000)), sea(square(60, 500, 250))];
    const record = async (model) =>
      (await run(model, { until: 40, gauges: { near: [600, 560] }, ...WASM, ...options })).gauges.near;
    const fine = await record(sea(square(120, 1000)));
    const nested = skill(await record(nest(coarse, { patch }, { twoWay: true })), fine).rms;
    assertLess(nested, skill(await record(coarse), fine).rms / 3);
  });
}

const reef = (x, y) => -4 + 3 * Math.sin(x / 40) * Math.cos(y / 55) + x / 150;
function harbour(eta) {
  const sea = (grid) => coastalFlow(grid, { bed: reef, initial: { eta } });
  const bay = nest(sea(square(24, 480, 200)), { quay: sea(square(20, 200, 340)) }, { twoWay: true });
  return nest(sea(square(20, 1000)), { bay }, { twoWay: true });
}

Deno.test("nest() keeps still water still where the grids see different beds and shores", async () => {
  const { fields } = await run(harbour(0.3), { steps: 30, ...WASM });
  for (const prefix of ["", "bay.", "bay.quay."]) assertLess(largest(fields[`${prefix}speed`].values.data), 1e-12);
});

Deno.test("nest() serves gauges, output and checkpoints, and resumes bit for bit", async () => {
  const [model, folder] = [harbour((x) => x < 150 ? 1 : 0), await Deno.makeTempDir()];
  const at = [375, 415];
  const gauges = { finest: at, named: { at, field: "bay.quay.eta" }, middle: { at, field: "bay.eta" } };
  try {
    const whole = await run(model, { steps: 24, gauges, output: `${folder}/out.nc`, ...WASM });
    await run(model, { steps: 11, gauges, checkpoint: { path: `${folder}/state` }, ...WASM });
    const rest = await run(model, { steps: 24, from: `${folder}/state`, ...WASM });
    assertEquals(rest.fields["bay.quay.depth"].values.data, whole.fields["bay.quay.depth"].values.data);
    assertEquals(whole.gauges.finest.values, whole.gauges.named.values);
    assertAlmostEquals(whole.gauges.middle.values.at(-1), whole.fields["bay.eta"].at(...at), 1e-12);
    const written = await readGrid(`${folder}/out.nc`, { variable: "bay_quay_depth", select: { time: whole.time } });
    assertEquals(written.values.data, whole.fields["bay.quay.depth"].values.data);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("nest() names what does not fit", async () => {
  const sea = (grid) => shallowWater(grid, { depth: 10 });
  const [outer, inner] = [sea(square(20, 1000)), sea(square(20, 400, 300))];
  for (
    const [children, options, words] of [
      [inner, {}, "must have names"],
      [{}, {}, "children is empty"],
      [{ "a.b": inner }, {}, "cannot name a child"],
      [{ bay: sea(square(20, 400, 700)) }, {}, "beyond its parent"],
      [{ bay: sea(square(4, 400, 300)) }, {}, "wider cells"],
      [{ bay: inner }, { rim: 10 }, "all within its rim"],
      [{ bay: inner }, { restriction: "1-2-1" }, "add twoWay"],
      [{ bay: coastalFlow(square(20, 400, 300), { bed: -10 }) }, {}, "the same function"],
    ]
  ) assertThrows(() => nest(outer, children, options), Error, words);
  await assertRejects(
    () => run(nest(outer, { inner }), { steps: 1, dt: 1, scheme: scheme("BDF2") }),
    RangeError,
    "explicit scheme",
  );
});
