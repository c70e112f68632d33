// One-dimensional cases after Røed (2016), first under the book's own schemes and then with the library's models.
import { hours, km, pde, planeGrid, run, scheme } from "../../mod.ts";
import { errorOf } from "../_helpers.ts";
import { simpleWave } from "../models/_coastal.ts";

const SMALL = { backend: "wasm", threads: 1 } as const;
const line = (cells, length, origin = 0, periodic = false) =>
  planeGrid({ size: [cells], extent: [length], origin: [origin], periodic: [periodic] });

/**
 * The staggered forward-backward scheme, with v beside u. A field is zero on a wall, so the grid has one more cell at
 * each end, and `inner` marks the faces between the real walls.
 */
async function forwardBackward({ cells, spacing, west, g, H, f, T, eta, dt, steps }) {
  const model = pde(line(cells + 2, (cells + 2) * spacing, west - spacing), {
    fields: { u: "x-face", v: "x-face", eta: "centre" },
    parameters: {
      g,
      H,
      f,
      T,
      inner: (x) => Number(Math.abs(x - west - cells * spacing / 2) < (cells - 1) * spacing / 2),
    },
    equations: `
      uNew = inner * (u + deltaT * (f * v - g * dx(eta)))
      after(u) = uNew
      after(v) = v + deltaT * (T / H - f * uNew)
      after(eta) = eta - deltaT * H * dx(uNew)
      potentialVorticity = dx(v) - f / H * eta`,
    initial: { eta },
    outputs: ["potentialVorticity"],
  });
  return (await run(model, { scheme: scheme("Euler"), dt, steps, ...SMALL })).fields;
}

/** S1: a stress along a coast, after a day. */
export const surge = {
  exact: 0.39926818047,
  async byTheBook() {
    const { eta } = await forwardBackward({
      cells: 250,
      spacing: 10 * km,
      west: -2500 * km,
      g: 9.81,
      H: 50,
      f: 1.2e-4,
      T: 1e-4,
      eta: 0,
      dt: 200,
      steps: 432,
    });
    return eta.at(-5 * km);
  },
  async bySea(sea) {
    const grid = planeGrid({
      size: [250, 1],
      extent: [2500 * km, 1e4 * km],
      origin: [-2500 * km, 0],
      periodic: [false, true],
    });
    const { eta } =
      (await run(sea(grid, 50, { coriolis: 1.2e-4, windStress: { y: 1e-6 * 1025 } }), { until: 24 * hours, ...SMALL }))
        .fields;
    return 100 * (1.5 * eta.at(-5 * km) - 0.5 * eta.at(-15 * km));
  },
};

const bump = (x) => Math.exp(-x * x);

/** S2: geostrophic adjustment of a bump and of a step, at t = 10. */
export const adjustment = {
  exact: 0.56597311722,
  async byTheBook() {
    const unit = { g: 1, H: 1, f: 1, T: 0 };
    const smooth = await forwardBackward({
      ...unit,
      cells: 601,
      spacing: 0.1,
      west: -30.05,
      eta: bump,
      dt: 0.05,
      steps: 200,
    });
    const step = await forwardBackward({
      ...unit,
      cells: 600,
      spacing: 0.05,
      west: -15,
      eta: (x) => -Math.sign(x),
      dt: 0.025,
      steps: 400,
    });
    return { level: smooth.eta.at(0), drift: errorOf(smooth.potentialVorticity, (x) => -bump(x)), jet: step.v.at(0) };
  },
  async bySea(sea) {
    const grid = planeGrid({ size: [1201, 1], extent: [60.05, 100], origin: [-30.025, 0], periodic: [false, true] });
    const model = sea(grid, 1, { gravity: 1, coriolis: 1, initial: { eta: (x) => 1e-5 * bump(x) } });
    return 1e5 * (await run(model, { until: 10, ...SMALL })).fields.eta.at(0);
  },
};

/** S3: the largest error in a simple wave at t = 0.5 under the staggered leapfrog scheme, started by an Euler step. */
export async function simpleWaveByLeapfrog(cells: number, leapfrog): Promise<number> {
  const velocity = (x) => simpleWave.velocity(simpleWave.start(x));
  const model = pde(line(cells, 1, -0.5 / cells, true), {
    fields: { h: "centre", U: "x-face" },
    equations: `
      dt(h) = -dx(U)
      dt(U) = -ax(dx(U * U / ax(h))) - dx(h * h / 2)`,
    initial: { h: simpleWave.start, U: (x) => simpleWave.start(x) * velocity(x) },
  });
  const { h } =
    (await run(model, { scheme: leapfrog, start: "ramp", dt: 0.25 / cells, steps: 2 * cells, ...SMALL })).fields;
  return errorOf(h, (x) => simpleWave.depth(x, 0.5));
}

