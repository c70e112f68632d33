/** Fourth-order elastic waves beside Devito, the price of the absorbing layers, and that of the monitor. */
import { fileURLToPath } from "node:url";
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { cases, elasticWaves, leapfrog, type Model, planeGrid, raw, run, type RunOptions } from "../../mod.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";

const [SIZE, STEPS, COST] = [1024, 200, "ns per cell and step"];
const PEER = fileURLToPath(new URL("../peers/elastic.py", import.meta.url));

/** A pulse of pressure in rock whose speeds differ in every cell. */
function rock(absorbing: number): Model {
  return elasticWaves(planeGrid({ size: [SIZE, SIZE], extent: [10 * SIZE, 10 * SIZE] }), {
    material: { vp: (x, y) => 4000 + 1000 * slope(x, y), vs: (x, y) => 2300 + 500 * slope(x, y), density: 2500 },
    absorbing,
    initial: { sxx: pulse, syy: pulse },
  });
}

const slope = (x: number, y: number): number => x * y / (10 * SIZE) ** 2;
const pulse = (x: number, y: number): number =>
  1e6 * Math.exp(-((x / (10 * SIZE) - 0.5) ** 2 + (y / (10 * SIZE) - 0.5) ** 2) / 0.01 ** 2);

const cost = async (model: Model, options: RunOptions): Promise<number> =>
  1e9 / (await run(model, { threads: 1, progress: false, ...options })).speed;

export default async function* (): AsyncGenerator<Figure> {
  const [python, model] = [await pythonWith("devito", ["devito"]), rock(0)];
  for (const [precision, type] of [["double", "float64"], ["single", "float32"]] as const) {
    for (const threads of [1, 2]) {
      const env = { DEVITO_LANGUAGE: threads > 1 ? "openmp" : "C", DEVITO_ARCH: "gcc", OMP_NUM_THREADS: `${threads}` };
      // The peer takes the best of three runs.
      const theirs = JSON.parse(await capture(python, ["-B", PEER, `${SIZE}`, `${STEPS}`, type], env));
      const { ours } = await bestOf(3, {
        ours: async () => {
          const { diagnostics, speed } = await run(model, {
            dt: 1e-3,
            steps: STEPS,
            threads,
            precision,
            progress: false,
          });
          requireAgreement("the kinetic energy", diagnostics.kineticEnergy, theirs.kineticEnergy, 1e-5);
          return 1e9 / speed;
        },
      });
      const name = `${SIZE}², ${precision}, ${threads === 1 ? "one thread" : "two threads"}, beside Devito`;
      yield speedUp(name, ours, theirs.seconds * 1e9 / SIZE ** 2, COST, 1);
    }
  }
  const absorbed = rock(20);
  const { layers } = await bestOf(2, { layers: () => cost(absorbed, { dt: 1e-3, steps: STEPS / 2 }) });
  yield { name: `${SIZE}², double, one thread, with absorbing layers`, value: layers, units: COST };

  const watched: [string, Model, RunOptions][] = [
    [`elastic waves, ${SIZE}², ${STEPS} steps`, model, { dt: 1e-3, steps: STEPS }],
    ["the discontinuous grid, 5000 steps", cases.discontinuousGrid().model, { dt: 1e-3, steps: 5000 }],
    ["a 64² gyre, 10000 steps", cases.doubleGyre({ size: 64 }), {
      scheme: leapfrog({ filter: raw({ nu: 0.2, alpha: 0.53 }) }),
      steps: 10000,
    }],
  ];
  for (const [name, subject, options] of watched) {
    const { on, off } = await bestOf(4, {
      on: () => cost(subject, { ...options, monitor: true }),
      off: () => cost(subject, options),
    });
    yield { name: `the monitor on ${name}`, value: 100 * (on / off - 1), units: "% more", atMost: 5 };
  }
}
