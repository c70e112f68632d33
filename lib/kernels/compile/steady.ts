/** Evaluates, once, the parts of a graph that vary in space but never in time. */
import { CENTRE, shapeAt } from "../../grids/mod.ts";
import { farthest, fold, type Node, reaches } from "../graph/node.ts";
import { type OperationName, OPERATIONS } from "../graph/operations.ts";
import { compactRow, extended, type Row, type Rows, valueAt } from "../graph/rows.ts";
import type { Coefficient, System } from "../system.ts";

/** A steady value at every point, on the grid and beyond it. */
export interface Table {
  readonly condition: boolean;
  /** Every distinct row. */
  readonly distinct: readonly Row[];
  /** The row at any j. */
  row(j: number): Row;
  /** Where column i, which may be any, lies in a row. */
  column(i: number): number;
}

/** Maps rows, reusing the last result while the inputs repeat. */
function mapRows(inputs: readonly Rows[], width: number, fill: (rows: Row[], line: Float64Array) => Row): Rows {
  const line = new Float64Array(width);
  const results: Row[] = [];
  for (let j = 0; j < inputs[0].length; j++) {
    const repeats = j > 0 && inputs.every((rows) => rows[j] === rows[j - 1]);
    const row = repeats ? results[j - 1] : fill(inputs.map((rows) => rows[j]), line);
    results.push(row === line ? compactRow(line, results[j - 1]) : row);
  }
  return results;
}

/**
 * The values of steady nodes.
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
  const margin = farthest(reaches(roots).values()).map((reach, axis) => periodic[axis] ? 0 : reach + 2);
  const [width, height] = shapeAt(grid, CENTRE).map((cells, axis) => cells + 2 * margin[axis]);
  const everyRow = (row: (j: number) => Row): Rows => Array.from({ length: height }, (_, j) => row(j));

  const widened = ({ rows, place, outside }: Coefficient): Rows => {
    const [columns] = shapeAt(grid, place);
    const ownRow = (j: number): Row => {
      const row = rows[j] ?? outside ?? rows[extended(j, rows.length, false)];
      return typeof row === "number" || matters(j) ? row : row[0];
    };
    return mapRows([everyRow((j) => ownRow(j - margin[1]))], width, ([row], line) => {
      line.fill(outside ?? valueAt(row, 0), 0, margin[0]).fill(outside ?? valueAt(row, columns - 1), margin[0]);
      if (typeof row === "number") line.fill(row, margin[0], margin[0] + columns);
      else line.set(row, margin[0]);
      return line;
    });
  };

  const values = fold<Rows>(roots, (node, args) => {
    if (node.kind === "constant") return everyRow(() => node.value);
    if (node.kind === "coefficient") return widened(coefficients[node.value]);
    if (node.kind === "shift") {
      const [di, dj] = node.offset;
      const rows = everyRow((j) => args[0][extended(j + dj, height, periodic[1])]);
      return di === 0 ? rows : mapRows([rows], width, ([row], line) => {
        if (typeof row === "number") return row;
        for (let i = 0; i < width; i++) line[i] = row[i + di] ?? row[extended(i + di, width, periodic[0])];
        return line;
      });
    }
    const { evaluate } = OPERATIONS[node.kind as OperationName];
    return mapRows(args, width, ([a, b = 0, c = 0], line) => {
      if (typeof a === "number" && typeof b === "number" && typeof c === "number") return evaluate(a, b, c);
      for (let i = 0; i < width; i++) line[i] = evaluate(valueAt(a, i), valueAt(b, i), valueAt(c, i));
      return line;
    });
  });

  return values.map((rows, index) => ({
    condition: roots[index].condition,
    distinct: [...new Set(rows)],
    row: (j) => rows[extended(j + margin[1], height, periodic[1])],
    column: (i) => extended(i + margin[0], width, periodic[0]),
  }));
}
