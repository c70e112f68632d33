import { assert } from "@std/assert";
import { Fourier } from "../../lib/numerics/mod.ts";
import { difference, random } from "../_helpers.ts";

Deno.test("Fourier equals the defining sum at any size, and inverse undoes it", () => {
  const next = random(3);
  for (const [width, height] of [[1, 1], [2, 1], [4, 3], [48, 1], [17, 2], [100, 1], [6, 19], [15, 8], [64, 1]]) {
    const data = new Float64Array(2 * width * height).map(next);
    const sums = data.map((_, at) => {
      const [k, l] = [(at >> 1) % width, Math.floor((at >> 1) / width)];
      let sum = 0;
      for (let p = 0; p < width * height; p++) {
        const angle = -2 * Math.PI * (k * (p % width) / width + l * Math.floor(p / width) / height);
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        sum += at & 1 ? data[2 * p] * sin + data[2 * p + 1] * cos : data[2 * p] * cos - data[2 * p + 1] * sin;
      }
      return sum;
    });
    const fourier = new Fourier(width, height);
    const spectrum = fourier.forward(data.slice());
    assert(difference(spectrum, sums) < 1e-11, `${width}×${height}`);
    assert(difference(fourier.inverse(spectrum), data) < 1e-13);
  }
});
