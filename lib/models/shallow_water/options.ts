import type { Quantity } from "../../grids/mod.ts";
import { type Checks, quoteAll } from "../../support/mod.ts";
import { SEA_OPTIONS, type SeaOptions } from "../sea/mod.ts";

/** The ways to discretise the equations. */
export const METHODS = [
  "A grid",
  "B grid",
  "C grid",
  "D grid",
  "E grid",
  "characteristics",
  "vorticity-divergence",
  "stream-function",
  "potential-vorticity",
] as const;
/** The forms of the equations for finite elements. */
export const ELEMENT_METHODS = ["wave-equation", "primitive"] as const;
/** Their mass matrices. */
export const MASS_MATRICES = ["lumped", "consistent"] as const;
/** The forms of the vorticity flux. */
export const ADVECTIONS = ["sadourny", "sadourny-energy", "arakawa-lamb"] as const;
/** The forms of the lateral mixing. */
export const MIXINGS = ["laplacian", "stress-tensor"] as const;
/** The ways to find the shear at a no-slip wall. */
export const WALL_STENCILS = ["one-point", "three-point"] as const;
/** The depths that wind stress can be spread over. */
export const WIND_DIVISORS = ["H", "h"] as const;

/** Options of `shallowWater`. "Real relief" means that `bed` or `depth` is a `Field`. */
export interface ShallowWaterOptions extends SeaOptions {
  /**
   * Default `"C grid"`. The others take no forcing, mixing or open sides: Arakawa's other layouts, characteristics on a
   * line, and three Fourier models on a periodic plane. See docs/implicit.md. On a triangle mesh the finite elements
   * take the `"wave-equation"` (the default) or the `"primitive"` equations.
   */
  method?:
    | "A grid"
    | "B grid"
    | "C grid"
    | "D grid"
    | "E grid"
    | "characteristics"
    | "vorticity-divergence"
    | "stream-function"
    | "potential-vorticity"
    | "wave-equation"
    | "primitive";
  /** Of finite elements. `"consistent"` carries waves more accurately, at several times the cost. Default `"lumped"`. */
  massMatrix?: "lumped" | "consistent";
  /**
   * G of the wave equation: the rate at which a departure from continuity decays, 1/s. Default: 2π√(gH/area) for the
   * mean depth H, or the linear drag if that is more.
   */
  continuityWeight?: number;
  /** Elevation of the bed, positive up, m. Cells at or above zero, or missing, are land. */
  bed?: Quantity;
  /** In place of `bed`: the depth at rest, positive down, m. */
  depth?: Quantity;
  /**
   * Shallower water is deepened to this, and the flow never sees a column thinner than a fifth of it, m.
   * Default: on real relief a tenth of the mean depth, but at most 5 m; otherwise 0.
   */
  minimumDepth?: number;
  /** Leave out advection, and use the depth at rest for the thickness. Default `false`. */
  linear?: boolean;
  /**
   * The vorticity flux: Sadourny's (1975) form that keeps potential enstrophy (`"sadourny"`), his form that keeps energy
   * (the default), or that of Arakawa and Lamb (1981), which keeps both.
   */
  advection?: "sadourny" | "sadourny-energy" | "arakawa-lamb";
  /** Spread the stress over the depth at rest, `"H"`, or the present thickness, `"h"` (the default). */
  windDivisor?: "H" | "h";
  /** The coefficient of quadratic bottom drag. Default: 0.0025 on real relief unless `linear`, otherwise 0. */
  drag?: Quantity;
  /** The rate of linear drag, 1/s. Default 0. */
  linearDrag?: Quantity;
  /** Whether a semi-implicit scheme takes rotation implicitly too, at several times the cost. Default `false`. */
  implicitCoriolis?: boolean;
  /** Harmonic lateral viscosity, m²/s. Default 0. */
  viscosity?: number;
  /** Biharmonic lateral viscosity, positive, m⁴/s. Default 0. */
  hyperviscosity?: number;
  /** The operator that both viscosities use. Default `"stress-tensor"`, which never adds energy over uneven depths. */
  mixing?: "laplacian" | "stress-tensor";
  /** From 0 for free slip (the default) to 2 for no slip. */
  slip?: number;
  /** `"three-point"` takes the shear in the mixing to second order, where `slip` is 2. Default `"one-point"`. */
  wallStencil?: "one-point" | "three-point";
  /** The initial level, m, and velocity, m/s. Default: rest. */
  initial?: { eta?: Quantity; u?: Quantity; v?: Quantity };
}

/** Every option's name. */
export const OPTION_NAMES: readonly (keyof ShallowWaterOptions)[] = [
  "bed",
  "depth",
  "minimumDepth",
  "linear",
  "advection",
  "windDivisor",
  "drag",
  "linearDrag",
  "implicitCoriolis",
  "method",
  "massMatrix",
  "continuityWeight",
  "viscosity",
  "hyperviscosity",
  "mixing",
  "slip",
  "wallStencil",
  "initial",
  ...SEA_OPTIONS,
];

/** Refuses the options that only the C grid on equal cells has. `who` names what was asked for instead. */
export function refuseOthers(options: ShallowWaterOptions, taken: readonly string[], who: string, check: Checks): void {
  const other = Object.entries(options).find(([name, value]) =>
    value !== undefined && ![...taken, "method"].includes(name)
  );
  if (other) throw check.type(`${who} has no ${other[0]}, only ${quoteAll(taken)}; leave out the one or the other`);
}
