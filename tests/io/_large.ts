import { Buffer } from "node:buffer";
import { netcdfFormat } from "../../lib/io/write/netcdf.ts";

/**
 * A NetCDF file of 7.5 GB in GEBCO's layout, 86400 × 43200 shorts that are all zero but some `[x, y, value]`. The zeros
 * are a hole in the file, and take no disk.
 */
export function sparseGlobe(path: string, points: number[][]): string {
  const [width, height] = [86400, 43200];
  const axis = (name, first, length) => {
    const values = Array.from({ length }, (_, k) => first + (k + 0.5) / 240);
    return { name, type: "double", dimensions: [name], attributes: {}, values };
  };
  const header = Buffer.from(
    netcdfFormat({
      dimensions: new Map([["lon", width], ["lat", height], ["one", 1]]),
      variables: [axis("lon", -180, width), axis("lat", -90, height), {
        name: "z",
        type: "int",
        dimensions: ["one", "one"],
        attributes: {},
        values: [0],
      }],
      attributes: {},
      provenance: {},
    }).header,
  );
  // The writer has no shorts, and stops at 4 GiB: give z its dimensions and type afterwards.
  const rank = header.indexOf("z\0\0\0") + 4;
  for (const [word, value] of [[1, 1], [2, 0], [5, 3], [6, -1]]) header.writeInt32BE(value, rank + 4 * word);
  Deno.writeFileSync(path, header);
  using file = Deno.openSync(path, { write: true });
  file.truncateSync(header.length - 4 + 2 * width * height);
  for (const [x, y, value] of points) {
    file.seekSync(
      header.length - 4 + 2 * (Math.floor((y + 90) * 240) * width + Math.floor((x + 180) * 240)),
      Deno.SeekMode.Start,
    );
    file.writeSync(new Uint8Array(Int16Array.of(value).buffer).reverse());
  }
  return path;
}
