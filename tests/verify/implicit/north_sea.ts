// A surge over the whole shelf, with long steps beside RK4's.
import { gaugeError, iterationsOnShelf, shelf, surge } from "../../../bench/shelf.ts";
import { hours, scheme, stableTimeStep } from "../../../mod.ts";
import { atMost, between } from "../checks.ts";

const volumeGap = ({ budgets: { volume, inflow } }) =>
  Math.abs((volume.values.at(-1) - volume.values[0]) / inflow.values.at(-1) - 1);

export async function* surgeChecks() {
  const model = await shelf();
  const explicit = await surge(model);
  yield between("North Sea, the long step over the limit of RK4", "the aim", 400 / stableTimeStep(model), 10, Infinity);
  for (const name of ["AI2*-AB3", "T2-LF-RAW", "Leendertse"]) {
    const result = await surge(model, { scheme: scheme(name), dt: 400 });
    yield atMost(`North Sea, ${name} at 400 s, gauge error over the peak`, "RK4", gaugeError(explicit, result), 0.03);
    yield atMost(`North Sea, ${name}, volume gained against inflow`, "exact", volumeGap(result), 1e-10);
  }
  const fine = await surge(await shelf(400), { scheme: scheme("AI2*-AB3"), dt: 400, until: 3 * hours, gauges: {} });
  yield atMost("North Sea at 400², by multigrid, volume gained against inflow", "exact", volumeGap(fine), 1e-9);
  const [few, many] = [await iterationsOnShelf(128), await iterationsOnShelf(512)];
  yield atMost("Multigrid on the shelf, iterations at 512² over those at 128²", "the aim", many / few, 2);
}
