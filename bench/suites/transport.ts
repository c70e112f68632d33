/** Limited advection beside PyClaw, and how the cost of the plume and of the pressure solver grows with the grid. */
import { fileURLToPath } from "node:url";
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { cases, type Model, planeGrid, run, type RunOptions, suspendedMatter, transport } from "../../mod.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";

const [SIZE, STEPS, COST] = [1024, 20, "ns per cell and step"];
const PEER = fileURLToPath(new URL("../peers/advection_pyclaw.py", import.meta.url));

const cost = (model: Model, options: RunOptions) => async (): Promise<number> =>
  1e9 / (await run(model, { threads: 1, progress: false, ...options })).speed;

/** A cloud that fills a reach with a sloping bed, in a sheared current. */
function plume(size: number): Model {
  const length = 20 * size;
  return suspendedMatter(planeGrid({ size: [size, size], extent: [length, length] }), {
    ...{
      levels: 64,
      depth: (x, y) => 10 + 5 * x * y / length ** 2,
      velocity: { x: 0.3, y: 0.1 },
      profile: { roughness: 1e-3 },
    },
    ...{ settling: 1e-3, diffusivity: 1, verticalDiffusivity: 0.01, verticalMixing: "parabolic" },
    initial: { c: (x: number, y: number, z: number) => 1 + Math.sin(x / 100 + y / 70 + z) },
    sources: [{ at: [length / 4, length / 2], rate: 10 }],
  });
}

export default async function* (): AsyncGenerator<Figure> {
  const square = transport(planeGrid({ size: [SIZE, SIZE], extent: [1, 1], periodic: [true, true] }), {
    ...{ method: "mc", velocity: { x: 1, y: 0.5 } },
    initial: { c: (x: number, y: number) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.25 ? 1 + x * y : 0 },
  });
  const python = await pythonWith("clawpack", ["clawpack==5.14.0"]);
  const theirs = JSON.parse(await capture(python, ["-B", PEER, `${SIZE}`, `${STEPS}`], { OMP_NUM_THREADS: "1" }));
  const pace = { dt: 0.8 / SIZE, steps: STEPS }, peer = theirs.seconds * 1e9 / (STEPS * SIZE ** 2);
  requireAgreement(
    "the variance",
    (await run(square, { ...pace, progress: false })).diagnostics.variance,
    theirs.variance,
    1e-12,
  );
  const ours = await bestOf(5, { native: cost(square, pace), wasm: cost(square, { ...pace, backend: "wasm" }) });
  yield speedUp(`Limited advection at ${SIZE}², one thread, beside PyClaw`, ours.native, peer, COST, 5);
  yield speedUp(`Limited advection at ${SIZE}² on wasm, beside PyClaw`, ours.wasm, peer, COST);

  const plumes = await bestOf(3, {
    small: cost(plume(64), { dt: 20, steps: 160 }),
    large: cost(plume(256), { dt: 20, steps: 10 }),
  });
  yield { name: "Plume at 64³, one thread", value: plumes.small, units: COST };
  yield {
    name: "Plume's cost per cell at 256 × 256 × 64 over that at 64³",
    value: plumes.large / plumes.small,
    units: "times",
    atMost: 1.3,
  };

  const [small, large] = [64, 256].map((size) => cases.lidDrivenCavity({ reynolds: 1000, size }));
  const cavities = await bestOf(2, { small: cost(small, { steps: 160 }), large: cost(large, { steps: 10 }) });
  yield { name: "Cavity at 64², three pressure solves a step", value: cavities.small, units: COST };
  yield {
    name: "Cavity's cost per cell at 256² over that at 64²",
    value: cavities.large / cavities.small,
    units: "times",
  };
}
