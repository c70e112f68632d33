import { pde, planeGrid } from "../../mod.ts";

/** A forced basin with an island. Its text is ours, so the stored checkpoint's model stays the same for ever. */
export function basin({ size = [6, 5], H = 10, damping = "1e-3", hump = 1, wind = 1e-4 } = {}) {
  return pde(planeGrid({ size, extent: [6000, 5000], land: (x, y) => Math.hypot(x - 2500, y - 2500) < 600 }), {
    fields: { u: "x-face", v: "y-face", eta: "centre" },
    parameters: { g: 9.81, H, wind: (_x, y, t) => wind * (y / 5000 + t / 100) },
    equations: `
      dt(u) = -g * dx(eta) + wind - ${damping} * u
      dt(v) = -g * dy(eta)
      dt(eta) = -H * (dx(u) + dy(v))`,
    initial: { eta: (x) => hump * (x - 3000) / 3000 },
    units: { u: "m/s", v: "m/s", eta: "m" },
    budgets: { volume: { of: "eta", units: "m³" } },
  });
}

/** Everything that a result holds of the run, in a form that can be compared bit for bit. */
export function everything({ fields, means, gauges, budgets, snapshots, diagnostics, step, time, dt }) {
  const maps = (all) =>
    Object.entries(all).map(([name, field]) => [name, (field.volume ?? field.values).data ?? field.values]);
  const records = (all) => Object.entries(all).map(([name, series]) => [name, series.time, series.values]);
  return {
    ...{
      step,
      time,
      dt,
      diagnostics,
      fields: maps(fields),
      means: maps(means),
      gauges: records(gauges),
      budgets: records(budgets),
    },
    snapshots: snapshots.map((one) => [one.step, one.time, one.diagnostics, maps(one.fields)]),
  };
}
