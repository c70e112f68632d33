import { StructuredGrid } from "../../grids/mod.ts";
import { type Execution, Machine, type Program, type Ranks, Spread } from "../../kernels/mod.ts";

/**
 * A machine for a solver's own arrays, which stand for no place on any grid. It has one thread, so it takes the rows in
 * order and its sums do not depend on the run's threads.
 */
export function bareMachine(
  size: readonly number[],
  periodic: readonly boolean[],
  programs: readonly Program[],
  arrays: number,
  backend: Execution["backend"],
  ranks?: Ranks,
): Promise<Machine> {
  const grid = new StructuredGrid({ size, extent: size, origin: [0, 0], periodic, geographic: false });
  const system = { grid, fields: [], outputs: [], coefficients: [], signals: [], forcings: [] };
  return Machine.open(system, programs, arrays, { backend, threads: 1, precision: "double" }, {
    spread: ranks && new Spread(ranks, grid),
  });
}
