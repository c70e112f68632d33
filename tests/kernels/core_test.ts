import { assert, assertEquals, assertLess } from "@std/assert";
import { adamsBashforth, elasticWaves, run } from "../../mod.ts";
import { Graph, stepProgram } from "../../lib/kernels/mod.ts";
import { difference, largest } from "../_helpers.ts";
import { QUIET, ROCK, square } from "../models/_elastic.ts";

/** Its motion reaches the layers and the filtered surface at once. */
const hillside = (filter = { velocity: 0.2, where: "surface" }) =>
  elasticWaves(square(96), {
    material: [{ ...ROCK, vs: (x) => 2500 + x / 9, base: 100 }, ROCK],
    ...{ surface: (x) => 890 + x / 20, absorbing: 6, filter },
    sources: [{ at: [0, 0], frequency: 10, moment: [1e12, 0, 1e12] }],
    initial: { vx: (x, y) => Math.sin(x / 70) * Math.cos(y / 90) },
  });

Deno.test("the core of a step leaves out the fields that nothing stirs there, and only those", () => {
  const stored = ({ system, scheme }) => {
    const { results } = stepProgram(new Graph(), system, scheme.plan()).core;
    return system.fields.filter((_, k) => results[k].kind !== "constant").map(({ name }) => name);
  };
  assertEquals(stored(hillside()), ["vx", "vy", "sxx", "syy", "sxy"]);
  assertEquals(stored(hillside({ velocity: 0.2 })), ["vx", "vy", "sxx", "syy", "sxy", "last_vx", "last_vy"]);
});

Deno.test("a step with a core is the whole step, whatever was in the spare arrays", async () => {
  const model = hillside();
  for (const [scheme, dt] of [[model.scheme, 1.5e-3], [adamsBashforth(2), 2e-4]]) {
    const options = { ...QUIET, scheme, dt, start: "ramp", steps: 40, allowUnstable: true, backend: "wasm" };
    const whole = await run(model, { ...options, backend: "reference" });
    const plain = await run(model, options);
    const half = await run(model, { ...options, steps: 17, snapshots: { every: 3 * dt }, backend: "auto" });
    const resumed = await run(model, { ...options, from: half, threads: 2 });
    for (const name of ["vx", "sxy"]) {
      const [expected, ours, again] = [whole, plain, resumed]
        .map(({ fields }) => fields[name].values.data.map((value) => value || 0));
      assert(largest(expected) > 0);
      assertLess(difference(ours, expected), 1e-12 * largest(expected));
      assertEquals(difference(again, ours), 0);
    }
  }
});
