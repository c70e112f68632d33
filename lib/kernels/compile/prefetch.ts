/** Which rows a sweep asks for ahead of time. A processor's own guesses fail on so many short runs of memory. */
import type { Pointer, Schedule } from "./schedule.ts";

/** Where a sweep's arrays are when it starts: in a core's own cache, in the shared one, or in main memory. */
export type Residence = "near" | "shared" | "memory";

/** The sizes of those two caches, bytes. */
const [NEAR_BYTES, SHARED_BYTES] = [2 * 2 ** 20, 32 * 2 ** 20];

/** How far ahead a loop over a tile of a mesh asks for values. */
export const TILE_LEAD = 192;

/** Where so many bytes of arrays stay from one sweep to the next. */
export function residenceOf(bytes: number): Residence {
  return bytes <= NEAR_BYTES ? "near" : bytes <= SHARED_BYTES ? "shared" : "memory";
}

/**
 * For each loop, its share of the rows that the sweep will first touch a row later. Results that go to main memory are
 * written past the cache, and so are not fetched.
 */
export function rowsToPrefetch({ loops, tiled }: Schedule, residence: Residence): Pointer[][] {
  // A tile's tables are short runs too. Each loop asks for its own, TILE_LEAD values ahead.
  if (tiled) {
    return loops.map(({ body, pointers }) => {
      const read = body.flatMap((one) =>
        one.kind === "gather" ? [one.pointer, one.indices] : one.kind === "load" ? [one.pointer] : []
      );
      return [...new Set(residence === "memory" ? read : [])].map((k) => pointers[k]).filter(({ kind }) =>
        kind !== "window"
      );
    });
  }
  const newest = new Map<string, Pointer>();
  for (const { body, pointers, lead } of residence === "near" ? [] : loops) {
    for (const one of body) {
      // Masks repeat from row to row, and are in the cache already.
      if (one.kind === "load" ? one.condition : one.kind !== "store" || residence === "memory") continue;
      const { kind, index, row } = pointers[(one as { pointer: number }).pointer];
      const known = newest.get(kind + index)?.row ?? -Infinity;
      if (kind !== "window") newest.set(kind + index, { kind, index, row: Math.max(known, row + lead + 1) });
    }
  }
  return loops.map(({ lead }, turn) =>
    [...newest.values()].filter((_, k) => k % loops.length === turn).map((one) => ({ ...one, row: one.row - lead }))
  );
}
