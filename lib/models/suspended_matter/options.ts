import type { Field, Quantity, Series } from "../../grids/mod.ts";
import type { Velocity } from "../readers.ts";

/** Where, when and how much matter is put into the water. */
export interface Release {
  /** Its position or, for a dredger under way, a function of time that gives it. */
  at: readonly number[] | ((t: number) => readonly number[]);
  /** The rate, kg/s. */
  rate?: number | Series | ((t: number) => number);
  /** In place of `rate`: a mass in kg, released evenly until `until`, or else all at once. */
  mass?: number;
  /** When it begins, s. Default 0. */
  from?: number;
  /** When it ends, s. Default: never. */
  until?: number;
  /** The part of the column, from 0 at the bed to 1 at the surface. Default `[0, 1]`. */
  heights?: readonly [number, number];
  /** The standard deviation of a Gaussian patch, m. Default 0: one cell. */
  radius?: number;
}

/** Options of `suspendedMatter`. */
export interface SuspendedMatterOptions {
  /** The elevation of the bed, m, positive up. Where it is not below zero there is land. */
  bed?: Quantity;
  /** In place of `bed`: the depth of still water, m. */
  depth?: Quantity;
  /** The number of layers, each the same share of the depth. Default 10. */
  levels?: number;
  /**
   * The depth-mean current, m/s: `{ x, y }`, or the result of a flow model, which also gives the water level. That of
   * `coastalFlow` gives the depth itself, so it needs no `bed`, and land is what it never floods. Default: none.
   */
  velocity?: Velocity;
  /** How the current varies with height: not at all, the default, or as its logarithm over `roughness` × depth. */
  profile?: "uniform" | { roughness: number };
  /** The speed at which the particles sink, m/s. Default 0. */
  settling?: Quantity;
  /** The share of what sinks to the bed that stays there, from 0 to 1. Default 1. */
  deposition?: Quantity;
  /** The horizontal diffusivity, m²/s. Default 0. */
  diffusivity?: Quantity;
  /** The depth mean of the vertical diffusivity, m²/s. Default 0. */
  verticalDiffusivity?: Quantity;
  /** Whether that is the same at all heights, the default, or vanishes at bed and surface as in Rouse's profile. */
  verticalMixing?: "uniform" | "parabolic";
  /** What is put into the water. Default: nothing. */
  sources?: readonly Release[];
  /** The first concentration, kg/m³. A function is also given z, m, which is 0 at the surface and negative below. Default 0. */
  initial?: { c?: number | Field | ((x: number, y: number, z: number) => number) };
  /** The sides that are not periodic. Default `"open"`: the water that enters is clean. */
  boundaries?: Partial<Record<"west" | "east" | "south" | "north", "open" | "wall" | { inflow: number }>>;
  /** `"limited"`, the default, is explicit along the layers and stays positive. `"peaceman-rachford"` takes any step. */
  method?: "limited" | "peaceman-rachford";
  /** Water is taken to be at least this deep, m. Default 0.1. */
  minimumDepth?: number;
  /** Whether to warn of a set-up that is legal but suspect. Default `true`. */
  warnings?: boolean;
}

/** The keys of {@linkcode SuspendedMatterOptions}. */
export const OPTION_NAMES: readonly (keyof SuspendedMatterOptions)[] = [
  "bed",
  "depth",
  "levels",
  "velocity",
  "profile",
  "settling",
  "deposition",
  "diffusivity",
  "verticalDiffusivity",
  "verticalMixing",
  "sources",
  "initial",
  "boundaries",
  "method",
  "minimumDepth",
  "warnings",
];
