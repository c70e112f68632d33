import { assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { cheapestResolution, planeGrid, scheme, shallowWater } from "../../mod.ts";

const sea = (cell) => shallowWater(planeGrid({ size: [4, 4], extent: [4 * cell, 4 * cell] }), { depth: 1, gravity: 1 });
const wave = { wavelength: 2 * Math.PI, error: 1e-3 };

Deno.test("cheapestResolution() runs leapfrog at its limit, where the errors (kΔx)²/24 and (ωΔt)²/6 add up", () => {
  const { spacing, dt } = cheapestResolution(sea, { ...wave, scheme: scheme("leapfrog") });
  assertAlmostEquals(spacing / Math.sqrt(1e-3 / (1 / 24 + 1 / 48)), 1, 0.01);
  assertAlmostEquals(dt / spacing, Math.sqrt(1 / 8), 0.005);
  const bound = cheapestResolution(sea, { ...wave, scheme: scheme("forward-backward") });
  assertAlmostEquals(bound.dt / dt, 2, 0.03);
  for (const [name, limited] of [["RK4", true], ["trapezoidal", false]]) {
    assertEquals(cheapestResolution(sea, { ...wave, scheme: scheme(name) }).limitedByStability, limited, name);
  }
});

Deno.test("cheapestResolution() names what is wrong", () => {
  assertThrows(() => cheapestResolution(sea(1), wave), TypeError, "(spacing) => model");
  assertThrows(() => cheapestResolution(sea, { ...wave, scheme: scheme("Euler") }), RangeError, "unstable");
});
