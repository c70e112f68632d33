/** Long steps: the Helmholtz solver as the grid is refined, the North Sea beside RK4, and the sphere. */
import { cases, days, run, scheme, stableTimeStep } from "../../mod.ts";
import { gaugeError, iterationsOnShelf, shelf, surge } from "../shelf.ts";
import { type Figure, speedUp } from "../figures.ts";

const DT = 400;

export default async function* (): AsyncGenerator<Figure> {
  const counts: number[] = [];
  for (const size of [128, 256, 512, 1024]) {
    // The step stays as it is, so the Courant number grows with the grid.
    const iterations = await iterationsOnShelf(size);
    counts.push(iterations);
    yield { name: `Multigrid iterations on the shelf at ${size}²`, value: iterations, units: "iterations" };
  }
  yield { name: "Iterations at 1024² over those at 128²", value: counts[3] / counts[0], units: "times", atMost: 2 };

  const model = await shelf();
  yield {
    name: "North Sea, the long step over the limit of RK4",
    value: DT / stableTimeStep(model),
    units: "times",
    atLeast: 10,
  };
  const timed = async (options: object) => {
    await surge(model, { ...options, until: 4 * DT });
    return await surge(model, options);
  };
  const explicit = await timed({});
  for (const name of ["AI2*-AB3", "Leendertse"]) {
    const result = await timed({ scheme: scheme(name), dt: DT });
    yield speedUp(`North Sea for two days, ${name} beside RK4`, result.elapsed, explicit.elapsed, "s");
    const value = 100 * gaugeError(explicit, result);
    yield { name: `North Sea, ${name}, largest gauge error over the peak`, value, units: "%", atMost: 3 };
  }

  const began = performance.now();
  const { step } = await run(cases.williamson({ test: 5, size: 144 }), { until: 15 * days, progress: false });
  const value = (performance.now() - began) / 1000;
  yield {
    name: "Williamson's test 5, 15 days at 144×72, the whole call",
    value,
    units: "s",
    atMost: 30,
    note: `${step} steps`,
  };
}
