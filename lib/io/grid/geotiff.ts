/** GeoTIFF and BigTIFF, in either byte order. */
import { type Field, sizeIn } from "../../grids/mod.ts";
import { warn } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { blocksOf, type GeoTIFFImage, loadGeotiff } from "./tiff_blocks.ts";
import { evenAxis, type Placing, type Raster, requireRoom, Window } from "./window.ts";

/** Values of the GeoTIFF keys. */
const [PROJECTED, GEOGRAPHIC, PIXEL_IS_POINT] = [1, 2, 2];
/** The bit of an image's type that makes it the mask of another. */
const MASK = 4;
const LINEAR_UNITS: Record<number, string> = { 9001: "m", 9002: "ft", 9003: "US survey foot", 9036: "km" };
const [LARGEST_TAG, MOST_BANDS] = [2 ** 28, 2 ** 13];

function pointsOf(file: InputFile, image: GeoTIFFImage): Pick<Raster, "x" | "y" | "geographic"> {
  const keys = image.getGeoKeys() ?? {};
  const [tie, scale, matrix] = (["ModelTiepoint", "ModelPixelScale", "ModelTransformation"] as const)
    .map((tag) => image.fileDirectory.getValue(tag));
  const warp = "make it north-up with `gdalwarp` first";
  if (matrix && (matrix[1] !== 0 || matrix[4] !== 0)) throw file.malformed(`its grid is rotated; ${warp}`);
  if (!matrix && !(tie && scale)) {
    throw file.malformed(
      tie ? `it is placed by control points; ${warp}` : "it is a plain TIFF, which holds no positions",
    );
  }
  const steps = matrix ? [matrix[0], matrix[5]] : [scale![0], -scale![1]];
  const corner = matrix ? [matrix[3], matrix[7]] : steps.map((step, axis) => tie![3 + axis] - tie![axis] * step);
  const inset = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const projected = keys.GTModelTypeGeoKey === PROJECTED || keys.ProjectedCSTypeGeoKey !== undefined;
  const unit = projected ? sizeIn("m", LINEAR_UNITS[keys.ProjLinearUnitsGeoKey ?? 9001] ?? "") : 1;
  if (unit === undefined) throw file.malformed(`its positions are in the unknown unit ${keys.ProjLinearUnitsGeoKey}`);
  const [x, y] = [image.getWidth(), image.getHeight()]
    .map((count, axis) => evenAxis(unit * (corner[axis] + inset * steps[axis]), unit * steps[axis], count));
  return { x, y, geographic: projected ? false : keys.GTModelTypeGeoKey === GEOGRAPHIC || undefined };
}

async function readImage(file: InputFile, options: Placing & { variable?: string | number }): Promise<Field> {
  const { GeoTIFF } = await loadGeotiff();
  const fetch = (slices: { offset: number; length: number }[]): Promise<ArrayBuffer[]> =>
    Promise.resolve(slices.map(({ offset, length }) => file.bytes(offset, Math.min(length, LARGEST_TAG)).buffer));
  const tiff = await GeoTIFF.fromSource({ fetch } as unknown as Parameters<typeof GeoTIFF.fromSource>[0]);
  const [image, next] = [await tiff.getImage(), await tiff.getImage(1).catch(() => undefined)];
  if (Number(next?.fileDirectory.getValue("NewSubfileType")) & MASK) {
    warn(`${JSON.stringify(file.path)} has a mask, which is not applied: pass the value beneath it as missing`);
  }
  requireRoom(file, [image.getWidth(), image.getHeight()], options);
  file.requireAtMost(image.getSamplesPerPixel(), MOST_BANDS, "the number of bands");
  const bands = await Promise.all(
    Array.from({ length: image.getSamplesPerPixel() }, async (_, band) => await image.getGDALMetadata(band) ?? {}),
  );
  const names = bands.map((about, band) => String(about.DESCRIPTION ?? `Band${band + 1}`));
  const { variable = bands.length === 1 ? 0 : undefined } = options;
  if (variable === undefined) {
    throw file.check.range(
      `it holds several bands; pass one as variable: ${names.map((name) => JSON.stringify(name)).join(", ")}`,
    );
  }
  const band = typeof variable === "number"
    ? file.check.number("variable", variable, { integer: true, min: 0, below: bands.length })
    : names.indexOf(file.check.choice("variable", variable, names));
  const { SCALE = 1, OFFSET = 0, UNITTYPE, DESCRIPTION = "" } = bands[band];
  const units = String(UNITTYPE ?? LINEAR_UNITS[image.getGeoKeys()?.VerticalUnitsGeoKey] ?? "");
  const window = new Window(file, { ...pointsOf(file, image), name: String(DESCRIPTION), units }, options);
  const nodata = image.getGDALNoData() ?? NaN;
  const [scale, offset] = [Number(SCALE), Number(OFFSET)];
  if (!Number.isFinite(scale + offset)) throw file.malformed(`its scale is ${SCALE} and its offset ${OFFSET}`);
  for await (const [stored, ...place] of blocksOf(file, image, band, window.columns, window.rows)) {
    const marker = stored instanceof Float32Array ? Math.fround(nodata) : nodata;
    // The lowest float is printed to too few digits by some programs.
    const slack = Math.abs(nodata) > 1e30 && Number.isFinite(nodata) ? 1e-5 * Math.abs(nodata) : -1;
    const values = new Float64Array(stored.length);
    for (let at = 0; at < values.length; at++) {
      values[at] = stored[at] === marker || Math.abs(stored[at] - nodata) <= slack ? NaN : stored[at] * scale + offset;
    }
    window.put(values, ...place);
  }
  return window.take();
}

/** Reads one band of the first image, which is the finest. */
export async function readGeotiff(file: InputFile, options: Placing & { variable?: string | number }): Promise<Field> {
  try {
    return await readImage(file, options);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    if (message.startsWith(`Cannot ${file.check.action}`) || error instanceof Deno.errors.NotCapable) throw error;
    throw file.truncated(`its TIFF structure cannot be read (${message})`);
  }
}
