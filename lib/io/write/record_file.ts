import { warn } from "../../support/mod.ts";
import { alreadyExists, exists, GrowingFile, type Mark, markOf, reaches, writeAtomically } from "./files.ts";

/** A kind of file that is a header and then records. */
export interface RecordFormat<Entry> {
  readonly header: Uint8Array;
  /** A fingerprint of all in the header that must stay the same for a file to be continued. */
  readonly layout: string;
  encode(entry: Entry): Uint8Array;
  /** For a format that counts its records: the bytes that say so, and their offset. */
  count?(records: number): [offset: number, bytes: Uint8Array];
}

/** How far a file of records had come. */
export interface Written extends Mark {
  readonly path: string;
  readonly layout: string;
  readonly records: number;
}

/** Records are held back until they make this many bytes, or have waited this many milliseconds. */
const HELD = { bytes: 1 << 16, time: 1000 };

/**
 * A file of records that is valid at every moment: a record is counted only once it is all there. Nothing on disk is
 * touched until the first record comes or `begin` is called.
 */
export class RecordFile<Entry> implements Disposable {
  #file: GrowingFile | undefined;
  #continues: boolean;
  #mark: Mark;
  #records: number;
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #flushedAt = -Infinity;

  /** @param earlier Where to go on from, if the file is still the one that was written then. */
  constructor(readonly path: string, readonly format: RecordFormat<Entry>, overwrite: boolean, earlier?: Written) {
    const present = exists(path);
    this.#continues = present && earlier?.layout === format.layout && reaches(path, earlier);
    if (present && !this.#continues && !overwrite) {
      if (earlier?.path !== path) throw alreadyExists(path);
      throw alreadyExists(
        path,
        earlier.layout === format.layout
          ? "it no longer holds what this run wrote to it, so going on would leave a gap"
          : "it was begun with other fields, gauges, parameters, scheme or step",
      );
    }
    if (!present && earlier?.path === path && earlier.records > 0) {
      warn(`${JSON.stringify(path)} is gone: it is begun again from here, without its earlier records`);
    }
    this.#mark = this.#continues ? earlier! : markOf(format.header);
    this.#records = this.#continues ? earlier!.records : 0;
  }

  /** The number of records so far. */
  get records(): number {
    return this.#records + this.#held.length;
  }

  /** Makes the file, or drops from it whatever came after the point to go on from. */
  begin(): void {
    if (this.#file) return;
    // Taking the lock first keeps a file that another run is writing from being replaced.
    if (!this.#continues && exists(this.path)) new GrowingFile(this.path)[Symbol.dispose]();
    if (!this.#continues) writeAtomically(this.path, [this.format.header]);
    this.#file = new GrowingFile(this.path);
    this.#count();
    this.#file.cut(this.#mark.length);
  }

  #count(): void {
    if (this.format.count) this.#file!.patch(...this.format.count(this.#records));
  }

  /** Adds a record. */
  add(entry: Entry): void {
    const bytes = this.format.encode(entry);
    this.#held.push(bytes);
    this.#heldBytes += bytes.length;
    if (this.#heldBytes >= HELD.bytes) this.flush();
    else this.flushIfStale();
  }

  /** Writes the records that have been held back for a while. */
  flushIfStale(): void {
    if (this.#held.length > 0 && performance.now() > this.#flushedAt + HELD.time) this.flush();
  }

  /** Writes the records that are held back. */
  flush(): void {
    const held = this.#held;
    if (held.length === 0) return;
    this.begin();
    const bytes = held.length === 1 ? held[0] : new Uint8Array(this.#heldBytes);
    if (held.length > 1) held.reduce((offset, piece) => (bytes.set(piece, offset), offset + piece.length), 0);
    this.#file!.append(bytes);
    this.#mark = markOf(bytes, this.#file!.length - bytes.length);
    this.#records += held.length;
    [this.#held, this.#heldBytes, this.#flushedAt] = [[], 0, performance.now()];
    this.#count();
  }

  /** Makes sure that the disk has every record, and says how far they go. */
  secure(): Written {
    this.flush();
    this.#file?.sync();
    return this.written;
  }

  /** How far the records in the file go. */
  get written(): Written {
    const { length, from, digest } = this.#mark;
    return { length, from, digest, path: this.path, layout: this.format.layout, records: this.#records };
  }

  [Symbol.dispose](): void {
    try {
      this.flush();
    } catch {
      // Records are still held only when the run has failed, and that error is the one to see.
    }
    this.#file?.[Symbol.dispose]();
  }
}
