import { formatOf } from "../format.ts";
import type { InputFile } from "../input_file.ts";
import { openClassic } from "./classic.ts";
import type { Dataset } from "./dataset.ts";
import { loadHdf5 } from "./hdf5.ts";

/** The function that opens a file as NetCDF, at once and as often as needed; `undefined` for any other format. */
export async function netcdfOpener(file: InputFile): Promise<((file: InputFile) => Dataset) | undefined> {
  const format = formatOf(file);
  if (format === "hdf5") return await loadHdf5();
  return format === "classic" ? openClassic : undefined;
}
