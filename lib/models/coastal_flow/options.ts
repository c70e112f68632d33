import type { Quantity, VaryingQuantity } from "../../grids/mod.ts";
import { SEA_OPTIONS, type SeaOptions } from "../sea/mod.ts";
import type { Limiter } from "./limiters.ts";
import type { Flux } from "./riemann.ts";

/** Options of `coastalFlow`. */
export interface CoastalFlowOptions extends SeaOptions {
  /** Elevation of the bed, positive up, m. Where a field is missing there is a wall. */
  bed: Quantity;
  /** The initial level, m, velocity, m/s, and concentration. Default: rest at level 0, with no tracer. */
  initial?: { eta?: Quantity; u?: Quantity; v?: Quantity; tracer?: Quantity };
  /** How far the bed has been lifted, with the water on it, as by `okada()`, m. Default 0. */
  uplift?: VaryingQuantity;
  /** Manning's roughness n, s/m^⅓. Default: no friction. */
  manning?: Quantity;
  /** In place of `manning`: Chézy's C, m^½/s. */
  chezy?: Quantity;
  /** In place of `manning`: the Darcy-Weisbach factor. */
  darcy?: Quantity;
  /** The rate of linear drag, 1/s. Default 0. */
  linearDrag?: Quantity;
  /** The Riemann solver. Default `"hllc"`. */
  flux?: Flux;
  /** The slope limiter. Default `"mc"`. */
  limiter?: Limiter;
  /** The share of the longest stable step to take. Default 0.9. */
  cfl?: number;
  /** Shallower water counts as dry in results, m. Default: a thousandth of the greatest depth, but at most 1 mm. */
  dryDepth?: number;
  /** Whether to record `maxEta`, `maxSpeed`, `arrivalTime` and `runUp`. Default `true`. */
  records?: boolean;
  /** The change of level that counts as an arrival, m. Default: ten times `dryDepth`. */
  arrivalHeight?: number;
}

/** Every option's name. */
export const OPTION_NAMES: readonly (keyof CoastalFlowOptions)[] = [
  "bed",
  "initial",
  "uplift",
  "manning",
  "chezy",
  "darcy",
  "linearDrag",
  "flux",
  "limiter",
  "cfl",
  "dryDepth",
  "records",
  "arrivalHeight",
  ...SEA_OPTIONS,
];
