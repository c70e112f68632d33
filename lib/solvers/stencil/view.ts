import { type Place, positions, shapeAt } from "../../grids/mod.ts";
import type { Machine } from "../../kernels/mod.ts";
import type { FieldView } from "../model.ts";

/** A lasting view of this process's rows of a field, which lies in whatever array `arrayOf` gives at the time. */
export function machineView({ reals, layout }: Machine, name: string, place: Place, arrayOf: () => number): FieldView {
  const [{ grid, stride }, [first, end]] = [layout, layout.rowsAt(place)], [width] = shapeAt(grid, place);
  return {
    ...{ name, values: reals, width, height: end - first, stride },
    get start(): number {
      return arrayOf() + first * stride;
    },
    position: (point) =>
      [point % width, first + Math.floor(point / width)].slice(0, grid.dimensions)
        .map((index, axis) => positions(grid, place, axis)[index]),
  };
}
