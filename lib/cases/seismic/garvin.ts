import { DEGREE, planeGrid } from "../../grids/mod.ts";
import { elasticWaves, type StaggeredFilter } from "../../models/mod.ts";
import { Checks } from "../../support/mod.ts";
import { beneath, GAO, passingTime, SeismicCase } from "./seismic_case.ts";

/** Options of `cases.garvin`. */
export interface GarvinOptions {
  /** The width of a cell, m. Default 10. */
  spacing?: number;
  /** The order of the differences in space. Default 4. */
  order?: 2 | 4;
  /** The slope of the surface, degrees. Default 0. */
  tilt?: number;
  /** The receiver's distance along the surface from the epicentre, m. Default 2000. */
  offset?: number;
  /** The receiver's distance under the surface, m. Default 0. */
  depth?: number;
  /** The speed of S waves, m/s, beside 5640 for P waves. Default 2870. */
  vs?: number;
  /** Default: none. */
  filter?: StaggeredFilter;
}

const ABSORBING = 20;

/**
 * Garvin's (1956) problem: an explosion of 5 Hz, 141 m under a plane free surface, with its exact seismograms.
 *
 * @example Within 2% of the exact solution
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const garvin = cases.garvin({ offset: 1000 });
 * assert(garvin.misfit(await run(garvin.model, { until: garvin.until, gauges: garvin.gauges })) < 0.02);
 * ```
 */
export function garvin(options: GarvinOptions = {}): SeismicCase {
  const check = new Checks("build Garvin's problem");
  const { spacing = 10, order, tilt: degrees = 0, offset = 2000, depth = 0, vs = GAO.vs, filter } = check
    .options(options, ["spacing", "order", "tilt", "offset", "depth", "vs", "filter"]);
  check.number("spacing", spacing, { above: 0, max: 100 });
  check.number("offset", offset, { above: 0 });
  check.number("depth", depth, { min: 0 });
  const body = { ...GAO, vs: check.number("vs", vs, { above: 0, max: GAO.vp / Math.SQRT2 }) };
  const tilt = DEGREE * check.number("tilt", degrees, { min: -45, max: 45 });

  // A slope ends where the absorbing layer begins, and that bend is kept so far off that its echo comes late.
  const margin = tilt === 0 ? 200 : (body.vp * (passingTime(body, offset) - body.delay) - offset) / 2;
  const points = [-margin, offset + margin].flatMap((along) =>
    [0, depth + 800].map((down) => beneath(tilt, along, down))
  );
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    [0, 1].map((axis) => extreme(...points.map((at) => at[axis])))
  );
  const first = low.map((value) => Math.floor(value / spacing) - ABSORBING);
  const east = Math.ceil(high[0] / spacing) + ABSORBING;
  const top = Math.ceil(Math.max(...[first[0] + ABSORBING, east - ABSORBING].map((cells) => cells * Math.tan(tilt))));
  const size = [east - first[0], top - first[1]];
  const [extent, origin] = [size, first].map((cells) => cells.map((count) => count * spacing));
  const model = elasticWaves(planeGrid({ size, extent, origin }), {
    ...{ order, filter, absorbing: ABSORBING },
    material: { vp: body.vp, vs, density: body.density },
    surface: tilt === 0 ? 0 : (x) => x * Math.tan(tilt),
    sources: [{ at: beneath(tilt, 0, body.depth), frequency: body.frequency, delay: body.delay }],
  });
  return new SeismicCase(model, "Garvin's problem", body, { offset, depth, tilt });
}
