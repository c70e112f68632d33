import type { InputFile } from "./input_file.ts";

/** The containers that a file's first bytes tell apart. */
export type Format = "classic" | "hdf5" | "tiff" | "text";

const HDF5 = "\x89HDF\r\n\x1a\n";

/** What people download by mistake, or have yet to unpack. */
const UNREADABLE: readonly (readonly [signature: string, problem: string])[] = [
  ["\x1f\x8b", "it is compressed with gzip; unpack it first"],
  ["BZh", "it is compressed with bzip2; unpack it first"],
  ["PK\x03\x04", "it is a zip archive or a workbook; unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "it is an Excel workbook; save the sheet as CSV"],
  ["GRIB", "it is GRIB; convert it to NetCDF, with `cdo -f nc copy` for example"],
  ["\x0e\x03\x13\x01", "it is HDF4; convert it to NetCDF"],
  ["\x89PNG", "it is a PNG picture, which holds no positions"],
  ["\xff\xd8\xff", "it is a JPEG picture, which holds no positions"],
  ["DSAA", "it is a Surfer grid; convert it to GeoTIFF with `gdal_translate`"],
  ["DSBB", "it is a Surfer grid; convert it to GeoTIFF with `gdal_translate`"],
  ["DSRB", "it is a Surfer grid; convert it to GeoTIFF with `gdal_translate`"],
  ["north:", "it is a GRASS grid; convert it to GeoTIFF with `gdal_translate`"],
  ["version https://git-lfs", "it is a Git LFS pointer; fetch the data with `git lfs pull`"],
];

/** The format of a file, by its content and never by its name. */
export function formatOf(file: InputFile): Format {
  const signature = (offset: number): string => String.fromCharCode(...file.bytes(offset, 64));
  const start = signature(0);
  if (start.startsWith("CDF") && !(start.charCodeAt(3) > 8)) return "classic";
  if (["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(start.slice(0, 4))) return "tiff";
  if ([0, 512, 1024, 2048].some((offset) => signature(offset).startsWith(HDF5))) return "hdf5";
  for (const [mark, problem] of UNREADABLE) if (start.startsWith(mark)) throw file.malformed(problem);
  if (/^\s*<(!doctype|html|\?xml)/i.test(start)) {
    throw file.malformed("it is a web page, not data; the download probably failed");
  }
  return "text";
}

/** Refuses options that a file's format would leave without effect. */
export function refuseOptions(file: InputFile, options: object, names: readonly string[], format: string): void {
  const idle = Object.entries(options).find(([name, value]) => names.includes(name) && value !== undefined);
  if (idle) throw file.check.type(`the option ${idle[0]} does not apply, as the file is ${format}; leave it out`);
}
