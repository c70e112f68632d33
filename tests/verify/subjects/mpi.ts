import { hasMpi, RUNS, said } from "../../mpi/_jobs.ts";
import { atMost, same, skipped } from "../checks.ts";
import { difference, largest } from "../../_helpers.ts";

const SCRIPT = `${RUNS}
  const long = { gyre: { steps: 1000 }, surge: { until: 2 * days }, beach: { until: 30 } };
  for (const [name, end] of Object.entries(long)) {
    const [model, options] = runs[name];
    const result = await run(model, { ...options, ...end, threads: 1, snapshots: undefined });
    say([name, result.ranks, hash(new TextEncoder().encode(JSON.stringify(digest(result))))]);
  }
  const { fields } = await run(surge, { scheme: scheme("AI2*-AB3"), dt: 200, until: 12 * hours, threads: 1 });
  say(Array.from(fields.eta.values.data, (value) => value || 0));`;

export default async function* () {
  if (!hasMpi) return yield skipped("Runs over MPI ranks", "install openmpi-bin and libopenmpi-dev");
  const folder = Deno.makeTempDirSync();
  try {
    const serial = await said(folder, 0, SCRIPT, 900);
    for (const ranks of [1, 2, 3]) {
      const spread = await said(folder, ranks, SCRIPT, 900);
      for (const [k, [name, , fingerprint]] of serial.slice(0, -1).entries()) {
        const ours = `${spread[k][2]} on ${spread[k][1]}`;
        yield same(`Fields, gauges and budgets of the ${name}`, "one process", ours, `${fingerprint} on ${ranks}`);
      }
      const error = difference(spread.at(-1), serial.at(-1)) / largest(serial.at(-1));
      yield atMost(`Semi-implicit surge on ${ranks}, relative difference`, "the solver's tolerance", error, 1e-7);
    }
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
