/** Evaluates, once, the parts of a graph that vary in space but never in time. */
import { CENTRE, shapeAt } from "../../grids/mod.ts";
import { farthest, fold, type Node, reaches } from "../graph/node.ts";
import { type OperationName, OPERATIONS } from "../graph/operations.ts";
import { compactRow, extended, type Row, valueAt } from "../graph/rows.ts";
import type { Coefficient, System } from "../system.ts";

/** The values along a row of a table, in the narrowest array that holds them exactly, or their one value. */
export type TableRow = number | ArrayLike<number>;

/** A steady value at every point, on the grid and beyond it. */
export interface Table {
  readonly condition: boolean;
  /** Every distinct row. */
  readonly distinct: readonly TableRow[];
  /** The row at any j. */
  row(j: number): TableRow;
  /** Where column i, which may be any, lies in a row. */
  column(i: number): number;
}

/** Gives a value's row j. */
type RowAt = (j: number) => Row;

/** Masks, and the shares of water round a point, make up most tables, and need a byte or four for each value. */
function narrowed(row: Row): TableRow {
  if (typeof row === "number") return row;
  let bytes = true;
  for (let i = 0; i < row.length; i++) {
    if (Math.fround(row[i]) !== row[i]) return row;
    bytes &&= Object.is(row[i] & 255, row[i]);
  }
  return bytes ? new Uint8Array(row) : new Float32Array(row);
}

/** Maps rows on demand. It remembers only the latest few, and reuses its last result while the inputs repeat. */
function mapRows(
  inputs: readonly RowAt[],
  [width, remembered]: readonly [number, number],
  fill: (rows: Row[], line: Float64Array) => Row,
): RowAt {
  const [line, recent] = [new Float64Array(width), new Map<number, Row>()];
  let last: { rows: Row[]; result: Row } | undefined;
  return (j) => {
    if (recent.has(j)) return recent.get(j)!;
    const rows = inputs.map((rowAt) => rowAt(j));
    if (!last?.rows.every((row, k) => row === rows[k])) {
      const row = fill(rows, line);
      last = { rows, result: row === line ? compactRow(line, last?.result) : row };
    }
    if (recent.size >= remembered) recent.delete(recent.keys().next().value!);
    return recent.set(j, last.result).get(j)!;
  };
}

/**
 * The values of steady nodes. They are found row by row, so what lies between them and the coefficients is never whole.
 *
 * @param matters Says whether a row of the grid bears on this process's work. The others take no time or memory.
 */
export function evaluateSteady(
  { grid, coefficients }: System,
  roots: readonly Node[],
  matters: (j: number) => boolean,
): Table[] {
  // Beyond this margin every value repeats the outermost one. Periodic axes need none.
  const periodic = [grid.periodic[0], grid.periodic[1] ?? true];
  const reach = farthest(reaches(roots).values());
  const margin = reach.map((cells, axis) => periodic[axis] ? 0 : cells + 2);
  const [width, height] = shapeAt(grid, CENTRE).map((cells, axis) => cells + 2 * margin[axis]);
  const window = [width, 4 * reach[1] + 2] as const;

  const widened = ({ rows, place, outside }: Coefficient): RowAt => {
    const [columns] = shapeAt(grid, place);
    const ownRow: RowAt = (j) => rows[j] ?? outside ?? rows[extended(j, rows.length, false)];
    return mapRows([(j) => ownRow(j - margin[1])], window, ([row], line) => {
      line.fill(outside ?? valueAt(row, 0), 0, margin[0]).fill(outside ?? valueAt(row, columns - 1), margin[0]);
      if (typeof row === "number") line.fill(row, margin[0], margin[0] + columns);
      else line.set(row, margin[0]);
      return line;
    });
  };

  const values = fold<RowAt>(roots, (node, args) => {
    if (node.kind === "constant") return () => node.value;
    if (node.kind === "coefficient") return widened(coefficients[node.value]);
    if (node.kind === "shift") {
      const [di, dj] = node.offset;
      const moved: RowAt = (j) => args[0](extended(j + dj, height, periodic[1]));
      return di === 0 ? moved : mapRows([moved], window, ([row], line) => {
        if (typeof row === "number") return row;
        for (let i = 0; i < width; i++) line[i] = row[i + di] ?? row[extended(i + di, width, periodic[0])];
        return line;
      });
    }
    const { evaluate } = OPERATIONS[node.kind as OperationName];
    return mapRows(args, window, ([a, b = 0, c = 0], line) => {
      if (typeof a === "number" && typeof b === "number" && typeof c === "number") return evaluate(a, b, c);
      for (let i = 0; i < width; i++) line[i] = evaluate(valueAt(a, i), valueAt(b, i), valueAt(c, i));
      return line;
    });
  });

  const [tables, latest] = [roots.map((): TableRow[] => []), new Array<Row>(roots.length)];
  let source = [...new Array(height).keys()].find((j) => matters(j - margin[1]))!;
  for (let j = 0; j < height; j++) {
    // A row that does not matter repeats one that does.
    if (matters(j - margin[1])) source = j;
    values.forEach((rowAt, k) => {
      const row = rowAt(source);
      tables[k].push(row === latest[k] ? tables[k][j - 1] : narrowed(latest[k] = row));
    });
  }
  return tables.map((rows, index) => tableOf(rows, roots[index].condition, width, margin, periodic));
}

/** Made apart, so that a table keeps none of the work behind it alive. */
function tableOf(rows: TableRow[], condition: boolean, width: number, margin: number[], periodic: boolean[]): Table {
  return {
    condition,
    distinct: [...new Set(rows)],
    row: (j) => rows[extended(j + margin[1], rows.length, periodic[1])],
    column: (i) => extended(i + margin[0], width, periodic[0]),
  };
}
