/** `coastalFlow` on triangles beside ANUGA, and how its cost grows with the mesh. All on one thread. */
import { fileURLToPath } from "node:url";
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { geometryOf, valuesOf } from "../../lib/grids/mod.ts";
import { coastalFlow, type Model, run, type RunOptions, type TriangleMesh, triangleMesh } from "../../mod.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";

const COST = "ns per triangle and step";
const PEER = fileURLToPath(new URL("../peers/mesh_anuga.py", import.meta.url));
const [SIDE, MANNING] = [1000, 0.02];

const bed = (x: number, y: number): number => -10 + 11 * x / SIDE + 0.5 * Math.sin(y / 80);
const eta = (x: number, y: number): number => Math.exp(-((Math.hypot(x - 600, y - 500) / 100) ** 2));
const beach = (mesh: TriangleMesh): Model =>
  coastalFlow(mesh, { bed, manning: MANNING, initial: { eta }, records: false });

const cost = (model: Model, options: RunOptions) => async (): Promise<number> =>
  1e9 / (await run(model, { threads: 1, progress: false, ...options })).speed;

async function* besideAnuga(): AsyncGenerator<Figure> {
  const [python, until, path] = [await pythonWith("anuga", ["anuga"]), 20, await Deno.makeTempFile()];
  const mesh = triangleMesh({ shape: [[0, 0], [SIDE, 0], [SIDE, SIDE], [0, SIDE]], spacing: 9 });
  const [model, [x, y]] = [beach(mesh), geometryOf(mesh).centres];
  const [first, last] = [await run(model, { steps: 0 }), await run(model, { until, progress: false })];
  const [before, after] = [first, last].map(({ fields }) => valuesOf(fields.depth));
  const lists = {
    x: mesh.x,
    y: mesh.y,
    triangles: mesh.triangles,
    bed: x.map((east, k) => bed(east, y[k])),
    depth: before,
  };
  const given = Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, [...values]]));
  await Deno.writeTextFile(path, JSON.stringify({ ...given, manning: MANNING, until }));
  const ours = await bestOf(3, { native: cost(model, { until }), wasm: cost(model, { until, backend: "wasm" }) });
  try {
    // DE0, its default, is of first order in time and has one stage, as ours has. DE1 is of second order, with two.
    for (const algorithm of ["DE0", "DE1"]) {
      const printed = await capture(python, [PEER, path, algorithm], { OMP_NUM_THREADS: "1" });
      const theirs: { steps: number; seconds: number; depth: number[] } = JSON.parse(
        printed.trim().split("\n").at(-1)!,
      );
      const [wave, gap] = [before, theirs.depth].map((other) =>
        after.reduce((sum, h, k) => sum + Math.abs(h - other[k]), 0)
      );
      requireAgreement("the change in depth", wave + gap, wave, 0.05);
      const [peer, name] = [theirs.seconds * 1e9 / (theirs.steps * mesh.triangleCount), `ANUGA's ${algorithm}`];
      yield speedUp(`A step on ${mesh.triangleCount} triangles, beside ${name}`, ours.native, peer, COST, 3);
      yield speedUp(`The same on wasm, beside ${name}`, ours.wasm, peer, COST);
      yield speedUp(`The whole run, beside ${name}`, ours.native * last.step, peer * theirs.steps, "ns per triangle");
    }
  } finally {
    await Deno.remove(path);
  }
}

export default async function* (): AsyncGenerator<Figure> {
  yield* besideAnuga();
  const [small, large] = [71, 707].map((size) => beach(triangleMesh({ size: [size, size], extent: [SIDE, SIDE] })));
  const costs = await bestOf(2, { small: cost(small, { steps: 2000 }), large: cost(large, { steps: 20 }) });
  yield { name: "A step on 1e4 triangles", value: costs.small, units: COST };
  yield {
    name: "Cost per triangle at 1e6 over that at 1e4",
    value: costs.large / costs.small,
    units: "times",
    atMost: 1.5,
  };
}
