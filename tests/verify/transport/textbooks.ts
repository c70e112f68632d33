// The exercises of Khouider (2008) and Røed (2016), the tests of Durran (1991), and Stelling's scheme.
import {
  adamsBashforth,
  cases,
  conservationLaw,
  dispersion,
  leapfrog,
  multistep,
  planeGrid,
  robertAsselin,
  scheme,
  stableTimeStep,
  transport,
} from "../../../mod.ts";
import { TridiagonalSolver } from "../../../lib/numerics/mod.ts";
import { difference, errorOf } from "../../_helpers.ts";
import { go, mean, meanError, nodeRing, ring, TAU } from "../../models/transport/_tools.ts";
import { atMost, between, near } from "../checks.ts";
import { newestLevel, REFERENCE, waveOf, within } from "./_reference.ts";

const COLD_ENDS = { west: { value: 0 }, east: { value: 0 } };
const asselin = (gamma) => leapfrog(gamma ? { filter: robertAsselin({ nu: 2 * gamma }) } : {});
const values = (result) => result.fields.c.values.data;
const rms = (a, b) => Math.sqrt(mean(a.map((value, k) => (value - b[k]) ** 2)));
const variation = (c) => c.reduce((sum, value, k) => sum + Math.abs(value - c.at(k - 1)), 0);

export async function* khouider() {
  const { H1, H2, H3, H4, H5 } = REFERENCE.khouider, SOURCE = "Khouider (2008), recomputed";
  const rod = (method) =>
    transport(planeGrid({ size: [11], extent: [1] }), {
      method,
      diffusivity: 1 / 16,
      boundaries: COLD_ENDS,
      initial: { c: (x) => Math.sin(TAU * x) },
    });
  for (const [label, [, error]] of Object.entries(H1)) {
    const [kind, dt] = label.split(" dt="),
      method = { explicit: "ftcs", implicit: { name: "theta", theta: 1 }, crank_nicolson: "theta" }[kind];
    const { fields } = await go(rod(method), { dt: +dt, until: 4 });
    yield within(
      `Heat, ${label}: error`,
      SOURCE,
      errorOf(fields.c, (x) => Math.exp(-(Math.PI ** 2)) * Math.sin(TAU * x)),
      error,
      1e-5,
    );
  }
  yield near("Heat, explicit: stable step", "exact", stableTimeStep(rod("ftcs")), 8 / 121, 1e-7);

  const { diagnostics: { max } } = await go(rod("ftcs"), { dt: 0.2, steps: 40, allowUnstable: true });
  yield between("Heat, explicit beyond its limit: what rounding grows to in 40 steps", "unstable", max, 1, Infinity);

  // The exercise has the speed at the nodes times a centred difference, which is no flux form, so it is a reaction here.
  const split = transport(nodeRing(32), {
    ...{ method: "centred", diffusivity: 0.02, initial: { c: (x) => Math.sin(TAU * x) } },
    reaction: "-(1 + sin(2 * pi * x) / 2) * dx(ax(c))",
  });
  const whole = values(await go(split, { dt: 1e-3, until: 1 }));
  for (const kind of ["Lie", "Strang"]) {
    for (const [k, steps] of [10, 20, 40].entries()) {
      const result = await go(split, {
        scheme: scheme(kind, { first: "exact", second: "exact" }),
        dt: 1 / steps,
        steps,
      });
      yield within(
        `${kind} splitting, ${steps} steps: error`,
        SOURCE,
        difference(values(result), whole),
        H2[kind.toLowerCase()][k],
        1e-4,
      );
    }
  }

  const shapes = { hump: (x) => Math.exp(-100 * (x - 0.5) ** 2), square: (x) => Number(Math.abs(x - 0.5) < 0.25) };
  for (const [shape, c] of Object.entries(shapes)) {
    const model = (method) => transport(ring(100), { method, velocity: 1, initial: { c } });
    const start = await Promise.all(
      [0, 1].map(async (steps) => values(await go(model("lax-wendroff"), { dt: 0.008, steps }))),
    );
    for (const [key, expected] of Object.entries(H3[shape])) {
      const last = key.startsWith("leapfrog")
        ? await newestLevel(model("centred"), asselin(Number(key.split("_")[2])), 0.008, 125, start)
        : values(await go(model(key.replace("_", "-")), { dt: 0.008, steps: 125 }));
      yield near(
        `${shape}, ${key}: mean error`,
        SOURCE,
        mean(last.map((value, k) => Math.abs(value - start[0][k]))),
        expected.l1,
        1e-6,
      );
      yield near(`${shape}, ${key}: total variation`, SOURCE, variation(last), expected.tv, 1e-6);
    }
  }
  for (const [gamma, limit] of Object.entries(H4)) {
    yield near(
      `Leapfrog with Asselin's γ = ${gamma}: Courant limit`,
      SOURCE,
      50 * stableTimeStep(transport(ring(50), { method: "centred", velocity: 1 }), asselin(+gamma)),
      limit,
      1e-4,
    );
  }

  for (const [key, expected] of Object.entries(H5)) {
    const [method, limiter] = key.startsWith("muscl") ? key.split("_") : [key.replace("_", "-")];
    for (
      const [wave, initial, until] of [["shock", (x) => Number(x < 0.25), 0.5], [
        "fan",
        (x) => Math.sign(x - 0.5),
        0.25,
      ]]
    ) {
      const problem = cases.burgers({ method, limiter, initial, periodic: false });
      const { fields, diagnostics } = await go(problem.model, { dt: 0.005, until });
      yield near(
        `Burgers' ${wave}, ${key}: mean error`,
        SOURCE,
        meanError(fields.u, (x) => problem.exact(x, until)),
        expected[`${wave}_l1`],
        1e-6,
      );
      if (wave === "shock") {
        yield near(`Burgers' shock, ${key}: mass`, SOURCE, diagnostics.mass, expected.shock_mass, 1e-6);
      }
    }
  }
}

