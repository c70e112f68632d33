import { km, nest, pde, planeGrid, run, scheme } from "../../mod.ts";
import { largest } from "../_helpers.ts";

/** Røed's (2016) bell, carried six times round a ring by the upwind scheme and through a patch five times finer. */
export async function nestedBell(options) {
  const bell = (grid) =>
    pde(grid, {
      fields: { psi: "centre" },
      equations: "dt(psi) = -dx(west(psi))",
      initial: { psi: (x) => Math.exp(-((x / (10 * km)) ** 2)) },
      budgets: { mass: { of: "psi" } },
      scheme: scheme("Euler"),
    });
  const ring = bell(planeGrid({ size: [100], extent: [100 * km], origin: [-50.5 * km], periodic: [true] }));
  const patch = bell(planeGrid({ size: [251], extent: [50.2 * km], origin: [-25.1 * km] }));
  const { fields, budgets } = await run(nest(ring, { patch }, options), {
    dt: 500,
    steps: 1200,
    backend: "wasm",
    threads: 1,
  });
  const [parent, child] = [fields.psi, fields["patch.psi"]].map(({ values }) => largest(values.data));
  return { parent, child, mass: budgets.mass.values[1] / budgets.mass.values[0] };
}
