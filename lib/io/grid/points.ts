/** Tables of x, y and a value. */
import { type Region, sizeIn } from "../../grids/mod.ts";
import { type InputFile, MOST_VALUES } from "../input_file.ts";
import { dropMarkers, type Missing } from "../missing.ts";
import { chooseColumn } from "../text/headings.ts";
import { Table, type TableOptions } from "../text/table.ts";
import { sidecarOf } from "./geographic.ts";
import { countsBackwards, isInDegrees, positionColumns, type Positions } from "./position_columns.ts";

/** Points in the order of their file. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values: Float64Array;
  readonly name: string;
  readonly units: string;
  /** Left out where the file does not say. */
  readonly geographic: boolean | undefined;
  /** The least and greatest x and y in the whole file, and the number of its points. */
  readonly whole: { readonly x: readonly number[]; readonly y: readonly number[]; readonly count: number };
}

/** Says whether a point may lie in a region, whichever way its longitudes count. */
function nearRegion(
  { x: across, y: along }: Region,
  geographic: boolean | undefined,
): (x: number, y: number) => boolean {
  const [[west, east], [south, north]] = [across, along].map((limits) => {
    if (!limits) return [-Infinity, Infinity];
    const [low, high] = [limits[0], limits[1] < limits[0] ? limits[1] + 360 : limits[1]];
    return [low - 0.05 * (high - low), high + 0.05 * (high - low)];
  });
  const turned = (x: number): boolean =>
    geographic !== false && Math.abs(x) <= 400 && x - 360 * Math.floor((x - west) / 360) <= east;
  return (x, y) => y >= south && y <= north && ((x >= west && x <= east) || turned(x));
}

/** Reads the points, or only those in and around a region. */
export function readPoints(
  file: InputFile,
  options: TableOptions & Missing & Positions & { variable?: string | number; crop?: Region; geographic?: boolean },
  expected: string,
): Points {
  const table = new Table(file, options, expected);
  const { headings } = table;
  const [xColumn, yColumn, others] = positionColumns(table, options.positions);
  const column = chooseColumn(headings, others, options.variable, file.check);
  const said = isInDegrees(headings[xColumn]);
  const sidecar = said === undefined ? sidecarOf(file) : { geographic: said, unit: 1 };
  const geographic = options.geographic ?? sidecar.geographic;
  const [toX, toY] = [headings[xColumn], headings[yColumn]].map((heading) => {
    const size = sizeIn("m", heading.units) ?? sidecar.unit;
    return countsBackwards(heading) ? (value: number) => 0 - Math.abs(value) : (value: number) => size * value;
  });

  const [numbers, wanted] = [table.numbers(), nearRegion(options.crop ?? {}, geographic)];
  const whole = { x: [Infinity, -Infinity], y: [Infinity, -Infinity], count: 0 };
  let [kept, count] = [[0, 1, 2].map(() => new Float64Array(1024)), 0];
  table.forEachRow((cells, line) => {
    const x = toX(numbers.read(cells[xColumn], line)), y = toY(numbers.read(cells[yColumn], line));
    const value = numbers.read(cells[column], line);
    if (Number.isNaN(x + y)) throw file.malformed(`line ${line} has no position`);
    if (x < whole.x[0]) whole.x[0] = x;
    if (x > whole.x[1]) whole.x[1] = x;
    if (y < whole.y[0]) whole.y[0] = y;
    if (y > whole.y[1]) whole.y[1] = y;
    whole.count++;
    if (!wanted(x, y)) return;
    if (count === kept[0].length) {
      file.requireAtMost(count + 1, MOST_VALUES, "the number of points", "read a region with crop: { x, y }");
      kept = kept.map((old) => new Float64Array(old.buffer.transfer(2 * old.byteLength)));
    }
    kept[0][count] = x;
    kept[1][count] = y;
    kept[2][count++] = value;
  });
  if (count === 0) {
    throw file.check.range(
      `no point lies in the region; the file covers x ${whole.x.join(" to ")}, y ${whole.y.join(" to ")}`,
    );
  }
  const [x, y, values] = kept.map((array) => array.subarray(0, count));
  dropMarkers(file, values, options, true);
  return { x, y, values, name: headings[column].name, units: headings[column].units, geographic, whole };
}
