/** The layout of GMT 3 and early GEBCO: one flat array from the north, with its ranges in variables beside it. */
import type { Field } from "../../grids/mod.ts";
import { inDegrees } from "../netcdf/coordinates.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { numbersOf, unpack } from "../netcdf/unpack.ts";
import { evenAxis, type Placing, requireRoom, Window } from "./window.ts";

/** The map in a file of this layout; `undefined` for any other. */
export function readFlatGrid({ file, variables }: Dataset, placing: Placing): Field | undefined {
  const [z, counts, ...ranges] = ["z", "dimension", "x_range", "y_range"].map((name) => variables.get(name));
  if (z?.shape.length !== 1 || !counts || !ranges[0] || !ranges[1]) return undefined;
  const [[width, height], [cells = 0]] = [unpack(file, counts), numbersOf(file, z, "node_offset")];
  if (!(width > 0 && width * height === z.shape[0])) {
    throw file.malformed(`variable "z" has ${z.shape[0]} values, not the ${width} × ${height} of "dimension"`);
  }
  requireRoom(file, [width, height], placing);
  const [x, y] = [width, height].map((count, axis) => {
    const [low, high] = unpack(file, ranges[axis]!);
    const step = (high - low) / (count - 1 + cells);
    return evenAxis(low + cells * step / 2, step, count);
  });
  // GMT writes "user_x_unit" where it was not told.
  const geographic = inDegrees(ranges[0]) || undefined;
  const window = new Window(file, { x, y: y.reverse(), name: "z", geographic }, placing);
  for (const columns of window.columns) {
    for (let row = window.rows.start; row < window.rows.end; row++) {
      const values = unpack(file, z, [row * width + columns.start], [columns.end - columns.start]);
      window.put(values, columns, { start: row, end: row + 1 });
    }
  }
  return window.take();
}
