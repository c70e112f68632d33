import type { Place, StructuredGrid } from "../grids/mod.ts";
import type { Node } from "./graph/node.ts";
import type { Rows } from "./graph/rows.ts";

/** A value that differs from point to point but never changes. */
export interface Coefficient {
  /** The parameter it comes from. One parameter may be sampled at several places. */
  readonly name: string;
  readonly place: Place;
  readonly rows: Rows;
  /** Its value beyond the edge of a bounded grid. Default: that of the nearest point. */
  readonly outside?: number;
  /** For a coefficient that only marks coasts and boundaries, its value far from them. */
  readonly interior?: number;
}

/** Something that a run reads at the times it needs. */
export interface Timed {
  readonly name: string;
  /** The first and last times at which it is known, s. */
  readonly span: readonly [number, number];
}

/** A value that changes in time and is the same everywhere. */
export interface Signal extends Timed {
  at(time: number): number;
}

/** A value that changes in space and time. */
export interface ForcingInput extends Timed {
  readonly place: Place;
  /**
   * Starts a reader, which returns the values at a time, row after row, in an array that it reuses.
   *
   * @param rows Those that are wanted, if not all. The rest are never touched, and so take no time or memory.
   */
  open(rows?: readonly number[]): (time: number) => Float64Array;
}

/** A named value at one place of the grid. */
export interface Variable {
  readonly name: string;
  readonly place: Place;
}

/** A field that a run carries from step to step. It is zero, and stays so, wherever it touches land or a wall. */
export interface SystemField extends Variable {
  /** Its rate of change, unless only `after` changes it. */
  readonly tendency?: Node;
  /** What replaces it after each step, in terms of the fields as the scheme left them. */
  readonly after?: Node;
  /** Linear terms that stand for the tendency in the matrices of implicit schemes. */
  readonly stiff?: Node;
}

/** A value computed from the fields on demand; zero away from water. */
export interface Output extends Variable {
  readonly value: Node;
}

/** For each axis, a first point and the one after the last. */
export type Box = readonly (readonly [first: number, end: number])[];

/** The middle of a grid, which gets a kernel of its own without the terms that vanish there. */
export interface Core {
  readonly box: Box;
  /** Fields that start at zero and that no neighbour's value of them drives. Those that nothing stirs are left out. */
  readonly mayIdle: readonly string[];
}

/** Equations on a grid, checked and turned into an expression graph. Everything else is derived from this. */
export interface System {
  readonly grid: StructuredGrid;
  readonly fields: readonly SystemField[];
  readonly outputs: readonly Output[];
  readonly coefficients: readonly Coefficient[];
  readonly signals: readonly Signal[];
  readonly forcings: readonly ForcingInput[];
  readonly core?: Core;
}
