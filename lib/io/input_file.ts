import { fileURLToPath } from "node:url";
import { Checks, show } from "../support/mod.ts";

/** The most values that one read may return: 2 GiB of doubles, a grid of 16384². */
export const MOST_VALUES = 2 ** 28;
/** The most points along one axis. One arc second round the globe is 1.3 million. */
export const MOST_POINTS = 2 ** 22;

/** The most samples in a series: ten a second for two months, or one a minute for a century. */
export const MOST_SAMPLES = 2 ** 26;

/** Small reads are served from a block of this many bytes. */
const BLOCK = 1 << 14;

/** A path or a `file:` URL as a path. */
export function checkedPath(check: Checks, name: string, value: unknown): string {
  const address = value instanceof URL ? value.href : value;
  if (typeof address !== "string" || address === "") {
    throw check.type(`${name} must be the path of a file, got ${show(value)}`);
  }
  if (address.startsWith("file:")) return fileURLToPath(address);
  if (/^https?:\/\//i.test(address)) throw check.range(`${name} is a web address; download the file and give its path`);
  return address;
}

/** A file open for reading at any offset. Every error about it begins with its name. */
export class InputFile implements Disposable {
  /** Makes the errors for wrong options. */
  readonly check: Checks;
  /** Its length in bytes. */
  readonly size: number;
  /** When it was last written, ms. */
  readonly modified: number | undefined;
  readonly #handle: Deno.FsFile;
  #block: Uint8Array = new Uint8Array(0);
  #blockStart = 0;

  constructor(readonly path: string) {
    this.check = new Checks(`read ${JSON.stringify(path)}`);
    try {
      this.#handle = Deno.openSync(path);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      throw new Deno.errors.NotFound(`Cannot ${this.check.action}: there is no such file`);
    }
    const { size, isDirectory, mtime } = this.#handle.statSync();
    this.size = size;
    this.modified = mtime?.getTime();
    if (isDirectory || size === 0) {
      this.#handle.close();
      throw this.malformed(isDirectory ? "it is a folder; give the path of a file in it" : "the file is empty");
    }
  }

  /** An error for content that cannot be read. */
  malformed(problem: string): SyntaxError {
    return new SyntaxError(`Cannot ${this.check.action}: ${problem}`);
  }

  /** An error for a file that ends too soon. */
  truncated(problem: string): SyntaxError {
    return this.malformed(`${problem}; the file is truncated or damaged, so fetch or write it again`);
  }

  /** Refuses a count of values that is too large to hold. */
  requireAtMost(count: number, most: number, what: string, cure = "the header is probably damaged"): void {
    if (!(count <= most)) throw this.check.range(`${what} is ${count}, above the limit of ${most}; ${cure}`);
  }

  /** Fills an array from an offset. */
  readInto(target: Uint8Array, offset: number): void {
    if (offset + target.length > this.size) {
      throw this.truncated(`bytes up to ${offset + target.length} are needed, but there are only ${this.size}`);
    }
    if (target.length >= BLOCK) return this.#fill(target, offset);
    if (offset < this.#blockStart || offset + target.length > this.#blockStart + this.#block.length) {
      this.#fill(this.#block = new Uint8Array(Math.min(BLOCK, this.size - offset)), this.#blockStart = offset);
    }
    target.set(this.#block.subarray(offset - this.#blockStart, offset - this.#blockStart + target.length));
  }

  /** The bytes from an offset, fewer than asked for where the file ends first. */
  bytes(offset: number, length: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    if (bytes.length > 0) this.readInto(bytes, offset);
    return bytes;
  }

  #fill(target: Uint8Array, offset: number): void {
    this.#handle.seekSync(offset, Deno.SeekMode.Start);
    for (let done = 0; done < target.length;) {
      const count = this.#handle.readSync(target.subarray(done));
      if (count === null) throw this.truncated("it shrank while it was being read");
      done += count;
    }
  }

  [Symbol.dispose](): void {
    this.#handle.close();
  }
}
