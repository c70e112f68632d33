/** Text in whatever encoding it was saved, a line at a time. */
import type { InputFile } from "../input_file.ts";

const CHUNK = 1 << 20;
const LONGEST_LINE = 2 ** 28;

/** UTF-16 shows itself by its mark, or else by the zero bytes of its digits. */
function wideEncoding(start: Uint8Array): string | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  start.forEach((byte, index) => zeros[index % 2] += Number(byte === 0));
  if (Math.max(...zeros) < start.length / 4 || Math.min(...zeros) > start.length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** UTF-8 where the bytes are valid as that, and otherwise the Western Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function* chunks(file: InputFile): Generator<string> {
  const wide = wideEncoding(file.bytes(0, 512));
  const decoder = wide === undefined ? undefined : new TextDecoder(wide);
  for (let offset = 0; offset < file.size;) {
    let bytes = file.bytes(offset, offset === 0 ? CHUNK / 16 : CHUNK);
    const more = offset + bytes.length < file.size;
    if (more && !decoder) bytes = bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x80) + 1 || undefined);
    offset += bytes.length;
    const text = decoder?.decode(bytes, { stream: more }) ?? decodeText(bytes);
    if (text.includes("\0")) throw file.malformed("it is binary, or damaged text, and in no format that is known here");
    // Marks turn up in the middle of files that were joined, and DOS ended a file with Ctrl-Z.
    yield text.replaceAll("\ufeff", "").replaceAll("\x1a", "");
  }
}

/** The lines of a file without their endings, which may be LF, CRLF or CR. Only a chunk is in memory at a time. */
export function* linesOf(file: InputFile): Generator<string> {
  let [begun, afterReturn] = ["", false];
  for (const chunk of chunks(file)) {
    const text = afterReturn && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    afterReturn = chunk.endsWith("\r");
    const lines = text.includes("\r") ? text.split(/\r{1,2}\n|\r|\n/) : text.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop()!;
    file.requireAtMost(begun.length, LONGEST_LINE, "the length of a line", "this is probably not a text file");
    yield* lines;
  }
  if (begun !== "") yield begun;
}
