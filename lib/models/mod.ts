/** One folder per physical system: its equations, options and budgets. */
export { buildModel } from "./build_model.ts";
export { pde, type PdeOptions } from "./pde.ts";
export { planShallowWater, shallowWater, type ShallowWaterOptions } from "./shallow_water/mod.ts";
