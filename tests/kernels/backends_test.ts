import { assert, assertEquals, assertLess } from "@std/assert";
import { adamsBashforth, cases, horaw, leapfrog, pde, planeGrid, raw, rk4, run, scheme, solve } from "../../mod.ts";
import { BACKENDS, difference, errorOf, largest, random } from "../_helpers.ts";

const once = { scheme: scheme("Euler"), dt: 1, steps: 1, allowUnstable: true };

Deno.test("every operation matches JavaScript on every back end, in both precisions", async () => {
  const expressions = {
    arithmetic: "(a + b) * (a - 2) / (3 + b * b)",
    extremes: "min(a, b, 0.5) + 2 * max(a, b) + abs(a) + sign(b)",
    roots: "sqrt(abs(a)) + cbrt(b) + (1 + abs(a)) ** (-4 / 3) + abs(b) ** 2.5 + a ** 3 + pow(2 + a * a, b / 4)",
    library: "exp(a) + log(4 + b) + sin(a) * cos(b) + tan(a / 4) + tanh(b) + atan(a)",
    conditions: "(a > b && !(a >= 1) || b <= -1 ? a : 0) + (a == 0 ? 5 : a != b ? 0 : b) + (a < 0 ? 0 : b)",
    untaken: "a > 0 ? sqrt(a) : 1 / (a - 1)",
  };
  const [a, b] = [(x) => x === 0.5 ? 0 : 2 * Math.sin(x), (x) => 2 * Math.cos(3 * x)];
  const names = Object.keys(expressions);
  const model = pde(planeGrid({ size: [61], extent: [61] }), {
    fields: { a: "centre", b: "centre" },
    equations: ["dt(a) = 0; dt(b) = 0", ...names.map((name) => `${name} = ${expressions[name]}`)].join("\n"),
    initial: { a, b },
    outputs: names,
  });
  for (const backend of BACKENDS) {
    for (const [precision, tolerance] of [["double", 1e-13], ["single", 3e-5]]) {
      const { fields } = await run(model, { ...once, backend, precision });
      for (const name of names) {
        const exact = new Function("a", "b", `with (Math) return ${expressions[name]}`);
        assertLess(errorOf(fields[name], (x) => exact(a(x), b(x))), tolerance, `${name} on ${backend} in ${precision}`);
      }
    }
  }
});

Deno.test("cbrt() is right to rounding over the whole range, zero included", async () => {
  for (const [precision, span, tolerance] of [["double", 280, 1e-15], ["single", 30, 6e-7]]) {
    const value = (x) => x < 1 ? 0 : (-1) ** Math.floor(x) * 10 ** (span * (x / 1000 - 1));
    const model = pde(planeGrid({ size: [2000], extent: [2000] }), {
      fields: { a: "centre" },
      equations: "after(a) = cbrt(a)",
      initial: { a: value },
    });
    for (const backend of BACKENDS) {
      const { a } = (await run(model, { ...once, backend, precision })).fields;
      assertEquals(a.values.get(0, 0), 0);
      assertLess(largest(a.map((root, x) => root / Math.cbrt(value(x)) - 1).values.data), tolerance, backend);
    }
  }
});

/** Bounded equations with shifts of every direction, nested a few deep. */
function randomEquations(next) {
  const pick = (list) => list[Math.floor(next() * list.length)];
  const names = ["a", "b", "k", "row"];
  const offset = () => pick([-2, -1, -1, 0, 1, 1, 3]);
  const operand = () => next() < 0.6 ? `shift(${pick(names.slice(-5))}, ${offset()}, ${offset()})` : pick(names);
  const lines = [];
  for (let k = 0; k < 7; k++) {
    const [p, q, r] = [operand(), operand(), operand()];
    const forms = [
      `${p} * ${q} - ${r}`,
      `${p} / (1 + ${q} ** 2)`,
      `max(${p}, ${q}) + 0.3 * ${r}`,
      `ax(dx(${p})) + ay(ay(${q}))`,
    ];
    lines.push(`n${k} = ${pick(forms)}`);
    names.push(`n${k}`);
  }
  return [...lines, `dt(a) = n6 - n3 + ${operand()}`, `dt(b) = lagged(n5) * sin(t) + n4`].join("\n");
}

