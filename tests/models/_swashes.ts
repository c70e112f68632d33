// The SWASHES cases, whose data may not ship with the project. See tests/_shared.ts.
import { coastalFlow, Field, gridOf, planeGrid, run } from "../../mod.ts";
import { ritter, rmsError, thacker } from "./_coastal.ts";
import { numberRows } from "./_monai.ts";

/** The depth and the bed in a SWASHES file (Delestre et al. 2013). */
function swashesFields(name: string) {
  const rows = numberRows(`swashes/${name}.dat`);
  const [x, y] = [0, 1].map((column) => [...new Set(rows.map((row) => row[column]))]);
  const field = (column) =>
    new Field({
      x,
      y,
      values: rows.map((_, at) => rows[at % x.length * y.length + Math.floor(at / x.length)][column]),
    });
  return { depth: field(2), bed: field(6) };
}

async function againstFile(name: string, until: number, options): Promise<number> {
  const { depth, bed } = swashesFields(name);
  const { fields } = await run(coastalFlow(gridOf(bed), { bed, ...options(bed) }), { until, threads: 1 });
  return rmsError(fields.depth, (x, y) => depth.at(x, y));
}

/** Each SWASHES case with FullSWOF 1.07's RMS error in depth, and a function that gives ours. */
export const SWASHES = [
  ["Thacker's bowl", 9.516e-4, async () => {
    const { model, depth } = thacker(100);
    return rmsError((await run(model, { until: 13.4571, threads: 1 })).fields.depth, (x, y) => depth(x, y, 13.4571));
  }],
  ["diagonal dam break on a dry bed", 5.788e-5, async () => {
    const model = coastalFlow(planeGrid({ size: [100, 100], extent: [7.07106, 7.07106] }), {
      bed: 0,
      initial: { eta: (x, y) => (x + y) / Math.SQRT2 <= 5 ? 0.005 : 0 },
      boundaries: { west: "gradient", east: "gradient", south: "gradient", north: "gradient" },
    });
    const { fields } = await run(model, { until: 6, threads: 1 });
    return rmsError(fields.depth, (x, y) => ritter(0.005, (x + y) / Math.SQRT2 - 5.025, 6));
  }],
  ["MacDonald's jump, Manning", 2.771e-2, () =>
    againstFile("macdonald_shock_manning", 200, () => ({
      manning: 0.0328,
      initial: { eta: 2.87871 },
      boundaries: { west: { discharge: 2 }, east: { level: 2.87871 } },
    }))],
  ["MacDonald's rain, Darcy", 2.759e-3, () =>
    againstFile("macdonald_rain_darcy", 3000, (bed) => ({
      darcy: 0.093,
      rain: 0.001,
      initial: { eta: bed },
      boundaries: {
        west: { discharge: 10 },
        east: { level: 0.748324 + 1.5 * bed.at(997.5, 5) - 0.5 * bed.at(992.5, 5) },
      },
    }))],
] as const;
