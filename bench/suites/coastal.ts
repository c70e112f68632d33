/** `coastalFlow` beside the Fortran gyre, PyClaw and ANUGA, on one thread. */
import { fileURLToPath } from "node:url";
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { coastalFlow, type CoastalFlowOptions, planeGrid, run, Series, skill } from "../../mod.ts";
import { hasShared, sharedData } from "../../tests/_shared.ts";
import { monai, MONAI_GAUGES } from "../../tests/models/_monai.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";
import { fortran } from "../gyre.ts";

const COST = "ns per cell and step";

/** What a Python peer prints on its last line. */
async function peer<T>(python: string, script: string, ...args: (string | number)[]): Promise<T> {
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  const printed = await capture(python, [path, ...args.map(String)], { OMP_NUM_THREADS: "1" });
  return JSON.parse(printed.trim().split("\n").at(-1)!);
}

async function* damBreak(): AsyncGenerator<Figure> {
  const [n, until] = [512, 0.1];
  const python = await pythonWith("clawpack", ["numpy", "clawpack"]);
  const grid = planeGrid({ size: [n, n], extent: [5, 5], origin: [-2.5, -2.5] });
  const eta = (x: number, y: number): number => Math.hypot(x, y) < 0.5 ? 2 : 1;
  const ours = (options: Pick<CoastalFlowOptions, "bed" | "records">) => {
    const model = coastalFlow(grid, { ...options, initial: { eta } });
    return () => run(model, { until, threads: 1, progress: false });
  };
  // A level bed, which is all that the peer's solver takes, needs a third fewer operations than an uneven one.
  const [bare, recording] = [ours({ bed: 0, records: false }), ours({ bed: (x, y) => 0.05 * x * y })];
  const claw = () => peer<{ steps: number; seconds: number; row: number[] }>(python, "dam_break_pyclaw.py", n, until);
  const [own, theirs] = [await bare(), await claw()];
  const gap = theirs.row.reduce((sum, depth, i) => sum + Math.abs(own.fields.depth.values.get(n / 2, i) - depth), 0);
  const wave = theirs.row.reduce((sum, depth) => sum + Math.abs(depth - 1), 0);
  requireAgreement("the wave along a diameter", wave + gap, wave, 0.02);

  const cost = await bestOf(3, {
    bare: async () => 1e9 / (await bare()).speed,
    recording: async () => 1e9 / (await recording()).speed,
    claw: async () => 1e9 * (await claw()).seconds / (theirs.steps * n * n),
    gyre: await fortran({ n, steps: 30 }),
  });
  yield speedUp("A step at 512², beside an RK4 step of the Fortran gyre", cost.bare, cost.gyre, COST, 1);
  yield speedUp("The same over an uneven bed, with records", cost.recording, cost.gyre, COST, 1);
  yield speedUp("A step at 512², beside PyClaw", cost.bare, cost.claw, COST, 8);
  // Splitting the axes lets PyClaw take steps nearly twice as long.
  yield speedUp("The whole dam break, beside PyClaw", cost.bare * own.step, cost.claw * theirs.steps, "ns per cell");
}

async function* monaiValley(): AsyncGenerator<Figure> {
  const python = await pythonWith("anuga", ["anuga"]);
  const theirs = await peer<{ seconds: number; time: number[]; levels: number[][] }>(
    python,
    "monai_anuga.py",
    sharedData("tsunami/monai"),
  );
  const names = Object.keys(MONAI_GAUGES);
  const anuga = Object.fromEntries(
    names.map((name, k) => [name, new Series({ time: theirs.time, values: theirs.levels.map((row) => row[k]) })]),
  );
  const meanError = (records: Readonly<Record<string, Series>>, measured: Record<string, Series>): number =>
    names.reduce((sum, name) => sum + 1000 * skill(records[name], measured[name]).meanAbsolute, 0) / names.length;

  // Much of the error is the tank's own noise, which even a poor grid matches, so the peaks must agree too.
  for (const coarseness of [3, 2, 1]) {
    const { model, measured } = await monai(coarseness, { manning: 0.0025 });
    const ours = () => run(model, { until: 22.5, gauges: MONAI_GAUGES, threads: 1, progress: false });
    const { gauges } = await ours();
    const [error, target] = [meanError(gauges, measured), meanError(anuga, measured)];
    if (error > target && coarseness > 1) continue;
    for (const name of names) {
      requireAgreement(
        `the peak at gauge ${name}`,
        Math.max(...gauges[name].values),
        Math.max(...anuga[name].values),
        0.1,
      );
    }
    const note = "the target is the error of ANUGA";
    yield {
      name: `Monai on ${14 * coarseness} mm cells, mean gauge error`,
      value: error,
      units: "mm",
      atMost: Number(target.toPrecision(4)),
      note,
    };
    const { whole } = await bestOf(3, { whole: async () => (await ours()).elapsed });
    return yield speedUp(
      "Monai to that error, the whole call, beside ANUGA's stepping",
      whole,
      theirs.seconds,
      "s",
      10,
    );
  }
}

export default async function* (): AsyncGenerator<Figure> {
  yield* damBreak();
  if (hasShared) yield* monaiValley();
  else console.warn("Monai is skipped: set SEICHE_SHARED to the data folder");
}
