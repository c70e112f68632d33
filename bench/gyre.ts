/** The gyre that the benchmarks share, here and in each peer: Sadourny's flux, the Laplacian squared, no slip, RK4. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { capture, environmentFolder, pythonWith } from "../lib/cli/python.ts";
import { cases, type Model, run, type RunOptions } from "../mod.ts";
import { requireAgreement } from "./figures.ts";

/** A size and a number of steps. */
export interface Workload {
  readonly n: number;
  /** For a band of the basin in place of all of it. Peers take no bands. */
  readonly rows?: number;
  readonly steps: number;
}

/** Runs a workload once, and returns its cost in nanoseconds per cell and step. */
export type Contender = () => Promise<number>;

const timeStep = (n: number): number => 95 * 512 / n;
const hyperviscosity = (n: number): number => 540 * 128 / n * (3840e3 / n) ** 2;
const peerFile = (name: string): string => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

/** The model on n × n cells, or on fewer rows of them. */
export function benchmarkGyre(n: number, rows: number = n): Model {
  const form = {
    advection: "sadourny",
    mixing: "laplacian-squared",
    wallStencil: "one-point",
    slip: 2,
    drag: 0,
  } as const;
  return cases.doubleGyre({
    size: [n, rows],
    extent: [3840e3, 3840e3 * rows / n],
    ...form,
    windProfile: "printed",
    windDivisor: "H",
    hyperviscosity: hyperviscosity(n),
  });
}

/** The options that run a workload, by default natively on one thread. */
export function gyreOptions({ n, steps }: Workload, options: RunOptions = {}): RunOptions {
  return { dt: timeStep(n), steps, backend: "native", threads: 1, progress: false, ...options };
}

/** Seiche's stepping. */
export function ours(workload: Workload, options: RunOptions = {}): Contender {
  const model = benchmarkGyre(workload.n, workload.rows);
  return async () => 1e9 / (await run(model, gyreOptions(workload, options))).speed;
}

/** A program that prints its stepping time and two energies, which must be ours. */
async function peer(workload: Workload, command: string[], env: Record<string, string>): Promise<Contender> {
  const { n, steps } = workload;
  const { diagnostics } = await run(benchmarkGyre(n), gyreOptions(workload, { threads: undefined }));
  const args = [...command.slice(1), ...[n, steps, timeStep(n), hyperviscosity(n)].map(String)];
  return async () => {
    const [seconds, kinetic, potential] = (await capture(command[0], args, env)).trim().split(/\s+/).map(Number);
    requireAgreement("the kinetic energy", diagnostics.kineticEnergy, kinetic, 1e-9);
    requireAgreement("the potential energy", diagnostics.potentialEnergy, potential, 1e-9);
    return 1e9 * seconds / (n * n * steps);
  };
}

const built = new Set<string>();

/** The Fortran, built with OpenMP only where it is to use threads. */
export async function fortran(workload: Workload, threads = 1): Promise<Contender> {
  const folder = environmentFolder("fortran");
  const program = join(folder, threads > 1 ? "gyre_openmp" : "gyre");
  if (!built.has(program)) {
    Deno.mkdirSync(folder, { recursive: true });
    const flags = ["-O3", "-march=native", ...threads > 1 ? ["-fopenmp"] : []];
    await capture("gfortran", [...flags, "-J", folder, "-o", program, peerFile("gyre.f90")]);
    built.add(program);
  }
  return peer(workload, [program], { OMP_NUM_THREADS: String(threads), OMP_PROC_BIND: "true" });
}

/** Devito, with OpenMP where it is to use threads. */
export async function devito(workload: Workload, threads = 1): Promise<Contender> {
  const env = { DEVITO_LANGUAGE: threads > 1 ? "openmp" : "C", DEVITO_ARCH: "gcc", OMP_NUM_THREADS: String(threads) };
  return peer(workload, [await pythonWith("devito", ["devito"]), "-B", peerFile("gyre_devito.py")], env);
}

/** NumPy, which has one thread. */
export async function numpy(workload: Workload): Promise<Contender> {
  return peer(workload, [await pythonWith("devito", ["devito"]), "-B", peerFile("gyre_numpy.py")], {});
}
