/** What the finite elements are given: the options, as numbers at the nodes. */
import type { TriangleMesh } from "../../../grids/mod.ts";

/** Values at some nodes, at a time, in an array that is reused. */
export type Reader = (time: number) => Float64Array;

/** A stretch of boundary where the level is held, or else the transport is set. */
export interface Opening {
  readonly edges: readonly number[];
  /** The nodes of those edges, each once. The readers give a value for each. */
  readonly nodes: readonly number[];
  readonly holdsLevel: boolean;
  /** Whether long waves leave through it, by Flather's (1976) condition. */
  readonly radiates: boolean;
  /** After this time it only lets waves out, s. */
  readonly until: number;
  /** The outer sea's level, with twice that of any incoming wave, m; its inward velocity, m/s; and the inflow, m²/s. */
  open(): Record<"level" | "velocity" | "inflow", Reader>;
}

/** Everything that the equations need. Arrays hold a value for each node. */
export interface Sea {
  readonly mesh: TriangleMesh;
  readonly lumped: boolean;
  readonly linear: boolean;
  /** G of the wave-equation form, 1/s; none for the primitive equations. */
  readonly continuityWeight: number | undefined;
  readonly gravity: number;
  readonly density: number;
  readonly viscosity: number;
  /** The flow never sees a thinner column than this, m. */
  readonly thinnest: number;
  readonly windOnRestDepth: boolean;
  readonly depth: Float64Array;
  readonly coriolis: Float64Array;
  /** The tangent of the latitude over the Earth's radius, 1/m; zero on a plane. */
  readonly curvature: Float64Array;
  readonly drag: Float64Array;
  readonly linearDrag: Float64Array;
  readonly openings: readonly Opening[];
  /** Stresses, Pa; the depth of water that weighs as much as the excess of air, m; and rain, m/s. */
  forces(): Record<"windX" | "windY" | "airHead" | "rain", Reader>;
}
