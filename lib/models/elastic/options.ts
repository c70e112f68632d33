/** What users choose of an elastic model. */
import type { Quantity, Series } from "../../grids/mod.ts";

/** An isotropic elastic material. */
export interface ElasticMaterial {
  /** The speed of P waves, m/s. */
  vp: Quantity;
  /** The speed of S waves, m/s; 0 in a fluid. */
  vs: Quantity;
  /** kg/m³. */
  density: Quantity;
}

/** One of a stack of layers, listed from the top down. */
export interface ElasticLayer extends ElasticMaterial {
  /** The y of its base, m, as a number or a function of x. The last layer has none. */
  base?: number | ((x: number) => number);
}

/** A line source, across the plane of the grid. With neither `force` nor `moment` it is an explosion of unit strength. */
export interface SeismicSource {
  /** Its position, m. It need not be a point of the grid. */
  at: readonly number[];
  /** The peak frequency of its Ricker wavelet, Hz. */
  frequency?: number;
  /** The time of that wavelet's peak, s. Default 1.25 / frequency. */
  delay?: number;
  /** In place of `frequency`: any function of time, or a series, which counts as zero outside its span. */
  wavelet?: Series | ((time: number) => number);
  /** The force along x and y that the wavelet multiplies, N/m. */
  force?: readonly number[];
  /** The rates of the moments xx, yy and xy that the wavelet multiplies, N/s. An explosion is [1, 1, 0]. */
  moment?: readonly number[];
}

/** The time filter of Gao, Brossier and Virieux (2016): a tendency a[n] becomes (1 + β) a[n] − β a[n−1]. */
export interface StaggeredFilter {
  /** β for the velocity. Default 0. */
  velocity?: number;
  /** β for the stress. Default 0. */
  stress?: number;
  /** Within three cells of the `"surface"`, where two grids overlap at their `"interface"`, or a test. Default: everywhere. */
  where?: "surface" | "interface" | ((x: number, y: number) => boolean);
  /** Lets β rise from `least` (default 0) to its full value as a point's own frequency crosses `frequencies`, Hz. */
  adaptive?: { frequencies: readonly number[]; least?: number };
}

/** Options of `elasticWaves`. y points up. */
export interface ElasticOptions {
  /** One material, whose values may vary in space, or layers from the top down. */
  material: ElasticMaterial | readonly ElasticLayer[];
  /** The order of the differences in space. Default 4. */
  order?: 2 | 4;
  /** The y of a free surface, m, as a number or a function of x. Default: none. */
  surface?: number | ((x: number) => number);
  /** The cells along each side that a perfectly matched layer takes; with 0 the sides reflect. Default 20. */
  absorbing?: number;
  /** Default: none. */
  sources?: readonly SeismicSource[];
  /** Damps fast oscillations. Default: none. */
  filter?: StaggeredFilter;
  /** Makes the cells `ratio` times wider (odd, default 3), and of fourth order, `below` some y. Default: one grid. */
  coarse?: { below: number; ratio?: number };
  /** The velocity (m/s) at t = 0, and the stress (Pa) half a step earlier. Default: rest. */
  initial?: Partial<Record<"vx" | "vy" | "sxx" | "syy" | "sxy", Quantity>>;
}
