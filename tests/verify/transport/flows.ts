// Incompressible flow, and the stiff cases of Zhang and Huang (2025).
import { cases, incompressibleFlow, planeGrid, run } from "../../../mod.ts";
import { errorOf, largest, observedOrder } from "../../_helpers.ts";
import { go, meanError, TAU } from "../../models/transport/_tools.ts";
import { atMost, between, near } from "../checks.ts";
import { REFERENCE, within } from "./_reference.ts";

// Tables I and II of Ghia, Ghia and Shin (1982): u on x = 0.5 and v on y = 0.5.
export const GHIA = {
  y: [
    0.0547,
    0.0625,
    0.0703,
    0.1016,
    0.1719,
    0.2813,
    0.4531,
    0.5,
    0.6172,
    0.7344,
    0.8516,
    0.9531,
    0.9609,
    0.9688,
    0.9766,
  ],
  x: [
    0.0625,
    0.0703,
    0.0781,
    0.0938,
    0.1563,
    0.2266,
    0.2344,
    0.5,
    0.8047,
    0.8594,
    0.9063,
    0.9453,
    0.9531,
    0.9609,
    0.9688,
  ],
  100: {
    u: [-3717, -4192, -4775, -6434, -10150, -15662, -21090, -20581, -13641, 332, 23151, 68717, 73722, 78871, 84123],
    v: [9233, 10091, 10890, 12317, 16077, 17507, 17527, 5454, -24533, -22445, -16914, -10313, -8864, -7391, -5906],
  },
  1000: {
    u: [-18109, -20196, -22220, -29730, -38289, -27805, -10648, -6080, 5702, 18719, 33304, 46604, 51117, 57492, 65928],
    v: [27485, 29012, 30353, 32627, 37095, 33075, 32235, 2526, -31966, -42665, -51550, -39188, -33714, -27669, -21388],
  },
  unit: 1e-5,
};

export async function* cavity(reynolds, size, until) {
  const { fields } = await run(cases.lidDrivenCavity({ reynolds, size }), { until, progress: false }),
    { u, v } = GHIA[reynolds];
  const misses = {
    u: GHIA.y.map((y, k) => fields.u.at(0.5, y) - u[k] * GHIA.unit),
    v: GHIA.x.map((x, k) => fields.v.at(x, 0.5) - v[k] * GHIA.unit),
  };
  for (const [name, miss] of Object.entries(misses)) {
    yield atMost(
      `Cavity at Re ${reynolds} on ${size}²: largest miss of ${name}, over the lid's speed`,
      "Ghia et al. (1982)",
      largest(miss),
      0.02,
    );
  }
}

export const vortices = (method, size = 32) =>
  incompressibleFlow(planeGrid({ size: [size, size], extent: [TAU, TAU], periodic: [true, true] }), {
    ...{ method, viscosity: 0.05 },
    initial: {
      u: (x, y) => Math.sin(x) * Math.cos(y) - Math.sin(2 * x + y) / 2,
      v: (x, y) => Math.sin(2 * x + y) - Math.cos(x) * Math.sin(y),
    },
  });

/** The root of the integral of the squared difference of two results' velocities. */
export const distance = (a, b) =>
  TAU / a.fields.u.x.length *
  Math.hypot(...["u", "v"].flatMap((name) =>
    [...a.fields[name].values.data].map((value, k) => value - b.fields[name].values.data[k])
  ));

