import type { Table, TableRow } from "../compile/steady.ts";
import type { Layout } from "./layout.ts";
import type { Memory, MemoryPlan } from "./memory.ts";

/** A table's place in memory: each distinct row once, and a list of where each grid row lies. */
export interface PlacedTable {
  /** The index of the integer that holds the position of row 0. */
  readonly index: number;
  fill(memory: Memory): void;
}

/** Finds room for a table. */
export function placeTable(
  table: Table,
  { stride, border, held: [first, end] }: Layout,
  plan: MemoryPlan,
): PlacedTable {
  const perRow = table.distinct.every((row) => typeof row === "number");
  const [length, west] = perRow ? [1, 0] : [stride, border[0]];
  const start = plan.reals(table.distinct.length * length);
  const index = plan.integers(end - first) - first;
  return {
    index,
    fill(memory: Memory): void {
      const columns = Int32Array.from({ length }, (_, i) => table.column(i - west));
      const positions = new Map<TableRow, number>();
      table.distinct.forEach((row, rank) => {
        const at = start + rank * length;
        for (let i = 0; i < length; i++) {
          memory.write(at + i, typeof row === "number" ? row : row[columns[i]], table.condition);
        }
        positions.set(row, at + west);
      });
      for (let j = first; j < end; j++) memory.integers[index + j] = positions.get(table.row(j))!;
    },
  };
}
