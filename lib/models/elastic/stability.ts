/** What an elastic model can say about its own stability. */
import type { Stability } from "../../analysis/mod.ts";
import { planeGrid } from "../../grids/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import type { GrowingMode } from "../../solvers/mod.ts";
import { Checks, formatNumber } from "../../support/mod.ts";
import { buildModel } from "../build_model.ts";
import { type Block, elasticBlueprint } from "./blueprint.ts";
import { Medium } from "./medium.ts";
import { checkedSettings, type Filter } from "./settings.ts";

/** A time long after the first step, which the filter leaves alone. */
const LATE = 1e30;

/**
 * The stability of a block: that of its equations in an endless body of its fastest material, under the filter at full
 * strength. Freezing the cells one by one would pair the half mass of a point on the surface with a whole stiffness.
 */
export function blockStability({ medium, order }: Block, { velocity, stress }: Filter, scheme: Scheme): Stability {
  const check = new Checks("find stable time step");
  const grid = planeGrid({
    size: [4, 4],
    extent: medium.grid.spacing.map((width) => 4 * width),
    periodic: [true, true],
  });
  const settings = checkedSettings(check, grid, {
    material: { ...medium.fastest },
    order,
    filter: { velocity, stress },
  });
  const block: Block = { medium: new Medium(grid, settings, check), order, span: [-Infinity, Infinity] };
  const blueprint = elasticBlueprint(settings, block, medium.fastest.vp, { headline: "", details: [] }, check);
  return buildModel(grid, blueprint, check).stability(scheme, [LATE]);
}

/** The filter that stops a mode which grows by `growth` and turns by `angle` in a step. */
export function filterRemedy({ velocity }: Filter, { growth, angle }: GrowingMode): string {
  // Applied everywhere to the velocity, β takes 2β sin²(angle/2) off a mode in each step. A thin layer holds only part of it.
  const even = growth / (2 * Math.sin(angle / 2) ** 2);
  const [whole, layer] = [2, 10].map((margin) => formatNumber(velocity + margin * even, 1));
  return `give the model filter: { velocity: ${whole} }, or about ${layer} with a where that confines it to the noise's source`;
}
