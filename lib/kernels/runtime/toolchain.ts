/** The system's C compiler, and the cache of what it has built. */
import { createHash, randomUUID } from "node:crypto";
import { isAbsolute, join } from "node:path";
import { isGranted, setting } from "../../support/mod.ts";

/** Native code cannot be had here. The message says why, and what would help. */
export class NativeUnavailable extends Error {
  constructor(override readonly cause: string, cure: string) {
    super(`${cause}; ${cure}`);
  }
}

/** A working compiler. */
export interface Toolchain {
  readonly command: string;
  readonly flags: readonly string[];
  /** Its predefined macros, which name its version and this processor's instructions. */
  readonly identity: string;
  /** The widest vectors of this processor. */
  readonly vectorBytes: number;
}

/** The code is vectorised already, so higher levels only compile more slowly. Without contraction it rounds exactly as
 * WebAssembly does. */
const FLAGS = [
  "-O1",
  "-shared",
  "-fPIC",
  "-ffp-contract=off",
  "-fno-math-errno",
  "-fno-strict-aliasing",
  "-w",
];
const LIBRARIES_KEPT = 400;

async function execute(
  command: string,
  args: readonly string[],
  input: string,
): Promise<{ ok: boolean; text: string }> {
  const child = new Deno.Command(command, { args: [...args], stdin: "piped", stdout: "piped", stderr: "piped" })
    .spawn();
  // A compiler that quits early breaks the pipe; its own message is the one to report.
  const written = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const [{ success, stdout, stderr }] = await Promise.all([child.output(), written]);
  return { ok: success, text: new TextDecoder().decode(success ? stdout : stderr) };
}

async function probe(command: string): Promise<Toolchain> {
  for (const flags of [["-march=native"], ["-mcpu=native"], []]) {
    const { ok, text } = await execute(command, [...flags, "-E", "-dM", "-x", "c", "-"], "").catch(() => {
      throw new NativeUnavailable(`the C compiler "${command}" was not found`, "install gcc or clang, or set CC");
    });
    if (!ok) continue;
    const vectorBytes = text.includes("__AVX512F__") ? 64 : text.includes("__AVX2__") ? 32 : 16;
    return { command, flags, identity: text.split("\n").sort().join("\n"), vectorBytes };
  }
  throw new NativeUnavailable(`the C compiler "${command}" does not work`, "repair it, or set CC to another");
}

const toolchains = new Map<string, Toolchain>();

/** A compiler: by default the one that `CC` names, or else `cc`. Never prompts. */
export async function findToolchain(command = setting("CC") ?? "cc"): Promise<Toolchain> {
  const missing = (["ffi", "run", "read", "write"] as const).filter((name) => !isGranted({ name }));
  if (missing.length > 0) {
    throw new NativeUnavailable(
      "permissions are missing",
      `pass ${missing.map((name) => `--allow-${name}`).join(" ")}`,
    );
  }
  if (!toolchains.has(command)) toolchains.set(command, await probe(command));
  return toolchains.get(command)!;
}

/** The user's cache folder, if there is one that nobody else can write to. Its contents are run as code. */
function privateCache(): string | undefined {
  const home = setting("HOME");
  const base = setting("XDG_CACHE_HOME") ?? (home && join(home, ".cache"));
  const root = setting("SEICHE_CACHE") ?? (base && isAbsolute(base) ? join(base, "seiche") : undefined);
  if (!root) return undefined;
  try {
    Deno.mkdirSync(join(root, "kernels"), { recursive: true, mode: 0o700 });
    const folder = join(Deno.realPathSync(root), "kernels");
    const { isDirectory, mode, uid } = Deno.lstatSync(folder);
    const own = !isGranted({ name: "sys", kind: "uid" }) || uid === Deno.uid();
    return isDirectory && own && ((mode ?? 0) & 0o077) === 0 ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** Removes the least recently used libraries. Another process may be doing the same. */
function prune(folder: string): void {
  try {
    const paths = [...Deno.readDirSync(folder)].map(({ name }) => join(folder, name));
    if (paths.length <= LIBRARIES_KEPT) return;
    const dated = paths.map((path) => ({ path, time: Number(Deno.statSync(path).mtime) })).sort((a, b) =>
      b.time - a.time
    );
    for (const { path } of dated.slice(LIBRARIES_KEPT * 0.75)) Deno.removeSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** A shared library on disk. */
export interface Library {
  readonly path: string;
  /** Removes it, if it was built outside the cache. */
  release(): void;
}

const digest = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** A cached library ends with the digest of the rest, since loading a truncated one would crash the process. */
function isIntact(path: string): boolean {
  try {
    const bytes = Deno.readFileSync(path);
    const intact = new TextDecoder().decode(bytes.subarray(-64)) === digest(bytes.subarray(0, -64));
    if (intact) Deno.utimeSync(path, new Date(), new Date());
    return intact;
  } catch {
    return false;
  }
}

/** Builds C source as a shared library, or finds it in the cache. Several processes may do this at once. */
export async function buildLibrary({ command, flags, identity }: Toolchain, source: string): Promise<Library> {
  const cache = privateCache();
  try {
    const folder = cache ?? Deno.makeTempDirSync({ prefix: "seiche-" });
    const path = join(folder, `${digest([command, ...FLAGS, identity, source].join("\n"))}.so`);
    const release = (): void => cache ? undefined : Deno.removeSync(folder, { recursive: true });
    if (isIntact(path)) return { path, release };
    const draft = `${path}.${randomUUID()}`;
    const { ok, text } = await execute(command, [...flags, ...FLAGS, "-o", draft, "-x", "c", "-", "-lm"], source);
    if (!ok) {
      release();
      throw new Error(text.trim().split("\n").slice(0, 5).join("\n"));
    }
    Deno.writeTextFileSync(draft, digest(Deno.readFileSync(draft)), { append: true });
    Deno.renameSync(draft, path);
    prune(folder);
    return { path, release };
  } catch (error) {
    throw new NativeUnavailable(
      `"${command}" could not build the kernel (${(error as Error).message})`,
      "check it, or set CC",
    );
  }
}