/** The method of characteristics with g = 1: linear interpolation at departure points that are iterated twice. */
function characteristics(cells: number, f: number, initial) {
  return pde(line(cells, 1, -0.5 / cells, true), {
    fields: { u: "centre", v: "centre", c: "centre" },
    parameters: { f },
    equations: `
      F = f * deltaT
      from(a, speed) = a + abs(speed) * deltaT / deltaX * ((speed > 0 ? shift(a, -1) : shift(a, 1)) - a)
      A(speed) = from(u + 2 * c + F * v / 2, speed)
      B(speed) = from(u - 2 * c + F * v / 2, speed)
      R(speed) = from(v - F * u / 2, speed)
      uNew(p, q, r) = ((A(p) + B(q)) / 2 + F * R(r) / 2) / (1 + F * F / 4)
      cNew(p, q) = (A(p) - B(q)) / 4
      p1 = (from(u + c, u + c) + uNew(u + c, u - c, u) + cNew(u + c, u - c)) / 2
      q1 = (from(u - c, u - c) + uNew(u + c, u - c, u) - cNew(u + c, u - c)) / 2
      r1 = (from(u, u) + uNew(u + c, u - c, u)) / 2
      after(u) = uNew(p1, q1, r1)
      after(v) = R(r1) - F * uNew(p1, q1, r1) / 2
      after(c) = cNew(p1, q1)
      h = c * c`,
    initial,
    outputs: ["h"],
    scheme: scheme("Euler"),
  });
}

/** S3 by characteristics. */
export async function simpleWaveByCharacteristics(cells: number): Promise<number> {
  const model = characteristics(cells, 0, {
    c: (x) => Math.sqrt(simpleWave.start(x)),
    u: (x) => simpleWave.velocity(simpleWave.start(x)),
  });
  return errorOf(
    (await run(model, { dt: 0.25 / cells, steps: 2 * cells, ...SMALL })).fields.h,
    (x) => simpleWave.depth(x, 0.5),
  );
}

/** S4: an inertial oscillation by characteristics, after 100 steps with fΔt = 0.5. */
export async function inertialByCharacteristics(): Promise<[number, number]> {
  const { u, v } = (await run(characteristics(4, 10, { u: 1, c: 1 }), { dt: 0.05, steps: 100, ...SMALL })).fields;
  return [u.at(0), v.at(0)];
}

const EDGES = {
  clamped: "0",
  gradient: "shift(inside, -1)",
  radiation: "u - (u - shift(u, -1)) / 2",
  characteristic: "west(eta)",
  orlanski: "u - shift(slope == 0 ? 0 : min(1, max(0, (before - u) / slope)), -1) * (u - shift(u, -1))",
};

/** O1: what is left of a pulse's amplitude after it has met one of the book's boundaries. */
export async function pulseLeft(kind: keyof typeof EDGES | "relaxation" | "sponge"): Promise<number> {
  const pulse = (x) => Math.exp(-(((x - 100) / 10) ** 2));
  const cells = { relaxation: 210, sponge: 240 }[kind] ?? 201;
  const model = pde(line(cells, cells), {
    fields: { u: "x-face", before: "x-face", eta: "centre" },
    parameters: {
      alpha: (x) => kind === "relaxation" && x > 200 ? 1 - Math.tanh((210 - x) / 2) : 0,
      gamma: (x) => kind === "sponge" && x > 200 ? 0.02 * Math.expm1(0.1 * (x - 200)) : 0,
    },
    equations: `
      inside = (u - deltaT * dx(eta)) / (1 + gamma * deltaT)
      slope = before - shift(before, -1)
      after(before) = u
      uNew = x < 0.5 || x > ${cells - 0.5} ? 0 : x == 200 ? ${EDGES[kind] ?? "inside"} : inside
      after(u) = (1 - alpha) * uNew
      after(eta) = (1 - alpha) * (eta - deltaT * dx(uNew))`,
    initial: { eta: pulse, u: (x) => x < 200 ? pulse(x + 0.25) : 0 },
  });
  const energy = async (steps) => {
    const { u, eta } = (await run(model, { scheme: scheme("Euler"), dt: 0.5, steps, ...SMALL })).fields;
    return [u, eta].flatMap((field) => [...field.crop({ x: [0, 200] }).values.data]).reduce(
      (sum, value) => sum + value * value,
      0,
    );
  };
  return Math.sqrt(await energy(400) / await energy(0));
}
