import { assert, assertEquals } from "@std/assert";
import { EllipticSolver } from "../../lib/numerics/mod.ts";
import { largest, random } from "../_helpers.ts";

// Solves for a right side made from a random solution, and returns the iterations and the true residual.
function trial({ width, height, periodic = [false, false], wet = (_x, _y) => true, ratio = 1, own = 0, edge = 0 }) {
  const next = random(9);
  const inside = (i, j) => (periodic[0] || (i >= 0 && i < width)) && (periodic[1] || (j >= 0 && j < height));
  const water = (i, j) => wet(((i + width) % width + 0.5) / width, ((j + height) % height + 0.5) / height);
  const weight = (i, j, di, dj) =>
    !inside(i, j) || !inside(i - di, j - dj) ? edge : Number(water(i, j) && water(i - di, j - dj)) * (di ? ratio : 1) *
      100 ** (Math.sin(2 * Math.PI * i / width) * Math.cos(2 * Math.PI * j / height) / 2);
  const table = (columns, rows, value) =>
    new Float64Array(columns * rows).map((_, at) => value(at % columns, Math.floor(at / columns)));
  const apply = (p) =>
    table(width, height, (i, j) => {
      const at = (a, b) => inside(a, b) ? p[(b + height) % height * width + (a + width) % width] : 0;
      return own * at(i, j) + weight(i, j, 1, 0) * (at(i, j) - at(i - 1, j)) +
        weight(i + 1, j, 1, 0) * (at(i, j) - at(i + 1, j)) + weight(i, j, 0, 1) * (at(i, j) - at(i, j - 1)) +
        weight(i, j + 1, 0, 1) * (at(i, j) - at(i, j + 1));
    });
  const right = apply(table(width, height, (i, j) => next() + 30 * Math.sin(3 * i / width + 2 * j / height)));
  const p = new Float64Array(width * height);
  const solver = new EllipticSolver({
    ...{ width, height, periodic, own: p.map(() => own) },
    xWeights: table(width + Number(!periodic[0]), height, (i, j) => weight(i, j, 1, 0)),
    yWeights: table(width, height + Number(!periodic[1]), (i, j) => weight(i, j, 0, 1)),
  });
  const { iterations, converged } = solver.solve(right, p);
  assert(converged);
  assert(largest(apply(p).map((value, at) => value - right[at])) < 1e-8 * largest(right));
  assertEquals(solver.solve(right, p, 1e-9).iterations, 0);
  return iterations;
}

Deno.test("EllipticSolver needs few iterations, however fine the grid", () => {
  for (const size of [16, 128]) assert(trial({ width: size, height: size }) <= 12);
});

Deno.test("EllipticSolver handles coasts, lakes, periodic and held sides, odd sizes and flat cells", () => {
  const wet = (x, y) => Math.hypot(x - 0.3, y - 0.5) > 0.17 && Math.abs(x - 0.7) > 0.03;
  const trials = [
    { width: 61, height: 45, wet },
    { width: 33, height: 47, wet, periodic: [true, true] },
    { width: 50, height: 20, edge: 2, periodic: [false, true] },
    { width: 48, height: 48, ratio: 400 },
    { width: 40, height: 30, own: 0.01, wet },
    { width: 77, height: 1 },
  ];
  for (const options of trials) assert(trial(options) <= 25, `${JSON.stringify(options)}: ${trial(options)}`);
});
