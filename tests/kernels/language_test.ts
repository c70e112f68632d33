import { assertAlmostEquals, assertEquals, assertLess, assertStringIncludes, assertThrows } from "@std/assert";
import { lonLatGrid, pde, planeGrid, run, scheme } from "../../mod.ts";
import { errorOf, observedOrder } from "../_helpers.ts";

const plane = planeGrid({ size: [8, 6], extent: [8, 6] });
const build = (equations, more = {}) =>
  pde(plane, { fields: { u: "x-face", eta: "centre" }, parameters: { g: 9.81, zero: 0 }, equations, ...more });
const rest = "\ndt(eta) = -dx(u)";

const MISTAKES = [
  ["dt(u) = -g * eta + u" + rest, 1, '"-g * eta" is at the centre but "u" is at the x-face; move one with ax(…)'],
  ["\n\ndt(u) = 0\ndt(eta) = u", 2, 'this is at the x-face but "eta" is at the centre'],
  ["dt(u) = max(u, ay(eta))" + rest, 1, "move one with ax(ay(…))"],
  [
    "dt(u) = 0\n// note\ndt(eta) = -dx(u)\n  + etta",
    4,
    'in "etta": "etta" is not a field, parameter or definition; did you mean "eta"?',
  ],
  ["dt(u) = sqr(u)" + rest, 1, 'did you mean "sqrt"?'],
  ["dt(u) = u ^ 2" + rest, 1, "powers are **"],
  ["dt(u) = -u ** 2" + rest, 1, "write -(a ** b)"],
  ["dt(u) = -g * dx(eta" + rest, 1, "never closed"],
  ["dt(u) = -g * dx(eta))" + rest, 1, "a bracket too many"],
  ["dt(u) = -g *" + rest, 1, "unfinished"],
  ["dt(u) = 0\ndt(eta) =", 2, "unfinished"],
  ["dt(u) = g dx(eta)" + rest, 1, "is an operator missing"],
  ["dt(u) = 2u" + rest, 1, "identifier directly after number"],
  ["dt(u) = g(u)" + rest, 1, "is a * missing?"],
  ["dt(u) = u / dx" + rest, 1, "the spacing is deltaX"],
  ["dt(u) = dx(eta, u)" + rest, 1, "dx takes 1 argument, got 2"],
  ["dt(u) = u[1]" + rest, 1, "use shift"],
  ["dt(u) = shift(u, 0.5)" + rest, 1, "fixed whole number"],
  ["dt(u) = u > 0" + rest, 1, "a number is needed"],
  ["dt(u) = u ? 1 : 0" + rest, 1, "a condition is needed"],
  ["dt(u) = u / zero" + rest, 1, "division by zero"],
  ["dt(u) = u * implicit(u)" + rest, 1, "must mark whole terms"],
  ['dt(u) = "text"' + rest, 1, "not part of the language"],
  ["dt(u) = Deno.exit(1)" + rest, 1, "is not a function"],
  ["dt(u) = constructor" + rest, 1, '"constructor" is not a field'],
  ["a = b\nb = a\ndt(u) = a" + rest, 2, "in terms of itself"],
  ["unused = eta + u\ndt(u) = 0" + rest, 1, "move one with"],
  ["dt(w) = 0" + rest, 1, '"w" is not in fields'],
  ["dt(u) = 0\ndt(u) = 1" + rest, 2, "given twice"],
  ["u = 0" + rest, 1, "write dt(u)"],
  ["du/dt = 0" + rest, 1, "a statement must read"],
];

Deno.test("pde() gives the line, the term and the cure of a mistake", () => {
  for (const [equations, line, cure] of MISTAKES) {
    const { message } = assertThrows(() => build(equations), SyntaxError, cure);
    assertStringIncludes(message, `line ${line},`);
  }
  assertThrows(() => build(rest), SyntaxError, 'the field "u" has no equation');
  const doubling = Array.from({ length: 40 }, (_, k) => `f${k + 1}(a) = f${k}(a) * f${k}(a + 1)`).join("\n");
  assertThrows(() => build(`f0(a) = a\n${doubling}\ndt(u) = f40(u)${rest}`), SyntaxError, "too large");
});

