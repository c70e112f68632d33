import type { Field, Shape, VaryingQuantity } from "../../grids/mod.ts";
import type { Velocity } from "../readers.ts";

/** The name of a transport method. See docs/transport.md. */
export type TransportMethod =
  | "upwind"
  | "upwind2"
  | "upwind3"
  | "koren"
  | "centred"
  | "centred4"
  | "centred6"
  | "ftcs"
  | "theta"
  | "dufort-frankel"
  | "filtered-upwind"
  | "stelling"
  | "lax-friedrichs"
  | "lax-wendroff"
  | "beam-warming"
  | "fromm"
  | "minmod"
  | "mc"
  | "superbee"
  | "van-leer"
  | "mpdata"
  | "semi-lagrangian"
  | "spectral"
  | "upwind-leapfrog"
  | "upwind-leapfrog4"
  | "upwind-leapfrog4-compact"
  | "upwind-leapfrog4-time"
  | "upwind-leapfrog6"
  | "leapfrog4"
  | "blended-leapfrog";

/** The settings that some methods have. */
export interface TransportMethodSettings {
  /** `"mpdata"`: the number of corrective passes. Default 1. */
  passes: number;
  /** `"mpdata"`: a factor on the antidiffusive velocity. Default 1; any other costs an order. */
  scale: number;
  /** `"theta"`: the weight of the new level. Default 0.5, Crank-Nicolson. */
  theta: number;
  /** `"filtered-upwind"`: the strength of the time filter, between 0 and 2. Default 2/3. */
  tau: number;
  /** `"semi-lagrangian"`: the degree of the interpolation, 1, 3, 5 or 7. Default 3. */
  degree: number;
  /** `"mpdata"`, `"blended-leapfrog"`, `"upwind-leapfrog4-compact"`: the faulty form of the source. Default `false`. */
  printed: boolean;
}

/**
 * What happens at a side of the grid. Through an `"open"` side the flow carries the tracer out and brings clean water
 * in, and nothing diffuses. `{ inflow }` gives the entering water a concentration. `{ value }` also holds the side at
 * that value for diffusion. Nothing flows through a `"wall"`. At a side a function of one argument is one of time.
 */
export type TracerSide = "open" | "wall" | { inflow: VaryingQuantity } | { value: VaryingQuantity };

/** Options of `transport`. */
export interface TransportOptions {
  /** The flow, m/s: `{ x, y }`, one value on a line, or the result of a flow model. Default: none. */
  velocity?: Velocity | VaryingQuantity;
  /** The diffusivity, m²/s. Default 0. */
  diffusivity?: VaryingQuantity;
  /** The first state. As a function of position and time it also gives a multi-level method its first levels. */
  initial?: { c?: number | Field | ((x: number, y: number, t: number) => number) };
  /** The method, by name or as `{ name, …settings }`. Default `"mc"`. See docs/transport.md. */
  method?: TransportMethod | ({ name: TransportMethod } & Partial<TransportMethodSettings>);
  /** Whether the flow term is ∇·(u c), which keeps the mass, or u·∇c, which keeps values. Default `"flux"`. */
  form?: "flux" | "advective";
  /** What is added each second. Default 0. */
  source?: VaryingQuantity;
  /** The rate of first-order loss, 1/s. Default 0. */
  decay?: VaryingQuantity;
  /** A further tendency in the equation language, such as `"r * c * (1 - c)"`. Default: none. */
  reaction?: string;
  /** The other names in `reaction`. */
  parameters?: Readonly<Record<string, VaryingQuantity>>;
  /** The sides that are not periodic. Default `"open"`. */
  boundaries?: Partial<Record<"west" | "east" | "south" | "north", TracerSide>>;
  /** The outline of the water, which cuts the cells that it crosses. Default: the grid's own land. */
  shape?: Shape;
  /** The condition ∂c/∂n = αc + β on shores and walls, with n pointing into the water. Default: no flux. */
  walls?: { alpha?: number; beta?: number };
  /** A region in which the tracer is prescribed. Default: none. */
  held?: { where: (x: number, y: number) => boolean; value: VaryingQuantity };
  /** Shapiro's (1970) filter after each step, of order 2, 4, 6 or 8. At strength 1, the default, it removes the 2Δx wave. */
  smoothing?: { order: number; strength?: number };
  /** The units of the tracer. Default: none. */
  units?: string;
  /** Whether to warn of a set-up that is legal but suspect. Default `true`. */
  warnings?: boolean;
}

/** The keys of {@linkcode TransportOptions}. */
export const OPTION_NAMES: readonly (keyof TransportOptions)[] = [
  "velocity",
  "diffusivity",
  "initial",
  "method",
  "form",
  "source",
  "decay",
  "reaction",
  "parameters",
  "boundaries",
  "shape",
  "walls",
  "held",
  "smoothing",
  "units",
  "warnings",
];
