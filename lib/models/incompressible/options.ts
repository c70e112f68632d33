import type { Quantity, Shape, VaryingQuantity } from "../../grids/mod.ts";

/** The methods on a periodic box: backward Euler between time filters. See Zhang and Huang (2025). */
export type FilteredMethod = "imex-euler" | "emac" | "penalty" | "dln" | "variable-filter";

/** All of those. */
export const FILTERED_METHODS: readonly FilteredMethod[] = ["imex-euler", "emac", "penalty", "dln", "variable-filter"];

/** The settings of the methods on a periodic box. */
export interface FilterSettings {
  /** The error allowed in a step, relative to the velocity. It applies unless `run` is given a `dt`. Default 1e-5. */
  tolerance: number;
  /** `"dln"`: the scheme's δ. Default 2/3. */
  delta: number;
  /** `"penalty"`: ε in ∇·u + εp = 0, s/m². Default: it follows the divergence, between 1e-8 and 1e-5. */
  epsilon?: number;
  /** `"variable-filter"`, which needs it: the time T of the auxiliary variable exp(−t/T), s. Give the run's length. */
  duration?: number;
}

/** A side: a wall, a free outflow, or a given velocity, which makes a moving lid or an inflow. */
export type FlowSide = "no-slip" | "free-slip" | "outflow" | { u?: Quantity; v?: Quantity };

/** Options of `incompressibleFlow`. */
export interface IncompressibleFlowOptions {
  /** The kinematic viscosity, m²/s. */
  viscosity: number;
  /** The first velocity, m/s, from which any divergence is removed. Default: rest. */
  initial?: { u?: Quantity; v?: Quantity };
  /** A force on each unit of mass, m/s². Default: none. */
  bodyForce?: { x?: VaryingQuantity; y?: VaryingQuantity };
  /** The method, by name or as `{ name, …settings }`. Default `"pressure-correction"`; the others need a periodic box. */
  method?: "pressure-correction" | FilteredMethod | ({ name: FilteredMethod } & Partial<FilterSettings>);
  /** The sides that are not periodic. Default: as `walls`. */
  boundaries?: Partial<Record<"west" | "east" | "south" | "north", FlowSide>>;
  /** The outline of the water, which cuts the cells that it crosses. Default: the grid's own land. */
  shape?: Shape;
  /** Shores and obstacles. With `{ drag }` the flow slips against a stress of drag × |u| u. Default `"no-slip"`. */
  walls?: "no-slip" | "free-slip" | { drag: number };
  /** Whether to raise the viscosity to |u|Δx/2 where it is less, which trades wiggles for smearing. Default `false`. */
  viscosityFloor?: boolean;
}

/** The units of the fields. The pressure is over the density. */
export const FLOW_UNITS = { u: "m/s", v: "m/s", p: "m²/s²", vorticity: "1/s" } as const;

/** The units of the diagnostics. */
export const FLOW_DIAGNOSTICS = { kineticEnergy: "m⁴/s²", maxSpeed: "m/s", divergence: "1/s" } as const;