Deno.test("pde() names a wrong option", () => {
  const fine = "dt(u) = k" + rest;
  const wrong = (more, kind, text) => assertThrows(() => build(fine, { parameters: { k: 1 }, ...more }), kind, text);
  wrong({ intial: {} }, TypeError, 'did you mean "initial"');
  wrong({ initial: { Eta: 1 } }, TypeError, 'did you mean "eta"');
  wrong({ initial: { eta: (x) => Math.sqrt(3 - x) } }, RangeError, "initial.eta is NaN at (3.5, 0.5)");
  wrong({ initial: { eta: () => {} } }, RangeError, "initial.eta is undefined");
  wrong({ initial: { eta: [1, 2] } }, TypeError, "a number, a Field or a function");
  wrong({ parameters: { k: NaN } }, RangeError, "parameters.k must be a finite number");
  wrong({ parameters: { k: 1, "a b": 1 } }, RangeError, "cannot be a name");
  wrong({ fields: { u: "x-face", eta: "center" } }, RangeError, 'did you mean "centre"');
  wrong({ outputs: ["speed"] }, RangeError, '"speed" is not a field or a definition');
  const line = planeGrid({ size: [5], extent: [1] });
  assertThrows(
    () => pde(line, { fields: { c: "centre" }, equations: "dt(c) = dy(dy(c))" }),
    SyntaxError,
    "the grid is a line",
  );
});

/** The named definitions, evaluated on the initial state. */
async function evaluate(grid, fields, initial, definitions, more = {}) {
  const still = Object.keys(fields).map((name) => `dt(${name}) = 0`);
  const equations = [...still, ...Object.entries(definitions).map(([name, text]) => `${name} = ${text}`)].join("\n");
  const model = pde(grid, { fields, initial, equations, outputs: Object.keys(definitions), ...more });
  return (await run(model, { scheme: scheme("Euler"), dt: 1, steps: 0, backend: "reference" })).fields;
}

Deno.test("the operators give what hand arithmetic gives, at walls too", async () => {
  const line = planeGrid({ size: [4], extent: [8] });
  const definitions = { slope: "dx(c)", mean: "ax(c)", left: "west(c)", right: "east(c)", next: "shift(c, 1)" };
  const given = [line, { c: "centre" }, { c: (x) => x * x }, definitions];
  const values = (fields) => Object.keys(definitions).map((name) => [...fields[name].values.data]);
  const raw = [[0, 1, 9, 25, 49], [1, 9, 25, 49, 0], [9, 25, 49, 0]];
  assertEquals(values(await evaluate(...given)), [[0, 4, 8, 12, 0], [1, 5, 17, 37, 49], ...raw]);
  assertEquals(values(await evaluate(...given, { walls: "zero" })), [
    [0.5, 4, 8, 12, -24.5],
    [0.5, 5, 17, 37, 24.5],
    ...raw,
  ]);
});

Deno.test("a parameter is evaluated at the place where it is used", async () => {
  const fields = await evaluate(plane, { v: "y-face" }, { v: 1 }, { atFace: "k * v", gradient: "dy(k) * v" }, {
    parameters: { k: (x, y) => x + y ** 3 },
  });
  assertEquals(fields.atFace.at(2.5, 3), 29.5);
  assertEquals(fields.gradient.at(2.5, 3), 3.5 ** 3 - 2.5 ** 3);
});

Deno.test("div() and curl() converge at second order on the sphere", async () => {
  const [radius, radian] = [6.371e6, Math.PI / 180];
  const errors = [];
  for (const n of [24, 48]) {
    const u = (x, y) => Math.sin(x * radian) * Math.cos(y * radian);
    const v = (x, y) => Math.cos(x * radian) * Math.cos(y * radian);
    const grid = lonLatGrid({ size: [2 * n, n], x: [0, 360], y: [-80, 80] });
    const fields = await evaluate(grid, { u: "x-face", v: "y-face" }, { u, v }, {
      spread: "div(u, v)",
      spin: "curl(u, v)",
    });
    const scaled = (field) => field.crop({ y: [-60, 60] }).map((value) => value * radius);
    errors.push([
      errorOf(scaled(fields.spread), (x, y) => Math.cos(x * radian) * (1 - 2 * Math.sin(y * radian))),
      errorOf(scaled(fields.spin), (x, y) => Math.sin(x * radian) * (2 * Math.sin(y * radian) - 1)),
    ]);
  }
  assertLess(Math.max(...errors[1]), 3e-3);
  for (const k of [0, 1]) assertAlmostEquals(observedOrder(errors[0][k], errors[1][k]), 2, 0.1);
});
