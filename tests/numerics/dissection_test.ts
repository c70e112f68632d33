import { assert } from "@std/assert";
import { DissectionSolver, EllipticSolver } from "../../lib/numerics/mod.ts";
import { difference, random } from "../_helpers.ts";

Deno.test("DissectionSolver agrees with conjugate gradients on broken, periodic, held and floating domains", () => {
  const next = random(7);
  for (let trial = 0; trial < 40; trial++) {
    const [width, height] = [0, 1].map(() => 1 + Math.floor(12 * next()));
    const periodic = [next() < 0.5, next() < 0.5];
    const weights = (count) => new Float64Array(count).map(() => next() < 0.3 ? 0 : 0.2 + next());
    const operator = {
      ...{ width, height, periodic, own: trial % 2 ? weights(width * height) : undefined },
      xWeights: weights((width + Number(!periodic[0])) * height),
      yWeights: weights(width * (height + Number(!periodic[1]))),
    };
    const [iterative, expected] = [new EllipticSolver(operator), new Float64Array(width * height)];
    const right = expected.map(() => next() - 0.5);
    iterative.solve(right, expected, 1e-13);
    assert(difference(new DissectionSolver(operator).solve(right), expected) < 1e-9, `trial ${trial}`);
  }
});
