import { pointSampler, type Quantity, type TriangleMesh } from "../../grids/mod.ts";
import { scheme } from "../../schemes/mod.ts";
import { MeshModel, type ModelOnMesh } from "../../solvers/mod.ts";
import { Checks, formatNumber, formatQuantity } from "../../support/mod.ts";
import {
  bounded,
  checkedMesh,
  checkedReconstruction,
  FINITE_VOLUME_OPTIONS,
  type FiniteVolumeOptions,
  type MeshLimiter,
  type MeshQuantity,
} from "../mesh/mod.ts";
import { atmosphereEquations, FIELDS } from "./equations.ts";

/** Options of {@linkcode compressibleAtmosphere}. */
export interface AtmosphereOptions extends FiniteVolumeOptions {
  /** Potential temperature, K, pressure, Pa, and velocity, m/s. Default: the background, at rest. */
  initial?: { theta?: MeshQuantity; pressure?: MeshQuantity; u?: MeshQuantity; v?: MeshQuantity };
  /** Downwards along y, m/s². Default 9.81. */
  gravity?: number;
  /** The background's potential temperature at y = 0, K. Default 300. */
  surfaceTheta?: number;
  /** The background's pressure at y = 0, Pa. Default 100000. */
  surfacePressure?: number;
  /** The background's N, 1/s. Default 0, which is neutral. */
  buoyancyFrequency?: number;
  /** The constant of the Smagorinsky-Lilly mixing; 0 for none. Default 0.28. */
  smagorinsky?: number;
  /** A further, constant mixing of momentum and heat, m²/s. Default 0. */
  viscosity?: number;
  /** The slope limiter. Default `"barth-jespersen"`. */
  limiter?: MeshLimiter;
  /** HLLC's wave speeds: the extremes over both sides (the default), or each side's own, as Ahmad et al. have them. */
  waveSpeeds?: "bounding" | "one-sided";
  /** The share of the longest stable step to take. Default 0.9. */
  cfl?: number;
}

const OPTION_NAMES = [
  ...["initial", "gravity", "surfaceTheta", "surfacePressure", "buoyancyFrequency", "smagorinsky", "viscosity"],
  ...["limiter", "waveSpeeds", "cfl", ...FINITE_VOLUME_OPTIONS],
];

/** The specific heats of dry air, J/(kg K), and the pressure at which potential temperature is temperature, Pa. */
const [CP, CV, REFERENCE] = [1004, 717, 1e5];
const GAS = CP - CV;

type Profile = (x: number, y: number) => number;

/** Air at rest with one buoyancy frequency throughout, by its names in the equations. */
function background(
  [gravity, frequency, theta, pressure]: readonly number[],
  top: number,
  check: Checks,
): Record<"thetaRest" | "pRest" | "heatRest" | "rhoRest", Profile> {
  if (gravity === 0 && frequency > 0) {
    throw check.range("buoyancyFrequency needs gravity; make it 0, or gravity positive");
  }
  const growth = frequency && frequency ** 2 / gravity;
  const exner = (y: number): number =>
    (pressure / REFERENCE) ** (GAS / CP) -
    gravity / (CP * theta) * (growth > 0 ? -Math.expm1(-growth * y) / growth : y);
  if (!(exner(top) > 0)) {
    throw check.range(
      `the background's pressure falls to zero below the mesh's top at y = ${formatNumber(top)} m; lower that`,
    );
  }
  const thetaRest: Profile = (_, y) => theta * Math.exp(growth * y);
  const heatRest: Profile = (_, y) => REFERENCE / GAS * exner(y) ** (CV / GAS);
  return {
    ...{ thetaRest, heatRest },
    pRest: (_, y) => REFERENCE * exner(y) ** (CP / GAS),
    rhoRest: (x, y) => heatRest(x, y) / thetaRest(x, y),
  };
}

/**
 * Dry, compressible air between walls, in a vertical plane with y upwards: the Godunov scheme of Ahmad et al. (2005).
 * It conserves mass and ρθ, and air at rest stays at rest. Sound sets the step.
 *
 * Results hold the fields `theta`, `u`, `v`, `speed`, `density`, `pressure`, `vorticity`, `richardson` and `viscosity`,
 * and the diagnostics `mass`, `heat` and `kineticEnergy`. See docs/meshes.md.
 *
 * @example Warm air begins to rise
 * ```ts
 * import { assert } from "@std/assert";
 * import { compressibleAtmosphere, run, triangleMesh } from "../../../mod.ts";
 *
 * const box = triangleMesh({ size: [16, 16], extent: [1000, 1000] });
 * const air = compressibleAtmosphere(box, { initial: { theta: (x, y) => Math.hypot(x - 500, y - 300) < 200 ? 301 : 300 } });
 * assert((await run(air, { until: 20 })).fields.v.at(510, 300) > 0.2);
 * ```
 */
