/** Writing that leaves a usable file behind, whenever the process dies or the disk fills. */
import { dirname } from "node:path";
import { digest } from "../../support/mod.ts";
import { InputFile } from "../input_file.ts";

/** Whether something is at a path. */
export function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

/** The error for a file that is in the way. */
export function alreadyExists(path: string, problem = "it already exists"): Error {
  return new Deno.errors.AlreadyExists(
    `Cannot write ${JSON.stringify(path)}: ${problem}; choose another path, or pass overwrite: true to replace it`,
  );
}

/** Runs an action on a file, and names the file and the cause if the system refuses. */
function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable || !(cause instanceof Error)) throw cause;
    throw new Error(`Cannot write ${JSON.stringify(path)}: ${cause.message.replace(/: \w+ '.*/, "")}`, { cause });
  }
}

function writeAt(handle: Deno.FsFile, offset: number, pieces: Iterable<Uint8Array>): number {
  handle.seekSync(offset, Deno.SeekMode.Start);
  for (const piece of pieces) {
    for (let done = 0; done < piece.length;) done += handle.writeSync(piece.subarray(done));
    offset += piece.length;
  }
  return offset;
}

/** Opens a file that no other run is writing. Locks on Windows would keep readers out too. */
function openAlone(path: string): Deno.FsFile {
  const handle = Deno.openSync(path, { write: true, create: true });
  let free = true;
  try {
    free = Deno.build.os === "windows" || handle.tryLockSync(true);
  } catch {
    // Some network file systems have no locks.
  }
  if (free) return handle;
  handle.close();
  throw new Error("another run is writing it; stop that one, or choose another path");
}

function syncFolder(folder: string): void {
  try {
    using handle = Deno.openSync(folder);
    handle.syncSync();
  } catch {
    // Not every system can, and the rename stands without it.
  }
}

/** Puts a whole file in place, or else leaves what was there. Missing folders are made. */
export function writeAtomically(path: string, pieces: Iterable<Uint8Array>): void {
  writing(path, () => {
    const present = exists(path);
    const target = present ? Deno.realPathSync(path) : path;
    if (present && !Deno.statSync(target).isFile) throw new Error("it is no ordinary file; give the path of one");
    if (!present) Deno.mkdirSync(dirname(path), { recursive: true });
    const partial = `${target}.partial`;
    using handle = openAlone(partial);
    try {
      handle.truncateSync(writeAt(handle, 0, pieces));
      handle.syncSync();
      Deno.renameSync(partial, target);
    } catch (error) {
      Deno.removeSync(partial);
      throw error;
    }
    syncFolder(dirname(target));
  });
}

/** How far a growing file had come, with enough of its end to know it again. */
export interface Mark {
  /** In bytes. */
  readonly length: number;
  /** Where the bytes begin that `digest` covers; they run to `length`. */
  readonly from: number;
  readonly digest: string;
}

/** A mark covers this many bytes at most. */
const MARKED = 1 << 16;
/** The first bytes are left out of a mark, since a NetCDF file keeps its count of records there. */
const UNMARKED = 8;

/** The mark of a file that would end with some bytes, at an offset. */
export function markOf(bytes: Uint8Array, offset = 0): Mark {
  const length = offset + bytes.length;
  const from = Math.min(length, Math.max(offset, UNMARKED, length - MARKED));
  return { length, from, digest: digest([bytes.subarray(from - offset)]) };
}

/** Whether a file holds what it held when it was marked. */
export function reaches(path: string, mark: Mark): boolean {
  const { size, isFile } = Deno.statSync(path);
  if (!isFile || size < mark.length) return false;
  using file = new InputFile(path);
  return digest([file.bytes(mark.from, mark.length - mark.from)]) === mark.digest;
}

/** A file that grows by whole pieces. A piece that does not fit is taken back. */
export class GrowingFile implements Disposable {
  readonly #handle: Deno.FsFile;
  #length: number;

  /** Opens a file that is already there, to go on at its end. */
  constructor(readonly path: string) {
    this.#handle = writing(path, () => openAlone(path));
    this.#length = this.#handle.statSync().size;
  }

  /** In bytes. */
  get length(): number {
    return this.#length;
  }

  /** Adds bytes at the end. */
  append(bytes: Uint8Array): void {
    writing(this.path, () => {
      try {
        this.#length = writeAt(this.#handle, this.#length, [bytes]);
      } catch (error) {
        this.#handle.truncateSync(this.#length);
        throw error;
      }
    });
  }

  /** Replaces bytes that are already there. */
  patch(offset: number, bytes: Uint8Array): void {
    writing(this.path, () => writeAt(this.#handle, offset, [bytes]));
  }

  /** Drops all but the first bytes. */
  cut(length: number): void {
    writing(this.path, () => this.#handle.truncateSync(this.#length = length));
  }

  /** Waits until the disk has everything. */
  sync(): void {
    writing(this.path, () => this.#handle.syncDataSync());
  }

  [Symbol.dispose](): void {
    this.#handle.close();
  }
}