export async function* roed() {
  const { D1, A1, A2, A3, E1, R1, "sharp-limits": limits } = REFERENCE.roed, SOURCE = "Røed (2016), recomputed";
  const rods = {
    ...{
      ftcs: ["ftcs"],
      crank_nicolson: ["theta"],
      backward: [{ name: "theta", theta: 1 }],
      dufort_frankel: ["dufort-frankel"],
    },
    implicit_ctcs: ["centred", multistep({ alpha: [1, 0, -1], beta: [2, 0, 0] })],
  };
  for (const [key, [method, by]] of Object.entries(rods)) {
    const model = transport(planeGrid({ size: [20], extent: [1] }), {
      method,
      diffusivity: 1,
      boundaries: COLD_ENDS,
      initial: { c: (x) => Math.sin(Math.PI * x) },
    });
    // After an even number of steps the three-level scheme has never used its first one.
    const { fields } = await go(model, { scheme: by, dt: 0.45 / 400, steps: 90, start: "ramp" });
    yield near(`Diffusion by ${key}: amplitude`, SOURCE, fields.c.at(0.475) / Math.sin(0.475 * Math.PI), D1[key], 1e-8);
  }

  const sawTooth = transport(nodeRing(20), {
    method: "ftcs",
    diffusivity: 1,
    initial: { c: (x) => Math.cos(20 * Math.PI * x) },
  });
  const [flipped] = values(await go(sawTooth, { dt: 0.55 / 400, steps: 1, allowUnstable: true }));
  yield near("Diffusion by ftcs at K = 0.55: factor of the 2Δx wave", "exact", flipped, -1.2, 1e-12);
  const box = planeGrid({ size: [8, 8], extent: [8, 16], periodic: [true, true] });
  const limitOf = (options, by) => stableTimeStep(transport(box, { method: "ftcs", ...options }), by);
  yield near(
    "Diffusion on a plane: limit of Kx + Ky",
    "Røed (2016), 9.6",
    1.25 * limitOf({ diffusivity: 1 }),
    0.5,
    1e-4,
  );
  yield near(
    "Leapfrog on a plane: limit of Cx + Cy",
    "Røed (2016), 9.13",
    1.5 * limitOf({ velocity: { x: 1, y: -1 } }, leapfrog()),
    1,
    1e-4,
  );
  yield near(
    "Diffusion by leapfrog, not lagged: limit",
    "Røed (2016), 4.16",
    limitOf({ reaction: "dx(dx(c))" }, leapfrog()),
    0,
    0,
  );

  const bell = (x) => Math.exp(-(((x - 0.5) / 0.1) ** 2)), start = Float64Array.from(nodeRing(100).x, bell);
  const model = (method, c = bell) => transport(nodeRing(100), { method, velocity: 1, initial: { c } });
  const book = { name: "mpdata", printed: true };
  const runs = {
    ...{
      upwind: ["upwind"],
      diffusive: ["lax-friedrichs"],
      lax_wendroff: ["lax-wendroff"],
      implicit: [{ name: "theta", theta: 1 }],
    },
    ...{
      leapfrog: ["centred", 200, 0],
      leapfrog_asselin_0p08: ["centred", 200, 0.08],
      leapfrog_order4: ["centred4", 200, 0],
    },
    ...{ mpdata_book: [book], mpdata_book_Sc_1p3: [{ ...book, scale: 1.3 }], mpdata_faces: ["mpdata"] },
    ...{
      semi_lagrangian_C_2p5_40_steps: [{ name: "semi-lagrangian", degree: 1 }, 40],
      spectral_C_0p25_400_steps: ["spectral", 400, 0],
    },
  };
  for (const [key, [method, steps = 200, gamma]] of Object.entries(runs)) {
    const last = gamma === undefined
      ? values(await go(model(method), { dt: 1 / steps, steps, allowUnstable: true }))
      : await newestLevel(model(method), asselin(gamma), 1 / steps, steps);
    yield near(`Bell once round, ${key}: peak`, SOURCE, Math.max(...last), A1[key].max, 1e-7);
    yield near(`Bell once round, ${key}: rms error`, SOURCE, rms(last, start), A1[key].rms_error, 1e-7);
    yield near(`Bell once round, ${key}: change of the sum`, "exact", 100 * (mean(last) - mean(start)), 0, 1e-12);
  }
  for (const key of Object.keys(A2)) {
    const { budgets } = await go(model(runs[key][0], (x) => Number(Math.abs(x - 0.5) < 0.105)), {
      dt: 0.005,
      steps: 200,
      budgets: { every: 0.005 },
      allowUnstable: true,
    });
    yield near(`Step, ${key}: lowest value`, SOURCE, Math.min(...budgets.min.values), A2[key], 1e-5);
  }

  const cells = planeGrid({ size: [8], extent: [8], origin: [-0.5], periodic: [true] }),
    leap = { dt: 0.5, scheme: leapfrog() };
  const wave = transport(cells, { method: "centred", velocity: 1, initial: { c: (x) => Math.cos(TAU * x / 8) } });
  for (const n of [4, 8]) {
    yield near(
      `Leapfrog: speed of the ${n}Δx wave`,
      SOURCE,
      1 + waveOf(wave, 1, n, leap).phaseError / 100,
      A3[`phase_speed_ratio_${n}dx`],
      1e-8,
    );
  }
  for (const n of [2, 4]) {
    yield near(
      `Leapfrog: group speed of the ${n}Δx wave`,
      SOURCE,
      waveOf(wave, 1, n, leap).group,
      A3[`group_speed_ratio_${n}dx`],
      1e-6,
    );
  }
  const turn = Math.asin(Math.SQRT1_2 / 2), { fields } = await go(wave, { ...leap, start: "ramp", steps: 37 });
  const [both, apart] = [fields.c.at(0) / Math.cos(37 * turn), fields.c.at(2) / Math.sin(37 * turn)];
  for (const [mode, ours] of [["physical", (both + apart) / 2], ["computational", (both - apart) / 2]]) {
    yield near(`Leapfrog after an Euler start: ${mode} amplitude`, SOURCE, ours, A3[`${mode}_amplitude_8dx`], 1e-8);
  }
  const [physical, computational] = [1, -1].map((sign) => (1 + sign * Math.cos(turn)) / (2 * Math.cos(turn)));
  const closed = (x) =>
    physical * Math.cos(TAU * x / 8 - 37 * turn) + computational * Math.cos(TAU * x / 8 + 37 * turn);
  yield atMost(
    "Leapfrog after an Euler start: distance from both modes",
    "Røed (2016), equation 5.51",
    errorOf(fields.c, closed),
    1e-12,
  );
  const sharp = {
    order4: ["centred4", leapfrog()],
    order6: ["centred6", leapfrog()],
    asselin_gamma_0p08: ["centred", asselin(0.08)],
  };
  for (const [key, [method, by]] of Object.entries(sharp)) {
    yield near(`Courant limit, ${key}`, SOURCE, 100 * stableTimeStep(model(method), by), limits[key], 1e-4);
  }
  for (
    const [key, method, by] of [["lagged_K_0p1", "centred", leapfrog()], ["ftcs_K_0p1", "ftcs"], [
      "dufort_any_K",
      "dufort-frankel",
    ]]
  ) {
    const mixed = transport(cells, { method, velocity: 1, diffusivity: 0.1 / limits[key], warnings: false });
    yield near(`Courant limit, ${key}`, SOURCE, stableTimeStep(mixed, by), limits[key], 1e-4);
  }

  const y = Float64Array.from({ length: 199 }, (_, k) => (k + 1) / 20), sides = y.map(() => 400);
  const jet = new TridiagonalSolver(199).solve(
    { lower: sides, diagonal: y.map((at) => -800 - at * at), upper: sides },
    y.with(198, y[198] + 40),
  );
  for (const [k, at] of E1.y.entries()) {
    yield near(`Yoshida's jet at y = ${at}`, SOURCE, jet[20 * at - 1], E1.discrete[k], 1e-8);
  }

  const richtmyer = conservationLaw(planeGrid({ size: [4], extent: [4], origin: [-0.5], periodic: [true] }), {
    ...{
      flux: "u * u / 2",
      method: "centred",
      initial: { u: (x) => 0.1 + 0.3 * Math.cos(Math.PI * x) + 1e-3 * Math.cos(Math.PI * x / 2) },
    },
  });
  const amplitude = async (steps) => {
    const u = (await go(richtmyer, { ...leap, start: "ramp", steps })).fields.u.values.data;
    return u[0] - u[2];
  };
  yield near(
    "Richtmyer's instability: growth in two steps",
    SOURCE,
    await amplitude(62) / await amplitude(60),
    R1.growth,
    1e-6,
  );
}

