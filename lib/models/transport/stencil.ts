import type { Place } from "../../grids/mod.ts";
import type { Parameter } from "../../kernels/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";

/** Moves values of the tracer, at a place, along the flow by so many steps of each of its components. */
export type Carry = (values: Float64Array, steps: readonly [number, number]) => Float64Array;

/** How a method that keeps older levels gets its first ones. */
export interface Beginning {
  /** How many of the first steps are replaced by following the flow. */
  readonly steps: number;
  /** For a method that instead begins from a made-up past: its other fields, given the tracer. */
  readonly history?: (c: Float64Array, carry: Carry) => Record<string, Float64Array>;
  /** Whether the definition `early` holds the flow's part of a first step too, so that none is to be followed. */
  readonly complete?: boolean;
}

/** A method applied to a problem: equation text in the shared vocabulary, and how it is to be run. */
export interface Stencil {
  /** Its own definitions. */
  readonly lines: string;
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** The tendency of `c`, for a method that leaves time to a scheme. */
  readonly tendency?: string;
  /** Otherwise, each field after one whole step. */
  readonly next?: Readonly<Record<string, string>>;
  /** The fields that are not at the centres. */
  readonly places?: Readonly<Record<string, Place>>;
  /** The fields that hold the tracer now. Default: `c`. */
  readonly tracers?: readonly string[];
  /** Other fields that must take the tracer's value wherever that is prescribed. */
  readonly companions?: readonly string[];
  readonly scheme: Scheme;
  readonly beginning?: Beginning;
  /** The degree of an interpolation at departure points that comes before each step. */
  readonly departures?: number;
  /** For such a method, its whole step of some length as equations, away from shores. */
  readonly written?: (dt: number) => Stencil;
  /** The share of forward Euler's limit up to which a limiter makes no new extremes. */
  readonly boundedShare?: number;
  /** Whether a step must not take more water out of a cell than it holds. */
  readonly drains?: boolean;
  /** The Courant number below which it is unstable too. */
  readonly leastCourant?: number;
}
