// Real MPI jobs on this machine.
import { join } from "node:path";

const found = (command) => {
  try {
    return new Deno.Command(command, { args: ["--version"] }).outputSync().success;
  } catch {
    return false;
  }
};

export const hasMpi = found("mpirun") && found("mpicc");

/** A test that needs MPI and a scratch folder, and says so when it is skipped. */
export function mpiTest(name, test) {
  Deno.test({
    name: hasMpi ? name : `${name} [skipped: install openmpi-bin and libopenmpi-dev]`,
    ignore: !hasMpi,
    async fn() {
      const folder = Deno.makeTempDirSync();
      try {
        await test(folder);
      } finally {
        Deno.removeSync(folder, { recursive: true });
      }
    },
  });
}

const PREAMBLE = `
import * as seiche from ${JSON.stringify(new URL("../../mod.ts", import.meta.url).href)};
import { createHash } from "node:crypto";
Object.assign(globalThis, seiche);
const rank = Number(Deno.env.get("OMPI_COMM_WORLD_RANK") ?? 0);
const NORTH_SEA = new URL(${JSON.stringify(new URL("../../data/north_sea.nc", import.meta.url).href)});
const hash = (values) => createHash("sha256").update(Float64Array.from(values, (value) => value === value ? value + 0 : 1e300)).digest("hex").slice(0, 16);
const each = (record, read) => Object.fromEntries(Object.entries(record).map(([name, value]) => [name, read(value)]));
/** Everything that a run computed, in a few characters. */
const digest = ({ step, time, fields, gauges, diagnostics, snapshots }) => ({
  step, time, diagnostics,
  fields: each(fields, (field) => hash(field.values.data)),
  gauges: each(gauges, (series) => hash(series.values)),
  snapshots: snapshots.map(({ fields }) => each(fields, (field) => hash(field.values.data))),
});
const say = (value) => rank === 0 && console.log(JSON.stringify(value));
`;

/**
 * Runs a script on so many ranks, or without mpirun for 0. The library's exports are in its scope, with `rank`, `digest`
 * and `say`. A job that hangs is ended, and then fails.
 */
export async function job(folder, ranks, script, seconds = 240) {
  const path = join(folder, `job_${crypto.randomUUID()}.ts`);
  Deno.writeTextFileSync(path, PREAMBLE + script);
  const deno = [Deno.execPath(), "run", "--quiet", "--no-config", "-A", path];
  const local = [
    "--oversubscribe",
    "--bind-to",
    "none",
    "--mca",
    "btl",
    "^tcp,openib",
    "--mca",
    "mpi_yield_when_idle",
    "1",
  ];
  const asRoot = Deno.uid() === 0 ? ["--allow-run-as-root"] : [];
  const [command, ...args] = ranks === 0 ? deno : ["mpirun", ...asRoot, ...local, "-n", String(ranks), ...deno];
  const signal = AbortSignal.timeout(1000 * seconds);
  const { code, stdout, stderr } = await new Deno.Command(command, {
    args,
    cwd: folder,
    stdin: "null",
    signal,
    env: { NO_COLOR: "1" },
  }).output();
  const [out, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (signal.aborted) throw new Error(`The job on ${ranks} ranks hung:\n${out}${errors}`);
  return {
    code,
    errors,
    said: out.split("\n").filter((line) => /^[[{"\d]/.test(line)).map((line) => JSON.parse(line)),
  };
}

/** What a job that must succeed said. */
export async function said(folder, ranks, script, seconds?) {
  const { code, errors, said } = await job(folder, ranks, script, seconds);
  if (code !== 0) throw new Error(`The job on ${ranks} ranks failed:\n${errors}`);
  return said;
}

/** Script text that defines a few models, and `runs`: each with the options of a short run. */
export const RUNS = `
  const bed = (await readGrid(NORTH_SEA)).crop({ x: [-4, 9], y: [51, 60] });
  const surge = shallowWater(gridOf(bed), { bed, windStress: { x: 0.6, y: -1 }, boundaries: { north: "radiation" } });
  const beach = coastalFlow(planeGrid({ size: [40, 150], extent: [4, 15] }), {
    bed: (x, y) => y / 12 - 1 + 0.05 * Math.sin(3 * x), manning: 0.02, initial: { eta: (x, y) => 0.3 * Math.exp(-((y - 8) ** 2)) },
  });
  // Its bands are thinner than its borders, which wrap round.
  const torus = pde(planeGrid({ size: [11, 7], extent: [11, 7], periodic: [true, true], land: (x, y) => x < 2 && y < 2 }), {
    fields: { c: "centre" },
    parameters: { k: (x, y) => 1 + Math.sin(x * y) / 2, source: (x, y, t) => Math.sin(x + y * t) },
    equations: "dt(c) = div(k * dx(c), k * dy(c)) + source + shift(c, 1, -2) / 9",
  });
  const runs = {
    gyre: [cases.doubleGyre({ size: [40, 400] }), { steps: 30, threads: 2, gauges: { A: [1e5, 192e4] }, snapshots: { every: 900 } }],
    surge: [surge, { scheme: leapfrog({ filter: raw({ nu: 0.1, alpha: 0.53 }) }), until: 1200, gauges: { Cuxhaven: [8.5, 53.95] } }],
    beach: [beach, { until: 1.5, gauges: { A: [2, 7.5], B: { at: [2, 5], field: "speed" } } }],
    torus: [torus, { dt: 0.05, steps: 20, backend: "wasm", gauges: { seam: [5, 6.9] }, means: {} }],
  };`;
