import { planeGrid } from "../../grids/mod.ts";
import { elasticWaves } from "../../models/mod.ts";
import { Checks } from "../../support/mod.ts";
import { GAO, SeismicCase } from "./seismic_case.ts";

/** Options of `cases.discontinuousGrid`. */
export interface DiscontinuousGridOptions {
  /** The weight of the filter on the velocity where the grids overlap. Default 0.1, which is stable; 0 is not. */
  beta?: number;
}

const SPACING = 14.1;
/** In fine cells; ten coarse ones. */
const ABSORBING = 30;

/**
 * Garvin's problem on the 3:1 discontinuous grid of Gao, Brossier and Virieux (2016), who step it by 0.001 s. With no
 * filter, noise from the interface swamps the seismogram long after the waves have gone.
 *
 * @example The early seismogram is sound
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const gao = cases.discontinuousGrid();
 * assert(gao.misfit(await run(gao.model, { dt: 0.001, until: gao.until, gauges: gao.gauges })) < 0.1);
 * ```
 */
export function discontinuousGrid(options: DiscontinuousGridOptions = {}): SeismicCase {
  const check = new Checks("build discontinuous grid");
  const { beta = 0.1 } = check.options(options, ["beta"]);
  if (check.number("beta", beta) < 0) {
    throw check.range(`beta is ${beta}, which would amplify the noise; this filter's weight is positive`);
  }
  // Cell centres lie on the surface and under the epicentre, x = 0, in both grids.
  const size = [243 + 2 * ABSORBING, 122 + ABSORBING];
  const origin = [-25.5 - ABSORBING, -121.5 - ABSORBING].map((cells) => cells * SPACING);
  const { vp, vs, density, depth, frequency, delay } = GAO;
  const model = elasticWaves(planeGrid({ size, extent: size.map((cells) => cells * SPACING), origin }), {
    material: { vp, vs, density },
    order: 2,
    surface: 0,
    absorbing: ABSORBING,
    coarse: { below: -30 * SPACING },
    sources: [{ at: [0, -depth], frequency, delay }],
    filter: { velocity: beta, where: "interface" },
  });
  return new SeismicCase(model, "Discontinuous grid", GAO, { offset: 214 * SPACING, depth: 1.5 * SPACING, tilt: 0 });
}
