/** What the process may do and where it runs, found without ever raising a permission prompt. */
import { cpus } from "node:os";

/** Whether a permission is already granted. */
export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  try {
    return Deno.permissions.querySync(permission).state === "granted";
  } catch {
    return false;
  }
}

/** An environment variable, or `undefined` when it is unset, empty or may not be read. */
export function setting(name: string): string | undefined {
  return isGranted({ name: "env", variable: name }) ? Deno.env.get(name) || undefined : undefined;
}

/** Whether this code runs in the Jupyter kernel. */
export function inNotebook(): boolean {
  try {
    return Deno.jupyter !== undefined;
  } catch {
    return false;
  }
}

/** The name of a thread that runs members of a sweep. */
export const MEMBER_THREAD = "seiche sweep member";

/** Whether this code runs as one of several members of a sweep. */
export function inSweep(): boolean {
  return (globalThis as { name?: string }).name === MEMBER_THREAD;
}

/** How many cores a job may fill unless it is told otherwise. */
export function coresToUse(): number {
  const neighbours = launch()?.neighbours ?? 1;
  // A rank that is bound to some cores sees only those, and one that is not must share the machine's.
  const share = neighbours > 1 && isGranted({ name: "sys", kind: "cpus" }) ? cpus().length / neighbours : Infinity;
  return inSweep() ? 1 : Math.max(1, Math.floor(Math.min(navigator.hardwareConcurrency, share)));
}

/** The variables in which Open MPI, MPICH and Slurm give a process its rank, the job's size and the ranks on its machine. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE"],
  ["PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS"],
  ["PMIX_RANK", "SLURM_STEP_NUM_TASKS", "SLURM_NTASKS_PER_NODE"],
];

/** This process's place in an MPI job of several, as the launcher gives it. */
export function launch(): { rank: number; size: number; neighbours: number } | undefined {
  for (const names of LAUNCHERS) {
    const [rank, size, neighbours] = names.map((name) => Number(setting(name)));
    if (rank >= 0 && size > 1) return { rank, size, neighbours: neighbours || 1 };
  }
}

/** Whether this process speaks for its job: it is alone, or the first of its MPI ranks. */
export function isFirstRank(): boolean {
  return !launch()?.rank;
}