export async function* others() {
  const SOURCE = "Durran (1991), recomputed", table = REFERENCE.durran;
  const spike = (x) => Math.abs(x - 0.5) <= 1 / 8 ? (64 * ((x - 0.5) ** 2 - 1 / 64)) ** 2 : 0;
  const BY = { ab3: adamsBashforth(3), rk3: scheme("RK3"), rk4: scheme("RK4") },
    GAMMA = { leapfrog: 0, gamma_006: 0.06, gamma_02: 0.2 };
  async function* compare(method, n, mu, circuits, row) {
    const model = transport(nodeRing(n), { method, velocity: 1 / 4, initial: { c: spike } }),
      [dt, steps] = [4 * mu / n, Math.round(circuits * n / mu)];
    for (const key of Object.keys(row).filter((key) => key in BY || key in GAMMA)) {
      const last = values(await go(model, { scheme: BY[key] ?? asselin(GAMMA[key]), start: "ramp", dt, steps }));
      yield near(
        `Spike, ${method} on ${n} cells, ${key} at ν = ${mu.toPrecision(2)}: peak`,
        SOURCE,
        Math.max(...last),
        row[key].max,
        1e-6,
      );
    }
  }
  for (const mu of [0.5, 0.3, 0.1]) {
    yield* compare("centred4", 32, mu, 3, { leapfrog: table["fig3 fd4 M=32 3 circuits leapfrog"][mu] });
  }
  for (const row of table["fig5,6 fd4 3 circuits"]) yield* compare("centred4", row.M, row.mu, 3, row);
  for (const row of table["fig4 spectral M=32"]) yield* compare("spectral", 32, row.mu, row.circuits, row);
  for (const [label, row] of Object.entries(table["fig9,11 spectral M=32 20 circuits"])) {
    const [key, over, under = 1] = label.split(/ mu=|\//);
    yield* compare("spectral", 32, over / under, 20, { [key]: row });
  }

  const cells = planeGrid({ size: [16], extent: [16], periodic: [true] });
  const { factor, phaseError } = waveOf(transport(cells, { method: "stelling", velocity: 1 }), 1, 8, { dt: 1 }),
    angle = (1 + phaseError / 100) * Math.PI / 4;
  yield near(
    "Stelling's factor at ν = 1, 8 cells: real part",
    "Vreugdenhil (1994), recomputed",
    factor * Math.cos(angle),
    0.6918700079,
    1e-9,
  );
  yield near(
    "Stelling's factor at ν = 1, 8 cells: imaginary part",
    "Vreugdenhil (1994), recomputed",
    -factor * Math.sin(angle),
    -0.6091650177,
    1e-9,
  );
  const nu = 0.4,
    leading = {
      ...{
        "upwind": [2, (1 - nu) / 2],
        "lax-friedrichs": [2, (1 - nu * nu) / (2 * nu)],
        "lax-wendroff": [3, -(1 - nu * nu) / 6],
      },
      ...{
        "beam-warming": [3, (1 - nu) * (2 - nu) / 6],
        "blended-leapfrog": [3, -nu * (1 - nu) / 6],
        "upwind-leapfrog": [3, (1 - nu) * (1 - 2 * nu) / 12],
      },
    };
  for (const [method, [derivative, expected]] of Object.entries(leading)) {
    const { coefficients } = dispersion(transport(cells, { method, velocity: 1 }), { dt: nu }).modifiedEquation();
    yield near(`Modified equation of ${method}: term ${derivative}`, "exact", coefficients[derivative], expected, 1e-6);
  }
}
