import type { Field, Field3D, Quantity, VaryingQuantity } from "../../grids/mod.ts";

/** The kinds of level. */
export const COORDINATES = ["z", "sigma"] as const;
/** The ways to treat the surface. */
export const SURFACES = ["rigid-lid", "implicit", "split"] as const;
/** The horizontal differences. */
export const ADVECTIONS = ["fourth-order", "second-order", "limited"] as const;
/** The closures of vertical mixing. */
export const CLOSURES = ["constant", "mixing-length", "pacanowski-philander", "k-epsilon"] as const;
/** The equations of state. */
export const EQUATIONS_OF_STATE = ["linear", "nonlinear"] as const;

/** Values at heights in metres, positive up, in either order and linear in between; or what `Field3D.profile` gives. */
export type Profile = { z: ArrayLike<number>; values: ArrayLike<number> } | Field;

/** A value through the water. The height `z` is in metres, zero at the surface and negative below it. */
export type VolumeQuantity = number | Profile | Field3D | ((x: number, y: number, z: number) => number);

/**
 * So many equal levels; or `count` levels that grow by a fixed ratio from a `top` one, m, to fill the greatest depth; or
 * the depths of the interfaces, m, from 0 downwards.
 */
export type LevelSpacing = number | { count: number; top: number } | ArrayLike<number>;

/** What the ocean and the water column share. */
export interface WaterOptions {
  /** The vertical grid. */
  levels: LevelSpacing;
  /** m/s². Default 9.81. */
  gravity?: number;
  /** The reference density, kg/m³. Default 1025. */
  density?: number;
  /** Default `"linear"`, about 10 °C and a salinity of 35. `"nonlinear"` is that of Jackett and McDougall (1995). */
  equationOfState?: "linear" | "nonlinear";
  /** Of the linear equation of state, 1/K. Default 2e-4. */
  thermalExpansion?: number;
  /** Of the linear equation of state, for a unit of salinity. Default 7.6e-4. */
  halineContraction?: number;
  /** The Coriolis parameter, 1/s. Default: the Earth's on a longitude-latitude grid, otherwise 0. */
  coriolis?: Quantity;
  /** Eastward and northward stress on the surface, Pa. Default: none. */
  windStress?: { x?: VaryingQuantity; y?: VaryingQuantity };
  /** An acceleration that is the same at all depths, such as −g times the slope of a tide, m/s². Default: none. */
  bodyForce?: { x?: VaryingQuantity; y?: VaryingQuantity };
  /** Into the surface, W/m². Default 0. */
  heatFlux?: VaryingQuantity;
  /** Values that the top level is drawn towards, with the e-folding `time` in seconds. Default: none. */
  restoring?: { temperature?: VaryingQuantity; salinity?: VaryingQuantity; time: number };
  /** What adds to the vertical viscosity and diffusivity. Default `"constant"`: nothing. */
  closure?: "constant" | "mixing-length" | "pacanowski-philander" | "k-epsilon";
  /** m²/s. Default 1e-4. */
  verticalViscosity?: number;
  /** Of heat and salt, m²/s. Default 0. */
  verticalDiffusivity?: number;
  /** The further diffusivity that overturns water which lies on lighter water, m²/s. Default 1; 0 turns it off. */
  convection?: number;
  /** The coefficient of quadratic bottom drag. Default: by `roughness`, or else 0.0025 on real relief, otherwise 0. */
  drag?: Quantity;
  /** The bed's roughness length, m, which sets the drag by the law of the wall. Default: none. */
  roughness?: number;
  /** Hold the water still at the bed, through `verticalViscosity`. Default `false`. */
  noSlipBed?: boolean;
}

/** Options of `hydrostaticOcean`. "Real relief" means that `bed` or `depth` is a `Field`. */
export interface OceanOptions extends WaterOptions {
  /** Elevation of the bed, positive up, m. Cells at or above zero, or missing, are land. */
  bed?: Quantity;
  /** In place of `bed`: the depth at rest, positive down, m. */
  depth?: Quantity;
  /** Shallower water is deepened to this, m. Default: on real relief a tenth of the mean depth, but at most 5 m. */
  minimumDepth?: number;
  /** Flat levels that the bed cuts, `"z"` (the default), or levels that each column scales to its depth. */
  coordinate?: "z" | "sigma";
  /** A free surface by an `"implicit"` step (the default) or by `"split"` substeps, or a `"rigid-lid"`. */
  surface?: "rigid-lid" | "implicit" | "split";
  /**
   * Centred differences of `"fourth-order"` (the default) or `"second-order"` in the horizontal; or `"limited"`, for
   * fronts, which limits the fluxes of heat and salt and takes momentum upwind to third order. All but the second take
   * the baroclinic pressure gradient to fourth order.
   */
  advection?: "fourth-order" | "second-order" | "limited";
  /** Horizontal viscosity, m²/s. Default 0. */
  viscosity?: Quantity;
  /** The constant C of a further viscosity (C Δ)² times the rate of deformation. Default 0.2. */
  smagorinsky?: number;
  /** Of heat and salt along the levels, m²/s. Default 0. */
  diffusivity?: Quantity;
  /** At side walls, from 0 for free slip (the default) to 2 for no slip. */
  slip?: number;
  /** Default: at rest, level, at 10 °C and a salinity of 35. */
  initial?: {
    temperature?: VolumeQuantity;
    salinity?: VolumeQuantity;
    u?: VolumeQuantity;
    v?: VolumeQuantity;
    eta?: Quantity;
  };
}

/** The names of the shared options. */
export const WATER_OPTIONS: readonly (keyof WaterOptions)[] = [
  "levels",
  "gravity",
  "density",
  "equationOfState",
  "thermalExpansion",
  "halineContraction",
  "coriolis",
  "windStress",
  "bodyForce",
  "heatFlux",
  "restoring",
  "closure",
  "verticalViscosity",
  "verticalDiffusivity",
  "convection",
  "drag",
  "roughness",
  "noSlipBed",
];

/** The names of the ocean's options. */
export const OCEAN_OPTIONS: readonly (keyof OceanOptions)[] = [
  ...WATER_OPTIONS,
  "bed",
  "depth",
  "minimumDepth",
  "coordinate",
  "surface",
  "advection",
  "viscosity",
  "smagorinsky",
  "diffusivity",
  "slip",
  "initial",
];
