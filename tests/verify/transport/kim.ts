// The upwind leapfrog schemes of Kim (2003).
import { cases, leapfrog, planeGrid, run, transport } from "../../../mod.ts";
import { difference, errorOf, observedOrder } from "../../_helpers.ts";
import { go, mean, nodeRing, TAU, tracersOf } from "../../models/transport/_tools.ts";
import { between, near } from "../checks.ts";
import { newestLevel, REFERENCE, waveOf, within } from "./_reference.ts";

const { K1, K2, K3, K4, K5, K6, K7, K8 } = REFERENCE.kim;
const SOURCE = "Kim (2003), recomputed";
const ON_LINE = {
  LF2: "centred",
  LF4: "leapfrog4",
  UL2: "upwind-leapfrog",
  UL4S: "upwind-leapfrog4",
  UL4T: "upwind-leapfrog4-time",
  UL6: "upwind-leapfrog6",
};
const ON_PLANE = {
  ...{
    second: "upwind-leapfrog",
    basic: "upwind-leapfrog4",
    three_level: "upwind-leapfrog4",
    compact: "upwind-leapfrog4-compact",
  },
  ...{ four: "upwind-leapfrog4-time", compact_printed: { name: "upwind-leapfrog4-compact", printed: true } },
};
const FAST = { threads: 1, progress: false };

const worst = (result, exact) => Math.max(...tracersOf(result).map((field) => errorOf(field, exact)));
const peak = (result) => Math.max(...tracersOf(result).flatMap((field) => [...field.values.data]));

function phaseError(key, dt, cells) {
  const model = transport(planeGrid({ size: [16], extent: [16], periodic: [true] }), {
    method: ON_LINE[key],
    velocity: 1,
  });
  return waveOf(model, 1, cells, { dt, scheme: key === "LF2" ? leapfrog() : undefined }).phaseError;
}

export async function* onALine() {
  for (const [label, expected] of Object.entries(K1)) {
    const [key, cells] = label.split(" N=");
    yield within(
      `${key} phase error at ${cells} cells a wave, ν = 0.001, %`,
      SOURCE,
      phaseError(key, 0.001, +cells),
      expected,
      1e-4,
    );
  }
  for (const [label, row] of Object.entries(K2)) {
    const [nu, cells] = label.match(/[\d.]+/g).map(Number);
    for (const key of Object.keys(row)) {
      yield within(
        `${key} phase error at ν = ${nu}, ${cells} cells, %`,
        SOURCE,
        phaseError(key, nu, cells),
        row[key],
        1e-4,
      );
    }
  }
  for (const key of Object.keys(K3)) {
    for (const [k, n] of [16, 32].entries()) {
      const [grid, dt, exact] = [nodeRing(n), 0.4 / n, (x, t) => Math.sin(TAU * (x - t))];
      const model = transport(grid, { method: ON_LINE[key], velocity: 1, initial: { c: exact } });
      const level = (t) => Float64Array.from(grid.x, (x) => exact(x, t));
      const last = key === "LF2"
        ? await newestLevel(model, leapfrog(), dt, 2.5 * n, [level(0), level(dt)])
        : (await go(model, { dt, until: 1 })).fields.c.values.data;
      yield within(`${key} error after a period on ${n} cells`, SOURCE, difference(last, level(1)), K3[key][k], 1e-3);
    }
  }
  const exact = (x, t) => Math.sin(TAU * (x - t) + Math.sin(TAU * x) / 2);
  for (const [key, method] of [["second", ON_LINE.UL2], ["fourth", ON_LINE.UL4S]]) {
    for (const [k, n] of [20, 40, 80].entries()) {
      const model = transport(nodeRing(n), {
        method,
        form: "advective",
        velocity: (x) => 1 / (1 + Math.cos(TAU * x) / 2),
        initial: { c: exact },
      });
      const error = errorOf((await go(model, { dt: 0.25 / n, until: 1 })).fields.c, (x) => exact(x, 1));
      yield within(`Variable speed, ${key} order, error on ${n} cells`, SOURCE, error, K4[key][k], 1e-3);
    }
  }
}

/** A sine wave that is forced at the inflow, and a hump that crosses a jump in the speed. */
export async function* throughASide() {
  const wave = (x, t) => Math.sin(TAU * (x - t) / 8);
  for (const method of ["upwind", "lax-wendroff", ON_LINE.UL2, ON_LINE.UL4S]) {
    const model = transport(planeGrid({ size: [160], extent: [160], origin: [-4.5] }), {
      ...{ method, velocity: 1, initial: { c: wave }, held: { where: (x) => x <= 0, value: wave } },
    });
    const { values } = (await go(model, { dt: 0.4, steps: 400, gauges: { far: [80] } })).gauges.far;
    const amplitude = Math.sqrt(2 * mean(values.slice(-100).map((value) => value * value)));
    const [low, high] = { "upwind": [0, 0.01], "lax-wendroff": [0, 0.5] }[method] ?? [0.98, 1.02];
    yield between(`Forced sine, ${method}: amplitude after ten waves`, "Kim (2003), Figure 1", amplitude, low, high);
  }
  for (const [before, after] of [[0.1, 1], [1, 0.1]]) {
    const travel = (x) => x / (x < 0 ? before : after), errors = [];
    const exact = (x, t) => Math.exp(-((travel(x) - t + 2) ** 2) * 4);
    for (const n of [110, 220]) {
      const model = transport(planeGrid({ size: [4 * n], extent: [4.4], origin: [-4 * before] }), {
        ...{
          method: ON_LINE.UL4S,
          form: "advective",
          velocity: (x) => x < 1e-9 ? before : after,
          initial: { c: exact },
        },
      });
      const { fields } = await run(model, { ...FAST, backend: "wasm", dt: 0.88 / n, until: 4.4 });
      errors.push(errorOf(fields.c, (x) => exact(x, 4.4)));
    }
    yield between(
      `Speed that jumps from ${before} to ${after}: order`,
      "exact",
      observedOrder(...errors),
      0.9,
      Infinity,
    );
  }
}

