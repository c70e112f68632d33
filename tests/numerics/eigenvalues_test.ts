import { assertLess } from "@std/assert";
import { complex, complexMatrix, eigenvalues } from "../../lib/numerics/mod.ts";
import { random } from "../_helpers.ts";

function worstMiss(found, expected) {
  return Math.max(
    ...expected.map((value) => Math.min(...found.map((one) => complex.modulus(complex.subtract(one, value))))),
  );
}

Deno.test("eigenvalues() recovers a spectrum hidden by badly scaled similarity transforms", () => {
  const next = random(5);
  for (let trial = 0; trial < 60; trial++) {
    const size = 1 + trial % 9;
    const spectrum = Array.from({ length: size }, () => ({ re: 2 * next() - 1, im: trial % 2 ? 2 * next() - 1 : 0 }));
    const matrix = complexMatrix(size);
    spectrum.forEach(({ re, im }, k) => [matrix.re[k * size + k], matrix.im[k * size + k]] = [re, im]);
    const units = spectrum.map(() => 10 ** (12 * next()));
    const shears = Array.from(
      { length: 3 * size },
      () => [Math.floor(next() * size), Math.floor(next() * size), next() - 0.5],
    );
    for (const part of [matrix.re, matrix.im]) {
      for (const [p, q, amount] of shears.filter(([p, q]) => p !== q)) {
        for (let k = 0; k < size; k++) part[p * size + k] += amount * part[q * size + k];
        for (let k = 0; k < size; k++) part[k * size + q] -= amount * part[k * size + p];
      }
      part.forEach((_, at) => part[at] *= units[Math.floor(at / size)] / units[at % size]);
    }
    assertLess(worstMiss(eigenvalues(matrix), spectrum), 1e-11);
  }
});

Deno.test("eigenvalues() converges on a cyclic shift, where the plain shift stalls", () => {
  const matrix = complexMatrix(6);
  for (let k = 0; k < 6; k++) matrix.re[6 * ((k + 1) % 6) + k] = 1;
  const roots = Array.from({ length: 6 }, (_, k) => ({ re: Math.cos(k * Math.PI / 3), im: Math.sin(k * Math.PI / 3) }));
  assertLess(worstMiss(eigenvalues(matrix), roots), 1e-14);
});
