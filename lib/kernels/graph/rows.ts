/** Values on a grid, kept small where they repeat: most coefficients are the same along a row, or from row to row. */

/** The values along one row, or their one value. */
export type Row = number | Float64Array;

/** One entry per row. Equal neighbours are the same object. */
export type Rows = readonly Row[];

/** The value at a column of a row. */
export function valueAt(row: Row, i: number): number {
  return typeof row === "number" ? row : row[i];
}

/** A row in its smallest form: a number, the row before it, or a copy. */
export function compactRow(values: Float64Array, previous: Row | undefined): Row {
  let same = 1;
  while (same < values.length && values[same] === values[0]) same++;
  if (same === values.length) return values[0];
  if (typeof previous === "object") {
    same = 0;
    while (same < values.length && Object.is(values[same], previous[same])) same++;
    if (same === values.length) return previous;
  }
  return values.slice();
}

/** Rows from a flat array. */
export function rowsOf(values: Float64Array, width: number): Rows {
  const rows: Row[] = [];
  for (let at = 0; at < values.length; at += width) rows.push(compactRow(values.subarray(at, at + width), rows.at(-1)));
  return rows;
}

/** The index that stands for one beyond the ends of an axis: wrapped if it is periodic, otherwise the nearest. */
export function extended(index: number, count: number, periodic: boolean): number {
  return periodic ? (index % count + count) % count : Math.min(Math.max(index, 0), count - 1);
}
