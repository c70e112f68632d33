// Cases G1-G8: the output of Klöwer's own program.
import { cases, run, scheme } from "../../mod.ts";
import fixture from "../fixtures/double_gyre.json" with { type: "json" };
import { difference, largest } from "../_helpers.ts";

export const GYRE_CASES = fixture.cases;

export function gyreOf(setup, changes = {}) {
  const { Lx, Ly, initial: bump } = setup;
  return cases.doubleGyre({
    size: [setup.nx, setup.ny],
    extent: [Lx, Ly],
    depth: setup.H,
    gravity: setup.g,
    f0: setup.f0,
    beta: setup.beta,
    windAmplitude: setup.F0,
    windProfile: setup.wind_profile,
    windDivisor: setup.wind_divisor,
    hyperviscosity: setup.nu_B,
    drag: setup.c_D,
    slip: setup.slip,
    advection: setup.advection,
    mixing: setup.mixing,
    wallStencil: setup.wall_stencil,
    initial: bump === "rest" ? bump : {
      u: (x, y) => bump.Ua * Math.sin(Math.PI * x / Lx) * Math.cos(2 * Math.PI * y / Ly + 0.3),
      v: (x, y) => bump.Va * Math.cos(3 * Math.PI * x / Lx + 0.7) * Math.sin(Math.PI * y / Ly),
      eta: (x, y) => bump.Ea * Math.exp(-((x / Lx - bump.X0) ** 2 + (y / Ly - bump.Y0) ** 2) / bump.W ** 2),
    },
    ...changes,
  });
}

function summary({ fields, diagnostics }) {
  return {
    KE: diagnostics.kineticEnergy,
    PE: diagnostics.potentialEnergy,
    max_abs_u: largest(fields.u.values.data),
    max_abs_v: largest(fields.v.values.data),
    eta_min: Math.min(...fields.eta.values.data),
    eta_max: Math.max(...fields.eta.values.data),
  };
}

function summaryError(snapshot, expected) {
  return Math.max(...Object.entries(summary(snapshot)).map(([name, value]) => Math.abs(value / expected[name] - 1)));
}

/** Runs a case, and returns its largest relative error with the tolerance that comes with the case. */
export async function runGyreCase({ setup, expected }, options = {}) {
  const common = { scheme: scheme(setup.scheme), dt: setup.dt, ...options };
  if (expected.series) {
    const { series } = expected;
    const result = await run(gyreOf(setup), {
      ...common,
      steps: series.at(-1).step,
      snapshots: { every: series[0].time_s },
    });
    const errors = series.map((row) => summaryError(result.snapshots.find(({ step }) => step === row.step), row));
    return { result, error: Math.max(...errors), tolerance: 1e-7 };
  }
  const result = await run(gyreOf(setup), { ...common, steps: expected.step });
  const errors = [["u", 1, 0], ["v", 0, 1], ["eta", 0, 0]].map(([name, di, dj]) => {
    const ours = expected[name].flatMap((row, j) => row.map((_, i) => result.fields[name].values.get(j + dj, i + di)));
    return difference(ours, expected[name].flat()) / largest(expected[name].flat());
  });
  return { result, error: Math.max(...errors, summaryError(result, expected.diagnostics)), tolerance: 1e-9 };
}
