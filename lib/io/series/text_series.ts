import type { InputFile } from "../input_file.ts";
import { isNumber } from "../text/cells.ts";
import { chooseColumn } from "../text/headings.ts";
import { isMissingMark } from "../text/numbers.ts";
import { Table, type TableOptions } from "../text/table.ts";
import type { RawSeries } from "./raw_series.ts";
import { type Row, type TimeOptions, timesOf } from "./text_times.ts";
import { timeColumns } from "./time_columns.ts";

/** The British Oceanographic Data Centre ends a value with M if it is improbable, N if null, T if interpolated. */
function withoutFlag(cell: string): string {
  return cell.replace(/^-?[\d.]+[MN]$/, "").replace(/(?<=\d)T$/, "");
}

/** One column of a table against its times. */
export function readTextSeries(
  file: InputFile,
  options: TableOptions & TimeOptions & { variable?: unknown },
): RawSeries {
  const table = new Table(file, options, "NetCDF, nor a table with a time and a value on each line");
  const { headings } = table;
  const all: Row[] = [];
  const flagged = [...table.above].some((line) => line.startsWith("Parameter code:"));
  table.forEachRow((cells, line) => all.push({ cells: flagged ? cells.map(withoutFlag) : cells, line }));

  let times = timeColumns(table, options.time);
  // Records that stand side by side each have their own column of times, under the same heading.
  const isTime = (column: number): boolean =>
    times.includes(column) ||
    (times.length === 1 && headings[column].text !== "" && headings[column].text === headings[times[0]].text);
  const isRowNumber = (column: number): boolean =>
    column < times[0] && all.every(({ cells }, k) => +cells[column] - k === +all[0].cells[column]);
  const candidates = [...headings.keys()]
    .filter((column) => !isTime(column) && !isRowNumber(column) && all.some(({ cells }) => isNumber(cells[column])));
  const column = chooseColumn(headings, candidates, options.variable, file.check);
  const own = headings.findLastIndex((_, other) => other < column && isTime(other));
  if (options.time === undefined && times.length === 1 && own >= 0) times = [own];

  const rows = all.filter(({ cells }) =>
    !isMissingMark(cells[column]) || times.some((at) => !isMissingMark(cells[at]))
  );
  if (rows.length === 0) throw file.malformed("the column holds no values");
  const numbers = table.numbers(rows.map(({ cells }) => cells[column]));
  return {
    axis: timesOf(table, times, rows, numbers, options),
    values: Float64Array.from(rows, ({ cells, line }) => numbers.read(cells[column], line)),
    name: headings[column].name,
    units: headings[column].units,
    where: (sample) => `line ${rows[sample].line}`,
  };
}
