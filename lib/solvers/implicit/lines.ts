/** Systems that couple points along one axis only, and so fall apart into banded ones. */
import { shapeAt, type StructuredGrid, waterTest } from "../../grids/mod.ts";
import type { Execution, Stencil } from "../../kernels/mod.ts";
import { BandedLines, type Entries, foldRing } from "./banded_lines.ts";
import { pointFinder, type ReducedSolver, type Weights } from "./weights.ts";

/** The axis along which all the couplings lie, if there is one. */
export function lineAxis(grid: StructuredGrid, rows: readonly Stencil[]): number | undefined {
  return [0, 1].find((axis) =>
    (grid.size[1 - axis] ?? 1) === 1 || rows.flat().every(({ offset }) => offset[1 - axis] === 0)
  );
}

/** Factors each line of water directly. `undefined` if the band is too wide. */
export async function lineSolver(
  { grid, machine, places, couplings }: Weights,
  axis: number,
  backend: Execution["backend"],
): Promise<ReducedSolver | undefined> {
  const shapes = places.map((place) => shapeAt(grid, place));
  const starts = shapes.map((_, field) =>
    shapes.slice(0, field).reduce((sum, [width, height]) => sum + width * height, 0)
  );
  const [finders, wet] = [places.map((at) => pointFinder(grid, at)), places.map((at) => waterTest(grid, at, "all"))];
  const extent = shapeAt(grid, 3);
  const along = Array.from({ length: extent[axis] }, (_, k) => k);
  const lines = Array.from({ length: extent[1 - axis] }, (_, line) => {
    const order: number[] = [];
    for (const k of grid.periodic[axis] ? foldRing(along) : along) {
      const i = axis === 0 ? k : line, j = axis === 0 ? line : k;
      for (let field = 0; field < places.length; field++) {
        if (finders[field](i, j) >= 0 && wet[field](i, j)) order.push(starts[field] + finders[field](i, j));
      }
    }
    return order;
  });
  const entries: Entries = (visit) => {
    for (const { row, field, offset: [di, dj], array } of couplings) {
      const [width, height] = shapes[row];
      for (let j = 0; j < height; j++) {
        for (let i = 0; i < width; i++) {
          const other = finders[field](i + di, j + dj);
          if (other >= 0) {
            visit(starts[row] + j * width + i, starts[field] + other, array + j * machine.layout.stride + i, 1);
          }
        }
      }
    }
  };
  const system = await BandedLines.open(lines, entries, backend);
  return system && {
    method: "lines",
    load: () => system.factor(machine.reals),
    solve: (values) => system.solve(values),
    close: () => system.close(),
  };
}
