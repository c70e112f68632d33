import { assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { days, Field, fitTide, hours, Series, skill, spectrum } from "../../mod.ts";
import { largest, random } from "../_helpers.ts";

const record = (count, step, value, units = "m") => {
  const time = Array.from({ length: count }, (_, k) => k * step);
  return new Series({ time, values: time.map(value), units });
};
const wave = (amplitude, period, degrees) => (t) =>
  amplitude * Math.cos(2 * Math.PI * t / period - degrees * Math.PI / 180);

Deno.test("fitTide() recovers constituents at their published periods, through gaps", () => {
  const periods = { M2: 12.4206012, N2: 12.65834751, K1: 23.93447213, O1: 25.81933871, M4: 6.210300601 };
  const waves = Object.values(periods).map((period, k) => wave(1 / (k + 1), period * hours, 70 * k + 10));
  const next = random(3);
  const fit = fitTide(record(800, hours, (t) => next() < 0.2 ? NaN : waves.reduce((sum, one) => sum + one(t), 2)));
  Object.keys(periods).forEach((name, k) => {
    assertAlmostEquals(fit.constituents[name].amplitude, 1 / (k + 1), 1e-4);
    assertAlmostEquals(fit.constituents[name].phase, 70 * k + 10, 0.01);
  });
  assertAlmostEquals(fit.mean, 2, 1e-4);
  assertLess(largest(fit.residual.values), 1e-4);
  assertEquals(["S2", "K2", "P1"].map((name) => name in fit.constituents), [true, false, false]);
});

Deno.test("fitTide() refuses what a record cannot tell", () => {
  const tide = wave(1, 12 * hours, 0);
  assertThrows(
    () => fitTide(record(48, hours, tide), { constituents: ["M2", "S2"] }),
    RangeError,
    "telling S2 from M2",
  );
  assertThrows(() => fitTide(record(400, days, tide), { constituents: ["M2"] }), RangeError, "too sparse");
  assertThrows(() => fitTide(record(5, hours, tide)), RangeError, "longer or denser");
  assertThrows(
    () => fitTide(record(900, hours, (t, k) => k < 6 || k > 895 ? tide(t) : NaN)),
    RangeError,
    "cannot tell",
  );
  assertThrows(() => fitTide([1, 2, 3]), TypeError, "a Series");
});

Deno.test("spectrum() finds periods on uneven times, and its area is the variance", () => {
  const next = random(1);
  let clock = 0;
  const time = Array.from({ length: 4000 }, () => clock += 0.5 + next());
  const uneven = new Series({ time, values: time.map((t) => 3 + wave(2, 171, 0)(t) + wave(1, 63, 40)(t)) });
  for (const segments of [1, 4]) {
    const { peaks, density, frequency } = spectrum(uneven, { segments });
    assertAlmostEquals(peaks[0], 171, 0.4);
    assertAlmostEquals(peaks[1], 63, 0.1);
    assertAlmostEquals(density.reduce((sum, value) => sum + value) * frequency[0], 2.5, 0.01);
  }
  assertThrows(() => spectrum(record(100, 1, (t) => t > 20 && t < 70 ? NaN : t)), RangeError, "gaps take up");
});

Deno.test("spectrum() of a periodic field puts a wave in one wavenumber", () => {
  const x = Array.from({ length: 30 }, (_, k) => 10 * k);
  const { density, frequency } = spectrum(new Field({ x, values: x.map(wave(2, 60, 25)), period: [300] }));
  density.forEach((value, k) => assertAlmostEquals(value * frequency[0], k === 4 ? 2 : 0, 1e-12));
});

Deno.test("skill() measures a known error, in the model's units", () => {
  const observed = record(401, 100, (t, k) => k === 7 ? NaN : wave(100, 1e4, 90)(t), "cm");
  const high = skill(record(801, 50, (t) => 0.1 + wave(1, 1e4, 90)(t)), observed);
  for (const measure of [high.bias, high.rms, high.meanAbsolute, high.peakError]) {
    assertAlmostEquals(measure, 0.1, 1e-12);
  }
  assertEquals(high.samples, 400);
  for (const degrees of [-50, 18]) {
    const shifted = skill(record(801, 50, wave(1, 1e4, 90 + degrees)), observed);
    assertAlmostEquals(shifted.lag, degrees / 360 * 1e4, 1);
    assertAlmostEquals(shifted.rms, Math.SQRT2 * Math.abs(Math.sin(degrees * Math.PI / 360)), 2e-3);
  }
  const bump = (at) => record(100, 1, (t) => Math.exp(-(((t - at) / 9) ** 2)));
  const dated = ({ time, values }, second) => new Series({ time, values, epoch: `2022-01-01T00:00:${second}Z` });
  assertEquals(skill(dated(bump(55), 10), dated(bump(50), 15)).rms, 0);
  assertEquals(skill(bump(55), bump(50)).peakLag, 5);
  assertThrows(() => skill(bump(1), new Series({ time: [1e9, 2e9], values: [0, 1] })), RangeError, "the same moment");
  assertThrows(() => skill(bump(1), record(9, 1, Math.sin, "Pa")), RangeError, "like with like");
});
