/** The ways to discretise shallow water other than on the C grid. */
import type { StructuredGrid } from "../../../grids/mod.ts";
import type { Model } from "../../../solvers/mod.ts";
import type { Checks } from "../../../support/mod.ts";
import type { ShallowWaterOptions } from "../options.ts";
import { readBasics } from "./basics.ts";
import { characteristicsModel } from "./characteristics.ts";
import { fourierModel } from "./fourier.ts";
import { layoutModel, LAYOUTS } from "./layouts.ts";

/** The model of a method. */
export function methodModel(grid: StructuredGrid, options: ShallowWaterOptions, method: string, check: Checks): Model {
  const build = method in LAYOUTS ? layoutModel : method === "characteristics" ? characteristicsModel : fourierModel;
  return build(readBasics(grid, options, method, check), check);
}
