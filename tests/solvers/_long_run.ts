// A script as a user would write it, which starts or resumes. Arguments: a folder, and the number of steps.
import { leapfrog, raw, run } from "../../mod.ts";
import { basin } from "./_basin.ts";

export function longRun(folder: string, steps: number, progress = undefined) {
  return run(basin(), {
    ...{ scheme: leapfrog({ filter: raw({ nu: 0.2, alpha: 0.53 }) }), dt: 0.7, steps, backend: "reference", progress },
    ...{ gauges: { pier: [500, 500] }, means: { fields: ["eta"] } },
    output: { path: `${folder}/fields.nc`, every: 2, gauges: `${folder}/gauges.csv` },
    checkpoint: { path: `${folder}/run.ckpt`, every: 5 },
  });
}

if (import.meta.main) {
  console.log("running");
  await longRun(Deno.args[0], Number(Deno.args[1])).catch((error) => {
    console.log(`${error.message} (at step ${error.lastGood?.step})`);
    Deno.exit(1);
  });
}
