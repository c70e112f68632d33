import { formatOf } from "./format.ts";
import { asciiGridHeader } from "./grid/ascii_grid.ts";
import type { InputFile } from "./input_file.ts";
import { textOf } from "./netcdf/dataset.ts";
import { netcdfOpener } from "./netcdf/open.ts";

/** What a file is, as far as its header says. */
export interface Survey {
  readonly format: "NetCDF" | "NetCDF-4" | "GeoTIFF" | "ESRI or GeoClaw grid" | "Gmsh" | "table of text";
  /** Of NetCDF. */
  readonly variables?: readonly {
    readonly name: string;
    readonly type: string;
    readonly dimensions: readonly string[];
    readonly shape: readonly number[];
    readonly units: string;
    readonly about: string;
  }[];
}

/** Looks at a file without reading its values. */
export async function survey(file: InputFile): Promise<Survey> {
  const [format, open] = [formatOf(file), await netcdfOpener(file)];
  if (open) {
    using dataset = open(file);
    const variables = [...dataset.variables.values()].map((variable) => {
      const { name, type, dimensions, shape } = variable;
      const about = textOf(variable, "long_name") || textOf(variable, "standard_name");
      return { name, type, dimensions, shape, units: textOf(variable, "units"), about: about === name ? "" : about };
    });
    return { format: format === "hdf5" ? "NetCDF-4" : "NetCDF", variables };
  }
  if (format === "tiff") return { format: "GeoTIFF" };
  // Without its zeros, UTF-16 reads as ASCII.
  if (/\$MeshFormat/i.test(String.fromCharCode(...file.bytes(0, 4096).filter(Boolean)))) return { format: "Gmsh" };
  return { format: asciiGridHeader(file) ? "ESRI or GeoClaw grid" : "table of text" };
}
