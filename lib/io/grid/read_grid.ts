import type { Field } from "../../grids/mod.ts";
import { Checks } from "../../support/mod.ts";
import { checkedPath, InputFile } from "../input_file.ts";
import { netcdfOpener } from "../netcdf/open.ts";
import type { Selecting } from "../netcdf/select.ts";
import { asciiGridHeader, readAsciiGrid } from "./ascii_grid.ts";
import { readNetcdfGrid } from "./netcdf_grid.ts";
import type { Placing } from "./window.ts";

/** Options of {@linkcode readGrid}. */
export interface ReadGridOptions extends Placing, Selecting {
  /** The NetCDF variable. Default: the only one that is a grid. */
  variable?: string;
}

/** Reads a grid. */
export async function readGrid(path: string | URL, options: ReadGridOptions = {}): Promise<Field> {
  using file = new InputFile(checkedPath(new Checks("read grid"), "path", path));
  file.check.options(options, ["variable", "crop", "geographic", "select", "index"]);
  const open = await netcdfOpener(file);
  if (open) {
    using dataset = open(file);
    return readNetcdfGrid(dataset, options);
  }
  const header = asciiGridHeader(file);
  if (!header) throw file.malformed("it is neither NetCDF nor an ESRI grid");
  return readAsciiGrid(file, header, options);
}
