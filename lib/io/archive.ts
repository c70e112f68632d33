/** The container of a checkpoint: plain data and arrays of doubles, under a version and a checksum. See docs/files.md. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { isPlainObject, show } from "../support/mod.ts";
import type { InputFile } from "./input_file.ts";
import { writeAtomically } from "./write/files.ts";

const MAGIC = "SEICHECP";
const FORMAT = 1;
/** The bytes of the magic, the format, the text's length and the arrays' length; and of the checksum. */
const [HEAD, CHECKSUM] = [24, 32];

/** JSON for a tree of data. Arrays of doubles are moved to a list, and numbers that JSON lacks are spelled out. */
function flatten(value: unknown, arrays: Map<Float64Array, number>, total: { length: number }): unknown {
  if (value instanceof Float64Array) {
    if (!arrays.has(value)) arrays.set(value, (total.length += value.length) - value.length);
    return { $array: [arrays.get(value), value.length] };
  }
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number") return Number.isFinite(value) ? value : { $number: String(value) };
  if (Array.isArray(value)) return value.map((entry) => flatten(entry, arrays, total));
  if (isPlainObject(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([key, entry]) => [key.replace(/^\$/, "$$$$"), flatten(entry, arrays, total)]),
    );
  }
  if (value === null || ["undefined", "string", "boolean"].includes(typeof value)) return value;
  throw new TypeError(`Cannot write checkpoint: only plain data and Float64Array can be stored, got ${show(value)}`);
}

function revive(value: unknown, doubles: Float64Array): unknown {
  if (Array.isArray(value)) return value.map((entry) => revive(entry, doubles));
  if (!isPlainObject(value)) return value;
  if (Array.isArray(value.$array)) return doubles.subarray(value.$array[0], value.$array[0] + value.$array[1]);
  if (value.$number !== undefined) return Number(value.$number);
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [key.replace(/^\$/, ""), revive(entry, doubles)]),
  );
}

/** Writes a tree of data whole, or else leaves the file as it was. */
export function writeArchive(path: string, content: unknown): void {
  const [arrays, total] = [new Map<Float64Array, number>(), { length: 0 }];
  const json = JSON.stringify(flatten(content, arrays, total));
  const text = Buffer.from(json + " ".repeat(7 - Buffer.byteLength(json) % 8) + "\n");
  const head = Buffer.alloc(HEAD);
  head.write(MAGIC);
  head.writeUInt32LE(FORMAT, 8);
  head.writeUInt32LE(text.length, 12);
  head.writeBigUInt64LE(BigInt(8 * total.length), 16);
  const pieces = [
    head,
    text,
    ...[...arrays.keys()].map((one) => new Uint8Array(one.buffer, one.byteOffset, one.byteLength)),
  ];
  writeAtomically(path, [...pieces, pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest()]);
}

/** Whether a file begins as a checkpoint does. */
export function isArchive(file: InputFile): boolean {
  return Buffer.from(file.bytes(0, MAGIC.length)).toString("latin1") === MAGIC;
}

/** The tree of data in a file, once its checksum has been verified. */
export function readArchive(file: InputFile): unknown {
  const damaged = (problem: string): SyntaxError =>
    file.malformed(`the checkpoint is damaged: ${problem}; restore it from a copy, or start afresh`);
  if (!isArchive(file)) throw file.malformed("it is no checkpoint, or a damaged one; give the path of checkpoint.path");
  const head = Buffer.from(file.bytes(0, HEAD));
  if (head.length < HEAD) throw damaged(`it is truncated to ${file.size} bytes`);
  const [format, textLength, arrayLength] = [
    head.readUInt32LE(8),
    head.readUInt32LE(12),
    Number(head.readBigUInt64LE(16)),
  ];
  if (format !== FORMAT) {
    throw file.malformed(
      `the checkpoint is in format ${format}, not ${FORMAT}; it is damaged, or needs a newer Seiche`,
    );
  }
  const size = HEAD + textLength + arrayLength + CHECKSUM;
  if (size !== file.size) throw damaged(`it should have ${size} bytes, but has ${file.size}`);
  const [text, arrays] = [file.bytes(HEAD, textLength), file.bytes(HEAD + textLength, arrayLength)];
  const checksum = createHash("sha256").update(head).update(text).update(arrays).digest();
  if (!checksum.equals(file.bytes(size - CHECKSUM, CHECKSUM))) throw damaged("its checksum does not match");
  return revive(JSON.parse(new TextDecoder().decode(text)), new Float64Array(arrays.buffer));
}
