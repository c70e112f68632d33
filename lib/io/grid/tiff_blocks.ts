/**
 * The strips or tiles of a TIFF as numbers. The geotiff package reads the directory and undoes the rarer compressions.
 * Predictors are undone here, since it takes big-endian differences for little-endian ones.
 */
import { inflateSync } from "node:zlib";
import type { GeoTIFFImage } from "npm:geotiff@3.0.5";
import { type InputFile, MOST_VALUES } from "../input_file.ts";
import type { Numbers } from "../netcdf/dataset.ts";
import { swapBytes, TYPES } from "../netcdf/encoding.ts";
import type { Span } from "./window.ts";

/** The package, loaded on first use. */
export const loadGeotiff = (): Promise<typeof import("npm:geotiff@3.0.5")> => import("npm:geotiff@3.0.5");

export type { GeoTIFFImage };

const [UNCOMPRESSED, DEFLATE] = [1, [8, 32946]];
/** By sample format and bits. */
const TYPE_NAMES: Record<string, string> = {
  ...{ "1 8": "ubyte", "1 16": "ushort", "1 32": "uint", "2 8": "byte", "2 16": "short", "2 32": "int" },
  ...{ "1 64": "uint64", "2 64": "int64", "3 32": "float", "3 64": "double" },
};

/** Undoes predictor 2, in which each integer is the difference from the pixel before. */
function accumulate(buffer: ArrayBuffer, width: number, rowLength: number, stride: number): void {
  const kind = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[width] ?? BigUint64Array;
  const values = new kind(buffer) as Uint8Array;
  for (let row = 0; row < values.length; row += rowLength) {
    for (let at = row + stride; at < row + rowLength; at++) values[at] += values[at - stride];
  }
}

/** Undoes predictor 3, in which a row holds the differences of its floats' first bytes, then of their second, and so on. */
function regather(bytes: Uint8Array<ArrayBuffer>, width: number, rowLength: number, stride: number): void {
  accumulate(bytes.buffer, 1, width * rowLength, stride);
  for (let row = 0; row < bytes.length; row += width * rowLength) {
    const planes = bytes.slice(row, row + width * rowLength);
    for (let byte = 0; byte < width; byte++) {
      for (let k = 0; k < rowLength; k++) bytes[row + width * k + byte] = planes[(width - 1 - byte) * rowLength + k];
    }
  }
}

/** A block of one band. Its pixel (i, j) is `values[(i - columns.start) × across + (j - rows.start) × along]`. */
export type Block = [values: Numbers, columns: Span, rows: Span, across: number, along: number];

/** The blocks that hold some of the wanted pixels, one at a time. Blocks that a sparse file leaves out are skipped. */
export async function* blocksOf(
  file: InputFile,
  image: GeoTIFFImage,
  band: number,
  columns: readonly Span[],
  rows: Span,
): AsyncGenerator<Block> {
  const { fileDirectory: directory, isTiled, littleEndian } = image;
  const type = TYPES.find(({ name }) =>
    name === TYPE_NAMES[`${image.getSampleFormat(band)} ${image.getBitsPerSample(band)}`]
  );
  if (!type) {
    throw file.malformed(
      `its pixels have ${image.getBitsPerSample(band)} bits; convert it with \`gdal_translate -ot Float32\``,
    );
  }
  const [compression, predictor] = [
    directory.getValue("Compression") ?? 1,
    await directory.loadValue("Predictor") ?? 1,
  ];
  const [width, height, blockWidth, blockHeight] = [
    image.getWidth(),
    image.getHeight(),
    image.getTileWidth(),
    image.getTileHeight(),
  ];
  const stride = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
  const [perRow, perColumn] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const offsets = await directory.loadValue(isTiled ? "TileOffsets" : "StripOffsets");
  const lengths = await directory.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts");
  const plane = stride === 1 ? band * perRow * perColumn : 0;
  if (!offsets || !lengths || !(Math.min(offsets.length, lengths.length) >= plane + perRow * perColumn)) {
    throw file.truncated(`its directory lacks some of the blocks of ${width} × ${height} pixels`);
  }
  for (let index = 0; index < offsets.length; index++) {
    const end = Number(offsets[index]) + Number(lengths[index]);
    if (end > file.size) throw file.truncated(`block ${index} ends at byte ${end} of ${file.size}`);
  }
  const rowLength = blockWidth * stride;
  const inflate = async (packed: Uint8Array<ArrayBuffer>, size: number): Promise<Uint8Array> => {
    if (DEFLATE.includes(compression)) {
      return inflateSync(packed, { maxOutputLength: rowLength * blockHeight * type.width });
    }
    const layout = { tileWidth: blockWidth, tileHeight: blockHeight, planarConfiguration: image.planarConfiguration };
    const extras = {
      predictor: 1,
      bitsPerSample: [8 * type.width],
      LercParameters: await directory.loadValue("LercParameters"),
    };
    const decoder = await (await loadGeotiff()).getDecoder(compression, { ...layout, ...extras }).catch(() => {
      throw file.malformed(
        `its compression, number ${compression}, is unknown here; convert it with \`gdal_translate -co COMPRESS=DEFLATE\``,
      );
    });
    return new Uint8Array(await decoder.decodeBlock(packed.buffer)).subarray(0, size);
  };

  for (let down = Math.floor(rows.start / blockHeight); down * blockHeight < rows.end; down++) {
    for (let right = 0; right < perRow; right++) {
      const across = { start: right * blockWidth, end: Math.min(width, (right + 1) * blockWidth) };
      const [index, top] = [plane + down * perRow + right, down * blockHeight];
      const [offset, length] = [Number(offsets[index]), Number(lengths[index])];
      if (length === 0 || !columns.some(({ start, end }) => start < across.end && end > across.start)) continue;
      const bottom = Math.min(top + blockHeight, rows.end);
      // Uncompressed rows can be had singly, however large their strip is.
      const step = compression === UNCOMPRESSED ? Math.ceil(2 ** 20 / rowLength) : blockHeight;
      for (let start = compression === UNCOMPRESSED ? Math.max(top, rows.start) : top; start < bottom; start += step) {
        const end = Math.min(bottom, start + step);
        file.requireAtMost(
          rowLength * step,
          MOST_VALUES,
          "the number of pixels in a block",
          "rewrite the file in tiles",
        );
        const [skipped, size] = [start - top, end - start].map((count) => count * rowLength * type.width);
        const unpacked = compression === UNCOMPRESSED
          ? file.bytes(offset + skipped, Math.min(size, length - skipped))
          : await inflate(file.bytes(offset, length), size);
        if (unpacked.length < size) throw file.truncated(`block ${index} holds too few pixels`);
        const bytes = new Uint8Array(unpacked.subarray(0, size));
        if (predictor === 3) regather(bytes, type.width, rowLength, stride);
        else if (!littleEndian) swapBytes(bytes, type.width);
        if (predictor === 2) accumulate(bytes.buffer, type.width, rowLength, stride);
        yield [type.view(bytes.buffer).subarray(stride === 1 ? 0 : band), across, { start, end }, stride, rowLength];
      }
    }
  }
}
