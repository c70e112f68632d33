/** The words and numbers of a Gmsh file, from text or from binary. */
import { Buffer } from "node:buffer";
import { show } from "../../support/mod.ts";
import { type InputFile, MOST_VALUES } from "../input_file.ts";
import { decodeText, linesOf } from "../text/lines.ts";
import { parseNumber } from "../text/numbers.ts";

/** The format's types of number. */
export type NumberType = "int" | "size" | "double";

/** Reads on through a file. */
export abstract class GmshInput {
  /** The section being read, for errors. */
  section = "$MeshFormat";

  constructor(readonly file: InputFile) {}

  /** The next line that is not blank; `undefined` at the end. */
  abstract line(): string | undefined;
  abstract number(type: NumberType): number;
  /** Passes over the rest of a section and its closing line. */
  abstract skipSection(): void;
  protected abstract get place(): string;

  /** An error that names the place. */
  malformed(problem: string): SyntaxError {
    return this.file.malformed(`${problem}, in ${this.section} at ${this.place}`);
  }

  /** The error for an early end. */
  ended(): SyntaxError {
    return this.file.truncated(`it ends inside ${this.section}, at ${this.place}`);
  }

  /** The next line that is not blank, which must be there. */
  neededLine(): string {
    const line = this.line();
    if (line === undefined) throw this.ended();
    return line;
  }

  /** The number of things to come, which the file must have room for. */
  count(value = this.number("size")): number {
    if (!Number.isInteger(value) || value < 0) throw this.malformed(`${value} is no count`);
    if (value <= Math.min(this.file.size, MOST_VALUES)) return value;
    throw this.file.truncated(`${this.section} claims ${value} entries, but there are only ${this.file.size} bytes`);
  }

  /** Reads the line that closes the section. */
  closeSection(): void {
    const line = this.neededLine();
    if (!this.closes(line)) throw this.malformed(`${show(line)} comes after all that the counts announced`);
  }

  protected closes(line: string): boolean {
    return line.toLowerCase() === `$end${this.section.slice(1).toLowerCase()}`;
  }
}

/** Text, in any encoding. */
export class TextInput extends GmshInput {
  readonly #lines = linesOf(this.file);
  #number = 0;
  #words: string[] = [];
  #next = 0;

  protected override get place(): string {
    return `line ${this.#number}`;
  }

  override line(): string | undefined {
    if (this.#next < this.#words.length) return this.#words.splice(this.#next).join(" ");
    for (let next = this.#lines.next(); !next.done; next = this.#lines.next()) {
      this.#number++;
      if (next.value.trim() !== "") return next.value.trim();
    }
  }

  override number(type: NumberType): number {
    if (this.#next >= this.#words.length) [this.#words, this.#next] = [this.neededLine().split(/\s+/), 0];
    const word = this.#words[this.#next++];
    const value = parseNumber(word, word.includes(",") ? "," : ".");
    if (type === "double" ? !Number.isNaN(value) : Number.isInteger(value)) return value;
    throw this.malformed(`${show(word)} stands where ${type === "double" ? "a number" : "an integer"} belongs`);
  }

  override skipSection(): void {
    while (!this.closes(this.neededLine()));
  }
}

/** Binary, in either byte order, with sizes of four or eight bytes. It begins after the line of the version. */
export class BinaryInput extends GmshInput {
  readonly #bytes: Buffer;
  readonly #view: DataView;
  readonly #littleEndian: boolean;
  #offset = 0;

  constructor(file: InputFile, readonly sizeWidth: number) {
    super(file);
    file.requireAtMost(file.size, 2 ** 31, "the size in bytes", "coarsen the mesh");
    this.#bytes = Buffer.from(file.bytes(0, file.size).buffer);
    this.#view = new DataView(this.#bytes.buffer);
    this.line();
    this.line();
    this.#littleEndian = this.#bytes[this.#offset] === 1;
    if (this.number("int") !== 1) throw this.malformed("the mark of the byte order is damaged");
    if (sizeWidth !== 4 && sizeWidth !== 8) throw this.malformed(`numbers cannot be ${sizeWidth} bytes wide`);
  }

  protected override get place(): string {
    return `byte ${this.#offset}`;
  }

  override line(): string | undefined {
    while (this.#offset < this.#bytes.length) {
      const found = this.#bytes.indexOf(10, this.#offset);
      const end = found < 0 ? this.#bytes.length : found;
      const line = decodeText(this.#bytes.subarray(this.#offset, Math.min(end, this.#offset + 1024))).trim();
      this.#offset = end + 1;
      if (line !== "") return line;
    }
  }

  override number(type: NumberType): number {
    const [at, width] = [this.#offset, type === "int" ? 4 : type === "size" ? this.sizeWidth : 8];
    if (at + width > this.#bytes.length) throw this.ended();
    this.#offset += width;
    if (type === "double") return this.#view.getFloat64(at, this.#littleEndian);
    return width === 4
      ? this.#view.getInt32(at, this.#littleEndian)
      : Number(this.#view.getBigUint64(at, this.#littleEndian));
  }

  override skipSection(): void {
    const found = this.#bytes.indexOf(`$End${this.section.slice(1)}`, this.#offset);
    if (found < 0) throw this.ended();
    this.#offset = found;
    this.closeSection();
  }
}
