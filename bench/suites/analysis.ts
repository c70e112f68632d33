/** The analysis of schemes, beside NodePy. */
import { fileURLToPath } from "node:url";
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { CATALOGUE, restoreScheme, type Scheme, storeScheme } from "../../lib/schemes/mod.ts";
import { cases, decayLimit, oscillationLimit, scheme, stabilityRegion, stableTimeStep } from "../../mod.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";

function milliseconds(action: () => unknown): number {
  const began = performance.now();
  action();
  return performance.now() - began;
}

/** Limits are remembered for each scheme, so each timing takes a copy. */
function limitTime(one: Scheme, limit: (scheme: Scheme) => number): number {
  const copy = restoreScheme(storeScheme(one));
  return milliseconds(() => limit(copy));
}

/** The median and the worst over the catalogue of the best of a few timings. */
async function* overCatalogue(
  name: string,
  rounds: number,
  atMost: number,
  time: (one: Scheme) => number,
): AsyncGenerator<Figure> {
  const best = await bestOf(rounds, Object.fromEntries(CATALOGUE.map((one) => [one.name, () => time(one)])));
  const sorted = Object.entries(best).sort(([, a], [, b]) => a - b);
  yield { name: `${name}, median of the catalogue`, value: sorted[sorted.length >> 1][1], units: "ms" };
  yield { name: `${name}, slowest`, value: sorted.at(-1)![1], units: "ms", atMost, note: sorted.at(-1)![0] };
}

export default async function* (): AsyncGenerator<Figure> {
  yield* overCatalogue("Oscillation limit", 3, 20, (one) => limitTime(one, oscillationLimit));
  yield* overCatalogue("Decay limit", 3, 20, (one) => limitTime(one, decayLimit));
  yield* overCatalogue("300 × 300 stability region", 2, 500, (one) => milliseconds(() => stabilityRegion(one)));

  const ours = await bestOf(5, {
    limit: () => limitTime(scheme("RK4"), oscillationLimit),
    region: () => milliseconds(() => stabilityRegion(scheme("AB3"), { x: [-1, 0.5], y: [-1, 1] })),
    gyre(): number {
      const model = cases.doubleGyre({ size: [128, 128] });
      return milliseconds(() => stableTimeStep(model));
    },
  });
  yield { name: "Stable step of the 128² gyre", value: ours.gyre, units: "ms" };

  const python = await pythonWith("nodepy", ["nodepy==1.1.1", "six"]);
  const script = fileURLToPath(new URL("../peers/nodepy_timings.py", import.meta.url));
  const theirs = JSON.parse(await capture(python, [script], { MPLBACKEND: "Agg" }));
  requireAgreement("RK4's oscillation limit", oscillationLimit(scheme("RK4")), theirs.rk4, 1e-9);
  yield speedUp("RK4's oscillation limit, beside NodePy", ours.limit, theirs.limit, "ms");
  const { growth } = stabilityRegion(scheme("AB3"), { x: [-1, 0.5], y: [-1, 1] });
  requireAgreement("the stable area of AB3", growth.filter((value) => value <= 1).length, theirs.stable, 1e-3);
  yield speedUp("AB3's 300 × 300 region, beside NumPy on NodePy's polynomials", ours.region, theirs.region, "ms");
}
