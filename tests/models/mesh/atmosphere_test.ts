import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { compressibleAtmosphere, planeGrid, run, triangleMesh } from "../../../mod.ts";
import { geometryOf } from "../../../lib/grids/mod.ts";
import { assertPassed } from "../../verify/checks.ts";
import { airChecks, fluxChecks } from "../../verify/meshes/finite_volumes.ts";
import { bubbleRise, irregular, meshError, SMALL } from "./_experiments.ts";

Deno.test("HLLC gives the tabulated fluxes and shock tube", () => assertPassed(fluxChecks()));

Deno.test("compressibleAtmosphere() solves a shock tube, and keeps resting air at rest", () =>
  assertPassed(airChecks(100, SMALL)));

Deno.test("a warm bubble begins to rise as in a separate program", async () => {
  const { rises } = await bubbleRise({ size: 20, limiter: "none", smagorinsky: 0 }, [14], SMALL);
  assertAlmostEquals(rises[0], 0.572, 0.0005);
});

Deno.test("the background is hydrostatic, with the buoyancy frequency that was asked for", async () => {
  const mesh = triangleMesh({ size: [1, 400], extent: [10, 4000] });
  const { fields } = await run(compressibleAtmosphere(mesh, { buoyancyFrequency: 0.012 }), {
    backend: "reference",
    steps: 0,
  });
  const [y, [a, b]] = [geometryOf(mesh).centres[1], [400, 404]];
  const [slope, mean] = [
    ({ values }) => (values[b] - values[a]) / (y[b] - y[a]),
    ({ values }) => (values[a] + values[b]) / 2,
  ];
  assertAlmostEquals(slope(fields.pressure) / mean(fields.density), -9.81, 1e-4);
  assertAlmostEquals(9.81 * slope(fields.theta) / mean(fields.theta), 0.012 ** 2, 1e-10);
});

Deno.test("the eddy viscosity follows the shear, and stops above a Richardson number of a quarter", async () => {
  const mesh = triangleMesh({ size: [6, 6], extent: [60, 60] });
  const viscosity = async (richardson) => {
    const air = compressibleAtmosphere(mesh, {
      buoyancyFrequency: 0.1 * Math.sqrt(richardson),
      initial: { u: (_, y) => y / 10 },
    });
    return (await run(air, { backend: "reference", steps: 0 })).fields.viscosity.at(31, 33);
  };
  assertAlmostEquals(await viscosity(0.2), 0.28 ** 2 * 50 / Math.SQRT2 * 0.1 * Math.sqrt(0.8), 1e-9);
  assertEquals(await viscosity(0.3), 0);
});

Deno.test("viscosity evens out heat at the exact rate", async () => {
  const theta = (t) => (x) => 300 + 0.1 * Math.cos(Math.PI * x / 100) * Math.exp(-500 * t * (Math.PI / 100) ** 2);
  const air = compressibleAtmosphere(irregular(100, 20, 6), {
    gravity: 0,
    viscosity: 500,
    initial: { theta: theta(0) },
  });
  assert(meshError((await run(air, { ...SMALL, until: 1 })).fields.theta, theta(1)) < 3e-4);
});

Deno.test("compressibleAtmosphere() refuses what it cannot run", () => {
  const box = triangleMesh({ size: [2, 2], extent: [100, 100] });
  assertThrows(() => compressibleAtmosphere(planeGrid({ size: [2, 2], extent: [1, 1] })), TypeError, "triangleMesh()");
  assertThrows(
    () => compressibleAtmosphere(triangleMesh({ size: [2, 2], extent: [1, 4e4] })),
    RangeError,
    "falls to zero",
  );
  assertThrows(
    () => compressibleAtmosphere(box, { initial: { theta: (x) => x - 50 } }),
    RangeError,
    "initial.theta at (",
  );
  assertThrows(() => compressibleAtmosphere(box, { limiter: "barth" }), RangeError, "barth-jespersen");
});
