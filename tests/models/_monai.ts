// The Monai valley experiment, whose data may not ship with the project. See tests/_shared.ts.
import { coastalFlow, Field, type Model, planeGrid, readGrid, Series, type StructuredGrid } from "../../mod.ts";
import { sharedData } from "../_shared.ts";

/** The lines of a file that start with a number, as rows of numbers. */
export function numberRows(path: string): number[][] {
  return Deno.readTextFileSync(sharedData(path)).split(/\r\n?|\n/).filter((line) => /^\s*[-+]?[\d.]/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));
}

/** One column of rows against the first. */
export function columnOf(rows: number[][], column: number, scale = 1, start = 0): Series {
  return new Series({ time: rows.map((row) => row[0] - start), values: rows.map((row) => scale * row[column]) });
}

export const MONAI_GAUGES: Record<string, number[]> = { 5: [4.521, 1.196], 7: [4.521, 1.696], 9: [4.521, 2.196] };

/** The Monai valley model (Matsuyama and Tanaka 2001), with cells so many times the survey's 14 mm. */
export async function monai(
  coarseness = 1,
  options = {},
  domainOf: (box: { size: number[]; extent: number[] }) => unknown = planeGrid,
): Promise<{ model: Model; measured: Record<string, Series> }> {
  const file = await readGrid(sharedData("tsunami/monai/Benchmark_2_Bathymetry.asc"), { geographic: false });
  // The header puts a cell's corner where its point belongs.
  const bed = new Field({ x: file.x.map((x) => x - 0.007), y: file.y.map((y) => y - 0.007), values: file.values.data });
  const size = [392, 243].map((cells) => Math.round(cells / coarseness));
  const level = columnOf(numberRows("tsunami/monai/Benchmark_2_input.txt"), 1);
  const rows = numberRows("tsunami/monai/output_ch5-7-9.txt").slice(0, 451);
  return {
    model: coastalFlow(domainOf({ size, extent: [5.488, 3.402] }) as StructuredGrid, {
      bed,
      boundaries: { west: { level, until: 22.5 } },
      ...options,
    }),
    measured: { 5: columnOf(rows, 1, 0.01), 7: columnOf(rows, 2, 0.01), 9: columnOf(rows, 3, 0.01) },
  };
}