export function compressibleAtmosphere(mesh: TriangleMesh, options: AtmosphereOptions = {}): ModelOnMesh {
  const check = new Checks("build atmosphere");
  if (checkedMesh(check, mesh).geographic) {
    throw check.range("the mesh is in degrees; give one in metres, with y upwards");
  }
  check.options(options, OPTION_NAMES);
  const [g, frequency, smagorinsky, viscosity] = Object.entries({
    gravity: 9.81,
    buoyancyFrequency: 0,
    smagorinsky: 0.28,
    viscosity: 0,
  })
    .map(([name, usual]) => check.number(name, options[name as keyof AtmosphereOptions] ?? usual, { min: 0 }));
  const theta = check.number("surfaceTheta", options.surfaceTheta ?? 300, { above: 0 });
  const pressure = check.number("surfacePressure", options.surfacePressure ?? REFERENCE, { above: 0 });
  const rest = background([g, frequency, theta, pressure], mesh.y.reduce((a, b) => Math.max(a, b)), check);
  const initial = check.options(options.initial ?? {}, ["theta", "pressure", "u", "v"], "initial");
  const wind = (key: "u" | "v"): Quantity => pointSampler(check, `initial.${key}`, initial[key] ?? 0, false);
  const reconstruction = checkedReconstruction(options, check);
  const speeds = check.choice("waveSpeeds", options.waveSpeeds ?? "bounding", ["bounding", "one-sided"]);
  const shown = {
    ...{ theta: "K", u: "m/s", v: "m/s", speed: "m/s", density: "kg/m³", pressure: "Pa" },
    ...{ vorticity: "1/s", richardson: "", viscosity: "m²/s" },
  };
  const definitions: Record<string, string> = { density: "rho", viscosity: "mixing" };
  return new MeshModel({
    mesh,
    text: {
      fields: FIELDS,
      equations: atmosphereEquations(reconstruction, speeds),
      parameters: {
        ...{ g, gamma: CP / CV, buoyancy2: frequency ** 2, smagorinsky, viscosity, ...rest },
        firstTheta: bounded("initial.theta", initial.theta ?? rest.thetaRest, { above: 0 }, mesh, check),
        firstPressure: bounded("initial.pressure", initial.pressure ?? rest.pRest, { above: 0 }, mesh, check),
        ...{ firstU: wind("u"), firstV: wind("v") },
      },
      labels: {
        ...{
          g: "gravity",
          buoyancy2: "buoyancyFrequency squared",
          thetaRest: "background theta",
          pRest: "background pressure",
        },
        ...{ firstTheta: "initial.theta", firstPressure: "initial.pressure", firstU: "initial.u", firstV: "initial.v" },
      },
    },
    main: "theta",
    shown: Object.fromEntries(
      Object.entries(shown).map(([name, units]) => [name, { of: definitions[name] ?? name, units }]),
    ),
    budgets: {
      mass: { of: "rho", units: "kg/m" },
      heat: { of: "heat", units: "K kg/m" },
      kineticEnergy: { of: "kinetic", units: "J/m" },
    },
    ...{ scheme: scheme("Jameson"), adaptive: true, adapt: options.adapt },
    stepShare: check.number("cfl", options.cfl ?? 0.9, { above: 0, max: 1 }),
    description: {
      headline: "Compressible atmosphere",
      details: [
        [
          "background",
          `${formatQuantity(theta, "K")} and ${formatQuantity(pressure, "Pa")} at y = 0, N = ${
            formatQuantity(frequency, "1/s")
          }`,
        ],
        ["mixing", `Smagorinsky's constant ${smagorinsky}, viscosity ${formatQuantity(viscosity, "m²/s")}`],
        ["method", `HLLC flux, ${reconstruction.gradient} slopes, ${reconstruction.limiter} limiter`],
      ],
    },
  }, check);
}
