/** What the process may do and where it runs, found without ever raising a permission prompt. */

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
  return inSweep() ? 1 : navigator.hardwareConcurrency;
}
