import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { join } from "node:path";
import { cases, incompressibleFlow, planeGrid, readGrid, scheme } from "../../mod.ts";
import { go } from "../models/transport/_tools.ts";

const swirl = incompressibleFlow(planeGrid({ size: [8, 8], extent: [1, 1], periodic: [true, true] }), {
  ...{
    viscosity: 0.01,
    method: "dln",
    initial: { u: (x, y) => Math.sin(6.283 * (x + y)), v: (x) => Math.cos(6.283 * x) },
  },
});
const RUNS = {
  rotatingDisk: [cases.rotatingDisk({ size: 8 }), "c"],
  annulusPatch: [cases.annulusPatch({ size: 20 }), "c"],
  burgers: [cases.burgers({ size: 16 }).model, "u"],
  lidDrivenCavity: [cases.lidDrivenCavity({ size: 8 }), "p"],
  soilDumping: [cases.soilDumping({ levels: 2 }), "deposit"],
  epitaxy: [cases.epitaxy({ size: 8 }), "height", 0.1],
  reactionDiffusion: [cases.reactionDiffusion({ size: 6 }), "c", 0.1],
  swirl: [swirl, "vorticity"],
};

Deno.test("The transport cases resume from a file bit for bit, and write their fields", async () => {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, [model, field, dt]] of Object.entries(RUNS)) {
      const [path, output] = [join(folder, `${name}.checkpoint`), join(folder, `${name}.nc`)];
      const whole = await go(model, { dt, steps: 5, output });
      await go(model, { dt, steps: 2, checkpoint: { path, every: 1e9 } });
      assertEquals(
        (await go(model, { from: path, steps: 5 })).fields[field].values.data,
        whole.fields[field].values.data,
        name,
      );
      assertEquals(
        (await readGrid(output, { variable: field, index: { time: 1 } })).values.shape,
        whole.fields[field].values.shape,
      );
    }
    const other = cases.lidDrivenCavity({ size: 8, reynolds: 50 });
    await assertRejects(
      () => go(other, { from: join(folder, "lidDrivenCavity.checkpoint"), steps: 5 }),
      Error,
      "viscosity",
    );
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("cases.epitaxy() loses energy alike under filtered backward Euler and an IMEX scheme", async () => {
  const model = cases.epitaxy({ size: 16 }), pace = { dt: 0.01, until: 0.5, budgets: { every: 0.05 } };
  const [filtered, split] = [await go(model, pace), await go(model, { ...pace, scheme: scheme("BDF2-BX2") })];
  assert(filtered.budgets.energy.values.every((energy, k, all) => k === 0 || energy < all[k - 1]));
  assertAlmostEquals(filtered.diagnostics.energy, split.diagnostics.energy, 1e-3);
});
