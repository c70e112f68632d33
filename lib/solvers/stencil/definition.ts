import type { FieldValues } from "../../analysis/mod.ts";
import type { System, SystemText } from "../../kernels/mod.ts";
import type { Scheme, Start } from "../../schemes/mod.ts";
import type { Description } from "../../support/mod.ts";

/** The ways to reduce a quantity over the water to one number. */
export const TAKES = ["integral", "mean", "max", "min"] as const;

/** One number that describes a state. */
export interface Budget {
  /** A field, or a definition in the equations. */
  of: string;
  /** How to reduce it over the water. Integrals and means are weighted by area. Default `"integral"`. */
  take?: "integral" | "mean" | "max" | "min";
  /** The units of the number. */
  units?: string;
}

/** A field of a result. */
export interface Shown {
  /** The system's field or output that it shows. */
  readonly of: string;
  readonly units: string;
  /** An output that is 0 where the field has no meaning, as a level has none on dry land. It is missing there. */
  readonly where?: string;
}

/** A depth of water on a bed. Grids whose beds differ can share its level, but not the depth itself. */
export interface Column {
  /** The field that is the depth. */
  readonly depth: string;
  /** The bed in each cell, row after row. */
  readonly bed: Float64Array;
  readonly dryDepth: number;
  /** The fields that are the depth times something. */
  readonly carried: readonly string[];
}

/** A system with everything else that makes it a model. */
export interface StencilDefinition {
  readonly system: System;
  /** What the system was read from. */
  readonly text: Pick<SystemText, "equations" | "parameters" | "labels" | "walls">;
  /** For each of the system's fields. Zero wherever the field touches land or a wall. */
  readonly initial: readonly FieldValues[];
  readonly shown: Readonly<Record<string, Shown>>;
  readonly budgets: Readonly<Record<string, Budget>>;
  /** The shown field that gauges read, unless told otherwise. */
  readonly main: string;
  readonly scheme: Scheme;
  readonly start: Start;
  /** For a model that chooses its steps: the output whose maximum is one over the longest step allowed. */
  readonly stepRate?: string;
  /** The share of that step to take. Default 1. */
  readonly stepShare?: number;
  /** The least angle per cell along y of the waves that limit the step, where walls rule out longer ones. */
  readonly gravest?: number;
  /** Under an implicit scheme, the default step is at most this many times the limit of RK4. */
  readonly longStep?: number;
  /** And at most this, s, which leaves room for what the flow will do but the initial state does not show. */
  readonly longestStep?: number;
  /** For equations that depend on the scheme: those to use under it. Fields and outputs keep their names and order. */
  readonly systemUnder?: (scheme: Scheme) => System;
  /** For a model that takes part of each step outside its equations: ones that hold all of a step of some length. */
  readonly stepSystem?: (dt: number) => System;
  /** For a model whose cells can run dry. */
  readonly column?: Column;
  readonly description: Description;
}
