/** Reading grids against netCDF4, GDAL and NumPy; how that grows with size; and what output and checkpoints cost a run. */
import { capture, pythonWith } from "../../lib/cli/python.ts";
import { bestOf, type Figure, requireAgreement, speedUp } from "../figures.ts";
import { inFreshProcess, PEAK_MEMORY } from "../fresh.ts";

const PEER = `${import.meta.dirname}/../peers/read_grids.py`;
const FORMATS = {
  classic: ["classic NetCDF", "netCDF4"],
  netcdf4: ["NetCDF-4", "netCDF4"],
  geotiff: ["GeoTIFF", "GDAL"],
  esri: ["ESRI ASCII", "GDAL"],
  xyz: ["XYZ", "NumPy"],
};
const [SMALL, LARGE] = [2000, 4000];
const MEGABYTE = 1e6;

/** Runs a script that leaves some numbers in `figures`, in a process of its own. */
async function measured(folder: string, script: string): Promise<number[]> {
  const path = `${folder}/figures.json`;
  await inFreshProcess(`const seiche = await import(LIBRARY);\n${script}
    Deno.writeTextFileSync(${JSON.stringify(path)}, JSON.stringify(figures));`);
  return JSON.parse(Deno.readTextFileSync(path));
}

/**
 * The seconds of a first read, the sum of the values, the bytes by which it raised the peak of memory, and the least
 * seconds of the reads that begin within a second. The peer is timed in that last way, which leaves out loading a library.
 */
function read(folder: string, name: string, options = {}): Promise<number[]> {
  return measured(
    folder,
    `const [first, before, figures] = [performance.now(), ${PEAK_MEMORY}, []];
    for (let began = first; began < first + 1000; began = performance.now()) {
      const field = await seiche.readGrid(${JSON.stringify(`${folder}/${name}`)}, ${JSON.stringify(options)});
      const seconds = (performance.now() - began) / 1000;
      figures[0] ??= seconds;
      figures[1] ??= field.values.data.reduce((a, b) => a + b);
      figures[2] ??= ${PEAK_MEMORY} - before;
      figures[3] = Math.min(figures[3] ?? seconds, seconds);
    }`,
  );
}

async function* reading(folder: string): AsyncGenerator<Figure> {
  const python = await pythonWith("files", ["netCDF4", "rasterio"]);
  for (const size of [SMALL, LARGE]) await capture(python, [PEER, "write", folder, String(size)]);
  for (const [format, [name, peer]] of Object.entries(FORMATS)) {
    const [small, large] = [await read(folder, format + SMALL), await read(folder, format + LARGE)];
    const [theirs, sum] = (await capture(python, [PEER, "read", `${folder}/${format}${SMALL}`])).split(" ").map(Number);
    requireAgreement(`the sum of ${name}`, small[1], sum, 1e-12);
    yield { name: `read ${LARGE}² of ${name}`, value: large[0], units: "s" };
    yield { name: "  time over that for a quarter", value: large[0] / small[0], units: "times", atMost: 5 };
    yield { name: "  memory", value: large[2] / LARGE ** 2, units: "bytes a point" };
    yield { name: "  memory over that for a quarter", value: large[2] / small[2], units: "times", atMost: 5 };
    yield speedUp(`  speed at ${SMALL}² over ${peer}`, small[3], theirs, "s");
  }
  await capture(python, [PEER, "globe", `${folder}/globe`]);
  const [seconds, sum, memory] = await read(folder, "globe", { crop: { x: [25, 30], y: [73, 78] } });
  requireAgreement("the one sounding in the region", sum, -1234, 0);
  yield { name: "read 1200² of a 7.5 GB NetCDF-4 globe", value: seconds, units: "s" };
  yield { name: "  memory", value: memory / MEGABYTE, units: "MB", atMost: 150 };
}

/** Seconds, and the peak of memory. */
function gyre(folder: string, size: number, steps: number, options: string): Promise<number[]> {
  return measured(
    folder,
    `const [model, path] = [seiche.cases.doubleGyre({ size: [${size}, ${size}] }), ${JSON.stringify(`${folder}/run`)}];
    const { dt } = await seiche.run(model, { steps: 1 });
    const { elapsed } = await seiche.run(model, { dt, steps: ${steps}, overwrite: true, ${options} });
    const figures = [elapsed, ${PEAK_MEMORY}];`,
  );
}

async function* writing(folder: string): AsyncGenerator<Figure> {
  const everyStep = 'output: { path, every: dt, fields: ["eta"] }';
  const [short, long] = [await gyre(folder, 128, 500, everyStep), await gyre(folder, 128, 4000, everyStep)];
  yield { name: "memory for 4000 records over 500", value: long[1] / short[1], units: "times", atMost: 1.2 };
  const seconds = (options: string) => async (): Promise<number> => (await gyre(folder, 512, 200, options))[0];
  const { bare, output, checkpoint } = await bestOf(2, {
    bare: seconds(""),
    output: seconds("output: { path, every: 10 * dt }"),
    checkpoint: seconds("checkpoint: { path, every: 10 * dt }"),
  });
  yield { name: "one record of all fields at 512²", value: 1000 * (output - bare) / 21, units: "ms" };
  yield { name: "one checkpoint at 512²", value: 1000 * (checkpoint - bare) / 21, units: "ms" };
}

export default async function* (): AsyncGenerator<Figure> {
  const folder = Deno.makeTempDirSync({ prefix: "seiche-bench-" });
  try {
    yield* reading(folder);
    yield* writing(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
