import { alongY, km, planeGrid } from "../grids/mod.ts";
import { type BoussinesqOptions, namedBoussinesq } from "../models/mod.ts";
import type { Model } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of `cases.shearWaves`. */
export interface ShearWavesOptions extends Pick<BoussinesqOptions, "buoyancy" | "relaxation"> {
  /** `"H"` (the default), nearly hydrostatic waves on cells 10 km wide, or `"NH"`, on cells of 250 m. */
  regime?: "H" | "NH";
  /** Cells along x and in height. Fewer along x make the domain narrower. Default: [1200, 40] for H, [1200, 200] for NH. */
  size?: readonly number[];
  /** The strength of the forcing, m²/s². Default: as printed, 10 for H and 4 for NH, though the figure of NH needs over 50. */
  amplitude?: number;
}

const REGIMES = {
  H: {
    omega: 1.25e-4,
    lengths: [160 * km, 10 * km],
    amplitude: 10,
    dx: 10 * km,
    size: [1200, 40],
    K: 1.17e-5,
    relaxation: 0,
  },
  NH: {
    omega: 0.005,
    lengths: [20 * km, 5 * km],
    amplitude: 4,
    dx: 250,
    size: [1200, 200],
    K: 4.69e-4,
    relaxation: 1 / 3000,
  },
};

/**
 * Gravity waves that an oscillating source sends into a sheared wind: cases H and NH of Durran and Blossey (2012). They
 * look at the waves after 1.2e5 s in H and after 3000 s in NH. The source is at x = 0, y = 0, midway between the lids.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run, scheme } from "../../mod.ts";
 *
 * const model = cases.shearWaves({ size: [200, 20] });
 * const { fields } = await run(model, { scheme: scheme("AM2*-AX2*"), dt: 100, steps: 200 });
 * assertAlmostEquals(Math.max(...fields.u.values.data), 17.123, 0.01);
 * ```
 */
export function shearWaves(options: ShearWavesOptions = {}): Model {
  const check = new Checks("build shear waves");
  check.options(options, ["regime", "size", "amplitude", "buoyancy", "relaxation"]);
  const regime = check.choice("regime", options.regime ?? "H", ["H", "NH"] as const);
  const { omega, lengths, dx, K, ...usual } = REGIMES[regime];
  const size = check.numbers("size", options.size ?? usual.size, { min: 2, integer: true }, 2);
  const amplitude = check.number("amplitude", options.amplitude ?? usual.amplitude);
  const extent = [size[0] * dx, 10 * km];
  const grid = planeGrid({ size, extent, origin: extent.map((length) => -length / 2), periodic: [true, false] });
  return namedBoussinesq(`Gravity waves in shear (${regime})`, grid, {
    ...{ buoyancyFrequency: 0.02, soundSpeed: 350, hyperviscosity: K * dx ** 4, forcingFrequency: omega },
    ...{ buoyancy: options.buoyancy, relaxation: options.relaxation ?? usual.relaxation },
    wind: alongY((z) => 5 + z / km + 0.4 * (25 - (z / km) ** 2)),
    forcing(x: number, z: number): number {
      const [across, up] = [Math.PI * x / lengths[0], Math.PI * z / lengths[1]];
      return amplitude * across * Math.exp(-(across ** 2) - up ** 2);
    },
  }, check);
}