/** The distance from the exact hump of the Stokes flow, found by following each point back. */
function stokesExact(time) {
  const flow = (
    [r, a],
  ) => [Math.cos(a) * (1 + 1 / (2 * r ** 3) - 1.5 / r), Math.sin(a) * (-1 + 1 / (4 * r ** 3) + 0.75 / r) / r];
  const follow = (point, span, steps = 10 * Math.abs(span)) => {
    const dt = span / steps, on = (share, slope) => point.map((value, k) => value + share * dt * slope[k]);
    for (let step = 0; step < steps; step++) {
      const a = flow(point), b = flow(on(0.5, a)), c = flow(on(0.5, b)), d = flow(on(1, c));
      point = on(1 / 6, a.map((value, k) => value + 2 * (b[k] + c[k]) + d[k]));
    }
    return [point[0] * Math.cos(point[1]), point[0] * Math.sin(point[1])];
  };
  const value = (r, angle) => {
    const [x, y] = follow([r, angle], -time, 3 * time);
    return 2 ** -(((x + 4) ** 2 + (y - 1) ** 2) / 0.09);
  };
  return { centre: follow([Math.hypot(4, 1), Math.atan2(1, -4)], time), value };
}

export async function* onAPlane() {
  const box = planeGrid({ size: [8, 8], extent: [8, 8], periodic: [true, true] });
  for (const [key, rows] of Object.entries(K5)) {
    for (const [label, errors] of Object.entries(rows)) {
      const direction = Number(label.slice(6)),
        [x, y] = [Math.cos, Math.sin].map((part) => part(direction * Math.PI / 180));
      const model = transport(box, { method: ON_PLANE[key], velocity: { x, y } });
      for (const [k, cells] of [4, 8].entries()) {
        yield within(
          `Lattice, ${key}: phase error at ${direction}°, ${cells} cells, %`,
          SOURCE,
          waveOf(model, 1, cells, { dt: 0.25, direction }).phaseError,
          errors[k],
          1e-4,
        );
      }
    }
  }
  for (const key of Object.keys(K6)) {
    for (const [k, y] of [0, 0.5, 1].entries()) {
      const model = transport(planeGrid({ size: [40, 40], extent: [4, 4], origin: [-2, -2], periodic: [true, true] }), {
        ...{ method: ON_PLANE[key], velocity: { x: 1, y } },
        initial: { c: (a, b, t) => 2 ** -(((a - t) ** 2 + (b - y * t) ** 2) / 0.04) },
      });
      yield near(
        `Lattice, ${key}: peak after 5000 steps at velocity (1, ${y})`,
        SOURCE,
        peak(await run(model, { ...FAST, dt: 0.04, steps: 5000 })),
        K6[key][k],
        1e-3,
      );
    }
  }
  for (const key of Object.keys(K7)) {
    for (const [k, size] of [20, 40, 80].entries()) {
      const result = await run(cases.rotatingDisk({ size, method: ON_PLANE[key] }), {
        ...FAST,
        dt: TAU / (8 * size),
        until: TAU,
      });
      yield within(
        `Rotating disk, ${key}: error on ${size} cells`,
        SOURCE,
        worst(result, (x, y) => Math.max(Math.abs(x), Math.abs(y)) > 1 ? NaN : 2 ** -((x * x + (y - 0.5) ** 2) / 0.04)),
        K7[key][k],
        0.1,
      );
    }
  }
  const errors = [];
  for (const n of [24, 48]) {
    // A rotation about a far point is a linear flow that stagnates nowhere, as the four-level scheme needs.
    const exact = (x, y, t) =>
      Math.exp(-25 * ((x - 3 * Math.cos(1 - t / 3)) ** 2 + (y - 3 * Math.sin(1 - t / 3)) ** 2));
    const model = transport(planeGrid({ size: [n, n], extent: [2.4, 2.4], origin: [0.6, 1.2] }), {
      ...{ method: ON_PLANE.four, velocity: { x: (_x, y) => y / 3, y: (x, _y) => -x / 3 }, initial: { c: exact } },
    });
    errors.push(worst(await go(model, { dt: 0.75 / n, until: 0.5 }), (x, y) => exact(x, y, 0.5)));
  }
  yield between("Lattice, four-level: order in a rotation", "design", observedOrder(errors[0], errors[1]), 3.7, 4.3);
  let from;
  for (const [k, until] of [5, 10, 15].entries()) {
    const { centre, value } = stokesExact(until);
    from = await run(cases.stokesFlow(), { ...FAST, dt: 0.05, until, from });
    yield near(
      `Stokes flow at t = ${until}: exact centre's distance from the table`,
      SOURCE,
      difference(centre, K8.exact_centre[k]),
      0,
      1e-5,
    );
    yield near(`Stokes flow at t = ${until}: peak`, SOURCE, peak(from), K8.peak[k], 0.02);
    yield between(
      `Stokes flow at t = ${until}: error`,
      SOURCE,
      worst(from, value),
      K8.max_error[k] / 1.5,
      K8.max_error[k] * 1.5,
    );
  }
}
