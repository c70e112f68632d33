/** Readers and writers. */
export { readGrid, type ReadGridOptions } from "./grid/read_grid.ts";
