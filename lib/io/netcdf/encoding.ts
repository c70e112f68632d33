/** How the classic formats lay out numbers: big-endian, and padded to four bytes. */
import { Buffer } from "node:buffer";
import type { Numbers, TypeName } from "./dataset.ts";

/** The tags that begin the three lists of a header. */
export const TAGS = { dimension: 10, variable: 11, attribute: 12 } as const;

/** A type, and how to see bytes in this machine's order as its values. */
export interface StoredType {
  readonly name: TypeName;
  readonly width: number;
  view(buffer: ArrayBuffer): Numbers;
}

/** The types in the order of their codes, which begin at 1. */
export const TYPES: readonly StoredType[] = [
  { name: "byte", width: 1, view: (buffer) => new Int8Array(buffer) },
  { name: "char", width: 1, view: (buffer) => new Uint8Array(buffer) },
  { name: "short", width: 2, view: (buffer) => new Int16Array(buffer) },
  { name: "int", width: 4, view: (buffer) => new Int32Array(buffer) },
  { name: "float", width: 4, view: (buffer) => new Float32Array(buffer) },
  { name: "double", width: 8, view: (buffer) => new Float64Array(buffer) },
  { name: "ubyte", width: 1, view: (buffer) => new Uint8Array(buffer) },
  { name: "ushort", width: 2, view: (buffer) => new Uint16Array(buffer) },
  { name: "uint", width: 4, view: (buffer) => new Uint32Array(buffer) },
  { name: "int64", width: 8, view: (buffer) => Float64Array.from(new BigInt64Array(buffer), Number) },
  { name: "uint64", width: 8, view: (buffer) => Float64Array.from(new BigUint64Array(buffer), Number) },
];

/** A length rounded up to a multiple of four. */
export function padded(length: number): number {
  return 4 * Math.ceil(length / 4);
}

/** Reverses the bytes of each value in place, between the file's order and that of every machine Deno runs on. */
export function swapBytes<Bytes extends Uint8Array>(bytes: Bytes, width: number): Bytes {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (width === 2) buffer.swap16();
  if (width === 4) buffer.swap32();
  if (width === 8) buffer.swap64();
  return bytes;
}