export async function* filtered() {
  const SOURCE = "Zhang and Huang (2025), recomputed", { flow, epitaxy } = REFERENCE.zhang;
  const converged = await go(vortices("imex-euler"), { dt: 1 / 4000, until: 1 });
  yield near("Vortices: first energy", SOURCE, converged.budgets.kineticEnergy.values[0], flow.E0, 1e-8);
  yield near("Vortices: converged energy", SOURCE, converged.diagnostics.kineticEnergy, flow.E_exact, 1e-6);
  for (const { steps, velocity_L2_error, kinetic_energy, Q } of flow.uniform) {
    const result = await go(vortices({ name: "variable-filter", duration: 1 }), { dt: 1 / steps, steps });
    yield within(
      `Variable filter, ${steps} steps: error`,
      SOURCE,
      distance(result, converged),
      velocity_L2_error,
      1e-2,
    );
    yield within(
      `Variable filter, ${steps} steps: energy`,
      SOURCE,
      result.diagnostics.kineticEnergy,
      kinetic_energy,
      1e-7,
    );
    yield within(`Variable filter, ${steps} steps: Q`, SOURCE, result.diagnostics.auxiliary, Q, 1e-7);
  }
  for (const { steps, kinetic_energy, Q } of flow.alternating_h_2h) {
    const model = vortices({ name: "variable-filter", duration: 1 }), short = 2 / (3 * steps);
    const simulation = await model.open({ scheme: model.scheme, adaptive: false, time: 0 });
    for (let step = 0; step < steps; step++) {
      simulation.step(short * (3 * (step >> 1) + step % 2), short * (1 + step % 2));
    }
    const { diagnostics } = simulation.observe(1, short, []);
    yield within(
      `Variable filter, ${steps} uneven steps: energy`,
      SOURCE,
      diagnostics.kineticEnergy,
      kinetic_energy,
      1e-7,
    );
    yield within(`Variable filter, ${steps} uneven steps: Q`, SOURCE, diagnostics.auxiliary, Q, 1e-7);
  }
  for (const method of ["imex-euler", "emac", "penalty", "dln"]) {
    const errors = [];
    for (const steps of [40, 80]) {
      errors.push(distance(await go(vortices(method), { dt: 1 / steps, steps }), converged));
    }
    yield between(`Vortices by ${method}: order`, "design", observedOrder(errors[0], errors[1]), 1.85, 2.15);
  }
  for (const [steps, energy] of Object.entries(epitaxy.E_by_steps)) {
    const { budgets } = await go(cases.epitaxy(), { dt: 1 / steps, until: 1 });
    if (steps === "20") yield near("Epitaxy: first energy", SOURCE, budgets.energy.values[0], epitaxy.E0, 1e-5);
    yield near(`Epitaxy, ${steps} steps: energy`, SOURCE, budgets.energy.values[1], energy, 1e-5);
  }
  const errors = [];
  for (const size of [16, 32]) {
    const { fields } = await go(cases.reactionDiffusion({ size }), { dt: 1 / size, until: 1 });
    errors.push(errorOf(fields.c, (x, y) => Math.cos(1) * Math.sin(Math.PI * x) * Math.sin(Math.PI * y)));
  }
  yield between(
    "Reaction-diffusion by filtered backward Euler: order",
    "design",
    observedOrder(errors[0], errors[1]),
    1.85,
    2.15,
  );
}

/** The mean error, over the top speed, of the steady swirl that a force drives between two cylinders. */
export async function swirlError(size) {
  const shape = (x, y) => Math.max(0.5 - Math.hypot(x, y), Math.hypot(x, y) - 1),
    speed = (r) => (1.25 * r - r ** 3 - 0.25 / r) / 8;
  const grid = planeGrid({ size: [size, size], extent: [2.1, 2.1], origin: [-1.05, -1.05] });
  const { fields } = await go(
    incompressibleFlow(grid, { viscosity: 1, shape, bodyForce: { x: (_x, y) => -y, y: (x, _y) => x } }),
    { until: 0.25 },
  );
  return meanError(fields.v, (x, y) => shape(x, y) < 0 ? speed(Math.hypot(x, y)) * x / Math.hypot(x, y) : NaN) /
    speed(0.75);
}

export async function* cutCells() {
  const errors = [await swirlError(16), await swirlError(64)];
  yield between(
    "Swirl between cylinders on cut cells: order from 16² to 64²",
    "exact",
    observedOrder(errors[0], errors[1]) / 2,
    1.5,
    2.3,
  );
}
