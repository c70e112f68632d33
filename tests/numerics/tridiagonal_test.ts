import { assert } from "@std/assert";
import { TridiagonalSolver } from "../../lib/numerics/mod.ts";
import { difference, random } from "../_helpers.ts";

for (const cyclic of [false, true]) {
  Deno.test(`TridiagonalSolver inverts ${cyclic ? "cyclic" : "plain"} matrices whose diagonal does not dominate`, () => {
    const next = random(5);
    for (const n of [1, 2, 3, 4, 5, 8, 31]) {
      const [lower, diagonal, upper, x] = [0, 1, 2, 3].map(() => new Float64Array(n).map(() => 2 * next() - 1));
      if (n > 1) diagonal[0] = 0;
      const at = (k) => cyclic ? x[(k + n) % n] : x[k] ?? 0;
      const right = x.map((value, k) => lower[k] * at(k - 1) + diagonal[k] * value + upper[k] * at(k + 1));
      const found = new TridiagonalSolver(n)[cyclic ? "solveCyclic" : "solve"]({ lower, diagonal, upper }, right);
      assert(difference(found, x) < 1e-10, `n = ${n}: ${difference(found, x)}`);
    }
  });
}
