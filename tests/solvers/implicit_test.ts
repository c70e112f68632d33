import { assert, assertEquals, assertLess, assertRejects } from "@std/assert";
import { EllipticSolver } from "../../lib/numerics/mod.ts";
import { TransformSolver } from "../../lib/solvers/implicit/transform_solver.ts";
import { BandedLines, foldRing, MultigridSolver } from "../../lib/solvers/mod.ts";
import { BlowUpError, pde, planeGrid, run, scheme } from "../../mod.ts";
import { BACKENDS, difference, largest, random } from "../_helpers.ts";
import { solverOf } from "../../bench/shelf.ts";

const QUIET = { backend: "wasm", threads: 1, progress: false };

Deno.test("BandedLines solves cyclic block systems of unequal lengths on every back end", async () => {
  for (const backend of BACKENDS) {
    const next = random(3), lines = [], entries = [];
    let size = 0;
    for (const points of [1, 2, 9, 16, 5]) {
      const ring = Array.from({ length: points }, (_, k) => size + 2 * k);
      lines.push(foldRing(ring).flatMap((at) => [at, at + 1]));
      ring.forEach((at, k) => {
        for (const other of [-1, 0, 1].map((step) => ring.at((k + step) % points))) {
          for (const [a, b] of [[0, 0], [0, 1], [1, 0], [1, 1]]) entries.push([at + a, other + b, next() - 0.5]);
        }
        entries.push([at, at, 4], [at + 1, at + 1, 4]);
      });
      size += 2 * points;
    }
    const signOf = (k) => k % 3 === 0 ? -1 : 1;
    const system = await BandedLines.open(
      lines,
      (visit) => entries.forEach(([i, j], k) => visit(i, j, k, signOf(k))),
      backend,
    );
    for (const scale of [1, 7]) {
      const [exact, vector] = [new Float64Array(size).map(next), new Float64Array(size)];
      for (const [i, j, value] of entries) vector[i] += scale * value * exact[j];
      system.factor(entries.map(([, , value], k) => scale * signOf(k) * value));
      system.solve(vector);
      assertLess(difference(vector, exact), 1e-14, backend);
    }
    system.close();
  }
});

/** An operator with walls or periodic sides, from the weight between two cells. */
function operatorOf(width, height, periodic, own, weight) {
  const [columns, rows] = [width + !periodic[0], height + !periodic[1]];
  const face = (axis, i, j) => {
    if (!periodic[axis] && [i, j][axis] % [width, height][axis] === 0) return 0;
    const [before, here] = [(j - axis + height) % height * width + (i - 1 + axis + width) % width, j * width + i];
    return own[before] > 0 && own[here] > 0 ? weight(axis, j) : 0;
  };
  const xWeights = new Float64Array(columns * height).map((_, at) => face(0, at % columns, Math.floor(at / columns)));
  const yWeights = new Float64Array(width * rows).map((_, at) => face(1, at % width, Math.floor(at / width)));
  return { width, height, periodic, xWeights, yWeights, own };
}

Deno.test("the transform and multigrid solvers agree with plain conjugate gradients, for any size and sides", async () => {
  const next = random(5);
  for (const [width, height] of [[2, 3], [17, 6], [51, 49]]) {
    for (const periodic of [[false, false], [true, false], [false, true], [true, true]]) {
      const own = new Float64Array(width * height).map((_, at) => 1 + Math.floor(at / width) / 9);
      const box = operatorOf(width, height, periodic, own, (axis, j) => 30 + 5 * axis + j);
      const rough = operatorOf(
        width,
        height,
        periodic,
        own.map((value) => next() < 0.2 ? 0 : value),
        () => 50 * next(),
      );
      assertEquals([box, rough].map(TransformSolver.suits), [true, false]);
      for (const [Solver, operator] of [[TransformSolver, box], [MultigridSolver, rough]]) {
        const [values, exact] = [operator.own.map((value) => value * next()), new Float64Array(own.length)];
        new EllipticSolver(operator).solve(values, exact, 1e-13);
        const solver = await Solver.open(operator, "wasm");
        assert(solver.solve(values, 1e-12).converged);
        assertLess(difference(values, exact), 1e-10, `${Solver.name} on ${width}×${height}, ${periodic}`);
        solver.close();
      }
    }
  }
});

const waves = (grid, H) =>
  pde(planeGrid({ size: [30, 24], extent: [30, 24], ...grid }), {
    fields: { u: "x-face", v: "y-face", h: "centre" },
    parameters: { H },
    equations: `
      dt(u) = -dx(h); dt(v) = -dy(h); dt(h) = -H * div(u, v)
      energy = ax(u * u) + ay(v * v) + h * h / H`,
    initial: { h: (x, y) => Math.exp(-((x - 9) ** 2 + (y - 0.5) ** 2) / 9) },
    budgets: { energy: { of: "energy" } },
  });

Deno.test("a user's own wave equations get the solver that suits them, and keep their energy at long steps", async () => {
  for (
    const [method, model] of [
      ["transform", waves({ periodic: [true, false] }, (_, y) => 1 + y / 9)],
      ["multigrid", waves({ size: [260, 256], extent: [260, 256] }, (x, y) => 1 + x * y / 9999)],
      ["factors", waves({ periodic: [true, true] }, (x, y) => 1 + x * y / 99)],
      ["factors", waves({ land: (x, y) => Math.hypot(x - 18, y - 9) < 4 }, 2)],
      ["lines", waves({ size: [30, 1], extent: [30, 1], periodic: [true, true] }, (x) => 1 + x / 9)],
    ]
  ) {
    const options = { ...QUIET, scheme: scheme("trapezoidal"), dt: 8, steps: 5 };
    assertEquals((await solverOf(model, options)).method, method);
    const { values } = (await run(model, options)).budgets.energy;
    assertLess(Math.abs(values.at(-1) / values[0] - 1), method === "multigrid" ? 1e-5 : 1e-12, method);
  }
});

Deno.test("a solver that does not converge stops the run with its residual and a cure", async () => {
  const next = random(11);
  const patchy = pde(planeGrid({ size: [48, 48], extent: [48, 48] }), {
    fields: { T: "centre" },
    parameters: { k: () => 10 ** (16 * next() - 6) },
    equations: "dt(T) = div(k * dx(T), k * dy(T))",
    initial: { T: (x) => x },
  });
  const error = await assertRejects(
    () => run(patchy, { ...QUIET, scheme: scheme("backward Euler"), dt: 1, steps: 1 }),
    BlowUpError,
  );
  assertEquals(error.lastGood.step, 0);
  assert(
    /stopped after \d+ iterations at a relative residual of \S+, where .* try a smaller dt/.test(error.message),
    error.message,
  );
});

Deno.test("a blow-up that passes through the solver is reported as one, with the last good state", async () => {
  const burning = pde(planeGrid({ size: [12, 12], extent: [1, 1], land: (x, y) => x + y < 0.4 }), {
    fields: { T: "centre" },
    equations: "dt(T) = T * T + implicit(div(dx(T), dy(T)))",
    initial: { T: (x) => 2 + x },
  });
  const options = { ...QUIET, scheme: scheme("BDF2-BX2"), dt: 0.1, steps: 99, allowUnstable: true };
  const { lastGood } = await assertRejects(() => run(burning, options), BlowUpError, '"T"');
  assert(Number.isFinite(largest(lastGood.fields.T.values.data)));
});
