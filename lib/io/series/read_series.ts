import { factorTo, Series, SI_UNITS, sizeIn } from "../../grids/mod.ts";
import { Checks, show } from "../../support/mod.ts";
import { refuseOptions } from "../format.ts";
import { checkedPath, InputFile } from "../input_file.ts";
import { dropMarkers, type Missing } from "../missing.ts";
import { netcdfOpener } from "../netcdf/open.ts";
import type { Selecting } from "../netcdf/select.ts";
import { sinceEpoch } from "../netcdf/time_axis.ts";
import type { TableOptions } from "../text/table.ts";
import { readNetcdfSeries } from "./netcdf_series.ts";
import type { RawSeries } from "./raw_series.ts";
import { readTextSeries } from "./text_series.ts";
import type { TimeOptions } from "./text_times.ts";

/** Options of {@linkcode readSeries}. */
export interface ReadSeriesOptions extends TimeOptions, TableOptions, Selecting, Missing {
  /** The variable, or the column by its heading or its number from 0. Default: the only one. */
  variable?: string | number;
  /** Units to convert the values to, such as `"m"`. Values without units are taken to be in them. Default: the file's. */
  units?: string;
  /** The date at time 0, in UTC. Default: that of the first sample, where the file has dates. */
  epoch?: string | Date;
}

const TEXT_ONLY = ["time", "timeUnits", "dateOrder", "utcOffset", "decimal"] as const;

/** The samples in order of time. A record may run backwards, and may repeat a sample, but not contradict itself. */
function inOrder(file: InputFile, time: Float64Array, { values, where }: RawSeries): number[] {
  const order = [...time.keys()];
  if (order.length === 0) throw file.malformed("it holds no samples");
  if (time[order.length - 1] < time[0]) order.reverse();
  return order.filter((sample, k) => {
    const before = order[k - 1];
    if (k === 0 || time[sample] > time[before]) return true;
    if (time[sample] === time[before] && Object.is(values[sample], values[before])) return false;
    const [first, second] = [Math.min(sample, before), Math.max(sample, before)].map(where);
    const problem = time[sample] === time[before]
      ? `repeats that of ${first} with another value`
      : `is out of order with that of ${first}`;
    throw file.malformed(`the time of ${second} ${problem}`);
  });
}

function conversion(from: string, to: string, check: Checks): number {
  if (from === "" || from === to) return 1;
  const kind = SI_UNITS.find((units) => sizeIn(units, to) !== undefined);
  if (!kind) throw check.range(`the values are in ${show(from)}, which cannot be converted to ${show(to)}`);
  return factorTo(kind, from, "the series", check) / sizeIn(kind, to)!;
}

/**
 * Reads a record in time, such as a tide gauge's, from NetCDF or from a table of text. Times are seconds after the
 * series' `epoch`. Values marked as missing are NaN, and rows that the file leaves out stay out.
 *
 * @example A spreadsheet's export
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readSeries } from "../../../mod.ts";
 *
 * const path = await Deno.makeTempFile();
 * await Deno.writeTextFile(path, "Datum;Pegel (cm)\n30.01.2022 23:00;412,5\n31.01.2022 00:00;450\n");
 * const tide = await readSeries(path, { units: "m" });
 * assertEquals([tide.epoch, tide.time, tide.values], ["2022-01-30T23:00:00Z", [0, 3600], [4.125, 4.5]]);
 * ```
 */
export async function readSeries(path: string | URL, options: ReadSeriesOptions = {}): Promise<Series> {
  using file = new InputFile(checkedPath(new Checks("read series"), "path", path));
  const { check } = file;
  check.options(options, ["variable", "units", "epoch", "missing", "select", "index", ...TEXT_ONLY]);
  const open = await netcdfOpener(file);
  refuseOptions(file, options, open ? TEXT_ONLY : ["select", "index"], open ? "NetCDF" : "text");
  using dataset = open?.(file);
  const raw = dataset ? readNetcdfSeries(dataset, options) : readTextSeries(file, options);
  dropMarkers(file, raw.values, options, !dataset);
  const { time, epoch } = sinceEpoch(raw.axis, options.epoch, check);
  const units = check.string("units", options.units ?? raw.units);
  const [kept, factor] = [inOrder(file, time, raw), conversion(raw.units, units, check)];
  return new Series({
    ...{ name: raw.name, units, epoch, position: raw.position },
    time: kept.map((sample) => time[sample]),
    // Dividing by 100 rounds once, where multiplying by 0.01 would round twice.
    values: kept.map((sample) => factor < 1 ? raw.values[sample] / (1 / factor) : raw.values[sample] * factor),
  });
}
