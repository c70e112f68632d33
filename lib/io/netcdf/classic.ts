/**
 * The classic, 64-bit offset and 64-bit data formats. Only the header and the blocks asked for are read, which the
 * readers on npm cannot do: they take the whole file as one buffer.
 */
import { show } from "../../support/mod.ts";
import { type InputFile, MOST_VALUES } from "../input_file.ts";
import { decodeText } from "../text/lines.ts";
import { type Attributes, type Dataset, type Numbers, type TypeName, type Variable, volume } from "./dataset.ts";
import { padded, type StoredType, swapBytes, TAGS, TYPES } from "./encoding.ts";

/** The most entries in a list of the header, the most bytes in a name or attribute, and the most dimensions. */
const MOST = { entries: 2 ** 17, name: 1024, attribute: 2 ** 26, rank: 64 };

const textIn = (bytes: Uint8Array): string => decodeText(bytes).replace(/\0[^]*/, "");

/** Walks through a header. */
class HeaderReader {
  offset = 4;

  constructor(readonly file: InputFile, readonly version: number) {}

  bytes(length: number): Uint8Array<ArrayBuffer> {
    if (this.offset + length > this.file.size) throw this.file.truncated(`it ends inside its header`);
    const bytes = this.file.bytes(this.offset, length);
    this.offset += padded(length);
    return bytes;
  }

  integer(wide = this.version === 5): number {
    const view = new DataView(this.bytes(wide ? 8 : 4).buffer);
    return wide ? Number(view.getBigUint64(0)) : view.getUint32(0);
  }

  count(most: number, what: string): number {
    const count = this.integer();
    this.file.requireAtMost(count, most, what);
    return count;
  }

  name(): string {
    return textIn(this.bytes(this.count(MOST.name, `the length of the name at byte ${this.offset}`)));
  }

  type(owner: string): StoredType {
    const code = this.integer(false);
    if (code >= 1 && code <= (this.version === 5 ? 11 : 6)) return TYPES[code - 1];
    throw this.file.malformed(`${show(owner)} has the unknown type ${code}; the header is damaged`);
  }

  list<T>(kind: keyof typeof TAGS, entry: () => T): T[] {
    const [at, tag] = [this.offset, this.integer(false)];
    const length = this.count(MOST.entries, `the number of ${kind}s`);
    if (tag === TAGS[kind] || (tag === 0 && length === 0)) return Array.from({ length }, entry);
    throw this.file.malformed(`no list of ${kind}s begins at byte ${at}; the header is damaged`);
  }

  attributes(): Attributes {
    return new Map(this.list("attribute", (): [string, string | Numbers] => {
      const name = this.name();
      const type = this.type(name);
      const bytes = this.bytes(type.width * this.count(MOST.attribute, `the length of attribute ${show(name)}`));
      return [name, type.name === "char" ? textIn(bytes) : type.view(swapBytes(bytes, type.width).buffer)];
    }));
  }
}

/** A variable of a classic file, and where its values lie. */
class ClassicVariable implements Variable {
  readonly name: string;
  readonly type: TypeName;
  readonly dimensions: string[];
  readonly shape: number[];
  readonly attributes: Attributes;
  /** The offset of its first value. */
  readonly begin: number;
  /** Whether its first dimension is the unlimited one. */
  readonly inRecords: boolean;
  /** The bytes of all its values, or of those in one record. */
  readonly length: number;
  /** The bytes from one record to the next. */
  recordLength = 0;
  readonly #stored: StoredType;
  readonly #file: InputFile;

  constructor(header: HeaderReader, known: readonly { name: string; length: number }[]) {
    const file = this.#file = header.file;
    const name = this.name = header.name();
    const dimensions = Array.from({ length: header.count(MOST.rank, `the rank of ${show(name)}`) }, (_, position) => {
      const dimension = known[header.integer()];
      if (dimension && (position === 0 || dimension.length > 0)) return dimension;
      throw file.malformed(`variable ${show(name)} has an impossible dimension; the header is damaged`);
    });
    this.dimensions = dimensions.map(({ name }) => name);
    this.shape = dimensions.map(({ length }) => length);
    this.attributes = header.attributes();
    this.#stored = header.type(name);
    this.type = this.#stored.name;
    // The stated size is redundant, and overflows for large variables.
    header.integer();
    this.begin = header.integer(header.version > 1);
    this.inRecords = this.shape[0] === 0;
    this.length = this.#stored.width * volume(this.shape.slice(Number(this.inRecords)));
  }

  read(start: readonly number[], count: readonly number[]): Numbers {
    const { width, view } = this.#stored;
    this.#file.requireAtMost(volume(count), MOST_VALUES, `the number of values in ${show(this.name)}`);
    const bytes = new Uint8Array(width * volume(count));
    const strides = this.shape.map((_, axis) =>
      axis === 0 && this.inRecords ? this.recordLength : width * volume(this.shape.slice(axis + 1))
    );
    // The dimensions from `outer` on make one unbroken run of bytes.
    let [outer, run] = [count.length, width];
    while (outer > 0 && strides[outer - 1] === run) run *= count[--outer];
    const first = start.reduce((offset, index, axis) => offset + index * strides[axis], this.begin);
    for (let piece = 0; piece * run < bytes.length; piece++) {
      let offset = first;
      for (let axis = outer - 1, rest = piece; axis >= 0; rest = Math.floor(rest / count[axis--])) {
        offset += rest % count[axis] * strides[axis];
      }
      this.#file.readInto(bytes.subarray(piece * run, (piece + 1) * run), offset);
    }
    return view(swapBytes(bytes, width).buffer);
  }

  texts(): string[] {
    const [bytes, width] = [this.read(this.shape.map(() => 0), this.shape) as Uint8Array, this.shape.at(-1) || 1];
    return Array.from({ length: bytes.length / width }, (_, k) => textIn(bytes.subarray(k * width, (k + 1) * width)));
  }
}

/** Reads the header, and checks that the file holds all that it claims. */
export function openClassic(file: InputFile): Dataset {
  const [version] = file.bytes(3, 1);
  if (![1, 2, 5].includes(version)) throw file.truncated(`its NetCDF version is ${version}, not 1, 2 or 5`);
  const header = new HeaderReader(file, version);
  let records = header.integer();
  const dimensions = header.list("dimension", () => ({ name: header.name(), length: header.integer() }));
  const attributes = header.attributes();
  const variables = header.list("variable", () => new ClassicVariable(header, dimensions));

  const recorded = variables.filter(({ inRecords }) => inRecords);
  const recordLength = recorded.reduce((sum, { length }) => sum + (recorded.length > 1 ? padded(length) : length), 0);
  // A file that was streamed has all bits set in place of the count.
  if (recorded.length > 0 && (records === 2 ** 32 - 1 || records === 2 ** 64)) {
    records = Math.max(0, Math.floor((file.size - recorded[0].begin) / recordLength));
  }
  for (const variable of recorded) [variable.shape[0], variable.recordLength] = [records, recordLength];
  let taken = header.offset;
  for (const { name, begin, length, inRecords, shape } of variables.toSorted((a, b) => a.begin - b.begin)) {
    if (inRecords && records === 0) continue;
    if (begin < taken) throw file.malformed(`variable ${show(name)} overlaps what precedes it; the header is damaged`);
    taken = begin + length;
    const end = taken + (inRecords ? (records - 1) * recordLength : 0);
    if (end <= file.size) continue;
    throw file.truncated(`variable ${show(name)} (${shape.join(" × ")}) ends at byte ${end} of ${file.size}`);
  }
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  return { file, attributes, variables: byName, [Symbol.dispose]: () => {} };
}
