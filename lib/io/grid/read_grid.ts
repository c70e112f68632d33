import type { Field } from "../../grids/mod.ts";
import { Checks } from "../../support/mod.ts";
import { formatOf, refuseOptions } from "../format.ts";
import { checkedPath, InputFile } from "../input_file.ts";
import { dropMarkers, type Missing } from "../missing.ts";
import { netcdfOpener } from "../netcdf/open.ts";
import type { Selecting } from "../netcdf/select.ts";
import type { TableOptions } from "../text/table.ts";
import { asciiGridHeader, readAsciiGrid } from "./ascii_grid.ts";
import { readFlatGrid } from "./flat_grid.ts";
import { readGeotiff } from "./geotiff.ts";
import { readNetcdfGrid } from "./netcdf_grid.ts";
import { readPoints } from "./points.ts";
import type { Positions } from "./position_columns.ts";
import { checkPlacing, type Placing } from "./window.ts";
import { fieldOfPoints } from "./xyz.ts";

/** Options of {@linkcode readGrid}. */
export interface ReadGridOptions extends Placing, Selecting, TableOptions, Positions, Missing {
  /** The NetCDF variable, or the band or column by its name or its number from 0. Default: the only one. */
  variable?: string | number;
  /** Scattered points: the spacing to interpolate them to. Default: their mean spacing. */
  spacing?: number;
}

const TEXT_ONLY = ["positions", "spacing", "decimal"] as const;

async function readRaster(file: InputFile, options: ReadGridOptions): Promise<Field | undefined> {
  const open = await netcdfOpener(file);
  if (open) {
    refuseOptions(file, options, TEXT_ONLY, "NetCDF");
    using dataset = open(file);
    return readFlatGrid(dataset, options) ?? readNetcdfGrid(dataset, options);
  }
  refuseOptions(file, options, ["select", "index"], "not NetCDF");
  if (formatOf(file) === "tiff") {
    refuseOptions(file, options, TEXT_ONLY, "a GeoTIFF");
    return await readGeotiff(file, options);
  }
  const header = asciiGridHeader(file);
  if (!header) return undefined;
  refuseOptions(file, options, ["variable", "spacing", "positions"], "an ESRI grid");
  return readAsciiGrid(file, header, options);
}

/**
 * Reads a map from NetCDF, GeoTIFF, an ESRI or GeoClaw grid, or a table of x, y and a value. The format is known by
 * the content. Values are unpacked but keep the file's own units and sign, which models convert when a field becomes
 * a bed. See docs/files.md.
 *
 * @example The Dogger Bank, out of a larger file
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readGrid } from "../../../mod.ts";
 *
 * const bank = await readGrid("data/north_sea.nc", { crop: { x: [1, 5], y: [54, 56] } });
 * assertEquals([bank.x.length, bank.y.length, bank.units], [49, 25, "m"]);
 * ```
 */
export async function readGrid(path: string | URL, options: ReadGridOptions = {}): Promise<Field> {
  using file = new InputFile(checkedPath(new Checks("read grid"), "path", path));
  file.check.options(options, ["variable", "crop", "geographic", "select", "index", "missing", ...TEXT_ONLY]);
  checkPlacing(file.check, options);
  const field = await readRaster(file, options);
  if (field) {
    dropMarkers(file, field.values.data, options, false);
    return field;
  }
  const expected = "NetCDF, GeoTIFF, an ESRI grid, nor a table of x, y and a value";
  return fieldOfPoints(file, (crop) => readPoints(file, { ...options, crop }, expected), options);
}