Deno.test("random stencils agree across back ends, strips, bands, walls and land", async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const next = random(seed * 7919);
    const size = [[1200, 9], [5, 300], [37, 23], [2, 3]][seed % 4];
    const grid = planeGrid({
      size,
      extent: size,
      periodic: [seed % 2 === 0, seed % 3 === 0],
      land: seed > 4 ? (x, y) => x + y > 2 && Math.sin(x * y) > 0.7 : undefined,
    });
    const equations = randomEquations(next);
    const model = pde(grid, {
      fields: { a: "centre", b: "centre" },
      parameters: { k: (x, y) => Math.cos(x + 2 * y), row: (_x, y) => Math.sin(y) },
      equations,
      initial: { a: next, b: next },
    });
    const options = {
      scheme: [scheme("RK2"), leapfrog()][seed % 2],
      start: "ramp",
      dt: 0.01,
      steps: 4,
      allowUnstable: true,
    };
    const { fields } = await run(model, { ...options, backend: "reference" });
    for (const backend of ["native", "wasm"]) {
      const fast = await run(model, { ...options, backend, threads: 1 + seed % 3 });
      for (const name of ["a", "b"]) {
        assertLess(
          difference(fast.fields[name].values.data, fields[name].values.data),
          1e-13,
          `${backend}\n${equations}`,
        );
      }
    }
  }
});

Deno.test("run() gives the same bits on any number of threads", async () => {
  const gyre = cases.doubleGyre({ size: [90, 70], initial: { eta: (x, y) => Math.sin(x / 3e5) * Math.cos(y / 2e5) } });
  for (const backend of ["native", "wasm"]) {
    const results = [];
    for (const threads of [1, 2, 5]) results.push(await run(gyre, { steps: 150, backend, threads }));
    assertEquals(results.map(({ threads }) => threads), [1, 2, 5]);
    assert(largest(results[0].fields.u.values.data) > 0.01);
    for (const { fields, diagnostics } of results.slice(1)) {
      for (const name of ["u", "v", "eta"]) assertEquals(fields[name].values.data, results[0].fields[name].values.data);
      assertEquals(diagnostics, results[0].diagnostics);
    }
  }
});

Deno.test("a fused step equals the same scheme on plain vectors", async () => {
  const n = 12;
  const model = pde(planeGrid({ size: [n], extent: [n], periodic: [true] }), {
    fields: { c: "centre" },
    equations: "dt(c) = -c * dx(ax(c)) + cos(3 * t)",
    initial: { c: (x) => Math.sin(2 * Math.PI * x / n) },
  });
  const y0 = Array.from({ length: n }, (_, i) => Math.sin(2 * Math.PI * (i + 0.5) / n));
  const f = (t, c, dcdt) => {
    for (let i = 0; i < n; i++) dcdt[i] = -c[i] * (c[(i + 1) % n] - c[(i + n - 1) % n]) / 2 + Math.cos(3 * t);
  };
  const filters = [undefined, raw({ nu: 0.2, alpha: 0.53 }), horaw({ beta: 0.3, alpha: 0.6 })];
  for (const one of [rk4(), ...[1, 2, 3, 4, 5].map(adamsBashforth), ...filters.map((filter) => leapfrog({ filter }))]) {
    for (const start of ["rk4", "ramp"]) {
      const options = { scheme: one, start, dt: 0.05, steps: 11 };
      const { fields } = await run(model, { ...options, backend: "wasm", allowUnstable: true });
      assertLess(difference(fields.c.values.data, solve({ y0, f }, options).y), 1e-14, one.name);
    }
  }
});

Deno.test("a grid too large for the cache gives the same bits natively as on wasm", async () => {
  const model = pde(planeGrid({ size: [1501, 1500], extent: [1501, 1500], periodic: [true, false] }), {
    fields: { c: "centre" },
    equations: "dt(c) = 0.1 * div(dx(c), dy(c)) + x / (1 + y)",
  });
  const [native, wasm] = [
    await run(model, { ...once, steps: 3, threads: 2 }),
    await run(model, { ...once, steps: 3, backend: "wasm" }),
  ];
  assertEquals([native.backend, difference(native.fields.c.values.data, wasm.fields.c.values.data)], ["native", 0]);
});
